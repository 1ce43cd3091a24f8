"""Grade students' answers against a model answer."""

from .marking import Mark, grade

__all__ = ["Mark", "grade"]

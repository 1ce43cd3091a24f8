"""Marking a class's answers against a model."""

from .marking import Mark, grade

__all__ = ["Mark", "grade"]

"""Checking every regex that changed between two states of a git repository."""

from .judging import Change
from .review import check_changes

__all__ = ["Change", "check_changes"]

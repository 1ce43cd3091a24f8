"""Check many pairs of patterns, in order and in constant memory."""

from .many import Row, compare_many

__all__ = ["Row", "compare_many"]

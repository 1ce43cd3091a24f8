"""Python."""

from .library import LIBRARY
from .lowering import lower

__all__ = ["LIBRARY", "lower"]

"""JavaScript and TypeScript, also in Vue and Svelte components."""

from .library import LIBRARY
from .lowering import lower

__all__ = ["LIBRARY", "lower"]

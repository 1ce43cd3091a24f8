"""Masks: bit sets of the character classes of one alphabet (see alphabet.py)."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:

    class Mask(int):
        """A set of classes, with bit i for class i. At run time it is a plain `int`, for speed."""

        def __and__(self, other: int) -> "Mask": ...
        def __or__(self, other: int) -> "Mask": ...
        def __xor__(self, other: int) -> "Mask": ...
        def __invert__(self) -> "Mask": ...

else:
    Mask = int

NO_CLASSES = Mask(0)

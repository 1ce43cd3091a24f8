"""Sets of the classes of one alphabet."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:

    class Mask(int):
        """Bit i stands for class i. At run time this is plain `int`, so that it costs nothing."""

        def __and__(self, other: int) -> "Mask": ...
        def __or__(self, other: int) -> "Mask": ...
        def __xor__(self, other: int) -> "Mask": ...
        def __invert__(self) -> "Mask": ...

else:
    Mask = int

NO_CLASSES = Mask(0)

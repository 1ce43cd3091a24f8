"""The description of an input on which an engine gives up."""

from dataclasses import dataclass
from typing import Any

from ..syntax.pattern import Span
from ..text import as_text
from .input_parts import expression_of, joined


@dataclass(frozen=True)
class Failure:
    """How the engine, with its default settings, gives up on a long input.

    Attributes:
        kind: "stack" if its stack overflows, or "steps" if it reaches its limit on steps.
        length: About the length at which failures begin.
        limit: The name of the limit, such as "Java's stack".
        mode: The mode under which `input` fails.
        spans: Where the repeats that cause it are in the pattern.
        parts: The parts of `input`. Those at odd indexes are repeated `repetitions` times.
    """

    kind: str
    length: int
    limit: str
    mode: str
    spans: tuple[Span, ...]
    parts: tuple[Any, ...]
    repetitions: int

    @property
    def input(self) -> Any:
        """Return an input that is long enough to fail reliably. It is bytes if the pattern is."""
        return joined(self.parts, self.repetitions)

    @property
    def expression(self) -> str:
        """Return `input` as a Python expression."""
        return expression_of(self.parts, str(self.repetitions))

    @property
    def event(self) -> str:
        """Return what happens, such as "overflows Java's stack"."""
        return f"{'overflows' if self.kind == 'stack' else 'reaches'} {self.limit}"

    def __str__(self) -> str:
        return f"{self.event} from about {self.length:,} characters"

    def as_dict(self) -> dict[str, Any]:
        """Return the JSON object. Its `input` is a list of parts, each repeated `count` times."""
        parts = [
            {"text": as_text(part), "count": self.repetitions if index % 2 else 1}
            for index, part in enumerate(self.parts)
            if part
        ]
        return {
            "kind": self.kind,
            "length": self.length,
            "limit": self.limit,
            "mode": self.mode,
            "spans": [list(span) for span in self.spans],
            "input": parts,
        }

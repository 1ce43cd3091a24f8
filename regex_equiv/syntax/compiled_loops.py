"""How an engine runs each repeat. This affects its time and its stack, but not its matches."""

from enum import Enum
from typing import NamedTuple


class LoopKind(Enum):
    """What the iterations of a repeat leave on the engine's stack."""

    RUN = "the body is one character, and all the iterations share one entry"
    FLAT = "the body is longer, but the iterations leave nothing"
    UNEVEN = "an iteration leaves an entry only if its length differs from that of the last one"
    STACKED = "every iteration leaves entries, so that the engine can backtrack into it"


class CompiledLoop(NamedTuple):
    """What the engine's compiler makes of one repeat."""

    kind: LoopKind
    is_possessive: bool = False
    """Whether it is a run that never gives back a character, even if it is not written so."""
    fails_early: bool = False
    """Whether PCRE2's JIT remembers how far this run has failed, for the rest of a search."""

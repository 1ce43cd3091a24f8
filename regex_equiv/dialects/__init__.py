"""The dialects: a record of each, and a module with its `read`, which loads on first use."""

from collections.abc import Callable
from functools import cache
from importlib import import_module
from typing import NamedTuple

from ..runtime.budget import Budget
from ..syntax.pattern import Pattern

_Read = Callable[[str | bytes, str | int, Budget], Pattern]


class Dialect(NamedTuple):
    """All that the layers above know of a dialect, beside what its patterns say."""

    name: str
    is_formal: bool = False
    """Its patterns are sets of strings: no match is the first, and parentheses only group."""
    notation: str = "python"
    """The dialect in which derivatives, and patterns made from automata, are written for it."""
    lacking_features: frozenset[str] = frozenset()
    """Those of the fuzzer's features that it has no syntax for."""
    repeat_signs: str = "*+?"
    has_literals: bool = False
    """Whether the command line takes `/pattern/flags` for a literal."""
    is_default: bool = False
    """Patterns meant for another dialect end up in this one."""

    def read(self, source: str | bytes, flags: str | int, budget: Budget) -> Pattern:
        return _reader(self.name)(source, flags, budget)


@cache
def _reader(name: str) -> _Read:
    read: _Read = import_module(f"{__name__}.{name}").read
    return read


_NOT_IN_FORMAL = frozenset(("lazy", "groups", "anchors", "lookaround", "case", "atomic"))

DIALECTS = {
    dialect.name: dialect
    for dialect in (
        Dialect("python", is_default=True),
        Dialect(
            "textbook",
            is_formal=True,
            notation="textbook",
            lacking_features=_NOT_IN_FORMAL | {"counted", "classes"},
            repeat_signs="*",
        ),
        Dialect("javascript", lacking_features=frozenset(("case", "atomic")), has_literals=True),
        Dialect("pcre2"),
        Dialect("re2", lacking_features=frozenset(("lookaround", "atomic"))),
        Dialect("brics", is_formal=True, lacking_features=_NOT_IN_FORMAL),
    )
}
DIALECT_NAMES = tuple(DIALECTS)


def notation_of(*patterns: Pattern) -> str:
    """The notation for terms of these patterns. An automaton has none of its own."""
    own = {
        DIALECTS[pattern.dialect].notation for pattern in patterns if pattern.dialect in DIALECTS
    }
    return min(own - {"python"}, default="python")

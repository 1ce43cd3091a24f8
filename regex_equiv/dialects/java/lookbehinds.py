"""Java tries a lookbehind from each start between its least and its most length."""

from collections.abc import Mapping
from typing import NamedTuple

from ...charset import ALL_CHARS, SURROGATES, CharSet
from ...parsing.pattern_parser import choice
from ...syntax.encoding import NOT_INSIDE_PAIR
from ...syntax.nodes import Look, Node, Sequence, replaced
from ...syntax.pattern import Quirk
from . import study
from .conditions import one_unit
from .study import Item, Lengths

_SEEMS_ENDLESS = 2**30


class Window(NamedTuple):
    """The starts that one lookbehind is tried from."""

    lengths: Lengths
    position: int
    quirks: list[Quirk]

    def doubt(self, why: str, affects: str = "strings", only_with: CharSet = ALL_CHARS) -> None:
        quirk = Quirk("lookbehind", self.position, why, affects, only_with=only_with)
        self.quirks.append(quirk)

    def body(
        self, branches: list[Item], width: int, counts_pairs: bool, wide: Mapping[Node, CharSet]
    ) -> Node:
        """The lengths count units, or with `counts_pairs` whole characters."""
        least, most = self.lengths
        whole = choice([branch.node for branch in branches])
        # A maximum that overflowed by k rules out only the first k places of the text.
        if width >= _SEEMS_ENDLESS > most and (counts_pairs or most + 2**31 > least):
            self.doubt("Java's count of its maximum length overflows")
        if counts_pairs:
            if not least:
                self.doubt("it may be tried inside a pair", only_with=SURROGATES)
            return Sequence(NOT_INSIDE_PAIR, whole)
        return (
            whole if width >= _SEEMS_ENDLESS else choice([self._fitted(b, wide) for b in branches])
        )

    def _fitted(self, branch: Item, wide: Mapping[Node, CharSet]) -> Node:
        """A pair was counted as one unit, so a branch that needs the whole window fits no pair."""
        consuming = [branch.node]
        for node in consuming:
            consuming += () if type(node) is Look else node.children
        narrowed = {node: one_unit(wide[node]) for node in consuming if node in wide}
        own, most = study.lengths(branch.shape), self.lengths.most
        if own == (most, most):
            return replaced(branch.node, narrowed)
        if narrowed and (own is None or 2 * own.most > most):
            self.doubt("Java counts an astral character in it as one unit", only_with=SURROGATES)
        return branch.node

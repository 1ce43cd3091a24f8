"""Java's lookbehinds, which the engine tries only from a limited range of starts.

The engine computes a minimum and a maximum length for the body, and tries each start at a distance
between the two. That range of distances is the lookbehind's "window".
"""

from collections.abc import Mapping
from typing import NamedTuple

from ...charset import ALL_CHARS, SURROGATES, CharSet
from ...parsing.pattern_parser import choice
from ...syntax.encoding import NOT_INSIDE_PAIR
from ...syntax.nodes import Look, Node, Sequence
from ...syntax.pattern import Quirk
from . import study
from .conditions import one_unit
from .study import Item, Lengths

# A body that can match this many code units is treated as having no maximum length.
_UNBOUNDED_UNITS = 2**30


class Window(NamedTuple):
    """The window of the lookbehind at `position`, and the parser's records that it adds to."""

    lengths: Lengths
    position: int
    quirks: list[Quirk]
    narrowed: dict[Node, Node]
    """A replacement for each node that must not match a pair, which the parser applies last."""

    def add_quirk(self, why: str, affects: str = "strings", only_with: CharSet = ALL_CHARS) -> None:
        """Record a quirk for this lookbehind."""
        quirk = Quirk("lookbehind", self.position, why, affects, only_with=only_with)
        self.quirks.append(quirk)

    def body(
        self, branches: list[Item], max_width: int, counts_pairs: bool, wide: Mapping[Node, CharSet]
    ) -> Node:
        """Return the node for the lookbehind's body, and record what does not fit in the window.

        `max_width` is the true maximum length of the body. The window is measured in code units, or
        in code points if `counts_pairs`. `wide` maps each node that can match a pair to its
        characters.
        """
        least, most = self.lengths
        alternation = choice([branch.node for branch in branches])
        # A maximum that overflowed by k makes the lookbehind fail only at the first k positions of
        # the text, which is harmless if k is at most a minimum length counted in code units.
        if max_width >= _UNBOUNDED_UNITS > most and (counts_pairs or most + 2**31 > least):
            self.add_quirk("Java's count of its maximum length overflows")
        if counts_pairs:
            if not least:
                self.add_quirk("it may be tried inside a pair", only_with=SURROGATES)
            return Sequence(NOT_INSIDE_PAIR, alternation)
        if max_width < _UNBOUNDED_UNITS:
            for branch in branches:
                self._fit_to_window(branch, wide)
        return alternation

    def _fit_to_window(self, branch: Item, wide: Mapping[Node, CharSet]) -> None:
        """Narrow the characters of `branch` to exclude pairs if the window has no room for them.

        The engine sizes the window as if a pair were one code unit, so a branch that always fills
        the window cannot match a pair. If pairs only sometimes fit, a quirk is recorded.
        """
        consuming = [branch.node]
        for node in consuming:
            consuming += () if type(node) is Look else node.children
        narrowed = {node: one_unit(wide[node]) for node in consuming if node in wide}
        branch_lengths, most = study.lengths(branch.shape), self.lengths.most
        if branch_lengths == (most, most):
            self.narrowed.update(narrowed)
        elif narrowed and (branch_lengths is None or 2 * branch_lengths.most > most):
            self.add_quirk(
                "Java counts an astral character in it as one unit", only_with=SURROGATES
            )

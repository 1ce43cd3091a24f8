"""V8 factors out what three or more literal alternatives begin with.

Without u or v it compares their letters by Unicode's case folding, and then matches them by
JavaScript's own, narrower rule: `/ſ|sa|sb/i` becomes `/ſ(?:|a|b)/i`.
"""

from collections.abc import Mapping

from ...charset import CharSet
from ...syntax.nodes import Literal, Node, Sequence

_FEWEST_FACTORED = 3


def confused_chars(branches: list[Node], caseless: Mapping[Node, CharSet]) -> CharSet:
    """The characters that V8 may take for each other here; `caseless` has each letter's cases."""
    beginnings: dict[tuple[str, ...], list[CharSet]] = {}
    for branch in branches:
        folded: tuple[str, ...] = ()
        for cases in _letters(branch, caseless):
            folded += (min(cases).casefold(),)
            beginnings.setdefault(folded, []).append(cases)
    confused = CharSet()
    for letters in beginnings.values():
        if len(letters) >= _FEWEST_FACTORED and len(set(letters)) > 1:
            for cases in letters:
                confused |= cases
    return confused


def _letters(branch: Node, caseless: Mapping[Node, CharSet]) -> list[CharSet]:
    """None unless the whole branch is literal."""
    letters: list[CharSet] = []
    for item in branch.children if isinstance(branch, Sequence) else (branch,):
        if isinstance(item, Literal):
            letters += map(CharSet.of, item.text)
        elif item in caseless:
            letters.append(caseless[item])
        else:
            return []
    return letters

"""V8's mistake when it factors a common prefix out of three or more literal alternatives.

Without u or v, V8 compares the letters by Unicode's case folding, but then matches them by
JavaScript's own, narrower rule: `/ſ|sa|sb/i` becomes `/ſ(?:|a|b)/i`.
"""

from collections.abc import Mapping

from ...charset import CharSet
from ...syntax.nodes import Literal, Node, Sequence

MIN_FACTORED_BRANCHES = 3


def confused_chars(branches: list[Node], caseless: Mapping[Node, CharSet]) -> CharSet:
    """Return the characters that V8 may confuse when it factors `branches`."""
    by_prefix: dict[tuple[str, ...], list[CharSet]] = {}
    for branch in branches:
        folded: tuple[str, ...] = ()
        for cases in letters_of(branch, caseless):
            folded += (min(cases).casefold(),)
            by_prefix.setdefault(folded, []).append(cases)
    confused = CharSet()
    for letters in by_prefix.values():
        if len(letters) >= MIN_FACTORED_BRANCHES and len(set(letters)) > 1:
            for cases in letters:
                confused |= cases
    return confused


def letters_of(branch: Node, caseless: Mapping[Node, CharSet]) -> list[CharSet]:
    """Return the characters that each letter of `branch` matches, or [] if it is not literal.

    `caseless` maps the node of each caseless letter to the letter's case variants.
    """
    letters: list[CharSet] = []
    for item in branch.children if isinstance(branch, Sequence) else (branch,):
        if isinstance(item, Literal):
            letters += map(CharSet.of, item.text)
        elif item in caseless:
            letters.append(caseless[item])
        else:
            return []
    return letters

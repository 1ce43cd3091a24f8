"""A fault in how Go before 1.26 factors out the common prefix of adjacent alternatives.

Go stores `[Aa]` as an `A` that ignores case, and compared such letters without that flag. So it
read `Ax|[Aa]y` as `A(?:x|y)`, and `A{2}x|[Aa]{2}y` as `A{2}(?:x|y)`.
"""

from collections.abc import Iterator
from itertools import pairwise

from ...charset import CharSet
from ...charset.engine_tables import case_folding
from ...runtime.budget import Budget
from ...syntax.nodes import Choice, Literal, Node, Repeat, Sequence
from ..re2.alternation import flatten_alternatives, one_character


def may_confuse_cases(branches: list[Node], budget: Budget) -> bool:
    """Return True if two adjacent alternatives may first differ as `A` and `[Aa]` do."""
    for first, second in pairwise(flatten_alternatives(branches)):
        for one, other in zip(_leading_sets(first), _leading_sets(second), strict=False):
            budget.tick(1)
            if one != other:
                if _is_letter_and_its_cases(one, other) or _is_letter_and_its_cases(other, one):
                    return True
                break
    return False


def _leading_sets(branch: Node) -> Iterator[CharSet]:
    """Yield the set of each element at the start of `branch` that Go can factor out.

    Such an element is one character, or a fixed number of them. A nested choice contributes its
    first alternative, since a prefix that was factored out of it is a prefix of that one too.
    """
    pending = [branch]
    while pending:
        node = pending.pop()
        if isinstance(node, Repeat) and node.least == node.most:
            node = node.children[0]
        if isinstance(node, Literal):
            yield from map(CharSet.of, node.text)
        elif (chars := one_character(node)) is not None:
            yield chars
        elif isinstance(node, Sequence):
            pending += reversed(node.children)
        elif isinstance(node, Choice):
            pending.append(node.children[0])
        else:
            return


def _is_letter_and_its_cases(letter: CharSet, cases: CharSet) -> bool:
    """Return True if `cases` are all the cases of a letter, and `letter` is the first of them."""
    if len(letter) != 1:
        return False
    (char,) = letter
    return cases == case_folding("go").variants(char) and char == min(cases)

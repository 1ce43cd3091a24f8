"""A fault in how RE2 merges alternatives that are single characters into one class.

RE2 parses the class `[Ss]` as a caseless s, and merging adds that letter's third case. So `[Ss]|x`
also matches `ſ`, and `[Kk]|x` matches the Kelvin sign.
"""

from functools import reduce
from itertools import pairwise
from operator import or_

from ...charset import CharSet
from ...parsing.pattern_parser import PatternParser
from ...syntax.nodes import Chars, Choice, Literal, Node, Sequence
from ...syntax.pattern import Quirk

_THIRD_CASE = {CharSet.of("Ss"): CharSet.of("\u017f"), CharSet.of("Kk"): CharSet.of("\u212a")}
_ONLY_IN_RE2 = (
    "RE2 lets [Ss] or [Kk] beside a | match ſ or the Kelvin sign; Go does not, "
    "and has the dialect go"
)

_Factor = CharSet | None
"""One element of a concatenation: the set of a single character, or None for anything else."""


def merge_alternatives(
    branches: list[Node], position: int, parser: PatternParser, quirks: list[Quirk]
) -> list[Node]:
    """Return `branches` with the third cases that RE2's merging adds.

    Where a merge is only possible, as after factoring out a common prefix, append to `quirks`
    instead. `position` is where their group opens, or 0 at the top level.
    """
    branch_factors = [_factors(branch) for branch in branches]
    parser.budget.tick(sum(map(len, branch_factors)))
    result = list(branches)
    rewritten = set()
    for index, (first, second) in enumerate(pairwise(branch_factors)):
        neighbours = [factors[:1] for factors in branch_factors[max(index - 1, 0) : index + 3]]
        is_unfactored = neighbours.count(first) == 1 == neighbours.count(second)
        is_flat = not any(isinstance(branch, Choice) for branch in branches)
        if _may_merge(first, second) and len(first) == 1 and is_unfactored and is_flat:
            for member in (index, index + 1):
                if (pair := branch_factors[member][0]) in _THIRD_CASE and pair is not None:
                    result[member] = Chars(pair | _THIRD_CASE[pair])
                    rewritten.add(branches[member])
                    parser.add_note("engine-version", _ONLY_IN_RE2, _THIRD_CASE[pair])
    options = [(option, _factors(option)) for option in flatten_alternatives(branches)]
    for (first_option, first), (second_option, second) in pairwise(options):
        for option, factors in ((first_option, first), (second_option, second)):
            if _may_merge(first, second) and factors[-1] in _THIRD_CASE and option not in rewritten:
                why = (
                    "RE2 may merge it with an adjacent alternative and add the letter's third case"
                )
                third_case = _THIRD_CASE[factors[-1] or CharSet()]
                construct = "[Ss] or [Kk] at the end of an alternative"
                quirks.append(Quirk(construct, position, why, only_with=third_case))
    return result


def flatten_alternatives(branches: list[Node]) -> list[Node]:
    """Return `branches` with nested alternations expanded, except those of single characters."""
    options, pending = [], branches[::-1]
    while pending:
        node = pending.pop()
        if isinstance(node, Choice) and one_character(node) is None:
            pending += reversed(node.children)
        else:
            options.append(node)
    return options


def one_character(node: Node) -> _Factor:
    """Return the set of a node that is one character or a choice of characters, else None."""
    options = node.children if isinstance(node, Choice) else (node,)
    sets = [
        option.chars if isinstance(option, Chars) else CharSet.of(option.text)
        for option in options
        if isinstance(option, Chars) or (isinstance(option, Literal) and len(option.text) == 1)
    ]
    return reduce(or_, sets) if len(sets) == len(options) else None


def _factors(branch: Node) -> list[_Factor]:
    """Return the elements that `branch` concatenates, with literals split into characters."""
    factors: list[_Factor] = []
    pending = [branch]
    while pending:
        node = pending.pop()
        if isinstance(node, Sequence) and node.children:
            pending += reversed(node.children)
        elif isinstance(node, Literal) and node.text:
            factors += map(CharSet.of, node.text)
        else:
            factors.append(one_character(node))
    return factors


def _may_merge(first: list[_Factor], second: list[_Factor]) -> bool:
    """Return True if two alternatives are distinct single characters after a common prefix."""
    return (
        bool(first and second)
        and first[:-1] == second[:-1]
        and None not in (first[-1], second[-1])
        and first[-1] != second[-1]
    )

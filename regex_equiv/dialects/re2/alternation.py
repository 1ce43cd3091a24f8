"""RE2 reads the class `[Ss]` as a caseless s, which shows once it is merged with an alternative.

`[Ss]|x` then matches `ſ` too, and `[Kk]|x` the Kelvin sign. Go has a fault of its own here.
"""

from functools import reduce
from itertools import pairwise
from operator import or_

from ...charset import CharSet
from ...parsing.pattern_parser import PatternParser
from ...syntax.nodes import Chars, Choice, Literal, Node, Sequence
from ...syntax.pattern import Quirk

_GAINS = {CharSet.of("Ss"): CharSet.of("\u017f"), CharSet.of("Kk"): CharSet.of("\u212a")}
_ONLY_IN_RE2 = (
    "RE2 lets [Ss] or [Kk] beside a | match ſ or the Kelvin sign; Go does not: check which you use"
)

_Factor = CharSet | None
"""One character of a set, or None for anything else."""


def merged(branches: list[Node], parser: PatternParser, quirks: list[Quirk]) -> list[Node]:
    """`branches` as RE2 has them. Where the merge comes only after factoring, a caveat is added."""
    own = [_factors(branch) for branch in branches]
    parser.budget.tick(sum(map(len, own)))
    result = list(branches)
    certain = set()
    for index, (first, second) in enumerate(pairwise(own)):
        neighbours = [factors[:1] for factors in own[max(index - 1, 0) : index + 3]]
        is_unfactored = neighbours.count(first) == 1 == neighbours.count(second)
        is_simple = not any(isinstance(branch, Choice) for branch in branches)
        if _are_merged(first, second) and len(first) == 1 and is_unfactored and is_simple:
            for at in (index, index + 1):
                if (pair := own[at][0]) in _GAINS and pair is not None:
                    result[at] = Chars(pair | _GAINS[pair])
                    certain.add(branches[at])
                    parser.add_note("engine-version", _ONLY_IN_RE2, _GAINS[pair])
    options = [(option, _factors(option)) for option in _options(branches)]
    for (one, first), (other, second) in pairwise(options):
        if _go_confuses(first, second):
            text = "Go 1.19 takes A and [Aa] for the same when alternatives begin with them"
            parser.add_note("engine-version", f"{text}; test it there")
        for option, factors in ((one, first), (other, second)):
            if _are_merged(first, second) and factors[-1] in _GAINS and option not in certain:
                why = "RE2 may merge it with the next as a caseless letter, which has a third case"
                gained = _GAINS[factors[-1] or CharSet()]
                construct = "[Ss] or [Kk] at the end of an alternative"
                position = parser.open_positions[-1] if parser.open_positions else 0
                quirks.append(Quirk(construct, position, why, only_with=gained))
    return result


def _options(branches: list[Node]) -> list[Node]:
    """The branches, and those of the alternations that are whole branches."""
    options, pending = [], branches[::-1]
    while pending:
        node = pending.pop()
        if isinstance(node, Choice) and _one_character(node) is None:
            pending += reversed(node.children)
        else:
            options.append(node)
    return options


def _one_character(node: Node) -> _Factor:
    options = node.children if isinstance(node, Choice) else (node,)
    sets = [
        option.chars if isinstance(option, Chars) else CharSet.of(option.text)
        for option in options
        if isinstance(option, Chars) or (isinstance(option, Literal) and len(option.text) == 1)
    ]
    return reduce(or_, sets) if len(sets) == len(options) else None


def _factors(branch: Node) -> list[_Factor]:
    factors: list[_Factor] = []
    pending = [branch]
    while pending:
        node = pending.pop()
        if isinstance(node, Sequence) and node.children:
            pending += reversed(node.children)
        elif isinstance(node, Literal) and node.text:
            factors += map(CharSet.of, node.text)
        else:
            factors.append(_one_character(node))
    return factors


def _are_merged(first: list[_Factor], second: list[_Factor]) -> bool:
    """Whether two alternatives may end as single characters once their common start is gone."""
    return (
        bool(first and second)
        and first[:-1] == second[:-1]
        and None not in (first[-1], second[-1])
        and first[-1] != second[-1]
    )


def _go_confuses(first: list[_Factor], second: list[_Factor]) -> bool:
    for one, other in zip(first, second, strict=False):
        if one != other:
            if one is None or other is None:
                return False
            letter, cases = sorted((one, other), key=len)
            is_few = len(letter) == 1 and len(cases) <= 4
            lower = CharSet.of(min(cases).lower()) if is_few else cases
            return is_few and min(cases) in letter and lower <= cases - letter
    return False

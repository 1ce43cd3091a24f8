"""What V8's compiler does to a pattern, where that changes its time or its use of the stack."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Set
from dataclasses import replace
from functools import reduce
from itertools import groupby
from operator import or_

from ...charset import CODE_UNITS, SURROGATES, CharSet
from ...runtime.budget import Budget
from ...syntax.compiled_loops import CompiledLoop, LoopKind
from ...syntax.nodes import (
    ANY,
    TEXT_END,
    TEXT_START,
    Chars,
    Choice,
    Group,
    Literal,
    Look,
    Node,
    Repeat,
    Sequence,
    factors_of,
    fold,
    postorder,
    rebuilt,
    single_character,
)
from ...syntax.pattern import Pattern, Span, Units
from ...syntax.tree_facts import Widths
from .factoring import MIN_FACTORED_BRANCHES, letters_of

# V8 starts a search near the end only if a match is shorter than this.
_MAX_BACKSEARCH = 1024
# V8 writes out a repeat with at most this many required iterations, and otherwise counts them.
_MAX_UNROLLED = 3
_NARROW = CODE_UNITS - SURROGATES


def compiled(caseless: Mapping[Node, CharSet], bracketed: Set[Node], pattern: Pattern) -> Pattern:
    """Return `pattern` as V8 runs it.

    `caseless` is as for `letters_of`, and `bracketed` has the groups that do not capture.
    """

    def combine(node: Node, children: list[Node]) -> Node:
        if type(node) is not Choice or len(children) < MIN_FACTORED_BRANCHES:
            return rebuilt(node, children)
        letters = [
            letters_of(branch, caseless) if bracketed.isdisjoint([branch, *branch.children]) else []
            for branch in node.children
        ]
        branches = list(_with_letters_merged(zip(children, letters, strict=True)))
        return branches[0] if len(branches) == 1 else rebuilt(node, branches)

    tree = fold(pattern.nodes, combine) if Choice in pattern.node_types else pattern.tree
    tail = None if pattern.sticky else _searched_tail(tree)
    if tail is not None and _has_loop_in_lookaround(pattern):
        # The starts that are left out may change the class.
        near_the_end = Look(Sequence(Repeat(ANY, 0, tail), TEXT_END))
        return replace(pattern, tree=Sequence(near_the_end, tree))
    if tree is pattern.tree and tail is None:
        return pattern
    return replace(pattern, tree=tree, searched_tail=tail)


def _with_letters_merged(branches: Iterable[tuple[Node, list[CharSet]]]) -> Iterator[Node]:
    """Yield `branches`, with one class for the single letters in each row of literal ones.

    Each branch comes with its letters, if it is literal. V8 first sorts such a row by its first
    letters. It factors three or more with the same first letter instead, so `a|a|a` becomes
    `a(?:||)` and still matches in three ways.
    """
    for is_literal, row in groupby(branches, lambda branch: bool(branch[1])):
        if not is_literal:
            yield from (node for node, _ in row)
            continue
        by_first_letter: dict[CharSet, list[tuple[Node, int]]] = defaultdict(list)
        for node, letters in row:
            by_first_letter[letters[0]].append((node, len(letters)))
        merged = []
        for letter, alike in by_first_letter.items():
            is_single = all(length == 1 for _, length in alike) and letter <= _NARROW
            if is_single and len(alike) < MIN_FACTORED_BRANCHES:
                merged.append(letter)
            else:
                yield from (node for node, _ in alike)
        if merged:
            yield Chars(reduce(or_, merged))


def _has_loop_in_lookaround(pattern: Pattern) -> bool:
    looks = (node for node in pattern.nodes if type(node) is Look and not node.anchor)
    return any(type(inner) is Repeat for look in looks for inner in postorder(look))


def _searched_tail(tree: Node) -> int | None:
    """Return how far from the end V8 starts to search, if every match is short and ends there."""
    factors = factors_of(tree)
    if not factors or factors[-1] is not TEXT_END or factors[0] is TEXT_START:
        return None
    longest = Widths(Budget(None, None)).of(tree)[1]
    return longest if longest < _MAX_BACKSEARCH else None


def compiled_loops(pattern: Pattern) -> dict[Span, CompiledLoop]:
    """Return how V8 runs each repeat of a compiled pattern."""
    is_unicode = pattern.units is Units.PAIRED_CODE_UNITS
    loops = {}

    def is_fixed_text(node: Node, parts: list[bool]) -> bool:
        """Return True if V8 matches `node` as text of a fixed length, and record each repeat."""
        if type(node) is Chars:
            return not is_unicode or node.chars <= _NARROW
        if type(node) is not Repeat:
            return isinstance(node, Literal | Sequence) and all(parts)
        if node.span is not None:
            loops[node.span] = CompiledLoop(_kind_of(node, parts[0]))
        return parts[0] and node.least == node.most and node.least <= _MAX_UNROLLED

    fold(pattern.nodes, is_fixed_text)
    return loops


def _kind_of(loop: Repeat, has_fixed_body: bool) -> LoopKind:
    body = loop.children[0]
    if loop.lazy:
        # A lazy loop leaves only what its body does.
        is_flat = has_fixed_body or not any(
            isinstance(node, Choice | Group | Repeat) for node in postorder(body)
        )
    else:
        is_flat = has_fixed_body and loop.most is None and loop.least <= _MAX_UNROLLED
    if not is_flat:
        return LoopKind.STACKED
    return LoopKind.FLAT if single_character(body) is None else LoopKind.RUN

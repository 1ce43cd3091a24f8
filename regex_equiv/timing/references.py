"""Removing backreferences and conditionals from a tree without underestimating its time.

A group with few possible texts, such as an opening quote, becomes one alternative for each text,
which is exact. Any other reference becomes a loop that may read what the group can hold.
"""

from collections import Counter
from itertools import product
from math import prod

from ..charset import CharSet
from ..runtime.budget import Budget
from ..syntax.nodes import (
    EMPTY,
    Backreference,
    Chars,
    Choice,
    Conditional,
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
    replaced,
)
from ..syntax.pattern import Pattern
from ..syntax.references import survey_references
from ..syntax.rewrites import with_atomic_idiom_resolved
from ..syntax.tree_facts import UNBOUNDED_WIDTH, Widths, groups_in

# Each text of a group copies the part of the pattern that refers to it.
_MAX_TEXTS = 16
_BYTES_PER_COPIED_NODE = 200

_Texts = list[str] | None
"""The text of each path through a node, in the engine's order, or None if there are too many."""


class Unknown(Node):
    """A test that consumes nothing, and that may or may not hold."""

    __slots__ = ()


def without_references(pattern: Pattern, universe: CharSet, budget: Budget) -> Node:
    """Return the tree of `pattern` with no groups, backreferences or conditionals."""
    if not pattern.referenced_groups:
        return replaced(pattern.tree, {}, without_groups=True)
    pattern = with_atomic_idiom_resolved(pattern)
    tree = fold(pattern.nodes, _Expansion(pattern, budget).combine)
    readable = Chars(survey_references(pattern, universe, budget).chars)
    widths = Widths(budget)
    widths.of(pattern.tree)

    def widened(reference: Backreference) -> Node:
        least, most = widths.of(Backreference(reference.number, reference.position))
        loop = Repeat(readable, least, None if most == UNBOUNDED_WIDTH else most)
        # Leaving the loop must not count as a success, so the test comes after it. With a fixed
        # width it can come first, and the match can then be certain after the last character.
        read = Sequence(Unknown(), loop) if least == most else Sequence(loop, Unknown())
        return Choice(read, Unknown()) if reference.unset_matches and least else read

    def combine(node: Node, children: list[Node]) -> Node:
        if type(node) is Group:
            return children[0]
        if type(node) is Conditional:
            return Choice(*(Sequence(Unknown(), branch) for branch in children))
        return widened(node) if type(node) is Backreference else rebuilt(node, children)

    return fold(postorder(tree), combine)


class _Expansion:
    """Replaces a group and the factors after it that refer to it with a choice among its texts."""

    def __init__(self, pattern: Pattern, budget: Budget) -> None:
        self._budget = budget
        self._referenced = set(pattern.referenced_groups)
        self._references: dict[int, set[int]] = {number: set() for number in self._referenced}
        """The positions of the references to each group, which copies of a reference share."""
        self._excluded: set[int] = set()
        self._repeated: set[int] = set()
        numbers: Counter[int] = Counter()
        for node in pattern.nodes:
            if isinstance(node, Backreference | Conditional):
                self._references[node.number].add(node.position)
            elif type(node) is Group:
                numbers[node.number] += 1
            elif type(node) is Look and node.behind:
                self._excluded |= groups_in(node, budget)
            elif type(node) is Repeat and node.most != 1:
                self._repeated |= groups_in(node, budget)
        self._excluded |= {number for number, count in numbers.items() if count > 1}

    def combine(self, node: Node, children: list[Node]) -> Node:
        """Return `node` with the given children, expanded if it is a sequence."""
        if type(node) is Group and node.number not in self._referenced:
            return children[0]
        if type(node) is not Sequence:
            return rebuilt(node, children)
        factors = factors_of(Sequence(*children))
        for index in reversed(range(len(factors))):
            factors[index:] = (
                self._expanded(factors[index], factors[index + 1 :]) or factors[index:]
            )
        return Sequence(*factors) if factors else EMPTY

    def _expanded(self, first: Node, later: list[Node]) -> list[Node] | None:
        """Return the factors with the group in `first` expanded, or None if it cannot be."""
        is_optional = type(first) is Repeat and (first.least, first.most) == (0, 1)
        group = first.children[0] if is_optional else first
        if type(group) is not Group or group.number in self._excluded:
            return None
        texts = fold(postorder(group), _texts)
        # In a loop, an optional group can keep its text from an earlier iteration.
        if texts is None or (is_optional and (group.number in self._repeated or "" in texts)):
            return None
        positions = [self._references_in(factor, group.number) for factor in later]
        if set().union(*positions) != self._references[group.number]:
            return None
        end = max(index for index, found in enumerate(positions, 1) if found)
        outcomes: list[str | None] = [*texts]
        if isinstance(first, Repeat):
            outcomes.insert(0 if first.lazy else len(texts), None)
        copies = (self._with_text(later[:end], group.number, text) for text in outcomes)
        return [Choice(*copies), *later[end:]]

    def _references_in(self, tree: Node, number: int) -> set[int]:
        inside = postorder(tree)
        self._budget.hold(_BYTES_PER_COPIED_NODE * len(inside))
        references = (node for node in inside if isinstance(node, Backreference | Conditional))
        return {node.position for node in references if node.number == number}

    def _with_text(self, factors: list[Node], number: int, text: str | None) -> Node:
        """Return `text` and then `factors`, in which group `number` has that text or is unset."""

        def combine(node: Node, children: list[Node]) -> Node:
            self._budget.hold(_BYTES_PER_COPIED_NODE)
            if type(node) is Conditional and node.number == number:
                yes, no = children
                return no if text is None else yes
            if type(node) is not Backreference or node.number != number:
                return rebuilt(node, children)
            if not text:
                return EMPTY if text is not None or node.unset_matches else Choice()
            cases = node.fold
            return Sequence(*(Chars(cases(char)) for char in text)) if cases else Literal(text)

        return fold(postorder(Sequence(Literal(text or ""), *factors)), combine)


def _texts(node: Node, parts: list[_Texts]) -> _Texts:
    """Return the texts of `node`, given those of its children."""
    known = [part for part in parts if part is not None]
    texts: _Texts = None
    if len(known) < len(parts):
        return None
    if type(node) is Literal:
        texts = [node.text]
    elif type(node) is Chars and len(node.chars) <= _MAX_TEXTS:
        texts = list(node.chars)
    elif type(node) is Choice:
        texts = [text for part in known for text in part]
    elif type(node) is Sequence and prod(map(len, known)) <= _MAX_TEXTS:
        texts = list(map("".join, product(*known)))
    elif type(node) is Group:
        texts = known[0]
    elif type(node) is Repeat and node.most is not None and node.most <= 4 and all(known[0]):
        texts = [""]
        for count in reversed(range(node.most)):
            more = list(map("".join, product(known[0], texts)))[: _MAX_TEXTS + 1]
            texts = more if count < node.least else ["", *more] if node.lazy else [*more, ""]
    return texts if texts is not None and len(texts) <= _MAX_TEXTS else None

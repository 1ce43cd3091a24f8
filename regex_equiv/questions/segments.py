"""Proving two patterns equivalent piece by piece, where automata for the whole are too large.

References, the groups that they read, and large bounded repeats are *hard* parts. The two patterns
must have the same hard parts in the same places. The *segments* between them may differ, if each
pair of segments is interchangeable: from any start, both can end at the same places, try those in
the same order, and set the same groups. The rest of the match then cannot tell them apart.

Interchangeability is an ordinary comparison on marked inputs. A mark before each character says
whether the segment starts there, and whether the rest of the match would succeed from there.
"""

from dataclasses import replace
from functools import cached_property, partial
from itertools import groupby
from typing import NamedTuple

from ..charset import CharSet
from ..charset.masks import NO_CLASSES
from ..lowering.builder import TermBuilder
from ..options import Options
from ..runtime.trampoline import Call, run
from ..syntax import nodes
from ..syntax.bounds import has_large_bound
from ..syntax.forced_repeats import with_forced_repeats_greedy
from ..syntax.nodes import Chars, Choice, Group, Look, Node, Repeat, Sequence, factors_of
from ..syntax.normalization import Normalizer
from ..syntax.pattern import Pattern, Preference
from ..syntax.tree_facts import Widths, have_same_structure
from ..syntax.widening import groups_by_number, without_large_bounds, without_references
from .operands import ParsedOperand
from .question import Goal, Question
from .search import AutomatonSearch
from .soundness import are_applied_alike

_BYTES_PER_COMPARISON = 5_000_000
_BYTES_PER_CONTEXT = 200
_BYTES_PER_CONTEXT_NODE = 16
_SUPPORTED_NODE_TYPES = {
    *(nodes.Literal, Chars, Sequence, Choice, Repeat, Group, Look, nodes.Atomic),
    *(nodes.Backreference, nodes.Conditional),
}
# The marks are the code points 0 to 3, and class i of the alphabet is the code point 4 + i.
# A mark is 2 if the segment starts there, plus 1 if the rest of the match would succeed there.
_MARK_COUNT = 4
_MARK, _START_MARK, _END_MARK = (Chars(CharSet(bits)) for bits in (0b1111, 0b1100, 0b1010))
_OTHER_THAN_START_MARK = Chars(CharSet(0b0011))


class _Context(NamedTuple):
    """The nodes before and after a part of a pattern. Both may match more than really occurs."""

    before: tuple[Node, ...] = ()
    after: tuple[Node, ...] = ()
    is_last: bool = False
    """Whether the match succeeds as soon as `after` has matched."""


def have_interchangeable_segments(question: Question, patterns: list[Pattern]) -> bool:
    """Return True if `patterns` are shown to be equivalent piece by piece. False means unknown.

    `patterns` stand for the two sides of `question`.
    """
    if (
        question.has_engine_quirks
        or question.group_lists_differ
        or not are_applied_alike(*patterns)
        or any(0 in (pattern.chosen_groups or ()) for pattern in patterns)
    ):
        return False
    if not all(
        pattern.preference is not Preference.NONE and pattern.node_types <= _SUPPORTED_NODE_TYPES
        for pattern in patterns
    ):
        return False
    return _Proof(question, patterns).succeeds()


class _Proof:
    """One attempt to prove two patterns equivalent segment by segment."""

    def __init__(self, question: Question, patterns: list[Pattern]) -> None:
        self._question = question
        self._budget = question.budget
        numberings, self._group_count = _common_group_numbers(question, patterns)
        normalizer = Normalizer(self._budget)
        self._patterns = [
            normalizer.of(self._renumbered(pattern, numbers), question.options.mode, "groups")
            for pattern, numbers in zip(patterns, numberings, strict=True)
        ]
        self._hard = self._nodes_with_hard_parts()

    def succeeds(self) -> bool:
        """Return True if the hard parts correspond and all other segments are interchangeable."""
        left, right = self._patterns
        mode = self._question.options.mode
        # After an empty match, `finditer` can ask for the next way through the same pattern.
        may_retry = mode == "finditer" and not Widths(self._budget).of(left.tree)[0]
        takes_first_match = not (may_retry or left.preference is Preference.LONGEST)
        context = _Context((), (nodes.TEXT_END,) if mode == "fullmatch" else (), takes_first_match)
        differences: list[tuple[list[Node], list[Node], _Context]] = []
        return run(self._align(left.tree, right.tree, context, differences)) and all(
            self._are_interchangeable(*difference) for difference in differences
        )

    def _renumbered(self, pattern: Pattern, numbers: dict[int, int]) -> Pattern:
        """Return `pattern` with its groups renumbered by `numbers`, and without other groups."""

        def combine(node: Node, children: list[Node]) -> Node:
            if isinstance(node, Group) and node.number not in numbers:
                return Sequence(*children)
            if isinstance(node, Repeat):
                resets = tuple(numbers[number] for number in node.resets if number in numbers)
                return Repeat(children[0], node.least, node.most, node.lazy, node.on_empty, resets)
            copy = node.with_children(children)
            if isinstance(copy, Group | nodes.Backreference | nodes.Conditional):
                copy.number = numbers[copy.number]
            return copy

        tree = with_forced_repeats_greedy(nodes.fold(pattern.nodes, combine), self._budget)
        return replace(pattern, tree=tree)

    def _nodes_with_hard_parts(self) -> set[Node]:
        """Return the nodes of both patterns that are hard parts or contain one."""
        hard: set[Node] = set()
        for pattern in self._patterns:
            for node in pattern.nodes:
                if self._is_hard(node, pattern) or not hard.isdisjoint(node.children):
                    hard.add(node)
        return hard

    def _is_hard(self, node: Node, pattern: Pattern) -> bool:
        """Return True if `node` is itself a hard part. A lookbehind with a group counts as hard."""
        if isinstance(node, Look) and node.behind:
            return any(isinstance(part, Group) for part in nodes.postorder(node))
        if isinstance(node, Group):
            return node.number in pattern.referenced_groups
        return isinstance(node, nodes.Backreference | nodes.Conditional) or has_large_bound(node)

    def _split(self, tree: Node) -> list[list[Node]]:
        """Return the factors of `tree` as lists that alternate: a segment, then one hard part."""
        parts: list[list[Node]] = [[]]
        for factor in factors_of(tree):
            if factor in self._hard:
                parts += [factor], []
            else:
                parts[-1].append(factor)
        return parts

    def _align(
        self,
        left: Node,
        right: Node,
        context: _Context,
        differences: list[tuple[list[Node], list[Node], _Context]],
    ) -> Call[bool]:
        """Return True if the hard parts correspond, and add the other segments to `differences`.

        The left side's parts are replaced by the right side's from left to right. The context of
        each part is therefore the right side before it and the left side after it.
        """
        left_parts, right_parts = self._split(left), self._split(right)
        if len(left_parts) != len(right_parts):
            return False
        for index, (first, second) in enumerate(zip(left_parts, right_parts, strict=True)):
            if first == second:
                continue
            before = (*context.before, *(node for part in right_parts[:index] for node in part))
            after = (*(node for part in left_parts[index + 1 :] for node in part), *context.after)
            self._budget.hold(
                _BYTES_PER_CONTEXT + _BYTES_PER_CONTEXT_NODE * (len(before) + len(after))
            )
            inner = _Context(before, after, context.is_last)
            if index % 2 == 0:
                differences.append((first, second, inner))
                continue
            (part,), (other,) = first, second
            if isinstance(part, Look) and part.behind:
                if not have_same_structure(part, other, self._budget):
                    return False
                continue
            part, other = (
                self._with_easy_alternatives_joined(part),
                self._with_easy_alternatives_joined(other),
            )
            if _node_attributes(part) != _node_attributes(other):
                return False
            for pair in zip(part.children, other.children, strict=True):
                if not (yield self._align(*pair, _context_inside(part, inner), differences)):
                    return False
        return True

    def _with_easy_alternatives_joined(self, part: Node) -> Node:
        """If `part` is a choice, make one segment of each run of alternatives that are not hard."""
        if not isinstance(part, Choice):
            return part
        alternatives: list[Node] = []
        for is_hard, group in groupby(part.children, self._hard.__contains__):
            neighbours = list(group)
            alternatives += neighbours if is_hard else [Choice(*neighbours)]
        return Choice(*alternatives)

    def _are_interchangeable(self, left: list[Node], right: list[Node], context: _Context) -> bool:
        """Compare two segments: first alone, which is cheaper, and then in their context."""
        is_final = context.is_last and not context.after
        contexts = [_Context(is_last=is_final)]
        if context.before or context.after:
            is_exact = self._hard.isdisjoint(context.after)
            contexts.append(context._replace(is_last=context.is_last and is_exact))
        return any(
            self._budget.attempt(
                _BYTES_PER_COMPARISON, partial(self._agree_on_marked_inputs, left, right, candidate)
            )
            for candidate in contexts
        )

    @cached_property
    def _unchanged_groups(self) -> dict[int, list[Node]]:
        """The groups that are the same on both sides, by number.

        What a group can hold is known only if no segment inside it is being replaced.
        """
        left, right = map(groups_by_number, self._patterns)
        return {number: groups for number, groups in left.items() if groups == right.get(number)}

    def _widened(self, parts: tuple[Node, ...]) -> Node:
        """Return a tree without groups or hard parts that matches wherever `parts` do."""
        tree = without_references(Sequence(*parts), self._unchanged_groups, self._budget)
        return nodes.replaced(without_large_bounds(tree), {}, without_groups=True)

    def _agree_on_marked_inputs(
        self, left: list[Node], right: list[Node], context: _Context
    ) -> bool:
        """Return True if two segments have the same first match and groups on all marked inputs."""
        before, after = self._widened(context.before), self._widened(context.after)
        trees = [Sequence(Look(before, behind=True), *side, Look(after)) for side in (left, right)]
        alphabet = TermBuilder(
            [Pattern("", "", tree) for tree in trees], self._question.inputs.universe, self._budget
        ).alphabet
        symbols = CharSet((1 << _MARK_COUNT + alphabet.size) - 1)
        any_class = Chars(symbols - _MARK.chars)

        def mark(node: Node, children: list[Node]) -> Node:
            if isinstance(node, Chars):
                masks = [alphabet.mask(node.chars)]
            elif isinstance(node, nodes.Literal):
                masks = [alphabet.letter_masks.get(char, NO_CLASSES) for char in node.text]
            else:
                return node.with_children(children)
            return Sequence(
                *(Sequence(_MARK, Chars(CharSet(mask << _MARK_COUNT))) for mask in masks)
            )

        start = Repeat(Sequence(_OTHER_THAN_START_MARK, any_class), 0, None), Look(_START_MARK)
        end = () if context.is_last else (Look(_END_MARK),)
        marked = [Sequence(*start, nodes.fold(nodes.postorder(tree), mark), *end) for tree in trees]
        first, second = (Pattern("", "", tree, group_count=self._group_count) for tree in marked)
        options = Options(mode="match", same="groups", alphabet=symbols)
        question = Question(ParsedOperand(first), ParsedOperand(second), options, self._budget)
        return AutomatonSearch(question).find(Goal.DIFFERENT) is None


def _common_group_numbers(
    question: Question, patterns: list[Pattern]
) -> tuple[list[dict[int, int]], int]:
    """Return a map from old to new group numbers for each pattern, and the count of new numbers.

    A group's roles are its index among the referenced groups and the places at which it is
    compared. Groups with the same roles get the same number, and groups without a role get none.
    """
    numbers_by_roles: dict[object, int] = {}
    numberings = []
    for pattern in patterns:
        numbers = {}
        for number in range(1, pattern.group_count + 1):
            question.budget.tick(2 + len(pattern.referenced_groups) // 16)
            is_referenced = number in pattern.referenced_groups
            slot = pattern.referenced_groups.index(number) if is_referenced else None
            places = pattern.compared_as(number) if question.same == "groups" else []
            if is_referenced or places:
                roles = (slot, *places)
                numbers[number] = numbers_by_roles.setdefault(roles, len(numbers_by_roles) + 1)
        numberings.append(numbers)
    return numberings, len(numbers_by_roles)


def _node_attributes(node: Node) -> list[object]:
    """Return everything about an inner node that affects matching, except its children."""
    names = (name for name in node.__slots__ if name not in ("children", "position"))
    return [type(node), len(node.children), *(getattr(node, name) for name in names)]


def _context_inside(part: Node, context: _Context) -> _Context:
    """Return the context of the children of a hard part."""
    if isinstance(part, Look | nodes.Atomic):
        return _Context(context.before, (), is_last=True)
    return _Context() if isinstance(part, Repeat) else context

"""Ruling out pairs of rules that share no input, by walking all the rules at once.

A group is a set of threads, each with its rule, that one sequence of masks leads to. The groups of
`/a/\\d+/x` and `/a/\\d+/y` hold both rules until the last character, as the nodes of a trie would.
One input can follow several sequences of masks, so the walk visits pairs of groups. Two rules
overlap only if they accept in the two groups of one pair. The cost is about linear in the number of
rules if few of them overlap.
"""

from collections import defaultdict, deque
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from ..charset import bit_positions
from ..graphs.numbered import product_moves

# The walk stops after this many steps for each rule, so that it adds little to a list in which most
# rules overlap. A step is one move of a thread or one pair of masks. A route needs about 100.
_STEPS_PER_RULE = 1_500

Members = frozenset[tuple[int, int]]
"""Pairs (rule, thread)."""
Behaviour = tuple[bool, list[tuple[int, int]]]
"""Whether a thread accepts, and its moves as pairs (mask, next thread)."""


@dataclass(eq=False)
class _Group:
    """A group. Sets of rules are bit masks. `accepting` is valid once `moves` is not None."""

    members: Members
    rules: int
    accepting: int = 0
    moves: "list[tuple[int, _Group]] | None" = None


def possible_overlaps(
    count: int, starts: Iterable[Members], behaviour: Callable[[int], Behaviour]
) -> list[int]:
    """Return, for each of `count` rules, a bit mask that includes every rule that overlaps it.

    `starts` has the start threads of all rules, once for each context in which they are tried.
    """
    return _Walk(count, behaviour).run(starts)


class _Walk:
    """A breadth-first search over pairs of groups."""

    def __init__(self, count: int, behaviour: Callable[[int], Behaviour]) -> None:
        self._count = count
        self._behaviour = behaviour
        self._steps_left = _STEPS_PER_RULE * count
        self._groups: dict[Members, _Group] = {}

    def run(self, starts: Iterable[Members]) -> list[int]:
        """Return the result of `possible_overlaps`."""
        seen = dict.fromkeys((group, group) for group in map(self._group, starts))
        pending = deque(seen)
        rivals: defaultdict[int, int] = defaultdict(int)
        while pending:
            left, right = pending.popleft()
            lefts, rights = left.rules, right.rules
            # A pair that is not followed counts as an overlap, which the exact search then decides.
            if self._steps_left > 0 and max(lefts.bit_count(), rights.bit_count()) > 1:
                left_moves, right_moves = self._moves(left), self._moves(right)
                self._steps_left -= len(left_moves) * len(right_moves)
                lefts, rights = left.accepting, right.accepting
                for _, pair in product_moves(left_moves, right_moves):
                    if pair not in seen and pair[::-1] not in seen:
                        seen[pair] = None
                        pending.append(pair)
            if lefts and rights:
                rivals[lefts] |= rights
                rivals[rights] |= lefts
        overlaps = [0] * self._count
        for rules, others in rivals.items():
            for rule in bit_positions(rules):
                overlaps[rule] |= others
        return overlaps

    def _group(self, members: Members) -> _Group:
        if members not in self._groups:
            rules = sum(1 << rule for rule in {rule for rule, _ in members})
            self._groups[members] = _Group(members, rules)
        return self._groups[members]

    def _moves(self, group: _Group) -> list[tuple[int, _Group]]:
        """Return one move for each distinct mask of the group's threads. Masks may overlap."""
        if group.moves is None:
            targets = defaultdict(list)
            for rule, thread in sorted(group.members):
                accepts, moves = self._behaviour(thread)
                group.accepting |= accepts << rule
                self._steps_left -= len(moves)
                for mask, target in moves:
                    targets[mask].append((rule, target))
            group.moves = [(mask, self._group(frozenset(to))) for mask, to in targets.items()]
        return group.moves

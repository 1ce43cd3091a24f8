"""The intern table, and the normalising constructors of the classical terms."""

from collections.abc import Collection, Iterable, Sequence
from typing import Any, NamedTuple

from ..budget import Budget
from .kinds import (
    ANY_CHAR,
    ANYTHING,
    CHARS,
    COMPLEMENT,
    CONCAT,
    CONSTANT,
    COUNTED,
    EMPTINESS,
    EPSILON,
    GRAPH_STATE,
    INHERITED,
    INTERSECTION,
    LOOP,
    NOT_CLASSICAL,
    NOTHING,
    NULLABLE,
    UNBOUNDED,
    UNION,
    UNIVERSAL,
)

Node = tuple[int, Any, Any]
Moves = list[tuple[int, int]]
"""Pairs of a mask of classes and the term that is left after one of them."""

_BYTES_PER_TERM = 220
_BYTES_PER_MEMBER = 60
_MAX_MERGED_COUNT = 1 << 64


class Operand(NamedTuple):
    """An automaton among the operands; its moves lead to its own states, not to terms."""

    moves: list[Moves]
    finals: frozenset[int]
    names: Sequence[object]


class Table:
    """Terms over `size` classes. Terms equal up to the laws below have the same number.

    Union is associative, commutative and idempotent; concatenation is associative; ∅ and ε are
    their units. A table serves one comparison and is never shared between threads.
    """

    def __init__(self, size: int, budget: Budget) -> None:
        self.size = size
        self.all_classes = (1 << size) - 1
        self.budget = budget
        self.nodes: list[Node] = [
            (CONSTANT, NOTHING, 0),
            (CONSTANT, EPSILON, 0),
            (CHARS, self.all_classes, 0),
            (LOOP, ANY_CHAR, (0, UNBOUNDED)),
        ]
        self.facts = [0, EMPTINESS, 0, EMPTINESS | UNIVERSAL]
        self.graphs: list[Operand] = []
        self._numbers = {node: number for number, node in enumerate(self.nodes)}
        self._appended: dict[tuple[int, int], int] = {}

    def intern(self, node: Node, facts: int) -> int:
        term = self._numbers.get(node)
        return self._add(node, facts) if term is None else term

    def _add(self, node: Node, facts: int) -> int:
        term = self._numbers[node] = len(self.facts)
        self.nodes.append(node)
        self.facts.append(facts)
        if not term & 255:
            self.budget.hold(256 * _BYTES_PER_TERM)
        return term

    def members(self, term: int) -> Collection[int]:
        """The terms whose union is `term`."""
        kind, members, _ = self.nodes[term]
        return members if kind == UNION else (term,) if term else ()

    def chars(self, mask: int) -> int:
        return self.intern((CHARS, mask, 0), 0) if mask else NOTHING

    def concat(self, head: int, tail: int) -> int:
        if head <= EPSILON:
            return tail if head else NOTHING
        if tail <= EPSILON:
            return head if tail else NOTHING
        if self.nodes[head][0] == CONCAT:
            return self._appended.get((head, tail)) or self._append(head, tail)
        node = CONCAT, head, tail
        term = self._numbers.get(node)
        if term is not None:
            return term
        first, second = self.facts[head], self.facts[tail]
        both, either = first & second, first | second
        facts = both & EMPTINESS | either & INHERITED | first & COUNTED
        return self._add(node, facts | either & UNIVERSAL if both & NULLABLE else facts)

    def _append(self, chain: int, tail: int) -> int:
        nodes, appended = self.nodes, self._appended
        links = []
        while nodes[chain][0] == CONCAT and (chain, tail) not in appended:
            links.append(chain)
            chain = nodes[chain][2]
        self.budget.hold(130 * len(links))
        term = self.concat(chain, tail)
        for link in reversed(links):
            term = appended[link, tail] = self.concat(nodes[link][1], term)
        return term

    def sequence(self, terms: list[int] | tuple[int, ...], tail: int = EPSILON) -> int:
        concat = self.concat
        for term in reversed(terms):
            tail = concat(term, tail)
        return tail

    def union(self, terms: Iterable[int]) -> int:
        """The union, with its single characters merged into one class."""
        nodes = self.nodes
        members = set()
        mask = 0
        for term in terms:
            kind, first, _ = nodes[term]
            if kind == CHARS:
                mask |= first
            elif kind != UNION:
                members.add(term)
            else:
                for member in first:
                    if nodes[member][0] == CHARS:
                        mask |= nodes[member][1]
                    else:
                        members.add(member)
        if mask:
            members.add(self.chars(mask))
        return self.unite(members)

    def unite(self, terms: Collection[int]) -> int:
        """The union, less each member that another plainly includes."""
        if len(terms) == 1:
            (term,) = terms
            return ANYTHING if self.facts[term] & UNIVERSAL else term
        node = UNION, frozenset(terms), 0
        known = self._numbers.get(node)
        if known is not None:
            return known
        nodes, all_facts = self.nodes, self.facts
        members = set()
        counted = facts = 0
        for term in node[1]:
            facts |= all_facts[term]
            if nodes[term][0] == UNION:
                members |= nodes[term][1]
                counted += 2
            elif term:
                members.add(term)
                counted += all_facts[term] & COUNTED > 0
        self.budget.hold(200 + len(members) * _BYTES_PER_MEMBER)
        if facts & UNIVERSAL:
            return ANYTHING
        if counted > 1:
            self._drop_narrower_counts(members)
        if len(members) <= 1:
            return members.pop() if members else NOTHING
        if members == node[1]:
            return self._add(node, facts & (EMPTINESS | INHERITED))
        return self.intern((UNION, frozenset(members), 0), facts & (EMPTINESS | INHERITED))

    def _drop_narrower_counts(self, members: set[int]) -> None:
        """x{0,3}y adds nothing beside x{0,5}y. Without this, each set of counts is a state."""
        nodes, facts = self.nodes, self.facts
        rivals: dict[tuple[int, int], list[tuple[int, float, int]]] = {}
        for term in members:
            if facts[term] & COUNTED:
                kind, loop, tail = nodes[term]
                if kind == LOOP:
                    loop, tail = term, EPSILON
                _, body, (least, most) = nodes[loop]
                reach = float("inf") if most == UNBOUNDED else most
                rivals.setdefault((body, tail), []).append((least, -reach, term))
        self.budget.tick(len(members))
        for counts in rivals.values():
            widest: float = 0
            for _, negated_reach, term in sorted(counts):
                if negated_reach < widest:
                    widest = negated_reach
                else:
                    members.remove(term)

    def loop(self, body: int, least: int, most: int) -> int:
        """`body` from `least` to `most` times. The counts are never unrolled."""
        if most == 0 or body <= EPSILON:
            return NOTHING if body == NOTHING and least else EPSILON
        kind, inner, counts = self.nodes[body]
        if self.facts[body] & NULLABLE:
            if most == 1:
                return body
            least = 0
            if kind == UNION and EPSILON in inner:
                body = self.unite(inner - {EPSILON})
                kind, inner, counts = self.nodes[body]
        if kind == LOOP and (merged := _merge_counts(counts, least, most)):
            body, (least, most) = inner, merged
        if most == 1:
            return body if least else self.unite((body, EPSILON))
        facts = self.facts[body] & (EMPTINESS | INHERITED) | (0 if least else EMPTINESS)
        if least or most != UNBOUNDED:
            facts |= COUNTED
        return self.intern((LOOP, body, (least, most)), facts)

    def after_iteration(self, loop: int) -> int:
        _, body, (least, most) = self.nodes[loop]
        if most != UNBOUNDED:
            return self.loop(body, least and least - 1, most - 1)
        return self.loop(body, least - 1, most) if least else loop

    def graph_state(self, graph: int, state: int) -> int:
        is_final = state in self.graphs[graph].finals
        return self.intern((GRAPH_STATE, graph, state), EMPTINESS if is_final else 0)

    def intersection(self, terms: Iterable[int]) -> int:
        members: set[int] = set()
        for term in terms:
            kind, inner, _ = self.nodes[term]
            members.update(inner if kind == INTERSECTION else (term,))
        members.discard(ANYTHING)
        if NOTHING in members:
            return NOTHING
        if len(members) <= 1:
            return members.pop() if members else ANYTHING
        self.budget.hold(200 + len(members) * _BYTES_PER_MEMBER)
        is_nullable = all(self.facts[member] & NULLABLE for member in members)
        node = INTERSECTION, frozenset(members), 0
        return self.intern(node, NOT_CLASSICAL | (EMPTINESS if is_nullable else 0))

    def complement(self, term: int) -> int:
        if self.nodes[term][0] == COMPLEMENT:
            return self.nodes[term][1]  # type: ignore[no-any-return]
        if term == NOTHING or self.facts[term] & UNIVERSAL:
            return NOTHING if term else ANYTHING
        emptiness = 0 if self.facts[term] & NULLABLE else EMPTINESS
        return self.intern((COMPLEMENT, term, 0), NOT_CLASSICAL | emptiness)


def _merge_counts(inner: tuple[int, int], least: int, most: int) -> tuple[int, int] | None:
    """The counts of one loop that equals a loop of loops, if their totals leave no gap."""
    inner_least, inner_most = inner
    if least != most:
        # The widest gap is the first: from `least` rounds at their most to one more at its least.
        if inner_most == UNBOUNDED:
            has_gap = least == 0 and inner_least > 1
        else:
            has_gap = (least + 1) * inner_least > least * inner_most + 1
        if has_gap:
            return None
    total_most = UNBOUNDED if UNBOUNDED in (inner_most, most) else inner_most * most
    if max(inner_least * least, total_most) > _MAX_MERGED_COUNT:
        return None
    return inner_least * least, total_most

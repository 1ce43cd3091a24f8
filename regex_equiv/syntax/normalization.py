"""Bringing trees that are spelled differently to one spelling, with the same matches and groups.

A factor is single if there is at most one way through it and it sets nothing: a character, a
backreference, or a lookaround without groups. Where nothing can observe order, every factor
counts as single.
"""

from collections.abc import Callable
from dataclasses import replace
from itertools import groupby

from ..charset import NO_CHARS, CharSet
from ..runtime.budget import Budget
from ..runtime.trampoline import Call, run
from .nodes import (
    EMPTY,
    TEXT_START,
    Atomic,
    Backreference,
    Boundary,
    Chars,
    Choice,
    Conditional,
    GivenAutomaton,
    Group,
    Literal,
    Look,
    Node,
    Repeat,
    Sequence,
)
from .pattern import Pattern

Factors = tuple[Node, ...]
_MAX_UNROLLED = 8
# Fewer lookaheads are better left apart, since each can then be compared with its counterpart.
_MIN_WORDS_MERGED = 4
_MAX_CASES = 4
_OBSERVING = (Atomic, Backreference, Boundary, Conditional, Group)


class Normalizer:
    """Parts with one spelling are one node, across all the patterns that it is given.

    `agree` may show that two lookaheads' bodies ask the same, so that one serves for both.
    """

    def __init__(self, budget: Budget, agree: Callable[[Node, Node], bool] | None = None) -> None:
        self._budget = budget
        self._agree = agree
        self._nodes: dict[object, Node] = {}
        self._numbers: dict[Node, int] = {}
        self._observing: set[Node] = set()
        self._lookaheads: dict[Node, Node] = {}
        self._rivals: list[Node] = []
        self._keeps_groups = True
        self._has_references = False
        # Conditions are ordered by their numbers, and a leading anchor must stay in front.
        run(self._factors(TEXT_START, False))

    def of(self, pattern: Pattern, mode: str, same: str) -> Pattern:
        self._has_references = bool(pattern.referenced_groups)
        self._keeps_groups = same == "groups" or self._has_references
        self._rivals = list(dict.fromkeys(self._lookaheads.values()))
        for node in pattern.nodes:
            is_observing = isinstance(node, _OBSERVING) and (
                self._keeps_groups or type(node) is not Group
            )
            if is_observing or not self._observing.isdisjoint(node.children):
                self._observing.add(node)
        is_ordered = same != "strings" or pattern.tree in self._observing
        factors = run(self._factors(pattern.tree, is_ordered))
        starts_anywhere = not (
            pattern.sticky or pattern.step or pattern.stride or pattern.search_start
        )
        if mode in ("search", "finditer") and starts_anywhere and not is_ordered and factors:
            # What a search must find behind its start, it may as well start with.
            first = factors[0]
            if type(first) is Look and first.behind and not first.negative:
                factors = *_factors_of(first.children[0]), *factors[1:]
        return replace(pattern, tree=self._whole(factors))

    def _one(self, node: Node) -> Node:
        fields = [getattr(node, name) for name in node.__slots__ if name != "position"]
        key = node if type(node) is GivenAutomaton else (type(node), *fields)
        if key not in self._nodes:
            self._budget.hold(400 + 16 * len(node.children))
            self._nodes[key] = node
            self._numbers[node] = len(self._numbers)
            if isinstance(node, _OBSERVING) or not self._observing.isdisjoint(node.children):
                self._observing.add(node)
        return self._nodes[key]

    def _whole(self, factors: Factors) -> Node:
        if not factors:
            return EMPTY
        return factors[0] if len(factors) == 1 else self._one(Sequence(*factors))

    def _is_single(self, node: Node, is_ordered: bool) -> bool:
        is_plain_look = type(node) is Look and node not in self._observing
        return not is_ordered or is_plain_look or isinstance(node, (Literal, Chars, Backreference))

    def _factors(self, node: Node, is_ordered: bool) -> Call[Factors]:
        self._budget.tick(4)
        if type(node) is Literal:
            return tuple(self._nodes.get((Literal, c)) or self._one(Literal(c)) for c in node.text)
        if type(node) is Chars and len(node.chars) == 1:
            return (self._one(Literal(*node.chars)),)
        if type(node) is Look and node not in self._observing:
            is_ordered = False
        elif not node.children or (type(node) is Look and node.behind):
            return (self._one(node),)
        parts: list[Factors] = []
        for child in node.children:
            parts.append((yield self._factors(child, is_ordered)))
        if type(node) is Sequence or (type(node) is Group and not self._keeps_groups):
            return self._sequence([factor for part in parts for factor in part], is_ordered)
        if type(node) is Choice:
            return (yield from self._choice(parts, is_ordered))
        if type(node) is Repeat:
            return (yield from self._repeat(node, parts[0], is_ordered))
        inner = list(map(self._whole, parts))
        if type(node) is Look and not is_ordered:
            # Negative lookaheads are compared later, once those at one place have been merged.
            body = inner[0] if node.behind or node.negative else self._lookahead(inner[0])
            return (self._one(Look(body, node.behind, node.negative)),)
        return (self._one(node.with_children(inner)),)

    def _lookahead(self, body: Node) -> Node:
        if self._agree is None or not body.children:
            return body
        if body not in self._lookaheads:
            known = (rival for rival in self._rivals if self._agree(rival, body))
            self._lookaheads[body] = next(known, body)
        return self._lookaheads[body]

    # Repeats

    def _repeat(self, node: Repeat, body: Factors, is_ordered: bool) -> Call[Factors]:
        least, most = node.least, node.most
        if least == most == 1 or not body:
            return body
        if (least, most) == (0, 1) and not node.resets and _always_reads(body):
            return (yield from self._choice([(), body] if node.lazy else [body, ()], is_ordered))
        is_odd = node.on_empty.cuts_short(least) and not _always_reads(body)
        if is_odd or not all(self._is_single(factor, is_ordered) for factor in body):
            return (self._one(node.with_children([self._whole(body)])),)
        if least == most and least * len(body) <= _MAX_UNROLLED:
            return self._sequence([*body] * least, is_ordered)
        if least == most:
            root = _root(body)
            least = most = least * len(body) // len(root)
            body = root
        return (self._run(self._whole(body), least, most, node.lazy and is_ordered),)

    def _run(self, body: Node, least: int, most: int | None, lazy: bool) -> Node:
        return self._one(Repeat(body, least, most, lazy and least != most))

    def _is_run(self, node: Node, is_ordered: bool) -> bool:
        if type(node) is not Repeat or node.on_empty.cuts_short(node.least):
            return False
        return all(self._is_single(part, is_ordered) for part in _factors_of(node.children[0]))

    # Sequences

    def _sequence(self, factors: list[Node], is_ordered: bool) -> Factors:
        self._budget.tick(len(factors))
        if any(type(factor) is Look for factor in factors):
            factors = self._with_looks_arranged(factors)
        if any(type(factor) is Repeat for factor in factors):
            factors = self._with_runs_merged(factors, is_ordered)
        return tuple(factors)

    def _with_runs_merged(self, factors: list[Node], is_ordered: bool) -> list[Node]:
        """x x{2,5} x{0,3} is x{3,9}, unless one part is lazy and another greedy."""
        done: list[Node] = []
        place = 0
        while place < len(factors):
            own = factors[place]
            place += 1
            if type(own) is not Repeat or not self._is_run(own, is_ordered):
                done.append(own)
                continue
            copy = list(_factors_of(own.children[0]))
            runs, copies = [own], 0
            while copy and done[-len(copy) :] == copy:
                del done[-len(copy) :]
                copies += 1
            while copy and factors[place : place + len(copy)] == copy:
                place += len(copy)
                copies += 1
            if done and type(last := done[-1]) is Repeat and _can_join(last, own):
                runs.append(last)
                done.pop()
            least = copies + sum(part.least for part in runs)
            is_bounded = all(part.most is not None for part in runs)
            most = copies + sum(part.most or 0 for part in runs) if is_bounded else None
            done.append(self._run(own.children[0], least, most, any(part.lazy for part in runs)))
        return done

    def _with_looks_arranged(self, factors: list[Node]) -> list[Node]:
        """Lookbehinds go as far left as they can, and conditions at one place in one order."""
        done: list[Node] = []
        for factor in factors:
            passed: list[Node] = []
            while type(factor) is Look and factor.behind and factor not in self._observing:
                place = len(done) - 1
                while place >= 0 and self._is_condition(done[place]):
                    place -= 1
                self._budget.tick(len(done) - place)
                body = _factors_of(factor.children[0])
                chars = _chars_of(done[place]) if place >= 0 and body[1:] else None
                if chars is None or not chars <= (_chars_of(body[-1]) or NO_CHARS):
                    break
                passed[:0] = done[place:]
                del done[place:]
                factor = self._one(Look(self._whole(body[:-1]), True, factor.negative))
            done += factor, *passed
        return [
            factor
            for are_conditions, group in groupby(done, self._is_condition)
            for factor in (self._conditions(set(group)) if are_conditions else group)
        ]

    def _is_condition(self, node: Node) -> bool:
        return type(node) is Look and node not in self._observing

    def _conditions(self, looks: set[Node]) -> list[Node]:
        """Negative lookbehinds become one, so that one automaton follows them all."""
        looks = self._with_word_lists_merged(looks)
        ordered = sorted(looks, key=self._numbers.__getitem__)
        absent = [
            n
            for n in ordered
            if type(n) is Look and n.behind and n.negative and n.children[0].children
        ]
        if len(absent) < 2:
            return ordered
        bodies = run(self._choice([_factors_of(look.children[0]) for look in absent], False))
        others = looks.difference(absent) | {self._one(Look(self._whole(bodies), True, True))}
        return sorted(others, key=self._numbers.__getitem__)

    def _with_word_lists_merged(self, looks: set[Node]) -> set[Node]:
        """Merge many negative lookaheads that end alike, as (?!a$)(?!b$) into (?!(?:a|b)$)."""
        negative = [n for n in looks if type(n) is Look and n.negative and not n.behind]
        by_ending: dict[Factors, list[Factors]] = {}
        for look in sorted(negative, key=self._numbers.__getitem__):
            body = _factors_of(look.children[0])
            split = len(body)
            while split and not _is_letter(body[split - 1]):
                split -= 1
            by_ending.setdefault(body[split:], []).append(body[:split])
        bodies: list[Factors] = []
        for ending, words in by_ending.items():
            if len(words) >= _MIN_WORDS_MERGED:
                words = [run(self._choice(words, False))]
            bodies += ((*word, *ending) for word in words)
        merged = (Look(self._lookahead(self._whole(body)), negative=True) for body in bodies)
        return looks.difference(negative).union(map(self._one, merged))

    # Alternatives

    def _choice(self, options: list[Factors], is_ordered: bool) -> Call[Factors]:
        """Alternatives that begin alike share their beginning, as in a trie."""
        flat: list[Factors] = []
        for option in options:
            is_nested = len(option) == 1 and type(option[0]) is Choice
            flat += map(_factors_of, option[0].children) if is_nested else [option]
        flat = list(dict.fromkeys(flat))
        self._budget.tick(sum(2 + len(option) // 8 for option in flat))
        if self._has_references:
            flat = yield from self._with_references_factored(flat, is_ordered)
        merged: list[Factors] = []
        for alike in self._by_beginning(flat, is_ordered):
            if len(alike) == 1:
                merged += alike
                continue
            length = 0
            for column in zip(*alike, strict=False):
                if len(set(column)) > 1 or not self._is_single(column[0], is_ordered):
                    break
                length += 1
            rests = yield self._choice([option[length:] for option in alike], is_ordered)
            merged.append((*alike[0][:length], *rests))
        if len(merged) == 1:
            return merged[0]
        if (
            len(merged) == 2
            and () in merged
            and len(only := merged[0] or merged[1]) == 1
            and _chars_of(only[0])
        ):
            return (self._run(only[0], 0, 1, is_ordered and not merged[0]),)
        return (self._one(Choice(*map(self._whole, merged))),)

    def _with_references_factored(
        self, options: list[Factors], is_ordered: bool
    ) -> Call[list[Factors]]:
        """Merge neighbours that end alike from a reference on, as a\\1x|b\\1x into (?:a|b)\\1x."""
        factored: list[Factors] = []
        for ending, group in groupby(options, _from_last_reference):
            neighbours = list(group)
            if ending and len(neighbours) > 1:
                beginnings = [option[: -len(ending)] for option in neighbours]
                neighbours = [(*(yield self._choice(beginnings, is_ordered)), *ending)]
            factored += neighbours
        return factored

    def _by_beginning(self, options: list[Factors], is_ordered: bool) -> list[list[Factors]]:
        """Alternatives may change places if their first characters exclude each other."""
        done: list[list[Factors]] = []
        passing: dict[Node, list[Factors]] = {}
        taken: CharSet | None = NO_CHARS

        def close() -> None:
            done.extend(passing[head] for head in sorted(passing, key=self._numbers.__getitem__))
            passing.clear()

        for option in options:
            if not option or not self._is_single(option[0], is_ordered):
                if is_ordered:
                    close()
                    taken = NO_CHARS
                done.append([option])
                continue
            if is_ordered and option[0] not in passing:
                chars = _chars_of(option[0])
                if chars is None or taken is None or chars & taken:
                    close()
                    taken = NO_CHARS
                taken = None if chars is None else taken | chars
            passing.setdefault(option[0], []).append(option)
        close()
        return done


def _factors_of(node: Node) -> Factors:
    return node.children if node is EMPTY or type(node) is Sequence else (node,)


def _from_last_reference(factors: Factors) -> Factors:
    """Return the factors from the last backreference on, or none if there is no backreference."""
    places = (place for place, factor in enumerate(factors) if type(factor) is Backreference)
    return factors[max(places, default=len(factors)) :]


def _chars_of(node: Node) -> CharSet | None:
    if type(node) is Literal:
        return CharSet.of(node.text)
    return node.chars if type(node) is Chars else None


def _is_letter(node: Node) -> bool:
    """Return True if `node` is one letter or digit, in one or all of its cases."""
    chars = _chars_of(node)
    return chars is not None and 0 < len(chars) <= _MAX_CASES and all(map(str.isalnum, chars))


def _can_join(first: Repeat, second: Repeat) -> bool:
    has_one_count = first.least == first.most or second.least == second.most
    is_plain = not first.on_empty.cuts_short(first.least)
    return (
        is_plain
        and first.children == second.children
        and (first.lazy == second.lazy or has_one_count)
    )


def _always_reads(factors: Factors) -> bool:
    """Whether every way through begins with a character, as far as a glance shows."""
    first = factors[0]
    options = map(_factors_of, first.children) if type(first) is Choice else [factors]
    return all(option and isinstance(option[0], (Literal, Chars)) for option in options)


def _root(factors: Factors) -> Factors:
    """The shortest part of which `factors` is a repetition."""
    size = len(factors)
    periods = (n for n in range(1, size + 1) if size % n == 0 and factors[n:] == factors[:-n])
    return factors[: next(periods)]

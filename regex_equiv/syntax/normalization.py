"""Normalising trees, so that patterns that are written differently get one canonical form.

The canonical form has the same matches and groups, as far as the comparison level looks. Terms:

- A *factor* is one element of a flattened sequence.
- A node is *order-sensitive* if it contains something whose effect depends on the order in which
  the engine tries alternatives: an atomic group, a reference, or a group that is kept.
- `is_ordered` says whether that order can be observed in the part that is being normalised.
- A factor is *deterministic* if it matches in at most one way and sets no group: a character, a
  backreference, or a lookaround that is not order-sensitive. Where order cannot be observed,
  every factor counts as deterministic.
- A *run* is a repeat whose factors are all deterministic, so that only its counts matter.
- A *condition* is a lookaround that is not order-sensitive.
"""

from collections.abc import Callable
from dataclasses import replace
from itertools import groupby

from ..charset import NO_CHARS, CharSet
from ..runtime.budget import Budget
from ..runtime.trampoline import Call, run
from .nodes import (
    EMPTY,
    LOCATION_FIELDS,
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
    single_character,
)
from .pattern import Pattern

Factors = tuple[Node, ...]
# A repeat with a fixed count is written out if that takes at most this many factors.
_MAX_UNROLLED_FACTORS = 8
# Fewer negative lookaheads than this stay separate, so that each can be compared with its
# counterpart in the other pattern.
_MIN_WORDS_MERGED = 4
# A set of up to this many characters may be one letter in all of its cases.
_MAX_CASE_VARIANTS = 4
_BYTES_PER_NODE = 400
_BYTES_PER_CHILD = 16
_ORDER_SENSITIVE_TYPES = (Atomic, Backreference, Boundary, Conditional, Group)


class Normalizer:
    """Normalises patterns. Equal canonical parts are one node across all of those patterns.

    `agree`, if given, returns True if it can show that the bodies of two lookaheads test the same
    condition. One body is then used for both.
    """

    def __init__(self, budget: Budget, agree: Callable[[Node, Node], bool] | None = None) -> None:
        self._budget = budget
        self._agree = agree
        self._nodes: dict[object, Node] = {}
        self._serial_numbers: dict[Node, int] = {}
        self._order_sensitive: set[Node] = set()
        self._lookaheads: dict[Node, Node] = {}
        self._earlier_lookaheads: list[Node] = []
        self._keeps_groups = True
        self._has_references = False
        # Conditions are sorted by serial number, and a leading anchor must stay in front.
        run(self._factors(TEXT_START, False))

    def of(self, pattern: Pattern, mode: str, same: str) -> Pattern:
        """Return `pattern` in canonical form, for `mode` and the comparison level `same`."""
        self._has_references = bool(pattern.referenced_groups)
        self._keeps_groups = same == "groups" or self._has_references
        self._earlier_lookaheads = list(dict.fromkeys(self._lookaheads.values()))
        for node in pattern.nodes:
            is_sensitive = isinstance(node, _ORDER_SENSITIVE_TYPES) and (
                self._keeps_groups or type(node) is not Group
            )
            if is_sensitive or not self._order_sensitive.isdisjoint(node.children):
                self._order_sensitive.add(node)
        is_ordered = same != "strings" or pattern.tree in self._order_sensitive
        factors = run(self._factors(pattern.tree, is_ordered))
        starts_anywhere = not (
            pattern.sticky or pattern.step or pattern.stride or pattern.search_start
        )
        if mode in ("search", "finditer") and starts_anywhere and not is_ordered and factors:
            # A search for (?<=a)b succeeds on the same inputs as a search for ab.
            first = factors[0]
            if type(first) is Look and first.behind and not first.negative:
                factors = *_factors_of(first.children[0]), *factors[1:]
        return replace(pattern, tree=self._node_of(factors))

    def _intern(self, node: Node) -> Node:
        """Return the shared node that equals `node`, whose children must be shared already."""
        fields = [getattr(node, name) for name in node.__slots__ if name not in LOCATION_FIELDS]
        key = node if type(node) is GivenAutomaton else (type(node), *fields)
        if key not in self._nodes:
            self._budget.hold(_BYTES_PER_NODE + _BYTES_PER_CHILD * len(node.children))
            self._nodes[key] = node
            self._serial_numbers[node] = len(self._serial_numbers)
            sensitive = self._order_sensitive
            if isinstance(node, _ORDER_SENSITIVE_TYPES) or not sensitive.isdisjoint(node.children):
                sensitive.add(node)
        return self._nodes[key]

    def _node_of(self, factors: Factors) -> Node:
        """Return one node that matches `factors` in sequence."""
        if not factors:
            return EMPTY
        return factors[0] if len(factors) == 1 else self._intern(Sequence(*factors))

    def _is_deterministic(self, node: Node, is_ordered: bool) -> bool:
        is_plain_look = type(node) is Look and node not in self._order_sensitive
        return not is_ordered or is_plain_look or isinstance(node, (Literal, Chars, Backreference))

    def _factors(self, node: Node, is_ordered: bool) -> Call[Factors]:
        """Return the canonical factors of `node`."""
        self._budget.tick(4)
        if type(node) is Literal:
            return tuple(
                self._nodes.get((Literal, char)) or self._intern(Literal(char))
                for char in node.text
            )
        if type(node) is Chars and len(node.chars) == 1:
            return (self._intern(Literal(*node.chars)),)
        if type(node) is Look and node not in self._order_sensitive:
            is_ordered = False
        elif not node.children or (type(node) is Look and node.behind):
            return (self._intern(node),)
        parts: list[Factors] = []
        for child in node.children:
            parts.append((yield self._factors(child, is_ordered)))
        if type(node) is Sequence or (type(node) is Group and not self._keeps_groups):
            return self._sequence([factor for part in parts for factor in part], is_ordered)
        if type(node) is Choice:
            return (yield from self._choice(parts, is_ordered))
        if type(node) is Repeat:
            return (yield from self._repeat(node, parts[0], is_ordered))
        inner = list(map(self._node_of, parts))
        if type(node) is Look and not is_ordered:
            # Negative lookaheads are compared later, once those at one place have been merged.
            body = inner[0] if node.behind or node.negative else self._canonical_lookahead(inner[0])
            return (self._intern(Look(body, node.behind, node.negative)),)
        return (self._intern(node.with_children(inner)),)

    def _canonical_lookahead(self, body: Node) -> Node:
        """Return an earlier pattern's lookahead body that agrees with `body`, or else `body`."""
        if self._agree is None or not body.children:
            return body
        if body not in self._lookaheads:
            known = (earlier for earlier in self._earlier_lookaheads if self._agree(earlier, body))
            self._lookaheads[body] = next(known, body)
        return self._lookaheads[body]

    # Repeats

    def _repeat(self, node: Repeat, body: Factors, is_ordered: bool) -> Call[Factors]:
        """Return the canonical factors of the repeat `node`, given those of its body."""
        least, most = node.least, node.most
        if least == most == 1 or not body:
            return body
        if (least, most) == (0, 1) and not node.resets and _always_consumes(body):
            return (yield from self._choice([(), body] if node.lazy else [body, ()], is_ordered))
        may_stop_early = node.on_empty.can_change_language(least) and not _always_consumes(body)
        if may_stop_early or not all(self._is_deterministic(factor, is_ordered) for factor in body):
            return (self._intern(node.with_children([self._node_of(body)])),)
        if least == most and least * len(body) <= _MAX_UNROLLED_FACTORS:
            return self._sequence([*body] * least, is_ordered)
        if least == most:
            root = _primitive_root(body)
            least = most = least * len(body) // len(root)
            body = root
        return (self._make_run(self._node_of(body), least, most, node.lazy and is_ordered),)

    def _make_run(self, body: Node, least: int, most: int | None, lazy: bool) -> Node:
        """Return a shared repeat. A repeat with a fixed count is never marked as lazy."""
        return self._intern(Repeat(body, least, most, lazy and least != most))

    def _is_run(self, node: Node, is_ordered: bool) -> bool:
        if type(node) is not Repeat or node.on_empty.can_change_language(node.least):
            return False
        return all(
            self._is_deterministic(part, is_ordered) for part in _factors_of(node.children[0])
        )

    # Sequences

    def _sequence(self, factors: list[Node], is_ordered: bool) -> Factors:
        """Return the canonical factors of a sequence, given canonical `factors` of its parts."""
        self._budget.tick(len(factors))
        if any(type(factor) is Look for factor in factors):
            factors = self._with_looks_arranged(factors)
        if any(type(factor) is Repeat for factor in factors):
            factors = self._with_runs_merged(factors, is_ordered)
        return tuple(factors)

    def _with_runs_merged(self, factors: list[Node], is_ordered: bool) -> list[Node]:
        """Merge each run with adjacent runs and copies of its body: x x{2,5} x{0,3} is x{3,9}.

        A lazy run is never merged with a greedy one.
        """
        merged: list[Node] = []
        index = 0
        while index < len(factors):
            factor = factors[index]
            index += 1
            if type(factor) is not Repeat or not self._is_run(factor, is_ordered):
                merged.append(factor)
                continue
            body = list(_factors_of(factor.children[0]))
            runs, copies = [factor], 0
            while body and merged[-len(body) :] == body:
                del merged[-len(body) :]
                copies += 1
            while body and factors[index : index + len(body)] == body:
                index += len(body)
                copies += 1
            if merged and type(last := merged[-1]) is Repeat and _can_join(last, factor):
                runs.append(last)
                merged.pop()
            least = copies + sum(part.least for part in runs)
            is_bounded = all(part.most is not None for part in runs)
            most = copies + sum(part.most or 0 for part in runs) if is_bounded else None
            merged.append(
                self._make_run(factor.children[0], least, most, any(part.lazy for part in runs))
            )
        return merged

    def _with_looks_arranged(self, factors: list[Node]) -> list[Node]:
        """Move lookbehinds as far left as possible, and sort adjacent conditions.

        A lookbehind moves past a character that is sure to match the end of its body: b(?<=ab)
        becomes (?<=a)b.
        """
        arranged: list[Node] = []
        for factor in factors:
            passed: list[Node] = []
            while type(factor) is Look and factor.behind and factor not in self._order_sensitive:
                index = len(arranged) - 1
                while index >= 0 and self._is_condition(arranged[index]):
                    index -= 1
                self._budget.tick(len(arranged) - index)
                body = _factors_of(factor.children[0])
                chars = single_character(arranged[index]) if index >= 0 and body[1:] else None
                if chars is None or not chars <= (single_character(body[-1]) or NO_CHARS):
                    break
                passed[:0] = arranged[index:]
                del arranged[index:]
                factor = self._intern(Look(self._node_of(body[:-1]), True, factor.negative))
            arranged += factor, *passed
        return [
            factor
            for are_conditions, group in groupby(arranged, self._is_condition)
            for factor in (self._canonical_conditions(set(group)) if are_conditions else group)
        ]

    def _is_condition(self, node: Node) -> bool:
        return type(node) is Look and node not in self._order_sensitive

    def _canonical_conditions(self, looks: set[Node]) -> list[Node]:
        """Return the conditions at one position, merged where possible and sorted.

        Negative lookbehinds are merged into one, so that a single automaton tracks them all.
        """
        looks = self._with_word_lists_merged(looks)
        ordered = sorted(looks, key=self._serial_numbers.__getitem__)
        negative_behinds = [
            node
            for node in ordered
            if type(node) is Look and node.behind and node.negative and node.children[0].children
        ]
        if len(negative_behinds) < 2:
            return ordered
        bodies = run(
            self._choice([_factors_of(look.children[0]) for look in negative_behinds], False)
        )
        others = looks.difference(negative_behinds) | {
            self._intern(Look(self._node_of(bodies), True, True))
        }
        return sorted(others, key=self._serial_numbers.__getitem__)

    def _with_word_lists_merged(self, looks: set[Node]) -> set[Node]:
        """Merge many negative lookaheads that end alike, as (?!a$)(?!b$) into (?!(?:a|b)$)."""
        negative = [
            node for node in looks if type(node) is Look and node.negative and not node.behind
        ]
        by_ending: dict[Factors, list[Factors]] = {}
        for look in sorted(negative, key=self._serial_numbers.__getitem__):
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
        merged = (
            Look(self._canonical_lookahead(self._node_of(body)), negative=True) for body in bodies
        )
        return looks.difference(negative).union(map(self._intern, merged))

    # Alternatives

    def _choice(self, alternatives: list[Factors], is_ordered: bool) -> Call[Factors]:
        """Return the canonical factors of a choice, with common prefixes shared as in a trie."""
        flat: list[Factors] = []
        for alternative in alternatives:
            is_nested = len(alternative) == 1 and type(alternative[0]) is Choice
            flat += map(_factors_of, alternative[0].children) if is_nested else [alternative]
        flat = list(dict.fromkeys(flat))
        self._budget.tick(sum(2 + len(alternative) // 8 for alternative in flat))
        if self._has_references:
            flat = yield from self._with_references_factored(flat, is_ordered)
        merged: list[Factors] = []
        for alike in self._grouped_by_first_factor(flat, is_ordered):
            if len(alike) == 1:
                merged += alike
                continue
            length = 0
            for column in zip(*alike, strict=False):
                if len(set(column)) > 1 or not self._is_deterministic(column[0], is_ordered):
                    break
                length += 1
            suffixes = yield self._choice(
                [alternative[length:] for alternative in alike], is_ordered
            )
            merged.append((*alike[0][:length], *suffixes))
        if len(merged) == 1:
            return merged[0]
        if (
            len(merged) == 2
            and () in merged
            and len(only := merged[0] or merged[1]) == 1
            and single_character(only[0])
        ):
            return (self._make_run(only[0], 0, 1, is_ordered and not merged[0]),)
        return (self._intern(Choice(*map(self._node_of, merged))),)

    def _with_references_factored(
        self, alternatives: list[Factors], is_ordered: bool
    ) -> Call[list[Factors]]:
        """Merge adjacent alternatives that are equal from their last backreference on.

        For example, a\\1x|b\\1x becomes (?:a|b)\\1x.
        """
        factored: list[Factors] = []
        for ending, group in groupby(alternatives, _from_last_reference):
            neighbours = list(group)
            if ending and len(neighbours) > 1:
                beginnings = [alternative[: -len(ending)] for alternative in neighbours]
                neighbours = [(*(yield self._choice(beginnings, is_ordered)), *ending)]
            factored += neighbours
        return factored

    def _grouped_by_first_factor(
        self, alternatives: list[Factors], is_ordered: bool
    ) -> list[list[Factors]]:
        """Return the alternatives in groups that have the same deterministic first factor.

        If `is_ordered`, two alternatives change places only if they cannot begin with the same
        character.
        """
        groups: list[list[Factors]] = []
        # The latest alternatives that may be reordered, by their first factor, and the characters
        # that those can begin with (None if unknown).
        movable: dict[Node, list[Factors]] = {}
        first_chars: CharSet | None = NO_CHARS

        def flush() -> None:
            groups.extend(
                movable[head] for head in sorted(movable, key=self._serial_numbers.__getitem__)
            )
            movable.clear()

        for alternative in alternatives:
            if not alternative or not self._is_deterministic(alternative[0], is_ordered):
                if is_ordered:
                    flush()
                    first_chars = NO_CHARS
                groups.append([alternative])
                continue
            if is_ordered and alternative[0] not in movable:
                chars = single_character(alternative[0])
                if chars is None or first_chars is None or chars & first_chars:
                    flush()
                    first_chars = NO_CHARS
                first_chars = None if chars is None else first_chars | chars
            movable.setdefault(alternative[0], []).append(alternative)
        flush()
        return groups


def _factors_of(node: Node) -> Factors:
    """Return the factors of a canonical node, in which sequences do not nest."""
    return node.children if node is EMPTY or type(node) is Sequence else (node,)


def _from_last_reference(factors: Factors) -> Factors:
    """Return the factors from the last backreference on, or none if there is no backreference."""
    indexes = (index for index, factor in enumerate(factors) if type(factor) is Backreference)
    return factors[max(indexes, default=len(factors)) :]


def _is_letter(node: Node) -> bool:
    """Return True if `node` is one letter or digit, in one or all of its cases."""
    chars = single_character(node)
    return (
        chars is not None and 0 < len(chars) <= _MAX_CASE_VARIANTS and all(map(str.isalnum, chars))
    )


def _can_join(first: Repeat, second: Repeat) -> bool:
    """Return True if the repeat `first` can be merged with the run `second` that follows it."""
    has_fixed_count = first.least == first.most or second.least == second.most
    is_plain = not first.on_empty.can_change_language(first.least)
    return (
        is_plain
        and first.children == second.children
        and (first.lazy == second.lazy or has_fixed_count)
    )


def _always_consumes(factors: Factors) -> bool:
    """Return True if `factors` is known to consume a character. False means unknown."""
    first = factors[0]
    alternatives = map(_factors_of, first.children) if type(first) is Choice else [factors]
    return all(
        alternative and isinstance(alternative[0], (Literal, Chars)) for alternative in alternatives
    )


def _primitive_root(factors: Factors) -> Factors:
    """Return the shortest prefix of which `factors` is a repetition."""
    size = len(factors)
    periods = (
        period
        for period in range(1, size + 1)
        if size % period == 0 and factors[period:] == factors[:-period]
    )
    return factors[: next(periods)]

"""Translating the syntax tree of one pattern into a term.

A *boundary* is an end of a group: 2n is the start of group n, and 2n + 1 is its end. A *tag*
records the position of a boundary that is compared. A *slot* holds the capture of a group that a
backreference or a conditional reads.
"""

from itertools import count
from typing import NamedTuple

from ..charset.alphabet import Alphabet
from ..charset.masks import NO_CLASSES, Mask
from ..syntax import nodes
from ..syntax.nodes import Chars, Choice, Group, Literal, Repeat, Sequence
from ..syntax.pattern import Pattern, Preference
from ..syntax.tree_facts import Widths, groups_always_set
from ..terms.engine_table import EngineTable
from ..terms.facts import TAGGED, USES_CAPTURES
from ..terms.forms import EPSILON, LARGE_COUNT, UNBOUNDED, UNSET, EmbeddedAutomaton, Event, Term
from ..terms.rewrites import Rewrites

_BYTES_PER_AUTOMATON_STATE = 60
_BYTES_PER_AUTOMATON_EDGE = 70


class Lowered(NamedTuple):
    """A pattern's term, and facts about the pattern that were collected while lowering it."""

    term: Term
    has_large_count: bool
    has_irregular_tags: bool
    """Whether some tag is cleared, is set at an earlier position, or moves the match's start."""
    lookahead_tags: int
    """A bit set of the tags that are set inside a lookahead."""


class Lowering:
    """The translation of one pattern into a term.

    The comparison level `same` decides which boundaries get tags. The order of alternatives is kept
    only if it can affect the result.

    If `opaque` is True, lookarounds and caseless references are kept as written, and have no
    derivatives. Such terms serve only to tell whether two patterns have the same normal form.
    """

    def __init__(
        self,
        table: EngineTable,
        rewrites: Rewrites,
        alphabet: Alphabet,
        pattern: Pattern,
        same: str,
        opaque: bool = False,
    ) -> None:
        self._table = table
        self._rewrites = rewrites
        self._alphabet = alphabet
        self._pattern = pattern
        self._same = same
        self._opaque = opaque
        self._ordered = (
            (same != "strings" and pattern.preference is not Preference.LONGEST)
            or nodes.Atomic in pattern.node_types
            or bool(pattern.referenced_groups)
        )
        self._slots = dict(zip(pattern.referenced_groups, count()))
        self._letters: dict[str, Term] = {}
        self._has_large_count = self._has_irregular_tags = False
        self._lookahead_tags = 0

    def result(self) -> Lowered:
        """Lower the pattern, and return its term with the facts that were collected."""
        term = self._term()
        is_longest = self._pattern.preference is Preference.LONGEST and self._same != "strings"
        if self._ordered and (self._same == "strings" or is_longest) and not self._opaque:
            term = self._rewrites.unordered(term)
        if is_longest:
            term = self._table.longest(term)
        return Lowered(term, self._has_large_count, self._has_irregular_tags, self._lookahead_tags)

    def _term(self) -> Term:
        table = self._table
        # A run of letters stays a string until its tail is known, so that it is built only once.
        values: list[Term | str] = []
        literal, concat = self._literal, table.concat
        for node in self._pattern.nodes:
            if type(node) is Literal:
                values.append(node.text)
            elif type(node) is Sequence:
                term = EPSILON
                for _ in node.children:
                    part = values.pop()
                    term = literal(part, term) if isinstance(part, str) else concat(part, term)
                values.append(term)
            elif type(node) is Chars:
                values.append(table.one_of(self._alphabet.mask(node.chars)))
            elif type(node) is not Group or self._ordered:
                parts = []
                for _ in node.children:
                    part = values.pop()
                    parts.append(literal(part) if isinstance(part, str) else part)
                parts.reverse()
                values.append(self._combine(node, parts))
                table.budget.tick(4 + len(parts))
        (root,) = values
        return literal(root) if isinstance(root, str) else root

    def term_of(self, node: nodes.Node, parts: list[Term]) -> Term:
        """Return the term for any one `node`, given the terms `parts` of its children."""
        if type(node) is Literal:
            return self._literal(node.text)
        if type(node) is Chars:
            return self._table.one_of(self._alphabet.mask(node.chars))
        return self._table.sequence(parts) if type(node) is Sequence else self._combine(node, parts)

    def _literal(self, text: str, tail: Term = EPSILON) -> Term:
        """Return the term for `text` followed by `tail`."""
        concat, letters = self._table.concat, self._letters
        for char in reversed(text):
            if char not in letters:
                mask = self._alphabet.letter_masks.get(char, NO_CLASSES)
                letters[char] = self._table.one_of(mask)
            tail = concat(letters[char], tail)
        return tail

    def _combine(self, node: nodes.Node, parts: list[Term]) -> Term:
        """Return the term for `node`, given the terms `parts` of its children."""
        table = self._table
        if type(node) is Group:
            return self._group(node.number, parts[0])
        if type(node) is Choice:
            return table.choice(parts) if self._ordered else table.union_merging_chars(parts)
        if type(node) is Repeat:
            most = UNBOUNDED if node.most is None else node.most
            if max(node.least, most) >= LARGE_COUNT:
                self._has_large_count = True
            if not self._ordered and not table.is_cut_short(parts[0], node.least, node.on_empty):
                return table.loop(parts[0], node.least, most)
            body = table.concat(self._resets(node), parts[0]) if node.resets else parts[0]
            return table.ordered_loop(body, node.least, most, node.lazy, node.on_empty)
        match node:
            case nodes.Look():
                return self._look(node, parts[0])
            case nodes.Atomic():
                return table.atomic(parts[0])
            case nodes.Boundary():
                self._has_irregular_tags = True
                return EPSILON if self._same == "strings" else self._tags(node.tag, node.back)
            case nodes.Backreference():
                return self._reference(node)
            case nodes.Conditional():
                tests = [table.if_set(self._slots[node.number], is_set) for is_set in (True, False)]
                return table.choice(map(table.concat, tests, parts))
            case nodes.Intersection():
                return table.intersection(parts)
            case nodes.Complement():
                return table.complement(parts[0])
        assert isinstance(node, nodes.GivenAutomaton)
        masks = [self._alphabet.mask(label) for label in node.labels]
        table.budget.hold(
            sum(
                _BYTES_PER_AUTOMATON_STATE + _BYTES_PER_AUTOMATON_EDGE * len(edges)
                for edges in node.edges
            )
        )
        moves = [
            [(masks[label], to) for label, to in edges if masks[label]] for edges in node.edges
        ]
        return table.embedded(EmbeddedAutomaton(moves, node.finals, node.names), node.starts)

    def _group(self, number: int, body: Term) -> Term:
        """Return `body` with the capture events and tags that group `number` needs."""
        table = self._table
        if (slot := self._slots.get(number)) is not None:
            # A conditional asks only whether the group took part, so its text is not kept.
            is_read = number in self._pattern.backreferenced_groups
            opening = table.capture_event(Event.OPEN, slot) if is_read else EPSILON
            body = table.sequence((opening, body, table.capture_event(Event.CLOSE, slot)))
        if self._same == "groups":
            return table.sequence((self._tags(2 * number), body, self._tags(2 * number + 1)))
        return body

    def _tag_numbers(self, boundary: int) -> list[int]:
        """Return the tags of a boundary: one for each place at which its group is compared."""
        return [2 * place + boundary % 2 for place in self._pattern.compared_as(boundary // 2)]

    def _tags(self, boundary: int, back: int = 0) -> Term:
        """Return a term that sets a boundary's tags `back` characters ago, or clears on UNSET."""
        return self._table.sequence(
            [self._table.tag(tag, back) for tag in self._tag_numbers(boundary)]
        )

    def _resets(self, loop: Repeat) -> Term:
        """Return a term that unsets the groups that an iteration may skip or read too early."""
        table = self._table
        table.budget.tick(len(loop.resets))
        resets = [
            table.capture_event(Event.FORGET, self._slots[number])
            for number in loop.resets
            if number in self._slots
        ]
        if self._same == "groups" and loop.most != 1:
            always_set = groups_always_set(loop.children[0], table.budget)
            for number in loop.resets:
                if number not in always_set and self._pattern.compared_as(number):
                    self._has_irregular_tags = True
                    resets += (self._tags(2 * number + side, UNSET) for side in (0, 1))
        return table.sequence(resets)

    def _look(self, look: nodes.Look, body: Term) -> Term:
        table = self._table
        if self._opaque:
            # The term does not record in which order such a lookbehind tries its lengths.
            # That order decides what its groups capture, so the node equals only itself.
            is_order_visible = (
                look.behind
                and not (look.negative or look.backwards)
                and table.facts[body] & (TAGGED | USES_CAPTURES)
                and Widths(table.budget).fixed(look.children[0]) is None
            )
            identity = look if is_order_visible else (look.behind, look.negative, look.backwards)
            return table.opaque(body, identity)
        if look.behind:
            return table.behind(self._rewrites.unordered(body), look.negative)
        if table.facts[body] & TAGGED and not look.negative:
            inside = nodes.postorder(look)
            table.budget.tick(len(inside))
            for node in inside:
                if isinstance(node, Group):
                    self._lookahead_tags |= sum(
                        3 << tag for tag in self._tag_numbers(2 * node.number)
                    )
                elif isinstance(node, nodes.Boundary):
                    self._lookahead_tags |= sum(1 << tag for tag in self._tag_numbers(node.tag))
        return self._rewrites.lookahead(body, look.negative)

    def _reference(self, node: nodes.Backreference) -> Term:
        table, slot, fold = self._table, self._slots[node.number], node.fold
        if fold is None or self._opaque:
            exact = table.reference(slot, (), node.unset_matches)
            return exact if fold is None else table.opaque(exact, fold)
        masks = self._alphabet.letter_masks
        table.budget.tick(20 * len(masks))
        folds = tuple(
            Mask(sum(masks.get(other, 0) for other in fold(char)))
            for char in self._alphabet.samples
        )
        return table.reference(slot, folds, node.unset_matches)

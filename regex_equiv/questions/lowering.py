"""From a pattern's tree to a term."""

from collections.abc import Callable

from ..alphabet import Alphabet
from ..charset import CharSet
from ..derivatives.captures import CAPTURE_FACTS
from ..syntax import nodes
from ..syntax.analysis import groups_always_set
from ..syntax.nodes import Chars, Choice, Group, Literal, Repeat, Sequence
from ..syntax.pattern import Pattern
from ..terms import kinds
from ..terms.engine_table import EngineTable
from ..terms.kinds import EPSILON, NOTHING, UNBOUNDED, WIDE_COUNT
from ..terms.table import Operand


class Lowering:
    """`same` says which boundaries get tags. Order is kept only if something can observe it.

    With `opaque_looks`, lookarounds keep their order and groups but cannot be derived: such terms
    serve only to tell whether two patterns have one normal form.
    """

    def __init__(
        self,
        table: EngineTable,
        alphabet: Alphabet,
        pattern: Pattern,
        same: str,
        opaque_looks: bool = False,
    ) -> None:
        self._table = table
        self._alphabet = alphabet
        self._pattern = pattern
        self._same = same
        self._opaque_looks = opaque_looks
        self._ordered = (
            same != "strings"
            or nodes.Atomic in pattern.node_types
            or bool(pattern.referenced_groups)
        )
        self._slots = {number: slot for slot, number in enumerate(pattern.referenced_groups)}
        self._letters: dict[str, int] = {}

    def term(self) -> int:
        table = self._table
        # A run of letters stays a string until its tail is known, so that it is built only once.
        values: list[int | str] = []
        spell, concat = self._spell, table.concat
        for node in self._pattern.nodes:
            if type(node) is Literal:
                values.append(node.text)
            elif type(node) is Sequence:
                term = EPSILON
                for _ in node.children:
                    part = values.pop()
                    term = spell(part, term) if isinstance(part, str) else concat(part, term)
                values.append(term)
            elif type(node) is Chars:
                values.append(table.chars(self._alphabet.mask(node.chars)))
            elif type(node) is not Group or self._ordered:
                parts = []
                for _ in node.children:
                    part = values.pop()
                    parts.append(spell(part) if isinstance(part, str) else part)
                parts.reverse()
                values.append(self._combine(node, parts))
                table.budget.tick(4 + len(parts))
        (root,) = values
        term = self._spell(root) if isinstance(root, str) else root
        if self._ordered and self._same == "strings" and not self._opaque_looks:
            return table.unordered(term)
        return term

    def _spell(self, text: str, tail: int = EPSILON) -> int:
        table, letters = self._table, self._letters
        for char in reversed(text):
            if char not in letters:
                letters[char] = table.chars(self._alphabet.letter_masks.get(char, 0))
            tail = table.concat(letters[char], tail)
        return tail

    def _combine(self, node: nodes.Node, parts: list[int]) -> int:
        table = self._table
        if type(node) is Group:
            return self._group(node.number, parts[0])
        if type(node) is Choice:
            return table.choice(parts) if self._ordered else table.union(parts)
        if type(node) is Repeat:
            most = UNBOUNDED if node.most is None else node.most
            if most >= WIDE_COUNT:
                table.has_wide_count = True
            if not self._ordered:
                return table.loop(parts[0], node.least, most)
            body = table.concat(self._resets(node), parts[0]) if node.resets else parts[0]
            return table.ordered_loop(body, node.least, most, node.lazy, node.on_empty)
        match node:
            case nodes.Look():
                return self._look(node, parts[0])
            case nodes.Atomic():
                return table.atomic(parts[0])
            case nodes.Boundary():
                table.has_irregular_tags = True
                return EPSILON if self._same == "strings" else table.tag(node.tag, node.back)
            case nodes.Backreference():
                manner = self._folded_masks(node.fold), node.unset_matches
                return self._reading(kinds.REFERENCE, node.number, manner)
            case nodes.Conditional():
                tests = [
                    self._reading(kinds.IF_SET, node.number, is_set) for is_set in (True, False)
                ]
                return table.choice(map(table.concat, tests, parts))
            case nodes.Intersection():
                return table.intersection(parts)
            case nodes.Complement():
                return table.complement(parts[0])
        assert isinstance(node, nodes.Graph)
        masks = [self._alphabet.mask(label) for label in node.labels]
        table.budget.hold(sum(60 + 70 * len(edges) for edges in node.edges))
        moves = [
            [(masks[label], to) for label, to in edges if masks[label]] for edges in node.edges
        ]
        table.graphs.append(Operand(moves, node.finals, node.names))
        return table.unite(
            [table.graph_state(len(table.graphs) - 1, s) for s in node.starts] or [NOTHING]
        )

    def _group(self, number: int, body: int) -> int:
        table = self._table
        if number in self._slots:
            # A conditional asks only whether the group took part, so its text is not kept.
            is_read = number in self._pattern.repeated_groups
            opening = self._capture(kinds.OPEN, number) if is_read else EPSILON
            body = table.sequence((opening, body, self._capture(kinds.CLOSE, number)))
        if self._same == "groups":
            return table.sequence((table.tag(2 * number), body, table.tag(2 * number + 1)))
        return body

    def _resets(self, loop: Repeat) -> int:
        """Unset the groups that an iteration may skip or may read before it sets them."""
        table = self._table
        table.budget.tick(len(loop.resets))
        resets = [
            self._capture(kinds.FORGET, number) for number in loop.resets if number in self._slots
        ]
        if self._same == "groups" and loop.most != 1:
            always_set = groups_always_set(loop.children[0], table.budget)
            for number in loop.resets:
                if number not in always_set:
                    table.has_irregular_tags = True
                    resets += (table.tag(2 * number + side, kinds.UNSET) for side in (0, 1))
        return table.sequence(resets)

    def _look(self, look: nodes.Look, body: int) -> int:
        table = self._table
        if self._opaque_looks:
            manner = look.behind, look.negative, look.backwards
            facts = table.facts[body] & kinds.INHERITED | CAPTURE_FACTS
            return table.intern((kinds.OPAQUE, body, manner), facts)
        if look.behind:
            return table.lookbehind(body, look.negative)
        if table.facts[body] & kinds.TAGGED and not look.negative:
            inside = nodes.postorder(look)
            table.budget.tick(len(inside))
            for node in inside:
                if isinstance(node, Group):
                    table.lookahead_tags |= 3 << 2 * node.number
                elif isinstance(node, nodes.Boundary):
                    table.lookahead_tags |= 1 << node.tag
        return table.lookahead(body, look.negative)

    def _capture(self, operation: int, number: int) -> int:
        return self._table.intern((kinds.CAPTURE, operation, self._slots[number]), CAPTURE_FACTS)

    def _reading(self, kind: int, number: int, manner: object) -> int:
        node = kind, self._slots[number], manner
        return self._table.intern(node, CAPTURE_FACTS | kinds.READS_CAPTURES)

    def _folded_masks(self, fold: Callable[[str], CharSet] | None) -> object:
        if fold is None:
            return ()
        if self._opaque_looks:
            return fold
        masks = self._alphabet.letter_masks
        self._table.budget.tick(20 * len(masks))
        return tuple(
            sum(masks.get(other, 0) for other in fold(char)) for char in self._alphabet.samples
        )

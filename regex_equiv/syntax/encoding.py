"""Rewriting a tree to match the same text in smaller units: UTF-16 code units or UTF-8 bytes."""

from dataclasses import replace

from ..charset import ASCII, CODE_UNITS, MAX_CODE_POINT, SURROGATES, CharSet
from ..errors import Unsupported
from ..runtime.budget import Budget
from . import nodes
from .nodes import Chars, Choice, Literal, Look, Node, Sequence
from .pattern import Pattern, Quirk, Units
from .references import without_needless_case_folding

HIGH_SURROGATES = CharSet.between(0xD800, 0xDBFF)
LOW_SURROGATES = CharSet.between(0xDC00, 0xDFFF)
NOT_BEFORE_LOW = Look(Chars(LOW_SURROGATES), negative=True)
_NOT_AFTER_HIGH = Look(Chars(HIGH_SURROGATES), behind=True, negative=True)
NOT_INSIDE_PAIR = Look(
    Sequence(Look(Chars(HIGH_SURROGATES), behind=True), Chars(LOW_SURROGATES)), negative=True
)
_CONTINUATION_MARKER = 0x80
# For each multi-byte length in UTF-8: the first and last code point, the marker bits of the lead
# byte, and the number of continuation bytes.
_UTF8_FORMS = ((0x80, 0x7FF, 0xC0, 1), (0x800, 0xFFFF, 0xE0, 2), (0x10000, MAX_CODE_POINT, 0xF0, 3))
_BYTES_PER_NODE_USE = 100
_BYTES_PER_ALTERNATIVE = 500


def encoded(pattern: Pattern, units: Units, budget: Budget, lone_surrogates: bool) -> Pattern:
    """Return `pattern` rewritten to match the same text in the smaller `units`.

    Unless `lone_surrogates` is set, the result is correct only for well-formed text.
    """
    pattern = without_needless_case_folding(pattern, budget)
    encoded_sets: dict[CharSet, Node] = {}
    unchanged = ASCII if units is Units.BYTES else CODE_UNITS - SURROGATES
    quirks = list(pattern.quirks)

    def one_of(chars: CharSet) -> Node:
        """Return the node for one character of `chars`, which is built once and then shared."""
        if chars not in encoded_sets:
            encoded_sets[chars] = encoded_chars(
                chars, units, pattern.units is Units.CODE_UNITS, budget, lone_surrogates
            )
        # Later passes walk the shared node again at each place where it is used.
        budget.hold(_BYTES_PER_NODE_USE * len(nodes.postorder(encoded_sets[chars])))
        return encoded_sets[chars]

    def combine(node: Node, children: list[Node]) -> Node:
        if node in (nodes.TEXT_START, nodes.SEARCH_START, nodes.TEXT_END):
            return node
        if isinstance(node, Chars):
            return one_of(node.chars)
        if isinstance(node, Literal) and not CharSet.of(node.text) <= unchanged:
            return Sequence(*(one_of(CharSet.of(char)) for char in node.text))
        if isinstance(node, nodes.Backreference) and node.fold is not None:
            why = "it is not supported between dialects that count characters differently"
            quirks.append(Quirk("caseless backreference", node.position, why))
        if isinstance(node, nodes.Backreference) and lone_surrogates:
            # A lone surrogate that was captured does not match half of a pair.
            return Sequence(NOT_INSIDE_PAIR, node, NOT_INSIDE_PAIR)
        is_automaton_with_long_chars = isinstance(node, nodes.GivenAutomaton) and not all(
            label <= unchanged for label in node.labels
        )
        if is_automaton_with_long_chars or isinstance(node, nodes.Intersection | nodes.Complement):
            raise Unsupported(
                f"this {pattern.dialect} operand against a pattern over {units.value}"
            )
        return node.with_children(children) if children else node

    tree = nodes.fold(pattern.nodes, combine)
    start = pattern.search_start
    return replace(
        pattern,
        tree=tree,
        quirks=tuple(quirks),
        step=one_of(nodes.ANY.chars),
        stride=pattern.stride and nodes.fold(nodes.postorder(pattern.stride), combine),
        search_start=one_of(start.chars) if isinstance(start, Chars) else None,
    )


def encoded_chars(
    chars: CharSet, units: Units, are_code_units: bool, budget: Budget, lone_surrogates: bool
) -> Node:
    """Return a node that matches the encoding in `units` of any one character of `chars`.

    Surrogates in `chars` are dropped, with two exceptions. In UTF-8, they are halves of pairs if
    `are_code_units`. In UTF-16, they match unpaired surrogates if `lone_surrogates`.
    """
    scalars = chars - SURROGATES
    alternatives: list[Node]
    if units is Units.CODE_UNITS:
        astral = (scalars & _closed_range(0x10000, MAX_CODE_POINT)).bits >> 0x10000
        alternatives = [
            Chars(scalars & CODE_UNITS),
            *_unit_sequences(astral, 0xD800, 0xDC00, 10, 1, budget),
        ]
        if lone_surrogates and chars & HIGH_SURROGATES:
            alternatives.append(Sequence(Chars(chars & HIGH_SURROGATES), NOT_BEFORE_LOW))
        if lone_surrogates and chars & LOW_SURROGATES:
            alternatives.append(Sequence(_NOT_AFTER_HIGH, Chars(chars & LOW_SURROGATES)))
    else:
        alternatives = [Chars(scalars & ASCII)]
        for first, last, marker, length in _UTF8_FORMS[: 2 if are_code_units else 3]:
            alternatives += _unit_sequences(
                (scalars & _closed_range(first, last)).bits,
                marker,
                _CONTINUATION_MARKER,
                6,
                length,
                budget,
            )
        if are_code_units:
            alternatives += _surrogate_halves(chars, budget)
    return alternatives[0] if len(alternatives) == 1 else Choice(*alternatives)


def _closed_range(first: int, last: int) -> CharSet:
    """Return a range of characters whose bitmap can be sliced.

    Unlike the result of CharSet.between, the set is never open-ended.
    """
    return CharSet((2 << last) - (1 << first))


def _unit_sequences(
    values: int, lead_base: int, trail_base: int, trail_bits: int, trail_count: int, budget: Budget
) -> list[Node]:
    """Return alternatives that match the encodings of the numbers in the bitmap `values`.

    A number is encoded as a lead unit and `trail_count` trailing units. Each trailing unit is
    `trail_base` plus `trail_bits` bits of the number. The lead unit is `lead_base` plus the
    remaining high bits.
    """
    if not trail_count:
        return [Chars(CharSet(values << lead_base))]
    size = 1 << trail_bits * trail_count
    data = values.to_bytes(-(-values.bit_length() // 8), "little")
    leads_by_rest: dict[bytes, int] = {}
    for lead, start in enumerate(range(0, len(data), size // 8)):
        if rest := data[start : start + size // 8].rstrip(b"\0"):
            leads_by_rest[rest] = leads_by_rest.get(rest, 0) | 1 << lead
    budget.hold(_BYTES_PER_ALTERNATIVE * len(leads_by_rest))
    return [
        Sequence(
            Chars(CharSet(leads << lead_base)),
            Choice(
                *_unit_sequences(
                    int.from_bytes(rest, "little"),
                    trail_base,
                    trail_base,
                    trail_bits,
                    trail_count - 1,
                    budget,
                )
            ),
        )
        for rest, leads in leads_by_rest.items()
    ]


def _surrogate_halves(chars: CharSet, budget: Budget) -> list[Node]:
    """Return alternatives that match the surrogates in `chars` as halves of a UTF-8 character.

    Each half of a pair consumes two of the character's four bytes. The third byte holds bits of
    both halves, so the high half tests that byte with a lookahead.
    """
    alternatives: list[Node] = []
    highs = (chars & HIGH_SURROGATES).bits >> 0xD800 << (0x10000 >> 10)
    for third in range(4):
        pairs = sum(1 << pair for pair in range(0x110) if highs >> (pair << 2 | third) & 1)
        start = _CONTINUATION_MARKER | third << 4
        ahead = Look(Chars(CharSet.between(start, start + 15)))
        alternatives += [
            Sequence(part, ahead)
            for part in _unit_sequences(pairs, 0xF0, _CONTINUATION_MARKER, 6, 1, budget)
        ]
    lows = (chars & LOW_SURROGATES).bits >> 0xDC00
    thirds = sum(lows << (third << 10) for third in range(4))
    # No character starts with a continuation byte, so a low half can only follow a high half.
    return alternatives + _unit_sequences(
        thirds, _CONTINUATION_MARKER, _CONTINUATION_MARKER, 6, 1, budget
    )

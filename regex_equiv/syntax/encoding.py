"""Rewriting a tree to match the same text in smaller units: UTF-16 code units or UTF-8 bytes."""

from dataclasses import replace

from ..charset import ASCII, CODE_UNITS, MAX_CODE_POINT, SURROGATES, CharSet
from ..errors import Unsupported
from ..runtime.budget import Budget
from . import nodes
from .nodes import Chars, Choice, Literal, Look, Node, Sequence
from .pattern import Pattern, Quirk, Units
from .references import with_idle_folds_dropped

HIGH_SURROGATES = CharSet.between(0xD800, 0xDBFF)
LOW_SURROGATES = CharSet.between(0xDC00, 0xDFFF)
NOT_BEFORE_LOW = Look(Chars(LOW_SURROGATES), negative=True)
_NOT_AFTER_HIGH = Look(Chars(HIGH_SURROGATES), behind=True, negative=True)
NOT_INSIDE_PAIR = Look(
    Sequence(Look(Chars(HIGH_SURROGATES), behind=True), Chars(LOW_SURROGATES)), negative=True
)
_CONTINUATION = 0x80
# The code points of each length in UTF-8, and the marker bits of their first byte.
_UTF8_FORMS = ((0x80, 0x7FF, 0xC0, 1), (0x800, 0xFFFF, 0xE0, 2), (0x10000, MAX_CODE_POINT, 0xF0, 3))


def encoded(pattern: Pattern, units: Units, budget: Budget, lone_surrogates: bool) -> Pattern:
    """`pattern` over `units`. Without `lone_surrogates`, it is true only on well-formed text."""
    pattern = with_idle_folds_dropped(pattern, budget)
    known: dict[CharSet, Node] = {}
    unchanged = ASCII if units is Units.BYTES else CODE_UNITS - SURROGATES
    quirks = list(pattern.quirks)

    def one_of(chars: CharSet) -> Node:
        if chars not in known:
            known[chars] = encoded_chars(
                chars, units, pattern.units is Units.CODE_UNITS, budget, lone_surrogates
            )
        # Each use is walked on its own by the passes that follow.
        budget.hold(100 * len(nodes.postorder(known[chars])))
        return known[chars]

    def combine(node: Node, children: list[Node]) -> Node:
        if node in (nodes.TEXT_START, nodes.SEARCH_START, nodes.TEXT_END):
            return node
        if isinstance(node, Chars):
            return one_of(node.chars)
        if isinstance(node, Literal) and not CharSet.of(node.text) <= unchanged:
            return Sequence(*(one_of(CharSet.of(char)) for char in node.text))
        if isinstance(node, nodes.Backreference) and node.fold is not None:
            why = "its case is not followed between dialects that count characters differently"
            quirks.append(Quirk("caseless backreference", node.position, why))
        if isinstance(node, nodes.Backreference) and lone_surrogates:
            # A lone surrogate that was captured does not match half of a pair.
            return Sequence(NOT_INSIDE_PAIR, node, NOT_INSIDE_PAIR)
        is_wide_graph = isinstance(node, nodes.GivenAutomaton) and not all(
            label <= unchanged for label in node.labels
        )
        if is_wide_graph or isinstance(node, nodes.Intersection | nodes.Complement):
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
    """One character of `chars`. Its surrogates are halves of pairs, or lone ones, or dropped."""
    whole = chars - SURROGATES
    options: list[Node]
    if units is Units.CODE_UNITS:
        astral = (whole & _span(0x10000, MAX_CODE_POINT)).bits >> 0x10000
        options = [Chars(whole & CODE_UNITS), *_digits(astral, 0xD800, 0xDC00, 10, 1, budget)]
        if lone_surrogates and chars & HIGH_SURROGATES:
            options.append(Sequence(Chars(chars & HIGH_SURROGATES), NOT_BEFORE_LOW))
        if lone_surrogates and chars & LOW_SURROGATES:
            options.append(Sequence(_NOT_AFTER_HIGH, Chars(chars & LOW_SURROGATES)))
    else:
        options = [Chars(whole & ASCII)]
        for first, last, marker, length in _UTF8_FORMS[: 2 if are_code_units else 3]:
            options += _digits(
                (whole & _span(first, last)).bits, marker, _CONTINUATION, 6, length, budget
            )
        if are_code_units:
            options += _halves(chars, budget)
    return options[0] if len(options) == 1 else Choice(*options)


def _span(first: int, last: int) -> CharSet:
    """Unlike CharSet.between, never open-ended, so that its bits can be cut up."""
    return CharSet((2 << last) - (1 << first))


def _digits(
    values: int, first: int, later: int, width: int, count: int, budget: Budget
) -> list[Node]:
    """The numbers in the bitmap `values`, as a unit from `first` on and `count` from `later` on."""
    if not count:
        return [Chars(CharSet(values << first))]
    size = 1 << width * count
    data = values.to_bytes(-(-values.bit_length() // 8), "little")
    leads_by_rest: dict[bytes, int] = {}
    for lead, start in enumerate(range(0, len(data), size // 8)):
        if rest := data[start : start + size // 8].rstrip(b"\0"):
            leads_by_rest[rest] = leads_by_rest.get(rest, 0) | 1 << lead
    budget.hold(500 * len(leads_by_rest))
    return [
        Sequence(
            Chars(CharSet(leads << first)),
            Choice(
                *_digits(int.from_bytes(rest, "little"), later, later, width, count - 1, budget)
            ),
        )
        for rest, leads in leads_by_rest.items()
    ]


def _halves(chars: CharSet, budget: Budget) -> list[Node]:
    """Surrogates in UTF-8: each half of a pair takes two of the character's four bytes.

    The third byte has bits of both, so the high half looks ahead at it.
    """
    options: list[Node] = []
    highs = (chars & HIGH_SURROGATES).bits >> 0xD800 << (0x10000 >> 10)
    for third in range(4):
        pairs = sum(1 << pair for pair in range(0x110) if highs >> (pair << 2 | third) & 1)
        start = _CONTINUATION | third << 4
        ahead = Look(Chars(CharSet.between(start, start + 15)))
        options += [
            Sequence(part, ahead) for part in _digits(pairs, 0xF0, _CONTINUATION, 6, 1, budget)
        ]
    lows = (chars & LOW_SURROGATES).bits >> 0xDC00
    thirds = sum(lows << (third << 10) for third in range(4))
    # Every character starts with another kind of byte, so these can only follow a high half.
    return options + _digits(thirds, _CONTINUATION, _CONTINUATION, 6, 1, budget)

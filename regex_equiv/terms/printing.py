"""Terms as text, in Python's notation or the textbook's."""

from collections.abc import Callable

from ..charset import CharSet
from ..errors import Unsupported
from ..notation import char_text, chars_text
from ..trampoline import Call, run
from . import kinds
from .engine_table import EngineTable
from .kinds import ANYTHING, EPSILON, UNBOUNDED

_UNION, _CONCAT, _REPEAT, _ATOM = range(4)
_MAX_TEXTBOOK_LETTERS = 128
_TEXTBOOK_SPECIAL = frozenset("+|∪·⋅∙∘*∗⋆^⁺⁰¹²³⁴⁵⁶⁷⁸⁹()[]{}?.\\@∩Σεϵλ Λ∅⌀Ø")
_Text = tuple[str, int]
"""Text, and how tightly its outermost operator binds."""


class Printer:
    """With `width`, text is a label for people and is cut to that length; without, a pattern."""

    def __init__(
        self,
        table: EngineTable,
        chars: Callable[[int], CharSet],
        textbook: bool,
        width: int | None = None,
    ) -> None:
        self._table = table
        self._chars = chars
        self._textbook = textbook
        self._width = width
        self._known: dict[int, _Text] = {}

    def text(self, term: int) -> str:
        text = run(self._text(term))[0]
        is_too_long = self._width is not None and len(text) > self._width
        return text[: self._width] + "..." if is_too_long else text

    def _text(self, term: int) -> Call[_Text]:
        if term not in self._known:
            text, binding = yield self._spell(term)
            if self._width is not None:
                text = text[: self._width + 1]
            self._table.budget.hold(200 + 2 * len(text))
            self._known[term] = text, binding
        return self._known[term]

    def _operand(self, term: int, binding: int) -> Call[str]:
        text, own = yield self._text(term)
        if own >= binding:
            return str(text)
        return f"({text})" if self._textbook or self._width else f"(?:{text})"

    def _spell(self, term: int) -> Call[_Text]:
        table = self._table
        kind, first, second = table.nodes[term]
        is_formal = self._textbook or self._width is not None
        if kind == kinds.CONSTANT:
            return ("ε" if term else "∅", _ATOM) if is_formal else ("" if term else "(?!)", _CONCAT)
        if kind == kinds.CHARS:
            return self._class(self._chars(first))
        if kind == kinds.CONCAT:
            text = ""
            while term != EPSILON and (self._width is None or len(text) <= self._width):
                head, term = table.split(term)
                factor = yield self._operand(head, _CONCAT)
                table.budget.hold(2 * len(factor))
                text += factor
            return text, _CONCAT
        if kind == kinds.UNION and EPSILON in first and not self._textbook:
            return (yield self._operand(table.unite(first - {EPSILON}), _ATOM)) + "?", _REPEAT
        if kind in (kinds.UNION, kinds.CHOICE, kinds.INTERSECTION):
            parts = []
            for member in first if kind == kinds.CHOICE else sorted(first)[: self._width]:
                parts.append((yield self._operand(member, _UNION + (kind == kinds.INTERSECTION))))
            sign = "&" if kind == kinds.INTERSECTION else "+" if self._textbook else "|"
            return sign.join(parts if kind == kinds.CHOICE else sorted(parts)), _UNION
        if kind in (kinds.LOOP, kinds.ORDERED_LOOP):
            body = yield self._operand(first, _ATOM)
            lazy = "?" if second[2:3] == (True,) else ""
            return self._repeated(body, second[0], second[1]) + lazy, _REPEAT
        return (yield self._spell_extension(term)), _ATOM

    def _spell_extension(self, term: int) -> Call[str]:
        """These occur only in labels."""
        table = self._table
        kind, first, second = table.nodes[term]
        if kind == kinds.GRAPH_STATE:
            return f"⟨{table.graphs[first].names[second]}⟩"
        if kind == kinds.LOOK:
            factors: list[int] = []
            while first not in (EPSILON, ANYTHING) and len(factors) <= (self._width or 0):
                head, first = table.split(first)
                factors.append(head)
            body = (yield self._operand(table.sequence(factors), _CONCAT)) if factors else ""
            body += "\\Z" if first == EPSILON else ""
            return body if not factors and not second else f"(?{'!' if second else '='}{body})"
        if kind == kinds.BEHIND:
            body = yield self._operand(table.split(list(table.lookbehinds)[first])[1], _UNION)
            return f"(?<{'!' if second else '='}{body})"
        if kind == kinds.COMPLEMENT:
            return "~" + str((yield self._operand(first, _ATOM)))
        if kind == kinds.ATOMIC:
            return f"(?>{(yield self._operand(first, _UNION))})"
        if kind == kinds.IN_CONTEXT:
            return f"{(yield self._operand(first, _UNION))} ⟨context {second}⟩"
        if kind == kinds.CAPTURED:
            texts = [
                "".join(next(iter(self._chars(1 << i))) for i in text) for _, text in first + second
            ]
            return f"⟨captured {' '.join(map(repr, texts))}⟩"
        if kind == kinds.CAPTURE:
            return f"⟨{('open', 'close', 'forget')[first]} {second + 1}⟩"
        if kind == kinds.REFERENCE:
            return f"⟨again {first + 1}⟩"
        assert kind == kinds.IF_SET
        return f"⟨{'if' if second else 'unless'} {first + 1}⟩"

    def _class(self, chars: CharSet) -> _Text:
        if not self._textbook or (self._width and not 0 < len(chars) <= _MAX_TEXTBOOK_LETTERS):
            return chars_text(chars), _ATOM
        if len(chars) > _MAX_TEXTBOOK_LETTERS or not "".join(chars).isprintable():
            if self._width:
                return chars_text(chars), _ATOM
            raise Unsupported(
                "textbook notation for a large or unprintable set of characters",
                why="use the python dialect, or give an alphabet",
            )
        letters = [char_text(char, _TEXTBOOK_SPECIAL) for char in chars]
        return "+".join(letters), _ATOM if len(letters) == 1 else _UNION

    def _repeated(self, body: str, least: int, most: int) -> str:
        if most == UNBOUNDED and least <= 1:
            return body + ("*" if not least else "^+" if self._textbook else "+")
        if not self._textbook:
            counts = least if least == most else f"{least},{'' if most == UNBOUNDED else most}"
            return f"{body}{{{counts}}}"
        required = "" if not least else body if least == 1 else f"{body}^{{{least}}}"
        if least == most:
            return required
        optional = f"{body}*" if most == UNBOUNDED else f"(ε+{body})^{{{most - least}}}"
        return f"({required}{optional})" if required else optional

"""Printing terms in Python's notation or in textbook notation."""

from collections.abc import Callable, Iterable

from ..charset import CharSet
from ..charset.lookalikes import plain
from ..charset.masks import Mask
from ..charset.notation import char_text, chars_text
from ..errors import Unsupported
from ..runtime.trampoline import Call, run
from . import forms
from .engine_table import EngineTable
from .forms import ANYTHING, EPSILON, UNBOUNDED, Form, Term

_BYTES_PER_CACHED_TEXT = 200
_BYTES_PER_CHARACTER = 2

NOTATIONS = ("python", "textbook")
# Precedence levels, from the loosest to the tightest.
_UNION, _CONCAT, _REPEAT, _ATOM = range(4)
# Textbook notation has no ranges, so a set is a union of letters, which must stay readable.
_MAX_TEXTBOOK_LETTERS = 128
_TEXTBOOK_SPECIAL = frozenset("+|∪·⋅∙∘*∗⋆^⁺⁰¹²³⁴⁵⁶⁷⁸⁹()[]{}?.\\@∩Σεϵλ Λ∅⌀Ø")
_Text = tuple[str, int]
"""A term's text, and the precedence of its outermost operator."""


class Printer:
    """Converts the terms of one table to text. `chars` gives the characters of a mask.

    Without `width`, the text is a pattern that can be parsed. With `width`, the text is a label for
    people to read, and is truncated to that many characters.
    """

    def __init__(
        self,
        table: EngineTable,
        chars: Callable[[Mask], CharSet],
        notation: str,
        width: int | None = None,
    ) -> None:
        self._table = table
        self._chars = chars
        self._textbook = notation == "textbook"
        self._width = width
        self._cache: dict[Term, _Text] = {}

    def text(self, term: Term) -> str:
        """Return the text of `term`. A truncated label ends with "..."."""
        text = run(self._cached_text(term))[0]
        is_too_long = self._width is not None and len(text) > self._width
        return text[: self._width] + "..." if is_too_long else text

    def _cached_text(self, term: Term) -> Call[_Text]:
        if term not in self._cache:
            text, precedence = yield self._format(term)
            if self._width is not None:
                text = text[: self._width + 1]
            self._table.budget.hold(_BYTES_PER_CACHED_TEXT + _BYTES_PER_CHARACTER * len(text))
            self._cache[term] = text, precedence
        return self._cache[term]

    def _operand(self, term: Term, min_precedence: int) -> Call[str]:
        """Return the text of `term`, in parentheses if its precedence is below the minimum."""
        text, precedence = yield self._cached_text(term)
        if precedence >= min_precedence:
            return str(text)
        return f"({text})" if self._textbook or self._width else f"(?:{text})"

    def _format(self, term: Term) -> Call[_Text]:
        """Return the text and precedence of `term`, according to its form."""
        table = self._table
        form = table.forms[term]
        uses_symbols = self._textbook or self._width is not None
        if isinstance(form, forms.Constant):
            return (
                ("ε" if term else "∅", _ATOM) if uses_symbols else ("" if term else "(?!)", _CONCAT)
            )
        if isinstance(form, forms.OneOf):
            return self._format_chars(self._chars(form.mask))
        if isinstance(form, forms.Concat):
            text = ""
            while term != EPSILON and (self._width is None or len(text) <= self._width):
                head, term = table.split(term)
                factor = yield self._operand(head, _CONCAT)
                table.budget.hold(_BYTES_PER_CHARACTER * len(factor))
                text += factor
            return text, _CONCAT
        if isinstance(form, forms.Union) and EPSILON in form.members and not self._textbook:
            rest = table.union(form.members - {EPSILON})
            return (yield self._operand(rest, _ATOM)) + "?", _REPEAT
        union_sign = "+" if self._textbook else "|"
        if isinstance(form, forms.OrderedChoice):
            return union_sign.join((yield self._operands(form.options, _UNION))), _UNION
        if isinstance(form, forms.Union | forms.And):
            sign, precedence = (
                ("&", _CONCAT) if isinstance(form, forms.And) else (union_sign, _UNION)
            )
            parts = yield self._operands(sorted(form.members)[: self._width], precedence)
            return sign.join(sorted(parts)), _UNION
        if isinstance(form, forms.Loop | forms.OrderedLoop):
            body = yield self._operand(form.body, _ATOM)
            lazy = "?" if isinstance(form, forms.OrderedLoop) and form.lazy else ""
            return self._format_repeat(body, form.least, form.most) + lazy, _REPEAT
        return (yield self._format_label_only(form)), _ATOM

    def _operands(self, terms: Iterable[Term], min_precedence: int) -> Call[list[str]]:
        texts = []
        for term in terms:
            text, precedence = self._cache.get(term, ("", -1))
            texts.append(
                text
                if precedence >= min_precedence
                else (yield self._operand(term, min_precedence))
            )
        return texts

    def _format_label_only(self, form: Form) -> Call[str]:
        """Return the text of a form that occurs only in labels, never in printed patterns."""
        table = self._table
        match form:
            case forms.AutomatonState():
                return f"⟨{table.automata[form.automaton].names[form.state]}⟩"
            case forms.Ahead():
                rest, factors = form.rest, list[Term]()
                while rest not in (EPSILON, ANYTHING) and len(factors) <= (self._width or 0):
                    head, rest = table.split(rest)
                    factors.append(head)
                body = (yield self._operand(table.sequence(factors), _CONCAT)) if factors else ""
                body += "\\Z" if rest == EPSILON else ""
                is_bare = not factors and not form.negative
                return body if is_bare else f"(?{'!' if form.negative else '='}{body})"
            case forms.Behind():
                _, inside = table.split(list(table.lookbehinds)[form.index])
                return f"(?<{'!' if form.negative else '='}{(yield self._operand(inside, _UNION))})"
            case forms.Not():
                return "~" + str((yield self._operand(form.body, _ATOM)))
            case forms.FirstMatch():
                return f"(?>{(yield self._operand(form.body, _UNION))})"
            case forms.InContext():
                return f"{(yield self._operand(form.term, _UNION))} ⟨context {form.context}⟩"
            case forms.Captured():
                texts = [
                    "".join(next(iter(self._chars(Mask(1 << index)))) for index in text)
                    for _, text in form.closed + form.opened
                ]
                return f"⟨captured {' '.join(map(repr, texts))}⟩"
            case forms.CaptureEvent():
                return f"⟨{form.event.value} {form.group + 1}⟩"
            case forms.Reference():
                return f"⟨again {form.group + 1}⟩"
            case forms.Tag():
                return f"⟨tag {form.boundary}⟩"
        assert isinstance(form, forms.IfSet)
        return f"⟨{'if' if form.is_set else 'unless'} {form.group + 1}⟩"

    def _format_chars(self, chars: CharSet) -> _Text:
        """Return the text for one character of `chars`.

        Raise Unsupported if a textbook pattern would need too many letters or unprintable ones.
        """
        if not self._textbook or (self._width and not 0 < len(chars) <= _MAX_TEXTBOOK_LETTERS):
            return chars_text(chars), _ATOM
        if len(chars) > _MAX_TEXTBOOK_LETTERS or not "".join(chars).isprintable():
            if self._width:
                return chars_text(chars), _ATOM
            raise Unsupported(
                "textbook notation for a large or unprintable set of characters",
                why="use the python dialect, or give an alphabet",
            )
        special = _TEXTBOOK_SPECIAL.union(char for char in chars if plain(char) != char)
        letters = [char_text(char, special) for char in chars]
        return "+".join(letters), _ATOM if len(letters) == 1 else _UNION

    def _format_repeat(self, body: str, least: int, most: int) -> str:
        """Return the text `body` with the quantifier for `least` to `most` iterations."""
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

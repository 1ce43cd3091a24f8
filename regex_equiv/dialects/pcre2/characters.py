"""PCRE2's characters: literals, escapes and classes, with and without UTF and UCP."""

import re
from functools import cache, reduce
from operator import or_

from ...charset import ALL_CHARS, MAX_CODE_POINT, NO_CHARS, SURROGATES, CharSet
from ...charset.ascii_classes import DIGITS, NEWLINE, POSIX, SPACES, WORD
from ...charset.engine_tables import ASCII_FOLDING, case_folding, property_chars
from ...parsing.grouping import GroupingReader, Member
from ...syntax.nodes import Chars, Node

HORIZONTAL = CharSet.of("\t \xa0\u1680\u180e\u202f\u205f\u3000") | CharSet.between(0x2000, 0x200A)
VERTICAL = CharSet.of("\n\v\f\r\x85\u2028\u2029")
SET_LETTERS = "dDsSwWhHvVpP"

_CONTROL_ESCAPES = dict(zip("aefnrt", "\a\x1b\f\n\r\t", strict=True))
_PROPERTY_KINDS = {"script": "sc", "scriptextensions": "scx", "bidiclass": "bc"}
_BRACED_NUMBER = re.compile(r"\\(?:x\{|o\{|N\{[ \t]*U\+)[ \t]*([0-9a-fA-F]+)[ \t]*\}")
_UCP_POSIX = {
    "alnum": "xan",
    "alpha": "l",
    "cntrl": "cc",
    "digit": "nd",
    "lower": "ll",
    "space": "xps",
    "upper": "lu",
    "word": "xwd",
}


def _properties(*names: str) -> CharSet:
    return reduce(or_, (property_chars("pcre2", name) or NO_CHARS for name in names))


@cache
def _unicode_posix(name: str) -> CharSet:
    if name in _UCP_POSIX:
        return _properties(_UCP_POSIX[name])
    if name in ("graph", "print"):
        hidden = CharSet.of("\u061c\u2066\u2067\u2068\u2069" + "\u180e" * (name == "graph"))
        return _properties(*"lmnps", "cf", "zs" if name == "print" else "l") - hidden
    if name == "punct":
        return _properties("p") | POSIX["punct"]
    if name == "xdigit":
        return POSIX[name] | CharSet.of(chr(ord(char) + 0xFEE0) for char in POSIX[name])
    return HORIZONTAL if name == "blank" else POSIX[name]


class CharacterReader(GroupingReader):
    is_utf = False
    is_ucp = False

    def set_flags(self, flags: frozenset[str]) -> None:
        self.flags = flags
        self.folding = None
        if "i" in flags:
            self.folding = case_folding("pcre2") if self.is_utf or self.is_ucp else ASCII_FOLDING
        if "x" in flags:
            self.gap = self.terminal("FREE_UNICODE_SPACE" if self.is_utf else "FREE_SPACE")
        else:
            self.gap = self.terminal("SILENCE")

    def _check_literal(self, text: str, position: int) -> None:
        if not self.is_utf and isinstance(self.source, str) and not text.isascii():
            offset = next(index for index, char in enumerate(text) if not char.isascii())
            why = "PCRE2 would see its bytes; add the flag u, write \\xHH, or give bytes"
            raise self.unsupported("a non-ASCII character without UTF", position + offset, why)

    def on_LITERALS(self, text: str, position: int) -> list[Node]:
        self._check_literal(text, position)
        return self.letters(text)

    def on_QUOTED(self, text: str, position: int) -> list[Node]:
        return self.on_LITERALS(text[2:].removesuffix("\\E"), position + 2)

    def on_DOT(self, _text: str, _position: int) -> Node:
        return Chars(ALL_CHARS if "s" in self.flags else ~NEWLINE)

    def escaped_char(self, text: str, position: int) -> str:
        letter = text[1]
        if letter in _CONTROL_ESCAPES:
            return _CONTROL_ESCAPES[letter]
        if not (letter.isascii() and letter.isalnum()):
            self._check_literal(letter, position + 1)
            return letter
        braced = _BRACED_NUMBER.fullmatch(text)
        if letter == "c" and len(text) == 3 and " " <= text[2] <= "~":
            code = ord(text[2].upper()) ^ 0x40
        elif letter in "01234567":
            code = int(text[1:], 8)
        elif letter == "x" and len(text) > 2 and text[2] != "{":
            code = int(text[2:], 16)
        elif braced and (letter == "x" or (letter == "N" and self.is_utf)):
            code = int(braced[1], 16)
        elif braced and letter == "o" and set(braced[1]) <= set("01234567"):
            code = int(braced[1], 8)
        else:
            raise self.error(f"bad escape {text[:20]}", position)
        if code > (MAX_CODE_POINT if self.is_utf else 0xFF) or chr(code) in SURROGATES:
            advice = "" if self.is_utf else " without UTF (the flag u)"
            raise self.error(f"there is no character {text[:20]}{advice}", position)
        return chr(code)

    def named_set(self, text: str, position: int) -> CharSet:
        letter = text[1].lower()
        if letter == "p":
            chars = self._property(text[3:-1] if len(text) > 3 else text[2:], position)
        elif letter in "hv":
            chars = HORIZONTAL if letter == "h" else VERTICAL
        elif self.is_ucp:
            chars = _properties({"d": "nd", "s": "xsp", "w": "xwd"}[letter])
        else:
            chars = {"d": DIGITS, "s": SPACES, "w": WORD}[letter]
        return ~chars if text[1].isupper() else chars

    def _property(self, written: str, position: int) -> CharSet:
        loose = re.sub(r"[-_ \t-\r]", "", written).lower()
        name = loose.removeprefix("^").replace(":", "=", 1)
        kind, equals, value = name.partition("=")
        if equals:
            name = f"{_PROPERTY_KINDS.get(kind, kind)}={value}"
        elif name in ("lu", "ll", "lt") and self.folding is not None:
            name = "l&"
        chars = property_chars("pcre2", name) if written.isascii() else None
        if chars is None:
            raise self.error(f"unknown property {written[:60]!r}", position)
        return ~chars if loose.startswith("^") else chars

    def on_CLASS_OPEN(self, text: str, position: int) -> tuple[bool, int]:
        if self.terminal("POSIX_CLASS").match(self.text, position):
            raise self.error("a POSIX class goes inside a class, as in [[:alpha:]]", position)
        opening = super().on_CLASS_OPEN(text, position)
        self.gap = self.terminal("CLASS_FREE_SPACE" if "xx" in self.flags else "CLASS_SILENCE")
        gap = self.gap.match(self.text, position + len(text))
        if gap and not opening[0] and self.text.startswith("^", gap.end()):
            raise self.unsupported("white space before the ^ of a class", position)
        return opening

    def on_CLASS_CHAR(self, text: str, position: int) -> Member:
        self._check_literal(text, position)
        return Member(position, ord(text), ord(text))

    def on_CLASS_QUOTED(self, text: str, position: int) -> list[Member]:
        self.budget.hold(100 * len(text))
        quoted = text[2:].removesuffix("\\E")
        return [self.on_CLASS_CHAR(char, at) for at, char in enumerate(quoted, position + 2)]

    def on_CLASS_ESCAPE(self, text: str, position: int) -> Member:
        if text[1] in SET_LETTERS:
            return Member(position, chars=self.named_set(text, position))
        char = {"b": "\b", "8": "8", "9": "9", "g": "g", "k": "k"}.get(text[1])
        code = ord(char or self.escaped_char(text, position))
        return Member(position, code, code)

    def on_POSIX_CLASS(self, text: str, position: int) -> Member:
        name = text[2:-2].removeprefix("^")
        if text[1] != ":" or name not in POSIX:
            raise self.error(f"unknown POSIX class {text[:40]}", position)
        if self.is_ucp:
            chars = _unicode_posix(name)
        else:
            chars = POSIX["alpha" if self.folding and name in ("upper", "lower") else name]
        return Member(position, chars=~chars if text[2] == "^" else chars)

    def on_range(
        self, start: Member | list[Member], _dash: str, end: Member | list[Member]
    ) -> list[Member]:
        """Of quoted text, only the character next to the dash is part of the range."""
        before, after = self.on_first_item(start), self.on_first_item(end)
        if after[1:] and self.text.startswith("\\E-", after[-1].position + 1):
            raise self.unsupported("quoted text between two ranges", after[0].position)
        middle = super().on_range(before.pop(), _dash, after.pop(0))
        return [*before, *self.on_first_item(middle), *after]

    def on_RANGE_DASH(self, text: str, position: int) -> Member:
        return self.on_CLASS_CHAR(text, position)

    def on_trailing_dash(self, start: Member | list[Member], dash: Member) -> list[Member]:
        return [*self.on_first_item(start), dash]

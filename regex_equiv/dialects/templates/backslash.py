"""The template syntaxes that insert groups with a backslash: Python, RE2 and sed."""

import re

from ...syntax.template import Piece
from ...text import shorten
from .reader import TemplateReader, Token

_DOLLAR_FORMS = r"\$(?:[0-9&]|\{\w+\}|<\w+>)"
_CONTROL_ESCAPES = dict(zip("afnrtv", "\a\f\n\r\t\v", strict=True))


class PythonReader(TemplateReader):
    """The templates of `re.sub`."""

    special = r"\\(?:g<(?P<name>[^>]*)>|(?P<octal>0[0-7]{0,2}|[0-7]{3})|(?P<number>[0-9]{1,2})|.?)"
    foreign = _DOLLAR_FORMS
    advice = r"Python inserts groups with \1 and \g<name>, and the match with \g<0>"

    def meaning(self, token: Token) -> list[Piece]:
        letter = token[0][1:]
        if (name := token["name"]) is not None:
            if re.fullmatch("[0-9]+", name):
                return self.numbered(name, token)
            if re.fullmatch(r"\s*[+-]?\d[\d_]*\s*", name) and not re.match(r"\s*-0*[1-9]", name):
                raise self.unsupported("a group number that Python 3.12 rejects", token)
            return self.named(name, token)
        if token["number"]:
            return self.numbered(token["number"], token)
        if token["octal"]:
            if (code := int(token["octal"], 8)) > 0xFF:
                raise self.error(f"octal escape {token[0]} is above \\377", token)
            if letter == "0":
                self.note(rf"\0 stands for the character NUL; {self.advice}")
            return [chr(code)]
        if escaped := (_CONTROL_ESCAPES | {"b": "\b", "\\": "\\"}).get(letter):
            return [escaped]
        if letter == "g":
            raise self.error(r"expected a group between < and > after \g", token)
        if not letter or (letter.isascii() and letter.isalpha()):
            raise self.error(f"bad escape {token[0]}" if letter else "trailing backslash", token)
        self.note(f"{shorten(token[0])} keeps its backslash in the output")
        return [token[0]]


class Re2Reader(TemplateReader):
    """The templates of `RE2::Replace` and `RE2::GlobalReplace` in C++."""

    special = r"\\.?"
    foreign = r"\$(?:\$|\w+|\{\w+\})"
    advice = r"RE2 in C++ inserts groups with \1; for Go, which writes $1, use the dialect go"

    def meaning(self, token: Token) -> list[Piece]:
        letter = token[0][1:]
        if letter == "\\":
            return [letter]
        if not (letter.isascii() and letter.isdigit()):
            raise self.error("expected a digit or a backslash after the backslash", token)
        return self.numbered(letter, token)


class SedReader(TemplateReader):
    """The replacement part of GNU sed's command `s`, without its delimiters."""

    special = r"[&\n]|\\(?:(?P<code>d[0-9]{1,3}|o[0-7]{1,3}|x[0-9a-fA-F]{1,2})|c[ -\[\]-~]|.?)"
    foreign = _DOLLAR_FORMS.replace("&", "")
    advice = r"sed inserts groups with \1, and the match with &"

    def meaning(self, token: Token) -> list[Piece]:
        letter = token[0][1:2]
        if token[0] == "&":
            return [0]
        if not letter:
            is_newline = token[0] == "\n"
            reason = "a newline needs a backslash before it" if is_newline else "trailing backslash"
            raise self.error(reason, token)
        if token["code"]:
            code = int(token[0][2:], {"d": 10, "o": 8, "x": 16}[letter]) % 256
            if code > 0x7F:
                raise self.unsupported("a byte outside ASCII", token, "write the character itself")
            return [chr(code)]
        if letter in "0123456789":
            return self.numbered(letter, token)
        if letter in "LUlu":
            raise self.unsupported("case conversion", token)
        if letter == "c":
            if len(token[0]) == 2:
                raise self.unsupported(r"\c without a plain ASCII character after it", token)
            return [chr(ord(token[0][2].upper()) ^ 0x40)]
        if letter in _CONTROL_ESCAPES:
            self.note(f"{token[0]} is a GNU extension; BSD sed may insert the letter {letter}")
        return [] if letter == "E" else [_CONTROL_ESCAPES.get(letter, letter)]

"""JavaScript with the flag u: code points, Unicode properties, and a fixed list of escapes."""

from ...charset import MAX_CODE_POINT, CharSet
from ...charset.engine_tables import property_chars
from ...parsing.grouping import Member
from ...syntax.nodes import Node
from ...text import code_points
from .common import CONTROL_ESCAPES, JavaScriptParser

_SYNTAX_CHARS = "^$\\.*+?()[]{}|/"
_PROPERTY_KINDS = {"General_Category": "gc", "Script": "sc", "Script_Extensions": "scx"}


class StrictParser(JavaScriptParser):
    """The parser for patterns with the flag u, and the base of the parser for v."""

    grammar = "javascript_unicode"
    is_unicode = True
    escapable_in_class = "-"

    def on_ESCAPE(self, text: str, position: int) -> Node | list[Node]:
        if text[1] in "123456789":
            return self.backreference(int(text[1:8]), position)
        if text[1] in "dDsSwWpP":
            return self.chars(self.named_set(text, position))
        return self.letters(self._escaped_char(text, position))

    def on_CLASS_ESCAPE(self, text: str, position: int) -> Member:
        if text[1] in "dDsSwWpP":
            return Member(position, chars=self.named_set(text, position))
        if text[1] in self.escapable_in_class:
            return self.on_CLASS_CHAR(text[1], position)
        char = "\b" if text == "\\b" else self._escaped_char(text, position)
        return self.on_CLASS_CHAR(char, position)

    def named_set(self, text: str, position: int) -> CharSet:
        """Return the characters of a class escape such as `\\d`, or of a property."""
        if text[1] not in "pP":
            return self.category(text[1])
        kind, equals, value = text[3:-1].rpartition("=")
        keys = [f"{_PROPERTY_KINDS.get(kind, kind)}={value}"] if equals else [value, f"gc={value}"]
        for key in keys:
            if (chars := property_chars("javascript", key)) is not None:
                return self.property_set(chars, text[1] == "P")
        raise self.error(f"unknown property {text[:60]}", position)

    def property_set(self, chars: CharSet, negated: bool) -> CharSet:
        """Return the characters of a property. Under u, case is folded after negation."""
        return self.folded(~chars if negated else chars)

    def _escaped_char(self, text: str, position: int) -> str:
        """Return the character that the escape `text` stands for, or raise PatternError."""
        letter = text[1]
        if letter in CONTROL_ESCAPES or letter in _SYNTAX_CHARS or text == "\\0":
            return "\0" if letter == "0" else CONTROL_ESCAPES.get(letter, letter)
        if letter == "c" and len(text) > 2:
            return chr(ord(text[2]) % 32)
        if letter in "ux" and len(text) > 2:
            codes = [int(digits[1:].strip("{}"), 16) for digits in text[1:].split("\\")]
            if codes[0] <= MAX_CODE_POINT:
                return code_points("".join(map(chr, codes)))
        raise self.error(f"bad escape {text[:20]} (not allowed with the flag u or v)", position)

"""JavaScript without the flags u and v: code units, and the lenient syntax of Annex B."""

import re

from ...parsing.grouping import Member
from ...runtime.budget import Budget
from ...syntax.nodes import Node
from ...syntax.pattern import Pattern
from .common import CONTROL_ESCAPES, JavaScriptParser

_OCTAL = re.compile("[0-3][0-7]{0,2}|[4-7][0-7]?")


def read_legacy(source: str, letters: str, budget: Budget) -> Pattern:
    """Parse a pattern that has neither the flag u nor v.

    The meaning of `\\2` depends on the total number of groups, and that of `\\k` on whether any
    group has a name. A pattern with such an escape is therefore parsed twice.
    """
    parser = LegacyParser(source, letters, budget)
    tree = parser.read()
    if parser.needs_second_pass:
        parser, first_pass = LegacyParser(source, letters, budget), parser
        parser.total_groups, parser.has_names = first_pass.group_count, bool(first_pass.group_names)
        parser.is_second_pass = True
        tree = parser.read()
    return parser.build_pattern(tree)


class LegacyParser(JavaScriptParser):
    """The parser for patterns without u or v. `read_legacy` sets up its second pass."""

    grammar = "javascript"
    is_unicode = False

    total_groups = 0
    has_names = False
    is_second_pass = False
    needs_second_pass = False

    def on_ESCAPE(self, text: str, position: int) -> Node | list[Node]:
        letter = text[1:2]
        if letter.isascii() and letter.isdigit():
            self.needs_second_pass = True
            if letter != "0" and len(text) < 8 and int(text[1:]) <= self.total_groups:
                return self.backreference(int(text[1:]), position)
            octal = _OCTAL.match(text, 1)
            return self.letters(chr(int(octal[0], 8)) + text[octal.end() :] if octal else text[1:])
        if letter and letter in "dDsSwW":
            return self.chars(self.category(letter))
        return self.letters(self._escaped_char(text, position))

    def on_NAMED_REFERENCE(self, text: str, position: int) -> Node | list[Node]:
        """Return a reference if the pattern has named groups, or else read `\\k` as a letter."""
        if not self.is_second_pass:
            self.needs_second_pass = True
            return self.letters("k")
        if self.has_names:
            return super().on_NAMED_REFERENCE(text, position)
        # The token is the letter k and ordinary text. The only special syntax that the grammar
        # allows in the token is $ and \u escapes.
        items: list[Node] = []
        for piece in re.finditer(r"\\u[0-9a-fA-F]{4}|\\u\{\w+\}|\$|[^\\$]+", text[1:]):
            if piece[0].startswith("\\u{"):
                raise self.unsupported("\\u{...} after \\k in a pattern without names", position)
            if piece[0] == "$":
                items.append(self.on_ANCHOR("$", position))
            else:
                items += self.letters(chr(int(piece[0][2:], 16)) if "\\" in piece[0] else piece[0])
        return items

    def _escaped_char(self, text: str, position: int) -> str:
        """Return the character that the escape `text` stands for."""
        letter = text[1:2]
        if letter == "k":
            self.needs_second_pass = True
            if self.has_names:
                raise self.error("missing <name> after \\k", position)
        if len(text) > 2:
            return chr(ord(text[2]) % 32 if letter == "c" else int(text[2:], 16))
        if letter.isascii() and letter.isalpha() and letter not in CONTROL_ESCAPES:
            advice = "add the flag u" if letter in "pPu" else "JavaScript has no such escape"
            self.add_note("notation", f"\\{letter} is read as the letter {letter}; {advice}")
        return CONTROL_ESCAPES.get(letter, text[-1])

    def on_CLASS_ESCAPE(self, text: str, position: int) -> Member:
        if text[1:] and text[1] in "dDsSwW":
            return Member(position, chars=self.category(text[1]))
        if _OCTAL.match(text, 1):
            return self.on_CLASS_CHAR(chr(int(text[1:], 8)), position)
        char = "\b" if text == "\\b" else self._escaped_char(text, position)
        return self.on_CLASS_CHAR(char, position)

    def on_range(self, start: Member, _dash: str, end: Member) -> Member | list[Member]:
        """Return a range, or both ends and a literal dash if an end is a set such as `\\d`."""
        if start.chars is None and end.chars is None:
            return super().on_range(start, _dash, end)
        return [start, self.on_CLASS_CHAR("-", start.position), end]

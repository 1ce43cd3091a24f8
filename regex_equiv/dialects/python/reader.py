"""Translating grammar/python.lark into a tree."""

import re
import sys
import unicodedata
from dataclasses import dataclass
from functools import partial
from string import ascii_letters

from ...budget import Budget
from ...charset import ALL_CHARS, BYTES, MAX_CODE_POINT, CharSet
from ...errors import PatternError
from ...syntax import nodes
from ...syntax.analysis import Widths
from ...syntax.nodes import Atomic, Chars, Conditional, Group, Literal, Look, Node, Repeat
from ...syntax.pattern import Pattern, Units
from ...syntax.reader import Reader, choice, sequence
from . import characters, quirks
from .characters import CharClass, Range
from .flags import CHARSET_LETTERS, LETTERS, LOCALE_REASON, conflict

_MAX_REPEAT = 2**32 - 2
_MAX_LOOKBEHIND = 2**32 - 1
_NEWLINE = CharSet.of("\n")
_DOT = Chars(~_NEWLINE)
_CONTROL_ESCAPES = dict(zip("abfnrtv", "\a\b\f\n\r\t\v", strict=True))
_HEX_DIGITS = {"x": 2, "u": 4, "U": 8}
_NON_BOUNDARY_IN_EMPTY_TEXT = re.search(r"\B", "") is not None


@dataclass(slots=True)
class _Opening:
    """An open parenthesis: its text and place, its group's number, and the flags outside it."""

    text: str
    position: int
    outer_flags: frozenset[str]
    number: int = 0


class PythonReader(Reader):
    grammar = "python"

    def __init__(self, source: str | bytes, letters: str, budget: Budget) -> None:
        super().__init__(source, budget)
        self._is_bytes = isinstance(source, bytes)
        self._given_letters = letters
        self._openings: list[_Opening] = []
        self._group_count = 0
        self._closed_groups: dict[int, Node] = {}
        self._numbers_by_name: dict[str, int] = {}
        self._lookbehinds: list[Look] = []
        self._outermost_lookbehind: tuple[_Opening, int] | None = None
        self._conditions: list[tuple[int, int]] = []
        self._class_position: int | None = None
        self._last_quantifier = -1
        self._has_comments = "(?#" in self.text
        self._quirks = quirks.Quirks(budget)
        self._set_flags(frozenset(letters))

    def pattern(self) -> Pattern:
        tree = self.read()
        for number, position in self._conditions:
            if number > self._group_count:
                raise self.error(f"invalid group reference {number}", position)
        self._check_lookbehinds(tree)
        search_starts = self._quirks.search_starts(tree, self._is_ascii)
        return Pattern(
            "python",
            self.source,
            tree,
            # A str pattern has the flag u whether or not it is given.
            flags=self._given_letters.replace("u", ""),
            group_count=self._group_count,
            group_names={number: name for name, number in self._numbers_by_name.items()},
            units=Units.BYTES if self._is_bytes else Units.CODE_POINTS,
            universe=BYTES if self._is_bytes else ALL_CHARS,
            search_start=None if search_starts is None else Chars(search_starts),
            caveats=tuple(self._quirks.caveats),
            engine=partial(quirks.ask_re, self.source, self._given_letters),
        )

    def on_start(self, _flags: list[None], branches: list[Node]) -> Node:
        return self._choice(branches)

    def unexpected(self, position: int) -> PatternError:
        rest = self.text[position:]
        if rest == "\\":
            return self.error("bad escape (end of pattern)", position)
        if self._class_position is not None:
            return self.error("unterminated character set", self._class_position)
        if self.terminal("QUANTIFIER").match(rest):
            repeated = self._last_quantifier == position
            return self.error("multiple repeat" if repeated else "nothing to repeat", position)
        if flags := self.terminal("GLOBAL_FLAGS").match(rest):
            self._check_letters(flags[0][2:-1], position + 2)
            return self.error("global flags not at the start of the expression", position)
        if rest.startswith("|"):
            return self.error("conditional backref with more than two branches", position)
        if rest.startswith("(?#"):
            return self.error("missing ) for the comment that opens", position)
        if name := re.match(r"\(\?(?:P[<=]|\()", rest):
            return self.error("unterminated group name", position + name.end())
        if flags := re.match(rf"\(\?(?=[{LETTERS}-])[{LETTERS}]*(?:-[{LETTERS}]*)?", rest):
            return self.error("bad inline flags: expected a flag, : or )", position + flags.end())
        if rest.startswith("(?"):
            return self._unknown_extension(position)
        return super().unexpected(position)

    def _unknown_extension(self, position: int) -> PatternError:
        extension = self.text[position + 1 : position + 4]
        if extension[1:2] not in ("P", "<"):
            extension = extension[:2]
        advice = " (a named group is (?P<name>...))" if extension.startswith("?<") else ""
        return self.error(f"unknown extension {extension}{advice}", position + 1)

    # Flags

    def _set_flags(self, flags: frozenset[str]) -> None:
        self._flags = flags
        self._is_ascii = self._is_bytes or "a" in flags
        self._ignores_case = "i" in flags
        self._open_gap()

    def _open_gap(self) -> None:
        if "x" in self._flags:
            self.gap = self.terminal("FREE_SPACE")
        else:
            self.gap = self.terminal("COMMENTS") if self._has_comments else None

    def _check_letters(self, letters: str, position: int) -> None:
        for offset, letter in enumerate(letters):
            if letter == "t" and sys.version_info < (3, 13) and self.text[position - 1] == "?":
                raise self.unsupported("the TEMPLATE flag", position + offset)
            if letter not in LETTERS:
                if not offset and self.text[position - 1] == "?":
                    raise self._unknown_extension(position - 2)
                raise self.error(f"unknown flag {letter}", position + offset)

    def _check_added(self, letters: str, alongside: frozenset[str], position: int) -> None:
        self._check_letters(letters, position)
        if reason := conflict({*letters, *alongside}, self.source):
            raise self.error(f"bad inline flags: {reason}", position)
        if "L" in letters:
            raise self.unsupported("the LOCALE flag", position, LOCALE_REASON)

    def on_GLOBAL_FLAGS(self, text: str, position: int) -> None:
        self._check_added(text[2:-1], self._flags, position + 2)
        self._set_flags(self._flags.union(text[2:-1]))

    def _scope_flags(self, text: str, position: int) -> None:
        added, dash, removed = text[2:-1].partition("-")
        removed_position = position + 3 + len(added)
        self._check_added(added, frozenset(), position + 2)
        self._check_letters(removed, removed_position)
        if dash and not removed:
            raise self.error("missing flag", removed_position)
        if CHARSET_LETTERS.intersection(removed):
            raise self.error("bad inline flags: cannot turn off 'a', 'u' or 'L'", removed_position)
        if set(added) & set(removed):
            raise self.error("bad inline flags: flag turned on and off", removed_position)
        kept = self._flags
        if CHARSET_LETTERS.intersection(added):
            kept -= CHARSET_LETTERS
            self._quirks.has_scoped_charset = True
        self._set_flags(kept.union(added).difference(removed))

    # Characters

    def on_LITERALS(self, text: str, position: int) -> Node:
        if not self._ignores_case:
            return Literal(text)
        self.budget.hold(60 * len(text))
        items: list[Node] = []
        for char in text:
            variants = characters.case_variants(char, self._is_ascii)
            items.append(Literal(char) if variants is None else Chars(variants))
        if text[-1] > "\uffff":
            self._quirks.note_literal(items[-1], text[-1], position + len(text) - 1)
        return sequence(items)

    def on_DOT(self, _text: str, _position: int) -> Node:
        return nodes.ANY if "s" in self._flags else _DOT

    def on_ANCHOR(self, text: str, position: int) -> Node:
        multiline = "m" in self._flags
        if text == "^":
            return nodes.line_start(_NEWLINE) if multiline else nodes.TEXT_START
        if text == "$":
            return nodes.line_end(_NEWLINE) if multiline else nodes.TEXT_END_OR_FINAL_NEWLINE
        if text == "\\z" and sys.version_info < (3, 14):
            raise self.error("bad escape \\z (the end of the text is \\Z)", position)
        if text[1] in "AZz":
            return nodes.TEXT_START if text[1] == "A" else nodes.TEXT_END
        boundary = nodes.word_boundary(characters.category("w", self._is_ascii), text == "\\B")
        if text == "\\b" or _NON_BOUNDARY_IN_EMPTY_TEXT:
            return boundary
        return nodes.Sequence(boundary, nodes.Choice(Look(nodes.ANY), Look(nodes.ANY, behind=True)))

    def on_ESCAPE(self, text: str, position: int) -> Node:
        if text[1] in "dDsSwW":
            return self._class_node(CharClass((), text[1]), position)
        if text[1] in "123456789" and len(text) < 4:
            return self._backreference(int(text[1:]), position)
        return self.on_LITERALS(self._escaped_char(text, position), position)

    def _escaped_char(self, text: str, position: int) -> str:
        letter = text[1]
        if letter in _CONTROL_ESCAPES:
            return _CONTROL_ESCAPES[letter]
        if letter in "01234567":
            if int(text[1:], 8) > 0o377:
                raise self.error(f"octal escape value {text} outside of range 0-0o377", position)
            return chr(int(text[1:], 8))
        if letter == "x" or (letter in "uU" and not self._is_bytes):
            if len(text) != 2 + _HEX_DIGITS[letter]:
                raise self.error(f"incomplete escape {text}", position)
            if int(text[2:], 16) <= MAX_CODE_POINT:
                return chr(int(text[2:], 16))
        elif letter == "N" and not self._is_bytes:
            return self._named_char(text[3:-1], position)
        elif letter not in ascii_letters and letter not in "89":
            return letter
        raise self.error(f"bad escape {text}", position)

    def _named_char(self, name: str, position: int) -> str:
        try:
            return chr(ord(unicodedata.lookup(name)))
        except (KeyError, TypeError, ValueError):
            raise self.error(f"undefined character name {name[:80]!r}", position) from None

    def on_CLASS_OPEN(self, text: str, position: int) -> tuple[str, int]:
        self._class_position = position
        self.gap = None
        return text, position

    def on_CLASS_CLOSE(self, _text: str, _position: int) -> None:
        self._class_position = None
        self._open_gap()

    def on_CLASS_CHAR(self, text: str, position: int) -> tuple[int | str, int]:
        return ord(text), position

    def on_CLASS_ESCAPE(self, text: str, position: int) -> tuple[int | str, int]:
        """A code point or the letter of a category, and its place."""
        return text[1] if text[1] in "dDsSwW" else ord(self._escaped_char(text, position)), position

    def on_range(
        self, start: tuple[int | str, int], _dash: str, end: tuple[int | str, int]
    ) -> tuple[Range, int]:
        (first, position), (last, _) = start, end
        if isinstance(first, str) or isinstance(last, str) or last < first:
            raise self.error("bad character range", position)
        return Range(first, last), position

    def on_class(
        self, opening: tuple[str, int], members: list[tuple[int | str | Range, int]], _close: None
    ) -> Node:
        ranges: list[tuple[int, int]] = []
        categories = ""
        for member, _ in members:
            if isinstance(member, str):
                categories += "" if member in categories else member
            else:
                ranges.append((member, member) if isinstance(member, int) else member)
        return self._class_node(
            CharClass(tuple(ranges), categories, opening[0] == "[^"), opening[1]
        )

    def _class_node(self, written: CharClass, position: int) -> Node:
        node = self.chars(written.chars(self._is_ascii, self._ignores_case, self.budget))
        if self._ignores_case or self._quirks.has_scoped_charset:
            self._quirks.note_class(node, written, position, self._is_ascii, self._ignores_case)
        return node

    # Repeats

    def on_QUANTIFIER(self, text: str, position: int) -> tuple[int, int | None, str, int]:
        self._last_quantifier = position + len(text)
        if self.gap is not None and (gap := self.gap.match(self.text, self._last_quantifier)):
            self._last_quantifier = gap.end()
        return *self.quantifier(text, position, _MAX_REPEAT), position

    def on_next_repeat(
        self, items: list[Node], body: Node, quantifier: tuple[int, int | None, str, int]
    ) -> list[Node]:
        least, most, suffix, position = quantifier
        if suffix == "+":
            self._quirks.note_possessive(body, most, position)
            # `re` never goes back into an earlier iteration, not even to reach the least count.
            items.append(Atomic(Repeat(Atomic(body), least, most)))
        else:
            items.append(Repeat(body, least, most, suffix == "?"))
        return items

    # Groups

    def _open(self, text: str, position: int) -> _Opening:
        self.enter(position)
        opening = _Opening(text, position, self._flags)
        self._openings.append(opening)
        return opening

    def on_OPEN(self, text: str, position: int) -> _Opening:
        opening = self._open(text, position)
        opening.number = self._group_count = self._group_count + 1
        return opening

    def on_EXTENSION_OPEN(self, text: str, position: int) -> _Opening:
        if text.startswith("(?P<"):
            name = self._checked_name(text[4:-1], position + 4)
            if name in self._numbers_by_name:
                raise self.error(f"redefinition of group name {name!r}", position + 4)
            self._numbers_by_name[name] = self._group_count + 1
            return self.on_OPEN(text, position)
        opening = self._open(text, position)
        if text[2] == "<" and self._outermost_lookbehind is None:
            self._outermost_lookbehind = opening, self._group_count
        elif text[-1] == ":" and text != "(?:":
            self._scope_flags(text, position)
        return opening

    def on_CLOSE(self, _text: str, position: int) -> None:
        if not self._openings:
            raise self.unexpected(position)
        self.leave()
        opening = self._openings.pop()
        if opening.outer_flags is not self._flags:
            self._set_flags(opening.outer_flags)
        if self._outermost_lookbehind is not None and self._outermost_lookbehind[0] is opening:
            self._outermost_lookbehind = None

    def on_group(self, opening: _Opening, branches: list[Node], _close: None) -> Node:
        body = self._choice(branches)
        if opening.number:
            group = self._closed_groups[opening.number] = Group(body, opening.number)
            return group
        if opening.text[-1] == ":":
            return body
        if opening.text == "(?>":
            return Atomic(body)
        look = Look(body, "<" in opening.text, "!" in opening.text, position=opening.position)
        if look.behind:
            self._lookbehinds.append(look)
        return look

    def _choice(self, branches: list[Node]) -> Node:
        if self._quirks.mismerged and len(branches) > 1:
            self._quirks.note_alternatives(branches)
        return choice(branches)

    def _check_lookbehinds(self, tree: Node) -> None:
        if not self._lookbehinds:
            return
        widths = Widths(self.budget)
        widths.of(tree)
        for look in self._lookbehinds:
            least, most = widths.of(look.children[0])
            if least > _MAX_LOOKBEHIND:
                raise self.error("looks too much behind", look.position)
            if least != most:
                raise self.error("look-behind requires fixed-width pattern", look.position)

    # References

    def _checked_name(self, name: str, position: int) -> str:
        if not name:
            raise self.error("missing group name", position)
        too_wide = self._is_bytes and not name.isascii() and sys.version_info >= (3, 12)
        if too_wide or not name.isidentifier():
            raise self.error(f"bad character in group name {name[:80]!r}", position)
        return name

    def _number_named(self, name: str, position: int) -> int:
        if self._checked_name(name, position) not in self._numbers_by_name:
            raise self.error(f"unknown group name {name[:80]!r}", position)
        return self._numbers_by_name[name]

    def _check_reference(self, number: int, position: int) -> None:
        if number not in self._closed_groups:
            raise self.error("cannot refer to an open group", position)
        if self._outermost_lookbehind is not None and number > self._outermost_lookbehind[1]:
            raise self.error("cannot refer to a group defined in the same lookbehind", position)

    def _backreference(self, number: int, position: int) -> Node:
        if number > self._group_count:
            raise self.error(f"invalid group reference {number}", position + 1)
        self._check_reference(number, position)
        self._quirks.note_reference(number)
        if not self._ignores_case:
            return nodes.Backreference(number, position)
        if self._is_ascii:
            return nodes.Backreference(number, position, characters.fold_ascii_reference)
        return nodes.Backreference(number, position, characters.fold_unicode_reference)

    def on_NAMED_REFERENCE(self, text: str, position: int) -> Node:
        return self._backreference(self._number_named(text[4:-1], position + 4), position)

    def on_CONDITION_OPEN(self, text: str, position: int) -> _Opening:
        opening = self._open(text, position)
        number = opening.number = self._condition_number(text[3:-1], position + 3)
        self._conditions.append((number, position + 3))
        if self._outermost_lookbehind is not None:
            self._check_reference(number, position + 3)
        self._quirks.note_reference(number)
        if number not in self._closed_groups:
            self._quirks.note_early_condition(position)
        return opening

    def _condition_number(self, name: str, position: int) -> int:
        # Before 3.12, anything that int() reads is a number: " 1", "+1", "1_0".
        if sys.version_info < (3, 12) or (name.isdecimal() and name.isascii()):
            try:
                number = int(name)
            except ValueError:
                return self._number_named(name, position)
            if number <= 0:
                raise self.error("bad group number", position)
            return number
        return self._number_named(name, position)

    def on_conditional(self, opening: _Opening, yes: list[Node], _close: None) -> Node:
        return Conditional(opening.number, sequence(yes), nodes.EMPTY, opening.position)

    def on_conditional_with_else(
        self, opening: _Opening, yes: list[Node], _bar: str, no: list[Node], _close: None
    ) -> Node:
        return Conditional(opening.number, sequence(yes), sequence(no), opening.position)

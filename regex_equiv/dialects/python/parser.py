"""The parser of the python dialect."""

import re
import sys
import unicodedata
from functools import partial
from string import ascii_letters

from ...charset import ALL_CHARS, BYTES, MAX_CODE_POINT, NO_CHARS
from ...charset.ascii_classes import NEWLINE
from ...errors import PatternError
from ...parsing.grouping import GroupingParser, Member, Opening, Quantifier
from ...parsing.pattern_parser import choice, sequence
from ...runtime.budget import Budget
from ...syntax import nodes
from ...syntax.nodes import Atomic, Chars, Conditional, Group, Literal, Look, Node, Repeat
from ...syntax.pattern import Pattern, Units
from ...syntax.tree_facts import Widths
from . import characters, quirks
from .characters import CharClass, Range
from .flags import CHARSET_LETTERS, LETTERS, LOCALE_REASON, flag_conflict
from .merging import Merger

# The longest lookbehind that `re` accepts, in characters.
_MAX_LOOKBEHIND = 2**32 - 1
_BYTES_PER_CASELESS_CHAR = 60
_DOT = Chars(~NEWLINE)
_CONTROL_ESCAPES = dict(zip("abfnrtv", "\a\b\f\n\r\t\v", strict=True))
_HEX_DIGITS = {"x": 2, "u": 4, "U": 8}
_NON_BOUNDARY_IN_EMPTY_TEXT = re.search(r"\B", "") is not None


class PythonParser(GroupingParser):
    """Translates grammar/python.lark into a tree, and rejects what `re` rejects."""

    grammar = "python"
    max_count = 2**32 - 2

    def __init__(self, source: str | bytes, letters: str, budget: Budget) -> None:
        super().__init__(source, budget)
        self._is_bytes = isinstance(source, bytes)
        self._given_letters = letters
        self._closed_groups: dict[int, Node] = {}
        self._numbers_by_name: dict[str, int] = {}
        self._lookbehinds: list[Look] = []
        self._conditions: list[tuple[int, int]] = []
        """The group number and the position of each conditional's test."""
        self._merger = Merger()
        self._has_comments = "(?#" in self.text
        self._quirk_collector = quirks.QuirkCollector(budget)
        self.set_flags(frozenset(letters))

    def pattern(self) -> Pattern:
        """Parse the source, run the checks that need the whole tree, and return the Pattern."""
        tree = self.read()
        for number, position in self._conditions:
            if number > self.group_count:
                raise self.error(f"invalid group reference {number}", position)
        if self._lookbehinds:
            self._check_lookbehinds(tree)
        search_starts = None
        if self._quirk_collector.has_scoped_charset:
            search_starts = self._quirk_collector.search_starts(tree, self._is_ascii)
        return Pattern(
            "python",
            self.source,
            tree,
            # A str pattern has the flag u whether or not it is given.
            flags=self._given_letters.replace("u", ""),
            group_count=self.group_count,
            group_names=self.group_names,
            units=Units.BYTES if self._is_bytes else Units.CODE_POINTS,
            universe=BYTES if self._is_bytes else ALL_CHARS,
            search_start=None if search_starts is None else Chars(search_starts),
            quirks=tuple(self._quirk_collector.quirks),
            conditional_notes=self.conditional_notes,
            engine=partial(quirks.run_re, self.source, self._given_letters),
            optimizer=self._merger.merged,
        )

    def on_start(self, _flags: list[None], branches: list[Node]) -> Node:
        return self._choice(branches)

    def other_syntax_error(self, position: int) -> PatternError:
        """Return the error for a malformed `(?` construct or a third branch of a conditional."""
        rest = self.text[position:]
        if flags := self.terminal("GLOBAL_FLAGS").match(rest):
            self._check_letters(flags[0][2:-1], position + 2)
            return self.error("global flags not at the start of the expression", position)
        if rest.startswith("|"):
            return self.error("conditional backref with more than two branches", position)
        if rest.startswith("(?#"):
            return self.error("missing ) to close the comment", position)
        if name := re.match(r"\(\?(?:P[<=]|\()", rest):
            return self.error("unterminated group name", position + name.end())
        if flags := re.match(rf"\(\?(?=[{LETTERS}-])[{LETTERS}]*(?:-[{LETTERS}]*)?", rest):
            return self.error("bad inline flags: expected a flag, : or )", position + flags.end())
        if rest.startswith("(?"):
            return self._unknown_extension(position)
        return super().other_syntax_error(position)

    def _unknown_extension(self, position: int) -> PatternError:
        extension = self.text[position + 1 : position + 4]
        if extension[1:2] not in ("P", "<"):
            extension = extension[:2]
        advice = " (a named group is (?P<name>...))" if extension.startswith("?<") else ""
        return self.error(f"unknown extension {extension}{advice}", position + 1)

    # Flags

    def set_flags(self, flags: frozenset[str]) -> None:
        """Use `flags` from here on, and skip the comments and white space that they allow."""
        self.flags = flags
        self._is_ascii = self._is_bytes or "a" in flags
        self._ignores_case = "i" in flags
        if "x" in flags:
            self.gap = self.terminal("FREE_SPACE")
        else:
            self.gap = self.terminal("COMMENTS") if self._has_comments else None

    def _check_letters(self, letters: str, position: int) -> None:
        """Raise an error if `letters` has an unknown or unsupported inline flag."""
        for offset, letter in enumerate(letters):
            if letter == "t" and sys.version_info < (3, 13) and self.text[position - 1] == "?":
                raise self.unsupported("the TEMPLATE flag", position + offset)
            if letter not in LETTERS:
                if not offset and self.text[position - 1] == "?":
                    raise self._unknown_extension(position - 2)
                raise self.error(f"unknown flag {letter}", position + offset)

    def _check_added_flags(self, letters: str, existing: frozenset[str], position: int) -> None:
        """Raise an error if the flags `letters` cannot be turned on together with `existing`."""
        self._check_letters(letters, position)
        if reason := flag_conflict({*letters, *existing}, self.source):
            raise self.error(f"bad inline flags: {reason}", position)
        if "L" in letters:
            raise self.unsupported("the LOCALE flag", position, LOCALE_REASON)

    def on_GLOBAL_FLAGS(self, text: str, position: int) -> None:
        self._check_added_flags(text[2:-1], self.flags, position + 2)
        self.set_flags(self.flags.union(text[2:-1]))

    def _apply_scoped_flags(self, text: str, position: int) -> None:
        """Check and apply the flags of a group opener such as `(?i-s:`."""
        added, dash, removed = text[2:-1].partition("-")
        removed_position = position + 3 + len(added)
        self._check_added_flags(added, frozenset(), position + 2)
        self._check_letters(removed, removed_position)
        if dash and not removed:
            raise self.error("missing flag", removed_position)
        if CHARSET_LETTERS.intersection(removed):
            raise self.error("bad inline flags: cannot turn off 'a', 'u' or 'L'", removed_position)
        if set(added) & set(removed):
            raise self.error("bad inline flags: flag turned on and off", removed_position)
        kept = self.flags
        if CHARSET_LETTERS.intersection(added):
            kept -= CHARSET_LETTERS
            self._quirk_collector.has_scoped_charset = True
        self.set_flags(kept.union(added).difference(removed))

    # Characters

    def on_LITERALS(self, text: str, position: int) -> Node:
        if not self._ignores_case:
            return Literal(text)
        self.budget.hold(_BYTES_PER_CASELESS_CHAR * len(text))
        items: list[Node] = []
        for char in text:
            variants = characters.case_variants(char, self._is_ascii)
            items.append(Literal(char) if variants is None else Chars(variants))
            self._merger.classes[items[-1]] = False, [Member(position, ord(char))]
        if text[-1] > "\uffff":
            self._quirk_collector.record_literal(items[-1], text[-1], position + len(text) - 1)
        return sequence(items)

    def on_DOT(self, _text: str, _position: int) -> Node:
        return nodes.ANY if "s" in self.flags else _DOT

    def on_ANCHOR(self, text: str, position: int) -> Node:
        multiline = "m" in self.flags
        if text == "^":
            return nodes.line_start(NEWLINE) if multiline else nodes.TEXT_START
        if text == "$":
            return nodes.line_end(NEWLINE) if multiline else nodes.TEXT_END_OR_FINAL_NEWLINE
        if text == "\\z" and sys.version_info < (3, 14):
            raise self.error("bad escape \\z (the end of the text is \\Z)", position)
        if text[1] in "AZz":
            return nodes.TEXT_START if text[1] == "A" else nodes.TEXT_END
        boundary = nodes.word_boundary(characters.category("w", self._is_ascii), text == "\\B")
        if text == "\\B":
            advice = "run this on the Python that you use"
            self.add_note("engine-version", f"before 3.14, \\B fails in an empty string; {advice}")
        if text == "\\b" or _NON_BOUNDARY_IN_EMPTY_TEXT:
            return boundary
        at_end = nodes.Sequence(nodes.TEXT_END, Look(nodes.ANY, behind=True))
        return nodes.Sequence(boundary, nodes.Choice(Look(nodes.ANY), at_end))

    def on_ESCAPE(self, text: str, position: int) -> Node:
        if text[1] in "dDsSwW":
            return self.on_class((False, position), [self.on_CLASS_ESCAPE(text, position)], None)
        if text[1] in "123456789" and len(text) < 4:
            return self._backreference(int(text[1:]), position)
        return self.on_LITERALS(self._escaped_char(text, position), position)

    def _escaped_char(self, text: str, position: int) -> str:
        """Return the character that the escape `text` stands for, or raise PatternError."""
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

    def on_CLASS_ESCAPE(self, text: str, position: int) -> Member:
        if text[1] in "dDsSwW":
            # `re` folds case over the whole class, including escapes such as \w. So the escape's
            # letter is kept in `first`, and its set is computed later.
            return Member(position, ord(text[1]), chars=NO_CHARS)
        return self.on_CLASS_CHAR(self._escaped_char(text, position), position)

    def on_range(self, start: Member, _dash: str, end: Member) -> Member | list[Member]:
        self._merger.range_positions.add(start.position)
        return super().on_range(start, _dash, end)

    def on_class(self, opening: tuple[bool, int], members: list[Member], _close: None) -> Node:
        ranges = tuple(
            Range(first, last) if position in self._merger.range_positions else (first, last)
            for position, first, last, chars in members
            if chars is None
        )
        letters = {chr(member.first): None for member in members if member.chars is not None}
        negated, position = opening
        char_class = CharClass(ranges, "".join(letters), negated)
        node = self.chars(char_class.chars(self._is_ascii, self._ignores_case, self.budget))
        if self._ignores_case or self._quirk_collector.has_scoped_charset:
            self._quirk_collector.record_class(
                node, char_class, position, self._is_ascii, self._ignores_case
            )
        self._merger.classes[node] = negated, members
        return node

    # Repeats

    def repeat(self, body: Node, quantifier: Quantifier) -> Node:
        """Return the node for a greedy, lazy or possessive repeat of `body`."""
        least, most, suffix, position, span = quantifier
        if suffix != "+":
            return Repeat(body, least, most, suffix == "?", span=span)
        self._quirk_collector.check_possessive(body, most, position)
        # `re` never backtracks into an earlier iteration, not even to reach the minimum count.
        return Atomic(Repeat(Atomic(body), least, most, span=span))

    # Groups

    def on_OPEN(self, text: str, position: int) -> Opening:
        return self.open_group(text, position, True)

    def on_EXTENSION_OPEN(self, text: str, position: int) -> Opening:
        if text.startswith("(?P<"):
            name = self._checked_name(text[4:-1], position + 4)
            if name in self._numbers_by_name:
                raise self.error(f"redefinition of group name {name!r}", position + 4)
            self._numbers_by_name[name] = self.group_count + 1
            self.group_names[self.group_count + 1] = name
            return self.on_OPEN(text, position)
        opening = self.open_group(text, position)
        if text[-1] == ":" and text != "(?:":
            self._apply_scoped_flags(text, position)
        return opening

    def on_group(self, opening: Opening, branches: list[Node], _close: Opening) -> Node:
        body = self._choice(branches)
        if opening.number:
            group = self._closed_groups[opening.number] = Group(body, opening.number)
            return group
        if opening.text[-1] == ":":
            if opening.text != "(?:":
                self._merger.flag_groups.add(body)
            return body
        if opening.text == "(?>":
            return Atomic(body)
        look = Look(body, "<" in opening.text, "!" in opening.text, position=opening.position)
        if look.behind:
            self._lookbehinds.append(look)
        return look

    def _choice(self, branches: list[Node]) -> Node:
        if self._quirk_collector.unsafe_to_merge and len(branches) > 1:
            self._quirk_collector.check_alternatives(branches)
        return choice(branches)

    def _check_lookbehinds(self, tree: Node) -> None:
        """Raise PatternError if a lookbehind is too long or has no fixed width."""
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
        is_non_ascii_bytes = self._is_bytes and not name.isascii() and sys.version_info >= (3, 12)
        if is_non_ascii_bytes or not name.isidentifier():
            raise self.error(f"bad character in group name {name[:80]!r}", position)
        return name

    def _named_group_number(self, name: str, position: int) -> int:
        if self._checked_name(name, position) not in self._numbers_by_name:
            raise self.error(f"unknown group name {name[:80]!r}", position)
        return self._numbers_by_name[name]

    def _check_reference(self, number: int, position: int) -> None:
        """Raise PatternError if the group is not yet closed, or is in the current lookbehind."""
        if number not in self._closed_groups:
            raise self.error("cannot refer to an open group", position)
        lookbehind = self._outermost_lookbehind()
        if lookbehind is not None and number > lookbehind.groups_before:
            raise self.error("cannot refer to a group defined in the same lookbehind", position)

    def _outermost_lookbehind(self) -> Opening | None:
        self.budget.tick(len(self.openings) // 8)
        return next((opening for opening in self.openings if opening.text[:3] == "(?<"), None)

    def _backreference(self, number: int, position: int) -> Node:
        if number > self.group_count:
            raise self.error(f"invalid group reference {number}", position + 1)
        self._check_reference(number, position)
        self._quirk_collector.record_reference(number)
        if not self._ignores_case:
            return nodes.Backreference(number, position)
        if self._is_ascii:
            return nodes.Backreference(number, position, characters.fold_ascii_reference)
        return nodes.Backreference(number, position, characters.fold_unicode_reference)

    def on_NAMED_REFERENCE(self, text: str, position: int) -> Node:
        return self._backreference(self._named_group_number(text[4:-1], position + 4), position)

    def on_CONDITION_OPEN(self, text: str, position: int) -> Opening:
        opening = self.open_group(text, position)
        number = opening.number = self._condition_number(text[3:-1], position + 3)
        self._conditions.append((number, position + 3))
        if self._outermost_lookbehind() is not None:
            self._check_reference(number, position + 3)
        self._quirk_collector.record_reference(number)
        if number not in self._closed_groups:
            self._quirk_collector.add_early_condition(position)
        return opening

    def _condition_number(self, name: str, position: int) -> int:
        """Return the number of the group that a conditional tests, given its name or number."""
        # Before Python 3.12, anything that int() accepts is a number: " 1", "+1", "1_0".
        if sys.version_info < (3, 12) or (name.isdecimal() and name.isascii()):
            try:
                number = int(name)
            except ValueError:
                return self._named_group_number(name, position)
            if number <= 0:
                raise self.error("bad group number", position)
            return number
        return self._named_group_number(name, position)

    def on_conditional(self, opening: Opening, yes: list[Node], _close: None) -> Node:
        return Conditional(opening.number, sequence(yes), nodes.EMPTY, opening.position)

    def on_conditional_with_else(
        self, opening: Opening, yes: list[Node], _bar: str, no: list[Node], _close: None
    ) -> Node:
        return Conditional(opening.number, sequence(yes), sequence(no), opening.position)

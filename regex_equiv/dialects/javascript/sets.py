"""JavaScript with the flag v, whose classes can nest, use set operators and contain strings."""

from typing import NamedTuple

from ...charset import ASCII, NO_CHARS, CharSet
from ...charset.engine_tables import listed_strings
from ...parsing.grouping import Member
from ...parsing.pattern_parser import sequence
from ...syntax.nodes import Choice, Node
from ...syntax.pattern import Quirk
from .strict import StrictParser

# Estimates of memory use, for the budget.
_BYTES_PER_STRING = 200
_BYTES_PER_STRING_NODE = 300


class ClassSet(NamedTuple):
    """The value of a class: its single characters, and its strings of any other length.

    Under the flag i, `chars` has all case variants and `strings` are in one canonical case.
    """

    chars: CharSet = NO_CHARS
    strings: frozenset[str] = frozenset()
    may_hold_strings: bool = False
    """Whether the syntax alone suggests that the set has strings. If so, it cannot be negated."""


class SetsParser(StrictParser):
    """The parser for patterns with the flag v."""

    grammar = "javascript_sets"
    escapable_in_class = "&-!#%,:;<=>@`~"

    def property_set(self, chars: CharSet, negated: bool) -> CharSet:
        """Return the characters of a property. Under v, case is folded before negation."""
        if chars != ASCII:
            chars = self.folded(chars)
        elif self.folding is not None:
            self.add_note(
                "engine-version",
                "Node 24, unlike the standard, never folds \\p{ASCII}; list the characters",
            )
        return ~chars if negated else chars

    def _property_of_strings(self, text: str) -> ClassSet | None:
        """Return the set if `text` is a property of strings, such as `\\p{RGI_Emoji}`, or None."""
        is_candidate = text.startswith("\\p{") and text[3].isupper()
        strings = listed_strings("javascript", text[3:-1]) if is_candidate else None
        return None if strings is None else self._set_of(strings)

    def _set_of(self, strings: list[str]) -> ClassSet:
        """Return the set of `strings`, case-folded if the flag i is set."""
        self.budget.hold(_BYTES_PER_STRING * len(strings))
        longer = [string for string in strings if len(string) != 1]
        if self.folding is not None:
            longer = ["".join(map(self.folding.canonical, string)) for string in longer]
        singles = CharSet.of(string for string in strings if len(string) == 1)
        return ClassSet(self.folded(singles), frozenset(longer), bool(longer))

    def on_ESCAPE(self, text: str, position: int) -> Node | list[Node]:
        strings = self._property_of_strings(text)
        return super().on_ESCAPE(text, position) if strings is None else self._node(strings)

    def on_CLASS_ESCAPE(self, text: str, position: int) -> Member | ClassSet:  # type: ignore[override]
        return self._property_of_strings(text) or super().on_CLASS_ESCAPE(text, position)

    def on_SET_CHAR(self, text: str, position: int) -> Member:
        return self.on_CLASS_CHAR(text, position)

    def on_CLASS_OPEN(self, text: str, position: int) -> tuple[bool, int]:
        self.enter(position)
        self.class_position = position
        return text.endswith("^"), position

    def on_CLASS_CLOSE(self, _text: str, _position: int) -> None:
        self.leave()
        outer = self.open_positions[-1] if len(self.open_positions) > len(self.openings) else None
        self.class_position = outer

    def _require_character(self, single: Member | ClassSet) -> Member:
        """Return `single`, or raise PatternError if it is a set and not one character."""
        if isinstance(single, ClassSet) or single.chars is not None:
            reason = "expected a single character but found a set in the class"
            raise self.error(reason, self.class_position or 0)
        return single

    def on_single_operand(self, single: Member | ClassSet) -> ClassSet:
        return single if isinstance(single, ClassSet) else ClassSet(self.class_chars([single]))

    def on_set_range(self, start: Member | ClassSet, dash: str, end: Member | ClassSet) -> ClassSet:
        members = self.on_first_item(
            self.on_range(self._require_character(start), dash, self._require_character(end))
        )
        return ClassSet(self.class_chars(members))

    def on_next_string(
        self, strings: list[list[Member]], _bar: str, string: list[Member]
    ) -> list[list[Member]]:
        strings.append(string)
        return strings

    def on_first_string(self, string: list[Member]) -> list[list[Member]]:
        return [string]

    def on_strings(self, _open: str, strings: list[list[Member]], _close: str) -> ClassSet:
        texts = [
            "".join(chr(self._require_character(member).first) for member in string)
            for string in strings
        ]
        singles = [text for text in texts if len(text) == 1]
        if self.folding is not None and (cased := list(filter(self.folding.is_cased, singles))):
            construct = "one letter in \\q{...} under the flag i"
            why = "V8, unlike the standard, matches only one of its cases"
            chars, position = self.folded(CharSet.of(cased)), self.class_position or 0
            self.quirks.append(Quirk(construct, position, why, only_with=chars))
        return self._set_of(texts)

    def on_AND(self, text: str, _position: int) -> str:
        if self.folding is not None:
            self.note_older_node(f"do not all fold case before {text} in a class")
        return text

    on_MINUS = on_AND

    def on_empty_set(self) -> ClassSet:
        return ClassSet()

    def _operation_result(
        self, chars: CharSet, strings: frozenset[str], may_hold_strings: bool
    ) -> ClassSet:
        """Return the result of a set operation, and charge the budget for the operation."""
        self.budget.tick(chars.size_in_bytes // 1024 + len(strings) // 16)
        return ClassSet(chars, strings, may_hold_strings)

    def on_unite(self, left: ClassSet, right: ClassSet) -> ClassSet:
        either = left.may_hold_strings or right.may_hold_strings
        return self._operation_result(
            left.chars | right.chars, left.strings | right.strings, either
        )

    def on_intersect(self, left: ClassSet, _sign: str, right: ClassSet) -> ClassSet:
        both = left.may_hold_strings and right.may_hold_strings
        return self._operation_result(left.chars & right.chars, left.strings & right.strings, both)

    def on_subtract(self, left: ClassSet, _sign: str, right: ClassSet) -> ClassSet:
        strings = left.strings - right.strings
        return self._operation_result(left.chars - right.chars, strings, left.may_hold_strings)

    def on_set(self, opening: tuple[bool, int], contents: ClassSet, _close: None) -> ClassSet:
        negated, position = opening
        if negated and contents.may_hold_strings:
            raise self.error("strings are not allowed in the negated class", position)
        return ClassSet(~contents.chars) if negated else contents

    def on_outermost_set(self, opening: tuple[bool, int], contents: ClassSet, _close: None) -> Node:
        return self._node(self.on_set(opening, contents, _close))

    def _node(self, members: ClassSet) -> Node:
        """Return the node for a class.

        It tries the longest strings first, then the single characters, then the empty string.
        """
        if not members.strings:
            return self.chars(members.chars)
        self.budget.hold(_BYTES_PER_STRING_NODE * len(members.strings))
        strings = sorted(members.strings, key=lambda string: (-len(string), string))
        options = [sequence(self.letters(string)) for string in strings]
        options.insert(len(options) - ("" in members.strings), self.chars(members.chars))
        return Choice(*options)

"""Parsing of PCRE2's literals, escapes and classes, with and without UTF and UCP.

UTF makes the pattern and the input code points instead of bytes. UCP makes `\\d`, `\\s`, `\\w` and
the POSIX classes use Unicode properties.
"""

import re

from ...charset import ALL_CHARS, ASCII, BYTES, MAX_CODE_POINT, NO_CHARS, SURROGATES, CharSet
from ...charset.ascii_classes import DIGITS, NEWLINE, POSIX, SPACES, WORD
from ...charset.engine_tables import ASCII_FOLDING, case_folding
from ...parsing.grouping import GroupingParser, Member
from ...runtime.budget import Budget
from ...syntax.nodes import Node
from ...text import escape
from . import sets
from .disjointness import VERTICAL
from .items import Item, Shapes
from .versions import note_older_version, note_regression, note_unicode

SET_LETTERS = "dDsSwWhHvVpP"

_BYTES_PER_MEMBER = 100
_CONTROL_ESCAPES = dict(zip("aefnrt", "\a\x1b\f\n\r\t", strict=True))
_BRACED_NUMBER = re.compile(r"\\(?:x\{|o\{|N\{[ \t]*U\+)[ \t]*([0-9a-fA-F]+)[ \t]*\}")
_ASCII_SETS = {"d": DIGITS, "s": SPACES, "w": WORD, "h": sets.HORIZONTAL, "v": VERTICAL}
# PCRE2 stores a class with at least this many ranges above U+00FF as several lists, which start at
# the code points in _LIST_STARTS.
_MIN_RANGES_FOR_LISTS = 6
_LIST_STARTS = (0x10000, 0x8000)
# The scripts and properties that came with Unicode 15 and 16, and that PCRE2 10.42 does not know.
_NEWER_PROPERTIES = frozenset(
    """gara garay gukh gurungkhema idcompatmathcontinue idcompatmathstart idsu idsunaryoperator incb
    kawi kiratrai krai mcm modifiercombiningmark nagm nagmundari olonal onao sunu sunuwar todhri
    todr tulutigalari tutg""".split()  # noqa: SIM905
)


class CharacterParser(GroupingParser):
    """The part of the PCRE2 parser that handles single characters and sets of characters."""

    is_utf = False
    is_ucp = False

    def __init__(self, source: str | bytes, budget: Budget, is_php: bool) -> None:
        super().__init__(source, budget)
        self.is_php = is_php
        self.shapes: Shapes = {}
        self._class_properties: dict[int, str] = {}
        """The item kind of each class member that PCRE2 compiles as a property, by position."""

    def set_flags(self, flags: frozenset[str]) -> None:
        """Use `flags` from here on, with the case folding and the skipped text that they imply."""
        self.flags = flags
        self.folding = None
        if "i" in flags:
            self.folding = case_folding("pcre2") if self.is_utf or self.is_ucp else ASCII_FOLDING
            if "r" in flags and (self.is_utf or self.is_ucp):
                self.folding = sets.restricted_folding()
        if "x" in flags:
            self.gap = self.terminal("FREE_UNICODE_SPACE" if self.is_utf else "FREE_SPACE")
        else:
            self.gap = self.terminal("SILENCE")

    def _check_literal(self, text: str, position: int) -> None:
        """Raise Unsupported if a str pattern has a non-ASCII character while UTF is off."""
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
        return self.node_of(Item("any", ALL_CHARS) if "s" in self.flags else Item(".", ~NEWLINE))

    def node_of(self, item: Item) -> Node:
        """Return a node for the characters of `item`, and record `item` as its shape."""
        node = self.chars(item.chars)
        self.shapes[node] = item
        return node

    def escaped_char(self, text: str, position: int) -> str:
        """Return the character that the escape `text` stands for, or raise PatternError."""
        letter = text[1]
        if letter in _CONTROL_ESCAPES:
            return _CONTROL_ESCAPES[letter]
        if not (letter.isascii() and letter.isalnum()):
            self._check_literal(letter, position + 1)
            return letter
        braced = _BRACED_NUMBER.fullmatch(text)
        if braced and re.search("[ \t]", text):
            note_older_version(self, "10.43", "rejects spaces inside the braces of an escape")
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

    def named_set(self, text: str, position: int) -> Item:
        """Return the item for an escape that names a set, such as `\\d` or `\\p{L}`."""
        letter, negated = text[1].lower(), text[1].isupper()
        if letter == "p":
            return self._property(text[3:-1] if len(text) > 3 else text[2:], negated, position)
        if self.is_ucp and letter in sets.UCP_ESCAPES and f"a{letter.upper()}" not in self.flags:
            self._note_grep()
            return self._property(sets.UCP_ESCAPES[letter], negated, position)
        return Item(text, ~_ASCII_SETS[letter] if negated else _ASCII_SETS[letter])

    def _note_grep(self) -> None:
        """Add a note that `grep -P` lacks UCP, if UCP comes only from the flag u."""
        if self.is_utf and not self.is_php and "(*UCP)" not in self.text[:100]:
            text = "grep -P is UTF without UCP, where \\d is ASCII; to ask for that, write (*UTF)"
            self.add_note("engine-version", f"{text} in place of the flag u", ~ASCII)

    def _property(self, raw_name: str, negated: bool, position: int) -> Item:
        """Return the item for a Unicode property, and add notes about older versions."""
        name, has_caret = sets.normalize_property(raw_name)
        if name in ("lu", "ll", "lt") and self.folding is not None:
            note_older_version(
                self, "10.45", "keeps \\p{Lu}, \\p{Ll} and \\p{Lt} apart under the flag i"
            )
            name = "l&"
        item = sets.property_item(name, negated != has_caret) if raw_name.isascii() else None
        if item is None:
            raise self.error(f"unknown property {raw_name[:60]!r}", position)
        note_unicode(self)
        if name.rpartition("=")[2] in _NEWER_PROPERTIES or re.match(r"[-_\s]+\^", raw_name):
            note_older_version(self, "10.45", f"can reject the property {escape(raw_name[:40])}")
        if name == "xwd":
            self._note_word()
        return item

    def _note_word(self) -> None:
        """Add a note that the Unicode `\\w` of older versions has fewer characters."""
        if self.is_utf:
            newer = sets.properties("mn", "pc") - ASCII
            note_older_version(
                self, "10.43", "leaves marks and connectors out of \\w and \\b", newer
            )

    def on_CLASS_OPEN(self, text: str, position: int) -> tuple[bool, int]:
        if self.terminal("POSIX_CLASS").match(self.text, position):
            raise self.error("POSIX class outside a class (write it as in [[:alpha:]])", position)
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
        self.budget.hold(_BYTES_PER_MEMBER * len(text))
        quoted = text[2:].removesuffix("\\E")
        return [
            self.on_CLASS_CHAR(char, offset) for offset, char in enumerate(quoted, position + 2)
        ]

    def on_CLASS_ESCAPE(self, text: str, position: int) -> Member:
        if text[1] in SET_LETTERS:
            item = self.named_set(text, position)
            if item.kind in ("property", "any", "low"):
                self._class_properties[position] = item.kind
            return Member(position, chars=item.chars)
        if text[1] == "k":
            note_older_version(self, "10.45", "rejects \\k in a class")
        char = {"b": "\b", "8": "8", "9": "9", "g": "g", "k": "k"}.get(text[1])
        code = ord(char or self.escaped_char(text, position))
        return Member(position, code, code)

    def on_POSIX_CLASS(self, text: str, position: int) -> Member:
        name = text[2:-2].removeprefix("^")
        if text[1] != ":" or name not in POSIX:
            raise self.error(f"unknown POSIX class {text[:40]}", position)
        is_ascii = "aP" in self.flags or ("aT" in self.flags and name in ("digit", "xdigit"))
        if self.is_ucp and not is_ascii:
            chars = sets.unicode_posix(name)
            note_unicode(self)
            if name not in ("ascii", "blank"):
                self._class_properties[position] = "property"
            if name == "word":
                self._note_word()
            if name == "xdigit":
                note_older_version(self, "10.43", "keeps [:xdigit:] to ASCII", chars - ASCII)
        else:
            chars = POSIX["alpha" if self.folding and name in ("upper", "lower") else name]
        return Member(position, chars=~chars if text[2] == "^" else chars)

    def on_range(
        self, start: Member | list[Member], _dash: str, end: Member | list[Member]
    ) -> list[Member]:
        """Return a range's members. In quoted text, only the character by the dash is its end."""
        before, after = self.on_first_item(start), self.on_first_item(end)
        if after[1:] and self.text.startswith("\\E-", after[-1].position + 1):
            raise self.unsupported("quoted text between two ranges", after[0].position)
        middle = super().on_range(before.pop(), _dash, after.pop(0))
        return [*before, *self.on_first_item(middle), *after]

    def on_RANGE_DASH(self, text: str, position: int) -> Member:
        return self.on_CLASS_CHAR(text, position)

    def on_trailing_dash(self, start: Member | list[Member], dash: Member) -> list[Member]:
        return [*self.on_first_item(start), dash]

    def on_class(self, opening: tuple[bool, int], members: list[Member], _close: None) -> Node:
        negated = opening[0]
        kinds = [self._class_properties.get(member.position) for member in members]
        listed = self.class_chars(
            [member for member, kind in zip(members, kinds, strict=True) if not kind]
        )
        named = self.class_chars(
            [member for member, kind in zip(members, kinds, strict=True) if kind == "property"]
        )
        if "any" in kinds and (self.is_utf or "property" not in kinds or None in kinds):
            listed = ALL_CHARS
        elif "any" in kinds:
            note_regression(self, "drop \\p{Any} from a class of properties without UTF")
        if self.is_utf:
            listed = self._without_lost_range(listed)
        chars = ~(listed | named) if negated else listed | named
        return self.node_of(Item(self._class_kind(members, listed, bool(named), negated), chars))

    def _without_lost_range(self, chars: CharSet) -> CharSet:
        """Return `chars` without the characters that PCRE2 loses when it stores a long class.

        A range that crosses U+00FF loses its upper part if the next range is in a later list.
        """
        if chars.bits >> 0xFF & 3 != 3:
            return chars
        _, *later = high = list((chars - BYTES).ranges())
        end = next((start for start in _LIST_STARTS if later and later[0][0] >= start), None)
        if len(high) < _MIN_RANGES_FOR_LISTS or end is None:
            return chars
        note_regression(self, "lose part of a range across U+00FF in a long class")
        return chars - CharSet.between(0x100, end - 1)

    def _class_kind(
        self, members: list[Member], listed: CharSet, has_properties: bool, negated: bool
    ) -> str:
        """Return the `Item.kind` that a class compiles to.

        `listed` has the characters of the members that are not properties, before any negation.
        """
        letters = [
            chr(member.first)
            for member in members
            if member.chars is None and member.first == member.last
        ]
        if len(letters) == len(members) == 1:
            return "not char" if negated else "char"
        if len(letters) == len(members) == 2 and not negated and letters[0] != letters[1]:
            is_unicode = self.is_utf or self.is_ucp
            if case_folding("pcre2").variants(letters[0]) == CharSet.of(letters) and (
                is_unicode or letters[0].isascii()
            ):
                return "char"
        high = listed - BYTES if self.is_utf else NO_CHARS
        if has_properties and high != ~BYTES:
            return "with properties"
        if high and high != ~BYTES:
            if listed & BYTES:
                return "wide"
            return "wide only, negated" if negated else "wide only"
        is_high = bool(high) != negated
        low = (~listed if negated else listed) & BYTES
        if low == BYTES and (is_high or not self.is_utf):
            return "any"
        return "high" if is_high else "low"

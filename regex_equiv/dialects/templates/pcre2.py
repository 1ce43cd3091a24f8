"""The templates of `pcre2_substitute`, with its options EXTENDED and UNSET_EMPTY."""

from ...runtime.budget import Budget
from ...syntax.pattern import Units
from ...syntax.template import Piece, Surroundings, Template
from ...syntax.tree_facts import groups_always_set
from ...text import shorten
from .dollar import AROUND_MATCH
from .reader import TemplateReader, Token

_FIXED: dict[str, list[Piece]] = {
    **AROUND_MATCH,
    "$_": [Surroundings.BEFORE, 0, Surroundings.AFTER],
}
_CONTROL_ESCAPES = dict(zip("abefnrtv", "\a\b\x1b\f\n\r\t\v", strict=True))
_MAX_CODE_POINT = 0x10FFFF


class Pcre2Reader(TemplateReader):
    """Parses the templates of PCRE2 10.47."""

    special = (
        r"\$(?:[$&`'_]|(?P<unmodelled>\+(?!\{)|\{?\*MARK|\{\w+:[-+])"
        r"|(?P<key>[0-9]+|\w+|\{\w+\}|<\w+>))?"
        r"|\\(?:Q(?P<quoted>.*?)(?:\\E|\Z)|g(?P<bracketed><\w+>)|(?P<digits>[0-9]+)"
        r"|(?P<code>[xo]\{[ \t]*\w+[ \t]*\}|N\{[ \t]*U\+\w+[ \t]*\}|x[0-9a-fA-F]{1,2})|c[ -~]|.?)"
    )
    foreign = "(?!)"
    advice = "PCRE2 inserts groups with $1 and ${name}, and the match with $0"

    def template(self) -> Template:
        template = super().template()
        always_set = groups_always_set(self.pattern.tree, Budget(None, None))
        if optional := [group for group in template.groups if group not in always_set]:
            note = (
                f"group {optional[0]} inserts nothing if it takes no part, as with the option "
                "PCRE2_SUBSTITUTE_UNSET_EMPTY; without that option, the call then fails"
            )
            return template._replace(notes=(*template.notes, note))
        return template

    def meaning(self, token: Token) -> list[Piece]:
        written = token[0]
        if written[0] == "\\":
            self.note(
                "a backslash starts an escape, as with the option PCRE2_SUBSTITUTE_EXTENDED; "
                "without that option, it is plain text"
            )
            return self._escape(token)
        if written[1:2] in tuple("&`'_<"):
            self.note(f"PCRE2 before 10.45 reads {shorten(written)} differently or rejects it")
        if written in _FIXED:
            return _FIXED[written]
        if token["unmodelled"]:
            raise self.unsupported(
                "an insertion that depends on which groups or marks are set", token
            )
        if not token["key"]:
            raise self.error("expected a group after $ (a dollar sign is $$)", token)
        return self._group(token["key"], token, may_be_number=written[1] != "<")

    def _group(self, key: str, token: Token, may_be_number: bool = True) -> list[Piece]:
        """Return the group whose number or name is `key`, which may be in brackets."""
        name = key.strip("{}<>")
        if may_be_number and name.isascii() and name.isdigit():
            return self.numbered(name, token)
        if not name.isascii() and not self.pattern.numbers_of(name):
            raise self.unsupported("a character outside ASCII directly after a name", token)
        return self.named(name, token)

    def _escape(self, token: Token) -> list[Piece]:
        written, letter = token[0], token[0][1:2]
        if token["quoted"] is not None or letter == "E":
            return [token["quoted"] or ""]
        if token["bracketed"]:
            return self._group(token["bracketed"], token)
        if digits := token["digits"]:
            # As in a pattern, a number that is not a group's may be an octal code.
            if digits[0] != "0" and (len(digits) == 1 or digits[0] > "7" or self.has_group(digits)):
                return self.numbered(digits, token)
            length = 3 - len(digits[:3].ljust(3, "8").lstrip("01234567"))
            return [self._char(digits[:length], 8, token), digits[length:]]
        if token["code"] and (letter != "N" or self.pattern.units is not Units.BYTES):
            digits = written[2:].strip("{ \t}").removeprefix("U+")
            return [self._char(digits, 8 if letter == "o" else 16, token)]
        if letter == "c" and len(written) == 3:
            return [chr(ord(written[2].upper()) ^ 0x40)]
        if letter in tuple("LUlu"):
            raise self.unsupported("case conversion", token)
        if letter in _CONTROL_ESCAPES or (letter and not (letter.isascii() and letter.isalnum())):
            return [_CONTROL_ESCAPES.get(letter, letter)]
        raise self.error(
            f"bad escape {shorten(written)}" if letter else "trailing backslash", token
        )

    def _char(self, digits: str, base: int, token: Token) -> str:
        """Return the character with the code `digits`, or raise PatternError."""
        if not set(digits.lower()) <= set("0123456789abcdef"[:base]):
            raise self.error(f"bad escape {shorten(token[0])}", token)
        code, universe = int(digits, base), self.pattern.universe
        if code > _MAX_CODE_POINT or (universe is not None and chr(code) not in universe):
            raise self.error(f"{shorten(token[0])} is not the code of a character", token)
        return chr(code)

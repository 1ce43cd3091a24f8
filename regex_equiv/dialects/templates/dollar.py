"""The template syntaxes that insert groups with a dollar sign: JavaScript, Java, PHP and Go."""

import re

from ...charset import NO_CHARS
from ...charset.engine_tables import property_chars
from ...syntax.template import Piece, Surroundings
from ...text import counted, shorten
from .reader import TemplateReader, Token

AROUND_MATCH: dict[str, list[Piece]] = {
    "$$": ["$"],
    "$&": [0],
    "$`": [Surroundings.BEFORE],
    "$'": [Surroundings.AFTER],
}


class _LongestNumberReader(TemplateReader):
    """A syntax in which a number ends before the digit that would make it too large."""

    def group_and_digits(self, digits: str, token: Token) -> list[Piece]:
        """Return the group that `digits` begins with, followed by the remaining digits as text."""
        length = len(digits) - len(digits.lstrip("0")) or 1
        while length < len(digits) and self.has_group(digits[: length + 1]):
            length += 1
        group = self.numbered(digits[:length], token)
        if rest := digits[length:]:
            self.note(f"{shorten(token[0])} is group {group[0]} and then the text {shorten(rest)}")
        return [*group, rest]


class JavaScriptReader(_LongestNumberReader):
    """The templates of `String.prototype.replace`."""

    foreign = r"\\[0-9nrt]|\$\{\w+\}|\$<\w+>"
    advice = "JavaScript inserts the pattern's groups with $1 and $<name>, and the match with $&"

    @property
    def special(self) -> str:  # type: ignore[override]
        """`$<` is special only if the pattern has a named group."""
        return r"\$(?:[$&`']|[0-9]{1,2}" + ("|<[^>]*>)" if self.pattern.group_names else ")")

    def meaning(self, token: Token) -> list[Piece]:
        written = token[0]
        if written in AROUND_MATCH:
            return AROUND_MATCH[written]
        if written[1] == "<":
            # At most one of the groups with the same name takes part in a match.
            if not (numbers := self.pattern.numbers_of(written[2:-1])):
                self.note(f"{shorten(written)} inserts nothing, because no group has that name")
            return [*numbers]
        digits = written[1:]
        first = digits if digits[0] == "0" else digits[0]
        if int(first) and self.has_group(first):
            return self.group_and_digits(digits, token)
        return self.note_as_text(written, written)


class JavaReader(_LongestNumberReader):
    """The templates of `Matcher.replaceAll` and `replaceFirst`."""

    special = r"\\.?|\$(?:(?P<number>[0-9]+)|\{(?P<name>[a-zA-Z0-9]+)\})?"
    foreign = "(?!)"
    advice = "Java inserts groups with $1 and ${name}, and the match with $0"

    def meaning(self, token: Token) -> list[Piece]:
        if token["number"]:
            return self.group_and_digits(token["number"], token)
        if token["name"]:
            return self.named(token["name"], token)
        if token[0] == "$":
            raise self.error(r"expected a number or {name} after $ (a dollar sign is \$)", token)
        if not (letter := token[0][1:]):
            raise self.error("trailing backslash", token)
        return self.note_as_text(token[0], letter) if letter.isalnum() else [letter]


class PhpReader(TemplateReader):
    """The templates of `preg_replace`."""

    special = r"\\[\\$]|[\\$][0-9]{1,2}|\$\{[0-9]{1,2}\}"
    foreign = r"\\[nrt]|\\g<\w+>|\$(?:&|\{\w+\}|<\w+>)"
    advice = "PHP inserts groups only by number, with $1 or ${1}, and the match with $0"

    def meaning(self, token: Token) -> list[Piece]:
        digits = token[0].strip("\\${}")
        if not digits:
            return [token[0][1]]
        if self.has_group(digits):
            return [int(digits)]
        groups = counted(self.pattern.group_count, "group")
        self.note(f"{token[0]} inserts nothing, because the pattern has {groups}")
        return []


class GoReader(TemplateReader):
    """The templates of `Regexp.Expand` and `ReplaceAllString`."""

    foreign = r"\\[0-9nrt]|\\g<\w+>|\$(?:&|<\w+>)"
    advice = "Go inserts groups with $1 and ${name}, and the match with $0"

    @property
    def special(self) -> str:  # type: ignore[override]
        """A name is the longest run of underscores and of what Go takes for letters and digits."""
        sets = [property_chars("go", category) or NO_CHARS for category in ("l", "nd")]
        name_chars = "".join(char for char in set(self.text) if any(char in s for s in sets))
        return rf"\$(?:\$|[_{name_chars}]+|\{{[_{name_chars}]+\}})"

    def meaning(self, token: Token) -> list[Piece]:
        if token[0] == "$$":
            return ["$"]
        name = token[0].strip("${}")
        if re.fullmatch("0|[1-9][0-9]{0,8}", name):
            if self.has_group(name):
                return [int(name)]
            reason = f"the pattern has {counted(self.pattern.group_count, 'group')}"
        elif self.pattern.numbers_of(name):
            return self.named(name, token)
        else:
            reason = f"no group is named {shorten(name)}"
            if token[0][1].isdigit():
                reason += "; braces end a reference, as in ${1}x"
        self.note(f"{shorten(token[0])} inserts nothing, because {reason}")
        return []

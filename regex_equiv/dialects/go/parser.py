"""The parser of the go dialect, with what Go does and RE2 in C++ does not."""

import re
from contextlib import suppress

from ...charset import SURROGATES, CharSet
from ...charset.engine_tables import property_chars
from ...errors import PatternError
from ...parsing.grouping import Member, Opening
from ...runtime.budget import Budget
from ...syntax.nodes import Chars, Literal, Node, Repeat, postorder
from ...syntax.pattern import OlderReading, Quirk
from ...text import shorten
from ..re2.alternation import one_character
from ..re2.syntax import Re2SyntaxParser
from .factoring import may_confuse_cases

# The tables of two releases with older Unicode data, newest first. They know only exact names.
_OLDER_TABLES = {"go-1.24": "Go 1.24", "go-1.19": "Go 1.19"}
_COUNT = re.compile(r"\{(?:0|[1-9][0-9]*)(?:,(?:0|[1-9][0-9]*)?)?\}")
_REPLACEMENT_CHARACTER = CharSet.of("\ufffd")


class GoParser(Re2SyntaxParser):
    """Parses a pattern as Go does."""

    engine_name = "Go"
    uses_unicode_data = False
    """Whether the pattern has a Unicode property or ignores case."""

    def set_flags(self, flags: frozenset[str]) -> None:
        super().set_flags(flags)
        self.uses_unicode_data |= "i" in flags

    def alternatives(self, branches: list[Node], position: int) -> list[Node]:
        if may_confuse_cases(branches, self.budget):
            text = "Go before 1.26 treats A and [Aa] as the same when alternatives begin with them"
            self.add_note("engine-version", f"{text}; check your version")
        return branches

    def is_group_name(self, name: str) -> bool:
        return re.fullmatch("[A-Za-z0-9_]+", name) is not None

    def property_members(self, name: str) -> CharSet | None:
        self.uses_unicode_data = True
        key = name if self.table in _OLDER_TABLES else re.sub("[-_ ]", "", name).lower()
        chars = property_chars(self.table, key)
        if chars is None or not re.fullmatch("[-_ A-Za-z]+", name):
            return None
        for table, release in _OLDER_TABLES.items():
            if property_chars(table, name) is None:
                text = f"{release} and earlier reject the class name {shorten(name)}"
                self.add_note("engine-version", f"{text}; check your version")
                break
        # The table lists the few properties whose other cases Go does not add in full.
        if self.folding and (listed := property_chars(self.table, f"i,{key}")) is not None:
            return listed
        return self.folded(chars)

    def nested_count(self, node: Node, inner: list[int]) -> int:
        is_never_matched = isinstance(node, Repeat) and node.most == 0
        return 1 if is_never_matched else super().nested_count(node, inner)

    def on_OPEN(self, text: str, position: int) -> Opening:
        if text.startswith("(?<"):
            self.add_note("engine-version", "Go before 1.22 rejects (?<name>; write (?P<name>")
        return super().on_OPEN(text, position)

    def on_LITERALS(self, text: str, position: int) -> list[Node]:
        # The grammar reads a count of ten or more digits as text, as RE2 does.
        if text == "{" and _COUNT.match(self.text, position):
            raise self.error("the repetition number is too large", position)
        return super().on_LITERALS(text, position)

    def on_ESCAPE(self, text: str, position: int) -> Node | list[Node]:
        found = super().on_ESCAPE(text, position)
        self._check_for_surrogate(found[0] if isinstance(found, list) else found, position)
        return found

    def on_class(self, opening: tuple[bool, int], members: list[Member], close: None) -> Node:
        node = super().on_class(opening, members, close)
        self._check_for_surrogate(node, opening[1])
        return node

    def _check_for_surrogate(self, node: Node, position: int) -> None:
        """Add a quirk if `node` is a single surrogate, which Go can mistake for U+FFFD."""
        chars = one_character(node)
        if chars is not None and len(chars) == 1 and chars <= SURROGATES:
            why = "Go lets it match U+FFFD in the literal start of some anchored patterns"
            self.quirks.append(
                Quirk("a lone surrogate", position, why, only_with=_REPLACEMENT_CHARACTER)
            )


def older_readings(source: str, flags: str, nodes: list[Node]) -> list[OlderReading]:
    """Return how the releases with older Unicode data read a pattern, where that differs.

    `nodes` are the postorder of the pattern's tree in the current release.
    """
    readings = []
    for table, release in _OLDER_TABLES.items():
        # A release that rejects the pattern has a note of its own.
        with suppress(PatternError):
            older_nodes = postorder(GoParser(source, flags, table, Budget(None, None)).read())
            changed: dict[Node, Node] = {
                node: older
                for node, older in zip(nodes, older_nodes, strict=True)
                if isinstance(node, Chars | Literal) and one_character(node) != one_character(older)
            }
            if changed:
                readings.append(OlderReading(release, changed))
    return readings

"""The parser of the re2 dialect, with what the C++ library does and Go does not."""

from ...charset import ASCII, CharSet
from ...charset.engine_tables import property_chars
from ...parsing.inside_chars import inside_char_quirks
from ...runtime.budget import Budget
from ...syntax.nodes import Node
from .alternation import merge_alternatives
from .syntax import Re2SyntaxParser

_NAME_CATEGORIES = ("Lu", "Ll", "Lt", "Lm", "Lo", "Nl", "Mn", "Mc", "Nd", "Pc")


class Re2Parser(Re2SyntaxParser):
    """Parses a pattern as RE2 in C++ does."""

    engine_name = "RE2"

    def __init__(self, source: str, flags: str, budget: Budget) -> None:
        super().__init__(source, flags, "re2", budget)
        self._non_boundary_position: int | None = None

    def alternatives(self, branches: list[Node], position: int) -> list[Node]:
        return merge_alternatives(branches, position, self, self.quirks)

    def is_group_name(self, name: str) -> bool:
        allowed = [property_chars(self.table, category) or () for category in _NAME_CATEGORIES]
        self.budget.tick(20 * len(name))
        return bool(name) and all(any(char in chars for chars in allowed) for char in set(name))

    def property_members(self, name: str) -> CharSet | None:
        chars = property_chars(self.table, name)
        return None if chars is None else self.folded(chars)

    def on_start(self, branches: list[Node]) -> Node:
        tree = super().on_start(branches)
        if self._non_boundary_position is not None:
            why = "RE2 also searches between the bytes of a character, where \\B holds; Go does not"
            self.quirks += inside_char_quirks(tree, ~ASCII, self._non_boundary_position, why)
        return tree

    def on_ANCHOR(self, text: str, position: int) -> Node:
        if text == "\\B" and self._non_boundary_position is None:
            self._non_boundary_position = position
        return super().on_ANCHOR(text, position)

    def on_ESCAPE(self, text: str, position: int) -> Node | list[Node]:
        if text == "\\C":
            raise self.unsupported("\\C", position, "it matches one byte of a character")
        return super().on_ESCAPE(text, position)

"""Expressions as lecture notes print them: sets of strings, with no order among matches."""

from ..errors import PatternError
from ..parsing.arguments import flag_letters, require_text
from ..parsing.reader import Reader, choice
from ..runtime.budget import Budget
from ..syntax.nodes import EMPTY, Choice, Literal, Node, Repeat
from ..syntax.pattern import Pattern

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789", "^{}")
_MAX_POWER = 2**32


def read(source: str | bytes, flags: str | int, budget: Budget) -> Pattern:
    flag_letters(flags, "", "textbook")
    reader = TextbookReader(require_text(source, "textbook"), budget)
    reader.gap = reader.terminal("SPACE")
    return Pattern("textbook", source, reader.read(), universe=None, ordered=False)


class TextbookReader(Reader):
    grammar = "textbook"

    def unexpected(self, position: int) -> PatternError:
        char = self.text[position : position + 1]
        before = self.text[:position].rstrip()[-1:]
        if not self.text.strip():
            return self.error("empty expression (the empty string is ε or \\e)", position)
        if before == "+" and char in ("", ")", "+", "|"):
            return self.error(
                "+ is union here and needs a right side (one or more is ^+)", position
            )
        if char == "Σ":
            return self.error("Σ is not a letter: write the alphabet out, as in (a+b)", position)
        if char == "\\":
            return self.error("unknown escape (there are \\e for ε and \\0 for ∅)", position)
        if char and char in "[]{}?.@∩^":
            reason = f"{char} is not textbook notation (\\{char} is the letter)"
            return self.error(reason, position)
        return super().unexpected(position)

    def on_start(self, branches: list[Node]) -> Node:
        return choice(branches)

    def on_LETTER(self, text: str, _position: int) -> Node:
        return Literal(text[-1])

    def on_EPSILON(self, _text: str, _position: int) -> Node:
        return EMPTY

    def on_EMPTY_SET(self, _text: str, _position: int) -> Node:
        return Choice()

    def on_POWER(self, text: str, position: int) -> int:
        return self.count(text.translate(_SUPERSCRIPTS), _MAX_POWER, position)

    def on_OPEN(self, _text: str, position: int) -> None:
        self.enter(position)

    def on_CLOSE(self, _text: str, _position: int) -> None:
        self.leave()

    def on_next_item_after_dot(self, items: list[Node], _dot: str, item: Node) -> list[Node]:
        return self.on_next_item(items, item)

    def on_star(self, body: Node, _star: str) -> Node:
        return Repeat(body, 0, None)

    def on_plus(self, body: Node, _plus: str) -> Node:
        return Repeat(body, 1, None)

    def on_power(self, body: Node, times: int) -> Node:
        return Repeat(body, times, times)

    def on_group(self, _open: None, branches: list[Node], _close: None) -> Node:
        return choice(branches)

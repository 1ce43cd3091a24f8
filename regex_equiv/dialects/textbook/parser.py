"""The parser of the textbook dialect."""

from ...charset import CharSet
from ...errors import PatternError
from ...parsing.pattern_parser import PatternParser, choice
from ...runtime.budget import Budget
from ...syntax.nodes import EMPTY, Chars, Choice, Literal, Node, Repeat
from .pasted import normalize_pasted

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789", "^{} ")
_MAX_POWER = 2**32


class TextbookParser(PatternParser):
    """Translates grammar/textbook.lark into a tree, after normalising pasted symbols."""

    grammar = "textbook"

    def __init__(self, source: str, alphabet: CharSet | None, budget: Budget) -> None:
        super().__init__(source, budget)
        self._alphabet = alphabet
        self.text = normalize_pasted(self, alphabet)
        self.gap = self.terminal("SPACE")

    def unexpected(self, position: int) -> PatternError:
        """Return the syntax error at `position`, with advice on textbook notation."""
        char = self.text[position : position + 1]
        before = self.text[:position].rstrip()[-1:]
        if not self.text.strip():
            return self.error("empty expression (the empty string is ε or \\e)", position)
        if before == "+" and char in ("", ")", "+", "|"):
            return self.error(
                "+ is union here and needs a right side (one or more is ^+)", position
            )
        if "·" in (before, char) and "." in str(self.source):
            reason = ". is concatenation here (\\. is the letter, and Σ is any letter)"
            return self.error(reason, position)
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

    def on_ANY_LETTER(self, _text: str, position: int) -> Node:
        if self._alphabet is None:
            raise self.error("Σ needs an alphabet (give one, or write a union as in a+b)", position)
        return Chars(self._alphabet)

    def on_POWER(self, text: str, position: int) -> int:
        return self.count(text.translate(_SUPERSCRIPTS), _MAX_POWER, position)

    def on_OPEN(self, _text: str, position: int) -> None:
        self.enter(position)

    def on_CLOSE(self, text: str, position: int) -> None:
        if self.open_positions and self.text[self.open_positions[-1]] + text not in ("()", "{}"):
            raise self.error(f"{text} closes a bracket of another kind", position)
        if not self.open_positions:
            raise self.error("unbalanced parenthesis", position)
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

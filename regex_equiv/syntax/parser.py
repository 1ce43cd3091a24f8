"""Running lark's LALR tables over a pattern, calling a reader's methods instead of building a tree.

This is lark's contextual lexer and parser loop without its token and tree objects, which cost
several times what the parse itself does.
"""

import re
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from .tables import END, load_tables

if TYPE_CHECKING:
    from .reader import Reader

_Scanner = Callable[[str, int], re.Match[str] | None]
_TOKENS_BETWEEN_CHARGES = 256
_BYTES_PER_TOKEN = 150


class Parser:
    """The grammar of one reader class, bound to that class's methods."""

    def __init__(self, reader_type: type["Reader"]) -> None:
        def method(name: str) -> Any:
            # lark prefixes what an imported rule brings along with "module__".
            return getattr(reader_type, "on_" + name.rpartition("__")[2], None)

        tables = load_tables(reader_type.grammar)
        self.terminals: dict[str, str] = tables["terminals"]
        self._states: list[dict[str, int]] = tables["states"]
        self._start: int = tables["start"]
        self._accept: int = tables["accept"]
        self._on_token = {name: method(name) for name in self.terminals}
        self._rules = [(origin, size, method(name)) for origin, size, name in tables["rules"]]
        self._scanners: list[_Scanner | None] = [None] * len(self._states)

    def parse(self, reader: "Reader") -> Any:
        text, states, rules = reader.text, self._states, self._rules
        scanners, on_token = self._scanners, self._on_token
        state = self._start
        stack: list[int] = [state]
        values: list[Any] = []
        position, length, until_charge = 0, len(text), _TOKENS_BETWEEN_CHARGES
        token: Any
        terminal: Any
        while True:
            if reader.gap is not None and (gap := reader.gap.match(text, position)):
                position = gap.end()
            if position == length:
                token, terminal = None, END
            elif token := (scanners[state] or self._scanner(state))(text, position):
                terminal = token.lastgroup
            else:
                raise reader.unexpected(position)

            while (action := states[state].get(terminal)) is not None and action < 0:
                origin, size, on_rule = rules[~action]
                # The short rules are spelled out: slicing and unpacking would cost a fifth more.
                if size == 1:
                    if on_rule is not None:
                        values[-1] = on_rule(reader, values[-1])
                    state = stack[-1] = states[stack[-2]][origin]
                elif size == 2:
                    last = values.pop()
                    values[-1] = on_rule(reader, values[-1], last)
                    del stack[-1]
                    state = stack[-1] = states[stack[-2]][origin]
                elif size == 3:
                    last, middle = values.pop(), values.pop()
                    values[-1] = on_rule(reader, values[-1], middle, last)
                    del stack[-2:]
                    state = stack[-1] = states[stack[-2]][origin]
                elif size:
                    values[-size:] = (on_rule(reader, *values[-size:]),)
                    del stack[-size:]
                    state = states[stack[-1]][origin]
                    stack.append(state)
                else:
                    values.append(on_rule(reader))
                    state = states[state][origin]
                    stack.append(state)
                if token is None and state == self._accept:
                    return values[0]
            if action is None:
                raise reader.unexpected(position)

            state = action
            stack.append(state)
            lexeme, callback = token[0], on_token[terminal]
            values.append(lexeme if callback is None else callback(reader, lexeme, position))
            position += len(lexeme)
            until_charge -= 1
            if not until_charge:
                until_charge = _TOKENS_BETWEEN_CHARGES
                reader.budget.hold(_TOKENS_BETWEEN_CHARGES * _BYTES_PER_TOKEN)

    def _scanner(self, state: int) -> _Scanner:
        expected = self._states[state]
        choices = [
            f"(?P<{name}>{regex})" for name, regex in self.terminals.items() if name in expected
        ]
        scanner = self._scanners[state] = re.compile("|".join(choices) or "(?!)").match
        return scanner


_PARSERS: dict[type["Reader"], Parser] = {}


def parser_for(reader_type: type["Reader"]) -> Parser:
    if reader_type not in _PARSERS:
        _PARSERS[reader_type] = Parser(reader_type)
    return _PARSERS[reader_type]

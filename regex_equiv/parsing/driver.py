"""Running lark's LALR tables over a pattern, calling a reader's methods instead of building a tree.

This is lark's contextual lexer and parser loop without its token and tree objects, which cost
several times what the parse itself does.
"""

import re
from collections.abc import Callable
from typing import Any, ClassVar, Protocol

from ..runtime.budget import Budget
from .tables import END, load_tables

_Scanner = Callable[[str, int], re.Match[str] | None]
_CHARS_BETWEEN_CHARGES = 256
_BYTES_PER_CHAR = 150


class Listener(Protocol):
    """What the parser needs of a reader, beside its `on_` methods."""

    grammar: ClassVar[str]
    text: str
    start: int
    budget: Budget
    gap: re.Pattern[str] | None

    def unexpected(self, position: int) -> Exception: ...


class LalrDriver:
    """The grammar of one reader class, bound to that class's methods."""

    def __init__(self, parser_type: type[Listener]) -> None:
        def method(name: str) -> Any:
            # lark prefixes what an imported rule brings along with "module__".
            return getattr(parser_type, "on_" + name.rpartition("__")[2], None)

        tables = load_tables(parser_type.grammar)
        self.terminals: dict[str, str] = tables["terminals"]
        self._states: list[dict[str, int]] = tables["states"]
        self._start: int = tables["start"]
        self._accept: int = tables["accept"]
        self._rules = [(origin, size, method(name)) for origin, size, name in tables["rules"]]
        self._on_token = {name: method(name) for name in self.terminals}
        self._scanners: list[_Scanner | None] = [None] * len(self._states)
        self._reductions = [
            {symbol: self._rules[~action] for symbol, action in actions.items() if action < 0}
            for actions in self._states
        ]
        self._renamings = list(map(self._renaming, self._states))

    def _renaming(self, actions: dict[str, int]) -> str | None:
        """If all that a state can do is to give the last symbol another name, that name."""
        action, *others = set(actions.values()) or {0}
        if others or action >= 0:
            return None
        origin, size, on_rule = self._rules[~action]
        return str(origin) if size == 1 and on_rule is None else None

    def parse(self, parser: Listener) -> Any:
        text, states, reductions = parser.text, self._states, self._reductions
        scanners, on_token, renamings = self._scanners, self._on_token, self._renamings
        state = shifted = self._start
        stack: list[int] = [state]
        values: list[Any] = []
        position, length, next_charge = parser.start, len(text), _CHARS_BETWEEN_CHARGES
        token: Any
        terminal: Any
        while True:
            if parser.gap is not None and (gap := parser.gap.match(text, position)):
                position = gap.end()
            if position == length:
                token, terminal = None, END
            elif token := (scanners[shifted] or self._scanner(shifted))(text, position):
                terminal = token.lastgroup
            else:
                raise parser.unexpected(position)

            while terminal in (rules := reductions[state]):
                origin, size, on_rule = rules[terminal]
                # The short rules are spelled out: slicing and unpacking would cost a fifth more.
                if size == 2:
                    last = values.pop()
                    values[-1] = on_rule(parser, values[-1], last)
                    del stack[-1]
                    state = stack[-1] = states[stack[-2]][origin]
                elif size == 3:
                    last, middle = values.pop(), values.pop()
                    values[-1] = on_rule(parser, values[-1], middle, last)
                    del stack[-1], stack[-1]
                    state = stack[-1] = states[stack[-2]][origin]
                elif size == 1:
                    if on_rule is not None:
                        values[-1] = on_rule(parser, values[-1])
                    state = stack[-1] = states[stack[-2]][origin]
                elif size:
                    values[-size:] = (on_rule(parser, *values[-size:]),)
                    del stack[-size:]
                    state = states[stack[-1]][origin]
                    stack.append(state)
                else:
                    values.append(on_rule(parser))
                    state = states[state][origin]
                    stack.append(state)
                if token is None and state == self._accept:
                    return values[0]
            actions = states[state]
            if terminal not in actions:
                raise parser.unexpected(position)

            shifted = actions[terminal]
            renamed = renamings[shifted]
            state = shifted if renamed is None else actions[renamed]
            stack.append(state)
            lexeme, callback = token[0], on_token[terminal]
            values.append(lexeme if callback is None else callback(parser, lexeme, position))
            position += len(lexeme)
            if position > next_charge:
                next_charge = position + _CHARS_BETWEEN_CHARGES
                parser.budget.hold(_CHARS_BETWEEN_CHARGES * _BYTES_PER_CHAR)

    def _scanner(self, state: int) -> _Scanner:
        expected = self._states[state]
        choices = [
            f"(?P<{name}>{regex})" for name, regex in self.terminals.items() if name in expected
        ]
        scanner = self._scanners[state] = re.compile("|".join(choices) or "(?!)").match
        return scanner


_DRIVERS: dict[type[Listener], LalrDriver] = {}


def driver_for(parser_type: type[Listener]) -> LalrDriver:
    if parser_type not in _DRIVERS:
        _DRIVERS[parser_type] = LalrDriver(parser_type)
    return _DRIVERS[parser_type]

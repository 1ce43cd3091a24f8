"""The LALR driver, which runs lark's tables over a pattern and calls a parser's `on_` methods.

It is lark's contextual lexer and parser loop without the token and tree objects, which cost several
times as much as the parse itself. A *unit reduction* applies a rule of one symbol that has no
callback, so it changes the symbol's name and keeps its value.
"""

import re
from collections.abc import Callable
from typing import Any, ClassVar, Protocol

from ..runtime.budget import Budget
from .tables import END, load_tables

_Scanner = Callable[[str, int], re.Match[str] | None]
_CHARS_PER_BUDGET_CHARGE = 256
_BYTES_PER_CHAR = 150


class Listener(Protocol):
    """What the driver needs from a parser, besides its `on_` methods."""

    grammar: ClassVar[str]
    text: str
    start: int
    budget: Budget
    gap: re.Pattern[str] | None
    atom_start: int

    def unexpected(self, position: int) -> Exception:
        """Return the error for text that the grammar does not allow at `position`."""


class LalrDriver:
    """The LALR tables of one parser class, bound to the `on_` methods of that class."""

    def __init__(self, parser_type: type[Listener]) -> None:
        def callback_for(name: str) -> Any:
            # lark adds the prefix "module__" to the names that an imported rule uses.
            return getattr(parser_type, "on_" + name.rpartition("__")[2], None)

        tables = load_tables(parser_type.grammar)
        self.terminals: dict[str, str] = tables["terminals"]
        self._states: list[dict[str, int]] = tables["states"]
        self._start: int = tables["start"]
        self._accept: int = tables["accept"]
        self._rules = [(origin, size, callback_for(name)) for origin, size, name in tables["rules"]]
        self._on_token = {name: callback_for(name) for name in self.terminals}
        self._scanners: list[_Scanner | None] = [None] * len(self._states)
        self._reductions = [
            {symbol: self._rules[~action] for symbol, action in actions.items() if action < 0}
            for actions in self._states
        ]
        # For each state, the symbol that results if its only action is a unit reduction.
        self._unit_reductions = list(map(self._unit_reduction, self._states))

    def _unit_reduction(self, actions: dict[str, int]) -> str | None:
        """Return the resulting symbol if a state's only action is a unit reduction, else None."""
        action, *others = set(actions.values()) or {0}
        if others or action >= 0:
            return None
        origin, size, on_rule = self._rules[~action]
        return str(origin) if size == 1 and on_rule is None else None

    def parse(self, parser: Listener) -> Any:
        """Parse `parser.text` from `parser.start` and return the value of the start rule."""
        text, states, reductions = parser.text, self._states, self._reductions
        scanners, on_token, unit_reductions = self._scanners, self._on_token, self._unit_reductions
        state = shifted = self._start
        stack: list[int] = [state]
        values: list[Any] = []
        # For each depth of the stack, the position of the last token that was shifted there.
        starts: dict[int, int] = {}
        position, length, next_charge = parser.start, len(text), _CHARS_PER_BUDGET_CHARGE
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
                # Short rules have their own cases, as slicing and unpacking cost a fifth more.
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
            reduced_to = unit_reductions[shifted]
            state = shifted if reduced_to is None else actions[reduced_to]
            if terminal == "QUANTIFIER":
                parser.atom_start = starts.get(len(stack) - 1, position)
            starts[len(stack)] = position
            stack.append(state)
            lexeme, callback = token[0], on_token[terminal]
            values.append(lexeme if callback is None else callback(parser, lexeme, position))
            position += len(lexeme)
            if position > next_charge:
                next_charge = position + _CHARS_PER_BUDGET_CHARGE
                parser.budget.hold(_CHARS_PER_BUDGET_CHARGE * _BYTES_PER_CHAR)

    def _scanner(self, state: int) -> _Scanner:
        """Compile and cache a function that matches only the terminals expected in `state`."""
        expected = self._states[state]
        choices = [
            f"(?P<{name}>{regex})" for name, regex in self.terminals.items() if name in expected
        ]
        scanner = self._scanners[state] = re.compile("|".join(choices) or "(?!)").match
        return scanner


_DRIVERS: dict[type[Listener], LalrDriver] = {}


def driver_for(parser_type: type[Listener]) -> LalrDriver:
    """Return the driver for a parser class, creating it on first use."""
    if parser_type not in _DRIVERS:
        _DRIVERS[parser_type] = LalrDriver(parser_type)
    return _DRIVERS[parser_type]

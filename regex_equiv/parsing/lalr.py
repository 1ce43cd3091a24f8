"""Compiling a grammar to LALR(1) tables with lark.

lark documents no way to read its tables, so pyproject.toml limits its versions and .ci/run tests
both ends of that range.
"""

import os
from typing import Any

from lark import Lark
from lark.parsers.lalr_analysis import Shift

from ..runtime.resources import grammar_directory


def open_grammar(name: str) -> Lark:
    """Return lark's LALR(1) parser for grammar/`name`.lark."""
    path = os.path.join(grammar_directory(), f"{name}.lark")
    with open(path, encoding="utf-8") as file:
        # lark drops terminals that no start rule reaches, so `gaps` lists those that are skipped.
        starts = ["start", "gaps"] if "\ngaps:" in file.read() else ["start"]
    return Lark.open(path, parser="lalr", start=starts)


def build_tables(name: str) -> dict[str, Any]:
    """Return the terminals, rules and states of a grammar as data that JSON can store.

    In `states`, an action n >= 0 shifts or goes to state n, and ~n reduces by rule n.
    """
    grammar = open_grammar(name)
    table = grammar.parse_interactive("", start="start").parser_state.parse_conf
    rule_numbers = {rule: number for number, rule in enumerate(grammar.rules)}
    # This is the order in which lark's lexer tries terminals.
    terminals = sorted(
        grammar.terminals,
        key=lambda t: (-t.priority, -t.pattern.max_width, -len(t.pattern.value), t.name),
    )
    return {
        "terminals": {str(t.name): t.pattern.to_regexp() for t in terminals},
        "rules": [
            [str(rule.origin.name), len(rule.expansion), str(rule.alias or rule.origin.name)]
            for rule in grammar.rules
        ],
        "states": [
            {
                str(symbol): target if action is Shift else ~rule_numbers[target]
                for symbol, (action, target) in table.states[state].items()
            }
            for state in range(len(table.states))
        ],
        "start": table.start_state,
        "accept": table.end_state,
    }

"""Turning a grammar in grammar/ into LALR(1) tables, with lark."""

import os
from typing import TYPE_CHECKING, Any

from ..cache import cached

if TYPE_CHECKING:
    from lark import Lark

END = "$END"
_LAYOUT_VERSION = "1"
_PACKAGE = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))


def grammar_directory() -> str:
    """Inside the package when installed from a wheel, beside it in a checkout."""
    installed = os.path.join(_PACKAGE, "grammar")
    if os.path.isdir(installed):
        return installed
    return os.path.join(os.path.dirname(_PACKAGE), "grammar")


def load_tables(name: str) -> dict[str, Any]:
    """The tables of grammar/`name`.lark. Importing lark and building them is slow, so cached."""
    directory = grammar_directory()
    sources = [_LAYOUT_VERSION]
    for file_name in sorted(os.listdir(directory)):
        if file_name.endswith(".lark"):
            with open(os.path.join(directory, file_name), encoding="utf-8") as file:
                sources.append(file.read())
    tables: dict[str, Any] = cached(f"grammar-{name}", "\n".join(sources), lambda: _build(name))
    return tables


def open_grammar(name: str) -> "Lark":
    from lark import Lark

    path = os.path.join(grammar_directory(), f"{name}.lark")
    with open(path, encoding="utf-8") as file:
        # lark drops terminals that no start rule reaches, so `gaps` lists what readers skip.
        starts = ["start", "gaps"] if "\ngaps:" in file.read() else ["start"]
    return Lark.open(path, parser="lalr", start=starts)


def _build(name: str) -> dict[str, Any]:
    """In `states`, an action n >= 0 shifts or goes to state n, and ~n reduces by rule n."""
    from lark.parsers.lalr_analysis import Shift

    grammar = open_grammar(name)
    table = grammar.parser.parser._parse_table
    rule_numbers = {rule: number for number, rule in enumerate(grammar.rules)}
    # The order in which lark's own lexer tries terminals.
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
        "start": table.start_states["start"],
        "accept": table.end_states["start"],
    }

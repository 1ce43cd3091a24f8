"""Conversion between POSIX basic and extended syntax."""

import re

# Matches a whole bracket expression, an escape or a single character.
TOKEN = r"(?s)\[\^?\]?(?:\[([.:=]).*?\1\]|[^\]])*\]|\\.|."
_OPERATORS = "(){}|+?"


def toggle_operator_escapes(pattern: str) -> str:
    """Return `pattern` with the backslash of each `( ) { } | + ?` added or removed.

    Bracket expressions are left unchanged.
    """

    def toggle(token: re.Match[str]) -> str:
        if token[0][-1] not in _OPERATORS:
            return token[0]
        return token[0][1:] or "\\" + token[0]

    return re.sub(TOKEN, toggle, pattern)

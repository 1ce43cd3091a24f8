"""Between POSIX's basic syntax and its extended one."""

import re

TOKEN = r"(?s)\[\^?\]?(?:\[([.:=]).*?\1\]|[^\]])*\]|\\.|."
_SIGNS = "(){}|+?"


def with_signs_swapped(pattern: str) -> str:
    """Each of `( ) { } | + ?` outside brackets gains its backslash, or loses it."""

    def swapped(token: re.Match[str]) -> str:
        if token[0][-1] not in _SIGNS:
            return token[0]
        return token[0][1:] or "\\" + token[0]

    return re.sub(TOKEN, swapped, pattern)

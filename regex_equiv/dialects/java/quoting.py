"""Expansion of `\\Q…\\E`, which Java turns into escapes before parsing, even inside comments."""

import re


def expand_quotes(text: str) -> tuple[str, list[int]]:
    """Return `text` with each `\\Q…\\E` expanded, and the original position of each character.

    The list of positions has one extra entry, for the end of the text.
    """
    pieces: list[tuple[str, int]] = []
    for token in re.finditer(r"(?s)\\Q(.*?)(?:\\E|\Z)|\\?.", text):
        if token[1] is None:
            pieces.append((token[0], token.start()))
        for offset, char in enumerate(token[1] or ""):
            # A digit must not extend an escape before the quote.
            prefix = "\\x3" if char in "0123456789" and not offset else ""
            needs_escape = char.isascii() and not char.isalnum()
            pieces.append(("\\" + char if needs_escape else prefix + char, token.start(1) + offset))
    positions = [position for piece, position in pieces for _ in piece]
    return "".join(piece for piece, _ in pieces), [*positions, len(text)]

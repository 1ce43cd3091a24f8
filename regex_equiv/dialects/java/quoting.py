"""Java spells out each `\\Q…\\E` as escapes before it reads anything else, comments included."""

import re


def unquoted(text: str) -> tuple[str, list[int]]:
    """`text` without its quoting, and for each of its characters the place that it came from."""
    pieces: list[tuple[str, int]] = []
    for token in re.finditer(r"(?s)\\Q(.*?)(?:\\E|\Z)|\\?.", text):
        if token[1] is None:
            pieces.append((token[0], token.start()))
        for offset, char in enumerate(token[1] or ""):
            # A digit must not extend an escape before the quote.
            prefix = "\\x3" if char in "0123456789" and not offset else ""
            is_sign = char.isascii() and not char.isalnum()
            pieces.append(("\\" + char if is_sign else prefix + char, token.start(1) + offset))
    places = [place for piece, place in pieces for _ in piece]
    return "".join(piece for piece, _ in pieces), [*places, len(text)]

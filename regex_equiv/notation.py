"""Writing characters and sets of them in the syntax of Python's `re`."""

from .charset import ALL_CHARS, CharSet

_NAMED_CONTROLS = {"\n": r"\n", "\t": r"\t", "\r": r"\r", "\f": r"\f", "\v": r"\v"}
_SPECIAL = frozenset(r"\.^$*+?{}[]()|")
_SPECIAL_IN_CLASS = frozenset(r"\^-[]&~|")


def char_text(char: str, special: frozenset[str] = _SPECIAL) -> str:
    if char in special:
        return "\\" + char
    if char.isprintable():
        return char
    return _NAMED_CONTROLS.get(char) or ascii(char)[1:-1]


def class_text(chars: CharSet) -> str:
    """`chars` in brackets, negated if that is how a person would write it."""
    if not chars or chars == ALL_CHARS:
        return r"[\s\S]" if chars else r"[^\s\S]"
    is_negated = "\U0010ffff" in chars
    members = []
    for first, last in (~chars if is_negated else chars).ranges():
        ends = [char_text(chr(code), _SPECIAL_IN_CLASS) for code in dict.fromkeys((first, last))]
        members.append(("-" if last - first > 1 else "").join(ends))
    return f"[{'^' * is_negated}{''.join(members)}]"


def chars_text(chars: CharSet) -> str:
    """A pattern for one character of `chars`."""
    return char_text(next(iter(chars))) if len(chars) == 1 else class_text(chars)

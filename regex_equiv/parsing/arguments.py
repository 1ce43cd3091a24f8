"""Checks on the pattern and the flags that are passed to a dialect."""

from ..errors import OperandTypeError, UsageError


def flag_letters(flags: str | int, known: str, dialect: str) -> str:
    """Return the letters of `flags` in the order of `known`, without duplicates.

    Raise UsageError for an unknown letter, and for flags given as a non-zero integer.
    """
    if not flags:
        return ""
    choices = f"its flags are {' '.join(known)}" if known else "it has no flags"
    if not isinstance(flags, str):
        raise UsageError(f"the {dialect} dialect does not take re's flags; {choices}")
    for letter in flags:
        if letter not in known:
            raise UsageError(f"unknown flag {letter!r} for the {dialect} dialect; {choices}")
    return "".join(letter for letter in known if letter in flags)


def require_text(source: str | bytes, dialect: str) -> str:
    """Return `source`, or raise OperandTypeError if it is not a str."""
    if not isinstance(source, str):
        raise OperandTypeError(f"a {dialect} pattern must be a str, not bytes")
    return source

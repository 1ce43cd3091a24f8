"""Getting operands from arguments and files."""

import sys
from dataclasses import dataclass

import click

from ..budget import Budget
from ..errors import UsageError
from ..files import decode, read_bytes
from ..regex import pattern_of
from ..syntax.pattern import Pattern
from ..syntax.reader import MAX_LENGTH

_MAX_PATTERN_FILE_BYTES = 4 * MAX_LENGTH + 12


@dataclass
class Source:
    """One operand as the command line gives it."""

    text: str
    dialect: str
    flags: str
    is_bytes: bool = False

    def pattern(self, budget: Budget) -> Pattern:
        try:
            source = self.text.encode("utf-8", "surrogateescape") if self.is_bytes else self.text
        except UnicodeEncodeError:
            raise UsageError("a bytes pattern cannot hold a lone surrogate") from None
        return pattern_of(source, self.dialect, self.flags, budget)


def read_pattern_file(path: str) -> str:
    """The pattern in a file, or on standard input for "-". A final line break is no part of it."""
    if path == "-":
        data = sys.stdin.buffer.read(_MAX_PATTERN_FILE_BYTES + 4)
    else:
        data = read_bytes(path, _MAX_PATTERN_FILE_BYTES)
    text = decode(data, "standard input" if path == "-" else path)
    return text[:-2] if text.endswith("\r\n") else text.removesuffix("\n")


def operand_texts(arguments: tuple[str, ...], paths: list[str | None]) -> list[str]:
    """The text of each operand: from its file if it has one, else the next argument."""
    if len(arguments) != paths.count(None):
        raise click.UsageError(
            f"expected {paths.count(None)} patterns as arguments, but got {len(arguments)}; "
            "quote each so that the shell leaves it whole"
        )
    if paths.count("-") > 1:
        raise click.UsageError("only one operand can come from standard input")
    remaining = iter(arguments)
    return [next(remaining) if path is None else read_pattern_file(path) for path in paths]

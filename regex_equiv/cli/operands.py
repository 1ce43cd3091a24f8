"""Getting operands from arguments and files."""

import re
import sys
import warnings
from dataclasses import dataclass
from typing import TYPE_CHECKING

import click

from ..budget import Budget
from ..errors import FileError, UsageError
from ..regex import Regex, pattern_of
from ..text import escape
from .output import warn

if TYPE_CHECKING:
    from ..automata import Automaton

_JAVASCRIPT_LITERAL = re.compile(
    r"/((?:[^\\/\[]|\\.|\[(?:[^\\\]]|\\.)*\])+)/([dgimsuvy]*)", re.DOTALL
)


@dataclass
class Source:
    """One operand as the command line gives it: text, or the name of a file."""

    text: str | None
    path: str | None
    dialect: str
    flags: str
    is_bytes: bool = False

    def operand(self, budget: Budget) -> "Regex | Automaton":
        """Afterwards `text` is the pattern's text, if the operand is a pattern."""
        if self.path is not None:
            from ..automata.formats import looks_like_automaton

            text = _read(self.path)
            if "x" not in self.flags and looks_like_automaton(text, self.path):
                return _automaton(text, self.path)
            self.text = text[:-2] if text.endswith("\r\n") else text.removesuffix("\n")
            if self.text.endswith(("\n", "\r")) and not _is_free_spacing(self.text, self.flags):
                warn(f"hint: {escape(_shown(self.path))} leaves a line break in the pattern")
        assert self.text is not None
        text, flags = self.text, self.flags
        if self.dialect == "javascript" and (literal := _JAVASCRIPT_LITERAL.fullmatch(text)):
            text, flags = literal[1], literal[2] + "".join(f for f in flags if f not in literal[2])
        try:
            source = text.encode("utf-8", "surrogateescape") if self.is_bytes else text
        except UnicodeEncodeError:
            raise UsageError("a bytes pattern cannot hold a lone surrogate") from None
        return Regex(pattern_of(source, self.dialect, flags, budget))


def _is_free_spacing(pattern: str, flags: str) -> bool:
    return "x" in flags or re.match(r"\(\?\w*x", pattern) is not None


def _shown(path: str) -> str:
    return "standard input" if path == "-" else path


def _read(path: str) -> str:
    from ..automata.formats import MAX_FILE_BYTES, file_text
    from ..files import read_bytes

    if path != "-":
        return file_text(read_bytes(path, MAX_FILE_BYTES), path)
    data = sys.stdin.buffer.read(MAX_FILE_BYTES + 1)
    if len(data) > MAX_FILE_BYTES:
        raise FileError(f"standard input is larger than the limit of {MAX_FILE_BYTES:,} bytes")
    return file_text(data, _shown(path))


def _automaton(text: str, path: str) -> "Automaton":
    from ..automata import loads

    with warnings.catch_warnings(record=True, action="always") as caught:
        machine = loads(text, name=_shown(path))
    for warning in caught or ():
        warn(f"warning: {warning.message}")
    return machine


def load_automaton(path: str) -> "Automaton":
    return _automaton(_read(path), path)


def texts_for(arguments: tuple[str, ...], paths: list[str | None]) -> list[str | None]:
    """The next argument for each operand that has no file."""
    if len(arguments) != paths.count(None):
        raise click.UsageError(
            f"expected {paths.count(None)} patterns as arguments, but got {len(arguments)}; "
            "quote each so that the shell leaves it whole"
        )
    if paths.count("-") > 1:
        raise click.UsageError("only one operand can come from standard input")
    remaining = iter(arguments)
    return [next(remaining) if path is None else None for path in paths]

"""Getting operands from arguments and files."""

import re
import sys
import warnings
from typing import TYPE_CHECKING

import click

from ..dialects import DIALECTS
from ..errors import FileError, UsageError
from ..questions.operands import TextOperand
from ..runtime.budget import Budget
from ..runtime.files import read_bytes
from ..syntax.pattern import Pattern
from ..text import escape
from .output import warn

if TYPE_CHECKING:
    from ..automata import Automaton

_JAVASCRIPT_LITERAL = re.compile(
    r"/((?:[^\\/\[]|\\.|\[(?:[^\\\]]|\\.)*\])+)/([dgimsuvy]*)", re.DOTALL
)


class Source(TextOperand):
    """One operand as the command line gives it: text, or else the name of a file.

    Once it has been read, `source` is the text of a file's pattern too.
    """

    source: str
    flags: str

    def __init__(
        self, source: str, dialect: str, flags: str, path: str | None, is_bytes: bool = False
    ) -> None:
        super().__init__(source, dialect, flags)
        self.path = path
        self.is_bytes = is_bytes

    def _as_pattern(self, budget: Budget) -> Pattern:
        if self.path is not None:
            from ..fileformats import looks_like_automaton

            text = _read(self.path)
            if "x" not in self.flags and looks_like_automaton(text, self.path):
                return _automaton(text, self.path)._as_pattern(budget)
            self.source = text[:-2] if text.endswith("\r\n") else text.removesuffix("\n")
            if self.source.endswith(("\n", "\r")) and not _is_free_spacing(self.source, self.flags):
                warn(f"hint: {escape(_shown(self.path))} leaves a line break in the pattern")
        dialect, text, flags = DIALECTS[self.dialect], self.source, self.flags
        if dialect.has_literals and (literal := _JAVASCRIPT_LITERAL.fullmatch(text)):
            text, flags = literal[1], literal[2] + "".join(f for f in flags if f not in literal[2])
        try:
            source = text.encode("utf-8", "surrogateescape") if self.is_bytes else text
        except UnicodeEncodeError:
            raise UsageError("a bytes pattern cannot hold a lone surrogate") from None
        return dialect.read(source, flags, budget)


def _is_free_spacing(pattern: str, flags: str) -> bool:
    return "x" in flags or re.match(r"\(\?\w*x", pattern) is not None


def _shown(path: str) -> str:
    return "standard input" if path == "-" else path


def _read(path: str) -> str:
    from ..fileformats import MAX_FILE_BYTES, file_text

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


def texts_for(arguments: tuple[str, ...], paths: list[str | None]) -> list[str]:
    """The next argument for each operand that has no file."""
    if len(arguments) != paths.count(None):
        raise click.UsageError(
            f"expected {paths.count(None)} patterns as arguments, but got {len(arguments)}; "
            "quote each so that the shell leaves it whole"
        )
    if paths.count("-") > 1:
        raise click.UsageError("only one operand can come from standard input")
    remaining = iter(arguments)
    return [next(remaining) if path is None else "" for path in paths]

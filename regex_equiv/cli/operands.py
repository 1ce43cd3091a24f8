"""Read patterns and automata from command-line arguments and files."""

from typing import TYPE_CHECKING

import click

from ..charset import CharSet
from ..dialects import DIALECTS, Literals
from ..errors import FileError, UsageError
from ..notes.appearance import about_texts
from ..notes.verdict import about_parsing
from ..options import Options
from ..questions.operands import TextOperand
from ..results import Note, Side
from ..runtime.budget import Budget
from ..runtime.files import file_error, read_bytes
from ..syntax.pattern import Pattern
from ..text import counted, escape
from .output import warn

if TYPE_CHECKING:
    from ..automata import Automaton


class Source(TextOperand):
    """An operand from the command line: a pattern's text, or the file at `path`."""

    source: str
    flags: str

    def __init__(
        self,
        source: str,
        dialect: str,
        flags: str,
        path: str | None,
        is_bytes: bool = False,
        as_typed: bool = False,
    ) -> None:
        super().__init__(source, dialect, flags)
        self.path = path
        self.is_bytes = is_bytes
        self.as_typed = as_typed
        """Whether the user has said that the text is the pattern itself, however it looks."""
        self.pattern: Pattern | None = None
        """The parsed operand, or None until it has been parsed."""

    @property
    def side(self) -> Side:
        """Return the operand's dialect, text and flags: as parsed, or else as given."""
        if self.pattern is None:
            return Side(self.dialect, self.source, self.flags)
        return Side(*self.pattern.identity)

    def is_literal(self, options: Options) -> bool:
        """Return True if the text is read as a literal from code."""
        is_guessed = not self.as_typed and DIALECTS[self.dialect].is_literal_by_default(self.source)
        return options.literal or is_guessed

    def _as_pattern(self, options: Options, budget: Budget) -> Pattern:
        self.pattern = self._read(options, budget)
        return self.pattern

    def _read(self, options: Options, budget: Budget) -> Pattern:
        """Parse the operand, first reading its file if it has one."""
        alphabet = options.alphabet_chars
        if self.path is not None:
            from ..fileformats import holds_automaton

            text = file_contents(self.path)
            if holds_automaton(text, self.path, "x" in self.flags, budget):
                return _parse_automaton(text, self.path, budget, alphabet)._as_pattern(
                    options, budget
                )
            self.source = text[:-2] if text.endswith("\r\n") else text.removesuffix("\n")
            if not self.source:
                warn(f"warning: {escape(shown_path(self.path))} is empty, and so is the pattern")
        dialect, text = DIALECTS[self.dialect], self.source
        is_literal = self.is_literal(options)
        try:
            source = text.encode("utf-8", "surrogateescape") if self.is_bytes else text
        except UnicodeEncodeError:
            raise UsageError("a bytes pattern cannot hold a lone surrogate") from None
        return dialect.read(
            source, options.flags_for(self.dialect, self.flags), budget, is_literal, alphabet
        )


def shown_path(path: str) -> str:
    """Return the name of `path` for messages, in which "-" is "standard input"."""
    return "standard input" if path == "-" else path


def file_contents(path: str) -> str:
    """Return the decoded text of a file, or of standard input if `path` is "-"."""
    from ..fileformats import MAX_FILE_BYTES, file_text

    if path != "-":
        return file_text(read_bytes(path, MAX_FILE_BYTES), path)
    try:
        with open(0, "rb", closefd=False) as stream:
            data = stream.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise file_error("read", shown_path(path), error) from None
    if len(data) > MAX_FILE_BYTES:
        raise FileError(f"standard input is larger than the limit of {MAX_FILE_BYTES:,} bytes")
    return file_text(data, shown_path(path))


def _parse_automaton(text: str, path: str, budget: Budget, alphabet: CharSet | None) -> "Automaton":
    """Return the automaton in `text`, printing any warnings on standard error."""
    from ..automata.formats import read_automaton_with_warnings
    from ..fileformats.description import ReadContext

    reading = ReadContext(escape(shown_path(path)), budget, alphabet)
    machine, messages = read_automaton_with_warnings(text, reading)
    for message in messages:
        warn(f"warning: {message}")
    return machine


def load_automaton(path: str, budget: Budget) -> "Automaton":
    """Return the automaton in a file, or on standard input if `path` is "-"."""
    return _parse_automaton(file_contents(path), path, budget, None)


def notes_on_reading(sources: list[Source], options: Options) -> list[Note]:
    """Return the notes on how the operands were parsed, for output that has no verdict.

    If an operand has not been parsed, the notes are based on the operands' text alone. A literal
    that has not been parsed gets none, because its text is not the pattern.
    """
    patterns = [source.pattern for source in sources if source.pattern is not None]
    if len(patterns) == len(sources):
        return list(about_parsing(patterns, options))
    return list(about_texts([_side_for_notes(source, options) for source in sources]))


def _side_for_notes(source: Source, options: Options) -> Side:
    """Return the side of `source`, or one that gets no notes if the pattern's text is unknown."""
    is_wrapped = source.is_literal(options) or DIALECTS[source.dialect].literals is Literals.ALWAYS
    if source.pattern is None and (is_wrapped or not source.source):
        return Side("", "?", "")
    return source.side


def texts_for(arguments: tuple[str, ...], paths: list[str | None]) -> list[str]:
    """Return the text of each operand: the next argument, or "" if the operand has a file.

    `paths` has the file of each operand, or None. Raises click.UsageError if the number of
    arguments is wrong, or if several operands use standard input.
    """
    expected = paths.count(None)
    if len(arguments) != expected:
        message = f"expected {counted(expected, 'pattern')}, but got {len(arguments)}"
        if expected < len(paths):
            message += "; a file takes the place of a pattern"
        elif arguments:
            message += "; quote each pattern so that the shell does not split or expand it"
        raise click.UsageError(message)
    if paths.count("-") > 1:
        raise click.UsageError("only one operand can come from standard input")
    remaining = iter(arguments)
    return [next(remaining) if path is None else "" for path in paths]

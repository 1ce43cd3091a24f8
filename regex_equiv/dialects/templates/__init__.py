"""Parsing replacement templates, in the syntax of each dialect's engine."""

from ...errors import UsageError
from ...syntax.pattern import Pattern
from ...syntax.template import Template
from .backslash import PythonReader, Re2Reader, SedReader
from .dollar import GoReader, JavaReader, JavaScriptReader, PhpReader
from .pcre2 import Pcre2Reader
from .reader import TemplateReader

_READERS: dict[str, type[TemplateReader]] = {
    "python": PythonReader,
    "javascript": JavaScriptReader,
    "java": JavaReader,
    "pcre2": Pcre2Reader,
    "php": PhpReader,
    "re2": Re2Reader,
    "go": GoReader,
    "posix-ere": SedReader,
    "posix-bre": SedReader,
}


def check_dialect_replaces(pattern: Pattern) -> None:
    """Raise UsageError if the dialect of `pattern` has no templates."""
    if pattern.dialect not in _READERS:
        raise UsageError(f"replace needs one of the dialects {', '.join(_READERS)}")


def read_template(source: str | bytes, pattern: Pattern) -> Template:
    """Parse a template for the matches of `pattern`.

    Raise PatternError if the engine rejects it, and Unsupported if its effect is not modelled.
    """
    return _READERS[pattern.dialect](source, pattern).template()

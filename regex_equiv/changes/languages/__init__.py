"""List the supported programming languages. Each has a record here and a module with `read`."""

import os
import re
from importlib import import_module
from typing import NamedTuple

from ...runtime.files import detect_encoding
from ...syntax.pattern import Pattern
from ..occurrences import ALL_GROUPS, Application, FileScan, Unreadable, Uses

# A file counts as binary if its first bytes include more than a few NULs.
_SNIFF_BYTES = 8000
_MAX_NUL_BYTES = 8
_PYTHON_PREFILTER = (
    rb"import [^\n#]*\bre(?:gex)?\b|from re(?:gex)? |pygments|Lexer"
    rb"|(?:_RE|_re|RE_|REGEX|regex)\w* *="
)


class Language(NamedTuple):
    """A programming language in whose files patterns can be found."""

    dialect: str
    """The regex dialect, which is also the name of the language's module."""
    extensions: tuple[str, ...]
    prefilter: bytes
    """A regex that is found in every file that has a pattern. Other files are not parsed."""
    modes: tuple[str, ...] = ("finditer", "search", "match", "fullmatch")
    """The modes in which the language can apply a pattern, the strictest first."""
    usage_flags: str = ""
    """The flags that say how a pattern is applied, not what it matches."""

    def strictest_uses(self, pattern: Pattern) -> Uses:
        """Return uses so strict that patterns which agree on them agree on every other use."""
        # In JavaScript, `lastIndex` sets the start of a search that has the flag g or y.
        can_start_later = pattern.sticky or not set(self.usage_flags).isdisjoint(pattern.flags)
        applications = [
            Application(mode) for mode in ("finditer", "fullmatch") if mode in self.modes
        ]
        applications += [Application("match", at_any_position=True)] * (
            can_start_later or "match" in self.modes
        )
        return dict.fromkeys(applications, ALL_GROUPS)

    def read(self, data: bytes, path: str) -> FileScan:
        """Return the patterns in a file. Raise Unreadable if the file cannot be parsed.

        The language's module receives UTF-8 without a byte order mark, unless the file is in a
        legacy encoding.
        """
        if (encoding := detect_encoding(data)) != "utf-8":
            data = data.decode(encoding, "replace").encode()
        # Skip binary files: video and compiled files share some of these extensions.
        if (
            not re.search(self.prefilter, data)
            or data.count(b"\0", 0, _SNIFF_BYTES) > _MAX_NUL_BYTES
        ):
            return FileScan([])
        try:
            scan: FileScan = import_module(f"{__name__}.{self.dialect}").read(data, path)
        except ImportError as error:
            package = (error.name or "").replace("_", "-")
            raise Unreadable(f"its parser is missing: pip install {package}") from None
        except RecursionError:
            raise Unreadable("it nests too deeply") from None
        return scan


LANGUAGES = (
    Language("python", (".py", ".pyw"), _PYTHON_PREFILTER),
    Language(
        "javascript",
        (".js", ".mjs", ".cjs", ".jsx", ".ts", ".mts", ".cts", ".tsx"),
        rb"/|RegExp",
        modes=("finditer", "search"),
        usage_flags="g",
    ),
    Language(
        "java", (".java",), rb"Pattern|regex|compile\(|\.(?:matches|replace(?:All|First)|split)\("
    ),
)


def language_of(path: str) -> Language | None:
    """Return the language that a file's extension indicates, or None if it is not supported."""
    extension = os.path.splitext(path)[1].lower()
    return next((language for language in LANGUAGES if extension in language.extensions), None)

"""List the supported programming languages. Each has a record here, and a package.

A package has `lower` and `LIBRARY`. That of a data format has `read` instead.
"""

import os
import re
from collections.abc import Iterable
from importlib import import_module
from itertools import chain
from typing import NamedTuple

from ...syntax.pattern import Pattern
from ..occurrences import FileScan, SourceFile, Unreadable
from ..source_text import is_latin_1_assumed, source_bytes
from ..uses import ALL_GROUPS, Application, Use
from ..wrappers import Wrapper

# A file counts as binary if its first bytes include more than a few NULs.
_SNIFF_BYTES = 8000
_MAX_NUL_BYTES = 8
# Any file can have patterns that only other files compile.
_LOOSE_STRINGS = (
    rb"(?i:regex|pattern|(?:\b|_)re(?:_|list|\b *[=:]))|[a-z]R[eE](?:_|\b)"
    rb"|\\[dDwWsS]|\[\^|a-[fz]|A-[FZ]|0-9|\[\\|\(\?|\.[*+]|['\"`][/#~@!%;{]?\^"
)
_PYTHON_SIGNS = (
    rb"import [^\n#]*\bre(?:gex)?\b|from re(?:gex)? |pygments|Lexer|_VALID_URL|\bt_[A-Za-z]"
    rb"|django\.conf\.urls|\bmatch *=|\.(?:(?:full)?match|search|subn?|find(?:all|iter)|group)\b"
)
_JAVASCRIPT_SIGNS = (
    rb"(?:\A|[-+*=(,:\[!&|?{};>\n]|\b(?:return|case|default|yield|of|in|else|typeof))[ \t]*/[^/*]"
    rb"|\*/\s*/|\.(?:match(?:All)?|search|test|exec|replace(?:All)?|split)\b|<script"
)
_JAVA_SIGNS = rb"[mM]atche[rs]|\.(?:replace(?:All|First)|split|useDelimiter|find\w*|group) *\("
_GO_SIGNS = rb"\.(?:Find|Match|ReplaceAll|Expand)\w*\("
_PHP_SIGNS = rb"""(?i:preg)|[(,]\s*['"][/#~{@%!]"""


class Language(NamedTuple):
    """A programming language in whose files patterns can be found."""

    module: str
    dialect: str
    """The regex dialect."""
    extensions: tuple[str, ...]
    prefilter: bytes
    """A regex for the signs of a pattern or of its use. A file without any is not parsed."""
    modes: tuple[str, ...] = ("finditer", "search", "match", "fullmatch")
    """The modes in which the language can apply a pattern, the strictest first."""
    usage_flags: str = ""
    """The flags that say how a pattern is applied or what its result holds, not what it matches."""
    interpreters: str = "(?!)"
    """A regex for the programs that a script's `#!` line can name."""
    is_data: bool = False
    """Whether most files with these extensions are plain data, in which nothing is a pattern."""
    matches_bytes: bool = False
    """Whether a pattern is the bytes in the file, whatever its encoding."""

    def strictest_uses(self, pattern: Pattern) -> list[Use]:
        """Return uses so strict that patterns which agree on them agree on every other use."""
        # In JavaScript, `lastIndex` sets the start of a search that has the flag g or y.
        can_start_later = pattern.sticky or "g" in set(self.usage_flags) & set(pattern.flags)
        applications = [
            Application(mode) for mode in ("finditer", "fullmatch") if mode in self.modes
        ]
        if can_start_later or "match" in self.modes:
            applications.append(Application("match", at_any_position=True))
        return [Use(application, ALL_GROUPS) for application in applications]

    def may_have_patterns(self, data: bytes, wrappers: Iterable[Wrapper]) -> bool:
        """Return False if a file is not worth parsing."""
        data = source_bytes(data)
        names = (wrapper.row.names.rpartition(".")[2].encode() for wrapper in wrappers)
        signs = [self.prefilter] if self.is_data else [self.prefilter, _LOOSE_STRINGS]
        has_sign = any(re.search(sign, data) for sign in signs) or any(n in data for n in names)
        # Video and compiled files share some of these extensions.
        return bool(has_sign) and not is_binary(data)

    def read(self, file: SourceFile) -> FileScan:
        """Return the patterns in a file. Raise Unreadable if the file cannot be parsed.

        The language's package receives UTF-8 without a byte order mark, unless the file declares
        another encoding.
        """
        decoded = file._replace(data=source_bytes(file.data))
        try:
            package = import_module(f"{__name__}.{self.module}")
            if self.is_data:
                scan: FileScan = package.read(decoded)
            else:
                from ..scanning import scan_file

                scan = scan_file(decoded, package.LIBRARY, package.lower, self.extensions)
        except ImportError as error:
            missing = (error.name or "").replace("_", "-")
            raise Unreadable(f"its parser is missing: pip install {missing}") from None
        except RecursionError:
            raise Unreadable("it nests too deeply") from None
        if is_latin_1_assumed(file.data):
            for occurrence in scan.occurrences:
                if occurrence.source.isascii():
                    continue
                # The file's own bytes are not those that were parsed.
                if self.matches_bytes:
                    occurrence.unreadable, occurrence.pieces = "the file is not UTF-8", ()
                assumptions = occurrence.assumption, "the file was assumed to be in Latin-1"
                occurrence.assumption = "; ".join(filter(None, assumptions))
        return scan


LANGUAGES = (
    Language(
        "python",
        "python",
        (".py", ".pyw"),
        _PYTHON_SIGNS,
        interpreters=r"(?:python|pypy)[0-9.]*",
    ),
    Language(
        "javascript",
        "javascript",
        (".js", ".mjs", ".cjs", ".jsx", ".ts", ".mts", ".cts", ".tsx", ".vue", ".svelte"),
        _JAVASCRIPT_SIGNS,
        modes=("finditer", "search"),
        usage_flags="dg",
        interpreters="node(?:js)?|deno|bun",
    ),
    Language(
        "java",
        "java",
        (".java",),
        _JAVA_SIGNS,
    ),
    Language(
        "go",
        "go",
        (".go",),
        _GO_SIGNS,
        modes=("finditer", "search"),
    ),
    Language(
        "php",
        "php",
        (".php", ".phtml"),
        _PHP_SIGNS,
        modes=("finditer", "search", "match"),
        interpreters="php[0-9.]*",
        matches_bytes=True,
    ),
    Language(
        "schema",
        "javascript",
        (".json", ".yaml", ".yml"),
        rb"""pattern(?:Properties)?["']?\s*:""",
        modes=("search",),
        is_data=True,
    ),
)


def is_binary(data: bytes) -> bool:
    """Return True if `data`, which is not UTF-16, is not text."""
    return data.count(b"\0", 0, _SNIFF_BYTES) > _MAX_NUL_BYTES


def language_of(path: str, data: bytes = b"") -> Language | None:
    """Return the language that a file's extension or `#!` line indicates, or None."""
    extension = os.path.splitext(path)[1].lower()
    by_extension = (language for language in LANGUAGES if extension in language.extensions)
    by_first_line = (
        language
        for language in LANGUAGES
        if re.match(rf"#!.{{0,200}}?[/ ](?:{language.interpreters})\s".encode(), data)
    )
    return next(chain(by_extension, by_first_line), None)

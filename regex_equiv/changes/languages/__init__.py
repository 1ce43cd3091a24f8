"""The languages whose files are read: a record of each, and a module with its `read`."""

import os
import re
from importlib import import_module
from typing import NamedTuple

from ...runtime.files import detect_encoding
from ..occurrences import EVERYTHING, Application, Findings, Reads, Unreadable

_SIGN_OF_PYTHON = (
    rb"import [^\n#]*\bre(?:gex)?\b|from re(?:gex)? |pygments|Lexer"
    rb"|(?:_RE|_re|RE_|REGEX|regex)\w* *="
)


class Language(NamedTuple):
    dialect: str
    """Also the name of its module."""
    extensions: tuple[str, ...]
    sign: bytes
    """A file in which this finds nothing has no pattern, and is not parsed."""
    modes: tuple[str, ...] = ("finditer", "search", "match", "fullmatch")
    """How its code can apply a pattern, the strictest first."""
    flags_of_use: str = ""
    """The flags that say how a pattern is applied, not what it matches."""

    def strictest(self, is_sticky: bool) -> dict[Application, Reads]:
        """Patterns that agree on these agree in the other uses too."""
        ways = [Application(mode) for mode in ("finditer", "fullmatch") if mode in self.modes]
        ways += [Application("match", anywhere=True)] * (is_sticky or "match" in self.modes)
        return dict.fromkeys(ways, EVERYTHING)

    def read(self, data: bytes, path: str) -> Findings:
        """The module gets UTF-8 without a mark, unless the file is in a legacy encoding."""
        if (encoding := detect_encoding(data)) != "utf-8":
            data = data.decode(encoding, "replace").encode()
        # Some of these extensions are also those of video and of compiled files.
        if not re.search(self.sign, data) or data.count(b"\0", 0, 8000) > 8:
            return Findings([])
        try:
            findings: Findings = import_module(f"{__name__}.{self.dialect}").read(data, path)
        except ImportError as error:
            package = (error.name or "").replace("_", "-")
            raise Unreadable(f"its parser is missing: pip install {package}") from None
        except RecursionError:
            raise Unreadable("it nests too deeply") from None
        return findings


LANGUAGES = (
    Language("python", (".py", ".pyw"), _SIGN_OF_PYTHON),
    Language(
        "javascript",
        (".js", ".mjs", ".cjs", ".jsx", ".ts", ".mts", ".cts", ".tsx"),
        rb"/|RegExp",
        modes=("finditer", "search"),
        flags_of_use="g",
    ),
    Language(
        "java", (".java",), rb"Pattern|regex|compile\(|\.(?:matches|replace(?:All|First)|split)\("
    ),
)


def language_of(path: str) -> Language | None:
    extension = os.path.splitext(path)[1].lower()
    return next((language for language in LANGUAGES if extension in language.extensions), None)

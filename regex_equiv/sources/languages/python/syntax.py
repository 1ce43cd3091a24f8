"""Parse a Python file, even if parts of it have syntax that the running Python does not know."""

import ast
import io
import keyword
import re
import tokenize
import warnings
import zlib
from collections.abc import Callable, Iterator

from ...occurrences import Unreadable

_TOKEN = re.compile(
    r"""(?P<comment>\#.*)|\\\n|[][(){}\n]"""
    r"""|('{3}|"{3})(?:\\[\s\S]|[^\\])*?(?:\2|\\?\Z)|(['"])(?:\\[\s\S]|[^\\\n])*?(?:\3|\\?$)""",
    re.MULTILINE,
)
_TYPE_PARAMETERS = re.compile(
    r"((?:async )?def \w+|class \w+|type \w+) ?\[(?:[^][]|\[(?:[^][]|\[[^][]*\])*\])*\]"
)
# The code that a logical line needs around it in order to parse by itself.
_CONTEXTS = (
    "{}",
    "{}\n pass",
    "if 1: pass\n{}\n pass",
    "{}\n pass\nfinally: pass",
    "try: pass\n{}\n pass",
    "{}\ndef f(): pass",
    "{}\n case _: pass",
    "match 1:\n {}\n  pass",
    "if 1: pass\n{}",
    "{}\nfinally: pass",
    "try: pass\n{}",
    "match 1:\n {}",
)
_HEADERS = {"elif": "elif", "except": "except", "case": "case _ if"}


def parse(
    data: bytes, may_hide_pattern: Callable[[str], bool]
) -> tuple[ast.Module, dict[str, int]]:
    """Return the tree of a file, and the lines of the skipped statements that may hide a pattern.

    Raise Unreadable if skipping single statements does not make the file parse.
    """
    try:
        return _parse(data), {}
    except SyntaxError as error:
        reason = f"line {error.lineno or 1} is not Python 3: {error.msg}"
    except (ValueError, MemoryError) as error:
        raise Unreadable(f"it is not Python: {error}") from None
    statements, skipped, line = [], {}, 1
    for text in _logical_lines(_decode(data)):
        code = text.lstrip(" \t\f")
        repaired = _without_type_syntax(code)
        if repaired and not any(_parses(context.format(repaired)) for context in _CONTEXTS):
            repaired = _stand_in(code)
            if may_hide_pattern(code):
                skipped[code] = line
        padding = "\n" * (code.count("\n") - repaired.count("\n"))
        statements.append(text.removesuffix(code) + repaired + padding)
        line += code.count("\n") + 1
    try:
        return _parse("\n".join(statements)), skipped
    except (SyntaxError, ValueError, MemoryError):
        raise Unreadable(reason) from None


def _parse(code: str | bytes) -> ast.Module:
    with warnings.catch_warnings(action="ignore"):
        return ast.parse(code)


def _parses(code: str) -> bool:
    try:
        _parse(code)
    except (SyntaxError, ValueError, MemoryError):
        return False
    return True


def _decode(data: bytes) -> str:
    """Return the text of a file, in Latin-1 if its declared encoding fails, with LF line ends."""
    try:
        text = data.decode(tokenize.detect_encoding(io.BytesIO(data).readline)[0])
    except (SyntaxError, ValueError, LookupError):
        text = data.decode("latin-1")
    return re.sub(r"\r\n?", "\n", text)


def _logical_lines(text: str) -> Iterator[str]:
    """Split `text` at the line ends outside brackets and strings, and drop each final comment."""
    start, comment_start, depth = 0, None, 0
    for token in _TOKEN.finditer(text + "\n"):
        depth = max(0, depth + (token[0] in ("(", "[", "{")) - (token[0] in (")", "]", "}")))
        if token[0] == "\n" and not depth:
            yield text[start : token.start() if comment_start is None else comment_start]
            start = token.end()
        comment_start = token.start() if token["comment"] else None
    yield text[start:]


def _without_type_syntax(code: str) -> str:
    """Remove type parameters, and turn a `type` statement into an assignment."""
    if found := _TYPE_PARAMETERS.match(code):
        opening = "\\\n" * found[0].count("\n")
        code = found[1] + opening + code[found.end() :]
    return re.sub(r"\Atype +(?=\w+\s*=)", "", code)


def _stand_in(code: str) -> str:
    """Return a statement to put in place of `code`, which does not parse.

    The statement passes each name in `code` to an unknown function, so that those values escape. It
    also passes a checksum, so that an edit to `code` changes any pattern that depends on it.
    """
    words = re.findall(r"[A-Za-z_]\w*", code, re.ASCII)
    names = [word for word in dict.fromkeys(words) if not keyword.iskeyword(word)]
    members = [f"self.{name}" for name in re.findall(r"\.([A-Za-z_]\w*)", code, re.ASCII)]
    members = [member for member in members if not keyword.iskeyword(member[len("self.") :])]
    checksum = repr(str(zlib.crc32(code.encode())))
    call = f"unparsed({', '.join([checksum, *names, *members])})"
    if code.rstrip().endswith(":"):
        return f"{_HEADERS.get(words[0] if words else '', 'if')} {call}:"
    target = re.match(r"([\w.]+) *(?::[^=\n]+)?(\+?=)(?!=)", code)
    assignment = f"{target[1]} {target[2]} {call}" if target else call
    return assignment if _parses(assignment) else call

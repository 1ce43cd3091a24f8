"""The forms in which a pattern is written in code, and the pattern that each form holds."""

import re
from collections.abc import Iterator
from typing import NamedTuple

# These regexes are left uncompiled, because every command imports this module.
DELIMITED = r"(?s)(?:m|qr)?([/#~@%!`])(.+)\1([gimsuvxydnADJSUX]*)"
QUOTED = r"""(?s)(r|rb|br|R|@|)("{3}|'{3}|["'])(.+)\2"""
DOUBLED_ESCAPE = r"\\\\[dws][+*?{]"
_FUNCTION = r"(?:re\.compile|(?:new )?RegExp|Pattern\.compile|regexp\.MustCompile)"
CODE = rf"(?s){_FUNCTION}\(.*\)|%r\{{.*\}}"
_CALL = (
    rf"(?s)(?:{_FUNCTION}|(?:re|regexp|Pattern|Regex)(?:\.|::)\w+|preg_\w+)\(\s*"
    r"""(?P<first>[a-zA-Z@]{0,2}(?P<quote>"{3}|'{3}|["'`/])(?:\\.|.)+?(?P=quote)[a-z]*)"""
    r"\s*(?P<others>,.*)?\)"
)
# A JavaScript literal as the receiver of a method, or as its first argument.
_LITERAL_IN_CALL = (
    r"(?s)(?:[\w$.]+\.(?:match|matchAll|replace|replaceAll|search|split)\(\s*)?"
    r"(?P<literal>/(?:\\.|\[(?:\\.|[^\]])*\]|[^/])+/[a-z]*)(?:\.(?:test|exec)\(.*|\s*,.*)?\)"
)
_CURLY_QUOTES = str.maketrans("“”‘’", "\"\"''")
_ASSIGNMENT = r"^(?:[\w$.]+ )+:?= "
_FLAG_ARGUMENTS = {
    "i": r"\b(?:I|IGNORECASE|CASE_INSENSITIVE)\b",
    "m": r"\b(?:M|MULTILINE)\b",
    "s": r"\b(?:S|DOTALL)\b",
    "x": r"\b(?:X|VERBOSE|COMMENTS)\b",
}


class Reading(NamedTuple):
    """A pattern that a text holds if the text was copied from code in the given `form`."""

    form: str
    pattern: str
    flags: str = ""


def readings_as_code(text: str) -> list[Reading]:
    """Return each pattern that `text` may hold, the innermost first.

    The forms can nest, as in `preg_match('/a/i', $text)`. Each reading names the outermost one.
    """
    readings: list[Reading] = []
    # A call, a string, delimiters and doubled backslashes are the most that can be combined.
    for _ in range(4):
        if (inner := next(_unwrapped(text), None)) is None:
            break
        if readings:
            inner = Reading(readings[-1].form, inner.pattern, readings[-1].flags + inner.flags)
        readings.append(inner)
        text = inner.pattern
    return readings[::-1]


def _unwrapped(text: str) -> Iterator[Reading]:
    """Yield what is left of `text` without its outermost form, the likeliest form first."""
    code = re.sub(_ASSIGNMENT, "", text.strip()).rstrip(";,")
    if found := re.fullmatch(_CALL, code):
        others = found["others"] or ""
        flags = (flag for flag, name in _FLAG_ARGUMENTS.items() if re.search(name, others))
        yield Reading("a call in code", found["first"], "".join(flags))
    if found := re.fullmatch(_LITERAL_IN_CALL, code):
        yield Reading("a call in code", found["literal"])
    if found := re.fullmatch(r"(?s)%r\{(.+)\}([a-z]*)", code):
        yield Reading("a literal in code", found[1], found[2])
    if found := re.fullmatch(DELIMITED, code):
        yield Reading("a literal in code", found[2], found[3])
    straight = code.translate(_CURLY_QUOTES) if code.endswith(("”", "’")) else code
    if found := re.fullmatch(QUOTED, straight.removeprefix("b")):
        prefix, quote, body = found.groups()
        pattern = body if prefix else re.sub(rf"\\([\\{quote[0]}])", r"\1", body)
        yield Reading("a string in code", pattern)
    if "\\\\" in text and not re.search(r"""\\(?!["'])""", text.replace("\\\\", "")):
        yield Reading("the inside of a string in code", text.replace("\\\\", "\\"))

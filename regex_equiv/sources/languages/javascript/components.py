"""Split a Vue or Svelte component into its scripts and its markup."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ...occurrences import ACCEPT_MARKER, Occurrence
from ...uses import UNKNOWN_USAGE

_BLOCK = re.compile(
    rb"""<!--.*?(?:-->|\Z)|<(script|style)((?:\s(?:"[^"]*+"|'[^']*+'|[^<>"'])*+)?)(?<!/)>"""
    rb"(.*?)(?:</\1\s*>|\Z)",
    re.DOTALL | re.IGNORECASE,
)
_TYPESCRIPT = re.compile(rb"""\blang\s*=\s*["']?(tsx|ts|typescript)\b""")
_DATA_SCRIPT = re.compile(rb"""\btype\s*=\s*["']?[\w/+-]*(?:json|template|html)""")
_BLANKS = bytes(byte if byte == ord("\n") else ord(" ") for byte in range(256))
# A regex literal where an expression can start, or a call that compiles a string.
_MARKUP_PATTERN = re.compile(
    r"""(?:(?:(?<!url)\(|[,\[{=!&|?:]|(?:[:@]|v-)[\w.-]{1,40}=["'])\s{0,80}|(?<=\#if ))"""
    r"/(?![*>]|(?:if|each|await|key|snippet)\})"
    r"(?P<source>(?:\\.|\[(?:\\.|[^\]\\\n]){0,200}+\]|[^/\\\[\n]){1,1000}+)(?<!<)"
    r"""/(?P<flags>[dgimsuvy]*)(?=\s*[.,)}\]"'])"""
    r"""|(?P<call>(?:\bRegExp\(|\.(?:match|matchAll|search)\((?=\s*["'`]))"""
    r"""(?:'[^'\n]*+'|"[^"\n]*+"|`[^`]*+`|\([^()]{0,200}\)|[^()]){0,200}+)"""
)


class Component(NamedTuple):
    """The scripts of a file, and what is known about the markup around them."""

    script: bytes
    """The file with all but its scripts replaced by spaces, so that lines keep their numbers."""
    extension: str
    """The extension that a file with only the scripts would have."""
    markup_words: frozenset[str] = frozenset()
    markup_patterns: tuple[Occurrence, ...] = ()


def split_component(data: bytes) -> Component:
    """Return the parts of a Vue or Svelte file."""
    script, markup, extension = bytearray(data.translate(_BLANKS)), bytearray(data), "js"
    for block in _BLOCK.finditer(data):
        markup[block.start() : block.end()] = block[0].translate(_BLANKS)
        if (block[1] or b"").lower() == b"script" and not _DATA_SCRIPT.search(block[2]):
            script[block.start(3) : block.end(3)] = block[3]
            if language := _TYPESCRIPT.search(block[2]):
                extension = "tsx" if language[1] == b"tsx" else "ts"
    text = markup.decode(errors="replace")
    patterns = _markup_patterns(text, data.decode(errors="replace").split("\n"))
    return Component(bytes(script), extension, frozenset(re.findall(r"[\w$]+", text)), (*patterns,))


def _markup_patterns(markup: str, lines: list[str]) -> Iterator[Occurrence]:
    """Yield the patterns in the expressions of `markup`. `lines` are those of the whole file."""
    line, position = 1, 0
    accepted = {number: text for number, text in enumerate(lines, 1) if ACCEPT_MARKER in text}
    for match in _MARKUP_PATTERN.finditer(markup):
        start = match.start("call" if match["call"] else "source")
        line, position = line + markup.count("\n", position, start), start
        yield Occurrence(
            line,
            "",
            match["source"] or " ".join(match["call"].split()),
            "".join(sorted(match["flags"] or "")),
            UNKNOWN_USAGE,
            tuple(accepted[number].strip() for number in (line - 1, line) if number in accepted),
            "it is built in the markup" if match["call"] else "",
            line_ranges=((line, line),),
        )

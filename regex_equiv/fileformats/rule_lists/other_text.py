"""Recognising text among the rules that is not a pattern: comments, and the code of a lexer."""

import os
import re
import shlex

from ..pattern_lists import numbered_lines
from .reading import Items, Reading, listing

_BLOCK_ENDS = {"/*": "*/", "(*": "*)", "<!--": "-->"}
# The group that matches is the marker. Most markers are also tokens, so text must follow them.
_LIKELY_COMMENT = re.compile(
    r"^\s*+(?:(#|//)[#/=*-]*+(?:\s|$|\^|[^\W\d])|(/\*|\(\*|<!--)\**+(?:\s|$)|(```)\w*$"
    r"|(;|--|!|%|/\*|<!--)[;!%=-]*+(?:\s++\S|[^\W\d]{3})|(REM|rem|::|')\s++\w)"
    r'|\s(#|//|;|--|/\*) ++\w[^"]{0,200}$'
)

_LEXER_SUFFIXES = (
    *(".l", ".ll", ".lex", ".flex", ".jflex", ".jison", ".jisonlex", ".mll", ".xrl", ".x"),
    *(".g4", ".lark", ".re2c", ".rl", ".jj"),
)
# A line of flex and its relatives, Lark, ANTLR, ocamllex, re2c, JavaCC, leex or PLY.
_LEXER_DECLARATION = re.compile(
    r"%%\{?\s*$|%\{\s*$|%(?:option|lex|wrapper|import|ignore)\b|(?:lexer )?grammar \w+;"
    r"|rule \w[\w ]*+= *parse\b|/\*!re2c|(?:TOKEN|SKIP) *:\s*\{?$|Rules\.$|(?:import|from) ply\b"
)
# A rule with an action in braces or a statement, or a token's definition in ANTLR, Lark or PLY.
_LEXER_RULE = re.compile(
    r"\S\s++(?:\{\s++[\w/].*\}|\{[^{}]*[;(][^{}]*\}|\{\s*return\b.*|return\b.*;|ECHO;|\w++\(.*\);)$"
    r"""|^(?:fragment )?[A-Z]\w*+\s*+:\s*+(?:['\[].*;|/.+/|".+")$|^t_\w++\s*+=\s*+r?['"]"""
)
# Comments and the code of a lexer are looked for in this many characters at the start of a line.
_MAX_LINE_CHARS = 500


def without_comments(text: str, markers: tuple[str, ...]) -> str:
    """Return `text` without the comments that `markers` begin. Lines keep their numbers."""
    comments = []
    for marker in filter(None, markers):
        start = re.escape(marker)
        body = "[^\n]*"
        if marker in _BLOCK_ENDS:
            body = rf"(?s:.*?)(?:{re.escape(_BLOCK_ENDS[marker])}[ \t]*|\Z)"
        comments.append(rf"(?:^[ \t]*+{start}|(?<=\S)[ \t]++{start}(?=[ \t])){body}")
    if not comments:
        return text
    text = re.sub("\r\n?", "\n", text)
    return re.sub("|".join(comments), lambda found: "\n" * found[0].count("\n"), text, flags=re.M)


def note_comments(text: str, items: Items, reading: Reading) -> None:
    """Add a note if lines that were read as rules seem to have comments."""
    rule_places = {place for place, _ in items}
    markers = {}
    for place, line in numbered_lines(text):
        if place in rule_places and (found := _LIKELY_COMMENT.search(line[:_MAX_LINE_CHARS])):
            markers[place] = found[found.lastindex or 0]
    if markers:
        options = (f"--comment {shlex.quote(marker)}" for marker in dict.fromkeys(markers.values()))
        reading.note(
            "other-reading",
            f"text that looks like a comment was read as a pattern ({listing(markers)}); "
            f"to skip comments, use {' '.join(options)}",
        )


def check_for_lexer_source(text: str, format: str, reading: Reading) -> None:
    """Raise FileError if there are two signs that `text` is for a lexer generator, or note one."""
    lines = [line.strip()[:_MAX_LINE_CHARS] for _, line in numbered_lines(text)]
    rule_count = sum(bool(_LEXER_RULE.search(line)) for line in lines)
    signs = [
        os.path.splitext(reading.path)[1].lower() in _LEXER_SUFFIXES,
        any(map(_LEXER_DECLARATION.match, lines)),
        rule_count > 0,
        2 * rule_count > len(lines) > 1,
    ]
    problem = (
        "the source of a lexer generator, whose actions and declarations are not understood; "
        "copy the patterns alone into a .txt file, one on each line"
    )
    if sum(signs) > 1:
        raise reading.error(f"looks like {problem}. If it has only rules, use --format {format}")
    if any(signs):
        reading.note("other-reading", f"the file may be {problem}")

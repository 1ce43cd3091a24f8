"""Results as the text that the command line prints."""

import re
import unicodedata
from collections.abc import Iterable
from itertools import takewhile, zip_longest
from operator import eq

from ..charset import ASCII, CharSet
from ..charset.notation import class_text
from ..options import Options, groups_text
from ..syntax.pattern import Span
from ..text import as_text, columns, counted, escape, shorten
from .parts import Behaviour, Match, Side

_MAX_NAMED_CHARS = 3
_UNDERLINE_MARGIN = 30
_EXCERPT_LENGTH = 60
_EXCERPT_MARGIN = 20
# A string of more characters than this is shown with its long runs as products.
_MAX_PLAIN_LENGTH = 100
_MIN_RUN_LENGTH = 20
_RUN = r"(?s)(.{1,80}?)\1{3,}"
REGION_NAMES = ("only left", "only right", "both")
MEANINGS = {
    "equal": "both match the same strings",
    "subset": "the right matches all that the left does, and more",
    "superset": "the left matches all that the right does, and more",
    "overlap": "they share strings, and each has its own",
    "disjoint": "no string matches both",
}


def question_text(options: Options, sides: tuple[Side, Side]) -> str:
    """What was asked, such as "python, fullmatch, same strings"."""
    left, right = (
        side.dialect + (f" with flags {side.flags}" if side.flags else "") for side in sides
    )
    parts = [
        left if left == right else f"{left} against {right}",
        options.mode,
        f"same {options.same}"
        + ("" if options.groups is None else f" {shorten(groups_text(options.groups))}"),
    ]
    if options.alphabet == ASCII:
        parts.append("over ASCII")
    elif isinstance(options.alphabet, CharSet):
        parts.append(f"over {shorten(class_text(options.alphabet))}")
    parts += (f"{name} {shorten(text)}" for name, text in options.restriction_texts)
    return ", ".join(parts)


def quoted(string: str | bytes) -> str:
    """Return `string` as a Python expression, and name the characters that are hard to tell."""
    unusual = [] if isinstance(string, bytes) else [c for c in dict.fromkeys(string) if c > "\x7f"]
    names = [
        f"U+{ord(c):04X} {unicodedata.name(c, '')}".rstrip() for c in unusual[:_MAX_NAMED_CHARS]
    ]
    if not string:
        names = ["the empty string"]
    elif len(unusual) > _MAX_NAMED_CHARS:
        names.append("...")
    return _expression(string) + (f" ({', '.join(names)})" if names else "")


def _expression(string: str | bytes) -> str:
    """Return a literal, or for a long string a sum such as `'<a' + 'x' * 2049 + '>'`."""
    if len(string) <= _MAX_PLAIN_LENGTH:
        return repr(string)
    terms: list[tuple[str | bytes, int]] = []
    done = 0
    for run in re.finditer(_RUN, as_text(string)):
        if len(run[0]) >= _MIN_RUN_LENGTH:
            unit = string[run.start(1) : run.end(1)]
            terms += (string[done : run.start()], 1), (unit, len(run[0]) // len(unit))
            done = run.end()
    terms.append((string[done:], 1))
    return " + ".join(
        f"{text!r} * {count}" if count > 1 else repr(text) for text, count in terms if text
    )


def brief(string: str | bytes) -> str:
    return f"{string[:40]!r}{'...' if len(string) > 40 else ''}"


def difference_text(
    counterexample: str | bytes,
    is_shortest: bool,
    behaviours: tuple[Behaviour, Behaviour],
    options: Options,
    sides: tuple[Side, Side],
    labels: tuple[str, str] = ("left ", "right"),
) -> str:
    lines = [f"different ({question_text(options, sides)})", f"  on {quoted(counterexample)}"]
    if not is_shortest:
        lines[-1] += "; a shorter string may also tell them apart"
    patterns = _excerpts([as_text(side.pattern) for side in sides])
    width = max(map(columns, patterns))
    for label, pattern, (words, match, span) in zip(
        labels, patterns, contrast(behaviours, options), strict=True
    ):
        lines.append(f"  {label}  {pattern}{' ' * (width - columns(pattern))}   {words}")
        if match is not None and span is not None:
            lines += _underlined(as_text(match.string), span)
    return "\n".join(lines)


def _excerpts(patterns: list[str]) -> list[str]:
    """Long patterns are shown from just before the first place where they are not the same."""
    shared = sum(1 for _ in takewhile(bool, map(eq, *patterns)))
    is_hidden = shared > _EXCERPT_LENGTH - _EXCERPT_MARGIN and patterns[0] != patterns[1]
    if is_hidden and max(map(len, patterns)) > _EXCERPT_LENGTH:
        patterns = ["..." + pattern[shared - _EXCERPT_MARGIN :] for pattern in patterns]
    return [shorten(pattern, _EXCERPT_LENGTH) for pattern in patterns]


def relation_heading(kind: str, options: Options, sides: tuple[Side, Side]) -> str:
    return f"({question_text(options, sides).replace(', same strings', '', 1)}): {MEANINGS[kind]}"


def relation_text(
    kind: str,
    regions: tuple[str | bytes | None, ...],
    options: Options,
    sides: tuple[Side, Side],
    patterns: Iterable[str | None] = (),
) -> str:
    lines = [f"{kind} {relation_heading(kind, options, sides)}"]
    for name, string, pattern in zip_longest(REGION_NAMES, regions, patterns):
        lines.append(f"  {name:10}  {'none' if string is None else quoted(string)}")
        if patterns and string is not None:
            lines.append(
                f"{'':14}"
                + ("(no short pattern)" if pattern is None else f"all: {escape(pattern)}")
            )
    return "\n".join(lines)


def matches_of(behaviour: Behaviour) -> tuple[Match, ...]:
    return (behaviour,) if isinstance(behaviour, Match) else behaviour or ()


_Description = tuple[str, Match | None, Span | None]


def contrast(behaviours: tuple[Behaviour, Behaviour], options: Options) -> list[_Description]:
    """For each side, words for the first thing that differs, and the span to underline."""
    sequences = list(map(matches_of, behaviours))
    if options.same == "strings":
        return [("matches" if found else "does not match", None, None) for found in sequences]
    index, pair = next((i, p) for i, p in enumerate(zip_longest(*sequences), 1) if p[0] != p[1])
    is_sequence = options.mode == "finditer"
    left, right = pair
    if left is None or right is None or left.span != right.span:
        found = f"match {index} is" if is_sequence else "matches"
        missing = f"has no match {index}" if is_sequence and index > 1 else "does not match"
        return [
            (missing, None, None) if m is None else (f"{found} {_located(m, m.span)}", m, m.span)
            for m in pair
        ]
    prefix = f"in match {index}, " if is_sequence else ""
    if len(left.groups) != len(right.groups):
        return [(f"matches, with {counted(len(m.groups), 'group')}", m, m.span) for m in pair]
    if left.names != right.names and options.groups is None:
        group = _first_difference(left.names, right.names)
        return [(f"group {group + 1} {_naming(m.names[group])}", m, m.groups[group]) for m in pair]
    group = _first_difference(left.groups, right.groups)
    numbers = (group + 1,) * 2 if options.groups is None else options.groups[group]
    described: list[_Description] = []
    for match, key in zip(pair, numbers, strict=True):
        label, span = match.names[group], match.groups[group]
        name = f"{prefix}group {escape(str(key))}" + (
            f" ({escape(label)})" if label not in (None, key) else ""
        )
        described.append(
            (f"{name} did not take part", None, None)
            if span is None
            else (f"{name} is {_located(match, span)}", match, span)
        )
    return described


def _first_difference(left: tuple[object, ...], right: tuple[object, ...]) -> int:
    return next(index for index, (a, b) in enumerate(zip(left, right, strict=True)) if a != b)


def _naming(name: str | None) -> str:
    return "has no name" if name is None else f"is named {name!r}"


def _located(match: Match, span: Span | None) -> str:
    assert span is not None
    return f"{brief(match.string[span[0] : span[1]])} at {span[0]}..{span[1]}"


def _underlined(text: str, span: Span) -> list[str]:
    """The text around `span`, with ~ under it, or ^ at an empty one."""
    start, end = span
    first = max(0, start - _UNDERLINE_MARGIN)
    before = ("..." if first else "") + escape(text[first:start])
    inside, after = shorten(text[start:end]), shorten(text[end:], _UNDERLINE_MARGIN)
    line = "~" * columns(inside) or "^"
    return [f"         {before}{inside}{after}".rstrip(), f"         {' ' * columns(before)}{line}"]

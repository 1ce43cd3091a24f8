"""Results as the text that the command line prints."""

import re
import unicodedata
from collections.abc import Iterable
from itertools import zip_longest

from ..charset import ASCII, CharSet
from ..charset.notation import class_text
from ..options import Options, groups_text
from ..syntax.pattern import Span
from ..text import as_text, columns, common_prefix_length, counted, escape, shorten
from .parts import Behaviour, Match, Side

_MAX_NAMED_CHARS = 3
# The next three lengths are in characters, and keep a report's lines short.
_UNDERLINE_MARGIN = 30
_EXCERPT_LENGTH = 60
_EXCERPT_MARGIN = 20
# A string of more characters than this is shown with its long runs as products, as in 'x' * 200.
_MAX_PLAIN_LENGTH = 100
_MIN_RUN_LENGTH = 20
_RUN = r"(?s)(.{1,80}?)\1{3,}"
_MAX_BRIEF_LENGTH = 40
REGION_NAMES = ("only left", "only right", "both")
MEANINGS = {
    "equal": "both match the same strings",
    "subset": "the right matches all that the left does, and more",
    "superset": "the left matches all that the right does, and more",
    "overlap": "they share strings, and each matches some that the other does not",
    "disjoint": "no string matches both",
}

Description = tuple[str, Match | None, Span | None]
"""What one operand does, in words, with the match and the span to underline, if any."""


def question_text(
    options: Options, sides: tuple[Side, Side], with_level: bool = True, mode: str = ""
) -> str:
    """Return a summary of the question, such as "python, fullmatch, same strings".

    `mode`, if given, is shown instead of the mode of `options`.
    """
    left, right = (
        side.dialect + (f" with flags {side.flags}" if side.flags else "") for side in sides
    )
    parts = [left if left == right else f"{left} against {right}", mode or options.mode]
    if with_level:
        groups = "" if options.groups is None else groups_text(options.groups, options.whole_match)
        parts.append(f"same {options.same} {shorten(groups)}".rstrip())
        if not options.compares_whole_match:
            parts.append("not the whole match")
    if options.alphabet == ASCII:
        parts.append("over ASCII")
    elif isinstance(options.alphabet, CharSet):
        parts.append(f"over {shorten(class_text(options.alphabet))}")
    parts += (f"{name} {shorten(text)}" for name, text in options.restriction_texts)
    return ", ".join(parts)


def quoted(string: str | bytes) -> str:
    """Return `string` as a Python expression, with the names of its first non-ASCII characters."""
    non_ascii = (
        []
        if isinstance(string, bytes)
        else [char for char in dict.fromkeys(string) if char > "\x7f"]
    )
    names = [
        f"U+{ord(char):04X} {unicodedata.name(char, '')}".rstrip()
        for char in non_ascii[:_MAX_NAMED_CHARS]
    ]
    if not string:
        names = ["the empty string"]
    elif len(non_ascii) > _MAX_NAMED_CHARS:
        names.append("...")
    return expression(string) + (f" ({', '.join(names)})" if names else "")


def expression(string: str | bytes) -> str:
    """Return a literal, or for a long string a sum such as `'<a' + 'x' * 2049 + '>'`."""
    if len(string) <= _MAX_PLAIN_LENGTH:
        return repr(string)
    terms: list[tuple[str | bytes, int]] = []
    position = 0
    for run in re.finditer(_RUN, as_text(string)):
        if len(run[0]) >= _MIN_RUN_LENGTH:
            unit = string[run.start(1) : run.end(1)]
            terms += (string[position : run.start()], 1), (unit, len(run[0]) // len(unit))
            position = run.end()
    terms.append((string[position:], 1))
    return " + ".join(
        f"{text!r} * {count}" if count > 1 else repr(text) for text, count in terms if text
    )


def brief(string: str | bytes) -> str:
    """Return the `repr` of the start of `string`, followed by "..." if there is more."""
    return f"{string[:_MAX_BRIEF_LENGTH]!r}{'...' if len(string) > _MAX_BRIEF_LENGTH else ''}"


def difference_text(
    counterexample: str | bytes,
    is_shortest: bool,
    descriptions: list[Description],
    options: Options,
    sides: tuple[Side, Side],
    labels: tuple[str, str],
) -> str:
    """Return the report of a difference: the counterexample, and what each operand does on it."""
    lines = [f"different ({question_text(options, sides)})", f"  on {quoted(counterexample)}"]
    if not is_shortest:
        lines[-1] += "; a shorter string may also tell them apart"
    patterns = _excerpts([as_text(side.pattern) for side in sides])
    width = max(map(columns, patterns))
    for label, pattern, (words, match, span) in zip(labels, patterns, descriptions, strict=True):
        lines.append(f"  {label}  {pattern}{' ' * (width - columns(pattern))}   {words}")
        if match is not None and span is not None:
            lines += (f"{'':9}{line}".rstrip() for line in underlined(as_text(match.string), span))
    return "\n".join(lines)


def _excerpts(patterns: list[str]) -> list[str]:
    """Return both patterns shortened for display, with their first difference still visible."""
    prefix_length = common_prefix_length(*patterns)
    is_hidden = prefix_length > _EXCERPT_LENGTH - _EXCERPT_MARGIN and patterns[0] != patterns[1]
    if is_hidden and max(map(len, patterns)) > _EXCERPT_LENGTH:
        patterns = ["..." + pattern[prefix_length - _EXCERPT_MARGIN :] for pattern in patterns]
    return [shorten(pattern, _EXCERPT_LENGTH) for pattern in patterns]


def relation_heading(kind: str, options: Options, sides: tuple[Side, Side]) -> str:
    """Return the text that follows a relation's kind: the question, and what the kind means."""
    return f"({question_text(options, sides, with_level=False)}): {MEANINGS[kind]}"


def relation_text(
    kind: str,
    regions: tuple[str | bytes | None, ...],
    options: Options,
    sides: tuple[Side, Side],
    patterns: Iterable[str | None] = (),
) -> str:
    """Return the report of a relation, with an example from each region in REGION_NAMES.

    `patterns`, if given, has a pattern for all strings of each region, or None if none is short.
    """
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
    """Return `behaviour` as a tuple of matches, which is empty if there is no match."""
    return (behaviour,) if isinstance(behaviour, Match) else behaviour or ()


def contrast(behaviours: tuple[Behaviour, Behaviour], options: Options) -> list[Description]:
    """Return a description for each operand of the first thing in which their behaviours differ."""
    sequences = list(map(matches_of, behaviours))
    if options.same == "strings":
        return [("matches" if found else "does not match", None, None) for found in sequences]
    index, pair = next(
        (number, both)
        for number, both in enumerate(zip_longest(*sequences), 1)
        if not _agree(both[0], both[1], options)
    )
    is_sequence = options.mode == "finditer"
    left, right = pair
    if left is None or right is None or left.span != right.span:
        return [_match_description(match, index, is_sequence) for match in pair]
    prefix = f"in match {index}, " if is_sequence else ""
    if len(left.groups) != len(right.groups):
        return [
            (f"matches, with {counted(len(match.groups), 'group')}", match, match.span)
            for match in pair
        ]
    if left.names != right.names and options.groups is None:
        group = _first_difference(left.names, right.names)
        return [
            (f"group {group + 1} {_name_text(match.names[group])}", match, match.groups[group])
            for match in pair
        ]
    group = _first_difference(left.groups, right.groups)
    numbers = (group + 1,) * 2 if options.groups is None else options.groups[group]
    descriptions: list[Description] = []
    for match, key in zip(pair, numbers, strict=True):
        label, span = match.names[group], match.groups[group]
        name = f"{prefix}the whole match" if key == 0 else f"{prefix}group {escape(str(key))}"
        if label not in (None, key):
            name += f" ({escape(label)})"
        descriptions.append(
            (f"{name} did not take part", None, None)
            if span is None
            else (f"{name} is {_span_text(match, span)}", match, span)
        )
    return descriptions


def _agree(left: Match | None, right: Match | None, options: Options) -> bool:
    """Return True if two matches are the same. The names of chosen groups may differ."""
    if left is None or right is None or options.groups is None:
        return left == right
    return (left.span, left.groups) == (right.span, right.groups)


def _match_description(match: Match | None, index: int, is_sequence: bool) -> Description:
    """Describe the match with the number `index`, or its absence."""
    if match is None:
        return (f"has no match {index}" if index > 1 else "does not match"), None, None
    if match.span is None:
        return (f"has a match {index}" if index > 1 else "matches"), None, None
    found = f"match {index} is" if is_sequence else "matches"
    return f"{found} {_span_text(match, match.span)}", match, match.span


def contrast_outputs(
    outputs: tuple[str | bytes, str | bytes], options: Options
) -> list[Description]:
    """Return a description of each side's output, which marks the first place where they differ."""
    if type(outputs[0]) is not type(outputs[1]):
        left, right = (
            o.encode("utf-8", "surrogatepass") if isinstance(o, str) else o for o in outputs
        )
        outputs = left, right
    at = common_prefix_length(*map(as_text, outputs))
    return [
        (
            f"replaced by '{shorten(as_text(template), _MAX_BRIEF_LENGTH)}' gives {brief(output)}",
            Match(output),
            (at, min(at + 1, len(output))),
        )
        for template, output in zip(options.replace, outputs, strict=True)
    ]


def _first_difference(left: tuple[object, ...], right: tuple[object, ...]) -> int:
    return next(index for index, (a, b) in enumerate(zip(left, right, strict=True)) if a != b)


def _name_text(name: str | None) -> str:
    return "has no name" if name is None else f"is named {name!r}"


def _span_text(match: Match, span: Span | None) -> str:
    """Return the text of `span` with its position, such as "'sam' at 0..3"."""
    assert span is not None
    return f"{brief(match.string[span[0] : span[1]])} at {span[0]}..{span[1]}"


def underlined(text: str, span: Span) -> list[str]:
    """Return two lines: the text around `span`, and ~ under the span, or ^ if it is empty."""
    start, end = span
    first = max(0, start - _UNDERLINE_MARGIN)
    before = ("..." if first else "") + escape(text[first:start])
    inside, after = shorten(text[start:end]), shorten(text[end:], _UNDERLINE_MARGIN)
    line = "~" * columns(inside) or "^"
    return [f"{before}{inside}{after}", f"{' ' * columns(before)}{line}"]

"""Results as JSON values. Bytes are written as the code points 0 to 255."""

from collections.abc import Iterable
from typing import Any

from ..charset import CharSet
from ..errors import InternalError, PatternError, RegexEquivError, Undecided, Unsupported
from ..options import RESTRICTIONS, Options, groups_text
from ..syntax.pattern import Span
from ..text import as_text
from .parts import Behaviour, Match, Note, Side, Stats


def failure_json(
    error: RegexEquivError, options: Options | None, notes: Iterable[Note] = ()
) -> dict[str, Any]:
    """Return the JSON report for a comparison that ended in `error` and has no verdict."""
    return {
        "equivalent": None,
        **error_json(error, notes),
        "side": error.side,
        "counterexample": None,
        "left": None,
        "right": None,
        "left_output": None,
        "right_output": None,
        "part": error.part,
        **({} if options is None else _options_json(options)),
    }


def error_json(error: RegexEquivError, notes: Iterable[Note]) -> dict[str, Any]:
    """Return the keys that describe `error`.

    The key `undecided` is true if the question could not be answered, and false if it was invalid.
    """
    return {
        "reason": str(error),
        "undecided": isinstance(error, Undecided | InternalError),
        "position": error.position if isinstance(error, PatternError | Unsupported) else None,
        "notes": [note._asdict() for note in notes],
    }


def pattern_options_json(options: Options) -> dict[str, Any]:
    """Return the options that also apply to a question about one pattern."""
    alphabet = options.alphabet
    return {
        "dialect": options.dialect,
        "flags": options.flags,
        "mode": options.mode,
        "alphabet": "".join(alphabet) if isinstance(alphabet, CharSet) else None,
        "literal": options.literal,
        "timeout": options.timeout,
        "max_states": options.max_states,
    }


def _options_json(options: Options) -> dict[str, Any]:
    return {
        **pattern_options_json(options),
        "same": options.same,
        **dict.fromkeys(RESTRICTIONS),
        **options.restrictions,
        "groups": None
        if options.groups is None
        else groups_text(options.groups, options.whole_match),
        "whole_match": options.compares_whole_match,
        **_templates_json(options),
        "algorithm": options.algorithm,
    }


def _templates_json(options: Options) -> dict[str, str | None]:
    left, right = (
        as_text(template) if isinstance(template, str | bytes) else None
        for template in options.replace or (None, None)
    )
    return {
        "replace": left if left == right else None,
        "left_replace": left,
        "right_replace": right,
    }


def common_json(options: Options, sides: tuple[Side, Side], stats: Stats) -> dict[str, Any]:
    """Return the keys of every result: the options, each side's dialect and flags, and stats."""
    left, right = sides
    return {
        **_options_json(options),
        "dialect": left.dialect if left.dialect == right.dialect else None,
        "flags": left.flags if left.flags == right.flags else None,
        "left_dialect": left.dialect,
        "right_dialect": right.dialect,
        "left_flags": left.flags,
        "right_flags": right.flags,
        "stats": {"pairs_visited": stats.pairs_visited, "seconds": round(stats.seconds, 6)},
    }


def string(value: str | bytes | None) -> str | None:
    """Return a string or bytes as a JSON string. None stays None."""
    return None if value is None else as_text(value)


def behaviour(found: Behaviour) -> object:
    """Return what a pattern does on a string as JSON: null, a match, or a list of matches."""
    if not isinstance(found, Match):
        return found and [behaviour(match) for match in found]
    groups = zip(found.groups, found.names, strict=True)
    return {
        **_span_json(found, found.span),
        "groups": [{"name": name, **_span_json(found, span)} for span, name in groups],
    }


def _span_json(match: Match, span: Span | None) -> dict[str, Any]:
    if span is None:
        return {"span": None, "text": None}
    return {"span": list(span), "text": as_text(match.string[span[0] : span[1]])}

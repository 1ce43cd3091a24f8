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
    """No verdict. `undecided` tells a question that was too hard from one that was wrong."""
    return {
        "equivalent": None,
        "reason": str(error),
        "undecided": isinstance(error, Undecided | InternalError),
        "position": error.position if isinstance(error, PatternError | Unsupported) else None,
        "side": error.side,
        "counterexample": None,
        "left": None,
        "right": None,
        "notes": [note._asdict() for note in notes],
        **({} if options is None else _options(options)),
    }


def _options(options: Options) -> dict[str, Any]:
    alphabet = options.alphabet
    return {
        "dialect": options.dialect,
        "flags": options.flags,
        "mode": options.mode,
        "same": options.same,
        "alphabet": "".join(alphabet) if isinstance(alphabet, CharSet) else None,
        "literal": options.literal,
        **dict.fromkeys(RESTRICTIONS),
        **options.restrictions,
        "groups": None if options.groups is None else groups_text(options.groups),
        "algorithm": options.algorithm,
        "timeout": options.timeout,
        "max_states": options.max_states,
    }


def circumstances(options: Options, sides: tuple[Side, Side], stats: Stats) -> dict[str, Any]:
    left, right = sides
    return {
        **_options(options),
        "dialect": left.dialect if left.dialect == right.dialect else None,
        "flags": left.flags if left.flags == right.flags else None,
        "left_dialect": left.dialect,
        "right_dialect": right.dialect,
        "left_flags": left.flags,
        "right_flags": right.flags,
        "stats": {"pairs_visited": stats.pairs_visited, "seconds": round(stats.seconds, 6)},
    }


def string(value: str | bytes | None) -> str | None:
    return None if value is None else as_text(value)


def behaviour(found: Behaviour) -> object:
    if not isinstance(found, Match):
        return found and [behaviour(match) for match in found]
    groups = zip(found.groups, found.names, strict=True)
    return {
        **_spanned(found, found.span),
        "groups": [{"name": name, **_spanned(found, span)} for span, name in groups],
    }


def _spanned(match: Match, span: Span | None) -> dict[str, Any]:
    if span is None:
        return {"span": None, "text": None}
    return {"span": list(span), "text": as_text(match.string[span[0] : span[1]])}

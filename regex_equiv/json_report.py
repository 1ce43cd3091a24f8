"""Results as JSON values. Bytes are written as the code points 0 to 255."""

from typing import Any

from .charset import CharSet
from .errors import PatternError, RegexEquivError, Undecided, Unsupported
from .options import Options
from .results import Behaviour, Comparison, Match, Relation, Side, Stats
from .syntax.pattern import Span
from .text import as_text


def comparison_json(result: Comparison) -> dict[str, Any]:
    return {
        "equivalent": result.equivalent,
        "counterexample": _string(result.counterexample),
        "left": _behaviour(result.left),
        "right": _behaviour(result.right),
        "is_shortest": result.is_shortest,
        **_circumstances(result.options, result.sides, result.stats),
    }


def relation_json(relation: Relation) -> dict[str, Any]:
    return {
        "kind": relation.kind,
        "equivalent": relation.kind == "equal",
        "only_left": _string(relation.only_left),
        "only_right": _string(relation.only_right),
        "both": _string(relation.both),
        **_circumstances(relation.options, relation.sides, relation.stats),
    }


def failure_json(error: RegexEquivError, options: Options | None) -> dict[str, Any]:
    """No verdict. `undecided` tells a question that was too hard from one that was wrong."""
    return {
        "equivalent": None,
        "reason": str(error),
        "undecided": isinstance(error, Undecided),
        "position": error.position if isinstance(error, PatternError | Unsupported) else None,
        "counterexample": None,
        "left": None,
        "right": None,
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
        "algorithm": options.algorithm,
        "timeout": options.timeout,
        "max_states": options.max_states,
    }


def _circumstances(options: Options, sides: tuple[Side, Side], stats: Stats) -> dict[str, Any]:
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


def _string(string: str | bytes | None) -> str | None:
    return None if string is None else as_text(string)


def _behaviour(behaviour: Behaviour) -> object:
    if not isinstance(behaviour, Match):
        return behaviour and [_behaviour(match) for match in behaviour]
    groups = zip(behaviour.groups, behaviour.names, strict=True)
    return {
        **_spanned(behaviour, behaviour.span),
        "groups": [{"name": name, **_spanned(behaviour, span)} for span, name in groups],
    }


def _spanned(match: Match, span: Span | None) -> dict[str, Any]:
    if span is None:
        return {"span": None, "text": None}
    return {"span": list(span), "text": as_text(match.string[span[0] : span[1]])}

"""Finding a pattern's matches on one string, with the real engine where the tree may be wrong."""

from ..charset import CharSet
from ..errors import Unsupported
from ..runtime.budget import Budget
from ..syntax.nodes import Atomic, Conditional
from ..syntax.pattern import Pattern, Restart, Spans
from .matcher import Matcher, TooMuchBacktracking

# A real engine cannot be interrupted, so it is run only if a Matcher that backtracks as the engine
# does finishes within this many steps.
_MAX_ENGINE_STEPS = 200_000
_MAX_ENGINE_PATTERN_LENGTH = 20_000


def may_hit_engine_bug(pattern: Pattern) -> bool:
    """Return True if the real engine is available and has had bugs in a construct of `pattern`."""
    return pattern.engine is not None and not pattern.node_types.isdisjoint((Atomic, Conditional))


def observe(pattern: Pattern, text: str, mode: str, same: str, budget: Budget) -> list[Spans]:
    """Return the matches on `text`, which agree with the engine at the comparison level `same`.

    Raise Unsupported if the engine fails, or if a quirk applies and the engine cannot be run.
    """
    if mode == "finditer" and pattern.restart is Restart.NEVER:
        mode = "search"
    quirks = pattern.quirks and pattern.quirks_for(mode, same, CharSet.of(text))
    needs_engine = quirks or may_hit_engine_bug(pattern)
    if needs_engine and pattern.engine and len(pattern.source) <= _MAX_ENGINE_PATTERN_LENGTH:
        try:
            Matcher(pattern, text, budget, _MAX_ENGINE_STEPS).matches(mode)
            return pattern.engine(text, mode)
        except (TooMuchBacktracking, RecursionError):
            pass
        except SystemError as error:
            raise Unsupported("a pattern on which the engine fails", why=str(error)) from None
    if quirks:
        raise quirks[0].error(pattern.source)
    return Matcher(pattern, text, budget).matches(mode)


def visible(pattern: Pattern, matches: list[Spans], same: str) -> object:
    """Return the part of `matches` that is compared at the comparison level `same`."""
    if same == "strings" or not matches:
        return bool(matches)
    if same == "spans":
        return [spans[0] for spans in matches]
    if pattern.chosen_groups is not None:
        return list(map(pattern.compared, matches))
    return list(map(pattern.compared, matches)), dict(pattern.group_names)

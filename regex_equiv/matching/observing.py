"""What one pattern really does on one string."""

from ..charset import CharSet
from ..errors import Unsupported
from ..runtime.budget import Budget
from ..syntax.nodes import Atomic, Conditional
from ..syntax.pattern import Pattern, Spans
from .matcher import Matcher, TooMuchBacktracking

# A real engine cannot be interrupted, so it is asked only what a like-minded matcher finishes.
_MAX_ENGINE_STEPS = 200_000
_MAX_ENGINE_PATTERN = 20_000


def is_delicate(pattern: Pattern) -> bool:
    """Whether the pattern has the kind of construct on which engines have had bugs."""
    return pattern.engine is not None and not pattern.node_types.isdisjoint((Atomic, Conditional))


def observe(pattern: Pattern, text: str, mode: str, same: str, budget: Budget) -> list[Spans]:
    """The matches on `text`, true to the engine as far as `same` looks."""
    quirks = pattern.quirks and pattern.quirks_for(mode, same, CharSet.of(text))
    is_worth_asking = quirks or is_delicate(pattern)
    if is_worth_asking and pattern.engine and len(pattern.source) <= _MAX_ENGINE_PATTERN:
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
    """The part of `matches` that must agree for the sameness `same`."""
    if same == "strings" or not matches:
        return bool(matches)
    if same == "spans":
        return [spans[0] for spans in matches]
    if pattern.chosen_groups is not None:
        return list(map(pattern.compared, matches))
    return matches, dict(pattern.group_names)

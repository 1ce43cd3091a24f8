"""Making `auto` use its heuristics on questions that are small enough to check."""

from contextlib import contextmanager
from unittest.mock import patch

from regex_equiv.questions import answering, search


@contextmanager
def taking_heuristics():
    with (
        patch.object(search, "BYTES_BEFORE_HEURISTICS", 0),
        patch.object(search.AutomatonSearch, "_has_heuristics", lambda *_: True),
    ):
        yield


def scaling_bounds_at_once():
    """Give exact automata no budget before large bounds are scaled down."""
    return patch.object(answering, "BYTES_BEFORE_SCALING", 0)


@contextmanager
def counting(tally, owner, name):
    """Count the calls of a function that give something other than None."""
    original = getattr(owner, name)

    def counted(*arguments, **options):
        result = original(*arguments, **options)
        tally[name] += result is not None
        return result

    with patch.object(owner, name, counted):
        yield

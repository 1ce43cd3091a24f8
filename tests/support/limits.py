"""Ask a real engine, with its default settings, whether it gives up on an input."""

import atexit
from functools import cache

from regex_equiv.errors import UsageError
from regex_equiv.timing.measuring import EngineTimer, is_limit_error

from .engines import need


@cache
def _timer(dialect):
    try:
        timer = EngineTimer(dialect, has_default_stack=True)
    except UsageError as error:
        need(False, str(error))
    atexit.register(timer.__exit__)
    return timer


def gives_up(result, text):
    """Return True if the engine fails on `text`, with the pattern and the mode of `result`."""
    answer = _timer(result.side.dialect).time(result, text, 120)
    assert is_limit_error(answer) or isinstance(answer, float), answer
    return is_limit_error(answer)

"""Results as orders: the degree of a polynomial, or EXPONENTIAL."""

from functools import partial
from math import inf

import regex_equiv as rx
from regex_equiv.syntax.pattern import MODES

from ..support.backtracking import StepCounter, input_above, shows

EXPONENTIAL = inf


def order(result):
    return EXPONENTIAL if result.degree is None else result.degree


def orders(pattern, **options):
    """The orders under fullmatch, match, search and finditer."""
    return [order(rx.complexity(pattern, mode, **options)) for mode in MODES]


def note_kinds(result):
    return [note.kind for note in result.notes]


def check_against_steps(pattern, mode, letters="ab!"):
    """Check a Python pattern's result against the step counter, and return the result."""
    result, steps = rx.complexity(pattern, mode), partial(StepCounter(pattern).steps, mode)
    assert result.degree == 1 or shows(steps, result), (pattern, mode, result.slow_expression)
    if result.degree == 1:
        assert input_above(steps, 1, letters, (1, 2, 1)) is None, (pattern, mode)
    return result

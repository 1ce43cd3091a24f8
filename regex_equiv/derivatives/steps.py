"""What a linear form is made of."""

from typing import NamedTuple

from ..charset.masks import Mask
from ..terms.forms import EPSILON, Term

Guard = tuple[Term, ...]
"""Conditions on the input after the next character: Ahead and TaggingAhead terms, as met."""

Tags = tuple[tuple[int, int], ...]
"""Boundaries set at the current position, in order: (tag, how far back or UNSET)."""


class Step(NamedTuple):
    """One way through a term, for a next character in `mask`."""

    consumes: bool
    """False if the term ends before that character."""
    residual: Term
    """What is left of the term after the step; so EPSILON if it has ended."""
    mask: Mask
    guard: Guard
    tags: Tags
    captured: Term


class Path(NamedTuple):
    """A step in the making, which has consumed nothing yet."""

    unexplored: Term
    mask: Mask
    guard: Guard = ()
    tags: Tags = ()
    captured: Term = EPSILON

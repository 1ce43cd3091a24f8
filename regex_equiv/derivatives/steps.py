"""Steps, which are the entries of a linear form, and the paths from which they are built."""

from typing import NamedTuple

from ..charset.masks import Mask
from ..terms.forms import EPSILON, Term

Guard = tuple[Term, ...]
"""Conditions on the input after the next character: Ahead and TaggingAhead terms, oldest first."""

Tags = tuple[tuple[int, int], ...]
"""The tags set at the current position, in order, as pairs (tag, characters back or UNSET)."""


class Step(NamedTuple):
    """One way in which a term can proceed when the next character is in `mask`."""

    consumes: bool
    """True if the step consumes the character, and False if the term ends before it."""
    residual: Term
    """What remains of the term after the step, which is EPSILON if the term has ended."""
    mask: Mask
    guard: Guard
    tags: Tags
    captured: Term
    """The groups' texts after the step, as a Captured term, or EPSILON if there are none."""


class Path(NamedTuple):
    """A step under construction, which has consumed nothing yet.

    `unexplored` is the part of the term that remains. The other fields are those of Step.
    """

    unexplored: Term
    mask: Mask
    guard: Guard = ()
    tags: Tags = ()
    captured: Term = EPSILON

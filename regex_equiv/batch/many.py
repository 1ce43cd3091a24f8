"""Compare many pairs of patterns from Python."""

from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from typing import Any, Unpack

from ..api import comparison_of
from ..charset import ASCII
from ..errors import RegexEquivError, Undecided, UsageError
from ..options import (
    DEFAULTS,
    OPTION_NAMES,
    TEMPLATE_KEYS,
    OptionArguments,
    Options,
    with_side_templates,
)
from ..questions.operands import TextOperand
from ..questions.question import Question
from ..results import Comparison
from ..results.rows import without_traceback
from ..runtime.budget import within_memory
from .pipeline import in_order


@dataclass(frozen=True)
class Row:
    """The outcome of one pair in `compare_many`.

    `index` is the pair's position in the input, from 0. `result` is the comparison, or None if the
    pair was invalid or undecided, in which case `error` says why.
    """

    index: int
    result: Comparison | None
    error: RegexEquivError | None = None

    @property
    def equivalent(self) -> bool | None:
        """Return whether the patterns are equivalent, or None if there is no verdict."""
        return None if self.result is None else self.result.equivalent

    @property
    def counterexample(self) -> str | bytes | None:
        """Return an input on which the patterns differ, or None if none was found."""
        return None if self.result is None else self.result.counterexample

    def __bool__(self) -> bool:
        """Return the verdict, or raise the row's error so that it is not mistaken for a verdict."""
        if self.error is not None:
            raise self.error
        return bool(self.result)


def compare_many(
    pairs: Iterable[Any],
    *,
    jobs: int | None = None,
    executor: Executor | None = None,
    **options: Unpack[OptionArguments],
) -> Iterator[Row]:
    """Compare each pair of patterns, and return an iterator of one Row for each, in order.

    A pair is (left, right), or a mapping with "left", "right" and any options that apply to that
    pair alone. `options` are those of `compare`. `pairs` is read lazily. An invalid or undecided
    pair does not raise; its Row holds the error.

    The comparisons run in this process by default, in `jobs` worker processes if `jobs` is more
    than 1, or on `executor` if one is given.
    """
    work = partial(compare_row, DEFAULTS.updated(**options))
    return in_order(work, enumerate(pairs), lost_row, jobs, executor)


def compare_row(defaults: Options, indexed_pair: tuple[int, Any]) -> Row:
    """Compare one (index, pair) and return its Row, which holds any error."""
    index, pair = indexed_pair
    try:
        return Row(index, within_memory(lambda: comparison_of(question_for(pair, defaults))))
    except RegexEquivError as error:
        return Row(index, None, without_traceback(error))


def lost_row(indexed_pair: tuple[int, Any], cause: Exception) -> Row:
    """Return the undecided Row for an (index, pair) that no worker could process."""
    reason = f"the row could not be run by a worker: {type(cause).__name__}: {cause}"
    return Row(indexed_pair[0], None, Undecided(reason))


def question_for(pair: Any, options: Options) -> Question:
    """Return the Question for a pair, whose own options override `options`."""
    if isinstance(pair, tuple | list) and len(pair) == 2:
        pair = {"left": pair[0], "right": pair[1]}
    if not isinstance(pair, Mapping) or "left" not in pair or "right" not in pair:
        raise UsageError("a pair needs a left and a right")
    overrides = {name: pair[name] for name in OPTION_NAMES if name in pair}
    if not pair.keys().isdisjoint(TEMPLATE_KEYS):
        overrides["replace"] = with_side_templates(pair, options.replace)
    options = options.updated(**overrides)
    if (is_ascii := pair.get("ascii", False)) not in (False, True):
        raise UsageError(f"ascii must be true or false, not {is_ascii!r}")
    if is_ascii:
        options = options.updated(
            alphabet=ASCII & (ASCII if options.alphabet_chars is None else options.alphabet_chars)
        )
    return Question(_operand(pair, "left", options), _operand(pair, "right", options), options)


def _operand(pair: Mapping[str, Any], side: str, options: Options) -> object:
    """Return the "left" or "right" operand, with any dialect and flags given for that side."""
    overrides = {
        name: pair[key] for name in ("dialect", "flags") if (key := f"{side}_{name}") in pair
    }
    if not overrides:
        return pair[side]
    side_options = options.updated(**overrides)
    is_text = isinstance(pair[side], str | bytes)
    return (
        TextOperand(pair[side], side_options.dialect, side_options.flags) if is_text else pair[side]
    )

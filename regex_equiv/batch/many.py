"""`compare_many`."""

from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from typing import Any, Unpack

from ..api import comparison_of
from ..charset import ASCII
from ..errors import RegexEquivError, Undecided, UsageError
from ..options import DEFAULTS, OPTION_NAMES, OptionArguments, Options
from ..questions.operands import TextOperand
from ..questions.question import Question
from ..results import Comparison
from ..results.rows import bare
from ..runtime.budget import within_memory
from .pipeline import in_order


@dataclass(frozen=True)
class Row:
    """The outcome for pair number `index`, from 0: a `result`, or else an `error`."""

    index: int
    result: Comparison | None
    error: RegexEquivError | None = None

    @property
    def equivalent(self) -> bool | None:
        return None if self.result is None else self.result.equivalent

    @property
    def counterexample(self) -> str | bytes | None:
        return None if self.result is None else self.result.counterexample

    def __bool__(self) -> bool:
        """Without a verdict this raises the row's error, so that it is never taken for one."""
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
    """Compare each pair, lazily and in order, here, in `jobs` processes or on `executor`.

    A pair is (left, right), or a mapping with "left", "right" and any options of its own.
    """
    work = partial(compare_row, DEFAULTS.updated(**options))
    return in_order(work, enumerate(pairs), lost_row, jobs, executor)


def compare_row(defaults: Options, numbered: tuple[int, Any]) -> Row:
    index, pair = numbered
    try:
        return Row(index, within_memory(lambda: comparison_of(_question(pair, defaults))))
    except RegexEquivError as error:
        return Row(index, None, bare(error))


def lost_row(numbered: tuple[int, Any], cause: Exception) -> Row:
    reason = f"the row could not be run by a worker: {type(cause).__name__}: {cause}"
    return Row(numbered[0], None, Undecided(reason))


def _question(pair: Any, options: Options) -> Question:
    if isinstance(pair, tuple | list) and len(pair) == 2:
        pair = {"left": pair[0], "right": pair[1]}
    if not isinstance(pair, Mapping) or "left" not in pair or "right" not in pair:
        raise UsageError("a pair needs a left and a right")
    if own := {name: pair[name] for name in OPTION_NAMES if name in pair}:
        options = options.updated(**own)
    if (is_ascii := pair.get("ascii", False)) not in (False, True):
        raise UsageError(f"ascii must be true or false, not {is_ascii!r}")
    if is_ascii:
        options = options.updated(
            alphabet=ASCII & (ASCII if options.alphabet_chars is None else options.alphabet_chars)
        )
    return Question(_operand(pair, "left", options), _operand(pair, "right", options), options)


def _operand(pair: Mapping[str, Any], side: str, options: Options) -> object:
    given = {name: pair[key] for name in ("dialect", "flags") if (key := f"{side}_{name}") in pair}
    if not given:
        return pair[side]
    own = options.updated(**given)
    is_text = isinstance(pair[side], str | bytes)
    return TextOperand(pair[side], own.dialect, own.flags) if is_text else pair[side]

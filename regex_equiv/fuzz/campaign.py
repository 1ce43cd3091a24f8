"""Searching for faults, and shrinking them."""

import signal
import threading
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import count
from time import monotonic
from typing import Any, TypedDict, Unpack

import hypothesis
from hypothesis import strategies as st

from ..dialects import DIALECT_NAMES, DIALECTS
from ..errors import Undecided, check_choice
from ..options import Options
from .findings import Finding, Hang, Judge, Rewrite
from .strategy import is_valid, mutations, patterns

_PATTERNS_PER_ROUND = 200
_SECONDS_TO_SHRINK = 20
_WHOLE_SEARCH_LENGTH = 40


@dataclass
class Summary:
    """`counts` has how many distinct patterns met each outcome; shrinking is not counted."""

    seed: int
    findings: list[Finding] = field(default_factory=list)
    counts: Counter[str] = field(default_factory=Counter)

    @property
    def checked(self) -> int:
        return self.counts["equivalent"] + self.counts["faulty"]

    def as_dict(self) -> dict[str, Any]:
        counts = {
            name: self.counts[name] for name in ("unchanged", "declined", "undecided", "faulty")
        }
        findings = [finding.as_dict() for finding in self.findings]
        return {"seed": self.seed, "checked": self.checked, **counts, "findings": findings}

    def __str__(self) -> str:
        counts = (
            f"{n:,} {name}"
            for name, n in self.as_dict().items()
            if name not in ("seed", "findings")
        )
        return f"{', '.join(counts)} (seed {self.seed})"


class FuzzOptions(TypedDict, total=False):
    """The keywords of `fuzz`, for `check_rewrite` to pass on."""

    dialect: str
    flags: str
    output_dialect: str | None
    mode: str | None
    same: str | None
    strategy: st.SearchStrategy[str] | None
    corpus: Sequence[str]
    seed: int
    examples: int | None
    seconds: float | None
    keep_going: bool
    timeout: float | None
    on_finding: Callable[[Finding], None] | None


def fuzz(
    rewrite: Rewrite,
    *,
    dialect: str = "python",
    flags: str = "",
    output_dialect: str | None = None,
    mode: str | None = None,
    same: str | None = None,
    strategy: st.SearchStrategy[str] | None = None,
    corpus: Sequence[str] = (),
    seed: int = 0,
    examples: int | None = 500,
    seconds: float | None = None,
    keep_going: bool = False,
    timeout: float | None = 2.0,
    on_finding: Callable[[Finding], None] | None = None,
) -> Summary:
    """Try `corpus`, then `examples` generated patterns or as many as `seconds` allow.

    By default a rewrite must give the same spans under search; in dialects that have no spans,
    the same whole strings. `timeout` is for each comparison.
    """
    output_dialect = output_dialect or dialect
    check_choice("output_dialect", output_dialect, DIALECT_NAMES)
    check_choice("dialect", dialect, DIALECT_NAMES)
    has_spans = not (DIALECTS[dialect].is_formal or DIALECTS[output_dialect].is_formal)
    mode, same = (
        mode or ("search" if has_spans else "fullmatch"),
        same or ("spans" if has_spans else "strings"),
    )
    judge = Judge(rewrite, Options(dialect, flags, mode, same, timeout=timeout), output_dialect)
    strategy = patterns(dialect=dialect, flags=flags) if strategy is None else strategy
    if corpus:
        strategy |= mutations(corpus, dialect, flags)
    summary, seen = Summary(seed), set()
    deadline = None if seconds is None else monotonic() + seconds
    for pattern in _candidates(corpus, strategy, seed, examples):
        if pattern not in seen:
            seen.add(pattern)
            outcome = judge.outcome(pattern) if is_valid(pattern, dialect, flags) else "undecided"
            summary.counts[outcome if isinstance(outcome, str) else "faulty"] += 1
            if isinstance(outcome, Finding):
                finding = _shrunk(outcome, judge, lambda text: is_valid(text, dialect, flags))
                if all(finding.pattern != known.pattern for known in summary.findings):
                    summary.findings.append(finding)
                    if on_finding is not None:
                        on_finding(finding)
                if not keep_going:
                    break
        if deadline is not None and monotonic() >= deadline:
            break
    return summary


def _candidates(
    corpus: Sequence[str], strategy: st.SearchStrategy[str], seed: int, examples: int | None
) -> Iterator[str]:
    yield from corpus
    made = 0
    for round_number in count():
        size = (
            _PATTERNS_PER_ROUND if examples is None else min(_PATTERNS_PER_ROUND, examples - made)
        )
        if size <= 0:
            return
        made += size
        yield from _drawn(strategy, seed * 1_000_003 + round_number, size)


def _drawn(strategy: st.SearchStrategy[str], seed: int, size: int) -> list[str]:
    """hypothesis only draws here: a rewriter that hangs or keeps state would upset its replays."""
    drawn: list[str] = []

    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=size,
        database=None,
        deadline=None,
        phases=[hypothesis.Phase.generate],
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    @hypothesis.given(strategy)
    def collect(pattern: str) -> None:
        drawn.append(pattern)

    with suppress(hypothesis.errors.Unsatisfiable):
        collect()
    return drawn


def _smaller(pattern: str) -> Iterator[str]:
    """`pattern` with a part cut out, longest first; then with a group's brackets gone."""
    size = len(pattern)
    lengths = (
        range(size, 0, -1)
        if size <= _WHOLE_SEARCH_LENGTH
        else [size >> n for n in range(1, size.bit_length())]
    )
    for length in lengths:
        for start in range(
            0, size - length + 1, 1 if size <= _WHOLE_SEARCH_LENGTH else max(1, length // 4)
        ):
            yield pattern[:start] + pattern[start + length :]
    for start in (index for index, char in enumerate(pattern) if char in "(["):
        for end in (index for index in range(start, size) if pattern[index] in ")]"):
            for opener in (1, 3, 4):
                inside = pattern[start + opener : end]
                yield from (inside, pattern[:start] + inside + pattern[end + 1 :])
    for start in range(size):
        for length in (3, 2, 1):
            yield pattern[:start] + "a" + pattern[start + length :]


def _shrunk(finding: Finding, judge: Judge, accepts: Callable[[str], bool]) -> Finding:
    """Shrink the text itself, so that a corpus's patterns shrink as generated ones do."""

    def rank(text: str) -> tuple[int, int]:
        return len(text), -text.count("a")

    tried = set()
    deadline = monotonic() + _SECONDS_TO_SHRINK
    while True:
        for candidate in _smaller(finding.pattern):
            if monotonic() > deadline:
                return finding
            if (
                candidate not in tried
                and rank(candidate) < rank(finding.pattern)
                and accepts(candidate)
            ):
                tried.add(candidate)
                outcome = judge.outcome(candidate)
                if isinstance(outcome, Finding) and outcome.kind == finding.kind:
                    finding = outcome
                    break
        else:
            return finding


def check_rewrite(
    function: Rewrite, *, hang_seconds: float | None = 2.0, **options: Unpack[FuzzOptions]
) -> Summary:
    """Raise an AssertionError with the smallest pattern found that `function` breaks.

    It takes the options of `fuzz`. A run that decided nothing raises Undecided. A hang is caught
    with SIGALRM, so only on the main thread of a Unix process.
    """
    __tracebackhide__ = True
    can_interrupt = (
        hasattr(signal, "setitimer") and threading.current_thread() is threading.main_thread()
    )
    if hang_seconds is not None and can_interrupt:
        function = _interruptible(function, hang_seconds)
    summary = fuzz(function, **options)
    if summary.findings:
        raise AssertionError("\n".join(map(str, [*summary.findings, summary])))
    if not summary.checked:
        raise Undecided(f"no rewrite was checked: {summary}")
    return summary


class _Alarm(BaseException):
    """Not an Exception, which the rewriter might catch."""


def _interruptible(function: Rewrite, seconds: float) -> Rewrite:
    def ring(*_: object) -> None:
        raise _Alarm

    def call(pattern: str) -> object:
        handler = signal.signal(signal.SIGALRM, ring)
        earlier = signal.setitimer(signal.ITIMER_REAL, seconds)
        try:
            return function(pattern)
        except _Alarm:
            raise Hang(f"no answer in {seconds:g} s") from None
        finally:
            signal.setitimer(signal.ITIMER_REAL, *earlier)
            signal.signal(signal.SIGALRM, handler)

    return call

"""Searching for faults, and saying what was tried."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from math import inf
from time import monotonic
from typing import Any, NamedTuple, TypedDict, Unpack

from hypothesis import strategies as st

from ..charset import ASCII
from ..dialects import DIALECT_NAMES, DIALECTS
from ..errors import Undecided, check_choice
from ..options import GroupsLike, Options
from ..questions.question import Question
from ..text import counted
from .child import Child
from .findings import Case, Finding, Judge, Rewrite
from .hangs import interruptible
from .shrinking import shrunk
from .sources import Generator, drawn, mutated
from .strategy import Scope
from .tokens import edits, features_in

# So many in a row that are invalid or were seen before mean that there are no others.
_MAX_FRUITLESS_DRAWS = 2_000


class FeatureCount(NamedTuple):
    name: str
    patterns: int
    changed: int


@dataclass
class Summary:
    """`counts` has how many distinct patterns met each outcome; shrinking is not counted."""

    seed: int
    findings: list[Finding] = field(default_factory=list)
    counts: Counter[str] = field(default_factory=Counter)
    features: tuple[FeatureCount, ...] = field(default=(), compare=False)
    """For each that the dialect has: how many patterns had it, and how many of those changed."""

    @property
    def checked(self) -> int:
        """The rewrites that were judged. A crash or a hang is faulty, but gave none."""
        return self.counts["equivalent"] + self.counts["faulty"] - self.counts["crashed"]

    @property
    def never_generated(self) -> list[str]:
        return [feature.name for feature in self.features if not feature.patterns]

    @property
    def reach(self) -> str:
        """`features` as a table for people."""
        rows = [f"{name:14}{had:10,}{changed:10,}" for name, had, changed in self.features if had]
        missing = ", ".join(self.never_generated)
        head = [f"{'feature':14}{'patterns':>10}{'changed':>10}"] if rows else []
        return "\n".join([*head, *rows, *([f"never generated: {missing}"] if missing else [])])

    def _totals(self) -> dict[str, int]:
        names = ("unchanged", "declined", "undecided", "faulty", "crashed", "unconfirmed")
        return {"checked": self.checked, **{name: self.counts[name] for name in names}}

    def as_dict(self) -> dict[str, Any]:
        return {
            "seed": self.seed,
            **self._totals(),
            "features": {name: {"patterns": n, "changed": m} for name, n, m in self.features},
            "never_generated": self.never_generated,
            "findings": [finding.as_dict() for finding in self.findings],
        }

    def __str__(self) -> str:
        totals = self._totals().items()
        shown = (
            f"{n:,} {name}" for name, n in totals if n or name not in ("crashed", "unconfirmed")
        )
        return f"{', '.join(shown)} (seed {self.seed})"


class FuzzOptions(TypedDict, total=False):
    """The keywords of `fuzz`, for `check_rewrite` to pass on."""

    dialect: str
    flags: str | None
    output_dialect: str | None
    mode: str | None
    same: str | None
    strategy: st.SearchStrategy[str] | None
    corpus: Sequence[str | tuple[str, str]]
    seed: int
    examples: int | None
    seconds: float | None
    keep_going: bool
    timeout: float | None
    on_finding: Callable[[Finding], None] | None
    on_pattern: Callable[[], object] | None
    hang_seconds: float | None
    pass_flags: bool
    features: Iterable[str] | None
    alphabet: str
    max_size: int
    within: Any
    excluding: Any
    groups: GroupsLike | None
    ascii: bool


def fuzz(
    rewrite: Rewrite,
    *,
    dialect: str = "python",
    flags: str | None = None,
    output_dialect: str | None = None,
    mode: str | None = None,
    same: str | None = None,
    strategy: st.SearchStrategy[str] | None = None,
    corpus: Sequence[str | tuple[str, str]] = (),
    seed: int = 0,
    examples: int | None = 500,
    seconds: float | None = None,
    keep_going: bool = False,
    timeout: float | None = 2.0,
    on_finding: Callable[[Finding], None] | None = None,
    on_pattern: Callable[[], object] | None = None,
    hang_seconds: float | None = 2.0,
    pass_flags: bool = False,
    features: Iterable[str] | None = None,
    alphabet: str = "abA",
    max_size: int = 8,
    within: Any = None,
    excluding: Any = None,
    groups: GroupsLike | None = None,
    ascii: bool = False,
) -> Summary:
    """Try `corpus`, then `examples` generated patterns or as many as `seconds` allow.

    By default a rewrite must give the same spans under search; in dialects that have no spans,
    the same whole strings. `timeout` is for each comparison. With `pass_flags`, `rewrite` is given
    the flags too, and they vary unless `flags` says what they are.
    """
    deadline = inf if seconds is None else monotonic() + seconds
    output_dialect = output_dialect or dialect
    check_choice("output_dialect", output_dialect, DIALECT_NAMES)
    scope = Scope(dialect, flags if pass_flags else flags or "", features, alphabet, max_size)
    has_spans = not (DIALECTS[dialect].is_formal or DIALECTS[output_dialect].is_formal)
    mode = mode or ("search" if has_spans else "fullmatch")
    same = same or ("spans" if has_spans else "strings")
    options = Options(
        dialect,
        "",
        mode,
        same,
        ASCII if ascii else None,
        timeout=timeout,
        within=within,
        excluding=excluding,
        groups=groups,
    )
    # A restriction that cannot be read is no fault of the rewriter.
    Question(scope.written("a"), scope.written("a"), replace(options, same="strings", groups=None))

    def judge_of(function: Rewrite) -> Judge:
        return Judge(function, pass_flags, options, output_dialect)

    # A process has a guard of its own against hangs, and can be started afresh.
    judge = judge_of(
        rewrite if isinstance(rewrite, Child) else interruptible(rewrite, hang_seconds)
    )
    fresh_judge = judge_of(rewrite.afresh) if isinstance(rewrite, Child) else judge
    own = [Case(item, flags or "") if isinstance(item, str) else Case(*item) for item in corpus]
    generator = Generator(scope, seed)
    streams = [generator.cases() if strategy is None else drawn(strategy, flags or "", seed)]
    streams += [mutated(own, seed)] if own else []
    faults = _Faults(judge, fresh_judge, deadline, may_drop_flags=flags is None)
    summary, had, changed = Summary(seed), Counter[str](), Counter[str]()
    for case in _distinct(own, streams, examples, judge, deadline, strategy is not None):
        outcome = judge.outcome(case) if judge.accepts(case) else "undecided"
        is_changed = judge.has_changed and judge.accepts(case)
        generator.learn(case, is_changed)
        present = features_in(case.pattern, dialect, case.flags)
        had.update(present)
        changed.update(present if is_changed else ())
        if isinstance(outcome, Finding):
            is_confirmed, new = faults.examined(outcome)
            summary.counts["crashed"] += is_confirmed and outcome.kind in ("crash", "hang")
            outcome = "faulty" if is_confirmed else "unconfirmed"
            if new is not None:
                summary.findings.append(new)
                if on_finding is not None:
                    on_finding(new)
        summary.counts[outcome] += 1
        if on_pattern is not None:
            on_pattern()
        if (summary.findings and not keep_going) or monotonic() >= deadline:
            break
    summary.features = tuple(FeatureCount(n, had[n], changed[n]) for n in scope.available)
    return summary


def _distinct(
    corpus: list[Case],
    streams: list[Iterator[Case]],
    examples: int | None,
    judge: Judge,
    deadline: float,
    is_users_strategy: bool,
) -> Iterator[Case]:
    """The user's own patterns come even if they are invalid, so that they are counted."""
    seen = dict.fromkeys(corpus)
    yield from list(seen)
    wanted, fruitless = inf if examples is None else examples + len(seen), 0
    while len(seen) < wanted and fruitless < _MAX_FRUITLESS_DRAWS and monotonic() < deadline:
        for stream in streams:
            case, is_own = next(stream, None), is_users_strategy and stream is streams[0]
            fruitless += 1
            if case and case not in seen and len(seen) < wanted and (is_own or judge.accepts(case)):
                seen[case], fruitless = None, 0
                yield case


class _Faults:
    """Shrinks and confirms findings, and knows a fault that it has met before."""

    def __init__(
        self, judge: Judge, fresh_judge: Judge, deadline: float, may_drop_flags: bool
    ) -> None:
        self._judge = judge
        self._fresh_judge = fresh_judge
        self._deadline = deadline
        self._may_drop_flags = may_drop_flags
        self._patterns: set[str] = set()
        self._signatures: set[frozenset[tuple[str, str]]] = set()

    def examined(self, finding: Finding) -> tuple[bool, Finding | None]:
        """Whether the fault is real; and, if it is new, the finding to report."""
        # Shrinking is slow, and one that has all the edits of a known fault would end at that.
        own = _signature(finding)
        if any(known <= own for known in self._signatures):
            return True, None
        smallest = shrunk(finding, self._judge, self._deadline, self._may_drop_flags)
        is_cut_short = self._patterns and monotonic() > self._deadline
        if (
            is_cut_short
            or smallest.pattern in self._patterns
            or _signature(smallest) in self._signatures
        ):
            return True, None
        for candidate in (smallest, finding)[: 1 + (smallest is not finding)]:
            again = self._fresh_judge.outcome(Case(candidate.pattern, candidate.flags))
            if isinstance(again, Finding):
                self._patterns.add(again.pattern)
                self._signatures.add(_signature(again))
                return True, again
        return False, None


def _signature(finding: Finding) -> frozenset[tuple[str, str]]:
    """Two findings show one fault if their rewrites made the same edits, or failed alike."""
    if finding.rewrite is not None:
        return edits(finding.pattern, finding.rewrite) or frozenset([("flags", finding.flags)])
    cause = re.sub(r"""[0-9]+|'.*'|".*"|/.*/""", "", finding.detail)
    return frozenset([(finding.kind, cause)])


def check_rewrite(function: Rewrite, **options: Unpack[FuzzOptions]) -> Summary:
    """Raise an AssertionError with the smallest pattern found that `function` breaks.

    It takes the options of `fuzz`. A run that decided nothing raises Undecided.
    """
    __tracebackhide__ = True
    summary = fuzz(function, **options)
    if summary.findings:
        raise AssertionError("\n".join(map(str, [*summary.findings, summary])))
    if unconfirmed := summary.counts["unconfirmed"]:
        raise Undecided(f"{counted(unconfirmed, 'fault')} did not come again: {summary}")
    if not summary.checked:
        raise Undecided(f"no rewrite was checked: {summary}")
    return summary

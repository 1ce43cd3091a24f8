"""The fuzzer's main loop, and the summary of what it tried and found."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from math import inf
from time import monotonic
from typing import Any, NamedTuple, TypedDict, Unpack

from hypothesis import strategies as st

from ..charset import ASCII
from ..dialects import DIALECT_NAMES, DIALECTS
from ..errors import Undecided, UsageError, check_choice
from ..options import GroupsLike, Options
from ..questions.question import Question
from ..text import counted
from .child import Child
from .findings import Case, Finding, Judge, Rewrite
from .hangs import interruptible
from .shrinking import shrink
from .sources import Generator, drawn_cases, mutated_cases
from .strategy import Scope
from .tokens import edits, features_in

# After this many invalid or repeated cases in a row, the streams are taken to be exhausted.
_MAX_FAILED_DRAWS = 2_000


class FeatureCount(NamedTuple):
    """How many patterns had one feature, and how many of those the rewriter changed."""

    name: str
    patterns: int
    changed: int


@dataclass
class Summary:
    """The result of `fuzz`: the faults that were found, and counts of what was tried.

    `findings` has one Finding for each distinct fault, and `seed` is the seed of the run. `counts`
    has the number of distinct patterns with each outcome: "equivalent", "unchanged", "declined",
    "undecided", "faulty" or "unconfirmed". Its entry "crashed" counts the faulty patterns on which
    the rewriter crashed or hung. Patterns tried while shrinking are not counted.
    """

    seed: int
    findings: list[Finding] = field(default_factory=list)
    counts: Counter[str] = field(default_factory=Counter)
    features: tuple[FeatureCount, ...] = field(default=(), compare=False)
    """The counts for each feature that the dialect has."""

    @property
    def checked(self) -> int:
        """Return how many rewrites were judged. A crash or a hang gives no rewrite to judge."""
        return self.counts["equivalent"] + self.counts["faulty"] - self.counts["crashed"]

    @property
    def never_generated(self) -> list[str]:
        """Return the names of the dialect's features that no pattern had."""
        return [feature.name for feature in self.features if not feature.patterns]

    @property
    def reach(self) -> str:
        """Return `features` as a text table, followed by the features that were never generated."""
        rows = [
            f"{name:14}{tried:10,}{changed:10,}" for name, tried, changed in self.features if tried
        ]
        missing = ", ".join(self.never_generated)
        head = [f"{'feature':14}{'patterns':>10}{'changed':>10}"] if rows else []
        return "\n".join([*head, *rows, *([f"never generated: {missing}"] if missing else [])])

    def _totals(self) -> dict[str, int]:
        names = ("unchanged", "declined", "undecided", "faulty", "crashed", "unconfirmed")
        return {"checked": self.checked, **{name: self.counts[name] for name in names}}

    def as_dict(self) -> dict[str, Any]:
        """Return the summary as a dictionary that can be written as JSON."""
        return {
            "seed": self.seed,
            **self._totals(),
            "features": {
                name: {"patterns": patterns, "changed": changed}
                for name, patterns, changed in self.features
            },
            "never_generated": self.never_generated,
            "findings": [finding.as_dict() for finding in self.findings],
        }

    def __str__(self) -> str:
        totals = self._totals().items()
        shown = (
            f"{count:,} {name}"
            for name, count in totals
            if count or name not in ("crashed", "unconfirmed")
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
    complexity: bool


@dataclass(frozen=True, kw_only=True)
class _Settings:
    """The arguments of `fuzz`, validated and with their defaults filled in."""

    scope: Scope
    """Which patterns to generate."""
    options: Options
    """How to compare a pattern with its rewrite."""
    output_dialect: str
    complexity: bool
    flags: str | None
    pass_flags: bool
    strategy: st.SearchStrategy[str] | None
    corpus: list[Case]
    seed: int
    examples: int | None
    deadline: float
    """The value of `monotonic()` at which the run stops."""
    keep_going: bool
    hang_seconds: float | None
    on_finding: Callable[[Finding], None] | None
    on_pattern: Callable[[], object] | None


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
    complexity: bool = False,
    whole_match: bool = True,
) -> Summary:
    """Run `rewrite` on many patterns, and return a Summary with the faults that were found.

    `rewrite` takes a pattern and returns the new pattern, `(pattern, flags)`, or None to decline.
    Each fault is shrunk to a small pattern and reported once.

    What is compared:

    - `dialect`, `output_dialect`: the dialects of the patterns and of the rewrites. By default the
      second is the same as the first.
    - `mode`, `same`: as for `compare`. By default a rewrite must give the same spans under search;
      in dialects that have no spans, it must match the same whole strings.
    - `within`, `excluding`, `groups`, `whole_match`, `ascii`: narrow the comparison. Of `groups`,
      only those that a pattern has are compared.
    - `complexity`: also report an equivalent rewrite whose matching time is in a worse class.
    - `timeout`: the seconds allowed for each comparison.

    Which patterns are tried:

    - `corpus`: patterns, or `(pattern, flags)` pairs, that are tried first and then mutated.
    - `features`, `alphabet`, `max_size`: what is generated, as for `patterns`.
    - `strategy`: a hypothesis strategy to draw from instead.
    - `seed`: the seed for all random choices.
    - `flags`, `pass_flags`: the patterns' flags. With `pass_flags`, `rewrite` takes the flags as a
      second argument, and they vary unless `flags` is given.

    How the run proceeds:

    - `examples`, `seconds`: stop after this many patterns beyond the corpus, or after this long.
      None means no limit.
    - `keep_going`: continue after the first fault.
    - `hang_seconds`: how long one call of `rewrite` may take. A call can be interrupted only on the
      main thread on Unix.
    - `on_finding`, `on_pattern`: called with each new Finding, and after each pattern.
    """
    deadline = inf if seconds is None else monotonic() + seconds
    output_dialect = output_dialect or dialect
    check_choice("output_dialect", output_dialect, DIALECT_NAMES)
    for name in (dialect, output_dialect) if complexity else ():
        if name in DIALECTS and DIALECTS[name].engine is None:
            raise UsageError(f"complexity needs a backtracking engine, and {name} has none")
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
        whole_match=whole_match,
    )
    # An invalid `within` or `excluding` must raise here, or it would be blamed on the rewriter.
    Question(
        scope.format_pattern("a"),
        scope.format_pattern("a"),
        options.at_level("strings"),
    )
    cases = [Case(item, flags or "") if isinstance(item, str) else Case(*item) for item in corpus]
    settings = _Settings(
        scope=scope,
        options=options,
        output_dialect=output_dialect,
        complexity=complexity,
        flags=flags,
        pass_flags=pass_flags,
        strategy=strategy,
        corpus=cases,
        seed=seed,
        examples=examples,
        deadline=deadline,
        keep_going=keep_going,
        hang_seconds=hang_seconds,
        on_finding=on_finding,
        on_pattern=on_pattern,
    )
    return _run(rewrite, settings)


def _run(rewrite: Rewrite, settings: _Settings) -> Summary:
    """Judge the rewrite of one case after another, until `settings` say to stop."""
    judge, fresh_judge = _judges(rewrite, settings)
    generator = Generator(settings.scope, settings.seed)
    faults = _Faults(judge, fresh_judge, settings)
    summary = Summary(settings.seed)
    tried, changed = Counter[str](), Counter[str]()
    for case in _distinct_cases(generator, judge, settings):
        outcome = judge.outcome(case) if judge.accepts(case) else "undecided"
        is_changed = judge.has_changed and judge.accepts(case)
        generator.learn(case, is_changed)
        features = features_in(case.pattern, settings.scope.dialect, case.flags)
        tried.update(features)
        changed.update(features if is_changed else ())
        if isinstance(outcome, Finding):
            is_confirmed, new_finding = faults.examine(outcome)
            summary.counts["crashed"] += is_confirmed and outcome.kind in ("crash", "hang")
            outcome = "faulty" if is_confirmed else "unconfirmed"
            if new_finding is not None:
                summary.findings.append(new_finding)
                if settings.on_finding is not None:
                    settings.on_finding(new_finding)
        summary.counts[outcome] += 1
        if settings.on_pattern is not None:
            settings.on_pattern()
        if (summary.findings and not settings.keep_going) or monotonic() >= settings.deadline:
            break
    summary.features = tuple(
        FeatureCount(name, tried[name], changed[name]) for name in settings.scope.available
    )
    return summary


def _judges(rewrite: Rewrite, settings: _Settings) -> tuple[Judge, Judge]:
    """Return the judge for the search, and the judge that confirms its findings."""

    def judge_of(function: Rewrite) -> Judge:
        return Judge(
            function,
            settings.pass_flags,
            settings.options,
            settings.output_dialect,
            settings.complexity,
        )

    if isinstance(rewrite, Child):
        # A child process has its own guard against hangs, and a fresh one can confirm a finding.
        return judge_of(rewrite), judge_of(rewrite.call_fresh_process)
    judge = judge_of(interruptible(rewrite, settings.hang_seconds))
    return judge, judge


def _distinct_cases(generator: Generator, judge: Judge, settings: _Settings) -> Iterator[Case]:
    """Yield the corpus, and then new cases from each stream in turn, without duplicates.

    Invalid cases are skipped, except those that come directly from the user's corpus or strategy,
    which the summary must count as undecided.
    """
    # Each stream comes with whether its invalid cases are kept.
    if settings.strategy is None:
        streams = [(generator.cases(), False)]
    else:
        streams = [(drawn_cases(settings.strategy, settings.flags or "", settings.seed), True)]
    if settings.corpus:
        streams.append((mutated_cases(settings.corpus, settings.seed), False))
    seen = dict.fromkeys(settings.corpus)
    yield from list(seen)
    limit = inf if settings.examples is None else settings.examples + len(seen)
    failed_draws = 0
    while (
        len(seen) < limit and failed_draws < _MAX_FAILED_DRAWS and monotonic() < settings.deadline
    ):
        for stream, keeps_invalid in streams:
            case = next(stream, None)
            failed_draws += 1
            if case is None or case in seen or len(seen) >= limit:
                continue
            if keeps_invalid or judge.accepts(case):
                seen[case], failed_draws = None, 0
                yield case


class _Faults:
    """Shrinks and confirms findings, and recognises the faults that were already reported."""

    def __init__(self, judge: Judge, fresh_judge: Judge, settings: _Settings) -> None:
        self._judge = judge
        self._fresh_judge = fresh_judge
        self._deadline = settings.deadline
        self._may_drop_flags = settings.flags is None
        self._patterns: set[str] = set()
        self._signatures: set[frozenset[tuple[str, str]]] = set()

    def examine(self, finding: Finding) -> tuple[bool, Finding | None]:
        """Return whether the fault is confirmed, and the finding to report if the fault is new."""
        # Shrinking is slow, and a finding that has all the edits of a known fault would only shrink
        # to that fault.
        signature = _signature(finding)
        if any(known <= signature for known in self._signatures):
            return True, None
        smallest = shrink(finding, self._judge, self._deadline, self._may_drop_flags)
        is_cut_short = self._patterns and monotonic() > self._deadline
        if (
            is_cut_short
            or smallest.pattern in self._patterns
            or _signature(smallest) in self._signatures
        ):
            return True, None
        candidates = [finding] if smallest is finding else [smallest, finding]
        for candidate in candidates:
            repeated = self._fresh_judge.outcome(Case(candidate.pattern, candidate.flags))
            if isinstance(repeated, Finding):
                self._patterns.add(repeated.pattern)
                self._signatures.add(_signature(repeated))
                return True, repeated
        return False, None


def _signature(finding: Finding) -> frozenset[tuple[str, str]]:
    """Return a key that is equal for findings with the same edits or the same kind of failure."""
    if finding.rewrite is not None:
        return edits(finding.pattern, finding.rewrite) or frozenset([("flags", finding.flags)])
    cause = re.sub(r"""[0-9]+|'.*'|".*"|/.*/""", "", finding.detail)
    return frozenset([(finding.kind, cause)])


def check_rewrite(function: Rewrite, **options: Unpack[FuzzOptions]) -> Summary:
    """Fuzz `function`, and raise AssertionError with the smallest pattern found that it breaks.

    The options are those of `fuzz`. Raise Undecided if no rewrite was checked, or if a fault could
    not be reproduced. Otherwise return the Summary.
    """
    __tracebackhide__ = True
    summary = fuzz(function, **options)
    if summary.findings:
        raise AssertionError("\n".join(map(str, [*summary.findings, summary])))
    if unconfirmed := summary.counts["unconfirmed"]:
        raise Undecided(f"{counted(unconfirmed, 'fault')} could not be reproduced: {summary}")
    if not summary.checked:
        raise Undecided(f"no rewrite was checked: {summary}")
    return summary

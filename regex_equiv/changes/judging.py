"""The verdict on one changed pattern."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ..api import comparison_of
from ..dialects import DIALECTS
from ..errors import PatternError, RegexEquivError, Undecided, UsageError
from ..options import Options
from ..questions.answering import WitnessFinder
from ..questions.question import Goal
from ..results import Comparison, Note
from ..results.json_report import string
from ..results.rows import bare, outcome_of, row_json
from ..runtime.budget import within_memory
from ..syntax.pattern import COMPARISON_LEVELS, Pattern
from .languages import Language
from .occurrences import Application, Occurrence
from .questioning import Asks, Demand, Trial, demands, trials

_SECONDS_FOR_EXPLAINING = 1.0
# The other kinds are about how a person may have typed the operands or the options.
_NOTE_KINDS = (
    "ascii-agrees",
    "engine-version",
    "matches-everything",
    "matches-nothing",
    "well-formed-only",
)


class Direction(NamedTuple):
    """A shortest string that only the old one matches under `mode`, and only the new one."""

    mode: str
    lost: str | bytes | None
    gained: str | bytes | None

    @property
    def name(self) -> str:
        return ("neither", "less", "more", "both")[
            (self.lost is not None) + 2 * (self.gained is not None)
        ]


@dataclass
class Finding:
    """What is known of a pair, wherever it stands."""

    answer: Comparison | RegexEquivError
    notes: list[Note] = field(default_factory=list)
    remark: str = ""
    direction: Direction | None = None
    holds: list[tuple[str, str]] = field(default_factory=list)
    """For a difference, the weaker questions on which they agree, as (mode, same)."""


@dataclass(frozen=True)
class Change:
    """A pattern that changed, or else one that came or went, or a file that cannot be read.

    `outcome` is as in a batch, or "added" or "removed". `result` is the comparison, if any.
    """

    path: str
    line: int
    old: Occurrence | None = None
    new: Occurrence | None = None
    finding: Finding | None = None
    is_use_visible: bool | None = None
    accepted: bool = False

    @property
    def outcome(self) -> str:
        if self.finding is None:
            return "removed" if self.new is None else "added"
        return outcome_of(self.finding.answer)

    @property
    def result(self) -> Comparison | None:
        answer = self.finding and self.finding.answer
        return answer if isinstance(answer, Comparison) else None

    def as_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        old, new, finding = self.old, self.new, self.finding
        direction = finding and finding.direction
        row = row_json(finding.answer if finding else Undecided(f"it was {self.outcome}"))
        if finding is None:
            row |= {"outcome": self.outcome, "undecided": False}
        return {
            "path": self.path,
            "line": self.line,
            "name": getattr(new or old, "name", None),
            "old_path": old and old.path,
            "old_line": old and old.line,
            "left": old and string(old.source),
            "right": new and string(new.source),
            **row,
            "notes": [note._asdict() for note in finding.notes] if finding else [],
            "remark": (finding and finding.remark) or None,
            "change": direction and direction.name,
            "change_mode": direction and direction.mode,
            "lost": direction and string(direction.lost),
            "gained": direction and string(direction.gained),
            "holds": [{"mode": m, "same": same} for m, same in finding.holds] if finding else [],
            "use_is_visible": self.is_use_visible,
            "accepted": self.accepted,
        }


class Case(NamedTuple):
    """`asks` is None where the use is not all visible. `is_public` if others could use it too."""

    old: Occurrence
    new: Occurrence
    language: Language
    asks: tuple[Asks, Asks] | None
    is_public: bool


def judged(case: Case, options: Options) -> Finding:
    try:
        finding = within_memory(lambda: _Judge(case, options).finding())
    except RegexEquivError as error:
        finding = Finding(bare(error))
    assumptions = dict.fromkeys(own.assumption for own in (case.old, case.new) if own.assumption)
    finding.notes += (Note("assumed-flags", text) for text in assumptions)
    return finding


class _Judge:
    def __init__(self, case: Case, options: Options) -> None:
        self._case = case
        self._options = options.updated(dialect=case.language.dialect)
        new = self._read(case.new, "new")
        self._patterns = self._read(case.old, "old"), new
        strictest = case.language.strictest(new.sticky)
        self._strictest = demands(strictest, strictest, self._patterns)
        self._demands = demands(*case.asks, self._patterns) if case.asks else self._strictest

    def _read(self, occurrence: Occurrence, side: str) -> Pattern:
        if occurrence.unreadable:
            raise Undecided(f"the {side} pattern cannot be read: {occurrence.unreadable}")
        dialect = DIALECTS[self._options.dialect]
        try:
            return dialect.read(occurrence.source, occurrence.flags, self._options.budget())
        except RegexEquivError as error:
            if side == "old" and isinstance(error, PatternError | UsageError):
                raise Undecided(f"the old pattern was not valid: {error}") from None
            error.side = "left" if side == "old" else "right"
            raise

    def finding(self) -> Finding:
        first, failure = None, None
        for demand in self._demands:
            try:
                for trial in trials(demand, self._patterns, self._options):
                    result = comparison_of(trial.question())
                    if not result:
                        direction, holds = self._direction(trial), list(self._weaker(demand))
                        return Finding(result, _notes(result), trial.remark, direction, holds)
                    first = first or Finding(result, [], trial.remark)
            except Undecided as error:
                # Another question may still show a difference.
                failure = failure or bare(error)
        if failure is not None:
            raise failure
        assert first is not None and isinstance(first.answer, Comparison)
        self._check_manner()
        first.notes = _notes(first.answer)
        if self._case.is_public and self._case.asks and not all(map(self._holds, self._strictest)):
            text = "this holds for its uses in this file; other code that imports it may notice"
            first.notes.append(Note("other-uses", text))
        return first

    def _check_manner(self) -> None:
        """Equivalent patterns are no comfort if they are no longer applied alike."""
        case = self._case
        if case.asks is None:
            changed = set(case.old.flags) ^ set(case.new.flags)
            if flags := "".join(sorted(changed & set(case.language.flags_of_use))):
                raise Undecided(
                    f"they match alike, but the flag {flags} changed, and with it how many "
                    "matches are used and where a search starts"
                )
        elif all(demand.old == demand.new for demand in self._demands):
            old, new = ({own.mode for own in asks} for asks in case.asks)
            if old.isdisjoint(new):
                before, after = (" and ".join(sorted(modes)) for modes in (old, new))
                raise Undecided(f"they match alike, but {before} has become {after}")

    def _holds(self, demand: Demand) -> bool:
        """False also if a little time does not tell."""
        with suppress(Undecided):
            return all(
                WitnessFinder(trial.question(timeout=_SECONDS_FOR_EXPLAINING)).find(Goal.DIFFERENT)
                is None
                for trial in trials(demand, self._patterns, self._options)
            )
        return False

    def _weaker(self, failed: Demand) -> Iterator[tuple[str, str]]:
        ways = [(failed.old, failed.new)]
        if self._case.asks is None:
            ways = [(Application(mode),) * 2 for mode in self._case.language.modes]
        implied = -1
        for old, new in ways:
            level = -1
            for same in COMPARISON_LEVELS:
                is_known_to_fail = (old, new, same) == failed[:3]
                if is_known_to_fail or not self._holds(Demand(old, new, same)):
                    break
                level += 1
            # Each of finditer, search and match implies the next, as far as there are spans.
            if level > (implied if new.mode in ("search", "match") else -1):
                yield (
                    "search" if (new.mode, level) == ("finditer", 0) else new.mode,
                    COMPARISON_LEVELS[level],
                )
            implied = max(implied, level) if level or new.mode == "finditer" else -1

    def _direction(self, trial: Trial) -> Direction | None:
        """Where a search finds something in the same strings, whole strings say more."""
        direction = None
        whole = Trial(self._patterns, trial.options.updated(mode="fullmatch"))
        with suppress(Undecided):
            for own in (trial, whole):
                mode = "search" if own.options.mode == "finditer" else own.options.mode
                question = own.question(
                    mode=mode, same="strings", groups=None, timeout=_SECONDS_FOR_EXPLAINING
                )
                found = map(WitnessFinder(question).find, (Goal.ONLY_LEFT, Goal.ONLY_RIGHT))
                lost, gained = (w and question.inputs.string(w.text) for w in found)
                if direction is None or (lost, gained) != (None, None):
                    direction = Direction(mode, lost, gained)
                if direction.name != "neither" or mode == "fullmatch":
                    break
        return direction


def _notes(result: Comparison) -> list[Note]:
    return [note for note in result.notes if note.kind in _NOTE_KINDS]

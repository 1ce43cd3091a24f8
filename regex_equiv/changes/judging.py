"""Decide whether the code can notice the change to one pattern, and explain any difference."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, NamedTuple

from ..api import comparison_from_witness, comparison_of
from ..dialects import DIALECTS
from ..errors import PatternError, RegexEquivError, Undecided, UsageError
from ..options import Options
from ..questions.answering import WitnessFinder
from ..questions.question import Goal
from ..results import Comparison, Note
from ..results.json_report import string
from ..results.rows import outcome_of, row_json, without_traceback
from ..runtime.budget import within_memory
from ..sources.occurrences import Occurrence
from ..sources.uses import Application
from ..syntax.pattern import COMPARISON_LEVELS, Pattern
from .checks import (
    PlannedComparison,
    RequiredCheck,
    comparisons_for,
    required_checks,
)
from .edits import PatternEdit
from .obstacles import obstacle_to_equivalence
from .unknown_parts import with_samples

if TYPE_CHECKING:
    from ..optimizing import Rewrite

# The steps for each check that only explains a verdict.
_MAX_EXPLANATION_STEPS = 1_000_000
# The notes that a diff reports. The other kinds warn of mistakes in typing operands or options.
_NOTE_KINDS = (
    "ascii-agrees",
    "engine-version",
    "matches-everything",
    "matches-nothing",
    "template",
    "well-formed-only",
)


class Direction(NamedTuple):
    """Whether the new pattern matches more or fewer strings than the old one under `mode`.

    `lost` is a shortest string that only the old pattern matches, and `gained` is a shortest one
    that only the new pattern matches. Each is None if there is no such string.
    """

    mode: str
    lost: str | bytes | None
    gained: str | bytes | None

    @property
    def name(self) -> str:
        """Return "more", "less", "both" or "neither", for what the new pattern matches."""
        if self.lost is None:
            return "neither" if self.gained is None else "more"
        return "less" if self.gained is None else "both"


@dataclass
class Judgment:
    """The verdict on an old and a new pattern, with its explanation but without a location."""

    answer: Comparison | RegexEquivError
    notes: list[Note] = field(default_factory=list)
    remark: str = ""
    direction: Direction | None = None
    holds: list[tuple[str, str]] = field(default_factory=list)
    """For a difference, the weaker checks that still pass, as (mode, comparison level)."""
    slower: str = ""
    """A sentence on the matching times, if the new pattern is in a worse class for a use."""
    suggestion: "Rewrite | None" = None
    """A faster pattern that is equivalent to a slower new one, for all its uses."""
    example: Comparison | None = None
    """What both patterns do on a string that `direction` names, if it names one."""


@dataclass(frozen=True)
class Change:
    """A pattern that was changed, added or removed, or a file that cannot be read in full.

    `path` and `line` locate the change. `outcome` is the verdict, and `result` is the comparison
    behind it, if there is one. `accepted` is True if a new `regex-equiv: accept` comment covers the
    change. `is_use_visible` is False if not all uses of the pattern could be followed, so that the
    strictest comparison was made.
    """

    path: str
    line: int
    old: Occurrence | None = None
    new: Occurrence | None = None
    finding: Judgment | None = None
    is_use_visible: bool | None = None
    accepted: bool = False

    @property
    def outcome(self) -> str:
        """Return "equivalent", "different", "bad", "undecided", "added" or "removed"."""
        if self.finding is None:
            return "removed" if self.new is None else "added"
        return outcome_of(self.finding.answer)

    @property
    def result(self) -> Comparison | None:
        """Return the comparison of the old and the new pattern, or None if there is no verdict."""
        answer = self.finding and self.finding.answer
        return answer if isinstance(answer, Comparison) else None

    @property
    def edited_lines(self) -> tuple[int, ...]:
        """Return the changed lines of the new pattern and of the constants that it uses."""
        return self.new.edited_lines if self.new and self.new.path == self.path else ()

    @property
    def slower(self) -> bool:
        """Return True if the new pattern is in a worse complexity class for the way it is used."""
        return bool(self.finding and self.finding.slower)

    def as_dict(self) -> dict[str, Any]:
        """Return the object that `regex-equiv diff --json` prints for this change."""
        old, new, judgment = self.old, self.new, self.finding
        direction, suggestion = judgment and judgment.direction, judgment and judgment.suggestion
        row = row_json(judgment.answer if judgment else Undecided(f"it was {self.outcome}"))
        if judgment is None:
            row |= {"outcome": self.outcome, "undecided": False}
        return {
            "path": self.path,
            "line": self.line,
            "edited_lines": list(self.edited_lines),
            "name": getattr(new or old, "name", None),
            "old_path": old and old.path,
            "old_line": old and old.line,
            "left": old and string(old.source),
            "right": new and string(new.source),
            **row,
            "notes": [note._asdict() for note in judgment.notes] if judgment else [],
            "remark": (judgment and judgment.remark) or None,
            "change": direction and direction.name,
            "change_mode": direction and direction.mode,
            "lost": direction and string(direction.lost),
            "gained": direction and string(direction.gained),
            "holds": [{"mode": mode, "same": same} for mode, same in judgment.holds]
            if judgment
            else [],
            "use_is_visible": self.is_use_visible,
            "slower": self.slower,
            "suggestion": suggestion and string(suggestion.pattern),
            "accepted": self.accepted,
        }


def judge(edit: PatternEdit, options: Options) -> Judgment:
    """Return the judgment on `edit`. An error becomes the judgment's answer and is not raised."""
    for filled, values in with_samples(edit) if edit.old.is_open and edit.new.is_open else ():
        # One value can show a difference, but not that there is none for any value.
        judgment = judge(filled, options)
        if isinstance(judgment.answer, Comparison) and not judgment.answer:
            remark = "; ".join(filter(None, [values, judgment.remark]))
            return replace(judgment, remark=remark, suggestion=None)
    slower, suggestion = "", None
    try:
        comparer = within_memory(lambda: _Judge(edit, options))
        slower = within_memory(comparer.slowdown)
        suggestion = comparer.faster_pattern() if slower else None
        judgment = within_memory(comparer.run)
    except RegexEquivError as error:
        judgment = Judgment(without_traceback(error))
    judgment.slower, judgment.suggestion = slower, suggestion
    judgment.remark = "; ".join(filter(None, [edit.remark, judgment.remark]))
    assumptions = dict.fromkeys(
        occurrence.assumption for occurrence in (edit.old, edit.new) if occurrence.assumption
    )
    judgment.notes += (Note("assumed-flags", text) for text in assumptions)
    return judgment


def judge_same_pieces(edit: PatternEdit, options: Options) -> Judgment | None:
    """Return the judgment on a pattern that is built from the same pieces in another way.

    Return None if no sample value makes it a pattern that can be compared.
    """
    for filled, _ in with_samples(edit):
        if isinstance(answer := judge(filled, options).answer, Comparison):
            return Judgment(answer, remark="the text is the same for every value of its parts")
    return None


class _Judge:
    """Runs the required checks for one edited pattern."""

    def __init__(self, edit: PatternEdit, options: Options) -> None:
        self._edit = edit
        self._options = options.updated(dialect=edit.language.dialect)
        new = self._parse(edit.new, "new")
        self._patterns = self._parse(edit.old, "old"), new
        strictest = edit.language.strictest_uses(new)
        self._strictest_checks = required_checks(
            zip(strictest, strictest, strict=True), self._patterns
        )
        use_checks = required_checks(edit.uses, self._patterns)
        self._checks = self._strictest_checks + use_checks if edit.escapes else use_checks

    def slowdown(self) -> str:
        """Return a sentence if the new pattern is in a worse class for some use, or else ""."""
        from ..timing.sides import slower_note

        for mode in dict.fromkeys(check.new.mode for check in self._checks):
            options = self._options.updated(mode=mode)
            if note := slower_note(self._patterns, options, _MAX_EXPLANATION_STEPS, ("old", "new")):
                return f"under {mode}, {note.text}"
        return ""

    def faster_pattern(self) -> "Rewrite | None":
        """Return a rewrite of the new pattern, unless that may be a part of a longer pattern."""
        from .suggestions import faster_pattern

        applications = {check.new for check in self._checks}
        is_part = self._edit.escapes_as_text
        return None if is_part else faster_pattern(self._patterns[1], applications, self._options)

    def _parse(self, occurrence: Occurrence, side: str) -> Pattern:
        """Parse the "old" or "new" pattern. An invalid old pattern makes the change undecided."""
        if occurrence.unreadable:
            raise Undecided(f"the {side} pattern cannot be read: {occurrence.unreadable}")
        dialect = DIALECTS[self._options.dialect]
        try:
            return dialect.read(occurrence.source, occurrence.flags, self._options.budget())
        except RegexEquivError as error:
            is_invalid = isinstance(error, PatternError | UsageError)
            if is_invalid and occurrence.is_loose:
                reason = f"the {side} string looks like a regex, but is not a valid one: {error}"
                raise Undecided(reason) from None
            if is_invalid and side == "old":
                raise Undecided(f"the old pattern was not valid: {error}") from None
            error.side = "left" if side == "old" else "right"
            raise

    def run(self) -> Judgment:
        """Return the first difference found, or else the result of the first comparison.

        Raise Undecided if no comparison finds a difference but one of them is undecided.
        """
        first_success, failure = None, None
        for check in self._checks:
            try:
                for comparison in comparisons_for(check, self._patterns, self._options):
                    result = comparison_of(comparison.question())
                    if not result:
                        judgment = Judgment(result, _relevant_notes(result), comparison.remark)
                        judgment.direction, judgment.example = _direction(comparison)
                        judgment.holds = list(self._weaker_checks_passed(check))
                        return judgment
                    first_success = first_success or Judgment(result, [], comparison.remark)
            except Undecided as error:
                # Another comparison may still show a difference.
                failure = failure or without_traceback(error)
        if failure is not None:
            raise failure
        assert first_success is not None and isinstance(first_success.answer, Comparison)
        if obstacle := obstacle_to_equivalence(self._edit, self._patterns, self._options.budget()):
            raise Undecided(obstacle)
        first_success.notes = _relevant_notes(first_success.answer)
        old, new = self._patterns
        if DIALECTS[new.dialect].fails_on_invalid_utf8 and old.units != new.units:
            text = "this holds for valid UTF-8; with the modifier u, PHP fails on any other input"
            first_success.notes.append(Note("well-formed-only", text))
        if self._edit.is_public and not all(map(self._passes, self._strictest_checks)):
            text = "this holds for the uses in this repository; other code may see a difference"
            first_success.notes.append(Note("other-uses", text))
        return first_success

    def _passes(self, check: RequiredCheck) -> bool:
        """Return True if `check` passes. False means that it fails or takes too many steps."""
        with suppress(Undecided):
            return all(
                WitnessFinder(comparison.question(_MAX_EXPLANATION_STEPS)).find(Goal.DIFFERENT)
                is None
                for comparison in comparisons_for(check, self._patterns, self._options)
            )
        return False

    def _weaker_checks_passed(self, failed: RequiredCheck) -> Iterator[tuple[str, str]]:
        """Yield (mode, comparison level) for the strictest checks that still pass.

        `failed` is the check that found a difference. A check is left out if one that was already
        yielded implies it.
        """
        applications = [(failed.old, failed.new)]
        if self._edit.old.identity == self._edit.new.identity and failed.old == failed.new:
            return
        if self._edit.escapes:
            applications = [(Application(mode),) * 2 for mode in self._edit.language.modes]
        implied_level = -1
        for old, new in applications:
            level = -1
            for same in COMPARISON_LEVELS:
                is_known_to_fail = (old, new, same) == failed[:3]
                if is_known_to_fail or not self._passes(RequiredCheck(old, new, same)):
                    break
                level += 1
            # Agreement under finditer implies agreement under search. That in turn implies
            # agreement under match, but only if the spans agree too.
            if level > (implied_level if new.mode in ("search", "match") else -1):
                yield (
                    "search" if (new.mode, level) == ("finditer", 0) else new.mode,
                    COMPARISON_LEVELS[level],
                )
            implied_level = max(implied_level, level) if level or new.mode == "finditer" else -1


def _direction(comparison: PlannedComparison) -> tuple[Direction | None, Comparison | None]:
    """Return whether the new pattern matches more or less, and the comparison on an example.

    There is no direction if it is not decided, or if the use cannot see any of the examples, as
    when a match is replaced by itself.
    """
    if comparison.patterns[0].has_origin_of(comparison.patterns[1]):
        return None, None
    mode = "search" if comparison.options.mode == "finditer" else comparison.options.mode
    options = comparison.options.at_level("strings")
    about_strings = comparison._replace(options=options)
    with suppress(Undecided):
        question = about_strings.question(_MAX_EXPLANATION_STEPS, mode=mode)
        witnesses = list(map(WitnessFinder(question).find, (Goal.ONLY_LEFT, Goal.ONLY_RIGHT)))
        lost, gained = (witness and question.inputs.string(witness.text) for witness in witnesses)
        direction = Direction(mode, lost, gained)
        if direction.name == "neither":
            return direction, None
        asked = comparison.question()
        for text in sorted((witness.text for witness in witnesses if witness), key=len):
            if (example := asked.confirmed(text, Goal.DIFFERENT)) is not None:
                return direction, comparison_from_witness(asked, example)
    return None, None


def _relevant_notes(result: Comparison) -> list[Note]:
    return [note for note in result.notes if note.kind in _NOTE_KINDS]

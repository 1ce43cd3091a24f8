"""Grade each answer against the model answer, and group equivalent wrong answers."""

import os
from collections import defaultdict
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Unpack

from ..api import comparison_of
from ..errors import RegexEquivError, Undecided, UsageError
from ..options import DEFAULTS, OptionArguments, Options
from ..questions.answering import WitnessFinder
from ..questions.operands import Operand, ParsedOperand, pattern_of
from ..questions.question import Goal, Question
from ..results import Comparison, Note
from ..results.json_report import string
from ..results.rows import outcome_of, row_json, without_traceback
from ..runtime.budget import within_memory
from ..runtime.files import FilePath
from ..syntax.pattern import Pattern
from .answers import Answer, answers_at, read_operand

DEFAULT_TIMEOUT = 10.0
_SECONDS_FOR_GROUPING = 1.0


@dataclass
class Mark:
    """The grade of one answer, as returned by `grade`.

    `name` identifies the answer, `path` is its file, and `line` is its row in a spreadsheet.
    `result` is the comparison of the model (left) with the answer (right), or the error that
    prevented it. `wrongly_accepted` is a string that only the answer matches, and
    `wrongly_rejected` is one that only the model matches; each is None if none was found.
    """

    name: str
    path: str | None
    line: int | None
    model: str | bytes
    answer: str | bytes | None
    """The text of the answer, a short description of an automaton, or None if it was not read."""
    result: Comparison | RegexEquivError
    notes: tuple[Note, ...] = ()
    wrongly_accepted: str | bytes | None = None
    wrongly_rejected: str | bytes | None = None
    group: int | None = None
    """A number shared by wrong answers that match the same strings. Group 1 is the largest."""

    @property
    def outcome(self) -> str:
        """Return "equivalent" (right), "different" (wrong), "bad" (unreadable) or "undecided"."""
        return outcome_of(self.result)

    def as_dict(self) -> dict[str, Any]:
        """Return the JSON object that `regex-equiv grade --json` prints for this answer."""
        return {
            "name": self.name,
            "path": self.path,
            "line": self.line,
            "left": string(self.model),
            "right": string(self.answer),
            **row_json(self.result),
            "notes": [note._asdict() for note in self.notes],
            "wrongly_accepted": string(self.wrongly_accepted),
            "wrongly_rejected": string(self.wrongly_rejected),
            "group": self.group,
        }


def grade(
    model: Operand | os.PathLike[str],
    answers: FilePath | Iterable[FilePath] | Mapping[str, Operand],
    *,
    column: str | None = None,
    **options: Unpack[OptionArguments],
) -> list[Mark]:
    """Compare each answer with `model`, and return a Mark for each answer.

    `model` is a pattern, an automaton, or the `pathlib.Path` of a file that holds one. `answers` is
    one or more paths of files, folders or spreadsheets, or a mapping from names to patterns or
    automata. `column` names the answer column of a spreadsheet.

    The options are those of `compare`, but the default dialect is "textbook" and the default
    timeout is 10 seconds. Limits apply to each answer separately. An answer that cannot be read or
    decided does not raise; its Mark holds the error.
    """
    settings = DEFAULTS.updated(dialect="textbook", timeout=DEFAULT_TIMEOUT).updated(**options)
    if settings.same != "strings":
        raise UsageError("answers are graded only by the strings that they match")
    model_notes: tuple[Note, ...] = ()
    if isinstance(model, os.PathLike):
        model, model_notes = read_operand(model, settings)
    grader = _Grader(pattern_of(model, settings, settings.budget()), settings, model_notes)
    if isinstance(answers, Mapping):
        collected = [Answer(name, None, content) for name, content in answers.items()]
    else:
        paths = [answers] if isinstance(answers, str | os.PathLike) else answers
        collected = [answer for path in paths for answer in answers_at(path, settings, column)]
    grades = list(map(grader.grade, collected))
    grader.number_groups()
    return grades


class _Grader:
    """Grades answers against one model, and collects the wrong answers into groups."""

    def __init__(self, model: Pattern, options: Options, model_notes: tuple[Note, ...]) -> None:
        self._model = model
        self._options = options
        self._model_notes = tuple(
            Note(note.kind, f"in the model, {note.text}") for note in model_notes
        )
        # Each group has the pattern of its first member, and the grades of all its members.
        self._groups: dict[object, list[tuple[Pattern, list[Mark]]]] = defaultdict(list)

    def _question(self, left: Pattern, right: Pattern, **changes: object) -> Question:
        """Return the question that compares two parsed patterns, with `changes` to the options."""
        options = self._options.updated(flags="", **changes)
        return Question(ParsedOperand(left), ParsedOperand(right), options)

    def grade(self, answer: Answer) -> Mark:
        """Return the grade of one answer, recording any error in it instead of raising."""
        name, path, content, line, notes = answer
        text = content if isinstance(content, str | bytes) else None
        graded = Mark(
            name, path, line, self._model.source, text, Undecided(), notes + self._model_notes
        )
        try:
            if isinstance(content, RegexEquivError):
                raise content
            if text is not None and not text.strip():
                raise UsageError("the answer is blank")
            within_memory(lambda: self._compare(graded, content))
        except RegexEquivError as error:
            error.side = None
            graded.result = without_traceback(error)
        return graded

    def _compare(self, graded: Mark, content: object) -> None:
        """Compare the answer `content` with the model, and store the findings in `graded`."""
        pattern = pattern_of(content, self._options, self._options.budget())
        graded.answer = pattern.source
        question = self._question(self._model, pattern)
        graded.result = result = comparison_of(question)
        graded.notes += tuple(
            Note(note.kind, _with_grading_terms(note.text)) for note in result.notes
        )
        if result:
            return
        # The counterexample shows an error in one direction. Look for a witness in the other
        # direction too, which may be too hard to find.
        witnesses, other_direction = [result.counterexample, None], Goal.ONLY_RIGHT
        if result.left is None:
            other_direction = Goal.ONLY_LEFT
        try:
            witness = WitnessFinder(question).find(other_direction)
            witnesses[1] = witness and question.inputs.string(witness.text)
        except Undecided as error:
            verb = "accepts" if other_direction is Goal.ONLY_RIGHT else "rejects"
            text = f"whether it also wrongly {verb} a string is undecided: {error}"
            graded.notes += (Note("undecided", text),)
        # If the model (left) matches the counterexample, the answer wrongly rejects it.
        graded.wrongly_rejected, graded.wrongly_accepted = witnesses[:: 1 if result.left else -1]
        self._add_to_group(graded, pattern)

    def _add_to_group(self, graded: Mark, pattern: Pattern) -> None:
        """Add a wrong answer to the group of answers equivalent to it, or start a new group.

        Equivalent answers have shortest witnesses of the same lengths, so only the groups with
        those lengths are compared.
        """
        witnesses = graded.wrongly_accepted, graded.wrongly_rejected
        groups = self._groups[
            tuple(None if witness is None else len(witness) for witness in witnesses)
        ]
        for representative, members in groups:
            with suppress(Undecided):
                question = self._question(representative, pattern, timeout=_SECONDS_FOR_GROUPING)
                if WitnessFinder(question).find(Goal.DIFFERENT) is None:
                    members.append(graded)
                    return
        groups.append((pattern, [graded]))

    def number_groups(self) -> None:
        """Set `group` on every wrong answer, numbering the groups from 1, largest first."""
        groups = [members for bucket in self._groups.values() for _, members in bucket]
        for number, members in enumerate(sorted(groups, key=len, reverse=True), 1):
            for graded in members:
                graded.group = number


def _with_grading_terms(text: str) -> str:
    """Return the text of a note with "model" and "answer" in place of left and right."""
    for side, name in (("left", "model"), ("right", "answer")):
        text = text.replace(f"the {side} pattern", f"the {name}").replace(
            f"the {side} side", f"the {name}"
        )
    return text

"""Grade each answer against the model answer, and group equivalent wrong answers."""

import os
import warnings
from collections.abc import Callable, Hashable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Unpack

from ..api import comparison_of
from ..errors import FileWarning, RegexEquivError, Undecided, UsageError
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
from .answers import Answer, Collecting, no_answer
from .equivalence_classes import equivalence_classes
from .files import read_model
from .submissions import answers_at
from .typed_answers import AnswerReader

DEFAULT_TIMEOUT = 10.0
Answers = FilePath | Iterable[FilePath] | Mapping[str, Operand]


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
    answers: Answers,
    *,
    column: str | int | None = None,
    name_column: str | int | None = None,
    **options: Unpack[OptionArguments],
) -> list[Mark]:
    """Compare each answer with `model`, and return a Mark for each answer.

    `model` is a pattern, an automaton, or the `pathlib.Path` of a file that holds one. `answers` is
    one or more paths of files, folders, zip archives or spreadsheets, or a mapping from names to
    patterns or automata. `column` and `name_column` choose a spreadsheet's columns of answers and
    of names: each is a heading, a unique prefix of one, or a number from 1. A row, sheet or file
    that is not graded causes a FileWarning.

    The options are those of `compare`, but the default dialect is "textbook" and the default
    timeout is 10 seconds. Limits apply to each answer separately. An answer that cannot be read or
    decided does not raise; its Mark holds the error.
    """
    messages: list[str] = []
    grades = grade_answers(model, answers, (column, name_column), options, messages.append)
    for message in messages:
        warnings.warn(message, FileWarning, stacklevel=2)
    return grades


def grade_answers(
    model: Operand | os.PathLike[str],
    answers: Answers,
    columns: tuple[str | int | None, str | int | None],
    options: Mapping[str, Any],
    warn: Callable[[str], None],
    show_progress: Callable[[int, int], None] = lambda _done, _total: None,
) -> list[Mark]:
    """Return the same as `grade`. `columns` are those of the answers and of the names."""
    settings = DEFAULTS.updated(dialect="textbook", timeout=DEFAULT_TIMEOUT).updated(**options)
    if settings.same != "strings":
        raise UsageError("answers are graded only by the strings that they match")
    column, name_column = (None if choice is None else str(choice) for choice in columns)
    collecting = Collecting(settings, column, name_column, warn)
    model_notes: tuple[Note, ...] = ()
    if isinstance(model, os.PathLike):
        model, model_notes = read_model(model, collecting)
    grader = _Grader(pattern_of(model, settings, settings.budget()), settings, model_notes)
    if isinstance(answers, Mapping):
        collected = [Answer(name, None, content) for name, content in answers.items()]
    else:
        paths = [answers] if isinstance(answers, str | os.PathLike) else list(answers)
        collected = [each for path in paths for each in answers_at(path, collecting, not paths[1:])]
    grades = []
    for answer in collected:
        grades.append(grader.grade(answer))
        show_progress(len(grades), len(collected))
    grader.number_groups()
    return grades


class _Grader:
    """Grades answers against one model, and collects the wrong answers into groups."""

    def __init__(self, model: Pattern, options: Options, model_notes: tuple[Note, ...]) -> None:
        self._model = model
        self._options = options
        self._reader = AnswerReader(model, options)
        self._model_notes = tuple(
            Note(note.kind, f"in the model, {note.text}") for note in model_notes
        )
        self._wrong: list[tuple[Mark, Pattern]] = []

    def _parsed(self, content: object) -> Pattern:
        return pattern_of(content, self._options, self._options.budget())

    def _question(self, answer: Pattern) -> Question:
        """Return the question that compares the model with `answer`."""
        options = self._options.updated(flags="")
        return Question(ParsedOperand(self._model), ParsedOperand(answer), options)

    def grade(self, answer: Answer) -> Mark:
        """Return the grade of one answer, recording any error in it instead of raising."""
        name, path, content, line, notes, is_number = answer
        text = content if isinstance(content, str | bytes) else None
        graded = Mark(
            name, path, line, self._model.source, text, Undecided(), notes + self._model_notes
        )
        try:
            if isinstance(content, RegexEquivError):
                raise content
            if text is not None and not text.strip():
                raise no_answer("it is blank")
            within_memory(lambda: self._compare(graded, content, is_number))
        except RegexEquivError as error:
            error.side = None
            graded.result = without_traceback(error)
        return graded

    def _compare(self, graded: Mark, content: object, is_number: bool) -> None:
        """Compare the answer `content` with the model, and store the findings in `graded`."""
        readings: Iterable[tuple[str, str]] = ()
        if isinstance(content, str):
            text, notes = self._reader.read(content)
            readings, content = self._reader.other_readings(content, text, is_number), text
            graded.notes += notes
        pattern = self._parsed(content)
        graded.answer = graded.answer or pattern.source
        graded.notes += self._reader.check_letters(pattern)
        question = self._question(pattern)
        result = comparison_of(question)
        if not result:
            self._check_other_readings(readings)
        graded.result = result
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
        self._wrong.append((graded, pattern))

    def _check_other_readings(self, readings: Iterable[tuple[str, str]]) -> None:
        """Raise UsageError if a wrong answer would be right when it is read in another way."""
        for reading, condition in readings:
            is_right = False
            with suppress(RegexEquivError):
                question = self._question(self._parsed(reading))
                is_right = WitnessFinder(question).find(Goal.DIFFERENT) is None
            if is_right:
                raise UsageError(
                    f"it is wrong as it stands, but right if {condition}; look at this answer "
                    "yourself"
                )

    def number_groups(self) -> None:
        """Set `group` on every wrong answer, numbering the groups from 1, largest first."""
        answers = [(pattern, _witness_lengths(graded)) for graded, pattern in self._wrong]
        for number, members in enumerate(equivalence_classes(answers, self._options), 1):
            for index in members:
                self._wrong[index][0].group = number


def _witness_lengths(graded: Mark) -> Hashable:
    """Return the lengths of the shortest witnesses, which equivalent answers share."""
    witnesses = graded.wrongly_accepted, graded.wrongly_rejected
    return tuple(None if witness is None else len(witness) for witness in witnesses)


def _with_grading_terms(text: str) -> str:
    """Return the text of a note with "model" and "answer" in place of left and right."""
    for side, name in (("left", "model"), ("right", "answer")):
        text = text.replace(f"the {side} pattern", f"the {name}").replace(
            f"the {side} side", f"the {name}"
        )
    return text

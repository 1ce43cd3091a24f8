"""The mark for each answer, and which wrong answers are the same."""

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
from ..questions.operands import Operand, ReadOperand, pattern_of
from ..questions.question import Goal, Question
from ..results import Comparison, Note
from ..results.json_report import string
from ..results.rows import bare, outcome_of, row_json
from ..runtime.budget import within_memory
from ..runtime.files import FilePath
from ..syntax.pattern import Pattern
from .answers import Answer, answers_at, read_operand

DEFAULT_TIMEOUT = 10.0
_SECONDS_FOR_GROUPING = 1.0


@dataclass
class Mark:
    """`result` compares the model, on the left, with the answer; or it says why that failed."""

    name: str
    path: str | None
    line: int | None
    model: str | bytes
    answer: str | bytes | None
    """Its text, or a few words on an automaton."""
    result: Comparison | RegexEquivError
    notes: tuple[Note, ...] = ()
    wrongly_accepted: str | bytes | None = None
    wrongly_rejected: str | bytes | None = None
    group: int | None = None
    """Wrong answers with one number match the same strings. Group 1 is the largest."""

    @property
    def outcome(self) -> str:
        return outcome_of(self.result)

    def as_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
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
    """Mark files, folders and spreadsheets, or operands by name. Limits are for each answer.

    The dialect is textbook unless one is given. `column` is a spreadsheet's column of answers.
    """
    given = DEFAULTS.updated(dialect="textbook", timeout=DEFAULT_TIMEOUT).updated(**options)
    if given.same != "strings":
        raise UsageError("answers are marked by the strings that they match")
    doubts: tuple[Note, ...] = ()
    if isinstance(model, os.PathLike):
        model, doubts = read_operand(model, given)
    marker = _Marker(pattern_of(model, given, given.budget()), given, doubts)
    if isinstance(answers, Mapping):
        found = [Answer(name, None, content) for name, content in answers.items()]
    else:
        paths = [answers] if isinstance(answers, str | os.PathLike) else answers
        found = [answer for path in paths for answer in answers_at(path, given, column)]
    marks = list(map(marker.mark, found))
    marker.number_groups()
    return marks


class _Marker:
    def __init__(self, model: Pattern, options: Options, doubts: tuple[Note, ...]) -> None:
        self._model = model
        self._options = options
        self._doubts = tuple(Note(own.kind, f"in the model, {own.text}") for own in doubts)
        self._groups: dict[object, list[tuple[Pattern, list[Mark]]]] = defaultdict(list)

    def _question(self, left: Pattern, right: Pattern, **changes: object) -> Question:
        options = self._options.updated(flags="", **changes)
        return Question(ReadOperand(left), ReadOperand(right), options)

    def mark(self, answer: Answer) -> Mark:
        name, path, content, line, notes = answer
        text = content if isinstance(content, str | bytes) else None
        mark = Mark(name, path, line, self._model.source, text, Undecided(), notes + self._doubts)
        try:
            if isinstance(content, RegexEquivError):
                raise content
            if text is not None and not text.strip():
                raise UsageError("the answer is blank")
            within_memory(lambda: self._compare(mark, content))
        except RegexEquivError as error:
            error.side = None
            mark.result = bare(error)
        return mark

    def _compare(self, mark: Mark, content: object) -> None:
        pattern = pattern_of(content, self._options, self._options.budget())
        mark.answer = pattern.source
        question = self._question(self._model, pattern)
        mark.result = result = comparison_of(question)
        mark.notes += tuple(Note(own.kind, _in_our_terms(own.text)) for own in result.notes)
        if result:
            return
        # The counterexample is one of the two; the other may be too hard to find.
        strings, other = [result.counterexample, None], Goal.ONLY_RIGHT
        if result.left is None:
            other = Goal.ONLY_LEFT
        try:
            witness = WitnessFinder(question).find(other)
            strings[1] = witness and question.inputs.string(witness.text)
        except Undecided as error:
            way = "accepts" if other is Goal.ONLY_RIGHT else "rejects"
            text = f"whether it also wrongly {way} a string is undecided: {error}"
            mark.notes += (Note("undecided", text),)
        mark.wrongly_rejected, mark.wrongly_accepted = strings[:: 1 if result.left else -1]
        self._group(mark, pattern)

    def _group(self, mark: Mark, pattern: Pattern) -> None:
        """The same language has the same shortest faults, as far as their lengths go."""
        faults = mark.wrongly_accepted, mark.wrongly_rejected
        groups = self._groups[tuple(None if own is None else len(own) for own in faults)]
        for first, members in groups:
            with suppress(Undecided):
                question = self._question(first, pattern, timeout=_SECONDS_FOR_GROUPING)
                if WitnessFinder(question).find(Goal.DIFFERENT) is None:
                    members.append(mark)
                    return
        groups.append((pattern, [mark]))

    def number_groups(self) -> None:
        groups = [members for own in self._groups.values() for _, members in own]
        for number, members in enumerate(sorted(groups, key=len, reverse=True), 1):
            for mark in members:
                mark.group = number


def _in_our_terms(text: str) -> str:
    for side, name in (("left", "model"), ("right", "answer")):
        text = text.replace(f"the {side} pattern", f"the {name}").replace(
            f"the {side} side", f"the {name}"
        )
    return text

"""Choose the columns of a sheet that hold the answers and the students' names."""

import re
from collections.abc import Callable

from ..text import shorten

# Both lists of headings are in order of preference.
_ANSWER_HEADINGS = ("answer", "regex", "regular expression", "expression", "pattern", "response")
_NAME_HEADINGS = ("name", "student", "full name", "student name", "id", "student id", "email")
_ANSWER_LIKE = re.compile(rf"(?:student s? ?|your )?(?:{'|'.join(_ANSWER_HEADINGS)})(?: [0-9]+)?")
_NAME_PART = re.compile(r"(?:\w+ ){0,4}(?:sur|first|last|full|fore)?name")
_IDENTIFIER = re.compile(r"e ?mail(?: address)?|user ?name|identifier|id number")
# The questions in a quiz report of Canvas or Moodle, and the text of a Moodle assignment.
_PLATFORM_QUESTION = re.compile(r"(?i)\s*(?:[0-9]+: |response [0-9]+\s*$|online text\s*$)")
# The columns that Google Forms and Microsoft Forms add to the questions.
_FORM_DETAIL = re.compile(
    r"(?i)timestamp|(?:total )?(?:score|points)|.*\[(?:score|feedback)\]"
    r"|(?:start|completion|last modified|grade posted) time|(?:points|feedback) - .*|quiz feedback",
    re.DOTALL,
)
_MAX_COLUMNS_LISTED = 60


def _words(heading: str) -> str:
    """Return a heading in lower case, with a space in the place of any punctuation."""
    return re.sub(r"[\W_]+", " ", heading.casefold()).strip()


class Columns:
    """The cells of a row, taken as the headings of a sheet. Columns are numbered from 0."""

    def __init__(self, headings: list[str]) -> None:
        self.headings = [heading.strip() for heading in headings]
        self._words = list(map(_words, headings))

    def _where(self, test: Callable[[str], object], texts: list[str]) -> list[int]:
        return [index for index, text in enumerate(texts) if text and test(text)]

    def _first_of(self, known: tuple[str, ...]) -> list[int]:
        found = (self._where(heading.__eq__, self._words) for heading in known)
        return next(filter(None, found), [])

    def chosen(self, choice: str) -> list[int]:
        """Return the columns that a user's `choice` can mean: a heading, a number or a prefix."""
        text, words = choice.strip().casefold(), _words(choice)
        folded = [heading.casefold() for heading in self.headings]
        if exact := self._where(text.__eq__, folded) or self._where(words.__eq__, self._words):
            return exact
        if re.fullmatch("[0-9]{1,5}", text) and 0 < int(text) <= len(folded):
            return [int(text) - 1]
        started = self._where(lambda heading: heading.startswith(text), folded) or self._where(
            lambda heading: words and heading.startswith(words), self._words
        )
        return [index for index in started if not _FORM_DETAIL.fullmatch(folded[index])] or started

    def answers(self) -> list[int]:
        """Return the columns that may hold the answers, if the user has chosen none."""
        found = self._first_of(_ANSWER_HEADINGS)
        found = found or self._where(_PLATFORM_QUESTION.match, self.headings)
        if found or {"timestamp", "completion time"}.isdisjoint(self._words):
            return found
        about_student = self.about_student()
        return [index for index in self._others() if index not in about_student]

    def like_answers(self, chosen: int) -> list[int]:
        """Return the columns other than `chosen` whose headings suggest students' answers."""
        return [i for i in self._where(_ANSWER_LIKE.fullmatch, self._words) if i != chosen]

    def about_student(self) -> list[int]:
        """Return all the columns that seem to identify the student, those with a name first."""
        tests = _NAME_PART.fullmatch, _NAME_HEADINGS.__contains__, _IDENTIFIER.fullmatch
        return [index for test in tests for index in self._where(test, self._words)]

    def names(self) -> list[int]:
        """Return the columns whose headings say that they identify the student."""
        return (
            self._first_of(_NAME_HEADINGS)[:1]
            or self._where(_NAME_PART.fullmatch, self._words)
            or self._where(_IDENTIFIER.fullmatch, self._words)[:1]
        )

    def first_other_than(self, answer: int) -> list[int]:
        """Return the column that is taken for the names if no heading says which one has them."""
        return [index for index in self._others() if index != answer][:1]

    def _others(self) -> list[int]:
        return self._where(lambda heading: not _FORM_DETAIL.fullmatch(heading), self.headings)

    def listed(self, indexes: list[int] | None = None) -> str:
        """Return the numbers and headings of some columns, or of all, for an error message."""
        indexes = indexes or self._where(bool, self.headings)
        items = [f"{index + 1} '{shorten(self.headings[index], 40)}'" for index in indexes]
        more = ", ..." if len(items) > _MAX_COLUMNS_LISTED else ""
        return ", ".join(items[:_MAX_COLUMNS_LISTED]) + more

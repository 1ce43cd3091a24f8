"""Choosing how a question is answered: at a glance, by exact automata, or by a bounded search."""

from ..errors import LimitExceeded, Unsupported
from ..matching.observing import is_delicate
from ..syntax.analysis import PLAIN_TYPES, matches_empty
from .question import Goal, Question, Witness
from .search import AutomatonSearch


class WitnessFinder:
    """Finds strings of several kinds for one question, building its automata once."""

    def __init__(self, question: Question) -> None:
        self._question = question
        self._automata: AutomatonSearch | None = None

    def find(self, goal: Goal) -> Witness | None:
        """A string of that kind, or None if there is none. Raises Undecided if neither is shown."""
        try:
            return self._find(goal)
        except LimitExceeded as error:
            if known := self._question.known_so_far:
                error.message += f"; {known}"
                error.args = error.limit, error.message
            raise

    def _find(self, goal: Goal) -> Witness | None:
        question = self._question
        if question.doubts or question.captures_many_chars:
            from .bounded import BoundedSearch

            if (settled := BoundedSearch(question, goal).settle()) is not None:
                return settled.witness
            if question.doubts:
                caveat, pattern, side = question.doubts[0]
                why = f"{caveat.why}; a search for a string that settles the question found none"
                why = "; ".join(filter(None, [why, question.known_so_far]))
                error = caveat._replace(why=why).error(pattern.source)
                error.side = side
                raise error
        elif goal is Goal.DIFFERENT and self._is_plain():
            # Many pairs differ on the empty string, and that shows before any term is built.
            left, right = question.patterns
            if (left_matches := matches_empty(left.nodes)) != matches_empty(right.nodes):
                question.iterations += 1
                return question.confirmed("", goal, left_matches=left_matches)
        return self._find_exactly(goal)

    def _is_plain(self) -> bool:
        (left, right), options = self._question.patterns, self._question.options
        return (
            options.same == "strings"
            and not self._question.restrictions
            and options.algorithm == "auto"
            and left.node_types <= PLAIN_TYPES
            and right.node_types <= PLAIN_TYPES
            and left.search_start is right.search_start is None
        )

    def _find_exactly(self, goal: Goal) -> Witness | None:
        question = self._question
        automata = self._automata = self._automata or AutomatonSearch(question)
        word = automata.find(goal, progress=question.progress if goal is Goal.DIFFERENT else None)
        if word is None:
            return None
        text = automata.alphabet.spell(word)
        if not text.isascii() and question.inputs.exclude_split_pairs(text):
            self._automata = None
            return self._find_exactly(goal)
        left_matches = None
        if question.options.same == "strings" and not any(map(is_delicate, question.originals)):
            is_difference = goal is Goal.DIFFERENT
            left_matches = automata.left_accepts(word) if is_difference else goal != Goal.ONLY_RIGHT
        witness = question.confirmed(text, goal, left_matches=left_matches)
        if witness is None:
            raise Unsupported(
                "a pattern on which the engine departs from its documentation",
                why=f"by that, {text[:200]!r} would settle the question, and it does not",
            )
        return witness

"""Choosing how a question is answered: at a glance, by exact automata, or by a bounded search."""

from contextlib import suppress
from functools import partial

from ..decide.machines import Word
from ..errors import LimitExceeded, Unsupported
from ..matching.observing import is_delicate
from ..syntax.analysis import PLAIN_TYPES, matches_empty
from ..syntax.nodes import Repeat
from .question import Goal, Question, Witness
from .search import AutomatonSearch

# Exact automata get this much before large bounds are scaled down, as they prove a word shortest.
BYTES_BEFORE_SCALING = 8_000_000
# That is too little to reach a count of this size, so only a short word is looked for.
_UNREACHED_COUNT = 2_000
_SHARE_FOR_SHORT_WORDS = 4
_BYTES_FOR_SHORTENING = 30_000_000
# When spans are compared, that budget is not enough to rule out all strings up to this length.
_MAX_SHORTENED = 1_000


class WitnessFinder:
    """Finds strings of several kinds for one question, building its automata once."""

    def __init__(self, question: Question, wants_shortest: bool = True) -> None:
        """Without `wants_shortest`, no time is spent on shortening a string that has been found."""
        self._wants_shortest = wants_shortest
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
        if question.unsupported or question.captures_many_chars:
            from .bounded import BoundedSearch

            if (settled := BoundedSearch(question, goal).settle()) is not None:
                return settled.witness
            if question.unsupported:
                first = question.unsupported[0]
                why = f"{first.why}; a search for a string that settles the question found none"
                why = "; ".join(filter(None, [why, question.known_so_far]))
                error = Unsupported(first.construct, first.pattern, first.position, why)
                error.side = first.side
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
        progress = question.progress if goal is Goal.DIFFERENT else None
        search = partial(automata.find, goal, progress=progress)
        words = None
        if automata.automata.has_large_bounds and _may_gain_by_scaling(question, goal):
            words = question.budget.attempt(_bytes_before_scaling(question), lambda: [search()])
            if words is None:
                from .large_bounds import LargeBounds

                if settled := LargeBounds(question, goal, self._wants_shortest).settle():
                    return settled.witness and self._shortened(settled.witness, automata, goal)
        (word,) = words or [search()]
        return None if word is None else self._spelled(word, automata, goal)

    def _shortened(self, witness: Witness, automata: AutomatonSearch, goal: Goal) -> Witness:
        """Return a shortest witness, if a limited search finds one or shows this to be one."""
        is_out_of_reach = self._question.same != "strings" and len(witness.text) > _MAX_SHORTENED
        if witness.is_shortest or is_out_of_reach or not self._wants_shortest:
            return witness

        def search() -> Witness | None:
            word = automata.find(goal, max_length=len(witness.text) - 1)
            if word is None:
                return witness._replace(is_shortest=True)
            return self._question.confirmed(automata.alphabet.spell(word), goal)

        # Time that runs out while shortening a string must not cost the verdict.
        with suppress(LimitExceeded):
            return self._question.budget.attempt(_BYTES_FOR_SHORTENING, search) or witness
        return witness

    def _spelled(self, word: Word, automata: AutomatonSearch, goal: Goal) -> Witness | None:
        question = self._question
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


def _may_gain_by_scaling(question: Question, goal: Goal) -> bool:
    is_comparison = goal is not Goal.BOTH and not question.shapes_differ
    return is_comparison and question.options.algorithm == "auto"


def _bytes_before_scaling(question: Question) -> int:
    nodes = (node for pattern in question.patterns for node in pattern.nodes)
    is_unreached = any(type(n) is Repeat and (n.most or 0) >= _UNREACHED_COUNT for n in nodes)
    return BYTES_BEFORE_SCALING // (_SHARE_FOR_SHORT_WORDS if is_unreached else 1)

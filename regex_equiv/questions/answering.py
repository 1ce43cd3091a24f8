"""Choosing how to answer a question: by a fast path, by exact automata, or by a bounded search."""

from contextlib import suppress
from functools import partial

from ..decide.machines import Word
from ..errors import LimitExceeded, Unsupported
from ..matching.observing import may_hit_engine_bug
from ..syntax.nodes import Repeat
from ..syntax.tree_facts import PLAIN_TYPES, matches_empty
from .question import Goal, Question, Witness, not_confirmed
from .search import AutomatonSearch

# Exact automata get this budget before large bounds are scaled down, because only they always give
# a shortest witness.
BYTES_BEFORE_SCALING = 8_000_000
# That budget is too small to reach a repeat count of this size. Only a short witness can then be
# found, so the budget is divided by _DIVISOR_FOR_SHORT_WITNESSES.
_UNREACHABLE_REPEAT_COUNT = 2_000
_DIVISOR_FOR_SHORT_WITNESSES = 4
_BYTES_FOR_SHORTENING = 30_000_000
# When spans or groups are compared, the budget for shortening cannot rule out all strings up to
# this many characters, so a longer witness is not shortened.
_MAX_LENGTH_TO_SHORTEN = 1_000


class WitnessFinder:
    """Finds witnesses for any of the goals of one question, building the automata only once."""

    def __init__(self, question: Question, wants_shortest: bool = True) -> None:
        """If `wants_shortest` is False, no time is spent on shortening a witness."""
        self._wants_shortest = wants_shortest
        self._question = question
        self._automata: AutomatonSearch | None = None

    def find(self, goal: Goal) -> Witness | None:
        """Return a witness for `goal`, or None if there is none.

        Raise Undecided if neither a witness nor its absence can be shown.
        """
        try:
            return self._find(goal)
        except LimitExceeded as error:
            if known := self._question.known_so_far:
                error.message += f"; {known}"
                error.args = error.limit, error.message
            raise

    def _find(self, goal: Goal) -> Witness | None:
        question = self._question
        if question.templates:
            from .outputs import OutputSearch

            return OutputSearch(question, partial(_difference, self._wants_shortest)).find()
        if question.unsupported or question.captures_many_chars:
            from .bounded import BoundedSearch

            if (settled := BoundedSearch(question, goal).settle()) is not None:
                return settled.witness
            if question.unsupported:
                raise question.undecided(question.unsupported[0])
        elif goal is Goal.DIFFERENT and self._can_check_empty_string_on_trees():
            # Many pairs differ on the empty string, which can be checked before any term is built.
            left, right = question.patterns
            if (left_matches := matches_empty(left.nodes)) != matches_empty(right.nodes):
                question.iterations += 1
                return question.confirmed("", goal, left_matches=left_matches)
        return self._find_exactly(goal)

    def _can_check_empty_string_on_trees(self) -> bool:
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
        """Search the exact automata. If they outgrow a small budget, try scaling bounds first."""
        question = self._question
        automata = self._automata = self._automata or AutomatonSearch(question)
        progress = question.progress if goal is Goal.DIFFERENT else None
        search = partial(automata.find, goal, progress=progress)
        # The word is wrapped in a list, to tell "no witness" from an abandoned attempt.
        words = None
        if automata.automata.has_large_bounds and _may_scale_bounds(question, goal):
            words = question.budget.attempt(_bytes_before_scaling(question), lambda: [search()])
            if words is None:
                from .large_bounds import LargeBounds

                if settled := LargeBounds(question, goal, self._wants_shortest).settle():
                    return settled.witness and self._shorten(settled.witness, automata, goal)
        (word,) = words or [search()]
        return None if word is None else self._witness_from_word(word, automata, goal)

    def _shorten(self, witness: Witness, automata: AutomatonSearch, goal: Goal) -> Witness:
        """Return a shortest witness if a limited search can establish one, or else `witness`."""
        is_out_of_reach = (
            self._question.same != "strings" and len(witness.text) > _MAX_LENGTH_TO_SHORTEN
        )
        if witness.is_shortest or is_out_of_reach or not self._wants_shortest:
            return witness

        def search() -> Witness | None:
            word = automata.find(goal, max_length=len(witness.text) - 1)
            if word is None:
                return witness._replace(is_shortest=True)
            return self._question.confirmed(automata.alphabet.spell(word), goal)

        # A limit that is reached while shortening a witness must not lose the verdict.
        with suppress(LimitExceeded):
            return self._question.budget.attempt(_BYTES_FOR_SHORTENING, search) or witness
        return witness

    def _witness_from_word(
        self, word: Word, automata: AutomatonSearch, goal: Goal
    ) -> Witness | None:
        """Turn a word of classes into a confirmed witness.

        If the string has a surrogate pair that an engine reads as one character, exclude such
        strings from the inputs and search again.
        """
        question = self._question
        text = automata.alphabet.spell(word)
        if not text.isascii() and question.inputs.exclude_split_pairs(text):
            self._automata = None
            return self._find_exactly(goal)
        left_matches = None
        if question.options.same == "strings" and not any(
            map(may_hit_engine_bug, question.originals)
        ):
            is_difference = goal is Goal.DIFFERENT
            left_matches = automata.left_accepts(word) if is_difference else goal != Goal.ONLY_RIGHT
        witness = question.confirmed(text, goal, left_matches=left_matches)
        if witness is None and question.may_restart_apart:
            why = f"on {text[:200]!r} one side is several matches ahead of the other"
            raise Unsupported("comparing only the groups of every match", why=why)
        if witness is None:
            raise not_confirmed(text)
        return witness


def _difference(wants_shortest: bool, question: Question) -> Witness | None:
    return WitnessFinder(question, wants_shortest).find(Goal.DIFFERENT)


def _may_scale_bounds(question: Question, goal: Goal) -> bool:
    is_comparison = goal is not Goal.BOTH and not question.group_lists_differ
    return is_comparison and question.options.algorithm == "auto"


def _bytes_before_scaling(question: Question) -> int:
    """Return the budget that exact automata get before large bounds are scaled down."""
    nodes = (node for pattern in question.patterns for node in pattern.nodes)
    has_unreachable_count = any(
        type(node) is Repeat and (node.most or 0) >= _UNREACHABLE_REPEAT_COUNT for node in nodes
    )
    return BYTES_BEFORE_SCALING // (_DIVISOR_FOR_SHORT_WITNESSES if has_unreachable_count else 1)

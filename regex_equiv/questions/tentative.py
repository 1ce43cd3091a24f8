"""Answering soundly when the automata may be inexact, infinite or very large.

There is no string of a kind only if the patterns have one normal form, or an exact automaton
ran to its end. There is one only if really matching it says so. The rest is undecided.
"""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import count, product

from ..alphabet import most_readable, readability
from ..charset import CharSet
from ..errors import Unsupported
from ..syntax.nodes import Backreference
from ..syntax.pattern import Caveat
from .exact import Goal
from .question import FEW_CAPTURED_CHARS, Question, Witness

_EFFORT_PER_SEARCH = 30_000_000
_EFFORT_FOR_SHORTENING = 15_000_000
_EFFORT_PER_STRING = 3_000
# Fewer characters and shorter captures reach counterexamples that lie deeper in the patterns.
_SAMPLES_AND_CAPTURE_LENGTHS = ((2, 1), (2, 2), (1, 4), (1, 16))


class Inquiry:
    def __init__(self, question: Question, goal: Goal) -> None:
        self._question = question
        self._goal = goal
        self._universe = question.lineup.universe
        self._space = question.space(self._universe)
        caveats = [caveat for pattern in question.patterns for caveat in pattern.caveats]
        self._is_faithful = not question.crosses_lookaround and (
            not caveats or self._cancel(caveats)
        )
        nodes = (node for pattern in question.patterns for node in pattern.nodes)
        self._folds = {node.fold for node in nodes if isinstance(node, Backreference) and node.fold}

    def _cancel(self, caveats: list[Caveat]) -> bool:
        """If both engines find the same extra matches, they differ only where the trees do."""
        question = self._question
        is_plain = question.options.mode == "search" or question.same == "strings"
        return (
            all(len(pattern.caveats) == 1 for pattern in question.patterns)
            and all(caveat.finds_more for caveat in caveats)
            and caveats[0].only_with == caveats[1].only_with
            and is_plain
            and question.options.same != "groups"
            and self._goal is not Goal.BOTH
        )

    def find(self) -> Witness | None:
        question = self._question
        if self._goal is not Goal.BOTH and self._have_one_normal_form():
            return None
        is_exact = len(question.captured) <= FEW_CAPTURED_CHARS
        offered = self._search(self._universe if is_exact else self._samples(3))
        if offered == [] and is_exact and self._is_faithful:
            return None
        witness = self._confirmed(offered, is_exact and self._is_faithful)
        if offered is None and question.captured:
            for samples, max_capture in _SAMPLES_AND_CAPTURE_LENGTHS:
                witness = witness or self._confirmed(
                    self._search(self._samples(samples), max_capture)
                )
        if witness is None and not question.doubts:
            return question.find_exactly(self._goal)
        if witness is not None and self._is_faithful and not witness.is_shortest:
            witness = self._shortest(witness)
        if not self._is_faithful or (witness is not None and not witness.is_shortest):
            trying = partial(self._first_by_trying, witness)
            witness = question.budget.attempt(_EFFORT_FOR_SHORTENING, trying) or witness
        if witness is None:
            caveat, pattern = question.doubts[0]
            why = f"{caveat.why}; a search for a string that settles the question found none"
            raise Unsupported(caveat.construct, pattern.source, caveat.position, why)
        return witness

    def _have_one_normal_form(self) -> bool:
        question, space = self._question, self._space
        mode, same = question.options.mode, question.same
        left, right = question.originals
        if left.identity == right.identity:
            return True
        if question.shapes_differ or any(
            pattern.caveats_for(mode, same, question.lineup.chars) for pattern in (left, right)
        ):
            return False
        if self._is_faithful and same == "strings" and not self._folds:
            first, second = (space.language(pattern, mode) for pattern in question.patterns)
            return first == second
        forms = [space.searches(p, space.lower(p, same, True), mode) for p in question.patterns]
        return forms[0] == forms[1]

    def _samples(self, per_class: int) -> CharSet:
        """A character of each class, and `per_class` of each that a group can capture."""
        question, alphabet = self._question, self._space.alphabet
        samples = CharSet.of(alphabet.samples)
        for index in range(alphabet.size):
            others = alphabet.chars(1 << index) & question.captured
            for _ in range(per_class):
                if not others:
                    break
                question.budget.hold(others.size_in_bytes)
                sample = CharSet.of(most_readable(others))
                samples, others = samples | sample, others - sample
        if per_class > 1:
            for fold, char in product(self._folds, samples & question.captured):
                samples |= fold(char) & self._universe
        return samples

    def _search(
        self, universe: CharSet, max_capture: int | None = None, max_length: int | None = None
    ) -> list[str] | None:
        """The string that the automata over `universe` offer, if any; None if they are too big."""
        question = self._question

        def search() -> list[str]:
            isolated = question.captured if universe is self._universe else universe
            search = question.search(question.space(universe, isolated), max_capture)
            word, iterations = search.find(question.sought(self._goal), max_length)
            question.iterations += iterations
            return [] if word is None else [search.alphabet.spell(word)]

        effort = _EFFORT_PER_SEARCH if max_length is None else _EFFORT_FOR_SHORTENING
        return question.budget.attempt(effort, search)

    def _confirmed(self, offered: list[str] | None, is_shortest: bool = False) -> Witness | None:
        with suppress(Unsupported):
            if offered and self._question.lineup.is_input(offered[0]):
                return self._question.confirmed(
                    offered[0], self._goal, is_shortest or not offered[0]
                )
        return None

    def _shortest(self, witness: Witness) -> Witness:
        """A class's characters are interchangeable: n of each cover all strings up to n long."""
        shorter = len(witness.text) - 1
        samples = self._question.budget.attempt(
            _EFFORT_FOR_SHORTENING, partial(self._samples, shorter)
        )
        offered = None if samples is None else self._search(samples, max_length=shorter)
        if offered == []:
            return replace(witness, is_shortest=not self._folds)
        return self._confirmed(offered, not self._folds) or witness

    def _first_by_trying(self, known: Witness | None) -> Witness | None:
        """Match strings of sample characters one by one, shortest first, up to what is known."""
        question = self._question
        letters = sorted(self._samples(2), key=readability)
        for length in count() if known is None else range(len(known.text)):
            question.budget.hold(_EFFORT_PER_STRING)
            for text in map("".join, product(letters, repeat=length)):
                question.budget.hold(_EFFORT_PER_STRING)
                if witness := self._confirmed([text]):
                    return witness
        return None

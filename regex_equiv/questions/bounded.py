"""Searching for a witness when the automata may be inexact, infinite or very large.

The automata are kept small by reading only a few *sample* characters of each class, and by
following only short captures. Every string that they find is confirmed by matching it.
"""

from contextlib import suppress
from functools import cache, partial
from itertools import count, product
from typing import NamedTuple

from ..charset import NO_CHARS, CharSet
from ..charset.alphabet import most_readable, readability
from ..decide.machines import SearchProgress
from ..errors import LimitExceeded, Unsupported
from ..lowering.builder import TermBuilder
from ..matching.candidates import candidates
from ..syntax.nodes import Backreference
from ..syntax.normalization import Normalizer
from .large_bounds import LargeBounds
from .question import Goal, Question, Settled, Witness
from .search import AutomatonSearch
from .segments import have_interchangeable_segments
from .soundness import are_the_same_to_the_engine, have_one_normal_form, trees_decide

_BYTES_PER_SEARCH = 30_000_000
_BYTES_FOR_SHORTENING = 15_000_000
_BYTES_FOR_CANDIDATES = 10_000_000
# Charged for each string that is tried, so that the budgets above limit the number of strings.
_BYTES_PER_STRING = 3_000
# Pairs of (samples for each class, longest capture), tried in turn. Fewer characters and shorter
# captures reach counterexamples that lie deeper in the patterns.
_SAMPLES_AND_CAPTURE_LENGTHS = ((2, 1), (2, 2), (1, 4), (1, 16))
# A longer capture is needed where the bounded repeat is itself inside the group.
_SAMPLES_AND_CAPTURE_LENGTHS_FOR_SCALING = ((1, 1), (1, 8), (2, 8))
# The other searches reach a witness this short too, and may show that theirs is a shortest one.
_MAX_LENGTH_FOR_OTHER_SEARCHES = 12


class _SearchResult(NamedTuple):
    """The result of a search that finished: an unconfirmed string, or None if there is none."""

    text: str | None


class BoundedSearch:
    """A search for a witness for one goal, in which each step has a budget of its own."""

    def __init__(self, question: Question, goal: Goal, isolated: CharSet = NO_CHARS) -> None:
        """Each character of `isolated` is a class of its own."""
        self._question = question
        self._copied = question.captured
        """The characters for which it matters whether two of one class are the same."""
        self._goal = goal
        inputs = question.inputs
        self._builder = TermBuilder(
            question.patterns,
            inputs.universe,
            question.budget,
            isolated,
            inputs.domain,
            question.restrictions,
        )
        self._trees_decide = trees_decide(question, goal)
        normalizer, mode = Normalizer(question.budget), question.options.mode
        self._normalized = [
            normalizer.of(pattern, mode, question.same) for pattern in question.patterns
        ]
        patterns = question.patterns + [
            restriction.pattern for restriction in question.restrictions
        ]
        nodes = (node for pattern in patterns for node in pattern.nodes)
        self._folds = {node.fold for node in nodes if isinstance(node, Backreference) and node.fold}

    def settle(self) -> Settled | None:
        """Return a witness or a proof that there is none, or None if neither was found."""
        question = self._question
        if self._goal is not Goal.BOTH and self._is_equivalence_proved():
            return Settled(None)
        if (witness := self._find_by_scaling()) is not None:
            return Settled(witness)
        samples = self._sample_chars(3) if question.captures_many_chars else None
        covers_all_captured_chars = samples is None or question.captured <= samples
        result = self._search(None if covers_all_captured_chars else samples)
        is_exact = covers_all_captured_chars and self._trees_decide
        if is_exact and result == _SearchResult(None):
            return Settled(None)
        witness = self._confirm(result, is_exact)
        if witness is None and not is_exact:
            witness = question.budget.attempt(_BYTES_FOR_CANDIDATES, self._find_among_candidates)
        if result is None and question.captured:
            for per_class, max_capture in _SAMPLES_AND_CAPTURE_LENGTHS:
                witness = witness or self._confirm(
                    self._search(self._sample_chars(per_class), max_capture)
                )
        try:
            if witness is not None and self._trees_decide and not witness.is_shortest:
                witness = self._shorten(witness)
            if not self._trees_decide or (witness is not None and not witness.is_shortest):
                enumerate_strings = partial(self._find_by_enumeration, witness)
                witness = (
                    question.budget.attempt(_BYTES_FOR_SHORTENING, enumerate_strings) or witness
                )
        except LimitExceeded:
            # A limit that is reached while shortening a witness must not lose the verdict.
            if witness is None:
                raise
        return None if witness is None else Settled(witness)

    def _is_equivalence_proved(self) -> bool:
        """Return True if a rule that needs no exact automata proves the patterns equivalent."""
        question = self._question
        by_language = self._trees_decide and question.same == "strings" and not self._folds
        return (
            are_the_same_to_the_engine(question)
            or have_one_normal_form(question, self._normalized, self._builder, by_language)
            or have_interchangeable_segments(
                question, question.with_length_limits_applied(question.patterns)
            )
        )

    def _find_by_scaling(self) -> Witness | None:
        """Return a witness that exceeds a large bound, if scaling that bound down finds one."""
        large_bounds = LargeBounds(self._question, self._goal, wants_shortest=False)
        if not large_bounds.differing_counts:
            return None
        for per_class, max_capture in _SAMPLES_AND_CAPTURE_LENGTHS_FOR_SCALING:
            witness = large_bounds.find_witness(self._sample_chars(per_class), max_capture)
            if witness is not None and len(witness.text) > _MAX_LENGTH_FOR_OTHER_SEARCHES:
                return witness
        return None

    def _find_among_candidates(self) -> Witness | None:
        """Return the first witness among the strings that are generated from the two trees."""
        question = self._question
        letters = sorted(self._sample_chars(1), key=readability)
        samples = cache(lambda chars: "".join(char for char in letters if char in chars))
        tried = set()
        for text in candidates(self._normalized, samples, question.budget):
            if text not in tried:
                tried.add(text)
                question.budget.hold(_BYTES_PER_STRING * (1 + len(text) // 4))
                if witness := self._confirm(_SearchResult(text)):
                    return witness
        return None

    def _sample_chars(self, per_class: int) -> CharSet:
        """Return a character of each class, and up to `per_class` capturable ones of each.

        If `per_class` is more than 1, the other cases that a caseless backreference accepts for
        those characters are included.
        """
        question, alphabet = self._question, self._builder.alphabet
        samples = CharSet.of(alphabet.samples)
        for index in range(alphabet.size):
            capturable = alphabet.chars(1 << index) & self._copied
            for _ in range(per_class):
                if not capturable:
                    break
                question.budget.hold(capturable.size_in_bytes)
                sample = CharSet.of(most_readable(capturable))
                samples, capturable = samples | sample, capturable - sample
        if per_class > 1:
            for fold, char in product(self._folds, samples & question.captured):
                samples |= fold(char) & question.inputs.universe
        return samples

    def _search(
        self, samples: CharSet | None, max_capture: int | None = None, max_length: int | None = None
    ) -> _SearchResult | None:
        """Search automata over `samples`, or over all characters if `samples` is None.

        Return None if the automata outgrow their budget.
        """

        is_exact = samples is None and self._trees_decide and self._goal is Goal.DIFFERENT
        progress = self._question.progress if is_exact else None
        max_bytes = _BYTES_PER_SEARCH if max_length is None else _BYTES_FOR_SHORTENING
        return self._question.budget.attempt(
            max_bytes,
            lambda: _SearchResult(
                self._shortest_string(samples, max_capture, max_length, progress)
            ),
        )

    def _shortest_string(
        self,
        samples: CharSet | None,
        max_capture: int | None,
        max_length: int | None,
        progress: SearchProgress | None,
    ) -> str | None:
        """Return a shortest string that meets the goal according to the automata, or None."""
        automata = AutomatonSearch(self._question, samples, max_capture)
        word = automata.find(self._goal, max_length, progress)
        return None if word is None else automata.alphabet.spell(word)

    def _confirm(self, result: _SearchResult | None, is_shortest: bool = False) -> Witness | None:
        """Return the string of `result` as a witness, or None if matching does not confirm it."""
        text = None if result is None else result.text
        with suppress(Unsupported):
            if text is not None:
                return self._question.confirmed(text, self._goal, is_shortest or not text)
        return None

    def _shorten(self, witness: Witness) -> Witness:
        """Return a shortest witness if a limited search can establish one, or else `witness`.

        The characters of a class are interchangeable, so n samples of each class cover all strings
        of up to n characters. That argument does not hold for caseless backreferences.
        """
        max_length = len(witness.text) - 1
        samples = self._question.budget.attempt(
            _BYTES_FOR_SHORTENING, partial(self._sample_chars, max_length)
        )
        result = None if samples is None else self._search(samples, max_length=max_length)
        if result == _SearchResult(None):
            return witness._replace(is_shortest=not self._folds)
        return self._confirm(result, not self._folds) or witness

    def _find_by_enumeration(self, known: Witness | None) -> Witness | None:
        """Return the first witness among the strings of samples that are shorter than `known`.

        The strings are matched one by one, shortest first. If `known` is None, only the budget
        limits their length.
        """
        question = self._question
        letters = sorted(self._sample_chars(2), key=readability)
        for length in count() if known is None else range(len(known.text)):
            # With one letter there is one string of each length, so lengths must be charged too.
            question.budget.hold(_BYTES_PER_STRING * (1 + length))
            for text in map("".join, product(letters, repeat=length)):
                question.budget.hold(_BYTES_PER_STRING)
                if witness := self._confirm(_SearchResult(text)):
                    return witness
        return None

"""Looking for a string when the automata may be inexact, infinite or very large."""

from contextlib import suppress
from functools import cache, partial
from itertools import count, product
from typing import NamedTuple

from ..charset import NO_CHARS, CharSet
from ..charset.alphabet import most_readable, readability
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
_BYTES_PER_STRING = 3_000
# Fewer characters and shorter captures reach counterexamples that lie deeper in the patterns.
_SAMPLES_AND_CAPTURE_LENGTHS = ((2, 1), (2, 2), (1, 4), (1, 16))
# A longer capture is needed where the bounded repeat is itself inside the group.
_SAMPLES_AND_CAPTURE_LENGTHS_FOR_SCALING = ((1, 1), (1, 8), (2, 8))
# The other searches reach a witness this short too, and may show that theirs is a shortest one.
_MAX_LENGTH_FOR_OTHER_SEARCHES = 12


class _Offer(NamedTuple):
    """What automata that were searched to the end offer."""

    text: str | None


class BoundedSearch:
    def __init__(self, question: Question, goal: Goal) -> None:
        self._question = question
        self._goal = goal
        inputs = question.inputs
        self._builder = TermBuilder(
            question.patterns,
            inputs.universe,
            question.budget,
            NO_CHARS,
            inputs.domain,
            question.restrictions,
        )
        self._trees_decide = trees_decide(question, goal)
        normalizer, mode = Normalizer(question.budget), question.options.mode
        self._normalized = [normalizer.of(own, mode, question.same) for own in question.patterns]
        patterns = question.patterns + [given.pattern for given in question.restrictions]
        nodes = (node for pattern in patterns for node in pattern.nodes)
        self._folds = {node.fold for node in nodes if isinstance(node, Backreference) and node.fold}

    def settle(self) -> Settled | None:
        """None if neither a string nor its absence was shown."""
        question = self._question
        if self._goal is not Goal.BOTH and self._are_alike():
            return Settled(None)
        if (witness := self._by_scaling()) is not None:
            return Settled(witness)
        samples = self._samples(3) if question.captures_many_chars else None
        is_whole = samples is None or question.captured <= samples
        offer = self._search(None if is_whole else samples)
        is_exact = is_whole and self._trees_decide
        if is_exact and offer == _Offer(None):
            return Settled(None)
        witness = self._confirmed(offer, is_exact)
        if witness is None and not is_exact:
            witness = question.budget.attempt(_BYTES_FOR_CANDIDATES, self._first_candidate)
        if offer is None and question.captured:
            for per_class, max_capture in _SAMPLES_AND_CAPTURE_LENGTHS:
                witness = witness or self._confirmed(
                    self._search(self._samples(per_class), max_capture)
                )
        try:
            if witness is not None and self._trees_decide and not witness.is_shortest:
                witness = self._shortest(witness)
            if not self._trees_decide or (witness is not None and not witness.is_shortest):
                trying = partial(self._first_by_trying, witness)
                witness = question.budget.attempt(_BYTES_FOR_SHORTENING, trying) or witness
        except LimitExceeded:
            # Time that runs out while shortening a string must not cost the verdict.
            if witness is None:
                raise
        return None if witness is None else Settled(witness)

    def _are_alike(self) -> bool:
        question = self._question
        by_language = self._trees_decide and question.same == "strings" and not self._folds
        return (
            are_the_same_to_the_engine(question)
            or have_one_normal_form(question, self._normalized, self._builder, by_language)
            or have_interchangeable_segments(
                question, question.with_length_limits_applied(question.patterns)
            )
        )

    def _by_scaling(self) -> Witness | None:
        """Return a witness that exceeds a large bound, if scaling that bound down finds one."""
        large_bounds = LargeBounds(self._question, self._goal, wants_shortest=False)
        if not large_bounds.differing_counts:
            return None
        for per_class, max_capture in _SAMPLES_AND_CAPTURE_LENGTHS_FOR_SCALING:
            witness = large_bounds.find_witness(self._samples(per_class), max_capture)
            if witness is not None and len(witness.text) > _MAX_LENGTH_FOR_OTHER_SEARCHES:
                return witness
        return None

    def _first_candidate(self) -> Witness | None:
        question = self._question
        letters = sorted(self._samples(1), key=readability)
        samples = cache(lambda chars: "".join(char for char in letters if char in chars))
        tried = set()
        for text in candidates(self._normalized, samples, question.budget):
            if text not in tried:
                tried.add(text)
                question.budget.hold(_BYTES_PER_STRING * (1 + len(text) // 4))
                if witness := self._confirmed(_Offer(text)):
                    return witness
        return None

    def _samples(self, per_class: int) -> CharSet:
        """A character of each class, and `per_class` of each that a group can capture."""
        question, alphabet = self._question, self._builder.alphabet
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
                samples |= fold(char) & question.inputs.universe
        return samples

    def _search(
        self, samples: CharSet | None, max_capture: int | None = None, max_length: int | None = None
    ) -> _Offer | None:
        """None if the automata are too big."""

        def search() -> _Offer:
            automata = AutomatonSearch(self._question, samples, max_capture)
            is_exact = samples is None and self._trees_decide and self._goal is Goal.DIFFERENT
            word = automata.find(
                self._goal, max_length, self._question.progress if is_exact else None
            )
            return _Offer(None if word is None else automata.alphabet.spell(word))

        max_bytes = _BYTES_PER_SEARCH if max_length is None else _BYTES_FOR_SHORTENING
        return self._question.budget.attempt(max_bytes, search)

    def _confirmed(self, offer: _Offer | None, is_shortest: bool = False) -> Witness | None:
        text = None if offer is None else offer.text
        with suppress(Unsupported):
            if text is not None:
                return self._question.confirmed(text, self._goal, is_shortest or not text)
        return None

    def _shortest(self, witness: Witness) -> Witness:
        """A class's characters are interchangeable: n of each cover all strings up to n long."""
        shorter = len(witness.text) - 1
        samples = self._question.budget.attempt(
            _BYTES_FOR_SHORTENING, partial(self._samples, shorter)
        )
        offer = None if samples is None else self._search(samples, max_length=shorter)
        if offer == _Offer(None):
            return witness._replace(is_shortest=not self._folds)
        return self._confirmed(offer, not self._folds) or witness

    def _first_by_trying(self, known: Witness | None) -> Witness | None:
        """Match strings of sample characters one by one, shortest first, up to what is known."""
        question = self._question
        letters = sorted(self._samples(2), key=readability)
        for length in count() if known is None else range(len(known.text)):
            question.budget.hold(_BYTES_PER_STRING)
            for text in map("".join, product(letters, repeat=length)):
                question.budget.hold(_BYTES_PER_STRING)
                if witness := self._confirmed(_Offer(text)):
                    return witness
        return None

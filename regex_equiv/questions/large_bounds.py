"""Questions about large bounded repeats, such as `<a[^>]*>` against `<a[^>]{0,2048}>`.

Automata need a state for each count, and under a search for each start too. So a bound in which the
patterns differ is scaled down, and a witness is found for the small pair. A repeated part of that
witness is then pumped up to the real bound, and the result is confirmed by matching it.
"""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

from ..charset import CharSet
from ..errors import LimitExceeded, Unsupported
from ..syntax.bounds import lengths_to_exceed, with_repeats_changed
from ..syntax.nodes import Atomic, Repeat
from ..syntax.pattern import Pattern
from ..syntax.tree_facts import Widths
from ..syntax.widening import without_large_bounds
from ..terms.forms import LARGE_COUNT
from .question import Goal, Question, Settled, Witness
from .search import AutomatonSearch
from .segments import have_interchangeable_segments

# The count that replaces the large one. It leaves room for neighbouring counts, and makes a run
# easy to recognise.
_SMALL_COUNT = 4
# Counts this close to the scaled one keep their distance from it, as in {0,99} against {1,100}.
_MAX_NEIGHBOR_DISTANCE = 2
# Any other lower bound up to this value is kept, since the witness has to reach it.
_MAX_KEPT_LOWER_BOUND = 100
_MAX_COUNTS_TRIED = 3
_MAX_RUNS_TRIED = 3
_MAX_WITNESS_LENGTH = 200_000
_BYTES_PER_SEARCH = 15_000_000
_BYTES_PER_CONFIRMATION = (3_000_000, 100_000_000)
# A run is a piece of text that occurs three or more times in a row.
_RUN_REGEX = r"(?s)(.+?)\1{2,}"


class LargeBounds:
    """Heuristics for one goal of a question whose patterns have large bounded repeats.

    `differing_counts` are the large counts that one side has more often than the other, in order.
    """

    def __init__(self, question: Question, goal: Goal, wants_shortest: bool) -> None:
        self._can_show_shortest = wants_shortest and not question.captured
        self._question = question
        self._goal = goal
        self._budget = question.budget
        self._patterns = question.with_length_limits_applied(question.patterns)
        left, right = map(_large_counts, self._patterns)
        self.differing_counts = sorted((left - right) + (right - left))

    def settle(self) -> Settled | None:
        """Return the answer to a question whose automata are exact, or None if none is found."""
        is_equivalent = not self.differing_counts and self._are_interchangeable(self._patterns)
        if is_equivalent or self._is_inclusion_shown():
            return Settled(None)
        witness = self.find_witness() or self._unscaled_witness()
        return None if witness is None else Settled(witness)

    def _are_interchangeable(self, patterns: list[Pattern]) -> bool:
        """Return True if a proof by segments is worth trying and shows `patterns` equivalent."""
        # Where order cannot be observed, automata for the whole patterns do better.
        is_ordered = self._question.same != "strings" or any(
            Atomic in pattern.node_types for pattern in patterns
        )
        return is_ordered and have_interchangeable_segments(self._question, patterns)

    def _is_inclusion_shown(self) -> bool:
        """Return True if inclusion holds even after the included side loses its large bounds."""
        # Widening can remove a lookaround or an atomic group, and change what a reference reads.
        if self._goal is Goal.DIFFERENT or any(
            pattern.referenced_groups for pattern in self._patterns
        ):
            return False
        patterns, included_side = list(self._patterns), self._goal is Goal.ONLY_RIGHT
        if _large_counts(patterns[1 - included_side]) or not self.differing_counts:
            return False
        wider = without_large_bounds(patterns[included_side].tree)
        patterns[included_side] = replace(patterns[included_side], tree=wider)
        return self._has_no_witness(patterns)

    def _has_no_witness(self, patterns: list[Pattern]) -> bool:
        """Return True if a limited search shows that `patterns` have no witness for the goal."""

        def search() -> bool:
            return AutomatonSearch(self._question.with_patterns(patterns)).find(self._goal) is None

        return bool(self._budget.attempt(_BYTES_PER_SEARCH, search))

    def find_witness(
        self, samples: CharSet | None = None, max_capture: int | None = None
    ) -> Witness | None:
        """Return a confirmed witness, if scaling finds one.

        `samples` and `max_capture` are passed to AutomatonSearch.
        """
        # Patterns that match different strings differ in every way, and that is cheaper to find.
        levels = dict.fromkeys(("strings", self._question.same))
        for count in self.differing_counts[:_MAX_COUNTS_TRIED]:
            scaled_patterns = [
                with_repeats_changed(p, partial(_scaled, count=count)) for p in self._patterns
            ]
            best = None
            try:
                for same in levels:
                    search = partial(self._search, scaled_patterns, same, samples, max_capture)
                    text = self._budget.attempt(_BYTES_PER_SEARCH, search)
                    texts = () if text is None else _pumped(text, count - _SMALL_COUNT)
                    witness = self._first_confirmed(list(texts))
                    if witness is not None and (best is None or len(witness.text) < len(best.text)):
                        best = witness
                        if not self._can_show_shortest:
                            return witness
                        if len(witness.text) <= self._min_witness_length():
                            return witness._replace(is_shortest=True)
            except LimitExceeded:
                # A limit that is reached while shortening a witness must not lose the verdict.
                if best is None:
                    raise
            if best is not None:
                return best
        return None

    def _unscaled_witness(self) -> Witness | None:
        """Return a string that only one side matches, when spans or groups are compared."""
        if self._question.same == "strings" or not self.differing_counts:
            return None
        search = partial(self._search, self._patterns, "strings")
        text = self._budget.attempt(2 * _BYTES_PER_SEARCH, search)
        return None if text is None else self._first_confirmed([text])

    def _search(
        self,
        patterns: list[Pattern],
        same: str,
        samples: CharSet | None = None,
        max_capture: int | None = None,
    ) -> str | None:
        """Return an unconfirmed witness for `patterns` at the comparison level `same`, or None."""
        search = AutomatonSearch(self._question.with_patterns(patterns, same), samples, max_capture)
        word = search.find(self._goal)
        return None if word is None else search.alphabet.spell(word)

    def _first_confirmed(self, texts: list[str]) -> Witness | None:
        """Return the first of `texts` that is a witness, preferring those that are quick to match.

        A text that is no witness can take quadratic time, so all get a small budget first.
        """
        for max_bytes in _BYTES_PER_CONFIRMATION:
            too_slow = []
            for text in texts:
                answer = self._budget.attempt(max_bytes, partial(self._confirm, text))
                if answer is None:
                    too_slow.append(text)
                elif answer.witness is not None:
                    return answer.witness
            texts = too_slow
        return None

    def _confirm(self, text: str) -> Settled:
        """Match `text`. The result is wrapped so that it differs from an abandoned attempt."""
        with suppress(Unsupported):
            return Settled(self._question.confirmed(text, self._goal, is_shortest=not text))
        return Settled(None)

    def _min_witness_length(self) -> int:
        """Return a length that every witness is known to have at least.

        A witness is matched by at least one side. And if there is no witness once some bounds are
        removed, then every witness exceeds one of those bounds. The automata must be exact.
        """
        question = self._question
        shortest_match = min(Widths(self._budget).of(p.tree)[0] for p in self._patterns)
        lengths = {
            repeat: length
            for pattern in self._patterns
            for repeat, length in lengths_to_exceed(pattern, self._budget).items()
            if (repeat.most or 0) >= self.differing_counts[0]
        }
        unbounded = question.with_length_limits_applied(
            [
                with_repeats_changed(pattern, lambda r: (r.least, None if r in lengths else r.most))
                for pattern in self._patterns
            ]
        )
        is_shown = self._are_interchangeable(unbounded) or self._has_no_witness(unbounded)
        return max(shortest_match, min(lengths.values(), default=0) if is_shown else 0)


def _large_counts(pattern: Pattern) -> Counter[int]:
    """Return how often each large count occurs as a lower or an upper bound."""
    repeats = (node for node in pattern.nodes if type(node) is Repeat)
    counts = (count for repeat in repeats for count in {repeat.least, repeat.most or 0})
    return Counter(count for count in counts if count >= LARGE_COUNT)


def _scaled(repeat: Repeat, count: int) -> tuple[int, int | None]:
    """Return the counts of `repeat` after scaling, which turns `count` into _SMALL_COUNT."""

    def is_near(bound: int) -> bool:
        return (
            bound >= LARGE_COUNT - _MAX_NEIGHBOR_DISTANCE
            and abs(bound - count) <= _MAX_NEIGHBOR_DISTANCE
        )

    least, most, shift = repeat.least, repeat.most, count - _SMALL_COUNT
    if is_near(least):
        least -= shift
    elif least > _MAX_KEPT_LOWER_BOUND or (most is not None and is_near(most)):
        least = min(least, _SMALL_COUNT - _MAX_NEIGHBOR_DISTANCE)
    if most is not None and is_near(most):
        return least, most - shift
    is_kept = most is not None and (most < LARGE_COUNT or most == least)
    return least, most if is_kept else None


def _pumped(text: str, copies: int) -> Iterator[str]:
    """Yield `text`, then `text` with `copies` more repetitions in one run, then in every run.

    Only the few runs with the most repetitions are used, and overlong results are skipped.
    """
    runs = sorted(re.finditer(_RUN_REGEX, text), key=lambda run: -len(run[0]) // len(run[1]))
    runs = runs[:_MAX_RUNS_TRIED]
    yield text
    choices = [[run] for run in runs]
    if len(runs) > 1:
        choices.append(runs)
    for chosen in choices:
        if len(text) + copies * sum(len(run[1]) for run in chosen) <= _MAX_WITNESS_LENGTH:
            pumped = text
            for run in sorted(chosen, key=lambda run: -run.start()):
                pumped = pumped[: run.start()] + run[1] * copies + pumped[run.start() :]
            yield pumped

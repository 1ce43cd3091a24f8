"""Search for the edits that make a pattern faster, best first.

A pattern can be slow for several reasons, and its class improves only when all the worst ones are
gone. So a draft is also kept if it is no faster, but is slow for a reason that was not seen yet.
"""

import json
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from contextlib import suppress
from heapq import heappop, heappush
from typing import NamedTuple, Unpack

from ..dialects import DIALECTS, Literals
from ..errors import RegexEquivError, check_choice
from ..options import DEFAULTS, Options, PatternOptions
from ..parsing.literals import find_slash_literal
from ..questions.operands import Operand, check_flags_apply, pattern_of
from ..results import Note
from ..runtime.budget import Budget, releasing_memory
from ..syntax.nodes import Atomic, Look
from ..syntax.pattern import COMPARISON_LEVELS, MODES, Pattern
from ..text import as_text
from .checking import Checker, Speed, speed_of
from .drafts import Draft
from .notation import Notation
from .proposals import Proposer, Technique
from .result import Rewrite

DEFAULT_TIMEOUT = 5.0
# More edits than this make a pattern that its author would not recognise.
_MAX_STEPS = 10
# The search ends after extending this many drafts in a row without finding a faster one.
_PATIENCE = 12


@releasing_memory
def optimize(
    pattern: Operand,
    mode: str | None = None,
    same: str = "groups",
    **options: Unpack[PatternOptions],
) -> Rewrite | None:
    """Return an equivalent pattern in a better complexity class, made by a few small edits.

    Return None if the pattern is already linear, or if no such pattern was found. `mode` and
    `same` say how the patterns must agree, as for `compare`. With `mode=None` the new pattern is
    equivalent in every mode, faster in at least one and slower in none.

    The options are those of `complexity`. `timeout` limits the whole search, and is 5 s by default.
    The errors are those that `complexity` raises for the original pattern.
    """
    if unknown := options.keys() - PatternOptions.__annotations__.keys():
        raise TypeError(f"optimize() got an unexpected keyword argument {min(unknown)!r}")
    settings = DEFAULTS.updated(timeout=DEFAULT_TIMEOUT).updated(**options)
    check_flags_apply(settings.flags, pattern)
    clock = settings.budget()
    search = Search(pattern_of(pattern, settings, clock), mode, same, settings, clock)
    return search.rewrite(as_text(pattern) if isinstance(pattern, str | bytes) else None)


class _State(NamedTuple):
    """A draft that is proved equivalent. States sort with the best first."""

    score: tuple[float, ...]
    steps: int
    cost: int
    text: str
    draft: Draft
    pattern: Pattern
    speed: Speed


class Search:
    """One search. The constructor raises Undecided if the pattern's own time is not known.

    Without `allows_lookbehind`, no edit makes the pattern look at the text before its match.
    """

    def __init__(
        self,
        pattern: Pattern,
        mode: str | None,
        same: str,
        options: Options,
        clock: Budget,
        allows_lookbehind: bool = True,
    ) -> None:
        if mode is not None:
            check_choice("mode", mode, MODES)
        check_choice("same", same, COMPARISON_LEVELS)
        modes: Sequence[str] = MODES if mode is None else (mode,)
        self._original, self._mode, self._same, self._clock = pattern, mode, same, clock
        self.speed = speed_of(pattern, modes, options, clock)
        self.tried: Counter[Technique] = Counter()
        """How many candidates of each kind were checked."""
        self.best = pattern
        """The fastest pattern that is known."""
        self._checker = Checker(pattern, modes, same, options, clock)
        self._notation = Notation(pattern, allows_lookbehind)
        self._seen_texts: set[str] = set()

    @property
    def is_out_of_time(self) -> bool:
        """Return True if the timeout has passed."""
        return self._clock.seconds_left == 0

    def rewrite(self, given: str | None = None) -> Rewrite | None:
        """Return the best rewrite, if any. It is a literal if the text `given` was one."""
        if self.speed.score[0] == 1 or (best := self._best_state()) is None:
            return None
        for edit in best.draft.edits if best.draft.edits[1:] else ():
            simpler = self._checked(best.draft.without(edit), best.steps, best.cost)
            best = simpler if simpler and simpler.speed.orders == best.speed.orders else best
        self.best = best.pattern
        text, shift = self._as_given(best.text, given)
        edits = (
            edit._replace(span=(edit.span[0] + shift, edit.span[1] + shift))
            for edit in best.draft.edits
        )
        return Rewrite(
            text.encode("latin-1") if isinstance(self._original.source, bytes) else text,
            self.speed.worst,
            best.speed.worst,
            tuple(edits),
            self._mode,
            self._same,
            best.speed.faster_modes(self.speed),
            (*self._notes(best), *best.speed.worst.notes),
        )

    def _best_state(self) -> _State | None:
        """Return the fastest state that is found, or None if none is faster than the original."""
        text = as_text(self._original.source)
        start = _State(self.speed.score, 0, 0, text, Draft(text), self._original, self.speed)
        best, pending, seen = start, [start], {_slowness(start)}
        patience = _PATIENCE
        while pending and (patience := patience - 1) >= 0:
            for state in self._successors(heappop(pending)):
                if state.speed.may_be_slower_than(self.speed):
                    continue
                if state[:3] < best[:3] and state.speed.faster_modes(self.speed):
                    patience = _PATIENCE if state.score < best.score else patience
                    best = state
                if best.score[0] == 1:
                    return best
                if state.steps < _MAX_STEPS and _slowness(state) not in seen:
                    seen.add(_slowness(state))
                    heappush(pending, state)
        return None if best is start else best

    def _successors(self, state: _State) -> Iterator[_State]:
        """Yield the equivalent drafts that are one proposal away from `state`."""
        outline = self._notation.outline(state.text)
        proposer = Proposer(outline, self._notation)
        slow_times = sorted(state.speed.times, key=lambda time: time is not state.speed.worst)
        for time in (time for time in slow_times if time.causes):
            spans = [cause.span for cause in time.causes if cause.span]
            for proposal in proposer.proposals(spans, len(spans) < len(time.causes)):
                if self.is_out_of_time:
                    return
                draft = state.draft.with_proposal(proposal)
                if draft.text in self._seen_texts:
                    continue
                self._seen_texts.add(draft.text)
                self.tried[proposal.technique] += 1
                if (
                    outline.comments
                    and self._notation.outline(draft.text).comments != outline.comments
                ):
                    continue
                if found := self._checked(draft, state.steps + 1, state.cost + proposal.cost):
                    yield found

    def _checked(self, draft: Draft, steps: int, cost: int) -> _State | None:
        """Return the state of `draft` if it is valid, equivalent and of known speed, or None."""
        with suppress(RegexEquivError):
            pattern = self._notation.parse(draft.text, self._checker.budget())
            if self._checker.is_equivalent(pattern):
                speed = self._checker.speed(pattern)
                return _State(speed.score, steps, cost, draft.text, draft, pattern, speed)
        return None

    def _as_given(self, text: str, given: str | None) -> tuple[str, int]:
        """Return `text` in the form of the literal `given`, and the length of what precedes it."""
        if given is None or given == as_text(self._original.source):
            return text, 0
        if DIALECTS[self._original.dialect].literals is Literals.QUOTED:
            quoted = json.dumps(text, ensure_ascii=False)
            return quoted if given.lstrip().startswith('"') else quoted[1:-1], 0
        literal = find_slash_literal(given)
        assert literal is not None
        return given[: literal.start] + text + given[literal.end :], literal.start

    def _notes(self, state: _State) -> Iterator[Note]:
        """Yield the notes on constructs that the new pattern has and the original lacks."""
        original, pattern = self._original, state.pattern
        dialect = DIALECTS[pattern.dialect]
        engine = dialect.engine
        if state.draft.repeats_a_group and engine is not None and engine.backtracks:
            yield Note(
                "long-input",
                "the new pattern repeats a group for each character, which takes memory; Java and "
                "PHP's JIT can run out of stack on a match of a few thousand characters",
            )
        if dialect.note_if_atomic and Atomic in pattern.node_types - original.node_types:
            yield Note("engine-version", dialect.note_if_atomic)
        if _lookbehind_count(pattern) > _lookbehind_count(original):
            yield Note(
                "start-position",
                "the new pattern looks at the text before the match, so it may differ if you start "
                "at a later position (pos, lastIndex or an offset), or make it a part of another",
            )
        if dialect.note_if_lookbehind and _has_lookbehind(pattern) > _has_lookbehind(original):
            yield Note("engine-version", dialect.note_if_lookbehind)


def _has_lookbehind(pattern: Pattern) -> bool:
    return any(opener in as_text(pattern.source) for opener in ("(?<!", "(?<="))


def _lookbehind_count(pattern: Pattern) -> int:
    """Return the number of lookbehinds in `pattern`, including anchors such as `^`."""
    return sum(type(node) is Look and node.behind for node in pattern.nodes)


def _slowness(state: _State) -> Hashable:
    """Return a key that is equal for two states if they are slow for the same reasons."""
    position = state.draft.original_position
    return tuple(
        (
            time.degree,
            time.slow_parts,
            *(cause.span and position(cause.span[0]) for cause in time.causes),
        )
        for time in state.speed.times
    )

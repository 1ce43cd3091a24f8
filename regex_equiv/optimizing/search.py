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
from ..errors import RegexEquivError, Undecided, check_choice
from ..options import DEFAULTS, Options, PatternOptions
from ..parsing.literals import find_slash_literal
from ..questions.operands import Operand, check_flags_apply, pattern_of
from ..results import Note
from ..runtime.budget import Budget, releasing_memory, step_budget
from ..syntax.nodes import Atomic, Look
from ..syntax.pattern import COMPARISON_LEVELS, MODES, Pattern
from ..text import as_text
from ..timing.classifying import Analysis
from .checking import Checker, Speed, original_speed, version_notes
from .drafts import Draft
from .notation import Notation
from .proposals import Proposer, Technique
from .result import Rewrite

DEFAULT_TIMEOUT = 5.0
# More edits than this make a pattern that its author would not recognise.
_MAX_STEPS = 10
# The search ends after extending this many drafts in a row without finding a faster one.
_PATIENCE = 12
_MAX_STEPS_FOR_SUMMARY = 20_000_000


@releasing_memory
def optimize(
    pattern: Operand,
    mode: str | None = None,
    same: str = "groups",
    *,
    max_length: int | None = None,
    **options: Unpack[PatternOptions],
) -> Rewrite | None:
    """Return an equivalent pattern that has a better class or no failure, by a few small edits.

    Return None if there is nothing to improve, or if no such pattern was found. `mode` and `same`
    say how the patterns must agree, as for `compare`. With `mode=None` the new pattern is
    equivalent in every mode, better in at least one and slower in none. It adds no failure, and is
    not much slower on ordinary input.

    The options are those of `complexity`. `timeout` limits the whole search, and is 5 s by default.
    The errors are those that `complexity` raises for the original pattern.
    """
    if unknown := options.keys() - PatternOptions.__annotations__.keys():
        raise TypeError(f"optimize() got an unexpected keyword argument {min(unknown)!r}")
    settings = DEFAULTS.updated(timeout=DEFAULT_TIMEOUT).updated(**options)
    check_flags_apply(settings.flags, pattern)
    clock = settings.budget()
    parsed = pattern_of(pattern, settings, clock)
    search = Search(parsed, mode, same, settings, clock, max_length=max_length)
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
        max_length: int | None = None,
    ) -> None:
        if mode is not None:
            check_choice("mode", mode, MODES)
        check_choice("same", same, COMPARISON_LEVELS)
        modes: Sequence[str] = MODES if mode is None else (mode,)
        self._original, self._mode, self._same, self._clock = pattern, mode, same, clock
        self._options, self._max_length = options, max_length
        self._speed = original_speed(pattern, modes, options, clock, max_length)
        self.before = (
            self._speed.times[0] if mode else self._speed.analysis.estimated(None, max_length)
        )
        """The complexity of the pattern for the whole question."""
        self.tried: Counter[Technique] = Counter()
        """How many candidates of each kind were checked."""
        self.best = pattern
        """The fastest pattern that is known."""
        self._checker = Checker(pattern, self._speed, same, options, clock)
        self._notation = Notation(pattern, allows_lookbehind)
        self._seen_texts: set[str] = set()

    @property
    def is_out_of_time(self) -> bool:
        """Return True if the search has used up its budget."""
        return self._clock.is_used_up

    def rewrite(self, given: str | None = None) -> Rewrite | None:
        """Return the best rewrite, if any. It is a literal if the text `given` was one."""
        if self._speed.is_perfect or (best := self._best_state()) is None:
            return None
        best = self._tidied(best)
        # The last estimate has its own limit, because the search may have used up the time.
        analysis = Analysis(best.pattern, self._options, step_budget(_MAX_STEPS_FOR_SUMMARY))
        after = analysis.estimated(self._mode, self._max_length)
        self.best = best.pattern
        text, shift = self._as_given(best.text, given)
        edits = (
            edit._replace(span=(edit.span[0] + shift, edit.span[1] + shift))
            for edit in best.draft.edits
        )
        return Rewrite(
            text.encode("latin-1") if isinstance(self._original.source, bytes) else text,
            self.before,
            after,
            tuple(edits),
            self._mode,
            self._same,
            best.speed.faster_modes(self._speed),
            tuple(dict.fromkeys([*self._notes(best), *after.notes])),
        )

    def _tidied(self, best: _State) -> _State:
        """Return `best` without the edits that it does not need, and what they made redundant."""
        for edit in best.draft.edits if best.draft.edits[1:] else ():
            best = self._if_as_good(best.draft.without(edit), best) or best
        while True:
            proposer = Proposer(self._notation.outline(best.text), self._notation)
            drafts = map(best.draft.with_proposal, proposer.removals(best.draft.current_spans()))
            simpler = next(filter(None, (self._if_as_good(each, best) for each in drafts)), None)
            if simpler is None:
                return best
            best = simpler

    def _if_as_good(self, draft: Draft, best: _State) -> _State | None:
        state = self._checked(draft, best.steps, best.cost)
        is_as_good = state is not None and state.score <= best.score and self._is_repair(state)
        return state if is_as_good else None

    def _is_repair(self, state: _State) -> bool:
        """Return True if `state` is better than the original in some mode, and does no harm."""
        speed = state.speed
        if speed.may_be_slower_than(self._speed) or not speed.faster_modes(self._speed):
            return False
        with suppress(Undecided):
            return self._checker.is_harmless(speed)
        return False

    def _best_state(self) -> _State | None:
        """Return the fastest state that is found, or None if none is faster than the original."""
        text = as_text(self._original.source)
        start = _State(self._speed.score, 0, 0, text, Draft(text), self._original, self._speed)
        best, pending, seen = start, [start], {_slowness(start)}
        patience = _PATIENCE
        while pending and (patience := patience - 1) >= 0:
            for state in self._successors(heappop(pending)):
                if state.speed.may_be_slower_than(self._speed):
                    continue
                if state[:3] < best[:3] and self._is_repair(state):
                    patience = _PATIENCE if state.score < best.score else patience
                    best = state
                if best.speed.is_perfect:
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
        for time in slow_times:
            causes = () if time.is_linear_by_default else time.causes
            spans = [cause.span for cause in causes if cause.span]
            restarts = len(spans) < len(causes)
            if not (causes or time.failure or state.speed.has_problem(time)):
                continue
            # A failure beyond the horizon may be what keeps a draft from being accepted.
            if time.failure is not None and (state.speed.has_problem(time) or not causes):
                spans += time.failure.spans
            for proposal in proposer.proposals(spans, restarts):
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
                "the new pattern repeats a group for each character, which takes memory on a long "
                "match",
            )
        for note in version_notes(pattern):
            if note not in version_notes(original):
                yield Note(note.kind, note.text)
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
            *(position(start) for start, _ in (time.failure.spans if time.failure else ())),
            *(cause.span and position(cause.span[0]) for cause in time.causes),
        )
        for time in state.speed.times
    )

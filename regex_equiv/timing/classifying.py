"""Answering how the matching time of a pattern grows."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, partial
from math import inf
from typing import Unpack

from ..charset import ASCII
from ..dialects import DIALECTS
from ..errors import LimitExceeded, Undecided, Unsupported, UsageError
from ..notes.verdict import about_parsing
from ..options import DEFAULTS, Options, PatternOptions
from ..questions.inputs import Inputs
from ..questions.operands import Operand, check_flags_apply, pattern_of
from ..questions.soundness import are_applied_alike
from ..results import Note, Side
from ..runtime.budget import Budget, releasing_memory
from ..syntax.nodes import TEXT_START, Choice, Node, Repeat, Sequence, factors_of
from ..syntax.pattern import MODES, Pattern, Span
from ..syntax.tree_facts import have_same_structure
from ..text import as_text, shorten
from .confirmation import confirmed
from .counted import CountedRepeats
from .engines import has_caseless_letter
from .estimating import Estimator
from .growth import LINEAR, Growth, Model
from .path_bound import MAX_STEPS_PER_CHAR
from .preparation import has_unbounded_repeat, prepared
from .program import Mark
from .result import MAX_SLOW_LENGTH, NOT_ESTIMATED, Cause, Complexity

_BYTES_FOR_ESTIMATES = 100_000_000
_MAX_CONCEIVABLE_LENGTH = 10**15
_BYTES_FOR_A_NOTE = 2_000_000
_RESTARTS = {
    Mark.SEARCH: Cause("restart", None, "the search restarts at every position"),
    Mark.END_OF_MATCH: Cause("restart", None, "the search restarts after every match"),
}


@releasing_memory
def complexity(
    pattern: Operand,
    mode: str | None = None,
    *,
    max_length: int | None = None,
    **options: Unpack[PatternOptions],
) -> Complexity:
    """Return the worst-case time of the dialect's engine as a function of the input's length.

    `pattern` is a str, bytes, a compiled `re.Pattern` or a `Regex`. `mode` is "fullmatch", "match",
    "search" or "finditer"; None reports the worst of the four. The options `dialect`, `flags`,
    `literal`, `alphabet`, `timeout` and `max_states` are those of `compare`. `max_length` says how
    long the inputs can be, which decides the result's `is_acceptable`.

    Raises:
        PatternError: the dialect's engine would reject the pattern.
        UsageError: an option is invalid.
        Undecided: the dialect has no engine to model or a construct is not modelled (Unsupported),
            or a limit was reached (LimitExceeded).
    """
    if unknown := options.keys() - PatternOptions.__annotations__.keys():
        raise TypeError(f"complexity() got an unexpected keyword argument {min(unknown)!r}")
    settings = DEFAULTS.updated(**options, **({} if mode is None else {"mode": mode}))
    check_flags_apply(settings.flags, pattern)
    budget = settings.budget()
    analysis = Analysis(pattern_of(pattern, settings, budget), settings, budget)
    return analysis.estimated(mode, max_length)


def check_max_length(max_length: object) -> None:
    """Raise UsageError unless `max_length` is None or a length."""
    if max_length is not None and (type(max_length) is not int or max_length < 0):
        raise UsageError(f"max_length must be a whole number or None, not {max_length!r}")


def _modes(mode: str | None) -> tuple[str, ...]:
    return (mode,) if mode else MODES


class Analysis:
    """The matching time of one parsed pattern. Raise Unsupported if its engine is not modelled."""

    def __init__(self, pattern: Pattern, options: Options, budget: Budget) -> None:
        dialect = DIALECTS.get(pattern.dialect)
        if dialect is None or dialect.engine is None:
            subject = "an automaton" if dialect is None else f"the {pattern.dialect} dialect"
            why = "it has no backtracking engine to model"
            raise Unsupported(f"the matching time of {subject}", why=why)
        self._original = pattern
        self._options = options
        self._budget = budget
        self._engine = engine = dialect.engine
        self._inputs = inputs = Inputs([pattern], [], options.alphabet_chars, budget)
        self._compiled = compiled = pattern.optimizer(pattern) if pattern.optimizer else pattern

        def order_of(tree: Node) -> float:
            # With a failure at the end, the engine follows every path.
            model = Model(compiled, Sequence(tree, Choice()), engine, inputs, budget)
            return model.growth("match").order

        tree, self._approximation = prepared(compiled, inputs.universe, order_of, budget)
        # Java turns its memory of failures off if the pattern has a backreference. The parser
        # makes one that can never match an empty choice.
        has_empty_choice = any(type(node) is Choice and not node.children for node in pattern.nodes)
        if pattern.backreferenced_groups or has_empty_choice:
            self._engine = engine._replace(memoizes_loops=False)
        self._model = Model(compiled, tree, self._engine, inputs, budget)
        self._counted = CountedRepeats(self._model, budget)
        self._classes: dict[str | None, tuple[Complexity, Growth]] = {}

    def has_paths_of(self, other: "Analysis") -> bool:
        """Return True if the two patterns differ only in ways that cannot change the time."""
        is_exact = not (self._approximation or other._approximation)
        first, second = (s._model.pattern if is_exact else s._compiled for s in (self, other))
        return (
            self._engine == other._engine
            and are_applied_alike(first, second)
            and have_same_structure(first.tree, second.tree, self._budget)
        )

    def upper_bound(self, mode: str) -> float:
        """Return an order that the time under `mode` does not exceed.

        Raise Unsupported if a quirk of the engine could make the model's answer wrong.
        """
        if not self._engine.backtracks and mode != "finditer":
            return 1
        order = self._counted.upper_bound("finditer") if mode in ("match", "search") else inf
        order = order if order == 1 else self._counted.upper_bound(mode)
        for quirk in self._original.quirks_for(mode, "spans", self._inputs.chars):
            changes_paths = quirk.affects == "strings" and has_unbounded_repeat(self._original.tree)
            if (order > 1 or changes_paths) and not quirk.only_adds_empty_matches:
                raise quirk.error(self._original.source)
        return order

    def result(self, mode: str | None) -> Complexity:
        """Return the class under `mode`, or under the first of the worst modes if None."""
        return self._class_and_growth(mode)[0]

    def estimated(self, mode: str | None, max_length: int | None = None) -> Complexity:
        """Return `result(mode)`, with the lengths at which the engine becomes slow or gives up."""
        check_max_length(max_length)
        result, growth = self._class_and_growth(mode)
        longest = min(max(MAX_SLOW_LENGTH, max_length or 0), _MAX_CONCEIVABLE_LENGTH)
        work = partial(self.estimator.estimate, growth, result.mode, _modes(mode), longest)
        estimate = None
        with suppress(LimitExceeded):
            estimate = self._budget.attempt(_BYTES_FOR_ESTIMATES, work)
        if estimate is None:
            text = "the lengths at which it is slow or fails took too much work to estimate"
            if max_length is not None:
                raise Undecided(f"its time is {result.name}, but {text}")
            return replace(result, notes=(*result.notes, Note(NOT_ESTIMATED, text)))
        is_other_mode = growth.order == 1 and estimate.slow_length
        return replace(
            result,
            mode=estimate.mode if is_other_mode else result.mode,
            slow_parts=tuple(map(self._inputs.string, estimate.slow.parts)),
            slow_length=estimate.slow_length,
            failure=estimate.failure,
            max_length=max_length,
            is_estimated=True,
            is_linear_by_default=estimate.is_linear_by_default,
        )

    @cached_property
    def estimator(self) -> Estimator:
        """Return the object that estimates the costs of this pattern."""
        return Estimator(self._compiled, self._model, self._engine, self._inputs, self._budget)

    def _class_and_growth(self, mode: str | None) -> tuple[Complexity, Growth]:
        if mode not in self._classes:
            self._classes[mode] = self._classified(mode)
        return self._classes[mode]

    def _classified(self, mode: str | None) -> tuple[Complexity, Growth]:
        modes = _modes(mode)
        worst_mode = modes[0]
        worst, unbounded, order = LINEAR, list[Span](), 1.0
        unconfirmed: list[tuple[float, Unsupported]] = []
        for candidate in modes:
            if order == inf or self.upper_bound(candidate) <= order:
                continue
            growth, spans = self._counted.growth(candidate)
            if growth.order > order:
                shown = self._shown(growth, candidate)
                if isinstance(shown, Unsupported):
                    unconfirmed.append((growth.order, shown))
                else:
                    worst_mode, worst, unbounded, order = candidate, shown, spans, growth.order
        for bound, error in unconfirmed:
            if bound > order:
                raise error
        notes = self._notes(order, worst, unbounded, modes)
        result = self._complexity(worst_mode, order, worst, notes)
        return result if mode else replace(result, covers_every_mode=True), worst

    def _shown(self, growth: Growth, mode: str) -> Growth | Unsupported:
        """Return the growth that the slow input shows, or an error if it may show none."""
        source = self._original.source
        for loop in growth.loops if self._engine.memoizes_loops else ():
            if loop in self._model.partly_memoized and isinstance(loop, Repeat) and loop.span:
                why = "Java remembers where this loop has failed, which is not modelled here"
                construct = "loop in a lookahead or an atomic group"
                return Unsupported(construct, source, loop.span[0], why)
        if not self._approximation:
            return growth
        pattern = replace(self._compiled, universe=self._inputs.universe)
        shown = confirmed(pattern, mode, growth, self._engine, self._budget)
        if shown.order == 1:
            bound = "exponential" if growth.order == inf else f"as much as n^{growth.order}"
            why = f"under {mode} the time may be {bound}, but no slow input was found"
            return Unsupported(f"the exact time of {self._approximation}", why=why)
        return shown

    def _complexity(
        self, mode: str, order: float, growth: Growth, notes: Iterable[Note]
    ) -> Complexity:
        source = self._original.source
        causes = [
            *(_RESTARTS[loop] for loop in growth.loops if isinstance(loop, Mark)),
            *(Cause("repeat", span, as_text(source[span[0] : span[1]])) for span in growth.spans),
        ]
        options = replace(self._options, mode=mode)
        return Complexity(
            "linear" if order == 1 else "exponential" if order == inf else "polynomial",
            None if order == inf else int(order),
            mode,
            tuple(causes),
            (*about_parsing([self._original], options), *notes),
            tuple(map(self._inputs.string, growth.parts)),
            growth.order < order,
            Side(*self._original.identity),
            options,
        )

    def _notes(
        self, order: float, growth: Growth, unbounded: list[Span], modes: Collection[str]
    ) -> Iterator[Note]:
        engine, source = self._engine, as_text(self._original.source)
        if unbounded:
            repeats = " and ".join(shorten(source[start:end]) for start, end in sorted(unbounded))
            yield Note(
                "large-bound",
                f"the bounds of {repeats} allow more than {MAX_STEPS_PER_CHAR:,} steps for each "
                "character, so they are treated as unbounded; the growth stops at those bounds",
            )
        if growth.order < order:
            yield Note(
                "upper-bound",
                f"because of {self._approximation}, n^{order} is an upper bound; "
                f"the slow input shows n^{growth.order}",
            )
        if not "".join(growth.parts[1::2]).isascii() and self._inputs.chars & ASCII:
            yield Note(
                "not-ascii",
                "the slow input repeats characters outside ASCII; if your input is ASCII, ask with "
                "--ascii (alphabet=rx.ASCII)",
            )
        if growth.missing_char:
            yield Note(
                "engine-version",
                f"{engine.name} first looks for {growth.missing_char!r}, which the slow input "
                "lacks; it skips that check only on long inputs, of thousands or millions of "
                "characters",
            )
        for note in self._compiled.conditional_notes:
            is_from_compiler = note not in self._original.conditional_notes
            if is_from_compiler and any(mode in note.modes for mode in modes):
                yield Note(note.kind, note.text)
        if order > 1 and engine.note_if_slow:
            yield Note("engine-version", engine.note_if_slow)
        if order == 1 and "finditer" in modes and (work := self._work_between_searches()):
            yield Note(
                "between-searches",
                f"the matching is linear, but before each search of finditer {work}; with tens of "
                "thousands of matches in one input, that can take quadratic time",
            )
        if self._relies_on_memory(order, modes):
            yield Note(
                "engine-version",
                "Java 9 and later remember where a loop has failed; on Java 8 the time may be "
                "in a worse class",
            )

    def _work_between_searches(self) -> str:
        """Return the engine's work before a search that grows with the input, or ""."""
        if any(first is TEXT_START for first in factors_of(self._model.pattern.tree)[:1]):
            return ""
        if self._engine.memoizes_loops and (self._model.memoized or self._model.partly_memoized):
            return "Java clears its table of the positions where a loop has failed"
        if self._engine.checks_required_char and has_caseless_letter(self._model.pattern):
            return "PCRE2 without its JIT may scan to the end for the other case of a letter"
        return ""

    def _relies_on_memory(self, order: float, modes: Collection[str]) -> bool:
        """Return True if the time may exceed `order` on an engine that has no memoized loops."""
        spans = [loop.span for loop in self._model.memoized]
        if not spans or not self._engine.memoizes_loops:
            return False
        forgetful = self._model.with_tree(self._model.pattern.tree, forgetting=spans)
        suspects = [mode for mode in modes if forgetful.upper_bound(mode) > order]

        def is_worse() -> bool:
            return any(forgetful.growth(mode).order > order for mode in suspects)

        return self._budget.attempt(_BYTES_FOR_A_NOTE, is_worse) is not False

"""Which rules can win, which are shadowed, and which share inputs."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, Unpack

from ..decide.machines import Word
from ..errors import SIDE_NAMES, RegexEquivError, Undecided, Unsupported, UsageError
from ..lowering.builder import Restriction
from ..matching.observing import observe
from ..notes.verdict import about_reading
from ..options import DEFAULTS, OptionArguments, Options
from ..questions.answering import WitnessFinder
from ..questions.operands import Operand, ReadOperand, pattern_of, restriction_options
from ..questions.question import Goal, Question
from ..results import Note, Side
from ..results.json_report import string
from ..results.rows import bare
from ..syntax.applying import as_whole, at_any_position, shifted
from ..syntax.nodes import Choice, Look
from ..syntax.pattern import Pattern
from .machine import Input, RuleMachine, TooHard

DEFAULT_TIMEOUT = 2.0
Text = str | bytes


@dataclass
class Rule:
    """What holds for rule number `index`, from 0. Other rules are named by their indexes."""

    index: int
    side: Side | None = None
    example: Text | RegexEquivError | None = None
    """A shortest input on which it wins; None if it is dead; the error if neither is known."""
    shadowed_by: tuple[int, ...] = ()
    duplicate_of: int | None = None
    overlaps: dict[int, Text] = field(default_factory=dict)
    undecided: dict[int, str] = field(default_factory=dict)
    """Each earlier rule with which it may or may not overlap, and the reason."""
    after: dict[int, Text] = field(default_factory=dict)
    """For a lexer: the text that must come before an overlap's input, or at `index` the example."""
    notes: tuple[Note, ...] = ()

    @property
    def error(self) -> RegexEquivError | None:
        return self.example if isinstance(self.example, RegexEquivError) else None

    @property
    def outcome(self) -> str:
        if self.error is not None:
            return "undecided" if isinstance(self.error, Undecided) else "bad"
        return "dead" if self.example is None else "live"

    def as_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        example = self.example
        return {
            "index": self.index,
            "pattern": self.side and string(self.side.pattern),
            "outcome": self.outcome,
            "example": None if isinstance(example, RegexEquivError) else string(example),
            "after": string(self.after.get(self.index, "")),
            "shadowed_by": list(self.shadowed_by),
            "duplicate_of": self.duplicate_of,
            "overlaps": [
                {"index": other, "input": string(text), "after": string(self.after.get(other, ""))}
                for other, text in self.overlaps.items()
            ],
            "undecided": [{"index": other, "reason": why} for other, why in self.undecided.items()],
            "reason": self.error and str(self.error),
            "notes": [note._asdict() for note in self.notes],
        }


def check_rules(
    patterns: Iterable[Operand], *, lexer: bool = False, **options: Unpack[OptionArguments]
) -> list[Rule]:
    """Analyse a list in which the first pattern that matches wins. Limits are for each pair.

    With `lexer`, the rules are tried as by "match", but at any place in a text.
    """
    if isinstance(patterns, str | bytes):
        raise UsageError("the rules must be a list of patterns")
    defaults = DEFAULTS.updated(timeout=DEFAULT_TIMEOUT, **{"mode": "match"} if lexer else {})
    given = defaults.updated(**options)
    if given.same != "strings" or given.algorithm != "auto" or (lexer and given.mode != "match"):
        raise UsageError("rules take no same, groups or algorithm, and a lexer's mode is match")
    # The first pattern of a dialect may have to wait for its parser to be built.
    reading = DEFAULTS if given.timeout == DEFAULT_TIMEOUT else given
    rules, read = [], {}
    for index, operand in enumerate(patterns):
        rules.append(rule := Rule(index))
        try:
            budget = reading.budget()
            pattern = pattern_of(operand, given, budget)
            read[index] = at_any_position(pattern, budget) if lexer else pattern
        except RegexEquivError as error:
            rule.example = bare(error)
        else:
            rule.side, rule.notes = Side(*pattern.identity), tuple(about_reading([pattern], given))
    if read:
        _Analysis([rules[index] for index in read], [*read.values()], given, lexer).run()
    for unread in (rule for rule in rules if rule.side is None and rule.outcome == "undecided"):
        for later in rules[unread.index + 1 :]:
            later.undecided[unread.index] = str(unread.error)
    return rules


class _Found(NamedTuple):
    """An input in the units that all rules share. `tried` is it as classes, if that is known."""

    before: str
    text: str
    tried: Input | None = None


class _Analysis:
    """Here a rule goes by its position among those that could be read."""

    def __init__(
        self, rules: list[Rule], patterns: list[Pattern], options: Options, anywhere: bool
    ) -> None:
        self._rules = rules
        self._patterns = patterns
        self._anywhere = anywhere
        self._options = options.updated(mode="search") if options.mode == "finditer" else options
        self._machine = RuleMachine(patterns, self._options, anywhere)
        self._shortest: list[Input | None] = []
        """By the shared automaton, if it soon tells."""
        self._samples: dict[int, Word] = {}
        """Words that the rules really match."""
        self._empty: set[int] = set()

    def run(self) -> None:
        machine = self._machine
        for position, rule in enumerate(self._rules):
            self._take_sample(position)
            rivals = []
            for other in machine.may_overlap(position):
                if not self._empty.isdisjoint((position, other)):
                    continue
                index = self._rules[other].index
                try:
                    if (found := self._overlap(position, other)) is None:
                        continue
                    rule.overlaps[index] = self._shown(rule, index, found)
                except Undecided as error:
                    rule.undecided[index] = str(error)
                rivals.append(other)
            try:
                self._settle(position, rivals)
            except Undecided as error:
                rule.example = bare(error)

    def _take_sample(self, position: int) -> None:
        machine = self._machine
        self._shortest.append(None)
        try:
            if (shortest := machine.beyond(position, ())) is None:
                self._empty.add(position)
                return
            self._shortest[position] = shortest
            if self._is_real(self._spelled(shortest), position):
                self._samples[position] = shortest.word
        except TooHard:
            pass
        if position not in self._samples and self._options.mode == "search":
            with suppress(Undecided):
                if (found := self._asked(Goal.ONLY_LEFT, position, None)) is not None:
                    self._samples[position] = machine.word_for(found.text)

    def _shown(self, rule: Rule, index: int, found: _Found) -> Text:
        if found.before:
            rule.after[index] = self._machine.inputs.string(found.before)
        return self._machine.inputs.string(found.text)

    def _spelled(self, tried: Input) -> _Found:
        spell = self._machine.alphabet.spell
        return _Found(spell(tried.before), spell(tried.word), tried)

    def _matches(self, position: int, found: _Found) -> bool:
        machine = self._machine
        if found.tried is not None:
            with suppress(TooHard):
                if not machine.accepts(position, found.tried):
                    return False
                if machine.exact[position]:
                    return True
        pattern = self._patterns[position]
        before, text = (
            machine.inputs.in_own_units(pattern, part) for part in (found.before, found.text)
        )
        tried = shifted(pattern, len(before))
        options = self._options
        return bool(observe(tried, before + text, options.mode, "strings", options.budget()))

    def _is_real(self, found: _Found, *positions: int) -> bool:
        """Whether rules for which the automaton is too wide match it too."""
        with suppress(Undecided):
            exact = self._machine.exact
            return not self._machine.inputs.splits_a_pair(found.text) and all(
                exact[own] or self._matches(own, found) for own in positions
            )
        return False

    def _overlap(self, position: int, other: int) -> _Found | None:
        with suppress(TooHard):
            tried = self._side_by_side(position, other) or self._machine.shared(position, other)
            if tried is None:
                return None
            if self._is_real(found := self._spelled(tried), position, other):
                return found
        return self._asked(Goal.BOTH, position, other)

    def _side_by_side(self, position: int, other: int) -> Input | None:
        """Under a search nearly all rules overlap, on their own inputs side by side."""
        first, second = self._samples.get(position), self._samples.get(other)
        if self._options.mode != "search" or first is None or second is None:
            return None
        masks = self._machine.alphabet.letter_masks
        gaps = [[], *([masks[gap].bit_length() - 1] for gap in " \n" if gap in masks)]
        words = [first, second]
        words += [a + gap + b for gap in gaps for a, b in ((second, first), (first, second))]
        return self._machine.first_accepted(position, other, words)

    def _settle(self, position: int, rivals: list[int]) -> None:
        """Rivals join the search only as they are seen to take its candidates."""
        rule = self._rules[position]
        blockers: list[int] = []
        if (
            twin := next((own for own in rivals if self._are_twins(position, own)), None)
        ) is not None:
            rule.duplicate_of, blockers = self._rules[twin].index, [twin]
        taken: list[_Found] = []
        while twin is None and (found := self._beyond(position, blockers)) is not None:
            taker = next((other for other in rivals if self._takes(other, found, rule)), None)
            if taker is None:
                rule.example = self._shown(rule, rule.index, found)
                return
            assert taker not in blockers
            blockers.append(taker)
            taken.append(found)
        for blocker in blockers[:-1]:
            rest = [other for other in blockers if other != blocker]
            blockers = rest if self._covers(rest, position, taken) else blockers
        rule.shadowed_by = tuple(self._rules[other].index for other in sorted(blockers))

    def _are_twins(self, position: int, other: int) -> bool:
        """False also if it is not known."""
        first, second = self._patterns[position], self._patterns[other]
        if first.has_origin_of(second):
            return True
        own, others = self._shortest[position], self._shortest[other]
        return (
            own is not None
            and others is not None
            and len(own.word) == len(others.word)
            and self._machine.begin_alike(position, other)
            and self._covers([other], position, [self._spelled(own)])
            and self._covers([position], other, [self._spelled(others)])
        )

    def _takes(self, other: int, found: _Found, rule: Rule) -> bool:
        try:
            return self._matches(other, found)
        except Undecided as error:
            rule.undecided[self._rules[other].index] = str(error)
            return False

    def _covers(self, others: list[int], position: int, inputs: list[_Found]) -> bool:
        """False also if it is not known. `inputs` are some of the rule's, to be tried first."""
        with suppress(Undecided):
            may = all(any(self._matches(other, own) for other in others) for own in inputs)
            return may and self._beyond(position, others) is None
        return False

    def _beyond(self, position: int, others: Sequence[int]) -> _Found | None:
        machine = self._machine
        exact = [other for other in others if machine.exact[other]]
        inexact = [other for other in others if other not in exact]
        with suppress(TooHard):
            tried = (not exact and self._shortest[position]) or machine.beyond(position, exact)
            if tried is None:
                return None
            found = self._spelled(tried)
            if self._is_real(found, position) and not any(self._matches(o, found) for o in inexact):
                return found
        if len(inexact) > 1:
            for other in inexact:
                if self._asked(Goal.ONLY_LEFT, position, other, exact) is None:
                    return None
            raise Unsupported("several earlier rules that cannot be followed exactly")
        main = next(iter(inexact or exact), None)
        return self._asked(Goal.ONLY_LEFT, position, main, [o for o in exact if o != main])

    def _asked(
        self, goal: Goal, position: int, other: int | None, excluded: Sequence[int] = ()
    ) -> _Found | None:
        """By a question of its own, which has shortcuts and a bounded search."""
        machine, own = self._machine, self._patterns[position]
        nothing = replace(own, source=own.source[:0], tree=Choice(), quirks=(), engine=None)
        rival = nothing if other is None else self._patterns[other]
        options = self._options.updated(flags="", **restriction_options(machine.restrictions))
        if machine.inputs.domain is None:
            # Rules of other dialects, or with other letters, take part in deciding the alphabet.
            options = options.updated(alphabet=machine.inputs.chars)
        question = Question(ReadOperand(own), ReadOperand(rival), options)
        if excluded and question.inputs.units is not machine.inputs.units:
            raise Unsupported("this rule beside others that count characters differently")
        for earlier in excluded:
            whole = as_whole(machine.inputs.patterns[earlier], self._options.mode)
            question.restrict(Restriction(whole, must_match=False))
        try:
            witness = WitnessFinder(question).find(goal)
        except Undecided as error:
            # A list of rules has no left or right side.
            error.side = None if error.side in SIDE_NAMES else error.side
            raise
        if witness is None:
            # The question covers only the start of a text.
            involved = [own, rival, *(self._patterns[earlier] for earlier in excluded)]
            involved += (given.pattern for given in machine.restrictions)
            if self._anywhere and any(map(_looks_behind, involved)):
                raise Unsupported("this rule's lookbehind at other places than the start")
            return None
        return _Found("", machine.inputs.from_units(witness.text, question.inputs.units))


def _looks_behind(pattern: Pattern) -> bool:
    return any(isinstance(node, Look) and node.behind for node in pattern.nodes)

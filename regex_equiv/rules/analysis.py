"""Finding which rules can win, which are shadowed, and which overlap.

A rule wins on an input if it is the first rule that matches. A rule is live if it wins on some
input, and otherwise dead. A dead rule is shadowed by earlier rules that together match all its
inputs. Two rules overlap if some input matches both.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, Unpack

from ..decide.machines import Word
from ..errors import SIDE_NAMES, RegexEquivError, Undecided, Unsupported, UsageError
from ..lowering.builder import Restriction
from ..matching.observing import observe
from ..notes.verdict import about_parsing
from ..options import DEFAULTS, OptionArguments, Options
from ..questions.answering import WitnessFinder
from ..questions.operands import Operand, ParsedOperand, pattern_of, restriction_options
from ..questions.question import Goal, Question
from ..results import Note, Side
from ..results.json_report import string
from ..results.rows import without_traceback
from ..runtime.budget import step_budget
from ..syntax.applying import as_whole, at_any_position, shifted
from ..syntax.nodes import Choice, Look
from ..syntax.pattern import Pattern
from ..timing import Complexity
from .exponential import exponential_time
from .machine import Input, RuleMachine, TooHard

DEFAULT_TIMEOUT = 2.0
"""Seconds for each pair of rules. The default is short because a list has many pairs."""
_MAX_TIMING_STEPS = 500_000
"""The steps for finding the matching time of one rule. Most rules need a few thousand."""
Text = str | bytes


@dataclass
class Rule:
    """The result of `check_rules` for one rule. Rules are identified by their index, from 0.

    Attributes:
    - `outcome`: "live", "dead", "bad" or "undecided".
    - `side`: the rule's dialect, pattern and flags, or None if the rule could not be parsed.
    - `example`: an input on which the rule wins, usually a shortest one. It is None if the rule is
      dead, and the error if the rule is bad or undecided.
    - `shadowed_by`: for a dead rule, earlier rules that together match all its inputs.
    - `duplicate_of`: an earlier rule that matches exactly the same inputs, if one was found.
    - `overlaps`: for each earlier rule that shares an input with this rule, such an input.
    - `undecided`: for each earlier rule whose overlap with this rule is unknown, the reason.
    - `after`: for a lexer, the text that must precede an input. The key is that of the overlap, or
      `index` for the example.
    - `notes`: hints that the pattern may not mean what its author intended.
    - `exponential`: the rule's `Complexity` if its matching time was found to be exponential.
    - `time_undecided`: the reason, if the analysis of the matching time gave no answer.
    """

    index: int
    side: Side | None = None
    example: Text | RegexEquivError | None = None
    shadowed_by: tuple[int, ...] = ()
    duplicate_of: int | None = None
    overlaps: dict[int, Text] = field(default_factory=dict)
    undecided: dict[int, str] = field(default_factory=dict)
    after: dict[int, Text] = field(default_factory=dict)
    notes: tuple[Note, ...] = ()
    # Older pickles lack these fields, so their defaults must be attributes of the class.
    exponential: Complexity | None = None
    time_undecided: str | None = None

    @property
    def error(self) -> RegexEquivError | None:
        """Return the error that makes this rule bad or undecided, or None."""
        return self.example if isinstance(self.example, RegexEquivError) else None

    @property
    def outcome(self) -> str:
        """Return "live", "dead", "bad" (the pattern is invalid) or "undecided"."""
        if self.error is not None:
            return "undecided" if isinstance(self.error, Undecided) else "bad"
        return "dead" if self.example is None else "live"

    def as_dict(self) -> dict[str, Any]:
        """Return the rule as the JSON object that `regex-equiv rules --json` prints."""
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
            "undecided": [
                {"index": other, "reason": reason} for other, reason in self.undecided.items()
            ],
            "reason": self.error and str(self.error),
            "notes": [note._asdict() for note in self.notes],
            "exponential": self.exponential and self.exponential.as_dict(),
            "time_undecided": self.time_undecided,
        }


def check_rules(
    patterns: Iterable[Operand],
    *,
    lexer: bool = False,
    progress: Callable[[int, int], object] | None = None,
    **options: Unpack[OptionArguments],
) -> list[Rule]:
    """Analyse an ordered list of patterns in which the first pattern that matches wins.

    Return a `Rule` for each pattern, which says whether the pattern can ever win and which earlier
    patterns overlap it. An invalid or unsupported pattern is reported in its `Rule`, not raised.

    With `lexer`, the rules are tried as in the mode "match", but at any position in a text, so
    anchors and lookbehinds see the text before that position. The options are those of `compare`,
    except `same`, `groups` and `algorithm`. Limits apply to each pair of rules, and the default
    timeout is 2 seconds. They also apply to the matching time of each rule, where the default is
    a fixed amount of work. `progress` is called with the numbers of valid rules done and in all.
    """
    if isinstance(patterns, str | bytes):
        raise UsageError("the rules must be a list of patterns")
    defaults = DEFAULTS.updated(timeout=DEFAULT_TIMEOUT, **{"mode": "match"} if lexer else {})
    given = defaults.updated(**options)
    if given.same != "strings" or given.algorithm != "auto":
        raise UsageError("the options same, groups, replace and algorithm do not apply to rules")
    if lexer and given.mode != "match":
        raise UsageError(f"the mode of a lexer must be match, not {given.mode}")
    # Parsing gets the longer default timeout, as a dialect's parser may have to be built first.
    parse_options = DEFAULTS if given.timeout == DEFAULT_TIMEOUT else given
    rules, parsed, originals = [], {}, {}
    for index, operand in enumerate(patterns):
        rules.append(rule := Rule(index))
        try:
            budget = parse_options.budget()
            originals[index] = pattern = pattern_of(operand, given, budget)
            parsed[index] = at_any_position(pattern, budget) if lexer else pattern
        except RegexEquivError as error:
            rule.example = without_traceback(error)
        else:
            rule.side, rule.notes = Side(*pattern.identity), tuple(about_parsing([pattern], given))
    if parsed:
        analysis = _Analysis([rules[index] for index in parsed], [*parsed.values()], given, lexer)
        for done, rule in enumerate(analysis.finished_rules(), 1):
            _record_time(rule, originals[rule.index], given, lexer)
            if progress is not None:
                progress(done, len(parsed))
    for unparsed in (rule for rule in rules if rule.side is None and rule.outcome == "undecided"):
        for later in rules[unparsed.index + 1 :]:
            later.undecided[unparsed.index] = str(unparsed.error)
    return rules


def _record_time(rule: Rule, pattern: Pattern, options: Options, lexer: bool) -> None:
    """Record in `rule` that its matching time is exponential or undecided, if it is."""
    budget = options.budget()
    if options.timeout == DEFAULT_TIMEOUT:
        budget = step_budget(_MAX_TIMING_STEPS, options.max_states)
    # A lexer also tries the rule after other text, as repeated searches do.
    modes = ["match", "finditer"] if lexer and _looks_behind(pattern) else [options.mode]
    try:
        rule.exponential = exponential_time(
            pattern, modes, options.updated(within=None, excluding=None), budget
        )
    except Undecided as error:
        rule.time_undecided = str(error)


class _Found(NamedTuple):
    """An input and the text before it, in the units (such as bytes) that all rules share.

    `words` is the same input as class numbers, if the input came from the shared automaton.
    """

    before: str
    text: str
    words: Input | None = None


class _Analysis:
    """Fills in the `Rule` objects. A position is an index among the rules that could be parsed."""

    def __init__(
        self, rules: list[Rule], patterns: list[Pattern], options: Options, anywhere: bool
    ) -> None:
        self._rules = rules
        self._patterns = patterns
        self._anywhere = anywhere
        self._options = options.updated(mode="search") if options.mode == "finditer" else options
        self._machine = RuleMachine(patterns, self._options, anywhere)
        self._shortest: list[Input | None] = []
        """Each rule's shortest input in the shared automaton, or None if none was found."""
        self._samples: dict[int, Word] = {}
        """For each position, a word that the rule is confirmed to match, if one is known."""
        self._empty: set[int] = set()
        """The positions of the rules that match nothing."""

    def finished_rules(self) -> Iterator[Rule]:
        """Yield each rule after finding its overlaps with earlier rules and whether it can win."""
        machine = self._machine
        for position, rule in enumerate(self._rules):
            self._record_sample(position)
            rivals = []
            for other in machine.may_overlap(position):
                if not self._empty.isdisjoint((position, other)):
                    continue
                index = self._rules[other].index
                try:
                    if (found := self._overlap(position, other)) is None:
                        continue
                    rule.overlaps[index] = self._report_input(rule, index, found)
                except Undecided as error:
                    rule.undecided[index] = str(error)
                rivals.append(other)
            try:
                self._decide_outcome(position, rivals)
            except Undecided as error:
                rule.example = without_traceback(error)
            yield rule

    def _record_sample(self, position: int) -> None:
        """Record the rule's shortest input and a sample, or that the rule matches nothing."""
        machine = self._machine
        self._shortest.append(None)
        try:
            if (shortest := machine.shortest_uncovered(position, ())) is None:
                self._empty.add(position)
                return
            self._shortest[position] = shortest
            if self._is_confirmed(self._to_text(shortest), position):
                self._samples[position] = shortest.word
        except TooHard:
            pass
        if position not in self._samples and self._options.mode == "search":
            with suppress(Undecided):
                if (found := self._ask_separately(Goal.ONLY_LEFT, position, None)) is not None:
                    self._samples[position] = machine.word_for(found.text)

    def _report_input(self, rule: Rule, index: int, found: _Found) -> Text:
        """Return the input as users see it, and store any preceding text in `rule.after[index]`."""
        if found.before:
            rule.after[index] = self._machine.inputs.string(found.before)
        return self._machine.inputs.string(found.text)

    def _to_text(self, words: Input) -> _Found:
        """Convert an input from class numbers to text."""
        spell = self._machine.alphabet.spell
        return _Found(spell(words.before), spell(words.word), words)

    def _matches(self, position: int, found: _Found) -> bool:
        """Return True if the rule matches `found`. The matcher decides if the automaton cannot."""
        machine = self._machine
        if found.words is not None:
            with suppress(TooHard):
                if not machine.accepts(position, found.words):
                    return False
                if machine.exact[position]:
                    return True
        pattern = self._patterns[position]
        before, text = (
            machine.inputs.in_own_units(pattern, part) for part in (found.before, found.text)
        )
        shifted_pattern = shifted(pattern, len(before))
        options = self._options
        return bool(
            observe(shifted_pattern, before + text, options.mode, "strings", options.budget())
        )

    def _is_confirmed(self, found: _Found, *positions: int) -> bool:
        """Return True if an input that the automaton accepts is confirmed for all of `positions`.

        Only rules that the automaton does not model exactly need to be matched again.
        """
        with suppress(Undecided):
            exact = self._machine.exact
            return not self._machine.inputs.splits_a_pair(found.text) and all(
                exact[position] or self._matches(position, found) for position in positions
            )
        return False

    def _overlap(self, position: int, other: int) -> _Found | None:
        """Return an input that both rules match, or None if there is none."""
        with suppress(TooHard):
            words = self._overlap_from_samples(position, other)
            words = words or self._machine.shortest_overlap(position, other)
            if words is None:
                return None
            if self._is_confirmed(found := self._to_text(words), position, other):
                return found
        return self._ask_separately(Goal.BOTH, position, other)

    def _overlap_from_samples(self, position: int, other: int) -> Input | None:
        """Return an input that both rules accept, made from their samples, or None.

        This is a fast path for the mode "search", where most pairs of rules both match the
        concatenation of their samples.
        """
        first, second = self._samples.get(position), self._samples.get(other)
        if self._options.mode != "search" or first is None or second is None:
            return None
        masks = self._machine.alphabet.letter_masks
        gaps = [[], *([masks[gap].bit_length() - 1] for gap in " \n" if gap in masks)]
        candidates = [first, second]
        candidates += [
            head + gap + tail for gap in gaps for head, tail in ((second, first), (first, second))
        ]
        return self._machine.first_accepted(position, other, candidates)

    def _decide_outcome(self, position: int, rivals: list[int]) -> None:
        """Record an example on which the rule wins, or else the earlier rules that shadow it.

        `rivals` are the earlier rules that may overlap the rule. A rival is excluded from the
        search only once it has matched a candidate example, which keeps the automaton small.
        """
        rule = self._rules[position]
        blockers: list[int] = []
        duplicate = next((other for other in rivals if self._are_duplicates(position, other)), None)
        if duplicate is not None:
            rule.duplicate_of, blockers = self._rules[duplicate].index, [duplicate]
        lost_inputs: list[_Found] = []
        while (
            duplicate is None and (found := self._uncovered_input(position, blockers)) is not None
        ):
            winner = next(
                (other for other in rivals if self._rival_matches(other, found, rule)), None
            )
            if winner is None:
                rule.example = self._report_input(rule, rule.index, found)
                return
            assert winner not in blockers
            blockers.append(winner)
            lost_inputs.append(found)
        # Drop each blocker that the others make redundant.
        for blocker in blockers[:-1]:
            rest = [other for other in blockers if other != blocker]
            blockers = rest if self._covers(rest, position, lost_inputs) else blockers
        rule.shadowed_by = tuple(self._rules[other].index for other in sorted(blockers))

    def _are_duplicates(self, position: int, other: int) -> bool:
        """Return True if both rules are known to match the same inputs. False may mean unknown."""
        first, second = self._patterns[position], self._patterns[other]
        if first.has_origin_of(second):
            return True
        shortest, other_shortest = self._shortest[position], self._shortest[other]
        return (
            shortest is not None
            and other_shortest is not None
            and len(shortest.word) == len(other_shortest.word)
            and self._machine.have_same_first_classes(position, other)
            and self._covers([other], position, [self._to_text(shortest)])
            and self._covers([position], other, [self._to_text(other_shortest)])
        )

    def _rival_matches(self, other: int, found: _Found, rule: Rule) -> bool:
        """Return True if rule `other` matches `found`. If undecided, note that in `rule`."""
        try:
            return self._matches(other, found)
        except Undecided as error:
            rule.undecided[self._rules[other].index] = str(error)
            return False

    def _covers(self, others: list[int], position: int, inputs: list[_Found]) -> bool:
        """Return True if `others` are known to match every input of the rule at `position`.

        False may mean unknown. `inputs` are some of the rule's inputs, which are tried first.
        """
        with suppress(Undecided):
            covers_inputs = all(
                any(self._matches(other, found) for other in others) for found in inputs
            )
            return covers_inputs and self._uncovered_input(position, others) is None
        return False

    def _uncovered_input(self, position: int, others: Sequence[int]) -> _Found | None:
        """Return an input that the rule matches and none of `others` matches, or None."""
        machine = self._machine
        exact = [other for other in others if machine.exact[other]]
        inexact = [other for other in others if other not in exact]
        with suppress(TooHard):
            words = None if exact else self._shortest[position]
            words = words or machine.shortest_uncovered(position, exact)
            if words is None:
                return None
            found = self._to_text(words)
            if self._is_confirmed(found, position) and not any(
                self._matches(other, found) for other in inexact
            ):
                return found
        if len(inexact) > 1:
            for other in inexact:
                if self._ask_separately(Goal.ONLY_LEFT, position, other, exact) is None:
                    return None
            raise Unsupported("several earlier rules that cannot be followed exactly")
        main = next(iter(inexact or exact), None)
        return self._ask_separately(
            Goal.ONLY_LEFT, position, main, [other for other in exact if other != main]
        )

    def _ask_separately(
        self, goal: Goal, position: int, other: int | None, excluded: Sequence[int] = ()
    ) -> _Found | None:
        """Find a witness for `goal` with a separate `Question`, or return None if there is none.

        Unlike the shared automaton, a `Question` has heuristics and a bounded search. If `other` is
        None, the right side matches nothing. No rule in `excluded` may match the witness.
        """
        machine, pattern = self._machine, self._patterns[position]
        nothing = replace(pattern, source=pattern.source[:0], tree=Choice(), quirks=(), engine=None)
        rival = nothing if other is None else self._patterns[other]
        options = self._options.updated(flags="", **restriction_options(machine.restrictions))
        if machine.inputs.domain is None:
            # The alphabet depends on the dialects and letters of all rules, not just these two.
            options = options.updated(alphabet=machine.inputs.chars)
        question = Question(ParsedOperand(pattern), ParsedOperand(rival), options)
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
            # The question covers only the start of a text, but a lexer tries other positions too.
            involved = [pattern, rival, *(self._patterns[earlier] for earlier in excluded)]
            involved += (given.pattern for given in machine.restrictions)
            if self._anywhere and any(map(_looks_behind, involved)):
                raise Unsupported("this rule's lookbehind at positions other than the start")
            return None
        return _Found("", machine.inputs.from_units(witness.text, question.inputs.units))


def _looks_behind(pattern: Pattern) -> bool:
    return any(isinstance(node, Look) and node.behind for node in pattern.nodes)

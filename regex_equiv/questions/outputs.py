"""Answering whether two substitutions give the same output."""

from collections import Counter
from collections.abc import Callable, Iterator
from copy import copy
from dataclasses import replace

from ..charset import ASCII, CharSet
from ..charset.alphabet import most_readable, readability
from ..decide.machines import SearchProgress
from ..decide.output_difference import OutputDifference
from ..derivatives.automaton import PartialDerivativeAutomaton
from ..derivatives.outputs import Outputs, Substitution
from ..dialects import DIALECTS
from ..dialects.posix.substitution import matches_inside_characters, unknown_groups
from ..errors import SIDE_NAMES, Unsupported
from ..lowering.builder import Restriction
from ..runtime.budget import Budget
from ..syntax.nodes import Boundary, Chars, Group, Look, Repeat
from ..syntax.pattern import Pattern, Preference, Restart, Units
from ..syntax.template import Surroundings, Template
from ..syntax.tree_facts import groups_in
from .bounded import BoundedSearch
from .operands import ParsedOperand, restriction_options
from .question import Goal, Question, Witness, not_confirmed

_WHY_NOT_FOLLOWED = (
    "equal outputs can then be proved only if the matches agree and the templates differ at most "
    "in their group numbers"
)


class OutputSearch:
    """Finds an input with different outputs. `find_difference` answers a question on matches."""

    def __init__(
        self, question: Question, find_difference: Callable[[Question], Witness | None]
    ) -> None:
        self._question = question
        self._find_difference = find_difference

    def find(self) -> Witness | None:
        """Return a witness, or None if there is none. Raise Undecided if neither can be shown."""
        question = self._question
        for side, pattern in zip(SIDE_NAMES, question.originals, strict=True):
            if pattern.chosen_groups and DIALECTS[pattern.dialect].family == "posix":
                self._require_first_match_to_be_longest(pattern, side)
        splits = list(map(self._inserts_inside_characters, question.originals, question.templates))
        if _are_alike(*_in_common_units(question)):
            # The outputs can then differ only on inputs where the matches or their groups do.
            matches = question.about_matches()
            found = self._find_difference(matches)
            question.iterations = matches.iterations
            if found is None and splits in ([False, False], [True, True]):
                return None
            if found and (
                witness := question.confirmed(found.text, Goal.DIFFERENT, found.is_shortest)
            ):
                is_modelled = splits == [False, False]
                return witness if is_modelled else self._among_ascii_inputs(witness, splits)
        if splits != [False, False]:
            return self._among_ascii_inputs(None, splits)
        return self._find_with_transducer()

    def _inserts_inside_characters(self, pattern: Pattern, template: Template) -> bool | None:
        """Return whether sed puts text between the bytes of characters, or None if it may."""
        question = self._question
        return (
            DIALECTS[pattern.dialect].family == "posix"
            and question.options.mode == "finditer"
            and pattern.restart is not Restart.NEVER
            and any(isinstance(piece, str) for piece in template.pieces)
            and not question.inputs.chars <= ASCII
            and matches_inside_characters(pattern, question.budget)
        )

    def _among_ascii_inputs(self, known: Witness | None, splits: list[bool | None]) -> Witness:
        """Return a witness in ASCII or of one character, or raise Unsupported.

        Those are the inputs on which sed's output is modelled. `splits` says for each side whether
        it inserts text inside characters.
        """
        witness = known
        if witness is None or not witness.text.isascii():
            question = copy(self._question)
            only_ascii = Restriction(Pattern("", "", Repeat(Chars(ASCII), 0, None)), True)
            question.restrictions = [*question.restrictions, only_ascii]
            witness = OutputSearch(question, self._find_difference)._find_with_transducer()
        if witness is None and set(splits) == {False, True}:
            witness = self._split_character(splits.index(True))
        if witness is None:
            why = "the outputs agree on ASCII input, which --ascii asks about"
            raise Unsupported("an empty match that sed finds inside a character", why=why)
        return witness._replace(is_shortest=witness.is_shortest and len(witness.text) <= 1)

    def _split_character(self, side: int) -> Witness | None:
        """Return a character that only `side` splits with its template, if there is one."""
        question, alphabet = self._question, self._question.builder().alphabet
        if question.inputs.units is not Units.CODE_POINTS:
            return None
        classes = (alphabet.chars(1 << index) - ASCII for index in range(alphabet.size))
        for char in sorted(map(most_readable, filter(None, classes)), key=readability):
            matches = [question.inputs.matches(each, char, "finditer", "spans") for each in (0, 1)]
            is_skipped = [spans[0] for spans in matches[side]] == [(0, 0), (1, 1)]
            if is_skipped and question.is_input(char):
                outputs = [question.output(each, char) for each in (0, 1)]
                inserted = str(question.output(side, "")).encode()
                char_bytes = (bytes([byte]) for byte in char.encode())
                outputs[side] = inserted + inserted.join(char_bytes) + inserted
                return Witness(char, matches, bool(matches[0]), True, tuple(outputs))
        return None

    def _find_with_transducer(self) -> Witness | None:
        question = self._question
        obstacles = [*question.unsupported, *_beyond_transducer(question)]
        if obstacles or question.captures_many_chars:
            if (settled := _BoundedOutputSearch(question).settle()) is not None:
                return settled.witness
            if obstacles:
                raise question.undecided(obstacles[0])
        return self._find_exactly()

    def _find_exactly(self) -> Witness | None:
        question = self._question
        text = _shortest_difference(question, None, None, None, question.progress)
        if text is None:
            return None
        if question.inputs.exclude_split_pairs(text):
            return self._find_exactly()
        if (witness := question.confirmed(text, Goal.DIFFERENT)) is None:
            raise not_confirmed(text)
        return witness

    def _require_first_match_to_be_longest(self, pattern: Pattern, side: str) -> None:
        """Raise Unsupported unless backtracking finds the matches that sed finds."""
        question = self._question
        options = replace(
            question.options,
            replace=None,
            same="spans",
            flags="",
            **restriction_options(question.given_restrictions),
        )
        # Both versions have the same quirks, which the question itself deals with.
        first = replace(pattern, quirks=())
        longest = replace(first, preference=Preference.LONGEST)
        orders = Question(ParsedOperand(first), ParsedOperand(longest), options, question.budget)
        if (witness := self._find_difference(orders)) is not None:
            why = f"on {witness.text[:200]!r} its longest match is not its first"
            raise unknown_groups(side, why)


class _BoundedOutputSearch(BoundedSearch):
    """The bounded search, with the transducer in place of the automata for matches."""

    def __init__(self, question: Question) -> None:
        pieces = (piece for template in _in_common_units(question) for piece in template.pieces)
        fixed_chars = CharSet.of("".join(piece for piece in pieces if isinstance(piece, str)))
        super().__init__(question, Goal.DIFFERENT, fixed_chars)
        self._copied = question.inputs.universe
        has_quirks = any(pattern.quirks for pattern in question.patterns)
        self._trees_decide &= not (has_quirks or any(_beyond_transducer(question)))

    def _is_equivalence_proved(self) -> bool:
        return False

    def _find_by_scaling(self) -> None:
        return None

    def _shortest_string(
        self,
        samples: CharSet | None,
        max_capture: int | None,
        max_length: int | None,
        progress: SearchProgress | None,
    ) -> str | None:
        return _shortest_difference(self._question, samples, max_capture, max_length, progress)


def _in_common_units(question: Question) -> list[Template]:
    inputs = question.inputs
    return [
        Template(
            tuple(
                inputs.from_units(piece, pattern.units) if isinstance(piece, str) else piece
                for piece in template.pieces
            )
        )
        for pattern, template in zip(inputs.originals, question.templates, strict=False)
    ]


def _are_alike(left: Template, right: Template) -> bool:
    """Return True if the templates differ at most in the numbers of their groups."""
    first, second = (
        [min(piece, 1) if isinstance(piece, int) else piece for piece in template.pieces]
        for template in (left, right)
    )
    return first == second


def _beyond_transducer(question: Question) -> Iterator[Unsupported]:
    """Yield an error for each construct that makes an output depend on text outside the match."""
    for side, pattern, template in zip(
        SIDE_NAMES, question.originals, question.templates, strict=True
    ):
        errors = [
            Unsupported(f"inserting {piece.value}", why=_WHY_NOT_FOLLOWED)
            for piece in template.pieces
            if isinstance(piece, Surroundings)
        ]
        for error in errors:
            error.part = "template"
        if Boundary in pattern.node_types:
            errors.append(Unsupported("a match that is cut by \\K", why=_WHY_NOT_FOLLOWED))
        for node in pattern.nodes:
            if type(node) is not Look or node.negative:
                continue
            if not groups_in(node, question.budget).isdisjoint(template.groups):
                construct = "inserting a group that is in a lookaround"
                errors.append(
                    Unsupported(construct, pattern.source, node.position, _WHY_NOT_FOLLOWED)
                )
        for error in errors:
            error.side = side
            yield error


def _repeated_groups(pattern: Pattern, budget: Budget) -> set[int]:
    """Return the groups that may capture more than once in a match."""
    counts = Counter(node.number for node in pattern.nodes if type(node) is Group)
    repeated = {number for number, count in counts.items() if count > 1}
    for node in pattern.nodes:
        if type(node) is Repeat and node.most != 1:
            repeated |= groups_in(node, budget)
    return repeated


def _shortest_difference(
    question: Question,
    samples: CharSet | None,
    max_capture: int | None,
    max_length: int | None,
    progress: SearchProgress | None,
) -> str | None:
    """Return a shortest input with different outputs according to the transducer, or None.

    AutomatonSearch describes `samples` and `max_capture`.
    """
    builder, mode, budget = question.builder(samples), question.options.mode, question.budget
    lowered = [builder.lower(pattern, question.same) for pattern in question.patterns]
    searches = [
        builder.searches(pattern, body.term, mode)
        for pattern, body in zip(question.patterns, lowered, strict=True)
    ]
    lookahead_tags = lowered[0].lookahead_tags | lowered[1].lookahead_tags
    derivatives = PartialDerivativeAutomaton(builder.table, lookahead_tags, max_capture).derivatives
    left, right = (
        Substitution(derivatives, searches[side], template, _repeated_groups(pattern, budget))
        for side, (pattern, template) in enumerate(
            zip(question.patterns, _in_common_units(question), strict=True)
        )
    )
    outputs = Outputs(derivatives, left, right, builder.in_domain)
    search = OutputDifference(outputs, builder.alphabet, budget)
    try:
        return search.shortest(max_length, progress)
    finally:
        question.iterations += search.iterations

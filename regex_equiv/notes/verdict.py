"""Collecting all the notes on one verdict, including those that need a further comparison."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from ..charset import ALL_CHARS, ASCII, SURROGATES, CharSet
from ..dialects import DIALECTS
from ..errors import SIDE_NAMES, Undecided
from ..lowering.builder import Restriction, universe_of
from ..options import GroupPairs, Options
from ..questions.answering import WitnessFinder
from ..questions.operands import ParsedOperand, restriction_options
from ..questions.question import Goal, Question
from ..results import Note, Side
from ..results.parts import PAIRING
from ..runtime.budget import Budget, step_budget
from ..syntax import nodes
from ..syntax.pattern import ConditionalNote, Pattern, Preference, Restart
from ..syntax.template import Template
from ..syntax.tree_facts import PLAIN_TYPES, Widths
from ..text import as_text
from .alphabet import about_alphabet
from .appearance import about_restrictions, about_texts
from .pairing import pairing_advice
from .portability import about_portability
from .unicode_versions import about_unicode_versions

# The limits of each further comparison. A note that needs more is left out.
_MAX_STATES = 10_000
_MAX_STEPS = 1_000_000
# The limit on all the comparisons that look for groups which correspond.
_MAX_PAIRING_STEPS = 2_000_000
_FULLMATCH_STRINGS: dict[str, Any] = {"mode": "fullmatch", "same": "strings"}


class Circumstances(NamedTuple):
    """The facts about an answered question that its notes are computed from. Holds no automata."""

    patterns: list[Pattern]
    restrictions: list[Restriction]
    """`within` and `excluding`, as they were parsed."""
    options: Options
    leaves_out_surrogates: bool
    differences: list[str | bytes]
    """The strings found on which the two differ; none if they are equivalent."""
    known_to_match: tuple[bool, bool]
    templates: Sequence[Template] = ()

    def notes(self) -> tuple[Note, ...]:
        """Return all the notes on the verdict, running the further comparisons that they need."""
        found = [
            *about_parsing(self.patterns, self.options, self.differences),
            *self._about_templates(),
            *about_restrictions(self.restrictions),
            *about_portability(self.patterns, bool(self.differences), self._differ),
            *about_unicode_versions(self.patterns, self._is_contradicted_by),
            *(self._about_inputs() or self._about_emptiness()),
            *self._about_groups(),
            *(self._about_difference() if self.differences else self._about_equivalence()),
        ]
        return tuple(found)

    def _has_witness(
        self, goal: Goal, patterns: list[Pattern], parent: Budget | None = None, **changes: object
    ) -> bool | None:
        """Return whether `patterns` have a witness, or None if a small budget cannot tell.

        `changes` override the options of the original question. `parent` is charged too.
        """
        options = self.options.at_level(str(changes["same"])) if "same" in changes else self.options
        changes = {"algorithm": "auto"} | restriction_options(self.restrictions) | changes
        options = replace(options, flags="", **changes)  # type: ignore[arg-type]
        try:
            left, right = map(ParsedOperand, patterns)
            question = Question(left, right, options, Budget(None, _MAX_STATES, _MAX_STEPS, parent))
            return WitnessFinder(question, wants_shortest=False).find(goal) is not None
        except Undecided:
            return None

    def _differ(self, patterns: list[Pattern]) -> bool | None:
        return self._has_witness(Goal.DIFFERENT, patterns)

    def _is_contradicted_by(self, patterns: list[Pattern]) -> bool:
        """Return True if the verdict or its counterexamples are shown to fail for `patterns`."""
        if not self.differences:
            return self._differ(patterns) is True
        chars = CharSet.of("".join(map(as_text, self.differences)))
        return self._has_witness(Goal.DIFFERENT, patterns, alphabet=chars) is False

    def _never_matching(self, pattern: Pattern) -> Pattern:
        """Return a pattern that matches nothing, but has the alphabet and units of `pattern`."""
        letters: list[nodes.Node] = []
        # Beside a textbook expression or an automaton, the letters of both sides are the alphabet.
        if any(side.universe is None for side in self.patterns):
            letters += (n for n in pattern.nodes if isinstance(n, nodes.Literal | nodes.Chars))
            if isinstance(pattern.tree, nodes.GivenAutomaton):
                letters += map(nodes.Chars, pattern.tree.labels)
        tree = nodes.Sequence(nodes.Choice(), *letters)
        return Pattern("", pattern.source[:0], tree, units=pattern.units, universe=pattern.universe)

    def _about_templates(self) -> Iterator[Note]:
        """Yield the notes on each template, and one on the effect of the flag g."""
        for text in dict.fromkeys(text for template in self.templates for text in template.notes):
            sides = [n for n, t in zip(SIDE_NAMES, self.templates, strict=True) if text in t.notes]
            place = "both templates" if sides[1:] else f"the {sides[0]} template"
            yield Note("template", f"in {place}, {text}")
        first_only = [
            name
            for name, side in zip(SIDE_NAMES, self.patterns, strict=True)
            if side.restart is Restart.NEVER
        ]
        if first_only:
            yield Note(
                "global-flag",
                f"the {first_only[0]} side has no flag g, so it replaces only the first match; "
                "to replace every match on both sides, use --mode finditer",
            )
            return
        are_global = {
            "g" in side.flags
            for side in self.patterns
            if side.dialect in DIALECTS and DIALECTS[side.dialect].has_flag_g
        }
        replaces_all = self.options.mode == "finditer"
        is_meant = self.options.mode_is_chosen and are_global == {False}
        if self.templates and (not replaces_all) in are_global and not is_meant:
            yield Note(
                "global-flag",
                f"the mode decides what is replaced, not the flag g: both sides replace "
                f"{'every match' if replaces_all else 'only the first match'}; "
                "without g, JavaScript replaces only the first, which is --mode search",
            )

    def _about_inputs(self) -> list[Note]:
        """Return a note if `within` and `excluding` leave no input at all."""
        if not self.restrictions or self.differences:
            return []
        left, right = map(self._never_matching, self.patterns)
        anything = replace(
            left, tree=nodes.Choice(left.tree, nodes.Repeat(_any_char(self.patterns), 0, None))
        )
        if self._has_witness(Goal.DIFFERENT, [anything, right], **_FULLMATCH_STRINGS) is not False:
            return []
        causes = " and ".join(self.options.restrictions)
        text = (
            f"no input is left by {causes}, so nothing was compared; each must match whole inputs"
        )
        return [Note("matches-nothing", text)]

    def _about_groups(self) -> Iterator[Note]:
        """Yield advice on `--groups` if all groups were compared but cannot correspond."""
        left, right = self.patterns
        shapes = [(pattern.group_count, pattern.group_names) for pattern in self.patterns]
        compares_all_groups = self.options.same == "groups" and self.options.groups is None
        if compares_all_groups and self.differences and shapes[0] != shapes[1]:
            budget = step_budget(_MAX_PAIRING_STEPS)

            def differ(groups: GroupPairs) -> bool | None:
                return self._has_witness(Goal.DIFFERENT, self.patterns, budget, groups=groups)

            yield Note(PAIRING, pairing_advice(left, right, differ, self.options.whole_match))

    def _about_emptiness(self) -> Iterator[Note]:
        """Yield a note for each side that matches no string, unless it is written to say so."""
        scope = "" if self.options.alphabet is None else " over this alphabet"
        scope = " among these inputs" if self.restrictions else scope
        for side, (name, pattern) in enumerate(zip(SIDE_NAMES, self.patterns, strict=True)):
            if self.known_to_match[side] or _is_explicitly_empty(pattern):
                continue
            if not scope and pattern.node_types <= PLAIN_TYPES and not _has_empty_class(pattern):
                continue
            against_nothing = [pattern, self._never_matching(self.patterns[1 - side])]
            if self._has_witness(Goal.DIFFERENT, against_nothing, same="strings") is False:
                cause = "its final states" if pattern.dialect == "automaton" else "its notation"
                if nodes.Look in pattern.node_types:
                    cause = "its anchors and lookaround, and the mode"
                if "within" in self.options.restrictions:
                    cause = f"that within matches whole inputs, and {cause}"
                yield Note(
                    "matches-nothing", f"the {name} side matches no string{scope}; check {cause}"
                )

    def _about_difference(self) -> Iterator[Note]:
        """Yield a note if the patterns differ, but on no ASCII string."""
        if any(as_text(string).isascii() for string in self.differences):
            return
        ascii_part = ASCII & (self.options.alphabet_chars or ALL_CHARS)
        has_implicit_alphabet = any(pattern.universe is None for pattern in self.patterns)
        if has_implicit_alphabet or not ascii_part:
            return
        if self._has_witness(Goal.DIFFERENT, self.patterns, alphabet=ascii_part) is False:
            yield Note(
                "ascii-agrees",
                "they agree on every ASCII string; if your input is ASCII, ask with --ascii "
                "(alphabet=rx.ASCII)",
            )

    def _about_equivalence(self) -> Iterator[Note]:
        """Yield notes on an equivalence that may mean less than it seems to."""
        options = self.options
        # Patterns without conditions that match the same whole strings also agree under search.
        search_must_agree = options.same == "strings" and all(
            (pattern.node_types <= PLAIN_TYPES or pattern.preference is Preference.NONE)
            and not (pattern.sticky or pattern.search_start or pattern.stride or pattern.quirks)
            for pattern in self.patterns
        )
        should_try_search = not (options.mode_is_chosen or search_must_agree or self.templates)
        if should_try_search and self._has_witness(Goal.DIFFERENT, self.patterns, mode="search"):
            yield Note(
                "search-differs",
                "this is about whole strings; when searching, as grep, test() and re.search do, "
                "they differ: see --mode search",
            )
        if self._match_every_input():
            yield Note(
                "matches-everything",
                f"both sides find a match, perhaps an empty one, in every input under "
                f"{options.mode}; to compare what they match, see --same spans",
            )
        if self.leaves_out_surrogates and any(map(_can_match_a_surrogate, self.patterns)):
            yield Note(
                "well-formed-only",
                "text with lone surrogates was left out, since the two engines do not both take "
                "it in the same form; make sure that your input is well-formed",
            )

    def _match_every_input(self) -> bool:
        """Return True if equivalent patterns were asked only whether they match, and always do."""
        left, right = self.patterns
        if self.options.mode == "fullmatch" or self.options.same != "strings":
            return False
        if Widths(Budget(None, None)).of(left.tree)[0]:
            return False
        nothing = self._never_matching(right)
        always = replace(nothing, tree=nodes.Choice(nodes.EMPTY, nothing.tree))
        return self._differ([left, always]) is False


def about_parsing(
    patterns: list[Pattern], options: Options, differences: Sequence[str | bytes] = ()
) -> Iterator[Note]:
    """Yield the notes on how the patterns and alphabet were parsed. They need no comparison."""
    yield from about_texts([Side(*pattern.identity) for pattern in patterns])
    yield from about_alphabet(options, patterns)
    alphabet = options.alphabet_chars
    counterexample_chars = CharSet.of("".join(map(as_text, differences)))

    def applies(note: ConditionalNote) -> bool:
        if options.mode not in note.modes:
            return False
        if note.needs_counterexample:
            is_for_any_char = note.only_with == ALL_CHARS
            return (
                bool(differences)
                if is_for_any_char
                else bool(note.only_with & counterexample_chars)
            )
        return alphabet is None or bool(note.only_with & alphabet)

    conditional_notes = [set(filter(applies, pattern.conditional_notes)) for pattern in patterns]
    for note in dict.fromkeys(note for pattern in patterns for note in pattern.conditional_notes):
        sides = [
            name
            for name, side_notes in zip(SIDE_NAMES, conditional_notes, strict=False)
            if note in side_notes
        ]
        if sides:
            place = f"in the {sides[0]} pattern, " if len(sides) < len(patterns) else ""
            advice = _advice_on_lines(patterns[0]) if note.kind == "line-break" else ""
            yield Note(note.kind, place + note.text + advice)


def _advice_on_lines(left: Pattern) -> str:
    """Return advice on excluding inputs with a newline, written in the left side's dialect."""
    dialect = DIALECTS.get(left.dialect)
    if dialect is None or dialect.is_formal:
        return ""
    one_line = dialect.format_pattern(r"[^\n]*")
    return f"; to leave such input out, add --within '{one_line}'"


def _any_char(patterns: list[Pattern]) -> nodes.Node:
    """Return a node for any one character that an input to all of `patterns` may have."""
    return nodes.Chars(universe_of(patterns, None))


def _is_explicitly_empty(pattern: Pattern) -> bool:
    """Return True if `pattern` contains ∅ or (?!), or is a single empty character class."""
    for node in pattern.nodes:
        if isinstance(node, nodes.Choice) and not node.children:
            return True
        if isinstance(node, nodes.Look) and node.negative and node.children[0] is nodes.EMPTY:
            return True
    return _has_empty_class(pattern) and sum(not node.children for node in pattern.nodes) == 1


def _has_empty_class(pattern: Pattern) -> bool:
    universe = pattern.universe or ALL_CHARS
    return any(isinstance(n, nodes.Chars) and not n.chars & universe for n in pattern.nodes)


def _can_match_a_surrogate(pattern: Pattern) -> bool:
    anchors = {nodes.TEXT_START, nodes.SEARCH_START, nodes.TEXT_END}
    pending = [pattern.tree]
    while pending:
        node = pending.pop()
        if isinstance(node, nodes.Chars) and node.chars & SURROGATES:
            return True
        if isinstance(node, nodes.Literal) and any(char in SURROGATES for char in node.text):
            return True
        pending += () if node in anchors else node.children
    return False

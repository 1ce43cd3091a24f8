"""What lowering reports about a pattern, and the terms that it keeps opaque or makes letters."""

from dataclasses import replace

import pytest

from regex_equiv.charset import ALL_CHARS, ASCII, CharSet
from regex_equiv.decide.heuristics.auto import shortest_difference
from regex_equiv.derivatives.automaton import PartialDerivativeAutomaton
from regex_equiv.lowering.abstraction import Abstraction
from regex_equiv.lowering.alignment import share_tails
from regex_equiv.lowering.builder import Restriction, TermBuilder, universe_of
from regex_equiv.runtime.budget import Budget
from regex_equiv.syntax.nodes import GivenAutomaton
from regex_equiv.syntax.pattern import Pattern
from regex_equiv.syntax.rewrites import with_lookbehind_groups_hoisted

from ..syntax.matching import parsed


def lowered(sources, same="strings", dialect="python", opaque=False):
    patterns = [parsed(source, dialect) for source in sources]
    builder = TermBuilder(patterns, ALL_CHARS, Budget())
    return builder.table, [builder.lower(pattern, same, opaque).term for pattern in patterns]


def facts(pattern, same):
    return TermBuilder([pattern], ALL_CHARS, Budget()).lower(pattern, same)


def are_equivalent(table, left, right):
    machine = PartialDerivativeAutomaton(table)
    return shortest_difference(machine, left, right, table.budget).word is None


@pytest.mark.parametrize(
    ("source", "expected"), [("a{0,11}b*", False), ("a{0,12}", True), ("a{12,}", True)]
)
def test_a_count_of_twelve_is_large(source, expected):
    assert facts(parsed(source), "strings").has_large_count == expected


@pytest.mark.parametrize(
    ("dialect", "source", "same", "expected"),
    [
        ("pcre2", "(?:(a)|b)*", "groups", False),
        ("pcre2", r"a\Kb", "spans", True),
        ("javascript", "(?:(a)|b)*", "groups", True),
        ("javascript", "(?:(a)|b)*", "spans", False),
        ("javascript", "(?:(a)|b)?", "groups", False),
        ("javascript", "(?:(a)b)*", "groups", False),
    ],
)
def test_tags_are_irregular_if_they_are_cleared_or_move_the_start(dialect, source, same, expected):
    assert facts(parsed(source, dialect), same).has_irregular_tags == expected


@pytest.mark.parametrize(
    ("source", "chosen", "tags"),
    [
        ("(a)(?=(b))", None, {4, 5}),
        ("(?=(a))(?=(b))", None, {2, 3, 4, 5}),
        ("(?=(a)(b))", (2,), {2, 3}),
        ("(?=(?<=(a)))", None, {2, 3}),
        ("(?!(a))", None, set()),
    ],
)
def test_the_tags_that_lookaheads_set_are_reported(source, chosen, tags):
    pattern = replace(parsed(source), chosen_groups=chosen)
    pattern = with_lookbehind_groups_hoisted(pattern, Budget())
    assert facts(pattern, "groups").lookahead_tags == sum(1 << tag for tag in tags)


@pytest.mark.parametrize(
    ("dialect", "left", "right", "same", "expected"),
    [
        ("pcre2", "(?=a)", "(?=[a])", "spans", True),
        ("pcre2", "(?=a)", "(?!a)", "spans", False),
        ("pcre2", "(?=a)", "(?<=a)", "spans", False),
        ("pcre2", "(?=(a|bc))", "(?=(a|b[c]))", "groups", True),
        ("pcre2", "(?<=(a|b))", "(?<=(a|[b]))", "groups", True),
        ("pcre2", "(?<=a|bc)", "(?<=a|b[c])", "groups", True),
        ("pcre2", "(?<!(a|bc))", "(?<!(a|b[c]))", "groups", True),
        ("javascript", "(?<=(a|bc))", "(?<=(a|b[c]))", "groups", True),
        ("pcre2", "(?<=(a)|(ba))", "(?<=(?:(a)|(ba)))", "groups", False),
        ("pcre2", r"(?<=(a)|(ba))\1", r"(?<=(?:(a)|(ba)))\1", "strings", False),
        ("pcre2", r"(a)\1", r"(a)(?i:\1)", "strings", False),
        ("pcre2", r"(a)(?i:\1)", r"([a])(?i:\1)", "strings", True),
        ("python", r"(.)(?i:\1)", r"(.)(?ai:\1)", "strings", False),
        ("pcre2", r"(a|ab)\1", r"(ab|a)\1", "strings", False),
    ],
)
def test_opaque_terms_are_equal_only_if_they_must_match_alike(dialect, left, right, same, expected):
    _, (left, right) = lowered([left, right], same, dialect, opaque=True)
    assert (left == right) == expected


def test_operands_without_a_universe_are_read_over_the_letters_that_they_name():
    textbook, python = parsed("ab", "textbook"), parsed("[cd]e")
    assert universe_of([replace(textbook, universe=None), python], None) == CharSet.of("abcde")
    assert universe_of([replace(textbook, universe=None)], ASCII) == ASCII
    assert universe_of([python], None) == ALL_CHARS
    assert universe_of([python, parsed(b"a")], CharSet.of("aé€")) == CharSet.of("aé")


def test_a_restriction_is_named_after_its_option():
    options = [Restriction(parsed("a"), must_match).option for must_match in (True, False)]
    assert options == ["within", "excluding"]


@pytest.mark.parametrize(
    ("left", "right", "letters", "agree"),
    [
        ("(?:ab)*a", "a(?:ba)*", [], True),
        ("a{2,3}", "a{2,4}", [], False),
        ("a?b", "ab|b", [], True),
        ("xa*", "ya*", [], False),
        ("a?b", "b", [], False),
        ("a{0,12}", "a{0,13}", [], False),
        ("(?:a{0,12}b)*a{0,12}", "a{0,12}(?:ba{0,12})*", ["a{0,12}"], True),
        ("xa{0,12}b", "ya{0,12}b", ["a{0,12}"], False),
        ("x(?:a{0,12}b)*", "y(?:a{0,12}b)*", ["(?:a{0,12}b)*"], False),
        ("(?=a)b|(?=a)c", "(?=a)(?:b|c)", ["(?=a)"], True),
        ("(?:(?=a).)+", "(?:(?=a).)*(?=a).", ["(?=a)"], True),
        ("(?=a)b", "(?=b)b", ["(?=a)", "(?=b)"], False),
        ("(?=a)b", "ab", ["(?=a)"], False),
    ],
)
def test_conditions_and_shared_large_repeats_become_letters(left, right, letters, agree):
    table, (left, right, *letters) = lowered([left, right, *letters])
    abstraction = Abstraction(table, left, right)
    assert abstraction.letters == sorted(letters)
    assert abstraction.table.size == table.size + len(letters)
    assert are_equivalent(abstraction.table, *abstraction.terms) == agree


@pytest.mark.parametrize(
    ("left", "right", "expected"),
    [
        (".{0,12}(?:ab)*a", ".{0,12}a(?:ba)*", [".{0,12}(?:ab)*a"] * 2),
        ("x.{0,12}(?:ab)*a", "y.{0,13}a(?:ba)*", ["x.{0,12}(?:ab)*a", "y.{0,13}(?:ab)*a"]),
        (".{0,12}(?:ab)*ac{0,12}", ".{0,12}a(?:ba)*c{0,12}", [".{0,12}(?:ab)*ac{0,12}"] * 2),
        (".{0,12}(?:ab)*a", ".{0,12}a(?:bb)*", None),
        (".{0,11}(?:ab)*a", ".{0,11}a(?:ba)*", None),
        (".{0,12}(?:ab)*a", "a(?:ba)*", None),
    ],
)
def test_equivalent_tails_after_large_repeats_become_one_term(left, right, expected):
    table, terms = lowered([left, right, *(expected or (left, right))])
    shared = share_tails(table, *terms[:2], False, lambda *tails: are_equivalent(table, *tails))
    assert shared == terms[2:]


@pytest.mark.parametrize(
    ("source", "same", "expected"),
    [
        ("aa{1,12}a", "strings", "a{3,14}"),
        ("a?a{1,12}a?", "strings", "a{1,14}"),
        ("a{2,3}a{1,12}", "strings", "a{3,15}"),
        ("a{1,12}a+", "strings", "a{2,}"),
        ("xa+a{1,12}", "strings", "xa{2,}"),
        ("a{1,12}(?:a|bc|)", "strings", None),
        ("a{1,12}(?:a|bc)", "strings", None),
        ("(?:b*|[de])[de]{1,12}", "strings", None),
        ("(?:b*|[de])[de]{1,12}", "spans", None),
        ("a{1,12}b?", "strings", None),
        ("aa{1,12}?a", "spans", "a{3,14}?"),
        ("a?a{1,12}a{2,3}", "spans", "a{3,16}"),
        ("a??a{1,12}?", "spans", "a{1,13}?"),
        ("a{1,12}?a", "spans", "a{2,13}?"),
        ("a??a{1,12}", "spans", None),
        ("a{1,12}?a?", "spans", None),
        ("a{1,12}a*?", "spans", None),
        ("a{1,12}(?:bc|a|)", "spans", None),
        ("a{1,12}(?:bc|a)", "spans", None),
        ("(?:a|ab){1,12}(?:a|ab)", "spans", None),
    ],
)
def test_a_large_repeat_absorbs_the_runs_beside_it_that_prefer_alike(source, same, expected):
    table, (term, merged) = lowered([source, expected or source], same)
    assert share_tails(table, term, term, same != "strings", lambda *_: False) == [merged] * 2


@pytest.mark.parametrize("tail", [r"\1", "(?<=a)"])
def test_a_tail_that_depends_on_what_came_before_is_not_shared(tail):
    table, terms = lowered([f"(a)b{{0,12}}{tail}", "(a)b{0,12}c"])
    assert share_tails(table, *terms, False, lambda *_: True) == terms


def test_a_given_automaton_becomes_a_letter():
    only = frozenset([0])
    tree = GivenAutomaton([CharSet.of("a")], [[(0, 0)]], only, only, (0,))
    patterns = [Pattern("automaton", "", tree), parsed("b")]
    builder = TermBuilder(patterns, ALL_CHARS, Budget())
    automaton, letter = (builder.lower(pattern, "strings").term for pattern in patterns)
    assert Abstraction(builder.table, automaton, letter).letters == [automaton]

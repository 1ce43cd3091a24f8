"""The atomic idiom, and groups in lookbehinds, are rewritten without changing what is captured."""

import pytest

import regex_equiv as rx
from regex_equiv.runtime.budget import Budget
from regex_equiv.syntax.rewrites import with_atomic_idiom_resolved, with_lookbehind_groups_hoisted

from ..support.engines import engine
from ..support.oracle import PYTHON, check_pair, strings
from .matching import is_tree_of, parsed

TEXTS = strings("ab", 5)


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (r"x(?=(a+))\1y", "x(?>(a+))y"),
        (r"(?=(a+))\1(?=(b+))\2c", "(?>(a+))(?>(b+))c"),
        (r"(?!x(?=(a+))\1)", "(?!x(?>(a+)))"),
        (r"(?=(a+))|\1", None),
        (r"(?=(a+)b)\1", None),
        (r"(?=(a+))b\1", None),
        (r"(?<=(?=(a))\1)", None),
    ],
)
def test_a_captured_lookahead_and_its_reference_become_an_atomic_group(source, expected):
    pattern = with_atomic_idiom_resolved(parsed(source, "pcre2"))
    assert is_tree_of(pattern.tree, expected or source, "pcre2")


@pytest.mark.parametrize(
    ("dialect", "left", "right"),
    [
        ("pcre2", "...(?<=a(b)a)", "a(b)a"),
        ("pcre2", "....(?<=((a)b)(a)b)", "((a)b)(a)b"),
        ("pcre2", "....(?<=(?:(.)b){2})", ".b(.)b"),
        ("pcre2", "....(?<=(.){3}b)", "..(.)b"),
        ("pcre2", "..(?<=(a).|.(b))", "(a).|.(b)"),
        ("pcre2", "..(?<=(?=(a)).b)", "(a)b"),
        ("pcre2", "..(?<=(?=(ab))..)", "(ab)"),
        ("pcre2", "...(?<=.(?<=(a))bb)", "(a)bb"),
        ("pcre2", "..(?<=(?!(b))a(.))", "(?!(b))a(.)"),
        ("pcre2", "..(?=(?<=(a)b))", "(a)b"),
        ("pcre2", "(?:..(?<=(a)b))+", "(?:(a)b)+"),
        ("pcre2", "a(?<=a)(?=(b))", "a(?=(b))"),
        ("pcre2", ".(?<!(b))", "a(b){0}"),
        ("pcre2", "..(?<=(?|(a)(?:)b))", "(a)b"),
        ("javascript", "....(?<=(?:(.)b){2})", "(.)b.b"),
        ("javascript", "..(?<=(a).|.(b))", "(a).|.(b)"),
        ("javascript", "..(?<=(?:(a)|(b)){2})", "(?:(a)|(b))[ab]"),
        ("javascript", "..(?<=(?=(?:(a)|(b)){2})..)", "[ab](?:(a)|(b))"),
        ("javascript", ".(?<=(){2}a)", "()a"),
        ("javascript", ".(?<=()?a)", "a(b){0}"),
    ],
)
def test_a_group_in_a_lookbehind_captures_what_the_engine_does(dialect, left, right):
    outcome = check_pair(engine(dialect), left, right, "match", "groups", TEXTS, alphabet="ab")
    assert outcome == "equivalent"


@pytest.mark.parametrize(
    ("source", "is_quirk"),
    [
        ("x(?<=(a+))", True),
        ("x(?<=(a)b+)", True),
        ("x(?<=(a){1,2})", True),
        ("x(?<=(?=(ab)).)", True),
        ("x(?<=a)(?=(b))", False),
        ("x(?<!(a+))", False),
        ("x(?<=a+)(b+)", False),
        ("x(?<=(a)|b+)", False),
    ],
)
def test_a_group_that_is_not_at_a_fixed_distance_is_a_quirk(source, is_quirk):
    pattern = with_lookbehind_groups_hoisted(parsed(source, "javascript"), Budget())
    found = [(quirk.construct, quirk.position, quirk.affects) for quirk in pattern.quirks]
    assert found == [("group in this lookbehind", 1, "groups")] * is_quirk


def test_the_first_alternative_of_a_lookbehind_that_matches_is_final():
    result = rx.compare(
        "..(?<=(a).|.(b))", "(?:(a)a|.(b))", mode="match", same="groups", alphabet="ab"
    )
    assert result.counterexample == "ab"


def test_a_reference_in_a_lookbehind_has_the_width_of_its_group():
    assert not with_lookbehind_groups_hoisted(parsed(r"(a)(?<=(b)\1)"), Budget()).quirks


@pytest.mark.parametrize(
    ("left", "right", "options", "verdict"),
    [
        (r"(?<=(a)(b))\1", r"(?<=(a)(b))\2", {}, "different"),
        ("(?<=(a)|(b))(?(1)a|b)", "(?<=(a)|(b))(?(2)a|b)", {}, "different"),
        (r"(?<=(a)b)\1()", r"(?<=a(b))\1()", {"groups": [2]}, "different"),
        (r"(?<=(a)b)\1+", r"(?<=(a)[b])\1\1*", {}, "equivalent"),
    ],
)
def test_a_reference_reads_its_own_group_in_a_lookbehind(left, right, options, verdict):
    assert check_pair(PYTHON, left, right, "search", "groups", TEXTS, **options) == verdict

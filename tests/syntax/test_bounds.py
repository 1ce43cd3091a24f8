"""Which large bounds and length checks can matter, and which are dropped because they cannot."""

import pytest

from regex_equiv.runtime.budget import Budget
from regex_equiv.syntax.bounds import (
    lengths_to_exceed,
    with_length_limits_applied,
    with_repeats_changed,
)
from regex_equiv.syntax.tree_facts import UNBOUNDED_WIDTH

from .matching import is_tree_of, parsed


def limited(source, mode="match", limit=UNBOUNDED_WIDTH, dialect="python"):
    (pattern,) = with_length_limits_applied([parsed(source, dialect)], mode, limit, Budget())
    return pattern.tree


@pytest.mark.parametrize(
    ("source", "lengths"),
    [
        ("a{0,12}", [13]),
        ("a{0,11}b*", []),
        ("(?:a?){0,12}", []),
        (r"(a)\1b{0,12}", []),
        ("(?:ab|cde){0,12}", [26]),
        ("xy?a{0,12}bc+d?", [16]),
        ("a{2,12}xb{3,20}", [17, 24]),
        ("x(yz|a{0,12}|w)bc", [16]),
        ("(?:xa{0,12}){3,5}y", [17]),
        ("(?:xa{0,12})*y", [15]),
        ("x(?=a{0,12}b)yz", [15]),
        ("x(?>a{0,12}b)yz", [15]),
        ("xy(?<=a{0,12}b)z", [14]),
        ("(a{0,12})x(?1)", [14]),
        ("x(?1)y|zzz(a{0,12})", [15]),
        ("zzz(?1)|x(a{0,12})y", [15]),
    ],
)
def test_a_bound_matters_once_the_input_has_room_for_one_more_iteration(source, lengths):
    found = lengths_to_exceed(parsed(source, "pcre2"), Budget())
    assert sorted(found.values()) == lengths


def test_the_counts_of_nested_repeats_can_be_changed():
    changed = with_repeats_changed(
        parsed("(?:a{1,2}?b+){3,4}c"),
        lambda repeat: (repeat.least, repeat.most and repeat.most + 1),
    )
    assert is_tree_of(changed.tree, "(?:a{1,3}?b+){3,5}c")


@pytest.mark.parametrize(
    ("check", "rest", "mode", "is_dropped"),
    [
        ("(?=.{1,3}$)", "a{1,3}", "fullmatch", True),
        ("(?=.{1,3}$)", "a{1,3}$", "match", True),
        ("(?=.{1,3}$)", r"a{1,3}\Z", "match", True),
        (r"(?=.{1,3}\Z)", r"a{1,3}\Z", "match", True),
        (r"(?=.{1,3}\Z)", "a{1,3}$", "match", False),
        ("(?=.{1,3}$)", "a{1,3}", "match", False),
        ("(?=.{1,3}$)", "a{1,4}", "fullmatch", False),
        ("(?=.{2,3}$)", "a{1,3}", "fullmatch", False),
        ("(?=.{2,}$)", "aa+", "fullmatch", True),
        ("(?=.{2,3})", "aa+", "match", True),
        ("(?=.{1,3}b)", "a{1,3}", "fullmatch", False),
        ("(?=(?:ab){1,3})", "a{1,3}", "fullmatch", False),
        ("(?=)", "a", "fullmatch", False),
        ("(?=[ab]+)", "(a|(?>b))(?!c)", "match", True),
        ("(?=[ab]+)", "c|a", "match", False),
        ("(?=[ab]+)", "[bc]a", "match", False),
        ("(?=[ab]+)", "ca", "match", False),
        ("(?=.+)", r"(a)\1", "match", False),
        ("(?<=a{2})", "aa", "match", False),
        ("(?!.{4})", "a{1,3}", "fullmatch", True),
        ("(?!.{3})", "a{1,3}", "fullmatch", False),
        ("(?!.{4})", "a{1,3}", "match", False),
        ("(?!.{4})", "a{1,3}$", "match", True),
        (r"(?![\s\S]{4})", "a{1,3}$", "match", False),
        (r"(?![\s\S]{5})", "a{1,3}$", "match", True),
        (r"(?![\s\S]{4})", r"a{1,3}\Z", "match", True),
    ],
)
def test_a_length_check_is_dropped_if_every_match_passes_it(check, rest, mode, is_dropped):
    source = f"^{check}(?:{rest})"
    assert is_tree_of(limited(source, mode), f"^(?:{rest})" if is_dropped else source)


def test_a_lookahead_after_the_first_character_is_not_a_length_check():
    assert is_tree_of(limited("a(?=.{2})a"), "a(?=.{2})a")


@pytest.mark.parametrize(
    ("template", "is_dropped"),
    [
        ("(?=.{1,12}$)a{0,%s}", True),
        ("(?=.{1,13}$)a{0,%s}", False),
        ("(?=.{1,13}$)ba{0,%s}", True),
        ("(?=.{1,12})a{0,%s}", False),
        ("(?=.+$)a{0,%s}", False),
        (r"(?=.{1,12}$)[a\n]{0,%s}", False),
        (r"(?=.{1,11}$)[a\n]{0,%s}", True),
        (r"(?=.{1,12}\Z)[a\n]{0,%s}", True),
        ("(?!.{13})a{0,%s}", True),
        ("(?!.{14})a{0,%s}", False),
        ("(?!.{1,5}$)a{0,%s}", False),
        ("(?!b{13})a{0,%s}", False),
        ("(?=.{1,12}$)(?!.{40})a{0,%s}", True),
        ("(?!.{13})(?=.{1,40}$)a{0,%s}", True),
        ("(?![ab]{5})a(?!c{0,%s}d)", False),
    ],
)
def test_a_bound_is_dropped_if_a_length_check_puts_it_out_of_reach(template, is_dropped):
    assert is_tree_of(limited(template % 12), template % ("" if is_dropped else 12))


@pytest.mark.parametrize(
    ("limit", "expected"), [(12, "a*b{0,3}"), (13, "a{0,12}b{0,3}"), (0, "a*b{0,3}")]
)
def test_a_large_bound_is_dropped_if_no_input_is_long_enough(limit, expected):
    assert is_tree_of(limited("a{0,12}b{0,3}", limit=limit), expected)


def test_both_patterns_get_the_looser_of_their_limits():
    sources = ["(?!.{13})a{0,12}", "(?!.{14})a{0,12}"]
    patterns = with_length_limits_applied(list(map(parsed, sources)), "match", 100, Budget())
    assert all(map(is_tree_of, (pattern.tree for pattern in patterns), sources))

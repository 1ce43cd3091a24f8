"""A pattern's units, origin, chosen groups and quirks."""

from dataclasses import replace

import pytest

import regex_equiv as rx
from regex_equiv.charset import ALL_CHARS, NO_CHARS, CharSet
from regex_equiv.syntax.pattern import Quirk, Units

from .matching import parsed

PAIR = "\ud83d\ude00"


@pytest.mark.parametrize(
    ("units", "string", "expected"),
    [
        (Units.BYTES, "", ""),
        (Units.BYTES, b"a\xff", "a\xff"),
        (Units.BYTES, "a\xff", "a\xff"),
        (Units.BYTES, "a\u0100", "a\xc4\x80"),
        (Units.BYTES, "\ud800", "\xed\xa0\x80"),
        (Units.CODE_UNITS, "é😀", "é" + PAIR),
        (Units.CODE_POINTS, "😀" + PAIR, "😀" + PAIR),
        (Units.PAIRED_CODE_UNITS, "😀" + PAIR, "😀😀"),
    ],
    ids=ascii,
)
def test_a_string_is_split_into_the_units_of_the_engine(units, string, expected):
    assert units.split(string) == expected


def test_paired_code_units_are_counted_as_code_points():
    assert Units.PAIRED_CODE_UNITS.size is Units.CODE_POINTS
    assert Units.CODE_UNITS.size is Units.CODE_UNITS


@pytest.mark.parametrize(
    ("only_with", "mode", "same", "chars", "expected"),
    [
        (ALL_CHARS, "search", "spans", NO_CHARS, True),
        (ALL_CHARS, "search", "groups", ALL_CHARS, True),
        (ALL_CHARS, "search", "strings", ALL_CHARS, False),
        (ALL_CHARS, "match", "spans", ALL_CHARS, False),
        (CharSet.of("ab"), "search", "spans", CharSet.of("bc"), True),
        (CharSet.of("ab"), "search", "spans", CharSet.of("c"), False),
    ],
)
def test_a_quirk_applies_in_its_modes_levels_and_characters(only_with, mode, same, chars, expected):
    quirk = Quirk("construct", 0, "why", "spans", ("search",), only_with)
    assert quirk.applies(mode, same, chars) == expected


def test_a_moved_start_is_undecided_under_finditer_unless_the_trees_are_equal():
    options = {"dialect": "pcre2", "mode": "finditer", "same": "spans"}
    assert rx.equivalent(r"a\Kb", r"a\K[b]", **options)
    with pytest.raises(rx.Unsupported) as caught:
        rx.parse(r"a\Kb", dialect="pcre2").matches("ab", mode="finditer")
    assert (caught.value.construct, caught.value.position) == (r"\K", 1)


def test_patterns_share_an_origin_only_if_they_are_one_text_used_in_one_way():
    first, second, other = (rx.parse(source)._pattern for source in ("a", "a", "[a]"))
    assert first.has_origin_of(second)
    assert not first.has_origin_of(other)
    assert first.used_as("x").has_origin_of(second.used_as("x"))
    assert not first.used_as("x").has_origin_of(second.used_as("y"))
    assert not first.used_as("x").has_origin_of(other.used_as("x"))


def test_changed_copies_have_no_origin_to_share():
    first, second = (replace(rx.parse("a")._pattern) for _ in range(2))
    assert not first.has_origin_of(second)
    assert not first.used_as("x").has_origin_of(second.used_as("x"))


@pytest.mark.parametrize(
    ("source", "referenced", "backreferenced"),
    [
        ("(a)", [], set()),
        (r"(a)(b)\2", [2], {2}),
        ("(a)(?(1)b)", [1], set()),
        (r"(a)(b)(c)(?(3)d)\1", [1, 3], {1}),
    ],
)
def test_a_pattern_lists_the_groups_that_it_refers_to(source, referenced, backreferenced):
    pattern = parsed(source)
    assert pattern.referenced_groups == referenced
    assert pattern.backreferenced_groups == backreferenced


def test_chosen_groups_are_compared_after_the_whole_match_in_the_order_given():
    spans = (0, 3), (0, 1), (1, 2), None
    pattern = parsed("(a)(b)(c)?")
    assert (pattern.compared(spans), pattern.compared_as(2)) == (spans, [2])
    chosen = replace(pattern, chosen_groups=(3, 1, 3))
    assert chosen.compared(spans) == ((0, 3), None, (0, 1), None)
    assert [chosen.compared_as(number) for number in range(4)] == [[0], [2], [], [1, 3]]


def test_a_set_of_strings_has_no_first_match():
    with pytest.raises(rx.Unsupported, match="spans under search for an operand of kind textbook"):
        rx.parse("a*", dialect="textbook").matches("a", mode="search")

"""A CharSet is a value that holds exactly the code points that it was built from."""

import pickle

import pytest

from regex_equiv.charset import (
    ALL_CHARS,
    MAX_CODE_POINT,
    NO_CHARS,
    CharSet,
    bit_positions,
    lowest_bit,
)

LAST = MAX_CODE_POINT


@pytest.mark.parametrize(
    "codes", [[], [0], [97, 98, 100], [0, 255, 256], [300, 4095, 4096, 9000], [97, LAST - 1, LAST]]
)
def test_a_set_has_its_members_and_no_others(codes):
    chars = CharSet.of(map(chr, codes))
    assert ([*map(ord, chars)], len(chars), bool(chars)) == (codes, len(codes), bool(codes))
    assert len(~chars) == LAST + 1 - len(codes)
    for code in {*codes, 0, 1, 99, 257, LAST}:
        assert (chr(code) in chars) == (code in codes) != (chr(code) in ~chars)
    assert eval(repr(chars)) == pickle.loads(pickle.dumps(chars)) == chars


@pytest.mark.parametrize("span", [(0, 0), (5, 9), (4000, 9000), (7, LAST - 1), (7, LAST)])
def test_a_range_includes_both_its_ends(span):
    chars = CharSet.between(*span)
    assert (list(chars.ranges()), len(chars)) == ([span], span[1] - span[0] + 1)
    assert {chars} == {CharSet.from_ranges([span, span])}


def test_the_empty_set_and_the_full_set_have_one_form_each():
    assert CharSet() == CharSet.of("") == NO_CHARS
    assert CharSet.between(0, LAST) == CharSet.from_ranges([(9, LAST), (0, 9)]) == ALL_CHARS


def test_sets_combine_and_compare_as_sets_do():
    left, right = CharSet.of("ab"), CharSet.of("bc")
    assert [*map("".join, (left | right, left & right, left - right))] == ["abc", "b", "a"]
    assert left <= left <= left | right
    assert not left <= right
    assert not left | right <= left
    assert left not in (right, "ab", left.bits)


def test_the_estimated_size_follows_the_highest_member():
    assert 0 < CharSet.of("a").size_in_bytes < 200
    assert 8192 <= CharSet.of("\uffff").size_in_bytes < 2 * 8192


@pytest.mark.parametrize("positions", [[], [0], [1, 2, 255], [0, 1, 2, 256], [3, 1000]])
def test_the_positions_of_bits_are_listed_from_the_lowest(positions):
    bits = sum(1 << position for position in positions)
    assert (bit_positions(bits), lowest_bit(bits)) == (positions, min(positions, default=-1))

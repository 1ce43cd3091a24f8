"""Flags and patterns that a dialect cannot take are refused before they are parsed."""

import re

import pytest

import regex_equiv as rx


@pytest.mark.parametrize(
    ("dialect", "flags", "message"),
    [
        ("re2", "iz", "unknown flag 'z' for the re2 dialect; its flags are i m s U"),
        ("re2", re.I, "the re2 dialect does not take re's flags; its flags are i m s U"),
        ("textbook", "i", "unknown flag 'i' for the textbook dialect; it has no flags"),
    ],
)
def test_a_wrong_flag_is_answered_with_the_right_ones(dialect, flags, message):
    with pytest.raises(rx.UsageError) as raised:
        rx.parse("a", dialect=dialect, flags=flags)
    assert str(raised.value) == message


@pytest.mark.parametrize(("flags", "letters"), [("sis", "is"), ("", ""), (0, "")])
def test_flags_are_kept_once_each_and_in_order(flags, letters):
    assert rx.parse("a", dialect="re2", flags=flags).flags == letters


def test_a_dialect_of_text_refuses_bytes():
    with pytest.raises(TypeError, match="a textbook pattern must be a str, not bytes"):
        rx.parse(b"a", dialect="textbook")


def test_the_length_of_a_pattern_is_limited():
    assert rx.parse("a" * 1_000_000).dialect == "python"
    with pytest.raises(rx.LimitExceeded, match="1,000,001 characters; the fixed limit is 1,000,0"):
        rx.parse("a" * 1_000_001)


def test_the_depth_of_nesting_is_limited():
    assert rx.parse("(?:" * 1000 + "a" + ")" * 1000 + "(b)").accepts("ab")
    with pytest.raises(rx.LimitExceeded, match="limit of 1,000 at position 1000"):
        rx.parse("(" * 1001)


def test_the_timeout_covers_parsing():
    with pytest.raises(rx.LimitExceeded, match="timeout"):
        rx.parse("a|" * 1000, timeout=0)


def test_a_pattern_of_many_tokens_fits_in_the_default_memory():
    assert rx.parse("." * 35_000).dialect == "python"

"""The inputs of a question whose two sides count characters differently."""

import pytest

import regex_equiv as rx


def javascript(pattern, flags=""):
    return rx.parse(pattern, dialect="javascript", flags=flags)


def test_a_search_steps_by_whole_characters_that_no_pattern_mentions():
    options = {"mode": "search", "same": "groups"}
    assert rx.equivalent(javascript("é*", "uy"), javascript("é*"), **options)
    assert rx.equivalent(javascript("é", "u"), javascript("é"), **options)


def test_the_letters_that_occur_are_the_alphabet_only_for_sets_of_strings():
    assert rx.compare("a", "a", mode="search").equivalent
    assert rx.compare(javascript("é", "y"), javascript("é"), mode="search").counterexample == "aé"
    textbook = rx.parse("(a+b)*", dialect="textbook")
    assert rx.equivalent(textbook, "[ab]*", alphabet="ab")
    assert rx.compare(textbook, "[ab]*", alphabet="abc").equivalent
    assert rx.compare(textbook, ".*", alphabet="abc").counterexample == "c"


@pytest.mark.parametrize(
    ("other", "dialect", "source"),
    [("😀+", "javascript", r"(?:\ud83d\ude00)+"), ("é+", "pcre2", r"(?:\xc3\xa9)+")],
)
def test_a_character_equals_its_encoding_on_the_other_side(other, dialect, source):
    encoded = rx.parse(source, dialect=dialect)
    assert rx.equivalent(other, encoded)
    assert rx.equivalent(encoded, other)


def test_two_surrogates_that_the_engine_would_join_are_no_counterexample():
    halves = javascript(r"[\ud800-\udbff][\udc00-\udfff]|abc", "u")
    assert rx.equivalent(halves, javascript("abc", "u"))
    assert rx.compare(halves, javascript("[]", "u")).counterexample == "abc"

"""The faults of V8 leave a match undecided, and patterns that only resemble them are matched."""

import pytest

import regex_equiv as rx

from ..support.engines import engine
from ..support.oracle import reported

CASE_GROUP = "a group that sets or clears the flag i"
FACTORED = "caseless alternatives that begin with"
ONE_LETTER = "one letter in"
INSIDE_PAIR = "an empty match that can fall inside a character"


@pytest.mark.parametrize(
    ("flags", "pattern", "text", "construct", "position"),
    [
        ("", "(?i:a)(?i:ā)", "a", CASE_GROUP, 6),
        ("i", "x(?-i:a|[b])", "a", CASE_GROUP, 1),
        ("", "(?i:a+?)[b]", "a", CASE_GROUP, 0),
        ("", "(?i:(?=a))[b]", "a", CASE_GROUP, 0),
        ("", "(?i:(?:ab)+)[b]", "a", CASE_GROUP, 0),
        ("", "(?i:a+|b)[0][c]", "a", CASE_GROUP, 0),
        ("u", r"(?i:a)\w", "ſ", CASE_GROUP, 0),
        ("", "(?i:a|b)" + "c" * 93, "a", CASE_GROUP, 0),
        ("", "(?i:a|b)(?:d|e|f|g|h)", "a", CASE_GROUP, 0),
        ("", "(?i:a{0,3})b{0,2}", "a", CASE_GROUP, 0),
        ("", "(?i:a|b){3}c*", "a", CASE_GROUP, 0),
        ("", "(?i:a|b){0,3}", "a", CASE_GROUP, 0),
        ("i", "ſ|sa|sb", "ſ", FACTORED, 0),
        ("i", "ſ|s|S", "S", FACTORED, 0),
        ("i", "x(?:aſ|asb|Asc)", "s", FACTORED, 1),
        ("i", "1ſ|1s|1sa", "s", FACTORED, 0),
        ("iv", r"[\q{a|1}]", "A", ONE_LETTER, 0),
        ("iv", r"x[\q{a}]", "a", ONE_LETTER, 1),
        ("u", r"a|\B|(?!x)", "😀", INSIDE_PAIR, 2),
        ("v", r"a|(?<![^])(?![^])", "😀", INSIDE_PAIR, 2),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_a_fault_is_named_at_its_position(flags, pattern, text, construct, position):
    with pytest.raises(rx.Unsupported, match=construct) as raised:
        rx.parse(pattern, dialect="javascript", flags=flags).accepts(text, mode="search")
    assert raised.value.position == position


@pytest.mark.parametrize(
    ("flags", "pattern", "text"),
    [
        *(("", text, "Ab") for text in ("(?i:a+)[b]", "(?i:a|c)[0-9]?", r"(?i:a|c)\w", "(?i:a)ā?")),
        *(("", text, "Ab") for text in ("(?i:a|b|c)(?:b|e|f)", "(?i:a{0,9})b?", "(?i:a*)b*c*")),
        *(("", text, "AAbbcc") for text in ("(?i:a|b){4}", "(?i:a{2,3})b{2,3}c{2,3}")),
        ("", "(?i:a|b)" + "c" * 92, "A" + "c" * 92),
        ("", "(?i:a)" + "c" * 100, "A" + "c" * 100),
        ("", "(?i:a|[b])|ſ|1", "1ſ"),
        ("u", r"(?i:a)\d", "A1"),
        ("i", "(?i:a|[b])", "B"),
        *(("i", text, "saſ") for text in ("ſ|sa", "ſ|sa|x", "s|sa|sb", "ſ|sa|s.")),
        *(("i", text, "aſ1ſ") for text in ("aſ|bs|cs", "1ſ|2s|3s")),
        *(("i", "ſ|sa|sb|x", "X"), ("iu", "ſ|sa|sb", "sa"), ("", "ſ|sa|sb", "sa")),
        *(("iv", r"[\q{ab|1}]", "AB1a"), ("iv", r"[\q{a}b]", "B"), ("v", r"[\q{a}]", "Aa")),
        *(("u", r"\B", "ab"), ("uy", r"\B", "😀"), ("", r"\B", "😀"), ("u", r"(a?)\1", "aa😀")),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_a_pattern_or_text_that_avoids_the_faults_matches_as_in_node(flags, pattern, text):
    matches = rx.parse(pattern, dialect="javascript", flags=flags).matches(text, mode="finditer")
    assert matches
    assert [reported(matches, "groups")] == engine("javascript").run(
        pattern, flags, "finditer", [text]
    )

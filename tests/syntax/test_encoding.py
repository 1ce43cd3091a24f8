"""A tree that is rewritten to UTF-8 or UTF-16 matches the encodings of what it matched before."""

from math import prod

import pytest

import regex_equiv as rx
from regex_equiv.charset import ALL_CHARS, SURROGATES, CharSet
from regex_equiv.runtime.budget import Budget
from regex_equiv.syntax import nodes
from regex_equiv.syntax.encoding import encoded, encoded_chars
from regex_equiv.syntax.pattern import Pattern, Units

from ..support.oracle import strings
from .matching import parsed, re_results, tree_results

EDGES = "\0\x7f\x80\xbf\xc0\u07ff\u0800\u0fff\u1000\ud7ff\ue000\uffff"
ASTRAL = "\U00010000\U000103ff\U00010400\U00010800\U00010fff\U00011000😀😁\U00040000\U0010ffff"
HIGH, LOW = "\ud83d", "\ude00"
SMALLER_UNITS = [Units.BYTES, Units.CODE_UNITS]


def in_units(text, units):
    return text.encode().decode("latin-1") if units is Units.BYTES else units.split(text)


def accepted(tree, texts):
    results = tree_results(Pattern("", "", tree), "fullmatch", "strings", texts)
    return [text for text in texts if results[text]]


def count_of_matches(tree):
    def combine(node, counts):
        if isinstance(node, nodes.Chars):
            return len(node.chars)
        return sum(counts) if isinstance(node, nodes.Choice) else prod(counts)

    return nodes.fold(nodes.postorder(tree), combine)


@pytest.mark.parametrize("units", SMALLER_UNITS)
@pytest.mark.parametrize(
    "chars",
    [
        ALL_CHARS,
        CharSet.of((EDGES + ASTRAL)[::2]),
        CharSet.of((EDGES + ASTRAL)[1::2]),
        CharSet.between(0xC0, 0x1F600),
        CharSet.of("a"),
    ],
)
def test_a_set_matches_the_encodings_of_its_characters_and_nothing_else(chars, units):
    tree = encoded_chars(chars, units, False, Budget(), False)
    texts = [in_units(char, units) for char in EDGES + ASTRAL]
    assert accepted(tree, texts) == [in_units(c, units) for c in EDGES + ASTRAL if c in chars]
    assert count_of_matches(tree) == len(chars - SURROGATES)


@pytest.mark.parametrize("char", ASTRAL, ids=ascii)
def test_two_surrogates_match_the_bytes_of_the_character_that_they_form(char):
    halves = [
        encoded_chars(CharSet.of(half), Units.BYTES, True, Budget(), False)
        for half in Units.CODE_UNITS.split(char)
    ]
    neighbours = [chr(ord(char) ^ 1 << bit) for bit in range(16)]
    texts = [in_units(other, Units.BYTES) for other in {*ASTRAL, *neighbours}]
    assert accepted(nodes.Sequence(*halves), texts) == [in_units(char, Units.BYTES)]


def test_any_code_unit_matches_a_short_character_or_half_of_a_long_one():
    unit = encoded_chars(ALL_CHARS, Units.BYTES, True, Budget(), False)
    short, long = ([in_units(char, Units.BYTES) for char in chars] for chars in (EDGES, ASTRAL))
    assert accepted(unit, short + long) == short
    assert accepted(nodes.Sequence(unit, unit), short + long) == long


@pytest.mark.parametrize("lone_surrogates", [False, True])
@pytest.mark.parametrize("half", [HIGH, LOW], ids=ascii)
def test_a_surrogate_matches_only_where_it_is_not_half_of_a_pair(half, lone_surrogates):
    tree = encoded_chars(CharSet.of(half), Units.CODE_UNITS, False, Budget(), lone_surrogates)
    texts = [HIGH, LOW, HIGH + LOW, LOW + HIGH, "\ud800", "\udc00"]
    found = tree_results(Pattern("", "", tree), "search", "strings", texts)
    assert found == {text: lone_surrogates and text in (half, LOW + HIGH) for text in texts}


@pytest.mark.parametrize("units", SMALLER_UNITS)
@pytest.mark.parametrize("source", ["aé😀?", "^[^a]{2}$", r"(.)\1", ".(?<=é)a*", "😀+|a"])
def test_an_encoded_pattern_matches_the_encoded_texts(source, units):
    texts = strings("aé😀", 3)
    pattern = encoded(parsed(source), units, Budget(), False)
    found = tree_results(pattern, "fullmatch", "strings", [in_units(t, units) for t in texts])
    assert list(found.values()) == list(re_results(source, "fullmatch", "strings", texts).values())
    assert not pattern.quirks


def test_a_pattern_over_code_units_counts_a_long_character_twice_in_bytes():
    pattern = encoded(parsed("..", "javascript"), Units.BYTES, Budget(), False)
    expected = {in_units("😀", Units.BYTES): True, in_units("é", Units.BYTES): False}
    assert tree_results(pattern, "fullmatch", "strings", expected) == expected


def test_a_captured_lone_surrogate_does_not_match_half_of_a_pair():
    pattern = encoded(parsed(r"(.)\1", "javascript", "u"), Units.CODE_UNITS, Budget(), True)
    expected = {HIGH * 2: True, HIGH * 2 + LOW: False, (HIGH + LOW) * 2: True}
    assert tree_results(pattern, "match", "strings", expected) == expected


@pytest.mark.parametrize(("source", "positions"), [(r"(?i)(é)\1", [7]), (r"(?i)(-)\1", [])])
def test_a_reference_that_needs_case_folding_is_a_quirk_in_other_units(source, positions):
    quirks = encoded(parsed(source), Units.BYTES, Budget(), False).quirks
    assert [quirk[:2] for quirk in quirks] == [("caseless backreference", at) for at in positions]


def test_an_encoded_search_skips_the_starts_that_re_skips():
    ascii_only = rx.parse(r"[\0-/]", dialect="javascript")
    options = {"mode": "search", "alphabet": "é-a"}
    assert rx.equivalent(rx.parse(r"(?a:\W)"), ascii_only, **options)


def test_an_encoded_search_keeps_its_stride():
    between = rx.parse(r"(?<!^)(?!\z)[^a]?", dialect="java")
    any_two = rx.parse(r"^(?:[^\x80-\xbf][\x80-\xbf]*){2}", dialect="pcre2")
    assert rx.equivalent(between, any_two, mode="search", alphabet="a😀")


@pytest.mark.parametrize("source", ["a&a", "~a"])
def test_intersection_and_complement_cannot_be_compared_with_bytes(source):
    with pytest.raises(rx.Unsupported, match="this brics operand against a pattern over bytes"):
        rx.compare(rx.parse(source, dialect="brics"), rx.parse("a", dialect="pcre2"))


def test_an_automaton_can_be_encoded_only_if_each_character_is_one_unit():
    def automaton(*labels):
        edges = [[(index, 0) for index in range(len(labels))]]
        only = frozenset([0])
        tree = nodes.GivenAutomaton(list(map(CharSet.of, labels)), edges, only, only, (0,))
        return Pattern("automaton", "", tree)

    assert accepted(encoded(automaton("a"), Units.BYTES, Budget(), False).tree, ["a", "b"]) == ["a"]
    assert accepted(encoded(automaton("é"), Units.CODE_UNITS, Budget(), False).tree, ["é"]) == ["é"]
    with pytest.raises(rx.Unsupported, match="this automaton operand"):
        encoded(automaton("a", "é"), Units.BYTES, Budget(), False)


@pytest.mark.parametrize("source", [r"\ud83d", r"\ude00", r"[\ude00\ud83d]"])
def test_a_pattern_over_code_points_finds_no_surrogate_in_a_pair(source):
    pattern = encoded(parsed(source, "javascript", "u"), Units.CODE_UNITS, Budget(), True)
    expected = {HIGH + LOW: False, LOW + HIGH: True}
    assert tree_results(pattern, "search", "strings", expected) == expected


def test_no_surrogate_matches_the_bytes_of_a_whole_character():
    tree = encoded_chars(SURROGATES, Units.BYTES, True, Budget(), False)
    assert accepted(tree, [in_units(char, Units.BYTES) for char in EDGES + ASTRAL]) == []

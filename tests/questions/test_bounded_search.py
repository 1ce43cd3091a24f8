"""Test each stage of the search that is used where automata are inexact or too large."""

import re

import pytest

import regex_equiv as rx
from regex_equiv.questions import bounded

BUDGETS = {
    "automata": "_BYTES_PER_SEARCH",
    "candidates": "_BYTES_FOR_CANDIDATES",
    "shortening": "_BYTES_FOR_SHORTENING",
}
ALL = " ".join(BUDGETS)
# These are equivalent, but no rule shows it.
UNDECIDABLE = r"(\w+) \1", r"(\w+) (?=\1)\1"


@pytest.fixture
def allow(monkeypatch):
    """Return a function that gives the named stages a small budget, and the others none."""

    def set_budgets(stages, size=300_000):
        for stage, name in BUDGETS.items():
            monkeypatch.setattr(bounded, name, size * (stage in stages))

    return set_budgets


@pytest.mark.parametrize(
    ("stages", "left", "right", "length", "is_shortest"),
    [
        ("automata", r"([ab]+)-\1", "[ab]+-[ab]+", 3, True),
        ("automata", r"(\w+)-\1", r"\w+-\w+", 3, False),
        ("candidates shortening", r"xyz|(?=(x))x\1", "(?!)", 2, False),
        (ALL, r"(\w+)=\1|ba{0,30}", r"(\w+)=\1|ba+", 1, True),
        ("automata", r"(\w*)\1", r"(\w+)\1", 0, True),
        ("automata", r"(\w+) and so on \1!", r"(\w+) and so on \1[!?]", 14, False),
        ("automata", r"([pq]+)-(?i:\1)", r"([pq]+)-\1", 3, True),
        ("automata", r"(\w+)-(?i:\1)", r"(\w+)-\1", 3, False),
        ("automata shortening", r"(\w+)-\1", r"\w+-\w+", 3, True),
        ("automata shortening", r"(\w+)-(?i:\1)", r"(\w+)-\1", 3, False),
        ("candidates", r"(\w+) and so on \1!", r"(\w+) and so on \1[!?]", 14, False),
        ("candidates", r"(\w*)\1", r"(\w+)\1", 0, True),
        ("candidates", r"(\w+)-\1|(?=ab)..", "(?!)", 3, False),
        ("candidates shortening", r"(\w+)-\1|(?=ab)..", "(?!)", 2, True),
        ("candidates shortening", r"(\w+)-(?i:\1)|(?=ab)..", "(?!)", 2, False),
        ("candidates shortening", r"(?=(x))x\1\1|(?=ab)..", "(?!)", 2, False),
        ("shortening", r"(?=(x))x\1", "(?!)", 2, False),
        ("", r"(\w+)=\1", r"(\w{1,30})=\1", 63, False),
        (ALL, r"(\w+)=\1|a{0,30}", r"(\w+)=\1|a+", 0, True),
    ],
)
def test_a_stage_finds_a_real_counterexample(allow, stages, left, right, length, is_shortest):
    allow(stages)
    result = rx.compare(left, right)
    text = result.counterexample
    assert bool(re.fullmatch(left, text)) != bool(re.fullmatch(right, text))
    assert (len(text), result.is_shortest) == (length, is_shortest)


@pytest.mark.parametrize(
    ("left", "right", "options", "expected"),
    [
        (r"(\w+)\1{2}", r"(\w\w*)\1\1", {"same": "groups"}, True),
        (r"(\w+)a(?:ba)*\1|b", r"b|(\w+)(?:ab)*a\1", {}, True),
        (r"(\w+?)(?:ab|a)\1?", r"(\w+?)(?:a|ab)\1?", {"mode": "match", "same": "spans"}, False),
        (r"(x+)\1(?!)|b", "b", {}, True),
        (r"([a-z])(?!\1)(?=\1)", "(?!)", {}, True),
        ("[p-r][A-Z]|111", "(?!)", {"within": r"(?i)([a-z])\1"}, False),
    ],
)
def test_verdicts_beside_references(allow, left, right, options, expected):
    allow(ALL)
    assert rx.equivalent(left, right, **options) == expected


def test_a_reference_to_many_characters_needs_no_state_for_each():
    pair = r"([\u0100-\u01ff])--\1", r"([\u0100-\u01ff])--(?!\1)."
    assert not rx.equivalent(*pair, max_states=50)


@pytest.mark.parametrize("order", [1, -1])
def test_each_example_of_a_relation_lies_in_its_region(allow, order):
    allow("candidates")
    pair = [r"(?=(x))x\1|a|b", "b|c"][::order]
    relation = rx.relate(*pair)
    examples = relation.only_left, relation.only_right, relation.both
    regions = [[bool(re.fullmatch(pattern, text)) for pattern in pair] for text in examples]
    assert regions == [[True, False], [False, True], [True, True]]


@pytest.mark.parametrize(
    ("options", "expected"), [({"excluding": "a"}, "xx"), ({"alphabet": "x"}, "xx"), ({}, "a")]
)
def test_a_candidate_must_be_an_input(allow, options, expected):
    allow("candidates")
    assert rx.compare(r"a|xx|(?=(y))y\1", "(?!)", **options).counterexample == expected


@pytest.mark.parametrize(
    ("ask", "pair", "alphabet", "says_how_far"),
    [
        (rx.compare, UNDECIDABLE, "ab ", True),
        (rx.compare, UNDECIDABLE, rx.ASCII, False),
        (rx.is_subset, UNDECIDABLE, "ab ", False),
        (rx.compare, (r"(?=(a+))a*b\1", r"(a+)b\1"), "ab", False),
    ],
)
def test_only_an_exact_search_says_how_far_it_got(allow, ask, pair, alphabet, says_how_far):
    allow(ALL, 60_000)
    with pytest.raises(rx.Unsupported, match="settles the question found none") as raised:
        ask(*pair, alphabet=alphabet)
    assert (raised.value.side, raised.value.pattern) == ("left", pair[0])
    assert ("they agree on every string" in str(raised.value)) == says_how_far


def test_a_limit_while_shortening_loses_no_verdict(allow, monkeypatch):
    def time_out(*arguments):
        raise rx.LimitExceeded("timeout", "too slow")

    allow("candidates")
    monkeypatch.setattr(bounded.BoundedSearch, "_find_by_enumeration", time_out)
    assert rx.compare(r"(?=(x))x\1", "(?!)").counterexample == "xx"
    with pytest.raises(rx.LimitExceeded):
        rx.compare(r"(?=(x))x\1", "xx")


def test_short_strings_are_tried_if_automata_cannot_shorten_a_witness(allow, monkeypatch):
    allow("candidates shortening")
    monkeypatch.setattr(bounded.BoundedSearch, "_search", lambda *arguments, **limits: None)
    assert rx.compare(r"(\w+)-\1|(?=ab)..", "(?!)").counterexample == "ab"


def test_a_caseless_reference_in_a_restriction_leaves_the_shortest_string_unknown(allow):
    allow("candidates shortening")
    result = rx.compare(r"(\w+)-\1", "(?!)", excluding=r"(?i)([a-z])\1")
    assert (result.counterexample, result.is_shortest) == ("a-a", False)


@pytest.mark.parametrize("left", [r"([a-e]+)\1", r"([a-q]+)\1|abcdefghijklmnopq"])
def test_a_search_over_every_captured_character_finds_a_shortest_string(allow, left):
    allow("automata", 30_000_000)
    result = rx.compare(left, "(?!)")
    assert (result.counterexample, result.is_shortest) == ("aa", True)

"""The outcome, example and overlaps of a rule, for lists that need each kind of reasoning."""

from collections import Counter

import pytest

import regex_equiv as rx
from regex_equiv.rules import machine

from .test_rules import check

# (mode, the rules, which are separated by commas, and the last one's example or shadowing rules)
LISTS = [
    ("fullmatch", "a*,b*", "b"),
    ("fullmatch", "a?,", (0,)),
    ("fullmatch", "a?,a", (0,)),
    ("fullmatch", "a,a?", ""),
    ("fullmatch", r"([ab])\1,[ab][ab]", "ab"),
    ("fullmatch", r"(a+)b\1(?<=aa)", "aabaa"),
    ("match", "(?<=a)b", ()),
    ("fullmatch", "a^,a", "a"),
    ("fullmatch", "a,b^", ()),
    ("fullmatch", "aa|b,ab|bb,(?:a|b)b|b", (0, 1)),
    ("fullmatch", "a,b,[ab]| ,[ab]", (0, 1)),
    ("fullmatch", "a,a|b,b| ,[ab ]", (1, 2)),
    ("fullmatch", "a|aa,b,a|b,aa|b|a", (0, 1)),
    ("fullmatch", "a+b,a+ ,a+a", "aa"),
    ("fullmatch", "ab|abbb,abb|abbb", "abb"),
    ("fullmatch", r"(a|b)\1,aa|bb", (0,)),
    ("fullmatch", r"(a|b)\1,aa|ab", "ab"),
    ("fullmatch", r"(a+)b\1,aba|aabaa", (0,)),
    ("fullmatch", r"(a+)b\1,aaba", "aaba"),
    ("fullmatch", r"(a+)b\1,aba|aaba", "aaba"),
    ("fullmatch", r"aba,(a+)b\1", "aabaa"),
    ("fullmatch", r"a+ba+,(a+)b\1", (0,)),
    ("fullmatch", r"aaba,(a+)b\1", "aba"),
    ("fullmatch", r"(a+)b\1,(a+)b\1", (0,)),
    ("fullmatch", r"b,bb,(a+)b\1,b|bb|aba|aabaa", (0, 1, 2)),
    ("fullmatch", r"b,(a+)b\1,b|aba|aaba", "aaba"),
    ("fullmatch", r"(a+)b\1,(a+)b\1a?,aba|abaa", (1,)),
    ("fullmatch", r"(a+)b\1(?<=b)", ()),
    ("match", "a,ab", (0,)),
    ("match", "ab,a", "a"),
    ("match", "a$,a", "aa"),
    ("search", "b,ab", (0,)),
    ("search", "a,b", "b"),
    ("search", r"\ba\b,\bb\b", "b"),
    ("search", "^a,^b", "b"),
    ("search", "^a,b$", "b"),
    ("search", "^a+b,^a.*b$", "a b"),
    ("search", r"b,(a+)b\1", (0,)),
    ("search", r"(a+)b\1,bb", "bb"),
    ("lexer", "a,^a", (0,)),
    ("lexer", "(?<=a)b,(?<=b)b", "b"),
    ("lexer", "(?<=a)b,(?<!a)b,b", (0, 1)),
    ("lexer", "(?<=ab)a,(?<=b)a", "a"),
    ("lexer", "(?<=b)a,(?<=ab)a", (0,)),
    ("lexer", "(?<=b),(?<=ab)|a", "a"),
    ("lexer", "aaa|(?<=b)aa|(?<=ab)a", "a"),
    ("lexer", "(?<=b)a|(?<=a)b,(?<=a)a|(?<=b)b", "a"),
    ("lexer", r"(?<=b)a,(a+)b\1", "aba"),
    ("lexer", r"(a+)b\1,aba", (0,)),
    ("lexer", r"(?<=b)(a+)b\1,(?<=a)aba", "aba"),
]


def options_for(mode):
    return {"lexer": True} if mode == "lexer" else {"mode": mode}


@pytest.mark.parametrize(("mode", "rules", "expected"), LISTS)
def test_the_last_rule_wins_or_is_shadowed(mode, rules, expected):
    patterns, tally = rules.split(","), Counter()
    check(patterns, mode, tally, is_hard=False)
    last = rx.check_rules(patterns, alphabet="ab ", **options_for(mode))[-1]
    assert (last.shadowed_by if last.outcome == "dead" else last.example) == expected
    assert not last.undecided


@pytest.fixture
def hard(monkeypatch):
    """Make every rule too hard for the automaton that the rules share."""
    monkeypatch.setattr(machine, "_BYTES_PER_SEARCH", 0)


@pytest.mark.usefixtures("hard")
@pytest.mark.parametrize(
    ("mode", "rules", "example", "overlaps"),
    [
        ("fullmatch", "a,b,a|b", None, [0, 1]),
        ("fullmatch", "a,b,c,a|b|dd", "dd", [0, 1]),
        ("fullmatch", "a,a^", None, []),
        ("match", "a,b,ab|bc|ca", "ca", [0, 1]),
        ("search", "a,b,cb|ca", None, [0, 1]),
        ("search", "a^,b", "b", []),
        ("search", "b,a^", None, []),
        ("lexer", "a,b,ab|bc", None, [0, 1]),
        ("lexer", "a(?=b),ab", None, [0]),
    ],
)
def test_rules_that_must_be_compared_in_pairs(mode, rules, example, overlaps):
    last = rx.check_rules(rules.split(","), **options_for(mode))[-1]
    assert (last.example, list(last.overlaps), last.undecided) == (example, overlaps, {})


@pytest.mark.usefixtures("hard")
@pytest.mark.parametrize("rules", ["(?<=x)a", "^a,a", "^a,b,a|b", "b,^a,b|a"])
def test_a_comparison_at_the_start_does_not_make_a_lexer_rule_dead(rules):
    assert rx.check_rules(rules.split(","), lexer=True)[-1].outcome in ("live", "undecided")


@pytest.mark.parametrize(
    ("rules", "duplicate"),
    [
        ("b,a+,aa*", 1),
        ("(,b,a,a", 2),
        ("a|ab,a", None),
        ("a,a|ab", None),
        ("a|b,b|a", 0),
        (r"(a+)-\1,(a+)-\1", 0),
    ],
)
def test_a_duplicate_matches_exactly_the_same_inputs(rules, duplicate):
    assert rx.check_rules(rules.split(","))[-1].duplicate_of == duplicate


@pytest.mark.parametrize(
    ("rules", "overlap", "after"),
    [
        (["a", "a+"], "a", None),
        (["(?<=x)a", "a"], "a", "x"),
        (["(?<=x)", "(?<=x)a?"], "", "x"),
        (["(?<=yx)a|(?<=z)a", "a"], "a", "z"),
        (["(?<=x)a", "(?<=yx)a"], "a", "yx"),
        (["(?<=y)a|(?<=xx)b", "(?<=y)c|(?<=x)b"], "b", "xx"),
        (["(?<=x)aaa|(?<=y)a", "a"], "a", "y"),
    ],
)
def test_an_overlap_in_a_lexer_is_short_and_has_its_preceding_text(rules, overlap, after):
    _, rule = rx.check_rules(rules, lexer=True)
    assert (rule.overlaps, rule.after.get(0)) == ({0: overlap}, after)


@pytest.mark.parametrize(
    ("rules", "options", "example"),
    [
        (["a", "ba"], {"mode": "finditer"}, None),
        ([r"(a+)-\1", "xa-a"], {"mode": "finditer"}, None),
        (["a", "A"], {"flags": "i"}, None),
        ([r"(a+)-\1", "A-a"], {"flags": "i"}, None),
        ([b"a", b"a|b"], {}, b"b"),
        (["a", "a|b"], {"alphabet": "a"}, None),
        (["a", "[ab]+"], {"within": "a|bb"}, "bb"),
        (["aa", "[ab]+"], {"within": r"([ab])\1"}, "bb"),
        (["a", "a|b"], {"excluding": "b"}, None),
        (["[ab][ab]"], {"excluding": r"([ab])\1"}, "ab"),
        ([r"\Ga", "a(?<=ba)"], {"dialect": "pcre2", "mode": "search"}, "ba"),
        ([r"(a+)-\1", "a-a|b"], {"excluding": "b"}, None),
        ([r"(a+)-\1", "a-a|b"], {"alphabet": "a-"}, None),
        (["a", "a|b"], {"lexer": True, "mode": "match"}, "b"),
    ],
)
def test_options(rules, options, example):
    assert rx.check_rules(rules, **options)[-1].example == example


@pytest.mark.parametrize("rules", ["ab", b"ab"])
def test_a_single_pattern_is_not_a_list_of_rules(rules):
    with pytest.raises(rx.UsageError, match="must be a list"):
        rx.check_rules(rules)


def test_only_later_rules_are_undecided_against_an_unsupported_one():
    rules = rx.check_rules(["a", "(?R)?b", "(", "c"], dialect="pcre2")
    assert [rule.outcome for rule in rules] == ["live", "undecided", "bad", "live"]
    assert [list(rule.undecided) for rule in rules] == [[], [], [1], [1]]


def test_a_list_with_no_valid_rule():
    assert [rule.outcome for rule in rx.check_rules(["(", "["])] == ["bad", "bad"]


def test_a_dictionary_has_the_pattern_if_it_is_valid():
    assert [rule.as_dict()["pattern"] for rule in rx.check_rules(["a", "("])] == ["a", None]


def test_a_rule_behind_several_with_references_is_not_called_dead():
    rule = rx.check_rules([r"(a+)b\1", r"(b+)a\1", "aba|bab|aaba"])[-1]
    assert rule.outcome == "undecided" or rule.example == "aaba"


def test_a_timeout_that_is_given_applies_to_parsing():
    (rule,) = rx.check_rules(["(?:a|b)" * 300], timeout=1e-9)
    assert (rule.outcome, rule.side) == ("undecided", None)


def test_lexer_rules_that_agree_only_at_the_start_are_not_duplicates():
    _, rule = rx.check_rules([r"^(a+)b\1", r"(a+)b\1"], lexer=True)
    assert rule.duplicate_of is None
    assert rule.outcome != "dead"

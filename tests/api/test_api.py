import pickle
import re

import pytest

import regex_equiv as rx


def test_a_result_says_what_each_side_does():
    result = rx.compare(r"cat$", r"cat\Z", mode="search")
    assert not result
    assert (result.counterexample, result.right) == ("cat\n", None)
    assert result.left == rx.Match("cat\n")
    assert result.stats.pairs_visited > 0
    assert pickle.loads(pickle.dumps(result)) == result


def test_compiled_patterns_bring_their_flags():
    assert rx.equivalent(re.compile("a.", re.I | re.S), r"[aA][\s\S]")
    assert rx.equivalent("^a", r"(?<![^\n])[aA]", flags=re.I | re.M, mode="search")
    assert rx.equivalent(rx.parse("a+b", dialect="textbook"), rx.parse("[ab]"))


def test_a_regex_is_an_immutable_value():
    regex = rx.parse("a+", flags="si")
    assert regex == rx.parse(re.compile("a+", re.I | re.S)) == pickle.loads(pickle.dumps(regex))
    assert len({regex, rx.parse("a+", flags="is"), rx.parse("a+")}) == 2
    assert regex.accepts("AA")
    assert regex.accepts("baa", mode="search")
    assert not regex.accepts("baa", mode="match")
    with pytest.raises(AttributeError):
        regex.pattern = "b"


@pytest.mark.parametrize(
    ("left", "right", "expected"),
    [
        ("a|b", "[ab]", ("equal", None, None, "a")),
        (r"\w+", r"[\w.]+", ("subset", None, ".", "a")),
        ("a*", "a+", ("superset", "", None, "a")),
        ("a|b", "b|c", ("overlap", "a", "c", "b")),
        ("a", "b", ("disjoint", "a", "b", None)),
        ("(?!)", "b", ("subset", None, "b", None)),
    ],
)
@pytest.mark.parametrize("algorithm", ["auto", "equiv-uf"])
def test_relate(left, right, expected, algorithm):
    found = rx.relate(left, right, algorithm=algorithm)
    assert (found.kind, found.only_left, found.only_right, found.both) == expected


def test_assert_equivalent_shows_the_counterexample():
    with pytest.raises(AssertionError, match="on 'aa'"):
        rx.assert_equivalent("a", "a+")


@pytest.mark.parametrize(
    "options",
    [
        {"mode": "find"},
        {"same": "text"},
        {"dialect": "perl"},
        {"algorithm": "guess"},
        {"flags": "q"},
        {"flags": "au"},
        {"flags": None},
        {"timeout": -1},
        {"timeout": float("nan")},
        {"max_states": 1.5},
        {"alphabet": ["ab"]},
    ],
    ids=str,
)
def test_bad_options_are_usage_errors(options):
    with pytest.raises(rx.UsageError):
        rx.compare("a", "a", **options)


@pytest.mark.parametrize("right", [b"a", None, 3])
def test_operands_that_do_not_go_together(right):
    with pytest.raises(TypeError):
        rx.compare("a", right)


def test_a_timeout_too_large_for_a_float():
    assert rx.equivalent("a", "a", timeout=10**400)


def test_flags_are_not_ignored_for_parsed_patterns():
    with pytest.raises(rx.UsageError):
        rx.compare(re.compile("a"), rx.parse("A"), flags="i")


def test_sets_of_strings_have_no_spans():
    with pytest.raises(rx.Unsupported, match="no match is the first"):
        rx.compare("a", "a", dialect="textbook", mode="search", same="spans")


def test_errors_survive_pickling():
    for call in (
        lambda: rx.parse("("),
        lambda: rx.parse(b"(?L)"),
        lambda: rx.compare("a{99}", "a{98}", max_states=5),
    ):
        with pytest.raises(rx.RegexEquivError) as raised:
            call()
        copy = pickle.loads(pickle.dumps(raised.value))
        assert (type(copy), str(copy)) == (raised.type, str(raised.value))


@pytest.mark.parametrize(
    ("left", "right", "mode", "same", "expected"),
    [
        (
            "sam|samwise",
            "sam(?:wise)?",
            "search",
            "spans",
            "  left   sam|samwise    matches 'sam' at 0..3\n         samwise\n         ~~~\n",
        ),
        ("(?P<n>a)?", "(?P<n>a?)", "match", "groups", "group 1 (n) did not take part"),
        ("(a)", "a", "match", "groups", "matches, with 1 group"),
        ("(?P<n>a)", "(a)", "match", "groups", "group 1 is named 'n'"),
        ("a|(?<=a)b", "a", "finditer", "spans", "match 2 is 'b' at 1..2"),
        ("a|(?<=a)b", "a", "finditer", "spans", "has no match 2"),
        ("\x1b\ud800", "(?!)", "match", "spans", r"left   \x1b\ud800   matches '\x1b\ud800'"),
    ],
    ids=ascii,
)
def test_the_report_names_what_differs(left, right, mode, same, expected):
    assert expected in str(rx.compare(left, right, mode=mode, same=same))


@pytest.mark.parametrize(("same", "groups"), [("spans", ()), ("groups", ((0, 1),))])
def test_a_match_has_groups_only_if_they_were_compared(same, groups):
    result = rx.compare("(a)", "(a)b?", mode="search", same=same)
    assert result.counterexample == "ab"
    assert (result.left.span, result.left.groups) == ((0, 1), groups)
    assert (result.right.span, result.right.groups) == ((0, 2), groups)

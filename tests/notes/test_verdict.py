"""A verdict that may mean less than it seems to gets a note, and other verdicts get none."""

import re

import pytest

import regex_equiv as rx

ANCHORS = "its anchors and lookaround, and the mode"
NO_INPUT = "no input is left by {}, so nothing was compared; each must match whole inputs"
NO_STRING = "the {} side matches no string{}; check {}"
TEXTBOOK, SEARCH = {"dialect": "textbook"}, {"mode": "search"}


def javascript(pattern, flags=""):
    return rx.parse(pattern, dialect="javascript", flags=flags)


def texts(kind, left, right, **options):
    return [note.text for note in rx.compare(left, right, **options).notes if note.kind == kind]


@pytest.mark.parametrize(
    ("left", "right", "options", "text"),
    [
        ("a", "b", {"within": "a", "excluding": "a"}, NO_INPUT.format("within and excluding")),
        ("a", "b", {"excluding": "(?s).*", **SEARCH}, NO_INPUT.format("excluding")),
        ("a", "b", {"excluding": "(a+b)*", **TEXTBOOK}, NO_INPUT.format("excluding")),
        ("a*", "b*", {"within": ""}, None),
        ("a*", "a*|b", {"within": "aa"}, None),
        ("a^", "a", {}, NO_STRING.format("left", "", ANCHORS)),
        ("a", "a(?!b*)", {}, NO_STRING.format("right", "", ANCHORS)),
        ("a", "a^(?=)", {}, NO_STRING.format("right", "", ANCHORS)),
        ("(a)", "(a^)", {"same": "groups"}, NO_STRING.format("right", "", ANCHORS)),
        ("a", r"a[^\s\S]", {}, NO_STRING.format("right", "", "its notation")),
        (b"a", rb"a[^\0-\xff]", {}, NO_STRING.format("right", "", "its notation")),
        (
            "a",
            "b",
            {"alphabet": "a"},
            NO_STRING.format("right", " over this alphabet", "its notation"),
        ),
        (
            "a",
            "b",
            {"excluding": "b"},
            NO_STRING.format("right", " among these inputs", "its notation"),
        ),
        (
            "a",
            "b",
            {"within": "a"},
            NO_STRING.format(
                "right", " among these inputs", "that within matches whole inputs, and its notation"
            ),
        ),
        ("a", r"[^\s\S]", {}, None),
        ("a", r"([^\s\S])+", {}, None),
        ("a", "b(?!)", {}, None),
        ("a", "^bb$", {}, None),
        ("a", "b∅", {"alphabet": "ab", **TEXTBOOK}, None),
        ("a", "a^|b^", {}, NO_STRING.format("right", "", ANCHORS)),
        ("Σ", "Σ", {"alphabet": "a", **TEXTBOOK}, None),
        (
            "a",
            "[bc]",
            {"alphabet": "a"},
            NO_STRING.format("right", " over this alphabet", "its notation"),
        ),
        (
            javascript("b"),
            "a",
            {"excluding": "[^]{2}|a"},
            NO_STRING.format("right", " among these inputs", "its notation"),
        ),
    ],
    ids=lambda value: ascii(value)[:20],
)
def test_a_side_or_a_question_without_any_string(left, right, options, text):
    assert texts("matches-nothing", left, right, **options) == ([text] if text else [])


@pytest.mark.parametrize("other", [rx.parse("a+b", **TEXTBOOK), rx.to_dfa("a|b"), "a|b", "[ab]"])
def test_a_side_may_match_only_inputs_that_have_a_letter_of_the_other_side(other):
    side, options = rx.parse("a", **TEXTBOOK), {"within": rx.parse("ab"), **SEARCH}
    assert texts("matches-nothing", side, other, **options) == []
    assert texts("matches-nothing", other, side, **options) == []


def test_an_automaton_that_accepts_nothing():
    assert texts("matches-nothing", rx.to_dfa("a^", alphabet="a"), "a") == [
        NO_STRING.format("left", "", "its final states")
    ]


@pytest.mark.parametrize(
    ("kind", "left", "right", "options", "is_noted"),
    [
        ("ascii-agrees", "a|é", "a", {}, True),
        ("ascii-agrees", "aa|é", "b^", {}, False),
        ("ascii-agrees", "a|bb|é", "a", {"alphabet": "aé"}, True),
        ("ascii-agrees", "é", "è", {"alphabet": "éè"}, False),
        ("ascii-agrees", "a+é", "a", TEXTBOOK, False),
        ("ascii-agrees", "a|é", rx.parse("a", **TEXTBOOK), {}, False),
        ("search-differs", "a", "^a", {}, True),
        ("search-differs", "^a", "^(a)", {}, False),
        ("search-differs", "a+?", "a+", {"same": "spans"}, True),
        ("search-differs", "a", "^a", {"mode": "match"}, False),
        ("search-differs", javascript("a", "y"), javascript("a"), {}, True),
        ("matches-everything", "a?", "b*", SEARCH, True),
        ("matches-everything", "(?s).*", "(?s).*?", {}, False),
        ("matches-everything", "a?", "a{,1}", {"same": "spans", **SEARCH}, False),
        ("matches-everything", "", "(?:)", {"same": "spans", **SEARCH}, False),
        ("matches-everything", "a|^$", "^$|a", SEARCH, False),
        ("matches-everything", "a", "[a]", SEARCH, False),
        ("well-formed-only", "[^a]", rx.parse("[^a]", dialect="re2"), {}, True),
        ("well-formed-only", "a|b\ud800", javascript("a"), {}, True),
        ("well-formed-only", "[ab]c", javascript("[ab]c"), {}, False),
        ("well-formed-only", r"\Aa\Z", javascript("^a$"), {}, False),
        ("well-formed-only", "[^a]", "[^a]", {}, False),
    ],
    ids=ascii,
)
def test_a_note_is_given_only_where_it_is_true(kind, left, right, options, is_noted):
    assert len(texts(kind, left, right, **options)) == is_noted


def test_a_search_can_differ_only_because_of_a_bug_in_re():
    left, right = r"(?a:\W)", r"(?a:[\Wé])"
    differs = bool(re.search(left, "é")) != bool(re.search(right, "é"))
    assert len(texts("search-differs", left, right)) == differs


def test_a_relation_that_differs_on_an_ascii_string_has_no_note_on_ascii():
    assert rx.relate("a", "é").notes == ()


def test_a_note_that_cannot_be_checked_is_left_out(monkeypatch):
    monkeypatch.setattr("regex_equiv.notes.verdict._MAX_STEPS", 0)
    assert rx.compare("a^|é", "b^").notes == ()
    assert rx.compare("a", "^a").notes == ()
    assert rx.compare("a?", "b?", mode="search", within="a*").notes == ()


def test_a_note_does_not_depend_on_the_algorithm_or_the_flags():
    options = {"flags": "i", "algorithm": "minimize"}
    assert len(texts("search-differs", "a", "^A", **options)) == 1


@pytest.mark.parametrize(
    ("left", "right", "start"),
    [
        ("a{,2}", "b", "in the left pattern, "),
        ("b", "a{,2}", "in the right pattern, "),
        ("a{,2}", "b{,2}", ""),
    ],
)
def test_a_note_on_a_construct_names_a_side_unless_both_have_it(left, right, start):
    (text,) = texts("engine-version", left, right, dialect="pcre2")
    assert text.startswith(start)
    assert text.startswith("in the ") == bool(start)
    assert "--within" not in text


@pytest.mark.parametrize(
    ("kind", "left", "right", "options", "is_noted"),
    [
        ("empty-matches", "x*", "x+", {"mode": "finditer"}, True),
        ("empty-matches", "x*", "x+", SEARCH, False),
        ("empty-matches", "x*", "(x*)", {"mode": "finditer"}, False),
        ("engine-version", "x*", "(x*)", {"mode": "finditer"}, True),
        ("engine-version", "x*", "(x*)", {"mode": "finditer", "alphabet": "xé"}, True),
        ("engine-version", "x*", "(x*)", {"mode": "finditer", "alphabet": "x"}, False),
        ("line-break", ".", "x", {"alphabet": "x\n"}, True),
        ("line-break", ".", "x", {"alphabet": "xy\n"}, False),
    ],
    ids=ascii,
)
def test_a_note_on_grep_needs_its_mode_and_its_characters(kind, left, right, options, is_noted):
    assert len(texts(kind, left, right, dialect="posix-ere", same="spans", **options)) == is_noted


@pytest.mark.parametrize(
    ("left", "advice"),
    [
        ("x", r"; to leave such input out, add --within '[^\n]*'"),
        (rx.parse("/x/", dialect="php"), r"; to leave such input out, add --within '/[^\n]*/'"),
        (rx.parse("x", dialect="brics"), ""),
        (rx.to_dfa("x"), ""),
    ],
    ids=["python", "php", "brics", "automaton"],
)
def test_advice_on_line_breaks_is_in_the_dialect_of_the_left_side(left, advice):
    (text,) = texts("line-break", left, rx.parse(".", dialect="posix-ere"), alphabet="x\n")
    assert text.endswith("unless you use -z or sed's N" + advice)

"""Verdicts on the output of substitutions."""

import json
import pickle
import re
from collections import Counter
from itertools import islice, product
from random import Random

import pytest

import regex_equiv as rx
from tests.support import generate
from tests.support.engines import engine
from tests.support.oracle import Tally, strings
from tests.support.substitutions import SYNTAX, check_substitutions, substitution_case

TEXTS = strings("ab0 ", 4) + strings("ab", 7)


def outcome(left, right, templates, mode="finditer", dialect="python", flags="", texts=TEXTS):
    regexes = [rx.parse(pattern, dialect=dialect, flags=flags) for pattern in (left, right)]
    templates = (templates, templates) if isinstance(templates, str) else templates
    return check_substitutions(regexes, templates, mode, texts)


@pytest.mark.parametrize(
    ("left", "right", "templates"),
    [
        (r"\d", r"\d+", ""),
        (r"\d*", r"\d+", ""),
        ("(a)(b)", "ab", (r"\2\1", "ba")),
        ("(a+)(a)", "(a)(a+)", (r"\2\1", r"\1\2")),
        ("(a+)", "a", (r"\1\1", "aa")),
        (r"(\w)(\w)", r"(\w\w)", (r"\1\2-\1\2", r"\1-\1")),
        (r"(\w+) (\w+)", r"(\w+)( )(\w+)", (r"\2 \1", r"\3\2\1")),
        ("(a)(b)", "(?<=a)(?=b)", (r"\1 \2", " ")),
        ("(a)?b", "(a|)b", r"<\1>"),
        ("(.)+", ".*(.)", r"\1"),
        ("(?:(a)|b)+", "(?:[ab]*(a)b*|b+)", r"<\1>"),
        ("(a*)+b", "a*b", (r"<\1>", "<>")),
        ("(a|b)+", "[ab]*([ab])", r"\1\1"),
        ("a", "b", r"\g<0>"),
        ("([ab])\\1+", "([ab])\\1*", r"\1"),
        ("a{2,300}", "aaa{0,298}", (r"<\g<0>>", r"<\g<0>>")),
        (" +", "  +", " "),
        ("^a*", "^a+", ""),
        (r"(\w)\1", r"(\w)(\1)", r"\1"),
        (r"(?=(a+))", r"(?=(aa*))", r"\1"),
    ],
)
def test_the_same_output(left, right, templates):
    assert outcome(left, right, templates) in ("equivalent", "only in output")


@pytest.mark.parametrize(
    ("left", "right", "templates", "witness"),
    [
        (r"\d", r"\d+", "x", "00"),
        ("a*", "a+", "x", ""),
        ("(.)(.)", "(.)(.)", (r"\1\2", r"\2\1"), "ab"),
        ("(a+)(b+)", "(a+)(b+)", (r"\1\1\2", r"\1\2\2"), "ab"),
        ("(a+)b(a+)", "(a+)b(a+)", (r"\1b\2", r"\2b\1"), "aaba"),
        ("([ab])", "[ab]", (r"\1", "a"), "b"),
        ("(.)+", "(.).*", r"\1", "ab"),
        ("(.)(.)+", "(.)(.).*", (r"\2\1", r"\2\1"), "aab"),
        ("a", "a", ("\0", ""), "a"),
        ("a", "a", ("\0", "\0\0"), "a"),
        ("a{1,40}", "a+", ("x", r"x"), "a" * 41),
        ("a{1,40}()", "a+", (r"x\1", "x"), "a" * 41),
        ("|a", "a|", "-", "a"),
    ],
)
def test_a_shortest_input_with_different_outputs(left, right, templates, witness):
    assert outcome(left, right, templates) == "different"
    result = rx.compare(left, right, replace=templates)
    assert (len(result.counterexample), result.is_shortest) == (len(witness), True)


def test_the_mode_search_replaces_only_the_first_match():
    assert outcome("a", "^([^a]*)a", ("x", r"\1x"), "search") == "only in output"
    assert outcome("a", "^([^a]*)a", ("x", r"\1x")) == "different"
    assert outcome(r"\d", r"\d+", "", "search") == "different"


def test_javascript_unsets_a_group_in_each_iteration():
    pair = "(?:(a)|b)+", "[ab]*(a)(?![ab])|[ab]+"
    assert outcome(*pair, "<$1>", dialect="javascript") == "equivalent"
    assert outcome(*pair, ("<$1>", "<$1$2>".replace("$2", "")), dialect="java") == "different"
    assert (
        outcome(pair[0], pair[1] + "()", ("<$1>", "<$1$2>"), dialect="javascript") == "equivalent"
    )


def test_groups_that_share_a_number_or_a_name():
    assert outcome("(?|(a)|(b))0", "([ab])0()", ("$1", "$1$2"), dialect="pcre2") == "equivalent"
    assert (
        outcome("(?<n>a)|(?<n>b)0", "(a)|(b)0", ("$<n>", "$2$1"), dialect="javascript")
        == "equivalent"
    )


@pytest.mark.parametrize(
    ("dialect", "left", "right", "templates"),
    [
        ("python", "(?=(.)(.))", "(?=(.)(.))", (r"\1", r"\2")),
        ("python", r"(\w+) \1", r"(\w+) \1", (r"\1", r"\1\1")),
        ("python", r"(\w)(\w)\2", r"(\w)(\w)\2", (r"\1\2", r"\2\1")),
        ("javascript", "b", "b", ("$`", "$'")),
        ("javascript", "b", "b", ("$`", "")),
        ("pcre2", r"a\Kb", "ab", ("x", "x")),
    ],
)
def test_a_difference_is_found_beyond_the_transducer(dialect, left, right, templates):
    assert outcome(left, right, templates, "search", dialect) == "different"


@pytest.mark.parametrize(
    ("dialect", "left", "right", "templates", "reason"),
    [
        (
            "python",
            "(?=(a))",
            "(?=a)",
            (r"\1", "a"),
            "left pattern: .* a group that is in a lookaround",
        ),
        ("python", "(?<=a)", "(?<=(a))", ("a", r"\1"), "right pattern: .* in a lookaround"),
        ("javascript", "^a", "^a", ("$`", ""), "left template: .* the text before the match"),
        ("pcre2", r"a\Kb", "ab", ("x", "ax"), r"cut by \\K"),
        ("python", r"(a+)b\1", r"(a+)b\1", (r"\1b\1", r"\g<0>"), "backreference"),
    ],
)
def test_equal_outputs_that_are_not_proved_are_undecided(dialect, left, right, templates, reason):
    with pytest.raises(rx.Unsupported, match=reason):
        rx.compare(left, right, replace=templates, dialect=dialect, mode="search")


def test_a_group_in_a_negative_lookaround_or_that_is_not_inserted_is_no_obstacle():
    assert rx.equivalent("(?!(b))a", "a", replace=(r"\1x", "x"))
    assert rx.equivalent("(?=(a))a", "a+", replace="")


def test_pcre2_with_the_flag_a_is_undecided_only_if_a_match_can_be_empty():
    assert outcome("a", "a+", "", dialect="pcre2", flags="A") == "only in output"
    with pytest.raises(rx.Unsupported, match="the flag A"):
        rx.compare("a*", "a|", replace="", dialect="pcre2", flags="A")


@pytest.mark.parametrize(
    ("left", "right", "templates", "expected"),
    [
        ("(.*) (.*)", "^(.*) ([^ ]*)$", r"\2 \1", "equivalent"),
        ("(.*) (.*)", "([^ ]*) (.*)", r"\2 \1", "different"),
        (r"\b(a)(b)\b", r"\<(a)(b)\>", r"\2\1", "equivalent"),
        ("(^| )a", "( |^)a", r"\1b", "equivalent"),
        ("^(a*|ab)$", "^(ab|a*)$", r"<\1>", "equivalent"),
        ("(a|ab)0?", "(ab|a)0?", "<&>", "equivalent"),
        ("(a){1,2}b", "a?(a)b", r"\1", "equivalent"),
    ],
)
def test_groups_in_sed(left, right, templates, expected):
    assert outcome(left, right, templates, dialect="posix-ere", flags="S") == expected


@pytest.mark.parametrize(
    ("pattern", "reason"),
    [
        ("(a|ab)c?", "on 'ab' its longest match is not its first"),
        ("(a*)+", "something that can be empty"),
        ("(a+){0,2}", "varies in length"),
        ("(|a)a*b", "an empty alternative"),
        ("(a{0}|a)a*b", "an empty alternative"),
        (r"(a*)(a|\b)", "an anchor other than"),
        (r"(a)\1", "a backreference"),
        ("(a(b*)?)*", "something that can be empty"),
        (r"^([a-z]*)\b.*", "an anchor between"),
        (r"(.*)(\>(.*))", "an anchor between"),
    ],
)
def test_a_group_that_glibc_fills_in_its_own_way_is_undecided(pattern, reason):
    with pytest.raises(rx.Unsupported, match=f"(?s)in the right pattern.*{reason}"):
        rx.compare("(a)", pattern, replace=r"\1", dialect="posix-ere")


@pytest.mark.parametrize("pattern", [r"\<(a+)b*", r"(a+)\b b*", r"(a+)b*\b", "(a*)?b"])
def test_anchors_and_options_that_glibc_treats_regularly(pattern):
    templates = r"<\1>", r"<\1>\2"
    assert outcome(pattern, pattern + "()", templates, "finditer", "posix-ere", "S") == "equivalent"


def test_sed_inserts_text_inside_a_character_after_an_empty_match():
    sed, re2 = rx.parse("a*", dialect="posix-ere"), rx.parse("a*", dialect="re2")
    result = rx.compare(sed, re2, replace="-", alphabet="aé")
    assert (result.left_output, result.right_output) == (b"-\xc3-\xa9-", "-é-")
    with pytest.raises(rx.Unsupported, match="inside a character"):
        rx.compare(sed, re2, replace="-", within="..+")
    assert rx.equivalent(sed, re2, replace="-", alphabet=rx.ASCII)
    assert rx.equivalent(sed, re2, replace="-", mode="search", alphabet="aé")
    assert rx.equivalent(sed, re2, replace="", alphabet="aé")
    assert rx.equivalent(
        rx.parse("^|$", dialect="posix-ere"),
        rx.parse("$|^", dialect="re2"),
        replace="-",
        alphabet="aé",
    )
    texts = strings("aé", 3)
    assert outcome("a*", "(a+)?", "-", dialect="posix-ere", flags="S", texts=texts) == "equivalent"
    assert outcome("é*|a", "a?a?", "-", dialect="posix-ere", flags="S", texts=texts) == "different"
    assert (
        outcome(r"\B", r"\B|\B", "-", dialect="posix-ere", flags="S", texts=texts) == "equivalent"
    )


def test_a_lone_surrogate_in_a_template_is_unsupported_across_units():
    sides = rx.parse("a"), rx.parse("a", dialect="javascript")
    with pytest.raises(rx.Unsupported, match="lone surrogate"):
        rx.compare(*sides, replace=("\ud83d\ude00", "😀"))
    assert rx.equivalent(*sides, replace=("😀", "\ud83d\ude00"))


def test_replace_means_sed():
    assert rx.equivalent(r"a\t", "a\t", replace="", dialect="posix-bre")
    with pytest.raises(rx.UsageError, match="grep"):
        rx.compare("a", "a", replace="", dialect="posix-bre", flags="G")


def test_narrowing_the_inputs():
    assert not rx.equivalent(r"\d", "[0-9]+", replace="")
    assert rx.equivalent(r"\d", "[0-9]+", replace="", alphabet=rx.ASCII)
    assert rx.equivalent(" ", " +", replace="_", excluding="(?s).*  .*")
    assert rx.equivalent("(.)(.)", "..", replace=(r"\2\1", r"\g<0>"), within="a*|b*")
    assert (
        rx.compare("(.)(.)", "..", replace=(r"\2\1", r"\g<0>"), within="a*|0+1").counterexample
        == "01"
    )


def test_more_counterexamples():
    found = list(islice(rx.counterexamples("a", "a+", replace="x", alphabet="ab"), 4))
    expected = [text for text in strings("ab", 3) if "aa" in text]
    assert (found[0], sorted(found)) == ("aa", sorted(expected))


def test_outputs_across_units():
    python, javascript = rx.parse("(?s)."), rx.parse(".", dialect="javascript", flags="s")
    result = rx.compare(python, javascript, replace=(r"\g<0>😀", "$&😀"), alphabet="a😁")
    assert (result.left_output, result.right_output) == ("😁😀", "\ud83d😀\ude01😀")
    assert rx.equivalent(
        rx.parse("a"), rx.parse("a+", dialect="java"), replace=("😀", "😀"), within="a?"
    )
    php = rx.parse("/./s", dialect="php")
    result = rx.compare(python, php, replace=(r"\g<0>é", "$0é"), alphabet="aß")
    assert (result.left_output, result.right_output) == ("ßé", b"\xc3\xc3\xa9\x9f\xc3\xa9")
    assert "b'\\xc3\\x9f\\xc3\\xa9'" in str(result)
    assert rx.equivalent(python, php, replace=(r"\g<0>é", "$0é"), alphabet=rx.ASCII)


def test_bytes():
    result = rx.compare(b"a", b"a", replace=(rb"\377", "é"))
    assert (result.counterexample, result.left_output, result.right_output) == (
        b"a",
        b"\xff",
        b"\xc3\xa9",
    )
    with pytest.raises(TypeError, match="in the left template: it is bytes"):
        rx.compare("a", "a", replace=b"x")


def test_the_result():
    result = rx.compare(re.compile("a"), "a+", replace="x")
    assert (result.options.same, result.options.mode) == ("output", "finditer")
    assert [match.span for match in result.left] == [(0, 1), (1, 2)]
    assert result.stats.pairs_visited > 0
    assert pickle.loads(pickle.dumps(result)) == result
    keys = ("replace", "left_replace", "right_replace", "left_output", "right_output")
    assert [json.loads(json.dumps(result.as_dict()))[key] for key in keys] == [*"xxx", "xx", "x"]
    assert "x<mark" in result._repr_html_()
    other = rx.compare("a", "b")
    assert (other.left_output, other.right_output, other.as_dict()["replace"]) == (None,) * 3


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"same": "output"}, "needs a template"),
        ({"replace": "", "mode": "fullmatch"}, "finditer .* or search"),
        ({"replace": "", "mode": "match"}, "finditer .* or search"),
        ({"replace": "", "groups": 1}, "groups does not go with replace"),
        ({"replace": "", "algorithm": "hk"}, "algorithm auto"),
        ({"replace": 1}, "must be a template"),
        ({"replace": ("a", "b", "c")}, "must be a template"),
        ({"replace": ("a", None)}, "no right template"),
        ({"replace": "", "dialect": "textbook"}, "needs one of the dialects"),
    ],
)
def test_options_that_do_not_go_together(options, message):
    with pytest.raises(rx.UsageError, match=message):
        rx.compare("a", "a", **options)


def test_only_strings_are_related():
    with pytest.raises(rx.UsageError, match="use compare"):
        rx.relate("a", "a", replace="")


def test_a_function_is_unsupported():
    with pytest.raises(rx.Unsupported, match=r"in the right template: .* a function"):
        rx.compare("a", "a", replace=("A", str.upper))


def test_a_limit_says_how_far_the_outputs_agree():
    with pytest.raises(rx.LimitExceeded, match="they agree on every string of up to"):
        rx.compare("a{1,900}()", "a+", replace=(r"x\1", "x"), max_states=300)


@pytest.mark.parametrize("mode", ["finditer", "search"])
@pytest.mark.parametrize("dialect", ["python", "javascript", "re2"])
@pytest.mark.usefixtures("small_search_budgets")
def test_random_groups_in_any_order(dialect, mode):
    """The right template always has one more group, so that the transducer decides."""
    rng, counts = Random(f"{dialect} {mode}"), Counter()
    syntax = generate.Syntax(
        ("a", "b", ".", "(a)", "(.)", "(b*)"), ("^", "$"), openers=("(", "(?:")
    )
    for _ in range(60):
        pair = generate.near_miss_pair(rng, syntax, 6)
        groups = [re.compile(pattern).groups for pattern in pair]
        order = (
            rng.choices(range(1, min(*groups, 8) + 1), k=rng.randint(1, 3)) if min(groups) else []
        )
        orders = order, [*(order if rng.random() < 0.7 else order[::-1]), min(groups[1] + 1, 9)]
        templates = ["".join(SYNTAX[dialect][0] % number for number in side) for side in orders]
        try:
            counts[
                outcome(pair[0], pair[1] + "()", templates, mode, dialect, texts=strings("abc", 4))
            ] += 1
        except rx.Undecided:
            counts["undecided"] += 1
    assert min(counts["equivalent"], counts["different"]) >= 5, counts
    assert counts["undecided"] <= 6, counts


@pytest.mark.parametrize("dialect", [*SYNTAX, "across"])
@pytest.mark.usefixtures("small_search_budgets")
def test_a_short_soak(dialect):
    counts = Counter(substitution_case(dialect, seed) for seed in range(30))
    assert counts["equivalent"] >= 5 and counts["different"] >= 2, counts
    assert counts["undecided"] <= (10 if "posix" in dialect else 4), counts


@pytest.mark.usefixtures("small_search_budgets")
def test_whether_sed_splits_a_character_depends_on_how_the_pattern_is_written():
    """The patterns of each row match the same text, so only glibc's two ways of running differ."""
    rows = [
        r"[0-9]* [0123456789]* [[:digit:]]* (0|[1-9])* [0123456789]*|\b",
        r"a* [a]* [a-a]* a*|\< a*|\B a*|^ a*|$ a*\w{0} a*[^a]{0} [[=a=]]* [[.a.]]* a*|.{0} a*|\`",
        r"[-a]* [a-]* (-|a)* [[.-.]a]* [---a]*",
        r"é* [é]* (é)* [éé]*",
        r"b*|[^a]a b*|[^a]a|[b-b] b*|[^a]a|b",
        r"[b-b]* b*|[^b]^x b*|[[:digit:]]^x b*|[é]^x b*|\W^x b*|\s^x b*|\>^x",
        r"x? x?|\w^ x?|\S^ x?|[^x]^ x?|.^ x?|é^ x?|[]]^ x?|[]-}]^ x?|\[^ x?|[\n]^",
    ]
    texts, tally = strings("aé0😀", 2), Tally()
    for flags in ("S", "iS"):
        for first, *others in map(str.split, rows):
            for other in others:
                pair = [rx.parse(p, dialect="posix-ere", flags=flags) for p in (first, other)]
                try:
                    tally[check_substitutions(pair, ("-", "-"), "finditer", texts)] += 1
                except rx.Undecided:
                    tally["undecided"] += 1
    tally.require(max_undecided=0.25)


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("a", "a"),
        ("^a", "^a"),
        ("a*", "a*"),
        ("(a)(b)?", "(a)b?"),
        ("a+$", "a+$"),
        ("(a)\\1", "aa"),
    ],
)
@pytest.mark.parametrize("global_side", [0, 1])
def test_each_literals_flag_g_decides_if_only_one_has_it(left, right, global_side):
    patterns, texts = (left, right), strings("ab", 4)
    literals = [f"/{p}/{'g' if side == global_side else ''}" for side, p in enumerate(patterns)]
    result = rx.compare(*literals, dialect="javascript", literal=True, replace="<$&>")
    outputs = [
        engine("javascript").substitute(
            pattern, "", "finditer" if side == global_side else "search", "<$&>", texts
        )
        for side, pattern in enumerate(patterns)
    ]
    differing = {
        text: pair for text, *pair in zip(texts, *outputs, strict=True) if pair[0] != pair[1]
    }
    assert result.equivalent == (not differing)
    if differing:
        assert differing[result.counterexample] == [result.left_output, result.right_output]
        assert len(result.counterexample) == min(map(len, differing))
    assert "global-flag" in [note.kind for note in result.notes]


@pytest.mark.parametrize("dialect", ["javascript", "pcre2", "python", "go", "posix-ere"])
def test_the_flag_g_decides_in_every_dialect_with_literals_unless_a_mode_is_given(dialect):
    first, every = (rx.parse(text, dialect=dialect, literal=True) for text in ("/a/", "/a/g"))
    assert rx.compare(first, every, replace="x").counterexample == "aa"
    assert not rx.equivalent(*pickle.loads(pickle.dumps((every, first))), replace="x")
    assert rx.equivalent(first, every, replace="x", mode="finditer")
    assert rx.equivalent(first, every, replace="x", mode="search")
    assert rx.equivalent(first, rx.parse("a"), replace="x")


@pytest.mark.usefixtures("small_search_budgets")
def test_a_star_can_move_an_empty_match_at_a_non_boundary():
    texts, tally = strings("ab ", 3), Tally()
    parts = [r"a*", r"[ab]*", r"(a+)?", r"a?", r"a*b*", r"()"]
    for first, second in product(parts, repeat=2):
        for anchor in (r"\B", r"\b"):
            try:
                pair = first + anchor, second + anchor
                tally[outcome(*pair, "-", dialect="posix-ere", flags="S", texts=texts)] += 1
            except rx.Undecided:
                tally["undecided"] += 1
    tally.require(max_undecided=0.4)

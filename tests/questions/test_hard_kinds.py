"""Questions that the plain search cannot finish within these numbers of states."""

import re

import pytest

import regex_equiv as rx

REQUIRED_LETTERS = "abcdefghijklmnop"
LABEL = "[a-z](?:[a-z-]{0,61}[a-z])?"
WORDS = [f"{a}{b}{c}x" for a in "pqrst" for b in "aeiou" for c in "klmn"]


def rules(template, letters=REQUIRED_LETTERS):
    return "".join(template.replace("_", letter) for letter in letters)


@pytest.mark.parametrize(
    ("left", "right", "options", "length"),
    [
        (
            rules("(?=.*_)") + ".{8,}",
            rules(r"(?=[^_\n]*_)", REQUIRED_LETTERS[::-1]) + ".{8,}",
            {},
            None,
        ),
        (rules("(?=.*_)") + ".{8,}", rules("(?=.*_)", REQUIRED_LETTERS[1:]) + ".{8,}", {}, 15),
        (
            "^" + rules("(?=(?:.*_){2})") + ".{8,64}$",
            "^" + rules("(?=(?:.*_){2})") + ".{8,63}$",
            {"mode": "search"},
            64,
        ),
        (
            rules("(?=.*_)") + "(.{8,})",
            rules(r"(?=[^_\n]*_)", REQUIRED_LETTERS[::-1]) + "(.{8,})",
            {"mode": "search", "same": "groups"},
            None,
        ),
        (
            rf"^(?=.{{1,253}}$){LABEL}(?:\.{LABEL})*$",
            rf"^(?=.{{1,255}}$){LABEL}(?:\.{LABEL})*$",
            {"mode": "search"},
            254,
        ),
        (rf"{LABEL}(?:\.{LABEL}){{1,125}}", rf"(?:{LABEL}\.){{1,125}}{LABEL}", {}, None),
        (rf"{LABEL}(?:\.{LABEL}){{1,125}}", rf"(?:{LABEL}\.){{1,126}}{LABEL}", {}, 253),
        ("(?:abab){500000}ab", "ab(?:ab){1000000}", {}, None),
        (r"(?:\S+ *){1,500}", r"\S+(?: +\S+){0,499} *", {}, None),
        ("(?<=a.{40})b", "a.{40}b", {"mode": "search"}, None),
        ("(?<!a.{40})b", "b(?<!a.{40}b)", {"mode": "finditer", "same": "spans"}, None),
        (
            "|".join(WORDS),
            "(?:" + "|".join(word[:-1] for word in WORDS[::-1]) + ")x",
            {"mode": "search", "same": "spans"},
            None,
        ),
    ],
    ids=lambda value: str(value)[:30],
)
def test_decided_in_few_states(left, right, options, length):
    result = rx.compare(left, right, max_states=4000, **options)
    assert (None if result else len(result.counterexample)) == length
    if not result:
        run = getattr(re, options.get("mode", "fullmatch"))
        assert bool(run(left, result.counterexample)) != bool(run(right, result.counterexample))


def test_inclusion_and_overlap_of_the_nth_last_letter():
    assert rx.is_subset("[ab]*aa[ab]{300}", "[ab]*a[ab]{301}", max_states=2000)
    assert not rx.is_subset("[ab]*a[ab]{300}", "[ab]*b[ab]{299}", max_states=2000)
    assert not rx.overlaps("[ab]*a[ab]{300}", "[ab]*b[ab]{300}", max_states=2000)


def test_a_counterexample_from_a_star_search_is_readable():
    left = rules("(?=.*_)") + r"(?=.*[\x00~]).*"
    assert rx.compare(left, left + "(?<!~)(?<!\\x00)").counterexample.isprintable()


@pytest.mark.parametrize("same", ["strings", "groups"])
@pytest.mark.parametrize(
    ("left", "right"),
    [
        (r"(.)\1+", r"(.)\1\1*"),
        (r"(\w+)\1{2}", r"(\w\w*)\1\1"),
        (r"(\w+)(?:\1a|\1b)", r"(\w+)\1[ab]"),
    ],
)
def test_backreferences_with_one_normal_form(left, right, same):
    assert rx.equivalent(left, right, mode="search", same=same)


def test_references_as_letters_decide_only_the_strings():
    left, right = r"(\w+)(?:a|\1)", r"(\w+)(?:\1|a)"
    assert rx.equivalent(left, right)
    assert rx.equivalent(r"(\w+)a(?:ba)*\1", r"(\w+)(?:ab)*a\1")
    assert not rx.equivalent(left, right, mode="search", same="spans")


def test_a_caseless_reference_to_quotes_across_dialects():
    def sides(pattern):
        return [rx.parse(pattern, flags="is", dialect=name) for name in ("python", "javascript")]

    assert rx.equivalent(*sides(r"(['\"]).*?\1"), mode="search", same="spans")
    assert not rx.equivalent(*sides(r"(['k])\1"))


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (r'R"([^()]{0,16})\(.*?\)\1"', r'R"([^()]{0,17})\(.*?\)\1"'),
        (r"(\w+) and so on, and so forth \1!", r"(\w+) and so on, and so forth \1[!?]"),
        (r"(?=(\w+))\1:(\w+)-\2", r"(?=(\w+))\1:(\w{1,20})-\2"),
    ],
)
def test_deep_counterexamples_with_backreferences(left, right):
    text = rx.compare(left, right).counterexample
    assert bool(re.fullmatch(left, text)) != bool(re.fullmatch(right, text))


def test_an_undecided_comparison_says_how_far_it_got():
    with pytest.raises(rx.LimitExceeded, match=r"every string of up to \d+ characters") as raised:
        rx.compare("a{5000}", "a{5001}", max_states=100)
    assert 90 <= int(str(raised.value).split()[-2]) <= 100
    with pytest.raises(rx.LimitExceeded) as raised:
        rx.overlaps("a{5000}", "a{5001}|a{5000}", max_states=100)
    assert "agree" not in str(raised.value)


@pytest.mark.parametrize(
    ("start", "before", "after", "end"),
    [("^", ".*", "", ""), (r"\b", "", r"\b", r"\w+"), ("^/", "", "(?:/|$)", ".*")],
)
def test_one_lookahead_for_a_word_list_against_one_for_each_word(start, before, after, end):
    def one_for_each(words):
        return start + "".join(f"(?!{before}{word}{after})" for word in words) + end

    one = f"{start}(?!{before}(?:{'|'.join(WORDS)}){after}){end}"
    options = {"mode": "search", "same": "spans"}
    assert rx.equivalent(one, one_for_each(WORDS[::-1]), max_states=1500, **options)
    assert WORDS[0] in rx.compare(one, one_for_each(WORDS[1:]), **options).counterexample


def test_a_word_of_a_pattern_with_huge_counts_needs_no_states():
    assert rx.overlaps("(?:abc|de){50000}f+", "(?s).*", max_states=1000)
    assert rx.relate("(?:abc|ed|de){500}f+|g{2000}", "(?s).*").both == "de" * 500 + "f"

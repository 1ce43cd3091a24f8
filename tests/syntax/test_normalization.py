"""Each rule of normalisation applies where it should, and never changes what `re` does."""

from dataclasses import replace

import pytest

from regex_equiv.runtime.budget import Budget
from regex_equiv.syntax.normalization import Normalizer

from .matching import parsed, re_results, tree_results


def assert_behaviour_is_kept(source, mode, same):
    normalized = Normalizer(Budget()).of(parsed(source), mode, same)
    assert tree_results(normalized, mode, same) == re_results(source, mode, same)


@pytest.mark.parametrize(
    "source",
    [
        # A lazy and a greedy repeat must stay apart, unless one has a fixed count.
        "a*?a*",
        "a{1,2}a{0,2}?",
        "a{1,2}?a{1,2}",
        "a{2}a*?",
        "a+?a+?",
        # Only repeats of the same deterministic body are merged.
        "a*b*",
        "aa{0,2}a{1,}a",
        "(?:a|ab)?(?:a|ab){0,2}(?:a|ab)",
        "(?:|a)*(?:|a)*b?",
        "(?:a|ab|b){1,2}?(?:a|ab|b)$",
        "(a){1,2}(a)*",
        # An optional part keeps its preference.
        "(?:ab)??",
        "(?:|a)",
        "(?:a|)",
        # Alternatives change places only if their first characters exclude each other.
        "ab|[ab]|a",
        "ab|[ab]c|a",
        "ab|(?=a)|a",
        "(?=a)ab|a|(?=a)",
        "ab||a",
        # Only a deterministic prefix is shared.
        "b[ab]*a|b[ab]*",
        "a*ab|a*",
        # A lookbehind moves left only past a character that is sure to satisfy its end.
        "[ab][ab](?<=ab)",
        "[ab]b(?<!ab)",
        "[ab]b(?<=(a)b)",
        # Only negative lookarounds are merged into one.
        "..(?<!ab)(?<!ba)",
        "(?<=a.)(?<=.b)",
        "(?!a$)(?!b$)(?!ab$)(?!ba$)(?!c).+",
        # A lookahead that captures keeps the order of its alternatives.
        "(?=(a*?))(?=(a|ab))",
    ],
)
def test_spans_and_groups_are_kept(source):
    assert_behaviour_is_kept(source, "search", "groups")


@pytest.mark.parametrize(
    ("source", "mode"),
    [
        ("(?>a*?a*)b", "fullmatch"),
        ("(?>a*?)b", "fullmatch"),
        ("(?=(a*?))\\1b", "match"),
        ("(a)(?:a\\1b|b\\1b|c\\1)", "fullmatch"),
        ("(?<=a)b", "match"),
        ("(?<!a)b", "search"),
    ],
)
def test_matched_strings_are_kept(source, mode):
    assert_behaviour_is_kept(source, mode, "strings")


@pytest.mark.parametrize(
    ("source", "text", "spans"),
    [
        # ECMAScript rejects an optional iteration that is empty.
        ("(?:|a)?", "a", ((0, 1),)),
        # ECMAScript unsets the groups of a repeat at the start of each iteration.
        ("(?:(a)|b)*", "ab", ((0, 2), None)),
    ],
)
def test_a_javascript_repeat_keeps_its_rules(source, text, spans):
    normalized = Normalizer(Budget()).of(parsed(source, "javascript"), "match", "groups")
    assert tree_results(normalized, "match", "groups", [text]) == {text: [spans]}


def test_a_leading_lookbehind_stays_outside_the_span():
    assert_behaviour_is_kept("(?<=a)b", "search", "spans")


def test_a_sticky_search_does_not_consume_a_leading_lookbehind():
    sticky = replace(parsed("(?<=a)b"), sticky=True)
    normalized = Normalizer(Budget()).of(sticky, "search", "strings")
    assert tree_results(normalized, "search", "strings") == re_results(
        "(?<=a)b", "match", "strings"
    )


@pytest.mark.parametrize(
    ("left", "right", "same"),
    [
        ("aa{2,5}a{0,3}", "a{3,9}", "spans"),
        ("a{20}a*?", "a{20,}?", "spans"),
        ("a*?a{20}", "a{20,}?", "spans"),
        ("a*?(a*)", "a*", "strings"),
        ("(?:abab){10}", "(?:ab){20}", "spans"),
        ("ab|ca|ac", "a(?:b|c)|ca", "spans"),
        ("b(?<=ab)", "(?<=a)b", "spans"),
        ("(?=a)(?!ab)", "(?!ab)(?=a)", "spans"),
    ],
)
def test_different_spellings_get_one_canonical_form(left, right, same):
    normalizer = Normalizer(Budget())
    left, right = (normalizer.of(parsed(source), "match", same) for source in (left, right))
    assert left.tree is right.tree


def test_lookbehinds_are_not_merged_because_their_bodies_agree_as_lookaheads():
    # Both bodies hold as lookaheads exactly before an "a", but only the second can end in "b".
    normalizer = Normalizer(Budget(), agree=lambda first, second: True)
    normalizer.of(parsed("(?<=a|ac)$", "pcre2"), "search", "spans")
    second = normalizer.of(parsed("(?<=a|ab)$", "pcre2"), "search", "spans")
    expected = re_results("(?:(?<=a)|(?<=ab))$", "search", "spans")
    assert tree_results(second, "search", "spans") == expected

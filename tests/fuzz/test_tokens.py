"""The features that a pattern is counted under, and the edits that identify a fault."""

import pytest

from regex_equiv.fuzz.tokens import edits, features_in


@pytest.mark.parametrize(
    ("dialect", "flags", "pattern", "features"),
    [
        ("python", "", "ab1,]", ""),
        ("python", "i", "a", "case"),
        ("python", "x", "a", "verbose"),
        ("python", "s", "a", "flags"),
        ("python", "", "é", "unicode"),
        ("python", "", ".", "classes"),
        ("python", "", r"\.", "escapes"),
        ("python", "", r"\d", "classes"),
        ("python", "", r"\<", "escapes"),
        ("python", "", "a+", "repeats"),
        ("python", "", "a&~b", ""),
        ("python", "", "[a]+", "classes repeats"),
        ("python", "", "]a+?", "repeats lazy"),
        ("python", "", "[[]+", "classes repeats"),
        ("python", "", "[a--b]", "classes"),
        ("javascript", "v", "[a--b]", "classes flags sets"),
        ("javascript", "v", r"[\q{ab}]", "classes flags sets"),
        ("java", "", "[a]", "classes"),
        ("java", "", "[[a]+]", "classes sets"),
        ("java", "", "[[a]]+", "classes repeats sets"),
        ("posix-ere", "", r"\<", "anchors"),
        ("posix-ere", "", r"\.", "escapes"),
        ("posix-bre", "", r"\(a\)", "groups"),
        ("posix-bre", "", "(a)", "escapes"),
        ("php", "", "/a/", ""),
        ("brics", "", "a+&b", "repeats sets"),
        ("textbook", "", "a+b", "alternation"),
        ("textbook", "", "a*", "repeats"),
    ],
    ids=ascii,
)
def test_the_features_of_a_pattern(dialect, flags, pattern, features):
    assert features_in(pattern, dialect, flags) == set(features.split())


@pytest.mark.parametrize(
    ("pattern", "rewrite", "expected"),
    [
        ("a+", "a+", set()),
        ("x+y?", "x*y", {("+", "*"), ("?", "")}),
        ("(xyz)", "(7)", {("a", "a")}),
        ("[[]x{12}", "[[]x{3}", {("{0}", "{0}")}),
        ("x{12}", "x{3,4}", {("{0}", "{0,0}")}),
        (r"\xe9", r"\u00e9", {(r"\x0", r"\u0")}),
        ("+" + "x" * 300 + "?", "*" + "x" * 300, {("+", "*"), ("?", "")}),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_edits_ignore_which_letters_and_numbers_are_involved(pattern, rewrite, expected):
    assert edits(pattern, rewrite) == expected

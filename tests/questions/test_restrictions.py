"""Test how `within` and `excluding` are read, and that counterexamples keep to them."""

import pytest

import regex_equiv as rx


@pytest.mark.parametrize(
    ("left", "right", "options", "expected"),
    [
        ("a*", "a+", {"excluding": ""}, []),
        ("a?", "b", {"excluding": ""}, ["a", "b"]),
        ("a|b", "a", {"flags": "i", "within": "B"}, ["B"]),
        ("/a|b/", "/a/", {"dialect": "pcre2", "literal": True, "within": "/B/i"}, ["b"]),
        ("/a|b/", "/a/", {"dialect": "pcre2", "literal": True, "within": "b"}, ["b"]),
        ("a|/b/", "a", {"dialect": "pcre2", "within": "/b/"}, ["/b/"]),
        (r"a|\/b\/", "a", {"dialect": "javascript", "within": "/b/"}, ["/b/"]),
        (".", "a", {"dialect": "posix-ere", "within": r"\n"}, ["\n"]),
        (b".", b"a", {"dialect": "pcre2", "within": b"b"}, [b"b"]),
        (b"/a|b/", b"/a/", {"dialect": "pcre2", "literal": True, "within": b"/B/i"}, [b"b"]),
        (".", "a", {"dialect": "posix-ere", "excluding": "."}, []),
        (b"..", b"a", {"within": "é"}, ["é".encode()]),
        (b".", b"a", {"within": b"\xe9"}, [b"\xe9"]),
        (rx.parse("a+b", dialect="textbook"), "c", {"within": "b+c"}, ["b", "c"]),
        (rx.to_dfa("a|b"), "c", {"within": "b|c"}, ["b", "c"]),
        ("[ab]{2}", "aa", {"within": r"([ab])\1"}, ["bb"]),
        ("a?b?", "(?!)", {"excluding": "b"}, ["", "a", "ab"]),
    ],
    ids=str,
)
def test_the_differences_that_remain(left, right, options, expected):
    assert sorted(rx.counterexamples(left, right, **options)) == expected


def test_a_limit_claims_no_agreement_on_strings_that_were_left_out():
    with pytest.raises(rx.LimitExceeded, match=r"--max-states$"):
        rx.compare("b|a{90}", "a{91}", excluding="b", max_states=30)

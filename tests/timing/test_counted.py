"""A counted repeat is treated as unbounded if it allows over 100,000 steps for each character."""

import pytest

import regex_equiv as rx

from .orders import EXPONENTIAL as EXP
from .orders import note_kinds, order


@pytest.mark.parametrize(
    ("pattern", "mode", "expected", "unbounded"),
    [
        ("(?:a|a){1,40}$", "search", EXP, "(?:a|a){1,40}"),
        ("(?:a|a){1,18}$", "search", EXP, "(?:a|a){1,18}"),
        ("(?:a|a){1,14}$", "search", 1, None),
        ("(?:a|a){40}$", "match", EXP, "(?:a|a){40}"),
        ("(?:a|a|a|aa){1,14}$", "search", EXP, "(?:a|a|a|aa){1,14}"),
        ("(?:a|a|a|a){1,14}$", "match", EXP, "(?:a|a|a|a){1,14}"),
        ("(?=(?:a|a){1,40}$)", "search", EXP, "(?:a|a){1,40}"),
        ("^(?:[0-9a-f]?){32}$", "match", EXP, "(?:[0-9a-f]?){32}"),
        ("(?:a?){30}a{30}", "match", EXP, "(?:a?){30}"),
        ("(?:a|a){1,40}a{30}", "match", EXP, "(?:a|a){1,40}"),
        ("(?:a|b){1,40}a{30}", "match", 1, None),
        ("(?:a?){12}b", "search", 1, None),
        ("(?:a?){0,30}b", "search", 1, None),
        ("(?:a|b){1,40}$", "search", 1, None),
        ("(a+){1,1000}$", "match", EXP, "(a+){1,1000}"),
        ("(a+){1,3}$", "match", 3, None),
        ("(.*a){6}", "fullmatch", 6, None),
        ("(?:a{1,100})+$", "match", EXP, None),
        (r"\d{1,3}x|(?:a|a){1,40}$", "search", EXP, "(?:a|a){1,40}"),
        ("a{0,200000}b", "search", 2, "a{0,200000}"),
        ("a{20,200000}b", "search", 2, "a{20,200000}"),
        ("a{200000}b", "search", 2, "a{200000}"),
        ("a{0,90000}b", "search", 1, None),
        ("(?:a|bb){0,90000}c", "search", 1, None),
        ("a{0,200000}b", "match", 1, None),
        ("a{1,400}a{1,400}b", "search", 3, "a{1,400} and a{1,400}"),
        ("a{1,300}a{1,300}b", "search", 1, None),
        ("a{1,400}a{1,400}b", "match", 1, None),
        (r"(?:\d{1,3}\.){3}\d{1,3}:(?:[0-9a-f]{1,4}:){7}x", "search", 1, None),
        ("(?:a|a|aa|aa){1,12}$", "match", EXP, "(?:a|a|aa|aa){1,12}"),
        ("(?:|a|[a]){1,30}$", "match", EXP, "(?:|a|[a]){1,30}"),
        ("(?=(?:a|a){1,30}$)", "match", EXP, "(?:a|a){1,30}"),
        ("(?:(?:a|a){1,30}b)+$", "match", EXP, None),
        ("(?:a{1,20}|b{1,30})+$", "match", EXP, None),
        ("a*a*b|(?:c|c){1,30}$", "match", EXP, "(?:c|c){1,30}"),
        ("a*a*b|(?:c|c){1,14}$", "match", 2, None),
        ("(?:a{1,2}){1,30}$", "match", EXP, "(?:a{1,2}){1,30} and a{1,2}"),
        ("(?:a|a){1,3}x|(?:b|b){1,30}$", "match", EXP, "(?:b|b){1,30}"),
        ("(?:a|b){1,20}x|(?:c|c){1,30}$", "match", EXP, "(?:c|c){1,30}"),
        # The other bounds still apply.
        ("(?=ab)a{2,30}(?:b|b){1,30}$", "match", 1, None),
        ("(?=aab)a?(?:b|b){1,30}$", "match", 1, None),
        ("(?=aaab)a{1,2}(?:b|b){1,30}$", "match", 1, None),
        ("(?=aaab)a{2}(?:b|b){1,30}$", "match", 1, None),
        ("(?=aab)a{1,2}(?:b|b){1,30}$", "match", EXP, "(?:b|b){1,30}"),
        # A length limit bounds the other repeats.
        ("(?=.{1,64}$)(a+)+$", "match", EXP, ".{1,64}"),
        ("^(?!.{65,})(a+)+$", "match", EXP, ".{65,}"),
        ("^(?!.{64})(a+)+$", "match", EXP, ".{64}"),
        ("^(?!.{18})(a+)+$", "match", 1, None),
        ("^(?!.{65,})a*a*$", "match", 1, None),
        ("^(?=.{30}$)(a+)+$", "match", EXP, ".{30}"),
        ("(?:a|a){1,10}(?:a|a){1,10}(?:a|a){1,10}$", "match", EXP, "(?:a|a){1,10}"),
        ("(?=.{1,18}$)(a+)+$", "match", 1, None),
        ("(?=.{1,30}$)(?:b{1,20})?(a+)+$", "match", EXP, ".{1,30}"),
        ("(?=.{1,17}$)(?:a|a|aa|aa)+$", "match", EXP, ".{1,17}"),
        ("(?=.{1,30}$)a*a*a*a*$", "match", 1, None),
        ("(?=.{1,64}$)a*a*$", "match", 1, None),
        ("(?=.{1,64}$)a*a*a*a*$", "match", 4, ".{1,64}"),
    ],
)
def test_large_bounds(pattern, mode, expected, unbounded):
    result = rx.complexity(pattern, mode, dialect="javascript")
    assert order(result) == expected
    assert note_kinds(result) == ["large-bound"] * bool(unbounded)
    assert not unbounded or result.notes[0].text.startswith(f"the bounds of {unbounded} allow")


@pytest.mark.parametrize(
    ("count", "expected"), [("{1,40}", EXP), ("{32,}", EXP), ("{8,}", 1), ("+", 1)]
)
def test_java_does_not_remember_the_failures_of_counted_iterations(count, expected):
    assert order(rx.complexity(f"(?:a|a){count}!", "match", dialect="java")) == expected


@pytest.mark.parametrize("body", ["(?:a|a){40}", "a{0,1000}a{0,1000}", r"(?:\w{1,20}\s?){1,20}"])
def test_a_lookbehind_with_too_many_paths_is_unsupported(body):
    with pytest.raises(rx.Unsupported, match="so many ways"):
        rx.complexity(f"(?<=c{body})b", dialect="javascript")

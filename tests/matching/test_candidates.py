"""The strings that are generated from two trees reach each place where the trees differ."""

import pytest

from regex_equiv.matching.candidates import candidates
from regex_equiv.runtime.budget import Budget
from regex_equiv.syntax.normalization import Normalizer

from ..syntax.matching import parsed


def generated(*sources, dialect="python"):
    normalizer = Normalizer(Budget())
    patterns = [normalizer.of(parsed(source, dialect), "match", "groups") for source in sources]
    return set(
        candidates(patterns, lambda chars: "".join(c for c in "abc" if c in chars), Budget())
    )


@pytest.mark.parametrize(
    ("left", "right", "expected"),
    [
        ("x", "y", {"x", "y", "ax", "xa", "cy", "yc"}),
        ("xy*", "z", {"ax", "axy", "xyy"}),
        ("x{3,9}", "y", {"x" * count for count in (3, 4, 5, 9, 10)}),
        ("y", "x{3,}", {"x" * count for count in (3, 4, 5)}),
        ("[a-c]-[bc]", "y", {"a-b", "b-b", "c-b", "a-c"}),
        ("(?:xxx|y|zz)-[ab]", "w", {"xxx-a", "zz-a", "y-a", "y-b"}),
        ("(?:xx[ab]|y)-", "w", {"xxa-", "xxb-"}),
        ("x*(?:y[ab])*", "w", {"yb", "xyb"}),
        (r"-(x[ab])=\1", "w", {"-xa=xa", "-xb=xb"}),
        (r"(x*)-[ab]\1", "w", {"-b", "x-bx"}),
        (r"(x)?-\1", "w", {"-", "x-x"}),
        ("(?<=x)(?<!y)(?=z)(?!w)-[ab]", "v", {"x-b"}),
        ("-(?=x[ab])", "v", {"-", "-xb"}),
        ("(?:x|yy)-", "(?:x|yy)=", {"yy-", "yy="}),
        ("(?:x+|yy)-[ab]", "w", {"x-b"}),
        ("x[ab]", "y[ab]", {"xb", "yb"}),
        ("(-[ab])x", "(-[ac])x", {"-bx", "-cx"}),
    ],
)
def test_each_variant_of_an_unshared_node_is_tried(left, right, expected):
    assert generated(left, right) >= expected


def test_a_huge_count_gives_a_string_of_limited_length():
    assert max(map(len, generated("(?:wxyz){1000000000}", "y"))) < 2100


def test_a_walk_passes_a_choice_without_alternatives():
    assert "b" in generated("a∅+b", "c", dialect="textbook")

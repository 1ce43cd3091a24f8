"""Java's `\\G`, which is followed exactly where it begins a pattern that cannot match nothing."""

import pytest

import regex_equiv as rx

from ..support.engines import engine
from ..support.oracle import reported


@pytest.mark.parametrize("pattern", [r"\Ga", r"\G ab?", r"\G(a|c)+?"])
def test_each_match_starts_where_the_last_one_ended(pattern):
    texts = ["aacaba", "ba"]
    regex = rx.parse(pattern, dialect="java", flags="x")
    found = [reported(regex.matches(text, mode="finditer"), "groups") for text in texts]
    assert found == engine("java").run(pattern, "x", "finditer", texts)


@pytest.mark.parametrize("pattern", [r"\G?a", r"\G ?a", "\\G#c\n*a", r"\G {0}a"])
def test_an_optional_anchor_does_not_hold_a_search_to_the_start(pattern):
    assert engine("java").run(pattern, "x", "search", ["ba"]) == [[((1, 2),)]]
    assert rx.equivalent(pattern, "a", dialect="java", flags="x", mode="search", same="spans")


@pytest.mark.parametrize(
    ("pattern", "position"), [(r"a|\Gb", 2), (r"\Ga\G?", 0), (r"\G", 0), (r"\Q..\E\G", 6)]
)
def test_later_matches_are_undecided_with_any_other_anchor(pattern, position):
    with pytest.raises(rx.Unsupported, match="where the next search starts") as raised:
        rx.parse(pattern, dialect="java").matches("a", mode="finditer")
    assert raised.value.position == position

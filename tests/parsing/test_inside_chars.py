"""A search is undecided only if the engine may find an empty match inside a character."""

import pytest

import regex_equiv as rx

UNICODE = {"dialect": "javascript", "flags": "u"}
CERTAIN = [r"\B", r"\B|a", r"\Ba*", r"\B(?:)", "(?!a)", "(?![ab])", "(?!^)", r"(?!(?!\B))"]
POSSIBLE = [r"()\B\1", r"()(?!\1)", r"()(?!(?!\1))"]


def certainties(pattern):
    """Return, for each quirk of `pattern`, whether it is known to match inside a character."""
    return [quirk.only_adds_empty_matches for quirk in rx.parse(pattern, **UNICODE)._pattern.quirks]


@pytest.mark.parametrize(
    "pattern",
    [r"\Ba", r"\B[ab]", r"\Ba+", r"\B^", r"\B(?=a)", r"\B(?!)", r"\B(?!a*)", r"\B|", r"\B|a*"],
)
def test_a_pattern_that_never_matches_there_or_matches_everywhere_is_decided(pattern):
    assert rx.equivalent(pattern, f"(?:{pattern})x{{0}}", mode="finditer", same="spans", **UNICODE)


@pytest.mark.parametrize("pattern", [*CERTAIN, *POSSIBLE, r"\B|^", r"\B|[ab]", r"()\B|\1"])
def test_a_match_there_is_certain_unless_it_needs_a_backreference(pattern):
    assert certainties(pattern) == [pattern not in POSSIBLE]


def test_only_the_same_tree_is_known_to_find_the_same_matches_there():
    options = UNICODE | {"mode": "finditer", "same": "spans"}
    assert rx.equivalent("(?![ab])", "(?![ba])", **options)
    with pytest.raises(rx.Unsupported, match="inside a character"):
        rx.equivalent(r"\B", r"\Bx{0}", **options)

"""The rewrites remove tags, order and the end of a match, and keep everything else."""

import pytest

from regex_equiv.terms.forms import ANYTHING, EPSILON, NOTHING
from regex_equiv.terms.rewrites import Rewrites

from .building import lowered


@pytest.mark.parametrize(
    ("pattern", "untagged"),
    [
        ("a(b)c(d)", "abcd"),
        ("(a)|(bc)", "a|bc"),
        ("(ab){2,3}?", "(?:ab){2,3}?"),
        ("(?>(a)|ab)c", "(?>a|ab)c"),
        ("(?=(a)b*)c", "(?=a)c"),
    ],
)
def test_removing_tags_gives_the_pattern_without_groups(pattern, untagged):
    builder, term, expected = lowered(pattern, untagged, "groups")
    assert Rewrites(builder.table).untagged(term) == expected


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("(a)|bc", "bc|a"),
        ("(ab)*?c", "(?:ab)*c"),
        ("(?>(a)|ab)c+", "(?>a|ab)c+?"),
        ("(?=(a))b", "(?=a)b"),
        (r"[\s\S]*|a", r"[\s\S]*"),
    ],
)
def test_patterns_that_differ_in_order_and_tags_alone_have_one_unordered_term(left, right):
    builder, *terms = lowered(left, right, "groups")
    assert len(set(map(Rewrites(builder.table).unordered, terms))) == 1


def test_a_branch_on_consumption_keeps_its_branches_apart():
    builder, tagged, plain = lowered("(a*)", "a*", "groups")
    table, rewrites = builder.table, Rewrites(builder.table)
    term = table.branch_on_consumed(tagged, NOTHING, table.tag(0))
    assert rewrites.untagged(term) == table.branch_on_consumed(plain, NOTHING, EPSILON)
    assert rewrites.unordered(term) == table.branch_on_consumed(
        rewrites.unordered(plain), NOTHING, EPSILON
    )


@pytest.mark.parametrize(
    ("pattern", "start"),
    [
        ("ab*", "a"),
        ("(a)(?=b)", "ab"),
        ("a(?>b|bc)", "a(?:b|bc)"),
        ("a(?!b)", "a(?!b)"),
        ("a*", ""),
    ],
)
def test_a_prefix_term_is_the_needed_start_followed_by_anything(pattern, start):
    builder, term, needed = lowered(pattern, start, "groups")
    rewrites = Rewrites(builder.table)
    assert rewrites.as_prefix(term) == builder.table.concat(rewrites.unordered(needed), ANYTHING)


@pytest.mark.parametrize(
    ("pattern", "expected"),
    [
        (r"\A", True),
        (r"(?<![\s\S])", True),
        (r"(?<=[\s\S])", False),
        ("(?<!a)", False),
        ("a", False),
    ],
)
def test_only_the_absence_of_any_earlier_character_is_the_start_of_the_text(pattern, expected):
    builder, term = lowered(pattern)
    assert builder.table.is_text_start(term) == expected


@pytest.mark.parametrize("pattern", ["(?>a|ab)b|c", "(?:(?>a|ab)b)*"])
def test_an_unordered_term_that_keeps_an_atomic_group_is_not_rewritten_again(pattern):
    builder, term = lowered(pattern)
    assert Rewrites(builder.table).unordered(term) == term

"""Test the fields of results."""

import pickle

import pytest

import regex_equiv as rx


@pytest.mark.parametrize(
    ("options", "expected", "text"),
    [
        ({}, rx.Match("ab", (0, 2)), "ab"),
        ({"mode": "search"}, rx.Match("ab"), None),
        ({"mode": "finditer"}, (rx.Match("ab"),), None),
        ({"mode": "finditer", "same": "spans"}, (rx.Match("ab", (0, 2)),), "ab"),
        ({"same": "groups"}, rx.Match("ab", (0, 2), ((0, 1), (1, 2)), (None, "x")), "ab"),
        ({"groups": [2, 1]}, rx.Match("ab", (0, 2), ((1, 2), (0, 1)), ("x", None)), "ab"),
    ],
)
def test_a_match_holds_what_was_compared(options, expected, text):
    sides = "(a)(?P<x>b)", "()(?P<x>)(?!)"
    first, second = rx.compare(*sides, **options), rx.compare(*sides[::-1], **options)
    assert (first.left, first.right, second.left, second.right) == (expected, None, None, expected)
    assert (expected[0] if isinstance(expected, tuple) else expected).text == text


@pytest.mark.parametrize(
    ("left", "right", "is_subset", "overlaps"),
    [("a", "a|b", True, True), ("a|b", "a", False, True), ("a", "b", False, False)],
)
def test_inclusion_and_overlap(left, right, is_subset, overlaps):
    assert (rx.is_subset(left, right), rx.overlaps(left, right)) == (is_subset, overlaps)


@pytest.mark.parametrize("ask", [rx.compare, rx.relate])
@pytest.mark.parametrize(
    ("left", "right", "empty_sides"),
    [
        ("a^", "a", ["left"]),
        ("a", "a^", ["right"]),
        ("a^", "b^", ["left", "right"]),
        ("^a", "a", []),
    ],
)
def test_a_side_that_matches_nothing_gets_a_note(ask, left, right, empty_sides):
    notes = ask(left, right, mode="fullmatch").notes
    assert [note.text.split()[1] for note in notes] == empty_sides


def test_notes_survive_pickling():
    result = rx.compare(r"\d", "[0-9]")
    copy = pickle.loads(pickle.dumps(result))
    assert (copy, [note.kind for note in copy.notes]) == (result, ["ascii-agrees"])


@pytest.mark.parametrize(("left", "right", "pairs"), [("a*", "a", 1), ("abc", "abd|abc", 4)])
def test_the_pairs_that_were_visited_are_counted(left, right, pairs):
    stats = rx.compare(left, right).stats
    assert 1 <= stats.iterations == stats.pairs_visited <= pairs

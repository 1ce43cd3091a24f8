"""Patterns whose groups do not correspond get advice on which groups to compare."""

import pytest

import regex_equiv as rx
from regex_equiv.notes.pairing import pairing_advice

AGREE = "they agree on the whole match and these groups: --groups "
GENERAL = "to compare only the groups that your code reads, use --groups"
ONLY_WHOLE = f"they agree on the whole match, which --groups 0 asks for; {GENERAL}"


def advice(left, right, **options):
    notes = rx.compare(left, right, **{"same": "groups", **options}).notes
    return [note.text for note in notes if note.kind == "group-pairing"]


@pytest.mark.parametrize(
    ("left", "right", "text"),
    [
        ("(a)", "b", "the whole matches differ too: see --same spans"),
        ("(a)b", "ab", ONLY_WHOLE),
        ("(a)(b)(c)", "a(b)(c)", AGREE + "2=1,3=2"),
        ("a(b)(c)", "(a)(b)(c)", AGREE + "1=2,2=3"),
        ("((a))", "(a)", AGREE + "1"),
        ("(a)", "((a))", AGREE + "1"),
        ("(x)(a)", "x(((a)))", AGREE + "2"),
        ("x(((a)))", "(x)(a)", AGREE + "2"),
        ("(x)(?P<n>a)", "x(?P<n>((a)))", AGREE + "n"),
        ("((?P<n>a))", "(?P<n>a)", AGREE + "n"),
        ("(?P<n>(a))", "(a)", AGREE + "1"),
        ("((?P<n>a))", "(?P<m>a)", AGREE + "1"),
        ("(?P<n>a)(?P<m>b)", "(?P<m>a)(?P<n>b)", AGREE + "1,2"),
        ("(a)(b)(?P<n>c)", "(a)b(?P<n>c)", AGREE + "1,n"),
    ],
)
def test_groups_are_paired_by_name_and_then_by_the_nearest_number(left, right, text):
    assert advice(left, right) == [text]


def test_a_name_that_two_groups_share_is_not_advised():
    assert advice("(?<n>a)|(?<n>b)", "(?<n>a)|b", dialect="javascript") == [AGREE + "1"]


@pytest.mark.parametrize(
    ("left", "right", "options"),
    [
        ("(a)b", "a(b)", {}),
        ("(a)", "b", {"same": "spans"}),
        ("(a)(b)", "a(b)", {"groups": [1]}),
        ("(?!)(a)", "(?!)", {}),
    ],
)
def test_no_advice_is_given_unless_all_groups_were_compared_in_vain(left, right, options):
    assert advice(left, right, **options) == []


@pytest.mark.parametrize(("whole_differs", "text"), [(None, GENERAL), (False, ONLY_WHOLE)])
def test_nothing_is_claimed_about_groups_that_cannot_be_compared(whole_differs, text):
    left, right = rx.parse("(a)")._pattern, rx.parse("((a))")._pattern
    assert (
        pairing_advice(left, right, lambda groups: None if groups else whole_differs, True) == text
    )


def test_the_search_for_pairs_stops_when_its_steps_are_used_up(monkeypatch):
    assert advice("(a)(b)(c)", "(a)(b)c") == [AGREE + "1,2"]
    monkeypatch.setattr("regex_equiv.notes.verdict._MAX_PAIRING_STEPS", 0)
    assert advice("(a)(b)(c)", "(a)(b)c") == [GENERAL]

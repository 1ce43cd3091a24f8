"""Which backreferences automata can follow exactly, and which characters they can match."""

import pytest

from regex_equiv.charset import ALL_CHARS, ASCII, CharSet
from regex_equiv.runtime.budget import Budget
from regex_equiv.syntax.nodes import Backreference
from regex_equiv.syntax.references import survey_references, without_needless_case_folding

from .matching import parsed


def survey(source, dialect="python", universe=ALL_CHARS):
    return survey_references(parsed(source, dialect), universe, Budget())


def ideographs(count, skipped=0):
    first = 0x4E00 + skipped
    return f"[{chr(first)}-{chr(first + count - 1)}]"


@pytest.mark.parametrize(
    ("source", "is_exact"),
    [
        (r"([0-9][0-9][0-9]x(?=.*))\1", True),
        (r"([0-9][0-9][0-9][ab])\1", False),
        (r"(\d{3}|(?=a))\1", False),
        (r"((?=a)|[0-8]\d\d|[0-8]\d|[0-8])\1", True),
        (r"([ab]{9})\1", True),
        (r"([ab]{10})\1", False),
        (r"([ab]{0,8})\1", True),
        (r"([ab]{0,9})\1", False),
        (r"([ab]{20})\1", False),
        (r"(a{1001})\1", False),
        (r"(a)?((?(1)[0-4]\d\d|[5-9]\d\d))\2", True),
        (r"(a)?((?(1)[0-5]\d\d|[5-9]\d\d))\2", False),
        (r"([0-8])(\1\d\d)\2", True),
        (r"(\d)(\1\d\d)\2", False),
        (r"(?|([0-4]\d\d)|([5-9]\d\d))\1", True),
        (r"(?|([0-5]\d\d)|([5-9]\d\d))\1", False),
        (r"(a\1?)+", False),
        (r"(a+)(b)\2", True),
    ],
)
def test_the_texts_of_a_group_are_counted_through_each_construct(source, is_exact):
    assert (survey(source, "pcre2").quirks == []) == is_exact


def test_only_the_characters_that_inputs_can_have_are_counted():
    assert survey(r"(.)\1", universe=ASCII).too_many_texts is None


def test_the_first_reference_with_too_many_texts_is_reported():
    (quirk,) = survey(r"(a)(b+)\1\2\2").quirks
    assert (quirk.construct, quirk.position) == ("backreference", 9)
    assert quirk.why == "its group can hold more than 1,000 different texts"


@pytest.mark.parametrize(("third", "is_exact"), [("\u4e00", True), ("a", False)])
def test_all_references_together_may_match_two_thousand_characters(third, is_exact):
    source = rf"({ideographs(1000)})({ideographs(1000, 1000)})({third})\1\2\3"
    assert (survey(source).too_many_texts is None) == is_exact


@pytest.mark.parametrize(
    ("dialect", "source", "chars"),
    [
        ("python", r"(ab|[cd]é)(e)\1", "abcd"),
        ("python", r"(a)(b)\1\2", "ab"),
        ("python", r"(a(?=b))\1", "a"),
        ("python", r"(a)(b\1)\2", "ab"),
        ("python", r"(a)(?i:\1)", "aA"),
        ("python", r"(a)((?i:\1))\2", ASCII),
        ("pcre2", r"(?|(a)|(b))\1", "ab"),
    ],
)
def test_references_match_the_characters_of_their_groups(dialect, source, chars):
    assert survey(source, dialect, ASCII).chars == CharSet.of(chars)


def test_case_variants_are_found_for_the_largest_group_that_is_exact():
    assert "A" in survey(rf"(a|{ideographs(999)})(?i:\1)").chars


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (r"x(?=(a))b\1", ("reference to a group in this lookaround", 1)),
        (r"x(?<=(a))\1", ("reference to a group in this lookaround", 1)),
        (r"x(?<!(a))\1", ("reference to a group in this lookaround", 1)),
        (r"(?<=x(?!(a)))\1", ("reference to a group in this lookaround", 5)),
        (r"(a)(?<=\1)", ("reference inside a lookbehind", 7)),
        (r"(a)(?<=(?=\1))", ("reference inside a lookbehind", 10)),
        (r"(?!(a)\1)", None),
        (r"(a)(?=\1)", None),
        (r"(a)(?=(b))(?<=(a))\1", None),
    ],
)
def test_captured_text_cannot_leave_a_lookaround_or_enter_a_lookbehind(source, expected):
    quirks = survey(source, "javascript").quirks
    assert [quirk[:2] for quirk in quirks] == ([expected] if expected else [])


@pytest.mark.parametrize(
    ("source", "stays_caseless"),
    [
        (r"""(?i)(['"])a\1""", False),
        (r"(?i)(['a])\1", True),
        (r"(?i)(')(a)\1\2", True),
        (rf"(?i)({ideographs(1000)})\1", False),
        (r"(?i)(.)\1", True),
    ],
    ids=ascii,
)
def test_a_reference_stays_caseless_only_if_case_can_matter(source, stays_caseless):
    pattern = without_needless_case_folding(parsed(source), Budget())
    is_caseless = {bool(node.fold) for node in pattern.nodes if isinstance(node, Backreference)}
    assert is_caseless == {stays_caseless}


def test_a_group_that_holds_a_caseless_reference_has_too_many_texts():
    assert survey(r"(?i)(a)(\1)\2", universe=ASCII).too_many_texts.position == 11


def test_a_conditional_cannot_enter_a_lookbehind():
    assert (
        survey("(a)?(?<=(?(1)a|b))").across_lookaround.construct == "reference inside a lookbehind"
    )

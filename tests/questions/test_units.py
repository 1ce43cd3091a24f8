"""Test the strings and spans of questions whose operands count characters in different units."""

import pytest

import regex_equiv as rx
from regex_equiv.options import DEFAULTS
from regex_equiv.questions.question import Question
from regex_equiv.syntax.pattern import Units

READINGS = {
    "points": {"dialect": "python"},
    "scalars": {"dialect": "re2"},
    "units": {"dialect": "javascript"},
    "pairs": {"dialect": "javascript", "flags": "u"},
    "bytes": {"dialect": "pcre2"},
    "letters": {"dialect": "textbook"},
}


def read(operand):
    """Parse "reading:pattern"."""
    reading, _, pattern = operand.partition(":")
    return rx.parse(pattern, **READINGS[reading])


@pytest.mark.parametrize(
    ("left", "right", "char", "indexed", "ends"),
    [
        ("points:.", "units:.", "😀", "\ud83d\ude00", [2, 1]),
        ("pairs:.", "units:.", "😀", "\ud83d\ude00", [2, 1]),
        ("points:.", "bytes:.", "é", "é".encode(), [2, 1]),
        ("bytes:.", "points:.", "😀", "😀".encode(), [1, 4]),
        ("units:.", "bytes:.", "😀", "😀".encode(), [2, 1]),
        ("units:.", "bytes:.", "€", "€".encode(), [3, 1]),
        ("units:..", "units:.", "😀", "\ud83d\ude00", [2, 1]),
    ],
    ids=ascii,
)
def test_spans_count_the_smaller_units(left, right, char, indexed, ends):
    result = rx.compare(read(left), read(right), mode="match", same="spans", alphabet=char)
    assert result.counterexample == char
    assert [result.left, result.right] == [rx.Match(indexed, (0, end)) for end in ends]


def test_groups_count_the_smaller_units():
    sides = read("points:(x)?(?<=é)(é)"), read("bytes:()()(?!)")
    assert rx.compare(*sides, mode="search", same="groups").left.groups == (None, (2, 4))


@pytest.mark.parametrize(
    ("left", "right", "options", "expected"),
    [
        (r"units:\ud800", "pairs:[]", {}, "\ud800"),
        (r"units:\ud800", "pairs:[]", {"alphabet": "\ud800😀"}, "\ud800"),
        (r"units:\ud800", "units:[]", {"alphabet": "\ud800😀"}, "\ud800"),
        (r"units:\ud800", "points:(?!)", {}, None),
        (r"units:\ud83d", "units:[]", {"alphabet": "😀"}, None),
        (r"pairs:\ud800", "points:(?!)", {}, "\ud800"),
        (r"points:\ud800\udc00", "points:(?!)", {}, "\ud800\udc00"),
        (r"points:\ud800\udc00", "pairs:[]", {}, None),
        (r"points:\ud800\udc00|\udc00\ud800a", "pairs:[]", {}, "\udc00\ud800a"),
        ("units:..", "units:[]", {"alphabet": "😀"}, "😀"),
        (r"units:\ud83d\ude00", "units:[]", {"alphabet": "\ud83d\ude00"}, "😀"),
        ("letters:é", "points:(?!)", {"within": read(r"bytes:\xc3\xa9")}, "é"),
        (r"bytes:\xe9", "bytes:(?!)", {}, "é"),
        (r"bytes:\xe9", "points:(?!)", {}, None),
        (r"bytes:\xe9", "letters:é", {}, None),
        ("letters:é", r"bytes:\xe9", {}, None),
        ("letters:ж", r"bytes:\xd0\xb6", {}, None),
        ("letters:a", "letters:b", {"within": read("units:b")}, "b"),
        ("letters:é", "letters:∅", {"within": read(r"bytes:\xe9")}, "é"),
        (r"bytes:\xe9|a", "bytes:a", {"within": read("letters:é")}, "é"),
        ("points:.", "points:a", {"within": read(r"bytes:\xc3\xa9")}, "é"),
    ],
    ids=ascii,
)
def test_which_strings_are_inputs(left, right, options, expected):
    assert rx.compare(read(left), read(right), **options).counterexample == expected


@pytest.mark.parametrize(
    ("left", "right", "options", "has_note"),
    [
        ("points", "units", {}, True),
        ("points", "scalars", {}, True),
        ("scalars", "points", {}, True),
        ("points", "points", {}, False),
        ("scalars", "scalars", {}, False),
        ("points", "pairs", {}, False),
        ("units", "pairs", {}, False),
        ("points", "units", {"alphabet": "a"}, False),
        ("points", "scalars", {"alphabet": "a"}, False),
    ],
)
def test_leaving_out_lone_surrogates_gets_a_note(left, right, options, has_note):
    result = rx.compare(read(f"{left}:[^a]*"), read(f"{right}:[^a]*"), **options)
    assert result.equivalent
    assert ("well-formed-only" in [note.kind for note in result.notes]) == has_note


@pytest.mark.parametrize(
    ("left", "right", "unit"),
    [
        ("points", "points", "characters"),
        ("bytes", "bytes", "characters"),
        ("points", "bytes", "bytes"),
        ("points", "units", "code units"),
    ],
)
def test_a_limit_names_the_unit_of_the_length_that_was_reached(left, right, unit):
    with pytest.raises(rx.LimitExceeded, match=rf"up to \d+ {unit}$"):
        rx.compare(read(f"{left}:a{{90}}"), read(f"{right}:a{{91}}"), max_states=30)


@pytest.mark.parametrize("other", ["units", "bytes"])
def test_rules_in_different_units_share_their_inputs(other):
    first, second = rx.check_rules([read(r"points:(😀+)\1"), read(f"{other}:[^a]{{4,}}")])
    assert (first.example, second.overlaps) == ("😀😀", {0: "😀😀"})


@pytest.mark.parametrize("order", [1, -1])
def test_bytes_cannot_be_compared_with_text(order):
    with pytest.raises(TypeError, match="cannot compare a bytes pattern"):
        rx.compare(*[b"a", "a"][::order])


@pytest.mark.parametrize(
    ("other", "encoded"), [("points", "😀"), ("units", "\ud83d\ude00"), ("bytes", "ð\x9f\x98\x80")]
)
def test_text_is_converted_to_and_from_the_common_units(other, encoded):
    inputs = Question("a", read(f"{other}:a"), DEFAULTS).inputs
    assert inputs.from_units("😀", Units.CODE_POINTS) == encoded
    assert inputs.from_units(encoded, inputs.units) == encoded
    assert [inputs.in_own_units(side, encoded) for side in inputs.originals] == ["😀", encoded]
    assert (inputs.includes(""), inputs.includes(encoded)) == (True, True)
    assert inputs.includes(encoded[:1]) == (other == "points")

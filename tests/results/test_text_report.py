"""Test the wording and the layout of the text reports."""

from dataclasses import replace

import pytest

import regex_equiv as rx

NOTHING = "(?!)"
# No part of this text is repeated.
VARIED = "".join(map(chr, range(0x100, 0x200)))


def lines(left, right, **options):
    return str(rx.compare(left, right, **options)).splitlines()


def shown_as(string):
    """Return how a report writes `string` as a counterexample."""
    report = str(replace(rx.compare("a", "b"), counterexample=string))
    return report.splitlines()[1].removeprefix("  on ")


@pytest.mark.parametrize(
    ("options", "question"),
    [
        ({"flags": "i", "mode": "match"}, "python with flags i, match, same strings"),
        ({"alphabet": rx.ASCII}, "python, fullmatch, same strings, over ASCII"),
        ({"alphabet": "ab"}, "python, fullmatch, same strings, over [ab]"),
        ({"same": "groups"}, "python, fullmatch, same groups"),
        ({"groups": []}, "python, fullmatch, same groups 0"),
        ({"groups": "1,1=x"}, "python, fullmatch, same groups 1,1=x"),
        (
            {"within": "a", "excluding": "b"},
            "python, fullmatch, same strings, within a, excluding b",
        ),
    ],
)
def test_the_verdict_names_the_question(options, question):
    assert lines("(?P<x>a)", "(?P<x>a)", **options) == [f"equivalent ({question})"]


def test_sides_that_are_read_differently_are_both_named():
    assert lines("1", rx.parse("1", dialect="re2", flags="i")) == [
        "equivalent (python against re2 with flags i, fullmatch, same strings)"
    ]


@pytest.mark.parametrize(
    ("string", "expected"),
    [
        ("", "'' (the empty string)"),
        (b"", "b'' (the empty string)"),
        (b"\xe9", r"b'\xe9'"),
        ("\x7f", r"'\x7f'"),
        ("\x80a\x80", r"'\x80a\x80' (U+0080)"),
        ("£¥§", "'£¥§' (U+00A3 POUND SIGN, U+00A5 YEN SIGN, U+00A7 SECTION SIGN)"),
        ("£¥§é", "'£¥§é' (U+00A3 POUND SIGN, U+00A5 YEN SIGN, U+00A7 SECTION SIGN, ...)"),
        ("x" * 100, repr("x" * 100)),
        ("x" * 101, "'x' * 101"),
        ("<" + "ab" * 60 + ">", "'<' + 'ab' * 60 + '>'"),
        ("x" * 90 + "y" * 20 + "z" * 19, f"'x' * 90 + 'y' * 20 + '{'z' * 19}'"),
    ],
    ids=lambda value: ascii(value)[:20],
)
def test_how_a_counterexample_is_written(string, expected):
    assert shown_as(string) == expected


def test_a_counterexample_that_may_not_be_shortest_says_so():
    result = replace(rx.compare("a", NOTHING), is_shortest=False)
    assert str(result).splitlines()[1] == "  on 'a'; a shorter string may also tell them apart"


def test_descriptions_line_up_after_wide_characters():
    assert lines("a|日本", "b")[2:] == [
        "  left   a|日本   matches",
        "  right  b        does not match",
    ]


@pytest.mark.parametrize(
    ("shared", "length", "start"), [(40, 70, 0), (41, 70, 21), (41, 60, 0), (41, 61, 21)]
)
def test_a_long_pattern_is_shown_from_shortly_before_the_difference(shared, length, start):
    left = VARIED[:length]
    expected = "..." + left[start:] if start else left if length <= 60 else left[:57] + "..."
    assert lines(left, left[:shared] + "x")[2].split()[1] == expected


def test_equal_long_patterns_are_shown_from_their_start():
    pattern = "a" + "1" * 70
    assert lines(pattern, rx.parse(pattern, flags="i"))[2].split()[1] == pattern[:57] + "..."


@pytest.mark.parametrize(
    ("left", "right", "options", "descriptions"),
    [
        ("a", NOTHING, "search spans", ["matches 'a' at 0..1", "does not match"]),
        (NOTHING, "a", "finditer spans", ["does not match", "match 1 is 'a' at 0..1"]),
        ("a", "a|(?<=a)b", "finditer spans", ["has no match 2", "match 2 is 'b' at 1..2"]),
        ("ab?", "a", "match spans", ["matches 'ab' at 0..2", "matches 'a' at 0..1"]),
        ("(a)()", "a", "match groups", ["matches, with 2 groups", "matches, with 0 groups"]),
        ("()(?P<n>a)", "()(a)", "match groups", ["group 2 is named 'n'", "group 2 has no name"]),
        ("()(a)", "()a()", "match groups", ["group 2 is 'a' at 0..1", "group 2 is '' at 1..1"]),
        (
            "(?P<n>a)|b",
            "(?P<n>[ab])",
            "finditer groups",
            ["in match 1, group 1 (n) did not take part", "in match 1, group 1 (n) is 'b' at 0..1"],
        ),
    ],
)
def test_the_first_difference_is_described(left, right, options, descriptions):
    mode, same = options.split()
    found = lines(left, right, mode=mode, same=same)
    sides = [line for line in found if line.startswith(("  left ", "  right "))]
    assert [line.split(maxsplit=2)[2] for line in sides] == descriptions


@pytest.mark.parametrize(
    ("groups", "left", "right"),
    [("2=1", "2 (x)", "1 (y)"), ("x=y", "x", "y"), ("1=2,x=1", "x", "1 (y)")],
)
def test_a_chosen_group_is_called_as_it_was_chosen(groups, left, right):
    report = str(rx.compare("(b)(?P<x>a)", "(?P<y>(b)a)", groups=groups))
    assert f"group {left} is 'a' at 1..2\n" in report
    assert f"group {right} is 'ba' at 0..2\n" in report


@pytest.mark.parametrize(
    ("pattern", "text", "marks"),
    [
        ("(?<=a)bc(?=d)", "abcd", " ~~"),
        ("(?<=a)(?=d)", "ad", " ^"),
        ("(?<=日)本", "日本", "  ~~"),
        ("(?<=\n)\t", r"\n\t", "  ~~"),
        ("(?<=a{30})b", "a" * 30 + "b", " " * 30 + "~"),
        ("(?<=a{31})b", "..." + "a" * 30 + "b", " " * 33 + "~"),
        ("b(?=a{31})", "b" + "a" * 27 + "...", "~"),
    ],
    ids=lambda value: ascii(value)[:20],
)
def test_the_span_is_underlined(pattern, text, marks):
    assert lines(pattern, NOTHING, mode="search", same="spans")[3:5] == [
        " " * 9 + text,
        " " * 9 + marks,
    ]


def test_the_differing_group_is_underlined():
    assert lines("a(?P<x>b)", "(a)b", same="groups")[3:5] == ["         ab", "          ~"]


@pytest.mark.parametrize(("length", "ending"), [(40, ""), (41, "...")])
def test_a_repr_shows_40_characters(length, ending):
    result = rx.compare("a" * length, NOTHING)
    assert repr(result) == f"<Comparison: different on '{'a' * 40}'{ending}>"


def test_only_a_pairing_of_groups_is_a_note_in_the_report():
    assert len(lines(r"\d", "[0-9]", same="groups")) == 6
    assert lines("(a)(b)", "a(b)", same="groups")[-1].endswith("--groups 2=1")


def test_a_relation_lists_an_example_from_each_region():
    assert str(rx.relate("a", "a|b", excluding=", same strings")).splitlines() == [
        "subset (python, fullmatch, excluding , same strings): "
        "the right matches all that the left does, and more",
        "  only left   none",
        "  only right  'b'",
        "  both        'a'",
    ]

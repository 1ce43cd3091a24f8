"""What dk.brics expressions match, and why an invalid one is rejected."""

import pytest

import regex_equiv as rx

from ..support.oracle import strings


def accepted(pattern, texts):
    regex = rx.parse(pattern, dialect="brics")
    return [text for text in texts if regex.accepts(text)]


@pytest.mark.parametrize(
    ("pattern", "expected"),
    [
        ("", [""]),
        ("()", [""]),
        ("#", []),
        (".", ["a", "b"]),
        ("a@&@b", ["ab", "aab", "abb"]),
        ("~(..@)", ["", "a", "b"]),
        ("a|bb|(a|b)a", ["a", "aa", "ba", "bb"]),
        ("a?b", ["b", "ab"]),
        ("a*", ["", "a", "aa", "aaa"]),
        ("a+", ["a", "aa", "aaa"]),
        ("a{2}", ["aa"]),
        ("a{2,}", ["aa", "aaa"]),
        ("a{1,2}", ["a", "aa"]),
        ("a{2,2}", ["aa"]),
        ("a{2,1}", []),
        ('"ab"', ["ab"]),
        (r"\a", ["a"]),
        ("[a]", ["a"]),
        (r"[\a]", ["a"]),
        ("[^a]", ["b"]),
        ("[a-a]", ["a"]),
        (r"[\a-\b]", ["a", "b"]),
        ("[b-a]", []),
        ("[c-ab]", ["b"]),
    ],
)
def test_an_expression_accepts_exactly_its_strings(pattern, expected):
    assert accepted(pattern, strings("ab", 3)) == expected


@pytest.mark.parametrize(
    ("low", "high"),
    [
        *[("0", "9"), ("3", "3"), ("2", "7"), ("00", "99"), ("00", "42"), ("17", "99")],
        *[("007", "011"), ("001", "5"), ("0", "10"), ("5", "100"), ("12", "105"), ("123", "456")],
        *[("20", "3"), ("+1", "12"), ("+1", "+5"), ("100", "399"), ("10", "1000"), ("٣", "٥")],
    ],
    ids=ascii,
)
def test_an_interval_has_a_fixed_width_only_if_its_ends_are_equally_long(low, high):
    first, last = sorted((int(low), int(high)))
    numerals = "|".join(
        str(n).zfill(len(low) * (len(low) == len(high))) for n in range(first, last + 1)
    )
    expected = f"({numerals})" if len(low) == len(high) else f"0*({numerals})"
    assert rx.equivalent(f"<{low}-{high}>", expected, dialect="brics")
    middle = str((first + last) // 2).zfill(len(low))
    assert accepted(f"<{low}-{high}>", [middle, "1" + middle.zfill(4)]) == [middle]


def test_a_count_in_the_wrong_order_matches_nothing():
    assert rx.equivalent("(a?){2,1}|b{3,1}", "#", dialect="brics")


@pytest.mark.parametrize(
    ("pattern", "reason", "position"),
    [
        ("a<1-2", "missing > to close the interval or name", 1),
        ("a<1-b>", "bad interval", 1),
        ("a<name>", "unknown automaton name", 1),
        ("a{,2}", "expected {n}, {n,} or {n,m}", 1),
        ("a{2147483648}", "the repetition number is too large", 1),
        ("(a)b)", "unbalanced parenthesis", 4),
        ("(a)(b", "missing ) for the group that opens", 3),
        ("a|", "unexpected end of pattern", 2),
    ],
)
def test_an_invalid_expression_is_reported_at_its_fault(pattern, reason, position):
    with pytest.raises(rx.PatternError) as raised:
        rx.parse(pattern, dialect="brics")
    assert (raised.value.reason, raised.value.position) == (reason, position)


def test_there_are_no_flags():
    with pytest.raises(rx.UsageError, match="it has no flags"):
        rx.parse("a", dialect="brics", flags="i")


@pytest.mark.parametrize(
    ("pattern", "notes"),
    [(r"\d", [r"\d is the letter d in this dialect; write a class"]), (r"\.", []), ("d", [])],
)
def test_an_escape_that_is_a_class_elsewhere_gets_a_note(pattern, notes):
    assert [note.text for note in rx.compare(pattern, pattern, dialect="brics").notes] == notes

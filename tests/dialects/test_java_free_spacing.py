"""Under Java's flag x, white space inside a construct is read as the JDK reads it, or refused."""

import pytest

import regex_equiv as rx

from ..support.engines import engine
from ..support.oracle import reported

TEN_GROUPS = "(a)" * 10


@pytest.mark.parametrize(
    ("pattern", "text"),
    [
        *((r"\t 1", "\t1"), (r"\x41 1", "A1"), (r"\u0041 \u0042", "AB"), (r"\cA 1", "\x011")),
        *(
            (r"\01 8", "\x018"),
            (r"\01\ u", "\x01 u"),
            (r"\x41\ u", "A u"),
            (r"\ud83d a", "\ud83da"),
        ),
        *((r"\ud83d\ a", "\ud83d a"), (r"\ud83da u", "\ud83dau"), (r"\ud83d\ude00 1", "😀1")),
        *((r"\p{L} 1", "a1"), (r"\pL 1", "a1"), (r"a\b {2}", "a"), (r"a\bbb }|a", "a")),
        *(
            ("( a)(?: b)", "ab"),
            ("(?: ) ?a", "a"),
            ("[a - c]", "b"),
            ("[a &]", "&"),
            ("[ ^a]", "^"),
        ),
        *(("a{1, 2 }", "aa"), ("a{1#c\n,2}", "aa"), ("a + ?", "aa"), ("(?-x) a(?x) b", " ab")),
        *(("(a)" * 9 + r"\1 0", "a" * 10 + "0"), (TEN_GROUPS + r"\1 b", "a" * 11 + "b")),
    ],
    ids=ascii,
)
def test_white_space_between_constructs_is_skipped(pattern, text):
    matches = rx.parse(pattern, dialect="java", flags="x").matches(text, mode="search")
    assert matches
    assert [reported(matches, "groups")] == engine("java").run(pattern, "x", "search", [text])


@pytest.mark.parametrize(
    ("pattern", "position"),
    [
        *((text, 1) for text in (r"a\x 41", r"a\x4 1", r"a\x{ 41}", r"a\x{0000000000041 }")),
        *((text, 1) for text in (r"a\0 1", r"a\01 1", r"a\c A", r"a\u004 1", "a\\x4#c\n1")),
        *((text, 1) for text in (r"a\ud83d \ude00", r"a\ud83d\ ude00", r"a\N {SPACE}")),
        *((text, 1) for text in (r"a\N{DIGIT ONE}", r"a\p L", r"a\p{ L}", r"a\b {g}", r"a\b{g }")),
        *((text, 1) for text in ("a( ?:b)", "a(? :b)", "a(?i )", "a(?< =b)", "a{1#}\n}")),
        *(("[a& &b]", 2), ("[+- ]]", 2), ("[a](? :b)", 3), (TEN_GROUPS + r"\1 0", 30)),
        *((r"(?<n>a)\k <n>", 7), (r"(?<firstLetter>a)\k<firstLetter >", 17)),
    ],
    ids=ascii,
)
def test_white_space_inside_a_construct_is_unsupported(pattern, position):
    assert engine("java").is_valid(pattern, "x")
    with pytest.raises(rx.Unsupported, match="white space or a comment inside") as raised:
        rx.parse(pattern, dialect="java", flags="x")
    assert raised.value.position == position


@pytest.mark.parametrize(
    "pattern", [r"\xZ", r"\x-a b", r"\y a", "*ab c", "(?%) a", "a{1 x}", r"\B{g }", r"\x{110000} "]
)
def test_white_space_does_not_hide_an_error(pattern):
    assert not engine("java").is_valid(pattern, "x")
    with pytest.raises(rx.PatternError):
        rx.parse(pattern, dialect="java", flags="x")

"""Which characters PCRE2's escapes, properties and classes match."""

import pytest

import regex_equiv as rx

from ..support.engines import engine
from .test_pcre2_syntax import check_matches, words

NARROW = "\0\1\b\t\n\v\x1b\x1f !$-189?@AKZ]^_abcgk\x7f\x85\xa0\xad²Éé\xff"
WIDE = NARROW + "Āıſǅ\u0301λ\u061c٣\u180e\u2003\u2028‿\u2066€\u212aーアＡ\U0010ffff"
POSIX_NAMES = "alnum alpha ascii blank cntrl digit graph lower print punct space upper word xdigit"


def check_members(dialect, pattern, flags, text):
    """Fail unless `pattern` matches the same characters of `text` as in the real engine."""
    check_matches(dialect, pattern, flags, [text], "finditer")


@pytest.mark.parametrize(
    "pattern",
    [
        *words(r"""
            \d \D \s \w \W \h \v \x{100} \x{10ffff} \N{U+3bb} \o{400} \400 λ \λ [λ-€]
            (?aD)\d (?aD)\w (?aS)\s (?aW)\W (?a)(?-aD)\d
            (?aP)[[:alpha:]] (?aT)[[:alpha:]] (?aT)[[:xdigit:]] (?aP)(?-aT)[[:alpha:]]
            (?i)k (?i)[k] (?ir)k (?ir)é (?ir)ſ (?r)k (?i)[[:upper:]] (?i)\p{Ll} (?i)\pN
            \p{Lu} \p{^Lu} \p{L&} \p{Greek} \p{Katakana} \p{sc:Katakana} \p{Xuc}
            \p{Script=Greek} \p{Script_Extensions:Kana} \p{bidi_class:AN} \p{-_^l_u}
            \o{01234567} [\p{Any}\pL] [^\pLa1] [\pN\p{Lu}] [\P{Any}a]
        """),
        *(f"[[:{name}:]]" for name in POSIX_NAMES.split()),
        "[[:^alpha:]]",
    ],
    ids=ascii,
)
def test_a_set_of_code_points_is_that_of_the_engine(pattern):
    check_members("pcre2", pattern, "u", WIDE)


@pytest.mark.parametrize(
    "pattern",
    [
        *words(r"""
            . (?s). \N (?s)\N \d \D \s \S \w \W \h \H \v \V
            \e \t \- \cA \ca \c? \0 \01 \101 \377 \x1 \x41 \x{41} \x{ff} \o{101}
        """),
        *[r"\c ", r"\c~|\c}|!", r"\x{ 41 }"],
        *words(r"""
            [a-c] [^a-c] [a-] [\d-] [-a] []a] [^]a] [\b] [\8\9] [\g\k] [\1\x41] [\W\d]
            [\Qa-c\E] [\Q^a\E-c] [1-\Q9a\E] [\Qa\E-\Qc\E] [\Qab\E-] [\E^a] [\Q\Ea^]
            [1-\Q9\E-a] [1-\Q9a\E_-] (?xx)[^^] [^\E^] [\Ea]
            (?i)k (?i)\xe9 (?i)[a-c] (?i)[^k] (?ir)\xe9 (?ir)k (*UCP)(?ir)\xe9
            [[:upper:]] [[:^lower:]] (?i)[[:upper:]] (?i)[[:^lower:]] (?i)[[:digit:]]
            (*UCP)\w (*UCP)[[:alpha:]] \pL \PL \p{L} \p{Any} \P{Any} [\P{Any}a]
            [\p{Any}] [\p{Any}a] [^\p{Any}] [\p{Any}\pL] [\p{Any}\pLa] [\P{Any}\pL]
            (*UCP)[\p{Any}[:alpha:]] (*UCP)[\p{Any}[:blank:]] (*UCP)[\p{Any}[:ascii:]]
        """),
    ],
)
def test_a_set_of_bytes_is_that_of_the_engine(pattern):
    check_members("pcre2", pattern, "", NARROW)


def test_restricted_case_folding_keeps_the_pairs_within_ascii_and_beyond_it():
    check_matches("pcre2", r"(?r)(.)\1", "iu", ["kK", "k\u212a", "éÉ", "ſs", "σς"])


def test_fullwidth_hexadecimal_digits_end_where_the_engine_says():
    check_members("pcre2", "[[:xdigit:]]", "u", "／０９：＠ＡＦＧ｀ａｆｇ")


def separate(first, count):
    return "".join(chr(first + 2 * index) for index in range(count))


@pytest.mark.parametrize(
    ("members", "loses_some"),
    [
        (r"\xff-\x{17e}" + separate(0x8000, 5), True),
        (r"\xff-\x{100}" + separate(0x8000, 5), True),
        (r"\xff-\x{9000}" + separate(0x10000, 5), True),
        (r"\xff-\x{17e}" + separate(0x8000, 4), False),
        (r"\xff-\x{17e}" + separate(0x7FFF, 5), False),
        (r"\x{100}-\x{17e}" + separate(0x8000, 5), False),
        (r"\xff\x{101}-\x{17e}" + separate(0x8000, 5), False),
        (r"\xff-\x{17e}", False),
        (r"a\xff-\x{7fff}" + separate(0x8002, 5), True),
        (r"\xff-\x{17e}\x{7fff}" + separate(0x8000, 5), False),
    ],
    ids=lambda value: ascii(value)[:40],
)
def test_a_long_class_loses_the_upper_part_of_a_range_across_latin_1(members, loses_some):
    pattern = f"[{members}]"
    check_members("pcre2", pattern, "u", "\xffĀāž\u7fff\u8000\u8002\u9000\U00010000")
    notes = rx.compare(pattern, pattern, dialect="pcre2", flags="u").notes
    assert any("10.45 to 10.47 lose part of a range" in note.text for note in notes) == loses_some


def test_the_flag_x_skips_no_wide_space_without_utf():
    assert engine("pcre2").run("a\x85b\xa0", "x", "fullmatch", ["ab\xa0"]) == [[((0, 3),)]]
    assert rx.parse(b"a\x85b\xa0", dialect="pcre2", flags="x").accepts(b"ab\xa0")
    with pytest.raises(rx.Unsupported, match="non-ASCII"):
        rx.parse("a\u2028b", dialect="pcre2", flags="x")

"""Java's characters, loops and lookbehinds match as they do in the JDK."""

from contextlib import nullcontext

import pytest

import regex_equiv as rx

from ..support.engines import engine
from ..support.oracle import reported


def assert_matches_as_in_the_jdk(flags, pattern, texts):
    regex = rx.parse(pattern, dialect="java", flags=flags)
    found = [reported(regex.matches(text, mode="finditer"), "groups") for text in texts]
    assert found == engine("java").run(pattern, flags, "finditer", texts)


@pytest.mark.parametrize(
    ("flags", "pattern", "text"),
    [
        ("q", r"\Qa.\E", r"a. \Qa.\E"),
        ("qi", "a", "aA"),
        ("qiu", "ß", "ßẞ"),
        ("qc", "é", "é e\u0301"),
        ("", r"\Q1é.2\E+|\Q\E\\Q|\Q(", r"1é.22 1éx2 \Q ("),
        ("", r"\Qa1b\E", "a1b"),
        ("", r"\a\e\f\cj\_\x{41}\07", "\a\x1b\f*_A\a"),
        ("", r"\N{ digit one }[\N{SPACE}\x41]", "1 1A"),
        ("", r"\D\S\W\H\V", "a1-11 a1-a\n"),
        ("U", r"\w\D\v", "éa\n é٣\n"),
        ("", r"\pL\PL\p{IsLu}\p{IsAlphabetic}", "a1Aé a1aé"),
        ("", r"\p{SC=Han}\p{Script=han}\p{block=Greek}\p{general_category=Lu}", "中中αA 中中αa"),
        ("", r"\p{InBasic Latin}", "aé"),
        ("U", r"\p{Lu}\p{Digit}", "É٣ é٣"),
        ("", r"\p{Lower}", "aAé"),
        ("i", r"\p{Lower}\p{Nd}", "A٣"),
        ("iU", "é", "É"),
        ("i", "ab|é1", "AB É1 é1"),
        ("u", "ab|[c-d]|é", "AB ab C c É"),
        ("iu", "[É][é][Ā][ÿ]", "éÉāŸ ÉéĀÿ"),
        ("iu", "[ß]|[ẞ]1", "ẞ ß ß1"),
        ("iu", "[K-K]1|[k-k]2|[b-c]3", "k1 K2 \u212a2 A3 B3 D3"),
        ("i", "[é-ë]|[k-k]", "ÉK\u212a"),
        ("iu", r"(ā)\1", "āĀ"),
        ("", r"(a)\1", "aA aa"),
        ("i", "(?-cdimsuxU)a", "aA"),
        ("", r"\x{10FFFF}", "\U0010ffff"),
        ("", r"\b", "a  b a_ a‿ c\u0301 \u0301"),
        ("xd", "a#\rb\nc", "ac abc"),
        ("", "(?i:a)b(?i)c(?-i)d", "AbCd ABCd AbCD"),
        ("", "[^a&&[ab]]|[&&c]1|[d&&d-f&&d-e]2", "abc1"),
        ("", "[a-f&&[a][b]c]|[x-z&&[x][y]]", "abcdxyz"),
        ("", r"[a-c&&\p{Ll}]|[+&]", "abd+&"),
        ("", "(a)" * 9 + r"(b)\100", "a" * 9 + "bb0"),
        ("", "(a)" * 10 + r"(b)\110", "a" * 10 + "bb0"),
        ("", r"(?<m>a)(?<n>b)\k<n>\k<m>", "abba abab"),
    ],
    ids=ascii,
)
def test_literals_escapes_and_classes(flags, pattern, text):
    assert_matches_as_in_the_jdk(flags, pattern, [text])


@pytest.mark.parametrize(
    ("flags", "pattern"),
    [
        *(("", "."), ("s", "."), ("", "^a|a$"), ("m", r"\Aa|a\z"), ("m", r"a\Z"), ("m", "a$")),
        *(("d", "a$"), ("md", r"a\Z"), ("md", r"\r$"), ("m", r"\r$"), ("m", "^."), ("ms", "^.")),
    ],
)
def test_anchors_and_the_dot_at_line_ends(flags, pattern):
    assert_matches_as_in_the_jdk(flags, pattern, ["a\na\n", "a\r\na\r", "a\x85a"])


@pytest.mark.parametrize(
    "pattern",
    [".", r"\ud801", r"[b\ud83d]", r"[a\udc00-\udfff]", r"\udc00ab", "[a😀]", "(?<=[^a])b"],
)
def test_a_lone_surrogate_is_a_character_of_its_own(pattern):
    assert_matches_as_in_the_jdk("", pattern, ["\ud801b", "\udc00b", "𐐀ab", "😀b"])


@pytest.mark.parametrize(
    ("flags", "part"),
    [
        *(("", part) for part in ("a", "[a-b]", r"[a-\uffff]", r"\d", r"\D", r"\x{10400}", ".")),
        *(("", part) for part in (r"\p{L1}", r"\p{IsL1}", r"\p{IsAlpha}", r"\P{Alpha}", "[ab]")),
        *(("", part) for part in ("𐐀𐐀", r"\x{10400}a", r"\p{gc=Lu}")),
        *(("iu", part) for part in ("a", "1", "aa", "[a]", "[k]", "[Ā]", "[1-2]")),
        *(("i", "a"), ("u", "a"), ("U", r"\d"), ("U", r"\h"), ("U", r"\p{Alpha}")),
    ],
    ids=ascii,
)
def test_a_search_steps_over_pairs_only_if_a_set_may_hold_one(flags, part):
    assert_matches_as_in_the_jdk(flags, f"{part}|(?!^|$)", ["😀"])


@pytest.mark.parametrize(
    ("pattern", "texts"),
    [
        ("(a)??a|(b)?b", ["aa", "bb"]),
        ("(a)*?a|b+?|c*+c", ["aa", "bb", "cc"]),
        ("(a|ab)++c", ["abc", "aac"]),
        ("(?:a|ab){2}+c|(?>x|xy)z", ["abac", "xyz", "xz"]),
        ("(a|ab)+?c", ["abac"]),
        ("(?:a|b)+?", ["ab"]),
        ("((?:a)?)*b", ["ab"]),
        ("((?:a|b)*)*c", ["abc"]),
        ("(a*)*b", ["ab"]),
        (r"()(\1)*a", ["a"]),
        ("(){0,1}a|()*b", ["a", "b"]),
        ("()*+", ["a"]),
        (r"(a\R){1}\n|(?:b(?:\R)){1}\n", ["a\r\n", "b\r\n", "a\r\n\n"]),
        ("(?i){2}+a|{3}?b{2}{3}", ["A", "bbb"]),
        ("(?=a)(?!ab).|(?<!a)c", ["ab aa", "ac c"]),
    ],
    ids=ascii,
)
def test_loops_and_groups(pattern, texts):
    assert_matches_as_in_the_jdk("", pattern, texts)


@pytest.mark.parametrize(
    "body",
    [
        *(".", "a.", ".a", ".{2}", "(?:.)a", ".|ab", "(?:a|b).", ".(?:a|b)", "(?:a|b)(?:a|b)."),
        *(r"\R|..", ".*", "a+", "bba*", "b?b?a+", "a*b*c*", "(?=.)a?", "(?=.1).", "a{0}.", "(a|b)"),
        *("a?b|abc", "(?:a|b)a*?", "(?i:ab).", r"\p{L}(?:a|b)", r"\p{L}{2}"),
    ],
)
def test_a_lookbehind_tries_the_starts_that_the_jdk_tries(body):
    texts = ["1a1ab1bba1", "𐐀1a𐐀1", "𐐀a1ab𐐀1", "\r\n1"]
    assert_matches_as_in_the_jdk("", f"(?<={body})1", texts)


@pytest.mark.parametrize(
    "pattern", [r"(?<=\p{L}.?)1|😀", r"😀|(?<=\p{L})1", "(?<=a+)1|😀"], ids=ascii
)
def test_a_lookbehind_counts_code_points_if_a_pair_is_written_after_its_start(pattern):
    assert_matches_as_in_the_jdk("", pattern, ["𐐀1", "a𐐀1", "aa1"])


@pytest.mark.parametrize(
    "body",
    [
        *("(?:ab){2}", "(?:a?){2}", "(?:(?:a)?){2}", "(?:a*){1}", r"(?:\R){2}", "(?:a(?:b|c)){2}"),
        *("a?b*?", "(?:a)?b*?", "(?:a)?+b*?", "aa*+", "a(?:b)*", "a{2,}", "(?:a|b)c*?", "a*?"),
        *("a(?:b*?)?+", "(?:ab){1073741824}", "(?:ab){1073741823}", "(?:a|b){1}", "a(?>b*?)"),
    ],
)
def test_a_lookbehind_is_rejected_exactly_if_the_jdk_finds_no_maximum(body):
    pattern = f"(?<={body})"
    rejection = pytest.raises(rx.PatternError, match="obvious maximum length at position 0")
    with nullcontext() if engine("java").is_valid(pattern) else rejection:
        rx.parse(pattern, dialect="java")

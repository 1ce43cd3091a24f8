"""What PCRE2's anchors, repeats, options, groups and references match."""

import pytest

import regex_equiv as rx

from ..support.engines import engine
from ..support.oracle import reported, strings


def words(table):
    """Return the patterns in `table`, which white space separates."""
    return table.split()


def check_matches(dialect, pattern, flags, texts, mode="search"):
    """Fail unless the matches and their groups are those of the real engine."""
    regex = rx.parse(pattern, dialect=dialect, flags=flags)
    ours = [reported(regex.matches(text, mode=mode), "groups") for text in texts]
    assert ours == engine(dialect).run(pattern, flags, mode, texts), pattern


@pytest.mark.parametrize("flags", ["", "m", "D"])
@pytest.mark.parametrize("anchor", ["^", "$", r"\A", r"\Z", r"\z", r"\b", r"\B", r"\G"])
def test_anchors_hold_where_the_engine_says(anchor, flags):
    for pattern in (anchor, "(?s)." + anchor):
        check_matches("pcre2", pattern, flags, ["", "a", "aa\n", "a\na", "\n\n", "\n"])


@pytest.mark.parametrize(
    ("flags", "pattern", "texts"),
    [
        ("", r"a\Kb", "ab b"),
        ("", r"(?=a)a\Kb", "ab"),
        ("", "[[:<:]].", "a -a"),
        ("", ".[[:>:]]", "a ab- -a"),
        ("A", "a", "a ba"),
        ("", "a{2}b{1,2}c{2,}", "aabcc abcc aabbbcc aabbccc"),
        ("", "a{,2}b{ 1 ,\t2 }", "b aaabbb"),
        ("", "a{0}b", "ab"),
        ("", "(a+?)(a*)(b??)", "aaab"),
        ("", "a++a|b?+b", "aa b bb"),
        ("x", "(a+ ?)(a + +)", "aaa"),
        ("U", "(a+)(a*?)", "aaa"),
        ("", "(?>a|ab)c", "ac abc"),
        ("", "(*atomic:a|ab)c", "ac abc"),
        ("", "(?:a|ab)c", "abc"),
        ("", "(?=(a))*.", "a b"),
        ("", "(?=(a))+.", "a b"),
        ("", r"(?=(\1a|a))*", "aaaa"),
        ("", r"(?=(\1a|a))+", "aaaa"),
        ("", r"(?=(\1a|a)){3}", "aaaa"),
        ("", "(?<=a).(?!b)", "acb acc bcc"),
        ("", "(?<!a)b(?=c)", "abc bbc bb"),
        ("", "(*plb:a)(*nla:b).", "ab ac bc"),
        ("", r"\N{2}\N", "abc ab"),
        ("", r"\Q.*\E+a\Qb(", ".**ab( x*ab("),
    ],
)
def test_repeats_and_assertions_match_as_in_the_engine(flags, pattern, texts):
    check_matches("pcre2", pattern, flags, texts.split())


@pytest.mark.parametrize(
    ("flags", "pattern", "texts"),
    [
        ("", "a(?i)b", ["aB", "AB"]),
        ("", "(?i:a)b", ["Ab", "AB"]),
        ("i", "(?s-i).a", ["\na", "\nA"]),
        ("is", "(?^m)a.$", ["ab\nc", "Ab", "a\n"]),
        ("U", "(?^)a+", ["aa"]),
        ("", "(?xx)[a b] c", [" c", "ac", "a c"]),
        ("", "(?xx)(?x)[a b]", [" "]),
        ("", "(?xx)(?i)[a b]", [" ", "A"]),
        ("", "(?xx)(?-x)[a b] ", ["  ", "a"]),
        ("", "(?xx)(?^)[a b] ", ["  ", "a"]),
        ("x", "[a b] #c\nd", [" d", "a d"]),
        ("x", "a\x0b(?#c)b", ["ab"]),
        ("xu", "a\u2028b", ["ab", "a\u2028b"]),
        ("", "a (?#c)b", ["a b", "ab"]),
        ("", "(?n)(a)(?-n)(b)", ["ab"]),
        ("i", "(*UTF)(?r)ék", ["ÉK", "É\u212a"]),
        ("", "(?xx)[^ ^a]", [" ", "^"]),
        ("i", "(*UTF)k", ["\u212a"]),
        ("i", r"(*UCP)\xe9", ["É"]),
        ("", r"(*UTF)(*UCP)(*LF)\w", ["λ"]),
        ("", r"(*UTF)\w|.", ["λa"]),
        ("", r"(*NO_JIT)(*BSR_UNICODE)(*NO_DOTSTAR_ANCHOR)\w", ["éa"]),
        ("", r"\R", ["\r\n", "\n\r", "a\x85"]),
        ("", r"\R\n", ["\r\n", "\n\n"]),
    ],
    ids=ascii,
)
def test_options_and_settings_apply_as_in_the_engine(flags, pattern, texts):
    check_matches("pcre2", pattern, flags, texts)


def test_the_flag_x_given_twice_also_skips_spaces_in_a_class():
    once, twice = (rx.parse("[a b] c", dialect="pcre2", flags=flags) for flags in ("xi", "xix"))
    assert (once.flags, twice.flags) == ("ix", "ixx")
    assert [once.accepts(" c"), twice.accepts(" c"), twice.accepts("ac")] == [True, False, True]


def test_flags_may_be_zero():
    assert rx.parse("a", dialect="pcre2", flags=0).flags == ""


@pytest.mark.parametrize(
    "pattern",
    [
        r"(a)(b)\2\1",
        r"\2?(a)(b)",
        r"(?:\g{+1}b|(a))+",
        r"(b?)(?:\g+1b|(a))+",
        r"(a)(b)\g{-2}",
        r"(?P<n>a)(?'m'b)\k<m>\k'n'",
        r"(?<ab>.)\g{ab}",
        r"(?<ab>.)\k{ab}",
        r"(?<ab>.)(?P=ab)",
        r"(?|(a)(a)|(b)|b(b))(.)",
        r"(b?)(?|(a)|(b)(b))(.)",
        r"(?|(a)|(?:(b)|(a)))",
        r"(a)|(b)",
        r"(?|(a)(b)|(b))\2",
        r"(a)?(?(1)a|b)",
        r"(a)?(?(-1)b)",
        r"(?<nm>a)?(?(nm)a|b)",
        r"(?<nm>a)?(?(<nm>)a|b)",
        r"(?<nm>a)?(?('nm')a|b)",
        r"(?(?=a)ab|bb)",
        r"(?(?!a)bb)a",
        r".(?(?<=a)a|b)",
        r"(?(?=a)(?(?=ab)ab|a)|b)",
        r"(?(DEFINE)(a))b",
    ],
)
def test_groups_and_references_match_as_in_the_engine(pattern):
    check_matches("pcre2", pattern, "", [*strings("ab", 2), "aab", "bbb", "abba", "abab", "baab"])


@pytest.mark.parametrize(
    "pattern",
    [
        *(f"(?<nm>a|b){call}" for call in ("(?&nm)", "(?P>nm)", r"\g<nm>", r"\g'1'", "(?01)")),
        "(?J)(?<n>a)(?<n>b)(?&n)",
        "(a(b))(?1)(?1)",
        "(a)(b(?1))(?2)",
        r"(a)(b\1)(?2)",
        r"(a(b))(?1)\2",
        "(a)?(b(?(1)a))(?2)",
    ],
)
def test_a_call_matches_as_its_group_and_captures_nothing(pattern):
    check_matches("pcre2", pattern, "", ["ab", "bb", "aba", "abb", "ababa", "ababb", "ababab"])


@pytest.mark.parametrize(
    ("groups", "escape"),
    [(9, r"\10"), (10, r"\10"), (1, r"\101"), (1, r"\1011"), (1, r"\10000000"), (8, r"\8")],
)
def test_a_number_is_a_reference_only_if_it_is_small_or_the_group_has_opened(groups, escape):
    endings = ["a", "\b", "A", "A1", "@00000"]
    check_matches("pcre2", "(a)" * groups + escape, "", ["a" * groups + end for end in endings])


def test_the_start_of_the_text_is_not_the_start_of_a_later_search():
    options = {"dialect": "pcre2", "mode": "finditer", "same": "spans"}
    assert rx.equivalent("^a", "(?s)(?<!.)a", **options)
    with pytest.raises(rx.Unsupported):
        rx.compare(r"\Ga|^b", r"^a|\Gb", **options)


def test_k_moves_the_start_of_the_span():
    assert rx.equivalent(r"a\Kb", "(?<=a)b", dialect="pcre2", mode="search", same="spans")


def test_calls_that_double_at_each_level_reach_the_memory_limit():
    pattern = "(a)" + "".join(f"((?{number})(?{number}))" for number in range(1, 12))
    with pytest.raises(rx.LimitExceeded, match="memory"):
        rx.parse(pattern + "(?12)" * 1000, dialect="pcre2")


def test_a_reference_ignores_case_only_under_the_flag_i():
    check_matches("pcre2", r"(a)\1(?i)\1", "", ["aaA", "aAA"])


@pytest.mark.parametrize(
    ("pattern", "names"),
    [
        ("(?<ab>a)(b)(?'cd')(?P<ef>)", ("ab", None, "cd", "ef")),
        ("(*UTF)(?<é>a)b", ("é",)),
    ],
    ids=ascii,
)
def test_a_match_reports_the_names_of_its_groups(pattern, names):
    (match,) = rx.parse(pattern, dialect="pcre2").matches("ab")
    assert match.names == names


@pytest.mark.parametrize(("flags", "is_same"), [("", True), ("u", False)])
def test_inputs_are_bytes_without_utf(flags, is_same):
    assert rx.equivalent("(?s).", r"[\x00-\xff]", dialect="pcre2", flags=flags) == is_same
    assert rx.parse(".", dialect="pcre2", flags=flags).accepts("λ") != is_same


def test_inputs_have_no_surrogates_with_utf():
    assert rx.equivalent("(?s).", r"[\0-\x{d7ff}\x{e000}-\x{10ffff}]", dialect="pcre2", flags="u")


def test_a_bytes_pattern_may_have_any_byte():
    assert rx.parse(b"\xe9[\xff]\\\xe9", dialect="pcre2").accepts(b"\xe9\xff\xe9")
    with pytest.raises(rx.UsageError, match="UTF must be given as a str"):
        rx.parse(b"a", dialect="pcre2", flags="u")

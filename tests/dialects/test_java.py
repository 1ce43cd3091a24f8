"""Java's special cases, each tested against the JDK."""

from contextlib import nullcontext

import pytest

import regex_equiv as rx

from ..support.engines import engine
from ..support.heuristics import taking_heuristics
from ..support.oracle import check_pair

# Flags, two patterns that differ under finditer, and a text that shows what the engine does.
SPECIAL_CASES = [
    ("iu", "ßß", "[ß][ß]", "ẞẞ"),
    ("i", "é", "(?u)é", "É"),
    ("", r"\bé", r"(?<!\w)é", "éé"),
    ("", r"a\b", r"a(?![\p{L}\p{Nd}_])", "a\u0301"),
    ("", "a$", r"a(?=\n?\z)", "a\r\n"),
    ("m", "^", r"(?<![^\n])", "a\r\n"),
    ("", r"\R\n", r"\R{1}\n", "\r\n"),
    ("", r"(?:^|a){2}b", r"(?:^|a)(?:^|a)b", "ab"),
    ("", r"(?<=\p{L})1", r"(?<=\p{L})1|(?<=𐐀)1", "𐐀1"),
    ("", r"(?<=ba*)c", r"(?<=ba{0,2})c", "baaac"),
    ("", r"\B", r"\B\P{all}?", "😀"),
    ("", "a{2}{2}", "a{4}", "aa"),
    ("", r"[a-z&&[^b]c&&[^a-c]]", r"[d-z]", "a"),
    ("", r"[^a[b]]", r"[^a]", "b"),
    ("x", "[a b]# c\n+ ?", "[a\\ b]+?", "a b"),
    ("", r"\Ga", "a", "aba"),
    ("", r"\1(a)|b", r"(a)|b", "ab"),
    ("", r"(a)\11", r"(a)\t", "aa1"),
    ("q", "a.", "a\\.", "a."),
    ("U", r"\p{Alpha}", r"(?-U)\p{Alpha}", "é"),
]


@pytest.mark.parametrize(("flags", "left", "right", "text"), SPECIAL_CASES, ids=ascii)
def test_special_cases_match_as_in_the_jdk(flags, left, right, text):
    real = engine("java")
    assert check_pair(real, left, right, "finditer", "spans", [text], flags) == "different"
    for pattern in (left, right):
        matches = rx.parse(pattern, dialect="java", flags=flags).matches(text, mode="finditer")
        (expected,) = real.run(pattern, flags, "finditer", [text])
        assert [(match.span, *match.groups) for match in matches] == expected


@pytest.mark.parametrize(
    ("left", "right", "text"),
    [
        ("(?:(?:(a)b){2,}+)?", "(?:(?:(a|a)b){2,})?", "ab"),
        ("(?>(a))b|ac", "(a)b|ac", "ac"),
        ("(?:(a)*b)*", "(?:(a|a)*b)*", "abaab"),
    ],
)
def test_groups_that_java_leaves_stale_are_undecided(left, right, text):
    runs = [engine("java").run(pattern, "", "search", [text]) for pattern in (left, right)]
    assert runs[0] != runs[1]
    with pytest.raises(rx.Unsupported):
        rx.compare(left, right, dialect="java", mode="search", same="groups")
    assert rx.equivalent(left, right, dialect="java", mode="search", same="spans")


@pytest.mark.parametrize(
    ("literal", "pattern"),
    [
        (r'"\\d+\"\u0041\t"', '\\d+"A\t'),
        (r'"a" + "\\." ', r"a\."),
        (r"\\w\101", r"\wA"),
        ('"""\n    a\\\n      \\\\d  \n    """', "a  \\d\n"),
    ],
)
def test_string_literals(literal, pattern):
    assert rx.parse(literal, dialect="java", literal=True).pattern == pattern


@pytest.mark.parametrize("literal", [r'"\d"', '"a', '"a" b'])
def test_literals_that_javac_rejects_are_errors(literal):
    with pytest.raises(rx.PatternError):
        rx.parse(literal, dialect="java", literal=True)


def test_an_error_after_a_quote_has_its_source_position():
    with pytest.raises(rx.PatternError) as caught:
        rx.parse(r"\Q...\E\y", dialect="java")
    assert caught.value.position == 7


@pytest.mark.parametrize("context", [nullcontext, taking_heuristics])
def test_an_empty_iteration_changes_the_language(context):
    with context():
        outcome = check_pair(engine("java"), "(?:^|a){2}", "(?:aa)?", "fullmatch", "strings", ["a"])
    assert outcome == "equivalent"


# Flags, a pattern, and texts on which the special case changes the matches.
MATCHING_CASES = [
    # Case folding
    ("iu", "ß|xßß", ["ẞ", "xẞẞ"]),
    ("iu", "[k][å][µ][é]", ["\u212a\u212b\u039cÉ"]),
    ("i", "[a-cé-ë]k", ["Bk", "Ék", "b\u212a"]),
    ("iu", "[j-l]|[À-Å]", ["\u212a", "à"]),
    ("i", r"(?U)é(?-U)é", ["Éé", "éÉ"]),
    ("i", r"\p{Lu}|(é)\1|(1a)\2", ["b", "1a1A"]),
    ("i", "é|[ü]|k|[s]", ["ÉÜ\u212aſKS"]),
    ("u", "a|[b]", ["ABab"]),
    ("iu", "[σ]", ["ςΣ"]),
    # Word boundaries
    ("", r"\b", ["é_ ٣", "a\u0301 \u0301", "𐐀\u0301", "a‿b"]),
    ("U", r"\b|\d\s", [" \u0301 ", "a‿b", "٣\u2003"]),
    ("", r"\d|(?U)\h", ["٣\xa0"]),
    # Line terminators
    ("", r"$", ["a\r\n", "a\n\n", "a\x85", "a\u2029"]),
    ("d", r"$|.", ["a\r\n", "\u2028"]),
    ("m", r"^|$", ["", "a\r\nb\x85"]),
    ("m", r"^|\Z", ["", "a\rb\n\n"]),
    ("md", r"^", ["a\r\nb\rc\n"]),
    ("md", r"$", ["a\r\nb\r"]),
    ("xd", "a#\rb\nc", ["ac", "abc"]),
    ("x", "a#\rb", ["a", "ab"]),
    # Loops
    ("", r"(?:\R){1,2}\n|\R?\nb", ["\r\n", "\r\nb"]),
    ("", r"(?:\R)?\n", ["\r\n"]),
    ("", r"(?:a|ab){2}+c|(?:x|xy){2}z", ["abac", "aac", "xyxz"]),
    ("", r"(a|)*b|()*c", ["aab", "c"]),
    # Lookbehinds and surrogate pairs
    ("", r"(?<=.)1|(?<=\p{L}{2})2", ["𐐀1", "a𐐀2", "ab2"]),
    ("", r"(?<=\p{L})1|😀", ["𐐀1"]),
    ("", r"\B[a]?", ["😀", "a😀"]),
    ("", r"\B[^\s\S]?", ["😀", "a😀"]),
    ("i", r"\B[a-b]?", ["😀", "a😀"]),
    ("", r"\B\p{Alpha}?", ["😀", "a😀"]),
    ("", r"\B\p{L}?", ["😀", "a😀"]),
    ("", r"\B\p{ASCII}?", ["😀", "a😀"]),
    ("", r"\B[a\p{L}]?", ["😀", "a😀"]),
    ("", r"\B[\p{L}a]?", ["😀", "a😀"]),
    ("", r"\B[\p{L}&&a]?", ["😀", "a😀"]),
    ("", r"\B[a&&\p{L}]?", ["😀", "a😀"]),
    ("", r"\B[a&&[ab]]?", ["😀", "a😀"]),
    # Escapes, classes and references
    ("", r"\0101\cA\x{1F600}\ud83d\ude00\N{DIGIT ONE}", ["A\x01😀😀1"]),
    ("", r"[\v-\r]|\h\v", ["\n", "\f", "\u180e\x85"]),
    ("", r"\01\Q1.\E", ["\x011.", "\x011a", "\t."]),
    ("", r"[a-f&&[a]c-e&&d-f]|[&&x]", ["abcdefx"]),
    ("", r"\p{InGreek}\p{IsLatin}\p{script=Han}\P{gc=Lu}", ["αé中a", "αé中A"]),
    ("", r"[a-c&&[b-z]]|[d-g&&[d]e]", ["abcdefz"]),
    ("", r"(?<n>a)\k<n>(?>b)\é", ["aabé"]),
    ("", r"(?:\1b|(a))+", ["aab"]),
    ("", "(a)" * 9 + r"(b)\10\11", ["a" * 9 + "bba1"]),
]


@pytest.mark.parametrize(("flags", "pattern", "texts"), MATCHING_CASES, ids=ascii)
def test_matches_are_those_of_the_jdk(flags, pattern, texts):
    regex = rx.parse(pattern, dialect="java", flags=flags)
    found = [
        [(match.span, *match.groups) for match in regex.matches(text, mode="finditer")]
        for text in texts
    ]
    assert found == engine("java").run(pattern, flags, "finditer", texts)


@pytest.mark.parametrize(
    "pattern",
    [
        *(r"(?<=(?:a|b)*)", r"(a)(?<=\1)", r"(?<=aa{1,2147483647})", r"(?<=(?:a|b)?c{2})"),
        *("(?<=(?:a{2}){2})", "(?<=(?:a{1,2}){2})", "(?<=aa*)", "(?<=aa*?)", r"(?<=a\R*)"),
        *(r"\k<n>(?<n>a)", "(?<n>a)(?<n>b)", "(?z)", "a{1,x}", "a{", "[&&]", "[b-a]"),
        *(r"\x{110000}", r"\x{10FFFF}", r"\p{alpha}", r"(?U)\p{alpha}", r"\p{is=Alpha}"),
    ],
)
def test_a_pattern_is_rejected_exactly_if_the_jdk_rejects_it(pattern):
    is_valid = engine("java").is_valid(pattern)
    with nullcontext() if is_valid else pytest.raises(rx.PatternError):
        rx.parse(pattern, dialect="java")


# A pattern, a mode, and the coarsest comparison level that docs/engines.md leaves undecided.
@pytest.mark.parametrize(
    ("pattern", "mode", "level"),
    [
        ("(?>(a))b|ac", "match", "groups"),
        ("(?=(a))b|ac", "search", "groups"),
        ("(?!(a)b)a", "search", "groups"),
        ("(?:(a)b)*ab", "match", "groups"),
        ("(?>(a)|b)c", "search", "groups"),
        ("(?>(a)|b)c", "match", None),
        ("x(?>(a)|b)c", "match", None),
        ("a?(?>(a)|b)c", "match", "groups"),
        ("(?:(?>(a)|b))c", "search", "groups"),
        ("(?:(?>(a))b)?ac", "match", "groups"),
        ("(?:(a)b)+ab", "match", "groups"),
        ("(?:(a)b)+?c", "match", None),
        (r"\1?(?>(a))b", "search", "strings"),
        (r"(?:(?>(a))\1|b)+", "match", "strings"),
        ("(?>(a)|b)", "search", None),
        ("(?>(a))b", "search", None),
        (r"(?:(?>(a))b|a)\1", "match", "strings"),
        (r"(?>(a))\1", "search", None),
        ("(?:(a)*b)*", "match", "groups"),
        ("(?:(a)*?b)*", "match", None),
        ("(?:(a){2}b|c)*", "match", None),
        ("(a)*b", "search", None),
        ("(?<=(a{1,2}))b", "search", "groups"),
        ("(?<=(a{2}))b", "search", None),
        ("(?<=.{1,2})b", "search", "strings"),
        ("(?<=.|abc)d", "search", None),
        ("(?<=a{1,2})b", "search", None),
        ("(?<=a*b*)c", "search", "strings"),
        (r"(?i)(.)\1", "match", "strings"),
        (r"(?i)(a)\1(.)", "match", None),
        (r"(.)\1", "match", None),
        (r"\Ga", "finditer", None),
        (r"\Ga*", "finditer", "spans"),
        (r"\G?a", "finditer", "spans"),
        (r"\Ga|b", "finditer", "spans"),
        (r"\Ga|b", "search", None),
    ],
)
def test_quirks_affect_the_documented_comparison_levels(pattern, mode, level):
    assert coarsest_level_with_a_quirk(pattern, mode) == level


def coarsest_level_with_a_quirk(pattern, mode):
    parsed = rx.parse(pattern, dialect="java")._pattern
    levels = ("strings", "spans", "groups")
    return next((same for same in levels if parsed.quirks_for(mode, same, parsed.universe)), None)


@pytest.mark.parametrize(
    "pattern",
    [
        "(?c)a",
        r"\X",
        r"\b{g}",
        "[a&&]",
        "[a&&&b]",
        r"(?x)\x4 1",
        "(?x)( ?:a)",
        "(?x)(?< n>a)",
        r"(?x)\01 1",
        r"\N{NBSP}",
    ],
)
def test_constructs_that_are_not_modelled_are_unsupported(pattern):
    with pytest.raises(rx.Unsupported):
        rx.parse(pattern, dialect="java")


@pytest.mark.parametrize(
    ("pattern", "similar_pattern"),
    [
        (r"(?i)\p{Lower}", r"(?i)\p{Digit}"),
        ("(?<=a{1,})b", "a{1,}(?<=a{1,2})b"),
        ("(?:(a)b){0,1}", "(?:(a)b)?(c){0,1}"),
        ("[a-z&&[a]b]", "[a-z&&b[a]]"),
    ],
)
def test_only_constructs_that_jdk_11_reads_differently_get_its_note(pattern, similar_pattern):
    def has_note(source):
        notes = rx.parse(source, dialect="java")._pattern.conditional_notes
        return any("JDK 11" in note.text for note in notes)

    assert has_note(pattern)
    assert not has_note(similar_pattern)

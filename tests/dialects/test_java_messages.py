"""What the Java dialect says when it rejects a pattern, gives no verdict, or adds a note."""

import pytest

import regex_equiv as rx

from ..support.engines import engine

LONG = "0" * 50


@pytest.mark.parametrize(
    ("pattern", "reason", "position"),
    [
        ("a{", r"expected a count such as {2,5} (a literal brace is written \{)", 1),
        ("a{1#}", "expected a count such as {2,5}", 1),
        ("(?x)a{1 x}", "expected a count such as {2,5}", 5),
        ("a(? :b)", "unknown or unterminated group syntax", 1),
        ("a(?z)", "unknown flag (Java has c d i m s u x U)", 1),
        ("a(?i-z:b)", "unknown flag (Java has c d i m s u x U)", 1),
        ("a[b[c]", "unterminated character set", 1),
        ("([a[b[c]", "unterminated character set", 3),
        ("a([b]", "missing ) for the group that opens", 1),
        ("[a])", "unbalanced parenthesis", 3),
        ("a[&&]", "&& has no operands in the class", 1),
        ("a[c-b]", "bad character range", 2),
        (r"a\c", r"bad escape \c", 1),
        (r"a\N", r"bad escape \N", 1),
        (rf"\x{{{LONG}110000}}", r"bad escape \x{" + "0" * 17, 0),
        (rf"\p{{{LONG}}}", r"unknown property \p{" + "0" * 37, 0),
        (r"\p{InBasic~Latin}", r"unknown property \p{InBasic~Latin}", 0),
        (r"(?U)\p{Letter}", r"unknown property \p{Letter}", 4),
        (r"\p{gc=lu}", r"unknown property \p{gc=lu}", 0),
        (r"a\N{MELTING FACE}", "unknown character name", 1),
        (r"(?<m>a)\k<n>", "reference to a group name that is not yet defined", 7),
        ("(?<n>a)(?<n>b)", "duplicate group name", 7),
        (r"[a\Q.b\E-a]", "bad character range", 5),
        (r"[\Qb\E-a]", "bad character range", 3),
        (r"\Qa\E(?:b\Q.", "missing ) for the group that opens", 5),
    ],
    ids=lambda value: str(value)[:20],
)
def test_errors(pattern, reason, position):
    assert not engine("java").is_valid(pattern)
    with pytest.raises(rx.PatternError) as raised:
        rx.parse(pattern, dialect="java")
    assert (raised.value.reason, raised.value.position) == (reason, position)


@pytest.mark.parametrize(
    ("flags", "pattern", "construct", "position"),
    [
        ("c", "a", "CANON_EQ", None),
        ("", "a[b&&]", "&& without a plain operand", 1),
        ("", "a[b&&[c]&d]", "&& without a plain operand", 1),
        ("", r"a\N{CJK UNIFIED IDEOGRAPH-4E00}", "a character name", 1),
        ("", r"a\N{KEYCAP DIGIT ONE}", "a character name", 1),
        ("", r"a\N{NO SUCH NAME}", "a character name", 1),
        ("", r"a\N{}", "a character name", 1),
    ],
)
def test_unsupported_constructs(flags, pattern, construct, position):
    with pytest.raises(rx.Unsupported, match=construct) as raised:
        rx.parse(pattern, dialect="java", flags=flags)
    assert raised.value.position == position


@pytest.mark.parametrize(
    ("flags", "pattern", "text", "why", "position"),
    [
        ("", r"a|\udc00abc", "a", "a different search for a long literal", 2),
        ("q", "\udc00abc", "a", "a different search for a long literal", 0),
        ("i", r"(a)(.)\2\1", "😀", "reads past the end of a group", 6),
        ("", "a(?<=b?b?a*)", "a", "maximum length overflows", 1),
        ("", "(?<=b?b?b?a+)", "a", "maximum length overflows", 0),
        ("", "(?<=ba*)😀", "a", "maximum length overflows", 0),
        ("", "(?<=(?:a*b*|c*d*)e*f?f?f?)", "a", "maximum length overflows", 0),
        ("", "(?<=.{536870912})", "a", "maximum length overflows", 0),
        ("", "(?<=a?)😀", "😀", "tried inside a pair", 0),
        ("", "(?<=..|abc)", "😀", "counts an astral character in it as one unit", 0),
        ("", "(?<=a?.)", "😀", "counts an astral character in it as one unit", 0),
        ("", "(?<=(a|bb))", "a", "from the nearest start", 0),
        ("", r"(?<=(\R))", "a", "from the nearest start", 0),
    ],
    ids=ascii,
)
def test_a_quirk_is_explained_at_its_position(flags, pattern, text, why, position):
    with pytest.raises(rx.Unsupported, match=why) as raised:
        rx.parse(pattern, dialect="java", flags=flags).matches(text)
    assert raised.value.position == position


@pytest.mark.parametrize(
    ("pattern", "text"),
    [
        *((r"\udc00ab", "\udc00ab"), (r"a\udc00bc", "a\udc00bc"), (r"\ud800abc", "\ud800abc")),
        *((r"(?i)(.)\1", "aA"), (r"(?i)(a)\1(.)", "aA😀"), (r"(.)\1", "😀😀")),
        *(("(a)(?<=a?)", "a"), ("(?<=a?)b|😀", "b"), ("ab(?<=..|abc)", "ab")),
    ],
    ids=ascii,
)
def test_a_pattern_or_text_that_avoids_a_quirk_is_matched(pattern, text):
    matches = rx.parse(pattern, dialect="java").matches(text)
    assert [[(m.span, *m.groups) for m in matches]] == engine("java").run(
        pattern, "", "fullmatch", [text]
    )
    assert matches


def test_groups_keep_their_names():
    (match,) = rx.parse("(a)(?<n>b)(?>c)", dialect="java").matches("abc")
    assert match.names == (None, "n")


def has_note(words, left, right, **options):
    return any(
        words in note.text for note in rx.compare(left, right, dialect="java", **options).notes
    )


@pytest.mark.parametrize(
    ("words", "noted", "others"),
    [
        ("a low surrogate inside a pair", r"[\udc00-\udc01]", [r"\ud800", "[^a]", "[ab]"]),
        ("in a lookbehind", "(?<!(a{1,}))b", ["(?=a{1,})a", "(?<=a{1,2})b"]),
        ("stale group", "(?:(a)b){0,1}", ["(a){0,1}", "(?>(a)){0,1}", "a{0,1}"]),
        ("drops a class after &&", "[a-c&&[a]b]", ["[a-c&&[a][b]]"]),
        (r"does not ignore case in \p{Lower}", r"(?i)\p{Lower}", [r"\p{Lower}"]),
        ("{2} follows nothing", "a{1}{2}", ["a{2}"]),
    ],
)
def test_a_note_is_added_only_for_its_construct(words, noted, others):
    assert has_note(words, noted, noted)
    assert not any(has_note(words, other, other) for other in others)


@pytest.mark.parametrize(
    ("flags", "alphabet", "is_noted"), [("", "aé", True), ("", "ab", False), ("U", "aé", False)]
)
def test_later_jdks_differ_on_word_boundaries_beyond_ascii(flags, alphabet, is_noted):
    assert has_note("JDK 19", r"a\b", r"a\b", flags=flags, alphabet=alphabet) == is_noted


@pytest.mark.parametrize(
    ("members", "char", "is_noted"),
    [
        *((r"\P{Zs}", "\u0378", True), (r"\P{Zs}", "é", False), (r"\P{ASCII}", "\u0378", False)),
        *((r"(?U)\S", "\u0378", True), (r"\S", "\u0378", False)),
    ],
    ids=ascii,
)
def test_a_counterexample_that_later_unicode_tables_may_change_gets_a_note(members, char, is_noted):
    assert has_note("JDK 17 does not know", members, f"(?!{char}){members}") == is_noted

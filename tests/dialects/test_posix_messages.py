"""What the POSIX dialects say when they reject a pattern, give no verdict, or add a note."""

import pytest

import regex_equiv as rx

from ..support.engines import engine

BASIC = "posix-bre"
EXTENDED = "posix-ere"


@pytest.mark.parametrize(
    ("dialect", "flags", "pattern", "reason", "position"),
    [
        (EXTENDED, "", "a[b", "unterminated bracket expression", 1),
        (EXTENDED, "", "a(b*", "missing ) for the group that opens", 1),
        (EXTENDED, "", "a[b[:alpha:]-z]", "class used as an endpoint of a range", 3),
        (EXTENDED, "", "a[b-[=z=]]", "class used as an endpoint of a range", 4),
        (EXTENDED, "", "a[b[.cd.]]", "bad range or collating element", 3),
        (EXTENDED, "", "a[b[..]]", "bad range or collating element", 3),
        (EXTENDED, "", "a[b-d-f]", "misplaced -", 5),
        (EXTENDED, "", "a[bd-c]", "bad character range", 3),
        (EXTENDED, "", "a[b[:word:]]", "unknown character class", 3),
        (EXTENDED, "G", "a[^:b:]", "class without its outer brackets", 1),
        (EXTENDED, "", "a{}", "expected a count such as {2,5}", 1),
        (EXTENDED, "", "a{1,2,}", "expected a count such as {2,5}", 1),
        (EXTENDED, "", r"(a)|b\1", "bad reference", 5),
        (EXTENDED, "", r"(a)|((b)|c)\1", "bad reference", 11),
        (EXTENDED, "S", "a|*b", "sed rejects * with nothing to repeat", 2),
        (EXTENDED, "S", "{" + "0" * 30 + "}", "sed rejects {" + "0" * 19 + " with nothing", 0),
        (BASIC, "", r"\)", "unbalanced parenthesis", 0),
        (BASIC, "", r"a\{", r"expected a count such as \{2,5\}", 1),
        (BASIC, "S", r"a\+\{2\}", "sed rejects * or a count after another quantifier", 3),
    ],
    ids=lambda value: str(value)[:20],
)
def test_errors(dialect, flags, pattern, reason, position):
    assert not engine(dialect).is_valid(pattern, flags)
    with pytest.raises(rx.PatternError) as raised:
        rx.parse(pattern, dialect=dialect, flags=flags)
    assert raised.value.reason.startswith(reason)
    assert raised.value.position == position


def test_only_one_tool_can_be_named():
    with pytest.raises(rx.UsageError, match="only one of the flags"):
        rx.parse("a", dialect=EXTENDED, flags="SiG")


def test_a_pattern_must_be_utf_8():
    with pytest.raises(rx.PatternError, match="lone surrogate"):
        rx.parse("a\ud800", dialect=EXTENDED)


@pytest.mark.parametrize(
    ("dialect", "flags", "pattern", "construct", "position"),
    [
        (EXTENDED, "", "a\0", "a NUL in a pattern", 1),
        (EXTENDED, "G", "a\n", "a newline in a pattern", 1),
        *((EXTENDED, "S", rf"a\{end}", rf"sed's \{end}", 1) for end in ("x00", "x80", "x2e", "c")),
        (EXTENDED, "S", r"a[\cA]", r"sed's \cA", 1),
        (EXTENDED, "", "a$*", "a quantifier after an anchor", 2),
        (EXTENDED, "", r"a\b{", "a quantifier after an anchor", 3),
        (EXTENDED, "", "a|{2}", "a quantifier with nothing to repeat", 2),
        (EXTENDED, "", "(a|+)", "a quantifier with nothing to repeat", 3),
        (BASIC, "", r"a\>*", "a quantifier after an anchor", 3),
        (BASIC, "", r"a\\(^b", "^ after a backslash and ( or |", 4),
    ],
    ids=ascii,
)
def test_unsupported_constructs(dialect, flags, pattern, construct, position):
    with pytest.raises(rx.Unsupported) as raised:
        rx.parse(pattern, dialect=dialect, flags=flags)
    assert (raised.value.construct, raised.value.position) == (construct, position)


@pytest.mark.parametrize(
    ("flags", "pattern", "words", "is_noted"),
    [
        ("", r"[a\w]", r"\w in brackets is not a class", True),
        ("", r"[a\\w]", "in brackets", False),
        ("", r"[\t\n]", r"\t in brackets was read as grep does", True),
        ("S", r"[\t]", "in brackets", False),
        ("G", r"\d1", r"\d is the letter d; for grep -P", True),
        ("", r"\y", "is the letter", False),
        ("", "*a", "* has nothing to repeat, and is ignored", True),
        ("", "a)", "sed rejects a ) that closes no group; grep's reading was taken", True),
    ],
)
def test_a_note_is_added_only_for_its_construct(flags, pattern, words, is_noted):
    notes = rx.compare(pattern, pattern, dialect=EXTENDED, flags=flags).notes
    assert any(words in note.text for note in notes) == is_noted


@pytest.mark.parametrize(
    ("flags", "left", "right", "words", "is_noted"),
    [
        ("S", r"\n|a", "a", "a line has no newline", True),
        ("i", "в", "a", "U+1C80", False),
        ("", "\u1c80", "\u1c81", "U+1C80", False),
        ("S", "a*", "a+", "between the bytes", True),
        ("", "a", "b", "empty matches", False),
        ("G", "a*", "a+", "grep -o does not print them", True),
    ],
    ids=ascii,
)
def test_a_note_can_depend_on_the_difference(flags, left, right, words, is_noted):
    notes = rx.compare(
        left, right, dialect=EXTENDED, flags=flags, mode="finditer", same="spans"
    ).notes
    assert any(words in note.text for note in notes) == is_noted


def test_an_old_cyrillic_letter_gets_a_note_when_case_is_ignored():
    result = rx.compare("в", "a", dialect=EXTENDED, flags="i", alphabet="\u1c80")
    assert any("U+1C80" in note.text for note in result.notes)

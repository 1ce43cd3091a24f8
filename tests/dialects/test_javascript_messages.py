"""What the JavaScript dialect says when it rejects a pattern, gives no verdict, or adds a note."""

from contextlib import nullcontext

import pytest

import regex_equiv as rx

from ..support.engines import engine

BAD_FLAGS = "invalid flags (a group can set or clear i, m and s, each once)"
NOT_ONE_CHARACTER = "expected a single character but found a set in the class"
STRICTLY = " (not allowed with the flag u or v)"


def parse(pattern, flags=""):
    return rx.parse(pattern, dialect="javascript", flags=flags)


@pytest.mark.parametrize("flags", ["ii", "uv", "viu"])
def test_flags_cannot_repeat_or_combine_u_with_v(flags):
    with pytest.raises(rx.UsageError, match=f"JavaScript rejects the flags '{flags}'"):
        parse("a", flags)


def test_zero_means_no_flags():
    assert parse("a", 0) == parse("a")


@pytest.mark.parametrize(
    ("flags", "pattern", "reason", "position"),
    [
        ("", "a(?i)", "inline flags without a group such as (?i:...)", 1),
        ("", "a(?%)", "unknown or unterminated group syntax", 1),
        *(("", f"a(?{letters}:b)", BAD_FLAGS, 3) for letters in ("x", "-", "ii", "i-x")),
        ("", "a(?<1>b)", "bad group name", 4),
        ("", r"(?<n>a)\k<1>", "bad group name", 10),
        ("", r"(?<n>a)\k<m>", "reference to a nonexistent group", 7),
        ("", r"(?<n>a)[\k]", r"missing <name> after \k", 8),
        ("", "(?<n>a)(?<n>b|c)", "duplicate group name", 10),
        ("", "x|(?<n>a)(?<n>b)", "duplicate group name", 12),
        ("u", r"(a)\2", "reference to a nonexistent group", 3),
        ("u", "\\" + "1" * 5000, "reference to a nonexistent group", 0),
        *(("u", rf"a\{end}", rf"bad escape \{end}{STRICTLY}", 1) for end in ("c", "x", "u", "00")),
        ("u", r"\u{" + "1" * 30 + "}", r"bad escape \u{" + "1" * 17 + STRICTLY, 0),
        ("u", r"[\&]", r"bad escape \&" + STRICTLY, 1),
        ("u", r"\p{" + "x" * 70 + "}", r"unknown property \p{" + "x" * 57, 0),
        ("v", r"a\p", r"unknown property \p", 1),
        ("v", r"\P{RGI_Emoji}", r"unknown property \P{RGI_Emoji}", 0),
        ("v", r"[\d-a]", NOT_ONE_CHARACTER, 0),
        ("v", r"a[b[c]\q{\d}]", NOT_ONE_CHARACTER, 1),
        ("v", r"a[\p{Emoji_Keycap_Sequence}-b]", NOT_ONE_CHARACTER, 1),
        ("v", r"a[^b\q{cd}]", "strings are not allowed in the negated class", 1),
        ("v", "(a[b[c[d]", "unterminated character set", 4),
        ("v", "a([b]", "missing ) for the group that opens", 1),
    ],
    ids=lambda value: str(value)[:20],
)
def test_errors(flags, pattern, reason, position):
    assert not engine("javascript").is_valid(pattern, flags)
    with pytest.raises(rx.PatternError) as raised:
        parse(pattern, flags)
    assert (raised.value.reason, raised.value.position) == (reason, position)


@pytest.mark.parametrize(
    ("flags", "pattern"),
    [
        *(("", f"(?<{name}>)") for name in ("", "$", "é1", "$é", "_é", "é$", "é\u200c", "٣", "a-")),
        *(("", f"(?<{name}>)") for name in ("é-", "é-a", "é-é", "€", r"\u{110000}", r"\u{61}")),
        *(("", text) for text in ("(?ims:a)", "(?<n>a)(?:b|(?<n>c))", "(?<n>a)(b|(?<n>c))")),
        *(("", text) for text in ("(?<n>a)()(?:b|(?<n>c))", "()|(?<n>a)(?<n>b)")),
        *(
            ("", text)
            for text in ("(?:(?<n>a)|b)(?<n>c)", "(?<n>a)|(?:(?<n>b))", "(?<n>a)|(?=(?<n>b))")
        ),
        *(("v", text) for text in (r"[^\q{a|b}]", r"[^\q{ab}a]", r"[^a&&\q{ab}]", "[^[^a]]")),
        *(("v", text) for text in (r"[^\q{ab}--\q{ab}]", r"[^\q{ab}&&\q{cd}]", r"[^\q{}]")),
    ],
    ids=ascii,
)
def test_names_and_negated_classes_are_rejected_exactly_if_node_rejects_them(flags, pattern):
    is_valid = engine("javascript").is_valid(pattern, flags)
    with nullcontext() if is_valid else pytest.raises(rx.PatternError):
        parse(pattern, flags)


@pytest.mark.parametrize(
    ("pattern", "construct", "position"),
    [("x|(?<n>a)(?<n>b|c)", "a duplicate group name", 12), (r"a\k<\u{41}>", "without names", 1)],
)
def test_unsupported_constructs(pattern, construct, position):
    with pytest.raises(rx.Unsupported, match=construct) as raised:
        parse(pattern)
    assert raised.value.position == position


@pytest.mark.parametrize(
    ("flags", "pattern", "words", "is_noted"),
    [
        ("", "(?s:a)", "reject groups that set flags", True),
        ("", "(?:a)(b)", "reject groups that set flags", False),
        ("", "(?<n>a)|(?<n>b)", "reject two groups of one name", True),
        ("", "(?i:a|b)", "V8 can misread a group", True),
        ("", "(?i:ab)", "V8 can misread a group", False),
        ("", "(?s:a|b)", "V8 can misread a group", False),
        ("", r"\p", r"\p is read as the letter p; add the flag u", True),
        ("", r"\y", r"\y is read as the letter y; JavaScript has no such escape", True),
        ("", r"\t\.\é\x41", "is read as the letter", False),
        ("iv", r"\p{ASCII}", "never folds", True),
        ("v", r"\p{ASCII}", "never folds", False),
        ("iv", "[a&&b]", "fold case before && in a class", True),
        ("v", "[a--b]", "fold case before", False),
    ],
)
def test_a_note_is_added_only_for_its_construct(flags, pattern, words, is_noted):
    notes = rx.compare(pattern, pattern, dialect="javascript", flags=flags).notes
    assert any(words in note.text for note in notes) == is_noted


def test_the_first_group_beyond_the_limit_of_v8_is_an_error():
    pattern = "()" * 32_768
    assert not engine("javascript").is_valid(pattern)
    with pytest.raises(rx.PatternError) as raised:
        parse(pattern)
    assert (raised.value.reason, raised.value.position) == ("too many groups", 2 * 32_767)

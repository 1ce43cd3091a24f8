"""A pattern that looks like a literal from code, or like another notation, gets fitting advice."""

import pytest

import regex_equiv as rx

from ..cli.in_process import run_in_process

SLASHES = "including its slashes; if it is /pattern/flags, use --literal (literal=True)"
JAVA_SLASHES = "including its slashes; Java has no /pattern/flags, so drop them"
HASHES = "with its # signs; if they are delimiters, drop them or use --dialect php"
QUOTES = "including its quotes; if it was copied from code, drop them"
JAVA_QUOTES = "including its quotes; if it is a string in code, use --literal (literal=True)"
CODE = "including the code around it; give only the pattern"
LINE_BREAKS = "the left pattern has line breaks, which must match; to ignore them, use the flag x"
PADDING = "the left pattern ends in '{}', which must match; remove it if it is padding"
DOUBLED = (
    r"in the left pattern, \\d is a backslash and a letter; "
    "if it was copied from a string in code, "
)
BASIC = (
    "in the left pattern, {} is plain characters; "
    "for grep and sed without -E use --dialect posix-bre"
)
EXTENDED = (
    "in the left pattern, {} is plain characters; for grep -E and sed -E use --dialect posix-ere"
)
FOREIGN = "the {} in the left pattern is plain characters to {}; {}"


def texts(kind, left, right, **options):
    return [note.text for note in rx.compare(left, right, **options).notes if note.kind == kind]


def about(kind, dialect, pattern, flags=""):
    return texts(kind, rx.parse(pattern, dialect=dialect, flags=flags), "z")


@pytest.mark.parametrize(
    ("dialect", "pattern", "advice"),
    [
        ("python", "/a/i", SLASHES),
        ("python", "   /a/ ", SLASHES),
        ("python", "qr/a/", SLASHES),
        ("python", "/^a/b/", SLASHES),
        ("python", "/a/b$/", SLASHES),
        ("python", r"/a\/b/", SLASHES),
        ("python", r"/a\|/", SLASHES),
        ("python", "/a/b/", None),
        ("python", r"/a/b\$/", None),
        ("python", r"/a\/", None),
        ("python", "/a|/", None),
        ("python", r"/\*a\*/", None),
        ("python", "/.*/", None),
        ("java", "/a/", JAVA_SLASHES),
        ("java", "#a#", HASHES),
        ("python", "#a#", HASHES),
        ("python", "r'a'", QUOTES),
        ("python", "rb'a'", QUOTES),
        ("python", "r'''a'''", QUOTES),
        ("python", "r'''a'b'''", None),
        ("python", '"^a"', QUOTES),
        ("python", '"a$"', QUOTES),
        ("python", '"a"', None),
        ("python", "r'.*'", None),
        ("java", '"a"', JAVA_QUOTES),
        ("python", "re.compile(a)", CODE),
        ("python", "%r{a}", CODE),
        ("python", "f(a)", None),
        ("brics", "/a/", None),
        ("php", "/r'a'/", None),
    ],
)
def test_a_literal_that_was_read_as_a_pattern(dialect, pattern, advice):
    expected = [f"the left pattern was read as it stands, {advice}"] if advice else []
    assert about("looks-like-literal", dialect, pattern) == expected


@pytest.mark.parametrize(
    ("pattern", "is_noted"),
    [("'/a/'", True), (' "#a#i"i', True), ("'/a/.'", False), ("'a'", False), ("#/a/#", False)],
)
def test_a_php_pattern_that_still_has_its_quotes(pattern, is_noted):
    text = (
        "the left pattern has quotes for its delimiters; if they belong to a PHP string, drop them"
    )
    assert about("looks-like-literal", "php", pattern) == [text] * is_noted


@pytest.mark.parametrize(
    ("dialect", "pattern", "text"),
    [
        ("python", "a\nb", LINE_BREAKS),
        ("python", "a\rb", LINE_BREAKS),
        ("python", "(?i)a\nb", LINE_BREAKS),
        ("python", "(?ix)a\nb", None),
        ("php", "/a\nb/", LINE_BREAKS),
        ("php", "/a\nb/x", None),
        ("textbook", "a\nb", None),
        ("python", "ab\n", PADDING.format(r"\n")),
        ("python", "a ", PADDING.format(" ")),
        ("brics", "a ", PADDING.format(" ")),
        ("python", r"a\\ ", PADDING.format(" ")),
        ("python", r"a\\\\ ", PADDING.format(" ")),
        ("python", r"ab\ ", None),
        ("python", r"a\\\ ", None),
        ("python", "  ", None),
        ("python", "a b", None),
        ("python", "", None),
        ("python", r"\\d+", DOUBLED + "halve the backslashes"),
        ("java", r"\\d+", DOUBLED + "use --literal"),
        ("python", r"\\d+\.", None),
        ("python", r"a\\b", None),
        ("brics", r"\\d+", None),
        ("re2", "a{,2}", FOREIGN.format("open count", "re2", "write the 0, as in {0,3}")),
        ("re2", "a{,b}", None),
        ("python", r"(a\{2\})", BASIC.format(r"a\{2\}")),
        ("python", r"\(a\|b\)", BASIC.format(r"\(a\|b\)")),
        ("python", r"\(a\|b\)+", None),
        ("python", r"[+]\(a\|b\)", BASIC.format(r"\(a\|b\)")),
        ("python", r"\<a\>", BASIC.format(r"\<a\>")),
        ("posix-ere", r"\<a\>", None),
        ("posix-bre", "x(a|b)", EXTENDED.format("(a|b)")),
        ("posix-bre", r"\(x\)(a|b)", None),
        ("posix-bre", r"a\{2\}", None),
        ("posix-bre", "a+", None),
    ],
    ids=lambda value: ascii(value)[:20],
)
def test_text_that_may_not_be_meant_as_it_is_read(dialect, pattern, text):
    assert about("notation", dialect, pattern) == ([text] if text else [])


@pytest.mark.parametrize(
    ("left", "right", "dialect", "is_noted"),
    [
        ("aε", "a", "python", True),
        ("a+b", "b+a", "python", True),
        ("(a+b)c", "a", "python", True),
        ("a + b", "a", "python", True),
        ("(a+b)c", "a+b", "python", True),
        ("a+b", "(a)", "python", False),
        ("(a+b)c", "a+", "python", False),
        ("[ε]", "a", "python", False),
        ("aε", "a", "re2", False),
    ],
)
def test_textbook_notation_in_the_default_dialect(left, right, dialect, is_noted):
    notes = texts("notation", left, right, dialect=dialect)
    assert [note.endswith("use --dialect textbook") for note in notes] == [True] * is_noted


@pytest.mark.parametrize("option", ["within", "excluding"])
def test_a_restriction_is_noted_only_if_it_looks_like_a_literal(option):
    assert texts("looks-like-literal", "a", "b", **{option: "/a/"}) == [
        f"the {option} pattern was read as it stands, {SLASHES}"
    ]
    assert texts("notation", "a", "b", **{option: "a|a "}) == []


def test_two_empty_patterns():
    assert texts("notation", "", "") == ["both patterns are empty; check that they were filled in"]


def test_a_single_pattern_has_no_side():
    assert run_in_process("dfa", "/a/").stderr.startswith("note: the pattern was read as it stands")
    assert run_in_process("dfa", "").stderr == ""

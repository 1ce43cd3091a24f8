"""The pattern inside a literal from code is found, or the fault in the literal is named."""

import pytest

import regex_equiv as rx


@pytest.mark.parametrize(
    ("literal", "pattern", "flags"),
    [("/a/is", "a", "is"), ("  /a[/]b/i\n", "a[/]b", "i"), (b"/a/", b"a", ""), ("a/b", "a/b", "")],
)
def test_slashes_enclose_the_pattern_and_flags_follow(literal, pattern, flags):
    regex = rx.parse(literal, literal=True)
    assert (regex.pattern, regex.flags) == (pattern, flags)


@pytest.mark.parametrize(
    ("literal", "text"),
    [(" \n/a/i", "A"), ("(a(b(c)))i", "ABC"), ("<<a>>", "<a>"), (r"#a\##", "a#"), ("//", "")],
)
def test_php_delimiters_may_nest_or_be_escaped(literal, text):
    assert rx.parse(literal, dialect="php").accepts(text)


@pytest.mark.parametrize(
    ("literal", "pattern"),
    [
        (r"\\d\t", "\\d\t"),
        (r'  "a\\d\"" ', 'a\\d"'),
        (r'"a" + "b"+"c"', "abc"),
        (r'"\u0041\uu0042\103\60\s"', "ABC0 "),
        (r'"\ud83d" + "\ude00"', "😀"),
        ('"""\n    a  \n\n      b\n    c"""', "a\n\n  b\nc"),
        ('"""\n  a\n\n  b"""', "a\n\nb"),
        ('"""\n    a\n  """', "  a\n"),
        ('"""\n    a\n  b\n    """', "  a\nb\n"),
        ('"""\r\n  a\\\r\n  b"""', "ab"),
    ],
    ids=ascii,
)
def test_a_java_string_is_read_as_the_compiler_reads_it(literal, pattern):
    assert rx.parse(literal, dialect="java", literal=True).pattern == pattern


NO_DELIMITER = "expected a delimiter, as in /pattern/flags"
BAD_ESCAPE = r"\d is not an escape in a Java string (a backslash is \\)"


@pytest.mark.parametrize(
    ("dialect", "literal", "position", "reason"),
    [
        ("php", " ", 1, NO_DELIMITER),
        ("php", " aba", 1, NO_DELIMITER),
        ("php", "§a§", 0, NO_DELIMITER),
        ("php", "\\a\\", 0, NO_DELIMITER),
        ("php", " (a(b)", 1, "missing ) to close the delimiter"),
        ("java", r"ab\d", 2, BAD_ESCAPE),
        ("java", r'"a" + "b\d"', 8, BAD_ESCAPE),
        ("java", '"""\nab\\d"""', 6, BAD_ESCAPE),
        ("java", '"a" "b"', 3, "expected the end of the string literal, or +"),
        ("java", '"a" + "b', 6, "expected a string literal with both its quotes"),
    ],
    ids=ascii,
)
def test_a_malformed_literal_gets_a_reason_and_a_position(dialect, literal, position, reason):
    with pytest.raises(rx.PatternError) as raised:
        rx.parse(literal, dialect=dialect, literal=True)
    assert (raised.value.position, raised.value.reason) == (position, reason)

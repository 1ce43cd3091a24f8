"""The python dialect says what is wrong with a pattern or its flags, and where."""

import re
from types import SimpleNamespace

import pytest

import regex_equiv as rx

from ..support.oracle import PYTHON

pytestmark = pytest.mark.filterwarnings("ignore::FutureWarning", "ignore::DeprecationWarning")

BAD_FLAGS = "bad inline flags: "
ERRORS = [
    ("x(a(b", 3, "missing ) for the group that opens"),
    ("x(a(b)", 1, "missing ) for the group that opens"),
    ("(a))", 3, "unbalanced parenthesis"),
    ("x(?#a", 1, "missing ) to close the comment"),
    ("x(?P<n", 5, "unterminated group name"),
    ("x(?(1", 4, "unterminated group name"),
    ("x(?i-s", 6, BAD_FLAGS + "expected a flag, : or )"),
    ("x(?$ab)", 2, "unknown extension ?$"),
    ("x(?Pab)", 2, "unknown extension ?Pa"),
    ("x(?<ab>)", 2, "unknown extension ?<a (a named group is (?P<name>...))"),
    ("x(?z:a)", 2, "unknown extension ?z"),
    ("(?z)", 1, "unknown extension ?z"),
    ("(?iz)", 3, "unknown flag z"),
    ("x(?iz)", 4, "unknown flag z"),
    ("x(?isz:a)", 5, "unknown flag z"),
    ("x(?i-z:a)", 5, "unknown flag z"),
    ("x(?is-mz:a)", 7, "unknown flag z"),
    ("x(?i-t:a)", 5, "unknown flag t"),
    ("x(?im)y", 1, "global flags not at the start of the expression"),
    ("x(?i-:a)", 5, "missing flag"),
    ("x(?-a:a)", 4, BAD_FLAGS + "cannot turn off 'a', 'u' or 'L'"),
    ("x(?is-i:a)", 6, BAD_FLAGS + "flag turned on and off"),
    ("x(?au:a)", 3, BAD_FLAGS + "the flags 'a', 'u' and 'L' are incompatible"),
    ("(?a)(?u)", 6, BAD_FLAGS + "the flags 'a', 'u' and 'L' are incompatible"),
    ("(?L)", 2, BAD_FLAGS + "cannot use the 'L' flag with a str pattern"),
    (b"(?u)", 2, BAD_FLAGS + "cannot use the 'u' flag with a bytes pattern"),
    (r"x\400", 1, r"octal escape value \400 outside of range 0-0o377"),
    (r"x\x4", 1, r"incomplete escape \x4"),
    (r"x\u004", 1, r"incomplete escape \u004"),
    (r"x\U00110000", 1, r"bad escape \U00110000"),
    (r"x\U10000000", 1, r"bad escape \U10000000"),
    (r"x[\8]", 2, r"bad escape \8"),
    (rb"x\u0041", 1, r"bad escape \u0041"),
    (rb"x\N{DIGIT ONE}", 1, r"bad escape \N{DIGIT ONE}"),
    (r"x\N{NO SUCH}", 1, "undefined character name 'NO SUCH'"),
    (rf"\N{{{'Z' * 90}}}", 0, f"undefined character name '{'Z' * 80}'"),
    (r"x[\d-z]", 2, "bad character range"),
    (r"x[a-\w]", 2, "bad character range"),
    ("x[b-a]", 2, "bad character range"),
    ("x[a\\", 3, "bad escape (end of pattern)"),
    ("x[a", 1, "unterminated character set"),
    ("x{4294967295}", 1, "the repetition number is too large"),
    (f"x{{{'9' * 5000}}}", 1, "the repetition number is too large"),
    ("x{3,2}", 2, "min repeat greater than max repeat"),
    ("*", 0, "nothing to repeat"),
    ("x*(*)", 3, "nothing to repeat"),
    ("x{2}{3}", 4, "multiple repeat"),
    ("x*(?#c)*", 7, "multiple repeat"),
    ("(?x)x* *", 7, "multiple repeat"),
    ("(?x)x**", 6, "multiple repeat"),
    ("(?#c)*", 5, "nothing to repeat"),
    ("x(?P<>a)", 5, "missing group name"),
    ("x(?P<a-b>a)", 5, "bad character in group name 'a-b'"),
    (f"(?P<{'1' * 90}>a)", 4, f"bad character in group name '{'1' * 80}'"),
    ("(?P<n>a)(?P<n>b)", 12, "redefinition of group name 'n'"),
    ("x(?P=n)", 5, "unknown group name 'n'"),
    (f"(?P={'n' * 90})", 4, f"unknown group name '{'n' * 80}'"),
    ("(?P<n>a(?P=n))", 7, "cannot refer to an open group"),
    (r"(a)\2", 4, "invalid group reference 2"),
    (r"(a)\11", 4, "invalid group reference 11"),
    ("(a)(?(2)b)", 6, "invalid group reference 2"),
    ("(a)(?(0)b)", 6, "bad group number"),
    ("(a)(?(n)b)", 6, "unknown group name 'n'"),
    ("(a)(?(1)b|c|d)", 11, "conditional backref with more than two branches"),
    (r"(?<=(a)\1)", 7, "cannot refer to a group defined in the same lookbehind"),
    (r"(?<=(a)(?<=\1))", 11, "cannot refer to a group defined in the same lookbehind"),
    ("(?<=(a)(?(1)b|c))", 10, "cannot refer to a group defined in the same lookbehind"),
    ("(?<=(?(1)b|c))(a)", 7, "cannot refer to an open group"),
    ("x(?<!a+)", 1, "look-behind requires fixed-width pattern"),
]


@pytest.mark.parametrize(("pattern", "position", "reason"), ERRORS, ids=lambda x: ascii(x)[:30])
def test_a_pattern_that_re_rejects_gets_a_reason_and_a_position(pattern, position, reason):
    assert not PYTHON.is_valid(pattern)
    with pytest.raises(rx.PatternError) as raised:
        rx.parse(pattern)
    assert (raised.value.position, raised.value.reason) == (position, reason)


def test_a_lookbehind_may_have_up_to_four_billion_characters():
    assert rx.parse("(?<=a{4294967294}b)").dialect == "python"
    with pytest.raises(rx.PatternError, match="looks too much behind at position 1"):
        rx.parse("x(?<=a{4294967294}bc)")


@pytest.mark.parametrize(
    ("pattern", "flags", "letters"),
    [
        ("a", re.X | re.I, "ix"),
        ("a", re.A | re.M | re.S, "ams"),
        ("a", re.DEBUG | re.I, "i"),
        ("a", re.U, ""),
        ("a", "siui", "is"),
        (b"a", "a", "a"),
    ],
)
def test_flags_are_taken_as_letters_or_as_bits(pattern, flags, letters):
    assert rx.parse(pattern, flags=flags).flags == letters


@pytest.mark.parametrize(
    ("pattern", "flags", "error", "message"),
    [
        ("a", 0x1000 | re.I, rx.UsageError, "unknown flag bits 0x1000 for"),
        ("a", "L", rx.UsageError, "cannot use the 'L' flag with a str pattern"),
        (b"a", re.U, rx.UsageError, "cannot use the 'u' flag with a bytes pattern"),
        ("a", "au", rx.UsageError, "incompatible"),
        (b"a", "aL", rx.UsageError, "incompatible"),
        (b"a", re.L, rx.Unsupported, "LOCALE"),
        (b"x(?L:a)", "", rx.Unsupported, "LOCALE flag at position 3"),
    ],
)
def test_flags_that_cannot_be_used_are_refused(pattern, flags, error, message):
    with pytest.raises(error, match=message):
        rx.parse(pattern, flags=flags)


@pytest.fixture
def use_python(monkeypatch):
    """Return a function that makes the parser follow the syntax of Python 3.`minor`."""

    def use(minor):
        stand_in = SimpleNamespace(version_info=(3, minor, 0))
        monkeypatch.setattr("regex_equiv.dialects.python.parser.sys", stand_in)

    return use


@pytest.mark.parametrize(
    ("pattern", "text", "valid_in", "invalid_in"),
    [
        (r"a\z", "a", 14, 13),
        ("(a)(?(+1)b|c)", "ab", 11, 12),
        ("(a)(?(١)b|c)", "ab", 11, 12),
        (b"(?P<\xe9>a)", b"a", 11, 12),
    ],
    ids=ascii,
)
def test_syntax_follows_the_version_of_python(use_python, pattern, text, valid_in, invalid_in):
    use_python(valid_in)
    assert rx.parse(pattern).accepts(text)
    use_python(invalid_in)
    with pytest.raises(rx.PatternError, match=r"bad (escape|character in group name)"):
        rx.parse(pattern)


def test_names_and_numbers_of_groups_stay_valid_in_later_versions(use_python):
    use_python(12)
    assert rx.parse("(?P<é>a)(?(é)b)(?(1)c)").accepts("abc")
    assert rx.parse(b"(?P<n>a)").accepts(b"a")


def test_the_template_flag_is_unsupported_until_python_drops_it(use_python):
    use_python(12)
    with pytest.raises(rx.Unsupported, match="TEMPLATE flag at position 3"):
        rx.parse("(?it)a")
    use_python(13)
    with pytest.raises(rx.PatternError, match="unknown flag t at position 3"):
        rx.parse("(?it)a")

"""The python dialect accepts and rejects the same patterns as `re`."""

import re
from random import Random

import pytest

import regex_equiv as rx

from ..support.oracle import Tally, strings
from ..support.random_text import distinct_texts

pytestmark = pytest.mark.filterwarnings("ignore::FutureWarning", "ignore::DeprecationWarning")

WORDS = r"""
    (? (?: (?P<n> (?P=n) (?# (?= (?<= (?<! (?> (?(1) (?(n) (?i) (?x) (?x: (?-x: (?a: (?u)
    {2} {1,2} {,} {2,1} {99999999999} [^ \b \B \A \Z \z \d \W
    \x4 \x41 \u00e9 \U00110000 \0 \1 \18 \400 \N{ \N
"""
PIECES = [*"aab1278 \n#-,^$.*+?|()()[][]{}\\:=!<>Pixé", *WORDS.split(), r"\N{DIGIT ONE}", "\\\n"]
TEXTS = [*strings("ab1 ", 2), "\n", "A", "é", "#", "-", "{", "]", "aab"]


@pytest.mark.parametrize("as_bytes", [False, True])
def test_random_text(as_bytes):
    tally = Tally()

    def encoded(text):
        return text.encode("latin-1") if as_bytes else text

    for pattern in map(encoded, distinct_texts(Random(as_bytes), PIECES, 7, 2500)):
        try:
            compiled = re.compile(pattern)
        except (re.error, OverflowError, ValueError):
            with pytest.raises(rx.PatternError):
                rx.parse(pattern)
            tally["rejected"] += 1
            continue
        regex = rx.parse(pattern)
        tally["read"] += 1
        for text in map(encoded, TEXTS):
            assert regex.accepts(text) == bool(compiled.fullmatch(text))

    assert min(tally["read"], tally["rejected"]) > 300


@pytest.mark.parametrize(
    ("pattern", "reason"),
    [
        ("ab(c", "missing )"),
        ("ab)", "unbalanced parenthesis"),
        ("a[bc", "unterminated character set"),
        ("a|*", "nothing to repeat"),
        ("a**", "multiple repeat"),
        (r"a\q", "bad escape"),
        ("a\\", "bad escape"),
        ("x[z-a]", "bad character range"),
        ("a{3,2}", "min repeat greater than max repeat"),
        (r"(a)\2", "invalid group reference"),
        (r"(a\1)", "cannot refer to an open group"),
        ("(?P<1>a)", "bad character in group name"),
        ("(?P<n>a)(?P<n>b)", "redefinition of group name"),
        ("(?<n>a)", "unknown extension"),
        ("a(?i)", "global flags not at the start"),
        ("(a)(?(1)a|b|c)", "more than two branches"),
    ],
)
def test_errors_name_the_cause_at_the_place_that_re_names(pattern, reason):
    with pytest.raises(re.error) as re_error:
        re.compile(pattern)
    with pytest.raises(rx.PatternError, match=re.escape(reason)) as our_error:
        rx.parse(pattern)
    assert (our_error.value.pattern, our_error.value.position) == (pattern, re_error.value.pos)
    assert str(our_error.value).splitlines()[-1] == " " * (2 + re_error.value.pos) + "^"


def test_a_lookbehind_must_have_one_width():
    with pytest.raises(rx.PatternError, match="fixed-width"):
        rx.parse("(?<=a|bc)")
    assert rx.parse(r"(ab)(?<=\1)").accepts("ab")


def test_the_locale_flag_is_unsupported():
    with pytest.raises(rx.Unsupported, match="LOCALE"):
        rx.parse(rb"(?L)\w")


@pytest.mark.parametrize("pattern", ["", "a+", "+a", "(a", "a?", "[ab]", "Σ*", r"\q", "a··b"])
def test_textbook_notation_refuses_what_it_would_misread(pattern):
    with pytest.raises(rx.PatternError):
        rx.parse(pattern, dialect="textbook")

"""Whether a file that may hold either is taken for an automaton or for a pattern."""

import pytest

from regex_equiv.fileformats import holds_automaton
from regex_equiv.runtime.budget import Budget

from .test_automaton_files import VERSION_1, jff


@pytest.mark.parametrize(
    ("text", "name", "ordinarily", "if_verbose"),
    [
        (f" {jff('a')}", "f", True, True),
        (f" {VERSION_1}", "f", True, True),
        (f"a{jff('a')}", "f", False, False),
        ("<structure>", "f", False, False),
        ("<a></structure>", "f", False, False),
        ('{"a"', "f", False, False),
        ('"regex-equiv automaton"', "f", False, False),
        ("a+", "f.JFF", True, False),
        ("a+", "f.csv", True, False),
        ("a+\n", "f.txt", False, False),
        ("a b\n→ p p p", "f", True, False),
        ("a b\r→ p p p", "f", True, False),
        ("(?x) a b\n→ p p p", "f", False, False),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_the_contents_decide_before_the_name(text, name, ordinarily, if_verbose):
    assert holds_automaton(text, name, False, Budget()) is ordinarily
    assert holds_automaton(text, name, True, Budget()) is if_verbose


@pytest.mark.parametrize(
    ("text", "is_table"),
    [
        ("one two\n→ p", True),
        ("one two\n* → p", True),
        ("one two\np q → r", False),
        ("→ one two\np", False),
        ("a\np p", True),
        ("a\np -", False),
        ("a b\nc d", False),
        ("(a) b c\nd", False),
        ("[\\d]\n→ p p", True),
        ("[\\d] [0]\n→ p p q", True),
        ("(one) a two\n→ p", False),
        ("(one) two a\n→ p p p p p", False),
    ],
    ids=ascii,
)
def test_several_lines_are_a_table_if_they_read_as_one_or_mark_a_start(text, is_table):
    assert holds_automaton(text, "f", False, Budget()) is is_table

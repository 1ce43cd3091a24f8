"""Malformed moves, marks in drawings, and telling a faulty table from a pattern."""

import json
import re

import pytest

import regex_equiv as rx
from regex_equiv.automata import loads
from regex_equiv.fileformats import holds_automaton
from regex_equiv.runtime.budget import Budget

MACHINE = rx.DFA({"p": {"a": "q"}, "q": {"a": "r"}, "r": {"a": "r"}}, "p", {"q", "r"})


@pytest.mark.parametrize("move", [[], ["p", None], ["p", None, "q", "r"], "paq", None])
def test_a_json_move_must_be_a_list_of_three(move):
    document = json.loads(MACHINE.dumps("json")) | {"transitions": [move]}
    with pytest.raises(rx.FileError, match=r"\[from, characters, to\]"):
        loads(json.dumps(document))


def test_a_drawing_gives_only_the_final_states_two_rings():
    assert re.findall(r'label="(\w)", peripheries=2', MACHINE.dumps("dot")) == ["q", "r"]


@pytest.mark.parametrize(
    ("text", "is_table"),
    [
        ("state a b\n-> (p) (p) (p) (p) (p) (p)", True),
        ("state a [bc]\n-> (p) (p) (p) (p) (p) (p)", True),
        ("(one) (two) (three)\n-> x y z x y z", False),
        ("(one)\n-> x y z x y z", False),
    ],
)
def test_a_faulty_table_is_told_from_a_pattern_by_the_symbols_in_its_header(text, is_table):
    assert holds_automaton(text, "answer.txt", False, Budget()) == is_table

"""Which states a drawing has, and what a notebook shows."""

import re
import shutil

import pytest

import regex_equiv as rx

from ..support.engines import need


def chain(size, doomed=0):
    """Return a chain of `size` states, of which the first `doomed` have a move to "dead"."""
    moves = {state: {"a": min(state + 1, size - 1)} for state in range(size)}
    for state in range(doomed):
        moves[state]["b"] = "dead"
    return rx.DFA(moves, 0, size - 1)


@pytest.mark.parametrize(
    ("size", "doomed", "dead_state", "is_drawn"),
    [
        (4, 4, None, True),
        (5, 5, None, False),
        (9, 5, None, False),
        (10, 5, None, True),
        (5, 5, True, True),
        (4, 1, False, False),
    ],
)
def test_a_dead_state_is_hidden_if_five_states_and_over_half_lead_to_it(
    size, doomed, dead_state, is_drawn
):
    machine = chain(size, doomed)
    assert ("dead" in machine.dumps("dot", dead_state=dead_state)) == is_drawn
    assert "dead" in machine.dumps("table", dead_state=dead_state)


def test_hiding_dead_states_keeps_the_start_and_the_moves_between_the_others():
    machine = rx.NFA({"x": {"a": "x"}, "s": {"a": "x"}, "p": {"a": "x", "b": "p"}}, {"s", "p"}, "p")
    expected = rx.NFA({"s": {}, "p": {"b": "p"}}, {"s", "p"}, "p")
    assert machine.dumps("dot", dead_state=False) == expected.dumps("dot")


def test_a_notebook_draws_up_to_sixty_states():
    need(shutil.which("dot"), "Graphviz")
    assert re.fullmatch(r"(?s)<div [^>]*><svg.*</svg>\s*</div>", chain(60)._repr_html_())
    assert "<pre>" in chain(61)._repr_html_()


def test_a_notebook_shows_the_table_if_graphviz_is_missing(monkeypatch):
    monkeypatch.setenv("PATH", "")
    assert "<pre>    δ  [&lt;]\n→*  0  0</pre>" in rx.DFA({0: {"<": 0}}, 0, 0)._repr_html_()
    assert "<pre>a table cannot hold a state" in rx.DFA({"": {}}, "")._repr_html_()


@pytest.mark.parametrize(("size", "last_line"), [(199, "*  198  198"), (202, "... and 3 more")])
def test_a_notebook_shows_at_most_two_hundred_lines(size, last_line):
    lines = chain(size)._repr_html_().removesuffix("</pre></div>").split("\n")
    assert (len(lines), lines[-1]) == (min(size + 1, 201), last_line)

"""How results and automata are displayed in notebooks."""

import shutil
import xml.etree.ElementTree as ET

import regex_equiv as rx

from ..support.command import run
from ..support.engines import need

HOSTILE = "<script>&amp;</script>"


def test_spans_are_marked_and_text_stays_text():
    result = rx.compare(f"{HOSTILE}a?", HOSTILE, mode="search", same="spans", excluding=HOSTILE)
    page = ET.fromstring(result._repr_html_())
    assert [mark.text for mark in page.iter("mark")] == [HOSTILE + "a", HOSTILE]
    for other in (result, rx.relate(HOSTILE, "a"), rx.compare(HOSTILE, HOSTILE)):
        page = ET.fromstring(other._repr_html_())
        assert page.find(".//script") is None
        assert HOSTILE in "".join(page.itertext())


def test_short_reprs():
    assert repr(rx.compare("a", "a")) == "<Comparison: equivalent>"
    assert repr(rx.compare("a{99}", "a{100}")) == f"<Comparison: different on '{'a' * 40}'...>"
    assert repr(rx.relate("a", "a+")) == "<Relation: subset>"


def test_an_automaton_is_drawn_or_else_shown_as_a_table(monkeypatch):
    machine = rx.DFA({HOSTILE: {"a": HOSTILE}}, HOSTILE, [HOSTILE])
    with monkeypatch.context() as patch:
        patch.setenv("PATH", "")
        assert "δ" in ET.fromstring(machine._repr_html_()).find("pre").text
    need(shutil.which("dot"), "Graphviz")
    assert "<svg" in machine._repr_html_()
    assert "<script" not in machine._repr_html_()


def test_the_dead_state_is_left_out_where_it_would_dominate():
    small, large = rx.to_dfa("ab"), rx.to_dfa(r"[a-z]+@[a-z]+\.[a-z]{2}")
    assert ["∅" in machine.dumps("dot") for machine in (small, large)] == [True, False]
    assert "∅" not in small.dumps("dot", dead_state=False)
    assert "∅" in large.dumps("dot", dead_state=True)
    assert "∅" in large.dumps("table", dead_state=False)
    assert "∅" not in run("dfa", "ab", "--format", "dot", "--no-dead-state").stdout

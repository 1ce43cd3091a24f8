import re
import shutil
import xml.etree.ElementTree as ET

import pytest
from hypothesis import given
from hypothesis import strategies as st

import regex_equiv as rx
from regex_equiv.automata import loads

from ..support.automata import SPECS, build
from ..support.engines import need

ODD_AS = rx.DFA({0: {"a": 1, "b": 0}, 1: {"a": 0, "b": 1}}, 0, 1)
VERSION_1 = """{"format": "regex-equiv automaton", "version": 1, "kind": "dfa",
 "alphabet": [["a", "b"]], "starts": [0], "finals": [1],
 "states": [{"name": 0, "label": "even", "merged": ["p", "r"]}, {"name": 1}],
 "transitions": [[0, ["a"], 1], [0, ["b"], 0], [1, ["a"], 0], [1, ["b"], 1]]}"""


def jff(*labels, states='<state id="0"><initial/></state><state id="1"><final/></state>'):
    moves = "".join(
        f"<transition><from>0</from><to>1</to><read>{x}</read></transition>" for x in labels
    )
    return f"<structure><type>fa</type><automaton>{states}{moves}</automaton></structure>"


@given(SPECS)
def test_round_trips(spec):
    machine = build(spec)
    assert loads(machine.dumps("json")) == loads(machine.dumps("table")) == machine
    assert rx.equivalent(loads(machine.dumps("jff")), machine)


AWKWARD = st.text(st.sampled_from([*'aF*#{}[]",;| -→δε∅&<\\\t\n\r1']), max_size=3)


@given(st.lists(AWKWARD.filter(bool), min_size=2, max_size=2, unique=True), AWKWARD, st.booleans())
@pytest.mark.filterwarnings("ignore::regex_equiv.FileWarning")
def test_awkward_names_and_letters_survive(names, letters, is_dfa):
    moves = {names[0]: dict.fromkeys(letters, names[1]), names[1]: {"z": names[1]}}
    machine = (rx.DFA if is_dfa else rx.NFA)(
        moves, names[0], [names[1]], labels={names[0]: letters}
    )
    assert loads(machine.dumps("json")) == loads(machine.dumps("table")) == machine
    assert rx.equivalent(loads(machine.dumps("jff")), machine)


def test_version_1_is_read_with_labels_and_merged_states():
    machine = loads(VERSION_1)
    assert (machine, machine.labels, machine.merged[0]) == (ODD_AS, {0: "even"}, ("p", "r"))


@pytest.mark.parametrize(
    "text",
    [
        "\t\ta\tb\n→\t0\t1\t0\n\t1F\t0\t1\n",
        "a b\n-> 0 1 0\n* 1 0 1",
        "Q,a,b\r\n->0,1,0\r\n,,\r\n*1,0,1\r\n",
        "sep=;\nstate;a;b\n→0;1;0\n1 F;0;1\n",
        "Odd number of a\n\n| δ | a | b |\n|---|---|---|\n| →0 | 1 | 0 |\n| F 1 | 0 | 1 |\n",
        '"","a","b"\n"->0","1","0"\n"*1","0","1"\n',
    ],
    ids=ascii,
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_tables_as_people_write_them(tmp_path, text, encoding):
    (tmp_path / "table").write_bytes(text.encode(encoding))
    assert rx.load(tmp_path / "table") == ODD_AS


@pytest.mark.parametrize(
    ("text", "pattern"),
    [
        ("a ε\n→ p {p, q} ∅\n→ q - r\n* r {} {}", "a*"),
        (",a,b\n->p,q,\n*q,,q", "ab*"),
        ("a\n→ E F\nF G\nF G G", "aa+"),
        ("a b\n→ {s} {s,t} {s}\n* {s,t} {t,s} {s}", "[ab]*a"),
        ("[0-9] .\n→* q0 q0 -", "[0-9]*"),
    ],
)
def test_more_kinds_of_table(text, pattern):
    assert rx.equivalent(loads(text), pattern)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        ("a b\n0 0 0", "no start state"),
        ("a b\n→ 0 0 1", "line 2: state 1 has no row"),
        ("a b\n→ 0 0 0\n0 0 0", "line 3: state 0 has a row already"),
        ("a b c\n→ 0 0 0 0\n1 0", "line 3: expected a state and 3 moves"),
        ("{", "not valid JSON"),
        (VERSION_1.replace('"version": 1', '"version": 9'), "version 9"),
        (VERSION_1.replace('["b"], 0', '["a"], 0'), "use an NFA"),
        (VERSION_1.replace('"starts": [0]', '"starts": [7]'), "a listed state"),
        ("<structure>", "not well-formed"),
        ("<structure><type>pda</type></structure>", "not a finite automaton"),
        ('<!DOCTYPE x [<!ENTITY a "b">]>' + jff("&a;"), "entity"),
        (jff(states='<state id="0"/><state id="1"/>'), "no start state"),
        (jff("a", states='<state id="0"><initial/></state>'), "does not exist"),
    ],
    ids=lambda value: ascii(value[:30]),
)
def test_bad_files_name_the_cause(text, message):
    with pytest.raises(rx.FileError, match=message):
        loads(text)


def test_files_past_the_size_limit_are_refused(tmp_path):
    with open(tmp_path / "huge.jff", "wb") as file:
        file.truncate(64_000_001)
    with pytest.raises(rx.FileError, match="64,000,000 bytes"):
        rx.load(tmp_path / "huge.jff")


def test_jflap_labels():
    assert rx.equivalent(loads(jff("ab", "", "[0-3]")), "ab||[0-3]")
    for label in (" ", "0 ", "a+b"):
        with pytest.warns(rx.FileWarning, match=re.escape(f"the label '{label}'")):
            assert rx.equivalent(loads(jff(label)), re.escape(label))
    with pytest.warns(rx.FileWarning, match="'a,b' is one string"):
        assert rx.equivalent(loads(jff("a,b")), "a,b")


def test_a_failed_write_leaves_the_old_file(tmp_path):
    (tmp_path / "out.jff").write_text("old")
    with pytest.raises(rx.FileError, match="give an alphabet"):
        rx.to_dfa("a.").save(tmp_path / "out.jff")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("out.jff", "old")]


def test_users_text_stays_text_in_a_drawing():
    need(shutil.which("dot"), "Graphviz")
    name = '"]; <b>&amp;\\N'
    drawing = ET.fromstring(rx.DFA({name: {"a": name}}, name).dumps("svg"))
    assert name in [element.text for element in drawing.iter("{http://www.w3.org/2000/svg}text")]

"""The text that each format gives for an automaton."""

import json
import re
import subprocess
import xml.etree.ElementTree as ET

import pytest

import regex_equiv as rx
from regex_equiv.automata import loads

SMALL = rx.NFA({"p": {"a": {"p", "long"}, "": "long"}}, "p", "long", labels={"p": " a\tb "})


def loop(symbols, state="p"):
    return rx.DFA({state: {symbols: state}}, state, state)


@pytest.mark.parametrize(
    ("machine", "lines"),
    [
        (
            SMALL,
            [
                "   δ     a         ε",
                "→  p     {p,long}  {long}  # a\\tb",
                "*  long  {}        {}",
            ],
        ),
        (
            rx.DFA({"中": {"a": 1}, 1: {"b": "中"}}, "中", "中"),
            ["    δ   a  b", "→*  中  1  -", "    1   -  中"],
        ),
    ],
    ids=["nfa", "dfa"],
)
def test_a_table_has_aligned_columns(machine, lines):
    assert str(machine) == "".join(f"{line}\n" for line in lines)


@pytest.mark.parametrize(
    ("letters", "headings"),
    [
        ("abcdefghijkl", list("abcdefghijkl")),
        ("abcdefghijklm", ["[a-m]"]),
        (" ,ε𝟎", [r"[\x20]", "[,]", "[ε]", "[𝟎]"]),
    ],
    ids=ascii,
)
def test_a_table_has_a_column_for_each_of_up_to_twelve_letters(letters, headings):
    machine = loop(tuple(letters))
    assert str(machine).split("\n")[0].split() == ["δ", *headings]
    assert loads(str(machine)) == machine


@pytest.mark.parametrize("is_target", [False, True])
@pytest.mark.parametrize(
    "name",
    ["F", "qF", "7", "Ø", "a #", "seen one", "😀!", "\uffff!", "é!", "{p}", "∅", 7],
    ids=ascii,
)
def test_a_name_is_read_back_from_a_table(name, is_target):
    machine = rx.DFA({name: {"a": name if is_target else "z"}, "z": {"b": "z"}}, name, "z")
    assert loads(str(machine)) == machine


@pytest.mark.parametrize(
    ("name", "cell"), [("q0'", "q0'"), ("qF", "qF"), ("∅", "∅"), ("seen one", '"seen one"')]
)
def test_a_readable_name_is_not_escaped_in_a_table(name, cell):
    assert str(loop("a", name)).split("\n")[1] == f"→*  {cell}  {cell}"


def test_a_table_cannot_hold_an_empty_name():
    with pytest.raises(rx.FileError, match="name is empty"):
        str(loop("a", ""))


def test_json_lists_single_characters_ranges_labels_and_merged_states():
    moves = {"p": {("_", "a", "b"): "q"}, "q": {("_", "a", "b"): "p"}}
    chars = ["_", ["a", "b"]]
    assert json.loads(rx.DFA(moves, "p", {"p", "q"}).minimize().dumps()) == {
        "format": "regex-equiv automaton",
        "version": 1,
        "kind": "dfa",
        "alphabet": chars,
        "starts": [0],
        "finals": [0],
        "states": [{"name": 0, "label": "{p,q}", "merged": ["p", "q"]}],
        "transitions": [[0, chars, 0]],
    }


def test_json_has_a_line_for_each_state_and_move():
    assert SMALL.dumps().split("\n")[7:] == [
        '  "states": [',
        '    {"name": "p", "label": " a\\tb "},',
        '    {"name": "long"}',
        "  ],",
        '  "transitions": [',
        '    ["p", ["a"], "long"],',
        '    ["p", ["a"], "p"],',
        '    ["p", null, "long"]',
        "  ]",
        "}",
        "",
    ]


def test_dot_has_every_state_start_arrow_and_move():
    head, *statements, end = SMALL.dumps("dot").splitlines()
    assert (head, end) == ("digraph automaton {", "}")
    assert {
        "  rankdir=LR;",
        r'  0 [label="p\n a\\tb "];',
        '  1 [label="long", peripheries=2];',
        "  start0 [shape=point, style=invis];",
        "  start0 -> 0;",
        '  0 -> 0 [label="a"];',
        '  0 -> 1 [label="a"];',
        '  0 -> 1 [label="ε"];',
    } <= set(statements)


def test_only_labelled_states_are_drawn_as_ellipses():
    assert "shape=ellipse" in SMALL.dumps("dot")
    assert "shape=circle" in loop("a").dumps("dot")


@pytest.mark.parametrize(
    ("letters", "label"),
    [("abcd", "a, b, c, d"), ("abcde", "[a-e]"), (",a", "[,a]"), ("ε", "[ε]")],
    ids=ascii,
)
def test_an_arrow_lists_up_to_four_plain_letters(letters, label):
    assert f'0 -> 0 [label="{label}"]' in loop(tuple(letters)).dumps("dot")


@pytest.mark.parametrize(
    ("script", "message"),
    [
        (None, "SVG needs Graphviz's dot: install it"),
        ("#!/bin/sh\necho out of ink >&2; exit 1", "^dot failed: out of ink$"),
        ("not a program", "cannot run dot: Exec format error"),
    ],
    ids=["missing", "failing", "broken"],
)
def test_a_problem_with_graphviz_is_explained(tmp_path, monkeypatch, script, message):
    monkeypatch.setenv("PATH", str(tmp_path))
    if script:
        (tmp_path / "dot").write_text(script)
        (tmp_path / "dot").chmod(0o700)
    with pytest.raises(rx.FileError, match=message):
        SMALL.dumps("svg")


@pytest.mark.parametrize(("limits", "seconds"), [({}, 60), ({"timeout": 500}, 500)])
def test_drawing_has_a_timeout(monkeypatch, limits, seconds):
    def never_finish(command, timeout, **_):
        raise subprocess.TimeoutExpired(command, timeout)

    monkeypatch.setattr("shutil.which", str)
    monkeypatch.setattr(subprocess, "run", never_finish)
    with pytest.raises(rx.LimitExceeded, match=f"timeout of {seconds} s"):
        SMALL.dumps("svg", **limits)


def jflap_moves(machine):
    moves = ET.fromstring(machine.dumps("jff")).iter("transition")
    return sorted(tuple(map(move.findtext, ("from", "to", "read"))) for move in moves)


@pytest.mark.parametrize(
    ("letters", "labels"),
    [
        ("0123456789", list("0123456789")),
        ("abcdefghijk", ["[a-k]"]),
        ("\r[", ["\r", "[[-[]"]),
    ],
    ids=ascii,
)
def test_jflap_gets_a_range_for_more_than_ten_consecutive_letters(letters, labels):
    assert jflap_moves(loop(tuple(letters))) == [("0", "0", label) for label in labels]


@pytest.mark.parametrize(
    ("starts", "added"), [("p", []), (["p", "q"], ["0", "1"]), ([], [])], ids=str
)
def test_jflap_gets_exactly_one_start_state(starts, added):
    machine = rx.NFA({"p": {}, "q": {}}, starts, "q", labels={"q": "the end"})
    states = [
        (state.get("name"), state.findtext("label"), [mark.tag for mark in state][2:])
        for state in ET.fromstring(machine.dumps("jff")).iter("state")
    ]
    assert states == [
        ("p", None, ["initial"] if starts == "p" else []),
        ("q", "the end", ["label", "final"]),
        *([] if starts == "p" else [("start", None, ["initial"])]),
    ]
    assert jflap_moves(machine) == [("2", target, "") for target in added]


def test_jflap_omits_only_the_unwritable_moves_to_a_dead_state():
    moves = {0: {"\0": 1, "a": 1, "b": 0, "": 2, "\1": 2}}
    assert jflap_moves(rx.NFA(moves, 0, 0)) == [("0", "0", "b"), ("0", "1", "a"), ("0", "2", "")]
    with pytest.raises(rx.FileError, match=re.escape("a move on U+FFFF; give an alphabet")):
        loop(("a", "\uffff")).dumps("jff")


def test_jflap_states_are_spread_out_on_the_canvas():
    text = rx.DFA({number: {} for number in range(14)}, 0).dumps("jff")
    places = [
        complex(float(state.findtext("x")), float(state.findtext("y")))
        for state in ET.fromstring(text).iter("state")
    ]
    assert all(40 < place.real < 1000 and 40 < place.imag < 1000 for place in places)
    assert all(abs(one - other) > 100 for i, one in enumerate(places) for other in places[:i])
    assert all(abs(places[i].imag - places[i + 1].imag) > 50 for i in range(13))
    assert len({place.imag for place in places[:6]}) == 2
    assert "\n\t<automaton>\n\t\t<state " in text


@pytest.mark.parametrize(
    ("name", "format"),
    [
        ("m.TXT", "table"),
        ("m.tsv", "table"),
        ("m.gv", "dot"),
        ("m.jff", "jff"),
        ("m.regex", "regex"),
    ],
)
def test_the_extension_chooses_the_format_unless_one_is_given(tmp_path, name, format):
    SMALL.save(tmp_path / name)
    assert (tmp_path / name).read_text("utf-8") == SMALL.dumps(format)
    SMALL.save(tmp_path / name, "json")
    assert (tmp_path / name).read_text("utf-8") == SMALL.dumps("json")


def test_an_unknown_format_is_refused(tmp_path):
    with pytest.raises(rx.UsageError, match=r"cannot tell the format from the name .*m\.doc; give"):
        SMALL.save(tmp_path / "m.doc")
    for call in (
        lambda: SMALL.save(tmp_path / "m.txt", "doc"),
        lambda: SMALL.dumps("png"),
        lambda: loads("a\n→ p p", "dot"),
    ):
        with pytest.raises(rx.UsageError, match="format must be one of table, json, jff"):
            call()


def test_json_is_read_back_with_its_kind_names_and_moves():
    assert loads(SMALL.dumps()) == SMALL


def test_moves_between_the_same_two_states_are_written_as_one():
    machine = rx.DFA({0: {"b": 1, "a": 1}}, 0)
    assert json.loads(machine.dumps())["transitions"] == [[0, [["a", "b"]], 1]]

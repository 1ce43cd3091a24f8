"""What JFLAP and JSON files mean, and the errors and warnings for doubtful ones."""

import json
import warnings

import pytest

import regex_equiv as rx
from regex_equiv.automata import loads

from .test_automaton_files import VERSION_1, jff

EXPRESSION = "<structure><type> re </type><expression>{}</expression></structure>"


def with_warnings(text):
    with warnings.catch_warnings(record=True, action="always") as caught:
        machine = loads(text, name="f")
    return machine, [str(warning.message) for warning in caught]


@pytest.mark.parametrize(
    ("label", "pattern", "warning"),
    [
        ("abc", "abc", None),
        (",", ",", None),
        ("+", r"\+", None),
        ("[a-a]", "a", None),
        ("[+-,]", "[+,]", None),
        ("[[-[]", r"\[", None),
        ("\t", "\t", None),
        ("a,b", "a,b", "is one string, commas and all"),
        ("a,", "a,", "is one string, commas and all"),
        ("a b", "a b", "has white space"),
        ("a\u200b", "a\u200b", "has white space"),
        (" ", " ", "must be read like any letter; for the empty string"),
        ("λ", "λ", "must be read like any letter; for the empty string"),
        ("ɛ", "ɛ", "must be read like any letter; for the empty string"),
        ("EPS", "EPS", "must be read like any letter; for the empty string"),
        ("a*", r"a\*", "is one string, signs and all"),
        ("a-z", "a-z", "is one string, signs and all"),
        ("[b-a]", r"\[b-a]", "is one string, signs and all"),
        ("[", r"\[", "is read as it stands"),
    ],
    ids=ascii,
)
def test_a_doubtful_label_is_read_as_jflap_reads_it_with_one_warning(label, pattern, warning):
    machine, messages = with_warnings(jff(label, label))
    assert rx.equivalent(machine, pattern)
    assert len(messages) == (warning is not None)
    assert all(text.startswith("f: the label '") and f"' {warning}" in text for text in messages)


@pytest.mark.parametrize(
    ("expression", "pattern", "letter"),
    [
        ("(a+λ)b*+ø", "a?b*", None),
        ("a.Σ1", r"a\.Σ1", None),
        ("a|b", r"a\|b", "|"),
        ("a?b c", r"a\?b c", " "),
    ],
    ids=ascii,
)
def test_other_signs_in_a_jflap_expression_are_letters(expression, pattern, letter):
    machine, messages = with_warnings(EXPRESSION.format(expression))
    assert rx.equivalent(machine, pattern)
    warning = f"f: '{letter}' is a letter to JFLAP, whose only signs are + * ( ) and !"
    assert messages == ([warning] if letter else [])


def test_jflap_states_get_distinct_names_and_keep_their_labels():
    states = (
        '<state id="0" name="p~2"><initial/><label>first</label></state><state id="1" name="p"/>'
        '<state id="2" name="p"><final/></state><state id=" 3 "/><state id="4" name="q3"/>'
    )
    machine = loads(jff("", "abc", states=states))
    assert machine.states == ("p~2", "p", "p~2'", "q3", "q3~4", "t2.1", "t2.2")
    assert (machine.finals, machine.labels) == ({"p~2'"}, {"p~2": "first"})


def test_jflap_4_has_no_element_around_the_states():
    old = jff("a").replace("<automaton>", "").replace("</automaton>", "")
    assert loads(f"\n {old}") == rx.DFA({"q0": {"a": "q1"}}, "q0", "q1")


def test_a_jflap_file_of_over_a_megabyte_is_read_in_full():
    assert rx.equivalent(loads(jff("a").replace("<type>", f"<!--{'x' * (1 << 20)}--><type>")), "a")


@pytest.mark.parametrize(
    ("declared", "encoding"),
    [("ISO-8859-1", "latin-1"), ("windows-1252", "cp1252"), ("ISO-8859-99", "utf-8")],
)
def test_the_declared_encoding_is_used_if_it_exists(tmp_path, declared, encoding):
    text = f'<?xml version="1.0" encoding="{declared}"?>{jff("é")}'
    (tmp_path / "m.jff").write_bytes(text.encode(encoding))
    assert rx.load(tmp_path / "m.jff").accepts("é")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("<structure/>", "f holds no JFLAP structure, not a finite automaton"),
        ("<structure><type>pda</type></structure>", "f holds a JFLAP pda, not a finite"),
        (jff("a").removesuffix("</structure>"), "f is not well-formed XML"),
        (f"<!DOCTYPE structure>{jff('a')}", "f defines an XML entity or document type"),
        (EXPRESSION.format(""), "f has an empty expression"),
        (jff(states="<state/>"), "f: state 1 has a missing or duplicate id"),
        (jff(states='<state id="0"/>' * 2), "f: state 2 has a missing or duplicate id"),
        (jff().replace("final", "initial"), "f has 2 start states; JFLAP needs exactly one"),
        (jff().replace("initial", "final"), "f has no start state; JFLAP needs exactly one"),
        (jff("a").replace("<to>1", "<to>2"), "f: transition 1 names a state that does not exist"),
    ],
    ids=lambda value: ascii(value[-40:]),
)
def test_a_faulty_jflap_file_is_refused(text, message):
    with pytest.raises(rx.FileError, match=message):
        loads(text, name="f")


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"format": "other"}, 'f is not an automaton: it lacks "format": "regex-equiv automaton"'),
        ({"kind": "pda"}, 'f: expected "dfa" or "nfa" for "kind", not "pda"'),
        ({"finals": "1"}, 'f: expected a list for "finals", not "1"'),
        ({"finals": [True]}, "f: expected a listed state, not true"),
        ({"finals": [2]}, "f: expected a listed state, not 2"),
        ({"alphabet": "ab"}, 'f: expected a list of characters and ranges, not "ab"'),
        ({"alphabet": ["ab"]}, 'f: expected a character or [first, last], not "ab"'),
        ({"alphabet": [1]}, "f: expected a character or [first, last], not 1"),
        ({"alphabet": [["a"]]}, 'f: expected a character or [first, last], not ["a"]'),
        ({"alphabet": [["a", 1]]}, 'f: expected a character or [first, last], not ["a", 1]'),
        ({"alphabet": [["b", "a"]]}, 'f: expected a character or [first, last], not ["b", "a"]'),
        ({"alphabet": ["a"]}, "f: 'b' is on a move but not in the alphabet"),
        ({"states": [0]}, 'f: expected a state with a unique "name", not 0'),
        (
            {"states": [{"name": 0}] * 2},
            'f: expected a state with a unique "name", not {"name": 0}',
        ),
        ({"states": [{"name": 0, "merged": "p"}]}, 'f: expected a list of states, not "p"'),
        ({"states": [{"name": 0, "merged": [0, []]}]}, "f: expected a list of states, not [0, []]"),
        (
            {"states": [{"name": 0, "label": 1}]},
            'f: expected text as a label, not {"name": 0, "label": 1}',
        ),
    ],
    ids=lambda value: "" if isinstance(value, str) else json.dumps(value),
)
def test_a_faulty_json_field_is_named(fields, message):
    with pytest.raises(rx.FileError) as raised:
        loads(json.dumps(json.loads(VERSION_1) | fields), name="f")
    assert str(raised.value) == message


def test_a_given_format_is_not_second_guessed():
    with pytest.raises(rx.FileError, match="is not an automaton"):
        loads("[]", "json")
    assert loads("< >\n→ p p p", "table").alphabet == rx.CharSet.of("<>")

"""The layouts of transition tables that are read, and the errors and warnings for the others."""

import warnings

import pytest

import regex_equiv as rx
from regex_equiv.automata import loads

pytestmark = pytest.mark.filterwarnings("error::regex_equiv.FileWarning")

ENDS_IN_ONE = rx.DFA({"p": {"0": "p", "1": "q"}, "q": {"0": "p", "1": "q"}}, "p", "q")
ONE_THEN_ZEROS = rx.DFA({"p": {"1": "q"}, "q": {"0": "q"}}, "p", "q")


def warnings_for(text, **options):
    with warnings.catch_warnings(record=True, action="always") as caught:
        loads(text, name="t", **options)
    return [str(warning.message) for warning in caught]


@pytest.mark.parametrize("rows", ["→ p p q\n* q p q", "* q p q\n→ p p q"], ids=ascii)
@pytest.mark.parametrize(
    "head",
    [
        "0 1",
        "δ 0 1",
        "Δ 0 1",
        "𝛿 0 1",
        "Q [0] [1]",
        "state 0 1",
        "St 0 1",
        "state,0 1",
        "Title\nThe map → here\n0 1",
        "Present State 0 1",
        "Title\n0 1",
        "My title\nPresent State 0 1",
        "Exercise 1 part a\n0 1",
        "A title\nstate 0 1",
        "Title\n" * 12 + "0 1",
        "# a comment\n\n0 1  # the symbols\n-----",
        "```text\n0\u200b 1",
        "State, Input 0, Input 1",
        "q; δ(q, 0); δ(q, 1)",
        "| State | x='0' | x='1' |",
        '"state","0","1"',
    ],
    ids=ascii,
)
def test_titles_and_the_corner_are_not_symbols(head, rows):
    assert loads(f"{head}\n{rows}") == ENDS_IN_ONE


@pytest.mark.parametrize(
    "text",
    [
        *(f"0 1\n→ p {sign} q\n* q q {sign}" for sign in ("-", "—", "∅", "φ", "−")),
        ",0,1\n→p,,q\n*q,q,",
        "state;0;1\n→p;;q\n*q;q;",
        "\t\t0\t1\n→\tp\t\tq\n*\tq\tq\t",
        "| | δ | 0 | 1 |\n| → | p | | q |\n| * | q | q | |",
        "Present State,Input 0,Input 1\n→p,,q\n*q,q,",
        '"","0","1"\n"→p","","q"\n"*q","q",""',
        "0,1\n→p,-,q\n*q,q,-",
        "0,1\n→ p - q,\n* q q -,",
        ",0 1\n→p,- q\n*q,q -",
        ",0 1\n→p - q,\n*q q -,",
        ",0,1\n→ p - q\n*,q,q,-",
        "0 1\n→ p - q\nq* q -",
        "0 1\n⟶ p - q\n★ q q -",
        "0 1\n→ p - q\nq∗ q -",
        "0 1\n→ p - q\nqF q -",
        "0 1\np → - q\nq F q -",
        "0 & 1 \\\\\n$\\to p$ & $\\emptyset$ & q \\\\\n$\\ast q$ & q & - \\\\",
    ],
    ids=ascii,
)
def test_ways_to_write_marks_and_missing_moves(text):
    assert loads(text) == ONE_THEN_ZEROS


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Q a\n→ p p -", rx.DFA({"p": {"Q": "p"}}, "p", alphabet="Qa")),
        ("Q a\n→* p p -", rx.DFA({"p": {"Q": "p"}}, "p", "p", alphabet="Qa")),
        ("Q a\n→ p q\nF q q", rx.DFA({"p": {"a": "q"}, "q": {"a": "q"}}, "p", "q")),
        ("δ\n→* p", rx.DFA({"p": {}}, "p", "p")),
        ("state\n→* p", rx.DFA({"p": {}}, "p", "p")),
        ("state,\n→* p,", rx.DFA({"p": {}}, "p", "p")),
        ("Title\na\n→ p p", rx.DFA({"p": {"a": "p"}}, "p")),
        ("q, Input a\n→ p, p", rx.DFA({"p": {"a": "p"}}, "p")),
        ('a\n→ "a to" -', rx.DFA({"a to": {}}, "a to", alphabet="a")),
        ("a\n→ F F", rx.DFA({"F": {"a": "F"}}, "F")),
        ("a\n→ F -", rx.DFA({"F": {}}, "F", alphabet="a")),
        ("a\n→ 1F 1F", rx.DFA({"1F": {"a": "1F"}}, "1F")),
        ("a\n→ sF -", rx.DFA({"s": {}}, "s", "s", alphabet="a")),
        ("a\n→ qq0F -", rx.DFA({"qq0": {}}, "qq0", "qq0", alphabet="a")),
        ("a\n→ endF end", rx.DFA({"end": {"a": "end"}}, "end", "end")),
        ("a\n→ end* -", rx.DFA({"end": {}}, "end", "end", alphabet="a")),
        ("a\n→ ∅ ∅", rx.DFA({"∅": {"a": "∅"}}, "∅")),
        ("a\n→ 07 7\n7 07", rx.DFA({"07": {"a": 7}, 7: {"a": "07"}}, "07")),
        ('a\n→ "seen one" "seen one"', rx.DFA({"seen one": {"a": "seen one"}}, "seen one")),
        ('a\n→ "\\u" "\\u"', rx.DFA({'"\\u"': {"a": '"\\u"'}}, '"\\u"')),
        ("a\n→ true 1.0\n1.0 -", rx.DFA({"true": {"a": "1.0"}, "1.0": {}}, "true")),
        ("a\n→ {q, p} {p,q}", rx.DFA({"{p,q}": {"a": "{p,q}"}}, "{p,q}")),
        ("a\n→ p {}\n{} {}", rx.DFA({"p": {"a": "{}"}, "{}": {"a": "{}"}}, "p")),
        ("a b\n→ p {p} p", rx.NFA({"p": {("a", "b"): "p"}}, "p")),
        ("a\n→ p p\n→ q q", rx.NFA({"p": {"a": "p"}, "q": {"a": "q"}}, {"p", "q"})),
        (",a,b\n→p,{p,q},\nq,,", rx.NFA({"p": {"a": {"p", "q"}}}, "p", alphabet="ab")),
        (
            "a & \\\\\n$\\to \\alpha$ & \\alpha \\\\",
            rx.DFA({"\\alpha": {"a": "\\alpha"}}, "\\alpha"),
        ),
    ],
    ids=lambda value: ascii(value) if isinstance(value, str) else "",
)
def test_names_of_states_and_kinds_of_automaton(text, expected):
    assert loads(text) == expected


@pytest.mark.parametrize(
    ("heading", "alphabet", "pattern"),
    [
        *((name, None, "") for name in ("ε", "λ", "ɛ", "eps", "Epsilon", r"\varepsilon", "lambda")),
        ("e", "a", ""),
        ("!", "a", ""),
        ("e", "e", "e"),
        ("𝟎", None, "0"),
        ("𝟎", "𝟎", "𝟎"),
        ("∣", None, "∣"),
        ("U", None, "U"),
        ("[𝟎]", None, "𝟎"),
        ("[ε]", None, "ε"),
        (r"[\d,]", None, r"[\d,]"),
    ],
    ids=ascii,
)
def test_what_a_heading_stands_for(heading, alphabet, pattern):
    assert rx.equivalent(loads(f"{heading}\n→ p q\n* q -", alphabet=alphabet), pattern)


@pytest.mark.parametrize(
    ("text", "letters"),
    [
        ("   δ  a  𝟎\n→  p  p  p\n", "a𝟎"),
        ("   δ  𝟎\n→  p  p  # a label\n", "𝟎"),
        ("δ  a  𝟎\n→  p  p  p\n", "a0"),
        ("   δ  [𝟎]\n→  p  p\n", "𝟎"),
    ],
    ids=ascii,
)
def test_typeset_symbols_are_literal_only_in_the_layout_of_the_first_release(text, letters):
    assert loads(text).alphabet == rx.CharSet.of(letters)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a e\n→ p p p", ["t, line 1: 'e' is read as a letter; for the empty string write ε"]),
        ("e f\n→ p p p", ["t, line 1: 'e' is read as a letter; for the empty string write ε"]),
        ("d e\n→ p p p", []),
        ("a\n→ OFF -", ["t, line 2: 'OFF' is read as a name; mark a final state with *"]),
        ("a\n→ OFF OFF", []),
        ("a\n→ q1xF -", ["t, line 2: 'q1xF' is read as a name; mark a final state with *"]),
        (
            "   δ  e\n→  p  p\n",
            ["t, line 1: 'e' is read as a letter; for the empty string write ε"],
        ),
    ],
    ids=ascii,
)
def test_cells_that_may_be_misread_get_a_warning(text, expected):
    assert warnings_for(text) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (" \n", "t is empty"),
        ("a b", "t is not a transition table: it needs a line of symbols, then the states"),
        ("sep=;\na", "t is not a transition table: it needs a line of symbols, then the states"),
        ("a a\n→ p p p", "t, line 1: a symbol heads two columns"),
        ("ε λ\n→ p p p", "t, line 1: a symbol heads two columns"),
        ("a bc\n→ p p p", "t, line 1: 'bc' is not a character, a [class] or ε"),
        ("a \\d\n→ p p p", "t, line 1: '\\d' is not a character, a [class] or ε"),
        ("a [z-a]\n→ p p p", "t, line 1: '[z-a]' is not a character, a [class] or ε"),
        ("state a bc\n→ p p p", "t, line 1: 'bc' is not a character, a [class] or ε"),
        ("state,a,bc\n→ p p p", "t, line 1: 'bc' is not a character, a [class] or ε"),
        ("one two\n→ p p", "t, line 1: 'two' is not a character, a [class] or ε"),
        ("a b\n→ p p", "t, line 2: expected a state and 2 moves (write - for no move)"),
        ("a b\n→ p q p p", "t, line 2: expected a state and 2 moves (write - for no move)"),
        ("a b\n→ F q p p p", "t, line 2: expected a state and 2 moves (write - for no move)"),
        ("a b c\n→ p p p p\nq p", "t, line 3: expected a state and 3 moves (write - for no move)"),
        ("a,b\n→p,\n", "t, line 2: expected a state and 2 moves (write - for no move)"),
        ("My title\n\na b\n→ p p q", "t, line 4: state q has no row"),
        ("My title\na b\np p q\nq q r\n→ s s s", "t, line 4: state r has no row"),
        ("state a\nq0 q1\n→ q2 q2", "t, line 2: state q1 has no row"),
        ("Present State a\n→ q0 q1\nq2 q2", "t, line 2: state q1 has no row"),
        ("Present State a\nq0 q1", "t, line 2: state q1 has no row"),
        ("Present State a\nq0 q1\nq1 q0", "t has no start state; mark one with → or ->"),
        ("a\np -", "t has no start state; mark one with → or ->"),
    ],
    ids=ascii,
)
def test_a_faulty_table_is_refused_with_the_line_and_the_cause(text, message):
    with pytest.raises(rx.FileError) as raised:
        loads(text, name="t")
    assert str(raised.value) == message


@pytest.mark.parametrize(
    ("plain", "command"),
    [
        *(("→", name) for name in ("to", "rightarrow", "Rightarrow", "longrightarrow")),
        *(("*", name) for name in ("ast", "star")),
        *(("ε", name) for name in ("epsilon", "varepsilon", "lambda")),
        *(("∅", name) for name in ("emptyset", "varnothing", "phi")),
        *(("δ", name) for name in ("delta", "Delta")),
    ],
)
def test_a_latex_command_is_read_as_its_sign(plain, command):
    rows = ["δ & a & ε", "→ p & p & q", "* q & ∅ & ∅"]
    latex = "".join(row.replace(plain, f"$\\{command}$") + " \\\\\n" for row in rows)
    assert loads(latex) == loads("\n".join(rows).replace("&", " "))

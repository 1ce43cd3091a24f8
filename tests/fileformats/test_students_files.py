"""Tables and JFLAP files as students hand them in."""

import pytest

import regex_equiv as rx
from regex_equiv.automata import loads

from ..support.command import run

ENDS_IN_ONE = "(0|1)*1"


@pytest.mark.parametrize(
    "text",
    [
        "Present State,0,1\n->p,p,q\n*q,p,q\n",
        "Present State | Next state on 0 | Next state on 1\n⟶ p | p | q\n∗ q | p | q\n",
        "  𝟎 𝟏 ɛ\n→ s - - p\np p q -\n* q p q -\n",
        "\\begin{tabular}{c|cc}\n$\\delta$ & 0 & 1 \\\\ \\hline\n"
        "$\\to q_{0}$ & $q_0$ & $q_1$ \\\\\n"
        "$\\ast q_1$ & $q_0$ & $q_1$ \\\\\n\\end{tabular}\n",
    ],
    ids=["csv", "worded", "typeset", "latex"],
)
def test_tables(tmp_path, text):
    assert rx.equivalent(loads(text), ENDS_IN_ONE)
    (tmp_path / "answer.txt").write_text(text, encoding="utf-8")
    assert run("--left-file", tmp_path / "answer.txt", ENDS_IN_ONE).returncode == 0


def test_the_alphabet_says_whether_e_is_a_letter():
    text = "  0 e\n→ p - q\n* q q -\n"
    assert rx.equivalent(loads(text, alphabet="0"), "0*")
    with pytest.warns(rx.FileWarning, match="'e'"):
        assert rx.equivalent(loads(text), "e0*")


def test_faulty_tables_and_verbose_patterns_are_told_apart(tmp_path):
    (tmp_path / "table.txt").write_text("  0 1\np p q\n*q p q\n")
    process = run("--left-file", tmp_path / "table.txt", ENDS_IN_ONE)
    assert process.returncode == 2
    assert "no start state" in process.stderr
    (tmp_path / "verbose.txt").write_text("(\\w+)  # from\n -> \\s* (\\w+)\n")
    assert run("--left-file", tmp_path / "verbose.txt", "a").stdout.startswith("different (python")
    assert run("--flags=x", "--left-file", tmp_path / "verbose.txt", r"\w+->\s*\w+").returncode == 0


def test_jflap_expressions():
    file = "<structure><type>re</type><expression>{}</expression></structure>"
    assert rx.equivalent(loads(file.format("(0+!)1*")), "0?1*")
    with pytest.raises(rx.FileError, match="position 0"):
        loads(file.format("(0+1"))


def test_a_dfa_over_every_character_can_be_saved_for_jflap(tmp_path):
    assert run("dfa", "ab", "-o", tmp_path / "out.jff").returncode == 0
    assert rx.equivalent(rx.load(tmp_path / "out.jff"), "ab")

import json

import pytest

from .in_process import run_in_process


def test_without_graphviz_the_message_says_how_to_get_it(monkeypatch):
    monkeypatch.setenv("PATH", "")
    done = run_in_process("dfa", "a", "--format", "svg")
    assert done.status == 2
    assert "apt install graphviz" in done.stderr
    assert run_in_process("dfa", "a", "--format", "dot").stdout.startswith("digraph")


@pytest.mark.parametrize("name", ["m.jff", "m.json", "m.txt"])
def test_commands_pass_files_to_each_other(tmp_path, name):
    assert run_in_process("nfa", "(a|b)*abb", "--alphabet", "ab", "-o", tmp_path / name).status == 0
    assert run_in_process("--left-file", tmp_path / name, "[ab]*abb").status == 0
    assert "on 'bb'" in run_in_process("--right-file", tmp_path / name, "[ab]*bb").stdout
    assert run_in_process("minimize", tmp_path / name, "--format", "regex").stdout == "[ab]*abb\n"


def test_minimize_explains_round_by_round():
    table = "a\n→ 0 1\n* 1 2\n2 3\n3 4\n* 4 5\n5 0\n6 6\n"
    output = run_in_process("minimize", "-", "--explain", input=table).stdout
    assert "unreachable, so dropped: 6" in output
    assert "round 1:\n  mark {0, 2}: on a it goes to {1, 3}" in output
    assert "round 2: nothing new is marked\nequivalent: 0 ≈ 3, 1 ≈ 4, 2 ≈ 5" in output


def test_check_explains_each_pair():
    assert "closed: this is pair 1 again" in run_in_process("(ab)*a", "a(ba)*", "--explain").stdout
    assert "refuted: only the left" in run_in_process(r"a\b", "a(?<=b)", "--explain").stdout
    assert run_in_process("a", "a", "--explain", "--algorithm", "hk").status == 2


def test_examples():
    assert run_in_process("examples", "b|aa?").stdout == "3 strings\n  'a'\n  'b'\n  'aa'\n"
    assert run_in_process("examples", "(?!)").stdout == "no strings\n"
    assert run_in_process("examples", ".{2000}", "-n", "0").stdout == "about 10^12094 strings\n"
    found = json.loads(run_in_process("examples", r"\w+", "-n", "2", "--json").stdout)
    assert (found["examples"], found["finite"]) == (["a", "b"], False)

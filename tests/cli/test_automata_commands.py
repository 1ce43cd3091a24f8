import json

import pytest

from ..support.command import run


def test_without_graphviz_the_message_says_how_to_get_it():
    done = run("dfa", "a", "--format", "svg", PATH="")
    assert done.returncode == 2
    assert "apt install graphviz" in done.stderr
    assert run("dfa", "a", "--format", "dot", PATH="").stdout.startswith("digraph")


@pytest.mark.parametrize("name", ["m.jff", "m.json", "m.txt"])
def test_commands_pass_files_to_each_other(tmp_path, name):
    assert run("nfa", "(a|b)*abb", "--alphabet", "ab", "-o", tmp_path / name).returncode == 0
    assert run("--left-file", tmp_path / name, "[ab]*abb").returncode == 0
    assert "on 'bb'" in run("--right-file", tmp_path / name, "[ab]*bb").stdout
    assert run("minimize", tmp_path / name, "--format", "regex").stdout == "[ab]*abb\n"


def test_minimize_explains_round_by_round():
    table = "a\n→ 0 1\n* 1 2\n2 3\n3 4\n* 4 5\n5 0\n6 6\n"
    output = run("minimize", "-", "--explain", input=table).stdout
    assert "unreachable, so dropped: 6" in output
    assert "round 1:\n  mark {0, 2}: on a it goes to {1, 3}" in output
    assert "round 2: nothing new is marked\nequivalent: 0 ≈ 3, 1 ≈ 4, 2 ≈ 5" in output


def test_check_explains_each_pair():
    assert "closed: this is pair 1 again" in run("(ab)*a", "a(ba)*", "--explain").stdout
    assert "refuted: only the left" in run(r"a\b", "a(?<=b)", "--explain").stdout
    assert run("a", "a", "--explain", "--algorithm", "hk").returncode == 2


def test_examples():
    assert run("examples", "b|aa?").stdout == "3 strings\n  'a'\n  'b'\n  'aa'\n"
    assert run("examples", "(?!)").stdout == "no strings\n"
    assert run("examples", ".{2000}", "-n", "0").stdout == "about 10^12094 strings\n"
    found = json.loads(run("examples", r"\w+", "-n", "2", "--json").stdout)
    assert (found["examples"], found["finite"]) == (["a", "b"], False)

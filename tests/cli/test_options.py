"""Test that each option reaches the library, and that results decide the exit status."""

import json
import shlex

import pytest

from regex_equiv.cli import commands

from .in_process import run_in_process


@pytest.mark.parametrize("name", commands.list_commands(None))
def test_the_list_of_commands_cuts_off_no_summary(name):
    lines = [line.split(maxsplit=1) for line in run_in_process("--help").stdout.splitlines()]
    (summary,) = [words[1] for words in lines if words[:1] == [name]]
    assert f"  {summary}\n" in run_in_process(name, "--help").stdout
    assert len(summary) <= 60


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        ("A a --flags i", 0),
        ("'[aA]' a --right-flags i", 0),
        ("'[aA]' a --left-flags i", 1),
        ("a '[aA]' --flags i --left-flags ''", 1),
        ("a+b 'a|b' --left-dialect textbook", 0),
        ("'a|b' a+b --right-dialect textbook", 0),
        ("'[aé]' a --ascii", 0),
        ("'[abé]' a --ascii --alphabet aé", 0),
        ("'[abé]' a --ascii --alphabet ab", 1),
        ("'(a)(b)c?' '(a)(bc?)' --groups 1", 0),
        ("'(a)(b)c?' '(a)(bc?)' --groups 2 --groups 1", 1),
        ("'(a)(b)c?' '(a)(bc?)' --groups 1 --groups 2", 1),
        ("a a --timeout none --max-states NONE", 0),
        ("'a|b|c' a --within 'a|b' --within 'a|c'", 0),
        ("'a|b|c' a --excluding b --excluding c", 0),
        ("a b --timeout 0", 3),
        ("a a --timeout inf", 2),
        ("a a --max-states 1.5", 2),
        ("--left-file - --right-file -", 2),
    ],
)
def test_options_of_check(arguments, status):
    assert run_in_process(*shlex.split(arguments)).status == status


@pytest.mark.parametrize(("count", "is_exhausted"), [(2, False), (3, False), (4, True)])
def test_several_counterexamples(count, is_exhausted):
    arguments = "a{0,3}", "", "-n", count
    report = json.loads(run_in_process(*arguments, "--json").stdout)
    assert report["counterexamples"] == ["a", "aa", "aaa"][:count]
    assert ("there are no others" in run_in_process(*arguments).stdout) == is_exhausted


def test_describe_gives_each_region_its_pattern():
    report = json.loads(run_in_process("relate", "a|b", "b|c", "--describe", "--json").stdout)
    assert report["patterns"] == {"only_left": "a", "only_right": "c", "both": "b"}


@pytest.mark.parametrize(
    ("rules", "options", "status"),
    [
        ("a ab", [], 0),
        ("a ab", ["--lexer"], 1),
        ("a A", ["--flags", "i"], 1),
        ("a (", [], 2),
        ("a a (", [], 1),
    ],
)
def test_exit_status_of_rules(tmp_path, rules, options, status):
    (tmp_path / "rules.txt").write_text(rules.replace(" ", "\n"))
    assert run_in_process("rules", tmp_path / "rules.txt", *options).status == status


@pytest.mark.parametrize("options", [[], ["--minimize"]])
def test_dfa_minimises_only_when_asked(options):
    # The pattern matches a*, but its derivatives are not all the same term.
    done = run_in_process("dfa", "(aaa)*(|a|aa)", "--alphabet=a", "--format=json", *options)
    assert (len(json.loads(done.stdout)["states"]) == 1) == bool(options)


def test_the_explanation_stays_out_of_json_output(tmp_path):
    (tmp_path / "table.txt").write_text("a\n-> 0 1\n* 1 0\n")
    done = run_in_process("minimize", tmp_path / "table.txt", "--explain", "--format", "json")
    assert len(json.loads(done.stdout)["states"]) == 2
    assert "round 0" in done.stderr


def test_a_warning_about_an_automaton_file_is_printed(tmp_path):
    (tmp_path / "table.txt").write_text("a e\n-> 0 1 1\n* 1 0 0\n")
    assert run_in_process("minimize", tmp_path / "table.txt").stderr.startswith("warning: ")


@pytest.mark.parametrize(
    ("command", "phrases"),
    [
        ("check", ["[default: python]", "[default: 30.0]", "[default: 1000000]"]),
        ("grade", ["[default: textbook]", "[default: 10.0]"]),
    ],
)
def test_the_help_shows_the_defaults(command, phrases):
    text = " ".join(run_in_process(command, "--help").stdout.split())
    assert [phrase for phrase in phrases if phrase not in text] == []

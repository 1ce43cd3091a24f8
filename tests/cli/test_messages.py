"""Test what the commands print: counts, notes, hints and help."""

import json
import xml.etree.ElementTree as ET

import pytest

import regex_equiv as rx

from .in_process import run_in_process


def test_no_arguments_prints_the_help_as_an_error():
    assert run_in_process() == (2, "", run_in_process("--help").stdout)


@pytest.mark.parametrize("command", [["dfa"], ["check", "'a'"]])
@pytest.mark.parametrize(("options", "has_note"), [([], True), (["--literal"], False)])
def test_an_error_points_out_quotes_unless_literal_is_given(command, options, has_note):
    done = run_in_process(*command, "r'a(b'", *options)
    assert (done.status, "including its quotes" in done.stderr) == (2, has_note)


@pytest.mark.parametrize(
    ("pattern", "finite", "count", "summary"),
    [
        ("(?!)", True, 0, "no strings"),
        ("a", True, 1, "1 string"),
        ("[ab]c?", True, 4, "4 strings"),
        ("[0-9]{100}", True, 10**100, f"{10**100:,} strings"),
        ("[0-9]{101}", True, None, "about 10^101 strings"),
        ("a+", False, None, "infinitely many strings"),
    ],
    ids=["none", "one", "several", "largest exact", "too many", "infinite"],
)
def test_examples_gives_an_exact_count_unless_it_is_huge(pattern, finite, count, summary):
    report = json.loads(run_in_process("examples", pattern, "-n", 1, "--json").stdout)
    assert (report["finite"], report["count"], report["summary"]) == (finite, count, summary)


@pytest.mark.parametrize(
    ("options", "has_hint"),
    [([], True), (["--lexer"], False), (["--mode=search"], False), (["--mode=fullmatch"], False)],
)
def test_rules_hints_at_the_mode_only_if_none_was_chosen(tmp_path, options, has_hint):
    (rules := tmp_path / "rules.txt").write_text("a\nb\n")
    assert ("hint: " in run_in_process("rules", rules, *options).stderr) == has_hint


def test_a_note_that_all_rules_share_is_printed_once(tmp_path):
    (rules := tmp_path / "rules.txt").write_text("a|é\nb|é\n", encoding="utf-8")
    output = run_in_process("rules", rules, "--ascii").stdout
    assert output.count("the alphabet lacks") == 1
    assert "note: for every rule, the alphabet lacks" in output
    lines = run_in_process("rules", rules, "--ascii", "--json").stdout.splitlines()
    assert [len(json.loads(line)["notes"]) for line in lines] == [1, 1]


@pytest.mark.parametrize(
    ("left", "right", "examples"),
    [
        ("a|b", "b|c", ["'a'", "'c'", "'b'"]),
        ("a", "a?", ["none", "'' (the empty string)", "'a'"]),
        ("a", "b", ["'a'", "'b'", "none"]),
    ],
)
def test_a_notebook_shows_an_example_from_each_region(left, right, examples):
    page = ET.fromstring(rx.relate(left, right)._repr_html_())
    rows = dict(["".join(cell.itertext()) for cell in row] for row in page.iter("tr"))
    assert [rows[name] for name in ("only left", "only right", "both")] == examples


def test_the_name_of_a_tool_as_a_dialect_gets_advice():
    done = run_in_process("check", "--dialect", "grep", "a", "a")
    assert done.status == 2
    assert "For grep and sed use posix-bre" in done.stderr


@pytest.mark.parametrize(
    ("arguments", "ending"),
    [
        (["complexity"], "expected 1 pattern, but got 0"),
        (["complexity", "a", "b"], "so that the shell does not split or expand it"),
        (["rules", "-", "--lexer", "--mode", "search"], "a lexer must be match, not search"),
        (
            ["dfa", "a", "-o", "a.doc"],
            "--format, with one of table, json, jff, dot, svg, png, regex",
        ),
    ],
)
def test_a_usage_error_gives_only_advice_that_applies(arguments, ending):
    done = run_in_process(*arguments, input="a\n")
    assert done.status == 2
    assert done.stderr.splitlines()[0].endswith(ending)


@pytest.mark.parametrize(("command", "has_hint"), [("grade", True), ("batch", False)])
def test_only_a_command_that_takes_patterns_suggests_two_dashes(command, has_hint):
    assert ("goes after --" in run_in_process(command, "-x").stderr) == has_hint


@pytest.mark.parametrize(
    ("word", "meant"), [("optimise", "optimize"), ("complexty", "complexity"), ("help", "--help")]
)
def test_a_misspelt_command_is_compared_as_a_pattern_with_a_hint(word, meant):
    done = run_in_process(word, "a")
    assert (done.status, done.stdout.split()[0]) == (1, "different")
    assert done.stderr.endswith(f"did you mean `regex-equiv {meant}`?\n")


@pytest.mark.parametrize("arguments", [["check", "optimise"], ["optimi[sz]e"], ["abc"]])
def test_other_patterns_get_no_hint_about_commands(arguments):
    assert run_in_process(*arguments, "a").stderr == ""


@pytest.mark.parametrize("command", [["relate", "a"], ["examples"]])
@pytest.mark.parametrize(("failure", "status"), [(["("], 2), (["ab", "--timeout", "0"], 3)])
def test_json_without_an_answer_has_null_results_and_a_reason(command, failure, status):
    done = run_in_process(*command, *failure, "--json")
    report = json.loads(done.stdout)
    keys = (
        ["kind", "only_left", "only_right", "both"]
        if "relate" in command
        else ["examples", "count"]
    )
    assert [report[key] for key in keys] == [None] * len(keys)
    assert (done.status, report["undecided"], bool(report["reason"])) == (status, status == 3, True)


def test_undecided_names_the_question_as_a_verdict_does():
    arguments = ["a", "a+", "--right-dialect", "java", "--left-flags", "i", "--ascii"]
    verdict = run_in_process(*arguments).stdout.splitlines()[0]
    undecided = run_in_process(*arguments, "--timeout", 0).stdout.splitlines()[0]
    assert undecided == verdict.replace("different", "undecided")


def test_examples_takes_count_as_check_does():
    outputs = {run_in_process("examples", "a+", flag, 1).stdout for flag in ("--count", "--limit")}
    assert outputs == {"infinitely many strings\n  'a'\n"}


@pytest.mark.parametrize(
    ("command", "text"),
    [
        ("relate", f"superset, {rx.relate('a|b', 'b|c').kind} or disjoint"),
        ("optimize", "Stop with the best rewrite so far after this many seconds"),
        ("batch", "Give up on a row as 'undecided' after this many seconds"),
    ],
)
def test_the_help_describes_its_own_command(command, text):
    assert text in " ".join(run_in_process(command, "--help").stdout.split())

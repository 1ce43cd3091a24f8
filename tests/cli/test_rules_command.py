"""Test which rules `rules` reports, and how it names them."""

import json

import pytest

from .in_process import run_in_process


def run_rules(rules, *options):
    return run_in_process("rules", "-", *options, input="\n".join(rules))


@pytest.mark.parametrize(
    ("rules", "options", "status", "headings"),
    [
        (["a", "b"], [], 0, []),
        (["a", "b"], ["--all"], 0, ["line 1  a", "line 2  b"]),
        (["a", "a|b"], [], 0, ["overlaps, in 1 live rule; --all lists them:"]),
        (["(a+)+b"], [], 0, ["line 1  (a+)+b"]),
        (["a", "(?!)"], [], 1, ["line 2  (?!)"]),
        (["a", "/b/i"], [], 0, ["line 2  /b/i"]),
        (["first\ta", "second\ta"], [], 1, ["second (line 2)  a"]),
        (["a(?R)?b"], ["--dialect=pcre2"], 3, ["line 1"]),
    ],
)
def test_only_rules_with_findings_are_listed(rules, options, status, headings):
    done = run_rules(rules, *options)
    listed = [line for line in done.stdout.splitlines()[:-1] if not line.startswith(" ")]
    assert (done.status, listed) == (status, headings)


def test_a_rule_that_is_case_sensitive_overrides_the_flag_of_the_command():
    rules = ["- {match: a, caseSensitive: true}", "- {match: A}"]
    assert run_rules(rules, "--flags=i", "--pattern-key=match").status == 0


def test_an_undecided_overlap_of_live_rules_is_reported():
    done = run_rules([r"(a+)-\1", r"(a+)-\1a"], "--max-states=20")
    assert (done.status, "  undecided against line 1" in done.stdout) == (3, True)


@pytest.mark.parametrize(
    ("options", "question"),
    [
        ([], "python, fullmatch"),
        (["--lexer", "--within=fullmatch|a"], "python, as a lexer, within fullmatch|a"),
        (["--excluding=, same strings"], "python, fullmatch, excluding , same strings"),
        (["--flags=i"], "python with flags i, fullmatch"),
    ],
)
def test_the_summary_names_the_question(options, question):
    assert run_rules(["a"], *options).stdout == f"1 rule ({question}): 0 dead, 0 overlaps\n"


def test_json_lines_have_each_rule_with_its_own_flags():
    rules = ['{"name": "any", "pattern": "a", "flags": "i"}', '{"pattern": "A"}']
    done = run_rules(rules, "--json")
    first, second = map(json.loads, done.stdout.splitlines())
    assert (first["name"], first["pattern"], first["place"]) == ("any", "a", "line 1")
    assert (second["outcome"], done.stderr[:7]) == ("dead", "2 rules")


@pytest.mark.parametrize(
    ("own", "given", "outcomes"),
    [
        (None, "", "live live"),
        (None, "i", "dead live"),
        ("i", "", "dead live"),
        ("i", "s", "dead live"),
        ("s", "i", "live dead"),
    ],
)
def test_the_flags_of_a_rule_replace_those_of_the_command(own, given, outcomes):
    # The first rule shadows the second only under the flag i, and the third only under s.
    rules = [{"pattern": "a.", "flags": own}, {"pattern": "A1"}, {"pattern": r"(?-i:a)\n"}]
    done = run_rules(map(json.dumps, rules), "--json", f"--flags={given}")
    assert [
        json.loads(line)["outcome"] for line in done.stdout.splitlines()[1:]
    ] == outcomes.split()

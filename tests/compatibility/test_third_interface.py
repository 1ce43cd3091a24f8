"""A program written against what ad17124 added. It passes there, and is never adapted."""

import json

import pytest

import regex_equiv as rx
from regex_equiv.fuzz import fuzz
from regex_equiv.optimizing import Edit, Rewrite
from regex_equiv.timing import Cause, Complexity

from ..support.command import ROOT, run
from ..support.repository import Repository

SETTINGS = """\
[tool.regex-equiv]
exclude = ["vendor/*"]

[[tool.regex-equiv.wrappers]]
name = "is_valid"
argument = 0
mode = "fullmatch"
same = "strings"
"""


def test_complexity():
    result = rx.complexity("a+b", "search", dialect="python", flags="i", timeout=20)
    assert isinstance(result, Complexity)
    assert (result.kind, result.degree, result.mode) == ("polynomial", 2, "search")
    assert (result.is_upper_bound, result.side.pattern, result.notes) == (False, "a+b", ())
    assert len(result.slow_input(10)) >= 10 and "n" in result.slow_expression
    assert Cause("repeat", (0, 2), "a+") in result.causes
    assert rx.complexity("(a+)+b").is_worse_than(result)
    linear = rx.complexity("a+")
    assert (linear.kind, linear.mode, linear.slow_input(3)) == ("linear", "fullmatch", None)
    assert {"kind", "degree", "mode", "slow_input", "causes", "notes"} <= linear.as_dict().keys()


def test_optimize():
    rewrite = rx.optimize("(?:a+)+b", mode="match", same="spans")
    assert isinstance(rewrite, Rewrite) and isinstance(rewrite.edits[0], Edit)
    assert (rewrite.before.kind, rewrite.after.kind) == ("exponential", "linear")
    assert (rewrite.mode, rewrite.same, rewrite.faster_in) == ("match", "spans", ("match",))
    assert rx.equivalent(rewrite.pattern, "a+b")
    assert rx.optimize("a+") is None


def test_substitutions():
    result = rx.compare(r"\d", r"\d+", replace="#")
    assert (result.left_output, result.right_output, result.options.replace) == (
        "##",
        "#",
        ("#", "#"),
    )
    assert rx.equivalent("(a)(b)", "ab", replace=(r"\2\1", "ba"), mode="search")
    assert rx.equivalent("(a)", "a", dialect="re2", replace=(r"\1", "a"), same="output")
    with pytest.raises(rx.PatternError) as bad:
        rx.compare("a", "a", replace=r"\1")
    assert (bad.value.side, bad.value.part) == ("left", "template")


def test_rules_and_fuzzing_check_the_time():
    (rule,) = rx.check_rules(["(a+)+b"], mode="search")
    assert rule.exponential.kind == "exponential"
    summary = fuzz(lambda pattern: "(?:a+)+b", corpus=["a+b"], examples=0, complexity=True)
    assert summary.findings


def test_settings_and_go_files(tmp_path):
    repository = Repository(tmp_path)
    for pattern in ("a|b", "[ab]"):
        go = f'package p\nimport "regexp"\nvar b = regexp.MustCompile(`{pattern}`).Match(nil)\n'
        python = f"if is_valid('{pattern}', text): pass\n"
        files = {"pyproject.toml": SETTINGS, "a.py": python, "vendor/b.py": python, "c.go": go}
        repository.commit(files)
    changes = rx.check_changes("HEAD~", "HEAD", folder=tmp_path)
    assert [(change.path, change.outcome, change.slower) for change in changes] == [
        ("a.py", "equivalent", False),
        ("c.go", "equivalent", False),
    ]
    assert changes[0].result.options.mode == "fullmatch"
    assert run("diff", "HEAD~", "--strict", cwd=tmp_path).returncode == 0


@pytest.mark.parametrize(
    ("command", "status", "key"),
    [
        ("complexity --json --mode search --dialect java --flags i --ascii a+b", 1, "degree"),
        ("complexity --json --literal --dialect pcre2 /a+/", 0, "kind"),
        ("optimize --json --mode match --same spans --timeout 20 (a+)+b", 0, "edits"),
        ("check --json --complexity --left-replace a --right-replace b a a", 1, "left_output"),
    ],
)
def test_commands(command, status, key):
    done = run(*command.split(), cwd=ROOT)
    assert (done.returncode, key in json.loads(done.stdout)) == (status, True)

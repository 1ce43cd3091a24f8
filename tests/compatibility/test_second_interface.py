"""A program written against what 62ed9ce added. It passes there, and is never adapted."""

import json
from pathlib import Path

import pytest

import regex_equiv as rx
from regex_equiv.fuzz import fuzz

from ..support.command import ROOT, run
from ..support.repository import Repository

CHANGE_KEYS = """path line name old_path old_line outcome change gained lost change_mode holds
    use_is_visible remark accepted"""


def test_narrowing():
    assert rx.equivalent(r"\d+", "[0-9]+", alphabet=rx.ASCII)
    assert rx.equivalent("(?s).*", ".*", within=r"[^\n]*")
    assert rx.equivalent("a*", "a+", excluding=rx.parse(""))
    for groups in ({2: 1}, "2=1", [(2, 1)]):
        assert rx.equivalent(r"(v|V)(\d+)", r"[vV](\d+)", groups=groups)
    assert list(rx.counterexamples("a|bc", "(?!)", timeout=20)) == ["a", "bc"]
    result = rx.compare("a*", "a", within="a+", excluding="aa")
    assert (result.counterexample, result.options.within) == ("aaa", "a+")
    assert [result.as_dict()[key] for key in ("within", "excluding")] == ["a+", "aa"]
    assert result.options.restrictions == {"within": "a+", "excluding": "aa"}


def test_notes_literals_and_dialects():
    (note,) = rx.compare("abc", "^abc$").notes
    assert (isinstance(note, rx.Note), note.kind, bool(note.text)) == (True, "search-differs", True)
    assert rx.equivalent("/a/i", "/[aA]/", dialect="javascript", literal=True)
    assert rx.equivalent("#a+#", "/aa*/", dialect="php")
    assert rx.equivalent(rx.parse(r'"\\d"', dialect="java", literal=True), "[0-9]")
    basic, extended = (rx.parse("a{2}", dialect=f"posix-{name}") for name in ("bre", "ere"))
    assert not rx.overlaps(basic, extended)
    with pytest.raises(rx.PatternError) as bad:
        rx.compare("a", "(")
    assert (bad.value.side, issubclass(rx.InternalError, rx.RegexEquivError)) == ("right", True)


def test_rules():
    name, keyword, twin, bad = rx.check_rules(["[a-z]+", "if", "[a-z]+", "("], mode="fullmatch")
    assert isinstance(name, rx.Rule)
    assert (name.index, name.outcome, name.example, name.undecided) == (0, "live", "a", {})
    assert (keyword.outcome, keyword.shadowed_by, keyword.overlaps) == ("dead", (0,), {0: "if"})
    assert (twin.duplicate_of, type(bad.error)) == (0, rx.PatternError)
    assert rx.check_rules(["^a", "a"], lexer=True)[1].after == {1: "a"}


def test_grading():
    right, wrong = rx.grade("(a+b)*abb", {"s1": "(a*b*)*abb", "s2": "a*b*"}, alphabet="ab")
    assert isinstance(right, rx.Mark)
    assert (right.name, right.outcome, right.notes) == ("s1", "equivalent", ())
    assert right.result.equivalent
    assert (wrong.wrongly_accepted, wrong.wrongly_rejected, wrong.path) == ("", "babb", None)
    assert len(rx.grade("(a+b)*abb", [Path(ROOT, "examples", "class.csv")], column="answer")) == 5


def test_changes(tmp_path):
    repository = Repository(tmp_path)
    for pattern in ("a+", "a*"):
        repository.commit({"a.py": f"import re\nif re.fullmatch('{pattern}', text): pass\n"})
    (change,) = rx.check_changes("HEAD~", "HEAD", staged=False, paths=["a.py"], folder=tmp_path)
    assert isinstance(change, rx.Change)
    assert (change.path, change.line, change.outcome) == ("a.py", 2, "different")
    assert (change.accepted, change.result.counterexample) == (False, "")
    assert set(CHANGE_KEYS.split()) <= change.as_dict().keys()
    for options in ("--json", "--format github", "--mode search --same spans --ascii"):
        assert run("diff", "HEAD~", *options.split(), cwd=tmp_path).returncode == 1


def test_fuzzing():
    options = {"within": ".*", "excluding": "b", "groups": [1], "ascii": True, "pass_flags": True}
    summary = fuzz(lambda pattern, _: pattern.lower(), corpus=[("(A)", "")], examples=0, **options)
    assert [finding.rewrite for finding in summary.findings] == ["a"]
    assert len(summary.features) >= len(summary.never_generated)
    assert summary.reach


@pytest.mark.parametrize(
    ("command", "status"),
    [
        (r"check --ascii --within .+ --excluding x --groups 0 -n 3 \d* [0-9]+", 0),
        ("check --dialect pcre2 --literal /a/i /[aA]/", 0),
        ("check --left-dialect java --right-dialect posix-bre --right-flags G a a", 0),
        ("relate --describe a+ a*", 1),
        ("grade (a+b)*abb examples/class.csv --column answer --alphabet ab --json", 1),
    ],
)
def test_commands(command, status):
    assert run(*command.split(), cwd=ROOT).returncode == status


def test_rules_and_batch_from_standard_input():
    done = run("rules", "-", "--lexer", "--all", "--json", input="name,pattern\nA,a\nB,ab\n")
    assert [json.loads(line)["outcome"] for line in done.stdout.splitlines()] == ["live", "dead"]
    done = run("batch", input="left,right,within,excluding,groups,ascii\n(a*),(a),a+,aa+,1,yes\n")
    assert json.loads(done.stdout)["outcome"] == "equivalent"

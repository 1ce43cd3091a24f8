"""Matching time in the commands `complexity`, `check`, `batch` and `fuzz`, and in notes."""

import json
import shlex

import pytest

import regex_equiv as rx
from regex_equiv.fuzz import fuzz

from ..cli.in_process import run_in_process
from .orders import note_kinds

FAST, SLOW = "[a-z]+(?:-[a-z]+)*-?", "(?:[a-z]+-?)+"


@pytest.mark.parametrize(
    ("arguments", "status", "heading"),
    [
        (["a+"], 0, "linear (python, every mode)"),
        (["a+b"], 1, "quadratic: about a second at "),
        (["--mode", "match", "a+b"], 0, "linear (python, match)"),
        (["--flags", "i", "(a|A)+a+b"], 1, "polynomial, n^3: about a second at "),
        (["--dialect", "javascript", "/(a|A)+$/i"], 1, "exponential: about a second at "),
        (["--ascii", "é+b"], 0, "linear (python, every mode, over ASCII)"),
        (["--bytes", "é+b"], 0, "linear (python, every mode)"),
        (["--dialect", "brics", "a"], 3, "undecided (brics, every mode)"),
        (["--max-states", "1", "--mode", "search", "a+b"], 3, "undecided (python, search)"),
        (["("], 2, ""),
        (["a", "b"], 2, ""),
    ],
)
def test_the_exit_status_says_whether_the_time_is_linear(arguments, status, heading):
    done = run_in_process("complexity", *arguments)
    assert done.status == status
    assert done.stdout.startswith(heading)
    assert bool(done.stdout) == bool(heading)


def test_the_pattern_can_come_from_a_file(tmp_path):
    (path := tmp_path / "pattern.txt").write_text("(a+)+\r\n", encoding="utf-16", newline="")
    assert run_in_process("complexity", "--file", path).stdout == f"{rx.complexity('(a+)+')}\n"


def test_json_is_one_object_and_notes_go_to_standard_error():
    done = run_in_process("complexity", "--json", "--dialect", "pcre2", "a+$")
    expected = rx.complexity("a+$", dialect="pcre2")
    assert json.loads(done.stdout) == expected.as_dict() | {"measure": None}
    assert done.stderr == f"note: {expected.notes[0].text}\n"


@pytest.mark.parametrize(("pattern", "undecided"), [("a)", False), ("a(?R)", True)])
def test_json_without_an_answer_has_the_reason(pattern, undecided):
    found = json.loads(run_in_process("complexity", "--json", "--dialect=pcre2", pattern).stdout)
    assert (found["kind"], found["undecided"], found["position"]) == (None, undecided, 1)
    assert (found["dialect"], found["mode"]) == ("pcre2", None)


def test_an_equivalent_but_slower_rewrite_gets_a_note():
    (note,) = rx.compare(FAST, SLOW).notes
    assert note == (
        "slower",
        "the right pattern is slower: its time is exponential, and the left pattern's is linear; "
        "it is slow on 'a' * n + '0'",
    )
    assert "slower" in rx.compare(FAST, SLOW)._repr_html_()
    assert "may leave out" in rx.compare(FAST, SLOW, within="[a-z-]*").notes[0].text


@pytest.mark.parametrize(
    ("left", "right", "options", "is_slower"),
    [
        ("a*b", "a*a*b", {}, True),
        ("a*a*b", "a*a*a*b", {"mode": "search"}, True),
        ("ab", "a+b", {"mode": "search"}, True),
        ("(a)*b", "(?:a|a)*b", {"groups": [0], "dialect": "javascript"}, True),
        (SLOW, FAST, {}, False),
        (SLOW, SLOW + "(?:)", {}, False),
        ("a*a*b", "a*a*?b", {}, False),
        ("a+", "(a+)+", {"mode": "match"}, False),
        ("a+", "(a+)+b", {}, False),
        ("a+", "(a+)+", {"alphabet": "a"}, False),
        ("a+", "(a+)+", {"dialect": "re2"}, False),
        ("a*", "(a*)*", {"dialect": "textbook"}, False),
        (rx.parse("a+b", dialect="re2"), rx.parse("a+b"), {"mode": "search"}, True),
        (rx.to_dfa("a+"), "(a+)+", {}, False),
        (r"(.+?)\1+", r"(.+?)\1\1*", {}, False),
    ],
)
def test_only_a_worse_class_under_the_same_question_gets_the_note(left, right, options, is_slower):
    assert ("slower" in note_kinds(rx.compare(left, right, **options))) == is_slower


def test_a_relation_gets_no_note():
    assert rx.relate(FAST, SLOW).notes == ()


def test_check_shows_both_sides_without_changing_its_status():
    done = run_in_process("check", "--complexity", "--mode", "search", "ab", "a+b")
    assert done.status == 0
    assert done.stdout.split("\n")[1:5] == [
        "  left   time: linear",
        f"  right  time: {rx.complexity('a+b', 'search').summary}",
        "         a+b",
        "         ~~",
    ]
    assert run_in_process("check", "--complexity", "a", "b").status == 1
    assert "time" not in run_in_process("check", "a", "b").stdout


def test_check_shows_the_notes_that_qualify_a_class():
    arguments = "--complexity", "--dialect=pcre2", "(?:a|a){1,40}", "a"
    notes = [line for line in run_in_process(*arguments).stdout.split("\n") if "note:" in line]
    assert [note.split()[1:3] for note in notes] == [["the", "bounds"]]


def test_check_has_the_sides_in_its_json():
    arguments = "check", "--json", "--left-dialect", "brics", "a*", "a*a*"
    assert "complexity" not in json.loads(run_in_process(*arguments).stdout)
    found = json.loads(run_in_process(*arguments, "--complexity").stdout)["complexity"]
    assert found["right"] == rx.complexity("a*a*", "fullmatch").as_dict()
    assert found["left"]["kind"] is None
    assert "no backtracking engine" in found["left"]["reason"]
    assert "left   time: undecided" in run_in_process(*arguments[2:], "--complexity").stdout


def test_check_shows_the_times_even_if_the_verdict_is_undecided():
    arguments = "check", "--complexity", r"(a+)b\1", r"(a+)b(?=\1$)a+"
    done = run_in_process(*arguments)
    assert (done.status, done.stdout.count("time:")) == (3, 2)
    assert json.loads(run_in_process(*arguments, "--json").stdout)["complexity"]["left"]["degree"]
    assert "time" not in run_in_process("--complexity", "--dialect=pcre2", "(?R)", "a").stdout


def test_batch_adds_the_sides_only_when_asked():
    rows = "left,right,mode,complexity\nab,a+b,search,high\na,(,,low\n"
    first, _ = map(json.loads, run_in_process("batch", input=rows).stdout.splitlines())
    assert (first["complexity"], first["notes"][0]["kind"]) == ("high", "slower")
    done = run_in_process("batch", "--complexity", input=rows)
    first, bad = map(json.loads, done.stdout.splitlines())
    assert [first["complexity"][side]["degree"] for side in ("left", "right")] == [1, 2]
    assert (first["input_complexity"], bad["complexity"], done.status) == ("high", None, 2)


def doubled(pattern):
    return f"(?:(?:{pattern})(?:|))+" if pattern == "a+" else pattern


def test_fuzz_reports_a_slower_rewrite_only_when_asked():
    options = {"corpus": ["a+"], "examples": 0, "mode": "fullmatch"}
    assert fuzz(doubled, **options).findings == []
    (finding,) = fuzz(doubled, complexity=True, **options).findings
    assert (finding.kind, finding.pattern) == ("slower", "a+")
    assert finding.detail.startswith("the pattern is linear, but the rewrite is exponential")
    assert "right  time: exponential" in run_in_process(*shlex.split(finding.command)[1:]).stdout


def test_fuzz_counts_a_rewrite_whose_time_is_unknown_as_undecided():
    options = {"examples": 0, "complexity": True}
    assert +fuzz("{}(?:)".format, corpus=[r"^(.+?)\1+$"], **options).counts == {"undecided": 1}
    assert +fuzz("{}(?:)".format, corpus=["a+b"], **options).counts == {"equivalent": 1}


@pytest.mark.parametrize("option", ["dialect", "output_dialect"])
def test_fuzz_needs_an_engine_to_check_the_time(option):
    with pytest.raises(rx.UsageError, match="posix-ere has none"):
        fuzz(str, complexity=True, **{option: "posix-ere"})


def test_the_fuzz_command_has_the_option(tmp_path):
    (corpus := tmp_path / "corpus.txt").write_text("a+\n")
    arguments = "--function", f"{__name__}:doubled", "--corpus", corpus, "--examples=0"
    done = run_in_process("fuzz", *arguments, "--mode=fullmatch", "--complexity")
    assert (done.status, done.stdout.split("\n")[0]) == (1, "fault (slower)")

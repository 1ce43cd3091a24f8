"""The lines that the `batch` command prints for the rows of a file."""

import json

import pytest

import regex_equiv as rx
from regex_equiv.batch.lines import lost_line
from regex_equiv.batch.reading import Columns
from regex_equiv.fileformats.rows import Record

from ..cli.in_process import run_in_process


@pytest.fixture
def batch(tmp_path):
    def run(text, *flags):
        (tmp_path / "pairs").write_text(text, encoding="utf-8")
        return run_in_process("batch", tmp_path / "pairs", *flags)

    return run


@pytest.mark.parametrize(
    ("text", "flags", "expected", "absent"),
    [
        ("left,right,id\na,a,7", [], {"line": 2, "left": "a", "id": "7"}, "input_id"),
        ("left,right\na,a,a", [], {"outcome": "bad", "left": "a"}, "input_left"),
        ("left,right\na,(", [], {"outcome": "bad", "side": "right"}, "input_side"),
        ("left,right,stats\na,(,x", [], {"input_stats": "x"}, "input_left"),
        ("left,right,mode\na+,a,search", [], {"equivalent": True}, "input_mode"),
        ("left,right,mode\na,a,Match", [], {"mode": "match", "input_mode": "Match"}, "reason"),
        ("left,right,outcome\na,a,equivalent", [], {"input_outcome": "equivalent"}, "reason"),
        ("left,right,line,input_line\na,a,x,y", [], {"input_input_line": "x"}, "reason"),
        ("left,right,mode\na+,a,", ["--mode=search"], {"equivalent": True}, "reason"),
        ("left,right,how\na+,a,search", ["--option-column=mode=How"], {"mode": "search"}, "reason"),
        ("left,right,mode\na+,a,search", ["--option-column=mode"], {"mode": "search"}, "reason"),
        (
            "left,right,mode\na+,a,search",
            ["--option-column=mode="],
            {"equivalent": False},
            "reason",
        ),
        (
            "left,,right\na+,search,a",
            ["--option-column=mode=", "--option-column=same="],
            {"equivalent": False},
            "reason",
        ),
        ('{"left": "a+", "right": "a", "within": ["a"]}', [], {"equivalent": True}, "reason"),
        (
            '{"left": "a", "right": "a", "mode": null, "timeout": 9}',
            [],
            {"equivalent": True},
            "reason",
        ),
        ("left,right,timeout\na,a,soon", [], {"outcome": "bad"}, "input_timeout"),
    ],
    ids=lambda value: ascii(value) if isinstance(value, str) else "",
)
def test_a_line_has_the_answer_and_the_columns_of_its_row(batch, text, flags, expected, absent):
    line = json.loads(batch(text, *flags).stdout)
    assert {key: line.get(key) for key in expected} == expected
    assert absent not in line


@pytest.mark.parametrize(
    ("column", "cell", "flags", "advice"),
    [
        ("Right File", "x", [], "use check for files"),
        ("flag", "i", [], "options are dialect, flags, "),
        ("flag", "", [], None),
        ("colour", "x", [], None),
        ("flag", "i", ["--option-column=flags=flag"], None),
        ("left_flags", "i", [], None),
        ("left_flags", "i", ["--option-column=left_flags="], None),
    ],
)
def test_an_unread_column_that_looks_like_an_option_gets_a_note(batch, column, cell, flags, advice):
    done = batch(f"id,left,right,{column}\n7,1,1,{cell}", *flags)
    notes = [list(note.values()) for note in json.loads(done.stdout)["notes"]]
    start = f"the column '{column}' is passed through, not read; {advice}"
    assert [(kind, text[: len(start)]) for kind, text in notes] == [("unread-column", start)] * (
        advice is not None
    )
    assert ("1 row may not answer what was meant" in done.stderr) == (advice is not None)


@pytest.mark.parametrize(
    ("text", "assignments", "message"),
    [
        ("a,b", [], "pairs has neither JSON objects nor a header with left and right"),
        ("", ["colour"], "the option of --option-column must be one of ascii, "),
        ("", ["mode=a", "mode=b"], "--option-column mode=b: the option mode is given twice"),
        ("", ["mode=a", "same=A"], "--option-column same=A: the column 'a' is already in use"),
    ],
)
def test_an_unusable_file_or_assignment_is_an_error(batch, text, assignments, message):
    done = batch(text, *(f"--option-column={assignment}" for assignment in assignments))
    assert (done.status, done.stdout) == (2, "")
    assert message in done.stderr


def test_a_row_that_no_worker_could_run_is_undecided_and_keeps_its_columns():
    line = lost_line(Columns(), Record(3, '{"left": "a", "id": 7}'), OSError("gone"))
    found = json.loads(line.text)
    assert (line.status, found["outcome"], found["line"], found["id"]) == (3, "undecided", 3, 7)
    assert found["reason"] == "the row could not be run by a worker: OSError: gone"


def test_a_row_has_its_verdict_and_counterexample_or_raises_its_error():
    same, different, bad = rows = list(rx.compare_many([("a", "a"), ["a", "a|b"], ("(", "a")]))
    assert [row.counterexample for row in rows] == [None, "b", None]
    assert (bool(same), bool(different)) == (True, False)
    with pytest.raises(rx.PatternError):
        bool(bad)


@pytest.mark.parametrize(
    "pair",
    ["ab", ("a",), ("a", "a", "a"), {"left": "a"}, {"right": "a"}, ["left", "right", ""]],
    ids=str,
)
def test_a_pair_needs_both_sides(pair):
    (row,) = rx.compare_many([pair])
    assert str(row.error) == "a pair needs a left and a right"


@pytest.mark.parametrize(
    ("pair", "options", "counterexample"),
    [
        ({"left": "[abé]", "right": "a", "ascii": True}, {}, "b"),
        ({"left": "[aé]", "right": "a"}, {}, "é"),
        ({"left": "a+b", "right": "[ab]", "left_dialect": "textbook"}, {}, None),
        ({"left": b"a", "right": b"[aA]", "left_flags": "i"}, {}, None),
        ({"left": rx.parse("a"), "right": "a", "left_flags": "i"}, {}, None),
        ({"left": "/a/i", "right": "/[aA]/"}, {"dialect": "javascript", "literal": True}, None),
    ],
)
def test_options_apply_to_the_sides_that_are_text(pair, options, counterexample):
    (row,) = rx.compare_many([pair], **options)
    assert (row.error, row.counterexample) == (None, counterexample)

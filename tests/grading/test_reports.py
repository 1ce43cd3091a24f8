"""Test that every form of output gives each student the correct grade and witnesses."""

import csv
import io
import json
import re
import zipfile

import pytest
from openpyxl.utils.escape import unescape

import regex_equiv as rx
from regex_equiv.grading.spreadsheet_output import as_csv, as_xlsx

from ..cli.in_process import run_in_process

MODEL = "a+bb"
# The columns are name, mark, answer, wrongly accepts, wrongly rejects and group.
EXPECTED = [
    ["ann", "right", "bb+a", "", "", ""],
    ["bob", "wrong", "a+bb+ab", "'ab'", "", "2"],
    ["cat", "wrong", "a", "", "'bb'", "3"],
    ["dan", "wrong", "ε+bb", "ε", "'a'", "1"],
    ["eve", "wrong", "bb+ε", "ε", "'a'", "1"],
    ["fay", "unreadable", "(a", "", "", ""],
]


@pytest.fixture
def answers(tmp_path):
    rows = "".join(f"{name},{answer}\n" for name, _, answer, *_ in EXPECTED)
    (tmp_path / "in.csv").write_text(f"name,answer\n{rows}", encoding="utf-8")
    return tmp_path / "in.csv"


def test_the_csv_has_each_students_grade_and_witnesses(answers, tmp_path):
    run_in_process("grade", MODEL, answers, "-o", tmp_path / "out.csv")
    with open(tmp_path / "out.csv", encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    headings = "name", "mark", "answer", "wrongly accepts", "wrongly rejects", "group"
    assert [[row[heading] for heading in headings] for row in rows] == EXPECTED
    assert "missing )" in rows[-1]["notes"]


def test_the_table_puts_each_witness_under_its_heading(answers):
    header, *lines = run_in_process("grade", MODEL, answers).stdout.splitlines()
    accepts, rejects = header.index("wrongly accepts"), header.index("wrongly rejects")
    for name, grade, _, accepted, rejected, _ in EXPECTED:
        (line,) = [line for line in lines if line.startswith(name)]
        assert line[:accepts].split() == [name, grade]
        assert (line[accepts:rejects].strip(), line[rejects:]) == (accepted, rejected)
    assert lines[-2:] == [
        "the same wrong answer: dan, eve",
        "6 answers: 1 right, 4 wrong, 1 unreadable",
    ]


def test_json_keeps_the_model_and_the_witnesses_on_their_sides(answers):
    dan = json.loads(run_in_process("grade", MODEL, answers, "--json").stdout.splitlines()[3])
    keys = "left", "right", "wrongly_accepted", "wrongly_rejected", "line"
    assert [dan[key] for key in keys] == [MODEL, "ε+bb", "", "a", 5]


@pytest.mark.parametrize("mode", ["fullmatch", "match", "search", "finditer"])
@pytest.mark.parametrize(("model", "answer"), [("a", "bb"), ("bb", "a")])
def test_both_witnesses_are_found_in_every_mode(mode, model, answer):
    (graded,) = rx.grade(model, {"s": answer}, dialect="python", mode=mode)
    assert (graded.wrongly_accepted, graded.wrongly_rejected) == (answer, model)


@pytest.mark.parametrize(("answers", "status"), [("a a", 0), ("a b (", 1), ("a (", 2)])
def test_exit_status(tmp_path, answers, status):
    for number, answer in enumerate(answers.split()):
        (tmp_path / f"{number}.txt").write_text(answer)
    assert run_in_process("grade", "a", tmp_path).status == status


@pytest.mark.parametrize(
    ("table", "name"),
    [
        ("id,name,answer\n7,Ann,a", "Ann"),
        ("first name,last name,answer\nAnn,Lee,a", "Ann Lee"),
        ("timestamp,who,answer\n9:00,Ann,a", "Ann"),
        ("name,answer\n,a", "line 2"),
        ("name,response,answer\nAnn,b,a", "Ann"),
    ],
)
def test_the_columns_for_the_name_and_the_answer(tmp_path, table, name):
    (tmp_path / "in.csv").write_text(table)
    (graded,) = rx.grade("a", tmp_path / "in.csv")
    assert (graded.name, graded.outcome) == (name, "equivalent")


def test_warnings_about_automaton_files_become_notes(tmp_path):
    (table := tmp_path / "table.txt").write_text("a e\n-> 0 1 1\n* 1 0 0\n")
    (graded,) = rx.grade(table, table)
    on_answer, on_model = (note.text for note in graded.notes if note.kind == "notation")
    assert on_model == f"in the model, {on_answer}"


@pytest.mark.parametrize(
    ("row", "name", "is_right"),
    [
        ({"name": None, "answer": "None"}, "line 1", True),
        ({"name": 0, "answer": "None"}, "0", True),
        ({"name": "Ann", "answer": None}, "Ann", False),
    ],
)
def test_null_in_json_lines_is_an_empty_cell(tmp_path, row, name, is_right):
    (tmp_path / "in.jsonl").write_text(json.dumps(row))
    (graded,) = rx.grade("None", tmp_path / "in.jsonl", dialect="python")
    assert (graded.name, graded.outcome == "equivalent") == (name, is_right)


def name_in_csv(name):
    return list(csv.reader(as_csv(rx.grade("a", {name: "a"})).splitlines()))[1][0]


@pytest.mark.parametrize(
    "name",
    [
        *("$7", "7 €", "£1,200.50", "($7)", "R$ 7", "7 EUR", "7 %", "1 1/2", "1e5", "007"),
        *("8:15 pm", "8 AM", "8:15a", "1/2/2026 8:15 PM", "2026-01-02T08:15:00+01:00"),
        *("June 4", "4 June 2026", "Sept. 4th, 2026", "MARCH1", "Friday, June 5", "4-Jun"),
        *("TRUE", "#N/A", "#DIV/0!", "#NAME?"),
    ],
)
def test_a_value_that_a_spreadsheet_would_convert_is_guarded(name):
    assert name_in_csv(name) == f"'{name}"


@pytest.mark.parametrize("name", ["June", "s01", "e1", "12", "0+1", "(0+1)*", "0(1)", "Ann 2", "$"])
def test_other_text_is_not_guarded(name):
    assert name_in_csv(name) == name


@pytest.mark.parametrize("name", ["_x0042_", "a_x000D_x0042_", "_x005F_", "_x42_"])
def test_text_that_looks_like_an_xlsx_escape_is_kept(name):
    with zipfile.ZipFile(io.BytesIO(as_xlsx(rx.grade("a", {name: "a"})))) as book:
        xml = "".join(book.read(member).decode() for member in book.namelist())
    assert name in map(unescape, re.findall("<t>(.*?)</t>", xml))

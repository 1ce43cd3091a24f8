import csv
import json
import re
from itertools import product

import openpyxl
import pytest

import regex_equiv as rx

from ..support.command import run

MODEL = "(a+b)*abb"
WORDS = ["".join(letters) for n in range(7) for letters in product("abc", repeat=n)]


def rows_of(done):
    return {row["name"]: row for row in map(json.loads, done.stdout.splitlines())}


def test_witnesses_are_shortest_and_equivalent_answers_share_a_group():
    answers = ["(a*b*)*abb", "(a+b)*ab", "(b+a)*ab", "a*abb", "(a+b+c)*abb", "(a+b)*b", "b*ab"]
    grades = rx.grade(MODEL, {answer: answer for answer in answers})
    model, *languages = (
        [word for word in WORDS if re.fullmatch(answer.replace("+", "|"), word)]
        for answer in (MODEL, *answers)
    )
    for graded, language in zip(grades, languages, strict=True):
        witnesses = (
            (graded.wrongly_accepted, language, model),
            (graded.wrongly_rejected, model, language),
        )
        for found, inside, outside in witnesses:
            expected = [word for word in inside if word not in outside] or [None]
            assert found in expected
            assert len(found or "") == len(expected[0] or "")
    assert [graded.group for graded in grades[:3]] == [None, 1, 1]
    assert len({graded.group for graded in grades}) == 6


def test_a_folder_of_all_kinds(tmp_path):
    rx.to_dfa(MODEL, dialect="textbook").save(tmp_path / "model.jff")
    rx.to_dfa("(b+a)*abb", dialect="textbook").save(tmp_path / "table.csv", "table")
    (tmp_path / "late").mkdir()
    rx.to_nfa("abb", dialect="textbook").save(tmp_path / "late" / "nfa.jff")
    files = {"text.txt": "(a ∪ b)*abb\r\n\r\n".encode("utf-16"), "broken.jff": b"<structure>"}
    files |= {"blank.txt": b"", "scan.pdf": b"%PDF-1.4", ".DS_Store": b"\0", "open.txt": b"(a"}
    for name, data in files.items():
        (tmp_path / name).write_bytes(data)
    for _ in range(2):
        done = run("grade", "model.jff", ".", "--json", "-o", "grades.csv", cwd=tmp_path)
        assert {name: row["outcome"] for name, row in rows_of(done).items()} == {
            "table.csv": "equivalent",
            "text.txt": "equivalent",
            "late/nfa.jff": "different",
            **dict.fromkeys(("broken.jff", "blank.txt", "scan.pdf", "open.txt"), "bad"),
        }
    assert done.returncode == 1


@pytest.mark.parametrize("name", ["class.csv", "class.xlsx"])
def test_spreadsheets(tmp_path, name):
    rows = [
        ["Time", "Student", "Question 1"],
        ["9:00", "s1", "(a+b)*abb"],
        ["9:01", "s2", "ab"],
    ]
    if name.endswith("csv"):
        (tmp_path / name).write_text("\n".join(";".join(map(str, row)) for row in rows))
    else:
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.save(tmp_path / name)
    assert "--column" in run("grade", MODEL, tmp_path / name).stdout
    found = rows_of(run("grade", MODEL, tmp_path / name, "--column", "question 1", "--json"))
    assert {name: row["wrongly_accepted"] for name, row in found.items()} == {
        "s1": None,
        "s2": "ab",
    }


def test_no_cell_is_a_formula_and_no_text_acts_on_the_terminal(tmp_path):
    texts = ["=1+1", "+a", "-a", "@SUM(1)", " =a", "\t=a", "a;=1", "\x1b[2J", "a\n=1"]
    with open(tmp_path / "in.csv", "w", newline="") as file:
        csv.writer(file).writerows([("name", "answer"), *zip(texts, texts, strict=True)])
    done = run("grade", "a", "in.csv", "--csv", "out.csv", cwd=tmp_path)
    assert "\x1b" not in done.stdout
    for delimiter in ",;":
        with open(tmp_path / "out.csv", encoding="utf-8-sig", newline="") as file:
            rows = list(csv.reader(file, delimiter=delimiter))
        assert len(rows) == 1 + len(texts)
        assert not [cell for row in rows for cell in row if cell.lstrip().startswith(tuple("=+-@"))]


@pytest.mark.parametrize(
    "arguments",
    [("(a", "in.csv"), ("a", "none"), ("none.jff", "in.csv"), ("a", "in.csv", "-o", "in.csv")],
)
def test_a_bad_model_or_path_stops_the_run(tmp_path, arguments):
    (tmp_path / "in.csv").write_text("name,answer\ns1,a")
    done = run("grade", *arguments, cwd=tmp_path)
    assert (done.returncode, done.stdout) == (2, "")

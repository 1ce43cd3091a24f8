"""Every student in a sheet, a folder or an archive is in the grades, or in a warning."""

import csv
import datetime
import io
import json
import os
import re
import zipfile

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font
from openpyxl.xml.constants import SHARED_STRINGS, SHEET_MAIN_NS

from regex_equiv.grading import submissions, workbooks

from ..cli.in_process import run_in_process
from .test_files import write

MODEL = "(0+1)*01"
RIGHT, WRONG, BAD = "equivalent", "different", "bad"
CANVAS = (
    'name,id,sis_id,section,submitted,"101: <p>Ends in 01,\nplease</p>",1.0,102: Other,1.0,score\n'
    '"Lee, Ann",7,A1,S,2026-09-25,(0+1)*01,0.0,1*,0.0,0\nBo Ng,8,A2,S,2026-09-25,,0.0,1*,0.0,0\n'
)
MOODLE = (
    "Last name,First name,Email address,State,Grade/10.00,Question 1,Response 1,Right answer 1\n"
    "Lee,Ann,a@example.com,Finished,0,Ends in 01,(0+1)*01,x\n"
    "Ng,Bo,b@example.com,Finished,0,Ends in 01,-,x\nOverall average,,,,0,,,\n"
)
FORMS = (
    "Timestamp,Username,Total score,Your name:,Your name: [Score],Ends in 01,Ends in 01 [Score]\n"
    "1/1/2026,a@example.com,0 / 2,Ann,-- / 0,(0+1)*01,0 / 2\n"
)


@pytest.fixture
def grade(tmp_path, monkeypatch):
    """Return a function that writes files and grades them. It gives the outcomes and the run."""
    monkeypatch.chdir(tmp_path)

    def run(files, *arguments, model=MODEL, path=None):
        write(tmp_path, files)
        done = run_in_process("grade", model, path or next(iter(files)), "--json", *arguments)
        rows = list(map(json.loads, done.stdout.splitlines()))
        run.reasons = " ".join(row.get("reason", "") for row in rows)
        return {row["name"]: row["outcome"] for row in rows}, done.stderr

    return run


def workbook(*sheets, change=lambda book: None):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    change(book)
    book.save(file)
    return file.getvalue()


def archive(files, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(data := io.BytesIO(), "w", method) as file:
        for name, content in files.items():
            file.writestr(name, content)
    return data.getvalue()


def members(data):
    with zipfile.ZipFile(io.BytesIO(data)) as file:
        return {name: file.read(name) for name in file.namelist()}


def with_shared_strings(data):
    """Return a workbook of one sheet with its strings in a shared table, as Excel saves them."""
    files, strings = members(data), []

    def share(match):
        strings.append(b"<si>%s</si>" % match[1])
        return b't="s"><v>%d</v>' % (len(strings) - 1)

    name = "xl/worksheets/sheet1.xml"
    files[name] = re.sub(rb't="inlineStr"><is>(.*?)</is>', share, files[name])
    files["xl/s.xml"] = b'<sst xmlns="%s">%s</sst>' % (SHEET_MAIN_NS.encode(), b"".join(strings))
    entry = f'<Override PartName="/xl/s.xml" ContentType="{SHARED_STRINGS}"/><Override'
    name = "[Content_Types].xml"
    files[name] = files[name].replace(b"<Override", entry.encode(), 1)
    return archive(files)


@pytest.mark.parametrize(
    ("text", "arguments", "expected", "warning"),
    [
        (CANVAS, ["--column", "101"], {"Lee, Ann": RIGHT, "Bo Ng": BAD}, ""),
        (CANVAS, ["--column", "8", "--name-column", "sis"], {"A1": WRONG, "A2": WRONG}, ""),
        (MOODLE, [], {"Lee Ann": RIGHT, "Ng Bo": BAD}, "skipped 'Overall average'"),
        (FORMS, [], {"Ann": RIGHT}, ""),
        (FORMS, ["--column", "ends", "--name-column", "2"], {"a@example.com": RIGHT}, ""),
        ("Identifier,Full name,Online text\n1,Ann,<p>(0+1)*01</p>", [], {"Ann": RIGHT}, ""),
        (
            "Student,Q1\n,Manual Posting\n  Points Possible,10\nAnn,01\nStudent,Q1",
            ["--column", "q"],
            {"Ann": WRONG},
            "line 3: skipped 'Points Possible'",
        ),
        ("Regex,01\n\nName,Answer\nAnn,(0+1)*01\nBo", [], {"Ann": RIGHT, "Bo": BAD}, "1 row above"),
        ("Quiz 1,,\nName,Q1,Q2\nAnn,0,(0+1)*01", ["--column", "3"], {"Ann": RIGHT}, "above"),
        ("sep=;\r\nNAME;ANSWER\r\nAnn;(0+1)*01\r\n", [], {"Ann": RIGHT}, ""),
        ('name,answer\nAnn,"0\nBo,(0+1)*01', [], {"Ann": BAD, "Bo": RIGHT}, ""),
        ("Ann,(0+1)*1\nBo,(0+1)*01", ["--column", "2"], {"Ann": WRONG, "Bo": RIGHT}, ""),
        ("Ann,01\nBo,(0+1)*01", ["--column", "2"], {"Bo": RIGHT}, "taken as the header"),
        ("name,regex,response\nAnn,0,1", [], {"Ann": WRONG}, "and not 3 'response'"),
        ("name,answer\nGroup Average Joes,0", [], {"Group Average Joes": WRONG}, ""),
        ("Id,Completion time,Name,Your name,Q,Points - Q\n1,x,,Ann,0,0", [], {"Ann": WRONG}, ""),
        ("name,answer,x\nAnn,{0,1}*01", [], {"Ann": BAD}, ""),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_layouts(grade, text, arguments, expected, warning, encoding):
    outcomes, messages = grade({"a.csv": text.encode(encoding)}, *arguments)
    assert outcomes == expected
    assert warning in messages and ("warning" in messages) == bool(warning)


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        ([], "any of the columns 6 '101: <p>Ends in 01,\\nplease</p>', 8 '102: Other'; choose"),
        (["--column", "10"], None),
        (["--column", "zz"], "no column called 'zz'. Its columns are 1 'name', 2 'id', 3"),
        (["--column", "1"], "has the names in column 1"),
        (["--column", "8", "--name-column", "zz"], "no single column of names called 'zz'"),
    ],
)
def test_a_column_that_cannot_be_chosen(grade, arguments, reason):
    outcomes, _ = grade({"a.csv": CANVAS}, *arguments)
    if reason:
        assert outcomes == {"a.csv": BAD} and reason in grade.reasons
    else:
        assert list(outcomes) == ["Lee, Ann", "Bo Ng"]


def test_a_text_file_can_be_a_sheet_in_windows_1252(grade):
    data = "name\tanswer\nZoë\t(0+1)*01\n".encode("cp1252") + "Bo\t(0+1)*01ε".encode()
    outcomes, messages = grade({"class.txt": data})
    assert outcomes == {"Zoë": RIGHT, "Bo": RIGHT} and "Windows-1252" in messages


def test_cells_that_a_spreadsheet_has_converted(grade):
    cells = {"shown": 1, "lost": 1, "other": 11, "date": datetime.date(2026, 1, 1), "sum": "=0+1"}
    cells |= {"fraction": 0.1, "text": "01", 7: "01"}

    def change(book):
        book.active["B2"].number_format = "00"
        book.active["A9"].number_format = "000"

    data = workbook([("name", "answer"), *cells.items()], change=change)
    assert grade({"a.xlsx": data}, model="01")[0] == {
        **dict.fromkeys(("shown", "text", "007"), RIGHT),
        **dict.fromkeys(("lost", "date", "sum", "fraction"), BAD),
        "other": WRONG,
    }
    assert all(word in grade.reasons for word in ("leading zeros", "a date", "a formula, =0+1"))


def test_formatting_that_changes_an_answer_makes_it_unreadable(grade):
    raised = CellRichText("0", TextBlock(InlineFont(vertAlign="superscript"), "+"), "1")
    bold = CellRichText("0", TextBlock(InlineFont(b=True), "+1"))
    rows = {"struck": "0+1", "raised": raised, "bold": bold, "escaped": "0+1_x000D_"}

    def change(book):
        book.active["B2"].font = Font(strike=True)

    data = with_shared_strings(workbook([("name", "answer"), *rows.items()], change=change))
    expected = {"struck": BAD, "raised": BAD, "bold": RIGHT, "escaped": RIGHT}
    assert grade({"a.xlsx": data}, model="0+1")[0] == expected


def test_a_second_row_with_the_same_name_has_a_note(tmp_path):
    write(tmp_path, {"a.csv": "name,answer\nAnn,0\nAnn,1"})
    assert "line 2 has the same name" in run_in_process("grade", MODEL, tmp_path).stdout


def test_every_sheet_is_graded_or_named(grade):
    sheets = [[["notes"]], *([["name", "answer"], [name, MODEL]] for name in "ABC")]
    data = workbook(
        *sheets, change=lambda book: setattr(book["Sheet3"], "sheet_state", "veryHidden")
    )
    outcomes, messages = grade({"a.xlsx": data})
    assert outcomes == {"A": RIGHT, "B": RIGHT}
    assert all(f"'{title}'" in messages for title in ("Sheet", "Sheet2", "Sheet3"))


def test_a_stale_dimension_hides_no_row(grade):
    files = members(workbook([["name", "answer"], ["A", MODEL], ["B", MODEL]]))
    sheet = files["xl/worksheets/sheet1.xml"]
    files["xl/worksheets/sheet1.xml"] = sheet.replace(b'ref="A1:B3"', b'ref="A1:B2"')
    assert files["xl/worksheets/sheet1.xml"] != sheet
    assert grade({"a.xlsx": archive(files)})[0] == {"A": RIGHT, "B": RIGHT}


def test_an_archive_is_read_like_a_folder(grade, tmp_path):
    page = "<title>HW: Ann</title><h1>HW: Ann</h1><div><p>(0+1)*01</p></div>"
    files = {"ann_text.html": page, "bo/": "", "cy/": "", "cy/a.txt": "0", "../di.txt": MODEL}
    files |= {"ed.zip": archive({"a.txt": MODEL, "b.zip": archive({})}), "__MACOSX/a": ""}
    files |= {"fi/.DS_Store": "", "gu.zip": archive({"a.txt": "0"})}
    outcomes, messages = grade({"all.zip": archive(files)})
    assert outcomes == {
        **dict.fromkeys(("ann_text.html", "../di.txt", "ed.zip/a.txt"), RIGHT),
        **dict.fromkeys(("bo", "fi", "ed.zip/b.zip"), BAD),
        "gu.zip/a.txt": WRONG,
        "cy/a.txt": WRONG,
    }
    assert "__MACOSX" in messages and os.listdir(tmp_path) == ["all.zip"]


@pytest.mark.parametrize(
    ("name", "module", "limit"),
    [
        ("a.xlsx", submissions, "MAX_WORKBOOK_BYTES"),
        ("a.xlsx", workbooks, "_MAX_CELLS"),
        ("a.zip", submissions, "MAX_ARCHIVE_BYTES"),
    ],
)
def test_a_file_that_expands_too_far_is_refused(grade, monkeypatch, name, module, limit):
    data = workbook([["answer"], [*[None] * 9_000, "a"], [*[None] * 9_000, "a" * 9_000]])
    monkeypatch.setattr(module, limit, 10_000)
    assert grade({name: data})[0] == {name: BAD} and "10,000" in grade.reasons


def test_the_archives_in_an_archive_share_its_limit(grade, monkeypatch):
    monkeypatch.setattr(submissions, "MAX_ARCHIVE_BYTES", 10_000)
    inner = archive({"a.txt": MODEL + " " * 6_000})
    outcomes, _ = grade({"a.zip": archive({"1.zip": inner, "2.zip": inner})})
    assert outcomes == {"1.zip/a.txt": RIGHT, "2.zip": BAD}


def test_a_member_that_cannot_be_expanded_safely_is_unreadable(grade):
    assert grade({"a.zip": archive({"a.txt": MODEL}, zipfile.ZIP_BZIP2)})[0] == {"a.txt": BAD}
    data = archive({"a.txt": "0" * 5_000}).replace((5_000).to_bytes(4, "little"), b"\2\0\0\0")
    assert grade({"b.zip": data})[0] == {"a.txt": BAD}


def test_linked_and_empty_folders(grade, tmp_path):
    write(tmp_path, {"elsewhere/a.txt": MODEL, "class/bo/.DS_Store": ""})
    (tmp_path / "class/ann").symlink_to(tmp_path / "elsewhere")
    (tmp_path / "class/loop").symlink_to(tmp_path / "class")
    outcomes, messages = grade({}, path="class")
    assert outcomes == {"ann/a.txt": RIGHT, "bo": BAD}
    assert "class/loop" in messages and messages.endswith("2 answers: 1 right, 1 no answer\n")


def test_earlier_grades_are_not_answers_and_answers_are_not_overwritten(grade, tmp_path):
    for name in ("marks.csv", "marks.xlsx"):
        grade({"class/a.txt": MODEL}, "-o", f"class/{name}")
    table, lines = (run_in_process("grade", MODEL, "class", *j).stdout for j in ([], ["--json"]))
    outcomes, messages = grade({"class/m.txt": table, "class/m.jsonl": lines}, path="class")
    assert outcomes == {"a.txt": RIGHT} and messages.count("holds grades") == 4
    assert "would overwrite" in grade({}, "-o", "class/a.txt", path="class")[1]
    assert (tmp_path / "class/a.txt").read_text() == MODEL


def test_text_stays_text_in_the_output(grade, tmp_path):
    names = ["007", "=1+1", "1-2", "1e5", "TRUE", "Mar 1", "12345678901234567", "42"]
    grade({"a.csv": "name,answer\n" + "".join(f"{name},01\n" for name in names)}, "-o", "m.xlsx")
    rows = list(openpyxl.load_workbook(tmp_path / "m.xlsx").active.rows)[1:]
    assert [(row[0].value, row[0].data_type) for row in rows] == [(name, "s") for name in names]
    printed = run_in_process("grade", MODEL, "a.csv", "-o", "-").stdout
    cells = [(row["name"], row["answer"]) for row in csv.DictReader(io.StringIO(printed))]
    assert cells == [("'" * (name != "42") + name, "'01") for name in names]
    assert not (tmp_path / "-").exists()


@pytest.mark.parametrize(
    "row",
    [
        *("Total,,", "TOTALS:,2,", "Grand total,=COUNTA(B2:B3),", "Average,85%,", "Mean score,,7"),
        *("Class Average,0.5,", "Max points,10,", "Total (2 students),,", "Std. Dev.,-,"),
        *(",,Total", "Total points possible,10,", "Median,1,\nMin,0,\nMax,1,"),
    ],
)
def test_a_row_of_totals_is_skipped_with_a_warning(grade, row):
    outcomes, messages = grade({"a.csv": f"name,answer,remark\nAnn,{MODEL},\n{row}".encode()})
    assert outcomes == {"Ann": RIGHT}
    assert messages.count("which is not a student") == len(row.splitlines())


def test_a_total_above_the_students_does_not_hide_one_called_max(grade):
    outcomes, _ = grade({"a.csv": f"name,answer\nOut of,10\nMax,\nAnn,{MODEL}".encode()})
    assert outcomes == {"Max": BAD, "Ann": RIGHT}


def test_a_student_whose_name_is_like_a_total_is_graded(grade):
    text = f"name,answer\nPoints Possible,1\nMax,\nMin,01\nSum,{MODEL}\nMean Jo,"
    outcomes, _ = grade({"a.csv": text.encode()})
    assert outcomes == {"Max": BAD, "Min": WRONG, "Sum": RIGHT, "Mean Jo": BAD}

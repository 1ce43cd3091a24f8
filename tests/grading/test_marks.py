"""The groups and notes in the marks, and the layout of the table and the CSV that show them."""

import csv

import pytest

import regex_equiv as rx

from ..cli.in_process import run_in_process


def grade(model, *answers, **options):
    return rx.grade(model, {f"s{n}": answer for n, answer in enumerate(answers)}, **options)


def test_groups_are_numbered_from_the_largest():
    marks = grade("a", "b", "c", "(c)", "a", "a+b", "b+a", "a+b+a")
    assert [mark.group for mark in marks] == [3, 2, 2, None, 1, 1, 1]


def test_flags_apply_to_the_model_and_the_answers():
    marks = grade("a", "A", "b", "B", dialect="python", flags="i")
    assert [mark.group for mark in marks] == [None, 1, 1]


def test_only_the_strings_can_be_graded():
    with pytest.raises(rx.UsageError, match="only by the strings"):
        grade("a", "a", same="spans")


def test_an_error_names_no_side():
    (mark,) = grade("a", "(")
    assert str(mark.result).startswith("missing )")


@pytest.mark.parametrize(("model", "answer", "name"), [("a^", "a", "model"), ("a", "a^", "answer")])
def test_notes_speak_of_the_model_and_the_answer(model, answer, name):
    (mark,) = grade(model, answer, dialect="python")
    (note,) = mark.as_dict()["notes"]
    assert note["kind"] == "matches-nothing"
    assert f"the {name} " in note["text"]


HARD, SAME_AS_HARD = r"(a+)-\1", r"(a*)a-\1a"


@pytest.mark.parametrize(
    ("model", "answer", "accepted", "rejected", "verb"),
    [
        (HARD, SAME_AS_HARD + "|b", "b", None, "rejects"),
        (SAME_AS_HARD + "|b", HARD, None, "b", "accepts"),
    ],
)
def test_a_direction_that_is_undecided_is_noted(model, answer, accepted, rejected, verb):
    (mark,) = grade(model, answer, dialect="python", max_states=200)
    assert (mark.wrongly_accepted, mark.wrongly_rejected) == (accepted, rejected)
    (note,) = mark.notes
    assert note.text.startswith(f"whether it also wrongly {verb} a string is undecided")


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Return a function that grades rows against a model, and gives the table and the CSV rows."""

    def run_on(model, rows, *options):
        monkeypatch.chdir(tmp_path)
        (tmp_path / "in.csv").write_text(f"name,answer\n{rows}", encoding="utf-8")
        done = run_in_process("grade", model, "in.csv", "-o", "out.csv", *options)
        data = (tmp_path / "out.csv").read_bytes()
        assert data.startswith(b"\xef\xbb\xbf")
        return done.stdout.splitlines(), list(csv.reader(data.decode().splitlines()))[1:]

    return run_on


def test_the_table_aligns_wide_names_and_lists_shared_mistakes_by_size(run):
    rows = "山田太郎,a\np,b\nq,b\nr,a+c\ns,a+c\nt,a+c\nu,d\nv,("
    lines, _ = run("a", rows, "--alphabet", "abcd")
    assert lines == [
        "answer    mark        wrongly accepts  wrongly rejects",
        "山田太郎  right",
        *(f"{name}         wrong       'b'              'a'" for name in "pq"),
        *(f"{name}         wrong       'c'" for name in "rst"),
        "u         wrong       'd'              'a'",
        "v         unreadable",
        "    missing ) for the group that opens at position 0",
        "      (",
        "      ^",
        "",
        "the same wrong answer: r, s, t",
        "the same wrong answer: p, q",
        "8 answers: 1 right, 6 wrong, 1 unreadable",
    ]


def test_a_note_is_shown_in_the_table_and_the_csv(run):
    lines, (row,) = run("a", "s,a^", "--dialect", "python")
    assert lines[2].startswith("    note: the answer ")
    assert row[6] == lines[2].strip()


def test_the_csv_has_the_path_and_only_the_first_line_of_an_error(run):
    _, (unclosed, split, right) = run("a", "p,(\nq,a,b\nr,a")
    assert unclosed[6:] == ["missing ) for the group that opens at position 0", "in.csv"]
    assert split[:3] == ["q", "unreadable", ""]
    assert right == ["r", "right", "a", "", "", "", "", "in.csv"]


@pytest.mark.parametrize("blank", [" ", b" "])
def test_a_blank_answer_is_unreadable_even_where_it_is_a_pattern(blank):
    (mark,) = grade(blank, blank, dialect="python")
    assert (mark.outcome, mark.answer) == ("bad", blank)

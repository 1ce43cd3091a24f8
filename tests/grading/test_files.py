"""Which answers are read from files, folders and spreadsheets, and what is said of bad ones."""

import os

import pytest

import regex_equiv as rx

TABLE = ",a\n->0,1\n*1,-\n"


def write(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)


def grade_file(folder, name, content, **options):
    write(folder, {name: content})
    return rx.grade("a", folder / name, **options)


def test_a_folder_is_read_in_order_without_hidden_and_system_files(tmp_path):
    wanted = ["a.txt", "b.txt", "c/a.txt", "d/e/a.txt"]
    skipped = [".a.txt", "~$a.xlsx", "Thumbs.db", ".git/a.txt", "__MACOSX/a.txt"]
    write(tmp_path, dict.fromkeys(wanted[::-1] + skipped, "a"))
    os.mkfifo(tmp_path / "pipe")
    with pytest.warns(rx.FileWarning) as caught:
        found = [(mark.name, mark.path, mark.line) for mark in rx.grade("a", tmp_path)]
    messages = " ".join(str(warning.message) for warning in caught)
    assert all(name.split("/")[0] in messages for name in [*skipped, "pipe"])
    assert found == [(name, str(tmp_path / name), None) for name in wanted]


def test_a_broken_link_is_an_unreadable_answer(tmp_path):
    (tmp_path / "link").symlink_to(tmp_path / "none")
    (mark,) = rx.grade("a", tmp_path)
    assert (mark.name, mark.outcome, mark.answer) == ("link", "bad", None)


def test_a_folder_that_cannot_be_listed_is_an_unreadable_answer(tmp_path, monkeypatch):
    def refuse(path):
        raise PermissionError(13, "Permission denied", path)

    with monkeypatch.context() as patch:
        patch.setattr(os, "scandir", refuse)
        (mark,) = rx.grade("a", tmp_path)
    assert (mark.path, mark.outcome) == (str(tmp_path), "bad")


def test_several_paths_are_read_in_the_order_given(tmp_path):
    write(tmp_path, {"a.txt": "a", "b.txt": "b"})
    paths = [str(tmp_path / "b.txt"), str(tmp_path / "a.txt")]
    assert [mark.name for mark in rx.grade("a", paths)] == paths


def test_a_path_that_does_not_exist_is_an_error(tmp_path):
    with pytest.raises(rx.FileError, match="there is no file or folder"):
        rx.grade("a", tmp_path / "none")


@pytest.mark.parametrize(
    ("name", "content", "options"),
    [
        ("a.txt", "\r\na\r\n\n", {"dialect": "python"}),
        ("a.txt", "a # one\n|a # two\n", {"dialect": "python", "flags": "x"}),
        ("a.txt", TABLE, {}),
        ("a.csv", TABLE, {}),
        ("a.CSV", "name,answer\ns,a", {}),
        ("a.tsv", "name\tregex\ns\ta", {}),
        ("a.csv", "name,answer,Question 1\ns,b,a", {"column": "question-1"}),
        ("a.jsonl", '{"name": "s", "expression": "a"}', {}),
    ],
)
def test_forms_of_a_right_answer(tmp_path, name, content, options):
    assert [mark.outcome for mark in grade_file(tmp_path, name, content, **options)] == [
        "equivalent"
    ]


@pytest.mark.parametrize(
    ("name", "content", "column", "message"),
    [
        ("a.csv", "name,q1\ns,a", None, "no column called answer; name it with --column"),
        ("a.csv", "name,answer\ns,a", "q2", "no column called 'q2'"),
        ("a.csv", TABLE, "q2", "no column called 'q2'"),
        ("a.csv", "a", None, "is not a transition table"),
        ("a.csv", "name,answer\ns,a,b", None, "3 cells under 2 columns"),
        ("a.jsonl", '{"name": "s"}', None, "no column called answer"),
        ("a.txt", " \t\n", None, "no answer: it is blank"),
        ("a.txt", b"%PDF-1.4", None, "is a document or a picture"),
        ("a.xlsx", "a", None, "is not a zip file"),
    ],
)
def test_why_an_answer_is_unreadable(tmp_path, name, content, column, message):
    (mark,) = grade_file(tmp_path, name, content, column=column)
    assert mark.outcome == "bad"
    assert message in str(mark.result)


@pytest.mark.parametrize(
    ("table", "name"),
    [
        ("email,student,name,answer\ne,s, Ann ,a", "Ann"),
        ("answer,who,group\na,Ann,7", "Ann"),
        ("group,surname,answer\n7,Lee,a", "Lee"),
        ("answer\na", "line 2"),
    ],
)
def test_the_name_of_a_row(tmp_path, table, name):
    assert [mark.name for mark in grade_file(tmp_path, "a.csv", table)] == [name]


def test_the_model_is_a_file_only_if_it_is_a_path(tmp_path):
    write(tmp_path, {"model.txt": "a+b\n"})
    (mark,) = rx.grade(tmp_path / "model.txt", {"s": "b+a"})
    assert (mark.model, mark.outcome, mark.notes) == ("a+b", "equivalent", ())


@pytest.mark.parametrize("text", ["a ", " a", "a\t", "\ta", "a\xa0"], ids=ascii)
@pytest.mark.parametrize("name", ["a.txt", "a.csv"])
def test_spaces_around_a_python_answer_need_a_look(tmp_path, name, text):
    content = f'name,answer\ns1,"{text}"\n' if name == "a.csv" else f"{text}\n"
    (mark,) = grade_file(tmp_path, name, content, dialect="python")
    assert "right if the spaces around it are left out" in str(mark.result)

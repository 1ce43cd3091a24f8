"""Test how the commands read operands from arguments, files and standard input."""

import pytest

from regex_equiv import fileformats

from .in_process import run_in_process

TABLE = "a\n-> 0 1\n* 1 -\n"


@pytest.mark.parametrize(
    ("text", "arguments", "status"),
    [
        ("ab\r\n", ["ab"], 0),
        ("ab\r", ["ab"], 1),
        (TABLE, ["a"], 0),
        ("a\n-> b c\n* c -\n", ["a->bc*c-", "--flags=x"], 0),
        ("é", ["é", "--right-dialect=pcre2", "--left-dialect=pcre2", "--bytes"], 0),
        ("é", [r"\xc3\xa9", "--bytes"], 0),
        ("é", [r"\xc3\xa9"], 1),
        ("/a/i", ["/[aA]/", "--dialect=pcre2", "--literal"], 0),
    ],
)
def test_an_operand_on_standard_input(text, arguments, status):
    assert run_in_process("--left-file", "-", *arguments, input=text).status == status


def test_an_empty_file_gets_a_warning(tmp_path):
    warning = "warning: {} is empty, and so is the pattern\n"
    (path := tmp_path / "empty").write_text("\n")
    assert run_in_process("--left-file", path, "a").stderr == warning.format(path)
    assert run_in_process("--left-file", "-", "a").stderr == warning.format("standard input")
    assert run_in_process("--left-file", "-", "a", input="a").stderr == ""


@pytest.mark.parametrize(("text", "status"), [("abc", 0), ("abcd", 2)])
def test_standard_input_has_the_size_limit_of_a_file(monkeypatch, text, status):
    monkeypatch.setattr(fileformats, "MAX_FILE_BYTES", 3)
    done = run_in_process("--left-file", "-", text, input=text)
    assert (done.status, "larger than the limit of 3" in done.stderr) == (status, bool(status))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--left-file", "-", "--right-file", "-"], "only one operand can come from standard"),
        (["--left-file", "-", "a", "b"], "expected 1 pattern, but got 2; a file takes"),
        (["--bytes", "\ud800", "a"], "a bytes pattern cannot hold a lone surrogate"),
        (["a", "a", "--timeout", "soon"], "'soon' is neither a number nor 'none'"),
    ],
    ids=ascii,
)
def test_arguments_that_are_refused(arguments, message):
    done = run_in_process(*arguments)
    assert (done.status, message in done.stderr) == (2, True)


@pytest.mark.parametrize(
    ("arguments", "note"),
    [
        (["/a/i", "("], "slashes"),
        (["(", "/a/i"], "slashes"),
        (["(", "r'a'", "--left-dialect=php"], "including its quotes"),
        (["/a/", "/a(/", "--dialect=javascript"], None),
        (["/a(/", "/a/i", "--dialect=javascript"], None),
        (["(", "(", "--dialect=php"], None),
        (["r'a'", "--right-file", "missing"], "including its quotes"),
        (["--left-file", "missing", "a∪ε"], "--dialect textbook"),
        (["--left-file", "missing", "(a+b)*"], "--dialect textbook"),
        (["/a/", "(", "--dialect=javascript"], None),
        (["--left-file", "missing", "--right-file", "missing"], None),
        (["--left-file", "missing", ""], None),
        (["--literal", "--dialect=pcre2", "/a/", "/(/"], None),
        (["a{900}é", "a{901}", "--ascii", "--max-states=0"], "the alphabet lacks"),
        (["dfa", "aé", "--ascii"], "the alphabet lacks"),
    ],
    ids=str,
)
def test_notes_on_the_operands_need_no_verdict(arguments, note):
    lines = run_in_process(*arguments).stderr.splitlines()
    assert [note in line for line in lines if line.startswith("note: ")] == [True] * bool(note)


def test_a_javascript_literal_restricts_the_inputs():
    assert run_in_process("--dialect=javascript", "--within=/B/i", "a|b", "a").status == 1
    assert run_in_process("--dialect=javascript", "--within=b", "a|b", "a").status == 1


def test_a_php_pattern_without_delimiters_is_blamed_on_its_side():
    done = run_in_process("--left-dialect=php", "(", "a")
    assert done.stderr.startswith("error: in the left pattern: ")

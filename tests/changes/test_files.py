"""What is reported about files and lines that were not understood, and how files are decoded."""

import pytest

from regex_equiv.changes.changed_lines import changed_lines
from regex_equiv.changes.contents import MAX_FILE_BYTES

from .in_memory import edit, rows_of, run_diff

DIGITS, WORD = 'rule("([0-9]+x")\n', 'rule("([a-z]+x")\n'
UNPARSABLE = {
    "python": ("a.py", "import re\n  unexpected_indent = 1\n"),
    "large": ("a.js", "//" + "x" * MAX_FILE_BYTES + "\n"),
}


def outcomes(*edits):
    return [(row["line"], row["outcome"]) for row in rows_of(*edits)]


@pytest.mark.parametrize(
    ("old", "new", "removed", "added"),
    [
        ("a\nb\nc", "a\nx\nc", {2: "b"}, {2: "x"}),
        ("a\nb", "  b\r\n\r\n  a\r\n", {}, {}),
        ("a\nb", "a\nb\na", {}, {3: "a"}),
        ("a\na", "a", {2: "a"}, {}),
        ("a\na\nb", "a\nb\nb", {2: "a"}, {2: "b"}),
        ("a\rb\r", "a\rc\r", {2: "b"}, {2: "c"}),
        ("é", "è", {1: "é"}, {1: "è"}),
    ],
)
def test_changed_lines(old, new, removed, added):
    assert changed_lines(old.encode("latin-1"), new.encode("latin-1")) == (removed, added)


@pytest.mark.parametrize("kind", UNPARSABLE)
@pytest.mark.parametrize(
    ("old", "new"),
    [("x = 1", "x = 2"), ("", DIGITS), (DIGITS, "\n"), (DIGITS, DIGITS * 2), (DIGITS * 2, DIGITS)],
)
def test_an_unparsable_file_that_edits_no_regex_is_named(kind, old, new):
    path, start = UNPARSABLE[kind]
    done = run_diff([(path, start + old, start + new)])
    named, summary = done.stdout.splitlines()
    assert named.startswith(f"{path}: not checked: the old version of the file cannot be read: ")
    assert ("limit of 2,000,000 bytes" in named) == (kind == "large")
    assert (summary, done.status) == ("no regex was compared (1 file not checked)", 0)


@pytest.mark.parametrize("kind", UNPARSABLE)
def test_an_unparsable_file_that_edits_a_regex_is_undecided(kind):
    path, start = UNPARSABLE[kind]
    assert outcomes((path, start + DIGITS, start + WORD)) == [(1, "undecided")]


@pytest.mark.parametrize("kind", UNPARSABLE)
def test_a_deleted_unparsable_file_is_not_named(kind):
    assert run_diff([(*UNPARSABLE[kind], None)]).stdout == "no regex changed\n"


@pytest.mark.parametrize(
    ("new", "status", "start"), [(DIGITS, 0, "a.js: not checked"), (WORD, 3, "a.js:2: undecided")]
)
def test_new_code_that_does_not_parse(new, status, start):
    done = run_diff([("a.js", f"x = /a/;\n{DIGITS}", f"x = /a/;\n{new};)(")])
    assert (done.status, done.stdout[: len(start)]) == (status, start)


@pytest.mark.parametrize(
    ("new", "expected"),
    [
        ("re.compile('y'\n", [(2, "undecided")]),
        ("f(\nre.compile('x')\n", []),
        ("def (\n", [(2, "removed")]),
    ],
)
def test_a_pattern_that_a_syntax_error_may_hide_is_not_called_removed(new, expected):
    assert outcomes(("a.py", "import re\nre.compile('x')\n", f"import re\n{new}")) == expected


@pytest.mark.parametrize(
    ("files", "is_named"),
    [
        (edit("x =~ /§/", "a", "b", "a.rb"), True),
        (edit("x = §", "1", "2", "a.rb"), False),
        (edit("x =~ /§/", "a", "b", "a.md"), False),
        (("a.rb", "x =~ /a/", None), False),
        (("a.rb", None, "x =~ /a/".encode("utf-16")), True),
        (("a.bin", None, b"\0" * 50 + b"x =~ /a/"), False),
    ],
)
def test_other_languages(files, is_named):
    assert (f"{files[0]}: not checked: it seems to change" in run_diff([files]).stdout) == is_named


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        (DIGITS, WORD, [(3, "undecided")]),
        (DIGITS * 2 + WORD, DIGITS + WORD * 2, [(5, "undecided")]),
        (DIGITS, DIGITS + WORD, []),
        (DIGITS + WORD, WORD, []),
        (DIGITS, DIGITS * 2, []),
        (DIGITS * 2, DIGITS, []),
        (DIGITS, f"x = {DIGITS}", []),
    ],
)
def test_strings_that_look_like_regexes(old, new, expected):
    files = (f"package a\nfunc f() {{\n{code}}}\n" for code in (old, new))
    assert outcomes(("a.go", *files)) == expected


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("path", "template", "is_assumed"),
    [
        ("a.py", "# coding: latin-1\nimport re\nre.compile('§')\n", False),
        ("a.py", "# é\nimport re\nre.compile('§')\n", True),
        ("a.js", "// é\n\nx = /§/\n", True),
        ("A.java", '// é\nclass A {\nPattern p = Pattern.compile("§"); }\n', True),
    ],
)
def test_latin_1_with_any_line_ends(path, template, is_assumed, line_end):
    _, *versions = edit(template.replace("\n", line_end), "é", "è")
    (row,) = rows_of((path, *(text.encode("latin-1") for text in versions)))
    assert (row["line"], row["left"], row["right"], row["outcome"]) == (3, "é", "è", "different")
    assert any("Latin-1" in note["text"] for note in row["notes"]) == is_assumed

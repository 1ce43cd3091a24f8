"""How a diff reads Python files with syntax that the running Python may not know."""

import pytest

from .in_memory import edit, rows_of

NEWER = [
    "type X = int",
    "type X[T: (int, str)] = list[\n T]",
    "def f[\n T: list[int]](x: T):  # Comment.\n return x",
    "@decorator\nclass C[T](Base):\n async def f[U](self): pass",
    'x = f"{d["k"]}"',
    'if x: pass\nelif f"{d["k"]}":\n pass\nelse:\n pass',
    "try:\n pass\nexcept A, B:\n pass\nfinally:\n pass",
    'match x:\n case 1:\n  y = t"{x}"',
]


@pytest.mark.parametrize("code", NEWER)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_the_rest_of_the_file_is_read_and_keeps_its_lines(code, line_end):
    template = f"import re\n{code}\nre.compile('§')".replace("\n", line_end)
    (row,) = rows_of(edit(template, "a", "b"))
    assert (row["outcome"], row["line"]) == ("different", code.count("\n") + 3)


@pytest.mark.parametrize("code", NEWER)
def test_adding_newer_syntax_is_no_change(code):
    assert rows_of(edit("import re\n§\nre.compile('a')", "", code)) == []


def test_the_body_of_a_generic_function_is_read():
    code = "import re\ndef f[T](s: T):\n return not re.match('§', s)"
    assert [row["outcome"] for row in rows_of(edit(code, "a", "a+"))] == ["equivalent"]


@pytest.mark.parametrize(
    "code",
    [
        "re.compile('§') ?",
        "P = 'x'\nP = '§' ?\nre.compile(P)",
        "x = (\nre.compile('§')",
    ],
)
def test_an_edit_to_a_pattern_in_skipped_code_is_undecided(code):
    rows = rows_of(edit(f"import re\n{code}", "a", "b"))
    assert [row["outcome"] for row in rows] == ["undecided"]


def test_a_value_that_skipped_code_mentions_escapes():
    code = "import re\nm = re.match('§', s)\nif m: m ?"
    assert [row["outcome"] for row in rows_of(edit(code, "a", "a+"))] == ["different"]

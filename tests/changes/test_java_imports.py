"""Constants that Java code takes from other classes."""

import pytest

from .in_memory import edit, rows_of

MAIN = "m/src/main/java/"
CONSTANTS = """public class C {
    public static final String W = "w" + C.N; static final int N = 2, F = Pattern.DOTALL;
    static final int CODE = 'a'; static final String LOOP = A.LOOP;
    interface Inner { String W = "inner"; } }"""


def row_for(header, arguments, package="p", folder=MAIN):
    code = f"""package p; {header} {{
        static final String LOOP = C.LOOP; Object o = Pattern.compile({arguments}); }}"""
    other = f"package {package}; {CONSTANTS}"
    path = f"{MAIN}{package.replace('.', '/')}/C.java"
    (row,) = rows_of(edit(code, "a", "[a]", f"{folder}p/A.java"), (path, other, other))
    return row


@pytest.mark.parametrize(
    ("header", "name", "package", "text"),
    [
        ("class A", "C.W", "p", "w2"),
        ("class A", "C.Inner.W", "p", "inner"),
        ("class A", "q.r.C.W", "q.r", "w2"),
        ("class A extends C", "W", "p", "w2"),
        ("import q.C; class A", "C.N", "q", "2"),
        ("import q.*; class A", "C.W", "q", "w2"),
        ("import q.C.Inner; class A", "Inner.W", "q", "inner"),
        ("import static q.C.W; class A", "W", "q", "w2"),
        ("import static q.C.*; class A", "W", "q", "w2"),
    ],
)
def test_a_constant_of_another_file(header, name, package, text):
    row = row_for(header, f'"§" + {name}', package)
    assert (row["outcome"], row["right"]) == ("equivalent", f"[a]{text}")


def test_a_test_sees_the_main_sources():
    assert row_for("class A", '"§" + C.W', folder="m/src/test/java/")["right"] == "[a]w2"


def test_flags_of_another_file():
    assert row_for("class A", '"§", C.F | Pattern.MULTILINE')["right_flags"] == "ms"


@pytest.mark.parametrize(
    ("header", "name"),
    [
        ("class A", "C.CODE"),
        ("class A", "C.LOOP"),
        ("class A", "W"),
        ("import other.C; class A", "C.W"),
        ("class C {} class A", "C.W"),
    ],
)
def test_a_name_that_is_not_a_known_constant(header, name):
    assert row_for(header, f'"§" + {name}')["outcome"] == "undecided"

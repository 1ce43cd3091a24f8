"""How a diff follows the text of a Python pattern through variables, tables and imports."""

import pytest

from regex_equiv.changes.git import Snapshot
from regex_equiv.sources.languages import language_of
from regex_equiv.sources.occurrences import SourceFile

from .in_memory import MemoryDiff, changes_of, edit, patterns_in, rows_of, verdict


def outcomes(code, old, new):
    return [row["outcome"] for row in rows_of(edit(f"import re\n{code}", old, new))]


def found_in(code, path="a.py", files=None):
    others = Snapshot(
        MemoryDiff([(name, text, text) for name, text in (files or {}).items()]), True
    )
    file = SourceFile(path, f"import re\n{code}".encode(), others)
    return [each for each in language_of(path).read(file).occurrences if not each.is_auxiliary]


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("P = '§'\nnot re.match(P, s)", "equivalent"),
        ("P = '§'\nnot re.match(P, s), g(P)", "undecided"),
        ("P = '§'\nQ = P\nnot re.match(Q, s), g(P + 'x')", "undecided"),
        ("__all__ = ['P']\nP = '§'\nnot re.match(P, s)", "undecided"),
        ("R = re.compile('§')\nnot R.match(s), g(R.pattern)", "undecided"),
        ("P = '§'\nnot re.match(f'(?:{P})x', s), g(P)", "undecided equivalent"),
        ("P = 'x'\nnot re.match(P + '(?:§)', s), g(P)", "equivalent"),
        ("for p in ['§']: not re.match(p, s), g(p)", "undecided"),
        ("T = ['§']\nfor p in T: not re.match(p, s)\ng(T)", "undecided undecided"),
        ("T = {1: '§'}\ndef f(k): return not re.match(T[k], s), g(k)", "equivalent"),
        ("def f(p='§'): return not re.match(p, s), g(p)", "undecided"),
        ("class C:\n P = '§'\n def f(self): not re.match(self.P, s)\ng(o.P)", "undecided"),
    ],
)
def test_text_that_is_also_used_as_a_string_is_not_called_equivalent(code, expected):
    assert sorted(outcomes(code, "a|b", "[ab]")) == sorted(expected.split())


def test_every_use_of_a_pattern_is_checked():
    code = "def f():\n r = re.compile('(a)§')\n r.match(s)[1], r.match(t)[2]"
    assert outcomes(code, "(b)c", "(bc)") == ["different"]


@pytest.mark.parametrize(
    "code",
    [
        "def f(s, p='§'): return not re.match(p, s)",
        "def f(s, *, p='§'): return not re.match(p, s)",
        "class A:\n P = 'x'\n def f(self): not re.match(self.P, s)\nclass B(A):\n P = '§'",
        "P = {'j': 'x', 'k': '§'}\nnot re.match(P[k], s)",
        "P = ['x', '§']\nnot re.match(P[i], s)",
        "P = {'k': '§', 'l': g()}\nnot re.match(P['k'], s)",
    ],
)
def test_each_value_that_can_reach_a_call_is_checked_for_that_call(code):
    assert outcomes(code, "a", "a+") == ["equivalent"]
    assert outcomes(code, "a", "b") == ["different"]


@pytest.mark.parametrize(
    ("code", "patterns"),
    [
        (r"g(r'\d+')", [r"\d+"]),
        (r"g('a' + r'\d+' + r'\w+')", [r"a\d+\w+"]),
        ("class C:\n _VALID_URL = 'a'", ["a"]),
        ("DATE_PATTERN: str = 'a+'", ["a+"]),
        ("FILE_PATTERN = '*.txt'", []),
        (r"g(r'\d+(')", []),
        (r"def f(): r'Match \d+.'", []),
        (r"g(r'\d+' + other)", []),
        ("import re\nT = {1: 'a', 2: '[a-z]+'}\nre.match(T[1], s)", ["a", "[a-z]+"]),
    ],
)
def test_strings_that_seem_to_be_patterns(code, patterns):
    assert patterns_in("a.py", code) == patterns


def test_a_string_with_no_visible_use_is_compared_under_an_assumption():
    (change,) = changes_of(edit("g('§')", "[a-z]+", "[a-z]*"))
    assert verdict(change) == "different assumed-flags"


@pytest.mark.parametrize(
    "pattern",
    [
        "f'§%{re.escape(name)}'",
        "'§%' + re.escape(name)",
        "'§%%%s' % re.escape(name)",
        "'%s%%%s' % ('§', re.escape(name))",
        "'§%%%(n)s' % {'n': re.escape(name)}",
        "'{}%{}'.format('§', re.escape(name))",
        "'{0}%{n}'.format('§', n=re.escape(name))",
    ],
)
def test_a_sample_value_can_show_a_difference_but_not_equivalence(pattern):
    code = f"import re\ndef f(name):\n p = {pattern}\n return re.compile(p, re.I)"
    (row,) = rows_of(edit(code, "x", "y"))
    assert (row["outcome"], row["right_flags"]) == ("different", "i")
    assert row["counterexample"].lower() in ("x%a", "y%a")
    assert row["remark"].startswith("this is when name is 'a'")
    assert [row["outcome"] for row in rows_of(edit(code, "x", "[x]"))] == ["undecided"]


@pytest.mark.parametrize(
    "code",
    [
        "re.compile('§' + name, flags)",
        "part = g('§')\nre.compile('§' + part)",
    ],
)
def test_no_sample_is_tried_where_it_could_mislead(code):
    assert outcomes(code, "a", "b") == ["undecided"]


@pytest.mark.parametrize(
    ("code", "companions"),
    [
        ("T = [('a', A)]\nfor p, _ in T: re.match(p, s)", "A"),
        ("T = [(1, re.compile('a'), 'x')]", "1, 'x'"),
        ("T = [Rule(p=re.compile('a'), kind=A)]", "kind=A"),
        ("re.Scanner([('a', f)])", "f"),
        ("T = [re.compile('a'), other]", ""),
    ],
)
def test_the_other_cells_of_a_row(code, companions):
    assert [found.companions for found in found_in(code)] == [companions]


def test_swapped_and_reordered_rules_are_noticed():
    code = "T = [\n§]\nfor p, _ in T: re.match(p, s)"
    rules = "('a', A),\n('ab', B)"
    assert outcomes(code, rules, "('ab', A),\n('a', B)") == ["different"] * 2
    assert outcomes(code, rules, "('ab', B),\n('a', A)") == ["undecided"]


@pytest.mark.parametrize(
    ("code", "files"),
    [
        ("from .c import P", {"src/p/q/c.py": "P = 'a'"}),
        ("from ..c import Q as P", {"src/p/c.py": "Q = 'a'"}),
        ("from . import P", {"src/p/q/__init__.py": "P = 'a'"}),
        ("from . import c\nP = c.C.P", {"src/p/q/c.py": "class C:\n P = 'a'"}),
        ("from p.c import P", {"src/p/c.py": "P = 'a'"}),
        ("import o.c\nP = o.c.P", {"o/c.py": "P = 'a'"}),
        ("from o import P", {"src/o/__init__.py": "from .c import P", "src/o/c.py": "P = 'a'"}),
        ("from c import W\nP = '|'.join(W)", {"c.py": "W = ['a']"}),
        ("from c import R\nP = R.pattern", {"c.py": "import re\nR = re.compile('a')"}),
    ],
)
def test_an_imported_constant_is_followed(code, files):
    (found,) = found_in(f"{code}\nre.compile(P + 'b')", "src/p/q/m.py", files)
    assert (found.source, found.unreadable) == ("ab", "")


@pytest.mark.parametrize(
    ("code", "files"),
    [
        ("from c import P", {}),
        ("from c import P", {"c.py": "from d import P", "d.py": "from c import P"}),
        ("from c import P", {"c.py": "import d\nP = d.P + 'x'", "d.py": "import c\nP = c.P"}),
        ("from ...c import P", {"c.py": "P = 'a'"}),
    ],
)
def test_an_import_without_one_constant_value_is_unreadable(code, files):
    (found,) = found_in(f"{code}\nre.compile(P + 'b')", files=files)
    assert found.unreadable.endswith("is not a constant")


def test_a_name_with_very_many_bindings_is_not_taken_for_unused():
    code = "def f():\n m = re.match('§', s)\n" + " if x: m = g()\n" * 60 + " return m[0]"
    assert outcomes(code, "a", "a+") == ["different"]


@pytest.mark.parametrize(
    ("user", "expected"), [("", "equivalent"), ("from a import A", "equivalent undecided")]
)
def test_a_part_that_another_file_imports_is_also_judged_by_itself(user, expected):
    code = "import re\nA = '§'\nnot re.match(f'(?:{A})x', s)"
    rows = rows_of(edit(code, "a|b", "[ab]"), ("b.py", user, user))
    assert sorted(row["outcome"] for row in rows) == expected.split()


@pytest.mark.parametrize(
    ("code", "patterns"),
    [
        ("from c import W\nW.append('c')\nre.compile('|'.join(W))", []),
        ("import c\nc.W.append('c')\nre.compile('|'.join(c.W))", []),
        ("from c import W\ng(W)\nre.compile('|'.join(W))", []),
        ("from c import P\nre.compile(P + 'x')", ["ax", "bx"]),
    ],
)
def test_what_can_happen_to_an_imported_value(code, patterns):
    found = found_in(code, files={"c.py": "W = ['a']\nP = 'a'\nif x: P = 'b'"})
    assert sorted(each.source for each in found if not each.unreadable) == patterns

"""How a diff reads Python patterns that are built by functions, or from run-time values."""

import pytest

from regex_equiv.sources.occurrences import UnknownPart

from .in_memory import edit, rows_of
from .test_python_sources import found_in, outcomes

NAME, ESCAPED = UnknownPart("x"), UnknownPart("x", is_escaped=True)
JOINED = UnknownPart("x", "repeated with '|' between pieces of the lengths [None]", True)
STRIP = "def g(r):\n 'Doc.'\n p = r.pattern\n if p.startswith('^'):\n  p = p[1:]\n return p\n"


@pytest.mark.parametrize(
    ("code", "pieces"),
    [
        ("P = 'a{%d}' % x", ("a{", NAME, "}")),
        ("P = ''.join(['a', '{', str(x), '}'])", ("a{", NAME, "}")),
        ("y = re.escape(x)\nP = '{}a'.format(y)", (ESCAPED, "a")),
        ("P = re.escape('.' + x)", (r"\.", ESCAPED)),
        ("x = m.group(1)\nP = x", (NAME,)),
        ("P = f'{x + y}'", (UnknownPart("x + y"),)),
        ("def g(p, end='b'): return 'a' + re.escape(p) + end\nP = g(x)", ("a", ESCAPED, "b")),
        ("P = '|'.join(map(re.escape, x))", (JOINED,)),
        ("P = '|'.join(re.escape(w) for w in x)", (JOINED,)),
    ],
)
def test_the_pieces_of_a_pattern(code, pieces):
    (found,) = found_in(f"{code}\nre.compile(P)")
    assert found.pieces == pieces


@pytest.mark.parametrize(
    ("code", "old", "new", "expected"),
    [
        ("re.compile(§)", "'a%s' % x", "f'a{x}'", "equivalent"),
        ("x = m.group(§)\nre.compile('a' + x)", "1", "2", "undecided"),
        ("x = row[§]\nre.compile('a' + x)", "'k'", "'l'", ""),
        ("x = page.fetch(§)\nre.compile('a' + x)", "'k'", "'l'", ""),
        ("from o import R\nr = R(§)\nre.compile('a' + r.url)", "'k'", "'l'", ""),
        ("T = {}\nT[k] = §\nre.compile('|'.join(T))", "v", "g(v)", ""),
        ("from o import R\nr = R(url=§)\nre.compile('a' + r.url)", "'k'", "'l'", "undecided"),
        ("n = g()\nn § 1\nre.compile('a{%d}' % n)", "+=", "-=", "undecided"),
        ("x = a\nif c: x = §\nre.compile(x)", "b", "re.escape(b)", "different"),
        ("§ = 'a', c\nre.compile(x)", "x, y", "y, x", "added undecided"),
        ("def g():\n log()\n return §\nre.compile(g())", "'a'", "'b'", "different"),
        ("def g(p): return p.lower()\nre.compile(g(§))", "x", "y", "undecided"),
        ("re.compile(§.join('a' + w for w in x))", "'|'", "''", "undecided"),
        ("re.compile('|'.join(§ + w for w in x))", "'a'", "'b'", "different"),
        ("re.compile(§)", "'|'.join('a' + w for w in x)", "'a' + '|'.join(x)", "undecided"),
        ("re.compile('§{%d}' % n)", "a", "b", "different"),
        ("re.compile('a' + §)", "x", "re.escape(x)", "different"),
        ("T = [§]\nT.append(x)\nre.compile('|'.join(T))", "'a+'", "'b+'", "different"),
    ],
)
def test_only_edits_to_the_text_of_a_pattern_count(code, old, new, expected):
    assert sorted(outcomes(code, old, new)) == expected.split()


@pytest.mark.parametrize(
    "code",
    [
        STRIP + "P = g(re.compile('^a')) + g(re.compile('b'))",
        "def g(p, *, n=2):\n p += '{%d}' % (n - 1)\n return p\nP = g('a') + g(n=4, p='b')",
        "P = '|'.join(map(re.escape, sorted(['.', 'ab'], key=len, reverse=True)))",
        "class C:\n r = re.compile('a')\n p = r.pattern\ndef f(o): o.r[1] = 2\nP = C.p",
        "N = 3\nP = 'a{' + str(N) + '}'",
        "P = '|'.join(k for k in dict(a=1, b=2) if k != 'a')",
    ],
)
def test_a_function_without_side_effects_is_evaluated(code):
    exec(f"import re\n{code}", scope := {})
    assert scope["P"] in [found.source for found in found_in(f"{code}\nre.compile(P)")]


@pytest.mark.parametrize(
    "code",
    [
        "@other\ndef g(): return 'a'",
        "def g(): return g()",
        "def g():\n return 'a'\n yield",
        "def g(): return 'a'\nif x:\n def g(): return 'b'",
    ],
)
def test_other_functions_are_not_evaluated(code):
    assert found_in(f"{code}\nre.compile(g())")[-1].unreadable


def test_the_lines_of_a_pattern_leave_out_run_time_data():
    (found,) = found_in("A = 'a'\ns = g()\nx = m.group(s)\nre.sub(A + x,\n '',\n s)")
    assert sorted(found.line_ranges) == [(2, 2), (5, 5)]


@pytest.mark.parametrize(
    ("code", "old", "new", "expected"),
    [
        ("from .p import ID\nnot ID.§(s)", "match", "search", ["different"]),
        ("from . import p\nnot p.ID.§(s)", "match", "search", ["different"]),
        ("from .p import ID\nnot re.§(ID, s)", "match", "search", ["different"]),
        ("from .p import ID\nID.sub(§, s)", r"r'\1'", "''", ["different"]),
        ("from .p import ID\nnot ID.match(§)", "s", "t", []),
        ("from .p import TEXT\nTEXT.split(§)", "'a'", "'a', 1", []),
    ],
)
def test_a_changed_call_on_an_imported_pattern(code, old, new, expected):
    other = "import re\nID = re.compile('(a)', re.I)\nTEXT = 'a'"
    rows = rows_of(edit(f"import re\n{code}", old, new), ("p.py", other, other))
    assert [(row["outcome"], row["right_flags"]) for row in rows] == [(o, "i") for o in expected]


@pytest.mark.parametrize(
    "code",
    [
        "{} = re.match({!r}, s).groups()",
        "{} = map(int, re.match({!r}, s).groups())",
        "{} = re.match({!r}, s).group(1, 2)",
        "for {} in re.findall({!r}, s): pass",
    ],
)
@pytest.mark.parametrize(
    ("targets", "pattern", "expected"),
    [
        ("y, x", "(a)|(b)", ["different"]),
        ("y, x", "(b)|(a)", ["equivalent"]),
        ("x, y", "(b)|(a)", ["different"]),
        ("v, w", "(a)|(b)", []),
    ],
)
def test_unpacked_groups_are_paired_by_their_targets(code, targets, pattern, expected):
    old, new = code.format("x, y", "(a)|(b)"), code.format(targets, pattern)
    assert outcomes("def f(s):\n §", old, new) == expected


@pytest.mark.parametrize(
    ("code", "old", "new", "expected"),
    [
        ("x, y = re.match('(a)(b)§', s).groups()", "", "()", "different"),
        ("x, y = re.match('(a)(b)§', s).groups(g())", "", "()", "different"),
        ("return re.match('(a)(b)', s).groups()[§]", "0", "1", "different"),
        ("return re.match('(?P<x>a)(?P<y>b)', s).groupdict()[§]", "'x'", "'y'", "different"),
        ("d = re.match('(?P<x>a)§', s).groupdict(); d.get('x')", "(?P<y>b)", "b", "equivalent"),
        ("d = re.match('(?P<x>a)§', s).groupdict(); d['x'], g(d)", "(?P<y>b)", "b", "different"),
        ("m = re.match('(a)(b)', s); § = m[1], m[2]", "x, y", "y, x", "different"),
        ("§ = re.match('a', s).span()", "x, y", "y, x", "undecided"),
    ],
)
def test_what_is_read_from_all_groups(code, old, new, expected):
    assert outcomes(f"def f(s):\n {code}", old, new) == [expected]

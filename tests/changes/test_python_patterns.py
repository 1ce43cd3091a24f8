"""Which patterns a diff finds in Python code, and what text it works out for each."""

import pytest

from regex_equiv.sources import evaluation

from .in_memory import changes_of, edit, patterns_in, rows_of


def module(code):
    return f"import re\n{code}"


def compiled_by_running(code):
    exec(module(code), variables := {"yes": True, "no": False})
    return variables["X"]


NAMES = [
    "P: str = 'a'\nX = re.compile(P)",
    "P = Q = 'a'\nR = Q\nX = re.compile(R + P)",
    "(P := 'a')\nX = re.compile(P)",
    "[[P := 'a' for _ in 'x'] for _ in 'x']\nX = re.compile(P)",
    "P = 'a'\ndef f():\n (P := 'b')\nX = re.compile(P)",
    "P = 'a'\n[P for P in 'xy']\nX = re.compile(P)",
    "P = 'a'\nf = lambda P: P\nX = re.compile(P)",
    "def f():\n global P\n P = 'a'\nf()\nX = re.compile(P)",
    "def f():\n P = 'a'\n def g():\n  global P\n  P = 'b'\n return re.compile(P)\nX = f()",
    "P = 'a'\ndef f():\n P = 'b'\n def g():\n  nonlocal P\n  P = 'c'\nX = re.compile(P)",
    "def f():\n P = 'a'\n return lambda: re.compile(P)\nX = f()()",
    "P = 'a'\nP = 'b'\nP = 'c'\nX = re.compile(P)\nP = 'd'",
    "P = 'a'; P = 'b'; X = re.compile(P); P = 'c'",
    "P = 'a'\nP = 'b'\nP = 'c'\nf = lambda: re.compile(P)\nX = f()",
    "P = 'a'\nP += 'b'\nP *= 2\nX = re.compile(P + P)",
    "X = 'a'\nX = re.compile(X)",
    "P = 'a'\nif yes:\n P = 'b'\n X = re.compile(P)",
    "if no:\n P = 'a'\nP = 'b'\nif yes:\n X = re.compile(P)",
    "P = 'a'\nP = 'b'\nfor _ in 'xy':\n X = re.compile(P)",
    "for _ in 'xy':\n P = 'a'\n X = re.compile(P)\n P = 'b'",
    "if yes:\n P = 'a'\nX = re.compile(P)",
    "P = 'a'\nclass C:\n R = re.compile(P)\n P = 'b'\nX = C.R",
    "P = 'a'\nclass C:\n P = P + 'b'\nX = re.compile(C.P)",
    "P = 'a'\nclass C:\n P = 'b'\n R = re.compile(P)\nX = C.R",
    "P = 'a'\nclass C:\n P = 'b'\n def f(self):\n  return re.compile(P)\nX = C().f()",
    "class C:\n P = 'b'\n R = re.compile(''.join(c for c in P))\nX = C.R",
    "class C:\n P = 'a'\n def f(self):\n  return re.compile(self.P)\nX = C().f()",
    "class C:\n P = 'a'\n @classmethod\n def f(cls):\n  return re.compile(cls.P)\nX = C.f()",
    "class C:\n def f(self):\n  self.p = 'a'\n  return re.compile(self.p)\nX = C().f()",
    "class B:\n P = 'a'\nclass C(B):\n def f(self):\n  return re.compile(self.P)\nX = C().f()",
    "class A:\n P = 'a'\nclass B:\n P = 'b'\nclass C(A, B): pass\nX = re.compile(C.P)",
    "class A:\n P = 'a'\nclass B(A): pass\nclass C:\n P = 'c'\nclass D(B, C): pass\n"
    "X = re.compile(D.P)",
    "class A:\n P = 'a'\nclass B(A):\n P = 'b'\nX = re.compile(B.P + A.P)",
    "class A:\n class B:\n  P = 'a'\nX = re.compile(A.B.P)",
    "class A: pass\nclass B:\n P = 'b'\nclass C(A, B): pass\nX = re.compile(C.P)",
    "class C:\n pattern = 'a'\nX = re.compile(C.pattern)",
    "W = ['a']\nW.count('a'), W[0]\nX = re.compile(W[0])",
    "W = ['a']\ndef f(W, o):\n W.append('b'), o.W.append('b')\nX = re.compile(W[0])",
    "P = 'a'\ndef f(P=P):\n return re.compile(P)\nX = f()",
    "P = 'a'\nf = lambda: P.pop()\nX = re.compile(P)",
]
EXPRESSIONS = [
    "'a' + 'b' * 2 + 'c' + 'd'",
    "('a' + 'b') * 2 % () + 2 * 'c'",
    "'a{%d}%s%i%%' % (1 + 2, 'b', 4)",
    "'(%s)' % 'ab'",
    "'a{%d}' % 2",
    "'|'.join('a b'.split() + ['c']) + ''.join({})",
    "'%(a)s' % {'a': 'x', 'b': 1}",
    "f'{1}{\"a\"}b'",
    "{'k': 'a', 'l': 'b'}['l'] + ('c', 'd')[1]",
    "'|'.join([k + v for k, v in {'a': 'b', 'c': 'd'}.items()])",
    "'|'.join(a + b + c for [a, (b, c)] in [('x', 'yz')])",
    "'|'.join(''.join(a + b for b in 'xy') for a in 'pq')",
    "'a{}b{}'.format(1, 'c') + '{k}'.format(k='d') + 'e{{1}}'.format()",
    "' A.'.strip().lower().replace('.', 'b')",
    "re.escape('a.b')",
    "'a' * 1500 + 'b' * 1500",
]


@pytest.mark.parametrize("code", NAMES + [f"X = re.compile({text})" for text in EXPRESSIONS])
def test_the_text_is_what_running_the_code_gives(code):
    assert patterns_in("a.py", module(code)) == [compiled_by_running(code).pattern]


@pytest.mark.parametrize(
    "code",
    [
        "P = '§'\nif no:\n P = 'x'\nX = re.compile(P)",
        "P = '§'\nif no:\n P = 'x'\nelse:\n X = re.compile(P)",
        "P = '§'\nif no:\n P = 'x'\nf = lambda: re.compile(P)\nX = f()",
        "def f():\n P = '§'\n R = (lambda: re.compile(P))()\n P = 'x'\n return R\nX = f()",
        "P = '§'\ndef f():\n global P\n P = 'x'\nX = re.compile(P)",
        "def f():\n global P\n P = '§'\nP = 'x'\nf()\nX = re.compile(P)",
        "def f():\n P = 'x'\n def g():\n  nonlocal P\n  P = '§'\n g()\n"
        " return re.compile(P)\nX = f()",
        "P = 'x'\nfor _ in 'xy':\n X = re.compile(P)\n P = '§'",
        "for n in 0, 1, 2:\n if n: X = re.compile(P)\n if n == 0: P = '§'\n if no: P = 'x'",
        "P = '§'\nno and (P := 'x')\nX = re.compile(P)",
        "P = '§'\nif no and (P := 'x'): pass\nelse: X = re.compile(P)",
        "P = 'x'\nfor P in ['§']:\n X = re.compile(P + 'c')",
        "P = 'x'\nP, Q = '§', 'y'\nX = re.compile(P)",
        "[(P, Q)] = [('§', 'y')]\nX = re.compile(P)",
        "P = 'x'\ndef f(P='§'[0]):\n return re.compile(P + '§')\nX = f()",
        "match 'y':\n case P: X = re.compile(P + '§')",
        "P = 'x'\nfrom os import sep as P\nX = re.compile(P + '§')",
        "W = ['x']\nW.append('§')\nX = re.compile('|'.join(W))",
        "W = ['x']\nW[0] = '§'\nX = re.compile('|'.join(W))",
        "W = ['§']\nW[0] *= 2\nX = re.compile(W[0])",
        "D = {'k': 'x'}\nD.update(k='§')\nX = re.compile(D['k'])",
        "class C:\n W = ['x']\nC.W.append('§')\nX = re.compile('|'.join(C.W))",
        "class C:\n def f(self):\n  self.w = ['x']\n  self.w.append('§')\n"
        "  return re.compile('|'.join(self.w))\nX = C().f()",
        "class C:\n P = 'x'\n def f(self):\n  self.P = '§'\n"
        "  return re.compile(self.P)\nX = C().f()",
        "class C:\n def f(self):\n  self.p = 'x'\n  self.p += '§'\n"
        "  return re.compile(self.p)\nX = C().f()",
        "P = '§'\nP += str(1)\nX = re.compile(P)",
        "P = str(1)\nP += '§'\nX = re.compile(P)",
        "X = re.compile('§' * (3 - 1))",
        "X = re.compile('§' + '{%d}' % (3 - 1 + 1))",
        "X = re.compile('§' if yes else 'x')",
        "X = re.compile('§'.title())",
        "X = re.compile(f'{\"§\"!r}')",
        "X = re.compile(f'{\"§\":>3}')",
        "X = re.compile(f'{[\"§\"]}')",
        "X = re.compile('{}'.format(['§']))",
        "X = re.compile('{k}'.format(k=['§']))",
        "X = re.compile('%s' % (['§'],))",
        "X = re.compile('%s' % ['§'])",
        "X = re.compile('%s' % '§'.split())",
        "W = [['x']]\nW[0][0] = '§'\nX = re.compile(W[0][0])",
        "W = ['x']\nV = W\nV[0] = '§'\nX = re.compile(W[0])",
        "W = ['x']\nW[0], y = '§', 1\nX = re.compile(W[0])",
        "X = re.compile('%(k)s' % {'k': ['§']})",
        "X = re.compile('|'.join(c for c in '§x' if c != 'x'))",
        "X = re.compile('|'.join(c + d for c in '§x' for d in 'yz'))",
        "X = re.compile('|'.join(c for c, *_ in ['§xy']))",
        "X = re.compile('|'.join({**{'§': 1}, 'x': 2}))",
        "X = re.compile(*['§'])",
        "X = re.compile(**{'pattern': '§'})",
    ],
)
def test_an_edit_to_a_computed_pattern_is_noticed_and_never_misread(code):
    (row,) = rows_of(edit(module(code), "a", "b"))
    if row["outcome"] == "undecided":
        assert row["reason"].startswith("the new pattern cannot be read: ")
    elif (row["remark"] or "").startswith("this is when"):
        assert row["outcome"] == "different"
    else:
        assert row["right"] == compiled_by_running(code.replace("§", "b")).pattern


NOT_CONSTANT = "is not a constant"
TOO_LONG = "it is too long"


def unknown_flags(code):
    return f"its flags, {code}, are not a known constant"


@pytest.mark.parametrize(
    ("code", "reason"),
    [
        ("re.compile('§' + other)", f"other {NOT_CONSTANT}"),
        ("re.compile('§' + other.name)", f"other.name {NOT_CONSTANT}"),
        ("re.compile('§' + f(1))", f"f(1) {NOT_CONSTANT}"),
        ("re.compile('§' + f().name)", f"f().name {NOT_CONSTANT}"),
        ("R = re.compile('x')\nre.compile('§' + R.name)", f"R.name {NOT_CONSTANT}"),
        ("re.compile('§'.ljust(9999999))", f"'b'.ljust(9999999) {NOT_CONSTANT}"),
        ("def f():\n global P\n P = P + '§'\nre.compile(P)", f"P {NOT_CONSTANT}"),
        ("class C:\n P = D.P + '§'\nclass D:\n P = C.P\nre.compile(C.P)", f"C.P {NOT_CONSTANT}"),
        ("class C(C): pass\nre.compile(C.P + '§')", f"C.P {NOT_CONSTANT}"),
        ("class C:\n P = 'x'\ndef f(o):\n re.compile(o.P + '§')", f"o.P {NOT_CONSTANT}"),
        (
            "class A:\n P = 'x'\n class B(Other):\n  def f(self): re.compile(self.P + '§')",
            f"self.P {NOT_CONSTANT}",
        ),
        ("P = 'x'\ntry: f()\nexcept E as P: re.compile(P + '§')", f"P {NOT_CONSTANT}"),
        ("re.compile('§', flags)", unknown_flags("flags")),
        ("F = f('§')\nre.compile('x', F)", unknown_flags("F")),
        ("re.match('§', *rest)", unknown_flags("*rest")),
        ("re.match('§', s, *rest)", unknown_flags("*rest")),
        ("re.compile('§', **options)", unknown_flags("options")),
        ("re.compile(['§'])", "it is not text"),
        ("re.compile('§', 'i')", unknown_flags("'i'")),
        ("import regex\nregex.compile('§')", "the regex package has a syntax of its own"),
        (
            "try: import regex as re\nexcept ImportError: import re\nre.compile('§')",
            "the regex package has a syntax of its own",
        ),
        ("re.compile('§' * 1000000000000)", TOO_LONG),
        ("re.compile(1000000000000 * '§')", TOO_LONG),
        ("A = '§' * 600000\nre.compile(A + A)", TOO_LONG),
        ("A = '§' * 600000\nre.compile(f'{A}{A}')", TOO_LONG),
        ("A = '§' * 600000\nre.compile(A.join('xyz'))", TOO_LONG),
        ("A = '§' * 600000\nre.compile(A.replace('b', 'cc'))", TOO_LONG),
        ("A = '§' * 900000\nre.compile(A.replace('b', A))", TOO_LONG),
        ("A = '§' * 900000\nre.compile('%(k)s' * 90000 % {'k': A, 'l': ''})", TOO_LONG),
        ("re.compile('%9999999d§' % 1)", f"'%9999999db' % 1 {NOT_CONSTANT}"),
        ("re.compile('{:9999999}§'.format(1))", f"'{{:9999999}}b'.format(1) {NOT_CONSTANT}"),
        ("re.compile('{0.real}§'.format(1))", f"'{{0.real}}b'.format(1) {NOT_CONSTANT}"),
    ],
)
def test_the_reason_why_a_pattern_cannot_be_read(code, reason):
    rows = rows_of(edit(module(code), "[b]", "b"))
    assert f"the new pattern cannot be read: {reason}" in [row.get("reason") for row in rows]


@pytest.mark.parametrize(
    "code",
    [
        "A = '§'\nB = 'x'\nre.compile(B + other)",
        "def f(p):\n re.compile(p)\n return '§'",
        "for p in other:\n re.compile(p)\n q = '§'",
        "x = [re.compile(p) for p in other], '§'",
        "x = f(lambda: [(p := other), re.compile(p)], '§')",
        "re.match(other, '§')",
        "def f(T):\n for p in T: re.compile(p), '§'",
        "class C:\n P = D.P\nclass D:\n P = C.P\nre.compile(C.P), '§'",
        "re.compile(), '§'",
    ],
)
def test_an_edit_beside_an_unreadable_pattern_is_no_change(code):
    assert rows_of(edit(module(code), "a", "b")) == []


@pytest.mark.parametrize(
    ("code", "patterns"),
    [
        ("import re as r\nr.search('a', s)", "a"),
        ("import os, re\nre.findall(pattern='a', string=s)", "a"),
        ("import re._parser\nre.split('a', s)", "a"),
        ("import re._parser as p\np.compile('a')", ""),
        ("from re import sub as replace\nreplace('a', '', s)", "a"),
        ("from re import *\nfrom xml import *\nsubn('a', '', s)", "a"),
        ("from re import *\ndef match(p, s): pass\nmatch('a', s)", ""),
        ("import re\nfrom other import *\nmatch('a', s)", ""),
        ("import re\nfrom . import *\nmatch('a', s)", ""),
        ("from . import re\nre.match('a', s)", ""),
        ("from .re import match\nimport re\nmatch('a', s)", ""),
        ("from other import re\nre.match('a', s)", ""),
        ("import re\nre.escape('a'), other.match('a'), f().match('a'), re.x.match('a')", ""),
        ("import re\nr = re\nf = r.match\nf('a', s)", "a"),
        ("import re\nfor p in 'a', 'b': re.match(p, s)", "a b"),
        ("import re\nclass C:\n f = C.f.g\nC.f('a')", ""),
        ("import re\ndef f():\n global g\n g = g.h\ng('a')", ""),
        ("import re\nR = re.compile('a')\nre.match(R, s), re.compile(R)", "a"),
        ("import re\nR = [re.compile('a')]\nre.match(R[0], s)", "a"),
        ("import re\nR = re.compile('a')\nre.compile(re.compile(R).pattern + 'b')", "a ab"),
        ("import re\nR = re.compile(other)\nre.match(R, s)", "other"),
        ("import re\nP = 'a'\nre.match(P, s), re.search(P, s)", "a"),
        ("import re\nP = 'a'\nre.match(P, s), re.match(P, s, re.I)", "a a"),
        ("A_RE = 'a'\nre_b = 'b'\nself.url_regex = 'c'\nREGEXP = 'd'", "a b c d"),
        ("A_RE = 'a'\nCORE = 'b'\nREST = 'c'\nB_RE = 1\nC_RE = f()\nx[0] = 'd'", "a"),
        ("import re\nA_RE = 'a'\nB_RE = 'b'\nre.compile(A_RE + 'c')", "b ac"),
    ],
)
def test_which_calls_and_names_hold_a_pattern(code, patterns):
    assert patterns_in("a.py", code) == patterns.split()


@pytest.mark.parametrize(
    ("table", "loop", "patterns"),
    [
        ("['a', 'b']", "p in T", "a b"),
        ("('a', 'b')", "p in T", "a b"),
        ("{'a', 'b'}", "p in T", "a b"),
        ("{'a': 'b'}", "p in T", "a"),
        ("{'a': 'b'}", "p in T.keys()", "a"),
        ("{'a': 'b'}", "p in T.values()", "b"),
        ("{'a': 'b'}", "p, _ in T.items()", "a"),
        ("{'a': 'b'}", "_, p in T.items()", "b"),
        ("{'a': ('b', 'c')}", "_, p in T.values()", "c"),
        ("[('a', 'b', 'c'), ['d', 'e', 'f']]", "_, p, _ in T", "b e"),
    ],
)
@pytest.mark.parametrize("code", ["for {}: re.compile(p)", "[re.compile(p) for {}]"])
def test_each_pattern_that_a_loop_runs_over_is_found(table, loop, patterns, code):
    assert patterns_in("a.py", module(f"T = {table}\n{code.format(loop)}")) == patterns.split()


@pytest.mark.parametrize(
    "code, outcome",
    [
        ("T = ['x']\nT.append('§')\nfor p in T: re.compile(p)", "different"),
        ("T = {'k': 'x'}\nT.update(k='§')\nfor p in T.values(): re.compile(p)", "undecided"),
        ("T = {'x': 1, **f('§')}\nfor p in T: re.compile(p)", "undecided"),
        ("T = {'k': ['§']}\nfor p in T.get('k'): re.compile(p)", "different"),
        ("T = [['§']]\nfor p in T.__getitem__(0): re.compile(p + '')", "undecided"),
        ("T = ['x', '§']\nfor p in T.__getitem__(1): re.compile(p)", "undecided"),
        ("T = [('x', 1), f('§')]\nfor p, _ in T: re.compile(p)", "undecided"),
        ("for p in f('§'): re.compile(p)", "undecided"),
        ("for p in ['x']:\n if other: p = '§'\n re.compile(p)", "different"),
    ],
)
def test_an_edit_to_a_loop_over_computed_patterns_is_reported(code, outcome):
    (row,) = rows_of(edit(module(code), "a", "b"))
    assert row["outcome"] == outcome
    assert outcome == "undecided" or row["right"] == "b"


@pytest.mark.parametrize(
    ("call", "flags"),
    [
        ("compile('§')", ""),
        ("compile('§', re.I | re.M | re.S)", "ims"),
        ("compile('§', re.A + re.X)", "ax"),
        ("compile('§', 2)", "i"),
        ("compile(flags=re.DOTALL, pattern='§')", "s"),
        ("search('§', s, re.I)", "i"),
        ("search('§', s, re.I, *rest)", "i"),
        ("split('§', s, 2)", ""),
        ("split('§', s, 0, re.I)", "i"),
        ("sub('§', '', s, 2)", ""),
        ("sub('§', '', s, 0, re.I)", "i"),
        ("Scanner([('§', f)])", ""),
        ("Scanner([('§', None)], re.I)", "i"),
        ("Scanner([('§', f)], flags=re.S)", "s"),
    ],
)
def test_flags(call, flags):
    (row,) = rows_of(edit(module(f"re.{call}"), "0", "[0]"), mode="match")
    assert sorted(row["right_flags"]) == sorted(flags)


@pytest.mark.parametrize(
    ("code", "name", "line"),
    [
        ("re.compile('a')", "", 2),
        ("A = B = re.compile(\n'a')", "A", 3),
        ("A: T = re.compile('a')", "A", 2),
        ("P = 'a'\nA = re.compile(P)", "P", 2),
        ("class C:\n def f(self):\n  self.r = re.compile('a')", "C.f.self.r", 4),
        ("async def f():\n re.compile('a')", "f", 3),
        ("D = {'j': 0, 'k': {1: [re.compile('a')]}}", "D.k.1", 2),
        ("D = {key: re.compile('a')}", "D", 2),
        ("D = {re.compile('a'): 'v'}", "D", 2),
    ],
)
def test_the_name_and_line_of_a_pattern(code, name, line):
    (row,) = rows_of(("a.py", None, module(code)))
    assert (row["name"], row["line"]) == (name, line)


def test_a_bytes_pattern_is_compared_on_bytes():
    (change,) = changes_of(edit("A_RE = b'%s' % '§'.encode()", "a", "a|b"))
    assert change.result.counterexample == b"b"


def test_nested_comprehensions_are_not_evaluated_without_limit(monkeypatch):
    monkeypatch.setattr(evaluation, "_MAX_STEPS", evaluation._MAX_STEPS // 10)
    code = "A = 'x' * 999\nre.compile([a + b + c for a in A for b in A for c in A][0] + '§')"
    row = rows_of(edit(module(code), "[b]", "b"))[0]
    assert row["reason"].endswith("it takes too long to work out")

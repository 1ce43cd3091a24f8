"""Which patterns are found in a file, and with what text and flags."""

import json
import re
import subprocess

import pytest

from regex_equiv.sources.languages import language_of
from regex_equiv.sources.occurrences import SourceFile

from ..support.engines import node_path

PYTHON = [
    "import re as r\nX = r.compile(r'a\\d', r.I | r.M)",
    "from re import compile as c, DOTALL\nX = c('a.', flags=DOTALL)",
    "from re import *\nX = compile('a', I)",
    "import re\nmake = re.compile\nX = make(pattern='a' 'b' + 'c' * 2)",
    "import re\nA = '[0-9]'\nB = f'{A}{{2}}'\nX = re.compile('^%s-%s$' % (B, A))",
    "import re\nX = re.compile('%(a)s|%(a)s%%' % {'a': 'x'} + '{0}{b}'.format('y', b=2))",
    "import re\nW = ['a.', 'b']\nX = re.compile('|'.join(re.escape(w) for w in W))",
    "import re\nT = [('N', '1'), ('S', ' ')]\n"
    "X = re.compile('|'.join(f'(?P<{n}>{p})' for n, p in T))",
    "import re\np = 'a'\np += 'b'\np = p + 'c'\nX = re.compile(p)",
    "import re\nclass C:\n    P = 'a'\n    R = re.compile(P + 'b')\nX = C.R",
    "import re\nP = 'no'\ndef f():\n    P = rb'\\xff'\n    return re.compile(P)\nX = f()",
    "import re\nF = re.X\nX = re.compile('a b'.replace('a', 'c'), F)",
    "import re\nX = re.compile(" + " + ".join(["'a'"] * 700) + ")",
    "import re\nX = re.compile('|'.join('a b'.split() + ['c']))",
    "import re\nD = {'a': 'b'}\nX = re.compile(''.join(D.keys()) + ''.join(D.values()).upper())",
]
UNREADABLE_PYTHON = [
    "def f(p):\n    return re.compile(p + 'a')",
    "p = 'a'\nfor _ in c:\n    p += 'b'\nre.compile(p)",
    "W = ['a']\nW.insert(0, 'b')\nre.compile('|'.join(W))",
    "W = 'a b'.split()\ng(W)\nre.compile('|'.join(W))",
    "re.compile('a', flags)",
    "re.compile('a', **options)",
    "re.compile('a' * 10**9 * 999999999)",
    "re.compile('%999999999d' % 1)",
    "re.compile('{0.__class__}'.format('a'))",
    "a = b\nb = a\nre.compile(a)",
    "import regex\nregex.compile('a')",
]
JAVASCRIPT = [
    "let p = 'a'; p += 'b'; const X = new RegExp(p)",
    r"const X = /a\/[/]\d/gi",
    r"const X = new RegExp('\\d\x41\u{1F600}\n\q' + 2, 'u')",
    r"const A = '[0-9]', B = `${A}{2}\\.`; const X = RegExp((B) + A)",
    r"const A = 'x'; const X = new RegExp(String.raw`\d${A}\.`, 'm' + 'i')",
    r"const W = ['a', 'b']; const X = new RegExp(W.join('|') + /c+/.source)",
    r"const X = new RegExp(/a/g, 'i')",
    r"const X = RegExp(/<w>-<w>,n,n/.source.replace(/<w>/g, /\w+/.source).replace('n', '1'))",
    r"const P = 'no'; function f() { const P = 'yes'; return new RegExp(P) } const X = f()",
    r"const a = 4, g = 2; const y = a / 2 /g, s = '/no/'; /* /no/ */ const X = /yes/",
]
UNREADABLE_JAVASCRIPT = [
    "const p = 'a'; function f(p) { return new RegExp(p) }",
    "const p = 'a'; const f = ({ p }) => new RegExp(p)",
    "let p = 'a'; while (x) p += 'b'; new RegExp(p)",
    "const W = ['a']; W.unshift('b'); new RegExp(W.join('|'))",
    "new RegExp(1 + 2)",
]


def occurrences_in(name, text):
    found = language_of(name).read(SourceFile(name, text.encode())).occurrences
    return [occurrence for occurrence in found if not occurrence.is_auxiliary]


@pytest.mark.parametrize("text", PYTHON, ids=lambda text: ascii(text[-40:]))
def test_python_patterns_are_what_running_the_code_makes(text):
    exec(text, variables := {})
    (occurrence,) = occurrences_in("a.py", text)
    bits = sum(getattr(re, letter.upper()) for letter in occurrence.flags)
    assert re.compile(occurrence.source, bits) == variables["X"]


@pytest.mark.parametrize("text", JAVASCRIPT)
@pytest.mark.parametrize("name", ["a.js", "a.ts", "a.tsx"])
def test_javascript_patterns_are_what_running_the_code_makes(name, text):
    occurrence = occurrences_in(name, text)[0]
    ours = f"new RegExp({json.dumps(occurrence.source)}, '{occurrence.flags}')"
    script = f"{text}; console.log(String(X) === String({ours}))"
    assert subprocess.check_output([node_path(), "-e", script]).strip() == b"true"


@pytest.mark.parametrize(
    ("name", "text"),
    [("a.py", f"import re\n{code}") for code in UNREADABLE_PYTHON]
    + [("a.js", code) for code in UNREADABLE_JAVASCRIPT],
)
def test_patterns_known_only_at_run_time_are_unreadable(name, text):
    (occurrence,) = occurrences_in(name, text)
    assert occurrence.unreadable


@pytest.mark.parametrize(
    ("definitions", "is_noticed"),
    [
        ("const A = '§'", True),
        ("const B = '§', A = B + B", True),
        ("const A = 'x', B = '§'", False),
        ("const A = function () { return '§' }", False),
    ],
)
@pytest.mark.parametrize(("new", "outcome"), [("b", "different"), ("[a]", "undecided")])
def test_editing_a_constant_of_an_unreadable_pattern_is_noticed(
    repository, definitions, is_noticed, new, outcome
):
    changes = repository.edit("a.js", f"{definitions}\nnew RegExp(unknown + A)", "a", new)
    assert [change["outcome"] for change in changes] == [outcome] * is_noticed


@pytest.mark.parametrize(
    ("call", "sources"),
    [
        ('Pattern.matches("a", s)', ["a"]),
        ('java.util.regex.Pattern.matches("a", s)', ["a"]),
        ('s.matches("a")', ["a"]),
        ('s.split("a", 2)', ["a"]),
        ('s.replaceFirst("a", "b")', ["a"]),
        ('Pattern.quote("a")', []),
        ('Pattern.matches("a", s, t)', []),
        ('encoder.matches("a", s)', []),
        ("filter.matches(s)", []),
        ('matches("a")', []),
        ('s.replace("a", "b")', []),
    ],
)
def test_which_java_calls_take_a_pattern(call, sources):
    found = occurrences_in("A.java", f"class A {{ void f(String s) {{ {call}; }} }}")
    assert [occurrence.source for occurrence in found] == sources


def test_other_things_called_re_are_not_patterns():
    assert not occurrences_in(
        "a.py", "import other as re\nre.compile('a')\ndef f(re):\n    re.match('a')"
    )


def test_tables():
    text = """
import re
from pygments.lexer import RegexLexer, bygroups, include
from pygments.token import Name, Text
class Base(RegexLexer):
    flags = re.S
class A(Base):
    word = 'w+'
    tokens = {'root': [(word + '!', Name), include('x'), ('(a)', bygroups(Text), ('p', 'q'))]}
class B(RegexLexer):
    tokens = {'root': [('b', callback)]}
ROUTES = [('r1', 1), ('r2', 2)]
for pattern, _ in ROUTES:
    re.match(pattern, '')
re.Scanner([('s', None)], re.I)
EMAIL_RE = 'e'
"""
    assert {
        (occurrence.source, occurrence.flags, occurrence.name)
        for occurrence in occurrences_in("a.py", text)
    } == {
        ("w+!", "s", "A.tokens.root"),
        ("(a)", "s", "A.tokens.root"),
        ("b", "m", "B.tokens.root"),
        ("r1", "", "ROUTES"),
        ("r2", "", "ROUTES"),
        ("s", "i", ""),
        ("e", "", "EMAIL_RE"),
    }

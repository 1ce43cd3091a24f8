"""The checks that a use requires, tested against running the old and the new code."""

import json
import re
import subprocess
from itertools import product

import pytest

from ..support.engines import node_path
from .in_memory import edit, rows_of

TEXTS = ["".join(chars) for n in range(5) for chars in product("ab\n", repeat=n)]
EDITS = [
    ("a|ab", "ab|a"),
    ("(a)(b*)", "(?:a)(b*)"),
    ("(a*)(a*)", "(a*?)(a*)"),
    ("(a+)(b?)", "(aa*)(b|)"),
    ("(a)(b*)", "(a)(b?)"),
    (r"(\w+)()", r"\b(\w+)()"),
]
PYTHON_BODIES = [
    "return bool(re.fullmatch(r'§', s))",
    "return re.search(r'§', s) is not None",
    "m = re.match(r'§', s)\n    return m and m.end() and m.span()",
    "if m := re.compile(r'§').search(s):\n        return m.span(0)",
    "return re.sub(r'§', r'<\\g<0>>', s)",
    "return [m.span() for m in re.finditer(r'§', s)]",
    "r = re.compile(r'§')\n    return [m.span() for i in range(5) if (m := r.match(s, i))]",
]
JAVASCRIPT_BODIES = [
    "return /§/.test(s)",
    "const r = /§/; const m = r.exec(s); return m && [m.index, m[0]]",
    "return s.replace(/§/g, '<$&>')",
    "return !s.match(/§/)",
]


def python_behaviors(programs):
    for program in programs:
        exec(program, variables := {})
        yield list(map(variables["f"], TEXTS))


def javascript_behaviors(programs):
    script = f"const texts = {json.dumps(TEXTS)};" + "".join(
        f"console.log(JSON.stringify(texts.map({program})));" for program in programs
    )
    return subprocess.check_output([node_path(), "-e", script]).splitlines()


def changes_in(name, template, old, new):
    return rows_of(edit(template, old, new, name))


@pytest.mark.parametrize(
    ("name", "template", "behaviors"),
    [("a.py", f"import re\ndef f(s):\n    {body}", python_behaviors) for body in PYTHON_BODIES]
    + [("a.js", f"function f(s) {{ {body} }}", javascript_behaviors) for body in JAVASCRIPT_BODIES],
)
def test_equivalent_exactly_when_the_code_behaves_the_same(name, template, behaviors):
    patterns = [pattern for pair in EDITS for pattern in pair]
    results = behaviors([template.replace("§", pattern) for pattern in patterns])
    result_of = dict(zip(patterns, results, strict=True))
    for old, new in EDITS:
        (change,) = changes_in(name, template, old, new)
        before, after = result_of[old], result_of[new]
        assert change["outcome"] == ("equivalent" if before == after else "different"), (old, new)


@pytest.mark.parametrize(
    ("name", "old", "new", "outcome"),
    [
        ("a.py", "re.match('(a)(b)', s).group(2)", "re.match('a(b)', s).group(1)", "equivalent"),
        ("a.py", "re.match('(a)(b)', s).group(1)", "re.match('a(b)', s).group(1)", "different"),
        ("a.py", "re.match('(a)(b)', s)[2]", "re.match('a(b)', s)[2]", "different"),
        ("a.py", "re.sub('(a)(b)', r'\\1', s)", "re.sub('(a)b', r'\\1', s)", "equivalent"),
        ("a.py", "re.sub('(a)(b)', f, s)", "re.sub('(a)b', f, s)", "different"),
        ("a.py", "re.findall('(a)b', s)", "re.findall('ab', s)", "different"),
        ("a.py", "not re.match(r'ab\\Z', s)", "not re.fullmatch('ab', s)", "equivalent"),
        ("a.py", "not re.match('ab$', s)", "not re.fullmatch('ab', s)", "different"),
        ("a.py", "not re.match('ab', s)", "not re.search('ab', s)", "different"),
        ("a.py", r"not re.match(r'(a+)\1', s)", r"not re.search(r'(a+)\1', s)", "different"),
        ("a.py", "not re.match('ab', s)", "not re.match('ab', s, re.I)", "different"),
        ("a.py", "not re.match('ab', s)", "not re.match('a(b', s)", "bad"),
        ("a.py", "not re.match('a(b', s)", "not re.match('ab', s)", "undecided"),
        ("a.py", "A = 'a'; re.match(A + x, s)", "A = 'b'; re.match(A + x, s)", "different"),
        ("a.py", "A = 'a'; re.match(A + x, s)", "A = '[a]'; re.match(A + x, s)", "undecided"),
        ("a.js", "s.match(/(a)(?<n>b)/).groups.n", "s.match(/a(?<n>b)/).groups.n", "equivalent"),
        ("a.js", "s.replace(/(a)(b)/, '$1')", "s.replace(/a(b)/, '$1')", "different"),
        ("a.js", "s.replace(/a/g, '')", "s.replace(/a/, '')", "different"),
        ("a.js", "export const r = /a/g", "export const r = /a/", "undecided"),
        ("a.js", "/a/g.test(s)", "/a/.test(s)", "equivalent"),
        ("a.ts", "const A = 'a'; RegExp(A + x)", "const A = 'b'; RegExp(A + x)", "different"),
    ],
)
def test_code_that_changes_with_its_pattern(name, old, new, outcome):
    (change,) = changes_in(name, "import re\n§" if name == "a.py" else "§", old, new)
    assert change["outcome"] == outcome


JAVA = """class A {
    private static final String START = "\\\\." + Pattern.quote("");
    private static final Pattern P = Pattern.compile(START + "§", Pattern.DOTALL | 0);
    Object f(String s) { Matcher m = P.matcher(s); %s }
}"""


@pytest.mark.parametrize(
    ("body", "safe"),
    [
        ("return m.matches();", ["(ab|a)(c?)", "(a|ab)c?"]),
        ("return m.find() ? m.group(1) : null;", ["(a|ab)c?"]),
        ("return m.lookingAt();", ["(ab|a)(c?)", "(a|ab)c?", "a"]),
        ("while (m.find()) use(m.group(2));", []),
        ('return m.replaceAll("$1");', ["(a|ab)c?"]),
        ("return m;", []),
    ],
)
def test_java(body, safe):
    for new in ("(ab|a)(c?)", "(a|ab)c?", "a"):
        (change,) = changes_in("A.java", JAVA % body, "(a|ab)(c?)", new)
        assert (change["outcome"] == "equivalent") == (new in safe), new
        assert change["right"] == rf"\.\Q\E{new}"
        if new == "a" and "$1" in body:
            assert change["outcome"] == "bad"
        else:
            assert change["right_flags"] == "s"


def test_the_methods_of_a_java_string():
    template = 'class A { boolean f(String s) { other.matches(s); return s.matches("§"); } }'
    (change,) = changes_in("A.java", template, "[0-9]|00", r"00|\\d")
    assert (change["outcome"], change["right"]) == ("equivalent", r"00|\d")


def test_an_unknown_use_gets_the_strictest_checks_and_lists_weaker_ones():
    (change,) = changes_in("a.py", "import re\nkeep(re.compile('§'))", "(a)b", "ab")
    assert (change["outcome"], change["use_is_visible"]) == ("different", False)
    assert change["holds"] == [{"mode": m, "same": "spans"} for m in ("finditer", "fullmatch")]
    (change,) = changes_in("a.py", "import re\nkeep(re.compile('§'))", "a|ab", "a")
    assert (change["mode"], change["change"], change["lost"]) == ("fullmatch", "less", "ab")


def test_a_name_that_another_file_mentions_is_not_all_visible(repository):
    template = "import re\nWORD = re.compile('§')\nif WORD.fullmatch(s): pass"
    (change,) = repository.edit("a.py", template, "a|ab", "ab|a")
    assert change["outcome"] == "equivalent"
    assert [note["kind"] for note in change["notes"]] == ["other-uses"]
    repository.commit({"b.py": "from a import WORD"})
    assert repository.edit("a.py", template, "a|ab", "ab|a")[0]["outcome"] == "different"


def test_what_was_gained_and_lost():
    old, new = "a_*|x", "a_?|y"
    (change,) = changes_in("a.py", "import re\nif re.fullmatch('§', s): pass", old, new)
    assert change["change"] == "both"
    for text, matching in ((change["lost"], [old]), (change["gained"], [new])):
        assert [pattern for pattern in (old, new) if re.fullmatch(pattern, text)] == matching


def test_a_sticky_pattern_is_tried_at_any_position():
    (change,) = changes_in("a.js", "export const word = /§/y", r"\w+", r"\b\w+")
    assert (change["outcome"], change["right_match"]) == ("different", None)

"""Changes to where and how a pattern is used, in its own file and in others."""

# ruff: noqa: E501

import pytest

import regex_equiv as rx

from .in_memory import changes_of, edit, patterns_in, rows_of, run_diff

PYTHON = "import re\n"
GO = 'package a\nimport ("regexp"; "strings")\n'


def outcomes(path, template, old, new, others=None):
    files = [(name, code, code) for name, code in (others or {}).items()]
    return [change.outcome for change in changes_of(edit(template, old, new, path), *files)]


@pytest.mark.parametrize(
    ("path", "template"),
    [
        ("a.py", PYTHON + "if re.match('A', s): f()\nelif re.match('B', s): g()"),
        ("a.py", PYTHON + "if c:\n p = 'A'\nelse:\n p = 'B'\nre.match(p, s)"),
        ("a.js", "if (/A/.test(s)) f()\nif (/B/.test(s)) g()"),
        ("a.js", "switch (k) { case 1: return /A/.test(s)\ncase 2: return /B/.test(s) }"),
        ("X.java", 'class X { boolean f() { return s.matches("A") && !s.matches("B"); } }'),
        ("a.go", GO + 'func f() { if c { regexp.Match("A", s) } else { regexp.Match("B", s) } }'),
        ("a.php", "<?php if (preg_match('/A/', $s)) f(); elseif (preg_match('/B/', $s)) g();"),
    ],
)
def test_two_patterns_that_swap_places_are_two_changes(path, template):
    swapped = template.translate(str.maketrans("AB", "BA"))
    assert [change.outcome for change in changes_of((path, template, swapped))] == ["different"] * 2


def test_a_pattern_whose_branch_was_edited_has_not_left_its_place():
    code = PYTHON + "def f(s):\n B = re.compile('b')\n B.match(s)\n§"
    old, new = " if re.match('a', s): return", " if B.match(s): return\n if re.match('a', s): g()"
    assert outcomes("a.py", code, old, new) == []


@pytest.mark.parametrize(
    ("path", "template", "text_call", "same", "other"),
    [
        ("a.py", PYTHON + "x = §", "s.replace('.', '')", r"re.sub(r'\.', '', s)", "re.sub('.', '', s)"),
        ("a.py", PYTHON + "x = not §", "s.endswith('a')", r"re.search(r'a\Z', s)", "re.search('a$', s)"),
        ("a.py", PYTHON + "if §: f()", "'a' in s", "re.search('a', s)", "re.search('(?i)a', s)"),
        ("a.js", "x = §", "s.replaceAll('.', '')", r"s.replace(/\./g, '')", r"s.replace(/\./, '')"),
        ("a.js", "x = §", "s.startsWith('a')", "/^a/.test(s)", "/^a/m.test(s)"),
        ("X.java", "class X { Object x = s.§; }", 'replace("a", "$")', r'replaceAll("a", "\\$")', 'replaceAll("a+", "")'),
        ("a.go", GO + "var x = §", 'strings.Contains(s, ".")', 'regexp.MustCompile("[.]").MatchString(s)', 'regexp.MustCompile(".").MatchString(s)'),
        ("a.php", "<?php $x = §;", "explode(',', $s)", "preg_split('/,/', $s)", "preg_split('/,+/', $s)"),
    ],
)  # fmt: skip
def test_a_string_call_is_compared_with_a_regex_call(path, template, text_call, same, other):
    for regex_call, expected in ((same, "equivalent"), (other, "different")):
        assert outcomes(path, template, text_call, regex_call) == [expected]
        assert outcomes(path, template, regex_call, text_call) == [expected]


@pytest.mark.parametrize(("flags", "expected"), [("g", ["undecided"]), ("i", [])])
def test_moving_a_regex_out_of_its_function(flags, expected):
    definition, function = f"const r = /a/{flags};", "export function f(s) { % return r.test(s) }"
    old, new = function.replace("%", definition), definition + function.replace("%", "")
    assert outcomes("a.js", "§", old, new) == expected


@pytest.mark.parametrize(
    ("definition", "user"),
    [
        (("a.py", PYTHON + "R = re.compile('§')"), ("b.py", "from a import R\nx = not R.search(s)")),
        (("a.js", "export const R = /§/"), ("b.js", "import { R } from './a'; x = R.test(s)")),
        (("a.js", "module.exports = { R: /§/ }"), ("b.js", "x = require('./a').R.test(s)")),
        (("A.java", 'class A { static Pattern R = Pattern.compile("§"); }'), ("B.java", "class B { Object x = A.R.matcher(s).find(); }")),
        (("p/a.go", GO + "var r = regexp.MustCompile(`§`)"), ("p/b.go", "package a\nvar x = r.MatchString(s)")),
        (("p/a.go", GO + "var R = regexp.MustCompile(`§`)"), ("b.go", 'package b\nimport "x.org/m/p"\nvar x = p.R.MatchString(s)')),
        (("a.go", GO + "func f() T { return T{r: regexp.MustCompile(`§`)} }"), ("b.go", "package a\nfunc (t T) g() bool { return t.r.MatchString(s) }")),
    ],
)  # fmt: skip
def test_the_uses_in_another_file_decide_the_question(repository, definition, user):
    repository.commit(dict([user]))
    for new, expected in (("a+", "equivalent"), ("b", "different")):
        (row,) = repository.edit(*definition, "(a)", new)
        assert (row["outcome"], row["use_is_visible"]) == (expected, True)


@pytest.mark.parametrize("revisions", [(), ("HEAD~", "HEAD")])
def test_a_changed_call_on_a_pattern_from_a_sibling_file(repository, revisions):
    user = "package a\nfunc f(s string) string { return pair.FindStringSubmatch(s)[%d] }"
    sibling = GO + "var (\n\tpair = regexp.MustCompile(`(a)(b)`)\n)"
    repository.commit(
        {"p/a.go": sibling, "p/q/c.go": sibling.replace("(b)", "()"), "p/b.go": user % 1}
    )
    (repository.commit if revisions else repository.write)({"p/b.go": user % 2})
    (change,) = rx.check_changes(*revisions, folder=repository.folder)
    assert (change.outcome, change.new.source) == ("different", "(a)(b)")


@pytest.mark.parametrize(
    ("constants", "user"),
    [
        (("c.go", 'package a\nconst (\n\tgap = "§"\n)'), ("b.go", GO + 'var r = regexp.MustCompile("a" + gap)')),
        (("s/A/C.php", "<?php namespace N\\A;\nclass C {\n    const GAP = '§';\n}"), ("s/B/D.php", "<?php namespace N\\B; use N\\A\\C; preg_match('/a' . C::GAP . '/', $s);")),
    ],
)  # fmt: skip
def test_a_changed_constant_is_checked_where_it_is_used(repository, constants, user):
    repository.commit(dict([user]))
    (row,) = repository.edit(*constants, "x", "y")
    assert (row["path"], row["outcome"]) == (user[0], "different")


def test_a_changed_import_of_a_pattern():
    others = {f"{name}.py": PYTHON + f"R = re.compile('{name}')" for name in "bc"}
    assert outcomes("a.py", "from § import R; x = R.match(s)", "b", "c", others) == ["different"]


def test_each_caller_of_a_helper_has_its_own_uses():
    code = PYTHON + "def _g(p): return re.compile(p)\nnot _g('§').search(s)\n_g('(b)').search(s)[1]"
    assert outcomes("a.py", code, "(a)", "a+") == ["equivalent"]


@pytest.mark.parametrize(("argument", "expected"), [("§+", ["different"]), ("§", [])])
def test_an_argument_that_is_a_part_of_a_pattern_counts_if_it_has_regex_syntax(argument, expected):
    code = f"const g = (w) => RegExp('^' + w).test(s); const h = (w) => g(w); h('{argument}')"
    assert outcomes("a.js", code, "a", "b") == expected


@pytest.mark.parametrize("table", ["[(r'(a)', r'§'), ('b', 'x')]", "{r'(a)': r'§'}.items()"])
@pytest.mark.parametrize(("new", "expected"), [(r"\g<1>", "equivalent"), (r"\1\1", "different")])
def test_a_template_belongs_to_the_pattern_in_its_row(table, new, expected):
    code = PYTHON + f"for p, t in {table}:\n s = re.sub(p, t, s)"
    assert outcomes("a.py", code, r"\1", new) == [expected]


def test_a_template_belongs_to_the_compiled_pattern_in_its_row():
    code = "for (const [r, t] of [[/(a)/g, '§'], [/b/g, 'x']]) s = s.replace(r, t)"
    (row,) = rows_of(edit(code, "$1", "$&", "a.js"))
    assert (row["outcome"], row["right"]) == ("equivalent", "(a)")


def test_a_text_that_a_call_gets_under_a_new_condition():
    code, condition = PYTHON + "p = 'a'\n§\nre.match(p, s)", "if c: p += 'b'"
    assert (
        outcomes("a.py", code, "", condition)
        == outcomes("a.py", code, condition, "")
        == ["undecided"]
    )


def test_a_group_that_a_call_no_longer_has_to_unpack():
    code = PYTHON + "§ = re.match('(a)(b)', s).groups()"
    assert outcomes("a.py", code, "x, y", "x, y, z") == ["undecided"]


@pytest.mark.parametrize(
    ("path", "code", "patterns"),
    [
        ("a.php", "<?php Rx::test('{a|b}i', $s); $this->match('/a/'); url('/a/'); t('{name}');", ["{a|b}i", "/a/"]),
        ("a.php", "<?php preg_replace_callback_array(['/a/' => fn($m) => $m[0]], $s);", ["/a/"]),
        ("a.py", "def t_A(t):\n 'a+'\ndef t_error(t):\n 'b+'\ndef t_doc(t):\n 'Do a thing.'", ["a+"]),
        ("a.py", "tokens = ['A']\nt_A = 'a'\nt_ignore = ' '\n@TOKEN('b')\ndef t_B(t): pass", ["a", "b"]),
        ("a.py", "def f():\n r'Like [a-z]+.'\n raise E(r'not \\d+')\nlog.info(r'\\d+')", []),
        ("a.js", "x = 'The name must match [a-z]+'; console.log('[a-z]+')", []),
    ],
)  # fmt: skip
def test_which_strings_are_patterns(path, code, patterns):
    assert patterns_in(path, code) == patterns


def test_a_rule_of_ply_has_the_flag_x():
    assert outcomes("a.py", "def t_A(t):\n '§'", "a b", "ab") == ["equivalent"]


def test_a_long_text_with_regexes_is_undecided_only_if_one_of_them_changes():
    code = "package a\nconst config = `\nname = A\nregex = [a-z]B\n`"
    assert outcomes("a.go", code.replace("B", "§"), "+", "*") == ["undecided"]
    assert outcomes("a.go", code.replace("A", "§").replace("B", "+"), "x", "y") == []


def test_text_that_is_passed_on_may_be_compiled_with_other_flags():
    assert outcomes("a.py", "DATE_RE = '§'\nf(DATE_RE)", "a[ ]b+", "a b+") == ["undecided"]


def test_added_and_removed_patterns_are_listed():
    chain = "function escape(s) { return s.replace(/&/g, '&amp;')§ }"
    done = run_diff(
        [
            edit(chain, ".replace(/</g, '&lt;')", "", "a.js"),
            ("b.py", None, PYTHON + "re.compile('x+')"),
        ]
    )
    assert done.stdout.splitlines() == [
        "a.js:1: removed: < (a substitution in escape)",
        "b.py:2: added: x+",
        "no regex changed (1 added, 1 removed)",
    ]


@pytest.mark.parametrize(
    ("path", "code", "expression"),
    [
        ("a.go", GO + 'func f() { q := g("x"); regexp.MustCompile(%s) }', '"^" + q'),
        ("a.php", "<?php $q = g('x'); preg_match(%s, $s);", '"/^$q/"'),
    ],
)
def test_json_has_the_expression_of_a_pattern_with_unknown_parts(path, code, expression):
    assert patterns_in(path, code % expression) == [expression]


@pytest.mark.parametrize("nesting", ["(%s)", "[%s]", "f(%s)", "() => %s", "{ %s }", "(%s).f"])
def test_very_deep_code_is_refused(nesting):
    before, after = (part * 20_000 for part in nesting.split("%s"))
    (row,) = rows_of(edit(f"{before}/§[a-z]+/.test(s){after}", "a", "b", "a.js"))
    assert row["reason"].endswith("it nests too deeply")


def test_deep_code_within_the_limit_is_read():
    assert outcomes("a.js", "f(" * 450 + "/§/.test(s)" + ")" * 450, "a", "a+") == ["equivalent"]


@pytest.mark.parametrize(
    ("path", "code"),
    [
        ("a.py", PYTHON + "class _R:\n def __init__(self, p): self._r = re.compile(p)\n def f(self): return not self._r.search(s)\n_R('§')"),
        ("a.ts", "class R { constructor(private r: RegExp) {} f() { return this.r.test(s) } }; new R(/§/); export {}"),
        ("X.java", 'enum X { A("§"); private final Pattern r; X(String p) { r = Pattern.compile(p); } boolean f() { return r.matcher(s).find(); } }'),
        ("a.php", "<?php class R { function __construct(private $p) {} function f() { return preg_match($this->p, $s); } } new R('/§/');"),
    ],
)  # fmt: skip
def test_a_pattern_that_is_passed_to_a_constructor(path, code):
    assert outcomes(path, code, "a+", "b+") == ["different"]
    if path != "a.php":
        assert outcomes(path, code, "a+", "a") == ["equivalent"]


@pytest.mark.parametrize(
    ("path", "code", "old", "new", "expected"),
    [
        ("a.py", PYTHON + "f = re.M\nf |= re.§\nnot re.search('^a', s, f)", "S", "I", "different"),
        ("a.py", PYTHON + "f = re.M\nf |= re.I\nnot re.search('^§', s, f)", "a", "A", "equivalent"),
        ("a.py", PYTHON + "def f(p, t): re.sub(p, t, s)\nf('(a)(b)', r'§')", r"\1", r"\2", "different"),
        ("a.py", PYTHON + "def f(s, g=0): re.match('a', s, g)\nf(x§)", "", ", re.I", "different"),
        ("a.py", PYTHON + "p = 'a'\nfor _ in range(§): p += 'b'\nre.match(p, s)", "3", "4", "different"),
        ("a.js", "let p = 'a'; for (let i = 0; i < §; i++) p += 'b'; RegExp(p)", "3", "4", "undecided"),
        ("a.js", "const o = { p: 'a' }; Object.assign(o, { p: '§' }); RegExp(o.p)", "b", "c", "undecided"),
        ("a.js", "const W = ['a']; f(() => W); RegExp(W.join('|') + '§').test(s)", "", "|a", "undecided"),
        ("a.js", "let p = 'a'; k || (p = 'b'); RegExp(`^(?:${p}§)$`).test(s)", "", "|b", "different equivalent"),
        ("a.ts", "enum E { A = '§' }; RegExp(E.A)", "a", "b", "different"),
        ("a.php", "<?php foreach (['a', '§'] as $p) preg_match(\"/$p/\", $s);", "b", "c", "different"),
        ("a.go", GO + "const (_ = iota; §)\nvar x = regexp.MustCompile(`(a)(b)`).FindStringSubmatch(s)[y]", "y; z", "z; y", "different"),
        ("a.go", GO + "var x = len(regexp.MustCompile(`(a)(b)`).FindStringSubmatch(s)) == §", "3", "2", "undecided"),
        ("a.py", PYTHON + "class A:\n def p(self): return 'a'\n def f(self): re.match(self.p(), s)\nclass B(A):\n def p(self): return '§'", "b", "c", "undecided"),
        ("a.py", PYTHON + "def f(s, §): return re.search('^' + re.escape(§), s)", "w", "word", ""),
        ("a.py", PYTHON + "def f(s):\n §", "re.sub('b', '', re.sub('a', '', s))", "s = re.sub('a', '', s)\n re.sub('b', '', s)", ""),
    ],
)  # fmt: skip
def test_what_reaches_a_call_indirectly(path, code, old, new, expected):
    assert sorted(outcomes(path, code, old, new)) == expected.split()

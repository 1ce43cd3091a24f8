"""Which patterns a diff finds in JavaScript and TypeScript, and how it compares them."""

import pytest

from .in_memory import changes_of, edit, patterns_in, question_for, rows_of, verdict


@pytest.mark.parametrize(
    ("expression", "text"),
    [
        (r"'\x41\u0042\u{43}\104\61\q\\d'", r"ABCD1q\d"),
        (r"'\n\t\0\ud83d\ude00\u{10FFFF}'", "\n\t\0\U0001f600\U0010ffff"),
        ("'a\\\nb\\\r\nc'", "abc"),
        ("`a\r\nb\\x41${'c' + 1}`", "a\nbAc1"),
        (r"String.raw`\x41${'\x41'}`", r"\x41A"),
        ("'a' + 'b' + ('c' + 'd') + 0", "abcd0"),
        ("1 + 'a' + 2", "1a2"),
        ("'1' + 2", "12"),
        ("1 + '2' + 3", "123"),
        ("('a' + 'b') + 1", "ab1"),
        ("/* comment */ 'a' + /* comment */ 'b'", "ab"),
        ("/a/ig.source + /b/ig.flags", "agi"),
        ("RegExp('a', 'i').source", "a"),
        ("new RegExp(/a/)", "a"),
        ("'a'.concat('b', 1).concat('c')", "ab1c"),
        ("['a', 'b'].join()", "a,b"),
        ("['a', 'b'].join('|')", "a|b"),
        ("'x.x.x'.replace('.', 'y')", "xyx.x"),
        ("'xxx'.replace(/x/, 'y')", "yxx"),
        ("'xxxx'.replace(/x/g, 'y$')", "y$y$y$y$"),
        ("1 + 2 + 'a'", "3a"),
        ("'a' || 'x'", "a"),
    ],
)
def test_the_text_of_an_expression(expression, text):
    assert patterns_in("a.js", f"new RegExp({expression})")[0] == text


@pytest.mark.parametrize(
    ("code", "patterns"),
    [
        ("RegExp('a'); new window.RegExp('b'); new globalThis.RegExp('c')", "a b c"),
        ("RegExp(); new RegExp; new Other('a'); other('/')", ""),
        ("f(/a/, [/b/], new Other(/c/))", "a b c"),
        ("const A = /a/; RegExp(A.source + 'b')", "a ab"),
        ("const A = 'a', B = A; RegExp(B)", "a"),
        ("let A = 'a'; x = A; f(A.length); RegExp(A)", "a"),
        ("const A = 'a'; 'A'; $A = AA = A$ = 1; RegExp(A) // A = 1", "a"),
        ("const A = 'a'; { const A = 'b'; RegExp(A) } RegExp(A)", "a b"),
        ("const A = 'a'; { let A = 'b'; A = 'c' } RegExp(A)", "a"),
        ("{ const A = 'a'; RegExp(A) } A = 'b'", "a"),
        ("let A = 'x'; function f() { const A = 'a'; RegExp(A) } A = 'b'", "a"),
        ("const A = 'x'; function f() { { var A = 'a' } RegExp(A) }", "a"),
        ("const A = 'a'; function f() { var A = 'x' } RegExp(A)", "a"),
        ("{ var A = 'a' } RegExp(A)", "a"),
        ("const A = 'a'; f(A => A, function (A) {}); RegExp(A)", "a"),
        ("const A = 'a'; function f(b = A) { RegExp(A) }", "a"),
        ("const W = ['a', 'b']; W.includes(x); RegExp(W.join(''))", "ab"),
    ],
)
def test_which_patterns_are_found(code, patterns):
    assert patterns_in("a.js", code) == patterns.split()


@pytest.mark.parametrize(
    ("path", "code"),
    [
        ("a.js", "x = <b>{/a/}</b>"),
        ("a.JSX", "x = <b>{/a/}</b>"),
        ("a.mjs", "x = <b>{/a/}</b>"),
        ("a.ts", "const A: string = 'a' as string; x = <T>RegExp(A!)"),
        ("a.b.MTS", "x = <T>RegExp('a' satisfies string)"),
        ("a.tsx", "const x: T = <b>{/a/}</b>"),
    ],
)
def test_the_extension_chooses_the_syntax(path, code):
    assert patterns_in(path, code) == ["a"]


@pytest.mark.parametrize(
    "code",
    [
        "RegExp('§' + other)",
        "const A = '§', B = A; RegExp(f(B))",
        "let A; RegExp(A + '§')",
        "{ const A = 'x' } RegExp(A + '§')",
        "const A = 'x'; for (const A of t) RegExp(A + '§')",
        "const A = 'x'; try {} catch (A) { RegExp(A + '§') }",
        "const A = 'x'; f(([A]) => RegExp(A + '§'))",
        "const A = 'x'; f(({ k: A }) => RegExp(A + '§'))",
        "const A = 'x'; f((A = 'y') => RegExp(A + '§'))",
        "const A = B, B = A; RegExp(A + '§')",
        "RegExp('§' + 1.0)",
        "RegExp('§' + 0x10)",
        "RegExp('§' - 'x')",
        "RegExp(other.source + '§')",
        "RegExp('§'.length)",
        "RegExp('§', other)",
        "const R = /x/; RegExp('§' + R.lastIndex)",
        "RegExp(tag`§`)",
        "RegExp(String.raw('§'))",
        "RegExp(other.join('§'))",
        "RegExp(join('§'))",
        "RegExp(['§', 'x'].concat('y'))",
        "RegExp(other.concat('§', 'y'))",
        "RegExp('§x'.replace('x'))",
        "RegExp('§x'.replace('', 'y'))",
        "RegExp('§x'.replace('x', '$&$&'))",
        "const P = /./; RegExp('§x'.replace(P, 'y'))",
        "const P = /X/i; RegExp('§x'.replace(P, 'y'))",
    ],
)
def test_an_edit_to_a_pattern_that_is_not_evaluated_is_reported(code):
    (change,) = changes_of(edit(code, "a", "b", "a.js"))
    assert change.new.unreadable
    if change.outcome != "undecided":
        assert change.outcome == "different"
        assert change.as_dict()["remark"].startswith("this is when ")


@pytest.mark.parametrize(
    ("code", "count"),
    [
        ("const A = class { x = '§' }; RegExp(other + A)", 0),
        ("const A = () => '§'; RegExp(other + A)", 0),
        ("const A = '§'; RegExp(other.A)", 0),
        ("RegExp(other + /§/.source)", 1),
    ],
)
def test_what_counts_as_part_of_an_unreadable_pattern(code, count):
    assert len(rows_of(edit(code, "a", "b", "a.js"))) == count


def test_reformatting_an_unreadable_pattern_is_no_change():
    assert rows_of(edit("RegExp(other +§other)", " ", "\n    ", "a.js")) == []


@pytest.mark.parametrize(
    ("code", "flags"),
    [
        ("/§/si", "is"),
        ("RegExp('§')", ""),
        ("RegExp('§', 'm')", "m"),
        ("RegExp(/§/i)", "i"),
        ("RegExp(RegExp('§', 'i'))", "i"),
        ("RegExp(/§/i, 's')", "s"),
    ],
)
def test_flags(code, flags):
    (row,) = rows_of(edit(f"{code}.test(s)", "0", "[0]", "a.js"))
    assert row["right_flags"] == flags


@pytest.mark.parametrize(
    ("code", "name", "line"),
    [
        ("/a/", "", 1),
        ("\nconst t = { 'k': { l: [\n/a/] } }", "t.k.l", 3),
        ("class C { f() { this.r = /a/ } }", "C.f.this.r", 1),
        ("class C { r = /a/ }", "C.r", 1),
        ("const A = 'a'\nfunction f() { RegExp(\nA) }", "A", 1),
    ],
)
def test_the_name_and_line_of_a_pattern(code, name, line):
    (row,) = rows_of(("a.js", None, code))
    assert (row["name"], row["line"]) == (name, line)


@pytest.mark.parametrize(
    ("code", "compared"),
    [
        ("if (M) f()", "strings"),
        ("x = M ? 1 : 2", "strings"),
        ("x = !M", "strings"),
        ("x = M !== null", "strings"),
        ("x = undefined == M", "strings"),
        ("x = M && y", "strings"),
        ("if (y && M) f()", "strings"),
        ("if ((M) || y) f()", "strings"),
        ("let m; m = M; if (m) f()", "strings"),
        ("let m; if (m = M) f()", "strings"),
        ("f(M)", "groups"),
        ("const m = M; if (m) f(m.pop())", "groups"),
        ("f(y && M)", "groups"),
        ("f(M || y)", "groups"),
        ("f(M == y)", "groups"),
        ("if (f(M)) f()", "groups"),
        ("if (M + 1) f()", "groups"),
        ("x = y ? M : 2", "groups"),
        ("x = M[i]", "groups"),
        ("x = t[M].index", "groups"),
        ("x = M.length", "groups"),
        ("f(M.groups)", "groups"),
        ("x = M.groups[k]", "groups"),
        ("x = t[M.groups]", "groups"),
        ("x = M.input.n", "groups"),
        ("const m = M", "groups"),
        ("const [, x] = M", "groups 1"),
        ("const m = M; if (m) { const [, x] = m }", "groups 1"),
        ("const m = M; f(m[1], m => m)", "groups 1"),
        ("m = M; if (m) f(); var m", "strings"),
        ("let m; t.m = M; if (m) f()", "groups"),
        ("let m; f(m = M); if (m) f()", "groups"),
        ("x = M[0]", "spans"),
        ("x = M.index", "spans"),
        ("x = M[2]", "groups 2"),
        ("x = M.groups.n", "groups n"),
        ("const m = (M), k = m; f(m[1], k[2])", "groups 1 2"),
        ("let m = M, k = m; m = k; f(m[1])", "groups 1"),
        ("const m = M; f(m[1], m => m[2])", "groups 1"),
        ("{ const m = M; f(m[1]) } f(m)", "groups 1"),
    ],
)
def test_what_is_read_from_a_match(code, compared):
    assert question_for("a.js", code.replace("M", "/§/.exec(s)")) == f"search {compared}"


@pytest.mark.parametrize(
    ("code", "question"),
    [
        ("f(/§/.test(s))", "search strings"),
        ("/§/g.test(s)", "search strings"),
        ("const r = /§/; r.test(s)", "search strings"),
        ("const r = /§/g; r.test(s)", "finditer spans"),
        ("const r = /§/y; r.exec(s)[1]", "finditer groups 1"),
        ("s.replace(/§/, 'x')", "search output"),
        ("s.replace(/§/g, '$2$<n>$$1')", "finditer output"),
        ("const T = '$1'; s.replaceAll(/§/g, T)", "finditer output"),
        ("s.replace(/§/, '$12')", "search output"),
        ("s.replace(/§/, f)", "search groups"),
        ("s.match(/§/)[1]", "search groups 1"),
        ("f(s.match(/§/g))", "finditer spans"),
        ("s.matchAll(/§/g)", "finditer groups"),
        ("s.split(/§/, 2)", "finditer groups"),
        ("s.search(/§/g)", "search spans"),
        ("s.replace(/§/)", "strictest"),
        ("s.replace('x', /§/)", "strictest"),
        ("s.test(/§/)", "strictest"),
        ("s.other(/§/, 'x')", "strictest"),
        ("/§/.toString()", "strictest"),
        ("f(/§/.test)", "strictest"),
        ("/§/", "strictest"),
        ("const r = /§/", "strictest"),
        ("const r = /§/; r.test(s); f(r)", "strictest"),
        ("export const r = /§/; r.test(s)", "strictest"),
        ("const r = /§/; r.test(s); export { r }", "strictest"),
        ("export function f() { const r = /§/; r.test(s) }", "search strings"),
        ("export default () => { const r = /§/; r.test(s) }", "search strings"),
    ],
)
def test_how_a_pattern_is_applied(code, question):
    assert question_for("a.js", code) == question


@pytest.mark.parametrize(
    ("code", "is_global"),
    [
        ("R", True),
        ("f(); R", True),
        ("{ R }", False),
        ("import x from 'x'; R", False),
        ("R; export const x = 1", False),
        ("require('x'); R", False),
        ("R; exports.x = 1", False),
        ("R // require", True),
    ],
)
def test_only_the_top_level_names_of_a_script_are_public(code, is_global):
    code = code.replace("R", "const r = /§/; r.test(s)")
    (change,) = changes_of(edit(code, "a", "a+", "a.js"))
    assert verdict(change) == "equivalent" + " other-uses" * is_global


def test_the_default_of_a_parameter_is_not_a_constant():
    (row,) = rows_of(edit("function f(p = 'x') { RegExp(p + '§') }", "a", "b", "a.ts"))
    assert (row["outcome"], row["remark"]) == ("different", "this is when p is 'a'")


def test_an_escape_beyond_unicode_does_not_stop_the_diff():
    assert "b" in patterns_in("a.js", r"RegExp('\u{FFFFFF}'); x = /b/")

"""Patterns that JavaScript code keeps in strings, tables, components and other files."""

import pytest

from .in_memory import changes_of, edit, patterns_in, rows_of, verdict


def verdicts(code, old, new, path="a.mjs", *others):
    return [verdict(change) for change in changes_of(edit(code, old, new, path), *others)]


@pytest.mark.parametrize(
    ("code", "patterns"),
    [
        ("s.match('a'); s.matchAll(`b`); const C = 'c'; s.search(C)", "a b c"),
        ("s.match(other); s.match(1, 'a'); s.replace('a', 'b'); s.split('a')", ""),
        ("this.match('a'); await index.search('a'); caches.match('a').then(f)", ""),
        ("let p = 'a'; p += 'b'; p += 1; RegExp(p)", "ab1"),
        ("const ID_REGEX = 'a', o = { idPattern: 'b+' }, x = '[0-9]+'", "a b+ [0-9]+"),
        ("const DATE_PATTERN = 'yyyy-MM', FILE_PATTERN = '**/*.js', REGEX = 'Not valid'", ""),
        ("const ID_REGEX = 'a+'; RegExp(ID_REGEX + 'b')", "a+b"),
    ],
)
def test_which_strings_are_patterns(code, patterns):
    assert patterns_in("a.js", code) == patterns.split()


@pytest.mark.parametrize(
    "code, outcome",
    [
        ("let p = 'x'; if (c) p += '§'; RegExp(p)", "different"),
        ("let p = 'x'; const f = () => RegExp(p); f(); p += '§'", "different"),
        ("let p = '§'; p = g(p); s.match(p)", "undecided"),
        ("let p; p = '§'; s.search(p)", "different"),
        ("const W = ['x']; W[0] = '§'; RegExp(W.join(''))", "different"),
        ("const W = []; W.push('§'); RegExp(W.join(''))", "different"),
        ("const o = {}; o.p = '§'; RegExp(o.p)", "different"),
        ("function f(p = '§') { return RegExp(p) }", "different"),
        ("function f({ p = '§' }) { return s.match(p) }", "undecided"),
        ("for (const p of ['§']) RegExp(p)", "different"),
        ("const [p] = ['§']; RegExp(p)", "different"),
    ],
)
def test_editing_a_value_of_a_variable_is_reported(code, outcome):
    assert verdicts(code, "a", "b") == [outcome]


def test_an_increment_is_evaluated():
    assert verdicts("let n = 1; n§; RegExp(`a{${n}}`)", "++", "--") == ["different"]


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("const W = '§'; RegExp(W).test(s)", "equivalent"),
        ("const W = '§'; RegExp(W).test(s); f(W)", "undecided"),
        ("export const W = '§'; RegExp(W).test(s)", "undecided"),
        ("const W = '§'; RegExp(W).test(s); module.exports = { W }", "undecided"),
        ("const r = /§/; f(r.source)", "undecided"),
        ("const W_REGEX = '§'", "undecided assumed-flags"),
    ],
)
def test_text_that_is_passed_on_may_become_part_of_a_pattern(code, expected):
    assert verdicts(code, "a|b", "[ab]") == [expected]


@pytest.mark.parametrize("row", ["[/%s/, '%s']", "{ test: /%s/, kind: '%s' }"])
def test_the_rules_of_a_table(row):
    def table(*rules):
        return "const T = [\n" + ",\n".join(row % tuple(rule) for rule in rules) + "]"

    assert verdicts("§", table("aA", "bB"), table("bA", "aB")) == ["different"] * 2
    assert verdicts("§", table("aA", "bB"), table("bB", "aA")) == ["undecided"]
    assert verdicts("§", table("aA", "bB"), table("aC", "bB")) == []


@pytest.mark.parametrize("pattern", ["`${quote(n)}=§`", "String.raw`${n}=§`, 'i'", "n + '=§'"])
def test_a_sample_value_shows_a_difference_but_not_equivalence(pattern):
    assert verdicts(f"RegExp({pattern}).test(s)", "x+", "x*") == ["different"]
    assert verdicts(f"RegExp({pattern}).test(s)", "x+", "xx*") == ["undecided"]


@pytest.mark.parametrize(
    ("fields", "code"),
    [
        ("", "lib.check('§', s)"),
        ("", "check(/§/, s)"),
        ("argument = 1", "new check(s, '§')"),
        ('keyword = "re"\nflags = "flags"', "check({ re: '§', flags: 'i' })"),
    ],
)
def test_a_wrapper_of_the_project(fields, code):
    text = '[[tool.regex-equiv.wrappers]]\nname = "check"\nmode = "search"\nsame = "strings"\n'
    settings = ("pyproject.toml", text + fields, text + fields)
    assert verdicts(code, "a", "a+", "a.mjs", settings) == ["equivalent"]
    assert verdicts(code, "a", "b", "a.mjs", settings) == ["different"]


@pytest.mark.parametrize(
    ("importing", "path", "exporting"),
    [
        ("import { W } from './b.js'", "x/b.js", "export const W = 'w'"),
        ("import { V as W } from '../b'", "b.ts", "const U: string = 'w'; export { U as V }"),
        ("import W from './b'", "x/b/index.js", "export default 'w'"),
        ("import * as b from './b.js'; const W = b.W", "x/b.ts", "export const W = 'w'"),
        ("const { W } = require('./b')", "x/b.js", "const W = 'w'; module.exports = { W }"),
        ("const { V: W } = require('./b')", "x/b.js", "module.exports = { V: 'w' }"),
        ("const b = require('./b'), W = b.W", "x/b.js", "exports.W = 'w'"),
    ],
)
def test_an_imported_constant(importing, path, exporting):
    code = f"{importing}; RegExp(W + '§').test(s)"
    (row,) = rows_of(edit(code, "a", "[a]", "x/a.js"), (path, exporting, exporting))
    assert (row["outcome"], row["right"]) == ("equivalent", "w[a]")


@pytest.mark.parametrize(
    "exporting",
    [
        "export function W() {}",
        "export const W = f()",
        "import { V } from './a'; export const W = V",
    ],
)
def test_an_import_that_is_not_a_constant(exporting):
    code = "import { W } from './b'; export const V = W; RegExp(W + '§')"
    assert verdicts(code, "a", "[a]", "a.js", ("b.js", exporting, exporting)) == ["undecided"]


def test_an_export_has_the_values_that_it_gets_later():
    exporting = "export let W = 'w'; W = 'v'"
    code = "import { W } from './b'; RegExp(W + '§')"
    rows = rows_of(edit(code, "a", "[a]", "a.js"), ("b.js", exporting, exporting))
    assert "v[a]" in [row["right"] for row in rows]


@pytest.mark.parametrize("path", ["a.vue", "a.svelte"])
@pytest.mark.parametrize(
    ("code", "outcome", "line"),
    [
        ("<p>é</p>\n<script>\n/§/.test(s)</script>", "equivalent", 3),
        ("<script lang='ts' generic='T<U>'>\nlet x: T = <T>/§/.test(s)</script>", "equivalent", 2),
        ("<script>const r = /§/; r.test(s)</script>{s.replace(r, '')}", "different", 1),
        ("<p>\n{{ s.replace(/§/g, '') }}</p>", "different", 2),
        ('<p v-if="/§/.test(s)"></p>', "different", 1),
        ("{#if /§/.test(s)}x{/if}", "different", 1),
        ("<p>{s.match('§')}</p>", "undecided", 1),
    ],
)
def test_a_component(path, code, outcome, line):
    (change,) = changes_of(edit(code, "a", "a+", path))
    assert (change.outcome, change.line) == (outcome, line)


def test_ordinary_markup_has_no_patterns():
    code = """<!-- <script>/a/</script> --><a href="/a/">{#if x}<b>1/2</b>{/if}</a><br/>
        <a href="https://a/b/"></a><style>a { b: url(/a/) }</style>"""
    assert patterns_in("a.svelte", code) == []


def test_a_name_that_is_reused_in_many_functions_is_still_resolved():
    code = "".join(f"function f{n}() {{ const p = 'x{n}'; RegExp(p) }}\n" for n in range(600))
    assert patterns_in("a.js", code) == [f"x{n}" for n in range(600)]


@pytest.mark.parametrize(
    ("code", "old", "new", "expected"),
    [
        ("const n = e.getAttribute('§'); RegExp(n + 'x')", "a", "b", []),
        ("const n = §(e); RegExp(n + 'x')", "f", "g", []),
        ("const o = { p: 'x', q: '§' }; RegExp(o.p)", "a", "b", []),
        ("let n; n = s.length, f('§'); RegExp(`a{${n}}`)", "a", "b", []),
        ("RegExp(§)", "f(a,'b') + 'x' + 'y'", '`${f( a, "b", )}xy`', ["equivalent"]),
        (
            "§",
            "RegExp(RegExp.escape(n) + 'x')",
            "const e = RegExp.escape(n); RegExp(e + 'x')",
            ["equivalent"],
        ),
        ("RegExp(§ + 'x').test(s)", "n", "_.escapeRegExp(n)", ["different"]),
        ("function g(n) { return n + '§' }; RegExp(g(n))", "a", "b", ["different"]),
        ("class C { p = '§'; f() { RegExp(this.p) } }", "a", "b", ["different"]),
        ("let p = '^'; p += n; p += '§'; RegExp(p).test(s)", "x", "y", ["different"]),
        ("RegExp(['§', n].join('|')).test(s)", "x", "y", ["different"]),
    ],
)
def test_which_edits_change_a_pattern_with_unknown_parts(code, old, new, expected):
    assert verdicts(code, old, new) == expected


def test_run_time_data_is_not_among_the_edited_lines():
    code = "const n = §(e)\nconst A = '§'\nRegExp(n + A)"
    (row,) = rows_of(edit(code, "f", "g", "a.js"))
    assert row["edited_lines"] == [2]


def test_an_edit_at_the_end_of_a_long_function_is_noticed():
    code = "function g() { let x;" + "x += 'y';" * 300 + "return x + '§' }; RegExp(g())"
    assert verdicts(code, "a", "b") == ["undecided"]

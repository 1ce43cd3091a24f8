"""Which edits to the calls around a JavaScript regex count as changes."""

import pytest

from .in_memory import changes_of, edit, patterns_in


def outcomes(code, old, new, *others):
    return [change.outcome for change in changes_of(edit(code, old, new, "a.mjs"), *others)]


@pytest.mark.parametrize(
    ("code", "patterns"),
    [
        ("caches.match('/x'); self.caches.match('/x')", []),
        ("const c = await caches.open(n); c.match('/x')", []),
        ("import * as lib from 'l'; lib.search('x'); require('l').match('x')", []),
        ("function f(c: Cache, r) { c.match('x'); r.add(1); r.match('x') }", []),
        ("function f(caches: string) { caches.trim(); caches.match('x') }", ["x"]),
    ],
)
def test_a_receiver_that_is_not_a_string(code, patterns):
    assert patterns_in("a.ts", code) == patterns


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("function (m, a) { return a }", "(m, x) => `<${x}>`", []),
        ("(m, a, b) => a + b", "(m, a, b) => b + a", []),
        ("(m, a) => a", "named", []),
        ("(m, a, b) => a + b", "(m, b, a) => a + b", ["different"]),
        ("(m, a, b) => a", "(m, a, b) => b", ["different"]),
        ("(...r) => r[1]", "(m, ...r) => r[1]", ["undecided"]),
    ],
)
def test_only_the_parameters_of_a_callback_count(old, new, expected):
    code = "function named(m, a) { return a }; s.replace(/(a)(b)/g, §)"
    assert outcomes(code, old, new) == expected


@pytest.mark.parametrize(
    ("callback", "outcome"),
    [
        ("(m, a, b) => a", "equivalent"),
        ("(m, a, offset) => offset", "different"),
        ("function () { return arguments[2] }", "different"),
        ("(...all) => f(all)", "different"),
    ],
)
def test_a_callback_needs_only_the_groups_that_it_reads(callback, outcome):
    assert outcomes(f"s.replace(/(a)§/g, {callback})", "(b)", "b") == [outcome]


@pytest.mark.parametrize(
    "code",
    [
        "const rules = { id: /a/ }; f(rules.id.§(s))",
        "const o = Object.freeze({ x: { 'id': /a/ } }), r = o.x.id; f(r.§(s))",
        "lib.rules.id = /a/; f(lib.rules.id.§(s))",
        "class C { static id = /a/; f() { return C.id.§(s) } }",
        "class C { rules = { id: /a/ }; f() { return this.rules.id.§(s) } }",
        "import { ID } from './b'; f(ID.§(s))",
        "import { rules } from './b'; f(rules.id.§(s))",
        "import * as b from './b'; f(b.rules.id.§(s))",
    ],
)
def test_a_changed_call_on_a_regex_that_is_kept_elsewhere(code):
    other = "export const ID = /a/, rules = { id: ID }"
    assert outcomes(code, "test", "exec", ("b.js", other, other)) == ["undecided"]


def test_a_property_of_another_object_is_not_a_use():
    code = "const o = { id: /a/ }; f(p.id.§(s), (o) => o.id.§(s))"
    changes = changes_of(edit(code, "test", "exec", "a.js"))
    assert [change.old for change in changes] == [None, None]
    assert "looks like a changed call" in changes[0].as_dict()["reason"]


@pytest.mark.parametrize(
    "code",
    [
        "const [, §] = s.match(/(a)(b)/)",
        "const [, §] = s.match(/(a)(b)/) ?? []",
        "let x, y; [, §] = /(a)(b)/.exec(s)",
        "const m = s.match(/(a)(b)/); if (m) { const [§] = m.slice(1) }",
        "const o = { r: /(a)(b)/ }; const [, §] = s.match(o.r)",
        "import { R } from './b'; const [, §] = s.match(R)",
        "for (const [, §] of s.matchAll(/(a)(b)/g)) f()",
    ],
)
def test_a_changed_order_of_destructured_groups(code):
    other = "export const R = /(a)(b)/"
    found = outcomes(code, "x, y", "y, x", ("b.js", other, other))
    assert found in (["different"], ["undecided"])


def test_a_minifier_may_swap_the_names_of_regexes():
    code = "f();" * 200 + "var §"
    assert outcomes(code, "a=/x/,b=/y/", "b=/x/,a=/y/") == []
    assert outcomes(code, "r=RegExp(a+'x',c)", "r=RegExp(b+'x',d)") == []

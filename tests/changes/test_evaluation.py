"""The text that the analysis works out for `p` is what the language itself computes."""

# ruff: noqa: E501

import json

import pytest

from regex_equiv.sources.languages import language_of
from regex_equiv.sources.occurrences import SourceFile

from .programs import LANGUAGES, Program

# A body that starts with ? may be left unknown. With ~, the text is one of several alternatives.
BODIES = {
    "python": [
        "p = ' A b '.strip().lower() + 'c'.upper() + 'xay'.lstrip('x').rstrip('y') + 'abc'[1:-1]",
        "p = '|'.join(sorted({'bb': 1, 'a': 2}, key=len, reverse=True)) + str(len('abc') * 2 - 1)",
        "p = ''.join(f'{i}{w}' for i, w in enumerate(['a', 'b']) if w in 'b' or i == 0)",
        "p = ''.join(a + b for a, b in zip('xy', ('1', '2'))) + dict(k='v').get('j', 'w')",
        "t = {**{'a': 'x'}, 'b': 'y'}\nt['a'] = 'z'\np = ''.join(t.values()) + ''.join(t)",
        "w = ['a']\nw += ['b']\nw.extend('cd')\np = '{}{k}'.format(*w[3:], **{'k': w[1]})",
        "p = ''.join({k: v for k, v in [('a', 1)]}) + 'a,b'.split(',')[1] + 'aaa'.replace('a', 'b', 2)",
        "p = 'a'\nwith open(__file__) as f:\n p += 'b'\nassert p, p",
        "~p = 'a'\ntry:\n p = 'b'\n raise E\nexcept Exception:\n pass",
        "~p = 'a'\nmatch s:\n case '':\n  p = 'b'",
        "~p = s or 'a'",
        "?p = 'a'\nfor w in 'bc':\n p += w\n break",
        "?w = ['a', 'b']\ndel w[0]\np = ''.join(w)",
        "?w = ['a']\nv = w\nv += ['b']\np = ''.join(w)",
        "?w = [['a']]\nfor v in w: v.append('b')\np = ''.join(w[0])",
        "?p = 'É'.lower() + 'ß'.upper() + '%5s' % 'a'",
    ],
    "javascript": [
        "const p = ' A '.trim().toLowerCase() + 'abc'.slice(1, -1).toUpperCase() + 'a,b'.split(',')[1]",
        "const p = Object.entries({ a: 1, b: 2 }).map(([k, v]) => k + v).join('') + ['x'].length",
        "const p = ['a'].concat(['b'], 'c').filter((w) => w !== 'b').join('') + [...'xy'].at(1)",
        "const t = { a: 'x', ...{ b: 'y' } }; let p = ''; for (const k in t) p += k + t[k]",
        "const { a, b: [, c] } = { a: 'x', b: ['y', 'z'] }; const p = a + c + ['b', 'c'].find((w) => w.endsWith('c'))",
        "let p = 'a'; { let p = 'b'; p += 'c' } p += (1, 'd')",
        "?let p = 'a'; switch (s) { case '': p = 'b'; default: p += 'c' }",
        "?let p = 'a'; try { p = 'b'; f() } catch (e) { p += 'c' }",
        "~const p = undefined ?? 'a'",
        "?let p = ''; for (let i = 0; i < 2; i++) p += 'a'",
        "?const w = ['b', 'a']; w.sort(); const p = w.join('')",
        "?const w = ['a']; [w].forEach((v) => v.push('b')); const p = w.join('')",
        "?const p = ['a', 'b'].map((w, i) => w + i).join('') + 'a'.replace('a', '$&$&')",
        "?const t = { get k() { return 'a' } }; const p = t.k",
    ],
    "java": [
        'String p = " A ".trim().toLowerCase().concat("abc".substring(1, 2)) + 1 + 2 + \'c\';',
        'String p = Arrays.asList("a", "b").stream().map(Pattern::quote)'
        '.collect(java.util.stream.Collectors.joining("|", "(", ")"));',
        'var t = new LinkedHashMap<String, String>(); t.put("k", "v"); t.put("j", "w");'
        'String p = String.join("", t.keySet()) + String.join("", t.values()) + t.size();',
        'var b = new StringBuilder(9); for (var w : new String[] {"a", "b"}) '
        "{ if (b.length() > 0) b.append('|'); b.append(w); } String p = (String) b.toString();",
        '~String p = "aXa".replaceAll("X", "b") + String.valueOf(1 + 2);',
        '~String p = "a"; switch (s) { case "": p = "b"; break; default: p = "c"; }',
        '~String p = "a"; try (var r = new Scanner(s)) { p = "b"; } catch (Error e) { p = "c"; }',
        "?int n = 'a'; String p = \"x\" + n + (int) 'b' + ('a' + 1);",
        '?var w = new ArrayList<>(List.of("a")); w.add(0, "b"); String p = String.join("", w);',
        '?var b = new StringBuilder("ab"); b.reverse(); String p = b.toString();',
        '?String p = "a.".replaceAll(".", "b");',
    ],
    "go": [
        'p := strings.ToUpper(strings.TrimSpace(" a ")) + strings.Split("a,b", ",")[1] + "xyz"[1:2]',
        'p := strings.Replace("aaa", "a", "b", 2) + strings.Join(strings.Fields("a b"), "|")',
        'w := make([]string, 0, 9); w = append(w, []string{"a", "b"}...); p := w[len(w)-1]',
        't := make(map[string]string); t["k"] = "a"; p, _ := t["k"]',
        'v := []struct{ a, b string }{{"x", "y"}, {b: "z"}}; p := v[0].a + v[1].b',
        'var p string; for i := range []int{5, 6} { p += fmt.Sprintf("%d", i) }',
        'a, p := "x", "y"; a, p = p, a; { p := "z"; a += p }; p += string([]byte(a))',
        '~p := "a"; switch n := len(s); n { case 0: p = "b"; default: p = "c" }',
        '?p := "a"; q := &p; *q = "b"',
        '?w := make([]string, 1); w = append(w, "a"); p := strings.Join(w, "|")',
        '?p := ""; for i := 0; i < 2; i++ { p += "a" }',
        '?w := []string{"a", "b"}; copy(w, w[1:]); p := strings.Join(w, "")',
        '?p := func() (r string) { r = "a"; defer func() { r += "b" }(); return }()',
    ],
    "php": [
        "$p = strtoupper(trim(' a ')) . rtrim('bx', 'x') . explode(',', 'a,b')[1] . (1 + count([1]));",
        "$p = str_replace(['a', 'b'], ['b'], 'abc') . implode('|', ['k' => 'v', 'j' => 'w']);",
        "$p = implode('|', array_map('preg_quote', array_merge(['a.'], array_keys(['k' => 1]))));",
        "$t = []; $t['k'] = 'a'; [, $q] = ['x', 'y']; $p = \"$t[k]{$q}\" . (string) 1;",
        "$p = ''; foreach (['a', 'b', 'c'] as $i => $w) "
        "{ if ($i === 0) $p .= 1; elseif ($w == 'b') $p .= 2; else $p .= $w; }",
        "$w = ['a']; array_push($w, 'b'); $p = join($w) ?: 'x';",
        "~$p = 'a'; switch ($s) { case '': $p = 'b'; break; default: $p = 'c'; }",
        "~$p = 'a'; $f = function () use (&$p) { $p = 'b'; }; $f();",
        "?$p = 'a'; $q = &$p; $q = 'b';",
        "?$w = ['b', 'a']; sort($w); $p = join($w);",
        "?$w = ['a']; foreach ($w as &$v) $v .= 'b'; $p = join($w);",
        "?$p = trim('abc', 'a..b') . ('1' + '2');",
    ],
}
# For each language: how to return the text of `p`, and how to compile it.
ENDINGS = {
    "python": ("return p", "re.compile(p)"),
    "javascript": ("return p", "new RegExp(p)"),
    "java": ("return p;", "return Pattern.compile(p);"),
    "go": ("return p", "return regexp.MustCompile(p)"),
    "php": ("return $p;", "preg_match($p, $s);"),
}


@pytest.mark.parametrize("name", LANGUAGES)
def test_the_text_is_the_real_one_or_is_unknown(name, tmp_path):
    language, (returning, compiling) = LANGUAGES[name], ENDINGS[name]
    programs = [Program(f"{body.lstrip('?~')}\n{returning}") for body in BODIES[name]]
    wrong = []
    for body, line in zip(BODIES[name], language.outputs(programs, [""], tmp_path), strict=True):
        real = json.loads(line) if line.startswith('"') else line
        code = language.source(Program(f"{body.lstrip('?~')}\n{compiling}"))
        scan = language_of(language.path).read(SourceFile(language.path, code.encode()))
        found = [each for each in scan.occurrences if not each.is_loose]
        texts = [each.source for each in found if not each.unreadable]
        if body[0] == "?":
            is_right = real in texts or len(texts) < len(found)
        else:
            is_right = real in texts if body[0] == "~" else texts == [real]
        if not is_right or real == "error":
            wrong.append((body, real, texts))
    assert not wrong, "\n".join(map(str, wrong))

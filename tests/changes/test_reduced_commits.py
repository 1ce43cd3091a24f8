"""Kinds of edits from the history of real projects, each written anew in a few lines."""

from operator import eq, ge, gt, le, lt, ne

import pytest

from .in_memory import changes_of, edit, rows_of

IMPORT = "import re\n"
PHP = "<?php\n"
COMPARISONS = {"===": eq, "!==": ne, "<": lt, "<=": le, ">": gt, ">=": ge}


def outcomes(path, template, old, new):
    return [change.outcome for change in changes_of(edit(template, old, new, path))]


def test_a_regex_in_an_embedded_configuration_file_is_reported():
    text = "# Each line must match the regex below.\n" + "[[rules]]\nname = 'x'\n" * 3
    code = f"package a\nconst config = `{text}regex = '(?i)key-[0-9a-z]{{§}}'\n`"
    assert outcomes("a.go", code, "20", "32") == ["undecided"]


def test_a_long_message_that_quotes_a_regex_is_no_change():
    code = "HELP = '''" + "Some text.\n" * 9 + "The name must match the regex [a-z]{§} here.'''"
    assert outcomes("a.py", code, "2", "3") == []


def test_a_loose_pattern_that_gets_a_named_part_is_still_found():
    code = "LABEL = r'(?:[^]]*)'\nLINK = §"
    old, new = r"r'!?\[((?:[^]]*))\]'", r"r'!?\[(' + LABEL + r')\]\('"
    (row,) = rows_of(edit(code, old, new))
    assert (row["outcome"], row["right"]) == ("different", r"!?\[((?:[^]]*))\]\(")


def test_a_named_pattern_is_not_paired_with_an_unreadable_one_that_is_used_alike():
    old = "A = re.compile('a')\ndef f(s, n):\n s = A.sub('', s)\n return re.sub(' {%d}' % n, '', s)"
    new = old.replace("'a'", "'(b)'") + "\ndef g(s):\n return A.match(s)[1]"
    new = new.replace(" return re.sub", " n = n or 4\n return re.sub")
    rows = rows_of(("a.py", IMPORT + old, IMPORT + new))
    assert (rows[0]["outcome"], rows[0]["left"], rows[0]["right"]) == ("different", "a", "(b)")


TABLES = {
    "a.php": PHP + "function f($s, $x) {\n$b = ['§K' => g('§1'), 'c' => 'c'];\n"
    "$b['§K'] = g('§2');\n$b = h($x) ? $b : ['§K' => g('§3')];\n"
    "return preg_match('/^' . $b['end'][0] . '/', $s); }",
    "a.js": "function f(s, x) {\nlet b = {§K: g('§1'), c: 'c'};\nb['§K'] = g('§2');\n"
    "b = h(x) ? b : {§K: g('§3')};\nreturn RegExp('^' + b['end'][0]).test(s) }",
    "a.py": IMPORT + "def f(s, x):\n b = {'§K': g('§1'), 'c': 'c'}\n b['§K'] = g('§2')\n"
    " for each in [b, {'§K': g('§3')}]:\n  re.match('^' + each['end'][0], s)",
}


@pytest.mark.parametrize("path", TABLES)
@pytest.mark.parametrize("place", ["§1", "§2", "§3"])
@pytest.mark.parametrize("key, expected", [("end", ["undecided"]), ("other", [])])
def test_only_the_entry_that_goes_into_a_pattern_counts(path, place, key, expected):
    code = TABLES[path].replace("§K", key)
    for other in {"§1", "§2", "§3"} - {place}:
        code = code.replace(other, "fixed")
    assert outcomes(path, code.replace(place, "§"), "a", "b") == expected


def test_the_keys_of_a_table_count_when_a_loop_takes_them():
    code = IMPORT + "def f(s):\n for key in {g('§'): 1, **h()}:\n  re.match(key[0], s)"
    assert outcomes("a.py", code, "a", "b") == ["undecided"]


@pytest.mark.parametrize("operator, expected", [("and", []), ("or", ["undecided"])])
def test_a_match_is_read_only_where_its_call_can_be_the_last(operator, expected):
    code = PHP + (
        "function f($s, $c) { preg_match('/(a)(b)/', $s, $m);\n"
        f"if ($c {operator} preg_match('/(c)(c)(c)/', $s, $m)) return $m[§]; }}"
    )
    rows = rows_of(edit(code, "1", "3", "a.php"))
    assert [row["outcome"] for row in rows if row["left"] == "/(a)(b)/"] == expected


@pytest.mark.parametrize(
    "new, expected",
    [("n = len(m[2])\nif n: g(m[1])", []), ("n = len(m[3])\nif n: g(m[1])", ["undecided"])],
)
def test_a_group_can_move_into_a_variable_while_another_is_read(new, expected):
    code = IMPORT + "m = re.match('(a)(b)(c)', s)\n§"
    assert outcomes("a.py", code, "if m[2]: g()", new) == expected


def test_brackets_around_an_unknown_part_do_not_matter():
    old, new = "''.join(['a{0,', str(n - 1), '}'])", "'a{0,%d}' % (n - 1)"
    assert outcomes("a.py", IMPORT + "re.match(§, s)", old, new) == ["equivalent"]


@pytest.mark.parametrize(
    "old, new, expected",
    [
        ("s.search(/a/) !== -1", "/a/.test(s)", []),
        ("s.search(/a/) < 0", "s.search(/a+/) < 0", ["equivalent"]),
        ("s.search(/a/) > -1", "s.search(/b?a/) > -1", ["equivalent"]),
        ("s.search(/a/) > 0", "s.search(/b?a/) > 0", ["different"]),
        ("s.search(/a/) === 0", "s.search(/b?a/) === 0", ["different"]),
        ("s.search(/a/) >= 0", "s.search(/a/) > 0", ["undecided"]),
    ],
)
def test_an_index_that_is_only_compared_with_minus_one_is_a_test(old, new, expected):
    assert outcomes("a.js", "export const f = s => §", old, new) == expected


@pytest.mark.parametrize(
    "use",
    [
        "RULES.reduce((text, [from, to]) => text.replace(from, to), s)",
        "{ RULES.forEach(([from, to]) => { s = s.replace(from, to) }); return s }",
        "RULES.map(rule => s.replace(rule[0], rule[1]))",
    ],
)
def test_a_template_reaches_a_callback_with_its_own_pattern(use):
    code = f"const RULES = [[/(a)(b)/g, '§'], [/(c)(d)/g, '$1']]\nexport const f = s => {use}"
    (row,) = rows_of(edit(code, "$1", "$2", "a.js"))
    assert (row["outcome"], row["left"]) == ("different", "(a)(b)")


@pytest.mark.parametrize("count", [4, 100])
def test_a_pattern_that_is_compiled_in_a_loop_keeps_the_template_of_its_row(count):
    for edited in (0, count // 2, count - 1):
        templates = ["§" if row == edited else f"to{row}" for row in range(count)]
        rules = ", ".join(f"['from{row}', '{text}']" for row, text in enumerate(templates))
        code = f"for (const [a, b] of [{rules}]) s = s.replace(new RegExp(a, 'g'), b)"
        (row,) = rows_of(edit(code, "x", "y", "a.js"))
        assert (row["outcome"], row["left"]) == ("different", f"from{edited}")


@pytest.mark.parametrize("part, expected", [("word", ["different"]), ("index", [])])
def test_only_the_parameter_for_the_elements_gets_them(part, expected):
    code = f"export const f = s => ['§'].some((word, index) => RegExp('x' + {part}).test(s))"
    assert outcomes("a.js", code, "a", "b") == expected


@pytest.mark.parametrize("declaration", ["namespace N", "export namespace N", "module N"])
def test_a_constant_in_a_namespace_is_followed(declaration):
    code = f"{declaration} {{ const A = '§'; export const P = A + 'x' }}\nRegExp('^' + N.P).test(s)"
    (row,) = rows_of(edit(code, "a", "b", "a.ts"))
    assert (row["outcome"], row["right"]) == ("different", "^bx")


ROWS = "[['(a+)(b)', '§'], ['c+', 'y']]"
REDUCE = IMPORT + "from functools import reduce\n"
JAVA_ROWS = 'class A { String[][] R = {{"(a+)(b)", "§"}, {"c+", "y"}}; Object f(String s) { return '
PHP_ROWS = PHP + "function f($s) { $R = [['/(a+)(b)/', '§'], ['/c+/', 'y']]; return "
JS_ROWS = "const R = [[/(a+)(b)/g, '§'], [/c+/g, 'y']]\n"


@pytest.mark.parametrize(
    "path, code",
    [
        (
            "a.py",
            f"{REDUCE}reduce(lambda s, r: re.sub(r[0], r[1], s), {ROWS}, t)",
        ),
        ("a.py", f"{IMPORT}out = list(map(lambda r: re.sub(r[0], r[1], s), {ROWS}))"),
        (
            "a.php",
            PHP_ROWS + "array_reduce($R, fn($t, $r) => preg_replace($r[0], $r[1], $t), $s); }",
        ),
        ("a.php", PHP_ROWS + "array_map(fn($r) => preg_replace($r[0], $r[1], $s), $R); }"),
        (
            "A.java",
            JAVA_ROWS + "Arrays.stream(R).reduce(s, (t, r) -> t.replaceAll(r[0], r[1]), g); } }",
        ),
        (
            "a.js",
            JS_ROWS
            + "const step = (s, [a, b]) => s.replace(a, b)\nexport default R.reduce(step, t)",
        ),
        ("a.js", JS_ROWS + "export default R.reduceRight((s, [a, b]) => s.replace(a, b), t)"),
    ],
)
def test_a_table_is_followed_into_the_callbacks_of_each_language(path, code):
    assert outcomes(path, code, "x", "z") == ["different"]
    assert outcomes(path, code.replace("§", "x").replace("c+", "§"), "c+", "c") == ["different"]


@pytest.mark.parametrize(
    "path, code, old, new, expected",
    [
        ("a.js", "export default new Map([[/(a)(b)/g, '§']])", "$1", "$2", ["undecided"]),
        ("a.js", "export default new Map([[/(a)(b)/g, '§']])", "word", "name", []),
        (
            "a.js",
            "for (const [a, b] of [[/a/g, g('§')]]) s = s.replace(a, b)",
            "x",
            "y",
            ["undecided"],
        ),
        ("a.js", "for (const [a, b] of [[/a/g, g('§')]]) s = s.replace(a, 'z')", "x", "y", []),
    ],
)
def test_a_string_beside_a_pattern_may_be_its_template(path, code, old, new, expected):
    assert outcomes(path, code, old, new) == expected


@pytest.mark.parametrize(
    "path, code",
    [
        ("a.py", IMPORT + "ok = any(p.search(s) for p in map(re.compile, ['§', 'c']))"),
        (
            "A.java",
            'class A { boolean f(String s) { return List.of("§", "c").stream()'
            ".map(Pattern::compile).anyMatch(p -> p.matcher(s).find()); } }",
        ),
    ],
)
def test_compile_can_be_the_callback(path, code):
    assert outcomes(path, code, "ab", "ac") == ["different"]


def test_a_table_that_can_no_longer_be_followed_is_undecided():
    code = IMPORT + "R = [('a+', 'b'), ('b+', 'y')]\nfor p, r in §: s = re.sub(p, r, s)"
    assert "undecided" in outcomes("a.py", code, "R", "reversed(R)")


@pytest.mark.parametrize(
    "code",
    [
        "namespace A.B { export const S = '§' }\nRegExp('^' + A.B.S).test(s)",
        "const S = 'c'\nnamespace A { export const S = '§' }\n"
        "namespace A { RegExp('^' + S).test(s) }",
    ],
)
def test_namespaces_with_a_dotted_name_or_several_blocks(code):
    (row,) = rows_of(edit(code, "a", "b", "a.ts"))
    assert (row["outcome"], row["right"]) == ("different", "^b")


@pytest.mark.parametrize("operator", ["===", "!==", "<", "<=", ">", ">="])
@pytest.mark.parametrize("bound", [-1, 0, 1])
def test_every_comparison_of_an_index_agrees_with_running_it(operator, bound):
    """On "ab" the old pattern is found at 1, and the new one at 0."""
    compare = COMPARISONS[operator]
    sees_the_place = len({compare(index, bound) for index in range(3)}) > 1
    sees_absence = compare(-1, bound) != compare(0, bound)
    (outcome,) = outcomes("a.js", f"ok = s.search(/§/) {operator} {bound}", "b", "a*b")
    assert outcome == ("equivalent" if sees_absence and not sees_the_place else "different")
    mirrored = operator.translate(str.maketrans("<>", "><"))
    assert outcomes("a.js", f"ok = {bound} {mirrored} s.search(/§/)", "b", "a*b") == [outcome]


def test_functions_that_move_within_a_minified_file_are_no_change():
    first, second = (f"function {f}(s){{return s.replace(/{f}/g,'')}}" for f in "ab")
    assert outcomes("a.min.js", "§" + "x=1;" * 200, first + second, second + first) == []


@pytest.mark.parametrize(
    "path, code",
    [
        ("a.js", "const T = {'1': '§'}\nRegExp('^' + T[1].normalize()).test(s)"),
        ("a.php", PHP + "$T = g(); $T[1] = '§'; preg_match('/^' . $T['1'] . '/', $s);"),
        ("a.py", IMPORT + "T = g()\nT['a'] = {'b': '§'}\nre.match('^' + T['a']['b'], s)"),
        ("a.js", "const T = {a: {b: g('§')}}\nh(T)\nRegExp('^' + T['a']['b']).test(s)"),
        ("a.js", "const T = g()\nT['a'] = {b: '§', a: 1}\nRegExp('^' + T['a']['b']).test(s)"),
    ],
)
def test_an_entry_counts_however_its_key_is_written_or_nested(path, code):
    assert outcomes(path, code, "x", "y") == ["undecided"]


def test_a_rule_that_is_both_moved_and_respelled_is_undecided():
    code = IMPORT + "R = [\n§]\nfor p, name in R:\n if re.match(p, s): break"
    old, new = "('if+', 'KW'),\n('[a-z]+', 'NAME'),\n", "('[a-z][a-z]*', 'NAME'),\n('if+', 'KW'),\n"
    assert sorted(outcomes("a.py", code, old, new)) == ["equivalent", "undecided"]


def test_a_line_that_becomes_a_copy_of_another_counts_as_changed():
    code = IMPORT + "def f(:\n re.match(r'\\§+', s)\n x = 1\n re.match(r'\\w+', s)\n y = 1\n§z = 1"
    old, new = code.replace("§", "d", 1).replace("§", ""), code.replace("§", "w", 1)
    (change,) = changes_of(("a.py", old, new.replace("§", "\n")))
    assert change.outcome == "undecided"

"""Which patterns a diff finds in PHP, and how it compares them."""

import shutil
import subprocess

import pytest

from .in_memory import changes_of, edit, patterns_in, question_for, rows_of

SETTINGS = '[[tool.regex-equiv.wrappers]]\nname = "Preg.match"\nkeyword = "pattern"\n'
PRELUDE = "<?php const A = 'x'; define('B', 'y'); class C { const D = A . 'z'; } $v = 'w';\n"
EXPRESSIONS = [
    r"'/\d\\\'\n$v/'",
    r'"/\d\\\"\'\n\e\v\f\$v\x41\x4\xg\X41\101\8\u{e9}\u\{a}$/"',
    r'"/$v{$v}{2}\\$v\{$v}\xff\400é/"',
    '<<<X\n  /a\\"\\t$v\n\n   {$v} b\\\\\n  $v/x\n  X',
    '<<<"X"\r\n/a\r\nb/\r\nX',
    "<<<'X'\n\t/a\\\\ $v\\n\n\t\tb/\n\tX",
    "'/' . A . B . C::D . 12 . '/'",
    r"""'/' . preg_quote(".\\+*?[^]$(){}=!<>|:-#/~ \0\né", '/') . '/'""",
    "sprintf('/%s{%d}%%/', $v, 3)",
    "sprintf('/%2$s%s%1$s/', $v, A)",
    "'/' . implode('|', [A, $v]) . str_repeat(B, 2) . '/'",
]


def function(body):
    return f"<?php\nfunction f($s) {{\n{body};\n}}\n"


def outcomes(template, old, new):
    return [change.outcome for change in changes_of(edit(template, old, new, "a.php"))]


@pytest.mark.skipif(not shutil.which("php"), reason="PHP is not installed")
@pytest.mark.parametrize("expression", EXPRESSIONS)
def test_strings_have_the_value_that_php_gives_them(expression):
    script = f"{PRELUDE}echo {expression};".encode()
    command = ["php", "-n", "-d", "error_reporting=0"]
    expected = subprocess.run(command, input=script, capture_output=True, check=True).stdout
    (change,) = changes_of(("a.php", None, f"{PRELUDE}preg_match({expression}, $s);"))
    source = change.new.source
    assert (source if isinstance(source, bytes) else source.encode()) == expected


@pytest.mark.parametrize(
    ("body", "question"),
    [
        ("\\preg_match('/§/', $s)", "search strings"),
        ("preg_grep(array: $s, pattern: '/§/')", "search strings"),
        ("preg_match('/§/', $s, $m); g($m[2], $m['n'])", "search groups 2 n"),
        ("preg_match('/§/', $s, $m); return $m", "search groups"),
        ("preg_match('/§/', $s, $m); return compact('m')", "search groups"),
        ("preg_match('/§/', $s, $m); g($m[1]); $m = 1; g($m)", "search groups 1"),
        ("preg_match('/§/', $s, $m); if ($s) $m = 1; g($m)", "search groups"),
        ("preg_match('/§/', $s, $m); include 'view.php'", "search groups"),
        ("while (g($m)) preg_match('/§/', $s, $m)", "search groups"),
        ("preg_match_all('/§/', $s, $m); g($m[1])", "finditer groups 1"),
        ("preg_match_all('/§/', $s, $m, PREG_SET_ORDER); g($m[1])", "finditer groups"),
        ("preg_split('/§/', $s, -1, PREG_SPLIT_NO_EMPTY)", "finditer spans"),
        ("preg_split('/§/', $s, -1, PREG_SPLIT_DELIM_CAPTURE)", "finditer groups"),
        ("preg_replace('/§/', '$1', $s)", "finditer output"),
        ("preg_replace('/§/', '$1', $s, 1)", "search output"),
        ("preg_replace('/§/', '', $s, 2)", "finditer spans"),
        ("preg_replace('/§/', '', $s, -1, $count)", "finditer spans"),
        ("preg_replace_callback('/§/', 'g', $s)", "finditer groups"),
        ("$p = '/x/'; $p = '/§/'; preg_match($p, $s)", "search strings"),
        ("$p = '/§/'; preg_match($p, $s); g($p)", "strictest"),
    ],
)
def test_the_question_for_a_use(body, question):
    assert question_for("a.php", function(body)) == question


@pytest.mark.parametrize(
    ("body", "old", "new", "outcome"),
    [
        ("preg_match('§', $s)", "/a+/", "~a~", "equivalent"),
        ("preg_match('§', $s)", "/a/", "/a/i", "different"),
        ("preg_match('§', $s)", "/é/", r"/\xc3\xa9/", "equivalent"),
        ("preg_match('§', $s)", "/é/u", r"/\x{e9}/u", "equivalent"),
        ("preg_match('§', $s, $m, 0, $i)", "/^a/", r"/\Ga/", "different"),
        ("preg_match('§', $s, $m); g($m[1])", "/(a)?(b)/", "/(a)?b/", "different"),
        ("preg_match('§', $s, $m); g($m[1])", "/(a|c)(b)/", "/(a|c)b/", "equivalent"),
        ("preg_match('§', $s, $m); g($m)", "/(?<x>a)/", "/(?<y>a)/", "different"),
        ("preg_replace(['/a/', '§'], ['x'], $s)", "/b/", "/b+/", "equivalent"),
        ("preg_replace(['/a/', '§'], ['x', 'y'], $s)", "/b/", "/b+/", "different"),
        ("preg_replace([§], '', $s)", "'/a/',\n'/ab/'", "'/ab/',\n'/a/'", "undecided"),
        ("preg_filter('§', '', $s)", "/a+/", "/a*/", "different"),
        ("preg_replace('/(a)(b)/', '§', $s)", "$1$2", "$2$1", "different"),
        ("preg_match('/§' . preg_quote($s, '/') . '/', $s)", "^", "", "different"),
        ('preg_match("/§$s/", $s)', "b", "[b]", "undecided"),
        ("$p = '/a'; $p .= '§/'; preg_match($p, $s)", "b", "c", "different"),
        ("$p = '/a'; if ($s) $p .= '§'; preg_match($p . '/', $s)", "b", "c", "different"),
        ("$t = ['k' => '/§/', 'l' => '/b/']; preg_match($t['k'], $s)", "a+", "a", "equivalent"),
        ("$p = sprintf('/§%s/', $s['k']); preg_match($p, $s)", "^", "", "different"),
        ("preg_match('/' . § . '/', $s)", "$s", "preg_quote($s, '/')", "different"),
        ("preg_match('/' . preg_quote($s§) . '/', $s)", "", ", '/'", "undecided"),
        ('$n = $s - §; preg_match("/a{{$n}}/", $s)', "1", "2", "undecided"),
        (
            "$w = []; array_push($w, '§'); preg_match('/' . join($w) . '/', $s)",
            "b",
            "c",
            "different",
        ),
        ("preg_replace_callback('/(a)(b)/', fn($m) => $m[§], $s)", "1", "2", "different"),
        ("preg_replace_callback('/a/', '§', $s)", "g", "h", "undecided"),
    ],
)
def test_outcomes(body, old, new, outcome):
    assert outcomes(function(body), old, new) == [outcome]


@pytest.mark.parametrize(
    ("body", "old", "new"),
    [
        ("preg_replace_callback('/a/', function ($m) { return §($m[0]); }, $s)", "g", "h"),
        ("preg_replace_callback('/a/', §, $s)", "array(&$this, 'g')", "[$this, 'g']"),
        ("$b['text'] = '§'; preg_match('/' . $b['name'] . '/', $s)", "a", "b"),
        ('$c = substr($s, §); preg_match("/$c/", $s)', "1", "2"),
    ],
)
def test_edits_that_change_no_regex(body, old, new):
    assert outcomes(function(body), old, new) == []


@pytest.mark.parametrize(
    "body",
    [
        "$p = '/§/'; while (preg_match($p, $s)) $p = g()",
        """$p = strrev('[§]+'); preg_match("/$p/", $s)""",
    ],
)
def test_a_string_behind_an_unknown_pattern_is_also_judged_by_itself(body):
    assert sorted(outcomes(function(body), "b", "c")) == ["different", "undecided"]


@pytest.mark.parametrize(
    ("code", "patterns"),
    [
        ("class A { const ID = '/^a$/i'; public $tag_re = 'a|/'; }", ["/^a$/i", "~a|/~"]),
        ("return ['patterns' => ['a+'], 'path' => '/a/'];", ["/a+/"]),
        ("$id_re = 'a+ # letters\n b';", ["/a+ # letters\n b/x"]),
        ("throw new E('it must match [a-z]+');", []),
    ],
)
def test_loose_strings(code, patterns):
    assert patterns_in("a.php", f"<?php {code}") == patterns


@pytest.mark.parametrize(
    ("old", "new", "outcome"),
    [
        ("[ab]+", "[ba]+", "equivalent"),
        ("a|b", "(?:a|b)", "undecided"),
        ("(?:a|b)", "(?:a|b", "undecided"),
        ("a+", "a*", "different"),
    ],
)
def test_a_fragment_may_be_a_part_of_any_pattern(old, new, outcome):
    assert outcomes("<?php $tag_re = '§';", old, new) == [outcome]


def test_a_fragment_has_the_modifiers_of_its_pattern():
    code = function("""$p = g('§'); preg_match("/$p$s/ix", $s)""")
    rows = rows_of(edit(code, "a+ b", "A+b", "a.php"))
    assert "different" not in [row["outcome"] for row in rows]
    assert "with the modifiers ix" in str([row["notes"] for row in rows])


def test_string_offsets_in_braces_are_parsed():
    code = "<?php class A { function f($s) { $s{0} == '$s{0}'; preg_match('/§$s{0}/', $s); } }"
    (row,) = rows_of(edit(code, "a+", "aa*", "a.php"))
    assert (row["outcome"], row["right"]) == ("equivalent", "/aa*$s{0}/")


@pytest.mark.parametrize(
    "code",
    [
        "class A { const P = '/§/'; function f($s) { preg_match(static::P, $s); } }",
        "class A { public $p = '/§/'; } class B extends A { function f($s) { USE; } }",
        "class A { var $p; function __construct() { $this->p = '/§/'; } function f($s) { USE; } }",
    ],
)
def test_a_member_that_other_code_can_see_gets_a_note(code):
    code = "<?php " + code.replace("USE", "preg_match($this->p, $s)")
    (row,) = rows_of(edit(code, "a+", "a", "a.php"))
    assert row["outcome"] == "equivalent"
    assert row["notes"][-1]["kind"] == "other-uses"


def test_constants_belong_to_their_class():
    body = "function f($s) { preg_match(self::P, $s); }"
    code = f"<?php class A {{ const P = '/a/'; {body} }} class B {{ const P = '/b/'; {body} }}"
    assert patterns_in("a.php", code) == ["/a/", "/b/"]


@pytest.mark.parametrize(
    ("declaration", "expression", "other", "outcome"),
    [
        ("private $p", "$this->p", "", "equivalent"),
        ("static $p", "self::$p", "", "equivalent"),
        ("private $p", "$this->p", "$this->p = $s;", "equivalent"),
        ("private $p", "$this->p", "$s->p = 1;", "equivalent"),
        ("private $p", "$this->p", "return $this->p;", "different"),
    ],
)
def test_the_first_value_of_a_property_is_checked_for_its_uses(
    declaration, expression, other, outcome
):
    method = f"function f($s) {{ preg_match({expression}, $s); {other} }}"
    code = f"<?php class A {{ {declaration} = '/§/'; {method} }}"
    assert outcomes(code, "a+", "a") == outcome.split()


def test_a_script_is_recognised_by_its_first_line():
    assert patterns_in("run", "#!/usr/bin/env php\n<?php preg_match('/a/', $s);") == ["/a/"]


def test_a_wrapper_and_an_acceptance():
    code = function("\\Pcre\\Preg::match(subject: $s, pattern: §\n")
    (row,) = rows_of(
        edit(code, "'/a/')", "'/b/') # regex-equiv: accept", "a.php"),
        ("pyproject.toml", SETTINGS, SETTINGS),
    )
    assert (row["outcome"], row["accepted"]) == ("different", True)

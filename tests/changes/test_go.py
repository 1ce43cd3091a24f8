"""Which patterns a diff finds in Go, and how it compares them."""

import pytest

from .in_memory import changes_of, edit, patterns_in, question_for, rows_of

SETTINGS = '[[tool.regex-equiv.wrappers]]\nname = "must"\nargument = 1\nmode = "search"\n'


def function(body, declarations=""):
    return f'package a\nimport "regexp"\n{declarations}\nfunc f(s string) {{\n{body}\n}}\n'


def using(body):
    return function(f"re := regexp.MustCompile(`§`)\n{body}")


def outcomes(template, old, new):
    return [change.outcome for change in changes_of(edit(template, old, new, "a.go"))]


@pytest.mark.parametrize(
    ("expression", "text"),
    [
        (r'"\\d\t\x41\101\u00e9\xc3\xa9\""', '\\d\tAAéé"'),
        ("`\\d\r\n` + (b + a)", "\\d\nyx"),
        ('regexp.QuoteMeta("a.b-" + a)', r"a\.b-x"),
        ('fmt.Sprintf("%s{%d}%%", a, n)', "x{3}%"),
        ('fmt.Sprintf("%[2]s%[1]v%s", a, b)', "yxy"),
        ('strings.Join([]string{a, b}, "|") + strings.Repeat(a, n)', "x|yxxx"),
    ],
)
def test_the_text_of_an_expression(expression, text):
    code = function(f"regexp.MustCompile({expression})", 'const a, b = "x", "y"\nconst n = 3')
    assert patterns_in("a.go", code) == [text]


def test_only_the_imported_package_counts():
    code = 'package a\nimport (\n\tr "regexp"\n)\nvar a, b = r.MustCompile("a"), o.Compile("b")\n'
    assert patterns_in("a.go", code) == ["a"]


@pytest.mark.parametrize(
    ("body", "question"),
    [
        ("re.MatchString(s)", "search strings"),
        ("g(re.FindString(s))", "search spans"),
        ("g(re.FindAllString(s, -1))", "finditer spans"),
        ("g(re.FindAllString(s, 1))", "search spans"),
        ("g(re.Split(s, -1))", "finditer spans"),
        ("if m := re.FindStringSubmatch(s); m != nil { g(m[2]) }", "search groups 2"),
        ("if m := re.FindStringSubmatch(s); len(m) == 4 { g(m[2]) }", "search groups"),
        ("g(re.FindStringSubmatch(s))", "search groups"),
        ("for _, m := range re.FindAllStringSubmatch(s, -1) { g(m[1]) }", "finditer groups 1"),
        ('re.ReplaceAllString(s, "$1")', "finditer output"),
        ("re.ReplaceAllString(s, s)", "finditer groups"),
        ("re.ReplaceAllStringFunc(s, g)", "finditer spans"),
        ("re.MatchString(s); { re := 1; g(re) }", "search strings"),
        ("re.MatchString(s); { re := re; g(re) }", "strictest"),
        ("re.MatchString(s); g(re.MatchString)", "strictest"),
    ],
)
def test_the_question_for_a_use(body, question):
    assert question_for("a.go", using(body)) == question


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("$1", "${1}", ["equivalent"]),
        ("$n", "$2", ["equivalent"]),
        ("$1x$3$01", "", ["equivalent"]),
        ("$$", "$", ["equivalent"]),
        ("$1x", "${1}x", ["different"]),
        (r"\1", "$1", ["different"]),
        ("$1$2", "$0", ["equivalent"]),
    ],
)
def test_templates_are_read_as_go_reads_them(old, new, expected):
    code = function("regexp.MustCompile(`(a)(?P<n>b)`).ReplaceAllString(s, `§`)")
    assert outcomes(code, old, new) == expected


@pytest.mark.parametrize(
    ("code", "old", "new", "outcome"),
    [
        (function('regexp.MatchString("§", s)'), "a+", "a", "equivalent"),
        (function("re, err := regexp.Compile(`§`); re.Match(s)"), "a+", "a", "equivalent"),
        (function("regexp.MustCompilePOSIX(`§`).FindString(s)"), "a|ab", "a", "undecided"),
        (using("re.Longest(); re.FindString(s)"), "a|ab", "a", "undecided"),
        (function('p := "a"; p += "§"; regexp.MatchString(p, s)'), "b", "c", "different"),
        (function('p := "§"; g(p); regexp.MatchString(p, s)'), "a|b", "[ab]", "undecided"),
        (function('regexp.Match("§" + regexp.QuoteMeta(s), s)'), "^", "", "different"),
        (function('regexp.Match("§" + regexp.QuoteMeta(s), s)'), "b", "[b]", "undecided"),
        (function("regexp.MustCompile(`a`).FindAll(s, §)"), "2", "3", "undecided"),
        (function("regexp.Match(a+`§`, s)", "const a = b + b\nconst b = a"), "a", "b", "different"),
        (function('regexp.Match("§", s)'), "a", r"\xff", "undecided"),
        (using('g(re.SubexpIndex("x"))'), "(?P<x>a)(?P<y>b)", "(?P<y>a)(?P<x>b)", "different"),
    ],
)
def test_outcomes(code, old, new, outcome):
    assert outcomes(code, old, new) == [outcome]


@pytest.mark.parametrize(
    ("body", "old", "new", "expected"),
    [
        ('p := fmt.Sprintf("§%s", s); regexp.Match(p+"$", s)', "^", "", ["different"]),
        ('regexp.Match("(§" + strings.Join(s, "|") + ")", s)', "^", "", ["different"]),
        ('regexp.Match("^" + §, s)', "s", "regexp.QuoteMeta(s)", ["different"]),
        (
            'q := regexp.QuoteMeta(s); regexp.Match("^" + §, s)',
            "q",
            "regexp.QuoteMeta(s)",
            ["equivalent"],
        ),
        ('p := g(s, §); regexp.Match("^" + p, s)', "1", "2", []),
        ('p := "a"; if s { p += "§" }; regexp.Match(p, s)', "b", "c", ["different"]),
        ('var b B; b.WriteString("§"); regexp.Match(b.String(), s)', "b", "c", ["undecided"]),
        (
            'w := []string{"a"}; w[0] = "§"; regexp.Match(strings.Join(w, ""), s)',
            "b",
            "c",
            ["different"],
        ),
        ('regexp.MustCompile("a").ReplaceAllStringFunc(s, func(m string) { § })', "g()", "h()", []),
    ],
)
def test_patterns_with_unknown_parts(body, old, new, expected):
    assert outcomes(function(body), old, new) == expected


@pytest.mark.parametrize(
    ("code", "patterns"),
    [
        ("const idRegexString = `^a$`; var r = lazy(idRegexString)", ["^a$"]),
        ('var r = lazy("^[a-z]+" + "$")', ["^[a-z]+$"]),
        ('var patterns = map[string]string{"k": "a|b"}', ["a|b"]),
        ('var e = errors.New("it must match [a-z]+")', []),
        ('type T struct { A string `check:"[a-z]+"` }', []),
        ('const datePattern = "2006-01-02"', []),
    ],
)
def test_loose_strings(code, patterns):
    assert patterns_in("a.go", f"package a\n{code}\n") == patterns


def test_a_loose_string_is_judged_under_an_assumption():
    (row,) = rows_of(edit("package a\nconst id = `^[a-z]§$`\n", "+", "*", "a.go"))
    assert (row["outcome"], row["use_is_visible"]) == ("different", False)
    assert "judged by itself" in row["notes"][-1]["text"]


def test_a_long_chain_of_unknown_parts():
    assert outcomes(function("regexp.Match(" + "s + " * 300 + '"§", s)'), "b", "[b]") == [
        "undecided"
    ]


def test_reordered_rules_are_undecided():
    rules = ["{regexp.MustCompile(`a`), 1},\n", "{regexp.MustCompile(`a+`), 2},\n"]
    code = function("", "var rules = []rule{\n§}")
    assert outcomes(code, "".join(rules), "".join(rules[::-1])) == ["undecided"]


def test_a_package_variable_is_shared():
    code = function("re.MatchString(s)", "var re = regexp.MustCompile(`§`)")
    (change,) = changes_of(edit(code, "a+", "a", "a.go"))
    assert change.new.use().shared_names == ("re",)


def test_a_wrapper_and_an_acceptance():
    code = "package a\nvar r = util.must(1, §\n"
    (row,) = rows_of(
        edit(code, '"a")', '"b") // regex-equiv: accept', "a.go"),
        ("pyproject.toml", SETTINGS, SETTINGS),
    )
    assert (row["outcome"], row["accepted"]) == ("different", True)


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [("[Kk]|[Mm]", "[KkMm]", "equivalent"), ("(?P<e>a)", "(?P<é>a)", "bad")],
    ids=ascii,
)
def test_patterns_are_read_as_go_reads_them(old, new, expected):
    assert outcomes(function("regexp.MustCompile(`§`).MatchString(s)"), old, new) == [expected]

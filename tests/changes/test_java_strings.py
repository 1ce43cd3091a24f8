"""Patterns that Java code keeps in strings, annotations and tables."""

import pytest

from .in_memory import changes_of, edit, verdict


def verdicts(members, old, new, *others):
    changes = changes_of(edit(f"class A {{ {members} }}", old, new, "A.java"), *others)
    return [verdict(change) for change in changes]


@pytest.mark.parametrize(
    ("body", "outcome"),
    [
        ('String p = "x"; p += "§"; s.matches(p)', "different"),
        ('String p = "x"; if (c) p += "§"; s.matches(p)', "different"),
        (
            'var b = new StringBuilder(); b.append(1).append("§"); s.split(b.toString())',
            "different",
        ),
        ('var b = new StringBuilder("§"); b.append(1); Pattern.compile("" + b)', "different"),
        ('String[] w = {"x"}; w[0] = "§"; Pattern.compile(w[0])', "different"),
        ('for (String p : List.of("§")) Pattern.compile(p)', "different"),
        ('s.matches(Pattern.quote(name) + "§")', "different"),
        ('Pattern.compile(name + "§", Pattern.DOTALL)', "different"),
    ],
)
def test_a_pattern_that_is_built_in_steps(body, outcome):
    assert verdicts(f"void f() {{ {body}; }}", "a", "b") == [outcome]


@pytest.mark.parametrize(
    ("annotation", "old", "new", "outcome"),
    [
        ('@Pattern(regexp = "§")', "a|ab", "ab|a", "equivalent"),
        ('@jakarta.validation.constraints.Pattern(regexp = "§")', "a", "a+", "different"),
        ('@Pattern(regexp = "§", flags = Pattern.Flag.CASE_INSENSITIVE)', "a", "A", "equivalent"),
        ('@Pattern(regexp = "a", flags = {§})', "Flag.DOTALL", "CASE_INSENSITIVE", "different"),
        ('@Pattern(regexp = "a", flags = §)', "ONE", "OTHER", "undecided"),
    ],
)
def test_bean_validation(annotation, old, new, outcome):
    assert verdicts(f"{annotation} String name;", old, new) == [outcome]


@pytest.mark.parametrize(
    ("members", "expected"),
    [
        ('private String W = "§"; boolean b = s.matches(W);', "equivalent"),
        ('private String W = "§"; boolean b = s.matches(W) && f(W);', "undecided"),
        ('public String W = "§"; boolean b = s.matches(W);', "equivalent"),
        ('String ID_REGEX = "§";', "undecided assumed-flags"),
    ],
)
def test_text_that_is_passed_on_may_become_part_of_a_pattern(members, expected):
    assert verdicts(members, "a|b", "[ab]") == [expected]


@pytest.mark.parametrize("call", ['Text.check("§")', 'new check("§")'])
def test_a_wrapper_of_the_project(call):
    text = '[[tool.regex-equiv.wrappers]]\nname = "check"\nmode = "search"\nsame = "strings"'
    settings = ("pyproject.toml", text, text)
    assert verdicts(f"Object x = {call};", "a", "a+", settings) == ["equivalent"]


def test_patterns_that_swap_rows_are_changes():
    rules = 'new Rule(Pattern.compile("%s"), 1), new Rule(Pattern.compile("%s"), 2)'
    old, new = rules % ("a", "b"), rules % ("b", "a")
    assert verdicts("Object t = List.of(§);", old, new) == ["different"] * 2


@pytest.mark.parametrize(
    ("members", "expected"),
    [
        ('void f(Element e) { e.matches("§"); }', []),
        ('void f() { StringUtils.split("§", ","); }', []),
        ('void f(String e) { e.matches("§"); }', ["different"]),
        ('void f(Object o) { if (o instanceof String e) e.matches("§"); }', ["different"]),
        ('void f() { String n = row.get("§"); Pattern.compile(n + "x"); }', []),
        ('void f() { Pattern.compile(String.format("%s§", n)); }', ["different"]),
        ('String g() { return "§"; } void f() { Pattern.compile(g()); }', ["different"]),
        ('void f() { Pattern.compile("x").matcher(s).replaceAll(m -> §(m.group())); }', []),
    ],
)
def test_which_edits_concern_a_pattern(members, expected):
    assert verdicts(members, "b", "c") == expected


def test_a_replacement_function_that_reads_another_group():
    members = 'Object o = Pattern.compile("(a)(b)").matcher(s).replaceAll(m -> m.group(§));'
    assert verdicts(members, "1", "2") == ["undecided"]

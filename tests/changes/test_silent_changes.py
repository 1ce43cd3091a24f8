"""Changes that leave the text of every pattern as it was."""

import pytest

from .in_memory import changes_of, edit

IMPORT = "import re\n"


def reasons(*edits):
    return [str(change.finding.answer) for change in changes_of(*edits)]


@pytest.mark.parametrize(
    "path, template, first, second",
    [
        ("a.py", IMPORT + "def f(s):\n§    return s", *(
            f"    s = re.sub('{old}', '{new}', s)\n" for old, new in ("ab", "bc")
        )),
        ("a.js", "f = s => s§", ".replace(/a/g, 'b')", ".replace(/b/g, 'c')"),
        ("a.js", "f = s => s§", "\n.replace(/a/g, 'b')", "\n.replace(/b/g, 'c')"),
        ("A.java", "class A { String f(String s) { return s§; } }", *(
            f'.replaceAll("{old}", "{new}")' for old, new in ("ab", "bc")
        )),
    ],
)  # fmt: skip
def test_reordered_substitutions_are_undecided(path, template, first, second):
    (reason,) = reasons(edit(template, first + second, second + first, path))
    assert "now comes before one that it used to follow" in reason


def test_reordered_tests_and_functions_are_no_change():
    tests = "a = re.search('a', s)\n", "b = re.search('b', s)\n"
    functions = [f"def {name}(s):\n    return re.sub('{name}', '', s)\n" for name in "fg"]
    for first, second in (tests, functions):
        assert not reasons(edit(IMPORT + "§", first + second, second + first))


@pytest.mark.parametrize(
    "path, template, old, new",
    [
        ("a.py", "from library import ID\nok = ID.§(s)", "match", "search"),
        ("a.py", "def f(rule, s):\n    return rule.sub(r'§', s)", r"\1", r"\2"),
        ("a.js", "import { ID } from 'library'\nx = s.replace(ID, '§')", "$1", "$2"),
        ("A.java", "class A { boolean f() { return B.ID.matcher(s).§(); } }", "matches", "find"),
        ("A.java", "class A { boolean f(Matcher m) { return m.§(); } }", "find", "matches"),
        ("a.go", "package a\nvar x = b.ID.§(s)", "FindString", "MatchString"),
    ],
)
def test_a_changed_call_on_a_pattern_that_was_not_found_is_undecided(path, template, old, new):
    (reason,) = reasons(edit(template, old, new, path))
    assert "looks like a changed call" in reason


@pytest.mark.parametrize(
    "template, old, new, outcome",
    [
        ("R = re.compile('a')\nfilter(R.§, xs)", "match", "fullmatch", "different"),
        ("m = re.compile('a').§", "match", "fullmatch", "different"),
        ("m = re.match('(a)(b)', s)\nm.expand(r'§')", r"\1", r"\2", "undecided"),
        ("R = compiled(r'^[a-z]+$'§)", ", re.I", "", "different"),
    ],
)
def test_a_changed_call_that_is_made_indirectly(template, old, new, outcome):
    assert [each.outcome for each in changes_of(edit(IMPORT + template, old, new))] == [outcome]


@pytest.mark.parametrize(
    "template, old, new",
    [
        ("ok = ID.match(§)", "s", "s.strip()"),
        ("items = tree.§('a')", "find", "findall"),
        ("# ID.§(s)", "match", "search"),
    ],
)
def test_other_edits_to_such_a_line_are_no_change(template, old, new):
    assert not reasons(edit(template, old, new))


def test_a_comment_accepts_a_changed_call():
    (change,) = changes_of(edit("ok = ID.§", "match(s)", "search(s)  # regex-equiv: accept"))
    assert change.accepted


@pytest.mark.parametrize(
    "path, template",
    [
        ("a.py", IMPORT + "P = re.compile('a')\ndef f(s, §):\n    return P.match(s, §)"),
        ("a.py", IMPORT + "def f(s):\n    § = len(s)\n    return re.sub('a', '', s, count=§)"),
        ("a.py", IMPORT + "def f(s, §):\n    return re.match('old' + re.escape(§), s)"),
        ("a.js", "function f(s, §) {\n  return RegExp('^' + §).test(s)\n}"),
        ("a.php", "<?php function f($s, $§) {\n  return preg_match('/^' . $§ . '/', $s);\n}"),
    ],
)
def test_renaming_a_variable_is_no_change(path, template):
    assert not reasons(edit(template, "old", "fresh", path))


@pytest.mark.parametrize(
    "template",
    [
        "def f(s, old, new):\n    return P.match(s, §)",
        "def f(s, old, new):\n    a = P.match(s, §)\n    return P.match(s[1:], §)",
        "def f(s, old, new):\n    old, new = §, 0\n    return P.match(s, §)",
    ],
)
def test_switching_to_another_variable_is_undecided(template):
    (reason,) = reasons(edit(IMPORT + "P = re.compile('a')\n" + template, "old", "new"))
    assert "other arguments changed" in reason


def test_the_report_points_to_the_edited_constant():
    code = IMPORT + "A = '§'\n\n\nok = bool(re.fullmatch(A + 'b', s))"
    (change,) = changes_of(edit(code, "a", "c"))
    assert (change.line, change.as_dict()["edited_lines"]) == (5, [2])


@pytest.mark.parametrize("new", ["x = m[1]\ng(x, m[2])", "x = m[2]\ng(m[1], x)"])
def test_moving_a_group_into_a_variable_is_no_change(new):
    assert not reasons(edit(IMPORT + "m = re.match('(a)(b)', s)\n§", "g(m[1], m[2])", new))


def test_a_formatted_integer_is_only_tried_as_a_number():
    (change,) = changes_of(edit(IMPORT + "re.fullmatch('§%d' % n, s)", "(?!a)", ""))
    assert change.outcome == "undecided"


@pytest.mark.parametrize(
    "new, outcome, remark",
    [("{,%d}", "undecided", None), ("{1,%d}", "different", "this is when n is '2'")],
)
def test_an_unknown_count_is_only_tried_as_a_number(new, outcome, remark):
    (change,) = changes_of(edit(IMPORT + "re.fullmatch('a§' % n, s)", "{0,%d}", new))
    assert (change.outcome, change.as_dict()["remark"]) == (outcome, remark)


def test_renaming_the_targets_of_groups_is_no_change():
    code = IMPORT + "def f(s):\n    § = re.match('(a)(b)', s).groups()\n    return §"
    assert not reasons(edit(code, "x, y", "y, z"))


def test_a_pattern_that_becomes_unreadable_is_not_compared_with_its_fragment():
    code = IMPORT + "W = [r'\\d+'§\nre.findall('|'.join(W), s)"
    changes = changes_of(edit(code, ", '[a-z]+']", "]\nW.insert(0, '[a-z]+')"))
    assert {change.outcome for change in changes} - {"added"} == {"undecided"}


def test_a_changed_call_on_a_matcher_is_reported_once():
    code = 'class A { boolean f() {\nMatcher m = Pattern.compile("^a$").matcher(s);\nreturn m.§; }}'
    assert len(changes_of(edit(code, "lookingAt()", "find()", "A.java"))) == 1


@pytest.mark.parametrize("key", ["not", "if", "then", "else", "propertyNames"])
def test_a_pattern_that_moves_under_a_condition_of_a_schema_is_undecided(key):
    moved = "a.schema.json", '{"pattern": "a"}', f'{{"{key}": {{"pattern": "a"}}}}'
    assert [change.outcome for change in changes_of(moved)] == ["undecided"]


@pytest.mark.parametrize(
    "path, template, outcome",
    [
        ("A.java", 'class A { Object x = new Rule("AL", "[0-9]{§}"); }', "different"),
        ("A.java", 'class A { String[] x = {"a", "[0-9]{§}"}; }', "different"),
        ("a.js", "rule('AL', '[0-9]{§}')", "different"),
        ("a.js", "x = ['a', '[0-9]{§}']", "different"),
    ],
)
def test_a_string_that_is_passed_on_or_listed_is_judged_by_itself(path, template, outcome):
    assert [change.outcome for change in changes_of(edit(template, "1", "2", path))] == [outcome]


def test_the_same_pieces_in_another_form_are_equivalent_for_every_value():
    (change,) = changes_of(edit(IMPORT + "re.match(§, s)", "'<%s>' % tag", "f'<{tag}>'"))
    assert change.outcome == "equivalent" and "every value" in change.as_dict()["remark"]


def test_a_renamed_variable_in_a_formatted_string_is_the_same_part():
    code = IMPORT + "def f(s, §):\n    return re.match(f'^{§}', s)"
    assert [change.outcome for change in changes_of(edit(code, "a", "b"))] == []

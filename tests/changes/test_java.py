"""Which patterns a diff finds in Java, and how it compares them."""

import pytest

from .in_memory import changes_of, edit, patterns_in, question_for, rows_of, verdict


def method(body, fields=""):
    return f"class A {{ {fields} void f(String s) {{ {body}; }} }}"


@pytest.mark.parametrize(
    ("expression", "text"),
    [
        (r'"\\d\u0041\t"', "\\dA\t"),
        (r""" "a" + 'b' + '"' + '\\' + 12""", 'ab"\\12'),
        ("'a' + \"b\"", "ab"),
        (r'Pattern.quote("a\\Eb")', r"\Qa\E\\E\Qb\E"),
        ('String.join("|", "a", "b")', "a|b"),
        ('String.format("%s-%s!", "a", 1)', "a-1!"),
        ('"a{%d}%%".formatted(2)', "a{2}%"),
        ('String.format("a")', "a"),
        ('"""\n  a"b"""', 'a"b'),
    ],
)
def test_the_text_of_an_expression(expression, text):
    assert patterns_in("A.java", method(f"Pattern.compile({expression})")) == [text]


@pytest.mark.parametrize(
    ("body", "patterns"),
    [
        ('java.util.regex.Pattern.compile("a")', "a"),
        ('compile("a")', ""),
        ('Pattern p = other.compile("a")', ""),
        ('Pattern p = split("a")', ""),
        ("Pattern.compile()", ""),
        ('Pattern.matches("a", s)', "a"),
        ('Pattern.matches("a", s, t); other.matches("a", s)', ""),
        ('s.matches("a"); s.split("b"); s.split("c", 2); s.replaceAll("d", t)', "a b c d"),
        ('s.matches(t); s.replaceAll(t, "a"); somePattern.split(t, 2)', ""),
        ('Pattern.compile("a").split("b")', "a"),
        ('Pattern p = Pattern.compile("a"); p.split("b")', "a"),
        ('s.trim().split("a")', "a"),
        ('String a = "a"; other.a(); s.split(a)', "a"),
        ('String a = "a"; t = a; u = o.a; a.b = 1; s.split(a)', "a"),
    ],
)
def test_which_calls_take_a_pattern(body, patterns):
    assert patterns_in("A.java", method(body)) == patterns.split()


def test_a_static_import_of_compile():
    code = "import static java.util.regex.Pattern.compile;" + method('compile("a")')
    assert patterns_in("A.java", code) == ["a"]


def test_each_set_of_flags_is_another_pattern():
    code = method('Pattern.compile("§", x ? 0 : Pattern.DOTALL).asPredicate()')
    rows = rows_of(edit(code, ".", r"[\\s\\S]", "A.java"))
    assert {row["right_flags"]: row["outcome"] for row in rows} == {
        "": "different",
        "s": "equivalent",
    }


@pytest.mark.parametrize(
    ("fields", "body"),
    [
        ("", 'Pattern.matches(s + "§", s)'),
        ('String s = "x";', 'Pattern.compile(s + "§")'),
        ('String p = "x";', 'for (String p : t) Pattern.compile(p + "§")'),
        ("", "Pattern.compile('x' + 'y' + \"§\")"),
        ("", "Pattern.compile('x' + 1 + \"§\")"),
        ("", 'Pattern.compile("§" + 1_0)'),
        ("", 'Pattern.compile("§" + 010)'),
        ("", r'Pattern.compile("§\d")'),
        ("", 'Pattern.compile("§" + Pattern.quote())'),
        ("", 'Pattern.compile("§" + String.format())'),
        ("", 'Pattern.compile(Other.quote("§"))'),
        ("", 'Pattern.compile(Other.join("§", "x", "y"))'),
        ("", 'Pattern.compile(String.join("§", list))'),
        ("", 'Pattern.compile(String.format("§%5s", "x"))'),
        ("", 'Pattern.compile(String.format("§%s"))'),
        ("", 'Pattern.compile("§", flags)'),
        ("", 'Pattern.compile("§", Pattern.DOTALL & Pattern.COMMENTS)'),
    ],
)
def test_an_edit_to_a_pattern_that_is_not_evaluated_is_reported(fields, body):
    (change,) = changes_of(edit(method(body, fields), "a", "b", "A.java"))
    assert change.new.unreadable
    if change.outcome != "undecided":
        assert change.outcome == "different"
        assert change.as_dict()["remark"].startswith("this is when ")


@pytest.mark.parametrize(
    ("argument", "flags"),
    [
        ("0", ""),
        ("DOTALL", "s"),
        ("Pattern.MULTILINE | (F + java.util.regex.Pattern.COMMENTS)", "imx"),
    ],
)
def test_flags(argument, flags):
    body = f'Pattern.compile("§", {argument}).asPredicate()'
    code = method(body, "static final int F = Pattern.CASE_INSENSITIVE;")
    (row,) = rows_of(edit(code, "0", "[0]", "A.java"))
    assert (row["name"], row["right_flags"]) == ("A.f", flags)


@pytest.mark.parametrize(
    ("flag", "old", "new", "outcome"),
    [
        ("UNIX_LINES", ".", r"[^\\n]", "equivalent"),
        ("DOTALL", ".", r"[\\s\\S]", "equivalent"),
        ("LITERAL", "a", "[a]", "different"),
        ("CASE_INSENSITIVE", "é", "É", "different"),
        ("CASE_INSENSITIVE | Pattern.UNICODE_CASE", "é", "É", "equivalent"),
        ("UNICODE_CASE", r"\\d", "[0-9]", "equivalent"),
        ("UNICODE_CHARACTER_CLASS", r"\\d", "[0-9]", "different"),
        ("CANON_EQ", "a", "[a]", "undecided"),
    ],
)
def test_a_flag_has_the_meaning_that_the_jdk_gives_it(flag, old, new, outcome):
    code = method(f'Pattern.compile("§", Pattern.{flag}).asMatchPredicate()')
    (change,) = changes_of(edit(code, old, new, "A.java"))
    assert change.outcome == outcome


MATCHER = "Matcher m = P.matcher(s);"


@pytest.mark.parametrize(
    ("body", "question"),
    [
        ('s.matches("§")', "fullmatch strings"),
        ('Pattern.matches("§", s)', "fullmatch strings"),
        ('s.split("§")', "finditer spans"),
        ('s.replaceFirst("§", "x")', "search output"),
        (r's.replaceAll("§", "$2${n}\\$1")', "finditer output"),
        ('s.replaceAll("§", s)', "finditer groups"),
        ("P.splitAsStream(s)", "finditer spans"),
        ("P.asPredicate()", "search strings"),
        ("P.asMatchPredicate()", "fullmatch strings"),
        ("P.matcher(s).matches()", "fullmatch strings"),
        ("P.matcher(s).lookingAt()", "match strings"),
        ("P.matcher(s).find()", "search strings"),
        ("M m.matches(); m.group()", "fullmatch spans"),
        ('M m.find(); m.start(2); m.end("n"); m.group(0)', "search groups 2 n"),
        ("M m.find(); m.group(i)", "search groups"),
        ("M m.find(); m.find()", "finditer spans"),
        ("M m.lookingAt(); m.lookingAt()", "match strings"),
        ("M while (m.find()) m.group(1)", "finditer groups 1"),
        ("M do { m.find(); } while (x)", "finditer spans"),
        ("M for (String t : list) m.find()", "finditer spans"),
        ("for (Matcher m = P.matcher(s); m.find(); ) g()", "finditer spans"),
        ("for (String t : list) { M m.find(); }", "search strings"),
        ("while (x) { M if (m.find()) g(); }", "search strings"),
        ('M m.replaceFirst("$1"); m.group(2)', "search groups 2 1"),
        ("P.matcher(s).find(1)", "search strings"),
        ("P.matcher(s).results().map(r -> r.group(2))", "finditer groups 2"),
        ("P.matcher(s).region(1, 2)", "strictest"),
        ("P.matcher(s).replaceAll()", "strictest"),
        ("M m.find(); g(m)", "strictest"),
        ("P.pattern().matches()", "strictest"),
        ("other.split(P)", "strictest"),
        ("Object x = P.split", "strictest"),
        ("kept = P.matcher(s); kept.find()", "strictest"),
    ],
)
def test_how_a_pattern_is_applied(body, question):
    body = body.replace("M ", MATCHER).replace("P.", 'Pattern.compile("§").')
    code = method(body.replace("(P)", '(Pattern.compile("§"))'), "Matcher kept;")
    assert question_for("A.java", code) == question


@pytest.mark.parametrize(
    ("fields", "body", "is_public"),
    [
        ("Pattern p = P;", "", True),
        ("public static Pattern p = P;", "", True),
        ("static private Pattern p = P;", "", False),
        ("private Pattern q = P; Pattern p = q;", "", True),
        ("", "Pattern p = P;", False),
    ],
)
def test_a_field_is_public_unless_it_is_private(fields, body, is_public):
    code = method(f"{body} p.asPredicate()", fields).replace("P;", 'Pattern.compile("§");')
    (change,) = changes_of(edit(code, "a", "a+", "A.java"))
    assert verdict(change) == "equivalent" + " other-uses" * is_public

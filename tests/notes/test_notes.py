"""Each kind of note is given where it applies, and only there."""

import json
import pickle
import shlex

import pytest

import regex_equiv as rx

from ..support.command import run

JS, PCRE2, TEXTBOOK = ({"dialect": name} for name in ("javascript", "pcre2", "textbook"))
JAVA, PHP, ERE, BRE = ({"dialect": name} for name in ("java", "php", "posix-ere", "posix-bre"))
WITH_NOTE = [
    ("looks-like-literal", r"/^\d+$/", "/^[a-z]+$/", PCRE2),
    ("looks-like-literal", "/abc/i", "abc", JS),
    ("looks-like-literal", r"#\d+#", r"\d+", PCRE2),
    ("looks-like-literal", r'r"\d+"', r"\d+", {}),
    ("looks-like-literal", r"re.compile('a+')", "a+", {}),
    ("notation", "(a+b)*", "(a*b*)*", {}),
    ("notation", "a|ε", "a?", {}),
    ("notation", "^a+ ", "^a+", {}),
    ("notation", "a\u200b", "a", {}),
    ("notation", "[[:alpha:]]", "[a-z]", JS),
    ("notation", r"\\d+", "[0-9]+", {}),
    ("notation", r"a\{2\}", "aa", {}),
    ("notation", "(a+!)b", "ab+b", TEXTBOOK),
    ("notation", "a+φ", "a", TEXTBOOK),
    ("notation", "", "", {}),
    ("matches-nothing", "a^b", "a$b", {}),
    ("matches-nothing", "a", r"\w+(?=\()", {}),
    ("outside-alphabet", r"\d+", "[0-8]+", {"alphabet": "ASCII"}),
    ("outside-alphabet", "[a-c]", "[ac]", {"alphabet": "a-c"}),
    ("outside-alphabet", "a*", "b*", {"alphabet": ""}),
    ("outside-alphabet", "a|b", "a|c", {"alphabet": "a"}),
    ("outside-alphabet", "a|é", "a", {"alphabet": rx.ASCII}),
    ("ascii-agrees", r"\d+", "[0-9]+", {}),
    ("ascii-agrees", r"\bx", "(?a:\\b)x", {"mode": "search"}),
    ("search-differs", "abc", "^abc$", {}),
    ("search-differs", "a|ab", "ab|a", {"same": "spans"}),
    ("engine-version", "a{,2}", "a{0,2}", PCRE2),
    ("engine-version", r"\p{Lu}", r"\p{Ll}", {**PCRE2, "flags": "iu"}),
    ("engine-version", r"(?<=cats?\b)", r"(?<=cat|cats)\b", {**PCRE2, "mode": "search"}),
    ("engine-version", r"\d", r"\p{Nd}", {**PCRE2, "flags": "u"}),
    ("engine-version", r"\p{sc=Garay}", "(?!)", {**PCRE2, "flags": "u"}),
    ("engine-version", "b(?:b(?1)|(a*b))", "b", PCRE2),
    ("engine-version", "(?=b)x?b", "b", PCRE2),
    ("engine-version", "(?:ab|a)b+b", "ab+b", PCRE2),
    ("engine-version", "(..|a)(?:a+?){2}", "b", PCRE2),
    ("engine-version", r"\ba", "a", {"dialect": "java"}),
    ("engine-version", r"[\t]", "t", {"dialect": "posix-ere"}),
    ("line-break", "[[:cntrl:]]", "[\x01-\t\v-\x1f]|[[:cntrl:]]x", {"dialect": "posix-ere"}),
    ("looks-like-literal", '"a+"', "a+", {"dialect": "java"}),
    ("notation", r"\(a\|b\)", "a", {}),
    ("notation", r"[0-9]\+", "a", {"dialect": "posix-ere"}),
    ("notation", "(a|b)", "a", {"dialect": "posix-bre"}),
    ("engine-version", "0A|0[aA]", "0[Aa]", {"dialect": "go"}),
    ("engine-version", "(?i:a)b", "[aA]b", JS),
    ("matches-everything", "x?", "y*", {"mode": "search"}),
    ("matches-everything", "^|a", "", {"mode": "match"}),
    ("locale", "[b-e]", "[bcde]", ERE),
    ("locale", "[^!-~]", "[^[:graph:]]", {**ERE, "alphabet": rx.ASCII}),
    ("notation", "$+aa*$", "a*", {"dialect": "textbook", "alphabet": "ab"}),
    ("locale", "[^0-9]", "[^[:digit:]]", ERE),
    ("locale", "[0-9a-f]", "[[:digit:]a-f]", ERE),
    ("locale", "[üö]", "ü|ö", ERE),
    ("locale", "ü+", "(ü)+", ERE),
    ("locale", rx.parse("[üö]", **ERE), "[üö]", {}),
    ("gnu-extension", r"\s", "[[:space:]]", ERE),
    ("gnu-extension", r"x\|y", r"y\|x", BRE),
    ("gnu-extension", r"x\?", r"x\{0,1\}", BRE),
    ("gnu-extension", r"(x)\1", "xx", ERE),
    ("empty-matches", "x*", "x+", {**ERE, "mode": "finditer", "same": "spans"}),
    ("engine-version", r"\p{Upper}", "[a-z]", {**JAVA, "flags": "i"}),
    ("engine-version", "[a-f&&[a]b]", "[ab]", JAVA),
    ("engine-version", "(?<=a{1,})b", "b", JAVA),
    ("engine-version", "((a)b){0,1}", "(ab)?", JAVA),
    ("engine-version", r"\ude00", "b", JAVA),
    ("engine-version", "/k/ir", "/k/i", PHP),
    ("engine-version", r"/[\k]/", "/k/", PHP),
    ("engine-version", r"/\p{Kawi}/", "/k/", PHP),
    ("engine-version", f"/(?<{'n' * 33}>k)/", "/k/", PHP),
    ("looks-like-literal", "'/x+/i'", "/x+/i", PHP),
    ("looks-like-literal", '"#x+#"', "/x+/", PHP),
    ("notation", "(a+$)b", "ab+b", TEXTBOOK),
    ("notation", "(a+$)b", "ab+b", {**TEXTBOOK, "alphabet": "ab"}),
]
WITHOUT_NOTES = [
    ("x?", "x{0,1}", {"mode": "search", "same": "spans"}),
    ("^x?$", "^x{0,1}$", {"mode": "search"}),
    ("(a+b)*", "(a*b*)*", TEXTBOOK),
    ("a$", "a$+a$", {**TEXTBOOK, "alphabet": "a$"}),
    ("[a-z]+[0-9]", "[a-z][a-z]*[[:digit:]]", ERE),
    ("[a-f]|[a-z]", "[a-z]", ERE),
    ("[b-e]", "[bcde]", {**ERE, "alphabet": rx.ASCII}),
    ("[a-z]", "[a-y]", ERE),
    (r"\w+", r"\w\w*", ERE),
    ("grün|blau", "blau|grün", ERE),
    (rx.parse("grün", **ERE), "grün", {}),
    ("x*", "x+", {**ERE, "flags": "S", "mode": "finditer", "same": "spans", "alphabet": "x"}),
    ("'x+'i", "/x+/i", PHP),
    (r"(?i)\p{Alpha}(a){0,1}", "(?i)[a-z]a?", JAVA),
    (r"\(\d\)", r"\|\|", {}),
    (r"\(a\|b\)", "f(x)", {"dialect": "posix-bre"}),
    ("İ|[İı]", "İ|ı", {"dialect": "re2", "mode": "match"}),
    ("(?:ab|c)b+b", "ab+b", PCRE2),
    ("(ab)*a", "a(ba)*", {}),
    ("a+", "a*", {}),
    (r"/\*.*?\*/", r"/\*.*\*/", {}),
    (r'"[^"]*"', r'".*"', {}),
    ("(?!)", "a", {}),
    ("∅", "a∅", TEXTBOOK),
    ("(a+b+c+d+e)*", "(e+d+c+b+a)*", TEXTBOOK),
    ("abc", "^abc$", {"mode": "fullmatch"}),
    (r"\d+", "[0-9]+", {"alphabet": rx.ASCII}),
    (r"\d|ab", "[0-9]", {}),
    ("a b # c ", "ab", {"flags": "x"}),
    (r"\p{L}", r"\p{Lu}", {**PCRE2, "flags": "u"}),
    (r"/\d/", "/[0-9]/", {**JS, "literal": True}),
]


def kinds(result):
    return {note.kind for note in result.notes}


@pytest.mark.parametrize(("kind", "left", "right", "options"), WITH_NOTE, ids=ascii)
def test_the_note_is_given(kind, left, right, options):
    result = rx.compare(left, right, **options)
    assert kind in kinds(result)
    assert all(note.text.isprintable() for note in result.notes)
    assert [note["kind"] for note in result.as_dict()["notes"]] == [n.kind for n in result.notes]
    assert pickle.loads(pickle.dumps(rx.compare(left, right, **options))).notes == result.notes


@pytest.mark.parametrize(("left", "right", "options"), WITHOUT_NOTES, ids=ascii)
def test_no_note_is_given(left, right, options):
    assert rx.compare(left, right, **options).notes == ()


def test_relations_have_notes():
    assert kinds(rx.relate(r"\d", "[0-9]")) == {"ascii-agrees"}
    assert kinds(rx.relate("abc", "^abc$")) == {"search-differs"}


def test_lone_surrogates_are_part_of_the_question_or_noted():
    left = rx.parse(r"^[^\uD800-\uDFFF]*$", flags="u", **JS)
    assert rx.compare(left, rx.parse("^[^]*$", **JS)).counterexample == "\ud800"
    across = rx.compare(rx.parse("(?s).*"), rx.parse("[^]*", **JS))
    assert across.equivalent
    assert kinds(across) == {"well-formed-only"}


def test_a_note_costs_nothing_until_it_is_read(monkeypatch):
    monkeypatch.setattr("regex_equiv.notes.verdict.Circumstances.notes", lambda self: 1 / 0)
    assert rx.equivalent("abc", "^abc$")
    result = rx.compare("abc", "^abc$")
    with pytest.raises(ZeroDivisionError):
        kinds(result)


def test_notes_go_to_standard_error_and_leave_the_status():
    done = run("abc", "^abc$")
    assert (done.returncode, done.stdout) == (0, "equivalent (python, fullmatch, same strings)\n")
    assert done.stderr.startswith("note: ")
    assert "--mode search" in done.stderr
    assert run("abc", "^abc$", "--mode", "fullmatch").stderr == ""
    done = run("--json", r"\d", "[0-9]")
    assert [note["kind"] for note in json.loads(done.stdout)["notes"]] == ["ascii-agrees"]
    assert run("--ascii", r"\d", "[0-9]").returncode == 0


def test_batch_rows_are_noted():
    done = run("batch", input="left,right,right_file\na,,m.jff\n")
    assert [note["kind"] for note in json.loads(done.stdout)["notes"]] == ["unread-column"]
    done = run("batch", input="name,left,right\nAnn,a,a\nBob,,\n")
    assert [len(json.loads(line)["notes"]) for line in done.stdout.splitlines()] == [0, 1]
    assert "note: 1 row" in done.stderr


@pytest.mark.parametrize(
    ("dialect", "left"),
    [("posix-ere", "^ *;"), ("posix-bre", "^ *;"), ("python", "^ *;"), ("php", "/^ *;/")],
)
def test_the_advice_on_line_breaks_leaves_out_only_newlines(dialect, left):
    command = ["--left-dialect", dialect, "--right-dialect", "posix-ere", "--mode", "search"]
    command += ["--ascii", "--json", left, "^[[:space:]]*;"]
    (note,) = json.loads(run(*command).stdout)["notes"]
    advice = shlex.split(note["text"].partition(" add ")[2])
    assert json.loads(run(*command, *advice).stdout)["counterexample"] == "\t;"


@pytest.mark.parametrize(
    ("left", "right", "options", "expected"),
    [
        ("a^b", "a", {}, "the left side matches no string; check its anchors"),
        ("a", "a^b", {}, "the right side matches no string; check its anchors"),
        ("a", "b", {"within": "a"}, "the right side matches no string among these inputs"),
        ("a|b", "a", {"alphabet": "a"}, "need it were not compared; add to it"),
        ("a|éü", "a", {"alphabet": rx.ASCII}, "need them were not compared; drop --ascii"),
        ("a", "a ", {}, "the right pattern ends in ' '"),
        ("a\nb", "a", {}, "the left pattern has line breaks"),
        ("a\rb", "a", {}, "the left pattern has line breaks"),
        ("(?:a)\nb", "a", {}, "the left pattern has line breaks"),
        ("a[]", "a", JS, "the left side matches no string"),
        ("aa?", "a{,2}", PCRE2, "in the right pattern, "),
        ("(a)b", "a(b)()", {"same": "groups"}, "they agree on the whole match, which --groups 0"),
        ("(a)(b)", "a(b)", {"same": "groups"}, "these groups: --groups 2=1"),
        ("(?P<x>a)(b)", "(?P<y>a)(b)", {"same": "groups"}, "these groups: --groups 1,2"),
        ("(?P<x>a)(b)", "(?P<x>a)b", {"same": "groups"}, "these groups: --groups x"),
        ("(?P<x>a)", "(?P<y>(?P<x>a))", {"same": "groups"}, "these groups: --groups x"),
        ("(?P<x>a)", "((?P<x>a))", {"same": "groups"}, "these groups: --groups x"),
    ],
    ids=ascii,
)
def test_a_note_names_the_right_side_and_remedy(left, right, options, expected):
    assert any(expected in note.text for note in rx.compare(left, right, **options).notes)

"""The verdict on an edit to a pattern or to the code that applies it, and its explanation."""

import pytest

from .in_memory import changes_of, edit, rows_of, verdict


def python(old, new):
    return "a.py", f"import re\n{old}", f"import re\n{new}"


def python_edit(template, old, new):
    return edit(f"import re\n{template}", old, new)


KEPT = "keep(re.compile(r'§'))"


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("not re.match('a', s)", "not re.search('a', s)", "different"),
        ("not re.match('^a', s)", "not re.search('^a', s)", "equivalent"),
        ("not re.search('^a', s)", "not re.match('a', s)", "equivalent"),
        (r"not re.fullmatch('a', s)", r"not re.search(r'^a\Z', s)", "equivalent"),
        ("re.match('a', s)[0]", "not re.search('^a+', s)", "different"),
        ("not re.match('a', s)", "re.search('^a+', s)[0]", "different"),
        ("not re.match('a', s)", "re.match('a', s)[0]", None),
        ("not re.match('a', s)", "keep(re.compile('a'))", None),
        ("keep(re.compile('a'))", "not re.match('a', s)", None),
        ("not re.match(p, s)", "not re.search(p, s)", "different"),
        ("not re.match('a', s)", "keep(re.compile('a+'))", "different"),
        ("keep(re.compile('a'))", "not re.match('a+', s)", "different"),
        ("not re.search('a', s)", "re.findall('[a]', s)", "undecided"),
        ("re.findall('a', s)", "not re.search('[a]', s)", "undecided"),
        ("not re.compile('a').match(s, 1)", "not re.compile('[a]').search(s)", "undecided"),
        (
            "r = re.compile('a'); not r.match(s)",
            "r = re.compile('a'); not r.match(s), not r.search(s)",
            None,
        ),
        (
            "r = re.compile('a'); not r.match(s)",
            "r = re.compile('[a]'); not r.match(s), not r.search(s)",
            "equivalent",
        ),
        (
            "r = re.compile('a'); not r.match(s)",
            "r = re.compile('a+'); not r.match(s), r.search(s)[0]",
            "different",
        ),
        (
            "r = re.compile('a'); not r.match(s), r.search(s)[0]",
            "r = re.compile('a+'); not r.match(s)",
            "different",
        ),
        (
            "_r = re.compile('a'); not _r.match(s)",
            "_r = re.compile('a+'); not _r.match(s), not _r.search(s)",
            "equivalent",
        ),
        (
            "_r = re.compile('a'); not _r.match(s), not _r.search(s)",
            "_r = re.compile('a+'); not _r.match(s)",
            "equivalent",
        ),
        ("re.match('(a)(b)', s)[1]", "re.match('(a)b', s).groups()", "different"),
        ("re.match('(a)(b)', s).groups()", "re.match('(a)b', s)[1]", "different"),
        ("re.match('(a)(b)', s).group(1, 2)", "re.match('(a)b', s)[1]", "undecided"),
        ("re.match('(a)b', s)[1]", "re.match('(a)(b)', s).group(2, 1)", "undecided"),
        ("re.match('(a)(b)', s).group(1, 2)", "re.match('((a)(b))', s).group(2, 3)", "equivalent"),
        ("re.match('(a)(b)', s).group(1, 2)", "re.match('((a)(b))', s).group(3, 2)", "different"),
        ("re.match('(a)b', s)[1]", "re.match('()(a)(b)', s).group(2, 3)", "different"),
        ("re.match('(a)', s)[1]", "re.match('(?P<n>a)', s)['n']", "equivalent"),
        ("re.match('(a)', s)[1]", "re.match('a', s)[1]", "different"),
        ("re.match('(a)(b)', s).group(1, 2)", "re.match('(a)([b])', s).group(2, 1)", "different"),
    ],
)
def test_edits_to_the_code_around_a_pattern(old, new, expected):
    assert [change.outcome for change in changes_of(python(old, new))] == [expected] * bool(
        expected
    )


@pytest.mark.parametrize("options", [{"mode": "search"}, {"same": "spans"}])
def test_a_change_of_mode_does_not_count_if_the_comparison_is_given(options):
    assert changes_of(python("not re.match('a', s)", "not re.search('a', s)"), **options) == []


@pytest.mark.parametrize(
    ("options", "mode", "same"),
    [({"mode": "match"}, "match", "strings"), ({"same": "groups"}, "search", "groups")],
)
def test_a_given_comparison_replaces_the_strictest_one(options, mode, same):
    (row,) = rows_of(python_edit(KEPT, "(a)", "a"), **options)
    assert (row["mode"], row["same"], row["use_is_visible"]) == (mode, same, True)
    assert (row["outcome"], row["notes"]) == ("equivalent" if mode == "match" else "different", [])


def test_a_given_comparison_gets_no_note_on_other_uses():
    assert list(map(verdict, changes_of(python_edit(KEPT, "a", "a+"), mode="match"))) == [
        "equivalent"
    ]


@pytest.mark.parametrize(
    ("files", "outcome", "reason"),
    [
        (python_edit(KEPT, "(", "a"), "undecided", "the old pattern was not valid: missing )"),
        (python_edit(KEPT, "a", "("), "bad", "in the right pattern"),
        (python_edit(KEPT, "[", "("), "bad", "in the right pattern"),
        (python("re.compile(p)", "re.compile('a')"), "undecided", "the old pattern cannot be read"),
        (
            python("re.findall('a', s)", "re.match('[a]', s)"),
            "undecided",
            "now for a match at the start",
        ),
        (("a.js", "f(/a/g)", "f(/a/)"), "undecided", "the flag g changed"),
        (("a.js", "f(/0/i)", "f(/0/g)"), "undecided", "the flag g changed"),
        (("a.js", "f(/a/)", "f(RegExp('a', 'z'))"), "bad", "flag"),
        (("a.js", "f(RegExp('a', 'z'))", "f(/a/)"), "undecided", "the old pattern was not valid"),
    ],
)
def test_reasons(files, outcome, reason):
    (row,) = rows_of(files)
    assert row["outcome"] == outcome
    assert reason in row["reason"]


@pytest.mark.parametrize(
    ("old", "new", "outcome"),
    [
        ("f(/0/g)", "f(/0/gi)", "equivalent"),
        (r"f(/[^]+/)", r"f(/^[^]+/)", "equivalent"),
        (r"f(/[^]+/y)", r"f(/^[^]+/y)", "different"),
        ("f(/a|ab/)", "f(/a/)", "equivalent"),
    ],
)
def test_the_strictest_comparison_has_only_the_modes_of_javascript(old, new, outcome):
    assert [change.outcome for change in changes_of(("a.js", old, new))] == [outcome]


@pytest.mark.parametrize(
    ("template", "old", "new", "holds"),
    [
        (KEPT, "a", "b", ""),
        (KEPT, "(a)", "a", "finditer:spans fullmatch:spans"),
        (KEPT, "a", "a+", "search:strings match:strings"),
        (KEPT, "a|ab", "a", "finditer:groups"),
        (KEPT, "a|ab", "ab|a", "search:strings match:strings fullmatch:groups"),
        (KEPT, "a", "^a", "match:groups fullmatch:groups"),
        (KEPT, "(?s).", "(?s)^.", "search:groups fullmatch:groups"),
        (KEPT, "a", "(?s).*a", "search:strings"),
        ("not re.match('§', s)", "a", "b", ""),
        ("re.match('§', s)[0]", "a", "a+", "match:strings"),
        ("re.fullmatch('§', s).groups()", "(a)", "a", "fullmatch:spans"),
        ("re.findall('§', s)", "a", "a+", "search:strings"),
    ],
)
def test_the_weaker_comparisons_that_still_hold(template, old, new, holds):
    (row,) = rows_of(python_edit(template, old, new))
    found = [f"{check['mode']}:{check['same']}" for check in row["holds"]]
    # Saying that the strings agree is optional beside a stricter comparison in the same mode.
    if "search:groups" in found:
        found = [check for check in found if check != "search:strings"]
    assert found == holds.split()


def test_a_weaker_comparison_that_is_undecided_is_not_said_to_hold():
    files = python_edit("re.fullmatch(r'§', s)[1]", r"(a+)-\1", r"(a*)a-\1a")
    (row,) = rows_of(files, max_states=200)
    assert (row["outcome"], row["holds"]) == ("different", [])


def test_other_uses_are_noted_if_they_could_differ_only_from_a_later_position():
    files = python_edit("R = re.compile('(?s)§.+')\nnot R.match(s)", "", "^")
    assert list(map(verdict, changes_of(files))) == ["equivalent other-uses"]


@pytest.mark.parametrize(
    ("template", "old", "new", "expected"),
    [
        ("not re.search('§', s)", "a|b", "a", ("less", "search", "b", None)),
        ("not re.match('§', s)", "a", "a|", ("more", "match", None, "")),
        ("re.findall('§', s)", "a", "b", ("both", "search", "a", "b")),
        ("re.match('§', s)[0]", "a", "a+", ("neither", "match", None, None)),
        ("re.match('§', s)[0]", "a|ab", "ab|a", ("neither", "match", None, None)),
        ("re.fullmatch('§', s)[1]", "(a)b", "a(b)", ("neither", "fullmatch", None, None)),
    ],
)
def test_what_was_lost_and_gained_and_in_which_mode(template, old, new, expected):
    (row,) = rows_of(python_edit(template, old, new))
    assert (row["change"], row["change_mode"], row["lost"], row["gained"]) == expected


@pytest.mark.parametrize(
    ("call", "new", "position"),
    [("match(s, i)", "(?<!b)a", 1), ("match(s, i)", "(?<!bb)a", 2), ("match(s, i)", "b", None)],
)
def test_the_remark_gives_the_first_start_position_that_differs(call, new, position):
    (row,) = rows_of(python_edit(f"not re.compile('§').{call}", "a", new))
    remark = f"this is when they are tried from position {position}, as in a lexer"
    assert row["remark"] == (position and remark)


def test_an_example_from_a_later_position_shows_only_the_first_match():
    (row,) = rows_of(python_edit("re.compile('(?s)§.+').findall(s, i)", "", "^"))
    assert (row["outcome"], row["mode"]) == ("different", "search")


def test_a_lookbehind_that_changes_nothing_is_safe_at_every_position():
    (row,) = rows_of(python_edit("not re.compile('§').match(s, i)", "(?<!b)a", "(?<![b])a"))
    assert (row["outcome"], row["remark"]) == ("equivalent", None)


@pytest.mark.parametrize(
    ("old", "new", "options", "expected"),
    [
        (r"\d", "[0-9]", {}, "different ascii-agrees"),
        (r"\d", "[0-9]", {"alphabet": "01a"}, "equivalent"),
        ("a^", "b^", {}, "equivalent matches-nothing"),
        ("a ", "[a] ", {}, "equivalent"),
        ("(a|b)*a(a|b){4}", "(a*b*)*a[ab]{4}b?", {"max_states": 2}, "undecided"),
    ],
)
def test_options_and_notes(old, new, options, expected):
    (change,) = changes_of(python_edit("not re.fullmatch(r'§', s)", old, new), **options)
    assert set(verdict(change).split()) == set(expected.split())


ACCEPT = "regex-equiv: accept"


@pytest.mark.parametrize(
    ("path", "template", "is_accepted"),
    [
        ("a.py", "re.compile('§')  #!", True),
        ("a.py", "  #!\nre.compile('§')", True),
        ("a.py", "#!\n\nre.compile('§')", False),
        ("a.py", "x = 1  #!\nre.compile('§')", False),
        ("a.py", "re.compile('§')\n#!", False),
        ("a.py", "re.compile('§')\nx = 1  #!", False),
        ("a.py", "re.compile('§'), '!'", False),
        ("a.py", "re.compile(  #!\n'§')", True),
        ("a.py", "re.compile('§',\n0)  #!", True),
        ("a.py", "P = '§'  #!\n\nre.compile(P + 'x')", True),
        ("a.py", "P = '§'\n\nre.compile(P)  #!", True),
        ("a.py", "P = '§'\nre.match(P, s)  #!\nre.search(P, s)", True),
        ("a.py", "T = [\n'§',  #!\n'x']\nfor p in T: re.compile(p)", True),
        ("a.py", "T = [\n'§',\n'x']  #!\nfor p in T: re.compile(p)", False),
        ("a.js", "x = /§/ //!", True),
        ("a.py", "T = {'§': 1,\n'x': 2}  #!\nfor p in T: re.compile(p)", False),
        ("a.py", "T = {'§',\n'x'}  #!\nfor p in T: re.compile(p)", False),
        ("a.js", "x = 1\n  /*! */\nx = /§/", True),
        ("a.js", "x = 1 //!\nx = /§/", False),
        ("a.js", "x = /§/\nx = 1 //!", False),
        ("a.js", "x = /§/; y = '!'", False),
        ("a.js", "x = RegExp('§' +\n'x') //!", True),
        ("a.js", "const P = '§' //!\n\nx = RegExp(P + P)", True),
        ("a.js", "const P = 'x' //!\nx = [RegExp(P),\nRegExp('§')]", False),
        ("A.java", 'class A { Object p = Pattern.compile("§"); //!\n}', True),
    ],
)
def test_which_lines_a_comment_accepts(path, template, is_accepted):
    template = "import re\n" * path.endswith(".py") + template
    old, new = template.replace("!", "").replace("§", "a"), template.replace("§", "b")
    (change,) = changes_of((path, old, new.replace("!", ACCEPT)), mode="search")
    assert change.accepted == is_accepted


@pytest.mark.parametrize(("reason", "is_accepted"), [("old", False), ("new", True)])
def test_a_comment_must_be_edited_to_accept_another_change(reason, is_accepted):
    (change,) = changes_of(("a.js", f"/a/ // {ACCEPT} old", f"/b/ // {ACCEPT} {reason}"))
    assert change.accepted == is_accepted


def test_each_pattern_that_shares_a_constant_is_accepted_by_its_comment():
    template = "const Q = '§' {}\nconst P = Q + 'x'\nx = RegExp(P)\ny = RegExp(P + P)"
    old, new = template.format("").replace("§", "a"), template.format(f"// {ACCEPT}")
    changes = changes_of(("a.js", old, new.replace("§", "b")), mode="search")
    assert [change.accepted for change in changes] == [True, True]


BROKEN = "import re\n\ndef ("


@pytest.mark.parametrize(
    "files",
    [
        ("a.py", BROKEN, None),
        ("a.py", "", "def ("),
        ("a.js", "// x\nf(1 2)", "// y\n\nf(1 2)"),
        ("a.ts", "", b"\0/a/" * 50),
        ("a.txt", "/a/", "/b/"),
    ],
)
def test_files_that_cannot_hide_a_changed_pattern_are_not_reported(files):
    assert rows_of(files) == []


def test_a_file_that_is_renamed_to_another_kind_loses_its_patterns():
    (row,) = rows_of((("a.js", "a.txt"), "/a/", "/a/"))
    assert (row["path"], row["outcome"]) == ("a.js", "removed")


@pytest.mark.parametrize(
    ("path", "code", "encoding"),
    [
        ("a.js", "x = /é/", "utf-16"),
        ("a.js", "x = /é/", "utf-8-sig"),
        ("a.py", "# coding: latin-1\nA_RE = 'é'", "latin-1"),
    ],
)
def test_encodings(path, code, encoding):
    assert [row["right"] for row in rows_of((path, None, code.encode(encoding)))] == ["é"]


@pytest.mark.parametrize(
    ("path", "template", "old", "new"),
    [
        ("a.js", "s.split(/§/y)", "a", "(?<!b)a"),
        ("a.js", "const r = /§/g; r.lastIndex = 1; r.test(s)", "[^]+", "^[^]+"),
        ("a.js", "const w = ['a']; w[0] = 'b'; RegExp(w.join() + '§').test(s)", "|a", ""),
        (
            "a.py",
            "import re; d = {}; d.setdefault(0, '§'); re.compile(''.join(d.values()))",
            "a",
            "b",
        ),
        (
            "A.java",
            'class A { boolean f(String s) { var m = Pattern.compile("§").matcher(s);'
            " return m.lookingAt() && m.find(); } }",
            "a",
            "a+",
        ),
    ],
)
def test_an_edit_that_the_code_can_notice_does_not_pass(path, template, old, new):
    (change,) = changes_of(edit(template, old, new, path))
    assert change.outcome in ("different", "undecided")

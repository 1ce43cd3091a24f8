"""The text, the annotations and the JSON that the `diff` command prints."""

import re
import sys

import pytest

from .in_memory import edit, rows_of, run_diff

ACCEPT = "  # regex-equiv: accept"


def python(old, new, template="not re.fullmatch('§', s)", comment="", path="a.py"):
    path, old_code, new_code = edit(f"import re\n{template}", old, new, path)
    return path, old_code, new_code + comment


EQUIVALENT, DIFFERENT, BAD = python("a", "[a]"), python("a", "a|b"), python("a", "(")
UNDECIDED, ACCEPTED = python("(", "a"), python("a", "b", comment=ACCEPT)
ADDED, REMOVED = ("b.js", None, "/x/"), ("c.js", "/y/", None)
UNREAD = ("d.py", "import re\nre.compile('x')", "import re\nre.compile('y'")
UNCHECKED = edit("x =~ /§/", "a", "b", "e.rb")
UNEXPLAINED = edit('package f\nvar x = rule("(§+x")', "[0-9]", "[a-z]", "f.go")
SLOWER = python("a+b", "(?:a+)+b")


def lines_of(*edits):
    return run_diff(edits).stdout.splitlines()


@pytest.mark.parametrize(
    ("files", "heading"),
    [
        (EQUIVALENT, "equivalent for this use (python, fullmatch, same strings)"),
        (
            python("a", "[a]", comment=ACCEPT),
            "equivalent for this use (python, fullmatch, same strings)",
        ),
        (ACCEPTED, "different (it matches both more and less), accepted"),
        (python("a", "(", comment=ACCEPT), "bad, accepted"),
        (
            python("a", "[a]", "f(re.compile('§'))"),
            "equivalent (python, finditer, same groups: the strictest question)",
        ),
    ],
)
def test_headings(files, heading):
    assert lines_of(files)[0] == f"a.py:2: {heading}"


@pytest.mark.parametrize(
    ("files", "details"),
    [
        (EQUIVALENT, []),
        (python("a", "[a]", "f(re.compile('§'))"), []),
        (
            DIFFERENT,
            [
                "it now matches 'b'",
                "compared (python, fullmatch, same strings) on 'b'",
                "old    a     does not match",
                "new    a|b   matches",
            ],
        ),
        (
            python("a", "[a]", "re.compile('§' + p)"),
            [
                "old    'a' + p",
                "new    '[a]' + p",
                "the new pattern cannot be read: p is not a constant",
            ],
        ),
        (
            python("'a'", "'[a]'", "A_RE = §"),
            ["note: it is not seen to be compiled, so it is assumed to be a regex without flags"],
        ),
        (
            python("match('a'", "search('^a'", "not re.§, s)"),
            ["the old pattern is applied with match, and the new one with search"],
        ),
    ],
)
def test_details(files, details):
    assert lines_of(files)[1:-1] == [f"  {line}" for line in details]


def test_an_error_calls_the_right_side_new():
    assert lines_of(BAD)[3].startswith("  in the new pattern")


def test_an_error_calls_the_left_side_old():
    code = 'class A { boolean b = s.matches("§"); }'
    assert lines_of(edit(code, r"\\X", "a", "A.java"))[3].startswith("  in the old pattern")


@pytest.mark.parametrize(
    ("template", "old", "new", "phrase"),
    [
        ("not re.match('§', s)", "a|b", "a", "less: it no longer matches at the start of 'b'"),
        (
            "not re.search('§', s)",
            "a",
            "b",
            "both more and less: it no longer matches in 'a', and now matches in 'b'",
        ),
        ("not re.fullmatch('§', s)", "a", "a?", "more: it now matches '' (the empty string)"),
        (
            "re.match('§', s)[0]",
            "a|ab",
            "ab|a",
            "at the start of the same strings, but in another way",
        ),
        ("re.§', s)[0]", "match('a", "search('^a+", "in the same strings, but in another way"),
        ("not re.compile('§').match(s, i)", "a", "(?<!b)a", "less: it no longer matches in 'ba'"),
    ],
)
def test_the_direction_says_where_the_example_matches(template, old, new, phrase):
    amount, _, examples = phrase.partition(": it ")
    heading, *lines = lines_of(python(old, new, template))
    expected = [f"  it {example}" for example in examples.split(", and ") if example]
    assert (heading, lines[: len(expected)]) == (
        f"a.py:2: different (it matches {amount})",
        expected,
    )


def test_a_difference_in_an_unknown_use_says_why_and_what_still_holds():
    assert lines_of(python("(a)", "a", "f(re.compile('§'))"))[-3:-1] == [
        "  not all of its uses could be followed, so the strictest question was asked",
        "  they still have the same spans under finditer, spans under fullmatch",
    ]


@pytest.mark.parametrize(
    ("edits", "summary", "status"),
    [
        ([], "no regex changed", 0),
        ([ADDED, ADDED, REMOVED], "no regex changed (2 added, 1 removed)", 0),
        ([UNREAD], "no regex was compared (1 file not read in full)", 3),
        ([UNEXPLAINED, UNCHECKED], "1 regex changed: 1 is undecided (1 file not checked)", 3),
        (
            [(*UNEXPLAINED[:2], UNEXPLAINED[2] + ACCEPT.replace("#", "//"))],
            "1 regex changed: 1 is accepted",
            0,
        ),
        ([SLOWER], "1 regex changed: 1 is equivalent; 1 became slower", 1),
        ([EQUIVALENT, EQUIVALENT, ADDED], "2 regexes changed: 2 are equivalent (1 added)", 0),
        ([python("a", "[a]", comment=ACCEPT)], "1 regex changed: 1 is equivalent", 0),
        ([ACCEPTED, REMOVED], "1 regex changed: 1 is accepted (1 removed)", 0),
        ([BAD, UNDECIDED], "2 regexes changed: 1 is not valid; 1 is undecided", 2),
        ([UNDECIDED, UNREAD], "1 regex changed: 1 is undecided (1 file not read in full)", 3),
        (
            [EQUIVALENT, UNREAD, UNREAD],
            "1 regex changed: 1 is equivalent (2 files not read in full)",
            3,
        ),
        ([DIFFERENT, DIFFERENT, BAD], "3 regexes changed: 1 is not valid; 2 differ", 1),
        ([python("a", "a?")], "1 regex changed: the one at a.py:2 now matches ''", 1),
        (
            [ACCEPTED, EQUIVALENT, DIFFERENT],
            "3 regexes changed: 1 is equivalent; 1 is accepted; the one at a.py:2 now matches 'b'",
            1,
        ),
    ],
)
def test_the_summary_and_the_exit_status(edits, summary, status):
    done = run_diff(edits)
    assert (done.stdout.splitlines()[-1], done.status) == (summary, status)


def test_a_file_that_cannot_be_read_has_only_a_reason():
    heading, reason, _ = lines_of((*UNREAD[:2], "import re\n  re.compile('y')"))
    assert heading == "d.py:1: undecided"
    assert reason.startswith("  the new version of the file cannot be read: line 2")


def test_a_statement_that_does_not_parse_has_only_a_reason():
    assert lines_of(UNREAD)[:-1] == [
        "d.py:2: undecided",
        "  the code at line 2 does not parse, and may hide a pattern",
    ]


def test_an_annotation_escapes_what_github_would_interpret():
    files = python("%", "[%]", "re.compile('§' + p)", path="a,b:c.py")
    assert run_diff([files], "--format", "github").stdout.splitlines()[0] == (
        "::warning file=a%2Cb%3Ac.py,line=2,title=regex-equiv::undecided%0A"
        "  old    '%25' + p%0A  new    '[%25]' + p%0A"
        "  the new pattern cannot be read: p is not a constant"
    )


NO_EXPLANATION = dict.fromkeys(["remark", "change", "change_mode", "lost", "gained"]) | {
    "notes": [],
    "holds": [],
    "accepted": False,
}
KEYS = "path", "line", "name", "old_path", "old_line", "left", "right", "outcome"


@pytest.mark.parametrize(
    ("files", "values"),
    [
        (("a.js", None, "\nx = /a/"), ("a.js", 2, "x", None, None, None, "a", "added")),
        (("a.js", "\nx = /a/", None), ("a.js", 2, "x", "a.js", 2, "a", None, "removed")),
        (UNREAD, ("d.py", 2, None, None, None, None, None, "undecided")),
        (
            (("a.js", "b.js"), "x = /abcdefgh/", "\ny = /abcdefg[h]/"),
            ("b.js", 2, "y", "a.js", 1, "abcdefgh", "abcdefg[h]", "equivalent"),
        ),
    ],
)
def test_json(files, values):
    (row,) = rows_of(files)
    assert tuple(row[key] for key in KEYS) == values
    assert row.get("undecided", False) == (row["outcome"] == "undecided")
    assert {key: row[key] for key in NO_EXPLANATION} == NO_EXPLANATION


def test_a_missing_parser_is_named_as_pip_knows_it(monkeypatch):
    for name in [name for name in sys.modules if name.startswith("regex_equiv.sources.")]:
        if ".java." in f"{name}.":
            monkeypatch.delitem(sys.modules, name)
    monkeypatch.setitem(sys.modules, "tree_sitter_java", None)
    named, _summary = lines_of(("A.java", None, "class A { Pattern p; }"))
    assert named.startswith("A.java: not checked: ")
    assert named.endswith("its parser is missing: pip install tree-sitter-java")


def test_a_difference_leads_with_what_was_lost_and_gained():
    assert lines_of(python("a", "b"))[:4] == [
        "a.py:2: different (it matches both more and less)",
        "  it no longer matches 'a'",
        "  it now matches 'b'",
        "  compared (python, fullmatch, same strings) on 'a'",
    ]


def test_identical_changes_are_folded_into_the_one_in_a_source_file():
    paths = "a.min.js", "dist/a.js", "src/a.js", "tests/a.js"
    edits = [edit("x = /§/", "a", "b", path) for path in paths]
    lines = lines_of(*edits)
    assert [line.split()[0] for line in lines[:-1] if line[0] != " "] == ["src/a.js:1:"]
    assert lines[-2] == "  the same change is at a.min.js:1, dist/a.js:1, tests/a.js:1"
    annotation, _summary = run_diff(edits, "--format", "github").stdout.splitlines()
    assert annotation.startswith("::error file=src/a.js,")
    assert len(run_diff(edits, "--json").stdout.splitlines()) == 4


@pytest.mark.parametrize(
    "other",
    [
        python("a", "a|b", "not re.fullmatch('§', s, re.I)", path="b.py"),
        python("a", "a|b", comment=ACCEPT, path="b.py"),
        python("a", "a|c", path="b.py"),
    ],
)
def test_other_changes_are_not_folded(other):
    assert any(line.startswith("b.py:2: different") for line in lines_of(DIFFERENT, other))


@pytest.mark.parametrize(
    ("files", "statuses"),
    [
        (EQUIVALENT, [0, 0, 0]),
        (UNCHECKED, [0, 3, 0]),
        (DIFFERENT, [1, 1, 0]),
        (UNREAD, [3, 3, 0]),
        (SLOWER, [1, 1, 0]),
    ],
)
def test_strict_and_exit_zero(files, statuses):
    options = [], ["--strict"], ["--strict", "--exit-zero"]
    assert [run_diff([files], *option).status for option in options] == statuses


def test_a_slower_pattern_fails_unless_it_is_accepted():
    (row,) = rows_of(SLOWER)
    assert (row["outcome"], row["slower"]) == ("equivalent", True)
    assert "exponential" in lines_of(SLOWER)[1]
    assert run_diff([SLOWER], "--format", "github").stdout.startswith("::error ")
    done = run_diff([(*SLOWER[:2], SLOWER[2] + ACCEPT)])
    assert (done.status, done.stdout.splitlines()[-1]) == (0, "1 regex changed: 1 is accepted")


def test_json_names_unchecked_files_on_standard_error():
    done = run_diff([UNCHECKED], "--json")
    assert (done.stdout, done.stderr.startswith("e.rb: not checked: ")) == ("", True)


def test_a_match_that_only_moves_is_not_called_more():
    change = edit("let found = s.match(/§/)[0];", r"(?<!\d)1b", r"(?:^|\D)1b", "a.js")
    heading, example, *_ = lines_of(change)
    assert heading == "a.js:1: different (it matches in the same strings, but in another way)"
    assert example.endswith("on 'a1b'")


@pytest.mark.parametrize(
    ("template", "old", "new", "text"),
    [
        ("re.search('§', s)[0]", "a", "a+|bcd", "bcd"),
        ("re.findall('§', s)", "ab?|cde", "a", "cde"),
        ("re.sub('§', '-', s)", "a+|bcd", "a", "bcd"),
    ],
)
def test_the_example_is_the_string_that_was_lost_or_gained(template, old, new, text):
    _, effect, example, *_ = lines_of(python(old, new, template))
    assert effect.endswith(f"matches in '{text}'") and example.endswith(f"on '{text}'")
    assert bool(re.search(old, text)) != bool(re.search(new, text))


def test_there_is_no_direction_if_the_output_does_not_show_it():
    heading, *_ = lines_of(python("a+", "a{0,2}b?", "re.sub('§', '', s)"))
    assert heading == "a.py:2: different"


def test_a_suggestion_for_a_verbose_pattern_can_be_pasted():
    old, new = (f"\n  {body}  # words\n\t$" for body in (r"\w+(?:-\w+)*-?", r"(?:\w+-?)+"))
    lines = lines_of(python(old, new, "not re.match(r'''§''', s, re.X)"))
    start = lines.index("  this is equivalent to the new pattern, and faster:")
    pasted = "\n".join(lines[start + 1 : start + 4])
    for text in ("a", "a-b-", "-", "a--"):
        assert bool(re.match(pasted, text, re.X)) == bool(re.match(new, text, re.X))

"""Verdicts, notes and reports for edits that are held in memory instead of in git."""

import pytest

from regex_equiv.changes import report

from .in_memory import changes_of, edit, verdict


def check(*edits, **options):
    """The changes that `edits` make, where each Python file begins by importing `re`."""

    def with_import(path, *codes):
        return path, *("import re; " * path.endswith(".py") + code for code in codes)

    return changes_of(*(with_import(*edit) for edit in edits), **options)


TESTED = "not re.fullmatch('§', s)"
KEPT = "keep(re.compile(§))"
NAMED = "P = re.compile('§'); not P.fullmatch(s)"


@pytest.mark.parametrize("is_reversed", [False, True])
@pytest.mark.parametrize(
    ("weaker", "stricter", "same"),
    [
        ("not re.match('ab|a', s)", "re.match('a|ab', s).end()", "spans"),
        ("re.match('(a*)a*', s).end()", "re.match('(a*?)a*', s).groups()", "groups"),
        ("not re.match('(a*)a*', s)", "re.match('(a*?)a*', s).groups()", "groups"),
    ],
)
def test_the_stricter_of_the_old_and_new_use_applies(weaker, stricter, same, is_reversed):
    (change,) = check(("a.py", *((stricter, weaker) if is_reversed else (weaker, stricter))))
    assert (change.outcome, change.result.options.same) == ("different", same)


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        pytest.param(
            edit(TESTED, "a+", "aa*"),
            edit(TESTED, "b+", "aa*"),
            ["equivalent", "different"],
            id="old text",
        ),
        pytest.param(
            edit(TESTED, "a+", "aa*"),
            edit(TESTED, "a+", "bb*"),
            ["equivalent", "different"],
            id="new text",
        ),
        pytest.param(
            edit(KEPT, "'a+'", "'aa*'"),
            edit(KEPT, "'a+', re.I", "'aa*'"),
            ["equivalent", "different"],
            id="old flags",
        ),
        pytest.param(
            edit(KEPT, "'a+'", "'aa*'"),
            edit(KEPT, "'a+'", "'aa*', re.I"),
            ["equivalent", "different"],
            id="new flags",
        ),
        pytest.param(
            edit(KEPT, "'x'", "'y'"),
            edit(KEPT, "x", "'y'"),
            ["different", "undecided"],
            id="readability",
        ),
        pytest.param(
            edit("A_RE = §", "re.compile('a+')", "re.compile('aa*')"),
            edit("A_RE = §", "'a+'", "re.compile('aa*')"),
            ["equivalent", "undecided assumed-flags"],
            id="old assumption",
        ),
        pytest.param(
            edit("A_RE = §", "re.compile('a+')", "re.compile('aa*')"),
            edit("A_RE = §", "re.compile('a+')", "'aa*'"),
            ["equivalent", "undecided assumed-flags"],
            id="new assumption",
        ),
        pytest.param(
            edit("keep(/§/)", "a{,1}", "a?", "a.js"),
            edit(KEPT, "'a{,1}'", "'a?'"),
            ["different", "equivalent"],
            id="language",
        ),
        pytest.param(
            edit(TESTED, "a|ab", "ab|a"),
            edit("re.match('§', s).end()", "a|ab", "ab|a"),
            ["equivalent", "different"],
            id="uses",
        ),
        pytest.param(
            edit(NAMED.replace("P", "_P"), "a|ab", "ab|a"),
            edit(NAMED, "a|ab", "ab|a"),
            ["equivalent", "equivalent other-uses"],
            id="public name",
        ),
    ],
)
def test_similar_edits_in_two_files_get_separate_verdicts(first, second, expected):
    assert list(map(verdict, check(first, ("b.py", *second[1:])))) == expected


AT_POSITION = "not re.compile(r'§').match(s, i)"
ALL_MATCHES = "[m.span() for m in re.finditer('§', s)]"


@pytest.mark.parametrize(
    ("template", "old", "new", "expected"),
    [
        (AT_POSITION, "a", "(?<!bb)a", "different"),
        (AT_POSITION, "(?<!bb)a", "a", "different"),
        (AT_POSITION, "a", "(?<!b{65})a", "undecided"),
        ("not re.compile(r'§').match(s)", "a", "(?<!bb)a", "equivalent"),
        ("re.sub('(?s)§', '', s, count=1)", "^.", ".", "equivalent"),
        ("re.sub('(?s)§', '', s)", "^.", ".", "different"),
        (ALL_MATCHES, "(a)b", "ab", "equivalent"),
        ("m = re.match('§', s); m[1], m[2]", "(a)(b*)b*", "(a)(b*?)b*", "different"),
        ("m = re.match('§', s); m[1], m[0]", "(a)(b*)b*", "(a)(b*?)b*", "equivalent"),
        ("x = re.match('§', s) and 1", "(a)", "a", "equivalent"),
        ("f(re.match('§', s) or 1)", "(a)", "a", "different"),
        ("__all__ = ['P']; " + NAMED, "a|ab", "ab|a", "different"),
        (NAMED, "a+", "aa*", "equivalent"),
    ],
)
def test_the_use_decides_the_verdict(template, old, new, expected):
    assert list(map(verdict, check(edit(template, old, new)))) == [expected]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, "different"),
        ({"same": "strings"}, "equivalent"),
        ({"mode": "match"}, "equivalent"),
        ({"mode": "match", "same": "spans"}, "different"),
    ],
)
def test_mode_and_same_override_the_use(options, expected):
    (change,) = check(edit(TESTED, "a", "a+"), **options)
    assert change.outcome == expected


@pytest.mark.parametrize(
    ("old", "new", "direction", "summary"),
    [
        ("a", "a|b", "more", "the one at a.py:1 now matches 'b'"),
        ("a|b", "a", "less", "the one at a.py:1 no longer matches 'b'"),
        ("a", "b", "both", "the one at a.py:1 no longer matches 'a', and now matches 'b'"),
        ("a", "[a]", None, "1 is equivalent"),
        ("a", "(", None, "1 is not valid"),
        ("(", "a", None, "1 is undecided"),
    ],
)
def test_direction_and_summary(old, new, direction, summary):
    changes = check(edit(TESTED, old, new))
    assert changes[0].as_dict()["change"] == direction
    assert report.summary(changes) == f"1 regex changed: {summary}"


@pytest.mark.parametrize(
    ("new", "comment", "level"),
    [
        ("[a]", "", "notice"),
        ("b", "", "error"),
        ("(", "", "error"),
        ("b", "  # regex-equiv: accept", "notice"),
    ],
)
def test_annotation_levels(new, comment, level):
    path, old_code, new_code = edit(TESTED, "a", new)
    (change,) = check((path, old_code, new_code + comment))
    assert report.annotation(change).startswith(f"::{level} ")


@pytest.mark.parametrize(
    ("new", "blank_lines", "expected"),
    [
        ("red|green", 0, "different split"),
        ("red|green", 9, "different"),
        ("red|green|blue|tan", 0, "different"),
    ],
)
def test_a_pattern_added_beside_one_that_lost_strings(new, blank_lines, expected):
    new_code = f"t = [/{new}/,\n" + "\n" * blank_lines + "/[0-9]/]"
    changes = check(("a.js", "t = [/red|green|blue/]", new_code))
    assert list(map(verdict, changes)) == [expected, "added"]

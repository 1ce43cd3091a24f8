"""Which old pattern a diff takes each new pattern to replace."""

import pytest

from .in_memory import changes_of, rows_of, verdict


def pairs(*edits):
    """Each change as "old>new", with a side left empty if it has no pattern."""
    rows = rows_of(*edits, mode="search")
    return sorted(f"{row['left'] or ''}>{row['right'] or ''}" for row in rows)


def script(patterns):
    """Code with a line for each word, which is a pattern or "name=pattern"."""
    words = (word.rpartition("=") for word in patterns.split())
    return "".join(f"{name or 't'} = /{pattern}/;\n" for name, _, pattern in words)


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        pytest.param("a b c", "c a b", "", id="reordered"),
        pytest.param("x=a", "y=a", "", id="renamed"),
        pytest.param("a a", "a", "a>", id="one of two copies removed"),
        pytest.param("x=a x=b y=a", "y=a x=b", "a>", id="same name and text"),
        pytest.param("x=a k y=b", "y=c k x=d", "a>d b>c", id="unique names"),
        pytest.param("x=a y=a y=k", "x=b y=a y=k", "a>b", id="text kept under another name"),
        pytest.param("x=a y=b y=k", "z=b z=c z=a", ">c k>", id="same text under any name"),
        pytest.param("x=a", "x=b x=a", ">b", id="name no longer unique"),
        pytest.param("x=abcdefgh x=k", "x=abcdefgi x=k y=abcdefgh", ">abcdefgi", id="same text"),
        pytest.param("x=abcdef", "x=z x=abcdeg", ">z abcdef>abcdeg", id="similar, shared name"),
        pytest.param("a b k c", "d e k f", "a>d b>e c>f", id="same place"),
        pytest.param("a k", "k b", ">b a>", id="other place"),
        pytest.param("a k l", "k l b", ">b a>", id="far place"),
        pytest.param("j a k l", "j k b l", ">b a>", id="next place"),
        pytest.param("a b", "c", ">c a> b>", id="fewer in the place"),
        pytest.param("x=a", "y=b", ">b a>", id="same place under another name"),
        pytest.param("abcdef uvwxyz", "uvwxy0 abcde1", "abcdef>abcde1 uvwxyz>uvwxy0", id="similar"),
        pytest.param("x=abcdefgh k", "k y=abcdefgi", "abcdefgh>abcdefgi", id="similar only"),
        pytest.param("x=abcdefgh k", "k y=abcdwxyz", ">abcdwxyz abcdefgh>", id="half alike"),
        pytest.param("x=abcdef k", "k y=fedcba", ">fedcba abcdef>", id="same letters"),
        pytest.param("x=ab k", "k y=abababababab", ">abababababab ab>", id="repeated text"),
        pytest.param(
            "abcdefgh", "abcdefxy abcdefgx", ">abcdefxy abcdefgh>abcdefgx", id="most similar new"
        ),
        pytest.param(
            "abcdefxy abcdefgx", "abcdefgh", "abcdefgx>abcdefgh abcdefxy>", id="most similar old"
        ),
        pytest.param("x=abcde x=k", "x=k y=abcdf x=abcdg", ">abcdf abcde>abcdg", id="tie: name"),
        pytest.param(
            "j k abcde l", "abcdf j k abcdg z l", ">abcdf >z abcde>abcdg", id="tie: after"
        ),
        pytest.param(
            "j k abcde l", "abcdf j k m=z abcdg l", ">abcdf >z abcde>abcdg", id="tie: before"
        ),
        pytest.param(
            "j abcde k l",
            "k abcdf l j abcdg",
            ">abcdf abcde>abcdg",
            id="tie: follows the same pattern",
        ),
        pytest.param(
            "j k abcde l",
            "abcdf k j abcdg l",
            ">abcdf abcde>abcdg",
            id="tie: precedes the same pattern",
        ),
        pytest.param("abcd1 abcd2", "abcd3 abcd4", "abcd1>abcd3 abcd2>abcd4", id="tie: order"),
        pytest.param("z abcd1", "abcd2 abcd3", "abcd1>abcd3 z>abcd2", id="tie: position"),
    ],
)
def test_pairs_within_a_file(old, new, expected):
    assert pairs(("a.js", script(old), script(new))) == expected.split()


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("x=a", "y=a", ""),
        ("x=a", "x=b", ">b a>"),
        ("x=abcdefgh", "y=abcdefgi", "abcdefgh>abcdefgi"),
        ("x=abcdefgh", "y=abcdefgh y=z", ">z"),
        ("x=abcdefghijklmn", "x=abcdefghijklmno y=abcdefghijklmn", ">abcdefghijklmno"),
    ],
)
def test_pairs_across_files(old, new, expected):
    assert pairs(("a.js", script(old), ""), ("b.ts", "", script(new))) == expected.split()


def test_a_moved_pattern_is_recognised_by_its_name_among_copies():
    (row,) = rows_of(("a.js", script("x=a"), ""), ("b.js", "", script("y=a x=a")))
    assert (row["outcome"], row["name"]) == ("added", "y")


def test_the_name_tells_which_of_two_copies_was_removed():
    (row,) = rows_of(("a.js", script("x=a y=a y=k"), script("y=a y=k")))
    assert (row["outcome"], row["name"]) == ("removed", "x")


def test_a_pattern_does_not_move_to_another_language():
    assert pairs(("a.js", "A_RE = /a/", ""), ("b.py", "", "A_RE = 'a'")) == [">a", "a>"]


def test_python_patterns_are_paired_in_the_order_of_their_lines():
    template = "import re\nP = '{}'\nP = re.compile('{}'), re.compile(P)"
    old, new = template.format("a", "b"), "import re\nP = re.compile('c'), re.compile('d')"
    assert pairs(("a.py", old, new)) == ["a>c", "b>d"]


@pytest.mark.parametrize("path", ["a.js", ("a.js", "b.js")])
def test_a_removal_beside_additions_is_undecided_at_the_nearest_one(path):
    old, new = "\n" * 4 + "x = /a/", "y = /b/" + "\n" * 5 + "y = /c/" + "\n" * 5 + "y = /d/"
    rows = rows_of((path, old, new))
    (row,) = [row for row in rows if row["outcome"] != "added"]
    assert (row["outcome"], row["line"], row["old_line"]) == ("undecided", 6, 5)
    assert (row["path"], row["accepted"]) == (rows[0]["path"], False)
    assert row["reason"].startswith("the pattern at old line 5 is gone")


def test_a_comment_on_any_addition_accepts_such_a_removal():
    changes = changes_of(("a.js", "x = /a/", "y = /b/\ny = /c/ // regex-equiv: accept"))
    assert [change.accepted for change in changes if change.outcome == "undecided"] == [True]


def test_a_removal_is_plain_if_only_other_files_have_additions():
    changes = changes_of(("b.js", "\nx = /a/", None), ("a.js", None, "y = /b/"))
    found = [(change.path, change.line, change.outcome) for change in changes]
    assert found == [("a.js", 1, "added"), ("b.js", 2, "removed")]


@pytest.mark.parametrize(
    ("distance", "is_noted"), [(-9, False), (-2, True), (1, True), (2, True), (9, False)]
)
def test_a_split_is_noted_with_the_line_of_the_nearby_addition(distance, is_noted):
    lines = [""] * 20
    lines[9], lines[9 + distance] = "t = /red|green/", "t = /z/"
    changes = changes_of(("a.js", "t = /red|green|b/", "\n".join(lines)), mode="search")
    (change,) = [change for change in changes if change.outcome == "different"]
    assert verdict(change) == "different" + " split" * is_noted
    assert all(f"line {10 + distance} " in note["text"] for note in change.as_dict()["notes"])


def test_similar_patterns_are_still_paired_among_very_many():
    old, new = (
        "".join(f"{name}{n} = /{letter}{n}/;\n" for n in range(501))
        for name, letter in (("x", "a" * 9), ("y", "b" * 9))
    )
    old, new = old + "t = [/abcdefgh/, /k/]", new + "t = [/k/, /abcdefgi/]"
    changes = changes_of(("a.js", old, new), mode="search")
    assert [change.outcome for change in changes if change.result is not None] == ["different"]

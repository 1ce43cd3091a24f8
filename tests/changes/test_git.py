"""Which files, and which versions of them, a diff reads from a repository."""

import subprocess

import pytest

import regex_equiv as rx
from regex_equiv.changes import contents, review
from regex_equiv.changes.git import Diff

from ..cli.in_process import run_in_process
from ..support.repository import Repository


def uses(pattern):
    """A file whose edits are equivalent for its own use, but not for every use."""
    return f"import re\nWORD = re.compile('{pattern}')\nnot WORD.match(s)\n"


@pytest.fixture(scope="module")
def history(tmp_path_factory):
    """Four states: two commits, the index and the working tree. Only some mention WORD in b.py."""
    repository = Repository(tmp_path_factory.mktemp("history"))
    others = {"x/WORD.txt": "WORD", "y/c.py": "WORDS = 1"}
    repository.commit({"x/a.py": uses("a"), "y/b.py": "", **others})
    repository.commit({"x/a.py": uses("a+"), "y/b.py": "g(WORD)"})
    repository.write({"x/a.py": uses("a{1,2}"), "y/b.py": ""})
    repository.git("add", "-A")
    repository.write({"x/a.py": uses("a{1,3}"), "y/b.py": "g(WORD)"})
    return repository.folder


@pytest.mark.parametrize(
    ("revisions", "options", "old", "new", "is_mentioned"),
    [
        ((), {}, "a{1,2}", "a{1,3}", True),
        ((), {"staged": True}, "a+", "a{1,2}", False),
        (("HEAD~",), {"staged": True}, "a", "a{1,2}", False),
        (("HEAD~",), {}, "a", "a{1,3}", True),
        (("HEAD~", "HEAD"), {}, "a", "a+", True),
        (("HEAD", "HEAD~"), {}, "a+", "a", False),
        (("HEAD~..HEAD",), {}, "a", "a+", True),
        (("HEAD..HEAD~",), {}, "a+", "a", False),
        (("HEAD~...HEAD",), {}, "a", "a+", True),
        (("HEAD", "HEAD~"), {"paths": ["../x"]}, "a+", "a", False),
    ],
)
def test_both_versions_and_other_mentions_come_from_the_right_state(
    history, revisions, options, old, new, is_mentioned
):
    (change,) = rx.check_changes(*revisions, folder=history / "y", **options)
    row = change.as_dict()
    assert (row["path"], row["left"], row["right"]) == ("x/a.py", old, new)
    assert row["outcome"] == ("different" if is_mentioned else "equivalent")


def test_paths_limit_the_diff(history):
    assert rx.check_changes(paths=["y"], folder=history) == []


@pytest.mark.parametrize(
    ("revisions", "options", "message"),
    [
        (["HEAD", "--stat", "-p"], {}, "^'--stat' is not a revision$"),
        (["nonsense"], {}, "^git: ambiguous argument 'nonsense'.*tree.$"),
        (["HEAD", "HEAD~"], {"staged": True}, "^git: these revisions do not go together$"),
        (["a\0"], {}, "^cannot run git: "),
    ],
)
def test_bad_revisions(history, revisions, options, message):
    with pytest.raises(rx.UsageError, match=message):
        rx.check_changes(*revisions, folder=history, **options)


def test_a_folder_that_does_not_exist(tmp_path):
    with pytest.raises(rx.UsageError, match="cannot run git"):
        rx.check_changes(folder=tmp_path / "none")


def test_added_deleted_renamed_and_linked_files(repository):
    padding = "\n".join(f"// line {number}" for number in range(20))
    repository.commit({"gone.js": "/g/", "old.js": f"x = /a/\n{padding}", "text.txt": "/t/"})
    (repository.folder / "link.js").symlink_to("x/y/z")
    moved = {"old.js": None, "new.js": f"x = /b/\n{padding}", "text.txt": None, "text.js": "/t/"}
    repository.commit({"gone.js": None, "added.js": "y = /n/", "notes.txt": "/u/", **moved})
    changes = rx.check_changes("HEAD~", "HEAD", folder=repository.folder)
    assert [(change.as_dict()["old_path"], change.path, change.outcome) for change in changes] == [
        (None, "added.js", "added"),
        ("gone.js", "gone.js", "removed"),
        ("old.js", "new.js", "different"),
        (None, "text.js", "added"),
    ]


def test_the_last_byte_of_each_file_is_read(repository):
    old, new = ({"a.js": f"x = /0/{flags}", "b.js": f"y = /1/{flags}"} for flags in "is")
    repository.commit(old)
    repository.commit(new)
    rows = [change.as_dict() for change in rx.check_changes("HEAD~..", folder=repository.folder)]
    assert [(row["left_flags"], row["right_flags"]) for row in rows] == [("i", "s")] * 2


def test_a_version_that_is_missing_from_git_is_undecided(repository):
    repository.commit({"a.js": "/a/", "b.js": "/b/"})
    repository.git("update-index", "--cacheinfo", f"100644,{'1' * 40},a.js")
    repository.write({"b.js": "/c/"})
    repository.git("add", "b.js")
    missing, other = rx.check_changes(staged=True, folder=repository.folder)
    assert (missing.outcome, other.outcome) == ("undecided", "different")
    assert "missing from git" in missing.as_dict()["reason"]


def test_a_change_of_mode_is_judged_even_if_other_files_use_the_pattern(repository):
    old = {"a.py": uses("a"), "b.py": "WORD"}
    (change,) = repository.changes(old, {"a.py": uses("a").replace("match", "search")})
    assert (change["line"], change["outcome"]) == (3, "different")


def test_an_unresolved_merge_is_refused_only_for_source_files(repository):
    repository.commit({"a.js": "/a/", "b.txt": "a"})
    repository.git("branch", "other")
    repository.commit({"a.js": "/b/", "b.txt": "b"})
    repository.git("checkout", "-q", "other")
    repository.commit({"a.js": "/c/", "b.txt": "c"})
    with pytest.raises(subprocess.CalledProcessError):
        repository.git("merge", "-q", "-")
    for staged in (False, True):
        assert rx.check_changes(staged=staged, paths=["b.txt"], folder=repository.folder) == []
        with pytest.raises(rx.UsageError, match=r"^a\.js is part of a merge"):
            rx.check_changes(staged=staged, folder=repository.folder)


def test_a_move_followed_by_an_unstaged_edit(repository):
    padding = "\n".join(f"// line {number}" for number in range(20))
    repository.commit({"old.js": f"x = /a/\n{padding}"})
    repository.git("mv", "old.js", "new.js")
    repository.write({"new.js": f"x = /b/\n{padding}"})
    (change,) = rx.check_changes("HEAD", folder=repository.folder)
    assert (change.old.path, change.path, change.outcome) == ("old.js", "new.js", "different")


def test_a_shallow_clone_gets_a_hint(repository, tmp_path_factory):
    repository.commit({})
    repository.git("branch", "other")
    repository.commit({"a.js": "/a/"})
    clone = tmp_path_factory.mktemp("clone")
    repository.git(
        "clone", "-q", "--depth=1", "--no-single-branch", repository.folder.as_uri(), clone
    )
    for revision in ("HEAD~", "origin/other...HEAD"):
        with pytest.raises(rx.UsageError, match=r"shallow clone.*git fetch --unshallow"):
            rx.check_changes(revision, folder=clone)


@pytest.mark.parametrize("size", [20_000, 2_000_000])
@pytest.mark.parametrize("revisions", [["HEAD~"], ["HEAD~", "HEAD"]])
def test_huge_and_binary_files_are_not_loaded(repository, monkeypatch, revisions, size):
    monkeypatch.setattr(contents, "_MAX_READ_BYTES", 100_000)
    repository.commit({"z.js": "/a/"})
    repository.commit({"a.bin": b"\0" * size, "b.js": "x" * 2_000_000, "z.js": "/b/"})
    binary, huge, small = Diff(revisions, False, [], repository.folder).files(bool)
    assert len(binary.new.content()) < 10_000
    with pytest.raises(contents.TooLarge):
        huge.new.content()
    assert small.new.content() == b"/b/"
    monkeypatch.chdir(repository.folder)
    assert run_in_process("diff", *revisions).stdout.splitlines()[-2] == (
        "b.js: not checked: the new version of the file cannot be read: "
        "it is larger than the limit of 2,000,000 bytes"
    )


@pytest.mark.parametrize(
    ("revisions", "staged", "patterns"),
    [
        ([], False, ["a{1,2}", "a{1,3}"]),
        ([], True, ["a+", "a{1,2}"]),
        (["HEAD~...HEAD"], False, ["a", "a+"]),
    ],
)
def test_other_files_come_from_the_right_state(history, revisions, staged, patterns):
    diff = Diff(revisions, staged, [], history / "y")
    for is_new, pattern in enumerate(patterns):
        for path in ("none.py", "x", "a blob 1", "a\nb"):
            assert diff.file_at(path, is_new) is None
        assert diff.file_at("x/a.py", is_new) == uses(pattern).encode()


@pytest.mark.parametrize(("other", "outcome"), [("P + 'x'", "undecided"), ("1", "equivalent")])
def test_text_that_another_file_mentions_may_be_part_of_a_longer_pattern(
    repository, other, outcome
):
    code = "import re\nP = '§'\nok = not re.fullmatch(P, s)"
    repository.commit({"b.py": other})
    (row,) = repository.edit("a.py", code, "[ab]", "a|b")
    assert row["outcome"] == outcome


PYTHON_USER = "import re\nfrom names import SEP\nok = bool(re.fullmatch('a' + SEP, s))\n"
JAVASCRIPT_USER = "import { SEP } from './names'\nok = RegExp('^a' + SEP).test(s)\n"


@pytest.mark.parametrize(
    ("extension", "constants", "user"),
    [
        ("py", "SEP = '§'\n", PYTHON_USER),
        ("py", "A = (\n    '§'\n)\nSEP = A + A\n", PYTHON_USER),
        ("py", "A = '§'\nB = A\nC = B\nSEP = C\n", PYTHON_USER),
        ("py", "SEP: Final[str] = 'class§'\n", PYTHON_USER),
        (
            "py",
            "class C:\n    SEP = '§'\n",
            PYTHON_USER.replace("t SEP", "t C").replace("+ ", "+ C."),
        ),
        ("js", "export default '§'\n", JAVASCRIPT_USER.replace("{ SEP }", "SEP")),
        ("js", "export const SEP = '§'\n", JAVASCRIPT_USER),
    ],
)
def test_an_unchanged_file_is_checked_if_it_imports_a_changed_constant(
    repository, extension, constants, user
):
    names, importer = f"names.{extension}", f"user.{extension}"
    repository.commit({names: constants.replace("§", "-"), importer: user})
    repository.commit({names: constants.replace("§", "_")})
    (change,) = rx.check_changes("HEAD~", "HEAD", folder=repository.folder)
    assert (change.path, change.outcome) == (importer, "different")
    assert not rx.check_changes("HEAD~", "HEAD", paths=[names], folder=repository.folder)


def test_a_comment_on_a_constant_accepts_its_change_for_the_files_that_import_it(repository):
    repository.commit({"names.py": "SEP = '-'\n", "user.py": PYTHON_USER})
    repository.write({"names.py": "SEP = '_'  # regex-equiv: accept\n"})
    assert not rx.check_changes(folder=repository.folder)


def test_importers_beyond_the_limit_are_named(repository, monkeypatch):
    monkeypatch.setattr(review, "_MAX_IMPORTERS", 1)
    repository.commit({"names.py": "SEP = '-'\n", "a.py": PYTHON_USER, "b.py": PYTHON_USER})
    repository.write({"names.py": "SEP = '_'\n"})
    found = review.review_changes(Diff([], False, [], repository.folder), None, None, None, 5, None)
    assert ([change.path for change in found.changes], [*found.unchecked]) == (["a.py"], ["b.py"])


@pytest.mark.parametrize(
    ("middle", "user", "outcome"),
    [
        ("from base import A\nSEP = A + ' *'\n", PYTHON_USER, "different"),
        ("from base import A as SEP\n", PYTHON_USER, "different"),
        ("from base import *\nSEP = A\n", PYTHON_USER.replace("t SEP", "t *"), "different"),
    ],
)
def test_a_changed_constant_is_followed_through_other_files(repository, middle, user, outcome):
    repository.commit({"base.py": "A = '-'\n", "names.py": middle, "user.py": user})
    repository.write({"base.py": "A = '_'\n"})
    (change,) = rx.check_changes(folder=repository.folder)
    assert (change.path, change.outcome) == ("user.py", outcome)


def test_an_excluded_importer_is_not_checked(repository):
    settings = '[tool.regex-equiv]\nexclude = ["user.py"]\n'
    repository.commit({"names.py": "SEP = '-'", "user.py": PYTHON_USER, "pyproject.toml": settings})
    repository.write({"names.py": "SEP = '_'"})
    assert not rx.check_changes(folder=repository.folder)

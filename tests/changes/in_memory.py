"""Check edits that are held in memory, which is much faster than committing them to git.

An edit is (path, old code, new code). The code is None on the side where the file does not exist,
and the path of a renamed file is (old path, new path). Only this module knows how a diff is read.
"""

import posixpath
import re
from contextlib import contextmanager

import pytest

import regex_equiv as rx
from regex_equiv.changes import review
from regex_equiv.changes.git import ChangedFile, Version
from regex_equiv.cli import changes as command

from ..cli.in_process import run_in_process


class MemoryDiff:
    def __init__(self, edits):
        self.edits = edits

    def files(self, is_wanted):
        files = (ChangedFile(*(version(*edit, side) for side in (0, 1))) for edit in self.edits)
        return [file for file in files if any(side and is_wanted(side.path) for side in file)]

    def file_at(self, path, is_new):
        found = (version(*edit, int(is_new)) for edit in self.edits)
        return next((file.content() for file in found if file and file.path == path), None)

    def _files(self, is_new):
        return filter(None, (version(*edit, int(is_new)) for edit in self.edits))

    def files_in(self, folder, is_new):
        return [f.path for f in self._files(is_new) if posixpath.dirname(f.path) == folder]

    def files_mentioning(self, words, extensions, is_new, in_paths=False):
        word = re.compile(rb"(?<!\w)(?:%s)(?!\w)" % "|".join(map(re.escape, words)).encode())
        files = (file for file in self._files(is_new) if file.path.endswith(tuple(extensions)))
        return [file.path for file in files if word.search(file.content())]


def version(path, old, new, side):
    code = (old, new)[side]
    data = code.encode() if isinstance(code, str) else code
    return (
        None if code is None else Version(path if type(path) is str else path[side], lambda: data)
    )


@contextmanager
def diff_of(edits):
    with pytest.MonkeyPatch.context() as patch:
        for module in (review, command):
            patch.setattr(module, "Diff", lambda *_: MemoryDiff(edits))
        yield


def changes_of(*edits, **options):
    with diff_of(edits):
        return rx.check_changes(**options)


def rows_of(*edits, **options):
    """The JSON of each change."""
    return [change.as_dict() for change in changes_of(*edits, **options)]


def run_diff(edits, *arguments):
    with diff_of(edits):
        return run_in_process("diff", *arguments)


def edit(template, old, new, path="a.py"):
    """The edit in which `old` becomes `new` in the place of §."""
    return path, template.replace("§", old), template.replace("§", new)


def verdict(change):
    return " ".join([change.outcome, *(note["kind"] for note in change.as_dict()["notes"])])


def patterns_in(path, code):
    """The patterns that are reported as added with a new file."""
    return [row["right"] for row in rows_of((path, None, code))]


def question_for(path, template):
    """What is compared when the pattern at § is respelled, as in "search groups 1 n".

    The pattern has the groups 1, 2 and n. The result is "strictest" if the uses are not visible.
    """
    pattern = "(a)(b)(?P<n>c)" if path.endswith(".py") else "(a)(b)(?<n>c)"
    (change,) = changes_of(edit(template, pattern, pattern.replace("c", "[c]"), path))
    assert change.outcome == "equivalent"
    if not change.as_dict()["use_is_visible"]:
        return "strictest"
    options = change.result.options
    return " ".join([options.mode, options.same, *(str(key) for key, _ in options.groups or ())])

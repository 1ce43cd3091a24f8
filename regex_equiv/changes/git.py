"""Run git to list changed files, read their two versions and search other files for a name."""

import os
import subprocess
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache, cached_property, partial
from typing import NamedTuple

from ..errors import FileError, UsageError
from ..runtime.files import FilePath
from ..sources.occurrences import Repository
from ..text import escape, shorten
from .contents import MAX_FILE_BYTES, BlobReader, read_working_file

_REGULAR_FILE_MODE_PREFIX = "100"
_SHALLOW_HINT = (
    "this is a shallow clone, which may lack the commits: run `git fetch --unshallow`, "
    "or set `fetch-depth: 0` for actions/checkout"
)


class Version(NamedTuple):
    """The old or the new version of a file.

    `content` returns only the start of a binary file. It raises FileError if it cannot read a file.
    """

    path: str
    content: Callable[[], bytes]


class ChangedFile(NamedTuple):
    """The two versions of a changed file. A version is None if it is absent or no regular file."""

    old: Version | None
    new: Version | None


class Diff:
    """A git diff in `folder`. `revisions` and `paths` mean what they mean to `git diff`."""

    _is_shallow = False

    def __init__(
        self, revisions: Sequence[str], staged: bool, paths: Sequence[str], folder: FilePath
    ) -> None:
        if options := [revision for revision in revisions if revision.startswith("-")]:
            raise UsageError(f"'{shorten(options[0])}' is not a revision")
        self._folder = folder
        self._revisions = list(revisions)
        self._staged = ["--cached"] if staged else []
        self._paths = ["--", *paths] if paths else []
        self._blobs = BlobReader(folder)
        output = self._git("rev-parse", "--is-shallow-repository", "--show-cdup")
        is_shallow, _, root = os.fsdecode(output).removesuffix("\n").partition("\n")
        self._is_shallow = is_shallow == "true"
        self._root = os.path.join(folder, root)

    def _git(self, *arguments: str, ok_statuses: tuple[int, ...] = (0,)) -> bytes:
        """Run git and return its output. Raise UsageError if git fails."""
        try:
            process = subprocess.run(
                ["git", *arguments], cwd=self._folder, input=b"", capture_output=True
            )
        except (OSError, ValueError) as error:
            raise UsageError(f"cannot run git: {escape(str(error))}") from None
        if process.returncode not in ok_statuses:
            message = process.stderr.decode(errors="replace").strip().partition("\n")[0]
            if message.startswith("usage:"):
                message = "these revisions do not go together"
            elif self._is_shallow and self._revisions:
                message = f"{message.rstrip('.')}; {_SHALLOW_HINT}"
            raise UsageError(f"git: {escape(message.removeprefix('fatal: '))}")
        return process.stdout

    @cached_property
    def _listing(self) -> bytes:
        # Pass every setting explicitly that a user's git configuration could change.
        return self._git(
            *("diff", "--raw", "-z", "--find-renames", "--no-abbrev", "--no-relative"),
            *("--no-color", "--no-ext-diff", "--ignore-submodules"),
            *(*self._staged, *self._revisions, *self._paths),
        )

    def is_empty(self) -> bool:
        """Return True if no file of any kind has changed."""
        return not self._listing

    def files(self, is_wanted: Callable[[str], object]) -> list[ChangedFile]:
        """Return the changed files whose old or new path satisfies `is_wanted`."""
        fields = map(os.fsdecode, self._listing.split(b"\0")[:-1])
        files = []
        for header in fields:
            has_two_paths = header.split()[-1][0] in "RC"
            paths = [next(fields), next(fields)] if has_two_paths else [next(fields)]
            if not any(map(is_wanted, paths)):
                continue
            if header.startswith("::") or header.endswith(" U"):
                raise UsageError(
                    f"{escape(paths[0])} is part of a merge; resolve it, or give two revisions"
                )
            words = header[1:].split()
            sides = zip((paths[0], paths[-1]), words[:2], words[2:4], (False, True), strict=True)
            versions = (
                Version(path, partial(self._content, path, blob, is_new))
                if mode.startswith(_REGULAR_FILE_MODE_PREFIX)
                else None
                for path, mode, blob, is_new in sides
            )
            files.append(ChangedFile(*versions))
        return files

    def _content(self, path: str, blob: str, is_new: bool) -> bytes:
        """Return the content of one side of a changed file.

        A file in the working tree has an id of all zeros or, if it was renamed, the id of a blob
        that git has computed but not stored.
        """
        if blob.strip("0"):
            if (data := self._blobs.read(blob)) is not None:
                return data
            if self._sides[is_new] is not None:
                raise FileError("it is missing from git")
        return read_working_file(os.path.join(self._root, path))

    def file_at(self, path: str, is_new: bool) -> bytes | None:
        """Return a file of the old or the new side, or None if it is missing or too large.

        `path` is relative to the root of the repository.
        """
        revision, data = self._sides[is_new], None
        with suppress(FileError):
            if revision is None:
                data = read_working_file(os.path.join(self._root, path))
            else:
                data = self._blobs.read(f"{revision or ':0'}:{path}")
        return None if data is None or len(data) > MAX_FILE_BYTES else data

    @cached_property
    def _sides(self) -> tuple[str, str | None]:
        """Return the old and the new revision. The index is "", and the working tree is None."""
        if not self._revisions:
            return ("HEAD", "") if self._staged else ("", None)
        output = self._git("rev-parse", "--revs-only", *self._revisions, *self._paths[:1])
        revisions = output.decode().split()
        if bases := [revision[1:] for revision in revisions if revision.startswith("^")]:
            return bases[0], revisions[0]
        if not revisions:
            # The arguments were paths.
            return ("HEAD", "") if self._staged else ("", None)
        return revisions[0], next(iter(revisions[1:]), "" if self._staged else None)

    def files_in(self, folder: str, is_new: bool) -> list[str]:
        """Return the paths of the files of one side that are directly in `folder`."""
        prefix = f"{folder}/" if folder else ""
        if revision := self._sides[is_new]:
            command = ["ls-tree", "-z", "--name-only", "--full-tree", revision, "--", prefix or "."]
        else:
            command = ["ls-files", "-z", "--full-name", "--", f":(top,literal){prefix}"]
        paths = map(os.fsdecode, self._git(*command).split(b"\0")[:-1])
        return [path for path in paths if "/" not in path.removeprefix(prefix)]

    def files_mentioning(
        self, words: Sequence[str], extensions: Sequence[str], is_new: bool, in_paths: bool = False
    ) -> list[str]:
        """Return the files of one side that have one of `extensions` and one of `words`.

        With `in_paths`, only the paths of the diff are searched.
        """
        pathspecs = (in_paths and self._paths[1:]) or [f":/*{each}" for each in extensions]
        revision = self._sides[is_new]
        output = self._git(
            *("grep", "--no-recurse-submodules", "--no-color", "--full-name", "-lzwF"),
            *(f"-e{word}" for word in words),
            *([] if revision is None else [revision or "--cached"]),
            *("--", *pathspecs),
            ok_statuses=(0, 1),
        )
        names = map(os.fsdecode, output.split(b"\0")[:-1])
        paths = (name.removeprefix(f"{revision}:") if revision else name for name in names)
        return [path for path in paths if path.endswith(tuple(extensions))]


class Snapshot(Repository):
    """The old or the new files of a diff. It asks git each question once."""

    def __init__(self, diff: Diff, is_new: bool) -> None:
        super().__init__()
        self._file_at = cache(partial(diff.file_at, is_new=is_new))
        self._files_in = cache(partial(diff.files_in, is_new=is_new))
        self._files_mentioning = cache(partial(diff.files_mentioning, is_new=is_new))

    def read(self, path: str) -> bytes | None:
        """Return the contents of a file, or None if it is missing or too large."""
        return self._file_at(path)

    def files_in(self, folder: str) -> list[str]:
        """Return the paths of the files that are directly in `folder`."""
        return self._files_in(folder)

    def files_mentioning(self, word: str, extensions: Sequence[str]) -> list[str]:
        """Return the paths of the files that have `word` and one of `extensions`."""
        return self._files_mentioning((word,), tuple(extensions))

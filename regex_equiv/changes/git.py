"""Run git to list changed files, read their two versions and search other files for a name."""

import io
import os
import subprocess
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cached_property, partial
from typing import NamedTuple

from ..errors import FileError, UsageError
from ..runtime.files import FilePath, read_bytes
from ..text import escape, shorten

MAX_FILE_BYTES = 20_000_000
_REGULAR_FILE_MODE_PREFIX = "100"


class Version(NamedTuple):
    """The old or the new version of a file. `content` raises FileError if it cannot be read."""

    path: str
    content: Callable[[], bytes]


class ChangedFile(NamedTuple):
    """The two versions of a changed file. A version is None if it is absent or no regular file."""

    old: Version | None
    new: Version | None


class Diff:
    """A git diff in `folder`. `revisions` and `paths` mean what they mean to `git diff`."""

    def __init__(
        self, revisions: Sequence[str], staged: bool, paths: Sequence[str], folder: FilePath
    ) -> None:
        if options := [revision for revision in revisions if revision.startswith("-")]:
            raise UsageError(f"'{shorten(options[0])}' is not a revision")
        self._folder = folder
        self._root = os.fsdecode(self._git("rev-parse", "--show-cdup").removesuffix(b"\n"))
        self._revisions = list(revisions)
        self._staged = ["--cached"] * staged
        self._paths = ["--", *paths] if paths else []

    def _git(self, *arguments: str, stdin: str = "", ok_statuses: tuple[int, ...] = (0,)) -> bytes:
        """Run git and return its output. Raise UsageError if git fails."""
        try:
            process = subprocess.run(
                ["git", *arguments], cwd=self._folder, input=stdin.encode(), capture_output=True
            )
        except (OSError, ValueError) as error:
            raise UsageError(f"cannot run git: {escape(str(error))}") from None
        if process.returncode not in ok_statuses:
            message = process.stderr.decode(errors="replace").strip().partition("\n")[0]
            if message.startswith("usage:"):
                message = "these revisions do not go together"
            raise UsageError(f"git: {escape(message.removeprefix('fatal: '))}")
        return process.stdout

    def files(self, is_wanted: Callable[[str], object]) -> list[ChangedFile]:
        """Return the changed files whose old or new path satisfies `is_wanted`."""
        # Pass every setting explicitly that a user's git configuration could change.
        listing = self._git(
            *("diff", "--raw", "-z", "--find-renames", "--no-abbrev", "--no-relative"),
            *("--no-color", "--no-ext-diff", "--ignore-submodules"),
            *(*self._staged, *self._revisions, *self._paths),
        )
        fields = map(os.fsdecode, listing.split(b"\0")[:-1])
        entries: list[list[tuple[str, str] | None]] = []
        for header in fields:
            paths = [next(fields) for _ in range(1 + (header.split()[-1][0] in "RC"))]
            if not any(map(is_wanted, paths)):
                continue
            if header.startswith("::") or header.endswith(" U"):
                raise UsageError(
                    f"{escape(paths[0])} is part of a merge; resolve it, or give two revisions"
                )
            words = header[1:].split()
            sides = zip((paths[0], paths[-1]), words[:2], words[2:4], strict=True)
            entries.append(
                [
                    (path, blob) if mode.startswith(_REGULAR_FILE_MODE_PREFIX) else None
                    for path, mode, blob in sides
                ]
            )
        blobs = self._read_blobs({side[1] for entry in entries for side in entry if side})
        return [
            ChangedFile(
                *(side and Version(side[0], partial(self._content, side, blobs)) for side in entry)
            )
            for entry in entries
        ]

    def _read_blobs(self, blob_ids: set[str]) -> dict[str, bytes]:
        """Return the content of each blob, skipping the all-zero id of a working tree file."""
        ids = "".join(f"{blob}\n" for blob in blob_ids if blob.strip("0"))
        stream = io.BytesIO(ids.encode() and self._git("cat-file", "--batch", stdin=ids))
        contents = {}
        for line in stream:
            blob, *kind_and_size = line.decode().split()
            if kind_and_size[0] == "blob":
                contents[blob] = stream.read(int(kind_and_size[1]) + 1)[:-1]
        return contents

    def _content(self, entry: tuple[str, str], blobs: dict[str, bytes]) -> bytes:
        """Return the content of a (path, blob id), from the working tree if the id is all zeros."""
        path, blob = entry
        if not blob.strip("0"):
            return read_bytes(os.path.join(self._folder, self._root, path), MAX_FILE_BYTES)
        if blob not in blobs or len(blobs[blob]) > MAX_FILE_BYTES:
            raise FileError(f"it is missing from git, or is larger than {MAX_FILE_BYTES:,} bytes")
        return blobs[blob]

    def file_at(self, path: str, is_new: bool) -> bytes | None:
        """Return a file of the old or the new side, or None if it is missing or too large.

        `path` is relative to the root of the repository.
        """
        revision = self._sides[is_new]
        if revision is None:
            with suppress(FileError):
                return read_bytes(os.path.join(self._folder, self._root, path), MAX_FILE_BYTES)
            return None
        data = self._git("cat-file", "blob", f"{revision}:{path}", ok_statuses=(0, 128))
        return data if 0 < len(data) <= MAX_FILE_BYTES else None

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

    def is_mentioned_elsewhere(self, name: str, path: str, extensions: Sequence[str]) -> bool:
        """Return True if a file other than `path` contains `name` as a whole word.

        Only files with one of `extensions` are searched, on the new side of the diff.
        """
        matching_files = self._git(
            *(
                "grep",
                "--no-recurse-submodules",
                "-l",
                "-w",
                "-F",
                "-e",
                name,
                *self._new_side_arguments(),
            ),
            *("--", *(f":/*{extension}" for extension in extensions)),
            f":(top,exclude,literal){path}",
            ok_statuses=(0, 1),
        )
        return bool(matching_files)

    def _new_side_arguments(self) -> list[str]:
        """Return the arguments that make `git grep` search the new side of the diff."""
        revision = self._sides[1]
        return [] if revision is None else [revision or "--cached"]

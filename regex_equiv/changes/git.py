"""What git knows: which files changed, their two versions, and who else mentions a name."""

import io
import os
import subprocess
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from ..errors import FileError, UsageError
from ..runtime.files import FilePath, read_bytes
from ..text import escape, shorten

MAX_FILE_BYTES = 20_000_000
_REGULAR = "100"


class Version(NamedTuple):
    """One side of a changed file; `content` raises FileError if it cannot be had."""

    path: str
    content: Callable[[], bytes]


class ChangedFile(NamedTuple):
    old: Version | None
    new: Version | None


class Diff:
    """`revisions` and `paths` are as `git diff` takes them."""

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

    def _git(self, *arguments: str, given: str = "", accepted: tuple[int, ...] = (0,)) -> bytes:
        try:
            done = subprocess.run(
                ["git", *arguments], cwd=self._folder, input=given.encode(), capture_output=True
            )
        except (OSError, ValueError) as error:
            raise UsageError(f"cannot run git: {escape(str(error))}") from None
        if done.returncode not in accepted:
            complaint = done.stderr.decode(errors="replace").strip().partition("\n")[0]
            if complaint.startswith("usage:"):
                complaint = "these revisions do not go together"
            raise UsageError(f"git: {escape(complaint.removeprefix('fatal: '))}")
        return done.stdout

    def files(self, is_wanted: Callable[[str], object]) -> list[ChangedFile]:
        """Those whose path is wanted on some side."""
        # Each setting that a user's configuration could change is given.
        listing = self._git(
            *("diff", "--raw", "-z", "--find-renames", "--no-abbrev", "--no-relative"),
            *("--no-color", "--no-ext-diff", "--ignore-submodules"),
            *(*self._staged, *self._revisions, *self._paths),
        )
        fields = map(os.fsdecode, listing.split(b"\0")[:-1])
        entries: list[list[tuple[str, str] | None]] = []
        for heading in fields:
            paths = [next(fields) for _ in range(1 + (heading.split()[-1][0] in "RC"))]
            if not any(map(is_wanted, paths)):
                continue
            if heading.startswith("::") or heading.endswith(" U"):
                raise UsageError(
                    f"{escape(paths[0])} is part of a merge; resolve it, or give two revisions"
                )
            words = heading[1:].split()
            sides = zip((paths[0], paths[-1]), words[:2], words[2:4], strict=True)
            entries.append(
                [(path, blob) if mode.startswith(_REGULAR) else None for path, mode, blob in sides]
            )
        blobs = self._blobs({own[1] for entry in entries for own in entry if own})
        return [
            ChangedFile(*(own and Version(own[0], partial(self._content, own, blobs)) for own in e))
            for e in entries
        ]

    def _blobs(self, wanted: set[str]) -> dict[str, bytes]:
        """An id of zeros stands for the file in the working tree."""
        ids = "".join(f"{blob}\n" for blob in wanted if blob.strip("0"))
        stream = io.BytesIO(ids.encode() and self._git("cat-file", "--batch", given=ids))
        found = {}
        for line in stream:
            blob, *kind_and_size = line.decode().split()
            if kind_and_size[0] == "blob":
                found[blob] = stream.read(int(kind_and_size[1]) + 1)[:-1]
        return found

    def _content(self, entry: tuple[str, str], blobs: dict[str, bytes]) -> bytes:
        path, blob = entry
        if not blob.strip("0"):
            return read_bytes(os.path.join(self._folder, self._root, path), MAX_FILE_BYTES)
        if blob not in blobs or len(blobs[blob]) > MAX_FILE_BYTES:
            raise FileError(f"git lacks it, or it is larger than {MAX_FILE_BYTES:,} bytes")
        return blobs[blob]

    def is_mentioned_elsewhere(self, name: str, path: str, extensions: Sequence[str]) -> bool:
        """Whether, on the new side, another file of those kinds has `name` as a word."""
        found = self._git(
            *("grep", "--no-recurse-submodules", "-l", "-w", "-F", "-e", name, *self._new_side()),
            *("--", *(f":/*{extension}" for extension in extensions)),
            f":(top,exclude,literal){path}",
            accepted=(0, 1),
        )
        return bool(found)

    def _new_side(self) -> list[str]:
        if self._staged or not self._revisions:
            return self._staged
        listed = self._git("rev-parse", "--revs-only", *self._revisions, *self._paths[:1])
        revisions = listed.decode().split()
        is_range = any(revision.startswith("^") for revision in revisions)
        return revisions[:1] if is_range else revisions[1:2]

"""Walk through the folders and zip archives in which answers are handed in."""

import os
from collections.abc import Callable, Iterator
from functools import partial
from itertools import takewhile
from pathlib import PurePosixPath
from zipfile import ZipInfo

from ..errors import FileError, RegexEquivError
from ..fileformats import MAX_FILE_BYTES
from ..results.rows import without_traceback
from ..runtime.files import FilePath, file_error, read_bytes
from ..text import escape
from .answers import Answer, Collecting, no_answer
from .archives import Archive
from .files import WORKBOOK_EXTENSIONS, answers_in_file, answers_in_workbook

MAX_ARCHIVE_BYTES = 256_000_000
"""The limit on an archive's expanded size, including that of the archives and workbooks in it."""
MAX_WORKBOOK_BYTES = 32_000_000
"""The limit on a workbook's expanded size. It holds about 100,000 rows."""
# A platform's archive can hold a student's archive.
_MAX_ARCHIVE_DEPTH = 2
_MAX_FOLDER_DEPTH = 50
_SYSTEM_FILES = ("__MACOSX", "Thumbs.db", "desktop.ini")
_MAX_HIDDEN_FILES_NAMED = 10


def answers_at(path: FilePath, collecting: Collecting, is_only_path: bool) -> list[Answer]:
    """Return the answers in a file, a folder or a zip archive, sorted by file name.

    A file that cannot be read gives an Answer that holds the error, but a `path` that does not
    exist raises FileError. Earlier grades are read only if they are the only path.
    """
    path, walk = os.fspath(path), _Walk(collecting)
    if os.path.isdir(path):
        answers = list(walk.folder(path, "", ()))
    elif os.path.exists(path):
        answers = walk.file(partial(_contents, path), path, path, not is_only_path)
    else:
        raise FileError(f"there is no file or folder {escape(path)}")
    if hidden := list(dict.fromkeys(walk.hidden)):
        names = ", ".join(hidden[:_MAX_HIDDEN_FILES_NAMED])
        more = ", ..." if len(hidden) > _MAX_HIDDEN_FILES_NAMED else ""
        collecting.warn(f"skipped hidden and system files: {escape(names)}{more}")
    return answers


def _is_archive(path: str) -> bool:
    return path.lower().endswith(".zip")


def _contents(path: str) -> bytes:
    return read_bytes(path, MAX_ARCHIVE_BYTES if _is_archive(path) else MAX_FILE_BYTES)


def _is_hidden(name: str) -> bool:
    """Return True for hidden files, Office lock files and files that operating systems add."""
    return name.startswith((".", "~$")) or name in _SYSTEM_FILES


class _Walk:
    """The reading of one path. An answer's name is its path below that one."""

    def __init__(self, collecting: Collecting) -> None:
        self._collecting = collecting
        self.hidden: list[str] = []
        self._archive_depth = 0
        self._bytes_left = MAX_ARCHIVE_BYTES

    def folder(self, path: str, name: str, outer: tuple[str, ...]) -> Iterator[Answer]:
        """Yield the answers in a folder. `outer` has the real paths of the folders around it."""
        if (real_path := os.path.realpath(path)) in outer or len(outer) > _MAX_FOLDER_DEPTH:
            self._collecting.warn(f"skipped {escape(path)}, which leads in a circle or too deep")
            return
        try:
            with os.scandir(path) as scan:
                entries = sorted(scan, key=lambda entry: (os.path.isdir(entry), entry.name))
        except OSError as error:
            yield Answer(name or path, path, file_error("read", path, error))
            return
        if all(_is_hidden(entry.name) for entry in entries):
            yield from self._empty(path, name)
        for entry in entries:
            inner_name = os.path.join(name, entry.name)
            if _is_hidden(entry.name):
                self.hidden.append(inner_name)
            elif os.path.isdir(entry):
                yield from self.folder(entry.path, inner_name, (*outer, real_path))
            elif os.path.isfile(entry) or not os.path.exists(entry):
                yield from self.file(partial(_contents, entry.path), entry.path, inner_name)
            else:
                self._collecting.warn(f"skipped {escape(entry.path)}, which is not a regular file")

    def _empty(self, path: str, name: str) -> Iterator[Answer]:
        """Yield the missing answer of a student's empty folder, or warn if it is the whole path."""
        if name:
            yield Answer(name, path, no_answer("the folder is empty"))
        else:
            self._collecting.warn(f"{escape(path)} is empty")

    def file(
        self, read: Callable[[], bytes], path: str, name: str, may_be_grades: bool = True
    ) -> list[Answer]:
        """Return the answers in the file whose contents `read` returns."""
        if not self._archive_depth:
            self._bytes_left = MAX_ARCHIVE_BYTES
        try:
            if _is_archive(path):
                archive = self._opened(read(), path, MAX_ARCHIVE_BYTES)
                return list(self._members(archive, path, "" if name == path else name))
            if path.lower().endswith(WORKBOOK_EXTENSIONS):
                archive = self._opened(read(), path, MAX_WORKBOOK_BYTES)
                return list(answers_in_workbook(archive, path, self._collecting, may_be_grades))
            return answers_in_file(read(), path, name, self._collecting, may_be_grades)
        except RegexEquivError as error:
            return [Answer(name, path, without_traceback(error))]

    def _opened(self, data: bytes, path: str, max_bytes: int) -> Archive:
        archive = Archive(data, path, min(max_bytes, self._bytes_left))
        self._bytes_left -= archive.size
        return archive

    def _members(self, archive: Archive, path: str, name: str) -> Iterator[Answer]:
        """Yield the answers in an archive, as if it were a folder."""
        if self._archive_depth == _MAX_ARCHIVE_DEPTH:
            raise FileError(f"{escape(path)} is inside too many archives")
        self._archive_depth += 1
        # A folder has None in the place of a member.
        visible: dict[tuple[PurePosixPath, ZipInfo | None], None] = {}
        for member in sorted(archive.members, key=lambda member: member.filename):
            parts = PurePosixPath(member.filename.replace("\\", "/").lstrip("/")).parts
            shown = list(takewhile(lambda part: part == ".." or not _is_hidden(part), parts))
            if len(shown) < len(parts):
                self.hidden.append(os.path.join(name, *parts[: len(shown) + 1]))
            is_file = len(shown) == len(parts) and not member.filename.endswith(("/", "\\"))
            visible |= {(PurePosixPath(*shown), member if is_file else None): None} if shown else {}
        filled = {parent for inner, _ in visible for parent in inner.parents}
        if not visible:
            yield from self._empty(path, name)
        for inner, file in visible:
            inner_path, inner_name = os.path.join(path, inner), os.path.join(name, inner)
            if file is not None:
                yield from self.file(partial(archive.read, file), inner_path, inner_name)
            elif inner not in filled:
                yield from self._empty(inner_path, inner_name)
        self._archive_depth -= 1

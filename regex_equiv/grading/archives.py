"""Read the members of zip archives in memory, within a limit on their expanded size."""

import io
import zipfile
import zlib

from ..errors import FileError
from ..text import escape

# A class hands in far fewer files. The limit bounds the time for an archive of empty files.
_MAX_MEMBERS = 50_000
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, NotImplementedError)


class Archive:
    """A zip archive. The constructor raises FileError if it expands to more than `max_bytes`."""

    def __init__(self, data: bytes, path: str, max_bytes: int) -> None:
        self._path = escape(path)
        try:
            self._file = zipfile.ZipFile(io.BytesIO(data))
        except _ZIP_ERRORS as error:
            raise FileError(f"cannot read {self._path}: {escape(str(error))}") from None
        self.members = self._file.infolist()
        self.size = sum(member.file_size for member in self.members)
        if self.size > max_bytes:
            raise FileError(
                f"{self._path} expands to {self.size:,} bytes, and the limit is {max_bytes:,}"
            )
        if len(self.members) > _MAX_MEMBERS:
            raise FileError(f"{self._path} has more than {_MAX_MEMBERS:,} files")

    def read(self, member: zipfile.ZipInfo) -> bytes:
        """Return the contents of a member, never more than its declared size."""
        place = f"{escape(member.filename)} in {self._path}"
        if member.flag_bits & 1:
            raise FileError(f"{place} is protected by a password")
        # For the other methods, `zipfile` cannot limit how much is expanded at once.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise FileError(f"{place} is compressed by another method than Deflate")
        try:
            with self._file.open(member) as stream:
                return stream.read(member.file_size + 1)
        except _ZIP_ERRORS as error:
            raise FileError(f"cannot read {place}: {escape(str(error))}") from None

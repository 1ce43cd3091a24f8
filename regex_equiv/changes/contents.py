"""Read files from git and from the working tree, without loading huge or binary ones."""

import os
import subprocess
import weakref
from contextlib import suppress
from typing import IO

from ..errors import FileError
from ..runtime.files import FilePath, detect_encoding, file_error
from ..sources.languages import is_binary

MAX_FILE_BYTES = 2_000_000
"""The size of the largest file that is parsed. Larger files are nearly always generated."""
# Up to this size, a file is still read, to see whether its changed lines look like regex code.
_MAX_READ_BYTES = 20_000_000
_HEAD_BYTES = 8192
# Starting git again is cheaper than skipping more than this much of a binary blob.
_MAX_SKIPPED_BYTES = 500_000


class TooLarge(FileError):
    """Raised for a text file that exceeds the size limit."""

    def __init__(self) -> None:
        super().__init__(f"it is larger than the limit of {MAX_FILE_BYTES:,} bytes")


def is_text(data: bytes) -> bool:
    """Return True if a file that begins with `data` is text in any encoding."""
    return detect_encoding(data) != "utf-8" or not is_binary(data)


def _read(stream: IO[bytes], size: int) -> bytes:
    """Return the next `size` bytes of `stream`, or only the first few if they are binary."""
    head = stream.read(min(size, _HEAD_BYTES))
    if not is_text(head):
        return head
    if size > _MAX_READ_BYTES:
        raise TooLarge
    return head + stream.read(size - len(head))


def read_working_file(path: str) -> bytes:
    """Return a text file, or the start of a binary file. Raise FileError on any failure."""
    try:
        with open(path, "rb") as file:
            return _read(file, os.fstat(file.fileno()).st_size)
    except (OSError, ValueError) as error:
        raise file_error("read", path, error) from None


class BlobReader:
    """Reads blobs one at a time from a `git cat-file` process, which starts when it is needed."""

    def __init__(self, folder: FilePath) -> None:
        self._folder = folder
        self._processes: list[subprocess.Popen[bytes]] = []
        weakref.finalize(self, _stop, self._processes)

    def read(self, name: str) -> bytes | None:
        """Return a text blob, the start of a binary one, or None if git has no blob of this name.

        Raise FileError if the blob is too large to read.
        """
        if "\n" in name:
            return None
        is_in_step = False
        try:
            requests, replies = self._pipes()
            requests.write(os.fsencode(name) + b"\n")
            requests.flush()
            header = replies.readline()
            if is_in_step := header.endswith(b" missing\n"):
                return None
            if header.split()[1:2] != [b"blob"]:
                return None
            size = int(header.split()[2])
            data = _read(replies, size)
            if (rest := size - len(data)) <= _MAX_SKIPPED_BYTES:
                is_in_step = len(replies.read(rest + 1)) == rest + 1
            return data
        except OSError:
            return None
        finally:
            if not is_in_step:
                _stop(self._processes)

    def _pipes(self) -> tuple[IO[bytes], IO[bytes]]:
        if not self._processes:
            self._processes.append(
                subprocess.Popen(
                    ["git", "cat-file", "--batch"],
                    cwd=self._folder,
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=subprocess.DEVNULL,
                )
            )
        (process,) = self._processes
        assert process.stdin and process.stdout
        return process.stdin, process.stdout


def _stop(processes: list[subprocess.Popen[bytes]]) -> None:
    """End each process and remove it from the list."""
    while processes:
        with suppress(OSError), processes.pop() as process:
            process.kill()

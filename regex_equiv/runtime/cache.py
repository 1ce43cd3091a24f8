"""A per-user disk cache for tables that are slow to build and never depend on users' input."""

import json
import os
import stat
import zlib
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from ..errors import FileError
from .files import write_atomically


def cached(name: str, source: str, build: Callable[[], Any]) -> Any:
    """Return the JSON value that `build` makes, from the disk cache if possible.

    A stored value is used only if it was built for the same `name` and `source`, is undamaged, and
    cannot have been written by another user. A failure to read or write the cache is ignored.
    """
    directory = _private_directory()
    if directory is None:
        return build()
    path = os.path.join(directory, f"{name}-{zlib.crc32(source.encode()):08x}.json")
    with suppress(OSError, ValueError, TypeError), open(path, "rb") as file:
        if _is_private(os.fstat(file.fileno())):
            stored_source, checksum, payload = json.load(file)
            if stored_source == source and checksum == zlib.crc32(str(payload).encode()):
                return json.loads(payload)
    value = build()
    payload = json.dumps(value)
    with suppress(FileError):
        record = [source, zlib.crc32(payload.encode()), payload]
        write_atomically(path, json.dumps(record).encode(), permissions=0o600)
    return value


def _private_directory() -> str | None:
    """Create and return the cache directory, or None if it is unusable or is not private."""
    if not hasattr(os, "getuid"):
        return None
    base = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    directory = os.path.join(base, "regex-equiv")
    if not os.path.isabs(directory):
        return None
    try:
        os.makedirs(base, mode=0o700, exist_ok=True)
        if not _is_private(os.stat(base)):
            return None
        os.makedirs(directory, mode=0o700, exist_ok=True)
        return directory if _is_private(os.stat(directory)) else None
    except OSError:
        return None


def _is_private(status: os.stat_result) -> bool:
    """Return True if the current user owns the file and nobody else may write to it."""
    return status.st_uid == os.getuid() and not status.st_mode & (stat.S_IWGRP | stat.S_IWOTH)

"""Reading a file of the user's own patterns."""

import json
import re
from contextlib import suppress

from ..errors import FileError
from ..runtime.files import read_text
from ..text import escape
from .findings import Case

_MAX_BYTES = 64_000_000


def read_corpus(path: str, flags: str) -> list[tuple[str, Case]]:
    """Each case with its place. A line is a pattern as it stands, or JSON; or all of it is JSON."""
    text, name = read_text(path, _MAX_BYTES), escape(path)
    whole = _entries(text)
    if whole is not None:
        entries = [(f"{name}, entry {number}", entry) for number, entry in enumerate(whole, 1)]
    else:
        entries = []
        for number, line in enumerate(re.split("\r\n|\n|\r", text), 1):
            is_broken = re.match(r'\s*(?:\{\s*"|\[\s*\{\s*")', line)
            own = _entries(line) or ([None] if is_broken else [line] * bool(line.strip()))
            entries += [(f"{name}, line {number}", entry) for entry in own]
    if not entries:
        raise FileError(f"{name} has no patterns")
    return [(place, _case(entry, flags, place)) for place, entry in entries]


def _entries(text: str) -> list[object] | None:
    """None unless `text` is a JSON object, or a JSON array that no one would take for a class."""
    if re.match(r'\s*(?:\{\s*"|\[\s*["{])', text):
        with suppress(ValueError, RecursionError):
            value = json.loads(text)
            return value if isinstance(value, list) else [value]
    return None


def _case(entry: object, flags: str, place: str) -> Case:
    fields = entry if isinstance(entry, dict) else {"pattern": entry}
    pattern, own = fields.get("pattern"), fields.get("flags")
    if not isinstance(pattern, str) or not isinstance(own, str | None):
        raise FileError(f'{place}: expected JSON with a "pattern", and any "flags", as text')
    return Case(pattern, flags if own is None else own)

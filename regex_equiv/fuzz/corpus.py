"""Reading a corpus: a file of the user's own patterns."""

from ..fileformats import MAX_FILE_BYTES
from ..fileformats.pattern_lists import corpus_patterns
from ..runtime.files import read_text
from ..text import escape
from .findings import Case


def read_corpus(path: str, flags: str) -> list[tuple[str, Case]]:
    """Return (location, case) for each pattern in the file. `flags` are the default flags."""
    return [
        (
            f"{escape(path)}, {entry.place}",
            Case(entry.pattern, flags if entry.flags is None else entry.flags),
        )
        for entry in corpus_patterns(read_text(path, MAX_FILE_BYTES), path)
    ]

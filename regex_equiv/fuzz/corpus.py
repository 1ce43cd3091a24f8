"""Reading a file of the user's own patterns."""

from ..fileformats import MAX_FILE_BYTES
from ..fileformats.pattern_lists import corpus_patterns
from ..runtime.files import read_text
from ..text import escape
from .findings import Case


def read_corpus(path: str, flags: str) -> list[tuple[str, Case]]:
    """Each case with its place."""
    return [
        (
            f"{escape(path)}, {own.place}",
            Case(own.pattern, flags if own.flags is None else own.flags),
        )
        for own in corpus_patterns(read_text(path, MAX_FILE_BYTES), path)
    ]

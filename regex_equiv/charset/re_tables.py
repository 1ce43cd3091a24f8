"""The characters that Python's `re` matches with `\\d`, `\\s` and `\\w`, and those that have case.

The tables are computed by the running interpreter, so they are right for any Unicode version.
"""

import re
import sys
from functools import cache

from ..runtime.cache import cached
from .sets import MAX_CODE_POINT, CharSet


@cache
def unicode_category(letter: str) -> CharSet:
    """Return the set that `\\d`, `\\D`, `\\s`, `\\S`, `\\w` or `\\W` matches, given its letter."""
    chars = CharSet(int(_tables()[letter.lower()], 16))
    return ~chars if letter.isupper() else chars


@cache
def cased_chars() -> tuple[str, CharSet]:
    """Return the characters that `lower` or `upper` changes, both as a string and as a set."""
    return _tables()["cased"], CharSet(int(_tables()["cased set"], 16))


@cache
def _tables() -> dict[str, str]:
    tables: dict[str, str] = cached("python-characters", sys.version, _scan_unicode)
    return tables


def _scan_unicode() -> dict[str, str]:
    """Build the tables by testing every code point. Sets are stored as hexadecimal bits."""
    everything = "".join(map(chr, range(MAX_CODE_POINT + 1)))
    cased = ""
    for start in range(0, len(everything), 128):
        block = everything[start : start + 128]
        if not block.lower() == block == block.upper():
            cased += "".join(char for char in block if not char.lower() == char == char.upper())
    tables = {"cased": cased, "cased set": hex(CharSet.of(cased).bits)}
    for letter in "dsw":
        runs = re.finditer(f"\\{letter}+", everything)
        tables[letter] = hex(CharSet.from_ranges((run.start(), run.end() - 1) for run in runs).bits)
    return tables

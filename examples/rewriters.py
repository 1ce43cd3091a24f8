"""Two Python tools as rewriters. `pip install greenery pygments`, then run this file."""

import re

import greenery
from hypothesis import strategies as st
from pygments.regexopt import regex_opt

from regex_equiv.fuzz import fuzz


def reduce(pattern: str) -> str | None:
    try:
        parsed = greenery.parse(pattern)
    except Exception:
        return None  # Outside greenery's syntax, which is no fault of `reduce`.
    return str(parsed.reduce())


def words(pattern: str) -> str | None:
    """regex_opt takes a list of words; here they come as an alternation."""
    found = pattern.split("|")
    if not all(re.fullmatch(r"(?:\w|\\\W)+", word) for word in found):
        return None
    return regex_opt([re.sub(r"\\(.)", r"\1", word) for word in found])


if __name__ == "__main__":
    # Both promise only the same strings. In greenery, \w and \d are ASCII and . is any character.
    regular = {"features": ["alternation", "repeats", "counted", "classes"], "max_size": 5}
    word_lists = st.lists(st.text("ab^-]\\", min_size=1, max_size=3).map(re.escape), min_size=1)
    question = {"flags": "as", "mode": "fullmatch", "same": "strings", "keep_going": True}
    for rewrite, source in ((reduce, regular), (words, {"strategy": word_lists.map("|".join)})):
        summary = fuzz(rewrite, examples=2000, seconds=30, **question, **source)
        print(f"{rewrite.__name__}: {summary}", *summary.findings, sep="\n")

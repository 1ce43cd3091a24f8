"""Signs thrown together, mostly ill-formed: we accept just what the engine does."""

from collections import Counter
from random import Random

import pytest

import regex_equiv as rx

from ..support.engines import engine

SIGNS = [*"ab1-^$.*+?|()[]{},:", "[", "]", "(", ")", "[^", "\\\\", r"\1", "{1}"]
JAVA = r"& && # (?: (?x) (?<= (?<n> \k<n> \Q \E \p \pL \0 \x4 \c \v \b (?- 😀"
POSIX = r"= [: :] [:alpha:] [. .] [= =] \( \) \) \| \{ \} \+ \< \{1\} é"


@pytest.mark.parametrize(
    ("dialect", "words", "flags"),
    [("java", JAVA, ""), ("java", JAVA, "x")]
    + [(dialect, POSIX, flags) for dialect in ("posix-ere", "posix-bre") for flags in "GS"],
)
def test_validity(dialect, words, flags):
    rng, tally = Random(dialect + flags), Counter()
    for _ in range(500):
        pattern = "".join(rng.choices([*SIGNS, *words.split(), " "], k=rng.randint(1, 6)))
        try:
            is_read = bool(rx.parse(pattern, dialect=dialect, flags=flags))
        except rx.PatternError:
            is_read = False
        except rx.Unsupported:
            tally["unsupported"] += 1
            continue
        tally[is_read] += 1
        assert is_read == engine(dialect).is_valid(pattern, flags), pattern
    assert min(tally[True], tally[False]) > 2 * tally["unsupported"], tally

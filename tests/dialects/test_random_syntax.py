"""Random sequences of symbols, mostly ill-formed: we accept exactly what the engine accepts."""

from collections import Counter
from random import Random

import pytest

import regex_equiv as rx

from ..support.engines import engine

SYMBOLS = [*"ab1-^$.*+?|()[]{},:", "[", "]", "(", ")", "[^", "\\\\", r"\1", "{1}"]
JAVA = r"& && # (?: (?x) (?<= (?<n> \k<n> \Q \E \p \pL \0 \x4 \c \v \b (?- 😀"
POSIX = r"= [: :] [:alpha:] [. .] [= =] \( \) \) \| \{ \} \+ \< \{1\} é"


@pytest.mark.parametrize(
    ("dialect", "words", "flags"),
    [("java", JAVA, ""), ("java", JAVA, "x")]
    + [(dialect, POSIX, flags) for dialect in ("posix-ere", "posix-bre") for flags in "GS"],
)
def test_patterns_are_accepted_exactly_when_the_engine_accepts_them(dialect, words, flags):
    rng, tally = Random(dialect + flags), Counter()
    for _ in range(500):
        pattern = "".join(rng.choices([*SYMBOLS, *words.split(), " "], k=rng.randint(1, 6)))
        try:
            is_accepted = bool(rx.parse(pattern, dialect=dialect, flags=flags))
        except rx.PatternError:
            is_accepted = False
        except rx.Unsupported:
            tally["unsupported"] += 1
            continue
        tally[is_accepted] += 1
        assert is_accepted == engine(dialect).is_valid(pattern, flags), pattern
    assert min(tally[True], tally[False]) > 2 * tally["unsupported"], tally

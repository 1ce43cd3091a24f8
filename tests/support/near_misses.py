"""The property that every dialect must have: no verdict that its engine contradicts."""

from random import Random

from .generate import near_miss_pair
from .oracle import Tally, check_pair, strings

TEXTS = strings("ab\n", 4) + strings("ab", 5)[31:]


def check_near_misses(engine, syntax, mode, same, examples=120, flags="", texts=TEXTS, **options):
    rng, tally = Random(f"{engine.dialect} {mode} {same} {flags}"), Tally()
    while tally.total() < examples:
        left, right = near_miss_pair(rng, syntax)
        if engine.is_valid(left, flags) and engine.is_valid(right, flags):
            try:
                tally[check_pair(engine, left, right, mode, same, texts, flags, **options)] += 1
            except SystemError:
                # `re` raises this on some groups in possessive repeats.
                tally["engine failed"] += 1
    return tally

"""Hopcroft's minimisation against automata-lib's, and its growth against n log n."""

from functools import partial
from math import log
from random import Random
from timeit import repeat

from automata.fa.dfa import DFA

import regex_equiv as rx

from .targets import Targets

# Larger tables miss the processor's caches more often; quadratic growth would be eight times over.
SLACK = 1.5


def main() -> None:
    targets, seconds = Targets(), {}
    for n in (10_000, 30_000, 100_000):
        rng = Random(n)
        moves = {state: {"a": (state + 1) % n, "b": rng.randrange(n)} for state in range(n)}
        finals = {state for state in moves if rng.random() < 0.5}
        ours = rx.DFA(moves, 0, finals)
        seconds[n] = min(
            repeat(partial(ours.minimize, "hopcroft"), "gc.enable()", number=1, repeat=3)
        )
        print(f"       {n:,} states: {seconds[n]:.2f} s")
    theirs = DFA(
        states=set(moves),
        input_symbols=set("ab"),
        transitions=moves,
        initial_state=0,
        final_states=finals,
    )
    peer = min(repeat(theirs.minify, "gc.enable()", number=1, repeat=2))
    targets.check(
        "the same number of states", len(theirs.minify().states) == len(ours.minimize().states)
    )
    targets.check(f"{seconds[n]:.2f} s against automata-lib's {peer:.2f} s", seconds[n] < peer)
    growth, expected = seconds[n] / seconds[10_000], 10 * log(n) / log(10_000)
    targets.check(
        f"ten times the states take {growth:.1f} times as long; n log n is {expected:.1f}",
        growth <= SLACK * expected,
    )
    targets.exit()


if __name__ == "__main__":
    main()

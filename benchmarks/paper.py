"""Rerun Tables 1 to 3 of Almeida, Moreira and Reis. Prints Markdown."""

import argparse
from collections.abc import Callable
from functools import partial
from random import Random
from time import perf_counter
from typing import Any

import regex_equiv as rx

from .generators import random_icdfa, random_nfa, random_tree, spelled

SECONDS_PER_PAIR = 1
PROCEDURES = {
    "Hop": "minimize",
    "Brz": "brzozowski",
    "HK": "hk",
    "HKe": "hke",
    "HKs": "hks",
    "HKn": "hkn",
    "Equiv": "antimirov-mosses",
    "EquivP": "equiv-p",
    "EquivUF": "equiv-uf-p",
    "EquivUF-B": "equiv-uf",
}


def decide(algorithm: str, left: Any, right: Any) -> tuple[bool, int | None]:
    limits = {"timeout": SECONDS_PER_PAIR}
    if algorithm != "brzozowski":
        result = rx.compare(left, right, algorithm=algorithm, **limits)
        return result.equivalent, None if algorithm == "minimize" else result.stats.iterations
    if isinstance(left, str):
        letters = set(left + right) - set("()|*")
        left, right = (
            rx.to_nfa(p, construction="glushkov", alphabet=letters) for p in (left, right)
        )
    return left.minimize(algorithm, **limits) == right.minimize(algorithm, **limits), None


def table(title: str, names: str, samples: dict[str, Callable[[Random], Any]], size: int) -> None:
    print(f"\n| {title} | {' | '.join(names.split())} |\n{'|---' * (1 + len(names.split()))}|")
    for label, make in samples.items():
        rng = Random(label)
        pairs = [(make(rng), make(rng)) for _ in range(size)]
        cells, verdicts = [], set()
        for name in names.split():
            started = perf_counter()
            try:
                answers, counts = zip(
                    *(decide(PROCEDURES[name], *pair) for pair in pairs), strict=True
                )
            except rx.LimitExceeded:
                cells.append("–")
                continue
            verdicts.add(answers)
            iterations = "" if counts[0] is None else f" ({sum(counts) / size:.1f})"
            cells.append(f"{(perf_counter() - started) / size * 1000:.2f}{iterations}")
        if len(verdicts) > 1:
            raise SystemExit(f"the procedures disagree on {label}")
        print(f"| {label} | {' | '.join(cells)} |", flush=True)


def expression(rng: Random, size: int, k: int) -> str:
    return spelled(random_tree(rng, size, k))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=int, default=100, help="pairs in each row")
    size = parser.parse_args().samples
    dfas = {f"n={n}, k={k}": partial(random_icdfa, n=n, k=k) for n in (5, 50) for k in (2, 50)}
    table("DFAs", "Hop Brz HK HKe HKs HKn", dfas, size)
    nfas = {
        f"n={n}, k={k}, d={d}": partial(random_nfa, n=n, k=k, density=d)
        for n in (5, 50)
        for k in (2, 20)
        for d in (0.1, 0.5, 0.8)
    }
    table("NFAs", "Hop Brz HKe", nfas, size)
    expressions = {
        f"size {n}, k={k}": partial(expression, size=n, k=k)
        for k in (2, 5, 10)
        for n in (10, 50, 75, 100)
    }
    table("Expressions", "Hop Brz Equiv EquivP HKe EquivUF EquivUF-B", expressions, size)


if __name__ == "__main__":
    main()

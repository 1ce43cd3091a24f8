"""Seeded random automata and expressions."""

from functools import cache
from random import Random
from string import ascii_letters

import regex_equiv as rx

Tree = tuple[str, ...] | tuple[str, "Tree"] | tuple[str, "Tree", "Tree"]


@cache
def _completions(n: int, k: int) -> list[list[int]]:
    """ways[i][m]: how many canonical strings go on from place i when m states have appeared."""
    ways = [[0] * (n + 2) for _ in range(n * k + 1)]
    ways[n * k][n] = 1
    for place in reversed(range(n * k)):
        for seen in range(place // k + 1, n + 1):
            ways[place][seen] = seen * ways[place + 1][seen] + ways[place + 1][seen + 1]
    return ways


def random_icdfa(rng: Random, n: int, k: int) -> rx.DFA:
    """Uniform among the initially connected DFAs, up to isomorphism."""
    ways, seen = _completions(n, k), 1
    moves: dict[int, dict[str, int]] = {state: {} for state in range(n)}
    for place in range(n * k):
        is_new = rng.randrange(ways[place][seen]) < ways[place + 1][seen + 1]
        moves[place // k][ascii_letters[place % k]] = seen if is_new else rng.randrange(seen)
        seen += is_new
    return rx.DFA(moves, 0, [state for state in moves if rng.random() < 0.5])


def random_nfa(rng: Random, n: int, k: int, density: float) -> rx.NFA:
    moves = {
        state: {a: [to for to in range(n) if rng.random() < density] for a in ascii_letters[:k]}
        for state in range(n)
    }
    return rx.NFA(moves, 0, [state for state in moves if rng.random() < 0.5])


def tabakov_vardi(
    rng: Random, n: int, density: float
) -> tuple[list[tuple[int, str, int]], list[int]]:
    """Moves on two letters, `density` a state for each on average, and final states.

    Nine states in ten are final, and so is the start, 0; with fewer, short words settle most pairs.
    """
    pairs = (
        (letter, pair) for letter in "ab" for pair in rng.sample(range(n * n), int(n * density))
    )
    moves = [(pair // n, letter, pair % n) for letter, pair in pairs]
    return moves, [0, *rng.sample(range(1, n), n * 9 // 10 - 1)]


@cache
def _tree_counts(size: int, k: int) -> list[int]:
    """Trees of `size` nodes: first those with a star on top, then by the size of the left part."""
    if size == 1:
        return [k]
    totals = [0, *(sum(_tree_counts(smaller, k)) for smaller in range(1, size))]
    return [
        totals[-1],
        *(2 * totals[left] * totals[size - 1 - left] for left in range(1, size - 1)),
    ]


def random_tree(rng: Random, size: int, k: int) -> Tree:
    """Uniform among the trees of `size` nodes over k letters, star, union and concatenation."""
    if size == 1:
        return (rng.choice(ascii_letters[:k]),)
    (left,) = rng.choices(range(size - 1), _tree_counts(size, k))
    if not left:
        return "*", random_tree(rng, size - 1, k)
    return rng.choice("|."), random_tree(rng, left, k), random_tree(rng, size - 1 - left, k)


def spelled(tree: Tree, binding: int = 0) -> str:
    sign, *parts = tree
    if not parts:
        return sign
    precedence = "|.*".index(sign)
    texts = [spelled(part, 3 if sign == "*" else precedence) for part in parts]
    text = texts[0] + "*" if sign == "*" else sign.strip(".").join(texts)
    return text if precedence >= binding else f"({text})"

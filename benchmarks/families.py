"""The families of pairs to time: from a corpus, or made anew from a seed."""

import json
from itertools import groupby
from pathlib import Path
from random import Random

from .generators import Tree, random_tree, spelled

Pair = tuple[str, str]


def _rewritten(rng: Random, tree: Tree) -> Tree:
    sign, *parts = tree
    parts = [_rewritten(rng, part) for part in parts]
    if parts and rng.random() < 0.3:
        if sign == "|":
            return sign, parts[1], parts[0]
        if sign == "." and parts[1][0] == "|":
            return "|", (".", parts[0], parts[1][1]), (".", parts[0], parts[1][2])
        if sign == "*" and parts[0][0] == "|":
            _, x, y = parts[0]
            return ".", ("*", (".", ("*", x), y)), ("*", x)
        if sign == "*":
            return ".", (sign, *parts), (sign, *parts)
    return sign, *parts


def _trie(words: list[str]) -> str:
    branches = [
        first + _trie([word[1:] for word in group])
        for first, group in groupby(filter(None, words), key=lambda word: word[0])
    ]
    if len(branches) <= 1 and len(words) == 1:
        return "".join(branches)
    return f"({'|'.join(branches)}){'?' * ('' in words)}"


def wordlist(size: int) -> Pair:
    rng, words = Random(size), {}
    while len(words) < size:
        syllables = (
            rng.choice("bcdfghklmnprst") + rng.choice("aeiou") for _ in range(rng.randint(2, 5))
        )
        words["".join(syllables)] = None
    return "|".join(words), _trie(sorted(words))


def generated() -> dict[str, list[Pair]]:
    rng, families = Random(0), {}
    for k, n in ((2, 10), (2, 100), (10, 100)):
        trees = [random_tree(rng, n, k) for _ in range(600)]
        families[f"random-k{k}-n{n}"] = list(
            zip(map(spelled, trees[::2]), map(spelled, trees[1::2]), strict=True)
        )
        if n == 100:
            families[f"rewritten-k{k}-n{n}"] = [
                (spelled(t), spelled(_rewritten(rng, t))) for t in trees[:100]
            ]
    for n in (8, 12, 16, 64, 256):
        families[f"nth-last-{n}"] = [("(a|b)*a" + "(a|b)" * n, "(a*b)*a*a" + "(a|b)" * n)]
    for n in (8, 12, 16, 64):
        tail = "(a|b)" * n
        families[f"nth-last-union-{n}"] = [(f"(a|b)*a{tail}|(a|b)*b{tail}", f"{tail}(a|b)(a|b)*")]
    for n in (100, 1000):
        families[f"counter-{n}"] = [(f"[a-z]{{1,{n}}}@x", f"[a-z][a-z]{{0,{n - 1}}}@x")]
    return families | {f"wordlist-{n}": [wordlist(n)] for n in (200, 2000, 10_000)}


def from_corpus(folder: Path) -> dict[str, list[Pair]]:
    families: dict[str, list[Pair]] = {}
    for row in map(json.loads, (folder / "speed.jsonl").read_text(encoding="utf-8").splitlines()):
        families.setdefault(row["family"], []).append((row["left"], row["right"]))
    return families

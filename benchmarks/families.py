"""The families of problems to time: from a corpus, or made anew from a seed."""

import json
from itertools import groupby
from pathlib import Path
from random import Random
from string import ascii_lowercase
from typing import Any, NamedTuple

from .generators import Tree, random_tree, spelled, tabakov_vardi

Pair = tuple[str, str]


class Problem(NamedTuple):
    question: str
    """equivalent, subset or overlaps."""
    left: Any
    right: Any
    dialect: str = "python"
    """Or nfa, for operands that are their moves and final states."""
    flags: str = ""
    mode: str = "fullmatch"
    same: str = "strings"
    expected: bool | None = None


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


def _near_miss(rng: Random, size: int, k: int) -> Problem:
    """A tree against itself after laws of Kleene algebra, half the time with a wrong letter."""
    tree = random_tree(rng, size, k)
    other = spelled(_rewritten(rng, tree))
    if rng.random() < 0.5:
        place = rng.choice([index for index, char in enumerate(other) if char.isalpha()])
        letter = rng.choice(ascii_lowercase[:k].replace(other[place], ""))
        other = other[:place] + letter + other[place + 1 :]
    return Problem("equivalent", spelled(tree), other)


def _host_names(rng: Random) -> list[Problem]:
    limit, count = rng.randint(200, 255), rng.randint(100, 127)
    label = f"[a-z0-9](?:[a-z0-9-]{{0,{rng.randint(50, 61)}}}[a-z0-9])?"
    name, rotated = rf"{label}(?:\.{label})*", rf"(?:{label}\.)*{label}"
    pairs = [
        (f"(?=.{{1,{limit}}}$){name}", f"(?=.{{1,{limit + 2}}}$){name}"),
        (f"(?=.{{1,{limit}}}$){name}", f"(?=.{{1,{limit}}}$){rotated}"),
        *(
            (rf"{label}(?:\.{label}){{1,{count}}}", rf"(?:{label}\.){{1,{count + more}}}{label}")
            for more in (0, 1)
        ),
    ]
    return [Problem("equivalent", *pair) for pair in pairs]


def _passwords(rng: Random, count: int) -> list[Problem]:
    classes = ["a-z", "A-Z", "0-9", *rng.sample("!@#%&=_~;:,<>", count - 3)]
    rules = [f"(?=.*[{chars}])" for chars in classes]
    rewritten = [f"(?=[^{chars}]*[{chars}])" for chars in rng.sample(classes, count)]
    return [
        Problem("equivalent", "".join(rules) + ".{8,64}", "".join(other) + ".{8,64}", flags="s")
        for other in (rewritten, rules[:-1])
    ]


def _counters(n: int) -> list[Problem]:
    pairs = [
        (f"[a-z]{{1,{n}}}@x", f"[a-z][a-z]{{0,{n - 1}}}@x"),
        (f"(?:ab){{{n}}}a", f"a(?:ba){{{n + 1}}}"),
        (f"(?:[^ ]+ *){{1,{n}}}", f"[^ ]+(?: +[^ ]+){{0,{n - 1}}} *"),
    ]
    return [Problem("equivalent", *pair) for pair in pairs]


def generated() -> dict[str, list[Problem]]:
    rng, families = Random(0), {}
    for k, n in ((2, 10), (2, 100), (10, 100)):
        families[f"near misses, {n} nodes, {k} letters"] = [
            _near_miss(rng, n, k) for _ in range(15)
        ]
    sizes = (8, 12, 64)
    return families | {
        "nth last letter": [
            Problem("equivalent", f"[ab]*a[ab]{{{n}}}", f"(?:a*b)*a*a[ab]{{{n}}}") for n in sizes
        ],
        "nth last, inclusion": [
            Problem("subset", f"[ab]*aa[ab]{{{n}}}", f"[ab]*a[ab]{{{n + 1}}}")
            for n in (10, 50, 500)
        ],
        "word lists": [Problem("equivalent", *wordlist(n)) for n in (200, 1000, 5000)],
        "counters": _counters(30) + _counters(300),
        "host names": _host_names(rng),
        "passwords": [problem for count in (4, 8, 12) for problem in _passwords(rng, count)],
        "NFA inclusion": [
            Problem("subset", *(tabakov_vardi(rng, n, 2.2) for _ in "lr"), dialect="nfa")
            for n in (100, 150, 200) * 3
        ],
    }


def from_corpus(folder: Path) -> dict[str, list[Problem]]:
    families: dict[str, list[Problem]] = {}
    for name in ("hard-pairs", "hard-captures", "solver-problems"):
        lines = (folder / f"{name}.jsonl").read_text(encoding="utf-8").split("\n")
        for row in map(json.loads, filter(None, lines)):
            problem = Problem(**{key: row[key] for key in Problem._fields if key in row})
            families.setdefault(row["family"], []).append(problem)
    return families

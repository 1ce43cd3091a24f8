"""Proofs by interchangeable segments, against the real engines on all short strings."""

import os
from collections import Counter
from dataclasses import replace
from random import Random

import pytest

import regex_equiv as rx
from regex_equiv.options import DEFAULTS
from regex_equiv.questions.question import Question
from regex_equiv.questions.segments import have_interchangeable_segments
from regex_equiv.syntax.pattern import COMPARISON_LEVELS, MODES

from ..support import generate
from ..support.engines import engine
from ..support.oracle import PYTHON, strings, visible

SCALE = int(os.environ.get("PROPERTY_TEST_SCALE", "1"))
TEXTS = strings("ab ", 4) + strings("ab", 6)[31:]
ATOMS = ("a", "a", "b", " ", "[ab]", ".", "(?:a*)", "(?:[ab]+?)", "(?:a|ab)", "(?:b|a|)", "(a?)")
SYNTAX = generate.Syntax(atoms=ATOMS, anchors=("^", "$", r"\b", r"(?!\w)", r"(?<!\w)"))
SYNTAXES = {
    "python": replace(
        SYNTAX,
        quantifiers=SYNTAX.quantifiers + generate.POSSESSIVE,
        openers=(*SYNTAX.openers, "(?>"),
    ),
    "javascript": SYNTAX,
}


def is_proved(left, right, **options):
    question = Question(left, right, DEFAULTS.updated(**options))
    return have_interchangeable_segments(question, question.patterns)


def random_pair(rng, syntax):
    group = ("group", "(", generate.tree(rng, syntax, rng.randint(1, 3)))
    middle = generate.tree(rng, syntax, rng.randint(1, 3))
    end = generate.tree(rng, replace(syntax, references=(r"\1", r"\1", r"\2")), rng.randint(1, 3))
    ending = ("then", "", ("atom", r"\1"), end)
    rest = ("then", "", middle, ending)
    if rng.random() < 0.3:
        other_start = generate.tree(rng, syntax, 1)
        rest = ("or", "", rest, rng.choice([other_start, ("then", "", other_start, ending)]))
    tree = ("then", "", group, rest)
    if rng.random() < 0.3:
        tree = rng.choice([("repeat", "+", tree), ("group", "(?=", tree), ("or", "", tree, middle)])
    other = tree
    for _ in range(rng.randint(1, 2)):
        other = generate.near_miss(rng, syntax, other)
    return generate.spell(tree), generate.spell(other)


@pytest.mark.parametrize("dialect", SYNTAXES)
def test_no_proof_is_contradicted(dialect):
    rng, tally = Random(dialect), Counter()
    real = PYTHON if dialect == "python" else engine(dialect)
    for _ in range(250 * SCALE):
        pair, mode, same = (
            random_pair(rng, SYNTAXES[dialect]),
            rng.choice(MODES),
            rng.choice(COMPARISON_LEVELS),
        )
        if pair[0] == pair[1] or not all(map(real.is_valid, pair)):
            continue
        proved = is_proved(*pair, dialect=dialect, mode=mode, same=same)
        tally[proved] += 1
        if proved:
            left, right = (real.run(pattern, "", mode, TEXTS) for pattern in pair)
            for text, first, second in zip(TEXTS, left, right, strict=True):
                assert visible(first, same) == visible(second, same), (pair, mode, same, text)
    assert min(tally[True], tally[False]) > 30


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (r"\[(\w+)\b[^]]*](.*?)\[/\1]", r"\[(\w+)(?!\w)[^]]*?](.*?)\[/\1]"),
        (r"(in|int|if)\b(\w*) \1", r"(i(?:f|nt?))\b(\w*) \1"),
        (r"(\w+)=(?:\d+|'\w*');\1", r"(\w+)=(?:'\w*'|\d+);\1"),
        (r"(~+)(?!~)(.+?)(?<!~)\1", r"(~+)([^~\n]|[^~\n].*?[^~\n])\1"),
        (r"(\w+) +\1\b", r"(\w++) +\1(?!\w)"),
        (r"(\w+)-\1(?:a|ab)", r"(\w+)-\1a"),
        (r"<(\w+)>.*?</\1>|<br>|<hr>", r"<(\w+)>.*?</\1>|<[bh]r>"),
        (r"(\w+)(?: \1\b|-\1\b)", r"(\w+)[ -]\1\b"),
        (r"(\w+)(?:-\1(?: *;| *,))+", r"(\w+)(?:-\1 *[;,])+"),
    ],
)
def test_refactorings_beside_a_reference(left, right):
    assert rx.equivalent(left, right, mode="finditer", same="groups")


def test_groups_correspond_by_their_roles():
    assert is_proved(r"(x|y)(\w+?) \2", r"[xy](\w+) \1", mode="search", groups={2: 1})
    assert is_proved(r"(x|y)(\w+?) \2", r"[xy](\w+) \1", mode="search", same="spans")
    assert not is_proved(r"(x|y)(\w+?) \2", r"([xy])(\w+) \2", mode="search", groups={2: 1})


@pytest.mark.parametrize(
    ("left", "right", "options"),
    [
        (r"(\w+)(?:a|ab)\1", r"(\w+)(?:ab|a)\1", {}),
        (r"(\w+)(?:-\1|-|--\1)", r"(\w+)(?:--?\1|-)", {}),
        (r"(\w+)(?:-a|-\1|b)", r"(\w+)(?:-\1|-a|b)", {}),
        (r"([a-z]+)-[A-Z]*+(?i:\1)", r"([a-z]+)-[A-Z]*(?i:\1)", {}),
        (r"(a+)?-b*?\1", r"(a+)?-b*\1", {"dialect": "javascript"}),
        (r"(\w+)-\1(?:a|ab)", r"(\w+)-\1a", {"mode": "fullmatch"}),
        (r"(\w*?)\1(?:|a)", r"(\w*?)\1", {"mode": "finditer"}),
        (r"(?:(\w+)-\1(?:a|ab))+", r"(?:(\w+)-\1a)+", {}),
        (r"(\w+)-\1(?>a*?)b", r"(\w+)-\1a*b", {}),
        (r"(\w+)-\1(?:a*?)+b?", r"(\w+)-\1(?:a*)+b?", {}),
        (r"(\w+)-\1(a|ab)", r"(\w+)-\1a", {"dialect": "posix-ere"}),
        (r"/(\w+)-\1/y", r"/(\w+)-\1/", {"dialect": "javascript", "literal": True}),
    ],
)
def test_changes_that_can_be_observed_are_not_proved(left, right, options):
    assert not is_proved(left, right, **{"mode": "search", "same": "spans", **options})

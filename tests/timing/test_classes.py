"""The class of a Python pattern is the growth of the steps of a plain backtracking matcher."""

import re
from collections import Counter
from random import Random

import pytest

import regex_equiv as rx
from regex_equiv.syntax.pattern import MODES

from ..support.backtracking import random_pattern
from .orders import EXPONENTIAL as EXP
from .orders import check_against_steps, order, orders

# Each row has the orders under fullmatch, match, search and finditer.
CLASSES = [
    ("", 1, 1, 1, 1),
    ("ab|b{3}", 1, 1, 1, 1),
    ("a+", 1, 1, 1, 1),
    ("a+b", 1, 1, 2, 2),
    ("a*a*", 2, 1, 1, 1),
    ("a*a*a*b", 3, 3, 4, 4),
    ("a*b*a*!", 2, 2, 3, 3),
    ("a*a*b.*.*!", 3, 3, 4, 4),
    ("a*?a*?b", 2, 2, 3, 3),
    ("(?:aa)*(?:aaa)*b", 2, 2, 3, 3),
    ("(a+)+", EXP, 1, 1, 1),
    ("(a|a)*b", EXP, EXP, EXP, EXP),
    ("(?:a|ab|b)*!", EXP, EXP, EXP, EXP),
    ("(?:a(?:|))*b", EXP, EXP, EXP, EXP),
    ("(?:a{2})*b", 1, 1, 2, 2),
    ("(?:a{1,2})*b", EXP, EXP, EXP, EXP),
    ("(?:a{2,})*b", EXP, EXP, EXP, EXP),
    ("a+(?:!a+)*!?", 1, 1, 1, 1),
    # An earlier alternative that succeeds hides a slow one.
    ("(?s).*|(a+)+b", 1, 1, 1, 1),
    ("a|(a+)+b", EXP, 1, 1, 1),
    ("(?:a(?:a*b)?)*", EXP, 2, 2, 2),
    ("a(?:a*b)?", 1, 1, 1, 2),
    ("a*b|a", 1, 1, 1, 2),
    ("a*a*b|a", 2, 2, 2, 3),
    # After an empty match, finditer looks for a longer one at the same place.
    ("|a*b", 1, 1, 1, 2),
    ("a*b|", 1, 1, 1, 2),
    # An empty iteration ends a loop.
    ("(?:|a)*b", 1, 1, 2, 2),
    ("(?:a?)*b", 1, 1, 2, 2),
    ("(?:a*)*b", EXP, EXP, EXP, EXP),
    ("(?:(?:a?){2}b)*!", EXP, EXP, EXP, EXP),
    # Anchors and lookaround
    ("^a+b", 1, 1, 1, 1),
    ("(?:^|b)a+!", 1, 1, 1, 1),
    ("a+$", 1, 1, 2, 2),
    (r"\ba+!", 1, 1, 1, 1),
    (r"\Ba+!", 1, 1, 2, 2),
    (r"(?:a\B)*!", 1, 1, 2, 2),
    (r"(?:a\b!)*b", 1, 1, 2, 2),
    (r"(?:a(?:\b|(?=!))!)*b", EXP, EXP, EXP, EXP),
    ("(?<!a)a+b", 1, 1, 1, 1),
    ("(?<=a)a+b", 1, 1, 2, 2),
    ("(?:a+(?!a))+b", 1, 1, 2, 2),
    ("(?=a*)b", 1, 1, 2, 2),
    ("(?:(?=a*!)a)*", 2, 2, 2, 2),
    ("(?:(?!a*b)a)*", 2, 2, 2, 2),
    ("(?=(a+)+)b", 1, 1, 2, 2),
    ("(?=(a+)+b)", EXP, EXP, EXP, EXP),
    ("(?!a)(a+)+b", 1, 1, 1, 1),
    ("(?=a!)(a+)+b", 1, 1, 1, 1),
    # Atomic groups and possessive repeats
    ("(?>a+)+b", 1, 1, 2, 2),
    ("(?:a++)+b", 1, 1, 2, 2),
    ("a*+a*b", 1, 1, 2, 2),
    ("(?>(a+)+b)", EXP, EXP, EXP, EXP),
    ("(?>(a+)+)b", 1, 1, 2, 2),
    ("(?:(?>a|a))*b", 1, 1, 2, 2),
    ("(?:(?>a*b|a))*!", 2, 2, 3, 3),
    ("(?:(?>a*)|(?>!*)|(?>b*))(a+)+!", EXP, EXP, EXP, EXP),
]


@pytest.mark.parametrize(("pattern", "expected"), [(row[0], list(row[1:])) for row in CLASSES])
def test_the_order_in_each_mode(pattern, expected):
    assert orders(pattern) == expected
    worst = rx.complexity(pattern)
    assert (order(worst), worst.mode) == (max(expected), MODES[expected.index(max(expected))])
    check_against_steps(pattern, worst.mode)


@pytest.mark.parametrize(
    ("pattern", "mode", "expected"),
    [
        # In these rows, a lookahead fixes how often the first repeat iterates.
        ("(?=aab)a{3,}(b+)+!", "match", 1),
        ("(?=aaab)a{3,}(b+)+!", "match", EXP),
        ("(?=aaab)a{1,2}(b+)+!", "match", 1),
        ("(?=aab)a{0,2}(b+)+!", "match", EXP),
        ("(?=aab)(?:a?){2}(b+)+!", "match", EXP),
        ("(?=aab)(?:a?){0,2}(b+)+!", "match", EXP),
        ("(?=aaab)(?:a?){0,2}(b+)+!", "match", 1),
        ("(?=aab)(?:a|ab(b+)+!){2}", "match", 1),
        ("(?=aaab)(?:a|aab(b+)+!){1,2}b", "match", EXP),
        # The slow part runs only if the paths before it fail.
        ("(?:(a+)+b)?", "match", EXP),
        ("(?:(a+)+b)??", "match", 1),
        ("(?:|(a+)+b)*", "match", 1),
        ("(?:a?|(a+)+b)*", "match", 1),
        ("(?:|(a+)+b)*(?=a)", "match", 1),
        ("(?:a?b?)*!", "match", EXP),
        ("(?:(?:a|!)?b?)*c", "match", EXP),
        ("(?>a|(a+)+b)!", "match", 1),
        ("(?>b|)(?=!)|(a+)+c", "match", EXP),
        ("(?:(?>a*)|(?>[ab]*)|(?>b*))(a+)+!", "match", EXP),
        ("^(a+)+b", "match", EXP),
        ("||(a+)+b", "finditer", EXP),
        ("|a?|(a+)+b", "finditer", 1),
        ("|a(?:a*b)?", "finditer", 2),
        # Each lookahead on a path must hold.
        ("(?=a*!)a(?=a*b)(a+)+c", "match", 1),
        ("(?=a!)a(a+)+b", "match", 1),
        ("a(?=a*!)(a+)+!", "match", 1),
        # Two lookarounds that can both hold are two paths.
        ("(?:a(?:(?=!)|(?=!))!)*b", "match", EXP),
        ("(?:a(?:(?=!)|(?!b))!)*b", "match", EXP),
        ("(?:(?:(?=a)|(?<!a))ab)*!", "match", EXP),
        ("(?:a(?:(?=!)|)!)*b", "match", EXP),
        ("(?:a(?:|(?=!))!)*b", "match", EXP),
        # The degrees of consecutive parts add up.
        ("a*a*!(?:bc)*(?:bc)*d", "match", 3),
        ("(?:a*a*!|b)(?:cd|e)*f.*.*g", "match", 3),
        ("a*a*!(?:cde)+f.*.*g", "match", 3),
        ("[ab]*b[ab]*!", "match", 2),
        ("(?:(?!a*a*!)a)*", "match", 3),
        ("(?:ab)*c|ab", "finditer", 2),
        ("[ab]*c|a", "finditer", 2),
        ("a*a*b|a", "finditer", 3),
    ],
)
def test_the_order_in_one_mode(pattern, mode, expected):
    assert order(check_against_steps(pattern, mode)) == expected


def test_a_later_mode_that_is_only_as_slow_is_not_named():
    assert rx.complexity("(?s)(?<!.)a*a*b").mode == "fullmatch"


def test_random_patterns():
    rng, kinds = Random(22), Counter()
    for _ in range(200):
        try:
            kinds[check_against_steps(random_pattern(rng), rng.choice(MODES)).kind] += 1
        except rx.Undecided:
            kinds["undecided"] += 1
    assert min(kinds["linear"], kinds["polynomial"], kinds["exponential"]) >= 10, kinds
    assert kinds["undecided"] <= 3, kinds


@pytest.mark.parametrize(
    ("pattern", "mode", "expected"),
    [
        ("(?:[a-z]+-?)+", "fullmatch", "'a' * n + '0'"),
        (r"\s+$", "search", "' ' * n + 'a'"),
        ("x(a+)+y", "match", "'x' + 'a' * n"),
        ("a*a*a*b", "match", "'a' * n"),
        ("a*a*!b*b*c", "match", "'a' * n + '!' + 'b' * n"),
        ("(?:aa)*(?:aa)*", "fullmatch", "'a' + 'aaaa' * n"),
        ("(?:ab)+c", "search", "'a' + 'ba' * n"),
        ("a*a*b{12}", "match", "'a' * n"),
        ("(?:aa)*(?:aaa)*b", "match", "'a' * n"),
        ("a*a*!(?:bb)*(?:bbb)*c", "match", "'a' * n + '!' + 'b' * n"),
        ("(a+)+b{12}", "match", "'a' * n + 'aaaaaaaaaa'"),
        (b"\xff+a", "search", r"b'\xff' * n"),
        ("\u0301+a", "search", r"'\u0301' * n"),
        ("b(?:a{150}b)*?c|bd", "search", "'ba' + ('a' * 149 + 'ba') * n"),
    ],
)
def test_the_slow_input_is_compact(pattern, mode, expected):
    result = rx.complexity(pattern, mode)
    assert result.slow_expression == expected
    assert result.slow_input(7) == eval(expected, {"n": 7})


@pytest.mark.parametrize("pattern", ["(a+)+b{20}", "uvwxyz(a+)+b{20}"])
def test_an_exponential_input_is_just_long_enough_for_re_to_try_it(pattern):
    shortest, _ = re._parser.parse(pattern).getwidth()
    assert shortest <= len(rx.complexity(pattern, "match").slow_input(3)) <= shortest + 3


@pytest.mark.parametrize("pattern", ["(?:aa)*(?:aa)*", "(?:aaa)*(?:aaa)*", "(?:aa|aa)*"])
def test_the_slow_input_fails_for_every_n(pattern):
    result = rx.complexity(pattern, "fullmatch")
    assert not any(re.fullmatch(pattern, result.slow_input(n)) for n in range(1, 5))


def test_an_alphabet_limits_the_inputs():
    assert orders("(a+)+b", alphabet="bc") == [1, 1, 1, 1]
    assert rx.complexity("[ab]+c", "search", alphabet="b").slow_input(3) == "bbb"
    assert orders("a+$", alphabet="a") == [1, 1, 1, 1]
    astral = rx.complexity(".+a", "search", dialect="javascript", alphabet="😀")
    assert set(astral.slow_input(3)) == {"😀"}
    assert orders(r"\ud83d+a", dialect="javascript", alphabet="😀") == [1, 1, 1, 1]

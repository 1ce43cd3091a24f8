"""Rules that conclude "equivalent" or "shortest" accept only what they can justify."""

import re
from dataclasses import replace
from string import ascii_lowercase

import pytest

import regex_equiv as rx
from regex_equiv.questions.operands import ParsedOperand
from regex_equiv.syntax.applying import as_search, shifted
from regex_equiv.syntax.nodes import Choice

from ..support.engines import engine
from ..support.oracle import PYTHON, check_pair, visible

# The dialect, its flags, the mode, the comparison level, two patterns with the same tree or
# term, and a text on which the engine tells them apart.
LOOK_ALIKE = [
    ("pcre2", "", "finditer", "spans", r"\Gx|\Ay", r"\Ax|\Gy", "xx"),
    ("pcre2", "", "finditer", "spans", r"\Gx|(?<![\s\S])y", r"(?<![\s\S])x|\Gy", "xx"),
    ("php", "", "finditer", "spans", r"/\Gx|^y/", r"/^x|\Gy/", "xx"),
    ("java", "", "finditer", "groups", r"(\Gx)|^y", r"(^x)|\Gy", "xx"),
    ("re2", "", "match", "spans", "(?:(?:|x){0,})+", "(?:(?:|x)*)+", "x"),
    ("javascript", "u", "search", "spans", r"(?![^])|(x)?\1\B", r"$|(x)?\1\B", "x😀z"),
    ("pcre2", "", "search", "strings", r"(?<=(x)|(yx))\1", r"(?<=(?:(x)|(yx)))\1", "yxx"),
    ("pcre2", "", "search", "groups", "(?<=(x)|(yx?))z", "(?<=(?:(x)|(yx?)))z", "yxz"),
    ("python", "s", "fullmatch", "strings", r"(?:(x)|.*)\1", "(?!)", "xx"),
    ("python", "s", "fullmatch", "strings", r"(?:(?:(x)|).*|y)\1", "(?!)", "xx"),
    ("python", "s", "search", "strings", "^(?:(x)|.*)(?(1)y|z)", "z", "xy"),
]


@pytest.mark.parametrize(
    ("dialect", "flags", "mode", "same", "left", "right", "text"), LOOK_ALIKE, ids=ascii
)
def test_patterns_that_only_look_alike(dialect, flags, mode, same, left, right, text):
    real = PYTHON if dialect == "python" else engine(dialect)
    first, second = (real.run(pattern, flags, mode, [text])[0] for pattern in (left, right))
    assert visible(first, same) != visible(second, same)
    assert check_pair(real, left, right, mode, same, [text], flags) != "equivalent"


@pytest.mark.parametrize(
    ("dialect", "left", "right"),
    [
        ("pcre2", r"(?:\G|,)\d", r"(?:\G|[,])[0-9]"),
        ("pcre2", r"x\K\d", r"x\K[0-9]"),
        ("java", r"(?:\G|,)\d", r"(?:\G|[,])[0-9]"),
        ("re2", "(?:(?:|x)*)+", "(?:(?:|x)*)+"),
    ],
)
def test_the_same_tree_is_enough_where_the_quirk_depends_on_nothing_else(dialect, left, right):
    assert rx.equivalent(left, right, dialect=dialect, mode="finditer", same="spans")


def test_automata_are_not_told_apart_by_their_description():
    left, right = (rx.to_dfa(f"[a-z]*{last}", alphabet=ascii_lowercase) for last in "pq")
    assert rx.compare(left, right, excluding=r"([a-z])\1").counterexample == "p"
    assert rx.equivalent(left, left, excluding=r"([a-z])\1")


def test_a_changed_copy_does_not_pass_for_the_original():
    pattern = rx.parse(r"(\w+)\1")._pattern
    assert not rx.equivalent(ParsedOperand(pattern), ParsedOperand(replace(pattern, tree=Choice())))
    moved = [ParsedOperand(shifted(pattern, position)) for position in (1, 2)]
    assert not rx.equivalent(*moved, mode="match")
    assert not rx.equivalent(r"(a+)(b+)\1", r"(a+)(b+)\1", groups={1: 2})


def test_matches_inside_a_character_do_not_cancel_between_modes():
    pattern = rx.parse(r"(?![^])(?<=[^])(?!)|\B(?![^])(?<![^])", dialect="javascript", flags="u")
    assert engine("javascript").run(pattern.pattern, "u", "search", ["😀"]) != [[]]
    sides = [ParsedOperand(as_search(pattern._pattern, mode)) for mode in ("fullmatch", "search")]
    with pytest.raises(rx.Unsupported):
        rx.compare(*sides, mode="search")


def test_the_search_start_moves_with_the_position():
    left, right = (shifted(rx.parse(text, dialect="pcre2")._pattern, 1) for text in (r"\Gx", "x"))
    assert rx.equivalent(ParsedOperand(left), ParsedOperand(right), mode="match")


@pytest.mark.parametrize(
    ("left", "right", "options"),
    [
        (r"(\w+)(?:=|≠)\1", r"(\w+)=\1(?<=\w)", {"alphabet": rx.ASCII}),
        (r"(?=(x))x\1|y", "xx", {"alphabet": "x"}),
        (r"(?=(x))x\1|y", "xx", {"within": "x*"}),
        (r"(?=(x))x\1|y", "xx", {"excluding": ["z", "y"]}),
    ],
)
def test_no_counterexample_lies_outside_the_inputs(left, right, options):
    for ask in (rx.compare, lambda *sides, **given: list(rx.counterexamples(*sides, **given))):
        try:
            answer = ask(left, right, **options)
        except rx.Unsupported:
            continue
        assert answer == [] or answer.equivalent


def test_a_caseless_reference_in_a_restriction():
    within = r"(?i)([a-z])\1|111"
    result = rx.compare("[p-r][A-Z]|111", "(?!)", within=within)
    assert re.fullmatch(within, result.counterexample)
    assert len(result.counterexample) == 2 or not result.is_shortest

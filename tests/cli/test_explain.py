"""Test the steps that `check --explain` lists."""

import json

import pytest

from .in_process import run_in_process


def steps(*arguments):
    return json.loads(run_in_process(*arguments, "--explain", "--json").stdout)["explanation"]


def test_each_pair_is_followed_by_what_becomes_of_it():
    assert steps("(ab)*a", "a(ba)*", "--dialect=textbook") == [
        "pairs of derivatives (equiv-uf)",
        "  1. (ab)*a  ~  a(ba)*",
        "       on a: pair 2",
        "       on b: closed: both become ∅",
        "  2. b(ab)*a+ε  ~  (ba)*",
        "       on a: closed: both become ∅",
        "       on b: closed: this is pair 1 again",
    ]


@pytest.mark.parametrize(
    ("left", "right", "conclusion"),
    [
        ("a*", "a", "refuted: only the left matches the empty string"),
        ("a", "a*", "refuted: only the right matches the empty string"),
        ("a", "a", "closed: the two are the same term"),
    ],
)
def test_the_first_pair_can_settle_the_question(left, right, conclusion):
    assert steps(left, right)[1:] == [f"  1. {left}  ~  {right}", f"       {conclusion}"]


def test_a_pair_can_follow_from_earlier_pairs():
    # Cycles of 2 and 3 states form one class after 4 pairs; the fifth is new but implied.
    lines = steps("(aa)*(a+ε)", "(aaa)*(aa+a+ε)", "--dialect=textbook")
    left, right = lines[1].removeprefix("  1. ").split("  ~  "), lines[3].split("  ~  ")
    assert len(lines) == 1 + 2 * 4
    assert lines[-1] == f"       on a: closed: {left[0]}  ~  {right[1]} follows from earlier pairs"


@pytest.mark.parametrize(("pairs", "rest"), [(200, []), (203, ["  ... and 3 more pairs"])])
def test_pairs_beyond_200_are_only_counted(pairs, rest):
    lines = steps(f"a{{{pairs - 1}}}", f"a{{{pairs}}}", "--alphabet=a")
    assert [line for line in lines if "~" in line][-1].startswith("  200. ")
    assert [line for line in lines if "more pairs" in line] == rest


def test_a_long_class_is_cut_to_30_characters():
    letters = "".join(map(chr, range(0x410, 0x450, 2)))
    lines = steps(f"[{letters}]a", f"[{letters}]b")
    assert f"       on [{letters[:26]}...: pair 2" in lines


def test_a_named_algorithm_is_traced():
    assert steps("a", "b", "--algorithm=equiv-p")[0] == "pairs of derivatives (equiv-p)"


def test_a_construct_without_derivatives_has_no_pairs():
    assert steps(r"(.+)\1", "a") == ["no pairs to show, because of this construct: backreference"]


@pytest.mark.parametrize("option", ["--same=spans", "--groups=1", "--algorithm=hk"])
def test_other_questions_cannot_be_explained(option):
    done = run_in_process("(a)", "(a)", "--explain", option)
    assert (done.status, done.stderr[:38]) == (2, "error: --explain needs --same strings ")

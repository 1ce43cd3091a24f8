"""The constructors normalise equal patterns to one term, and keep different repeats apart."""

import itertools

import pytest

import regex_equiv as rx

from .building import lowered


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("ab|(?:cd|ab)", "(?:cd|ab)|cd"),
        ("(?:ab)c(?:)", "a(?:bc)"),
        ("a|(?:b|cd)", "[ab]|cd"),
        ("a(?!)|b", "b"),
        ("(?:a*)*", "a*"),
        ("(?:a?)+", "a*"),
        ("(?:ab|)*", "(?:ab)*"),
        ("(?:a*b*)?", "a*b*"),
        ("(?:a{2,3}){2,4}", "a{4,12}"),
        ("(?:a{2,})+", "a{2,}"),
        ("(?:a{2}){3}", "a{6}"),
        ("(?:a+){0,3}", "a*"),
        ("a{1}b{0}(?!)*", "a"),
        ("a{0,3}b|a{0,5}b|c", "a{0,5}b|c"),
        ("(?:a{2,3}b|c)|a{2,}b", "a{2,}b|c"),
        (r"[\s\S]*a*|b", r"[\s\S]*"),
        (r"(?![\s\S])", r"(?=\Z)"),
        ("(?=a*)b(?!(?!))", "b"),
        ("(?=(?>ab|a))", "(?=ab|a)"),
        ("(?=a(?=b))", "(?=ab)"),
        ("(?>ab)c*?", "abc*"),
        ("(?:a{0,3}b|c)|(?:a{0,5}b|d)", "a{0,5}b|c|d"),
        ("a{0,3}b|a{1,3}b|a{2}b", "a{0,3}b"),
        ("a{2,}|a+|a{1,5}", "a+"),
        ("bcdea{0,12}|bcdea{0,13}", "bcdea{0,13}"),
        ("b*a{0,12}|b*a{0,13}", "b*a{0,13}"),
        ("(?:a{1,2}){0,3}", "a{0,6}"),
        ("(?:a{2,3}){1,2}", "a{2,6}"),
        ("(?:a{3,4}){2,}", "a{6,}"),
        ("(?:a{0,3})?", "a{0,3}"),
        ("(?:a*b*){2,3}", "(?:a*b*){0,3}"),
        ("(?:a|bc)|(?:b|de)", "[ab]|bc|de"),
        ("(?:ab|cd)|ab", "ab|cd"),
        ("(?!)|(?!)", "(?!)"),
        ("a(?!){2}", "(?!)"),
        ("a(?:)*", "a"),
        (r"a*[\s\S]*|(?!)", r"[\s\S]*"),
        ("a(?!b*)", "(?!)"),
        ("a(?=(?!))", "(?!)"),
        ("(?=ab*)", "(?=a)"),
        ("(?>a)(?:b|cd)+?", "a(?:cd|b)+"),
    ],
)
def test_patterns_with_the_same_strings_become_one_term(left, right):
    _, first, second = lowered(left, right)
    assert first == second


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("a|b|cd|(?!)|cd", "[ab]|cd"),
        ("ab|(?:cd|ef)", "(?:ab|cd)|ef"),
        ("(?:ab){2}?", "(?:ab){2}"),
        ("(?:a|bc){2}?", "(?:a|bc){2}"),
        ("(?:ab)??", "|ab"),
        ("(?>(?>a|ab))", "(?>a|ab)"),
        ("(?:a|bc){1}(?:)*", "a|bc"),
        ("(?:a|bc){0}", ""),
        ("(?!)*", ""),
        ("(?!)+", "(?!)"),
        ("(?!)|(?!)", "(?!)"),
        ("ab|ab", "ab"),
        ("(?:ab)?", "ab|"),
        ("(?:a{2}){3}", "a{6}"),
        ("(?>ab)", "ab"),
        ("(?=a|ab|c*?d)", "(?=c*d|ab|a)"),
    ],
)
def test_patterns_with_the_same_match_order_become_one_term(left, right):
    _, first, second = lowered(left, right, "spans")
    assert first == second


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("~~(ab)", "ab"),
        ("a*&@", "a*"),
        ("(a*&b*)&c*", "a*&(c*&b*)"),
        ("a*&#", "~@"),
        ("@&@", "~#"),
        ("[ab]&[bc]", "b"),
        ("[ab]&~a", "b"),
        ("[ab]&ab", "#"),
        ("[ab]&~(ab)", "[ab]"),
        ("~(@a*)", "#"),
    ],
)
def test_boolean_laws(left, right):
    _, first, second = lowered(left, right, dialect="brics")
    assert first == second


# An upper bound of 40 stands for no upper bound.
COUNTS = [(least, most) for least in range(4) for most in (1, 2, 3, 4, 40) if least <= most]


def quantifier(least, most):
    return f"{{{least},{'' if most == 40 else most}}}"


def accepted_lengths(pattern):
    machine = rx.to_dfa(pattern, alphabet="a")
    return {length for length in range(20) if machine.accepts("a" * length)}


def test_nested_repeats_and_unions_of_repeats_match_the_right_lengths():
    for inner, outer in itertools.product(COUNTS, repeat=2):
        totals = {
            total
            for iterations in range(outer[0], outer[1] + 1)
            for total in range(iterations * inner[0], min(iterations * inner[1] + 1, 20))
        }
        assert accepted_lengths(f"(?:a{quantifier(*inner)}){quantifier(*outer)}") == totals, (
            inner,
            outer,
        )
        either = {n for n in range(20) for least, most in (inner, outer) if least <= n <= most}
        assert accepted_lengths(f"a{quantifier(*inner)}|a{quantifier(*outer)}") == either, (
            inner,
            outer,
        )


@pytest.mark.parametrize(
    ("left", "right", "dialect", "counterexample"),
    [
        ("ba{0,12}|ca{0,13}", "ca{0,13}", "python", "b"),
        ("a{0,2}b|a{0,3}c", "a{0,3}c", "python", "b"),
        ("[ab]&ab*", "#", "brics", "a"),
        ("[ab]&a*b", "#", "brics", "b"),
    ],
)
def test_a_member_is_not_dropped_for_a_likeness(left, right, dialect, counterexample):
    assert rx.compare(left, right, dialect=dialect).counterexample == counterexample


@pytest.mark.parametrize("pattern", ["a*", "(?:a*b)+", "(?:a|){2}"])
def test_the_rule_for_empty_iterations_is_forgotten_where_it_cannot_apply(pattern):
    _, first, second = lowered(pattern, rx.parse(pattern, dialect="javascript"), "spans")
    assert first == second

"""The automaton of disagreements accepts just the inputs on which the engine's results differ."""

import re

import pytest

import regex_equiv as rx
from regex_equiv.decide.emptiness import Determinized
from regex_equiv.decide.machines import state_after
from regex_equiv.options import Options
from regex_equiv.questions.automata import Automata
from regex_equiv.questions.question import Goal, Question

from ..support.oracle import visible
from .test_constructs import TEXTS, real


def accepted_inputs(left, right, **options):
    question = Question(left, right, Options(alphabet="ab", **options))
    assert not question.unsupported
    automata = Automata(question, question.patterns, question.builder(), None)
    machine = Determinized(automata.witness_nfa(Goal.DIFFERENT), question.budget)
    alphabet = automata.builder.alphabet
    classes = {char: i for i in range(alphabet.size) for char in alphabet.chars(1 << i)}
    return [
        text
        for text in TEXTS
        if machine.accepts(state_after(machine, machine.start, [classes[char] for char in text]))
    ]


PAIRS = [
    ("python", "(a|ab)", "(ab|a)"),
    ("python", "(a)b?", "(ab?)"),
    ("python", "(a*)(a*)b*", "(a*?)(a*)b*"),
    ("python", "(.)*", "(.)?.*"),
    ("python", "(a)|(b)", "(b)|(a)"),
    ("python", "a*", "a*?"),
    ("python", "(.)+", ".*(.)"),
    ("python", "a|(?<=a)", "a"),
    ("python", "a+", "(?<!a)a+"),
    ("python", "a(?=.b)|a.|b", "a(?=.b)|a.|(?<!a)b"),
    ("python", "a(?!.b)|a.|b", "a(?!.b)|a.|(?<!a)b"),
    ("python", "(a?).+(?<=(.))", "(a??).+(?<=(.))"),
    ("python", "a|", "|a"),
    ("python", "a(?=.b)|b", "a(?!.a)|b"),
    ("python", "a(?=.b)|ab|b", "a(?=.b)|a|b"),
    ("python", "(?=.a)|bb|a", "(?=.a)|b|a"),
    ("python", "(?!.a)|ab|b", "(?!.a)|a|b"),
    ("python", "(?<=a)b|a", "b|a"),
    ("python", "aa|(?<=a)b", "aa|(?<=aa)b"),
    ("python", "a(?=.(?<=ab))", "a(?!.(?<=aa))"),
    ("python", "(?=(a*))a", "(?=(a))a"),
    ("python", "(?:(?=.*(b)).)+", ".*(b)"),
    ("python", "(ab|a)(?<=(.))", "(a|ab)(?<=(.))"),
    ("python", "..(?<=(.))", ".(.)"),
    ("python", "...(?<=(.))", "(.).."),
    ("python", "...(?<=(..))", "(...)"),
    ("python", "(..).", "...(?<=(..).)"),
    ("python", "(a)?.b?", "a?.(?<=(.))b?"),
    ("python", r"(a|b)\1", "(a|b)a"),
    ("javascript", "(?:(a)|b)*", "[ab]*(a)|[ab]*"),
    ("javascript", "(?:(a)|b)+", "b*(?:(a)b*)+|b+"),
    ("javascript", "(?:(a)|b){2}", "(a)?[ab]"),
    ("javascript", "a*?", "a??b?"),
    ("re2", "a*", "a*|b"),
]


@pytest.mark.parametrize("mode", ["search", "finditer"])
@pytest.mark.parametrize(("dialect", "left", "right"), PAIRS)
def test_an_input_is_accepted_just_if_the_groups_differ(dialect, left, right, mode):
    runs = (real(dialect).run(pattern, "", mode, TEXTS) for pattern in (left, right))
    expected = [text for text, one, other in zip(TEXTS, *runs, strict=True) if one != other]
    assert accepted_inputs(left, right, dialect=dialect, mode=mode, same="groups") == expected


@pytest.mark.parametrize("within", ["b.*", ".*b", ".*(?<=ab)", "(?!.*aa).*"])
def test_only_inputs_within_the_restriction_are_accepted(within):
    options = {"mode": "finditer", "same": "spans", "within": within}
    expected = [text for text in TEXTS if "ab" in text and re.fullmatch(within, text)]
    assert accepted_inputs("a|ab", "ab|a", **options) == expected


@pytest.mark.parametrize(
    ("posix", "ordered"),
    [
        ("a|ab", "ab|a"),
        ("a|a.*", "a.*"),
        ("a*|b", "a+|b|"),
        ("(a|ab)(b|ba)?", "abba|aba|abb|ab|a"),
        ("a|ab$", r"ab\Z|a"),
    ],
)
def test_the_longest_match_is_that_of_the_longest_alternative_first(posix, ordered):
    longest = rx.parse(posix, dialect="posix-ere")
    assert accepted_inputs(longest, ordered, mode="search", same="spans") == []
    runs = (real("python").run(pattern, "", "search", TEXTS) for pattern in (posix, ordered))
    expected = [
        text
        for text, one, other in zip(TEXTS, *runs, strict=True)
        if visible(one, "spans") != visible(other, "spans")
    ]
    assert accepted_inputs(longest, posix, mode="search", same="spans") == expected != []

"""Test that a witness is reported only as far as the engine is known to agree."""

import pytest

import regex_equiv as rx
from regex_equiv.questions.answering import WitnessFinder
from regex_equiv.questions.question import Goal

from .test_soundness_conditions import QUIRK, pattern, question


@pytest.mark.parametrize(
    ("goal", "text", "left_matches"),
    [(Goal.ONLY_LEFT, "a", True), (Goal.ONLY_RIGHT, "c", False), (Goal.BOTH, "b", True)],
)
def test_a_witness_says_whether_the_left_matches(goal, text, left_matches):
    witness = WitnessFinder(question(pattern("a|b"), pattern("b|c"))).find(goal)
    assert (witness.text, witness.left_matches) == (text, left_matches)


@pytest.mark.parametrize("order", [1, -1])
def test_an_engine_that_contradicts_the_automata_leaves_no_verdict(order):
    faulty = pattern("(?>a{201}|b{202})", engine=lambda text, mode: [])
    with pytest.raises(rx.Unsupported, match=f"as documented, '{'a' * 200}' would settle"):
        WitnessFinder(question(*[faulty, pattern("(?!)")][::order])).find(Goal.DIFFERENT)


@pytest.mark.parametrize(("other", "is_confirmed"), [("(a)b?", False), ("a", True)])
def test_a_quirk_in_the_groups_matters_unless_their_number_differs(other, is_confirmed):
    quirky = pattern("(a)", QUIRK._replace(affects="groups"), engine=None)
    asked = question(quirky, pattern(other), mode="match", same="groups")
    try:
        witness = asked.confirmed("ab", Goal.DIFFERENT)
    except rx.Unsupported:
        witness = None
    assert (witness is not None) == is_confirmed


@pytest.mark.parametrize(("as_run", "text"), [("abc|a", "a"), ("abc", "abc")])
def test_automata_cannot_show_a_witness_shortest_beside_a_quirk(as_run, text):
    quirky = pattern("abc", QUIRK, engine=pattern(as_run).engine)
    witness = WitnessFinder(question(quirky, pattern("(?!)"))).find(Goal.DIFFERENT)
    assert (witness.text, witness.is_shortest) == (text, False)

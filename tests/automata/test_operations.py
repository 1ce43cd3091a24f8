"""Operations on automata that are small enough to check on paper."""

import pytest

import regex_equiv as rx


@pytest.mark.parametrize(
    ("source", "pattern"),
    [("xy|xay", "xa?y"), ("abcd|ad", "a(?:bc)?d"), ("a|ab|abc", "a(?:bc?)?")],
)
def test_to_regex_writes_a_common_prefix_and_suffix_once(source, pattern):
    assert rx.to_nfa(source).to_regex() == pattern


def test_an_unknown_kind_of_morphism_is_refused():
    machine = rx.to_dfa("a")
    with pytest.raises(rx.UsageError, match=r"kind.*F-map"):
        machine.morphism_to(machine, "onto")

"""A large bound that only one side has is found without a state for each count."""

import pytest

import regex_equiv as rx


@pytest.mark.parametrize("order", [1, -1])
def test_a_bound_is_exceeded_whichever_side_has_it(order):
    pair = ["<a[^>]*>", "<a[^>]{0,2048}>"][::order]
    result = rx.compare(*pair, mode="search", max_states=1000)
    assert len(result.counterexample) == len("<a>") + 2049

from types import SimpleNamespace

import pytest

from regex_equiv.errors import LimitExceeded
from regex_equiv.runtime.budget import Budget


@pytest.fixture
def clock(monkeypatch):
    clock = SimpleNamespace(now=100.0)
    monkeypatch.setattr("regex_equiv.runtime.budget.perf_counter", lambda: clock.now)
    return clock


def test_the_state_limit_is_inclusive():
    budget = Budget(max_states=3)
    budget.add_states(3)
    with pytest.raises(LimitExceeded, match="max_states"):
        budget.add_states(1)


@pytest.mark.parametrize(("size", "result"), [(1000, "done"), (1001, None)])
def test_an_attempt_is_limited_and_then_refunded(size, result):
    budget = Budget(max_states=1)

    def work():
        budget.add_states(1, size)
        return "done"

    assert [budget.attempt(1000, work), budget.attempt(1000, work)] == [result, result]
    budget.add_states(1, 5000)


def test_a_nested_attempt_cannot_exceed_the_outer_one():
    budget = Budget()
    assert budget.attempt(10, lambda: budget.attempt(1000, lambda: [budget.hold(100)])) is None


@pytest.mark.parametrize(("renew", "expected"), [(False, [8, 6, 4]), (True, [8, 8, 8])])
def test_the_callers_time_between_items_is_not_charged(clock, renew, expected):
    def items():
        for _ in range(3):
            clock.now += 2
            yield budget.seconds_left

    budget, seconds_left = Budget(timeout=10), []
    lazy_items = budget.on_demand(items(), renew)
    clock.now += 50
    for item in lazy_items:
        seconds_left.append(item)
        clock.now += 50
    assert seconds_left == expected


def test_renewing_gives_the_whole_timeout_again(clock):
    budget = Budget(timeout=10)
    clock.now += 7
    budget.renew()
    assert (budget.seconds, budget.seconds_left) == (0, 10)
    clock.now += 11
    with pytest.raises(LimitExceeded, match="timeout of 10 s"):
        budget.tick(1000)

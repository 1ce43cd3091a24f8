from types import SimpleNamespace

import pytest

from regex_equiv.errors import LimitExceeded, UsageError
from regex_equiv.runtime.budget import Budget, step_budget, within_memory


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


def test_the_time_taken_leaves_out_pauses(clock):
    def items():
        for _ in range(2):
            clock.now += 2
            yield

    budget = Budget(timeout=10)
    for _ in budget.paused_between(items()):
        clock.now += 50
    assert (budget.seconds, budget.seconds_left) == (4, 6)


@pytest.mark.parametrize(
    ("timeout", "expected"), [(None, None), (1, 0), (5, 2), (10**400, 86_400)], ids=range(4)
)
def test_the_time_left_is_between_zero_and_a_day(clock, timeout, expected):
    budget = Budget(timeout)
    clock.now += 3
    assert budget.seconds_left == expected


@pytest.mark.parametrize(
    ("charge", "times"),
    [
        (Budget.tick, 1000),
        (Budget.add_states, 1000),
        (lambda budget: budget.hold(0), 1000),
        (lambda budget: budget.tick(1000), 1),
        (lambda budget: budget.hold(1_000_000), 1),
    ],
)
def test_every_kind_of_work_notices_the_deadline_within_a_millisecond(clock, charge, times):
    budget = Budget(timeout=10)
    charge(budget)
    clock.now += 10
    with pytest.raises(LimitExceeded, match="timeout of 10 s"):
        for _ in range(times):
            charge(budget)


@pytest.mark.parametrize("charge", [Budget.tick, lambda budget: budget.hold(0)])
def test_a_timeout_of_zero_allows_no_work(clock, charge):
    with pytest.raises(LimitExceeded, match="timeout of 0 s"):
        charge(Budget(timeout=0))


@pytest.mark.parametrize(
    ("max_states", "size"), [(0, 1_200_000_000), (1000, 1_200_000_000), (2_000_000, 2_400_000_000)]
)
def test_max_states_can_raise_the_limit_on_memory_but_not_lower_it(max_states, size):
    budget = Budget(None, max_states)
    budget.hold(size)
    with pytest.raises(LimitExceeded, match="the memory allowed by max_states"):
        budget.hold(1)


def test_an_attempt_that_uses_all_the_memory_is_only_abandoned():
    budget = Budget()
    assert budget.attempt(10, lambda: [budget.hold(1_200_000_000)]) is None


def test_without_limits_everything_is_allowed(clock):
    budget = Budget(None, None)
    clock.now += 1e9
    budget.add_states(10**9)
    budget.add_states()
    assert budget.states == 10**9 + 1


@pytest.mark.parametrize(
    "limit", [{"timeout": -1}, {"timeout": "1"}, {"max_states": -1}, {"max_states": 1.5}]
)
def test_a_limit_must_be_a_number_that_is_not_negative(limit):
    with pytest.raises(UsageError, match=f"{next(iter(limit))} must be a"):
        Budget(**limit)


def test_running_out_of_memory_is_a_limit():
    def exhaust():
        raise MemoryError

    assert within_memory(lambda: "done") == "done"
    with pytest.raises(LimitExceeded, match="out of memory"):
        within_memory(exhaust)


def test_a_step_budget_ends_after_its_steps_and_charges_its_parent():
    parent = step_budget(10_000)
    child = Budget(None, None, 4_000, parent)
    for budget, left in ((child, 4_000), (Budget(None, None, None, parent), 6_000)):
        spent = 0
        with pytest.raises(LimitExceeded, match="steps"):
            while spent < 100_000:
                spent += 1
                budget.tick()
        assert abs(spent - left) <= 1_024
    assert child.is_used_up and parent.is_used_up and not step_budget(1).is_used_up

"""Huge and deep input ends in a verdict or a named limit."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import pytest

import regex_equiv as rx


def nested(opener, closer, depth=1000):
    return [rx.parse(opener * depth + core + closer * depth) for core in ("a", "[ad]")]


@pytest.mark.parametrize(
    ("opener", "closer", "counterexamples"),
    [
        ("(", ")", ("d",)),
        ("(?:a|", ")", ("d", "d")),
        ("(?=", ")", ("d", "d")),
        ("(?<=", ")", ("d", "d")),
        ("(", ")*", (None,)),
        ("(b?", ")c?", ("d",)),
    ],
)
def test_nesting_to_the_limit_never_recurses(opener, closer, counterexamples):
    left, right = nested(opener, closer)
    assert pickle.loads(pickle.dumps(left)) == left
    assert len(repr(left)) > 2000
    assert left.accepts("", mode="search") == (closer == ")*")
    for same, expected in zip(("strings", "groups"), counterexamples, strict=False):
        result = rx.compare(left, right, mode="search", same=same, timeout=None)
        assert result.counterexample == expected
        assert "(python, search" in str(result)


@pytest.mark.parametrize(("opener", "closer"), [("(", ")*"), ("(?>a?", ")"), ("(b?", ")c?")])
def test_hard_nesting_reaches_a_limit_without_overflowing_the_stack(opener, closer):
    with pytest.raises(rx.LimitExceeded) as raised:
        rx.compare(*nested(opener, closer), mode="search", same="groups", timeout=1)
    # Which of the two comes first depends on the speed of the machine.
    assert raised.value.limit in ("timeout", "max_states")


def test_deeper_or_longer_is_refused_by_name():
    with pytest.raises(rx.LimitExceeded, match="1,000 at position 1000"):
        rx.parse("(" * 1001 + ")" * 1001)
    with pytest.raises(rx.LimitExceeded, match="1,000,000"):
        rx.parse("a" * 1_000_001)


def test_the_longest_pattern_is_read():
    assert rx.compare("a" * 1_000_000, "b").counterexample == "b"


def test_counters_are_not_unrolled():
    assert rx.compare("a{4000000000}", "a{3}").counterexample == "aaa"
    assert rx.equivalent("((a{1,999}){1,999}){1,999}", "a{1,997002999}")
    assert rx.equivalent("a.{300}b", "a.{299}.b", mode="search")


@pytest.mark.parametrize("same", ["strings", "groups"])
def test_large_bounded_repeats_under_search_stay_small(same):
    left, right = r"(Foo).{1,200}(Bar).{0,200}?/(\d+)", r"(Foo).{0,199}.(Bar).{0,200}?/(\d\d*)"
    assert rx.equivalent(left, right, mode="search", same=same, max_states=500)


@pytest.mark.parametrize("algorithm", ["auto", "hkc"])
@pytest.mark.parametrize("mode", ["fullmatch", "search"])
def test_congruence_keeps_the_nth_last_letter_family_small(algorithm, mode):
    left, right = r"[\w.]*\d\w{64}", r"(?:[^\W\d]|\d|\.)*\d(?:\w\w){32}"
    options = {"mode": mode, "algorithm": algorithm, "max_states": 1000}
    assert rx.equivalent(left, right, **options)
    assert len(rx.compare(left, right + r"\w", **options).counterexample) == 65


def test_each_limit_says_how_to_raise_it():
    with pytest.raises(rx.LimitExceeded, match="--max-states") as raised:
        rx.equivalent("a{5000}", "a{5001}", max_states=100)
    assert raised.value.limit == "max_states"
    assert not rx.equivalent("a{5000}", "a{5001}", max_states=None, timeout=None)


@pytest.mark.parametrize(
    "call",
    [
        lambda: rx.compare("a{4000000000}", "a{4000000001}", timeout=0.05),
        lambda: rx.compare("(a?){4000000000}", "(a?){400}", same="groups", timeout=0.05),
        lambda: rx.compare("(a|b)" * 200_000, "a", timeout=0.01),
        lambda: rx.parse(r"(a*)(a*)(a*)(a*)\1\2\3\4b").accepts("a" * 400, timeout=0.05),
    ],
    ids=["deciding", "deriving", "parsing", "matching"],
)
def test_the_timeout_holds_in_every_phase_off_the_main_thread(call):
    with ThreadPoolExecutor(1) as pool, pytest.raises(rx.LimitExceeded, match="--timeout"):
        pool.submit(call).result()


def test_concurrent_calls_get_their_own_results():
    def counterexample(n):
        return rx.compare(f"(?:a|b){{{n}}}c", "[ab]*cc{99}").counterexample

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(counterexample, range(60))) == ["a" * n + "c" for n in range(60)]

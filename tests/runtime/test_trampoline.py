"""Recursion on the trampoline is not limited by Python's stack."""

from regex_equiv.runtime.trampoline import run


def test_deeply_nested_calls_return_their_values():
    def total(number):
        return number + (yield total(number - 1)) if number else 0

    assert run(total(5000)) == 5000 * 5001 // 2

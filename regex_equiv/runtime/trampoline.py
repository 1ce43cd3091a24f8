"""A trampoline: recursion on an explicit stack, so that deep patterns cause no RecursionError."""

from collections.abc import Generator
from typing import Any, TypeVar

T = TypeVar("T")

Call = Generator[Any, Any, T]
"""A call of a recursive function that is written as a generator and returns a T.

The function makes a nested call with `value = yield other_call(...)`.
"""


def run(call: Call[T]) -> T:
    """Run `call` and all its nested calls, and return its result.

    An exception propagates straight out of `run`; the enclosing calls cannot catch it.
    """
    stack: list[Call[Any]] = [call]
    value: Any = None
    while stack:
        try:
            stack.append(stack[-1].send(value))
            value = None
        except StopIteration as returned:
            stack.pop()
            value = returned.value
    result: T = value
    return result

"""Recursion on the heap, so that deep patterns never meet the interpreter's limit."""

from collections.abc import Generator
from typing import Any, TypeVar

T = TypeVar("T")

Call = Generator[Any, Any, T]
"""A recursive function written as a generator: `value = yield other_call(...)`."""


def run(call: Call[T]) -> T:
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

"""What operators and the functions on lists and tables compute, as in text_functions.py.

A function that passes one of its operands on returns that Value, so that it keeps its anchor.
"""

from collections.abc import Callable
from typing import Any

from .form import Character
from .library import CallbackRoles
from .text_functions import concatenate, plain_text, repeat, write
from .values import (
    Builder,
    Callback,
    Entries,
    Items,
    NotKnown,
    Repeated,
    Text,
    Unknown,
    Value,
    check_size,
    data_as,
    is_text,
)

_NONE = Value(None)
_CONSTANTS = (str, bytes, int, type(None))


def same(value: Value) -> Value:
    """Return `value` itself."""
    return value


def elements_of(value: Value) -> tuple[Value, ...]:
    """Return what a loop over `value` goes through."""
    if isinstance(value.data, Entries):
        return tuple(key for key, _ in value.data.pairs.values())
    if isinstance(value.data, str):
        return tuple(map(Value, plain_text(value)))
    values: tuple[Value, ...] = data_as(value, Items).values
    return values


def copied(value: Value = Value(Items(()))) -> Any:
    """Return a new list with the elements of `value`."""
    return value.data if isinstance(value.data, Repeated) else Items(elements_of(value))


def to_tuple(value: Value) -> Items:
    """Return a tuple with the elements of `value`."""
    return Items(elements_of(value), is_tuple=True)


def list_of(*values: Value) -> Items:
    """Return a list of the arguments."""
    return Items(values)


def table_of(pairs: list[tuple[Value, Value]]) -> Entries:
    """Return a table with `pairs`, whose keys must be constants."""
    return Entries({data_as(key, _CONSTANTS): (key, value) for key, value in pairs})


def _pairs_of(container: Value) -> list[tuple[Value, Value]]:
    if isinstance(container.data, Entries):
        return list(container.data.pairs.values())
    return [(Value(index), each) for index, each in enumerate(data_as(container, Items).values)]


def keys_of(container: Value) -> Items:
    """Return the keys of a table, or the indexes of a list."""
    return Items(tuple(key for key, _ in _pairs_of(container)))


def values_of(container: Value) -> Items:
    """Return the values of a table or a list."""
    return Items(tuple(value for _, value in _pairs_of(container)))


def items_of(container: Value) -> Items:
    """Return a pair of each key or index and its value."""
    return Items(tuple(Value(Items(pair, is_tuple=True)) for pair in _pairs_of(container)))


def enumerated(container: Value) -> Items:
    """Return a pair of each index and its element."""
    return items_of(Value(copied(container)))


def element(container: Value, key: Value, default: Value | None = None) -> Value:
    """Return the element of a list or a table at `key`."""
    index = data_as(key, _CONSTANTS)
    found: Value | None = default
    if isinstance(container.data, Entries) and index in container.data.pairs:
        found = container.data.pairs[index][1]
    elif not isinstance(container.data, Entries):
        values = data_as(container, Items).values
        if type(index) is not int or index < 0:
            raise NotKnown
        found = values[index] if index < len(values) else default
    if found is None:
        raise NotKnown
    return found


def with_element(container: Value, key: Value, value: Value) -> Any:
    """Return `container` with `value` at `key`."""
    if isinstance(container.data, Entries):
        return table_of([*container.data.pairs.values(), (key, value)])
    values = list(data_as(container, Items).values)
    if not values and isinstance(key.data, str):
        return table_of([(key, value)])
    if data_as(key, int) not in range(len(values)):
        raise NotKnown
    values[key.data] = value
    return Items(tuple(values))


def appended(container: Value, *values: Value) -> Items:
    """Return a list with `values` after the elements of `container`."""
    check_size(len(data_as(container, Items).values) + len(values))
    return Items(container.data.values + values)


def push(container: Value, *values: Value) -> Items:
    """Do what `appended` does, in place."""
    return appended(container, *values)


def add_one(container: Value, value: Value) -> Items:
    """Do what `push` does with exactly one value."""
    return appended(container, value)


def extend(container: Value, others: Value) -> Items:
    """Add the elements of `others` to `container`, in place."""
    return appended(container, *elements_of(others))


def put(container: Value, key: Value, value: Value) -> Any:
    """Do what `with_element` does, in place."""
    return with_element(container, key, value)


def add(first: Value, *others: Value) -> Any:
    """Return the sum of numbers, strings or lists, from left to right."""
    for position, other in enumerate(others):
        kinds = type(first.data), type(other.data)
        if kinds == (int, int):
            first = Value(first.data + other.data)
        elif kinds == (Items, Items):
            first = Value(extend(first, other))
        elif any(
            is_text(each.data) and type(each.data) is not Character for each in (first, other)
        ):
            return concatenate(first, *others[position:])
        elif kinds == (Unknown, Unknown) and any(is_text(each.data) for each in others):
            # Both may be numbers, so they are not the same as the two in a string.
            marked = Unknown(other.data.node, remark="added to the value before it")
            return concatenate(first, Value(marked), *others[position + 1 :])
        else:
            raise NotKnown
    return first.data


def multiply(first: Value, second: Value) -> Any:
    """Return the product of two numbers, or a string that is repeated."""
    if type(first.data) is int and type(second.data) is int:
        check_size(abs(first.data * second.data))
        return first.data * second.data
    text, count = (second, first) if type(first.data) is int else (first, second)
    data_as(text, (str, bytes, Text))
    return repeat(text, count)


def sliced(value: Value, start: Value = _NONE, end: Value = _NONE) -> Any:
    """Return a part of a string or a list. A negative bound counts from the end."""
    bounds = slice(*(data_as(bound, (int, type(None))) for bound in (start, end)))
    if isinstance(value.data, Items):
        return Items(value.data.values[bounds])
    return plain_text(value)[bounds]


def length(value: Value) -> int:
    """Return the length of a string or a list."""
    data = value.data.text if isinstance(value.data, Builder) else value.data
    return len(elements_of(Value(data)))


def is_empty(value: Value) -> bool:
    """Return True for an empty string or list."""
    if value.data == "0":
        raise NotKnown
    return not length(value)


def truth(value: Value) -> bool:
    """Return whether `value` counts as true. Languages disagree on "0" and on an empty list."""
    if isinstance(value.data, Items) and value.data.values:
        return True
    if data_as(value, _CONSTANTS) == "0":
        raise NotKnown
    return bool(value.data)


def are_equal(first: Value, second: Value) -> bool:
    """Return True if two constants of one type are equal, or if both are null."""
    one, other = data_as(first, _CONSTANTS), data_as(second, _CONSTANTS)
    is_null_test = (one is None and bool(other)) or (other is None and bool(one))
    if type(one) is not type(other) and not is_null_test:
        raise NotKnown
    return bool(one == other)


def contains(container: Value, value: Value) -> bool:
    """Return True if `value` is an element of a list, or a part of a string."""
    if isinstance(container.data, str):
        return data_as(value, str) in container.data
    return any(are_equal(each, value) for each in elements_of(container))


def mapped(container: Value, callback: Value) -> Any:
    """Return the result of `callback` for each element."""
    apply = data_as(callback, Callback).apply
    if isinstance(container.data, Unknown):
        return Repeated(apply(container))
    if isinstance(container.data, Repeated):
        return Repeated(apply(container.data.element))
    return Items(tuple(map(apply, elements_of(container))))


def select(container: Value, callback: Value) -> Items:
    """Return the elements for which `callback` is true."""
    apply = data_as(callback, Callback).apply
    return Items(tuple(each for each in elements_of(container) if truth(apply(each))))


def find(container: Value, callback: Value) -> Value:
    """Return the first element for which `callback` is true."""
    return element(Value(select(container, callback)), Value(0))


def ordered(container: Value, *, key: Value = _NONE, reverse: Value = _NONE) -> Items:
    """Return the elements sorted as strings or numbers, or by what `key` gives for them."""
    apply = same if key.data is None else data_as(key, Callback).apply

    def rank(value: Value) -> tuple[int, str]:
        result = apply(value)
        return (result.data, "") if type(result.data) is int else (0, plain_text(result))

    return Items(tuple(sorted(elements_of(container), key=rank, reverse=truth(reverse))))


def for_each(*_operands: Value) -> None:
    """Stand for a function that passes each element to a callback, and returns none of them."""
    raise NotKnown


def reduced(*_operands: Value) -> None:
    """Stand for a function of a list and a callback, which gets a result and an element."""
    raise NotKnown


def reduced_by(*_operands: Value) -> None:
    """Stand for `reduced` with the callback first."""
    raise NotKnown


def reduced_from(*_operands: Value) -> None:
    """Stand for `reduced` with the first result between the list and the callback."""
    raise NotKnown


def inspect(*_operands: Value) -> None:
    """Stand for a function that neither changes a list, nor keeps it, nor returns its elements."""
    raise NotKnown


def on_numbers(function: Callable[[int, int], int]) -> Callable[[Value, Value], int]:
    """Return the operator that applies `function` to two integers."""
    return lambda first, second: function(data_as(first, int), data_as(second, int))


OPERATORS: dict[str, Callable[..., Any]] = {
    "+": add,
    "concat": concatenate,
    "*": multiply,
    "-": on_numbers(lambda first, second: first - second),
    "negative": lambda number: -data_as(number, int),
    "|": on_numbers(lambda first, second: first | second),
    "<": on_numbers(lambda first, second: first < second),
    ">": on_numbers(lambda first, second: first > second),
    "==": are_equal,
    "!=": lambda first, second: not are_equal(first, second),
    "not": lambda value: not truth(value),
    "keys": keys_of,
    "values": values_of,
    "items": items_of,
    "map": mapped,
    "select": select,
    "slice": sliced,
}
UPDATES = (push, add_one, extend, put, write)
"""The functions that change their first operand, and return its new value."""
INSPECTIONS = (length, is_empty, truth, contains, inspect, are_equal, OPERATORS["!="])
"""The functions whose result has no part of an operand."""
LIST_FUNCTIONS = (*UPDATES, *INSPECTIONS, list_of, appended, element, find, for_each, select)
"""The functions that do not build a string from an operand that is one."""


CALLBACK_TAKERS: dict[object, CallbackRoles] = {
    **dict.fromkeys((for_each, select, find), CallbackRoles(0, 1)),
    mapped: CallbackRoles(0, 1, collects=True),
    reduced: CallbackRoles(0, 1, element=1),
    reduced_by: CallbackRoles(1, 0, element=1),
    reduced_from: CallbackRoles(0, 2, element=1),
}

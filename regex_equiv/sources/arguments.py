"""Put evaluated operands into a library function, a list or a table, and unpack any spread."""

import inspect
from collections.abc import Callable, Iterable
from collections.abc import Sequence as SequenceOf
from functools import cache
from typing import Any

from . import operations
from .form import TUPLE, Keyword, List, Node, Pair, Spread
from .values import Entries, Items, NotKnown, Value, data_as

_signature = cache(inspect.signature)


def unwrapped(arguments: Iterable[Node]) -> list[Node]:
    """Return the expression in each of `arguments`, without a keyword or a spread around it."""
    return [each.value if isinstance(each, Keyword | Spread) else each for each in arguments]


def without_keyword(argument: Node) -> Node:
    """Return the value of a named argument, or else `argument` itself."""
    return argument.value if isinstance(argument, Keyword) else argument


def operands_of(container: Node) -> list[Node]:
    """Return the expressions in a List or a Table, in order."""
    return [
        part
        for child in container.children
        for part in (child.children if isinstance(child, Pair | Spread) else [child])
    ]


def built_container(node: Node, *values: Value) -> Items | Entries:
    """Return the List or the Table `node`, given the values of `operands_of(node)`."""
    if isinstance(node, List):
        return Items(tuple(_spread_out(node.children, values)[0]), node.text == TUPLE)
    remaining, pairs = iter(values), list[tuple[Value, Value]]()
    for child in node.children:
        value = next(remaining)
        if isinstance(child, Pair):
            pairs.append((value, next(remaining)))
        elif isinstance(child, Spread) and isinstance(value.data, Entries):
            pairs += value.data.pairs.values()
        else:
            raise NotKnown
    return operations.table_of(pairs)


def _spread_out(
    nodes: SequenceOf[Node], values: SequenceOf[Value]
) -> tuple[list[Value], dict[str, Value]]:
    """Return the positional and the named arguments, given the value in each of `nodes`."""
    positional, named = list[Value](), dict[str, Value]()
    for node, value in zip(nodes, values, strict=True):
        if isinstance(node, Keyword) and node.text:
            named[node.text] = value
        elif isinstance(node, Keyword):
            named |= {str(key): pair[1] for key, pair in data_as(value, Entries).pairs.items()}
        else:
            positional += operations.elements_of(value) if isinstance(node, Spread) else [value]
    return positional, named


def invoke(function: Callable[..., Any], nodes: SequenceOf[Node], *values: Value) -> Any:
    """Call a function of a library. `nodes` are the arguments as written, if there are any."""
    positional, named = _spread_out(nodes, values) if nodes else (list(values), {})
    try:
        _signature(function).bind(*positional, **named)
    except TypeError:
        raise NotKnown from None
    return function(*positional, **named)

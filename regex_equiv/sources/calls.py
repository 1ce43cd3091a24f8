"""Match calls against the tables of a library, and their arguments against parameters."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple

from .definitions import (
    assigned_value,
    definition_of,
    dotted_names,
    enclosing_class,
    may_be_local,
    writes_of,
)
from .form import (
    CONSTRUCTOR,
    RECEIVER,
    REST,
    Call,
    Class,
    Function,
    Import,
    Keyword,
    List,
    Member,
    Name,
    Node,
    Operation,
    Pair,
    Parameter,
    Self,
    Spread,
    Table,
    is_callee,
    own_nodes,
)
from .library import CallbackRoles, RegexCall
from .modules import memoized
from .operations import CALLBACK_TAKERS, OPERATORS
from .printing import code_of, short_code_of
from .variables import assignment_of, constant_key, variable_of

_PATTERN_ROLES = ("pattern", "regex", "matcher")
_KNOWN_ROLES = (
    *_PATTERN_ROLES,
    "flags",
    "template",
    "limit",
    "start",
    "output",
    "count",
    "subject",
    "callback",
    "literal",
)


class Invocation(NamedTuple):
    """A Call, or a Member that is not called, with the row that it fits and its arguments."""

    node: Node
    row: RegexCall
    arguments: dict[str, Node]
    """The argument in each role."""
    keywords: dict[str, str]
    """The name of the parameter in each role."""
    spread: Node | None
    """An argument that may hold any number of others."""

    @property
    def operand(self) -> Node:
        """Return the argument that holds the pattern."""
        return next(self.arguments[role] for role in _PATTERN_ROLES if role in self.arguments)

    @property
    def options(self) -> list[str]:
        """Return the roles of the given arguments that the analysis does not interpret."""
        return [role for role in self.arguments if role not in (*_KNOWN_ROLES, "_")]


@cache
def _signature(parameters: str) -> tuple[list[str], dict[str, str]]:
    """Return the roles of the positional parameters, and the role of each keyword."""
    positional, _, named = parameters.replace("...", "").partition("*")
    pairs = [(word.partition("=")[0], word.rpartition("=")[2]) for word in positional.split()]
    others = [(word.partition("=")[0], word.rpartition("=")[2]) for word in named.split()]
    return [role for _, role in pairs], dict(pairs + others)


def _bind(node: Node, given: list[Node], row: RegexCall) -> Invocation | None:
    """Return the invocation of `row` with the arguments `given`, or None if they do not fit."""
    roles, role_of = _signature(row.parameters)
    arguments, spread = dict[str, Node](), None
    for position, argument in enumerate(given):
        if isinstance(argument, Keyword) and not argument.text:
            spread = argument.value
        elif isinstance(argument, Keyword):
            arguments[role_of.get(argument.text, "_")] = argument.value
        elif row.is_wrapper and isinstance(argument, Table) and argument is given[-1]:
            for pair in (each for each in argument.children if isinstance(each, Pair)):
                arguments[role_of.get(str(constant_key(pair.key)), "_")] = pair.value
        elif isinstance(argument, Spread):
            spread = argument
        elif position < len(roles):
            arguments[roles[position]] = argument
        elif "..." not in row.parameters:
            return None
    if arguments.keys().isdisjoint(_PATTERN_ROLES):
        if spread is None or "pattern" not in roles:
            return None
        arguments["pattern"] = spread
    is_method = row.names.startswith(".") and isinstance(node, Call)
    if is_method and "template" in roles and "template" not in arguments and spread is None:
        return None
    return Invocation(node, row, arguments, {role: key for key, role in role_of.items()}, spread)


def called_later(method: Invocation, call: Call) -> Invocation | None:
    """Return the invocation in which `call` runs a method that was taken from its object before."""
    return _bind(call, [method.operand, *call.arguments], method.row)


def _invocations(node: Node) -> Iterator[Invocation]:
    callee = node.callee if isinstance(node, Call) else node
    given = list(node.arguments) if isinstance(node, Call) else []
    rows = node.module.library.rows_by_word
    words = {callee.text}
    if isinstance(callee, Name):
        words.update(name.rpartition(".")[2] for name in _names_of(callee))
    for name, row in (each for word in sorted(words) for each in rows.get(word, ())):
        if name.startswith("."):
            is_method = isinstance(callee, Member) and name == f".{callee.text}"
            found = _bind(node, [callee.children[0], *given], row) if is_method else None
        else:
            found = _bind(node, given, row) if _is_called(name, row, callee) else None
        if found is not None:
            yield found


def _is_called(name: str, row: RegexCall, callee: Node) -> bool:
    """Return True if `callee` is the function that has the dotted `name` in `row`."""
    if not is_callee(callee):
        return False
    if not row.is_wrapper:
        return name in _names_of(callee)
    package, _, function = name.rpartition("...")
    written = code_of(callee).replace("$", "")
    return any(
        f".{each}".endswith(f".{function}") and each.startswith(package)
        for each in (*_names_of(callee), written)
    )


def _names_of(callee: Node) -> list[str]:
    """Return `dotted_names`, which is the same for all mentions of a variable."""
    if not isinstance(callee, Name):
        return dotted_names(callee)
    known: dict[object, list[str]] = callee.module.memo[_names_of]
    if (variable := variable_of(callee)) not in known:
        known[variable] = dotted_names(callee)
    return known[variable]


@memoized
def invocations_of(node: Node) -> list[Invocation]:
    """Return an Invocation for each row that a Call or a Member fits. Methods come last."""
    return sorted(_invocations(node), key=lambda each: each.row.names.startswith("."))


@memoized
def regex_invocations(node: Node) -> list[Invocation]:
    """Return the invocations of regex calls that `node` fits, leaving out less specific ones."""
    text_calls = node.module.library.text_calls
    found = [each for each in invocations_of(node) if each.row not in text_calls]
    functions = [each for each in found if not each.row.names.startswith(".")]
    return functions or found


def may_be_string(receiver: Node) -> bool:
    """Return False if the code shows that the receiver of a method is not a string.

    The library judges by these traits: "name:" and its code, "type:" and its declared type,
    "method:" and each method that is called on it, and "result:" and what takes the call's result.
    """
    definition = definition_of(receiver)
    if isinstance(definition, Self | Import | List | Table | Function | Class):
        return False
    traits = [f"result:{consumer_of(receiver).parent.text}"]
    if definition is not receiver:
        traits.append(f"name:{short_code_of(definition)}")
    if isinstance(receiver, Name) and (declaration := variable_of(receiver).declaration):
        traits.append(f"type:{declaration.type_name}")
        traits += _methods_called_on(declaration)
    else:
        traits.append(f"name:{short_code_of(receiver)}")
    return not any(re.fullmatch(receiver.module.library.other_receivers, each) for each in traits)


@memoized
def _methods_called_on(declaration: Name) -> set[str]:
    parents = (mention.parent for mention in variable_of(declaration).mentions)
    return {
        f"method:{each.text}" for each in parents if isinstance(each, Member) and is_callee(each)
    }


def consumer_of(operand: Node) -> Node:
    """Return the Call that has `operand` as its receiver or an argument, or else its parent."""
    parent = operand.parent
    if isinstance(parent, Keyword | Spread) or (isinstance(parent, Member) and is_callee(parent)):
        return parent.parent
    if (
        isinstance(parent, Pair)
        and isinstance(parent.parent.parent, Call)
        and regex_invocations(parent.parent.parent)
    ):
        return parent.parent.parent
    return parent


class KnownFunction(NamedTuple):
    """A string or list function from a library, and its operands, the receiver first."""

    function: Callable[..., Any]
    operands: tuple[Node, ...]


@memoized
def known_function(node: Node) -> KnownFunction | None:
    """Return what an Operation, a Call or a Member computes, if the library knows."""
    functions = node.module.library.functions
    if isinstance(node, Operation):
        function = functions.get(node.text) or OPERATORS.get(node.text)
        return function and KnownFunction(function, node.children)
    if isinstance(node, Member) and not is_callee(node) and not assignment_of(node):
        function = functions.get(f".{node.text}") if node.text in ("length", "flags") else None
        return function and KnownFunction(function, node.children)
    if not isinstance(node, Call):
        return None
    if function := function_named(node.callee):
        return KnownFunction(function, node.arguments)
    if isinstance(node.callee, Member) and (function := functions.get(f".{node.callee.text}")):
        return KnownFunction(function, (node.callee.owner, *node.arguments))
    return None


def function_named(node: Node) -> Callable[..., Any] | None:
    """Return the function of the library that a Name or a Member stands for, if there is one."""
    functions = node.module.library.functions
    return next((functions[name] for name in _names_of(node) if name in functions), None)


class CallbackCall(NamedTuple):
    """A call of a known function that passes each element of `container` to `callback`."""

    container: Node
    callback: Node
    roles: CallbackRoles


def callback_call(call: Node) -> CallbackCall | None:
    """Return the operands of a call such as `forEach` or `reduce`, or None for any other node."""
    known = known_function(call)
    if known is None:
        return None
    own_takers = call.module.library.callback_takers
    roles = own_takers.get(known.function) or CALLBACK_TAKERS.get(known.function)
    if roles is None or len(known.operands) <= max(roles.container, roles.callback):
        return None
    return CallbackCall(known.operands[roles.container], known.operands[roles.callback], roles)


def called_function(call: Call) -> Function | None:
    """Return the function of the project that `call` runs, if it is known."""
    definition = definition_of(call.callee)
    if isinstance(definition, Function):
        return definition
    candidates: Sequence[Node | None]
    if isinstance(definition, Class):
        candidates = _constructors(definition)
    elif call.module.library.has_bare_members:
        candidates = [assigned_value(write) for write in writes_of(call.callee)]
    else:
        return None
    functions = [each for each in candidates if isinstance(each, Function)]
    # Java's overloads can be told apart by the number of their parameters.
    if len(functions) > 1:
        functions = [each for each in functions if len(each.parameters) == len(call.arguments)]
    return functions[0] if len(functions) == 1 else None


@memoized
def _constructors(owner: Class) -> list[Node]:
    functions = (each for each in own_nodes(owner) if isinstance(each, Function))
    return [
        each for each in functions if each.text == CONSTRUCTOR and enclosing_class(each) is owner
    ]


def local_function(call: Call) -> Function | None:
    """Return `called_function` if it is in the same file. This seldom needs to read another."""
    if not may_be_local(call.callee):
        return None
    function = called_function(call)
    return function if function and function.module is call.module else None


def bound_parameters(call: Call, function: Function) -> dict[Parameter, Node] | None:
    """Return the argument for each parameter that `call` gives, or None if they do not fit."""
    parameters = [each for each in function.parameters if each.text != RECEIVER]
    by_name = {each.target.text.lstrip("$"): each for each in parameters}
    bound = {}
    for position, argument in enumerate(call.arguments):
        if isinstance(argument, Keyword):
            parameter, argument = by_name.get(argument.text), argument.value
        else:
            parameter = parameters[position] if position < len(parameters) else None
        if parameter is None or parameter.text == REST or isinstance(argument, Spread):
            return None
        bound[parameter] = argument
    return bound

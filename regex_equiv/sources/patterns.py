"""Find the expressions that a file takes as patterns, and the values that each can have."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from .applications import has_string_receiver
from .calls import Invocation, invocations_of, regex_invocations
from .contexts import Context
from .definitions import definition_of
from .evaluation import alternatives_of, constant_of, evaluator_for, flag_letters
from .flow import callers_of
from .form import Call, Function, Member, Name, Node, Nothing, enclosing_function, is_callee
from .library import Product, Site
from .modules import Module
from .occurrences import Unreadable
from .resemblance import OPERATOR
from .slices import slice_of
from .values import Compiled, Items, NotKnown, Unknown, Value, are_compatible, is_text, unknowns_in
from .variables import constant_key, is_parameter, variable_of

_MAX_CALLERS = 500
_MAX_CALL_DEPTH = 3


class Alternative(NamedTuple):
    """One pattern that a call or a framework can get."""

    value: Value
    """Its data is Compiled."""
    site: list[Invocation] | Site
    """The rows that the call fits, or the place that a library has found."""
    location: Node
    """The expression that stands for the pattern in reports."""
    position: int | None = None
    """Its index, if the call gets a list of patterns."""
    unreadable: str = ""
    is_auxiliary: bool = False
    context: Context | None = None
    caller: Node | None = None
    """The call that passes it to the function around the site, if it comes from there."""

    @property
    def compiled(self) -> Compiled:
        """Return the text and the flags."""
        compiled: Compiled = self.value.data
        return compiled

    @property
    def operand(self) -> Node:
        """Return the expression that the site takes."""
        return self.site.pattern if isinstance(self.site, Site) else self.site[0].operand

    @property
    def flags(self) -> Node | None:
        """Return the expression that gives the flags, if there is one."""
        if isinstance(self.site, Site):
            return self.site.flags if isinstance(self.site.flags, Node) else None
        return self.site[0].arguments.get("flags") or self.site[0].spread


def calls_in(module: Module) -> list[Node]:
    """Return the calls and the members that fit a row of the library, in order."""
    words = module.library.rows_by_word
    members = [
        each for word in words for each in module.members.get(word, ()) if not is_callee(each)
    ]
    found = filter(invocations_of, [*module.nodes(Call), *members])
    return sorted(found, key=lambda node: node.start)


def alternatives_at_call(node: Node) -> list[Alternative]:
    """Return the patterns that a call gets as text, or that it gives new flags."""
    site = [each for each in regex_invocations(node) if "pattern" in each.arguments]
    if not site or not isinstance(node, Call):
        return []
    call = site[0]
    if call.row.is_ambiguous and not _is_on_a_string(call):
        return []
    try:
        found = list(_alternatives(site, evaluator_for(node.module).root))
    except Unreadable as error:
        value = Value(Compiled(Value(Unknown(call.operand), call.operand), None, node))
        return [Alternative(value, site, call.operand, unreadable=str(error))]
    if passed := list(_from_callers(site, found)):
        found = [each for each in found if not _is_a_parameter(each)] + passed
    if call.row.is_ambiguous and not any(map(_has_text, found)):
        return []
    return [each._replace(is_auxiliary=len(found) > 1 and not _has_text(each)) for each in found]


def alternatives_at_site(site: Site) -> Iterator[Alternative]:
    """Yield the patterns at a place that a library has found."""
    flags: str | None
    if isinstance(site.flags, str):
        flags = site.flags
    else:
        flags = flag_letters(Value(constant_of(site.flags)), site.flags.module)
    for value in alternatives_of(site.pattern):
        for source in value.data.values if isinstance(value.data, Items) else [value]:
            if not isinstance(source.data, Compiled | bool | None):
                compiled = Value(Compiled(source, flags, site.pattern), choices=value.choices)
                yield Alternative(compiled, site, _local(source.anchor, site.pattern))


def _is_on_a_string(call: Invocation) -> bool:
    subject = call.arguments.get("subject")
    if subject is None or not isinstance(subject.parent, Member):
        return True
    return has_string_receiver(call) and not any(
        isinstance(each.row.result, Product) for each in regex_invocations(definition_of(subject))
    )


def _has_text(alternative: Alternative) -> bool:
    """Return False for a value in which no literal of the program has a part."""
    data = alternative.compiled.source.data
    if isinstance(data, Unknown):
        return any(isinstance(each.value, str | bytes) for each in slice_of(data.node).literals)
    return is_text(data)


def _local(anchor: Node | None, operand: Node) -> Node:
    return anchor if anchor is not None and anchor.module is operand.module else operand


def _alternatives(site: list[Invocation], context: Context) -> Iterator[Alternative]:
    call = site[0]
    evaluator = evaluator_for(call.node.module)
    evaluator.reset()
    try:
        values = evaluator.compiled(call, context)
    except NotKnown:
        values = []
    for value in values or [Value(Unknown(call.operand))]:
        compiled = value.data
        if not isinstance(compiled, Compiled):
            compiled = Compiled(Value(Unknown(call.operand), call.operand), None, call.node)
        if compiled.node is not call.node or compiled.source.data is None:
            continue  # It was compiled before, or there is no pattern.
        data = compiled.source.data
        is_list = call.row.takes_lists and isinstance(data, Items)
        for position, source in enumerate(data.values if is_list else [compiled.source]):
            if are_compatible(value.choices, source.choices):
                own = value._replace(data=Compiled(source, compiled.flags, call.node))
                location = _local(source.anchor or compiled.source.anchor, call.operand)
                yield Alternative(own, site, location, position if is_list else None)


def _is_a_parameter(alternative: Alternative) -> bool:
    data = alternative.compiled.source.data
    return isinstance(data, Unknown) and is_parameter(data.node)


def _parameters_in(alternative: Alternative) -> list[Name]:
    """Return the parameters that go into a pattern without being escaped."""
    unknowns = unknowns_in(alternative.compiled.source.data)
    nodes = [each.node for each in unknowns if not each.is_escaped]
    if alternative.compiled.flags is None and alternative.flags is not None:
        nodes.append(alternative.flags)
    return [node for node in nodes if isinstance(node, Name) and is_parameter(node)]


def _from_callers(site: list[Invocation], found: list[Alternative]) -> Iterator[Alternative]:
    """Yield the patterns that a call gets through a parameter of a function around it.

    An argument counts if it is the whole pattern, has regex syntax or gives flags.
    Otherwise it is data.
    """
    scopes = (variable_of(name).scope for each in found for name in _parameters_in(each))
    function = next((scope for scope in scopes if scope.contains(site[0].node)), None)
    if not isinstance(function, Function):
        return
    gives_flags = any(each.compiled.flags is None for each in found)
    for context, call in _calling_contexts(function, _MAX_CALL_DEPTH):
        with suppress(Unreadable):
            for each in _alternatives(site, context):
                source = each.compiled.source
                given = [node for node in source.origins if not function.body.contains(node)]
                is_whole = source.anchor is not None and not function.body.contains(source.anchor)
                if is_whole and is_text(source.data):
                    yield each._replace(context=context, caller=call)
                elif (
                    call
                    and not _parameters_in(each)
                    and (gives_flags or any(_is_regex_in(call, n) for n in given))
                ):
                    yield each._replace(location=call, context=context, caller=call)


def _is_regex_in(call: Node, literal: Node) -> bool:
    text = constant_key(literal)
    return isinstance(text, str) and call.contains(literal) and bool(OPERATOR.search(text))


def _calling_contexts(function: Function, depth: int) -> Iterator[tuple[Context, Call | None]]:
    """Yield a context for the defaults of `function`, and for each chain of calls that runs it."""
    evaluator = evaluator_for(function.module)
    if any(not isinstance(each.default, Nothing) for each in function.parameters):
        yield Context(evaluator.root, function, depth=1), None
    for call in callers_of(function)[:_MAX_CALLERS] if depth else ():
        outer: list[tuple[Context, Call | None]] = [(evaluator.root, call)]
        caller = enclosing_function(call)
        passes_on = any(is_parameter(each) for each in call.arguments)
        if isinstance(caller, Function) and passes_on and caller is not function:
            outer += islice(_calling_contexts(caller, depth - 1), _MAX_CALLERS)
        for context, first_call in outer:
            with suppress(NotKnown):
                yield evaluator.calling(call, function, context), first_call

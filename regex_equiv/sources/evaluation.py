"""Work out the values that an expression can have, without running the program.

An expression has one *alternative* for each way through the branches and tables that it depends on.
What cannot be worked out is an Unknown, which may be a part of a string.
"""

from collections.abc import Callable, Iterable, Iterator
from collections.abc import Sequence as SequenceOf
from contextlib import suppress
from functools import partial
from typing import Any

from . import operations
from .arguments import built_container, invoke, operands_of, unwrapped
from .calls import (
    Invocation,
    bound_parameters,
    called_function,
    function_named,
    known_function,
    local_function,
    regex_invocations,
)
from .contexts import Argument, Context
from .definitions import assigned_value, dotted_names, writes_in_class, writes_of
from .flow import list_passed_to
from .form import (
    Assign,
    Branch,
    Call,
    Class,
    Collect,
    Constant,
    Export,
    ForEach,
    Function,
    Index,
    Jump,
    List,
    Member,
    Name,
    Node,
    Nothing,
    Operation,
    Pair,
    Parameter,
    Return,
    Sequence,
    Table,
    Throw,
    Yield,
    own_nodes,
)
from .library import Product
from .modules import Module
from .mutation import untracked_changes
from .occurrences import Unreadable
from .reaching import Reaching, has_too_many_writes, update_of
from .values import (
    Builder,
    Callback,
    Choices,
    Compiled,
    Entries,
    Items,
    NotKnown,
    Repeated,
    Unknown,
    Value,
    are_compatible,
    is_text,
    unknowns_in,
)
from .variables import Assignment, Key, Variable, assignment_of, variable_of

# Beyond these limits, a value is unknown.
_MAX_COMBINATIONS = 32
_MAX_ITERATIONS = 1_000
_MAX_CALL_DEPTH = 8
_MAX_FUNCTION_NODES = 2_000
# Beyond these limits, a pattern cannot be read.
_MAX_NESTING = 600
_MAX_STEPS = 25_000


def evaluator_for(module: Module) -> "Evaluator":
    """Return the evaluator of the project that `module` is in."""
    project = module.project
    if project.evaluator is None:
        project.evaluator = Evaluator()
    evaluator: Evaluator = project.evaluator
    return evaluator


def alternatives_of(node: Node, context: Context | None = None) -> list[Value]:
    """Return the values that `node` can have. If that takes too long, it is unknown."""
    evaluator = evaluator_for(node.module)
    evaluator.reset()
    try:
        return evaluator.evaluate(node, context or evaluator.root)
    except Unreadable:
        return _unknown(node)


def constant_of(node: Node) -> Any:
    """Return the data of `node` if it has one alternative, or else an Unknown."""
    values = alternatives_of(node)
    return values[0].data if len(values) == 1 else Unknown(node)


def _unknown(node: Node) -> list[Value]:
    return [Value(Unknown(node), node)]


def flag_letters(flags: Value, module: Module) -> str | None:
    """Return the letters for a value that gives flags, or None if it is not known to be flags."""
    letters = module.library.flag_letters
    if isinstance(flags.data, Items):
        parts = [flag_letters(part, module) for part in flags.data.values]
        return None if None in parts else "".join(sorted(set("".join(map(str, parts)))))
    if not letters:
        return "".join(sorted(flags.data)) if isinstance(flags.data, str) else None
    if not isinstance(flags.data, int) or flags.data & ~sum(letters):
        return None
    return "".join(sorted(letter for bit, letter in letters.items() if flags.data & bit))


class Evaluator:
    """Evaluates the expressions of one project, and remembers the results."""

    def __init__(self) -> None:
        self.root = Context()
        self._in_progress: set[tuple[object, Context]] = set()
        self._cyclic: set[Variable] = set()
        """The variables whose values depend on their own values."""
        self._steps = 0

    def reset(self) -> None:
        """Start to count the steps for another expression."""
        self._steps = 0

    def evaluate(self, node: Node, context: Context) -> list[Value]:
        """Return the alternatives of `node`. Raise Unreadable if they exceed a limit."""
        return self._remembered(node, context.around(node), self._compute)

    def _remembered(
        self, node: Node, context: Context, compute: Callable[[Any, Context], list[Value]]
    ) -> list[Value]:
        # A name can be both read and written, as in `words.append(word)`.
        key = node, compute
        if key in context.values:
            return context.values[key]
        if (key, context) in self._in_progress:
            if isinstance(node, Name):
                self._cyclic.add(variable_of(node))
            return _unknown(node)
        if not isinstance(node, Constant):
            self._steps += 1
        if self._steps > _MAX_STEPS or len(self._in_progress) > _MAX_NESTING:
            raise Unreadable("it takes too long to work out")
        self._in_progress.add((key, context))
        try:
            values = compute(node, context)
        except NotKnown:
            values = []
        finally:
            self._in_progress.remove((key, context))
        context.values[key] = values or _unknown(node)
        return context.values[key]

    def _compute(self, node: Node, context: Context) -> list[Value]:
        match node:
            case Constant():
                return [Value(node.value, node, frozenset([node]))]
            case Nothing():
                return [Value(None, node)]
            case Name() | Member():
                return self._read(node, context)
            case Index():
                return self._look_up(node, node.owner, node.key, context)
            case Operation() if node.text in ("and", "or"):
                return self._short_circuit(node, context)
            case Operation() | Call():
                return self._call(node, context)
            case List() | Table():
                return self._combine(
                    node, operands_of(node), context, partial(built_container, node)
                )
            case Collect():
                return self._finished(node, self._collect(node.children[0], context), ())
            case Branch():
                arms = self.arms_taken(node, context)
                return [
                    value.under(_guards(arm, node.parent, context))
                    for arm in arms
                    for value in self.evaluate(arm, context)
                ]
            case Function():
                return [Value(Callback(partial(self._apply, node, context)), node)]
            case Assign() if not node.text:
                return self.evaluate(node.value, context)
            case Sequence() if node.children:
                return self.evaluate(node.children[-1], context)
        raise NotKnown

    # Operations

    def _combinations(self, operands: SequenceOf[list[Value]]) -> list[tuple[list[Value], Choices]]:
        """Return each way to take one alternative of every operand, with the choices for it."""
        combinations: list[tuple[list[Value], Choices]] = [([], frozenset())]
        limit = max([_MAX_COMBINATIONS, *map(len, operands)])
        for values in operands:
            if len(values) == 1 and not values[0].choices:
                for taken, _ in combinations:
                    taken.append(values[0])
                continue
            self._steps += len(combinations) * len(values) // _MAX_COMBINATIONS
            combinations = [
                ([*taken, value], choices | value.choices)
                for taken, choices in combinations
                for value in values
                if are_compatible(choices, value.choices)
            ]
            if len(combinations) > limit:
                raise NotKnown
        return combinations

    def _combine(
        self,
        node: Node,
        operands: SequenceOf[Node | list[Value]],
        context: Context,
        function: Callable[..., Any],
    ) -> list[Value]:
        """Return what `function` gives for each combination of the alternatives of `operands`."""
        alternatives = [
            self.evaluate(each, context) if isinstance(each, Node) else each for each in operands
        ]
        try:
            combinations = self._combinations(alternatives)
        except NotKnown:
            alternatives = [
                _unknown(each) if len(values) > 1 and isinstance(each, Node) else values
                for each, values in zip(operands, alternatives, strict=True)
            ]
            combinations = self._combinations(alternatives)
        results: list[Value] = []
        for values, choices in combinations:
            try:
                found = self._finished(node, function(*values), values)
            except NotKnown:
                found = _unknown(node)
            results += (value.under(choices) for value in found)
        is_unknown = all(value.data == Unknown(node) for value in results)
        return _unknown(node) if is_unknown else results

    def _finished(self, node: Node, result: Any, operands: SequenceOf[Value]) -> list[Value]:
        """Return the value that `node` makes, given the `result` of its function."""
        if isinstance(result, Value) and result.anchor is not None:
            return [result]
        data = result.data if isinstance(result, Value) else result
        if _is_mutable(data) and untracked_changes(node):
            raise NotKnown
        parts = [*operands]
        if isinstance(data, Items | Repeated):
            parts += data.values if isinstance(data, Items) else [data.element]
        return [Value(data, node, frozenset[Node]().union(*(part.origins for part in parts)))]

    def _short_circuit(self, node: Operation, context: Context) -> list[Value]:
        first, second = node.children
        results: list[Value] = []
        for value in self.evaluate(first, context):
            ways = [0, 1]
            with suppress(NotKnown):
                ways = [0] if operations.truth(value) == (node.text == "or") else [1]
            for way in ways:
                choices = value.choices | {((node, context), way)}
                values = self.evaluate(second, context) if way else [value]
                results += (v.under(choices) for v in values if are_compatible(choices, v.choices))
        return results

    def _look_up(self, node: Node, owner: Node, key: Node | Key, context: Context) -> list[Value]:
        """Return the elements of `owner` at `key`."""
        keys = self.evaluate(key, context) if isinstance(key, Node) else [Value(key)]
        results: list[Value] = []
        for (container, index), choices in self._combinations(
            [self.evaluate(owner, context), keys]
        ):
            try:
                if isinstance(index.data, Unknown):
                    found = _any_of(
                        container, operations.values_of(container).values, node, context
                    )
                else:
                    found = [_taken_from(container, operations.element(container, index))]
            except NotKnown:
                found = _unknown(node)
            results += (value.under(choices) for value in found)
        return results

    # Calls

    def _call(self, node: Node, context: Context) -> list[Value]:
        for invocation in regex_invocations(node) if not isinstance(node, Operation) else ():
            if invocation.row.result is Product.COMPILED:
                return self.compiled(invocation, context)
            if invocation.row.result is Product.SOURCE:
                values = self.evaluate(invocation.operand, context)
                if all(isinstance(value.data, Compiled) for value in values):
                    return [
                        value.data.source._replace(anchor=node).under(value.choices)
                        for value in values
                    ]
        called = self._function_for(node, context) if isinstance(node, Call) else None
        if called is None and (known := known_function(node)) is not None:
            function, operands = known
            if function is operations.element and len(operands) == 2:
                return self._look_up(node, operands[0], operands[1], context)
            nodes = unwrapped(operands)
            return self._combine(node, nodes, context, partial(invoke, function, operands))
        if not isinstance(node, Call) or called is None:
            raise NotKnown
        values = self._results(called, self.calling(node, called, context))
        # The code of an unknown in the function does not show which arguments it depends on.
        if any(called.contains(part.node) for each in values for part in unknowns_in(each.data)):
            raise NotKnown
        return [
            each._replace(anchor=node) if node.arguments and _is_built_in(called, each) else each
            for each in values
        ]

    def _function_for(self, call: Call, context: Context) -> Function | None:
        """Return the function of the project that `call` runs, if it may build a pattern.

        Another file is read only for a call whose arguments are all known.
        """
        function = local_function(call)
        if function is None and known_function(call) is None and not regex_invocations(call):
            nodes = unwrapped(call.arguments)
            values = (value for node in nodes for value in self.evaluate(node, context))
            if not any(isinstance(value.data, Unknown) for value in values):
                function = called_function(call)
        return (
            function if function and function.end - function.start <= _MAX_FUNCTION_NODES else None
        )

    def compiled(self, invocation: Invocation, context: Context) -> list[Value]:
        """Return the pattern and the flags that a regex call gets, as Compiled values."""
        node, flags = invocation.node, invocation.arguments.get("flags")

        def compile_(pattern: Value, given: Value = Value(None)) -> Compiled:
            inner = pattern.data if isinstance(pattern.data, Compiled) else None
            if given.data is not None:
                letters = flag_letters(given, node.module)
                return Compiled(inner.source if inner else pattern, letters, node)
            has_hidden_flags = invocation.spread and "flags" in invocation.keywords
            return inner or Compiled(pattern, None if has_hidden_flags else "", node)

        operands = [invocation.operand, flags] if flags else [invocation.operand]
        return self._combine(node, operands, context, compile_)

    def calling(self, call: Call, function: Function, context: Context) -> Context:
        """Return the context in which `function` runs for `call`, which is made in `context`."""
        bound = bound_parameters(call, function)
        if bound is None or context.depth >= _MAX_CALL_DEPTH:
            raise NotKnown
        return Context(
            context.around(function.parent),
            function,
            {parameter: Argument(argument, context) for parameter, argument in bound.items()},
            depth=context.depth + 1,
        )

    def _apply(self, function: Function, context: Context, argument: Value) -> Value:
        """Return the one result of a callback that uses no more than one argument."""
        if len(function.parameters) > 1 or context.depth >= _MAX_CALL_DEPTH:
            raise NotKnown
        inner = Context(context, function, depth=context.depth + 1)
        inner.arguments = dict.fromkeys(function.parameters, argument)
        return _only(self._results(function, inner), function)

    def _results(self, function: Function, context: Context) -> list[Value]:
        """Return what `function` can return."""
        if function.text:
            raise NotKnown
        returns: list[Return] = []
        if not self._find_returns(function.body, context, returns):
            raise NotKnown
        results: list[Value] = []
        for way, statement in enumerate(returns):
            choices = _guards(statement, function, context) | {((function, context), way)}
            values = self.evaluate(statement.value, context)
            results += (value.under(choices) if len(returns) > 1 else value for value in values)
        return results

    def _find_returns(self, node: Node, context: Context, found: list[Return]) -> bool:
        """Add the returns in `node` that may run. Return True if no path goes past `node`."""
        if isinstance(node, Sequence):
            return any(self._find_returns(child, context, found) for child in node.children)
        if isinstance(node, Branch):
            arms = self.arms_taken(node, context)
            ends = [self._find_returns(arm, context, found) for arm in arms]
            return all(ends)
        found += (each for each in own_nodes(node) if isinstance(each, Return))
        return isinstance(node, Return | Throw)

    # Branches and loops

    def arms_taken(self, branch: Branch, context: Context) -> SequenceOf[Node]:
        """Return the arms that may run.

        Outside of calls and loops both may, because a constant there is often a setting.
        """
        if context.around(branch) is not self.root:
            with suppress(NotKnown):
                truths = set(map(operations.truth, self.evaluate(branch.condition, context)))
                return [
                    arm
                    for arm, way in zip(branch.arms, (True, False), strict=True)
                    if way in truths
                ]
        return branch.arms

    def iterations(self, loop: ForEach, context: Context) -> list[Context] | None:
        """Return a context for each iteration of `loop`, or None if they are not known."""
        context = context.around(loop.parent)
        if loop not in context.iterations:
            context.iterations[loop] = None
            if not any(isinstance(each, Jump | Return) for each in own_nodes(loop.body)):
                with suppress(NotKnown):
                    container = _only(self.evaluate(loop.elements, context))
                    context.iterations[loop] = _iterations(loop, container, context)
        return context.iterations[loop]

    def _collect(self, node: Node, context: Context) -> Items | Repeated:
        """Return the list that the Yields in `node` make."""
        if isinstance(node, ForEach) and isinstance(node.body, Yield):
            container = _only(self.evaluate(node.elements, context))
            if isinstance(container.data, Unknown) and isinstance(node.target, Name):
                inner = Context(context, node, element=container, depth=context.depth)
                return Repeated(_only(self.evaluate(node.body.children[0], inner), node.body))
        return Items(tuple(self._yielded(node, context)))

    def _yielded(self, node: Node, context: Context) -> Iterator[Value]:
        if isinstance(node, Yield):
            yield _only(self.evaluate(node.children[0], context), node)
        elif isinstance(node, Branch) and len(arms := self.arms_taken(node, context)) == 1:
            yield from self._yielded(arms[0], context)
        elif isinstance(node, ForEach) and (steps := self.iterations(node, context)) is not None:
            for step in steps:
                yield from self._yielded(node.body, step)
        elif not isinstance(node, Nothing):
            raise NotKnown

    # Variables and fields

    def _read(self, node: Name | Member, context: Context) -> list[Value]:
        """Return the values of a variable or a member."""
        if isinstance(node, Name) and variable_of(node).targets:
            return self._variable(node, context)
        library = node.module.library
        for name in dotted_names(node):
            if name in library.constants:
                return [Value(library.constants[name], node, frozenset([node]))]
        if function := function_named(node):
            callback = Callback(lambda value: Value(invoke(function, (), value)))
            return [Value(callback, node)]
        writes = writes_of(node)
        if isinstance(node, Member) and all(isinstance(write, Pair) for write in writes):
            with suppress(NotKnown):
                return self._call(node, context)
            return self._look_up(node, node.owner, node.text, context)
        values = self._merged(node, self._last_writes(writes), context)
        is_imported = any(write.module is not node.module for write in writes)
        if is_imported and any(_is_mutable(value.data) for value in values):
            others = node.module.members[node.text] + node.module.names[node.text]
            if untracked_changes(node) or any(map(update_of, others)):
                raise NotKnown
        return values

    def _last_writes(self, writes: list[Node]) -> list[tuple[Node, Context]]:
        """Return those of `writes` that may still count once their class or file has been run."""
        variables = dict.fromkeys(variable_of(each) for each in writes if isinstance(each, Name))
        found = [(write, self.root) for write in writes if not isinstance(write, Name)]
        for variable in variables:
            found += _Search(variable, self).writes_at_end(self.root)
        return found

    def _variable(self, name: Name, context: Context) -> list[Value]:
        variable = variable_of(name)
        if has_too_many_writes(variable):
            return _unknown(name)
        writes: list[tuple[Node, Context]] = [*_Search(variable, self).writes_before(name, context)]
        if isinstance(variable.scope, Class) and name.module.library.has_bare_members:
            members = writes_in_class(variable.scope, name.text)
            writes += ((write, self.root) for write in members if isinstance(write, Member))
        values = self._merged(name, writes, context)
        return _unknown(name) if variable in self._cyclic else values

    def _merged(
        self, mention: Node, writes: list[tuple[Node, Context]], context: Context
    ) -> list[Value]:
        """Return the alternatives of `mention`, given the writes that may reach it."""
        writes = [each for each in writes if not isinstance(assigned_value(each[0]), Nothing)]
        decision = frozenset(writes)
        results: list[Value] = []
        for way, (write, state) in enumerate(writes):
            choices: Choices = frozenset()
            if len(writes) > 1:
                choices = _guards(write, mention, state) | {(decision, way)}
            for value in self._remembered(write, state.around(write), self._written):
                if are_compatible(choices, value.choices):
                    results.append(_named(value, mention, write).under(choices))
        if len(writes) > 1 and len(results) > max(_MAX_COMBINATIONS, len(writes)):
            raise NotKnown
        return _unknown(mention) if all(v.data == Unknown(mention) for v in results) else results

    def _written(self, write: Node, context: Context) -> list[Value]:
        """Return the value that a variable or a field has just after `write`."""
        if isinstance(write, Export):
            return self.evaluate(write.value, context)
        assignment = assignment_of(write)
        if assignment is None and isinstance(write, Name) and (update := update_of(write)):
            return self._updated(write, update, context)
        if assignment is None or assignment.has_default or None in assignment.path:
            raise NotKnown
        statement = assignment.statement
        if isinstance(statement, Assign) and statement.text:
            functions = operations.OPERATORS | dict(write.module.library.functions)
            if not isinstance(write, Name) or statement.text not in functions:
                raise NotKnown
            operands: list[Node | list[Value]] = [self._variable(write, context), statement.value]
            function = partial(invoke, functions[statement.text], ())
            return self._combine(statement, operands, context, function)
        return [_part_of(value, assignment, write) for value in self._assigned(statement, context)]

    def _assigned(self, statement: Node, context: Context) -> list[Value]:
        """Return the value that an Assign, a ForEach or a Parameter gives to its whole target."""
        if isinstance(statement, Assign):
            return self.evaluate(statement.value, context)
        if isinstance(statement, ForEach):
            if (element := context.around(statement)).owner is statement and element.element:
                return [element.element]
            return self._any_element(statement.elements, statement, context)
        assert isinstance(statement, Parameter)
        if statement.text:
            raise NotKnown
        if context.owner is not statement.parent:
            if (elements := list_passed_to(statement)) is None:
                raise NotKnown
            return self._any_element(elements, statement, context)
        given = context.arguments.get(statement)
        if given is None and isinstance(statement.default, Nothing):
            raise NotKnown
        if given is None:
            return self.evaluate(statement.default, context)
        return [given] if isinstance(given, Value) else self.evaluate(*given)

    def _any_element(self, elements: Node, receiver: Node, context: Context) -> list[Value]:
        """Return each element of a list as an alternative for a loop or a parameter."""
        return [
            value.under(container.choices)
            for container in self.evaluate(elements, context)
            for value in _any_of(container, operations.elements_of(container), receiver, context)
        ]

    def _updated(self, mention: Name, update: Node, context: Context) -> list[Value]:
        """Return the object in the variable `mention` after `update` has changed it."""
        if isinstance(update, Call):
            return self._after_call(mention, update, context)
        target = mention.parent
        if not isinstance(update, Assign) or update.text or update.target is not target:
            raise NotKnown
        old = self._variable(mention, context)
        if isinstance(target, Index) and isinstance(target.key, Nothing):
            return self._combine(update, [old, update.value], context, operations.appended)
        key = target.key if isinstance(target, Index) else [Value(target.text)]
        return self._combine(update, [old, key, update.value], context, operations.with_element)

    def _after_call(self, mention: Name, call: Node, context: Context) -> list[Value]:
        if call is mention:
            return self._variable(mention, context)
        known = known_function(call)
        assert known is not None
        receiver, *others = known.operands
        nodes = unwrapped(others)
        operands: list[Node | list[Value]] = [self._after_call(mention, receiver, context), *nodes]
        return self._combine(call, operands, context, partial(invoke, *known))


class _Search(Reaching[Context]):
    """A search for the writes before a mention that uses the known conditions and loops."""

    def __init__(self, variable: Variable, evaluator: Evaluator) -> None:
        super().__init__(variable)
        self._evaluator = evaluator

    def hides_earlier(self, write: Name) -> bool:
        return True

    def arms_taken(self, branch: Branch, state: Context) -> SequenceOf[Node]:
        return self._evaluator.arms_taken(branch, state)

    def iterations(self, loop: ForEach, state: Context) -> SequenceOf[Context] | None:
        return self._evaluator.iterations(loop, state)

    def earlier_iterations(self, loop: ForEach, state: Context) -> Iterable[Context] | None:
        iteration = state.around(loop)
        return iteration.earlier_iterations() if iteration.owner is loop else None


def _is_mutable(data: object) -> bool:
    return isinstance(data, Entries | Builder) or (isinstance(data, Items) and not data.is_tuple)


def _only(values: list[Value], scope: Node | None = None) -> Value:
    """Return the one alternative in `values`, which must have no unknown from within `scope`."""
    if len(values) != 1:
        raise NotKnown
    if scope and any(scope.contains(part.node) for part in unknowns_in(values[0].data)):
        raise NotKnown
    return values[0]


def _is_built_in(function: Function, value: Value) -> bool:
    """Return True for a string that `function` builds from parts, and so may from its arguments."""
    is_local = value.anchor is not None and function.contains(value.anchor)
    return is_local and is_text(value.data) and not isinstance(value.anchor, Constant)


def _guards(node: Node, outside: Node, context: Context) -> Choices:
    """Return the arms that must be taken to reach `node`, of the branches without `outside`."""
    choices = set()
    for parent in node.ancestors():
        if parent.contains(outside):
            break
        if isinstance(parent, Branch) and node is not parent.condition:
            choices.add(((parent, context.around(parent)), parent.arms.index(node)))
        node = parent
    return frozenset(choices)


def _named(value: Value, mention: Node, write: Node) -> Value:
    """Return `value`, but let run-time data be known by the first name that it is given."""
    data = value.data
    if isinstance(data, Unknown) and not data.remark:
        is_named = isinstance(data.node, Name | Member) and data.node is not write
        if not is_named or data.node.module is not mention.module:
            return Value(Unknown(mention), mention, choices=value.choices)
    return value


def _taken_from(container: Value, element: Value) -> Value:
    """Return `element`, with the anchor of `container` if it has none of its own."""
    return element if element.anchor else Value(element.data, container.anchor, container.origins)


def _any_of(
    container: Value, elements: SequenceOf[Value], node: Node, context: Context
) -> list[Value]:
    """Return each of `elements` as an alternative."""
    return [
        _taken_from(container, element)._replace(choices=frozenset([((node, context), way)]))
        for way, element in enumerate(elements)
    ]


def _part_of(value: Value, assignment: Assignment, write: Node) -> Value:
    """Return the part of `value` that `write` gets."""
    part = value
    try:
        for key in assignment.path:
            container = Value(operations.copied(part)) if isinstance(part.data, str) else part
            part = _taken_from(part, operations.element(container, Value(key)))
    except NotKnown:
        part = Value(Unknown(write), write)
    return part.under(value.choices)


def _iterations(loop: ForEach, container: Value, context: Context) -> list[Context]:
    elements = operations.elements_of(container)
    if len(elements) > _MAX_ITERATIONS:
        raise NotKnown
    steps: list[Context] = []
    for each in elements:
        element = _taken_from(container, each)
        previous = steps[-1] if steps else None
        steps.append(Context(context, loop, {}, element, previous, context.depth))
    return steps

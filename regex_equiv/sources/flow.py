"""Follow a value forward, through variables, fields, containers and calls, to where it is used.

A *sink* is an expression that has the value, and whose parent does something else with it than pass
it on. While the value is inside a container, a *path* of keys says where.
"""

from collections.abc import Container, Iterator
from dataclasses import dataclass, field

from . import operations
from .calls import (
    bound_parameters,
    callback_call,
    called_function,
    consumer_of,
    known_function,
    local_function,
)
from .definitions import are_related, class_of, definition_of, enclosing_class, owner_of, writes_of
from .form import (
    ALL_VARIABLES,
    CONSTRUCTOR,
    RECORD,
    Assign,
    Branch,
    Call,
    Collect,
    Constant,
    Export,
    ForEach,
    Function,
    Import,
    Index,
    Keyword,
    List,
    Loop,
    Member,
    Name,
    Node,
    Operation,
    Pair,
    Parameter,
    Return,
    Sequence,
    Spread,
    Table,
    Yield,
    enclosing_function,
    is_callee,
    is_statement,
)
from .modules import Module, memoized
from .reaching import has_too_many_writes, is_output, reads_reached_by, update_of
from .variables import Key, assignment_of, constant_key, key_in, variable_of

Path = tuple[Key, ...]
_KEYS = "\0keys"
"""The step of a path that leads to the keys of a table."""

# Beyond these limits, a value escapes.
_MAX_STEPS = 3_000
_MAX_PATH_LENGTH = 6
_MAX_FIELD_MENTIONS = 200
_MAX_FILES_FOR_A_NAME = 8
_MAX_BYTES_FOR_A_NAME = 250_000
_EQUALITIES = ("==", "!=")
_COPIERS = (
    operations.copied,
    operations.values_of,
    operations.sliced,
    operations.ordered,
    operations.to_tuple,
    operations.select,
    operations.add,
    operations.appended,
)


@dataclass
class Flow:
    """Where a value goes."""

    sinks: list[Node] = field(default_factory=list)
    escapes: bool = False
    """Whether it also goes where it cannot be followed, perhaps inside a container."""
    shared_names: list[str] = field(default_factory=list)
    """The names under which another file can get it."""
    is_exported: bool = False
    """Whether it is offered to other code by name, and no other file was seen to take it."""
    is_in_field: bool = False
    is_tested: bool = False
    """Whether some code looks only at whether it is true."""
    mentions: list[Node] = field(default_factory=list)
    """The variables and fields from which it is read."""


def follow(
    start: Node,
    path: Path = (),
    across_files: bool = False,
    ends: Container[Node] = (),
    caller: Node | None = None,
) -> Flow:
    """Return where the value at `path` in `start` goes. `start` is an expression or a target.

    The expressions in `ends` are sinks, whatever their parents are. If the value is returned from
    the function that `caller` calls, it goes only there.
    """
    return _Follower(start, across_files, ends, caller).run(path)


def parts_taken(sink: Node) -> list[tuple[Key, Node]] | None:
    """Return the key and the node of each part that is taken from `sink`, or None if none is.

    A part is an element, a field, the target of a loop, or a target in a target.
    """
    parent = sink.parent
    if isinstance(sink, List | Table) and assignment_of(sink):
        return [(key_in(sink, part), _target_in(part)) for part in sink.children]
    if isinstance(parent, ForEach) and parent.elements is sink:
        return [(None, parent.target)]
    if isinstance(parent, Index | Member) and parent.owner is sink and not assignment_of(parent):
        if isinstance(parent, Index):
            return [(constant_key(parent.key), parent)]
        return None if is_callee(parent) else [(parent.text, parent)]
    return None


def _target_in(part: Node) -> Node:
    while isinstance(part, Pair | Parameter):
        part = part.children[-1]
    return part


def is_only_tested(node: Node) -> bool:
    """Return True if the code looks only at whether `node` is true, or is null."""
    parent = node.parent
    if isinstance(parent, Branch | Loop):
        return parent.condition is node
    if not isinstance(parent, Operation):
        known = known_function(consumer_of(node))
        return known is not None and known.function is operations.truth
    if parent.text in _EQUALITIES:
        return any(isinstance(each, Constant) and not each.value for each in parent.children)
    return parent.text == "not" or (parent.text == "and" and parent.children[-1] is not node)


@memoized
def callers_of(function: Function) -> list[Call]:
    """Return the calls of `function` in its own file."""
    owner = enclosing_class(function) if function.text == CONSTRUCTOR else None
    sinks = _flow_of_function(owner or function, across_files=False).sinks
    calls = (sink.parent for sink in sinks if is_callee(sink))
    return [call for call in calls if isinstance(call, Call) and local_function(call) is function]


def list_passed_to(parameter: Parameter) -> Node | None:
    """Return the list whose elements are all that a parameter gets, as in `forEach`, or None."""
    function = parameter.parent
    flow = _flow_of_function(function, across_files=False)
    if len(flow.sinks) != 1 or flow.escapes:
        return None
    taker = callback_call(consumer_of(flow.sinks[0]))
    if taker is None or taker.callback is not flow.sinks[0]:
        return None
    return taker.container if function.children.index(parameter) == taker.roles.element else None


def _flow_of_function(function: Node, across_files: bool) -> Flow:
    known: dict[object, Flow] = function.module.memo[_flow_of_function]
    if (key := (function, across_files)) not in known:
        # A function that returns itself finds this entry.
        known[key] = Flow(escapes=True)
        known[key] = follow(function, across_files=across_files)
    return known[key]


class _Follower:
    """One search. A state is a node, and the path in its value at which the followed value is."""

    def __init__(
        self, start: Node, across_files: bool, ends: Container[Node], caller: Node | None
    ) -> None:
        self._caller = caller
        self._start = start
        self._ends = ends
        self._across_files = across_files
        self._flow = Flow()
        self._pending: list[tuple[Node, Path]] = []
        self._seen: set[tuple[Node, Path]] = set()

    def run(self, path: Path) -> Flow:
        start = self._start
        if (
            assignment_of(start)
            or is_output(start)
            or (isinstance(start, Name) and update_of(start))
        ):
            self._store(start, path)
        else:
            self._add(start, path)
        while self._pending:
            self._step(*self._pending.pop())
        self._flow.sinks.sort(key=lambda sink: (sink.module.path, sink.start))
        return self._flow

    def _add(self, node: Node, path: Path) -> None:
        if len(self._seen) > _MAX_STEPS or len(path) > _MAX_PATH_LENGTH:
            self._flow.escapes = True
        elif (node, path) not in self._seen:
            self._seen.add((node, path))
            self._pending.append((node, path))

    def _step(self, node: Node, path: Path) -> None:
        """Pass the value from the expression `node` on to whatever its parent does with it."""
        parent = node.parent
        if isinstance(node, Name | Member) and not path:
            self._flow.mentions.append(node)
        if node in self._ends:
            self._flow.sinks.append(node)
        elif isinstance(node, List | Table) and assignment_of(node):
            self._consume(node, path)
        elif is_only_tested(node):
            self._flow.is_tested = True
        elif is_statement(node):
            return
        elif isinstance(parent, Assign | Parameter) and parent.target is not node:
            if parent.text and isinstance(parent, Assign) and not path:
                self._consume(node, path)
                return
            self._store(parent.target, path)
            if isinstance(parent, Assign):
                self._add(parent, path)
        elif isinstance(parent, Branch | Sequence) or (
            isinstance(parent, Operation) and parent.text in ("and", "or")
        ):
            self._add(parent, path)
        elif isinstance(parent, Export):
            is_taken = self._share(parent.text, parent, path)
            self._flow.is_exported |= not is_taken
        elif isinstance(parent, Return):
            self._return(parent, path)
        elif isinstance(parent, List | Pair | Yield) or _is_spread_into_container(node):
            self._put_in_container(node, path)
        elif not self._pass_to_function(node, path):
            self._consume(node, path)

    def _put_in_container(self, node: Node, path: Path) -> None:
        parent = node.parent
        if isinstance(parent, List):
            self._add(parent, (key_in(parent, node), *path))
        elif isinstance(parent, Pair):
            key = constant_key(parent.key) if parent.value is node else _KEYS
            if parent.parent.text == RECORD and isinstance(key, str):
                self._store_in_field(parent, key, path)
            else:
                self._add(parent.parent, (key, *path))
        elif isinstance(parent, Spread) and path:
            self._add(parent.parent, (None, *path[1:]))
        elif isinstance(parent, Yield):
            owner = next((e for e in parent.ancestors() if isinstance(e, Collect | Function)), None)
            if isinstance(owner, Collect):
                self._add(owner, (None, *path))
            else:
                self._flow.escapes = True
        elif not self._pass_to_function(node, path):
            self._consume(node, path)

    def _consume(self, node: Node, path: Path) -> None:
        """Record `node` as a sink, or take the followed value out of the container that it is."""
        if not path:
            self._flow.sinks.append(node)
            return
        if (parts := parts_taken(node)) is None:
            self._use_container(node, path)
            return
        for key, part in parts:
            if isinstance(part, Spread):
                self._store(part.value, (None, *path[1:]))
            elif key is None or path[0] in (None, key):
                self._arrive(part, path[1:])
            elif isinstance(key, str) and isinstance(path[0], int):
                # A struct can be written as a list of values, and read by the names of its fields.
                self._flow.escapes |= known_function(part) is None

    def _arrive(self, node: Node, path: Path) -> None:
        (self._store if assignment_of(node) else self._add)(node, path)

    def _use_container(self, node: Node, path: Path) -> None:
        """Follow a container through a known function, or else let its contents escape."""
        call = consumer_of(node)
        known = known_function(call)
        function, operands = known or (None, ())
        key, rest = path[0], path[1:]
        if (taker := callback_call(call)) is not None and taker.container is node:
            callback, index = definition_of(taker.callback), taker.roles.element
            if isinstance(callback, Function) and index < len(callback.parameters):
                self._store(callback.parameters[index].target, rest)
            else:
                self._flow.escapes = True
        if function is operations.same:
            self._add(call, path)
        elif function in _COPIERS:
            self._add(call, (None, *rest))
        elif function is operations.extend and operands[0] is not node:
            self._store(operands[0], (None, *rest))
        elif function is operations.keys_of:
            if key == _KEYS:
                self._add(call, (None, *rest))
        elif function in (operations.items_of, operations.enumerated):
            self._add(call, (None, 0 if key == _KEYS else 1, *rest))
        elif function in (operations.element, operations.find) and operands[0] is node:
            self._add(call, rest)
        elif function is None:
            self._flow.escapes |= not self._is_assigned_into(node)
        elif taker is None and function not in (*operations.UPDATES, *operations.INSPECTIONS):
            self._flow.sinks.append(node)

    def _is_assigned_into(self, node: Node) -> bool:
        return isinstance(node.parent, Index | Member) and assignment_of(node.parent) is not None

    def _pass_to_function(self, node: Node, path: Path) -> bool:
        """Follow an argument into a function. Return False if `node` is not such an argument."""
        call = node.parent.parent if isinstance(node.parent, Keyword) else node.parent
        if not isinstance(call, Call) or call.callee is node:
            return False
        if (known := known_function(call)) is not None:
            if known.function is operations.same:
                self._add(call, path)
            elif known.function is operations.list_of:
                self._add(call, (None, *path))
            elif (
                known.function in (operations.push, operations.add_one, operations.put)
                and known.operands[0] is not node
            ):
                self._store(known.operands[0], (None, *path))
            elif known.function is operations.appended and known.operands[0] is not node:
                self._add(call, (None, *path))
            else:
                return False
            return True
        function = called_function(call) if self._across_files else local_function(call)
        if function is None:
            return False
        bound = bound_parameters(call, function) or {}
        targets = [parameter.target for parameter, argument in bound.items() if argument is node]
        for target in targets:
            self._store(target, path)
        return bool(targets)

    def _return(self, statement: Return, path: Path) -> None:
        function = enclosing_function(statement)
        if not isinstance(function, Function) or (function, path) in self._seen:
            self._flow.escapes |= not isinstance(function, Function)
            return
        self._seen.add((function, path))
        flow = _flow_of_function(function, self._across_files)
        calls = [sink.parent for sink in flow.sinks if is_callee(sink)]
        if self._caller is not None and self._caller in calls:
            self._add(self._caller, path)
            return
        for call in calls:
            self._add(call, path)
        for sink in flow.sinks:
            taker = callback_call(consumer_of(sink))
            if taker and taker.roles.collects and taker.callback is sink:
                calls.append(consumer_of(sink))
                self._add(calls[-1], (None, *path))
        self._flow.escapes |= flow.escapes or not calls or len(calls) < len(flow.sinks)
        self._flow.shared_names += flow.shared_names
        self._flow.is_exported |= flow.is_exported
        self._flow.is_in_field |= bool(flow.shared_names)

    def _store(self, target: Node, path: Path) -> None:
        """Pass the value from a target on to the expressions that read it."""
        if isinstance(target, Name):
            self._store_in_variable(target, path)
        elif isinstance(target, Member):
            self._store_in_field(target, target.text, path)
        elif isinstance(target, Index):
            self._store(target.owner, (None, *path))
        elif isinstance(target, List | Table):
            self._add(target, path)
        else:
            self._flow.escapes = True

    def _store_in_variable(self, target: Name, path: Path) -> None:
        variable = variable_of(target)
        if has_too_many_writes(variable):
            self._flow.escapes = True
            return
        reads = reads_reached_by(target)
        for read in reads:
            self._add(read, path)
        # A file that imports a name and does not use it offers it to others.
        self._flow.is_exported |= not reads and target.module is not self._start.module
        if owner_of(target) is not None:
            self._store_in_field(target, target.text, path)
        elif variable.is_shared:
            self._share(target.text, target, path)
        scope = enclosing_function(target)
        self._flow.escapes |= scope in _functions_reading_all_variables(target.module.root)
        # A container that was passed in, or never declared, belongs to other code.
        is_foreign = not assignment_of(target) and not is_output(target)
        is_foreign &= variable.declaration is None or isinstance(
            variable.declaration.parent, Parameter
        )
        self._flow.escapes |= is_foreign

    def _store_in_field(self, write: Node, name: str, path: Path) -> None:
        self._flow.is_in_field = True
        if len(write.module.members[name]) > _MAX_FIELD_MENTIONS:
            self._flow.escapes = True
            return
        for read in _field_reads(write.module, name, write):
            self._add(read, path)
        if not _is_private(write, name):
            self._share(name, write, path)

    def _share(self, name: str, write: Node, path: Path) -> bool:
        """Follow the value to other files if that was asked for. Return True if one takes it."""
        self._flow.shared_names.append(name)
        if not self._across_files:
            return False
        module, repository = write.module, write.module.project.repository
        paths = repository.files_mentioning(_word_for(name, module), module.project.extensions)
        contents = (repository.read(each) or b"" for each in paths if each != module.path)
        if len(paths) > _MAX_FILES_FOR_A_NAME or sum(map(len, contents)) > _MAX_BYTES_FOR_A_NAME:
            self._flow.escapes = True
            return False
        others = list(module.others(paths))
        self._flow.escapes |= len(others) < len(set(paths) - {module.path})
        reads = [read for other in others for read in _outside_reads(other, name, write)]
        for read in reads:
            self._add(read, path)
        return bool(reads)


def _is_private(write: Node, name: str) -> bool:
    """Return True if the field that `write` sets is declared private."""
    declarations = (each for each in write.module.names[name] if each.is_private and owner_of(each))
    owner = owner_of(write)
    return write.is_private or any(owner_of(each) is owner for each in declarations)


def _is_spread_into_container(node: Node) -> bool:
    return isinstance(node.parent, Spread) and isinstance(node.parent.parent, List | Table)


@memoized
def _functions_reading_all_variables(root: Node) -> set[Node]:
    operators = root.module.nodes(Operation)
    return {enclosing_function(each) for each in operators if each.text == ALL_VARIABLES}


def _word_for(name: str, module: Module) -> str:
    """Return a word that every file has that takes `name` from `module`."""
    if name != "default":
        return name.lstrip("$")
    *folders, file = ["", *module.path.split("/")]
    stem = file.partition(".")[0]
    return folders[-1] if stem == "index" else stem


def _field_reads(module: Module, name: str, write: Node) -> Iterator[Node]:
    """Yield the expressions in `module` that may read what `write` puts in the field `name`."""
    if module.library.has_bare_members:
        yield from (each for each in module.names[name] if _is_bare_read(each, write))
    for member in module.members[name]:
        is_replaced = assignment_of(member) and not member.parent.text
        if not is_replaced and _may_read(member, write):
            yield member


def _is_bare_read(mention: Name, write: Node) -> bool:
    """Return True if `mention` may read a field without `this`, and flow has not yet reached it."""
    is_field = owner_of(mention) is not None or not variable_of(mention).targets
    is_same_variable = isinstance(write, Name) and variable_of(mention) is variable_of(write)
    if not is_field or is_same_variable or assignment_of(mention) or is_callee(mention):
        return False
    return are_related(owner_of(write), owner_of(mention) or enclosing_class(mention))


def _may_read(member: Member, write: Node) -> bool:
    owner = owner_of(write)
    if (writes := writes_of(member)) and not isinstance(write, Pair):
        return write in writes or (owner is None and class_of(member.owner) is not None)
    is_in_module = isinstance(definition_of(member.owner), Import)
    return are_related(owner, class_of(member.owner)) and (owner is None or not is_in_module)


def _outside_reads(module: Module, name: str, write: Node) -> Iterator[Node]:
    """Yield the expressions in another file that may read what `write` gives to `name`."""
    yield from _field_reads(module, name, write)
    for mention in module.names[name]:
        if not variable_of(mention).targets:
            writes = writes_of(mention)
            if write in writes or (not writes and enclosing_class(write) is None):
                yield mention

"""Work out what the code reads from the result of a regex call, given the result's Shape."""

from collections.abc import Hashable

from . import operations
from .calls import consumer_of, known_function
from .definitions import definition_of
from .evaluation import constant_of
from .flow import follow, parts_taken
from .form import (
    RECEIVER,
    REST,
    TUPLE,
    Assign,
    Call,
    Constant,
    ForEach,
    Function,
    Index,
    Keyword,
    List,
    Member,
    Name,
    Node,
    Nothing,
    Operation,
    Pair,
    Spread,
    enclosing_function,
    is_callee,
    is_statement,
)
from .library import GROUP_TEXTS, Shape
from .printing import code_of, place_of, short_code_of, stable_name
from .reaching import reads_reached_by
from .uses import (
    ALL_GROUPS,
    KNOWN_KINDS,
    ONLY_TESTED,
    SPAN_ONLY,
    Access,
    GroupsRead,
    merge_groups_read,
)
from .variables import Key, assignment_of, constant_key

_MAX_KIND_TOKENS = 40
# For `length OP bound`: how far below the bound the last index is that must exist.
_BOUND_OFFSETS = {">": 0, "<=": 0, ">=": 1, "<": 1}


class MatchReader:
    """Reads results. `seen` collects the calls that were found to read a match."""

    def __init__(self, seen: set[Node]) -> None:
        self._seen = seen
        self._in_progress: set[Node] = set()
        self._readings: list[tuple[Hashable, Hashable]] = []

    def take_readings(self) -> tuple[tuple[Hashable, Hashable], ...]:
        """Return `Use.readings` for all that has been read since the last call of this method."""
        readings, self._readings = self._readings, []
        return tuple(readings)

    def read(self, result: Node, shape: Shape, path: tuple[Key, ...] = ()) -> GroupsRead:
        """Return what is read from the part `path` of an expression or a target."""
        if not (shape.kinds or shape.members) or result in self._in_progress:
            return shape.whole
        flow = follow(result, (*path, None) if shape.is_list else path)
        self._note_values([*flow.mentions, result], shape)
        self._in_progress.add(result)
        element = shape._replace(is_list=False)
        parts = [self.read_at(sink, element) for sink in flow.sinks]
        self._in_progress.remove(result)
        # A shared variable that its own file does not read is probably read by another.
        is_unread = flow.shared_names and not flow.sinks and not flow.is_tested
        # The value of a statement can be the result of a notebook's cell, or of a template.
        is_unread = is_unread or (isinstance(result, Call | Member) and is_statement(result))
        if flow.escapes or flow.is_in_field or flow.is_exported or is_unread:
            parts.append(shape.whole)
        if shape.is_list:
            parts.append(SPAN_ONLY)
        groups_read = merge_groups_read(parts)
        is_unpacked = parts and all(part.group_counts for part in parts if part != SPAN_ONLY)
        if shape.depends_on_all_groups and not (is_unpacked and groups_read.group_counts):
            return merge_groups_read([groups_read, shape.whole])
        return groups_read

    def _note_values(self, nodes: list[Node], shape: Shape) -> None:
        """Record the places that get the whole of a value, and not a part of it."""
        taken_by = [each.kind for each in shape.whole.accesses]
        kind = shape.kinds, shape.first_group, *taken_by
        for node in nodes:
            if not isinstance(node.parent, Member | Index) and not assignment_of(node):
                self._readings.append((place_of(node, ()), kind))

    def _noted(self, read: GroupsRead, node: Node) -> GroupsRead:
        """Record that `node` is the one group that `read` accesses, and return `read`."""
        if not assignment_of(node):
            self._readings.append((place_of(node, ()), read.accesses[0].kind))
        return read

    def read_at(self, sink: Node, shape: Shape) -> GroupsRead:
        """Return what the parent of `sink` reads from it."""
        if (parts := parts_taken(sink)) is not None:
            found = merge_groups_read(self._part(key, part, sink, shape) for key, part in parts)
            is_exact = isinstance(sink, List) and sink.text == TUPLE and shape.first_group == 1
            if is_exact and not any(isinstance(part, Spread) for _, part in parts):
                return found._replace(group_counts=(len(parts),))
            return found
        consumer = consumer_of(sink)
        if (
            isinstance(sink.parent, Member)
            and isinstance(consumer, Call)
            and is_callee(sink.parent)
        ) and (member := shape.members.get(sink.parent.text)) is not None:
            self._seen.add(consumer)
            return self._method(consumer, member, sink, shape)
        is_method = isinstance(sink.parent, Member | Index) or consumer.text == "slice"
        if (read := self._function(consumer, sink, shape)) is not None:
            return read
        # The call of a method shows what it reads, but the call of a function does not.
        return _unknown_read(consumer, sink, shape) if is_method else shape.whole

    def _part(self, key: Key, part: Node, sink: Node, shape: Shape) -> GroupsRead:
        """Return what is read by taking one element or field."""
        if isinstance(part, Spread):
            start = sink.children.index(part)
            whole = _access(f"the elements from {start}", [0], part, shape)
            return self.read(part.value, _shifted(shape, start)._replace(whole=whole))
        if key is None and isinstance(part, Index):
            key = _key_of(part.key)
        if isinstance(part, Nothing) or (isinstance(part, Name) and part.text == "_"):
            return ONLY_TESTED
        if (member := shape.members.get(str(key))) is not None:
            if isinstance(member, Shape):
                return self.read(part, _taken_by(part, sink, member))
            if isinstance(part, Member) and member in KNOWN_KINDS and shape.calls_members:
                return shape.whole
            return self._noted(_access(member, [0], part, shape), part)
        found = _element(key, part, shape)
        if found is not None and shape.element_kinds:
            return self.read(part, Shape(found, shape.element_kinds, keys=(found.accesses[0].key,)))
        if found is not None:
            return self._noted(found, part)
        return shape.whole if isinstance(part.parent, ForEach) else _unknown_read(part, sink, shape)

    def _method(self, call: Call, member: str | Shape, sink: Node, shape: Shape) -> GroupsRead:
        if isinstance(member, Shape):
            found = self.read(call, _taken_by(call, sink, member))
            return (
                merge_groups_read([found, _unknown_read(call, sink, member)])
                if call.arguments
                else found
            )
        keys = list(map(_key_of, call.arguments))
        if None in keys or member not in KNOWN_KINDS:
            return _unknown_read(call, sink, shape)
        groups = [key for key in keys if key is not None] or [0]
        if len(groups) > 1:
            whole = GroupsRead.by(member, groups, _target_of(call))
            return self.read(call, Shape(whole, (member,), keys=tuple(groups)))
        if member == "span":
            whole = GroupsRead.by(member, groups, _target_of(call))
            return self.read(call, Shape(whole, ("start", "end"), keys=tuple(groups)))
        return self._noted(_access(member, groups, call, shape), call)

    def _function(self, call: Node, sink: Node, shape: Shape) -> GroupsRead | None:
        """Return what a list function reads from its first operand, or None if that is unknown."""
        known = known_function(call)
        if known is None or known.operands[0] is not sink:
            return None
        function, (_, *others) = known
        if function is operations.length:
            return _read_by_length(call, shape)
        if function is operations.element and others:
            return _element(_key_of(others[0]), call, shape)
        if function is operations.sliced and len(others) == 1:
            start = _key_of(others[0])
            if isinstance(start, int):
                return self.read(call, _taken_by(call, sink, _shifted(shape, start)))
        is_pure = not any(isinstance(definition_of(each), Function) for each in others)
        if function in (operations.copied, operations.mapped) and is_pure and not shape.members:
            return self.read(call, shape)
        return None

    def callback(self, function: Function) -> GroupsRead:
        """Return what a replacement function reads from its arguments."""
        shape = function.module.library.callback
        parameters = [each for each in function.parameters if each.text != RECEIVER]
        parts = [SPAN_ONLY]
        if shape is not None:
            for parameter in parameters[:1]:
                is_plain = parameter.text != REST
                parts.append(self.read(parameter.target, shape) if is_plain else shape.whole)
            return merge_groups_read(parts)
        for group, parameter in enumerate(parameters):
            target = parameter.target
            if parameter.text == REST:
                parts += ALL_GROUPS, self.read(target, _shifted(GROUP_TEXTS, group))
            elif not isinstance(target, Name):
                parts.append(_unknown_read(target, function, GROUP_TEXTS))
            elif reads_reached_by(target):
                parts.append(GroupsRead.by("text", [group], stable_name(target)))
        for name in ("arguments", "eval"):
            for mention in filter(function.contains, function.module.names[name]):
                parts += ALL_GROUPS, self.read(mention, GROUP_TEXTS)
        return merge_groups_read(parts)


def last_match_reads(call: Node) -> list[GroupsRead]:
    """Return what the file of `call` reads from the language's global record of the last match."""
    name, groups = call.module.library.last_match
    reads = []
    for mention in call.module.names[name]:
        parent = mention.parent
        if isinstance(parent, Index) or (isinstance(parent, Member) and parent.text in groups):
            reads.append(ALL_GROUPS)
            if enclosing_function(mention) is enclosing_function(call) and parent.text in groups:
                reads.append(GroupsRead.by("text", [groups[parent.text]], _target_of(parent)))
    return reads


def _key_of(node: Node) -> Key:
    data = constant_of(node)
    return constant_key(Constant(data)) if isinstance(data, str | int) else None


def _shifted(shape: Shape, start: int) -> Shape:
    """Return the shape of the elements from the index `start` on."""
    if shape.keys is not None or len(shape.kinds) != 1:
        return Shape(shape.whole)
    return Shape(shape.whole, shape.kinds, shape.first_group + start)


def _element(key: Key, part: Node, shape: Shape) -> GroupsRead | None:
    """Return what the element at `key` is, or None if that is not known."""
    if key is None or not shape.kinds:
        return None
    if isinstance(key, str):
        return _access(shape.kinds[0], [key], part, shape) if shape.has_names else None
    position, kind = divmod(key, len(shape.kinds))
    if shape.keys is None:
        return _access(shape.kinds[kind], [shape.first_group + position], part, shape)
    if position < len(shape.keys):
        return _access(shape.kinds[kind], [shape.keys[position]], part, shape)
    return None


def _access(kind: str, groups: list[int | str], node: Node, shape: Shape) -> GroupsRead:
    if kind in KNOWN_KINDS:
        return GroupsRead.by(kind, groups, _target_of(node))
    return merge_groups_read([shape.whole, GroupsRead("spans", (), (Access(kind, 0),))])


def _unknown_read(reader: Node, sink: Node, shape: Shape) -> GroupsRead:
    """Return that anything may be read. The code of `reader` is kept, so that an edit shows."""
    callbacks = [each for each in reader.children if isinstance(each, Function)]
    return _access(code_of(reader, sink, callbacks, _MAX_KIND_TOKENS), [0], reader, shape)


def _taken_by(reader: Node, sink: Node, shape: Shape) -> Shape:
    """Return `shape` for a part of `sink`, so that it is known which part if that is passed on."""
    return shape._replace(whole=_unknown_read(reader, sink, shape))


def _read_by_length(length: Node, shape: Shape) -> GroupsRead:
    """Return the groups whose existence a comparison such as `len(match) > 2` depends on."""
    comparison = length.parent
    is_bounded = isinstance(comparison, Operation) and comparison.children[0] is length
    bound = constant_key(comparison.children[-1]) if is_bounded else None
    if bound == 0 and comparison.text in ("==", "!=", ">", "<=") and shape.first_group == 0:
        return ONLY_TESTED
    is_plain = shape.kinds == ("text",) and shape.keys is None
    if isinstance(bound, int) and comparison.text in _BOUND_OFFSETS and is_plain:
        return GroupsRead.of([max(0, shape.first_group + bound - _BOUND_OFFSETS[comparison.text])])
    return shape.whole if bound is None else _unknown_read(comparison, length, shape)


def _target_of(value: Node) -> str:
    """Return the variable, keyword or key that receives the expression around `value`, or ""."""
    if assignment_of(value):
        return _label(value)
    node = value
    while not is_statement(node) and not isinstance(node.parent, Function):
        parent = node.parent
        if isinstance(parent, Keyword):
            return parent.text
        if isinstance(parent, Pair) and parent.value is node:
            return str(constant_key(parent.key) or "")
        if isinstance(parent, List) and isinstance(assign := parent.parent, Assign):
            targets = dict(zip(parent.children, assign.target.children, strict=False))
            if isinstance(assign.target, List) and node in targets:
                return _label(targets[node])
        if isinstance(parent, Assign):
            return _label(parent.target)
        node = parent
    return ""


def _label(target: Node) -> str:
    return stable_name(target) if isinstance(target, Name) else short_code_of(target)

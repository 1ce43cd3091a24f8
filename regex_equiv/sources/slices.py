"""Find the code that puts text into an unknown value, so that an edit to that code is noticed.

The *outline* of an expression has its literals and the functions that combine them, with `_` for
variables and run-time data. An edit that only computes other data leaves the outline as it is.
If only an element of a value is read, a *path* of keys says which, and other entries are left out.
"""

from itertools import islice
from typing import NamedTuple

from . import operations, text_functions
from .arguments import without_keyword
from .calls import consumer_of, known_function, local_function, regex_invocations
from .definitions import assigned_value, may_be_local, writes_of
from .flow import Path
from .form import (
    REFERENCE,
    Assign,
    Branch,
    Call,
    Class,
    Constant,
    File,
    ForEach,
    Function,
    Index,
    Keyword,
    List,
    Loop,
    Member,
    Name,
    Node,
    Opaque,
    Operation,
    Pair,
    Parameter,
    Return,
    Table,
    own_nodes,
)
from .library import Product
from .modules import memoized
from .mutation import untracked_changes
from .printing import short_code_of
from .reaching import Reaching, replaces_value, update_of, writes_to
from .resemblance import is_named_like_escaping, looks_like_regex
from .variables import Key, assignment_of, constant_key, variable_of

_MAX_DEFINITIONS = 500
_MAX_CALL_DEPTH = 2
_MAX_PATH_LENGTH = 4
_MAKE_OBJECTS = (
    operations.copied,
    operations.list_of,
    text_functions.new_builder,
    text_functions.split,
)


class Slice(NamedTuple):
    """The outlines of the definitions behind a value that have literals, and those literals."""

    code: str
    literals: tuple[Constant, ...]
    is_escaped: bool
    """Whether some of the code escapes text, so that the literals may not be regexes."""
    has_data: bool
    """Whether run-time data goes into the value. If not, it cannot be just any text."""


class _Source(NamedTuple):
    """An expression or a write, and the part of its value that is read."""

    definition: Node
    path: Path = ()


@memoized
def slice_of(unknown: Node) -> Slice:
    """Return the code that puts text into the expression or the target `unknown`."""
    outlines, literals, is_escaped = list[str](), list[Constant](), False
    has_data = False
    pending, seen = [(_Source(unknown), 0)], {_Source(unknown)}
    for source, calls in islice(pending, _MAX_DEFINITIONS):
        outline = _outline_of(source)
        if outline.literals or outline.is_escaped:
            outlines.append(outline.code)
        literals += outline.literals
        is_escaped |= outline.is_escaped
        has_data |= outline.has_data
        following = dict.fromkeys(outline.inputs, calls)
        if calls < _MAX_CALL_DEPTH:
            following = dict.fromkeys(map(_Source, outline.results), calls + 1) | following
        pending += (each for each in following.items() if each[0] not in seen)
        seen.update(following)
    return Slice("; ".join(outlines), tuple(literals), is_escaped, has_data or not literals)


def _outline_of(source: _Source) -> "_Outline":
    known: dict[_Source, _Outline] = source.definition.module.memo[_outline_of]
    if source not in known:
        known[source] = _Outline(*source)
    return known[source]


class _Outline:
    """The outline of one expression or write.

    `inputs` are the writes that it reads, and `results` are those of the functions that it calls.
    """

    def __init__(self, definition: Node, path: Path) -> None:
        self.literals: list[Constant] = []
        self.inputs: list[_Source] = []
        self.results: list[Node] = []
        self.is_escaped = False
        self.has_data = False
        self._changes: set[Node] = set()
        self.code = self._of_definition(definition, path) + self._of_loop_around(definition)

    def _of_loop_around(self, write: Node) -> str:
        """Return the outline of the header of a loop that repeats a write, if it has numbers."""
        if not isinstance(write, Name) or not (assignment_of(write) or update_of(write)):
            return ""
        loop = next(each for each in write.ancestors() if isinstance(each, Loop | Function | File))
        if not isinstance(loop, Loop) or replaces_value(write):
            return ""
        bounds = [each for each in loop.condition.children if isinstance(constant_key(each), int)]
        return f" while {loop.condition.text} {self._of_all(bounds)}" if bounds else ""

    def _of_definition(self, node: Node, path: Path) -> str:
        if isinstance(node.parent, Assign) and node.parent.parent.text == REFERENCE:
            return self._of_reference(node.parent.parent)
        if (value := assigned_value(node)) is not None:
            return self._of(value, path)
        if assignment := assignment_of(node):
            statement = assignment.statement
            self.has_data |= isinstance(statement, Parameter)
            if isinstance(statement, Assign) and statement.text and isinstance(node, Name | Member):
                self._add_writes(node, path)
            default = self._of(node.parent.children[0]) if assignment.has_default else ""
            is_element = isinstance(statement, ForEach) and path and not assignment.path
            code = self._of(statement.children[0], (None, *path) if is_element else ())
            return f"{assignment.path}{statement.text} {code}{default}"
        if isinstance(node, Name) and (update := update_of(node)):
            return self._of_change(update, path)
        return self._of(node, path)

    def _of_reference(self, address: Node) -> str:
        """Return the outline of the call that gets `address`, and add what its function writes."""
        call = consumer_of(address)
        function = local_function(call) if isinstance(call, Call) else None
        for parameter in function.parameters if function else ():
            if isinstance(parameter.target, Name):
                self.inputs += map(_Source, writes_to(variable_of(parameter.target)))
        return self._of_change(call)

    def _of_change(self, change: Node, path: Path = ()) -> str:
        """Return the outline of code that may change the part `path` of an object."""
        if isinstance(change, Assign) and isinstance(target := change.target, Index) and path:
            if _is_other_key(target.key, path[0]):
                return ""
            keys = f"{self._of(target.owner, path)}, {self._of(target.key)}"
            return f"{keys} {change.text}= {self._of(change.value, path[1:])}"
        if isinstance(change, Assign):
            keys = self._of_all(change.target.children)
            return f"{keys} {change.target.text}{change.text}= {self._of(change.value)}"
        if not isinstance(change, Call):
            return ""
        callee = change.callee
        is_chained = isinstance(callee, Member) and isinstance(callee.owner, Call)
        receiver = self._of_change(callee.children[0]) if is_chained else ""
        arguments = [each for each in change.arguments if known_function(change) or _is_text(each)]
        return f"{receiver}.{callee.text}({self._of_all(arguments)})" if arguments else receiver

    def _of_all(self, nodes: tuple[Node, ...] | list[Node], path: Path = ()) -> str:
        return ", ".join([self._of(node, path) for node in nodes])

    def _of(self, node: Node, path: Path = ()) -> str:
        match node:
            case Constant():
                if node.value is None or isinstance(node.value, bool):
                    return "_"
                self.literals.append(node)
                return repr(node.value)
            case Name() | Member():
                self._add_writes(node, path)
                return "_"
            case Index():
                return self._of(node.owner, (constant_key(node.key), *path)[:_MAX_PATH_LENGTH])
            case Pair() if path:
                return f"({self._of(node.key)}, {self._of(node.value, path[1:])})"
            case Opaque():
                self.has_data = True
            case Class():
                return "_"
            case Call():
                return self._of_call(node)
            case Operation() if node.text == "builder":
                return self._of_changes_to(node)
            case Branch():
                return self._of_all(node.arms, path)
            case Function():
                return self._of_all(_results(node))
            case List() | Table() if not assignment_of(node):
                return f"[{self._of_contents(node, path)}]{self._of_changes_to(node, path)}"
        return f"{node.text}({self._of_all(node.children)})"

    def _of_contents(self, container: List | Table, path: Path) -> str:
        """Return the outline of the elements that may be at `path`."""
        if isinstance(container, List) or not path:
            return self._of_all(container.children, path[1:])
        entries = [
            each
            for each in container.children
            if not (isinstance(each, Pair) and _is_other_key(each.key, path[0]))
        ]
        return self._of_all(entries, path)

    def _of_changes_to(self, creation: Node, path: Path = ()) -> str:
        changes = (each for each in untracked_changes(creation) if not each.contains(creation))
        outlines = [self._of_change(each, path) for each in changes if self._is_new(each)]
        return "".join(f"; {each}" for each in outlines if each)

    def _is_new(self, change: Node) -> bool:
        is_new = change not in self._changes
        self._changes.add(change)
        return is_new

    def _add_writes(self, node: Name | Member, path: Path) -> None:
        """Add the writes that `node` may read. Those to a field count only if that is read."""
        writes = writes_of(node)
        if isinstance(node, Member):
            self._add_changes_to_member(node, path, is_resolved=bool(writes))
        elif len(writes) == 1 or variable_of(node).scope is node.module.root:
            writes = [*writes, *writes_to(variable_of(node))]
        else:
            found = Reaching[None](variable_of(node)).writes_before(node, None)
            writes = [write for write, _ in found]
        self.has_data |= not writes
        for write in writes:
            sets_field = isinstance(write.parent, Member) and assignment_of(write.parent)
            if not sets_field and not isinstance(assigned_value(write), Function):
                self.inputs.append(_Source(write, path))

    def _add_changes_to_member(self, member: Member, path: Path, is_resolved: bool) -> None:
        """Add the writes to the same field of the same variable, or else the table that has it."""
        code = short_code_of(member)
        for other in member.module.members[member.text]:
            is_data = assignment_of(other) and not isinstance(assigned_value(other), Function)
            if is_data and short_code_of(other) == code:
                self.inputs.append(_Source(other, path))
        for write in writes_of(member):
            changes = untracked_changes(write.parent) if isinstance(write, Pair) else []
            for change in changes:
                self.inputs += map(_Source, _entries_for(member.text, change))
        if not is_resolved:
            invocations = regex_invocations(member)
            is_source = any(each.row.result is Product.SOURCE for each in invocations)
            self.inputs += map(_Source, [member.owner] if is_source else _fields_named(member))

    def _of_call(self, call: Call) -> str:
        callee = call.callee
        self.is_escaped |= is_named_like_escaping(callee.text)
        known = known_function(call)
        if (function := local_function(call)) is not None:
            self.results += _results(function)
            return f"{callee.text}({self._of_all(call.arguments)})"
        if known is not None and known.function is operations.element:
            return self._of_all(known.operands[:1] + known.operands[2:])
        if known is not None and known.function is operations.sliced:
            return self._of_all(known.operands[:1])
        receiver = [callee.owner] if isinstance(callee, Member) else []
        invocations = regex_invocations(call)
        if any(each.row.mode and not each.row.kind.startswith("replace") for each in invocations):
            self.has_data = True
            return "_"  # What a pattern matches is run-time data.
        if known is not None or any(each.row.result is Product.COMPILED for each in invocations):
            changes = self._of_changes_to(call) if known and known.function in _MAKE_OBJECTS else ""
            return f"{callee.text}({self._of_all([*receiver, *call.arguments])}){changes}"
        self.has_data = True
        if may_be_local(callee):
            for override in map(assigned_value, writes_of(callee)):
                if isinstance(override, Function) and override.module is call.module:
                    self.results += _results(override)
        # The result of a method is mostly run-time data, and so is a number that a function gets.
        arguments = [each for each in call.arguments if _may_be_regex_text(each, bool(receiver))]
        count = len(self.literals)
        code = self._of_all([*receiver, *arguments])
        return f"{callee.text}({code})" if len(self.literals) > count or self.is_escaped else "_"


def _is_text(argument: Node) -> bool:
    """Return True for a string, a new list or table, or a name that seems to be a constant's."""
    value = without_keyword(argument)
    is_string = isinstance(value, Constant) and isinstance(value.value, str | bytes)
    return is_string or isinstance(value, List | Table | Operation) or value.text.isupper()


def _is_other_key(expression: Node, key: Key) -> bool:
    """Return True if `expression` is certain to be another key than `key`."""
    other = constant_key(expression)
    # PHP and JavaScript do not tell the keys 1 and "1" apart.
    return key is not None and other is not None and str(other) != str(key)


def _results(function: Function) -> list[Node]:
    return [each.value for each in own_nodes(function.body) if isinstance(each, Return)]


def _fields_named(member: Member) -> list[Node]:
    """Return the values that the tables and calls which make the owner of `member` give to it."""
    found: list[Node] = []
    for write in writes_of(member.owner):
        assignment = assignment_of(write)
        statement = assignment.statement if assignment else None
        if isinstance(statement, Assign | ForEach | Parameter):
            sources = [
                statement.children[0],
                *map(_defined_value, writes_of(statement.children[0])),
            ]
            found += (each for source in sources for each in _entries_for(member.text, source))
    return found


def _entries_for(key: str, code: Node) -> list[Node]:
    """Return the values that the tables and the named arguments in `code` have for `key`."""
    return [
        node.children[-1]
        for node in own_nodes(code)
        if (isinstance(node, Pair) and constant_key(node.key) == key)
        or (isinstance(node, Keyword) and node.text == key)
    ]


def _defined_value(write: Node) -> Node:
    return assigned_value(write) or write


def _may_be_regex_text(argument: Node, is_for_method: bool) -> bool:
    value = without_keyword(argument)
    if isinstance(value, Constant):
        is_string = isinstance(value.value, str)
        return is_string and (not is_for_method or looks_like_regex(str(value.value)))
    return not is_for_method or (isinstance(value, Name) and value.text.isupper())

"""Find the writes to a variable that can reach a given mention of it.

Besides assignments, a variable is written by a regex call that puts its result there, and by an
*update*, such as appending to the list that it holds.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable
from collections.abc import Sequence as SequenceOf
from operator import attrgetter
from typing import Generic, TypeVar

from .calls import consumer_of, known_function, regex_invocations
from .form import (
    Assign,
    Branch,
    Call,
    ForEach,
    Function,
    Index,
    Jump,
    Loop,
    Member,
    Name,
    Node,
    Opaque,
    Operation,
    Return,
    Sequence,
    Throw,
    enclosing_function,
)
from .modules import memoized
from .operations import UPDATES
from .variables import Variable, assignment_of, variable_of

State = TypeVar("State")

# The search takes time in proportion to the number of writes. With more, all are taken to reach.
_MAX_WRITES = 400
_START = attrgetter("start")


def update_of(mention: Node) -> Node | None:
    """Return the Call or the Assign that changes the value of `mention` in place, if any does."""
    parent = mention.parent
    is_owner = isinstance(parent, Index | Member) and parent.owner is mention
    if is_owner and (assignment := assignment_of(parent)):
        return assignment.statement
    call = consumer_of(mention)
    known = known_function(call) if isinstance(call, Call) else None
    if known and known.function in UPDATES and known.operands[:1] == (mention,):
        return update_of(call) or call
    return None


def is_output(mention: Node) -> bool:
    """Return True if a regex call writes its result to `mention`."""
    call = consumer_of(mention)
    invocations = regex_invocations(call) if isinstance(call, Call) else []
    return any(each.arguments.get("output") is mention for each in invocations)


def replaces_value(mention: Name) -> bool:
    """Return True if `mention` gets a value that does not depend on its previous one."""
    if assignment := assignment_of(mention):
        return not (isinstance(assignment.statement, Assign) and assignment.statement.text)
    return is_output(mention)


@memoized
def _all_writes(first_mention: Name) -> list[Name]:
    mentions = variable_of(first_mention).mentions
    return [each for each in mentions if assignment_of(each) or update_of(each) or is_output(each)]


def writes_to(variable: Variable) -> list[Name]:
    """Return the mentions that change `variable`, in order."""
    return _all_writes(variable.mentions[0])


def has_too_many_writes(variable: Variable) -> bool:
    """Return True if it would take too long to find out which writes reach which mentions."""
    return len(writes_to(variable)) > _MAX_WRITES


@memoized
def _writes_by_function(first_mention: Name) -> dict[Node, list[Name]]:
    found = defaultdict(list)
    for write in _all_writes(first_mention):
        found[enclosing_function(write)].append(write)
    return found


def falls_through(arm: Node) -> bool:
    """Return False if the statement after the branch cannot follow `arm`."""
    while isinstance(arm, Sequence) and arm.children:
        arm = arm.children[-1]
    return not isinstance(arm, Return | Throw | Jump)


class Reaching(Generic[State]):
    """A backward search from a mention. It follows every path, unless a subclass knows better.

    Each write is found with a *state*, in which a subclass can keep the iterations of loops.
    """

    def __init__(self, variable: Variable) -> None:
        self._scope = variable.scope
        self._writes = writes_to(variable)
        self._by_function = _writes_by_function(variable.mentions[0])
        self._found: list[tuple[Name, State]] = []

    def hides_earlier(self, write: Name) -> bool:
        """Return True if the search ends at `write`."""
        return replaces_value(write)

    def arms_taken(self, branch: Branch, state: State) -> SequenceOf[Node]:
        """Return the arms of `branch` that may have run."""
        return branch.arms

    def iterations(self, loop: ForEach, state: State) -> SequenceOf[State] | None:
        """Return the state in each iteration of a loop that has ended, or None if unknown."""
        return None

    def earlier_iterations(self, loop: ForEach, state: State) -> Iterable[State] | None:
        """Return the states of the iterations before that of `state`, latest first, or None."""
        return None

    def writes_before(self, mention: Name, state: State) -> list[tuple[Name, State]]:
        """Return the writes whose value `mention` may have."""
        if len(self._writes) == 1 or len(self._writes) > _MAX_WRITES:
            return [(write, state) for write in self._writes if write is not mention]
        functions = {enclosing_function(mention), enclosing_function(self._scope), self._scope}
        self._start(functions, state)
        node: Node = mention
        while node is not self._scope and not self._search_before(node, state):
            node = node.parent
        return list(dict.fromkeys(self._found))

    def writes_at_end(self, state: State) -> list[tuple[Name, State]]:
        """Return the writes whose value the variable may have when its scope has been run."""
        if not 1 < len(self._writes) <= _MAX_WRITES:
            return [(write, state) for write in self._writes]
        self._start({enclosing_function(self._scope)}, state)
        self._search_children(self._scope, self._scope.end, state)
        return list(dict.fromkeys(self._found))

    def _start(self, own_functions: set[Node], state: State) -> None:
        """Begin a search with the writes in other functions, which can run at any time."""
        others = (writes for each, writes in self._by_function.items() if each not in own_functions)
        self._found = [(write, state) for writes in others for write in writes]

    def _within(self, start: int, end: int) -> list[Name]:
        writes = self._writes
        return writes[bisect_left(writes, start, key=_START) : bisect_left(writes, end, key=_START)]

    def _add_all(self, start: int, end: int, state: State) -> None:
        self._found += ((write, state) for write in self._within(start, end))

    def _search_before(self, node: Node, state: State) -> bool:
        """Search what runs before `node` in its parent. Return True if every path ends there."""
        parent = node.parent
        if isinstance(parent, Function) and parent is not self._scope:
            self._add_all(parent.start, self._scope.end, state)
            return False
        if isinstance(parent, Opaque | Loop):
            self._add_all(parent.start, parent.end, state)
            return False
        if isinstance(parent, ForEach) and node is parent.body:
            if self._search(parent.target, state):
                return True
            earlier = self.earlier_iterations(parent, state)
            return self._search_iterations(parent, earlier, state)
        if isinstance(parent, Branch) and node is parent.arms[0]:
            return self._search_true_condition(parent.condition, state)
        end = parent.condition.end if isinstance(parent, Branch) else node.start
        return self._search_children(parent, min(end, node.start), state)

    def _search_true_condition(self, condition: Node, state: State) -> bool:
        """Search a condition that was true, so that both operands of an `and` have run."""
        if isinstance(condition, Operation) and condition.text == "and":
            operands = reversed(condition.children)
            return any(self._search_true_condition(each, state) for each in operands)
        return self._search(condition, state)

    def _search_children(self, parent: Node, end: int, state: State) -> bool:
        """Search the children of `parent` that come before the node number `end`, last first."""
        while writes := self._within(parent.start + 1, end):
            child: Node = writes[-1]
            while child.parent is not parent:
                child = child.parent
            if self._search(child, state):
                return True
            end = child.start
        return False

    def _search_iterations(
        self, loop: ForEach, states: Iterable[State] | None, state: State
    ) -> bool:
        """Search the iterations `states`, which come latest first, or all of `loop` if None."""
        if states is None:
            self._add_all(loop.target.start, loop.end, state)
            return False
        parts = loop.body, loop.target
        return any(self._search(part, each) for each in states for part in parts)

    def _search(self, node: Node, state: State) -> bool:
        """Find the last writes in `node`. Return True if every path through it has one."""
        if not self._within(node.start, node.end) or isinstance(node, Function):
            return False
        if isinstance(node, Name):
            self._found.append((node, state))
            return self.hides_earlier(node)
        if isinstance(node, Branch):
            arms = (
                self.arms_taken(node, state) if self._within(node.condition.end, node.end) else ()
            )
            ends = [not falls_through(arm) or self._search(arm, state) for arm in arms]
            return (bool(ends) and all(ends)) or self._search(node.condition, state)
        if isinstance(node, ForEach):
            states = self.iterations(node, state)
            return self._search_iterations(node, states and reversed(states), state)
        is_conditional = isinstance(node, Operation) and node.text in ("and", "or")
        if is_conditional or isinstance(node, Opaque | Loop):
            self._add_all(node.start, node.end, state)
            return False
        return self._search_children(node, node.end, state)


def reads_reached_by(write: Name) -> list[Name]:
    """Return the mentions that may read the value that `write` gives to its variable."""
    return _reads_by_write(variable_of(write).mentions[0]).get(write, [])


@memoized
def _reads_by_write(first_mention: Name) -> dict[Name, list[Name]]:
    variable = variable_of(first_mention)
    search, reads = Reaching[None](variable), dict[Name, list[Name]]()
    for mention in variable.mentions:
        if not replaces_value(mention):
            for write, _ in search.writes_before(mention, None):
                reads.setdefault(write, []).append(mention)
    return reads

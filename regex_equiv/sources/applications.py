"""Follow a pattern to the calls that apply it, through variables and other objects."""

from .call_uses import CallDescriber, ReceiverState, description, options_of
from .calls import Invocation, called_later, consumer_of, may_be_string, regex_invocations
from .contexts import Context
from .evaluation import constant_of
from .flow import follow
from .form import Assign, Call, Class, ForEach, Function, Loop, Member, Node, Operation, is_callee
from .library import Product, Shape
from .matches import MatchReader
from .printing import code_of
from .text_uses import TextUses
from .uses import (
    ONLY_TESTED,
    UNKNOWN_TEXT_USAGE,
    UNKNOWN_USAGE,
    Application,
    GroupsRead,
    Usage,
    Use,
    merge_groups_read,
    merge_usages,
)
from .values import Compiled, Value
from .variables import assignment_of

_BOUNDS_FOR_ABSENCE = {"==": -1, "!=": -1, ">": -1, "<=": -1, ">=": 0, "<": 0}
_MIRRORED = str.maketrans("<>", "><")


def fitting(invocations: list[Invocation], flags: str | None) -> Invocation | None:
    """Return the first of `invocations` whose row fits the call's options and a pattern's flags."""
    for invocation in invocations:
        row = invocation.row
        options = (code_of(invocation.arguments[role]) for role in invocation.options)
        if row.if_flag and set(row.if_flag).isdisjoint(flags or ""):
            continue
        if row.if_index_is_tested and not _is_tested_for_absence(invocation.node):
            continue
        if not row.if_option or any(row.if_option in code for code in options):
            return invocation
    return None


def _is_tested_for_absence(index: Node) -> bool:
    """Return True if the code asks only whether `index` is -1, as in `index >= 0`."""
    test = index.parent
    if not isinstance(test, Operation) or test.text not in _BOUNDS_FOR_ABSENCE:
        return False
    operator, bound = test.text, test.children[-1]
    if bound is index:
        operator, bound = operator.translate(_MIRRORED), test.children[0]
    return bool(constant_of(bound) == _BOUNDS_FOR_ABSENCE[operator])


class UseFinder:
    """Finds the uses of one alternative of a pattern.

    It adds the calls that it explains to `linked`, and the names that hold the pattern to
    `mentions`. `reasons` collects why the pattern cannot be compared. If the pattern comes from
    the argument of a helper function, `caller` is that call, and `context` has its arguments.
    """

    def __init__(
        self,
        pattern: Value,
        text_uses: TextUses,
        linked: set[Node],
        across_files: bool = False,
        caller: Node | None = None,
        context: Context | None = None,
    ) -> None:
        self._compiled: Compiled = pattern.data
        self._text_uses = text_uses
        self._linked = linked
        self._across_files = across_files
        self._caller = caller
        self._reader = MatchReader(linked)
        self._describer = CallDescriber(pattern, text_uses.module, self._reader, context)
        self._followed: set[Node] = set()
        self.mentions: list[Node] = []
        self.reasons: list[str] = []

    def usage_at(self, invocation: Invocation, position: int | None = None) -> Usage:
        """Return what a call does with the pattern, which is at `position` if it gets a list."""
        row = invocation.row
        self._linked.add(invocation.node)
        if row.unsupported:
            self.reasons.append(row.unsupported)
        if row.result is Product.COMPILED:
            return self._usage_of_object(invocation)
        if row.result is Product.SOURCE:
            usage = self._text_uses.usage_of(invocation.node, self._compiled.source)
            return UNKNOWN_TEXT_USAGE if usage.shared_text_names else usage
        if row.result is Product.NOTHING:
            return Usage()
        if not isinstance(invocation.node, Call):
            return self._usage_of_bound_method(invocation)
        if row.result is Product.MATCHER:
            return self._usage_of_matcher(invocation)
        return self._describer.usage(invocation, ReceiverState(), position)

    def shared_usage_at(self, invocation: Invocation) -> Usage:
        """Do what `usage_at` does, for a pattern that other code may have applied before."""
        if invocation.row.resumes:
            return self._describer.usage(invocation, ReceiverState(is_resumed=True))
        return self.usage_at(invocation)

    def _usage_of_object(self, creation: Invocation) -> Usage:
        """Return the usage of the compiled pattern that `creation` returns."""
        if creation.node in self._followed:
            return Usage()
        self._followed.add(creation.node)
        path = (0,) if creation.row.returns_error else ()
        flow = follow(creation.node, path, self._across_files, caller=self._caller)
        self.mentions += flow.mentions
        calls = {sink: self._invocation_at(sink) for sink in flow.sinks}
        is_unused = not flow.sinks and not flow.shared_names
        usages = [Usage((), tuple(flow.shared_names), flow.escapes or is_unused)]
        usages.append(Usage(is_exported=flow.is_exported))
        resuming = [call for call in calls.values() if call and call.row.resumes]
        settings = " ".join(filter(None, map(_setting, flow.sinks)))
        is_shared = flow.escapes or flow.shared_names or flow.is_in_field
        has_state = bool(settings or is_shared) or len(resuming) > 1
        for sink, call in calls.items():
            if call is None:
                usages.append(self._unknown_usage(sink))
            elif call.row.result is Product.COMPILED and "flags" in call.arguments:
                continue  # That is another pattern, which has uses of its own.
            elif call.row.resumes and (has_state or _may_be_repeated(call, creation)):
                self._linked.add(call.node)
                usages.append(
                    self._describer.usage(call, ReceiverState(settings=settings, is_resumed=True))
                )
            else:
                usages.append(self.usage_at(call))
        return merge_usages(usages)

    def _unknown_usage(self, sink: Node) -> Usage:
        """Return that the pattern escapes. A call that has a name from the library is recorded."""
        consumer = consumer_of(sink)
        name = consumer.callee.text if isinstance(consumer, Call) else ""
        if name not in sink.module.library.rows_by_word:
            return UNKNOWN_USAGE
        use = Use(Application("search"), ONLY_TESTED, f"{name} with other arguments")
        return Usage((self._describer.located(use, consumer),), escapes=True)

    def _invocation_at(self, sink: Node, is_matcher: bool = False) -> Invocation | None:
        """Return the call that takes the compiled pattern, or the matcher, at `sink`."""
        takes_only_text = sink.module.library.takes_only_text
        found = [
            each
            for each in regex_invocations(consumer_of(sink))
            if each.operand is sink
            and ("matcher" in each.arguments) == is_matcher
            and has_string_receiver(each)
            and (each.row.is_wrapper or not takes_only_text or "pattern" not in each.arguments)
        ]
        return fitting(found, self._compiled.flags)

    def _usage_of_bound_method(self, method: Invocation) -> Usage:
        flow = follow(method.node)
        calls = [
            called_later(method, sink.parent)
            for sink in flow.sinks
            if isinstance(sink.parent, Call) and is_callee(sink)
        ]
        usages = [self.usage_at(call) for call in calls if call]
        is_shared = flow.shared_names or flow.escapes
        if is_shared or not usages or len(usages) < len(flow.sinks):
            whole = method.row.shape.whole
            use = self._describer.located(
                Use(Application(method.row.mode or "search"), whole), method.node
            )
            usages.append(Usage((use,), escapes=True))
        return merge_usages(usages)

    def _usage_of_matcher(self, creation: Invocation) -> Usage:
        """Return the usage of an object that is both applied, and read as the last match."""
        shape = creation.node.module.library.matcher
        assert shape is not None
        applications, reads, settings = list[Invocation](), list[GroupsRead](), list[str]()
        escapes, pending = False, [creation]
        subject = {role: node for role, node in creation.arguments.items() if role == "subject"}
        for producer in pending:
            part = follow(producer.node)
            escapes |= part.escapes or part.is_in_field or bool(part.shared_names)
            for sink in part.sinks:
                call = self._invocation_at(sink, is_matcher=True)
                if call is None:
                    reads.append(self._reader.read_at(sink, shape))
                    escapes |= sink.parent.text not in shape.members
                    continue
                self._linked.add(call.node)
                if isinstance(call.row.result, Shape):
                    applications.append(call._replace(arguments=subject | call.arguments))
                elif call.row.result is Product.MATCHER and call not in pending:
                    pending.append(call)
                    if call.options:
                        settings.append(f"{sink.parent.text}({options_of(call)})")
        modes = {call.row.mode for call in applications}
        is_mixed = any(call.row.resumes for call in applications) and "match" in modes
        usages = [Usage(escapes=escapes or is_mixed or bool(settings) or not applications)]
        groups_read, has_several = merge_groups_read(reads), len(applications) > 1
        for call in applications:
            is_resumed = call.row.resumes and (has_several or _may_be_repeated(call, creation))
            state = ReceiverState(groups_read, " ".join(settings), is_resumed)
            usages.append(self._describer.usage(call, state))
        return merge_usages(usages)


def has_string_receiver(call: Invocation) -> bool:
    """Return False if `call` would be a method of a string, but its receiver is something else."""
    subject = call.arguments.get("subject")
    is_receiver = (
        subject is not None and isinstance(subject.parent, Member) and is_callee(subject.parent)
    )
    return subject is None or not is_receiver or may_be_string(subject)


def _setting(sink: Node) -> str:
    """Return the code that sets a field of the pattern at `sink`, such as `lastIndex`, or ""."""
    assignment = assignment_of(sink.parent) if isinstance(sink.parent, Member) else None
    if assignment is None or not isinstance(statement := assignment.statement, Assign):
        return ""
    return f"{sink.parent.text} {statement.text}= {description(statement.value)}"


def _may_be_repeated(call: Invocation, creation: Invocation) -> bool:
    """Return True if `call` can run more than once on the object that `creation` makes."""
    if call.node.module is not creation.node.module:
        return True
    for node in (call.node, *call.node.ancestors()):
        if node.contains(creation.node):
            break
        parent = node.parent
        is_header = isinstance(parent, ForEach) and parent.elements is node
        if isinstance(parent, Loop | ForEach | Function | Class) and not is_header:
            return not parent.contains(creation.node) or isinstance(parent, ForEach)
    return False

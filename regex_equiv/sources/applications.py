"""Follow a pattern to the calls that apply it, and describe each of them as a Use."""

from collections.abc import Iterator

from .calls import (
    Invocation,
    called_later,
    consumer_of,
    may_be_string,
    regex_invocations,
)
from .definitions import definition_of
from .evaluation import alternatives_of, constant_of
from .flow import Flow, follow
from .form import (
    Assign,
    Call,
    Class,
    ForEach,
    Function,
    Loop,
    Member,
    Node,
    is_callee,
)
from .library import Product, Shape
from .matches import MatchReader, last_match_reads
from .printing import code_of, function_name
from .resemblance import has_group_reference
from .slices import slice_of
from .text_uses import TextUses
from .uses import (
    ONLY_TESTED,
    SPAN_ONLY,
    UNKNOWN_TEXT_USAGE,
    UNKNOWN_USAGE,
    Application,
    GroupsRead,
    Usage,
    Use,
    merge_groups_read,
    merge_usages,
)
from .values import Compiled, Items, Value, are_compatible
from .variables import assignment_of

RESUMED = "a search that goes on after the last match"
_MAX_SUBJECT_TOKENS = 20
_MAX_TEMPLATES = 8


def fitting(invocations: list[Invocation], flags: str | None) -> Invocation | None:
    """Return the first of `invocations` whose row fits the call's options and a pattern's flags."""
    for invocation in invocations:
        row = invocation.row
        options = (code_of(invocation.arguments[role]) for role in invocation.options)
        if row.if_flag and set(row.if_flag).isdisjoint(flags or ""):
            continue
        if not row.if_option or any(row.if_option in code for code in options):
            return invocation
    return None


def description(node: Node) -> str:
    """Return the value of an argument if it is a constant, or else its code."""
    data = constant_of(node)
    if data is None or isinstance(data, str | bytes | int):
        return repr(data)
    return code_of(node)


class UseFinder:
    """Finds the uses of one alternative of a pattern.

    It adds the calls that it explains to `linked`, and the names that hold the pattern to
    `mentions`. `reasons` collects why the pattern cannot be compared.
    """

    def __init__(
        self, pattern: Value, text_uses: TextUses, linked: set[Node], across_files: bool = False
    ) -> None:
        self._pattern = pattern
        self._compiled: Compiled = pattern.data
        self._text_uses = text_uses
        self._linked = linked
        self._across_files = across_files
        self._reader = MatchReader(linked)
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
        return self._application(invocation, position=position)

    def shared_usage_at(self, invocation: Invocation) -> Usage:
        """Do what `usage_at` does, for a pattern that other code may have applied before."""
        if invocation.row.resumes:
            return self._application(invocation, is_resumed=True)
        return self.usage_at(invocation)

    def _usage_of_object(self, creation: Invocation) -> Usage:
        """Return the usage of the compiled pattern that `creation` returns."""
        if creation.node in self._followed:
            return Usage()
        self._followed.add(creation.node)
        flow = follow(creation.node, (0,) if creation.row.returns_error else (), self._across_files)
        self.mentions += flow.mentions
        calls = {sink: self._invocation_at(sink) for sink in flow.sinks}
        is_unused = not flow.sinks and not flow.shared_names
        usages = [Usage((), tuple(flow.shared_names), flow.escapes or is_unused)]
        usages.append(Usage(is_exported=flow.is_exported))
        resuming = [call for call in calls.values() if call and call.row.resumes]
        settings = " ".join(filter(None, map(_setting, flow.sinks)))
        for sink, call in calls.items():
            if call is None:
                usages.append(self._unknown_usage(sink))
            elif call.row.result is Product.COMPILED and "flags" in call.arguments:
                continue  # That is another pattern, which has uses of its own.
            elif call.row.resumes and (
                settings or _can_resume(call, creation, flow, len(resuming))
            ):
                usages.append(self._application(call, settings=settings, is_resumed=True))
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
        return Usage((self._located(use, consumer),), escapes=True)

    def _invocation_at(self, sink: Node, role: str = "") -> Invocation | None:
        """Return the call that takes the compiled pattern, or the matcher, at `sink`."""
        takes_only_text = sink.module.library.takes_only_text
        found = [
            each
            for each in regex_invocations(consumer_of(sink))
            if each.operand is sink
            and ("matcher" in each.arguments) == (role == "matcher")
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
            use = self._located(Use(Application(method.row.mode or "search"), whole), method.node)
            usages.append(Usage((use,), escapes=True))
        return merge_usages(usages)

    def _usage_of_matcher(self, creation: Invocation) -> Usage:
        """Return the usage of an object that is both applied, and read as the last match."""
        shape = creation.node.module.library.matcher
        assert shape is not None
        applications, reads, settings = list[Invocation](), list[GroupsRead](), list[str]()
        flow, pending = Flow(), [creation]
        subject = {role: node for role, node in creation.arguments.items() if role == "subject"}
        for producer in pending:
            part = follow(producer.node)
            flow.escapes |= part.escapes or part.is_in_field or bool(part.shared_names)
            for sink in part.sinks:
                call = self._invocation_at(sink, "matcher")
                if call is None:
                    reads.append(self._reader.read_at(sink, shape))
                    flow.escapes |= sink.parent.text not in shape.members
                    continue
                self._linked.add(call.node)
                if isinstance(call.row.result, Shape):
                    applications.append(call._replace(arguments=subject | call.arguments))
                elif call.row.result is Product.MATCHER and call not in pending:
                    pending.append(call)
                    if call.options:
                        settings.append(f"{sink.parent.text}({_options(call)})")
        modes = {call.row.mode for call in applications}
        is_mixed = any(call.row.resumes for call in applications) and "match" in modes
        usages = [Usage(escapes=flow.escapes or is_mixed or bool(settings) or not applications)]
        searches = sum(bool(call.row.mode) for call in applications)
        for call in applications:
            is_resumed = call.row.resumes and _can_resume(call, creation, Flow(), searches)
            groups_read = merge_groups_read(reads)
            usages.append(self._application(call, groups_read, " ".join(settings), is_resumed))
        return merge_usages(usages)

    def _application(
        self,
        call: Invocation,
        also_read: GroupsRead = ONLY_TESTED,
        settings: str = "",
        is_resumed: bool = False,
        position: int | None = None,
    ) -> Usage:
        """Return the usage of a call that applies the pattern."""
        row, library = call.row, call.node.module.library
        self._linked.add(call.node)
        mode, kind, at_any_position = row.mode, row.kind, False
        arguments = [_options(call), settings]
        limit, start = (call.arguments.get(role) for role in ("limit", "start"))
        has_other_limit = False
        if limit is not None and (count := constant_of(limit)) != row.no_limit:
            has_other_limit = count != 1
            mode = mode if has_other_limit else "search"
            arguments.append(
                f"{call.keywords['limit']}={description(limit)}" if has_other_limit else ""
            )
        if start is not None and constant_of(start) != 0:
            at_any_position = True
            arguments.append(f"{call.keywords['start']}={description(start)}")
        if call.spread is not None:
            at_any_position |= "start" in call.keywords
            arguments.append(code_of(call.spread))
        extra = [also_read, *last_match_reads(call.node)]
        if is_resumed:
            mode, kind = "finditer", RESUMED
            extra.append(SPAN_ONLY)
        use = Use(Application(mode or "search", at_any_position), ONLY_TESTED, kind)
        use = self._located(
            use._replace(arguments=", ".join(filter(None, arguments))),
            call.node,
            call.arguments.get("subject"),
        )
        use = use._replace(is_doubtful=row.is_ambiguous)
        if call.keywords.keys().isdisjoint(("template", "literal", "callback")):
            uses = [_reading(use, self._result(call), *extra)]
        else:
            shows_more = has_other_limit or row.counts_matches or "count" in call.arguments
            shows_more |= merge_groups_read(extra) != ONLY_TESTED or call.spread is not None
            uses = [
                _reading(each, *extra) for each in self._replacing(use, call, position, shows_more)
            ]
        readings = tuple(self._reader.readings)
        self._reader.readings.clear()
        usage = Usage(
            tuple(each._replace(readings=readings) for each in uses), escapes=not row.mode
        )
        return library.adjust_usage(usage, row, self._compiled)

    def _result(self, call: Invocation) -> GroupsRead:
        """Return what is read from the result of a call that does not replace."""
        shape = call.row.shape
        if "output" not in call.keywords:
            return self._reader.read(call.node, shape, (0,) if call.row.returns_error else ())
        counted = SPAN_ONLY if call.row.mode == "finditer" else ONLY_TESTED
        if (output := call.arguments.get("output")) is None:
            return shape.whole if call.spread else counted
        return merge_groups_read([counted, self._reader.read(output, shape)])

    def _replacing(
        self, use: Use, call: Invocation, position: int | None, shows_more: bool
    ) -> Iterator[Use]:
        """Yield `use` with each replacement that `call` can have for the pattern."""
        role = next((r for r in ("template", "literal", "callback") if r in call.arguments), "")
        whole = call.row.shape.whole
        if not role:
            yield _reading(use, whole)
            return
        node = call.arguments[role]
        if role != "literal" and isinstance(function := definition_of(node), Function):
            yield _with_argument(_reading(use, self._reader.callback(function)), "a function")
            return
        templates = [] if role == "callback" else self._templates(node, call, position)
        if not templates:
            # Most text that goes into a replacement is data, unless it refers to a group.
            origin = slice_of(node).code if role == "template" else ""
            code = f"{code_of(node)}; {origin}" if has_group_reference(origin) else code_of(node)
            yield _with_argument(_reading(use, whole), f"{role} {code}")
        for text in templates:
            template = literal_template(text, node) if role == "literal" else text
            if shows_more:
                read = SPAN_ONLY._replace(templates=(template,))
                yield _with_argument(_reading(use, read), repr(template))
            else:
                yield _reading(use, SPAN_ONLY)._replace(template=template)

    def _templates(self, node: Node, call: Invocation, position: int | None) -> list[str | bytes]:
        """Return the texts that `node` can have along with the pattern, or [] if one is unknown."""
        values = alternatives_of(node)
        if len(values) > 1:
            # The pattern and the template may come from the same row of a table.
            choices = self._pattern.choices
            for each in alternatives_of(call.operand):
                if isinstance(each.data, Compiled) and each.data.node is self._compiled.node:
                    choices |= each.choices
            values = [each for each in values if are_compatible(choices, each.choices)]
        texts = []
        for data in (value.data for value in values):
            if isinstance(data, Items) and position is not None:
                data = data.values[position].data if position < len(data.values) else ""
            if not isinstance(data, str | bytes):
                return []
            texts.append(data)
        return list(dict.fromkeys(texts)) if len(texts) <= _MAX_TEMPLATES else []

    def _located(self, use: Use, call: Node, subject: Node | None = None) -> Use:
        """Return `use` with the place of `call`."""
        module, callee = call.module, call.children[0]
        # In a chain of methods, each call begins where the first one does.
        first, last = module.lines_of(callee)
        return use._replace(
            place=function_name(call),
            line=last if isinstance(callee, Member) else first,
            path="" if module is self._text_uses.module else module.path,
            subject=code_of(subject, max_tokens=_MAX_SUBJECT_TOKENS) if subject else "",
        )


def literal_template(text: str | bytes, node: Node) -> str | bytes:
    """Return the template that stands for the fixed `text` in the language of `node`."""
    table = str.maketrans(dict(node.module.library.template_escapes))
    if isinstance(text, bytes):
        return text.decode("latin-1").translate(table).encode("latin-1")
    return text.translate(table)


def has_string_receiver(call: Invocation) -> bool:
    """Return False if `call` would be a method of a string, but its receiver is something else."""
    subject = call.arguments.get("subject")
    is_receiver = (
        subject is not None and isinstance(subject.parent, Member) and is_callee(subject.parent)
    )
    return subject is None or not is_receiver or may_be_string(subject)


def _reading(use: Use, *reads: GroupsRead) -> Use:
    return use._replace(groups_read=merge_groups_read([use.groups_read, *reads]))


def _with_argument(use: Use, argument: str) -> Use:
    return use._replace(arguments=", ".join(filter(None, [argument, use.arguments])))


def _options(call: Invocation) -> str:
    """Return the arguments that are not interpreted, apart from those that have their defaults."""
    values = ((role, description(call.arguments[role])) for role in call.options)
    return ", ".join(
        f"{role}={value}"
        for role, value in values
        if value not in ("None", "False", str(call.row.no_limit) if role == "pieces" else "0")
    )


def _setting(sink: Node) -> str:
    """Return the code that sets a field of the pattern at `sink`, such as `lastIndex`, or ""."""
    assignment = assignment_of(sink.parent) if isinstance(sink.parent, Member) else None
    if assignment is None or not isinstance(statement := assignment.statement, Assign):
        return ""
    return f"{sink.parent.text} {statement.text}= {description(statement.value)}"


def _can_resume(call: Invocation, creation: Invocation, flow: Flow, call_count: int) -> bool:
    """Return True if the object that `creation` made may have been applied before `call`."""
    if call_count > 1 or flow.escapes or flow.shared_names or flow.is_in_field:
        return True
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

"""Describe one call that applies a pattern as a Use."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from .calls import Invocation
from .contexts import Context
from .definitions import definition_of
from .evaluation import alternatives_of, constant_of
from .form import Function, Member, Node
from .matches import MatchReader, last_match_reads
from .modules import Module, memoized
from .printing import code_of, function_name
from .resemblance import has_group_reference
from .slices import slice_of
from .uses import ONLY_TESTED, SPAN_ONLY, Application, GroupsRead, Usage, Use, merge_groups_read
from .values import Choices, Compiled, Items, Value, are_compatible

_RESUMED = "a search that goes on after the last match"
_REPLACEMENTS = ("template", "literal", "callback")
_MAX_SUBJECT_TOKENS = 20
_MAX_TEMPLATES = 8
# In a larger table, only the templates that share a choice with the pattern are looked at.
_MAX_SEARCHED_TEMPLATES = 64


class ReceiverState(NamedTuple):
    """What else happens to the object on which a call is made."""

    groups_read: GroupsRead = ONLY_TESTED
    """What other calls read from its last match."""
    settings: str = ""
    is_resumed: bool = False
    """Whether an earlier call may have moved the position at which this one starts."""


class CallDescriber:
    """Describes the calls that apply `pattern`, which is an alternative in the file `home`."""

    def __init__(
        self, pattern: Value, home: Module, reader: MatchReader, context: Context | None
    ) -> None:
        self._context = context
        self._pattern = pattern
        self._compiled: Compiled = pattern.data
        self._home = home
        self._reader = reader

    def usage(self, call: Invocation, state: ReceiverState, position: int | None = None) -> Usage:
        """Return the usage of `call`. If it gets a list, the pattern is at `position` there."""
        row = call.row
        use, has_other_limit = _use_with_bounds(call)
        use = self.located(
            _with_argument(use, state.settings), call.node, call.arguments.get("subject")
        )
        also_read = merge_groups_read([state.groups_read, *last_match_reads(call.node)])
        if state.is_resumed:
            application = use.application._replace(mode="finditer")
            use = _reading(use, SPAN_ONLY)._replace(application=application, call=_RESUMED)
        if call.keywords.keys().isdisjoint(_REPLACEMENTS):
            uses = [_reading(use, self._result(call))]
        else:
            is_counted = row.counts_matches or "count" in call.arguments or has_other_limit
            shows_more = is_counted or also_read != ONLY_TESTED or call.spread is not None
            uses = list(self._replacing(use, call, position, shows_more))
        readings = self._reader.take_readings()
        uses = [_reading(each, also_read)._replace(readings=readings) for each in uses]
        usage = Usage(tuple(uses), escapes=not row.mode)
        return call.node.module.library.adjust_usage(usage, row, self._compiled)

    def _result(self, call: Invocation) -> GroupsRead:
        """Return what is read from the result of a call that does not replace."""
        shape = call.row.shape
        if "output" not in call.keywords:
            return self._reader.read(call.node, shape)
        counted = SPAN_ONLY if call.row.mode == "finditer" else ONLY_TESTED
        if (output := call.arguments.get("output")) is None:
            return shape.whole if call.spread else counted
        return merge_groups_read([counted, self._reader.read(output, shape)])

    def _replacing(
        self, use: Use, call: Invocation, position: int | None, shows_more: bool
    ) -> Iterator[Use]:
        """Yield `use` with each replacement that `call` can have for the pattern."""
        role = next((each for each in _REPLACEMENTS if each in call.arguments), "")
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
            has_origin = role == "template" and not node.module.is_minified
            origin = slice_of(node).code if has_origin else ""
            code = f"{code_of(node)}; {origin}" if has_group_reference(origin) else code_of(node)
            yield _with_argument(_reading(use, whole), f"{role} {code}")
        for text in templates:
            template = _literal_template(text, node) if role == "literal" else text
            if shows_more:
                read = SPAN_ONLY._replace(templates=(template,))
                yield _with_argument(_reading(use, read), f"template {template!r}")
            else:
                yield _reading(use, SPAN_ONLY)._replace(template=template)

    def _templates(self, node: Node, call: Invocation, position: int | None) -> list[str | bytes]:
        """Return the texts that `node` can have along with the pattern, or [] if one is unknown."""
        values = alternatives_of(node, self._context)
        if len(values) > 1:
            # The pattern and the template may come from the same row of a table.
            own = self._pattern.choices
            ways = _ways_to(call.operand).get(_identity(self._compiled), [own])
            rows = [own | way for way in ways if are_compatible(own, way)]
            values = [each for row in rows for each in _in_row(values, node, row)]
        texts = []
        for data in (value.data for value in values):
            if isinstance(data, Items) and position is not None:
                data = data.values[position].data if position < len(data.values) else ""
            if not isinstance(data, str | bytes):
                return []
            texts.append(data)
        return list(dict.fromkeys(texts)) if len(texts) <= _MAX_TEMPLATES else []

    def located(self, use: Use, call: Node, subject: Node | None = None) -> Use:
        """Return `use` with the place of `call`."""
        module, callee = call.module, call.children[0]
        # In a chain of methods, each call begins where the first one does.
        first, last = module.lines_of(callee)
        return use._replace(
            place=function_name(call),
            line=last if isinstance(callee, Member) else first,
            # The functions of a minified file have no names by which to tell them apart.
            order=(0, 0) if module.is_minified else (call.end, -call.start),
            path="" if module is self._home else module.path,
            subject=code_of(subject, max_tokens=_MAX_SUBJECT_TOKENS) if subject else "",
        )


def _identity(pattern: Compiled) -> tuple[Node, Node | None]:
    return pattern.node, pattern.source.anchor


@memoized
def _ways_to(operand: Node) -> dict[object, list[Choices]]:
    """Return the sets of choices under which `operand` is each compiled pattern."""
    found: dict[object, list[Choices]] = defaultdict(list)
    for value in alternatives_of(operand):
        if isinstance(value.data, Compiled):
            found[_identity(value.data)].append(value.choices)
    return found


def _in_row(templates: list[Value], node: Node, row: Choices) -> list[Value]:
    """Return those alternatives of the template `node` that can occur with the choices `row`."""
    if len(templates) > _MAX_SEARCHED_TEMPLATES:
        templates = [each for choice in row for each in _by_choice(node).get(choice, ())]
    return [each for each in templates if are_compatible(row, each.choices)]


@memoized
def _by_choice(node: Node) -> dict[object, list[Value]]:
    found: dict[object, list[Value]] = defaultdict(list)
    for value in alternatives_of(node):
        for choice in value.choices:
            found[choice].append(value)
    return found


def _use_with_bounds(call: Invocation) -> tuple[Use, bool]:
    """Return a use that reads nothing, and whether its limit is neither 1 nor absent."""
    row, arguments = call.row, [options_of(call)]
    mode, at_any_position, has_other_limit = row.mode or "search", False, False
    if (limit := call.arguments.get("limit")) is not None:
        if constant_of(limit) == 1:
            mode = "search"
        elif constant_of(limit) != row.no_limit:
            has_other_limit = True
            arguments.append(f"{call.keywords['limit']}={description(limit)}")
    if (start := call.arguments.get("start")) is not None and constant_of(start) != 0:
        at_any_position = True
        arguments.append(f"{call.keywords['start']}={description(start)}")
    if call.spread is not None:
        at_any_position |= "start" in call.keywords
        arguments.append(code_of(call.spread))
    use = Use(
        Application(mode, at_any_position), ONLY_TESTED, row.kind, is_doubtful=row.is_ambiguous
    )
    return use._replace(arguments=", ".join(filter(None, arguments))), has_other_limit


def description(node: Node) -> str:
    """Return the value of an argument if it is a constant, or else its code."""
    data = constant_of(node)
    if data is None or isinstance(data, str | bytes | int):
        return repr(data)
    return code_of(node)


def _literal_template(text: str | bytes, node: Node) -> str | bytes:
    """Return the template that stands for the fixed `text` in the language of `node`."""
    table = str.maketrans(dict(node.module.library.template_escapes))
    if isinstance(text, bytes):
        return text.decode("latin-1").translate(table).encode("latin-1")
    return text.translate(table)


def _reading(use: Use, *reads: GroupsRead) -> Use:
    return use._replace(groups_read=merge_groups_read([use.groups_read, *reads]))


def _with_argument(use: Use, argument: str) -> Use:
    return use._replace(arguments=", ".join(filter(None, [argument, use.arguments])))


def options_of(call: Invocation) -> str:
    """Return the arguments that are not interpreted, apart from those that have their defaults."""
    values = ((role, description(call.arguments[role])) for role in call.options)
    return ", ".join(
        f"{call.keywords[role]}={value}"
        for role, value in values
        if value not in ("None", "False", str(call.row.no_limit) if role == "pieces" else "0")
    )

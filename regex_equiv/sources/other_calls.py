"""Describe the calls near changed lines that have no pattern of their file.

An *unlinked* call looks like a regex call, but its pattern comes from another file or from
nowhere that is known. A *text call* is a string function that does what a regex call could do.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cache, partial

from .applications import UseFinder, fitting, has_string_receiver
from .calls import Invocation, invocations_of, regex_invocations
from .definitions import dotted_names
from .describing import occurrence_of
from .evaluation import alternatives_of
from .form import Call, Constant, Node, enclosing_function
from .library import Product
from .matches import MatchReader
from .modules import Module, room_for_trees
from .occurrences import Occurrence
from .printing import code_of, function_name
from .text_functions import quoted
from .text_uses import TextUses
from .uses import Application, Usage, Use, merge_groups_read, merge_usages
from .values import Compiled, NotKnown, Text, Unknown, Value, pieces_of, text_from
from .variables import assignment_of

_MAX_OPERAND_TOKENS = 40
_NOT_FOUND = "its pattern was not found"


class OtherCalls:
    """The calls of one file that fit a row of its library."""

    def __init__(
        self, calls: list[Node], text_uses: TextUses, changed_lines: Sequence[int]
    ) -> None:
        self._calls = calls
        self._text_uses = text_uses
        self._module = text_uses.module
        self._changed_lines = changed_lines

    def _is_changed(self, node: Node) -> bool:
        first, last = self._module.lines_of(node)
        index = bisect_left(self._changed_lines, first)
        return index < len(self._changed_lines) and self._changed_lines[index] <= last

    def unlinked(self, linked: set[Node], reloaded: Callable[[], TextUses]) -> list[Occurrence]:
        """Return an occurrence for each operand of unlinked calls in each changed function."""
        by_name: defaultdict[str, list[Invocation]] = defaultdict(list)
        # A matcher is made before it is applied, and the calls on it then count as linked.
        for node in sorted(self._calls, key=lambda node: (node.end, -node.start)):
            if node not in linked and self._is_changed(enclosing_function(node)):
                call = _unlinked_invocation(node, None)
                if call is not None:
                    by_name[_name_of(call.operand)].append(call)
        found, reads = list[Occurrence](), set(linked)
        for name, calls in by_name.items():
            operand = calls[0].operand
            pattern = Value(Compiled(Value(Unknown(operand), operand), "", operand))
            finder = UseFinder(pattern, self._text_uses, reads)
            usages = [finder.usage_at(call) for call in calls if call.node not in reads]
            occurrence = self._unknown(name, operand, merge_usages(usages), calls)
            starts = [call.node.start for call in calls]
            occurrence.in_repository = cache(partial(_resolved, reloaded, starts))
            found.append(occurrence)
        return found + self._unlinked_reads(reads)

    def _unknown(
        self, name: str, operand: Node, usage: Usage, calls: Sequence[Invocation]
    ) -> Occurrence:
        nodes = [call.node for call in calls]
        occurrence = occurrence_of(Value(None), "", operand, nodes, _NOT_FOUND)
        occurrence.name, occurrence.usage = name, usage
        occurrence.code = " ".join(dotted_names(operand)) or name
        return occurrence

    def _unlinked_reads(self, linked: set[Node]) -> list[Occurrence]:
        """Return an occurrence for each variable whose groups are read, if its match is unknown."""
        library = self._module.library
        shape = library.matcher or library.callback
        reads: defaultdict[str, list[Node]] = defaultdict(list)
        for member in self._module.members["group"] if shape and "group" in shape.members else ():
            if member.parent not in linked and self._is_changed(enclosing_function(member)):
                reads["the match in " + _name_of(member.owner)].append(member.owner)
        found = []
        for name, owners in reads.items():
            assert shape is not None
            reader, line = MatchReader(set()), self._module.lines_of(owners[0])[0]
            groups_read = merge_groups_read(reader.read_at(owner, shape) for owner in owners)
            use = Use(Application("search"), groups_read, place=function_name(owners[0]), line=line)
            found.append(self._unknown(name, owners[0], Usage((use,)), ()))
        return found

    def text_calls(self, linked: set[Node]) -> list[Occurrence]:
        """Return each text call on a changed line as a pattern with one use."""
        found: list[Occurrence] = []
        for node in filter(self._is_changed, self._calls):
            calls = [
                each for each in invocations_of(node) if each.row in self._module.library.text_calls
            ]
            if calls and isinstance(node, Call) and node not in linked:
                found += filter(None, [_as_pattern(calls[0], self._text_uses)])
        return found


def _name_of(operand: Node) -> str:
    return f"{function_name(operand)}: {code_of(operand, max_tokens=_MAX_OPERAND_TOKENS)}"


def _unlinked_invocation(node: Node, flags: str | None) -> Invocation | None:
    """Return the row by which `node` would apply a compiled pattern, if there is one."""
    calls = [
        each
        for each in regex_invocations(node)
        if each.row.result not in (Product.COMPILED, Product.SOURCE, Product.NOTHING)
        and not isinstance(each.operand, Constant)
        and not assignment_of(node)
        and has_string_receiver(each)
    ]
    call = fitting(calls, flags)
    is_doubtful_field = call is not None and not isinstance(node, Call) and call.row.is_ambiguous
    return None if is_doubtful_field else call


@room_for_trees()
def _resolved(reloaded: Callable[[], TextUses], starts: list[int]) -> Occurrence | None:
    """Return the one pattern that the calls with the numbers `starts` apply, or None."""
    text_uses = reloaded()
    module: Module = text_uses.module
    nodes = [node for node in module.root.descendants() if node.start in starts]
    first = _unlinked_invocation(nodes[0], None)
    values = alternatives_of(first.operand) if first else []
    if first is None or len(values) != 1 or not isinstance(compiled := values[0].data, Compiled):
        return None
    if compiled.flags is None or not isinstance(compiled.source.data, str | bytes):
        return None
    finder = UseFinder(values[0], text_uses, set())
    calls = filter(None, (_unlinked_invocation(node, compiled.flags) for node in nodes))
    occurrence = occurrence_of(compiled.source, compiled.flags, first.operand, nodes)
    occurrence.usage = merge_usages(finder.shared_usage_at(call) for call in calls)
    occurrence.path = module.path
    return occurrence


def _as_pattern(call: Invocation, text_uses: TextUses) -> Occurrence | None:
    """Return the pattern and the use that a text call amounts to, or None if it is not one."""
    values = alternatives_of(call.operand)
    if (
        len(values) != 1
        or not values[0].data
        or not isinstance(values[0].data, str | Text | Unknown)
    ):
        return None
    try:
        pieces = pieces_of(quoted(values[0], call.node.module.library.quote))
    except NotKnown:
        return None
    before, _, after = call.row.frame.partition("{}")
    source = values[0]._replace(data=text_from([before, *pieces, after]))
    occurrence = occurrence_of(source, "", call.operand, [call.node])
    finder = UseFinder(Value(Compiled(source, "", call.node)), text_uses, set())
    occurrence.usage = finder.usage_at(call)
    return occurrence

"""Find out what else happens to the text of a pattern, which may become a part of a longer one."""

from collections import defaultdict

from . import operations
from .calls import consumer_of, known_function
from .flow import Flow, follow
from .form import Assign, Name, Node
from .modules import Module
from .uses import UNKNOWN_TEXT_USAGE, Usage, merge_usages
from .values import Value

_MAX_STEPS = 200


class TextUses:
    """The strings of one file.

    `literals` has, for each expression that is taken as a pattern, the literals that are known to
    go into it. An edit to one of those is checked there.
    """

    def __init__(self, module: Module) -> None:
        self.module = module
        self.literals: defaultdict[Node, set[Node]] = defaultdict(set)
        self._flows: dict[Node, Flow] = {}

    def _flow_of(self, node: Node) -> Flow:
        """Return where the string `node` goes. `literals` must be complete by the first call."""
        if node not in self._flows:
            self._flows[node] = follow(node, ends=self.literals)
        return self._flows[node]

    def usage_of(self, expression: Node, value: Value) -> Usage:
        """Return whether the string `value` goes anywhere from `expression` but into patterns."""
        usages = []
        pending, seen = [expression], {expression}
        for node in pending:
            flow = self._flow_of(node)
            usages.append(Usage(shared_text_names=tuple(flow.shared_names)))
            if flow.escapes or flow.is_exported or len(seen) > _MAX_STEPS:
                usages.append(UNKNOWN_TEXT_USAGE)
                break
            for sink in flow.sinks:
                if sink in self.literals:
                    is_checked = not value.origins or not value.origins.isdisjoint(
                        self.literals[sink]
                    )
                    usages.append(Usage() if is_checked else UNKNOWN_TEXT_USAGE)
                elif _is_only_inspected(sink):
                    continue
                elif (result := _result_with(sink)) is None:
                    usages.append(UNKNOWN_TEXT_USAGE)
                elif result not in seen:
                    seen.add(result)
                    pending.append(result)
        return merge_usages(usages)

    def mentions_of(self, expression: Node) -> list[Node]:
        """Return the variables and fields from which the value of `expression` is read."""
        return self._flow_of(expression).mentions


def _is_only_inspected(sink: Node) -> bool:
    known = known_function(consumer_of(sink))
    return known is not None and known.function in operations.INSPECTIONS


def _result_with(sink: Node) -> Node | None:
    """Return the expression or the target that gets a string built from `sink`, if it is known."""
    consumer = consumer_of(sink)
    if isinstance(consumer, Assign):
        return consumer.target
    known = known_function(consumer)
    if known is None:
        return None
    if known.function in operations.UPDATES:
        receiver = known.operands[0]
        while (inner := known_function(receiver)) and inner.function in operations.UPDATES:
            receiver = inner.operands[0]
        return receiver if isinstance(receiver, Name) else consumer
    return consumer

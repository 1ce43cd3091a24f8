"""Find the code that may change a list, a table or a string builder after it is created.

The rule lists what is safe. Anything else that the object reaches may change it.
"""

from .calls import consumer_of, known_function, regex_invocations
from .flow import follow, parts_taken
from .form import Assign, Call, Name, Node, Spread
from .modules import memoized
from .operations import UPDATES
from .reaching import update_of
from .variables import variable_of


@memoized
def untracked_changes(creation: Node) -> list[Node]:
    """Return the expressions that may change the object that `creation` makes.

    If only one variable holds the object, its updates are left out, because evaluation follows
    them. `creation` itself stands for changes that cannot be found.
    """
    start = creation.target if isinstance(creation, Assign) and creation.text else creation
    flow = follow(start)
    holder = start.parent.target if isinstance(start.parent, Assign) else None
    is_tracked = isinstance(holder, Name) and all(
        isinstance(sink, Name) and variable_of(sink) is variable_of(holder) for sink in flow.sinks
    )
    changes = [creation] if flow.escapes else []
    for sink in flow.sinks:
        is_augmented = (
            bool(sink.parent.text)
            and isinstance(sink.parent, Assign)
            and sink.parent.target is sink
        )
        if (update := sink.parent if is_augmented else update_of(sink)) is None:
            if not _only_reads(sink):
                changes.append(consumer_of(sink))
        elif sink is not creation and not is_tracked:
            changes.append(update)
    return changes


def _only_reads(sink: Node) -> bool:
    if parts_taken(sink) is not None or isinstance(sink.parent, Spread):
        return True
    consumer = consumer_of(sink)
    if (known := known_function(consumer)) is not None:
        return known.function not in UPDATES or known.operands[0] is not sink
    if isinstance(consumer, Assign):
        return True
    return isinstance(consumer, Call) and bool(regex_invocations(consumer))

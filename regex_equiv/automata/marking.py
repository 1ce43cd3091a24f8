"""The table-filling algorithm's work, shown round by round."""

from collections.abc import Iterator

from ..charset.notation import chars_text
from ..errors import UsageError
from ..graphs.minimization import marking_rounds
from ..runtime.budget import Budget
from ..text import columns, shorten
from .machines import DFA

MAX_STATES = 60


def marking_lines(dfa: DFA, budget: Budget) -> Iterator[str]:
    trimmed = dfa.reachable().complete()
    if len(trimmed.states) > MAX_STATES:
        raise UsageError(f"the marking table is shown for at most {MAX_STATES} states")
    if unreachable := [shorten(str(state)) for state in dfa.states if state not in trimmed.states]:
        yield f"unreachable, so dropped: {', '.join(unreachable)}"
    names = [shorten(str(state), 20) for state in trimmed.states]
    width = max(map(columns, names)) + 2
    rows = trimmed.table.rows
    marked: set[tuple[int, int]] = set()

    def pair(p: int, q: int) -> str:
        return f"{{{names[p]}, {names[q]}}}"

    number = 0
    for number, fresh in enumerate(marking_rounds(trimmed.table, budget)):
        yield f"round {number}:" + ("" if number else " mark each pair with just one final state")
        for p, q, index in fresh:
            marked.add((p, q))
            if index is not None:
                symbol = shorten(chars_text(trimmed.classes[index]), 20)
                successor = pair(rows[p][index], rows[q][index])
                yield f"  mark {pair(p, q)}: on {symbol} it goes to {successor}"
        for q, name in enumerate(names):
            yield (
                "  "
                + "".join(("✓" if (p, q) in marked else "-").ljust(width) for p in range(q))
                + name
            )
    yield f"round {number + 1}: nothing new is marked"
    unmarked = [(p, q) for q in range(len(names)) for p in range(q) if (p, q) not in marked]
    yield "equivalent: " + (
        ", ".join(f"{names[p]} ≈ {names[q]}" for p, q in sorted(unmarked)) or "none"
    )

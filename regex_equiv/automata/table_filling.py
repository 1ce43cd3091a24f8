"""Explain the table-filling algorithm for DFA minimisation, round by round."""

from collections.abc import Iterator

from ..charset.notation import chars_text
from ..errors import UsageError
from ..graphs.minimization import marking_rounds
from ..runtime.budget import Budget
from ..text import columns, shorten
from .machines import DFA

_MAX_STATES_SHOWN = 60
_MAX_NAME_CHARS = 20


def table_filling_lines(dfa: DFA, budget: Budget) -> Iterator[str]:
    """Yield lines that show which pairs of states each round marks as distinct, and why.

    The table follows each round, and the pairs of equivalent states come last. Raises UsageError if
    the DFA has too many states to show.
    """
    complete = dfa.reachable().complete()
    if len(complete.states) > _MAX_STATES_SHOWN:
        raise UsageError(
            f"the table-filling steps are shown for at most {_MAX_STATES_SHOWN} states"
        )
    if unreachable := [shorten(str(state)) for state in dfa.states if state not in complete.states]:
        yield f"unreachable, so dropped: {', '.join(unreachable)}"
    names = [shorten(str(state), _MAX_NAME_CHARS) for state in complete.states]
    width = max(map(columns, names)) + 2
    rows = complete.table.rows
    marked: set[tuple[int, int]] = set()

    def pair_text(p: int, q: int) -> str:
        """Return two states in set notation."""
        return f"{{{names[p]}, {names[q]}}}"

    round_number = 0
    for round_number, newly_marked in enumerate(marking_rounds(complete.table, budget)):
        yield f"round {round_number}:" + (
            "" if round_number else " mark each pair with just one final state"
        )
        for p, q, index in newly_marked:
            marked.add((p, q))
            if index is not None:
                symbol = shorten(chars_text(complete.classes[index]), _MAX_NAME_CHARS)
                successor = pair_text(rows[p][index], rows[q][index])
                yield f"  mark {pair_text(p, q)}: on {symbol} it goes to {successor}"
        for q, name in enumerate(names):
            yield (
                "  "
                + "".join(("✓" if (p, q) in marked else "-").ljust(width) for p in range(q))
                + name
            )
    yield f"round {round_number + 1}: nothing new is marked"
    unmarked = [(p, q) for q in range(len(names)) for p in range(q) if (p, q) not in marked]
    yield "equivalent: " + (
        ", ".join(f"{names[p]} ≈ {names[q]}" for p, q in sorted(unmarked)) or "none"
    )

"""The text of `--explain`: the pairs of derivatives that are visited, and what becomes of each."""

from collections.abc import Iterator

from ..charset.notation import chars_text
from ..decide.algorithms import TRACEABLE
from ..decide.machines import Pair
from ..decide.published.antimirov_mosses import Trace
from ..dialects import notation_of
from ..errors import UsageError
from ..terms.forms import Term
from ..terms.printing import Printer
from ..text import shorten
from .question import Question
from .search import AutomatonSearch

_MAX_PAIRS = 200
_LABEL_WIDTH = 80


def traced_algorithm(algorithm: str, same: str) -> str:
    """Return the algorithm whose steps `--explain` shows when the user asks for `algorithm`.

    Raise UsageError if that algorithm or the comparison level `same` cannot be traced.
    """
    if algorithm not in ("auto", *TRACEABLE) or same != "strings":
        raise UsageError(
            f"--explain needs --same strings and one of the algorithms auto, {', '.join(TRACEABLE)}"
        )
    return "equiv-uf" if algorithm == "auto" else algorithm


def explanation(question: Question) -> Iterator[str]:
    """Yield the lines that show how the question's algorithm compares the two patterns."""
    if question.unsupported:
        yield f"no pairs to show, because of this construct: {question.unsupported[0].construct}"
        return
    algorithm = question.options.algorithm
    search = AutomatonSearch(question)
    machine = search.named_machine()
    starts = list(map(search.automata.machine.start, search.automata.terms))
    pairs: list[Pair] = [(starts[0], starts[1])]
    trace: Trace = []
    outcome = TRACEABLE[algorithm](machine, *pairs[0], question.budget, trace)
    notation = notation_of(*question.patterns)
    printer = Printer(search.automata.table, search.alphabet.chars, notation, _LABEL_WIDTH)

    def label(state: int) -> str:
        return printer.text(Term(state))

    pairs += (pair for _, pair, number in trace if number is not None)
    numbers = {pair: number for number, pair in enumerate(pairs, 1)}
    yield f"pairs of derivatives ({algorithm})"
    for index, (left, right) in enumerate(pairs[: min(outcome.iterations, _MAX_PAIRS)]):
        yield f"  {index + 1}. {label(left)}  ~  {label(right)}"
        if machine.accepts(left) != machine.accepts(right):
            side = "left" if machine.accepts(left) else "right"
            yield f"       refuted: only the {side} matches the empty string"
        elif left == right:
            yield "       closed: the two are the same term"
        for _, pair, number in (entry for entry in trace if entry[0] == index):
            row = enumerate(zip(machine.successors(left), machine.successors(right), strict=True))
            chars = search.alphabet.chars(
                sum(1 << class_index for class_index, successor in row if successor == pair)
            )
            if number is not None:
                status = f"pair {number + 1}"
            elif pair[0] == pair[1]:
                status = f"closed: both become {label(pair[0])}"
            elif pair in numbers:
                status = f"closed: this is pair {numbers[pair]} again"
            else:
                status = f"closed: {label(pair[0])}  ~  {label(pair[1])} follows from earlier pairs"
            yield f"       on {shorten(chars_text(chars), 30)}: {status}"
    if outcome.iterations > _MAX_PAIRS:
        yield f"  ... and {outcome.iterations - _MAX_PAIRS:,} more pairs"

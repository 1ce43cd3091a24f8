"""What only the left matches, only the right, and both, each as a pattern."""

from collections.abc import Callable
from functools import partial

from ..dialects import notation_of
from ..errors import InternalError, Undecided
from ..graphs.naming import in_code_point_order
from ..graphs.numbered import TransitionTable, crawl
from ..options import Options
from ..questions.answering import WitnessFinder
from ..questions.question import Goal, Question
from ..questions.search import AutomatonSearch
from .elimination import pattern_text
from .machines import DFA

_MAX_LENGTH = 120
_EFFORT = 3_000_000
_REGIONS = {"only_left": (True, False), "only_right": (False, True), "both": (True, True)}


def described_regions(question: Question) -> dict[str, str | None]:
    """Patterns for whole inputs, in Python's or the textbook's notation; None if none is short."""
    found: dict[str, str | None] = dict.fromkeys(_REGIONS)
    try:
        product = (
            None
            if question.unsupported
            else question.budget.attempt(_EFFORT, partial(_product, question))
        )
        if product is not None:
            for name, wanted in _REGIONS.items():
                found[name] = _pattern(product(wanted), question)
    except Undecided:
        # The relation itself stands.
        pass
    return found


def _product(question: Question) -> Callable[[tuple[bool, bool]], DFA]:
    search = AutomatonSearch(question)
    machine, (classes, order) = search.automata.machine, in_code_point_order(search.alphabet)

    def successors(pair: tuple[int, ...]) -> list[tuple[int, ...]]:
        row = list(zip(*map(machine.successors, pair), strict=True))
        return [row[index] for index in order]

    start: tuple[int, ...] = tuple(map(machine.start, search.automata.terms))
    table, pairs = crawl(start, successors, bool, question.budget)
    verdicts = [tuple(map(machine.accepts, pair)) for pair in pairs]

    def region(wanted: tuple[bool, bool]) -> DFA:
        finals = frozenset(state for state, own in enumerate(verdicts) if own == wanted)
        return DFA.from_table(TransitionTable(table.rows, table.start, finals), classes)

    return region


def _pattern(region: DFA, question: Question) -> str | None:
    seconds, notation = question.budget.seconds_left, notation_of(*question.patterns)
    if region.is_empty():
        return None
    write = partial(pattern_text, region.graph, region.classes, notation, question.budget)
    text = question.budget.attempt(10 * _EFFORT, write)
    if text is None or len(text) > _MAX_LENGTH:
        return None
    options = Options(notation, alphabet=region.alphabet, timeout=seconds)
    if WitnessFinder(Question(text, region, options)).find(Goal.DIFFERENT) is not None:
        raise InternalError(f"the pattern {text!r} is not the region that it was made from")
    return text

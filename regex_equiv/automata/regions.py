"""Describe the regions of a relation as patterns, for `relate --describe`.

The three regions are the inputs that only the left pattern matches, that only the right pattern
matches, and that both match.
"""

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

_MAX_PATTERN_CHARS = 120
_MAX_BYTES_FOR_PRODUCT = 3_000_000
_MAX_BYTES_FOR_PATTERN = 30_000_000
# For each region, whether the left pattern and the right pattern match its strings.
_REGIONS = {"only_left": (True, False), "only_right": (False, True), "both": (True, True)}


def described_regions(question: Question) -> dict[str, str | None]:
    """Return a pattern for each region, or None if it is empty or no short pattern is found.

    The patterns match whole inputs, and are in Python's notation or the textbook notation.
    """
    patterns: dict[str, str | None] = dict.fromkeys(_REGIONS)
    try:
        build_region = (
            None
            if question.unsupported
            else question.budget.attempt(_MAX_BYTES_FOR_PRODUCT, partial(_region_builder, question))
        )
        if build_region is not None:
            for name, acceptance in _REGIONS.items():
                patterns[name] = _short_pattern(build_region(acceptance), question)
    except Undecided:
        # The relation is already decided, so a limit reached here only loses the patterns.
        pass
    return patterns


def _region_builder(question: Question) -> Callable[[tuple[bool, bool]], DFA]:
    """Build the product DFA of both patterns, and return a function that selects a region."""
    search = AutomatonSearch(question)
    machine, (classes, order) = search.automata.machine, in_code_point_order(search.alphabet)

    def successors(pair: tuple[int, ...]) -> list[tuple[int, ...]]:
        """Return the next pair of states for each class, in code point order."""
        row = list(zip(*map(machine.successors, pair), strict=True))
        return [row[index] for index in order]

    start: tuple[int, ...] = tuple(map(machine.start, search.automata.terms))
    table, pairs = crawl(start, successors, bool, question.budget)
    acceptances = [tuple(map(machine.accepts, pair)) for pair in pairs]

    def region(acceptance: tuple[bool, bool]) -> DFA:
        """Return the DFA of the strings on which (left, right) accept as `acceptance` says."""
        finals = frozenset(
            state for state, accepted in enumerate(acceptances) if accepted == acceptance
        )
        return DFA.from_table(TransitionTable(table.rows, table.start, finals), classes)

    return region


def _short_pattern(region: DFA, question: Question) -> str | None:
    """Return a short pattern that is verified to be equivalent to `region`, or else None."""
    seconds, notation = question.budget.seconds_left, notation_of(*question.patterns)
    if region.is_empty():
        return None
    convert = partial(pattern_text, region.graph, region.classes, notation, question.budget)
    text = question.budget.attempt(_MAX_BYTES_FOR_PATTERN, convert)
    if text is None or len(text) > _MAX_PATTERN_CHARS:
        return None
    options = Options(notation, alphabet=region.alphabet, timeout=seconds)
    if WitnessFinder(Question(text, region, options)).find(Goal.DIFFERENT) is not None:
        raise InternalError(f"the pattern {text!r} is not equivalent to the region it describes")
    return text

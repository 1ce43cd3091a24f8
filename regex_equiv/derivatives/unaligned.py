"""The automaton of disagreement.py for `finditer`, when the whole matches are not compared.

The two sides may then restart at different positions although all their groups agree, as
`\\d+(?=px)` and `(\\d+)px` do. So each side scans through its own earlier matches. Both leave the
scan after the same number of matches, and their next searches are compared.

Only the difference between the two numbers is stored, which is called the *lead*. An input on which
the lead exceeds a small bound is accepted without a comparison. So every input on which the sides
differ is accepted, but an accepted input still has to be confirmed.
"""

from collections.abc import Iterator

from ..terms.forms import EPSILON, Context, Term
from ..terms.searches import Search, Searches
from .disagreement import Disagreement, Place, Scanning
from .linear_form import Derivatives
from .moves import Move

# Corresponding matches overlap or touch if they share a group, so the lead stays within this bound
# unless the groups are in lookarounds or take no part.
MAX_LEAD = 3
_LEFT, _RIGHT = 0, 1


class UnalignedDisagreement(Disagreement):
    """Accepts the inputs on which some pair of corresponding searches sets different tags."""

    def __init__(
        self,
        derivatives: Derivatives,
        searches: list[Searches],
        scans: list[Searches],
        domain: Term,
    ) -> None:
        """`searches` and `scans` have the terms of the left side and of the right side."""
        self._searches_by_side, self._scans_by_side = searches, scans
        super().__init__(derivatives, searches[_LEFT], searches[_RIGHT], scans[_LEFT], domain)

    def _first_threads(self) -> list[tuple[tuple[Term, Term | None], Scanning | None]]:
        (left, right), (left_scans, right_scans) = self._searches_by_side, self._scans_by_side
        if left == right and left_scans == right_scans:
            return []
        first = Search.FIRST
        return [
            ((left[first], right[first]), None),
            ((left_scans[first], right_scans[first]), Scanning(True, True, 0)),
        ]

    def _moves_from(self, place: Place) -> Iterator[tuple[Move, Move, Scanning | None]]:
        if place.scanning is None:
            yield from super()._moves_from(place)
            return
        assert place.right is not None
        context = place.context
        for left, after_left in self._side_moves(_LEFT, place.left, context, place.scanning):
            for right, scanning in self._side_moves(_RIGHT, place.right, context, after_left):
                self._table.budget.tick()
                if left.mask & right.mask:
                    yield left, right, scanning if scanning.left or scanning.right else None

    def _side_moves(
        self, side: int, thread: Term, context: Context, scanning: Scanning
    ) -> Iterator[tuple[Move, Scanning]]:
        """Yield the moves of one side, each with the state of the scans after it.

        Where a scan's match ends, the first moves of the next search are yielded.
        """
        for move in self._moves.of(thread, context):
            if not scanning[side]:
                yield move, scanning
            elif move.consumes:
                yield move._replace(tags=(), marks=0), scanning
            else:
                search = Search.AFTER_EMPTY if move.tags else Search.AFTER_NONEMPTY
                # No search gives an empty match directly after one, so this recursion ends.
                for term, restarted in self._restarts(side, search, scanning):
                    for later, after in self._side_moves(side, term, context, restarted):
                        if later.mask & move.mask:
                            yield self._after_scan(move, later), after

    def _restarts(
        self, side: int, search: Search, scanning: Scanning
    ) -> Iterator[tuple[Term, Scanning]]:
        """Yield the terms with which a side can go on after it has passed one more match."""
        direction = 1 if side == _LEFT else -1
        lead = scanning.lead + direction
        scans_on = scanning._replace(lead=lead)
        stops = scans_on._replace(left=False) if side == _LEFT else scans_on._replace(right=False)
        if abs(scanning.lead) > MAX_LEAD:
            # The other side has exceeded the bound, and has set a tag that this side never sets.
            yield EPSILON, stops
        elif abs(lead) > MAX_LEAD:
            yield self._table.tag(0), stops
        elif not scanning[1 - side]:
            # The other side has chosen the search to compare, so this side must catch up with it.
            if lead == 0:
                yield self._searches_by_side[side][search], stops
            else:
                yield self._scans_by_side[side][search], scans_on
        else:
            yield self._scans_by_side[side][search], scans_on
            # The side that gets to a search first chooses whether it is the one to compare.
            if lead * direction > 0:
                yield self._searches_by_side[side][search], stops

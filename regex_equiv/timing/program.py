"""The places in a pattern, and the moves that a backtracking engine makes from each.

This works on the tree and not on terms, because ACI normalisation removes exactly the duplicate
paths that cost time.

A *scope* is the whole match, the body of a lookahead, or the body of an atomic group. The engine
tries an alternative only if no earlier one has reached the end of their innermost scope.
"""

from collections import Counter
from collections.abc import Collection
from enum import Enum
from typing import NamedTuple

from ..charset.alphabet import Alphabet
from ..runtime.budget import Budget
from ..syntax import nodes
from ..syntax.nodes import Atomic, Chars, Choice, Literal, Look, Node, Repeat, Sequence
from ..syntax.pattern import Pattern, Restart
from ..syntax.tree_facts import Widths
from .ambiguity import Rank
from .references import Unknown

EVERY_START = "every start"
"""A mode that tries a non-empty match at every position. It bounds search and finditer."""

_BYTES_PER_FRAME = 300
_BYTES_PER_PATH = 200
_BYTES_PER_POINTER = 8


class Mark(Enum):
    """The steps of the engine that are not nodes of the tree."""

    SEARCH = "try a match here, and otherwise move on"
    END_OF_MATCH = "the end of the pattern"
    END_OF_NONEMPTY_MATCH = "the end of the pattern, which fails if nothing was consumed"
    END_OF_LOOKAHEAD = "the end of a lookahead's body"
    END_OF_ATOMIC = "the end of an atomic group's body"


class Frame:
    """A place in the pattern: `node` is matched next, and then `rest`. Frames are interned.

    For a repeat, `count` iterations have begun. A repeat's or a match's frame is *fresh* if the
    latest iteration, or the match, has consumed nothing yet.
    """

    __slots__ = ("count", "has_fresh", "is_fresh", "node", "rest", "scope")

    def __init__(self, node: Node | Mark, rest: "Frame | None", count: int, is_fresh: bool) -> None:
        self.node = node
        self.rest = rest
        self.count = count
        self.is_fresh = is_fresh
        self.has_fresh: bool = is_fresh or (rest is not None and rest.has_fresh)
        self.scope: Node | Mark = node if rest is None or isinstance(node, Mark) else rest.scope
        """The mark that ends the innermost scope."""


class Path(NamedTuple):
    """How the engine got from one frame to another without consuming a character."""

    tests: tuple[Node | Frame, ...] = ()
    """The lookarounds that must hold, and the frames in atomic groups that must have failed."""
    failed: tuple[Frame, ...] = ()
    """The other frames that must have failed."""
    rank: Rank = Rank.PLAIN
    loops: tuple[Repeat | Mark, ...] = ()
    """The loops that began another iteration."""


class Move(NamedTuple):
    """A path that ends by consuming a character of `mask`, which leads to `target`."""

    mask: int
    target: Frame
    path: Path


class Program:
    """The frames of one pattern under one mode, built on demand.

    `pattern` must have a prepared tree. The engine remembers the failures of the loops `memoized`.
    At most `max_equal_paths` paths from one frame to another are kept. Two show that there is a
    choice, which is all that the class depends on.
    """

    def __init__(
        self,
        pattern: Pattern,
        mode: str,
        memoized: Collection[Node],
        alphabet: Alphabet,
        budget: Budget,
        max_equal_paths: int = 2,
    ) -> None:
        self._max_equal_paths = max_equal_paths
        self._pattern = pattern
        self._mode = mode
        self._memoized = memoized
        self._alphabet = alphabet
        self._budget = budget
        self._widths = Widths(budget)
        self._frames: dict[tuple[Node | Mark, Frame | None, int, bool], Frame] = {}
        self._pushed: dict[tuple[Node, Frame], Frame] = {}
        self._settled: dict[Frame, Frame] = {}
        self._letters: dict[str, Node] = {}
        self._has_loop: dict[Node, bool] = {}
        self._moves: dict[Frame, list[Move]] = {}
        self._certain: set[Frame] = set()
        self._tree = pattern.tree
        if mode == "fullmatch":
            self._tree = Sequence(self._tree, nodes.TEXT_END)
        elif mode in ("search", "finditer") and pattern.search_start is not None:
            self._tree = Sequence(Look(pattern.search_start), self._tree)
        self.start = self._search = self._frame(Mark.SEARCH, None)
        if nodes.TEXT_START in pattern.nodes:
            # The anchor holds only in the first frame, so no move may lead back to that frame.
            self.start = self._frame(nodes.EMPTY, self._search)

    def moves(self, frame: Frame) -> list[Move]:
        """Return the moves from `frame`, in the order in which the engine tries them."""
        if frame not in self._moves:
            self._moves[frame] = self._explore(frame)
        return self._moves[frame]

    def rank_of(self, move: Move) -> Rank:
        """Return the rank of `move`, which also depends on whether its target is sure to match."""
        self.moves(move.target)
        return max(move.path.rank, Rank.CERTAIN) if move.target in self._certain else move.path.rank

    # Frames

    def _frame(
        self, node: Node | Mark, rest: Frame | None, count: int = 0, is_fresh: bool = False
    ) -> Frame:
        key = node, rest, count, is_fresh
        if key not in self._frames:
            self._budget.hold(_BYTES_PER_FRAME)
            self._frames[key] = Frame(*key)
        return self._frames[key]

    def _push(self, node: Node, rest: Frame) -> Frame:
        """Return the frame that matches `node` and then `rest`, with a frame for each letter."""
        if (node, rest) not in self._pushed:
            frame = rest
            for factor in reversed(nodes.factors_of(node)):
                if type(factor) is Literal:
                    for char in reversed(factor.text):
                        frame = self._frame(self._letters.setdefault(char, Literal(char)), frame)
                else:
                    frame = self._frame(factor, frame)
            self._pushed[node, rest] = frame
        return self._pushed[node, rest]

    def _settle(self, frame: Frame) -> Frame:
        """Return what `frame` becomes once a character is consumed: nothing in it is fresh."""
        chain: list[Frame] = []
        rest: Frame | None = frame
        while rest is not None and rest.has_fresh and rest not in self._settled:
            chain.append(rest)
            rest = rest.rest
        rest = rest and self._settled.get(rest, rest)
        for fresh in reversed(chain):
            node = Mark.END_OF_MATCH if fresh.rest is None else fresh.node
            rest = self._settled[fresh] = self._frame(node, rest, _capped(node, fresh.count))
        assert rest is not None
        return rest

    def _attempt(self, end: Mark) -> Frame:
        """Return the first frame of one attempt to match."""
        is_fresh = self._mode in ("finditer", EVERY_START) and not self._widths.of(self._tree)[0]
        last = self._frame(end if is_fresh else Mark.END_OF_MATCH, None, 0, is_fresh)
        return self._push(self._tree, last)

    # Moves

    def _explore(self, origin: Frame) -> list[Move]:
        """Follow the paths from `origin` depth first, as the engine does, up to a character."""
        moves = []
        visits: Counter[object] = Counter()
        pending = [(origin, Path())]
        while pending:
            frame, path = pending.pop()
            visits[key := (frame, path.tests, path.rank)] += 1
            if visits[key] > self._max_equal_paths:
                continue
            self._budget.hold(_BYTES_PER_PATH + _BYTES_PER_POINTER * len(path.failed))
            node, rest = frame.node, frame.rest
            if node is Mark.SEARCH:
                pending += self._search_here(path)
            elif node is Mark.END_OF_MATCH:
                if all(type(test) is Frame for test in path.tests):
                    self._certain.add(origin)
                    pending.clear()
                if self._mode == "finditer":
                    pending += self._search_again(frame, path._replace(rank=Rank.RESTART))
            elif rest is None or (node is nodes.TEXT_START and origin is not self.start):
                continue
            elif type(node) is Chars:
                if mask := self._alphabet.mask(node.chars):
                    moves.append(Move(mask, self._settle(rest), path))
            elif type(node) is Literal and node.text:
                if letter := self._alphabet.letter_masks.get(node.text):
                    moves.append(Move(letter, self._settle(rest), path))
            else:
                pending += self._enter(frame, rest, path)
        return moves

    def _enter(self, frame: Frame, rest: Frame, path: Path) -> list[tuple[Frame, Path]]:
        """Return the ways into the node of `frame`. As on a stack, the first to try comes last."""
        node = frame.node
        if type(node) is Choice:
            options = [(self._push(child, rest), path) for child in node.children]
            return _in_order(frame, options)
        if type(node) is Repeat:
            return _in_order(frame, self._iterate_or_leave(node, frame, rest, path))
        if type(node) is Atomic:
            return [(self._push(node.children[0], self._frame(Mark.END_OF_ATOMIC, rest)), path)]
        if not isinstance(node, Look | Unknown):
            return [(rest, path)]
        branches = [(rest, path._replace(tests=(*path.tests, node)))]
        if type(node) is Look and self._costs_time(node):
            end = self._frame(Mark.END_OF_LOOKAHEAD, None)
            branches.append((self._push(node.children[0], end), path))
        return branches

    def _costs_time(self, look: Look) -> bool:
        """Return True for a lookahead that has a loop. preparation.py handles lookbehinds."""
        if look not in self._has_loop:
            inside = () if look.behind else nodes.postorder(look)
            self._budget.tick(len(inside))
            self._has_loop[look] = any(type(n) is Repeat and n.most != 1 for n in inside)
        return self._has_loop[look]

    def _iterate_or_leave(
        self, loop: Repeat, frame: Frame, rest: Frame, path: Path
    ) -> list[tuple[Frame, Path]]:
        count, body, leave = frame.count, loop.children[0], (rest, path)
        if frame.is_fresh:
            return [] if loop.on_empty.discards(loop.least - count + 1) else [leave]
        if count == loop.most:
            return [leave]
        is_fresh = loop.on_empty.applies_to_next(loop.least - count, loop.most is None)
        is_fresh = is_fresh and not self._widths.of(body)[0]
        after = self._frame(
            loop, rest, count + 1 if is_fresh else _capped(loop, count + 1), is_fresh
        )
        if count:
            merges = loop in self._memoized and count >= loop.least
            rank = max(path.rank, Rank.MEMOIZED) if merges else path.rank
            path = Path(path.tests, path.failed, rank, (*path.loops, loop))
        again = self._push(body, after), path
        return [again] if count < loop.least else [leave, again] if loop.lazy else [again, leave]

    def _search_here(self, path: Path) -> list[tuple[Frame, Path]]:
        """Return the ways to go on from a position at which a search has arrived."""
        is_bound = self._mode == EVERY_START
        options = [
            (self._attempt(Mark.END_OF_NONEMPTY_MATCH if is_bound else Mark.END_OF_MATCH), path)
        ]
        if is_bound or (self._mode in ("search", "finditer") and not self._pattern.sticky):
            stride = None if is_bound else self._pattern.stride
            skip = self._push(stride or nodes.ANY, self._search)
            options.append((skip, path._replace(loops=(*path.loops, Mark.SEARCH))))
        return _in_order(self._search, options)

    def _search_again(self, end: Frame, path: Path) -> list[tuple[Frame, Path]]:
        """Return the ways in which finditer goes on after a match."""
        if not end.is_fresh:
            return [(self._search, path)]
        options = [(self._push(nodes.ANY, self._search), path)]
        if self._pattern.restart is Restart.RETRY_NONEMPTY:
            options.insert(0, (self._attempt(Mark.END_OF_NONEMPTY_MATCH), path))
        return _in_order(end, options)


def _capped(node: Node | Mark, count: int) -> int:
    """Return the least count after which a repeat behaves as it does after `count`."""
    return min(count, node.least or 1) if type(node) is Repeat and node.most is None else count


def _in_order(frame: Frame, options: list[tuple[Frame, Path]]) -> list[tuple[Frame, Path]]:
    """Return the `options` at `frame` in reverse, each requiring that the earlier ones failed."""
    frames = tuple(option for option, _ in options)
    ordered = options[:1]
    for index, (option, (tests, failed, rank, loops)) in enumerate(options[1:], 1):
        if frame.scope is Mark.END_OF_ATOMIC:
            ordered.append((option, Path(tests + frames[:index], failed, rank, loops)))
        else:
            ordered.append((option, Path(tests, failed + frames[:index], rank, loops)))
    return ordered[::-1]

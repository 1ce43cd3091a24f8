"""What a backtracking engine spends on one input, worked out in polynomial time.

The work that follows a place in the pattern and a position in the input is the same whenever the
engine gets there. So it is computed once, and added again for each further visit.
"""

from collections.abc import Collection, Iterable, Mapping
from typing import Any, NamedTuple

from ..charset import ALL_CHARS, CODE_UNITS
from ..dialects.engines import Engine, StackLimit
from ..matching.matcher import DONE, ENTER, UNSET, Captures, Matcher, Outcome
from ..runtime.budget import Budget
from ..runtime.trampoline import Call
from ..syntax import nodes
from ..syntax.compiled_loops import CompiledLoop, LoopKind
from ..syntax.nodes import Node, Repeat, single_character
from ..syntax.pattern import Pattern, Span, Spans

_BYTES_PER_VISIT = 300
_STEPS_TO_START = 2
_PLAIN_RUN, _PLAIN_LOOP = CompiledLoop(LoopKind.RUN), CompiledLoop(LoopKind.FLAT)

_Branch = tuple[int, int, Captures]


class Cost(NamedTuple):
    """What the engine spends."""

    picoseconds: int = 0
    steps: int = 0
    """The steps that count towards the engine's limit, in the worst attempt of a search."""
    stack: int = 0
    """The most entries on the stack at one time."""
    time_to_steps: int = 0
    """The picoseconds until the end of the worst attempt."""
    time_to_stack: int = 0
    """The picoseconds until the stack is deepest."""


_FREE = Cost()


class _Goal(NamedTuple):
    """The direction of a match, the position at which it must end, and one at which it must not."""

    direction: int
    end: int | None
    not_ending_at: int


class Prices(NamedTuple):
    """How an engine runs the loops of one pattern."""

    engine: Engine
    loops: Mapping[Span, CompiledLoop]
    remembered: Collection[Span | None] = ()
    """The loops that are not tried again at a position where they have failed."""
    uneven: Span | None = None
    """An UNEVEN loop whose iterations are known to differ in length on the input."""

    def of(self, loop: Repeat) -> CompiledLoop:
        """Return how the engine runs `loop`."""
        if loop.span is not None and loop.span in self.loops:
            return self.loops[loop.span]
        return _PLAIN_LOOP if single_character(loop.children[0]) is None else _PLAIN_RUN

    def of_entering(self, tree: Node) -> dict[Node, Cost]:
        """Return the cost of entering each node of `tree`, without that of its parts."""
        engine, costs = self.engine, {}
        counts_branches = engine.step_limit is not None and engine.step_limit.counts_branches
        # With each node come the innermost loop around it, and whether it is that loop's body.
        pending: list[tuple[Node, Repeat | None, bool]] = [(tree, None, False)]
        while pending:
            node, loop, is_body = pending.pop()
            kind = self.of(loop).kind if loop else None
            is_step = kind is not LoopKind.RUN and (is_body or type(node) is not nodes.Sequence)
            is_branch = is_body or isinstance(node, nodes.Group | nodes.Look | nodes.Choice)
            entries = 0
            if engine.stack is not None and loop is not None and kind is LoopKind.STACKED:
                entries = self._entries(node, engine.stack)
                if is_body:
                    entries += engine.stack.iteration + engine.stack.reset * len(loop.resets)
            elif is_body and loop and self.uneven is not None and loop.span == self.uneven:
                entries = 1
            costs[node] = Cost(
                engine.step_picoseconds if is_step else 0,
                int(counts_branches and is_step and is_branch),
                entries,
            )
            if type(node) is Repeat and node.most != 1:
                pending.append((node.children[0], node, True))
            else:
                pending += ((child, loop, False) for child in node.children)
        return costs

    def _entries(self, node: Node, stack: StackLimit) -> int:
        """Return the entries that `node` leaves on the stack while the rest is matched."""
        if type(node) is nodes.Choice:
            return stack.choice
        if type(node) is nodes.Chars and self.engine.has_latin1_code:
            # V8 makes a choice between single code units and kinds of pairs.
            return 0 if node.chars <= CODE_UNITS else 2 * stack.choice
        if type(node) is nodes.Group:
            return stack.group
        if type(node) is not Repeat:
            return 0 if type(node) is nodes.Sequence else stack.atom
        if self.of(node).is_possessive or node.least == node.most:
            return stack.atom
        return stack.run if self.of(node).kind is LoopKind.RUN and node.most != 1 else 1


class Profiler(Matcher):
    """Finds the Cost of one input. `entering` is the result of `prices.of_entering`."""

    def __init__(
        self,
        pattern: Pattern,
        text: str,
        prices: Prices,
        entering: Mapping[Node, Cost],
        budget: Budget,
    ) -> None:
        super().__init__(pattern, text, budget)
        self._prices = prices
        self._entering = entering
        first = pattern.tree
        while isinstance(first, nodes.Sequence | nodes.Group):
            first = first.children[0]
        self._prefix = first.text[:1] if type(first) is nodes.Literal else ""
        self._known: dict[object, tuple[Outcome | None, Cost]] = {}
        self._time = self._steps = self._peak = 0
        """What has been spent, and would be spent again. `_peak` is a depth of the stack."""
        self._time_once = self._steps_once = 0
        """What has been spent on the failures that the engine remembers."""
        self._depth = 0
        self._records = Cost()

    def cost(self, mode: str) -> Cost:
        """Return what the engine spends on the input under `mode`."""
        # Engines first check that the input is long enough for a match.
        if len(self._text) >= self._widths.of(self._pattern.tree)[0]:
            self.matches(mode)
        return self._records._replace(picoseconds=self._elapsed)

    @property
    def _elapsed(self) -> int:
        return self._time + self._time_once

    def _spend(self, cost: Cost) -> None:
        self._time += cost.picoseconds
        self._steps += cost.steps
        if (depth := self._depth + cost.stack) > self._peak:
            self._peak = depth
            if depth > self._records.stack:
                self._records = self._records._replace(stack=depth, time_to_stack=self._elapsed)

    def _first_match(
        self, starts: Iterable[int], end: int | None, not_ending_at: int = UNSET
    ) -> tuple[int, Spans] | None:
        if self._prices.remembered or not self._prices.engine.backtracks:
            # The engine forgets its failures between searches.
            self._known.clear()
        return super()._first_match(starts, end, not_ending_at)

    def _match(
        self,
        tree: Node,
        position: int,
        captures: Captures,
        direction: int,
        failed: Any,
        end: int | None = None,
        not_ending_at: int = UNSET,
        all_ends: set[int] | None = None,
    ) -> Call[Outcome | None]:
        if tree is self._pattern.tree:
            engine = self._prices.engine
            # A search for the letter that every match begins with is as fast as a run.
            if not self._text.startswith(self._prefix, position):
                self._time += engine.run_picoseconds
                return None
            self._time += _STEPS_TO_START * engine.step_picoseconds
        branch = self._intern_frame(tree, ENTER, UNSET, DONE), position, captures
        outcome = yield from self._explore(branch, _Goal(direction, end, not_ending_at))
        if tree is self._pattern.tree:
            if (steps := self._steps + self._steps_once) > self._records.steps:
                self._records = self._records._replace(steps=steps, time_to_steps=self._elapsed)
            self._steps = self._steps_once = 0
        return outcome

    def _can_run_backwards(self, body: Node) -> bool:
        """Return False, because an engine that matches a lookbehind forwards tries each length."""
        return False

    def _explore(self, branch: _Branch, goal: _Goal) -> Call[Outcome | None]:
        """Return the first match that goes on from `branch`, and spend the cost of finding it."""
        frame, position, captures = branch
        if frame == DONE:
            is_match = position != goal.not_ending_at and goal.end in (None, position)
            return (position, captures) if is_match else None
        key = frame, position, captures[1], goal
        if key in self._known:
            outcome, cost = self._known[key]
            self._spend(cost)
            return outcome
        self._budget.hold(_BYTES_PER_VISIT)
        time, steps, peak = self._time, self._steps, self._peak
        self._peak = self._depth
        outcome = yield from self._try_branches(branch, goal)
        cost = Cost(self._time - time, self._steps - steps, self._peak - self._depth)
        self._peak = max(self._peak, peak)
        if outcome is None and self._is_remembered(*self._frames[frame][:2]):
            self._time_once += cost.picoseconds
            self._steps_once += cost.steps
            self._time, self._steps, self._peak = time, steps, peak
            cost = Cost(self._prices.engine.run_picoseconds)
        self._known[key] = outcome, cost
        return outcome

    def _try_branches(self, branch: _Branch, goal: _Goal) -> Call[Outcome | None]:
        node, progress, _, rest = self._frames[branch[0]]
        own = self._entering.get(node, _FREE) if progress == ENTER else _FREE
        self._spend(own)
        self._depth += own.stack
        if isinstance(node, nodes.Look | nodes.Atomic):
            branches = yield from self._after_nested_match(node, branch, goal.direction)
        else:
            branches = self._branches(branch, goal.direction)
        outcome: Outcome | None = None
        while branches and outcome is None:
            following = branches.pop()
            if type(node) is Repeat and following[0] == rest:
                self._steps += 1
            outcome = yield self._explore(following, goal)
        self._depth -= own.stack
        return outcome

    def _is_remembered(self, node: Node, progress: int) -> bool:
        if not self._prices.engine.backtracks:
            return True
        return type(node) is Repeat and progress > 0 and node.span in self._prices.remembered

    def _after_nested_match(
        self, node: nodes.Look | nodes.Atomic, branch: _Branch, direction: int
    ) -> Call[list[_Branch]]:
        """Return the way on after a lookaround or an atomic group, if there is one."""
        frame, position, captures = branch
        rest = self._frames[frame][3]
        if isinstance(node, nodes.Atomic):
            outcome = yield self._match(node.children[0], position, captures, direction, {})
            return [] if outcome is None else [(rest, *outcome)]
        outcome = yield self._look(node, position, captures)
        if (outcome is None) != node.negative:
            return []
        return [(rest, position, captures if outcome is None else outcome[1])]

    def _branches(self, branch: _Branch, direction: int) -> list[_Branch]:
        """Return the ways on from any other node. The first to try comes last."""
        frame, position, captures = branch
        node, progress, started_at, rest = self._frames[frame]
        if isinstance(node, nodes.Literal | nodes.Chars | nodes.Backreference):
            stop = self._consume(node, position, captures, direction)
            compared = self._compared_length(node, position, captures, direction)
            self._time += compared * self._prices.engine.run_picoseconds
            return [] if stop is None else [(rest, stop, captures)]
        if not isinstance(node, Repeat):
            return self._descend(node, progress, rest, position, captures, direction)
        branches = self._repeat(node, max(progress, 0), started_at, rest, position, captures)
        if self._prices.of(node).kind is not LoopKind.RUN:
            return branches
        engine, chars = self._prices.engine, single_character(node.children[0])
        if not (engine.jumps_over_dot_all and chars == ALL_CHARS and not node.lazy):
            self._time += engine.run_picoseconds
        if chars is None or direction < 0:
            return branches
        # A run reads its character itself, which saves a visit for each one.
        char = self._text[position : position + 1]
        is_read = bool(char) and char in chars
        has_exit = len(branches) < 2 or not self._skips_exit(node, is_read, char, rest)
        tried = []
        for following, _, _ in branches:
            if following == rest and has_exit:
                tried.append((rest, position, captures))
            elif following != rest and is_read:
                tried.append((self._frames[following][3], position + 1, captures))
        return tried

    def _skips_exit(self, run: Repeat, can_read: bool, char: str, rest: int) -> bool:
        """Return True if the engine does not try to end a run before `char` and go on at `rest`."""
        if self._prices.of(run).is_possessive:
            return can_read
        # Engines look for the letter that follows a greedy run before they try to go on.
        if run.lazy or self._first_letter(rest) in ("", char):
            return False
        self._time += self._prices.engine.run_picoseconds
        limit = self._prices.engine.step_limit
        if limit and (limit.counts_branches or single_character(run.children[0]) == ALL_CHARS):
            self._steps += 1
        return True

    def _first_letter(self, frame: int) -> str:
        """Return the letter with which the next item of a sequence begins, or "" if it has none."""
        if frame == DONE or type(self._frames[frame][0]) is not nodes.Sequence:
            return ""
        sequence, progress, _, _ = self._frames[frame]
        following = sequence.children[progress + 1]
        return following.text[:1] if type(following) is nodes.Literal else ""

"""A backtracking matcher that runs the tree of one pattern on one string.

The matcher remembers where it has failed, so it takes polynomial time. The degree grows only with
nested lookarounds and with the number of groups that are referred to.

A *frame* is a continuation: a node that is being matched, and the frame to go on with afterwards. A
*branch* is a frame's number, a position and the captures, waiting on the backtracking stack.
In a list of branches, the last one is tried first. A *run* is a repeat of one character.
"""

from collections.abc import Iterable, Iterator
from typing import Any

from ..charset import CharSet
from ..runtime.budget import Budget
from ..runtime.trampoline import Call, run
from ..syntax import nodes
from ..syntax.nodes import Node
from ..syntax.pattern import Pattern, Preference, Restart, Span, Spans
from ..syntax.tree_facts import PLAIN_TYPES, UNBOUNDED_WIDTH, Widths
from ..text import common_prefix_length

_OPEN, _CLOSE, _RESET = range(3)
# The captures: a linked list of (group, event, position, earlier events) to replay
# after a match, and the present state of the groups that are referred to.
Captures = tuple[Any, tuple["_GroupState", ...]]
# A group's span, and the position at which the group was opened if it is still open.
_GroupState = tuple[Span | None, int]
# The end position and the captures of a successful match.
Outcome = tuple[int, Captures]
# A frame: (node, progress within the node, where its iteration began, number of the next frame).
_Frame = tuple[Node, int, int, int]
# The configurations that a search has tried. For a run, the value is the range of ends tried.
_Tried = dict[object, range]
# The number of the frame that has nothing left to match.
DONE = 0
UNSET = -1
# The progress of a frame whose node has not been started.
ENTER = -1
# The progress of a frame that stands for the untried ends of a run.
_RUN_ENDS = -2
_NO_RANGE = range(0)
_REVERSIBLE_TYPES = PLAIN_TYPES - {nodes.Group} | {nodes.Look}
_UNMATCHED_GROUP: _GroupState = None, UNSET

_BYTES_PER_GROUP_SPAN = 16
_BYTES_PER_EVENT = 130
_BYTES_PER_REFERENCED_GROUP = 8
_BYTES_PER_FRAME = 200
_BYTES_PER_CONFIGURATION = 170
_BYTES_PER_END_POSITION = 60


def _apply_event(group: _GroupState, event: int, position: int) -> _GroupState:
    """Return the state of a group after it is opened, closed or reset at `position`."""
    span, started_at = group
    if event == _CLOSE:
        return (min(started_at, position), max(started_at, position)), UNSET
    return (span, position) if event == _OPEN else _UNMATCHED_GROUP


class TooMuchBacktracking(Exception):
    """A Matcher that was given `max_steps` has used them all."""


class Matcher:
    """Finds the matches of one pattern in one text.

    With `max_steps`, the matcher does not remember its failures, just as real engines do not, and
    raises TooMuchBacktracking after that many steps. This tells whether a real engine would finish.
    `steps_left` counts down from `max_steps`.
    """

    def __init__(
        self, pattern: Pattern, text: str, budget: Budget, max_steps: int | None = None
    ) -> None:
        self._pattern = pattern
        self._text = text
        self._budget = budget
        self.steps_left = max_steps
        self._widths = Widths(budget)
        self._frames: list[Any] = [None]
        self._frame_numbers: dict[_Frame, int] = {}
        self._known_ends: dict[tuple[Node, int], set[int]] = {}
        self._known_runs: dict[Node, range] = {}
        """For each repeat of one character, the last stretch of the text that it could match."""
        self._known_reversible: dict[Node, bool] = {}
        self._slots = {number: slot for slot, number in enumerate(pattern.referenced_groups)}

    def matches(self, mode: str) -> list[Spans]:
        """Return the matches that `mode` reports: at most one, except under "finditer"."""
        if mode == "finditer":
            return list(self._find_all())
        if mode == "search":
            found = self._search(0)
        else:
            found = self._first_match([0], len(self._text) if mode == "fullmatch" else None)
        return [] if found is None else [found[1]]

    def _find_all(self) -> Iterator[Spans]:
        """Yield the matches of finditer, restarting after each one as the pattern's engine does."""
        restart = self._pattern.restart
        found = self._search(0)
        while found is not None:
            start, spans = found
            yield spans
            assert spans[0] is not None
            end = spans[0][1]
            if start < end:
                found = self._search(end)
                is_adjacent = found is not None and found[1][0] == (end, end)
                if is_adjacent and restart is Restart.ADVANCE_AND_SKIP_ADJACENT:
                    found = self._search(end + 1)
            elif restart is Restart.RETRY_NONEMPTY:
                found = self._search(end, not_ending_at=end)
                if found is None and self._pattern.sticky:
                    found = self._search(end + 1)
            else:
                found = self._search(end + 1)

    def _search(self, first: int, not_ending_at: int = UNSET) -> tuple[int, Spans] | None:
        """Return the start and spans of the first match at or after `first`, or None."""
        text, allowed = self._text, self._pattern.search_start
        last = min(first, len(text)) if self._pattern.sticky else len(text)
        starts: Iterable[int] = range(first, last + 1)
        if self._pattern.stride is not None:
            starts = self._stride_positions(self._pattern.stride, first, last)
        if isinstance(allowed, nodes.Chars):
            starts = (at for at in starts if at < len(text) and text[at] in allowed.chars)
        return self._first_match(starts, None, not_ending_at)

    def _stride_positions(self, stride: Node, position: int, last: int) -> Iterator[int]:
        """Yield the starts up to `last` that a search tries if it advances by matching `stride`."""
        while position <= last:
            yield position
            outcome = run(self._match(stride, position, (None, ()), 1, {}))
            position = last + 1 if outcome is None else outcome[0]

    def _first_match(
        self, starts: Iterable[int], end: int | None, not_ending_at: int = UNSET
    ) -> tuple[int, Spans] | None:
        """Return the first of `starts` at which the pattern matches, with the spans, or None.

        The match must end at `end` if that is given, and must not end at `not_ending_at`.
        """
        captures = None, (_UNMATCHED_GROUP,) * len(self._slots)
        failed: _Tried = {}
        for start in starts:
            tree = self._pattern.tree
            ends: set[int] | None = (
                set() if self._pattern.preference is Preference.LONGEST and end is None else None
            )
            outcome = run(self._match(tree, start, captures, 1, failed, end, not_ending_at, ends))
            if ends or (outcome is not None and self._pattern.preference is Preference.LONGEST):
                return start, ((start, max(ends) if ends else len(self._text)),)
            if outcome is not None:
                return start, self._spans(start, outcome[0], outcome[1][0])
        return None

    def _spans(self, start: int, stop: int, chain: Any) -> Spans:
        """Return the spans of a match from `start` to `stop`, by replaying the events `chain`."""
        events = [(0, _CLOSE, stop)]
        while chain is not None:
            events.append(chain[:3])
            chain = chain[3]
        groups = [(None, start), *[_UNMATCHED_GROUP] * self._pattern.group_count]
        self._budget.hold(_BYTES_PER_GROUP_SPAN * len(groups))
        for number, event, position in reversed(events):
            groups[number] = _apply_event(groups[number], event, position)
        return tuple(span for span, _ in groups)

    def _record_event(self, captures: Captures, number: int, event: int, position: int) -> Captures:
        """Return `captures` after `event` has happened to group `number` at `position`."""
        chain, referenced = captures
        self._budget.hold(_BYTES_PER_EVENT + _BYTES_PER_REFERENCED_GROUP * len(referenced))
        if (slot := self._slots.get(number)) is not None:
            changed = _apply_event(referenced[slot], event, position)
            referenced = (*referenced[:slot], changed, *referenced[slot + 1 :])
        return (number, event, position, chain), referenced

    def _intern_frame(self, node: Node, progress: int, started_at: int, rest: int) -> int:
        """Return the number of a frame. Numbers make a continuation cheap to hash and to store."""
        frame = node, progress, started_at, rest
        number = self._frame_numbers.get(frame)
        if number is None:
            self._budget.hold(_BYTES_PER_FRAME)
            number = self._frame_numbers[frame] = len(self._frames)
            self._frames.append(frame)
        return number

    def _match(
        self,
        tree: Node,
        position: int,
        captures: Captures,
        direction: int,
        failed: _Tried,
        end: int | None = None,
        not_ending_at: int = UNSET,
        all_ends: set[int] | None = None,
    ) -> Call[Outcome | None]:
        """Return the end and captures of the first match of `tree` from `position`, or None.

        `direction` is 1 to match forwards and -1 to match backwards. If `all_ends` is given, add
        the end of every possible match to it and return None.
        """
        pending = [(self._intern_frame(tree, ENTER, UNSET, DONE), position, captures)]
        while pending:
            frame, position, captures = pending.pop()
            if frame == DONE:
                if all_ends is not None:
                    all_ends.add(position)
                elif position != not_ending_at and end in (None, position):
                    return position, captures
                continue
            node, progress, started_at, rest = self._frames[frame]
            if progress == _RUN_ENDS:
                pending += self._next_end_of_run(frame, position, captures, failed)
                continue
            if not self._visit(frame, position, captures, failed):
                continue
            if isinstance(node, nodes.Literal | nodes.Chars | nodes.Backreference):
                stop = self._consume(node, position, captures, direction)
                if stop is not None:
                    pending.append((rest, stop, captures))
            elif isinstance(node, nodes.Repeat):
                chars = nodes.single_character(node.children[0])
                if direction > 0 and self.steps_left is None and chars:
                    pending += self._match_run(node, chars, rest, position, captures)
                else:
                    pending += self._repeat(
                        node, max(progress, 0), started_at, rest, position, captures
                    )
            elif isinstance(node, nodes.Look):
                outcome = yield self._look(node, position, captures)
                if (outcome is None) == node.negative:
                    pending.append((rest, position, captures if outcome is None else outcome[1]))
            elif isinstance(node, nodes.Atomic):
                outcome = yield self._match(node.children[0], position, captures, direction, {})
                if outcome is not None:
                    pending.append((rest, *outcome))
            elif isinstance(node, nodes.Intersection | nodes.Complement):
                ends = yield self._boolean_ends(node, position, captures)
                pending += [(rest, stop, captures) for stop in sorted(ends)]
            else:
                pending += self._descend(node, progress, rest, position, captures, direction)
        return None

    def _visit(self, frame: int, position: int, captures: Captures, failed: _Tried) -> bool:
        """Record a visit to a configuration, and return False if it has been tried before."""
        if self.steps_left is not None:
            self.steps_left -= 1
            if self.steps_left < 0:
                raise TooMuchBacktracking
            self._budget.tick(2)
            return True
        configuration = frame, position, captures[1]
        if configuration in failed:
            return False
        self._budget.hold(_BYTES_PER_CONFIGURATION)
        self._budget.tick(len(captures[1]))
        failed[configuration] = _NO_RANGE
        return True

    def _consume(
        self,
        node: nodes.Literal | nodes.Chars | nodes.Backreference,
        position: int,
        captures: Captures,
        direction: int,
    ) -> int | None:
        """Return the position after matching the leaf `node`, or None if it does not match."""
        text = self._text
        if isinstance(node, nodes.Chars):
            index = position if direction > 0 else position - 1
            is_match = 0 <= index < len(text) and text[index] in node.chars
            return position + direction if is_match else None
        if isinstance(node, nodes.Literal):
            wanted, fold = node.text, None
        elif (span := captures[1][self._slots[node.number]][0]) is None:
            return position if node.unset_matches else None
        else:
            wanted, fold = text[span[0] : span[1]], node.fold
        stop = position + direction * len(wanted)
        if not 0 <= stop <= len(text):
            return None
        self._budget.tick(len(wanted) if fold else len(wanted) // 1024)
        found = text[min(position, stop) : max(position, stop)]
        if self.steps_left is not None and isinstance(node, nodes.Backreference):
            self.steps_left -= self._compared_length(node, position, captures, direction)
        if fold is None:
            return stop if found == wanted else None
        return (
            stop
            if all(
                found_char in fold(wanted_char)
                for wanted_char, found_char in zip(wanted, found, strict=True)
            )
            else None
        )

    def _compared_length(
        self, node: Node, position: int, captures: Captures, direction: int
    ) -> int:
        """Return how many characters of a backreference match. For any other node, return 0."""
        if not isinstance(node, nodes.Backreference):
            return 0
        if (span := captures[1][self._slots[node.number]][0]) is None:
            return 0
        start = position if direction > 0 else max(position - (span[1] - span[0]), 0)
        wanted = self._text[span[0] : span[1]]
        return common_prefix_length(wanted, self._text[start : start + len(wanted)])

    def _descend(
        self,
        node: Node,
        progress: int,
        rest: int,
        position: int,
        captures: Captures,
        direction: int,
    ) -> list[tuple[int, int, Captures]]:
        """Return the branches of a sequence, choice, group, conditional, boundary or automaton."""
        children = node.children
        if isinstance(node, nodes.Sequence):
            index = progress + 1
            if index + 1 < len(children):
                rest = self._intern_frame(node, index, UNSET, rest)
            children = (children[index if direction > 0 else ~index],)
        elif isinstance(node, nodes.Group):
            if progress != ENTER:
                return [
                    (rest, position, self._record_event(captures, node.number, _CLOSE, position))
                ]
            captures = self._record_event(captures, node.number, _OPEN, position)
            rest = self._intern_frame(node, 0, UNSET, rest)
        elif isinstance(node, nodes.Conditional):
            yes, no = children
            is_unset = captures[1][self._slots[node.number]][0] is None
            children = (no if is_unset else yes,)
        elif isinstance(node, nodes.Boundary):
            # Dialects move only the start of the whole match.
            return [(rest, position, self._record_event(captures, 0, _OPEN, position))]
        elif isinstance(node, nodes.GivenAutomaton):
            return self._step_automaton(node, progress, rest, position, captures)
        return [
            (self._intern_frame(child, ENTER, UNSET, rest), position, captures)
            for child in children[::-1]
        ]

    def _repeat(
        self,
        node: nodes.Repeat,
        count: int,
        started_at: int,
        rest: int,
        position: int,
        captures: Captures,
    ) -> list[tuple[int, int, Captures]]:
        """Return the branches of a repeat after `count` iterations: iterate again, or leave."""
        leave = rest, position, captures
        if started_at == position:
            return [] if node.on_empty.discards(node.least - count + 1) else [leave]
        if count == node.most:
            return [leave]
        checks_for_empty = node.on_empty.applies_to_next(node.least - count, node.most is None)
        checks_for_empty = checks_for_empty and self._widths.of(node.children[0])[0] == 0
        next_count = min(count + 1, node.least + 1) if node.most is None else count + 1
        after = self._intern_frame(node, next_count, position if checks_for_empty else UNSET, rest)
        for number in node.resets:
            captures = self._record_event(captures, number, _RESET, position)
        again = self._intern_frame(node.children[0], ENTER, UNSET, after), position, captures
        if count < node.least:
            return [again]
        return [again, leave] if node.lazy else [leave, again]

    def _match_run(
        self, node: nodes.Repeat, chars: CharSet, rest: int, position: int, captures: Captures
    ) -> list[tuple[int, int, Captures]]:
        """Match a repeat of one character in one step, however large its counts are."""
        text, known = self._text, self._known_runs.get(node, _NO_RANGE)
        end = position
        while end not in known and end < len(text) and text[end] in chars:
            end += 1
        self._budget.tick(1 + (end - position) // 4)
        if end in known:
            end = known.stop
        if position < end and position not in known:
            self._known_runs[node] = range(position, end)
        nearest = position + node.least
        farthest = end if node.most is None else min(end, position + node.most)
        if nearest > farthest:
            return []
        first, last = (nearest, farthest) if node.lazy else (farthest, nearest)
        return [(self._intern_frame(node, _RUN_ENDS, last, rest), first, captures)]

    def _next_end_of_run(
        self, frame: int, position: int, captures: Captures, failed: _Tried
    ) -> list[tuple[int, int, Captures]]:
        """Return branches for the end `position` of a run and its later ends, except those tried.

        Without that exception, a search would try the ends of a long run once for each start.
        """
        node, _, last, rest = self._frames[frame]
        step = 1 if node.lazy else -1
        key = node, rest, captures[1]
        tried = failed.get(key, _NO_RANGE)
        self._budget.tick(2)
        if position in tried:
            branches, position = [], tried[-1] if node.lazy else tried[0]
        else:
            start, position = position, self._next_possible_end(rest, position, last)
            branches = [(rest, position, captures)]
            low, high = sorted((start, position))
            if tried and low <= tried.stop and tried.start <= high + 1:
                low, high = min(low, tried.start), max(high, tried[-1])
            failed[key] = range(low, high + 1)
        return (
            [(frame, position + step, captures), *branches]
            if (last - position) * step > 0
            else branches
        )

    def _next_possible_end(self, rest: int, first: int, last: int) -> int:
        """Return the first place from `first` to `last` at which the frame `rest` may match.

        If the frame needs a literal that occurs at none of them, return `last`.
        """
        while rest != DONE and first != last:
            node, progress, _, rest = self._frames[rest]
            if isinstance(node, nodes.Sequence):
                node = node.children[progress + 1]
                if isinstance(node, nodes.Literal) and node.text:
                    find = self._text.find if first < last else self._text.rfind
                    self._budget.tick(abs(first - last) // 1024)
                    found = find(node.text[0], min(first, last), max(first, last) + 1)
                    return last if found < 0 else found
                break
            if not isinstance(node, nodes.Group):
                break
        return first

    def _look(self, node: nodes.Look, position: int, captures: Captures) -> Call[Outcome | None]:
        """Return the first match of a lookaround's body at `position`, or None."""
        body = node.children[0]
        if not node.behind or node.backwards or self._can_run_backwards(body):
            return (yield from self._match(body, position, captures, -1 if node.behind else 1, {}))
        for alternative in body.children if isinstance(body, nodes.Choice) else (body,):
            least, most = self._widths.of(alternative)
            for width in range(min(most, position), least - 1, -1):
                start = position - width
                outcome = yield from self._match(alternative, start, captures, 1, {}, position)
                if outcome is not None:
                    return outcome
        return None

    def _can_run_backwards(self, body: Node) -> bool:
        """Return True for a lookbehind's body that has no maximum length and captures nothing.

        Trying such a body from every earlier position would take quadratic time.
        """
        if body not in self._known_reversible:
            is_unbounded = self._widths.of(body)[1] >= UNBOUNDED_WIDTH
            types = set(map(type, nodes.postorder(body)))
            self._known_reversible[body] = is_unbounded and types <= _REVERSIBLE_TYPES
        return self._known_reversible[body]

    def _boolean_ends(self, node: Node, position: int, captures: Captures) -> Call[set[int]]:
        """Return the positions at which an intersection or a complement from `position` can end."""
        if (node, position) not in self._known_ends:
            self._budget.hold(_BYTES_PER_END_POSITION * (len(self._text) + 1 - position))
            ends = set(range(position, len(self._text) + 1))
            for child in node.children:
                reached: set[int] = set()
                yield self._match(child, position, captures, 1, {}, all_ends=reached)
                ends = ends - reached if isinstance(node, nodes.Complement) else ends & reached
            self._known_ends[node, position] = ends
        return self._known_ends[node, position]

    def _step_automaton(
        self, graph: nodes.GivenAutomaton, state: int, rest: int, position: int, captures: Captures
    ) -> list[tuple[int, int, Captures]]:
        """Return the branches from `state` of a given automaton: accept, or read a character."""
        if state == ENTER:
            return [
                (self._intern_frame(graph, start, UNSET, rest), position, captures)
                for start in graph.starts
            ]
        branches = [(rest, position, captures)] if state in graph.finals else []
        if position < len(self._text):
            branches += [
                (self._intern_frame(graph, target, UNSET, rest), position + 1, captures)
                for label, target in graph.edges[state]
                if self._text[position] in graph.labels[label]
            ]
        return branches

"""A backtracking matcher for trees: what one pattern does on one string.

It remembers where it has failed, so it takes polynomial time; the degree grows only with nested
lookarounds and with the number of groups that are referred to.
"""

from collections.abc import Iterable, Iterator
from typing import Any

from ..charset import CharSet
from ..runtime.budget import Budget
from ..runtime.trampoline import Call, run
from ..syntax import nodes
from ..syntax.analysis import PLAIN_TYPES, UNBOUNDED_WIDTH, Widths
from ..syntax.nodes import Node
from ..syntax.pattern import Pattern, Restart, Span, Spans

_OPEN, _CLOSE, _RESET = range(3)
# What has happened to the groups: a chain of (group, event, position, earlier chain) to replay
# after a match, and the present state of the groups that are referred to.
_Marks = tuple[Any, tuple["_GroupState", ...]]
# A group's span, and where its current attempt began.
_GroupState = tuple[Span | None, int]
_Outcome = tuple[int, _Marks]
# What remains to be matched: (node, how far into it, where its iteration began, the rest).
_Frame = tuple[Node, int, int, int]
# The places that a search has tried. For each run it also has the range of ends that it has tried.
_Tried = dict[object, range]
_DONE = 0
_UNSET = -1
_ENTER = -1
# As the progress of a frame: the frame stands for the remaining ends of a run of one character.
_RUN_ENDS = -2
_NO_RANGE = range(0)
_REVERSIBLE_TYPES = PLAIN_TYPES - {nodes.Group} | {nodes.Look}
_NO_PART: _GroupState = None, _UNSET


def _after(group: _GroupState, event: int, position: int) -> _GroupState:
    span, began = group
    if event == _CLOSE:
        return (min(began, position), max(began, position)), _UNSET
    return (span, position) if event == _OPEN else _NO_PART


class TooMuchBacktracking(Exception):
    """A matcher without memory, as real engines are, took more steps than allowed."""


class Matcher:
    """With `max_steps` it forgets its failures, to tell whether a real engine would finish."""

    def __init__(
        self, pattern: Pattern, text: str, budget: Budget, max_steps: int | None = None
    ) -> None:
        self._pattern = pattern
        self._text = text
        self._budget = budget
        self._steps_left = max_steps
        self._widths = Widths(budget)
        self._frames: list[Any] = [None]
        self._frame_numbers: dict[_Frame, int] = {}
        self._known_ends: dict[tuple[Node, int], set[int]] = {}
        self._known_runs: dict[Node, range] = {}
        """For each repeat of one character, the last stretch of the text that it could match."""
        self._known_reversible: dict[Node, bool] = {}
        self._slots = {number: slot for slot, number in enumerate(pattern.referenced_groups)}

    def matches(self, mode: str) -> list[Spans]:
        """Every match that `mode` reports: none or one, except under "finditer"."""
        if mode == "finditer":
            return list(self._iterate())
        if mode == "search":
            found = self._search(0)
        else:
            found = self._attempt([0], len(self._text) if mode == "fullmatch" else None)
        return [] if found is None else [found[1]]

    def _iterate(self) -> Iterator[Spans]:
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

    def _search(self, first: int, not_ending_at: int = _UNSET) -> tuple[int, Spans] | None:
        text, allowed = self._text, self._pattern.search_start
        last = min(first, len(text)) if self._pattern.sticky else len(text)
        starts: Iterable[int] = range(first, last + 1)
        if self._pattern.stride is not None:
            starts = self._strides(self._pattern.stride, first, last)
        if isinstance(allowed, nodes.Chars):
            starts = (at for at in starts if at < len(text) and text[at] in allowed.chars)
        return self._attempt(starts, None, not_ending_at)

    def _strides(self, stride: Node, position: int, last: int) -> Iterator[int]:
        while position <= last:
            yield position
            outcome = run(self._match(stride, position, (None, ()), 1, {}))
            position = last + 1 if outcome is None else outcome[0]

    def _attempt(
        self, starts: Iterable[int], end: int | None, not_ending_at: int = _UNSET
    ) -> tuple[int, Spans] | None:
        """The first match from one of `starts`, with the start that gave it."""
        marks = None, (_NO_PART,) * len(self._slots)
        failed: _Tried = {}
        for start in starts:
            tree = self._pattern.tree
            ends: set[int] | None = set() if self._pattern.prefers_longest and end is None else None
            outcome = run(self._match(tree, start, marks, 1, failed, end, not_ending_at, ends))
            if ends or (outcome is not None and self._pattern.prefers_longest):
                return start, ((start, max(ends) if ends else len(self._text)),)
            if outcome is not None:
                return start, self._spans(start, outcome[0], outcome[1][0])
        return None

    def _spans(self, start: int, stop: int, chain: Any) -> Spans:
        events = [(0, _CLOSE, stop)]
        while chain is not None:
            events.append(chain[:3])
            chain = chain[3]
        groups = [(None, start), *[_NO_PART] * self._pattern.group_count]
        self._budget.hold(16 * len(groups))
        for number, event, position in reversed(events):
            groups[number] = _after(groups[number], event, position)
        return tuple(span for span, _ in groups)

    def _marked(self, marks: _Marks, number: int, event: int, position: int) -> _Marks:
        chain, referenced = marks
        self._budget.hold(130 + 8 * len(referenced))
        if (slot := self._slots.get(number)) is not None:
            changed = _after(referenced[slot], event, position)
            referenced = (*referenced[:slot], changed, *referenced[slot + 1 :])
        return (number, event, position, chain), referenced

    def _push(self, node: Node, progress: int, began: int, rest: int) -> int:
        """Frames are numbered so that "what remains" is cheap to remember."""
        frame = node, progress, began, rest
        number = self._frame_numbers.get(frame)
        if number is None:
            self._budget.hold(200)
            number = self._frame_numbers[frame] = len(self._frames)
            self._frames.append(frame)
        return number

    def _match(
        self,
        tree: Node,
        position: int,
        marks: _Marks,
        direction: int,
        failed: _Tried,
        end: int | None = None,
        not_ending_at: int = _UNSET,
        all_ends: set[int] | None = None,
    ) -> Call[_Outcome | None]:
        """The first way to match `tree`; or with `all_ends`, collect where every way ends."""
        pending = [(self._push(tree, _ENTER, _UNSET, _DONE), position, marks)]
        while pending:
            frame, position, marks = pending.pop()
            if frame == _DONE:
                if all_ends is not None:
                    all_ends.add(position)
                elif position != not_ending_at and end in (None, position):
                    return position, marks
                continue
            node, progress, began, rest = self._frames[frame]
            if progress == _RUN_ENDS:
                pending += self._next_end_of_run(frame, position, marks, failed)
                continue
            if not self._is_new(frame, position, marks, failed):
                continue
            if isinstance(node, nodes.Literal | nodes.Chars | nodes.Backreference):
                stop = self._consume(node, position, marks, direction)
                if stop is not None:
                    pending.append((rest, stop, marks))
            elif isinstance(node, nodes.Repeat):
                chars = nodes.single_character(node.children[0])
                if direction > 0 and self._steps_left is None and chars:
                    pending += self._run(node, chars, rest, position, marks)
                else:
                    pending += self._repeat(node, max(progress, 0), began, rest, position, marks)
            elif isinstance(node, nodes.Look):
                outcome = yield self._look(node, position, marks)
                if (outcome is None) == node.negative:
                    pending.append((rest, position, marks if outcome is None else outcome[1]))
            elif isinstance(node, nodes.Atomic):
                outcome = yield self._match(node.children[0], position, marks, direction, {})
                if outcome is not None:
                    pending.append((rest, *outcome))
            elif isinstance(node, nodes.Intersection | nodes.Complement):
                ends = yield self._boolean_ends(node, position, marks)
                pending += [(rest, stop, marks) for stop in sorted(ends)]
            else:
                pending += self._descend(node, progress, rest, position, marks, direction)
        return None

    def _is_new(self, frame: int, position: int, marks: _Marks, failed: _Tried) -> bool:
        if self._steps_left is not None:
            self._steps_left -= 1
            if self._steps_left < 0:
                raise TooMuchBacktracking
            self._budget.tick(2)
            return True
        place = frame, position, marks[1]
        if place in failed:
            return False
        self._budget.hold(170)
        self._budget.tick(len(marks[1]))
        failed[place] = _NO_RANGE
        return True

    def _consume(
        self,
        node: nodes.Literal | nodes.Chars | nodes.Backreference,
        position: int,
        marks: _Marks,
        direction: int,
    ) -> int | None:
        text = self._text
        if isinstance(node, nodes.Chars):
            index = position if direction > 0 else position - 1
            inside = 0 <= index < len(text) and text[index] in node.chars
            return position + direction if inside else None
        if isinstance(node, nodes.Literal):
            wanted, fold = node.text, None
        elif (span := marks[1][self._slots[node.number]][0]) is None:
            return position if node.unset_matches else None
        else:
            wanted, fold = text[span[0] : span[1]], node.fold
        stop = position + direction * len(wanted)
        if not 0 <= stop <= len(text):
            return None
        self._budget.tick(len(wanted) if fold else len(wanted) // 1024)
        found = text[min(position, stop) : max(position, stop)]
        if fold is None:
            return stop if found == wanted else None
        return stop if all(b in fold(a) for a, b in zip(wanted, found, strict=True)) else None

    def _descend(
        self, node: Node, progress: int, rest: int, position: int, marks: _Marks, direction: int
    ) -> list[tuple[int, int, _Marks]]:
        """The ways to go on from an inner node, the first to try last."""
        children = node.children
        if isinstance(node, nodes.Sequence):
            index = progress + 1
            if index + 1 < len(children):
                rest = self._push(node, index, _UNSET, rest)
            children = (children[index if direction > 0 else ~index],)
        elif isinstance(node, nodes.Group):
            if progress != _ENTER:
                return [(rest, position, self._marked(marks, node.number, _CLOSE, position))]
            marks = self._marked(marks, node.number, _OPEN, position)
            rest = self._push(node, 0, _UNSET, rest)
        elif isinstance(node, nodes.Conditional):
            children = (children[marks[1][self._slots[node.number]][0] is None],)
        elif isinstance(node, nodes.Boundary):
            # Dialects move only the start of the whole match.
            return [(rest, position, self._marked(marks, 0, _OPEN, position))]
        elif isinstance(node, nodes.GivenAutomaton):
            return self._walk(node, progress, rest, position, marks)
        return [
            (self._push(child, _ENTER, _UNSET, rest), position, marks) for child in children[::-1]
        ]

    def _repeat(
        self, node: nodes.Repeat, count: int, began: int, rest: int, position: int, marks: _Marks
    ) -> list[tuple[int, int, _Marks]]:
        leave = rest, position, marks
        if began == position:
            return [] if node.on_empty.discards(node.least - count + 1) else [leave]
        if count == node.most:
            return [leave]
        is_watched = node.on_empty.watches(node.least - count, node.most is None)
        is_watched = is_watched and self._widths.of(node.children[0])[0] == 0
        done = min(count + 1, node.least + 1) if node.most is None else count + 1
        after = self._push(node, done, position if is_watched else _UNSET, rest)
        for number in node.resets:
            marks = self._marked(marks, number, _RESET, position)
        again = self._push(node.children[0], _ENTER, _UNSET, after), position, marks
        if count < node.least:
            return [again]
        return [again, leave] if node.lazy else [leave, again]

    def _run(
        self, node: nodes.Repeat, chars: CharSet, rest: int, position: int, marks: _Marks
    ) -> list[tuple[int, int, _Marks]]:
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
        return [(self._push(node, _RUN_ENDS, last, rest), first, marks)]

    def _next_end_of_run(
        self, frame: int, position: int, marks: _Marks, failed: _Tried
    ) -> list[tuple[int, int, _Marks]]:
        """Go on from `position`, and then from the run's later ends. Skip the ends already tried.

        Without the skipping, a search would try the ends of a long run once for each start.
        """
        node, _, last, rest = self._frames[frame]
        step = 1 if node.lazy else -1
        key = node, rest, marks[1]
        tried = failed.get(key, _NO_RANGE)
        self._budget.tick(2)
        if position in tried:
            ways, position = [], tried[-1] if node.lazy else tried[0]
        else:
            start, position = position, self._next_possible_end(rest, position, last)
            ways = [(rest, position, marks)]
            low, high = sorted((start, position))
            if tried and low <= tried.stop and tried.start <= high + 1:
                low, high = min(low, tried.start), max(high, tried[-1])
            failed[key] = range(low, high + 1)
        return [(frame, position + step, marks), *ways] if (last - position) * step > 0 else ways

    def _next_possible_end(self, rest: int, first: int, last: int) -> int:
        """Return the first place from `first` to `last` at which the frame `rest` may match.

        If the frame needs a literal that occurs at none of them, return `last`.
        """
        while rest != _DONE and first != last:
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

    def _look(self, node: nodes.Look, position: int, marks: _Marks) -> Call[_Outcome | None]:
        body = node.children[0]
        if not node.behind or node.backwards or self._can_run_backwards(body):
            return (yield from self._match(body, position, marks, -1 if node.behind else 1, {}))
        for branch in body.children if isinstance(body, nodes.Choice) else (body,):
            least, most = self._widths.of(branch)
            for width in range(min(most, position), least - 1, -1):
                start = position - width
                outcome = yield from self._match(branch, start, marks, 1, {}, position)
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

    def _boolean_ends(self, node: Node, position: int, marks: _Marks) -> Call[set[int]]:
        if (node, position) not in self._known_ends:
            self._budget.hold(60 * (len(self._text) + 1 - position))
            ends = set(range(position, len(self._text) + 1))
            for child in node.children:
                reached: set[int] = set()
                yield self._match(child, position, marks, 1, {}, all_ends=reached)
                ends = ends - reached if isinstance(node, nodes.Complement) else ends & reached
            self._known_ends[node, position] = ends
        return self._known_ends[node, position]

    def _walk(
        self, graph: nodes.GivenAutomaton, state: int, rest: int, position: int, marks: _Marks
    ) -> list[tuple[int, int, _Marks]]:
        if state == _ENTER:
            return [
                (self._push(graph, start, _UNSET, rest), position, marks) for start in graph.starts
            ]
        ways = [(rest, position, marks)] if state in graph.finals else []
        if position < len(self._text):
            ways += [
                (self._push(graph, target, _UNSET, rest), position + 1, marks)
                for label, target in graph.edges[state]
                if self._text[position] in graph.labels[label]
            ]
        return ways

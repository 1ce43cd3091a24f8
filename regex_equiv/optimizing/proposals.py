"""Propose small edits to the text around a slow repeat. Most of them will fail their checks.

In the examples, X is the repeat's atom, and A and B are the text before and after it.
"""

import re
from collections.abc import Iterator
from enum import Enum
from itertools import islice, takewhile
from typing import NamedTuple

from ..syntax.pattern import Span
from .neighbours import (
    BACKWARDS,
    FORWARDS,
    adjacent_chars,
    beside,
    edge_chars,
    has_capture,
    has_loop,
    lifted,
    may_be_empty,
    outwards,
    run_beside,
)
from .notation import Notation
from .outline import Item, Outline

# Edits are also proposed for this many of the groups around a slow repeat.
_MAX_ANCESTORS = 3
_MAX_INNER_LOOPS = 4
_MAX_ALTERNATIVES = 12
# This puts an edit that can overflow the engine's stack after all others.
_COST_OF_STACK_SPACE = 30


class Technique(Enum):
    """A kind of edit, with its name in a report. The most readable kinds come first."""

    FEWER_REPEATS = "repeating less"
    FEWER_ALTERNATIVES = "removing an alternative"
    ONE_SET = "joining alternatives into a set"
    REGROUPING = "regrouping"
    NARROWER_SET = "narrowing a set"
    POSSESSIVE = "possessive repeats"
    ATOMIC = "atomic groups"
    START_GUARD = "lookbehinds"
    END_GUARD = "lookaheads"


class Proposal(NamedTuple):
    """The replacement of `span` by `text`."""

    technique: Technique
    span: Span
    text: str
    reason: str
    repeats_a_group: bool = False
    """Whether a group is then repeated for each character, which takes space on a stack."""

    @property
    def growth(self) -> int:
        """Return how many characters the edit adds. It is negative if it removes some."""
        return len(self.text) - (self.span[1] - self.span[0])

    @property
    def cost(self) -> int:
        """Return a number that is smaller for an edit that is easier to read."""
        rank = list(Technique).index(self.technique)
        if self.repeats_a_group:
            rank += _COST_OF_STACK_SPACE
        return rank + max(self.growth, 0) // 4 + 2 * self.text.count("(?!")


class Proposer:
    """Makes the proposals for one version of a pattern."""

    def __init__(self, outline: Outline, notation: Notation) -> None:
        self._outline = outline
        self._notation = notation

    def proposals(self, causes: list[Span], restarts: bool) -> list[Proposal]:
        """Return the proposals for the repeats at `causes`, the most readable first."""
        loops = [item for item in self._outline.root.descendants() if item.is_loop]
        slow = [item for item in loops if (item.start, item.end) in causes] or loops
        inner = (each for item in slow for each in item.descendants() if each.is_loop)
        slow += [each for each in dict.fromkeys(inner) if each not in slow][:_MAX_INNER_LOOPS]
        found: list[Proposal] = []
        for item in slow:
            for each in (item, *islice(filter(lambda g: g.is_loop, item.ancestors()), 1)):
                found += self._fewer_repeats(each)
                found += self._without_backtracking(each)
                found += self._for_alternatives(each)
                found += self._joined(each)
                found += self._for_optional_prefixes(each)
                found += self._unrolled(each)
            if item.kind == "char":
                found += self._regrouped(item)
                found += self._needed_after_separator(item)
                found += self._narrowed(item, slow)
                found += self._guarded_ahead(item, slow)
            found += self._guarded_behind(item)
            if restarts:
                found += self._for_the_start(item)
        return sorted(found, key=lambda proposal: (proposal.cost, proposal.growth))

    def removals(self, edited: list[Span]) -> Iterator[Proposal]:
        """Propose to remove each optional item that touches one of the spans `edited`."""
        for item in self._outline.root.descendants():
            touches = any(item.end == start or item.start == end for start, end in edited)
            if touches and not item.least and not has_capture(item):
                yield self._replacing(Technique.FEWER_REPEATS, [item], "", "it adds no match")

    def _replacing(self, technique: Technique, items: list[Item], text: str, why: str) -> Proposal:
        """Return the proposal to replace `items` by `text`."""
        item = items[0]
        is_in_loop = any(group.is_loop for group in item.ancestors())
        drops_run = technique is Technique.FEWER_REPEATS and bool(text) and item.is_loop
        adds_group = "(?:(?!" in text and "(?:(?!" not in self._outline.written(*items)
        repeats_a_group = (is_in_loop and drops_run) or adds_group
        return Proposal(technique, (item.start, items[-1].end), text, why, repeats_a_group)

    def _fewer_repeats(self, item: Item) -> Iterator[Proposal]:
        """Propose `X+` → `X`, `X*` → nothing, `X*` → `X?`, and so on."""
        atom, reason = self._outline.atom(item), "further repetitions add no match"
        if not item.least:
            if not has_capture(item):
                yield self._replacing(Technique.FEWER_REPEATS, [item], "", "it adds no match")
            yield self._replacing(Technique.FEWER_REPEATS, [item], f"{atom}?{item.suffix}", reason)
        if item.is_loop:
            text = f"{atom}{{{item.least}}}" if item.least > 1 else atom
            yield self._replacing(Technique.FEWER_REPEATS, [item], text, reason)

    def _without_backtracking(self, item: Item) -> Iterator[Proposal]:
        """Propose `X*+`, `(?>X*B)`, or a lookahead that has the same effect."""
        outline, notation = self._outline, self._notation
        if item.suffix == "+":
            return
        atom, greedy = outline.atom(item), outline.atom(item) + outline.quantifier(item)
        reason = "giving back characters never helps here"
        if not notation.has_atomic_groups:
            if notation.has_lookahead and item.most is None:
                rest = atom if item.kind == "char" else f"(?:{self._body(item)})"
                yield self._replacing(Technique.END_GUARD, [item], f"{greedy}(?!{rest})", reason)
            return
        if item.kind == "char" or not self._notation.has_possessive_group_fault:
            technique = Technique.POSSESSIVE if item.kind == "char" else Technique.ATOMIC
            yield self._replacing(technique, [item], f"{greedy}+", reason)
            yield from self._possessive_with_lookahead(item)
        reason = "once this part has matched, another way to match it never helps"
        for first in (item, *islice(item.ancestors(), _MAX_ANCESTORS)):
            after = beside(first, FORWARDS)
            run = list(takewhile(lambda other: not has_loop(other), after))
            for count in dict.fromkeys((0, 1, len(run), len(run) + 1, len(after))):
                items = [first, *after[:count]]
                if items != [item] or item.kind != "char":
                    text = f"(?>{outline.written(*items)})"
                    yield self._replacing(Technique.ATOMIC, items, text, reason)
        for char in adjacent_chars(item, FORWARDS)[:1]:
            text = f"(?>{outline.written(item)}(?={outline.atom(char)}))"
            yield self._replacing(Technique.ATOMIC, [item], text, reason)

    def _possessive_with_lookahead(self, loop: Item) -> Iterator[Proposal]:
        """Propose `(?:Y)*B` → `(?:Y(?=B))*+B`, for a loop that gives back only its last Y."""
        outline = self._outline
        if loop.opener == "(?:" and len(loop.branches) == 1:
            for char in adjacent_chars(loop, FORWARDS)[:1]:
                body, following = outline.written(*loop.branches[0]), outline.atom(char)
                text = f"(?:{body}(?={following})){outline.quantifier(loop)}+"
                reason = f"an iteration is taken only before {following}, and is never given back"
                yield self._replacing(Technique.ATOMIC, [loop], text, reason)

    def _body(self, group: Item) -> str:
        return "|".join(self._outline.copy(*branch) for branch in group.branches)

    def _for_alternatives(self, loop: Item) -> Iterator[Proposal]:
        """Propose to remove or to narrow an alternative that overlaps another in the same loop."""
        outline, notation = self._outline, self._notation
        choices = (item.branches for item in loop.descendants() if item.branches[1:])
        for branches in islice(choices, 2):
            branches = [branch for branch in branches[:_MAX_ALTERNATIVES] if branch]
            for index, branch in enumerate(branches if branches[1:] else ()):
                if not has_capture(*branch):
                    start = branches[index - 1][-1].end if index else branch[0].start
                    end = branch[-1].end if index else branches[1][0].start
                    reason = "the other alternatives match the same text"
                    yield Proposal(Technique.FEWER_ALTERNATIVES, (start, end), "", reason)
                others = [other for other in branches if other is not branch]
                rivals = [char for other in others for char in edge_chars(iter(other), FORWARDS)]
                for char in edge_chars(iter(branch), FORWARDS):
                    yield from self._without_chars(char, rivals)
                for other in branches[:index] if notation.has_lookahead else ():
                    text = f"(?!{outline.copy(*other)}){outline.written(*branch)}"
                    reason = "an earlier alternative has already tried this text"
                    yield self._replacing(Technique.END_GUARD, branch, text, reason)
                    if guard := self._unless_closing(other, loop):
                        text = guard + outline.written(*branch)
                        yield self._replacing(Technique.END_GUARD, branch, text, reason)

    def _joined(self, loop: Item) -> Iterator[Proposal]:
        """Propose `(?:a|[bc]|de)` → `(?:[abc]|de)`, and `(?:a|[bc])*` → `[abc]*`."""
        outline = self._outline
        for group in (item for item in loop.descendants() if item.branches[1:]):
            singles = [
                branch[0]
                for branch in group.branches
                if len(branch) == 1
                and branch[0].kind == "char"
                and not outline.quantifier(branch[0])
            ]
            joined = singles[1:] and self._notation.union(map(outline.atom, singles), singles[0])
            if not joined:
                continue
            others = [branch for branch in group.branches if not branch or branch[0] not in singles]
            text = "|".join([joined, *(outline.written(*branch) for branch in others)])
            if others or group.opener != "(?:":
                text = f"{group.opener}{text})"
            reason = "one set matches these characters in one way"
            yield Proposal(Technique.ONE_SET, (group.start, group.atom_end), text, reason)

    def _unless_closing(self, items: list[Item], loop: Item) -> str:
        """Return a guard against the two `items`, unless the second begins what follows `loop`.

        In `"(?:\\\\.|[^"])*"`, a backslash need be tried by itself only before a quote.
        """
        outline, closing = self._outline, self._outline.copy(*run_beside(loop, FORWARDS))
        if len(items) != 2 or not closing or not self._notation.has_lookahead:
            return ""
        first, second = map(outline.atom, items)
        narrower = self._notation.difference(second, closing, items[1])
        return f"(?!{first}{narrower or f'(?!{closing}){second}'})"

    def _for_optional_prefixes(self, loop: Item) -> Iterator[Proposal]:
        """Propose that a loop over `Y?X` does not skip a Y that is there."""
        for branch in loop.branches:
            is_prefixed = len(branch) == 2 and (branch[0].least, branch[0].most) == (0, 1)
            if is_prefixed and (guard := self._unless_closing(branch, loop)):
                atom = self._outline.atom(branch[0])
                reason = f"{atom} is no longer tried both with the next character and by itself"
                yield self._replacing(
                    Technique.END_GUARD, branch[:1], f"(?:{atom}|{guard})", reason
                )

    def _without_chars(self, item: Item, others: list[Item]) -> Iterator[Proposal]:
        """Propose to take the characters of each of `others` out of the set of `item`."""
        outline = self._outline
        for other in dict.fromkeys(map(outline.atom, others)):
            if narrower := self._notation.difference(outline.atom(item), other, item):
                reason = f"it no longer competes for {other}"
                # A lazy repeat that cannot pass what follows it may as well be greedy.
                for suffix in dict.fromkeys(("", item.suffix)):
                    text = narrower + outline.quantifier(item) + suffix
                    yield self._replacing(Technique.NARROWER_SET, [item], text, reason)

    def _narrowed(self, item: Item, slow: list[Item]) -> Iterator[Proposal]:
        """Propose `A.*` → `A[^A]*` and `.*?B` → `[^B]*B`, or lookaheads if A or B is longer."""
        outline, notation = self._outline, self._notation
        before, after = adjacent_chars(item, BACKWARDS), adjacent_chars(item, FORWARDS)
        first = list(islice(edge_chars(iter(self._top_level(item).siblings), FORWARDS), 1))
        rivals = [other for other in slow if other.kind == "char"]
        yield from self._without_chars(item, [*after, *before, *first, *rivals])
        atom, quantifier = outline.atom(item), outline.quantifier(item) + item.suffix
        for run in (run_beside(item, FORWARDS), self._prefix(item), run_beside(item, BACKWARDS)):
            text = outline.copy(*run)
            edge = list(islice(edge_chars(iter(run), FORWARDS), 1))
            if not (notation.has_lookahead and edge and self._overlap(item, edge[0])):
                continue
            reason = f"it no longer runs past {text}"
            narrower = notation.difference(atom, text, item) or f"(?:(?!{text}){atom})"
            yield self._replacing(Technique.END_GUARD, [item], narrower + quantifier, reason)
            if item.least == 1 and item.most is None:
                for rest in (f"{narrower}*{item.suffix}{atom}", f"{atom}{narrower}*{item.suffix}"):
                    yield self._replacing(Technique.END_GUARD, [item], rest, reason)

    def _overlap(self, first: Item, second: Item) -> bool:
        return self._notation.overlap(self._outline.atom(first), self._outline.atom(second), first)

    @staticmethod
    def _top_level(item: Item) -> Item:
        return [item, *item.ancestors()][-1]

    @staticmethod
    def _prefix(item: Item) -> list[Item]:
        """Return all that is matched before `item`, in the order of the text."""
        return [other for other in outwards(item, BACKWARDS) if other.kind != "flags"][::-1]

    def _regrouped(self, item: Item) -> Iterator[Proposal]:
        """Propose `Y?X*` → `(?:YX*)?` and `X*Y?` → `(?:X*Y)?`, and the same with `Y*`."""
        outline = self._outline
        for direction in (BACKWARDS, FORWARDS) if not item.least else ():
            for other in beside(item, direction)[:1]:
                if not other.least and other.most in (1, None):
                    required = outline.atom(other) + ("+" if other.most is None else "")
                    parts = [outline.written(item), required][::direction]
                    reason = f"it is needed only beside {outline.copy(other)}"
                    items, text = [item, other][::direction], f"(?:{''.join(parts)})?{other.suffix}"
                    yield self._replacing(Technique.REGROUPING, items, text, reason)

    def _needed_after_separator(self, item: Item) -> Iterator[Proposal]:
        """Propose `Y?X+` → `(?:YX+|X)`, for when a repeat before it can take any further X."""
        outline = self._outline
        for other in beside(item, BACKWARDS)[:1] if (item.least, item.most) == (1, None) else ():
            if (other.least, other.most) == (0, 1):
                separator = outline.atom(other)
                text = f"(?:{separator}{outline.written(item)}|{outline.atom(item)})"
                reason = f"without {separator}, the repeat before it takes all but one character"
                yield self._replacing(Technique.REGROUPING, [other, item], text, reason)

    def _unrolled(self, loop: Item) -> Iterator[Proposal]:
        """Propose `(?:X+Y?)+` → `X+(?:YX+)*Y?` and `(?:Y?X+)*` → `X*(?:YX+)*`."""
        outline = self._outline
        if len(loop.branches) != 1 or len(loop.branches[0]) != 2 or loop.most is not None:
            return
        first, second = loop.branches[0]
        run, gap = (first, second) if first.least else (second, first)
        if has_capture(loop) or run.least != 1 or run.most is not None or gap.least:
            return
        letters, separator = (
            outline.copy(run),
            outline.atom(gap) + ("+" if gap.most is None else ""),
        )
        rest, ending = f"(?:{separator}{letters})*", outline.copy(gap)
        if run is first:
            text = letters + rest + ending if loop.least else f"(?:{letters}{rest}{ending})?"
        else:
            text = ending + letters + rest if loop.least else f"{outline.atom(run)}*{rest}"
        reason = "each run of characters is now matched in one way"
        yield self._replacing(Technique.REGROUPING, [loop], text, reason)

    def _guarded_ahead(self, item: Item, slow: list[Item]) -> Iterator[Proposal]:
        """Propose lookaheads that make a repeat stop in only one place, or fail early."""
        outline = self._outline
        if not self._notation.has_lookahead:
            return
        atom, written = outline.atom(item), outline.written(item)
        after = run_beside(item, FORWARDS)
        delimiters = [outline.copy(*after), *map(outline.atom, adjacent_chars(item, FORWARDS)[:1])]
        for text in filter(None, delimiters if not item.suffix else ()):
            reason = f"only the last place where {text} follows is tried"
            guarded = f"{written}(?={text})(?!{atom}+?{text})"
            yield self._replacing(Technique.END_GUARD, [item], guarded, reason)
            if after and after[0].siblings is lifted(item, FORWARDS).siblings is after[-1].siblings:
                guarded = f"{outline.written(*after)}(?!{atom}*?{text})"
                yield self._replacing(Technique.END_GUARD, after, guarded, reason)
        for last in slow[-1:] if item is slow[0] and slow[1:] else ():
            if ending := outline.copy(*run_beside(last, FORWARDS)):
                first = lifted(item, BACKWARDS)
                text = f"(?={outline.atom(last)}*{ending}){outline.written(first)}"
                reason = f"it fails at once if {ending} cannot be reached"
                yield self._replacing(Technique.END_GUARD, [first], text, reason)

    def _guarded_behind(self, item: Item) -> Iterator[Proposal]:
        """Propose `(?<!X)X+`, so that a run of X is tried only from its start."""
        outline = self._outline
        if not self._notation.has_lookbehind:
            return
        reason = "a run of these characters is tried only from its start"
        last_chars = islice(edge_chars(iter([item]), BACKWARDS), 2)
        units = list(map(outline.atom, last_chars))
        if item.kind == "group":
            units.append(self._body(item))
        for unit in units:
            if item.kind == "group" and re.search(r"(?<!\\)[*+]", unit):
                continue
            for first in dict.fromkeys((lifted(item, BACKWARDS), item)):
                text = f"(?<!{unit}){outline.written(first)}"
                yield self._replacing(Technique.START_GUARD, [first], text, reason)
            if not item.least and item.most is None:
                text = f"(?:(?<!{unit}){outline.atom(item)}+{item.suffix})?{item.suffix}"
                yield self._replacing(Technique.START_GUARD, [item], text, reason)

    def _for_the_start(self, item: Item) -> Iterator[Proposal]:
        """Propose edits at the start of the pattern, for a search that restarts too often."""
        outline, prefix = self._outline, self._prefix(item)
        for optional in takewhile(may_be_empty, prefix):
            if not optional.least:
                yield from self._fewer_repeats(optional)
        if item.kind != "char" or not self._notation.has_lookbehind:
            return
        atom = outline.atom(item)
        first = next(each for each in self._top_level(item).siblings if each.kind != "flags")
        written, text = outline.written(first), outline.copy(*prefix)
        if not prefix:
            reason = "a match that starts later would also be found from the start"
            yield self._replacing(Technique.NARROWER_SET, [first], f"^{written}", reason)
            return
        for char in dict.fromkeys([*islice(edge_chars(iter(prefix), FORWARDS), 2), item]):
            reason = "the search skips starts that an earlier attempt has covered"
            guard = f"(?<!{outline.atom(char)})"
            yield self._replacing(Technique.START_GUARD, [first], guard + written, reason)
        reason = f"in each run of {atom}, only the first {text} is tried"
        skip = self._notation.difference(atom, text, item) or f"(?:(?!{text}){atom})"
        yield self._replacing(
            Technique.START_GUARD, [first], f"(?<!{atom}){skip}*{written}", reason
        )

"""Antimirov's linear form, extended to lookaround, backtracking order and tags.

For a term and what came before it (its context), the form lists in the engine's order every way
to go on at the next character. The end of the input is one more class, the highest bit of a mask.
"""

from typing import NamedTuple

from ..terms.engine_table import EngineTable
from ..terms.kinds import (
    ANYTHING,
    ATOMIC,
    BEHIND,
    CAPTURING_LOOK,
    CHARS,
    CHOICE,
    COMPLEMENT,
    CONCAT,
    EPSILON,
    FRESH,
    INTERSECTION,
    LOOK,
    LOOP,
    MAY_BE_EMPTY,
    NOT_CLASSICAL,
    NOTHING,
    NULLABLE,
    ORDERED_LOOP,
    PROGRESS,
    READS_CONTEXT,
    TAG,
    UNBOUNDED,
    UNION,
    EmptyIteration,
)
from ..terms.table import Moves
from ..trampoline import Call, run
from .captures import Captures
from .guards import Guard, Tags, guarded, joined, muted, tag_mask
from .partial import partial_derivatives, partition

FINISH = -1
START_CONTEXT = 0


class Step(NamedTuple):
    """One way to go on. While a form is being built, `residual` is what is left to expand."""

    residual: int
    """What is left after the character, or FINISH if the term ends before it."""
    mask: int
    guard: Guard = ()
    tags: Tags = ()
    captured: int = EPSILON


class Derivatives:
    """Memoised forms and derivatives of the terms of one table.

    A context is a number for the running derivatives of Σ*X, one for each lookbehind body X.
    """

    def __init__(self, table: EngineTable, max_capture: int | None = None) -> None:
        self.table = table
        self.end = 1 << table.size
        self.everything = table.all_classes | self.end
        self.captures = Captures(table, max_capture)
        self._contexts = [tuple(table.lookbehinds)]
        self._context_numbers = {self._contexts[START_CONTEXT]: START_CONTEXT}
        self._next_contexts: dict[int, Moves] = {}
        self._endings: dict[tuple[int, int], Moves] = {}
        self._partial: dict[int, Moves] = {}
        self._moves: dict[tuple[int, int], Moves] = {}
        self._blocks: dict[tuple[int, int], Moves] = {}
        self._forms: dict[tuple[int, int], list[Step]] = {}

    def _key(self, term: int, context: int) -> tuple[int, int]:
        return term, context if self.table.facts[term] & READS_CONTEXT else START_CONTEXT

    def form(self, term: int, context: int) -> list[Step]:
        known = self._forms.get(self._key(term, context))
        return run(self._form(term, context)) if known is None else known

    def blocks(self, term: int, context: int) -> Moves:
        """The derivative of `term` by each class, as disjoint masks that cover all of them.

        By the end of the input it is Σ* if the term matches there, and ∅ if not.
        """
        known = self._blocks.get(self._key(term, context))
        return run(self._derive(term, context)) if known is None else known

    def classical_moves(self, term: int) -> Moves:
        """The partial derivatives of each member of the classical union `term`."""
        table, known = self.table, self._partial
        nodes = table.nodes
        members = table.members(term)
        moves: Moves = []
        for member in members:
            kind, head, tail = nodes[member]
            if kind == CONCAT and nodes[head][0] == CHARS:
                moves.append((nodes[head][1], tail))
            elif member in known:
                moves += known[member]
            else:
                moves += known.setdefault(member, partial_derivatives(table, member))
        table.budget.tick(1 + len(moves))
        return moves

    def next_contexts(self, context: int) -> Moves:
        """The context after each class."""
        if context not in self._next_contexts:
            choices: list[tuple[int, tuple[int, ...]]] = [(self.table.all_classes, ())]
            for running in self._contexts[context]:
                blocks = self.blocks(running, context)
                self.table.budget.tick(len(choices) * (len(blocks) + len(self._contexts[0]) // 32))
                choices = [
                    (mask & block, (*earlier, derivative))
                    for mask, earlier in choices
                    for block, derivative in blocks
                    if mask & block
                ]
            for _, after in choices:
                if after not in self._context_numbers:
                    self.table.budget.hold(300 + 8 * len(after))
                    self._context_numbers[after] = len(self._contexts)
                    self._contexts.append(after)
            numbers = self._context_numbers
            self._next_contexts[context] = [(mask, numbers[after]) for mask, after in choices]
        return self._next_contexts[context]

    def thread(self, step: Step, residual: int) -> int:
        """`residual` with the guard and the captures of `step`."""
        return guarded(self.table, step.guard, self.captures.attached(step.captured, residual))

    def _derive(self, term: int, context: int) -> Call[Moves]:
        table = self.table
        key = self._key(term, context)
        if key not in self._blocks:
            moves = [(self.end, ANYTHING)] if table.facts[term] & NULLABLE else []
            for member in table.members(term):
                kind, head, tail = table.nodes[member]
                if kind == CONCAT and table.nodes[head][0] == CHARS:
                    moves.append((table.nodes[head][1], tail))
                elif not table.facts[member] & NOT_CLASSICAL:
                    moves += self.classical_moves(member)
                else:
                    member_key = self._key(member, context)
                    if member_key not in self._moves:
                        self._moves[member_key] = self._as_moves(
                            (yield self._form(member, context))
                        )
                    moves += self._moves[member_key]
            blocks = self._blocks[key] = partition(table, moves, self.everything)
            table.budget.hold(250 + 100 * len(blocks))
            table.budget.tick(len(moves))
        return self._blocks[key]

    def _as_moves(self, steps: list[Step]) -> Moves:
        self.table.budget.hold(250 + 70 * len(steps))
        return [
            (self.end, ANYTHING)
            if step.residual == FINISH
            else (step.mask, self.thread(step, step.residual))
            for step in steps
            if step.residual != FINISH or step.mask & self.end
        ]

    def _form(self, term: int, context: int) -> Call[list[Step]]:
        """Walk the choices depth first, as the engine does, up to the first character."""
        key = self._key(term, context)
        if key in self._forms:
            return self._forms[key]
        table = self.table
        steps: list[Step] = []
        if table.nodes[term][0] == ATOMIC:
            steps = self._winners((yield self._form(table.nodes[term][1], context)))
            self._forms[key] = steps
            return steps
        reached: dict[tuple[int, Guard, int], int] = {}
        pending = [Step(term, self.everything)]
        while pending:
            term, mask, guard, tags, captured = pending.pop()
            # A later way to the same place has the same future, and so never wins.
            earlier = reached.get((term, guard, captured), 0)
            mask &= ~earlier
            if not mask or term == NOTHING:
                continue
            reached[term, guard, captured] = earlier | mask
            table.budget.hold(160 + 8 * (len(guard) + len(tags)))
            if term == EPSILON:
                steps.append(Step(FINISH, mask, guard, tags, captured))
                continue
            head, tail = table.split(term)
            here = Step(tail, mask, guard, tags, captured)
            kind = table.nodes[head][0]
            if not table.facts[head] & NOT_CLASSICAL or kind in (INTERSECTION, COMPLEMENT):
                if table.facts[head] & NOT_CLASSICAL:
                    moves = yield self._boolean_moves(head)
                else:
                    moves = self.classical_moves(head)
                steps += self._consuming(here, moves)
                if table.facts[head] & NULLABLE:
                    pending.append(here)
            elif kind in (LOOK, BEHIND):
                pending += yield self._checking(head, here, context)
            elif kind == CAPTURING_LOOK:
                pending += yield self._looking_ahead(head, here, context)
            elif kind == ATOMIC:
                group = table.atomic(table.concat(captured, table.nodes[head][1]))
                for inner in (yield self._form(group, context)):
                    if step := self._followed(here, inner, inner.tags):
                        if inner.residual == FINISH:
                            pending.append(step._replace(captured=inner.captured))
                        else:
                            residual = table.concat(inner.residual, table.settled(tail))
                            steps.append(step._replace(residual=residual, captured=inner.captured))
            else:
                pending += reversed(self._expanding(head, here))
        self._forms[key] = steps
        return steps

    def _consuming(self, here: Step, moves: Moves) -> list[Step]:
        tail, mask, guard, tags, captured = here
        table = self.table
        tail = table.settled(tail)
        table.budget.hold(100 * len(moves))
        return [
            Step(table.concat(residual, tail), classes, guard, tags, recorded)
            for move, residual in moves
            if mask & move
            for classes, recorded in self.captures.recording(captured, mask & move)
        ]

    def _expanding(self, head: int, here: Step) -> list[Step]:
        """The ways on, in order, through a factor that needs no other term's form."""
        table = self.table
        tail, mask, guard, tags, captured = here
        kind, first, second = table.nodes[head]
        if kind in (CHOICE, UNION):
            options = [table.concat(option, tail) for option in first]
        elif kind in (ORDERED_LOOP, LOOP):
            options = self._iterating(head, tail)
        elif kind == FRESH:
            options = [table.concat(first, tail)]
        elif kind == PROGRESS:
            options = [table.sequence((first, table.fresh(*second)), tail)]
        elif kind == TAG:
            options = [tail]
            guard, tags = muted(table, guard, 1 << first), (*tags, (first, second))
        else:
            wanted, captured = self.captures.apply(head, captured)
            options = [table.concat(wanted, tail)]
        return [Step(option, mask, guard, tags, captured) for option in options]

    def _iterating(self, loop: int, tail: int) -> list[int]:
        table = self.table
        kind, body, (least, most, *manner) = table.nodes[loop]
        if kind == LOOP:
            lazy, on_empty = False, EmptyIteration.IS_DISCARDED
            rest = table.after_iteration(loop)
        else:
            lazy, on_empty = manner
            fewer = most if most == UNBOUNDED else most - 1
            rest = table.ordered_loop(body, least and least - 1, fewer, lazy, on_empty)
        if table.facts[body] & MAY_BE_EMPTY and on_empty.watches(least, most == UNBOUNDED):
            rest = table.fresh(NOTHING if on_empty.discards(least) else EPSILON, rest)
        again = table.sequence((body, rest), tail)
        return [again] if least else [tail, again] if lazy else [again, tail]

    def _boolean_moves(self, term: int) -> Call[Moves]:
        table = self.table
        kind, operands, _ = table.nodes[term]
        if kind == COMPLEMENT:
            blocks = yield self._derive(operands, START_CONTEXT)
            moves = [(mask & table.all_classes, table.complement(rest)) for mask, rest in blocks]
        else:
            moves = [(table.all_classes, ANYTHING)]
            for operand in operands:
                blocks = yield self._derive(operand, START_CONTEXT)
                table.budget.tick(len(moves) * len(blocks))
                moves = [
                    (mask & block, table.intersection((earlier, rest)))
                    for mask, earlier in moves
                    for block, rest in blocks
                    if mask & block and rest != NOTHING
                ]
        return [(mask, rest) for mask, rest in moves if rest != NOTHING]

    def _checking(self, condition: int, here: Step, context: int) -> Call[list[Step]]:
        """Split `here` by what the condition asks of the input after the next character."""
        table = self.table
        tail, mask, guard, tags, captured = here
        kind, subject, negative = table.nodes[condition]
        if kind == BEHIND:
            blocks = yield self._ending_here(subject, context)
        else:
            blocks = yield self._derive(self.captures.for_lookahead(captured, subject), context)
        masks: dict[int, int] = {}
        for block, rest in blocks:
            if mask & block and (look := table.look(rest, negative)) != NOTHING:
                masks[look] = masks.get(look, 0) | mask & block
        return [
            Step(tail, part, joined(guard, look), tags, captured) for look, part in masks.items()
        ]

    def _ending_here(self, lookbehind: int, context: int) -> Call[Moves]:
        """For each class, the inputs after it on which a match of the lookbehind ends here."""
        running = self._contexts[context][lookbehind]
        if (running, context) not in self._endings:
            if self.table.facts[running] & NULLABLE:
                moves = [(self.everything, ANYTHING)]
            else:
                steps = yield self._form(running, context)
                moves = [
                    (step.mask, self._success(step)) for step in steps if step.residual == FINISH
                ]
            self._endings[running, context] = partition(self.table, moves, self.everything)
        return self._endings[running, context]

    def _looking_ahead(self, look: int, here: Step, context: int) -> Call[list[Step]]:
        """Guess the winning way through a lookahead that sets tags, and follow it in the guard."""
        table = self.table
        _, body, silenced = table.nodes[look]
        steps = []
        for inner in (yield self._form(self.captures.for_lookahead(here.captured, body), context)):
            tags = tuple(tag for tag in inner.tags if not silenced >> tag[0] & 1)
            guard = inner.guard
            if inner.residual != FINISH:
                rest = self.captures.attached(inner.captured, inner.residual)
                guard = (*guard, table.lookahead(rest, False))
            step = self._followed(here, inner._replace(guard=muted(table, guard, silenced)), tags)
            if step and NOTHING not in step.guard:
                steps.append(step)
        return steps

    def _followed(self, here: Step, inner: Step, tags: Tags) -> Step | None:
        """`here` with the mask and guard of a step through its first factor, and `tags`."""
        if not here.mask & inner.mask:
            return None
        guard = muted(self.table, here.guard, tag_mask(tags)) if tags else here.guard
        guard = tuple(look for look in guard if look not in inner.guard)
        guard += tuple(look for look in inner.guard if look != EPSILON)
        return Step(here.residual, here.mask & inner.mask, guard, here.tags + tags, here.captured)

    def _success(self, step: Step) -> int:
        """The inputs after the next character on which `step` leads to the end of its term."""
        residual = EPSILON if step.residual == FINISH else step.residual
        return self.table.as_prefix(self.thread(step, residual))

    def _winners(self, steps: list[Step]) -> list[Step]:
        """Guard each step by "no earlier one succeeds", so that on any input at most one does."""
        table = self.table
        winners = []
        rivals = [(self.everything, NOTHING)]
        for step in steps:
            table.budget.tick(len(rivals))
            residual = step.residual if step.residual == FINISH else table.atomic(step.residual)
            updated = []
            for mask, earlier in rivals:
                shared = mask & step.mask
                if shared != mask:
                    updated.append((mask ^ shared, earlier))
                if not shared:
                    continue
                with_step = table.unite((earlier, self._success(step)))
                if with_step != earlier:
                    table.budget.hold(200)
                    guard = joined(step.guard, table.look(earlier, True))
                    winners.append(Step(residual, shared, guard, step.tags, step.captured))
                if with_step != ANYTHING:
                    updated.append((shared, with_step))
            rivals = updated
        return winners

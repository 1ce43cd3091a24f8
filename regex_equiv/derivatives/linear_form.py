"""Antimirov's linear form, extended to lookaround, backtracking order and tags.

For a term and what came before it (its context), the form lists in the engine's order every way
to go on at the next character. The end of the input is one more class, the highest bit of a mask.
docs/linear-form.md works through an example.
"""

from ..charset.masks import NO_CLASSES, Mask
from ..runtime.trampoline import Call, run
from ..terms.empty_iteration import EmptyIteration
from ..terms.engine_table import EngineTable
from ..terms.facts import MAY_BE_EMPTY, NOT_CLASSICAL, NULLABLE, READS_CONTEXT
from ..terms.forms import (
    ANYTHING,
    EPSILON,
    NOTHING,
    UNBOUNDED,
    Ahead,
    And,
    Behind,
    Concat,
    Context,
    FirstMatch,
    Fresh,
    IfConsumed,
    Longest,
    Loop,
    Moves,
    Not,
    OrderedChoice,
    OrderedLoop,
    Tag,
    TaggingAhead,
    Term,
    Union,
)
from ..terms.rewrites import Rewrites
from .captures import Captures
from .contexts import START_CONTEXT, Contexts
from .guards import guarded, joined, muted, tag_bits
from .partial import ClassicalMoves, partition
from .steps import Guard, Path, Step, Tags

_Key = tuple[Term, Context]


class Derivatives:
    """Memoised forms and derivatives of the terms of one table.

    `lookahead_tags` has the bit of each tag that some lookahead sets.
    """

    def __init__(
        self, classical: ClassicalMoves, lookahead_tags: int = 0, max_capture: int | None = None
    ) -> None:
        self.table: EngineTable = classical.table
        self.end = Mask(1 << self.table.size)
        self.rewrites = Rewrites(self.table)
        self._everything = self.table.all_classes | self.end
        self._classical = classical
        self._lookahead_tags = lookahead_tags
        self._captures = Captures(self.table, max_capture)
        self._contexts = Contexts(self.table)
        self._endings: dict[_Key, Moves] = {}
        self._moves: dict[_Key, Moves] = {}
        self._blocks: dict[_Key, Moves] = {}
        self._forms: dict[_Key, list[Step]] = {}

    def key(self, term: Term, context: Context) -> _Key:
        """A term that reads no context has one form in all of them."""
        return term, context if self.table.facts[term] & READS_CONTEXT else START_CONTEXT

    def form(self, term: Term, context: Context) -> list[Step]:
        known = self._forms.get(self.key(term, context))
        return run(self._form(term, context)) if known is None else known

    def blocks(self, term: Term, context: Context) -> Moves:
        """The derivative of `term` by each class, as disjoint masks that cover all of them.

        By the end of the input it is Σ* if the term matches there, and ∅ if not.
        """
        known = self._blocks.get(self.key(term, context))
        return run(self._derive(term, context)) if known is None else known

    def next_contexts(self, context: Context) -> list[tuple[Mask, Context]]:
        return self._contexts.following(context, self.blocks)

    def thread(self, step: Step) -> Term:
        """What is left after `step`, with its guard and its captures, as one term."""
        residual = self._captures.attached(step.captured, step.residual)
        return guarded(self.table, step.guard, residual)

    # Derivatives: the threads of a form, with their order forgotten

    def _derive(self, term: Term, context: Context) -> Call[Moves]:
        table = self.table
        key = self.key(term, context)
        if key not in self._blocks:
            moves = [(self.end, ANYTHING)] if table.facts[term] & NULLABLE else []
            for member in table.members(term):
                if type(form := table.forms[member]) is Concat and form.lead:
                    moves.append((form.lead, form.tail))
                elif not table.facts[member] & NOT_CLASSICAL:
                    moves += self._classical.of(member)
                else:
                    member_key = self.key(member, context)
                    if member_key not in self._moves and isinstance(form, (And, Not)):
                        self._moves[member_key] = yield from self._boolean_moves(form)
                    elif member_key not in self._moves:
                        steps = yield self._form(member, context)
                        self._moves[member_key] = self._as_moves(steps)
                    moves += self._moves[member_key]
            blocks = self._blocks[key] = partition(table, moves, self._everything)
            table.budget.hold(250 + 100 * len(blocks))
            table.budget.tick(len(moves))
        return self._blocks[key]

    def _as_moves(self, steps: list[Step]) -> Moves:
        self.table.budget.hold(250 + 70 * len(steps))
        return [
            (step.mask, self.thread(step)) if step.consumes else (self.end, ANYTHING)
            for step in steps
            if step.consumes or step.mask & self.end
        ]

    def _boolean_moves(self, form: And | Not) -> Call[Moves]:
        table = self.table
        if isinstance(form, Not):
            blocks = yield self._derive(form.body, START_CONTEXT)
            moves = [(mask & table.all_classes, table.complement(rest)) for mask, rest in blocks]
        else:
            moves = [(table.all_classes, ANYTHING)]
            for member in form.members:
                # A single move is already a partition of the classes that lead anywhere.
                is_classical = not table.facts[member] & NOT_CLASSICAL
                if not is_classical or len(blocks := self._classical.of(member)) > 1:
                    blocks = yield self._derive(member, START_CONTEXT)
                table.budget.tick(len(moves) * len(blocks))
                moves = [
                    (mask & block, table.intersection((earlier, rest)))
                    for mask, earlier in moves
                    for block, rest in blocks
                    if mask & block and rest != NOTHING
                ]
        return [(mask, rest) for mask, rest in moves if rest != NOTHING]

    # Forms

    def _form(self, term: Term, context: Context) -> Call[list[Step]]:
        """Walk the choices depth first, as the engine does, up to the first character."""
        key = self.key(term, context)
        if key in self._forms:
            return self._forms[key]
        table = self.table
        if type(group := table.forms[term]) is FirstMatch:
            self._forms[key] = self._winners((yield self._form(group.body, context)))
            return self._forms[key]
        steps: list[Step] = []
        reached: dict[tuple[Term, Guard, Term], Mask] = {}
        pending = [Path(term, self._everything)]
        while pending:
            term, mask, guard, tags, captured = pending.pop()
            # A later way to the same place has the same future, and so never wins.
            earlier = reached.get((term, guard, captured), NO_CLASSES)
            mask &= ~earlier
            if not mask or term == NOTHING:
                continue
            reached[term, guard, captured] = earlier | mask
            table.budget.hold(160 + 8 * (len(guard) + len(tags)))
            if term == EPSILON:
                steps.append(Step(False, EPSILON, mask, guard, tags, captured))
                continue
            head, tail = table.split(term)
            past_head = Path(tail, mask, guard, tags, captured)
            form = table.forms[head]
            if not table.facts[head] & NOT_CLASSICAL or isinstance(form, (And, Not)):
                if isinstance(form, (And, Not)):
                    moves = yield self._boolean_moves(form)
                else:
                    moves = self._classical.of(head)
                steps += self._consuming(past_head, moves)
                if table.facts[head] & NULLABLE:
                    pending.append(past_head)
            elif isinstance(form, (Ahead, Behind)):
                pending += yield self._checking(form, past_head, context)
            elif type(form) is TaggingAhead:
                pending += yield self._looking_ahead(form, past_head, context)
            elif type(form) is Longest:
                inside = yield self._longest_first(form.body, context)
                self._leaving_group(inside, past_head, steps, pending)
            elif type(form) is FirstMatch:
                inside = yield self._form(table.atomic(table.concat(captured, form.body)), context)
                self._leaving_group(inside, past_head, steps, pending)
            else:
                pending += reversed(self._expanding(head, past_head))
        self._forms[key] = steps
        return steps

    def _consuming(self, past_head: Path, moves: Moves) -> list[Step]:
        """The steps on which the head consumes the character, by one of `moves`."""
        tail, mask, guard, tags, captured = past_head
        table = self.table
        tail = table.settled(tail)
        table.budget.hold(100 * len(moves))
        return [
            Step(True, table.concat(residual, tail), classes, guard, tags, recorded)
            for move, residual in moves
            if mask & move
            for classes, recorded in self._captures.recording(captured, mask & move)
        ]

    def _expanding(self, head: Term, past_head: Path) -> list[Path]:
        """The ways on, in order, through a factor that needs no other term's form."""
        table = self.table
        tail, mask, guard, tags, captured = past_head
        form = table.forms[head]
        if type(form) is OrderedChoice:
            options = [table.concat(option, tail) for option in form.options]
        elif type(form) is Union:
            options = [table.concat(member, tail) for member in form.members]
        elif isinstance(form, (OrderedLoop, Loop)):
            options = self._iterating(head, form, tail)
        elif type(form) is Fresh:
            options = [table.concat(form.if_empty, tail)]
        elif type(form) is IfConsumed:
            end = table.fresh(form.if_empty, form.if_consumed)
            options = [table.sequence((form.body, end), tail)]
        elif type(form) is Tag:
            options = [tail]
            guard = self._muted(guard, 1 << form.boundary)
            tags = (*tags, (form.boundary, form.back))
        else:
            wanted, captured = self._captures.apply(head, captured)
            options = [table.concat(wanted, tail)]
        return [Path(option, mask, guard, tags, captured) for option in options]

    def _iterating(self, term: Term, loop: Loop | OrderedLoop, tail: Term) -> list[Term]:
        table = self.table
        body, least, most = loop.body, loop.least, loop.most
        if isinstance(loop, Loop):
            lazy, on_empty = False, EmptyIteration.IS_DISCARDED
            rest = table.after_iteration(term, loop)
        else:
            lazy, on_empty = loop.lazy, loop.on_empty
            fewer = most if most == UNBOUNDED else most - 1
            rest = table.ordered_loop(body, least and least - 1, fewer, lazy, on_empty)
        if table.facts[body] & MAY_BE_EMPTY and on_empty.watches(least, most == UNBOUNDED):
            rest = table.fresh(NOTHING if on_empty.discards(least) else EPSILON, rest)
        again = table.sequence((body, rest), tail)
        return [again] if least else [tail, again] if lazy else [again, tail]

    # Lookaround

    def _checking(
        self, condition: Ahead | Behind, past_head: Path, context: Context
    ) -> Call[list[Path]]:
        """Split a path by what the condition asks of the input after the next character."""
        tail, mask, guard, tags, captured = past_head
        if isinstance(condition, Behind):
            blocks = yield self._ending_here(condition.index, context)
        else:
            rest = self._captures.for_lookahead(captured, condition.rest)
            blocks = yield self._derive(rest, context)
        masks: dict[Term, Mask] = {}
        for block, rest in blocks:
            if mask & block and (look := self.table.ahead(rest, condition.negative)) != NOTHING:
                masks[look] = masks.get(look, NO_CLASSES) | mask & block
        return [
            Path(tail, part, joined(guard, look), tags, captured) for look, part in masks.items()
        ]

    def _ending_here(self, lookbehind: int, context: Context) -> Call[Moves]:
        """For each class, the inputs after it on which a match of the lookbehind ends here."""
        running = self._contexts.running(context, lookbehind)
        if (running, context) not in self._endings:
            if self.table.facts[running] & NULLABLE:
                moves = [(self._everything, ANYTHING)]
            else:
                steps = yield self._form(running, context)
                moves = [(step.mask, self._success(step)) for step in steps if not step.consumes]
            self._endings[running, context] = partition(self.table, moves, self._everything)
        return self._endings[running, context]

    def _looking_ahead(
        self, look: TaggingAhead, past_head: Path, context: Context
    ) -> Call[list[Path]]:
        """Guess the winning way through a lookahead that sets tags, and follow it in the guard."""
        paths = []
        body = self._captures.for_lookahead(past_head.captured, look.body)
        for inner in (yield self._form(body, context)):
            if past_head.mask & inner.mask:
                tags = tuple(tag for tag in inner.tags if not look.muted >> tag[0] & 1)
                guard = inner.guard
                if inner.consumes:
                    rest = self._captures.attached(inner.captured, inner.residual)
                    guard = (*guard, self.rewrites.lookahead(rest, False))
                if NOTHING not in guard:
                    guard = self._muted(guard, look.muted)
                    paths.append(self._followed(past_head, inner.mask, guard, tags))
        return paths

    def _muted(self, guard: Guard, tags: int) -> Guard:
        return muted(self.table, guard, tags & self._lookahead_tags)

    def _followed(self, path: Path, mask: Mask, later: Guard, tags: Tags) -> Path:
        """`path` with the mask, the guard and the tags of a step through the factor before it."""
        guard = self._muted(path.guard, tag_bits(tags)) if tags else path.guard
        if later:
            guard = tuple(look for look in guard if look not in later)
            guard += tuple(look for look in later if look != EPSILON)
        return Path(path.unexplored, path.mask & mask, guard, path.tags + tags, path.captured)

    # The longest match

    def _longest_first(self, body: Term, context: Context) -> Call[list[Step]]:
        """All threads that go on make one step, which comes before ending here."""
        table = self.table
        steps = [
            Step(True, table.longest(rest), mask & table.all_classes, (), (), EPSILON)
            for mask, rest in (yield self._derive(body, context))
            if rest != NOTHING and mask & table.all_classes
        ]
        ending = (step for step in (yield self._form(body, context)) if not step.consumes)
        return steps + [step._replace(captured=EPSILON) for step in ending]

    # Atomic groups

    def _leaving_group(
        self, inside: list[Step], past_head: Path, steps: list[Step], pending: list[Path]
    ) -> None:
        """Each step `inside` an atomic group is one of `steps`, or ends it and is `pending`."""
        table = self.table
        for inner in inside:
            if past_head.mask & inner.mask:
                tail, mask, guard, tags, _ = self._followed(
                    past_head, inner.mask, inner.guard, inner.tags
                )
                if inner.consumes:
                    residual = table.concat(inner.residual, table.settled(tail))
                    steps.append(Step(True, residual, mask, guard, tags, inner.captured))
                else:
                    pending.append(Path(tail, mask, guard, tags, inner.captured))

    def _success(self, step: Step) -> Term:
        """The inputs after the next character on which `step` leads to the end of its term."""
        return self.rewrites.as_prefix(self.thread(step))

    def _winners(self, steps: list[Step]) -> list[Step]:
        """Guard each step by "no earlier one succeeds", so that on any input at most one does."""
        table = self.table
        winners = []
        rivals = [(self._everything, NOTHING)]
        for step in steps:
            table.budget.tick(len(rivals))
            residual = table.atomic(step.residual)
            updated = []
            for mask, earlier in rivals:
                shared = mask & step.mask
                if shared != mask:
                    updated.append((mask ^ shared, earlier))
                if not shared:
                    continue
                with_step = table.union((earlier, self._success(step)))
                if with_step != earlier:
                    table.budget.hold(200)
                    guard = joined(step.guard, table.ahead(earlier, True))
                    winners.append(
                        Step(step.consumes, residual, shared, guard, step.tags, step.captured)
                    )
                if with_step != ANYTHING:
                    updated.append((shared, with_step))
            rivals = updated
        return winners

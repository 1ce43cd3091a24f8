"""Antimirov's linear form, extended to lookaround, backtracking order, tags and captures.

The *linear form* of a term lists every way in which the term can proceed at the next character, in
the order in which the engine tries them. Each way is a *step* (steps.py), which either consumes the
character or ends the term before it. These words are used too:

- A *path* is a step under construction, which has not reached a character yet.
- A step's *guard* holds its conditions on the input after the next character (guards.py).
- The *context* is what the lookbehinds remember of the input already read (contexts.py).
- *Blocks* are disjoint masks, each with the derivative of the term by the classes in the mask.

The end of the input is treated as one more class, which has the highest bit of a mask. Methods that
return a `Call` recurse through runtime/trampoline.py. docs/linear-form.md works through an example.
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
from .guards import add_condition, mute_tags, prefix_with_guard, tag_bits
from .partial import ClassicalMoves, partition
from .steps import Guard, Path, Step, Tags

_BYTES_PER_CACHE_ENTRY = 250
_BYTES_PER_BLOCK = 100
_BYTES_PER_MOVE = 70
_BYTES_PER_PATH = 160
_BYTES_PER_TUPLE_ITEM = 8
_BYTES_PER_STEP = 100
_BYTES_PER_GUARDED_STEP = 200

_Key = tuple[Term, Context]


class Derivatives:
    """Computes and caches the linear forms and derivatives of the terms of one table.

    `lookahead_tags` has the bit of each tag that some lookahead sets. Threads that capture more
    than `max_capture` characters in one group are dropped. `end` is the mask of the end of the
    input.
    """

    def __init__(
        self, classical: ClassicalMoves, lookahead_tags: int = 0, max_capture: int | None = None
    ) -> None:
        self.table: EngineTable = classical.table
        self.end = Mask(1 << self.table.size)
        self.rewrites = Rewrites(self.table)
        self._classes_and_end = self.table.all_classes | self.end
        self._classical = classical
        self._lookahead_tags = lookahead_tags
        self._captures = Captures(self.table, max_capture)
        self._contexts = Contexts(self.table)
        self._lookbehind_blocks: dict[_Key, Moves] = {}
        self._moves: dict[_Key, Moves] = {}
        self._blocks: dict[_Key, Moves] = {}
        self._linear_forms: dict[_Key, list[Step]] = {}

    def key(self, term: Term, context: Context) -> _Key:
        """Return a cache key, which is the same in all contexts if `term` has no lookbehind."""
        return term, context if self.table.facts[term] & READS_CONTEXT else START_CONTEXT

    def form(self, term: Term, context: Context) -> list[Step]:
        """Return the linear form of `term`: its steps, in the order that the engine tries them."""
        known = self._linear_forms.get(self.key(term, context))
        return run(self._linear_form(term, context)) if known is None else known

    def blocks(self, term: Term, context: Context) -> Moves:
        """Return the derivatives of `term`, as disjoint masks that cover all classes and the end.

        The derivative by the end of the input is Σ* if the term matches there, and ∅ if not.
        """
        known = self._blocks.get(self.key(term, context))
        return run(self._derive(term, context)) if known is None else known

    def next_contexts(self, context: Context) -> list[tuple[Mask, Context]]:
        """Return disjoint masks that cover all classes, each with the context that follows."""
        return self._contexts.successors(context, self.blocks)

    def thread(self, step: Step) -> Term:
        """Return the thread after `step`: its guard, captured text and residual as one term."""
        residual = self._captures.attach(step.captured, step.residual)
        return prefix_with_guard(self.table, step.guard, residual)

    # Derivatives: the unions of the threads of a linear form, regardless of their order

    def _derive(self, term: Term, context: Context) -> Call[Moves]:
        """Compute and cache the result of `blocks`."""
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
                        steps = yield self._linear_form(member, context)
                        self._moves[member_key] = self._as_moves(steps)
                    moves += self._moves[member_key]
            blocks = self._blocks[key] = partition(table, moves, self._classes_and_end)
            table.budget.hold(_BYTES_PER_CACHE_ENTRY + _BYTES_PER_BLOCK * len(blocks))
            table.budget.tick(len(moves))
        return self._blocks[key]

    def _as_moves(self, steps: list[Step]) -> Moves:
        """Convert steps to moves. A step that ends the term counts only at the end of input."""
        self.table.budget.hold(_BYTES_PER_CACHE_ENTRY + _BYTES_PER_MOVE * len(steps))
        return [
            (step.mask, self.thread(step)) if step.consumes else (self.end, ANYTHING)
            for step in steps
            if step.consumes or step.mask & self.end
        ]

    def _boolean_moves(self, form: And | Not) -> Call[Moves]:
        """Return the moves of an intersection or complement, from its operands' derivatives."""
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

    # Linear forms

    def _linear_form(self, term: Term, context: Context) -> Call[list[Step]]:
        """Compute and cache the result of `form`.

        The choices are explored depth first, as the engine explores them, up to the first
        character.
        """
        key = self.key(term, context)
        if key in self._linear_forms:
            return self._linear_forms[key]
        table = self.table
        if type(group := table.forms[term]) is FirstMatch:
            self._linear_forms[key] = self._first_match_steps(
                (yield self._linear_form(group.body, context))
            )
            return self._linear_forms[key]
        steps: list[Step] = []
        visited: dict[tuple[Term, Guard, Term], Mask] = {}
        pending = [Path(term, self._classes_and_end)]
        while pending:
            term, mask, guard, tags, captured = pending.pop()
            # A later path to the same term, guard and captures can only match what the earlier
            # path matches, so the engine never chooses it for the classes that both cover.
            visited_mask = visited.get((term, guard, captured), NO_CLASSES)
            mask &= ~visited_mask
            if not mask or term == NOTHING:
                continue
            visited[term, guard, captured] = visited_mask | mask
            table.budget.hold(_BYTES_PER_PATH + _BYTES_PER_TUPLE_ITEM * (len(guard) + len(tags)))
            if term == EPSILON:
                steps.append(Step(False, EPSILON, mask, guard, tags, captured))
                continue
            head, tail = table.split(term)
            after_head = Path(tail, mask, guard, tags, captured)
            form = table.forms[head]
            if not table.facts[head] & NOT_CLASSICAL or isinstance(form, (And, Not)):
                if isinstance(form, (And, Not)):
                    moves = yield self._boolean_moves(form)
                else:
                    moves = self._classical.of(head)
                steps += self._consuming_steps(after_head, moves)
                if table.facts[head] & NULLABLE:
                    pending.append(after_head)
            elif isinstance(form, (Ahead, Behind)):
                pending += yield self._check_condition(form, after_head, context)
            elif type(form) is TaggingAhead:
                pending += yield self._enter_tagging_ahead(form, after_head, context)
            elif type(form) is Longest:
                inner_steps = yield self._longest_match_steps(form.body, context)
                self._continue_after_group(inner_steps, after_head, steps, pending)
            elif type(form) is FirstMatch:
                inner_steps = yield self._linear_form(
                    table.atomic(table.concat(captured, form.body)), context
                )
                self._continue_after_group(inner_steps, after_head, steps, pending)
            else:
                pending += reversed(self._expand_factor(head, after_head))
        self._linear_forms[key] = steps
        return steps

    def _consuming_steps(self, after_head: Path, moves: Moves) -> list[Step]:
        """Return the steps in which a path's first factor consumes a character by `moves`.

        Here and below, `after_head` is the path with that factor (the head) already removed.
        """
        tail, mask, guard, tags, captured = after_head
        table = self.table
        tail = table.resolve_fresh(tail)
        table.budget.hold(_BYTES_PER_STEP * len(moves))
        return [
            Step(True, table.concat(residual, tail), classes, guard, tags, recorded)
            for move, residual in moves
            if mask & move
            for classes, recorded in self._captures.record(captured, mask & move)
        ]

    def _expand_factor(self, head: Term, after_head: Path) -> list[Path]:
        """Return the paths through `head` in order, for a factor that needs no recursion."""
        table = self.table
        tail, mask, guard, tags, captured = after_head
        form = table.forms[head]
        if type(form) is OrderedChoice:
            options = [table.concat(option, tail) for option in form.options]
        elif type(form) is Union:
            options = [table.concat(member, tail) for member in form.members]
        elif isinstance(form, (OrderedLoop, Loop)):
            options = self._unroll_loop(head, form, tail)
        elif type(form) is Fresh:
            options = [table.concat(form.if_empty, tail)]
        elif type(form) is IfConsumed:
            end = table.fresh(form.if_empty, form.if_consumed)
            options = [table.sequence((form.body, end), tail)]
        elif type(form) is Tag:
            options = [tail]
            guard = self._mute(guard, 1 << form.boundary)
            tags = (*tags, (form.boundary, form.back))
        else:
            to_match, captured = self._captures.apply(head, captured)
            options = [table.concat(to_match, tail)]
        return [Path(option, mask, guard, tags, captured) for option in options]

    def _unroll_loop(self, term: Term, loop: Loop | OrderedLoop, tail: Term) -> list[Term]:
        """Return the terms for iterating once more and for leaving the loop, in preferred order.

        Both are followed by `tail`. Leaving is not an option while iterations are still required.
        """
        table = self.table
        body, least, most = loop.body, loop.least, loop.most
        if isinstance(loop, Loop):
            lazy, on_empty = False, EmptyIteration.IS_DISCARDED
            rest = table.after_iteration(term, loop)
        else:
            lazy, on_empty = loop.lazy, loop.on_empty
            remaining_most = most if most == UNBOUNDED else most - 1
            rest = table.ordered_loop(body, least and least - 1, remaining_most, lazy, on_empty)
        if table.facts[body] & MAY_BE_EMPTY and on_empty.applies_to_next(least, most == UNBOUNDED):
            rest = table.fresh(NOTHING if on_empty.discards(least) else EPSILON, rest)
        iterate = table.sequence((body, rest), tail)
        return [iterate] if least else [tail, iterate] if lazy else [iterate, tail]

    # Lookaround

    def _check_condition(
        self, condition: Ahead | Behind, after_head: Path, context: Context
    ) -> Call[list[Path]]:
        """Return the paths past a lookaround, one for each condition that it leaves to check.

        The next character decides what the lookaround still requires of the input after that
        character. That requirement joins the path's guard. Classes on which the lookaround fails
        get no path.
        """
        tail, mask, guard, tags, captured = after_head
        if isinstance(condition, Behind):
            blocks = yield self._lookbehind_matches(condition.index, context)
        else:
            rest = self._captures.for_lookahead(captured, condition.rest)
            blocks = yield self._derive(rest, context)
        masks: dict[Term, Mask] = {}
        for block, rest in blocks:
            if (
                mask & block
                and (next_condition := self.table.ahead(rest, condition.negative)) != NOTHING
            ):
                masks[next_condition] = masks.get(next_condition, NO_CLASSES) | mask & block
        return [
            Path(tail, part, add_condition(guard, next_condition), tags, captured)
            for next_condition, part in masks.items()
        ]

    def _lookbehind_matches(self, lookbehind: int, context: Context) -> Call[Moves]:
        """Return blocks that say when a match of the lookbehind's body ends at this position.

        Each block's term matches the inputs after the next character for which that is so. The
        answer can depend on later input because the body may contain a lookahead.
        """
        derivative = self._contexts.derivative(context, lookbehind)
        if (derivative, context) not in self._lookbehind_blocks:
            if self.table.facts[derivative] & NULLABLE:
                moves = [(self._classes_and_end, ANYTHING)]
            else:
                steps = yield self._linear_form(derivative, context)
                moves = [
                    (step.mask, self._successful_inputs(step))
                    for step in steps
                    if not step.consumes
                ]
            self._lookbehind_blocks[derivative, context] = partition(
                self.table, moves, self._classes_and_end
            )
        return self._lookbehind_blocks[derivative, context]

    def _enter_tagging_ahead(
        self, lookahead: TaggingAhead, after_head: Path, context: Context
    ) -> Call[list[Path]]:
        """Return one path for each step that can begin the first match of a lookahead with tags.

        What remains of the lookahead after the step goes into the path's guard.
        """
        paths = []
        body = self._captures.for_lookahead(after_head.captured, lookahead.body)
        for inner in (yield self._linear_form(body, context)):
            if after_head.mask & inner.mask:
                tags = tuple(tag for tag in inner.tags if not lookahead.muted >> tag[0] & 1)
                guard = inner.guard
                if inner.consumes:
                    rest = self._captures.attach(inner.captured, inner.residual)
                    guard = (*guard, self.rewrites.lookahead(rest, False))
                if NOTHING not in guard:
                    guard = self._mute(guard, lookahead.muted)
                    paths.append(self._extend_path(after_head, inner.mask, guard, tags))
        return paths

    def _mute(self, guard: Guard, tags: int) -> Guard:
        """Return `guard` with `tags` muted, ignoring the tags that no lookahead sets."""
        return mute_tags(self.table, guard, tags & self._lookahead_tags)

    def _extend_path(self, path: Path, mask: Mask, step_guard: Guard, tags: Tags) -> Path:
        """Return `path` combined with the mask, guard and tags of a step through its head."""
        guard = self._mute(path.guard, tag_bits(tags)) if tags else path.guard
        if step_guard:
            guard = tuple(condition for condition in guard if condition not in step_guard)
            guard += tuple(condition for condition in step_guard if condition != EPSILON)
        return Path(path.unexplored, path.mask & mask, guard, path.tags + tags, path.captured)

    # The longest match

    def _longest_match_steps(self, body: Term, context: Context) -> Call[list[Step]]:
        """Return the steps of `body` in an order that prefers the longest match.

        All the threads that consume a character take one step together, and the steps that end the
        match come last.
        """
        table = self.table
        steps = [
            Step(True, table.longest(rest), mask & table.all_classes, (), (), EPSILON)
            for mask, rest in (yield self._derive(body, context))
            if rest != NOTHING and mask & table.all_classes
        ]
        ending = (step for step in (yield self._linear_form(body, context)) if not step.consumes)
        return steps + [step._replace(captured=EPSILON) for step in ending]

    # Atomic groups

    def _continue_after_group(
        self, inner_steps: list[Step], after_head: Path, steps: list[Step], pending: list[Path]
    ) -> None:
        """Continue a path with each of the `inner_steps` of an atomic or longest-match group.

        An inner step that consumes the character is appended to `steps`. An inner step that ends
        the group becomes a path, and is appended to `pending`.
        """
        table = self.table
        for inner in inner_steps:
            if after_head.mask & inner.mask:
                tail, mask, guard, tags, _ = self._extend_path(
                    after_head, inner.mask, inner.guard, inner.tags
                )
                if inner.consumes:
                    residual = table.concat(inner.residual, table.resolve_fresh(tail))
                    steps.append(Step(True, residual, mask, guard, tags, inner.captured))
                else:
                    pending.append(Path(tail, mask, guard, tags, inner.captured))

    def _successful_inputs(self, step: Step) -> Term:
        """Return a term for the inputs after the next character on which `step` can succeed."""
        return self.rewrites.as_prefix(self.thread(step))

    def _first_match_steps(self, steps: list[Step]) -> list[Step]:
        """Return `steps`, each guarded by the condition that no earlier step succeeds.

        On any input, at most one of the resulting steps succeeds, as in an atomic group. A step
        that an earlier one obviously always beats is dropped.
        """
        table = self.table
        guarded_steps = []
        # Disjoint masks, each with the inputs on which some earlier step succeeds.
        earlier_successes = [(self._classes_and_end, NOTHING)]
        for step in steps:
            table.budget.tick(len(earlier_successes))
            residual = table.atomic(step.residual)
            updated = []
            for mask, earlier in earlier_successes:
                shared = mask & step.mask
                if shared != mask:
                    updated.append((mask ^ shared, earlier))
                if not shared:
                    continue
                including_step = table.union((earlier, self._successful_inputs(step)))
                if including_step != earlier:
                    table.budget.hold(_BYTES_PER_GUARDED_STEP)
                    guard = add_condition(step.guard, table.ahead(earlier, True))
                    guarded_steps.append(
                        Step(step.consumes, residual, shared, guard, step.tags, step.captured)
                    )
                if including_step != ANYTHING:
                    updated.append((shared, including_step))
            earlier_successes = updated
        return guarded_steps

"""Contexts: what lookbehinds remember of the input already read.

A lookbehind with body X holds where the input so far matches Σ*X. It is therefore enough to
remember the derivative of Σ*X by that input. A *context* is a number that stands for a tuple of
such derivatives, one for each lookbehind of the table.
"""

from collections.abc import Callable

from ..charset.masks import Mask
from ..terms.engine_table import EngineTable
from ..terms.forms import Context, Moves, Term

_BYTES_PER_CONTEXT = 300
_BYTES_PER_LOOKBEHIND = 8

START_CONTEXT = Context(0)


class Contexts:
    """Numbers the contexts of one table, and computes the transitions between them."""

    def __init__(self, table: EngineTable) -> None:
        self._table = table
        self._derivatives = [tuple(table.lookbehinds)]
        self._numbers = {self._derivatives[START_CONTEXT]: START_CONTEXT}
        self._successors: dict[Context, list[tuple[Mask, Context]]] = {}

    def derivative(self, context: Context, lookbehind: int) -> Term:
        """Return the derivative of Σ*X in `context`, where X is the body of `lookbehind`.

        The derivative matches the empty string here if and only if a match of X ends here.
        """
        return self._derivatives[context][lookbehind]

    def successors(
        self, context: Context, derive: Callable[[Term, Context], Moves]
    ) -> list[tuple[Mask, Context]]:
        """Return disjoint masks that cover all classes, each with the context that follows.

        `derive` must return the blocks of a term in a context.
        """
        if context not in self._successors:
            combinations: list[tuple[Mask, tuple[Term, ...]]] = [(self._table.all_classes, ())]
            terms = self._derivatives[context]
            for term in terms:
                blocks = derive(term, context)
                self._table.budget.tick(len(combinations) * (len(blocks) + len(terms) // 32))
                combinations = [
                    (mask & block, (*earlier, derivative))
                    for mask, earlier in combinations
                    for block, derivative in blocks
                    if mask & block
                ]
            self._successors[context] = [
                (mask, self._intern(next_derivatives)) for mask, next_derivatives in combinations
            ]
        return self._successors[context]

    def _intern(self, derivatives: tuple[Term, ...]) -> Context:
        if derivatives not in self._numbers:
            self._table.budget.hold(_BYTES_PER_CONTEXT + _BYTES_PER_LOOKBEHIND * len(derivatives))
            self._numbers[derivatives] = Context(len(self._derivatives))
            self._derivatives.append(derivatives)
        return self._numbers[derivatives]

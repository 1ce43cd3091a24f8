"""What lookbehinds remember of the input so far."""

from collections.abc import Callable

from ..charset.masks import Mask
from ..terms.engine_table import EngineTable
from ..terms.forms import Context, Moves, Term

START_CONTEXT = Context(0)


class Contexts:
    """A context is a number for the running derivatives of Σ*X, one for each lookbehind body X."""

    def __init__(self, table: EngineTable) -> None:
        self._table = table
        self._running = [tuple(table.lookbehinds)]
        self._numbers = {self._running[START_CONTEXT]: START_CONTEXT}
        self._following: dict[Context, list[tuple[Mask, Context]]] = {}

    def running(self, context: Context, lookbehind: int) -> Term:
        """The term that ends here just if a match of that lookbehind's body does."""
        return self._running[context][lookbehind]

    def following(
        self, context: Context, derive: Callable[[Term, Context], Moves]
    ) -> list[tuple[Mask, Context]]:
        """The context after each class."""
        if context not in self._following:
            choices: list[tuple[Mask, tuple[Term, ...]]] = [(self._table.all_classes, ())]
            terms = self._running[context]
            for term in terms:
                blocks = derive(term, context)
                self._table.budget.tick(len(choices) * (len(blocks) + len(terms) // 32))
                choices = [
                    (mask & block, (*earlier, derivative))
                    for mask, earlier in choices
                    for block, derivative in blocks
                    if mask & block
                ]
            self._following[context] = [(mask, self._number(after)) for mask, after in choices]
        return self._following[context]

    def _number(self, running: tuple[Term, ...]) -> Context:
        if running not in self._numbers:
            self._table.budget.hold(300 + 8 * len(running))
            self._numbers[running] = Context(len(self._running))
            self._running.append(running)
        return self._numbers[running]

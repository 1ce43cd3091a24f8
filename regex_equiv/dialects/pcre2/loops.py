"""How PCRE2 runs each repeat, including the JIT's *early fail* optimisation.

If the rest of the pattern has failed after a run near the start, the JIT does not try that run
again within the text that it covered. `detect_early_fail` in pcre2_jit_compile.c chooses the runs.
"""

from collections.abc import Collection

from ...runtime.trampoline import Call, run
from ...syntax.compiled_loops import CompiledLoop, LoopKind
from ...syntax.nodes import TEXT_START, Backreference, Chars, Literal, Node, Repeat, Sequence
from ...syntax.pattern import Span
from .items import Bracket, Greed, Item, Quantified, Shapes

# The JIT stops looking after this many items of varying length, or at this depth of groups.
_MAX_VARYING_ITEMS = 4
_MAX_DEPTH = 4
# The kinds of class. With a least count above 1, a class is not followed by a separate run.
_CLASS_KINDS = ("low", "high", "wide", "wide only", "wide only, negated", "with properties")


def compiled_loops(
    branches: list[Node], shapes: Shapes, possessive: Collection[Node], searches: bool
) -> dict[Span, CompiledLoop]:
    """Return how each repeat runs. `possessive` has those that PCRE2 makes possessive by itself."""
    finder = _EarlyFailFinder(shapes, possessive)
    if searches and not all(_first_item(branch) is TEXT_START for branch in branches):
        run(finder.scan_group(branches, 0, 0))
    loops = {}
    for node, shape in shapes.items():
        if isinstance(shape, Quantified):
            repeat = node if isinstance(node, Repeat) else node.children[0]
            assert isinstance(repeat, Repeat) and repeat.span is not None
            is_possessive = shape.greed is Greed.POSSESSIVE or node in possessive
            kind = _kind_of(shape, is_possessive, shapes)
            is_run = kind is LoopKind.RUN
            loops[repeat.span] = CompiledLoop(kind, is_run and is_possessive, node in finder.found)
    return loops


def _first_item(branch: Node) -> Node:
    return branch.children[0] if type(branch) is Sequence else branch


def _is_one_character(node: Node, shapes: Shapes) -> bool:
    return isinstance(node, Chars | Literal) and not isinstance(shapes.get(node), Bracket)


def _kind_of(shape: Quantified, is_possessive: bool, shapes: Shapes) -> LoopKind:
    if _is_one_character(shape.body, shapes):
        return LoopKind.RUN
    is_group = isinstance(shapes.get(shape.body), Bracket)
    # A possessive repeat of a reference is only a greedy one in an atomic group.
    is_reference = isinstance(shape.body, Backreference) and not is_group
    is_flat = (is_possessive and not is_reference) or (shape.greed is Greed.LAZY and not is_group)
    return LoopKind.FLAT if is_flat else LoopKind.STACKED


class _EarlyFailFinder:
    """Collects the runs that fail early in `found`. Each scan returns the varying items so far."""

    def __init__(self, shapes: Shapes, possessive: Collection[Node]) -> None:
        self._shapes = shapes
        self._possessive = possessive
        self._has_given_back = False
        self.found: set[Node] = set()

    def scan_group(self, branches: list[Node], count: int, depth: int) -> Call[int]:
        """Scan each alternative of a group."""
        most = count
        for branch in branches:
            is_list = type(branch) is Sequence and branch not in self._shapes
            after = count
            for item in branch.children if is_list else [branch]:
                if after < _MAX_VARYING_ITEMS:
                    after = yield self._scan_item(item, after, depth)
            most = max(most, after)
        return most

    def _scan_item(self, node: Node, count: int, depth: int) -> Call[int]:
        shape = self._shapes.get(node)
        if isinstance(shape, Bracket):
            if shape.kind in ("plain", "capturing", "atomic") and depth < _MAX_DEPTH:
                after: int = yield self.scan_group(shape.branches, count, depth + 1)
                return after
            return _MAX_VARYING_ITEMS
        if not isinstance(shape, Quantified):
            # References and calls are the only other nodes that have neither children nor text.
            is_known = isinstance(node, Chars | Literal) or bool(node.children)
            return count if is_known else _MAX_VARYING_ITEMS
        if not _is_one_character(shape.body, self._shapes):
            return _MAX_VARYING_ITEMS
        body = self._shapes.get(shape.body)
        is_class = isinstance(body, Item) and body.kind in _CLASS_KINDS
        if shape.least > 1 or shape.most is not None:
            count = max(count, 1)
        if shape.most is not None or (shape.least > 1 and is_class):
            return count
        # The JIT checks only where a run begins. After a run that gives characters back, a later
        # one begins ever earlier, outside the text that it has covered.
        if not self._has_given_back:
            self.found.add(node)
        self._has_given_back |= shape.greed is Greed.GREEDY and node not in self._possessive
        return count + 1

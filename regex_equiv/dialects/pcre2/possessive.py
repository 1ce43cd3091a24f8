"""PCRE2 makes a repeat of one character possessive if it believes that giving back cannot help.

Where it is right, nothing changes. Where it is wrong, the tree is made to do the same.
"""

from dataclasses import dataclass, field

from ...charset import CharSet
from ...runtime.budget import Budget
from ...runtime.trampoline import Call, run
from ...syntax.nodes import Atomic, Chars, Literal, Node, Repeat, Sequence, replaced
from ...syntax.pattern import Quirk
from .disjointness import seem_disjoint
from .items import Bracket, Item, Quantified, Shapes

# PCRE2 gives up after looking down a thousand paths in all; near that, we cannot tell where.
_SAFE_PATHS = 900
_NO_ITEM = Item("")
_CAN_MISLEAD = (r"\R", r"\h", r"\v", "property", "wide only, negated")


@dataclass(slots=True)
class _Instruction:
    """`kind` is "item", "open", "or", "close", "skip" (an optional group follows) or "stop"."""

    kind: str
    item: Item = _NO_ITEM
    is_optional: bool = False
    repeat: Node | None = None
    """Set on an item that could be made possessive."""
    copies: int = 1
    bracket: str = ""
    partner: int = 0
    """The close of an open or an or; the open of a close."""
    branches: list[int] = field(default_factory=list)


class Possession:
    def __init__(self, shapes: Shapes, is_utf: bool, has_calls: bool, budget: Budget) -> None:
        self._shapes = shapes
        self._is_utf = is_utf
        self._has_calls = has_calls
        self._budget = budget
        self._program: list[_Instruction] = []
        self._paths = 0

    def applied(self, tree: Node, branches: list[Node]) -> tuple[Node, list[Quirk]]:
        if not any(map(_can_mislead, self._shapes.values())):
            return tree, []
        run(self._bracket(Bracket("plain", branches), 1))
        wrongly: dict[Node, None] = {}
        spared = set()
        for place, instruction in enumerate(self._program):
            if instruction.repeat is not None:
                is_possessive, is_wrong = self._judge(place)
                if not is_possessive:
                    spared.add(instruction.repeat)
                elif is_wrong:
                    wrongly[instruction.repeat] = None
        quirks, replacements = [], dict[Node, Node]()
        for node in wrongly:
            shape = self._shapes[node]
            assert isinstance(shape, Quantified)
            if node in spared or self._paths > _SAFE_PATHS:
                why = "PCRE2 wrongly makes it possessive in some copies of its group, or may do"
                quirks.append(Quirk("this repeat", shape.position, why))
            else:
                replacements[node] = Atomic(Repeat(shape.body, shape.least, shape.most))
        return replaced(tree, replacements), quirks

    # The compiled program, with at most two copies of a group that are required and two optional

    def _emit(self, instruction: _Instruction) -> int:
        self._budget.hold(300)
        self._program.append(instruction)
        return len(self._program) - 1

    def _item_of(self, node: Node) -> Item | None:
        shape = self._shapes.get(node)
        if shape is None and isinstance(node, Literal) and node.text:
            return Item("char", CharSet.of(node.text[0]))
        if shape is None and isinstance(node, Chars):
            return Item("char", node.chars)
        return shape if isinstance(shape, Item) else None

    def _compile(self, node: Node, copies: int) -> Call[None]:
        shape = self._shapes.get(node)
        if (item := self._item_of(node)) is not None:
            self._emit(_Instruction("item", item))
        elif isinstance(shape, Bracket):
            yield self._bracket(shape, copies)
        elif isinstance(shape, Quantified):
            yield self._quantified(node, shape, copies)
        elif isinstance(node, Sequence | Literal):
            for child in node.children:
                yield self._compile(child, copies)
        else:
            self._emit(_Instruction("stop"))

    def _open(self, bracket: str) -> int:
        opening = self._emit(_Instruction("open", bracket=bracket))
        self._program[opening].branches.append(opening + 1)
        return opening

    def _close(self, opening: int) -> None:
        start = self._program[opening]
        closing = self._emit(_Instruction("close", bracket=start.bracket, partner=opening))
        for branch in start.branches:
            self._program[branch - 1].partner = closing

    def _bracket(self, bracket: Bracket, copies: int) -> Call[None]:
        opening = self._open(bracket.kind)
        for index, branch in enumerate(bracket.branches):
            if index:
                self._program[opening].branches.append(self._emit(_Instruction("or")) + 1)
            yield self._compile(branch, copies)
        self._close(opening)

    def _quantified(self, node: Node, shape: Quantified, copies: int) -> Call[None]:
        body, least, most, _, possessive, _ = shape
        bracket = self._shapes.get(body)
        if (item := self._item_of(body)) is not None:
            if most != 0:
                repeat = None if possessive or least == most else node
                self._emit(_Instruction("item", item, not least, repeat, copies))
        elif not isinstance(bracket, Bracket):
            self._emit(_Instruction("stop"))
        elif most == 0:
            self._emit(_Instruction("stop"))
            yield self._bracket(bracket, copies)
        else:
            is_wrapped = possessive and (most is not None or least > 1)
            wrapper = self._open("atomic") if is_wrapped else None
            copies *= max(least, most or 1)
            for _ in range(min(least - (most is None), 2)):
                yield self._bracket(bracket, copies)
            if most is None:
                yield self._endless(bracket, not least, possessive, copies)
            else:
                yield self._optional(bracket, min(most - least, 2), copies)
            if wrapper is not None:
                self._close(wrapper)

    def _endless(
        self, bracket: Bracket, optional: bool, possessive: bool, copies: int
    ) -> Call[None]:
        if possessive:
            self._emit(_Instruction("stop"))
            bracket = bracket._replace(kind="plain") if bracket.kind == "atomic" else bracket
        elif optional:
            self._emit(_Instruction("skip"))
        yield self._bracket(bracket, copies)
        if not possessive:
            self._program[-1].kind = "stop"

    def _optional(self, bracket: Bracket, count: int, copies: int) -> Call[None]:
        if count:
            self._emit(_Instruction("skip"))
            outer = self._open("plain") if count > 1 else None
            yield self._bracket(bracket, copies)
            if outer is not None:
                yield self._optional(bracket, count - 1, copies)
                self._close(outer)

    # The optimiser's walk

    def _judge(self, base: int) -> tuple[bool, bool]:
        """Whether the repeat at `base` is made possessive, and whether for a false reason."""
        program, repeated = self._program, self._program[base]
        shape = self._shapes[repeated.repeat or Node()]
        assert isinstance(shape, Quantified)
        is_wrong = False
        # Each path as its place, and whether it knows that it has entered a group.
        paths = [(base + 1, False)]
        taken = 0
        while paths:
            at, has_entered = paths.pop()
            taken += 1
            self._paths += repeated.copies
            while at < len(program):
                self._budget.tick(3)
                step = program[at]
                if step.kind == "stop" or taken > 1000:
                    return False, False
                if step.kind == "or":
                    at = step.partner
                elif step.kind == "item":
                    kinds = repeated.item.kind, step.item.kind
                    is_unseen = "wide only, negated" in kinds and "char" not in kinds
                    if not seem_disjoint(repeated.item, step.item, self._is_utf) or (
                        is_unseen and not step.is_optional
                    ):
                        return False, False
                    is_wrong |= bool(repeated.item.chars & step.item.chars)
                    if not step.is_optional:
                        break
                    at += 1
                elif step.kind == "skip":
                    paths.append((program[at + 1].partner + 1, False))
                    at += 1
                elif step.kind == "open":
                    if step.bracket not in ("plain", "capturing", "atomic"):
                        return False, False
                    paths += [(branch, False) for branch in step.branches[:-1]]
                    at, has_entered = step.branches[-1], True
                else:
                    is_final = step.bracket in ("atomic", "assertion")
                    is_called = step.bracket == "capturing" and self._has_calls
                    is_unknown = is_called or step.bracket == "lookbehind"
                    if shape.lazy or is_unknown or (is_final and has_entered):
                        return False, False
                    if is_final:
                        # It takes the end of a group that lies ahead for the end of its own.
                        is_wrong |= step.partner > base
                        break
                    at += 1
        return True, is_wrong


def _can_mislead(shape: Item | Bracket | Quantified) -> bool:
    if isinstance(shape, Quantified):
        return shape.possessive
    return shape.kind == "atomic" or shape.kind in _CAN_MISLEAD

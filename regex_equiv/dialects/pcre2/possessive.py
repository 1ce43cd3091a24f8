"""A model of PCRE2's auto-possessification, including its mistakes.

PCRE2 makes a repeat of one character possessive if it believes that backtracking into the repeat
cannot lead to a match. Where PCRE2 is right, the tree is left unchanged. Where it is wrong, the
repeat is made possessive in the tree too.

To find those repeats, the tree is compiled to a simplified PCRE2 program, and every path from each
repeat is scanned for the items that can come next.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field

from ...charset import CharSet
from ...runtime.budget import Budget
from ...runtime.trampoline import Call, run
from ...syntax.nodes import Atomic, Chars, Literal, Node, Repeat, Sequence, replaced
from ...syntax.pattern import Quirk
from .disjointness import seem_disjoint
from .items import Bracket, Greed, Item, Quantified, Shapes

# PCRE2 stops optimising after it has followed this many paths in total.
_MAX_PATHS = 1000
# Our count of paths is approximate, so above this one we cannot tell where PCRE2 stops.
_MAX_PREDICTABLE_PATHS = 900
_BYTES_PER_INSTRUCTION = 300
_NO_ITEM = Item("")
_MISJUDGED_KINDS = (r"\R", r"\h", r"\v", "property", "wide only, negated")


@dataclass(slots=True)
class _Instruction:
    """An instruction of the simplified program.

    `kind` is "item", "open", "or", "close", "skip" (an optional group follows) or "stop" (the scan
    gives up here).
    """

    kind: str
    item: Item = _NO_ITEM
    is_optional: bool = False
    repeat: Node | None = None
    """The repeat's node, if this is a repeated item that could be made possessive."""
    copies: int = 1
    """How many copies of this item the real program has."""
    bracket: str = ""
    partner: int = 0
    """For "open" and "or", the index of the matching "close"; for "close", that of "open".
    """
    branches: list[int] = field(default_factory=list)
    """For "open", the index at which each alternative starts."""


class AutoPossessifier:
    """Finds the repeats of one pattern that PCRE2 wrongly makes possessive."""

    def __init__(self, shapes: Shapes, is_utf: bool, has_calls: bool, budget: Budget) -> None:
        self._shapes = shapes
        self._is_utf = is_utf
        self._has_calls = has_calls
        self._budget = budget
        self._program: list[_Instruction] = []
        self._total_paths = 0

    def apply(self, tree: Node, branches: list[Node]) -> tuple[Node, list[Quirk]]:
        """Return `tree` with PCRE2's wrong possessive repeats, and quirks for uncertain cases.

        `branches` are the top-level alternatives of `tree`.
        """
        if not any(map(_may_be_misjudged, self._shapes.values())):
            return tree, []
        wrongly_possessive: dict[Node, None] = {}
        not_possessive = set()
        for repeat, is_possessive, is_wrong in self._decisions(branches):
            if not is_possessive:
                not_possessive.add(repeat)
            elif is_wrong:
                wrongly_possessive[repeat] = None
        quirks, replacements = [], dict[Node, Node]()
        for node in wrongly_possessive:
            shape = self._shapes[node]
            assert isinstance(shape, Quantified)
            if node in not_possessive or self._total_paths > _MAX_PREDICTABLE_PATHS:
                why = "PCRE2 may wrongly make it possessive, at least in some copies of its group"
                quirks.append(Quirk("this repeat", shape.position, why))
            else:
                assert isinstance(node, Repeat)
                greedy = Repeat(shape.body, shape.least, shape.most, span=node.span)
                replacements[node] = Atomic(greedy)
        return replaced(tree, replacements), quirks

    def possessive_repeats(self, branches: list[Node]) -> set[Node]:
        """Return the repeats that PCRE2 makes possessive in every copy, rightly or wrongly."""
        decisions = list(self._decisions(branches))
        left_alone = {repeat for repeat, is_possessive, _ in decisions if not is_possessive}
        return {repeat for repeat, _, _ in decisions} - left_alone

    def _decisions(self, branches: list[Node]) -> Iterator[tuple[Node, bool, bool]]:
        """Yield each copy of a repeat, whether it becomes possessive, and whether that is wrong."""
        run(self._compile_bracket(Bracket("plain", branches), 1))
        for index, instruction in enumerate(self._program):
            if instruction.repeat is not None:
                yield instruction.repeat, *self._scan_followers(index)

    # Compiling. A repeated group gets at most two required and two optional copies.

    def _emit(self, instruction: _Instruction) -> int:
        """Append `instruction` to the program and return its index."""
        self._budget.hold(_BYTES_PER_INSTRUCTION)
        self._program.append(instruction)
        return len(self._program) - 1

    def _item_of(self, node: Node) -> Item | None:
        """Return the item that `node` compiles to (for a literal, its first character), or None."""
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
            yield self._compile_bracket(shape, copies)
        elif isinstance(shape, Quantified):
            yield self._compile_repeat(node, shape, copies)
        elif isinstance(node, Sequence | Literal):
            for child in node.children:
                yield self._compile(child, copies)
        else:
            self._emit(_Instruction("stop"))

    def _open(self, bracket: str) -> int:
        """Emit the start of a group of the kind `bracket`, and return its index."""
        opening = self._emit(_Instruction("open", bracket=bracket))
        self._program[opening].branches.append(opening + 1)
        return opening

    def _close(self, opening: int) -> None:
        """Emit the end of the group that starts at `opening`, and link its alternatives to it."""
        start = self._program[opening]
        closing = self._emit(_Instruction("close", bracket=start.bracket, partner=opening))
        for branch in start.branches:
            self._program[branch - 1].partner = closing

    def _compile_bracket(self, bracket: Bracket, copies: int) -> Call[None]:
        opening = self._open(bracket.kind)
        for index, branch in enumerate(bracket.branches):
            if index:
                self._program[opening].branches.append(self._emit(_Instruction("or")) + 1)
            yield self._compile(branch, copies)
        self._close(opening)

    def _compile_repeat(self, node: Node, shape: Quantified, copies: int) -> Call[None]:
        body, least, most, greed, _ = shape
        possessive = greed is Greed.POSSESSIVE
        bracket = self._shapes.get(body)
        if (item := self._item_of(body)) is not None:
            if most != 0:
                repeat = None if possessive or least == most else node
                self._emit(_Instruction("item", item, not least, repeat, copies))
        elif not isinstance(bracket, Bracket):
            self._emit(_Instruction("stop"))
        elif most == 0:
            self._emit(_Instruction("stop"))
            yield self._compile_bracket(bracket, copies)
        else:
            is_wrapped = possessive and (most is not None or least > 1)
            wrapper = self._open("atomic") if is_wrapped else None
            copies *= max(least, most or 1)
            for _ in range(min(least - (most is None), 2)):
                yield self._compile_bracket(bracket, copies)
            if most is None:
                yield self._compile_unbounded(bracket, not least, possessive, copies)
            else:
                yield self._compile_optional(bracket, min(most - least, 2), copies)
            if wrapper is not None:
                self._close(wrapper)

    def _compile_unbounded(
        self, bracket: Bracket, optional: bool, possessive: bool, copies: int
    ) -> Call[None]:
        """Emit the last, looping copy of a group that repeats without an upper bound."""
        if possessive:
            self._emit(_Instruction("stop"))
            bracket = bracket._replace(kind="plain") if bracket.kind == "atomic" else bracket
        elif optional:
            self._emit(_Instruction("skip"))
        yield self._compile_bracket(bracket, copies)
        if not possessive:
            self._program[-1].kind = "stop"

    def _compile_optional(self, bracket: Bracket, count: int, copies: int) -> Call[None]:
        """Emit `count` optional copies of a group, each nested in the one before."""
        if count:
            self._emit(_Instruction("skip"))
            outer = self._open("plain") if count > 1 else None
            yield self._compile_bracket(bracket, copies)
            if outer is not None:
                yield self._compile_optional(bracket, count - 1, copies)
                self._close(outer)

    # The optimiser's scan

    def _scan_followers(self, repeat_index: int) -> tuple[bool, bool]:
        """Return whether PCRE2 makes a repeat possessive, and whether its reason is wrong."""
        program, repeated = self._program, self._program[repeat_index]
        shape = self._shapes[repeated.repeat or Node()]
        assert isinstance(shape, Quantified)
        is_wrong = False
        # A path is an instruction's index, and whether PCRE2 knows that it has entered a group.
        paths = [(repeat_index + 1, False)]
        path_count = 0
        while paths:
            index, has_entered = paths.pop()
            path_count += 1
            self._total_paths += repeated.copies
            while index < len(program):
                self._budget.tick(3)
                instruction = program[index]
                if instruction.kind == "stop" or path_count > _MAX_PATHS:
                    return False, False
                if instruction.kind == "or":
                    index = instruction.partner
                elif instruction.kind == "item":
                    kinds = repeated.item.kind, instruction.item.kind
                    is_unexamined = "wide only, negated" in kinds and "char" not in kinds
                    if not seem_disjoint(repeated.item, instruction.item, self._is_utf) or (
                        is_unexamined and not instruction.is_optional
                    ):
                        return False, False
                    is_wrong |= bool(repeated.item.chars & instruction.item.chars)
                    if not instruction.is_optional:
                        break
                    index += 1
                elif instruction.kind == "skip":
                    paths.append((program[index + 1].partner + 1, False))
                    index += 1
                elif instruction.kind == "open":
                    if instruction.bracket not in ("plain", "capturing", "atomic"):
                        return False, False
                    paths += [(branch, False) for branch in instruction.branches[:-1]]
                    index, has_entered = instruction.branches[-1], True
                else:
                    ends_scan = instruction.bracket in ("atomic", "assertion")
                    is_called = instruction.bracket == "capturing" and self._has_calls
                    is_unknown = is_called or instruction.bracket == "lookbehind"
                    if shape.greed is Greed.LAZY or is_unknown or (ends_scan and has_entered):
                        return False, False
                    if ends_scan:
                        # PCRE2 can mistake the end of a later group for the end of the group that
                        # contains the repeat.
                        is_wrong |= instruction.partner > repeat_index
                        break
                    index += 1
        return True, is_wrong


def _may_be_misjudged(shape: Item | Bracket | Quantified) -> bool:
    """Return True if `shape` is one of those that can lead the optimiser to a wrong decision."""
    if isinstance(shape, Quantified):
        return shape.greed is Greed.POSSESSIVE
    return shape.kind == "atomic" or shape.kind in _MISJUDGED_KINDS

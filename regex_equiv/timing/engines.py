"""Where the optimisations that a dialect's `Engine` record lists apply to a tree."""

from ..charset import ALL_CHARS, BYTES, CharSet
from ..syntax.nodes import (
    ANYTHING,
    Atomic,
    Chars,
    Choice,
    Literal,
    Look,
    Node,
    Repeat,
    Sequence,
    fold,
    postorder,
    single_character,
)
from ..syntax.pattern import Pattern
from ..terms.empty_iteration import EmptyIteration

# A letter that ignores case is a set of this many characters.
_MAX_CASES = 2


def memoized_loops(tree: Node) -> tuple[set[Repeat], set[Repeat]]:
    """Return the loops of a prepared tree whose failed positions Java remembers.

    Those are the greedy loops without a bound that can backtrack into their iterations, unless they
    are inside another repeat. The second set has those in lookaheads and atomic groups. They can
    succeed more than once at a position, and Java remembers only failures.
    """
    outer: set[Repeat] = set()
    nested: set[Repeat] = set()
    pending = [(tree, False)]
    while pending:
        node, is_nested = pending.pop()
        if type(node) is not Repeat:
            is_nested = is_nested or isinstance(node, Look | Atomic)
            pending += ((child, is_nested) for child in node.children)
        elif node.on_empty is EmptyIteration.ENDS_ANY_LOOP and node.most is None and not node.lazy:
            if is_nested:
                nested.add(node)
            else:
                outer.add(node)
    return outer, nested


def dot_all_jumps(pattern: Pattern) -> set[Repeat]:
    """Return the possessive repeats of any character, which take `re` to the end in one step."""
    if Atomic not in pattern.node_types:
        return set()
    bodies = (node.children[0] for node in pattern.nodes if type(node) is Atomic)
    return {
        loop
        for loop in bodies
        if type(loop) is Repeat and loop.most is None and not loop.lazy
        if single_character(loop.children[0]) == ALL_CHARS
    }


def required_char(tree: Node) -> CharSet | None:
    """Return the last letter that every match of `tree` has, with its other case, or None."""

    def combine(node: Node, parts: list[CharSet | None]) -> CharSet | None:
        if type(node) is Literal:
            return CharSet.of(node.text[-1:]) or None
        if type(node) is Chars:
            return node.chars if len(node.chars) == 1 or _is_caseless(node.chars) else None
        if type(node) is Choice:
            return parts[0] if len(set(parts)) == 1 else None
        if isinstance(node, Sequence | Atomic) or (type(node) is Repeat and node.least):
            return next(filter(None, reversed(parts)), None)
        return None

    return fold(postorder(tree), combine)


def has_caseless_letter(pattern: Pattern) -> bool:
    """Return True if `pattern` has a set that is one letter in both of its cases."""
    return any(type(node) is Chars and _is_caseless(node.chars) for node in pattern.nodes)


def _is_caseless(chars: CharSet) -> bool:
    return len(chars) == _MAX_CASES and min(chars).lower() == max(chars)


def wide_chars(pattern: Pattern) -> CharSet | None:
    """Return a letter or a set of `pattern` that has no character up to U+00FF, or None."""
    for node in pattern.nodes:
        if type(node) is Literal and node.text and max(node.text) not in BYTES:
            return CharSet.of(max(node.text))
        if type(node) is Chars and node.chars and not node.chars & BYTES:
            return node.chars
    return None


def containing(chars: CharSet) -> Node:
    """Return a node for text that ends with one of `chars`, a letter or a set of the pattern."""
    return Sequence(ANYTHING, Literal(*chars) if len(chars) == 1 else Chars(chars))

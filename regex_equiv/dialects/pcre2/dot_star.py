"""PCRE2's implicit anchor for a pattern that begins with `.*`.

If such a pattern fails at one position, it also fails at the later positions that `.*` could reach.
So PCRE2 searches only at the starts of lines, or with the flag s only at the first position.
"""

from dataclasses import replace

from ...charset.ascii_classes import NEWLINE
from ...syntax.nodes import TEXT_START, Chars, Group, Node, Repeat, Sequence
from ...syntax.pattern import Pattern
from .items import Bracket, Item, Quantified, Shapes

_REST_OF_LINE = Sequence(Repeat(Chars(~NEWLINE), 0, None), Chars(NEWLINE))


def with_implicit_anchor(branches: list[Node], shapes: Shapes, pattern: Pattern) -> Pattern:
    """Return `pattern` with its search limited, if each of its `branches` begins with `.*` or `^`.

    The `.*` may be in a group, unless the group is atomic, optional or referred to.
    """
    dots, pending = set(), list(branches)
    while pending:
        node = pending.pop()
        shape = shapes.get(node)
        if isinstance(shape, Bracket):
            is_referenced = type(node) is Group and bool(pattern.referenced_groups)
            if shape.kind not in ("plain", "capturing") or is_referenced:
                return pattern
            pending += shape.branches
        elif isinstance(shape, Quantified):
            body = shapes.get(shape.body)
            if isinstance(body, Bracket) and shape.least:
                pending.append(shape.body)
            elif isinstance(body, Item) and (shape.least, shape.most) == (0, None):
                dots.add(body.kind)
            else:
                return pattern
        elif type(node) is Sequence:
            pending.append(node.children[0])
        elif node is not TEXT_START:
            return pattern
    if dots == {"any"}:
        return replace(pattern, sticky=True)
    return replace(pattern, stride=_REST_OF_LINE) if dots == {"."} else pattern

"""PCRE2's implicit anchor for a pattern that begins with `.*`.

If such a pattern fails at one position, it also fails at the later positions that `.*` could reach.
So PCRE2 searches only at the starts of lines, or with the flag s only at the first position.
"""

from dataclasses import replace

from ...charset.ascii_classes import NEWLINE
from ...syntax.nodes import TEXT_START, Chars, Choice, Group, Node, Repeat, Sequence
from ...syntax.pattern import ConditionalNote, Pattern
from ...text import as_text
from .items import Bracket, Greed, Item, Quantified, Shapes

_REST_OF_LINE = Sequence(Repeat(Chars(~NEWLINE), 0, None), Chars(NEWLINE))
# PCRE2 keeps one bit for each group below this number, and one for all the others.
_GROUPS_WITH_A_BIT = 32
_CLASS_NOTE = ConditionalNote(
    "engine-version",
    "PCRE2 10.42, as in PHP 8.2 and Debian 12, does not know that this class has every character, "
    "so without the JIT its search can be quadratic; write (?s:.) instead",
    modes=("search", "finditer"),
)


def with_implicit_anchor(branches: list[Node], shapes: Shapes, pattern: Pattern) -> Pattern:
    """Return `pattern` with its search limited, if each of its `branches` begins with `.*` or `^`.

    The `.*` may be in a group, unless the group is atomic, optional or has a backreference.
    """
    referenced = {min(number, _GROUPS_WITH_A_BIT) for number in pattern.backreferenced_groups}
    starts, pending, has_class = set(), list(branches), False
    while pending:
        node = pending.pop()
        shape = shapes.get(node)
        if isinstance(shape, Bracket):
            is_referenced = (
                type(node) is Group and min(node.number, _GROUPS_WITH_A_BIT) in referenced
            )
            if shape.kind not in ("plain", "capturing") or is_referenced:
                return pattern
            pending += shape.branches
        elif isinstance(shape, Quantified):
            body = shapes.get(shape.body)
            if isinstance(body, Bracket) and shape.least and shape.greed is not Greed.POSSESSIVE:
                pending.append(shape.body)
            elif isinstance(body, Item) and (shape.least, shape.most) == (0, None):
                starts.add(f"{body.kind}*")
                has_class |= as_text(pattern.source)[: shape.position].rstrip().endswith("]")
            else:
                return pattern
        elif type(node) is Sequence:
            pending.append(node.children[0])
        elif node is TEXT_START:
            # The tree does not tell ^ from \A.
            starts.add("\\A" if "\\A" in as_text(pattern.source) else "^")
        elif type(node) is Choice and node.children[0] is TEXT_START:
            starts.add("multiline ^")
        else:
            return pattern
    if starts - {"^", "\\A"} == {"any*"}:
        notes = [*pattern.conditional_notes]
        if has_class:
            notes.append(_CLASS_NOTE)
        return replace(pattern, sticky=True, conditional_notes=notes)
    is_by_line = starts - {"^", "multiline ^"} == {".*"}
    return replace(pattern, stride=_REST_OF_LINE) if is_by_line else pattern

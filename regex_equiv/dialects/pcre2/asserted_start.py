"""PCRE2 may take the first letter of a match from a lookahead, and then looks for a required
letter only after it. It checks that the two are not one letter, but forgets their other cases.
"""

from collections.abc import Iterator

from ...charset import CharSet
from ...syntax.analysis import Widths
from ...syntax.nodes import Chars, Choice, Literal, Look, Node, Repeat
from ...syntax.pattern import Quirk

_MAX_CASES = 4
_WHY = "PCRE2 takes it for the first letter of the match, and can mistake its other case"


def asserted_start_quirks(tree: Node, widths: Widths) -> Iterator[Quirk]:
    starts = _starts(tree, widths)
    taken = [_letter(node) for node in starts if type(node) is not Look]
    # A first letter that the pattern itself takes comes before an asserted one.
    if len(taken) == 1 and taken[0] and widths.of(tree)[0]:
        return
    looks = [node for node in starts if _asserts(node)]
    inside = list(looks)
    for node in inside:
        inside += _starts(node.children[0], widths) if _asserts(node) else ()
    asserted = set(map(_letter, inside))
    is_doubled = any(a & b and len(a | b) > 1 for a in asserted for b in set(taken))
    # Alternatives that assert one letter are all taken to be as caseless as the first.
    is_mixed = any(a & b and a != b for a in asserted for b in asserted if len(b) > 1)
    if is_doubled or is_mixed:
        position = getattr(looks[0], "position", 0)
        yield Quirk("letter that this lookahead asserts", position, _WHY)


def _asserts(node: Node) -> bool:
    return type(node) is Look and not (node.behind or node.negative)


def _starts(tree: Node, widths: Widths) -> list[Node]:
    """The characters and lookarounds that a match can come to before it has taken anything."""
    found, pending = [], [tree]
    for node in pending:
        if type(node) is Look or (not node.children and widths.of(node)[1]):
            found.append(node)
        elif type(node) is not Repeat or node.most != 0:
            for child in node.children:
                pending.append(child)
                if type(node) is not Choice and widths.of(child)[0]:
                    break
    return found


def _letter(node: Node) -> CharSet:
    """Its first character in all its cases; empty if it is no letter."""
    if type(node) is Literal:
        return CharSet.of(node.text[:1])
    return node.chars if type(node) is Chars and len(node.chars) <= _MAX_CASES else CharSet()

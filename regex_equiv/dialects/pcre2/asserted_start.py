"""PCRE2's faults with a first letter that it takes from a leading lookahead.

To speed up a search, PCRE2 works out the first letter of every match and a later letter that every
match requires. It may take the first letter from a lookahead, and then looks for the required
letter only after that one. It checks that the two letters differ, but overlooks their other cases.

A *letter* is a literal character, or a set small enough to be the cases of one character.
"""

from collections.abc import Iterator

from ...charset import CharSet
from ...parsing.pattern_parser import PatternParser
from ...syntax.nodes import Chars, Choice, Literal, Look, Node, Repeat
from ...syntax.pattern import Quirk
from ...syntax.tree_facts import Widths
from .versions import note_older_version

# No Unicode letter has more cases than this.
_MAX_CASES = 4
_WHY = "PCRE2 takes it for the first letter of the match, and can mistake its other case"


def check_asserted_start(tree: Node, parser: PatternParser) -> list[Quirk]:
    """Return the quirks of a leading lookahead, and add a note if it misleads PCRE2 10.42."""
    if _starts_with_asserted_letter(tree):
        # The search for quirks must not reuse these widths. Once the whole tree is measured, a
        # backreference may no longer count as possibly empty, which hides the nodes after it.
        least, most = Widths(parser.budget).of(tree)
        # 10.42 counts the asserted letter and the required letter as two characters.
        if least == 1 < most:
            note_older_version(parser, "10.43", "can miss a match of one letter after a lookahead")
    return list(_case_quirks(tree, Widths(parser.budget)))


def _starts_with_asserted_letter(tree: Node) -> bool:
    """Return True if the leftmost leaf is a letter in a lookahead, and is not under a negation."""
    first, is_asserted = tree, False
    while first.children and not getattr(first, "negative", False):
        is_asserted |= _is_positive_lookahead(first)
        first = first.children[0]
    return is_asserted and _is_letter(first)


def _case_quirks(tree: Node, widths: Widths) -> Iterator[Quirk]:
    """Yield a quirk if PCRE2 may confuse the cases of a letter that a leading lookahead asserts."""
    leading = _leading_nodes(tree, widths)
    consumed = [_first_letter(node) for node in leading if type(node) is not Look]
    # PCRE2 prefers a first letter that the pattern consumes to one that it only asserts.
    if len(consumed) == 1 and consumed[0] and widths.of(tree)[0]:
        return
    lookaheads = [node for node in leading if _is_positive_lookahead(node)]
    inside = list(lookaheads)
    for node in inside:
        inside += _leading_nodes(node.children[0], widths) if _is_positive_lookahead(node) else ()
    asserted = set(map(_first_letter, inside))
    is_also_consumed = any(a & b and len(a | b) > 1 for a in asserted for b in set(consumed))
    # PCRE2 gives all alternatives that assert one letter the case sensitivity of the first.
    has_mixed_cases = any(a & b and a != b for a in asserted for b in asserted if len(b) > 1)
    if is_also_consumed or has_mixed_cases:
        position = getattr(lookaheads[0], "position", 0)
        yield Quirk("letter that this lookahead asserts", position, _WHY)


def _is_positive_lookahead(node: Node) -> bool:
    return type(node) is Look and not (node.behind or node.negative)


def _leading_nodes(tree: Node, widths: Widths) -> list[Node]:
    """Return the consuming leaves and lookarounds that a match can reach at its start."""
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


def _is_letter(node: Node) -> bool:
    return type(node) is Literal or (type(node) is Chars and len(node.chars) <= _MAX_CASES)


def _first_letter(node: Node) -> CharSet:
    """Return the first character of `node` in all its cases, or no characters for a non-letter."""
    if type(node) is Literal:
        return CharSet.of(node.text[:1])
    return node.chars if type(node) is Chars and _is_letter(node) else CharSet()

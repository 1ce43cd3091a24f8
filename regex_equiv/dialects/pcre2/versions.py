"""Remarks on what other builds of PCRE2, still in wide use, read otherwise."""

from ...charset import ALL_CHARS, NO_CHARS, CharSet
from ...charset.engine_tables import property_chars
from ...parsing.pattern_parser import PatternParser
from ...syntax.analysis import Widths
from ...syntax.nodes import Chars, Choice, Group, Literal, Look, Node, Repeat, Sequence
from ...syntax.pattern import ConditionalNote

_MAX_CASES = 4


def note_older(
    parser: PatternParser, since: str, does: str, only_with: CharSet = ALL_CHARS
) -> None:
    text = f"PCRE2 before {since}, as in PHP 8.2 and Debian 12, {does}; check your version"
    parser.add_note("engine-version", text, only_with)


def note_unicode(parser: PatternParser) -> None:
    text = "the counterexample had other Unicode properties in PCRE2 10.42; check your version"
    # No pattern can name this entry of the table, as names are lowered first.
    changed = property_chars("pcre2", "Changed") or NO_CHARS
    parser.conditional_notes[
        ConditionalNote("engine-version", text, changed, needs_counterexample=True)
    ] = None


def note_jit(parser: PatternParser, construct: str) -> None:
    text = f"PCRE2's JIT, which PHP uses, can misread {construct}; test it there"
    parser.add_note("engine-version", text)


def note_regression(parser: PatternParser, does: str) -> None:
    text = f"PCRE2 10.45 to 10.47 {does}, and other versions do not; check your version"
    parser.add_note("engine-version", text)


def note_early_failure(parser: PatternParser, branches: list[Node]) -> None:
    """Once its first repeat has failed at a place, the JIT of 10.42 tries it at no earlier one.

    So `(?:ab|a)b+b` fails on "abb", where the second alternative steps back.
    """
    widths = Widths(parser.budget)
    pending = [(branch, False) for branch in branches]
    while pending:
        node, steps_back = pending.pop()
        parser.budget.tick()
        if isinstance(node, Repeat):
            if steps_back and node.most is None and isinstance(node.children[0], Chars | Literal):
                does = "can miss a match, with its JIT, if a repeat follows uneven alternatives"
                note_older(parser, "10.43", does)
            elif node.least:
                pending.append((node.children[0], steps_back))
        elif isinstance(node, Sequence | Group | Choice):
            for child in _factors(node):
                pending.append((child, steps_back))
                if not isinstance(node, Choice):
                    if isinstance(child, Repeat) and child.least != child.most:
                        break
                    steps_back |= isinstance(child, Choice) and _steps_back(child, widths)


def note_asserted_start(parser: PatternParser, tree: Node) -> None:
    """10.42 counts a first letter that a lookahead asserts apart from a required last one."""
    least, most = Widths(parser.budget).of(tree)
    first, is_asserted = tree, False
    while first.children and not getattr(first, "negative", False):
        is_asserted |= type(first) is Look and not first.behind
        first = first.children[0]
    is_letter = type(first) is Literal or (type(first) is Chars and len(first.chars) <= _MAX_CASES)
    if least == 1 < most and is_asserted and is_letter:
        note_older(parser, "10.43", "can miss a match of one letter after a lookahead")


def _factors(node: Node) -> list[Node]:
    """Its children, with groups and sequences opened unless it is a choice."""
    if isinstance(node, Choice):
        return list(node.children)
    factors, pending = [], [node]
    while pending:
        part = pending.pop()
        if isinstance(part, Sequence | Group):
            pending += reversed(part.children)
        else:
            factors.append(part)
    return factors


def _steps_back(choice: Choice, widths: Widths) -> bool:
    """Whether an alternative may match less than an earlier one has."""
    options = [_factors(Sequence(option)) for option in choice.children]
    if all(isinstance(factor, Literal) for option in options for factor in option):
        words = sorted("".join(getattr(part, "text", "") for part in own) for own in options)
        return any(map(str.startswith, words[1:], words))
    return widths.fixed(choice) is None

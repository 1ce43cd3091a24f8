"""Notes about other versions and builds of PCRE2, still in wide use, that behave differently."""

from ...charset import ALL_CHARS, NO_CHARS, CharSet
from ...charset.engine_tables import property_chars
from ...parsing.pattern_parser import PatternParser
from ...syntax.nodes import Chars, Choice, Group, Literal, Node, Repeat, Sequence
from ...syntax.pattern import ConditionalNote
from ...syntax.tree_facts import Widths


def note_older_version(
    parser: PatternParser, since: str, behavior: str, only_with: CharSet = ALL_CHARS
) -> None:
    """Add a note that versions before `since` differ. `behavior` is a verb phrase that says how."""
    text = f"PCRE2 before {since}, as in PHP 8.2 and Debian 12, {behavior}; check your version"
    parser.add_note("engine-version", text, only_with)


def note_unicode(parser: PatternParser) -> None:
    """Add a note for counterexamples with characters whose properties differ in PCRE2 10.42."""
    text = "the counterexample had other Unicode properties in PCRE2 10.42; check your version"
    # No pattern can name this table entry, because property names are first put in lower case.
    changed = property_chars("pcre2", "Changed") or NO_CHARS
    parser.conditional_notes[
        ConditionalNote("engine-version", text, changed, needs_counterexample=True)
    ] = None


def note_jit(parser: PatternParser, construct: str) -> None:
    """Add a note that PCRE2's JIT can mishandle `construct`."""
    text = f"PCRE2's JIT, which PHP uses, can misread {construct}; test it there"
    parser.add_note("engine-version", text)


def note_regression(parser: PatternParser, behavior: str) -> None:
    """Add a note about a fault of 10.45 to 10.47 only. `behavior` is a verb phrase."""
    text = f"PCRE2 10.45 to 10.47 {behavior}, and other versions do not; check your version"
    parser.add_note("engine-version", text)


def note_early_failure(parser: PatternParser, branches: list[Node]) -> None:
    """Add a note if the JIT of 10.42 can miss a match because a repeat follows a choice.

    Once the first repeat has failed at some position, that JIT does not try it at an earlier one.
    So `(?:ab|a)b+b` fails on "abb", where the second alternative ends earlier than the first.
    """
    widths = Widths(parser.budget)
    pending = [(branch, False) for branch in branches]
    while pending:
        node, follows_uneven_choice = pending.pop()
        parser.budget.tick()
        if isinstance(node, Repeat):
            if (
                follows_uneven_choice
                and node.most is None
                and isinstance(node.children[0], Chars | Literal)
            ):
                behavior = "can miss a match, with its JIT, if a repeat follows uneven alternatives"
                note_older_version(parser, "10.43", behavior)
            elif node.least:
                pending.append((node.children[0], follows_uneven_choice))
        elif isinstance(node, Sequence | Group | Choice):
            for child in _factors(node):
                pending.append((child, follows_uneven_choice))
                if not isinstance(node, Choice):
                    if isinstance(child, Repeat) and child.least != child.most:
                        break
                    follows_uneven_choice |= isinstance(
                        child, Choice
                    ) and _may_backtrack_to_shorter(child, widths)


def _factors(node: Node) -> list[Node]:
    """Return the alternatives of a choice, or else `node` with groups and sequences flattened."""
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


def _may_backtrack_to_shorter(choice: Choice, widths: Widths) -> bool:
    """Return True if an alternative may match less text than an earlier one has matched."""
    options = [_factors(Sequence(option)) for option in choice.children]
    if all(isinstance(factor, Literal) for option in options for factor in option):
        words = sorted("".join(getattr(part, "text", "") for part in option) for option in options)
        return any(map(str.startswith, words[1:], words))
    return widths.fixed(choice) is None

"""The re2 dialect: RE2 in its default UTF-8 mode, with leftmost-first matching."""

from ...charset import SURROGATES
from ...parsing.arguments import flag_letters, require_text
from ...runtime.budget import Budget
from ...syntax.pattern import Pattern, Restart
from .parser import FLAGS, Re2Parser


def read(source: str | bytes, flags: str | int, budget: Budget) -> Pattern:
    """Parse an RE2 pattern."""
    letters = flag_letters(flags, FLAGS, "re2")
    parser = Re2Parser(require_text(source, "re2"), budget)
    parser.set_flags(frozenset(letters))
    tree = parser.read()
    return Pattern(
        "re2",
        source,
        tree,
        flags=letters,
        group_count=parser.group_count,
        group_names=parser.group_names,
        universe=~SURROGATES,
        restart=Restart.ADVANCE_AND_SKIP_ADJACENT,
        quirks=parser.quirks(tree),
        conditional_notes=parser.conditional_notes,
    )

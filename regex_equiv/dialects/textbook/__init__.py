"""The textbook dialect: expressions from lecture notes, with no order among matches."""

from ...charset import CharSet
from ...parsing.arguments import flag_letters, require_text
from ...runtime.budget import Budget
from ...syntax.pattern import Pattern, Preference
from .parser import TextbookParser


def read(
    source: str | bytes, flags: str | int, budget: Budget, alphabet: CharSet | None = None
) -> Pattern:
    """Parse a textbook expression. `alphabet` defines Σ and decides which symbols are letters."""
    flag_letters(flags, "", "textbook")
    parser = TextbookParser(require_text(source, "textbook"), alphabet, budget)
    tree = parser.read()
    return Pattern(
        "textbook",
        source,
        tree,
        universe=None,
        preference=Preference.NONE,
        conditional_notes=parser.conditional_notes,
    )

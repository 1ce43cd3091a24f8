"""RE2 in its default UTF-8 mode, with leftmost-first matching."""

from ...charset import SURROGATES
from ...parsing.arguments import flag_letters, require_text
from ...runtime.budget import Budget
from ...syntax.pattern import Pattern, Restart
from .reader import FLAGS, Re2Reader


def read(source: str | bytes, flags: str | int, budget: Budget) -> Pattern:
    letters = flag_letters(flags, FLAGS, "re2")
    reader = Re2Reader(require_text(source, "re2"), budget)
    reader.set_flags(frozenset(letters))
    tree = reader.read()
    return Pattern(
        "re2",
        source,
        tree,
        flags=letters,
        group_count=reader.group_count,
        group_names=reader.group_names,
        universe=~SURROGATES,
        restart=Restart.ADVANCE_AND_SKIP_ADJACENT,
        caveats=reader.caveats(tree),
        remarks=reader.remarks,
    )

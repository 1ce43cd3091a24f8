"""Random patterns that are often slow, and a check of their rewrites on the real engines."""

from random import Random

import regex_equiv as rx
from regex_equiv.dialects import DIALECTS
from regex_equiv.optimizing.search import Search
from regex_equiv.options import Options
from regex_equiv.runtime.budget import step_budget
from regex_equiv.syntax.pattern import COMPARISON_LEVELS, MODES

from .engines import EngineFailed, engine
from .oracle import PYTHON, strings, visible

DIALECT_NAMES = ("python", "javascript", "pcre2", "php", "java", "re2")
_ATOMS = ("a", "a", "b", "-", " ", "[ab]", "[^b]", r"\w", r"\s", r"\S", ".", ".")
_QUANTIFIERS = ("", "", "", "*", "*", "+", "+", "?", "*?", "+?", "{2,}")
_LETTERS = "ab- \nA"
_SHORT_TEXTS = strings(_LETTERS[:-1], 4)


def random_sequence(rng, depth):
    items = []
    for _ in range(rng.randint(1, 2 + 2 * (not depth))):
        atom = rng.choice(_ATOMS)
        if depth < 2 and rng.random() < 0.3:
            branches = "|".join(random_sequence(rng, depth + 1) for _ in range(rng.randint(1, 2)))
            atom = f"{rng.choice(['(', '(?:'])}{branches})"
        items.append(atom + rng.choice(_QUANTIFIERS))
    return "".join(items)


def random_rewrite(dialect, seed, max_steps):
    """Return the outcome for one random pattern and question, and the Rewrite if there is one."""
    rng = Random(f"{dialect} {seed}")
    body = (
        rng.choice(["", "", "^", r"\b"])
        + random_sequence(rng, 0)
        + rng.choice(["", "$", "b", "(?=b)"])
    )
    if dialect == "re2":
        # RE2 is slow only where a long attempt fails before a short match.
        body = f"{rng.choice(_ATOMS)}*{random_sequence(rng, 1)}|{rng.choice(_ATOMS)}"
    pattern = DIALECTS[dialect].format_pattern(body)
    mode, same = rng.choice([None, *MODES]), rng.choice([*COMPARISON_LEVELS, "groups"])
    mode = "finditer" if dialect == "re2" else mode
    options = Options(dialect, rng.choice(["", "", "i", "s", "m"]))
    try:
        parsed = rx.parse(pattern, dialect=dialect, flags=options.flags)._pattern
        search = Search(parsed, mode, same, options, step_budget(max_steps))
        if search.before.summary == "linear":
            return "linear", None
        rewrite = search.rewrite()
    except (rx.Undecided, rx.PatternError):
        return "undecided", None
    return ("rewritten", rewrite) if rewrite else ("none found", None)


def agrees_on_engine(rewrite):
    """Return whether the real engine treats both patterns alike, or None if it gives up."""
    dialect, old, flags = rewrite.before.side
    rng, real = Random(0), PYTHON if dialect == "python" else engine(dialect)
    letters = [*dict.fromkeys(_LETTERS + "".join(filter(str.isprintable, old)))]
    slow = [rewrite.before.slow_input(n) for n in (0, 1, 2, 3) if rewrite.before.slow_parts]
    texts = _SHORT_TEXTS + slow + [text + letter for text in slow for letter in letters]
    texts += ["".join(rng.choices(_LETTERS, k=rng.randint(5, 8))) for _ in range(300)]
    modes = [mode for mode in MODES if rewrite.mode in (None, mode)]
    try:
        return all(
            visible(before, rewrite.same) == visible(after, rewrite.same)
            for mode in modes
            # PHP has no call for a match of the whole text.
            if (dialect, mode) != ("php", "fullmatch")
            for before, after in zip(
                *(real.run(each, flags, mode, texts) for each in (old, rewrite.pattern)),
                strict=True,
            )
        )
    except EngineFailed:
        return None

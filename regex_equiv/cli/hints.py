"""Hints for a word that may have been meant as a command, or a command meant as a pattern."""

from collections.abc import Collection
from contextlib import suppress
from typing import TYPE_CHECKING

import click

from ..errors import Undecided
from .output import warn

if TYPE_CHECKING:
    from .operands import Source

# The difflib ratio from which a word counts as a misspelt command: one wrong letter in five.
_MIN_SIMILARITY = 0.8
# Words that people try as commands, under the command that comes nearest to what they mean.
_SYNONYMS = {
    "check": "compare equal equals equiv equivalent equivalence same verify prove",
    "check --explain": "explain",
    "relate": "subset superset includes overlap overlaps intersect",
    "complexity": "analyze analyse audit benchmark lint measure profile redos timing",
    "optimize": "simplify improve fix refactor repair rewrite reduce shorten minify",
    "examples": "generate sample samples enumerate list count",
    "dfa": "automaton compile determinize draw graph visualize visualise",
    "--help": "convert describe find format match parse port replace run scan search show test "
    "translate usage validate",
}
_VERB_ENDINGS = ("ify", "ize")
_MAX_STATES = 10_000


def hint_if_like_command(word: str, commands: Collection[str]) -> None:
    """Print a hint if `word`, which is about to be read as a pattern, reads like a command."""
    if word in commands:
        warn(f"hint: '{word}' is read as a pattern, because a command must come before any option")
    elif meant := _nearest_command(word, commands):
        warn(
            f"hint: '{word}' is not a command, so it is read as a pattern; "
            f"did you mean `regex-equiv {meant}`?"
        )


def _nearest_command(word: str, commands: Collection[str]) -> str | None:
    """Return the command or top-level option that may be meant by `word`, or None."""
    if not (word.isascii() and word.isalpha()):
        return None
    if word in ("help", "version"):
        return f"--{word}"
    for command, synonyms in _SYNONYMS.items():
        if word in synonyms.split():
            return command
    from difflib import get_close_matches

    for command in get_close_matches(word, commands, n=1, cutoff=_MIN_SIMILARITY):
        return command
    return "--help" if word.islower() and word[3:].endswith(_VERB_ENDINGS) else None


def hint_if_command_matches(source: "Source") -> None:
    """Print a hint if the pattern matches the running command's name, which may be a pattern."""
    from ..regex import Regex

    name, pattern = click.get_current_context().info_name, source.pattern
    if name is None or pattern is None or source.path is not None:
        return
    word = name.encode() if source.is_bytes else name
    with suppress(Undecided):
        if Regex(pattern).accepts(word, max_states=_MAX_STATES):
            warn(
                f"hint: to compare the word '{name}' with this pattern, "
                f"use `regex-equiv check -- {name} PATTERN`"
            )

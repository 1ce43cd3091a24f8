"""The full report of `optimize`: the rewrite, what was tried, and rewrites for weaker questions."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

from ..errors import Undecided
from ..options import Options
from ..syntax.pattern import COMPARISON_LEVELS, Pattern
from ..text import counted
from ..timing import Complexity
from .result import Rewrite, question_text
from .search import Search


class Advice(NamedTuple):
    """The outcome of a search, with the rewrites that exist only for weaker questions."""

    before: Complexity
    mode: str | None
    same: str
    rewrite: Rewrite | None
    weaker: list[Rewrite]
    tried: dict[str, int]
    """The number of candidates that were checked, for each kind of edit."""
    is_timed_out: bool

    @property
    def best_time(self) -> Complexity:
        """Return the complexity of the rewrite, or of the pattern itself if it has none."""
        return self.rewrite.after if self.rewrite else self.before

    @property
    def is_solved(self) -> bool:
        """Return True if the pattern or its rewrite is linear, is not slow and does not fail."""
        time = self.best_time
        is_linear = time.kind == "linear" or time.is_linear_by_default
        return is_linear and not (time.slow_length or time.failure)

    @property
    def attempts(self) -> str:
        """Return a sentence that says what was tried."""
        total = counted(sum(self.tried.values()), "edit")
        kinds = f" ({', '.join(self.tried)})" if self.tried else ""
        ending = "; the search stopped at the timeout" if self.is_timed_out else ""
        return f"tried {total}{kinds}{ending}"

    def flags_for(self, rewrite: Rewrite) -> str:
        """Return the command-line options that ask the weaker question of `rewrite`."""
        flags = []
        if rewrite.mode != self.mode:
            flags.append(f"--mode {rewrite.mode}")
        if rewrite.same != self.same:
            flags.append(f"--same {rewrite.same}")
        return " ".join(flags)

    def __str__(self) -> str:
        question = question_text(self.before, self.mode, self.same)
        if self.rewrite is None and self.is_solved:
            return f"{self.before.summary} ({question})\n  there is nothing to improve"
        lines = [str(self.rewrite)]
        if self.rewrite is None:
            under = (
                f" under {self.before.mode}" if self.mode is None and self.before.slow_parts else ""
            )
            wanted = "faster pattern" if self.before.slow_parts else "repair"
            heading = f"{self.before.summary}{under}, and no {wanted} was found ({question})"
            lines = [heading, *self.before.details()]
        if self.rewrite is None or (self.is_timed_out and not self.is_solved):
            lines.append(self.attempts)
        lines += (
            each._labelled(f"with {self.flags_for(each)}, this is {each.after.summary}")
            for each in self.weaker
        )
        return "\n  ".join(lines)

    def as_dict(self) -> dict[str, Any]:
        """Return the JSON object that the command line prints with `--json`."""
        result: dict[str, Any] = {
            "pattern": None,
            "before": self.before.as_dict(),
            "after": None,
            "edits": (),
        }
        result |= {"mode": self.mode, "same": self.same, "faster_in": (), "notes": ()}
        return (self.rewrite.as_dict() if self.rewrite else result) | {
            "weaker": [each.as_dict() for each in self.weaker],
            "tried": self.tried,
            "max_length": self.before.max_length,
            "is_timed_out": self.is_timed_out,
        }


def advice_on(
    pattern: Pattern,
    mode: str | None,
    same: str,
    options: Options,
    given: str | None = None,
    max_length: int | None = None,
) -> Advice:
    """Search for a rewrite. `given` is the pattern as it was typed, if it may be a literal.

    The weaker questions together get as much time again as the question itself.
    """
    search = Search(pattern, mode, same, options, options.budget(), max_length=max_length)
    rewrite = search.rewrite(given)
    tried = {technique.value: count for technique, count in search.tried.most_common()}
    advice = Advice(search.before, mode, same, rewrite, [], tried, search.is_out_of_time)
    if not advice.is_solved:
        advice.weaker.extend(_weaker_rewrites(pattern, advice, options, given))
    return advice


def _weaker_rewrites(
    pattern: Pattern, advice: Advice, options: Options, given: str | None
) -> Iterator[Rewrite]:
    """Yield rewrites for ever weaker questions, each faster than any before it."""
    levels = COMPARISON_LEVELS[COMPARISON_LEVELS.index(advice.same) :: -1]
    questions = [(advice.mode, level) for level in levels[1:]]
    time, clock = advice.best_time, options.budget()
    if advice.mode is None:
        worst_mode = time.failure.mode if time.failure and not time.slow_parts else time.mode
        questions += [(worst_mode, level) for level in levels]
    for mode, level in questions:
        with suppress(Undecided):
            search = Search(pattern, mode, level, options, clock, max_length=time.max_length)
            found = search.rewrite(given)
            is_repaired = found and time.failure and not found.after.failure
            if found and (time.is_worse_than(found.after) or is_repaired):
                yield found
                if (time := found.after).summary == "linear":
                    return

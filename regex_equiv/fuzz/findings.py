"""Running a rewriter on one pattern, and judging its answer."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from ..api import comparison_of
from ..errors import PatternError, Undecided, UsageError
from ..options import Options
from ..questions.question import Question
from ..regex import parse
from ..results import Comparison, Side
from ..results.command import check_command
from ..runtime.process import Crash, TooLong
from ..text import escape
from ..timing import Complexity
from ..timing.sides import side_time
from .vocabulary import is_valid

Rewrite = Callable[..., object]
"""A rewriter: a function that returns the new pattern, (pattern, flags), or None to decline."""

_MAX_ANSWER_CHARS = 1_000_000
# A finding quotes this much of the rewriter's error message.
_MAX_ERROR_CHARS = 500


class Case(NamedTuple):
    """One input for the rewriter: a pattern and its flags."""

    pattern: str
    flags: str


class Hang(Exception):
    """The rewriter did not answer in time."""


@dataclass(frozen=True)
class Finding:
    """A fault of the rewriter, with a pattern that shows the fault.

    `kind` is one of:

    - "language", "span" or "group": the rewrite differs from the pattern in whether it matches, in
      where it matches, or only in its groups;
    - "slower": the rewrite is equivalent, but its matching time is in a worse class;
    - "invalid-output": the answer is not a valid pattern, or is too long;
    - "crash" or "hang": the rewriter failed, or did not answer in time.

    `rewrite` is the rewritten pattern, or None if the rewriter gave none. `detail` describes the
    fault, and `result` is the comparison that found a difference, if there was one.
    """

    kind: str
    pattern: str
    rewrite: str | None
    detail: str
    command: str | None = None
    """The `regex-equiv check` command that shows the fault, or None if there is no rewrite."""
    result: Comparison | None = None
    flags: str = ""
    """The flags of `pattern`."""

    def __str__(self) -> str:
        lines = [f"fault ({self.kind})", f"  pattern  {escape(self.pattern)}"]
        if self.flags:
            lines.append(f"  flags    {escape(self.flags)}")
        if self.rewrite is not None:
            lines.append(f"  rewrite  {escape(self.rewrite)}")
        lines += [f"  {line}" for line in self.detail.split("\n")]
        return "\n".join(lines + ([f"  {self.command}"] if self.command else []))

    def as_dict(self) -> dict[str, Any]:
        """Return the finding as a dictionary that can be written as JSON."""
        return {
            **vars(self),
            "flags": self.flags,
            "result": None if self.result is None else self.result.as_dict(),
        }


class Judge:
    """Calls a rewriter on cases, and compares each rewrite with the original pattern."""

    def __init__(
        self,
        rewrite: Rewrite,
        pass_flags: bool,
        options: Options,
        output_dialect: str,
        checks_time: bool = False,
    ) -> None:
        self._checks_time = checks_time
        self._rewrite = rewrite
        self._pass_flags = pass_flags
        self._options = options
        self._output_dialect = output_dialect
        self._last_accepted: Case | None = None
        self.has_changed = False
        """Whether the latest rewrite differed from its case, in its text or its flags."""

    def accepts(self, case: Case) -> bool:
        """Return whether `case` is valid in the input dialect. The latest valid case is cached."""
        if case is not self._last_accepted and is_valid(
            case.pattern, self._options.dialect, case.flags
        ):
            self._last_accepted = case
        return case is self._last_accepted

    def outcome(self, case: Case) -> Finding | str:
        """Rewrite `case`, and return a Finding if that shows a fault.

        Otherwise return "equivalent", "unchanged", "declined" or "undecided".
        """
        self.has_changed = False
        outcome = self._outcome(*case)
        return outcome if isinstance(outcome, str) else replace(outcome, flags=case.flags)

    def _outcome(self, pattern: str, flags: str) -> Finding | str:
        options = self._options
        try:
            answer = self._rewrite(pattern, flags) if self._pass_flags else self._rewrite(pattern)
            if isinstance(answer, str) and len(answer) > _MAX_ANSWER_CHARS:
                raise TooLong
        except TooLong:
            detail = f"the answer is too long: over {_MAX_ANSWER_CHARS:,} characters"
            return Finding("invalid-output", pattern, None, detail)
        except Hang as error:
            return Finding("hang", pattern, None, str(error))
        except UsageError:
            raise
        except (Exception, SystemExit) as error:
            kind = "" if isinstance(error, Crash) else f"{type(error).__name__}: "
            return Finding("crash", pattern, None, escape(f"{kind}{error}"[:_MAX_ERROR_CHARS]))
        if answer is None:
            return "declined"
        is_translated = self._output_dialect != options.dialect
        text, new_flags = (
            answer
            if isinstance(answer, tuple) and len(answer) == 2
            else (answer, "" if is_translated else flags)
        )
        if not isinstance(text, str) or not isinstance(new_flags, str):
            return Finding("invalid-output", pattern, None, f"not a pattern: {ascii(answer)[:200]}")
        self.has_changed = (text, sorted(new_flags)) != (pattern, sorted(flags))
        if not self.has_changed and not is_translated:
            return "unchanged"
        left = parse(pattern, dialect=options.dialect, flags=flags)
        if options.groups is not None:
            # A generated pattern may lack some of the chosen groups, so those are left out.
            present = [
                (key, other)
                for key, other in options.groups
                if key == 0 or len(left._pattern.numbers_of(key)) == 1
            ]
            options = replace(options, groups=present, whole_match=options.compares_whole_match)
        sides = Side(options.dialect, pattern, flags), Side(self._output_dialect, text, new_flags)
        command = check_command(options, sides)
        try:
            right = parse(
                text, dialect=self._output_dialect, flags=new_flags, timeout=options.timeout
            )
            for _, key in options.groups or ():
                if key != 0 and not right._pattern.numbers_of(key):
                    detail = f"the rewrite has no group {key!r}"
                    return Finding("group", pattern, text, detail, command)
            differences = []
            # The coarsest comparison level at which the patterns differ names the fault.
            has_spans = options.same == "groups" and options.compares_whole_match
            levels = options.same, "spans" if has_spans else "strings", "strings"
            for same in dict.fromkeys(levels):
                asked = options if same == options.same else options.at_level(same)
                result = comparison_of(Question(left, right, asked))
                if result:
                    break
                differences.append(result)
        except (PatternError, UsageError) as error:
            return Finding("invalid-output", pattern, text, str(error), command)
        except Undecided:
            return "undecided"
        if not differences and self._checks_time:
            before, after = (side_time(side._pattern, options) for side in (left, right))
            if not isinstance(before, Complexity) or not isinstance(after, Complexity):
                return "undecided"
            if after.is_worse_than(before):
                command = check_command(options, sides, flags=["--complexity"])
                detail = f"the pattern is {before.name}, but the rewrite is {after}"
                return Finding("slower", pattern, text, detail, command, result)
        if not differences:
            return "equivalent"
        kind = {"strings": "language", "spans": "span", "groups": "group"}[
            differences[-1].options.same
        ]
        return Finding(kind, pattern, text, str(differences[0]), command, differences[0])

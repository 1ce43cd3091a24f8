"""Putting one pattern to a rewriter, and what can come of it."""

import shlex
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ..api import compare
from ..dialects import DIALECTS
from ..errors import PatternError, Undecided, UsageError
from ..options import Options
from ..regex import parse
from ..results import Comparison
from ..text import escape

Rewrite = Callable[[str], object]
"""Gives the new pattern, (pattern, flags), or None to decline."""


class Hang(Exception):
    """The rewriter did not answer in time."""


class Crash(Exception):
    """The rewriter failed; the message says how."""


@dataclass(frozen=True)
class Finding:
    """`kind` is "language", "span", "group", "invalid-output", "crash" or "hang"."""

    kind: str
    pattern: str
    rewrite: str | None
    detail: str
    command: str | None = None
    """The `check` that shows it; a crash or a hang has no rewrite to check."""
    result: Comparison | None = None

    def __str__(self) -> str:
        lines = [f"fault ({self.kind})", f"  pattern  {escape(self.pattern)}"]
        if self.rewrite is not None:
            lines.append(f"  rewrite  {escape(self.rewrite)}")
        lines += [f"  {line}" for line in self.detail.split("\n")]
        return "\n".join(lines + ([f"  {self.command}"] if self.command else []))

    def as_dict(self) -> dict[str, Any]:
        return {**vars(self), "result": None if self.result is None else self.result.as_dict()}


def _shell_word(word: str) -> str:
    if word.isprintable():
        return shlex.quote(word)
    # As bash and zsh spell characters that must not reach a terminal.
    data = word.encode("utf-8", "surrogatepass")
    return (
        "$'"
        + "".join(chr(b) if chr(b).isascii() and chr(b).isalnum() else f"\\x{b:02x}" for b in data)
        + "'"
    )


class Judge:
    def __init__(self, rewrite: Rewrite, options: Options, output_dialect: str) -> None:
        self._rewrite = rewrite
        self._options = options
        self._output_dialect = output_dialect

    def outcome(self, pattern: str) -> Finding | str:
        """A finding, or else "equivalent", "unchanged", "declined" or "undecided"."""
        options, flags = self._options, str(self._options.flags)
        try:
            answer = self._rewrite(pattern)
        except Hang as error:
            return Finding("hang", pattern, None, str(error))
        except UsageError:
            raise
        except (Exception, SystemExit) as error:
            kind = "" if isinstance(error, Crash) else f"{type(error).__name__}: "
            return Finding("crash", pattern, None, escape(f"{kind}{error}"[:500]))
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
        if (text, new_flags) == (pattern, flags) and not is_translated:
            return "unchanged"
        command = self._command(pattern, text, new_flags)
        try:
            right = parse(
                text, dialect=self._output_dialect, flags=new_flags, timeout=options.timeout
            )
            left = parse(pattern, dialect=options.dialect, flags=flags)
            results = []
            # The coarsest sameness that fails names the fault.
            for same in dict.fromkeys(
                (options.same, "spans" if options.same == "groups" else "strings", "strings")
            ):
                result = compare(
                    left,
                    right,
                    mode=options.mode,
                    same=same,
                    timeout=options.timeout,
                    max_states=options.max_states,
                )
                if result:
                    break
                results.append(result)
        except (PatternError, UsageError) as error:
            return Finding("invalid-output", pattern, text, str(error), command)
        except Undecided:
            return "undecided"
        if not results:
            return "equivalent"
        kind = {"strings": "language", "spans": "span", "groups": "group"}[results[-1].options.same]
        return Finding(kind, pattern, text, str(results[0]), command, results[0])

    def _command(self, pattern: str, rewrite: str, new_flags: str) -> str:
        options = self._options
        words = ["regex-equiv", "check", "--mode", options.mode, "--same", options.same]
        sides = [(options.dialect, str(options.flags)), (self._output_dialect, new_flags)]
        for prefix, (dialect, flags) in zip(
            ["--"] if sides[0] == sides[1] else ["--left-", "--right-"], sides, strict=False
        ):
            words += [f"{prefix}dialect", dialect, *([f"{prefix}flags={flags}"] if flags else [])]
        words.append("--")
        for text, (dialect, _) in zip((pattern, rewrite), sides, strict=True):
            # `check` would take a leading slash for the start of a literal.
            is_ambiguous = DIALECTS[dialect].guesses_literals and text.startswith("/")
            words.append("\\" + text if is_ambiguous else text)
        return " ".join(map(_shell_word, words))

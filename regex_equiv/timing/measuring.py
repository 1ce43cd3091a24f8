"""Timing a slow input on the real engine, in a child process.

The child runs a script from timers/. It gets each request as one line of comma-separated fields:
the mode, the flags, an encoding, and the pattern and the input in that encoding as hexadecimal
digits. So the pattern is only ever data. It answers with the seconds, or with the engine's error.
"""

import os
import re
import shutil
import sys
from collections.abc import Iterable, Iterator
from dataclasses import replace
from importlib.util import find_spec
from itertools import count
from queue import Empty
from typing import NamedTuple

from ..dialects import DIALECTS, Literals, Timer
from ..errors import UsageError
from ..parsing.literals import php_delimited
from ..runtime.process import Crash, LineProcess
from ..text import as_text, shorten
from .result import Complexity

_TIMERS = os.path.join(os.path.dirname(__file__), "timers")
_SECONDS_TO_START = 20
_MAX_INPUT_LENGTH = 1_000_000
_MAX_EXPONENTIAL_REPETITIONS = 200
# The settings such as (*UTF) at the start of a PCRE2 pattern, before which nothing may stand.
_SETTINGS = r"(?:\(\*[A-Z_]+\))*"
_LIMIT_ERROR = re.compile("StackOverflowError|RangeError|limit exhausted")


class Timing(NamedTuple):
    """One run of the engine. `seconds` is None if it gave no time, and `problem` then says why."""

    n: int
    length: int
    seconds: float | None
    problem: str = ""


class EngineTimer:
    """The real engine of one dialect. Use it as a context manager, which stops the child process.

    Java gets a large stack, unless `has_default_stack`. Raise UsageError if the engine is not
    installed.
    """

    def __init__(self, dialect: str, has_default_stack: bool = False) -> None:
        self._dialect = DIALECTS[dialect]
        assert self._dialect.timer is not None
        self._timer = self._dialect.timer
        self._process: LineProcess | None = None
        self.name, self._command = self._timer.name, _engine_command(self._timer, dialect)
        if has_default_stack:
            self._command += self._timer.default_stack_arguments

    def __enter__(self) -> "EngineTimer":
        return self

    def __exit__(self, *_: object) -> None:
        self._stop()

    def _stop(self) -> None:
        if self._process is not None:
            self._process.stop()
            self._process = None

    def timings(self, result: Complexity, enough: float, limit: float) -> Iterator[Timing]:
        """Time the slow input at growing sizes, until a run takes `enough` seconds or fails.

        A run is stopped after `limit` seconds.
        """
        for n in _sizes(result):
            if len(text := result.slow_input(n)) > _MAX_INPUT_LENGTH:
                return
            answer = self.time(result, text, limit)
            if isinstance(answer, str):
                yield Timing(n, len(text), None, answer)
                return
            yield Timing(n, len(text), answer)
            if answer >= enough:
                return

    def time(self, result: Complexity, text: str | bytes, limit: float) -> float | str:
        """Return the seconds that the pattern of `result` takes on `text`, or what went wrong."""
        try:
            if self._process is None:
                self._process = LineProcess(self._command, self.name)
                self._process.answer("search,,latin-1,,", _SECONDS_TO_START)
            answer = self._process.answer(self._request(result, as_text(text)), limit)
        except (Empty, Crash) as error:
            self._stop()
            return shorten(str(error), 200) or f"stopped after {limit:g} s"
        try:
            return float(answer)
        except ValueError:
            return shorten(answer, 200)

    def error_on_failing_input(self, result: Complexity, limit: float) -> str | None:
        """Return the error with which the engine gives up on `result.failure`, or else None."""
        assert result.failure is not None
        answer = self.time(replace(result, mode=result.failure.mode), result.failure.input, limit)
        return str(answer) if is_limit_error(answer) else None

    def _request(self, result: Complexity, text: str) -> str:
        source, flags = as_text(result.side.pattern), result.side.flags
        encoding = "latin-1" if isinstance(result.side.pattern, bytes) else "utf-16-be"
        if self._timer.takes_utf8:
            # With bytes, RE2's binding does not have to convert positions.
            source, encoding = f"(?{flags}){source}" if flags else source, "latin-1"
            source, text = (as_text(part.encode(errors="replace")) for part in (source, text))
        elif self._timer.takes_php_pattern:
            source, encoding = self._pcre2_source(source, flags, result.mode)
        fields = [part.encode(encoding, "surrogatepass").hex() for part in (source, text)]
        return ",".join([result.mode, flags, encoding, *fields])

    def _pcre2_source(self, source: str, flags: str, mode: str) -> tuple[str, str]:
        """Return a pattern with the flags and the mode built in, and the encoding of inputs."""
        opener = closer = "\x01"
        if self._dialect.literals is Literals.ALWAYS:
            start, end, modifiers = php_delimited(source)
            opener, closer = source[start - 1], source[end]
            source, flags = source[start:end], flags + "".join(modifiers.split())
        settings = re.match(_SETTINGS, source)
        assert settings is not None
        encoding = "utf-8" if "u" in flags or "(*UTF)" in settings[0] else "latin-1"
        body = source[settings.end() :]
        if mode == "fullmatch":
            end_of_comment = "\n" if "x" in flags else ""
            body = f"(?:{body}\\E{end_of_comment})\\z"
        anchored = "A" if mode in ("match", "fullmatch") else ""
        return f"{opener}{settings[0]}{body}{closer}{flags}{anchored}", encoding


def is_limit_error(answer: float | str) -> bool:
    """Return True if an answer of `EngineTimer.time` says that the engine gave up."""
    return isinstance(answer, str) and bool(_LIMIT_ERROR.search(answer))


def confirmed_failure(result: Complexity, limit: float) -> str | None:
    """Return the engine's error on the failing input, or None if none comes in `limit` seconds."""
    if result.failure is None:
        return None
    with EngineTimer(result.side.dialect, has_default_stack=True) as timer:
        return timer.error_on_failing_input(result, limit)


def _sizes(result: Complexity) -> Iterable[int]:
    """Return the growing numbers of repetitions at which to time the slow input."""
    if not result.slow_parts:
        return ()
    if result.degree is None:
        return range(2, _MAX_EXPONENTIAL_REPETITIONS, 2)
    # The time of a linear pattern can jump, and fall again on a longer input.
    if result.kind == "linear" and (result.slow_length or 0) < _MAX_EXPONENTIAL_REPETITIONS:
        return range(1, _MAX_EXPONENTIAL_REPETITIONS)
    return (4 << k for k in count())


def _engine_command(timer: Timer, dialect: str) -> list[str]:
    """Return the command that runs `timer`, which times the engine of `dialect`."""
    script = os.path.join(_TIMERS, timer.script)
    if timer.python_module:
        if find_spec(timer.python_module) is None:
            raise UsageError("timing RE2 needs its Python package: pip install google-re2")
        return [sys.executable, "-P", script, timer.python_module]
    program, *arguments = timer.command
    if (path := shutil.which(program)) is None:
        raise UsageError(f"timing the {dialect} dialect needs the command {program}")
    return [path, *arguments, script]

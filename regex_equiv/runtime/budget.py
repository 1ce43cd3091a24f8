"""The limits of one call, charged wherever work is done or memory is taken."""

import gc
from collections.abc import Callable, Iterator
from itertools import chain
from math import inf
from time import perf_counter
from typing import TypedDict, TypeVar, cast

from ..errors import LimitExceeded, UsageError

T = TypeVar("T")

DEFAULT_TIMEOUT = 30.0
DEFAULT_MAX_STATES = 1_000_000

# States vary in size, so `max_states` also bounds the estimated bytes held. With the default
# this keeps a process under 2 GB.
_BYTES_PER_STATE = 1_200
_DAY = 86_400.0
_NO_LIMIT = 1 << 48
_STEPS_BETWEEN_CLOCK_READS = 512
_BYTES_PER_STEP = 128


class Limits(TypedDict, total=False):
    timeout: float | None
    max_states: int | None


class AttemptAbandoned(Exception):
    """An optional attempt has used up what `Budget.attempt` allowed it."""


class Budget:
    """Raises LimitExceeded past a deadline or a size. Uses no signals: any thread will do."""

    def __init__(
        self, timeout: float | None = DEFAULT_TIMEOUT, max_states: int | None = DEFAULT_MAX_STATES
    ) -> None:
        check_limits(timeout, max_states)
        self.timeout = timeout
        self.max_states = inf if max_states is None else max_states
        self.states = 0
        self._started = perf_counter()
        self._deadline = inf if timeout is None else self._started + min(timeout, _NO_LIMIT)
        states = _NO_LIMIT if max_states is None else max(max_states, DEFAULT_MAX_STATES)
        self._bytes_left = states * _BYTES_PER_STATE
        self._fuel = 0
        self._attempt_floor = 0

    @property
    def seconds(self) -> float:
        return perf_counter() - self._started

    @property
    def seconds_left(self) -> float | None:
        return None if self.timeout is None else min(max(self._deadline - perf_counter(), 0), _DAY)

    def renew(self) -> None:
        """Start the clock again, for the next of many questions that share their tables."""
        self._deadline += self.seconds
        self._started = perf_counter()

    def tick(self, steps: int = 1) -> None:
        """Account for `steps` of about a microsecond each."""
        self._fuel -= steps
        if self._fuel < 0:
            self._read_clock()

    def _read_clock(self) -> None:
        self._fuel = _STEPS_BETWEEN_CLOCK_READS
        if perf_counter() >= self._deadline:
            raise self.timeout_error()

    def timeout_error(self) -> LimitExceeded:
        return LimitExceeded(
            "timeout",
            f"no verdict within the timeout of {self.timeout:g} s; "
            "raise it with timeout= or --timeout",
        )

    def paused_between(self, items: Iterator[T], renew: bool = False) -> Iterator[T]:
        """`items`, with the clock stopped while the caller has one; or started anew for each."""
        for item in items:
            paused = self._started if renew else perf_counter()
            yield item
            waited = perf_counter() - paused
            self._started += waited
            self._deadline += waited

    def on_demand(self, items: Iterator[T], renew: bool) -> Iterator[T]:
        """As `paused_between`, with the clock stopped from now until the first is asked for."""
        paused = self.paused_between(chain([None], items), renew)
        next(paused)
        return cast(Iterator[T], paused)

    def hold(self, size: int) -> None:
        """Account for about `size` bytes that stay in use, and for the time to fill them."""
        self._bytes_left -= size
        if self._bytes_left < self._attempt_floor:
            if self._bytes_left < 0:
                raise self._too_large("the memory allowed by max_states")
            raise AttemptAbandoned
        self._fuel -= 1 + size // _BYTES_PER_STEP
        if self._fuel < 0:
            self._read_clock()

    def add_states(self, count: int = 1, size: int = 200) -> None:
        """Account for `count` more states, or pairs of states, of `size` bytes each."""
        self.states += count
        if self.states > self.max_states:
            raise self._too_large("max_states")
        self.hold(count * size)

    def attempt(self, max_bytes: int, work: Callable[[], T]) -> T | None:
        """The result of `work`, or None once it has held `effort` bytes, which it must let go.

        Effort is counted rather than timed so that the outcome is the same on every run.
        """
        before = self._bytes_left, self._attempt_floor, self.states
        self._attempt_floor = max(self._attempt_floor, self._bytes_left - max_bytes)
        try:
            return work()
        except AttemptAbandoned:
            return None
        finally:
            self._bytes_left, self._attempt_floor, self.states = before

    def _too_large(self, what: str) -> LimitExceeded:
        return LimitExceeded(
            "max_states",
            f"no verdict within {what} ({self.max_states:,}); "
            "raise it with max_states= or --max-states",
        )


def within_memory(work: Callable[[], T]) -> T:
    """The result of `work`. Running out of memory is one more limit."""
    try:
        return work()
    except MemoryError:
        # Nothing can be made in here: what `work` built is let go only once this is left.
        pass
    gc.collect()
    raise LimitExceeded("max_states", "out of memory; lower max_states or --max-states")


def check_limits(timeout: object, max_states: object) -> None:
    if timeout is not None and not (isinstance(timeout, (int, float)) and timeout >= 0):
        raise UsageError(f"timeout must be a number of seconds or None, not {timeout!r}")
    if max_states is not None and not (isinstance(max_states, int) and max_states >= 0):
        raise UsageError(f"max_states must be a whole number or None, not {max_states!r}")

"""The time and memory limits of one call, which code charges as it works.

Work is counted in *steps* of about a microsecond. They decide how often the clock is read, and they
limit optional work, whose outcome must not depend on the machine's load.
Memory is counted in estimated bytes and in automaton *states*. An *attempt* is optional work, such
as a heuristic, that runs under a smaller memory budget and is abandoned if it exceeds that.
"""

import gc
from collections.abc import Callable, Iterator
from functools import wraps
from itertools import chain
from math import inf
from time import perf_counter
from typing import ParamSpec, TypedDict, TypeVar, cast

from ..errors import LimitExceeded, UsageError

P = ParamSpec("P")
T = TypeVar("T")

DEFAULT_TIMEOUT = 30.0
DEFAULT_MAX_STATES = 1_000_000

# States vary in size, so `max_states` also bounds the estimated bytes held. With the default
# this keeps a process under 2 GB.
_BYTES_PER_STATE = 1_200
# What `add_states` charges for a state when the caller gives no estimate.
_DEFAULT_STATE_BYTES = 200
# `seconds_left` is capped at a day, so that it is always a valid timeout for a system call.
_MAX_WAIT_SECONDS = 86_400.0
# A number of seconds or of states that is never reached.
_NO_LIMIT = 1 << 48
_STEPS_BETWEEN_CLOCK_READS = 512
# Filling this many bytes counts as one step of work.
_BYTES_PER_STEP = 128


class Limits(TypedDict, total=False):
    """The keyword arguments that set a call's limits. None means no limit."""

    timeout: float | None
    max_states: int | None


class AttemptAbandoned(Exception):
    """Raised to stop the work of `Budget.attempt`, usually because it has used up its bytes."""


class Budget:
    """Tracks the time, states and memory of one call, and raises LimitExceeded at a limit.

    `timeout` is in seconds, and None turns a limit off. No signals are used, so a budget works in
    any thread. The steps that are charged here are also charged to `parent`.
    """

    def __init__(
        self,
        timeout: float | None = DEFAULT_TIMEOUT,
        max_states: int | None = DEFAULT_MAX_STATES,
        max_steps: int | None = None,
        parent: "Budget | None" = None,
    ) -> None:
        check_limits(timeout, max_states)
        self.timeout = timeout
        self.max_states = inf if max_states is None else max_states
        self.states = 0
        self._started = perf_counter()
        self._deadline = inf if timeout is None else self._started + min(timeout, _NO_LIMIT)
        states = _NO_LIMIT if max_states is None else max(max_states, DEFAULT_MAX_STATES)
        self._bytes_left = states * _BYTES_PER_STATE
        self._steps_until_clock_read = 0
        self._steps_at_clock_read = 0
        self._steps_left = inf if max_steps is None else max_steps
        self._parent = parent
        # The current attempt is abandoned when `_bytes_left` falls below this value.
        self._attempt_floor = 0

    @property
    def seconds(self) -> float:
        """Return the seconds since the clock was started or renewed, not counting pauses."""
        return perf_counter() - self._started

    @property
    def seconds_left(self) -> float | None:
        """Return the seconds until the deadline (at most a day), or None without a timeout."""
        return (
            None
            if self.timeout is None
            else min(max(self._deadline - perf_counter(), 0), _MAX_WAIT_SECONDS)
        )

    @property
    def is_used_up(self) -> bool:
        """Return True if the timeout has passed, or no steps are left."""
        return self._steps_left < 0 or self.seconds_left == 0

    def renew(self) -> None:
        """Restart the clock, for the next of several questions that share their tables."""
        self._deadline += self.seconds
        self._started = perf_counter()

    def tick(self, steps: int = 1) -> None:
        """Charge `steps` of about a microsecond each, and check the deadline now and then."""
        self._steps_until_clock_read -= steps
        if self._steps_until_clock_read < 0:
            self._check_deadline()

    def _check_deadline(self) -> None:
        spent = self._steps_at_clock_read - self._steps_until_clock_read
        self._steps_until_clock_read = self._steps_at_clock_read = _STEPS_BETWEEN_CLOCK_READS
        self._steps_left -= spent
        if self._parent is not None:
            self._parent.tick(spent)
        if self._steps_left < 0:
            raise LimitExceeded("steps", "no verdict within the steps allowed for this extra check")
        if perf_counter() >= self._deadline:
            raise self.timeout_error()

    def timeout_error(self) -> LimitExceeded:
        """Return the error to raise when the timeout has passed."""
        return LimitExceeded(
            "timeout",
            f"no verdict within the timeout of {self.timeout:g} s; "
            "raise it with timeout= or --timeout",
        )

    def paused_between(self, items: Iterator[T], renew: bool = False) -> Iterator[T]:
        """Yield `items`, stopping the clock while the caller handles each item.

        With `renew`, the clock restarts after each item, so that each gets the whole timeout.
        """
        for item in items:
            paused_at = self._started if renew else perf_counter()
            yield item
            waited = perf_counter() - paused_at
            self._started += waited
            self._deadline += waited

    def on_demand(self, items: Iterator[T], renew: bool) -> Iterator[T]:
        """Return `paused_between(items, renew)`, also stopping the clock until the first item."""
        paused = self.paused_between(chain([None], items), renew)
        next(paused)
        return cast(Iterator[T], paused)

    def hold(self, size: int) -> None:
        """Charge about `size` bytes that stay in use, and the time that it takes to fill them.

        Raise LimitExceeded if the call's memory or time is used up, and AttemptAbandoned if only
        the current attempt's memory is.
        """
        self._bytes_left -= size
        if self._bytes_left < self._attempt_floor:
            if self._bytes_left < 0:
                raise self._size_error("the memory allowed by max_states")
            raise AttemptAbandoned
        self._steps_until_clock_read -= 1 + size // _BYTES_PER_STEP
        if self._steps_until_clock_read < 0:
            self._check_deadline()

    def add_states(self, count: int = 1, size: int = _DEFAULT_STATE_BYTES) -> None:
        """Charge `count` more states, or pairs of states, of `size` bytes each."""
        self.states += count
        if self.states > self.max_states:
            raise self._size_error("max_states")
        self.hold(count * size)

    def attempt(self, max_bytes: int, work: Callable[[], T]) -> T | None:
        """Return the result of `work`, or None if it exceeds `max_bytes` or abandons the attempt.

        The bytes and states are refunded afterwards, so `work` must release what it built. The
        limit is in bytes rather than seconds so that the outcome is the same on every run.
        """
        saved = self._bytes_left, self._attempt_floor, self.states
        self._attempt_floor = max(self._attempt_floor, self._bytes_left - max_bytes)
        try:
            return work()
        except AttemptAbandoned:
            return None
        finally:
            self._bytes_left, self._attempt_floor, self.states = saved

    def _size_error(self, limit_name: str) -> LimitExceeded:
        return LimitExceeded(
            "max_states",
            f"no verdict within {limit_name} ({self.max_states:,}); "
            "raise it with max_states= or --max-states",
        )


def step_budget(max_steps: int, max_states: int | None = DEFAULT_MAX_STATES) -> Budget:
    """Return a budget for optional work, which has no clock."""
    return Budget(None, max_states, max_steps)


def within_memory(work: Callable[[], T]) -> T:
    """Return the result of `work`, raising LimitExceeded in place of a MemoryError."""
    try:
        return work()
    except MemoryError:
        # Nothing can be allocated here: what `work` built is freed only after the handler ends.
        pass
    except SystemError as error:
        # CPython 3.11 can raise this in place of a MemoryError when an allocation fails.
        if error.args != ("error return without exception set",):
            raise
    gc.collect()
    raise LimitExceeded("max_states", "out of memory; lower max_states or --max-states")


def releasing_memory(function: Callable[P, T]) -> Callable[P, T]:
    """Wrap `function` so that a LimitExceeded is raised anew, without its original traceback.

    That traceback would keep the automata in memory for as long as the caller keeps the error.
    """

    @wraps(function)
    def wrapper(*args: P.args, **kwargs: P.kwargs) -> T:
        try:
            return function(*args, **kwargs)
        except LimitExceeded as error:
            fresh_error = LimitExceeded(error.limit, error.message)
            vars(fresh_error).update(vars(error))
        raise fresh_error

    return wrapper


def check_limits(timeout: object, max_states: object) -> None:
    """Raise UsageError unless each limit is None or a non-negative number of the right type."""
    if timeout is not None and not (isinstance(timeout, (int, float)) and timeout >= 0):
        raise UsageError(f"timeout must be a number of seconds or None, not {timeout!r}")
    if max_states is not None and not (isinstance(max_states, int) and max_states >= 0):
        raise UsageError(f"max_states must be a whole number or None, not {max_states!r}")

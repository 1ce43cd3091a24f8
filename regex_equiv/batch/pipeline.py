"""Map a function over a stream in parallel: in order, in bounded memory and despite crashes."""

import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from itertools import islice
from multiprocessing import parent_process
from time import perf_counter
from typing import TypeVar

from ..errors import UsageError

T = TypeVar("T")
R = TypeVar("R")

# Chunks grow until one takes about _SECONDS_PER_CHUNK, which spreads the cost of sending work to
# a process but keeps output flowing. A few are queued for each job, so that no worker is idle.
_MAX_CHUNK_ITEMS = 256
_SECONDS_PER_CHUNK = 0.1
_CHUNKS_PER_JOB = 3


def _run_chunk(work: Callable[[T], R], items: list[T]) -> tuple[list[R], float]:
    """Return the result for each item, and the seconds that the whole chunk took."""
    started = perf_counter()
    return list(map(work, items)), perf_counter() - started


def _initialize_worker() -> None:
    """Make a worker ignore Ctrl-C, which the parent handles, and exit when the parent does."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        if (parent := parent_process()) is not None:
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


class _Workers:
    """The caller's executor, or else a private process pool that is replaced if a worker dies."""

    def __init__(self, executor: Executor | None, jobs: int) -> None:
        self._caller_executor = executor
        self._jobs = jobs
        self._pool: ProcessPoolExecutor | None = None

    def submit(self, work: Callable[[T], R], items: list[T]) -> Future[tuple[list[R], float]]:
        """Submit a chunk. If the executor is broken, return a future that holds the error."""
        if self._caller_executor is None and self._pool is None:
            self._pool = ProcessPoolExecutor(self._jobs, initializer=_initialize_worker)
        executor = self._pool or self._caller_executor
        assert executor is not None
        try:
            return executor.submit(_run_chunk, work, items)
        except RuntimeError as error:
            failed: Future[tuple[list[R], float]] = Future()
            failed.set_exception(error)
            return failed

    def stop(self) -> None:
        """Kill the private pool, if there is one. The next `submit` starts a new pool."""
        if self._pool is not None:
            # Without the kill, shutdown would wait for rows that may take their whole timeout.
            for process in list(self._pool._processes.values()):
                process.kill()
            self._pool.shutdown(cancel_futures=True)
            self._pool = None


def in_order(
    work: Callable[[T], R],
    items: Iterable[T],
    on_failure: Callable[[T, Exception], R],
    jobs: int | None,
    executor: Executor | None,
) -> Iterator[R]:
    """Return an iterator of `work(item)` for each item, in the order of `items`.

    If an item makes its worker fail even when it is run alone, its result is `on_failure(item,
    error)`. With no executor and at most one job, the work is done in this process.
    """
    if jobs is not None and (not isinstance(jobs, int) or jobs < 1):
        raise UsageError(f"jobs must be a whole number from 1 up, not {jobs!r}")
    if executor is None and jobs in (None, 1):
        return map(work, items)
    return _in_parallel(work, iter(items), on_failure, jobs or os.cpu_count() or 1, executor)


def _in_parallel(
    work: Callable[[T], R],
    items: Iterator[T],
    on_failure: Callable[[T, Exception], R],
    jobs: int,
    executor: Executor | None,
) -> Iterator[R]:
    """Yield the results in order, adapting the size of chunks to how long the items take."""
    workers = _Workers(executor, jobs)
    running: deque[tuple[list[T], Future[tuple[list[R], float]]]] = deque()
    chunk_size = 1
    try:
        while True:
            while len(running) < _CHUNKS_PER_JOB * jobs and (
                chunk := list(islice(items, chunk_size))
            ):
                running.append((chunk, workers.submit(work, chunk)))
            if not running:
                return
            chunk, future = running.popleft()
            try:
                results, seconds = future.result()
            except Exception:
                # A crash fails every chunk in the pool, so rerun each item alone to find the cause.
                workers.stop()
                results = [_run_alone(workers, work, item, on_failure) for item in chunk]
                if executor is None:
                    running = deque((queued, workers.submit(work, queued)) for queued, _ in running)
            else:
                ideal_size = int(_SECONDS_PER_CHUNK * len(chunk) / max(seconds, 1e-6))
                chunk_size = max(1, min(ideal_size, 2 * chunk_size, _MAX_CHUNK_ITEMS))
            yield from results
    finally:
        for _, future in running if executor is not None else ():
            future.cancel()
        workers.stop()


def _run_alone(
    workers: _Workers, work: Callable[[T], R], item: T, on_failure: Callable[[T, Exception], R]
) -> R:
    """Run one item as a chunk by itself, and return `on_failure`'s result if that fails."""
    try:
        return workers.submit(work, [item]).result()[0][0]
    except Exception as error:
        workers.stop()
        return on_failure(item, error)

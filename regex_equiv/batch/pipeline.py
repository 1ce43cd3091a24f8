"""Mapping a function over a stream with an executor: in order, in bounded memory, past crashes."""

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

_MAX_CHUNK = 256
_SECONDS_PER_CHUNK = 0.1
_CHUNKS_PER_JOB = 3


def _run_chunk(work: Callable[[T], R], items: list[T]) -> tuple[list[R], float]:
    started = perf_counter()
    return list(map(work, items)), perf_counter() - started


def _follow_parent() -> None:
    """Ctrl-C is the parent's business, and a worker ends when its parent does."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        if (parent := parent_process()) is not None:
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


class _Workers:
    """The caller's executor, or a pool of our own, which can be replaced when a worker dies."""

    def __init__(self, executor: Executor | None, jobs: int) -> None:
        self._given = executor
        self._jobs = jobs
        self._pool: ProcessPoolExecutor | None = None

    def submit(self, work: Callable[[T], R], items: list[T]) -> Future[tuple[list[R], float]]:
        if self._given is None and self._pool is None:
            self._pool = ProcessPoolExecutor(self._jobs, initializer=_follow_parent)
        executor = self._pool or self._given
        assert executor is not None
        try:
            return executor.submit(_run_chunk, work, items)
        except RuntimeError as error:
            failed: Future[tuple[list[R], float]] = Future()
            failed.set_exception(error)
            return failed

    def stop(self) -> None:
        if self._pool is not None:
            # Shutting down alone would wait for rows that may take their whole timeout.
            for process in list(self._pool._processes.values()):
                process.kill()
            self._pool.shutdown(cancel_futures=True)
            self._pool = None


def in_order(
    work: Callable[[T], R],
    items: Iterable[T],
    lost: Callable[[T, Exception], R],
    jobs: int | None,
    executor: Executor | None,
) -> Iterator[R]:
    """`work` of each item, or `lost` of one that ends its worker even when it is run alone."""
    if jobs is not None and (not isinstance(jobs, int) or jobs < 1):
        raise UsageError(f"jobs must be a whole number from 1 up, not {jobs!r}")
    if executor is None and jobs in (None, 1):
        return map(work, items)
    return _in_parallel(work, iter(items), lost, jobs or os.cpu_count() or 1, executor)


def _in_parallel(
    work: Callable[[T], R],
    items: Iterator[T],
    lost: Callable[[T, Exception], R],
    jobs: int,
    executor: Executor | None,
) -> Iterator[R]:
    workers = _Workers(executor, jobs)
    running: deque[tuple[list[T], Future[tuple[list[R], float]]]] = deque()
    size = 1
    try:
        while True:
            while len(running) < _CHUNKS_PER_JOB * jobs and (chunk := list(islice(items, size))):
                running.append((chunk, workers.submit(work, chunk)))
            if not running:
                return
            chunk, future = running.popleft()
            try:
                results, seconds = future.result()
            except Exception:
                # A pool fails all that it holds, so only running each alone finds the culprit.
                workers.stop()
                results = [_alone(workers, work, item, lost) for item in chunk]
                if executor is None:
                    running = deque((held, workers.submit(work, held)) for held, _ in running)
            else:
                fitting = int(_SECONDS_PER_CHUNK * len(chunk) / max(seconds, 1e-6))
                size = max(1, min(fitting, 2 * size, _MAX_CHUNK))
            yield from results
    finally:
        for _, future in running if executor is not None else ():
            future.cancel()
        workers.stop()


def _alone(
    workers: _Workers, work: Callable[[T], R], item: T, lost: Callable[[T, Exception], R]
) -> R:
    try:
        return workers.submit(work, [item]).result()[0][0]
    except Exception as error:
        workers.stop()
        return lost(item, error)

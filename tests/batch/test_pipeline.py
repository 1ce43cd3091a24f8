"""Where the work of a batch runs, how far it reads ahead, and what follows a worker's failure."""

import multiprocessing
import os
import select
import signal
import time
from concurrent.futures import Executor, Future
from functools import partial
from itertools import count, islice

import pytest

import regex_equiv as rx
from regex_equiv.batch.pipeline import in_order


class Immediate(Executor):
    """Runs each chunk at once, except that it leaves pending those after the first `limit`."""

    def __init__(self, limit=1000):
        self.limit, self.chunks, self.futures = limit, [], []

    def submit(self, function, work, items):
        future = Future()
        self.chunks.append(items)
        self.futures.append(future)
        if len(self.chunks) <= self.limit:
            try:
                future.set_result(function(work, items))
            except ValueError as error:
                future.set_exception(error)
        return future


def lost(item, error):
    return f"lost {item}"


def process_id(_):
    return os.getpid()


def exit_on_zero(number):
    return number or os._exit(1)


def wait_or_die(marker, item):
    """Keep "wait" busy if it starts before "die" has ended its worker."""
    if item == "die":
        time.sleep(0.01)
        marker.touch()
        os._exit(1)
    time.sleep(0 if marker.exists() else 30)
    return item


def interrupt_own_process(item):
    signal.raise_signal(signal.SIGINT)
    return item


@pytest.mark.parametrize("jobs", [0, -1, 1.5, "2"])
def test_jobs_must_be_a_positive_whole_number(jobs):
    with pytest.raises(rx.UsageError, match="jobs must be a whole number from 1 up"):
        rx.compare_many([], jobs=jobs)


@pytest.mark.parametrize("jobs", [None, 1])
def test_one_job_runs_in_this_process(jobs):
    assert list(in_order(process_id, "ab", lost, jobs, None)) == [os.getpid()] * 2


def test_two_jobs_share_two_other_processes():
    used = set(in_order(process_id, range(8), lost, 2, None))
    assert os.getpid() not in used
    assert len(used) <= 2


@pytest.mark.parametrize("jobs", [None, 1, 2])
def test_a_given_executor_gets_all_the_work(jobs):
    executor = Immediate()
    assert list(in_order(str, range(30), lost, jobs, executor)) == list(map(str, range(30)))
    assert [item for chunk in executor.chunks for item in chunk] == list(range(30))


@pytest.mark.parametrize(("seconds_per_item", "largest"), [(0, 256), (1 / 128, 12), (1, 1)])
def test_chunks_grow_from_one_item_to_a_tenth_of_a_second(monkeypatch, seconds_per_item, largest):
    done, executor = [], Immediate()
    clock = "regex_equiv.batch.pipeline.perf_counter"
    monkeypatch.setattr(clock, lambda: 1000 + seconds_per_item * len(done))
    list(islice(in_order(done.append, count(), lost, 1, executor), 40 * largest))
    sizes = list(map(len, executor.chunks))
    assert (sizes[0], sizes[-1], max(sizes)) == (1, largest, largest)


def test_an_item_that_fails_on_a_given_executor_costs_no_other_its_result():
    executor, texts = Immediate(), [*"0123", "x", *"456789"]
    expected = [*range(4), "lost x", *range(4, 10)]
    assert list(in_order(int, texts, lost, 1, executor)) == expected
    assert sum("9" in chunk for chunk in executor.chunks) == 1


def test_the_rows_are_undecided_if_a_given_executor_is_broken():
    class Broken(Executor):
        def submit(self, *_):
            raise RuntimeError("shut down")

    rows = rx.compare_many([("a", "a")] * 2, executor=Broken())
    reason = "the row could not be run by a worker: RuntimeError: shut down"
    assert [(row.index, str(row.error)) for row in rows] == [(0, reason), (1, reason)]


def test_abandoning_a_batch_cancels_the_work_that_waits_on_a_given_executor():
    executor = Immediate(limit=1)
    results = in_order(str, count(), lost, 1, executor)
    assert next(results) == "0"
    results.close()
    assert {future.cancelled() for future in executor.futures[1:]} == {True}


def test_a_dead_worker_costs_only_its_item():
    results = in_order(exit_on_zero, [1] * 6 + [0, 2, 3], lost, 2, None)
    assert list(results) == [1] * 6 + ["lost 0", 2, 3]


def test_an_item_that_runs_while_another_worker_dies_is_run_again(tmp_path):
    results = in_order(partial(wait_or_die, tmp_path / "marker"), ["wait", "die"], lost, 2, None)
    assert list(results) == ["wait", "lost die"]


def test_abandoning_a_batch_does_not_wait_for_its_workers():
    before = set(multiprocessing.active_children())
    results = in_order(time.sleep, [0, 30, 30], lost, 2, None)
    next(results)
    workers = set(multiprocessing.active_children()) - before
    results.close()
    assert {worker.exitcode for worker in workers} == {-signal.SIGKILL}


def test_workers_leave_an_interrupt_to_the_parent():
    try:
        assert list(in_order(interrupt_own_process, "a", lost, 2, None)) == ["a"]
    except KeyboardInterrupt:
        pytest.fail("the interrupt stopped a worker")


def test_workers_do_not_outlive_a_parent_that_dies():
    def start_workers_and_die():
        os.setsid()
        results = in_order(time.sleep, [0, 30, 30], lost, 2, None)
        next(results)
        os._exit(0)

    reading, writing = os.pipe()
    parent = multiprocessing.get_context("fork").Process(target=start_workers_and_die)
    parent.start()
    os.close(writing)
    with open(reading, "rb") as pipe:
        # The pipe reads as ended only once every process that inherited it is gone.
        have_ended = bool(select.select([pipe], [], [], 20)[0])
    if not have_ended:
        os.killpg(parent.pid, signal.SIGKILL)
    parent.join()
    assert (have_ended, parent.exitcode) == (True, 0)

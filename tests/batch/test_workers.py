"""The private pool of workers does not outlive its batch."""

import multiprocessing
import threading

import pytest

import regex_equiv as rx


def running():
    return {*threading.enumerate(), *multiprocessing.active_children()}


@pytest.mark.parametrize("finish", [list, lambda rows: rows.close()], ids=["read", "abandoned"])
def test_no_process_or_thread_is_left_running(finish):
    before = running()
    rows = rx.compare_many([("a", "a")] * 3, jobs=2)
    assert next(rows).equivalent
    finish(rows)
    assert running() <= before

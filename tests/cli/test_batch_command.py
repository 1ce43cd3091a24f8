"""Test the input, the summary and the exit status of `batch`."""

import json
import os
import sys
from concurrent.futures import Future, ThreadPoolExecutor
from unittest.mock import DEFAULT, MagicMock

import pytest

from regex_equiv.cli import batch

from .in_process import run_in_process

PAIR = "left,right\na,a\n"


@pytest.fixture(autouse=True)
def dask(monkeypatch):
    """A stand-in for Dask, whose cluster is one thread."""
    module = MagicMock()
    monkeypatch.setitem(sys.modules, "distributed", module)
    module.Client.return_value.__exit__.return_value = False
    with ThreadPoolExecutor(1) as pool:
        module.Client.return_value.get_executor.return_value = MagicMock(wraps=pool)
        yield module


@pytest.mark.parametrize(
    ("rows", "status", "summary"),
    [
        ("", 0, "0 rows: 0 equivalent, 0 different, 0 bad, 0 undecided\n"),
        ("a,a\n", 0, "1 row: 1 equivalent, 0 different, 0 bad, 0 undecided\n"),
        ("a,b\n(,a\na,c\n", 2, "3 rows: 0 equivalent, 2 different, 1 bad, 0 undecided\n"),
        ("a{900},a{901}\na,b\n", 3, "2 rows: 0 equivalent, 1 different, 0 bad, 1 undecided\n"),
    ],
)
def test_the_summary_counts_the_outcomes(dask, rows, status, summary):
    done = run_in_process("batch", "--max-states=9", input=f"left,right\n{rows}")
    assert (done.status, done.stderr, dask.Client.called) == (status, summary, False)
    lefts = [json.loads(line)["left"] for line in done.stdout.splitlines()]
    assert lefts == [row.split(",")[0] for row in rows.splitlines()]


@pytest.mark.parametrize(
    ("rows", "assignments", "remarks"),
    [
        ("left,right,mode\na,a,match", [], ["columns read as options: mode"]),
        ("left,right,m\na,a,match\na,a,", ["mode=m"], ["columns read as options: 'm' as mode"]),
        (PAIR, ["mode=m"], ["warning: no row has a value for mode in a column 'm'"]),
        (PAIR, ["mode="], []),
        (
            "left,right\na$,a\na,a\nb$,b",
            [],
            ['note: 2 rows may not answer what was meant; see their "notes"'],
        ),
    ],
)
def test_remarks_follow_the_summary(rows, assignments, remarks):
    options = [f"--option-column={assignment}" for assignment in assignments]
    assert run_in_process("batch", *options, input=rows).stderr.splitlines()[1:] == remarks


def test_an_error_names_the_input(tmp_path):
    (path := tmp_path / "pairs").write_text("x,y\n")
    assert str(path) in run_in_process("batch", path).stderr
    assert "standard input" in run_in_process("batch", input="x,y\n").stderr
    assert "cannot read" in run_in_process("batch", tmp_path / "missing").stderr


def test_a_file_is_read_and_closed(tmp_path):
    (path := tmp_path / "pairs").write_text(PAIR)
    descriptors = len(os.listdir("/dev/fd"))
    assert json.loads(run_in_process("batch", path).stdout)["outcome"] == "equivalent"
    assert len(os.listdir("/dev/fd")) <= descriptors


@pytest.mark.parametrize("on_terminal", [False, True])
def test_only_a_terminal_gets_a_progress_bar_and_it_is_erased(monkeypatch, on_terminal):
    monkeypatch.setattr("tqdm.tqdm", bar := MagicMock())
    run_in_process("batch", input=f"{PAIR}a,b\n", on_terminal=on_terminal)
    assert bar.return_value.__enter__.return_value.update.call_count == 2 * on_terminal
    assert [call.kwargs["leave"] for call in bar.call_args_list] == [False] * on_terminal


def test_a_cluster_is_used_once_it_has_a_worker(dask):
    assert run_in_process("batch", "--scheduler=cluster", input=PAIR).status == 0
    client = dask.Client.return_value
    client.wait_for_workers.assert_called_once_with(1, timeout=10)
    # Dask would share one result among equal chunks if they were declared pure.
    client.get_executor.assert_called_once_with(pure=False)
    assert client.get_executor.return_value.submit.called


@pytest.mark.parametrize(
    ("on_connecting", "on_waiting", "message"),
    [
        (ImportError, None, "--scheduler needs the dask extra"),
        (OSError("refused"), None, "cannot reach a Dask scheduler: refused"),
        (None, TimeoutError, "the Dask scheduler has had no workers for 10 s"),
    ],
)
def test_a_cluster_that_cannot_be_used(dask, on_connecting, on_waiting, message):
    dask.Client.side_effect = on_connecting
    dask.Client.return_value.wait_for_workers.side_effect = on_waiting
    done = run_in_process("batch", "--scheduler=cluster", input=PAIR)
    assert (done.status, done.stderr.startswith(f"error: {message}")) == (2, True)


def test_work_on_a_cluster_is_cancelled_before_leaving_it(dask, monkeypatch):
    client, waiting = dask.Client.return_value, Future()
    executor = client.get_executor.return_value
    executor.submit.side_effect = [DEFAULT, waiting]
    client.__exit__.side_effect = lambda *_: client.left(cancelled=waiting.cancelled()) and False
    monkeypatch.setattr(batch, "say", MagicMock(side_effect=KeyboardInterrupt))
    done = run_in_process("batch", "--scheduler=cluster", input=f"{PAIR}a,b\n")
    assert done.status == 130
    client.left.assert_called_once_with(cancelled=True)

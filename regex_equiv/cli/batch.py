"""The `batch` command, which checks a file of pairs."""

import io
import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from typing import TYPE_CHECKING, Any

import click

from ..errors import UsageError
from ..options import DEFAULTS
from ..results.rows import OUTCOMES
from ..runtime.files import file_error
from ..text import counted, escape, shorten
from . import shared_options as shared
from .output import say, warn

if TYPE_CHECKING:
    from concurrent.futures import Executor

_CLUSTER_TIMEOUT_SECONDS = 10


@click.command()
@click.argument("file", default="-")
@shared.syntax_options()
@shared.mode_option()
@shared.replace_options()
@shared.groups_options()
@shared.restriction_options()
@shared.complexity_option("Also give each pattern's matching time, under the key complexity.")
@shared.algorithm_option()
@shared.limit_options(action="Give up on a row as 'undecided'")
@click.option(
    "--option-column",
    "assignments",
    metavar="OPTION[=COLUMN]",
    multiple=True,
    help="Read OPTION from COLUMN, or with 'OPTION=' from no column. May be repeated.",
)
@click.option("-j", "--jobs", type=click.IntRange(1, 1024), help="Use this many processes.")
@click.option("--scheduler", metavar="ADDRESS", help="Run on the Dask cluster at this address.")
def batch(
    file: str,
    assignments: tuple[str, ...],
    jobs: int | None,
    scheduler: str | None,
    complexity: bool,
    **given: Any,
) -> int:
    """Check many pairs of patterns from a file.

    Reads FILE or standard input: JSON Lines, a JSON array, CSV or TSV, with the columns left and
    right. Prints a JSON line for each row. Options in a row override the flags, and other columns
    are passed through.

    Exit status: the highest of any row, with 0 equivalent, 1 different, 2 bad input, 3 undecided.
    """
    from ..batch.lines import answer_line, lost_line
    from ..batch.pipeline import in_order
    from ..batch.reading import Columns, records

    columns = Columns(assignments)
    work = partial(
        answer_line, DEFAULTS.updated(**shared.given_options(given)), columns, complexity
    )
    options_read: dict[str, str] = {}
    status_counts: Counter[int] = Counter()
    rows_with_notes = 0
    with ExitStack() as stack:
        try:
            # Open descriptor 0 separately, because a forked worker closes sys.stdin.
            raw = stack.enter_context(io.FileIO(0 if file == "-" else file, closefd=file != "-"))
        except OSError as error:
            raise file_error("read", file, error) from None
        rows = records(io.BufferedReader(raw), "standard input" if file == "-" else escape(file))
        executor = None if scheduler is None else stack.enter_context(_dask_executor(scheduler))
        answers = in_order(work, rows, partial(lost_line, columns), jobs, executor)
        stack.callback(getattr(answers, "close", int))
        progress = None
        if sys.stderr.isatty():
            from tqdm import tqdm

            progress = stack.enter_context(tqdm(unit=" rows", leave=False, delay=0.5))
        for line in answers:
            status_counts[line.status] += 1
            rows_with_notes += line.has_notes
            options_read |= line.options_read
            say(line.text)
            if progress is not None:
                progress.update()
    counts = ", ".join(f"{status_counts[status]:,} {name}" for status, name in enumerate(OUTCOMES))
    warn(f"{counted(status_counts.total(), 'row')}: {counts}")
    _report_option_columns(options_read, columns.assigned)
    if rows_with_notes:
        row_count = counted(rows_with_notes, "row")
        warn(f'note: {row_count} may not answer what was meant; see their "notes"')
    return max(status_counts, default=0)


def _report_option_columns(options_read: dict[str, str], assigned: dict[str, str]) -> None:
    """Name the columns that gave options, and warn of each assigned column that gave none."""
    names = [
        key if key == option else f"'{shorten(key)}' as {option}"
        for key, option in options_read.items()
    ]
    if names:
        warn(f"columns read as options: {', '.join(names)}")
    for option, column in assigned.items():
        if column and option not in options_read.values():
            warn(f"warning: no row has a value for {option} in a column '{shorten(column)}'")


@contextmanager
def _dask_executor(address: str) -> Iterator["Executor"]:
    """Connect to a Dask scheduler, wait for a worker, and yield the cluster's executor."""
    from importlib import import_module

    try:
        client = import_module("distributed").Client(address, timeout=_CLUSTER_TIMEOUT_SECONDS)
    except ImportError:
        raise UsageError("--scheduler needs the dask extra: pip install '.[dask]'") from None
    except (OSError, ValueError, RuntimeError) as error:
        raise UsageError(f"cannot reach a Dask scheduler: {escape(str(error))}") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=_CLUSTER_TIMEOUT_SECONDS)
        except TimeoutError:
            raise UsageError(
                f"the Dask scheduler has had no workers for {_CLUSTER_TIMEOUT_SECONDS} s; start one"
            ) from None
        yield client.get_executor(pure=False)

"""Run a command in the test's own process, which is much faster than starting a new one."""

import os
import sys
from contextlib import chdir, contextmanager
from subprocess import CompletedProcess
from tempfile import TemporaryFile
from typing import NamedTuple

import pytest
from click.testing import CliRunner

from regex_equiv.cli import main


class Finished(NamedTuple):
    status: int
    stdout: str
    stderr: str


def run_in_process(*arguments, input="", on_terminal=False):
    """With `on_terminal`, standard output and standard error claim to be terminals."""
    with (
        pytest.MonkeyPatch.context() as patch,
        _standard_input(input),
        CliRunner().isolation(color=on_terminal) as (stdout, stderr, _),
    ):
        patch.setattr(sys, "argv", ["regex-equiv", *map(str, arguments)])
        sys.stdout.isatty = sys.stderr.isatty = lambda: on_terminal
        with pytest.raises(SystemExit) as raised:
            main()
        return Finished(raised.value.code, stdout.getvalue().decode(), stderr.getvalue().decode())


def run_here(*arguments, input="", cwd="."):
    """`run_in_process` with the interface and the check of `support.command.run`."""
    with chdir(cwd):
        done = run_in_process(*arguments, input=input)
    assert "Traceback" not in done.stderr, done.stderr
    return CompletedProcess(arguments, *done)


@contextmanager
def _standard_input(text):
    """Provide `text` on descriptor 0, which the commands read directly and must leave open."""
    original = os.dup(0)
    with TemporaryFile() as file:
        file.write(text.encode())
        file.seek(0)
        os.dup2(file.fileno(), 0)
        try:
            yield
            assert os.path.sameopenfile(0, file.fileno())
        finally:
            os.dup2(original, 0)
            os.close(original)

"""Run a command in the test's own process, which is much faster than starting a new one."""

import sys
from typing import NamedTuple

import pytest
from click.testing import CliRunner

from regex_equiv.cli import main


class Finished(NamedTuple):
    status: int
    stdout: str
    stderr: str


def run_in_process(*arguments):
    with pytest.MonkeyPatch.context() as patch, CliRunner().isolation() as (stdout, stderr, _):
        patch.setattr(sys, "argv", ["regex-equiv", *map(str, arguments)])
        with pytest.raises(SystemExit) as raised:
            main()
        return Finished(raised.value.code, stdout.getvalue().decode(), stderr.getvalue().decode())

"""The bar that counts items on a terminal."""

import io
import time

import pytest

from regex_equiv.cli import progress


@pytest.mark.parametrize("is_terminal", [True, False])
def test_the_bar_is_drawn_only_on_a_terminal_and_then_erased(is_terminal, monkeypatch):
    stream = io.StringIO()
    stream.isatty = lambda: is_terminal
    monkeypatch.setattr("sys.stderr", stream)
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(progress, "_SECONDS_BEFORE_SHOWING", 0.01)
    with progress.counting("rules") as show:
        assert not stream.getvalue()
        time.sleep(0.11)
        show(3, 7)
    assert ("3/7" in stream.getvalue()) == stream.getvalue().endswith(" \r") == is_terminal

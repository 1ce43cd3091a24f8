"""Test the line that shows the progress of a long comparison."""

import io
import os
import sys
import threading

import pytest

from regex_equiv.cli import progress
from regex_equiv.options import DEFAULTS
from regex_equiv.questions.question import Question
from regex_equiv.runtime.budget import Budget

ERASE = "\r\x1b[K"


class Terminal(io.StringIO):
    def __init__(self):
        super().__init__()
        self.flushed = threading.Semaphore(0)

    def isatty(self):
        return True

    def flush(self):
        self.flushed.release()


def shown(monkeypatch, seconds, updates, columns=80, term="xterm", stream=Terminal):
    """Return what is written for a comparison that is `seconds` old and lasts `updates` lines."""
    monkeypatch.setenv("TERM", term)
    monkeypatch.setattr(sys, "stderr", terminal := stream())
    monkeypatch.setattr(os, "get_terminal_size", {2: os.terminal_size((columns, 24))}.get)
    monkeypatch.setattr(Budget, "seconds", seconds)
    monkeypatch.setattr(progress, "_SECONDS_BEFORE_SHOWING", 100)
    monkeypatch.setattr(progress, "_SECONDS_BETWEEN_UPDATES", 0.001)
    question = Question("a", "b", DEFAULTS)
    question.budget.states, question.progress.length = 10**27, 7
    threads = threading.active_count()
    with progress.progress_of(question):
        assert all(terminal.flushed.acquire(timeout=30) for _ in range(updates))
        is_watched = threading.active_count() > threads
    assert threading.active_count() <= threads
    return terminal.getvalue(), is_watched


@pytest.mark.parametrize(("columns", "length"), [(200, 200), (30, 29), (0, 79)])
def test_the_line_is_renewed_within_the_width_and_then_erased(monkeypatch, columns, length):
    line = f"101 s, {10**27:,} states, they agree on every string of up to 7 characters"
    before, *lines, after = shown(monkeypatch, 101, 2, columns)[0].split(ERASE)
    assert (before, set(lines), after) == ("", {line[:length]}, "")


def test_a_quick_comparison_shows_nothing(monkeypatch):
    assert shown(monkeypatch, 0, 0) == ("", True)


@pytest.mark.parametrize("settings", [{"term": "dumb"}, {"stream": io.StringIO}])
def test_nothing_is_shown_where_a_line_cannot_be_erased(monkeypatch, settings):
    assert shown(monkeypatch, 101, 0, **settings) == ("", False)

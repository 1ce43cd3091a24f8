"""Test the options, the messages and the exit status of `fuzz`, with a stand-in for its child."""

import json
import sys
from unittest.mock import MagicMock

import pytest

from regex_equiv.fuzz import campaign, child
from regex_equiv.runtime.process import Crash

from ..support import rewriters
from .in_process import run_in_process


@pytest.fixture
def process(monkeypatch):
    """A rewriter that answers in this process. Its `start` records how it was created."""
    rewriter = MagicMock(side_effect=rewriters.correct)
    rewriter.start.return_value = rewriter
    monkeypatch.setattr(child, "Child", rewriter.start)
    return rewriter


@pytest.fixture
def run_campaign(monkeypatch):
    """A campaign that checks one rewrite, and records its options."""
    run = MagicMock(return_value=campaign.Summary(0))
    run.return_value.counts["equivalent"] = 1
    monkeypatch.setattr(campaign, "fuzz", run)
    return run


@pytest.fixture
def run_on_corpus(tmp_path, process):
    def run(patterns, *options, **settings):
        (corpus := tmp_path / "corpus").write_text("\n".join(patterns))
        arguments = "--command=x", "--corpus", corpus, "--examples=0", *options
        return run_in_process("fuzz", *arguments, **settings)

    return run


@pytest.mark.parametrize(
    ("option", "expected"),
    [
        ("--seed=3", {"seed": 3, "examples": 1000, "features": None, "pass_flags": False}),
        ("--seconds=5", {"examples": None, "seconds": 5}),
        ("--examples=7", {"examples": 7, "seconds": None}),
        ("--features=repeats, classes", {"features": ["repeats", "classes"]}),
        ("--jsonl", {"pass_flags": True, "flags": None}),
    ],
)
def test_options_reach_the_campaign(process, run_campaign, option, expected):
    assert run_in_process("fuzz", "--command=x", option).status == 0
    assert {name: run_campaign.call_args.kwargs[name] for name in expected} == expected


@pytest.mark.parametrize(
    ("options", "words", "uses_json", "request_line"),
    [
        (["--command=x 'y z'"], ["x", "y z"], False, ""),
        (["--command=x", "--jsonl"], ["x"], True, '{"pattern": "", "flags": ""}'),
        (["--function=m:f"], [sys.executable, "m:f"], True, "{}"),
        (["--function=m:f", "--jsonl"], [sys.executable, "m:f"], True, "{}"),
    ],
)
def test_how_the_rewriter_is_started(
    process, run_campaign, options, words, uses_json, request_line
):
    run_in_process("fuzz", *options)
    command, is_json, _ = process.start.call_args.args
    assert (command[0], command[-1], is_json) == (words[0], words[-1], uses_json)
    process.check_starts.assert_called_once_with(request_line)
    process.stop.assert_called_once_with()
    assert run_campaign.call_args.kwargs["pass_flags"] == (options == ["--command=x", "--jsonl"])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ([], "give one of --function and --command"),
        (["--function=m:f", "--command=x"], "give one of --function and --command"),
        (["--function=f"], "--function takes module:name"),
        (["--command= "], "--command is empty"),
        (["--command='x"], "has a quote that is not closed"),
        (["--command=x", "--features=none"], "feature"),
        (["--command=x", "--flags=q"], "flag"),
        (["--command=x", "--flags=q", "--jsonl"], "flag"),
    ],
)
def test_bad_options_start_no_rewriter(process, options, message):
    done = run_in_process("fuzz", *options)
    assert (done.status, message in done.stderr, process.start.called) == (2, True, False)


@pytest.mark.parametrize("option", ["--command", "--function"])
def test_a_rewriter_that_does_not_start_is_named(process, option):
    process.check_starts.side_effect = Crash("gone")
    error = "error: m:f did not answer its first request: gone\n"
    assert run_in_process("fuzz", option, "m:f") == (2, "", error)


def test_a_fault_is_printed_before_the_summary(process, run_on_corpus):
    process.side_effect = rewriters.language
    status, stdout, stderr = run_on_corpus(["a+"])
    assert (status, stderr, stdout.count("regex-equiv check")) == (1, "", 1)
    assert stdout.endswith("1 faulty (seed 0)\n")
    assert len(json.loads(run_on_corpus(["a+"], "--json").stdout)["findings"]) == 1


def test_a_run_that_checks_nothing_is_undecided(run_on_corpus):
    assert run_on_corpus(["a"])[::2] == (0, "")
    status, _, stderr = run_on_corpus(["("])
    assert (status, stderr[:9]) == (3, "warning: ")
    assert "is counted as undecided: " in stderr
    assert stderr.endswith("undecided: no rewrite was checked\n")


@pytest.mark.parametrize(("options", "flags"), [([], ""), (["--flags=i"], "i")])
def test_the_corpus_gets_the_flags(run_campaign, run_on_corpus, options, flags):
    run_on_corpus(["a"], *options)
    assert run_campaign.call_args.kwargs["corpus"] == [("a", flags)]


def test_a_fault_that_does_not_recur_is_undecided(process, run_campaign):
    run_campaign.return_value.counts["unconfirmed"] = 2
    status, _, stderr = run_in_process("fuzz", "--command=x")
    assert (status, stderr.startswith("warning: 2 faults could not be reproduced")) == (3, True)


@pytest.mark.parametrize("on_terminal", [False, True])
def test_the_progress_bar_needs_a_terminal_and_makes_way_for_a_fault(
    monkeypatch, process, run_on_corpus, on_terminal
):
    monkeypatch.setattr("tqdm.tqdm", bar := MagicMock())
    process.side_effect = rewriters.language
    run_on_corpus(["a+"], on_terminal=on_terminal)
    settings = bar.call_args.kwargs
    assert (settings["disable"], settings["leave"]) == (not on_terminal, False)
    bar.return_value.__enter__.return_value.clear.assert_called_once_with()

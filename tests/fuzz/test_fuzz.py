import json
import os
import select
import shlex
import subprocess
import sys

import pytest
from hypothesis import find, given, settings
from hypothesis import strategies as st

import regex_equiv as rx
from regex_equiv.fuzz import check_rewrite, fuzz, patterns

from ..support import rewriters
from ..support.command import COMMAND, ROOT, environment, run
from ..support.engines import engine
from ..support.oracle import PYTHON

pytestmark = pytest.mark.filterwarnings("ignore::FutureWarning")


@pytest.mark.parametrize("dialect", ["python", "javascript", "pcre2", "re2", "brics"])
def test_generated_patterns_are_valid_for_the_engine(dialect):
    real = PYTHON if dialect == "python" else engine(dialect)

    @settings(max_examples=100)
    @given(patterns(dialect=dialect))
    def is_valid(pattern):
        assert real.is_valid(pattern)

    is_valid()


def test_the_strategy_shrinks_and_keeps_to_its_knobs():
    assert find(patterns(), lambda pattern: "|" in pattern) == "a|a"
    assert find(patterns(dialect="textbook", alphabet="0"), lambda pattern: "*" in pattern) == "0*"
    with pytest.raises(rx.UsageError):
        patterns(dialect="re2", features=["lookaround"])


@given(patterns(features=[], alphabet="xy"))
def test_without_features_a_pattern_is_a_word(pattern):
    assert set(pattern) <= set("xy")


@pytest.mark.parametrize(
    ("name", "kind", "smallest"),
    [
        ("language", "language", "a+"),
        ("span", "span", "a*?"),
        ("group", "group", "(a)"),
        ("invalid", "invalid-output", "b"),
        ("crash", "crash", "b"),
    ],
)
def test_planted_faults_are_found_and_shrunk(name, kind, smallest):
    (finding,) = fuzz(getattr(rewriters, name), same="groups", examples=3000).findings
    assert (finding.kind, finding.pattern) == (kind, smallest)
    if finding.command is not None:
        assert run(*shlex.split(finding.command)[1:]).returncode == (2 if name == "invalid" else 1)


def test_check_rewrite():
    assert check_rewrite(rewriters.correct, examples=100).checked > 30
    with pytest.raises(
        AssertionError, match=r"(?s)pattern  a\+\n  rewrite  a\*.*on ''.*does not match"
    ):
        check_rewrite(rewriters.language)
    with pytest.raises(rx.Undecided, match="no rewrite was checked"):
        check_rewrite(rewriters.unchanged, examples=20)


def test_check_rewrite_interrupts_a_hang():
    script = "from regex_equiv.fuzz import *; from tests.support.rewriters import hang\n"
    script += "check_rewrite(hang, hang_seconds=0.3)"
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, timeout=60)
    assert b"fault (hang)" in done.stderr


def test_a_translator_is_held_to_its_output_dialect():
    (finding,) = fuzz(
        rewriters.unchanged, strategy=st.just(r"x\d+"), output_dialect="javascript"
    ).findings
    # Python has an escape for the bell; JavaScript reads it as the letter.
    assert (finding.pattern, finding.result.counterexample) == (r"\a", "a")
    assert run(*shlex.split(finding.command)[1:]).returncode == 1


def served(name):
    return "--command", shlex.join([sys.executable, rewriters.__file__, name])


def imported(name):
    return "--function", f"tests.support.rewriters:{name}"


@pytest.mark.parametrize("way", [served, imported])
@pytest.mark.parametrize(
    ("name", "kind", "smallest"),
    [("language", "language", "a+"), ("crash", "crash", "b"), ("death", "crash", "b")],
)
def test_findings_from_the_shell(way, name, kind, smallest):
    done = run("fuzz", *way(name), "--json", cwd=ROOT)
    (finding,) = json.loads(done.stdout)["findings"]
    assert (done.returncode, finding["kind"], finding["pattern"]) == (1, kind, smallest)


def test_a_hang_in_a_corpus_and_going_on(tmp_path):
    (tmp_path / "own").write_bytes('a\r\n\r\n{"pattern": "ab"}\r\nc\r\n'.encode("utf-16"))
    options = "--examples", "0", "--keep-going", "--hang-seconds", "0.5", "--json"
    found = json.loads(run("fuzz", *served("hang"), "--corpus", tmp_path / "own", *options).stdout)
    assert [(finding["kind"], finding["pattern"]) for finding in found["findings"]] == [
        ("hang", "b")
    ]
    assert found["unchanged"] == 2


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        (served("correct"), 0),
        (served("unchanged"), 3),
        (imported("absent"), 2),
        (served("absent"), 2),
        (("--command", "no-such-program"), 2),
        ((), 2),
    ],
)
def test_exit_status(arguments, status):
    assert run("fuzz", *arguments, "--examples", "30", cwd=ROOT).returncode == status


def test_a_corpus_line_that_is_no_pattern_is_named(tmp_path):
    (tmp_path / "own").write_text("a\n\n(b\n")
    done = run("fuzz", *served("correct"), "--corpus", tmp_path / "own", "--examples", "0")
    assert "line 3 is counted as undecided: missing )" in done.stderr
    assert "1 checked" in done.stdout


def test_the_child_does_not_outlive_a_killed_run(tmp_path):
    os.mkfifo(tmp_path / "alive")
    script = "import sys, time; input(); alive = open(sys.argv[1], 'w'); time.sleep(600)"
    command = shlex.join([sys.executable, "-c", script, str(tmp_path / "alive")])
    arguments = [*COMMAND, "fuzz", "--command", command, "--hang-seconds", "600"]
    with (
        subprocess.Popen(arguments, env=environment()) as process,
        open(tmp_path / "alive") as alive,
    ):
        process.kill()
        # The pipe reads as ended only once the child is gone.
        assert select.select([alive], [], [], 60)[0]

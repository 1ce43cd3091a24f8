import json
import os
import re
import select
import shlex
import subprocess
import sys

import pytest
from hypothesis import find, given, settings
from hypothesis import strategies as st

import regex_equiv as rx
from regex_equiv.fuzz import check_rewrite, fuzz, patterns
from regex_equiv.fuzz.corpus import read_corpus

from ..cli.in_process import run_here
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


def test_the_strategy_shrinks_and_respects_its_options():
    assert find(patterns(), lambda pattern: "|" in pattern) == "a|a"
    starred = patterns(dialect="textbook", alphabet="0", features=["repeats"])
    assert find(starred, lambda pattern: "*" in pattern) == "0*"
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
        assert run_here(*shlex.split(finding.command)[1:]).returncode == (
            2 if name == "invalid" else 1
        )


def test_check_rewrite():
    assert check_rewrite(rewriters.correct, examples=100).checked > 30
    with pytest.raises(
        AssertionError, match=r"(?s)pattern  a\+\n  rewrite  a\*.*on ''.*does not match"
    ):
        check_rewrite(rewriters.language)
    with pytest.raises(rx.Undecided, match="no rewrite was checked"):
        check_rewrite(rewriters.unchanged, examples=20)


@pytest.mark.parametrize("call", ["check_rewrite({})", "sys.exit(str(fuzz({}).findings[0]))"])
def test_a_hang_is_interrupted(call):
    script = "from regex_equiv.fuzz import *; from tests.support.rewriters import hang\n"
    script += "import sys; " + call.format("hang, hang_seconds=0.2, corpus=['b']")
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, timeout=60)
    assert b"fault (hang)" in done.stderr


def test_a_translation_is_read_in_the_output_dialect():
    (finding,) = fuzz(
        rewriters.unchanged, strategy=st.just(r"x\d+"), output_dialect="javascript"
    ).findings
    # Python has an escape for the bell; JavaScript reads it as the letter.
    assert (finding.pattern, finding.result.counterexample) == (r"\a", "a")
    assert run_here(*shlex.split(finding.command)[1:]).returncode == 1


def as_command(*words):
    return "--command", shlex.join([sys.executable, rewriters.__file__, *words])


def as_function(name):
    return "--function", f"tests.support.rewriters:{name}"


@pytest.mark.parametrize("rewriter_options", [as_command, as_function])
@pytest.mark.parametrize(
    ("name", "kind", "smallest"),
    [("language", "language", "a+"), ("crash", "crash", "b"), ("death", "crash", "b")],
)
def test_findings_from_the_shell(rewriter_options, name, kind, smallest):
    done = run("fuzz", *rewriter_options(name), "--json", cwd=ROOT)
    (finding,) = json.loads(done.stdout)["findings"]
    assert (done.returncode, finding["kind"], finding["pattern"]) == (1, kind, smallest)


def test_keep_going_continues_after_a_hang_in_a_corpus(tmp_path):
    (tmp_path / "corpus").write_bytes('a\r\n\r\n{"pattern": "ab"}\r\nc\r\n'.encode("utf-16"))
    options = "--examples", "0", "--keep-going", "--hang-seconds", "0.5", "--json"
    found = json.loads(
        run("fuzz", *as_command("hang"), "--corpus", tmp_path / "corpus", *options).stdout
    )
    assert [(finding["kind"], finding["pattern"]) for finding in found["findings"]] == [
        ("hang", "b")
    ]
    assert found["unchanged"] == 2


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        (as_command("correct"), 0),
        (as_command("unchanged"), 3),
        (as_function("absent"), 2),
        (as_command("absent"), 2),
        (("--command", "no-such-program"), 2),
        ((), 2),
    ],
)
def test_exit_status(arguments, status):
    assert run_here("fuzz", *arguments, "--examples", "30", cwd=ROOT).returncode == status


def test_a_corpus_line_that_is_no_pattern_is_named(tmp_path):
    (tmp_path / "corpus").write_text("a\n\n(b\n")
    done = run_here(
        "fuzz", *as_command("correct"), "--corpus", tmp_path / "corpus", "--examples", "0"
    )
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


@pytest.mark.parametrize("words", [("unchanged", "starting up"), ("talkative",)])
def test_surplus_output_is_no_fault_of_a_pattern(words):
    done = run_here("fuzz", *as_command(*words))
    assert (done.returncode, "fault" in done.stdout) == (2, False)
    assert "more than one line" in done.stderr


def test_a_fault_that_a_fresh_process_does_not_have_is_unconfirmed():
    done = run_here("fuzz", *as_command("tiring"), "--examples", "7", "--json")
    found = json.loads(done.stdout)
    assert (done.returncode, found["findings"], found["unconfirmed"]) == (3, [], 2)
    assert "fresh process" in done.stderr


def test_an_answer_that_is_too_long(tmp_path):
    (tmp_path / "corpus").write_text("b")
    done = run_here("fuzz", *as_command("long"), "--corpus", tmp_path / "corpus", "--examples", "0")
    assert "too long" in done.stdout


@pytest.mark.parametrize(
    "text",
    [
        '["ab", {"pattern": "B", "flags": "i"}]',
        '[\n  "ab",\n  {"pattern": "B", "flags": "i"}\n]\n',
        'ab\n{ "pattern": "B", "flags": "i" }\n',
    ],
)
def test_corpus_files(tmp_path, text):
    (tmp_path / "corpus").write_text(text)
    cases = [case for _, case in read_corpus(str(tmp_path / "corpus"), "s")]
    assert cases == [("ab", "s"), ("B", "i")]
    summary = fuzz(str.lower, corpus=cases, examples=0)
    assert (summary.findings, summary.checked) == ([], 1)


@pytest.mark.parametrize("name", ["corpus.txt", "corpus.csv", "corpus.tsv", "corpus.json"])
@pytest.mark.parametrize(
    "lines",
    [
        ["a+", "b{1,2}"],
        ["key\t.*", "other\t+x"],
        ["a", "re|x", "b"],
        ["regex", "a,b"],
        [r'["\\"]'],
        ['["a", "b"]', "c"],
        ["[{\"']", '{ "a"'],
        ['{ "a": "b" }'],
    ],
)
def test_a_corpus_with_a_pattern_on_each_line_is_read_whatever_its_name(tmp_path, name, lines):
    (tmp_path / name).write_text("\n".join(lines))
    assert [case.pattern for _, case in read_corpus(str(tmp_path / name), "")] == lines


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("corpus.txt", 'name,pattern\nx,"a{1,2}"\ny,b'),
        ("corpus.csv", "sep=;\nRegex;Comment\na{1,2};x\nb;y"),
        ("corpus.csv", 'pattern\n"a{1,2}"\nb'),
        ("corpus.csv", 'Exported rules,\n\nname,pattern\nx,"a{1,2}"\ny,b'),
        ("corpus.json", '["a{1,2}", "b"]'),
        ("corpus.json", '{"x": "a{1,2}", "y": "b"}'),
        ("corpus.json", '{\n "x": "a{1,2}",\n "y": "b"\n}\n'),
        ("corpus", '{"pattern": "a{1,2}", "flags": 2}\n{"regex": "b"}'),
    ],
)
def test_a_corpus_that_is_a_table_or_json(tmp_path, name, text):
    (tmp_path / name).write_text(text)
    assert [case.pattern for _, case in read_corpus(str(tmp_path / name), "")] == ["a{1,2}", "b"]


def test_a_corpus_that_is_broken_json_is_refused(tmp_path):
    (tmp_path / "list.json").write_text('[{"pattern": "a"},]')
    with pytest.raises(rx.FileError, match="line 1: expected JSON"):
        read_corpus(str(tmp_path / "list.json"), "")


def test_flags_vary_only_where_they_are_passed_and_not_given():
    def seen(**options):
        flags = set()
        fuzz(
            lambda _, given_flags: flags.add(given_flags),
            dialect="javascript",
            pass_flags=True,
            **options,
        )
        return flags

    assert {"", "i", "u", "v"} <= seen()
    assert seen(flags="") == seen(features=["repeats"]) == {""}
    (finding,) = fuzz(
        lambda text, given_flags: (text, given_flags.replace("s", "")), pass_flags=True
    ).findings
    assert (finding.pattern, finding.flags) == (".", "s")
    assert run_here(*shlex.split(finding.command)[1:]).returncode == 1


def test_each_fault_is_reported_once_and_crashes_are_not_checked():
    def rewrite(pattern):
        if "{12" in pattern:
            raise ValueError(f"bad count in {pattern!r}")
        return re.sub(r"(?<!\\)\\D", r"\\d", re.sub(r"(?<=[ab])\+", "*", pattern))

    summary = fuzz(rewrite, keep_going=True, features=["repeats", "counted", "classes"])
    assert sorted(finding.pattern for finding in summary.findings) == ["\\D", "a+", "{12"]
    assert summary.counts["faulty"] > 20
    assert summary.checked == summary.counts["faulty"] + summary.counts["equivalent"] - (
        summary.counts["crashed"] or pytest.fail("no crash was counted")
    )


def test_the_summary_says_what_was_tried():
    summary = fuzz(lambda text: text.replace("*", "{0,}"), features=["repeats", "groups"])
    counts = summary.as_dict()["features"]
    assert 0 < counts["repeats"]["changed"] < counts["repeats"]["patterns"]
    assert {"lookaround", "references"} <= set(summary.never_generated)
    assert "never generated: alternation, counted, lazy" in summary.reach


def test_constructs_that_the_rewriter_changes_are_generated_more_often():
    def count_anchored(rewrite):
        seen = []
        fuzz(lambda text: seen.append(text) or rewrite(text), examples=2000)
        return sum("\\B" in text for text in seen)

    assert count_anchored(lambda text: text + "(?:)" * ("\\B" in text)) > 2 * count_anchored(str)


def test_seconds_bound_shrinking(monkeypatch):
    calls = []
    for module in ("campaign", "shrinking"):
        monkeypatch.setattr(f"regex_equiv.fuzz.{module}.monotonic", lambda: len(calls))
    summary = fuzz(lambda text: calls.append(text) or "x", corpus=["ab" * 400], seconds=3)
    assert summary.findings
    assert len(calls) <= 5


def test_nothing_is_left_in_the_folder(tmp_path):
    script = "from regex_equiv.fuzz import *; from hypothesis import strategies as st\n"
    script += "fuzz(str, strategy=patterns() | st.text(), examples=20)"
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, env=environment(), check=True)
    assert os.listdir(tmp_path) == []


@pytest.mark.parametrize(
    ("answer", "outcome"),
    [
        (None, "declined"),
        ("a", "unchanged"),
        (("a", ""), "unchanged"),
        ("[a]", "equivalent"),
        (("a", "s"), "equivalent"),
        (("a", "i"), "language"),
        ("a+", "span"),
        (("a", 0), "invalid-output"),
        (("a", "?"), "invalid-output"),
        (["a"], "invalid-output"),
    ],
)
def test_each_kind_of_answer_has_its_outcome(answer, outcome):
    summary = fuzz(lambda _: answer, corpus=["a"], examples=0)
    assert ([finding.kind for finding in summary.findings] or list(summary.counts)) == [outcome]


def test_invalid_patterns_from_the_user_are_counted_once_and_not_rewritten():
    calls = []
    assert fuzz(calls.append, corpus=["(", "(", "a"], examples=0).counts == {
        "undecided": 1,
        "declined": 1,
    }
    assert fuzz(calls.append, strategy=st.just("("), examples=1).counts == {"undecided": 1}
    assert calls == ["a"]


def test_examples_are_counted_in_addition_to_the_corpus():
    ticks = []
    fuzz(lambda _: None, corpus=["a", "b"], examples=5, on_pattern=lambda: ticks.append(1))
    assert len(ticks) == 7


@pytest.mark.parametrize(("flags", "reported"), [(None, ""), ("s", "s")])
def test_shrinking_drops_flags_only_if_they_were_not_given(flags, reported):
    (finding,) = fuzz(lambda _: "b", corpus=[("a", "s")], flags=flags, examples=0).findings
    assert finding.flags == reported

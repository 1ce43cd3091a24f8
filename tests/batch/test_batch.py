import itertools
import json
import os
from concurrent.futures import ThreadPoolExecutor

import pytest

import regex_equiv as rx

from ..cli.in_process import run_here
from ..support.command import run
from ..support.engines import optional_module

PAIRS = [(f"a{{{n}}}", "a" * (n + n % 2)) for n in range(60)]
VERDICTS = [n % 2 == 0 for n in range(60)]


class CrashesWorker:
    """Ends the process that unpickles it."""

    def __reduce__(self):
        return os._exit, (1,)


def answers(done):
    return [json.loads(line) for line in done.stdout.splitlines()]


@pytest.mark.parametrize("jobs", [1, 2])
def test_rows_come_in_order_and_lazily(jobs):
    rows = rx.compare_many(itertools.cycle(PAIRS), jobs=jobs)
    found = [(row.index, row.equivalent) for row in itertools.islice(rows, 60)]
    assert found == list(enumerate(VERDICTS))


def test_any_executor():
    with ThreadPoolExecutor(2) as pool:
        assert [row.equivalent for row in rx.compare_many(PAIRS, executor=pool)] == VERDICTS


def test_a_bad_row_does_not_affect_the_others():
    hard = {"left": "a{99}", "right": "a{98}", "max_states": 5}
    rows = list(rx.compare_many([("(", "a"), hard, "ab", (CrashesWorker(), "a"), *PAIRS], jobs=2))
    errors = [rx.PatternError, rx.LimitExceeded, rx.UsageError, rx.Undecided]
    assert [type(row.error) for row in rows[:4]] == errors
    assert [row.equivalent for row in rows] == [None] * 4 + VERDICTS
    with pytest.raises(rx.LimitExceeded):
        bool(rows[1])


def test_a_dask_cluster_on_loopback():
    distributed = optional_module("distributed", "dask[distributed]")
    settings = {"n_workers": 1, "host": "127.0.0.1", "dashboard_address": None, "protocol": "tcp"}
    with distributed.LocalCluster(processes=False, **settings) as cluster:
        with distributed.Client(cluster) as client:
            rows = rx.compare_many(PAIRS, executor=client.get_executor())
            assert [row.equivalent for row in rows] == VERDICTS
        done = run("batch", "--scheduler", cluster.scheduler_address, input="left,right\na,b\n")
    assert [row["outcome"] for row in answers(done)] == ["different"]


def test_a_dask_cluster_without_workers(monkeypatch):
    distributed = optional_module("distributed", "dask[distributed]")
    wait = distributed.Client.wait_for_workers

    def wait_briefly(client, count, timeout):
        return wait(client, count, timeout=min(timeout, 0.05))

    # The command's own limit also applies to connecting, so it cannot be lowered.
    monkeypatch.setattr(distributed.Client, "wait_for_workers", wait_briefly)
    settings = {"n_workers": 0, "host": "127.0.0.1", "dashboard_address": None, "protocol": "tcp"}
    with distributed.LocalCluster(processes=False, **settings) as cluster:
        done = run_here(
            "batch", "--scheduler", cluster.scheduler_address, input="left,right\na,b\n"
        )
    assert (done.returncode, "no workers" in done.stderr) == (2, True)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (
            '{"left": "é ", "right": "é", "id": "7"}\n\n'
            '{"left": "a+", "right": "a", "mode": "search"}',
            "utf-8",
        ),
        ("left,right,mode,id\r\né ,é,,7\r\n,,,\r\na+,a,search,\r\n", "utf-8-sig"),
        ('sep=;\nLeft;Right;Mode;id\n"é ";é;;7\na+;a;Search ;\n', "utf-8"),
        ("My pairs\r\n\r\nid\tleft\tright\tmode\r\n7\té \té\r\n8\ta+\ta\tsearch\r\n", "utf-16"),
    ],
    ids=["jsonl", "excel", "semicolons", "unicode text"],
)
def test_files_as_people_save_them(tmp_path, text, encoding):
    (tmp_path / "pairs").write_bytes(text.encode(encoding))
    done = run_here("batch", tmp_path / "pairs")
    first, second = answers(done)
    assert (first["counterexample"], first["id"], second["equivalent"]) == ("é", "7", True)
    assert done.returncode == 1
    assert done.stderr.startswith("2 rows: 1 equivalent, 1 different, 0 bad, 0 undecided\n")


def test_ambiguous_rows_name_the_cause(tmp_path):
    (tmp_path / "pairs").write_bytes(b'left,right\na{1,2},aa?\ncaf\xe9,x\n"a"+,x\nalone\na,a\n')
    done = run("batch", tmp_path / "pairs", "--jobs", "2")
    *bad, good = answers(done)
    for row, cause in zip(
        bad, ["3 cells under 2", "UTF-8", "quote a cell", "1 cells"], strict=True
    ):
        assert cause in row["reason"]
    assert (done.returncode, good["line"], good["equivalent"]) == (2, 6, True)


def test_the_highest_status_wins_and_input_columns_do_not_replace_the_verdict():
    rows = [
        {"left": "a", "right": "b", "equivalent": True},
        {"left": "a{99}", "right": "a{98}", "max_states": 5},
        {"left": r"\d", "right": r"\d", "left_flags": "a", "right_dialect": "re2"},
        [],
    ]
    done = run_here("batch", input="\n".join(map(json.dumps, rows)))
    found = answers(done)
    assert [row["outcome"] for row in found] == ["different", "undecided", "equivalent", "bad"]
    assert (done.returncode, found[0]["equivalent"], found[0]["input_equivalent"]) == (
        3,
        False,
        True,
    )


@pytest.mark.parametrize("text", ["", "a,b\n1,2\n", "left,right,left\n", "left, right\na, a\n"])
def test_a_file_without_pairs_is_an_error(text):
    done = run_here("batch", input=text)
    assert (done.returncode, done.stdout, done.stderr[:6]) == (2, "", "error:")


@pytest.mark.parametrize(
    ("text", "cause", "good_lines"),
    [
        ('left,right\n"a,b\nc,c\n"d\n","d\n"\ne,e', "quote a cell", [3, 4, 7]),
        ('left,right\n"a,b\nc,c\nd,d', "quote a cell", [3, 4]),
        ('left,right,note\na{1,2},aa?\n"a{1,2}",aa?\n', "comma of a count", [3]),
        ('oops\n{"left": "a", "right": "a"}', "not valid JSON", [2]),
        ('{"left": "a",\n{"left": "a", "right": "a"}', "at column 14", [2]),
    ],
)
def test_a_malformed_row_is_reported_and_takes_no_other_with_it(text, cause, good_lines):
    bad, *rest = answers(run_here("batch", input=text))
    assert cause in bad["reason"]
    assert [(row["line"], row["equivalent"]) for row in rest] == [(n, True) for n in good_lines]


def test_every_column_survives_under_a_name_of_its_own():
    row = '{"left": "a", "right": "a", "equivalent": 1, "input_equivalent": 2, "reason": 3, '
    (found,) = answers(run_here("batch", input=row + '"size": 1e999}'))
    names = "input_input_equivalent", "input_equivalent", "input_reason", "size"
    assert [found[name] for name in names] == [1, 2, 3, "1e999"]
    assert "reason" not in found


def test_the_summary_names_the_columns_that_were_read_as_options():
    done = run_here("batch", input="left,right,Within,groups,mode,id\na+,a,a,,search,7\n")
    assert "columns read as options: 'Within' as within, mode\n" in done.stderr
    assert "columns" not in run_here("batch", input="left,right,id\na,a,7\n").stderr


def test_option_columns():
    table = "left,right,domain,within,groups\na+,a,a,(,team\n"
    flags = ["--option-column", "within=domain", "--option-column", "groups="]
    done = run_here("batch", *flags, input=table)
    (row,) = answers(done)
    assert (row["outcome"], row["within"], row["notes"]) == ("equivalent", "a", [])
    assert (row["domain"], row["input_within"], row["input_groups"]) == ("a", "(", "team")
    assert "columns read as options: 'domain' as within\n" in done.stderr
    done = run_here("batch", "--option-column", "mode=how", input="left,right\na,a\n")
    assert "no row has a value for mode in a column 'how'" in done.stderr


@pytest.mark.parametrize("assignments", [["colour"], ["mode=left"], ["mode=x", "same=x"]])
def test_bad_option_columns(assignments):
    flags = [f"--option-column={assignment}" for assignment in assignments]
    done = run_here("batch", *flags, input="left,right\na,a\n")
    assert (done.returncode, done.stdout, "--option-column" in done.stderr) == (2, "", True)

"""The text and the JSON that the `rules` command prints."""

import json

import pytest

from ..cli.in_process import run_in_process

UNSUPPORTED = "(?R)?b"


@pytest.fixture
def run(tmp_path):
    def output_lines(patterns, *options):
        (tmp_path / "rules.txt").write_text("\n".join(patterns))
        return run_in_process("rules", tmp_path / "rules.txt", *options).stdout.splitlines()

    return output_lines


def test_each_finding_is_listed_under_its_rule(run):
    assert run(["a", "(", "a|b", "b"], "--mode", "match") == [
        "line 4  b",
        "  dead: shadowed by line 3",
        "  loses 'b' to line 3",
        "line 2",
        "  bad: missing ) for the group that opens at position 0",
        "    (",
        "    ^",
        "overlaps, in 1 live rule; --all lists them:",
        "  line 3 loses 'a' to line 1",
        "4 rules (python, match): 1 dead, 1 bad, 2 overlaps",
    ]


@pytest.mark.parametrize(
    ("count", "options", "shown", "rest"),
    [(3, [], 3, []), (5, [], 3, ["  and against 2 more"]), (5, ["--all"], 5, [])],
)
def test_undecided_pairs_are_cut_short(run, count, options, shown, rest):
    lines = run([UNSUPPORTED] * count + ["c"], "--dialect", "pcre2", *options)
    *details, summary = lines[lines.index("  wins on 'c'") + 1 :]
    assert [line.partition(": unsupported")[0] for line in details] == [
        *(f"  undecided against line {number + 1}" for number in range(shown)),
        *rest,
    ]
    pairs = count * (count + 1) // 2
    assert summary.endswith(f"0 dead, {count} undecided, 0 overlaps, {pairs} pairs undecided")


def test_overlaps_are_summarised_unless_all_are_asked_for(run):
    patterns = [f"a|{letter}" for letter in "bcdefghi"]
    lines = run(patterns)
    assert lines[1] == "  line 8 loses 'a' to line 1, and overlaps 6 more"
    assert lines[6:] == ["  and 2 more rules", "8 rules (python, fullmatch): 0 dead, 28 overlaps"]
    assert sum("loses" in line for line in run(patterns, "--all")) == 28


def test_an_exponential_rule_is_listed_and_counted(run):
    heading, _, time, summary = run(["x", "(a+)+b"])
    assert (heading, time[:22]) == ("line 2  (a+)+b", "  exponential time, on")
    assert summary.endswith("0 dead, 0 overlaps, 1 exponential")
    rows = map(json.loads, run(["x", "(a+)+b"], "--json"))
    assert [row["exponential"] and row["exponential"]["kind"] for row in rows] == [
        None,
        "exponential",
    ]


def test_a_note_on_the_file_is_in_the_text_and_in_the_json(run):
    patterns = ["NAME [a-z]+", "IF if"]
    assert run(patterns)[0].endswith("use --format named")
    assert json.loads(run(patterns, "--json")[0])["notes"][0]["kind"] == "other-reading"
    assert run(patterns, "--format", "named")[0] == "IF (line 2)  if"


@pytest.mark.parametrize(
    ("patterns", "prefix"),
    [(["a "], "  note: "), (["a ", "b"], "  note: "), (["a ", "b "], "note: for every rule, ")],
)
def test_a_note_is_shown_once(run, patterns, prefix):
    (line,) = [line for line in run(patterns, "--all") if "note: " in line]
    assert line.startswith(prefix)


def test_json(run):
    patterns = ["(?<=x)a", "(?<=[xy])a", "(?<=x)a", "(", UNSUPPORTED, "c "]
    lines = run(patterns, "--lexer", "--json", "--dialect", "pcre2")
    first, second, copy, bad, unsupported, last = map(json.loads, lines)
    assert second == {
        "index": 1,
        "name": first["name"],
        "place": "line 2",
        "pattern": patterns[1],
        "outcome": "live",
        "example": "a",
        "after": "y",
        "shadowed_by": [],
        "duplicate_of": None,
        "overlaps": [{"index": 0, "input": "a", "after": "x"}],
        "undecided": [],
        "reason": None,
        "notes": [],
        "exponential": None,
        "time_undecided": None,
    }
    assert (copy["example"], copy["shadowed_by"], copy["duplicate_of"]) == (None, [0], 0)
    assert (bad["outcome"], bad["example"], bad["reason"][:7]) == ("bad", None, "missing")
    assert last["undecided"] == [{"index": 4, "reason": unsupported["reason"]}]
    assert [list(note) for note in last["notes"]] == [["kind", "text"]]

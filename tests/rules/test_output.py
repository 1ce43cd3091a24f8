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
        "line 2",
        "  bad: missing ) for the group that opens at position 0",
        "    (",
        "    ^",
        "line 3  a|b",
        "  wins on 'b'",
        "  loses 'a' to line 1",
        "line 4  b",
        "  dead: shadowed by line 3",
        "  loses 'b' to line 3",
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


def test_three_overlaps_are_all_shown(run):
    assert run(["a", "b", "c", "[a-d]"])[-2] == "  loses 'c' to line 3"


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
    }
    assert (copy["example"], copy["shadowed_by"], copy["duplicate_of"]) == (None, [0], 0)
    assert (bad["outcome"], bad["example"], bad["reason"][:7]) == ("bad", None, "missing")
    assert last["undecided"] == [{"index": 4, "reason": unsupported["reason"]}]
    assert [list(note) for note in last["notes"]] == [["kind", "text"]]

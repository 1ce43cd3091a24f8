"""What the commands say about faster patterns."""

import json

import pytest

from ..changes.in_memory import edit, rows_of, run_diff
from ..cli.in_process import run_in_process


@pytest.mark.parametrize(
    ("arguments", "status", "text"),
    [
        (["a+"], 0, "there is nothing to improve"),
        ([r"\s+$"], 0, r"new pattern: (?<!\s)\s+$"),
        (["--dialect", "javascript", "/^a+a*$/i"], 0, "new pattern: /^a+$/i"),
        (["--mode", "match", "\x1b+\x1b*a"], 0, r"new pattern: \x1b+a"),
        (["<[^>]+[^>]*>", "--mode", "search"], 1, "it is still polynomial, n^2"),
        (["<[^>]*>", "--mode", "search"], 1, "with --same strings, this is linear: <[^><]*>"),
        (["<[^>]*>"], 1, "with --mode search --same strings, this is linear"),
        (["--dialect", "javascript", "/<[^>]*>/i"], 1, "this is linear: /<[^><]*>/i"),
        (["<[^>]*>"], 1, "the search restarts at every position"),
        (["<[^>]*>"], 1, "edits (lookbehinds, "),
        (["--dialect", "textbook", "a"], 3, "undecided"),
        (["("], 2, ""),
    ],
)
def test_the_report_and_the_exit_status(arguments, status, text):
    done = run_in_process("optimize", *arguments)
    assert done.status == status and text in done.stdout


def test_json_has_the_same_keys_with_and_without_a_rewrite():
    found, missing = (
        json.loads(run_in_process("optimize", "--json", "--mode", "search", pattern).stdout)
        for pattern in ("a+b", "<[^>]*>")
    )
    assert found.keys() == missing.keys()
    assert (found["pattern"], found["edits"][0]["span"]) == ("(?<!a)a+b", [0, 2])
    assert (missing["pattern"], missing["weaker"][0]["same"]) == (None, "strings")


def test_complexity_points_to_optimize_only_for_a_slow_pattern():
    slow, linear = (run_in_process("complexity", pattern).stderr for pattern in ("a+b", "ab"))
    assert "regex-equiv optimize" in slow and not linear


@pytest.mark.parametrize(
    ("code", "old", "new", "suggestion"),
    [
        ("ok = bool(re.match('§', s))", "a+b", "(?:a+)+b", "(?:a+)b"),
        ("ok = bool(re.search('§', s))", "ab", "a+b", "(?<!a)a+b"),
        ("ok = bool(re.compile('§').search(s, 2))", "ab", "a+b", None),
        ("r = re.compile('§')\nbool(r.fullmatch(s))\nr.match(s)[0]", "ab", "a{0,}a*?", "a{0,}"),
        ("x = re.compile('§').match(s, 2)", "ab", r"(?:^a+)?(?:\Ba)*c", None),
        ("re.match('§' + x, s)", "a+b", "(?:a+)+c", None),
        ("ok = bool(re.match('§', s))", "a+b", "a+c", None),
    ],
)
def test_diff_suggests_a_pattern_that_suits_every_use(code, old, new, suggestion):
    change = edit(f"import re\n{code}", old, new)
    assert [row["suggestion"] for row in rows_of(change)] == [suggestion]
    assert (f"and faster: {suggestion}" in run_diff([change]).stdout) == bool(suggestion)


def test_a_pattern_with_bars_is_not_taken_for_a_textbook_expression():
    assert "textbook" not in run_in_process("complexity", "(a|aa)+x").stderr
    assert "textbook" in run_in_process("complexity", "(a+b)*a").stderr

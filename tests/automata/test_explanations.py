"""The steps that `minimize --explain` prints, and the patterns that `relate --describe` adds."""

import json

import pytest

import regex_equiv as rx

from ..cli.in_process import run_in_process


def explained(tmp_path, table):
    (tmp_path / "table").write_text(table, encoding="utf-8")
    return run_in_process("minimize", tmp_path / "table", "--explain")


def test_table_filling_shows_each_round_with_its_reasons(tmp_path):
    table = "a b\n→ p p qq\nqq p r\n* r p s\n* s p r\nx x x\ny y y"
    assert explained(tmp_path, table).stdout.splitlines()[:14] == [
        "unreachable, so dropped: x, y",
        "round 0: mark each pair with just one final state",
        "  p",
        "  -   qq",
        "  ✓   ✓   r",
        "  ✓   ✓   -   s",
        "round 1:",
        "  mark {p, qq}: on b it goes to {qq, r}",
        "  p",
        "  ✓   qq",
        "  ✓   ✓   r",
        "  ✓   ✓   -   s",
        "round 2: nothing new is marked",
        "equivalent: r ≈ s",
    ]


def test_table_filling_says_if_no_states_are_equivalent(tmp_path):
    assert explained(tmp_path, "a\n→* p -").stdout.splitlines()[:5] == [
        "round 0: mark each pair with just one final state",
        "  p",
        "  ✓  ∅",
        "round 1: nothing new is marked",
        "equivalent: none",
    ]


@pytest.mark.parametrize(("size", "status"), [(60, 0), (61, 2)])
def test_table_filling_is_shown_for_up_to_sixty_states(tmp_path, size, status):
    done = explained(tmp_path, str(rx.DFA({n: {"a": (n + 1) % size} for n in range(size)}, 0)))
    assert (done.status, "at most 60 states" in done.stderr) == (status, bool(status))


def described(*arguments):
    done = run_in_process("relate", "--describe", "--json", *arguments)
    patterns = json.loads(done.stdout)["patterns"]
    return [patterns[name] for name in ("only_left", "only_right", "both")]


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["[ab]", "[bc]"], ["a", "c", "b"]),
        (["a+", "a*b|a+"], [None, "a*b", "a+"]),
        (["--dialect=textbook", "a+b+c", "c"], ["a+b", None, "c"]),
        (["(a+)b\\1", "(a+)b\\1"], [None, None, None]),
        ([r"(?:(a)|b){1,2}+\1"] * 2, [None, None, None]),
        (["[ab]*a[ab]{20}", "[ab]*a[ab]{20}"], [None, None, None]),
    ],
    ids=str,
)
def test_each_region_that_has_strings_and_a_small_exact_automaton_gets_a_pattern(
    monkeypatch, arguments, expected
):
    monkeypatch.setattr("regex_equiv.automata.regions._MAX_BYTES_FOR_PRODUCT", 100_000)
    assert described(*arguments) == expected


def test_a_pattern_of_over_120_characters_is_left_out():
    word = "abcdefghij" * 12
    assert described(word, f"{word}k") == [word, None, None]


def test_a_pattern_that_takes_too_much_memory_is_left_out(monkeypatch):
    monkeypatch.setattr("regex_equiv.automata.regions._MAX_BYTES_FOR_PATTERN", 0)
    assert described("a", "b") == [None, None, None]


def test_a_wrong_pattern_is_never_printed(monkeypatch):
    monkeypatch.setattr("regex_equiv.automata.regions.pattern_text", lambda *_: "z")
    done = run_in_process("relate", "--describe", "a", "b")
    assert (done.status, done.stdout) == (3, "")
    assert "'z' is not equivalent to the region" in done.stderr


def test_a_warning_about_the_file_comes_with_the_steps(tmp_path):
    assert "line 1: 'e' is read as a letter" in explained(tmp_path, "e\n→ p p").stderr

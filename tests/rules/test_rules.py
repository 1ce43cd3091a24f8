"""`check_rules` against trying every rule on every short string with `re`."""

import json
import re
from collections import Counter
from itertools import product
from random import Random

import pytest

import regex_equiv as rx
from regex_equiv.rules import machine
from regex_equiv.runtime.budget import Budget
from regex_equiv.syntax.nodes import postorder
from regex_equiv.syntax.widening import groups_by_number, without_references

from ..support.command import run

TEXTS = ["".join(chars) for n in range(6) for chars in product("ab ", repeat=n)]
ATOMS = ["a", "b", "a", "b", "[ab]", ".", " ", "a*", "b+", "(?:ab)?", ".*", "(?:a|bb)"]
ATOMS += [r"\b", "^", "$", "(?=a)", "(?<=b)", "(?<!ab)", "a*+"]
REFERRING = [r"(a|b)\1", r"(a+)b\1", r"(.+)\1"]


def random_rules(rng):
    return [
        rng.choice(REFERRING)
        if rng.random() < 0.08
        else "".join(rng.choices(ATOMS, k=rng.randint(1, 3)))
        for _ in range(rng.randint(2, 7))
    ]


def check(patterns, mode, tally, is_hard):
    def matching(before, text):
        methods = [
            getattr(re.compile(pattern), mode.replace("lexer", "match")) for pattern in patterns
        ]
        return [index for index, method in enumerate(methods) if method(before + text, len(before))]

    options = {"lexer": True} if mode == "lexer" else {"mode": mode}
    prefixes = TEXTS[:13] if mode == "lexer" else [""]
    seen = [
        (text, matching(before, text))
        for text in TEXTS[: 364 // len(prefixes) * 4]
        for before in prefixes
    ]
    for index, rule in enumerate(rx.check_rules(patterns, alphabet="ab ", **options)):
        tally[rule.outcome] += 1
        tally["pairs undecided"] += len(rule.undecided)
        for other, text in rule.overlaps.items():
            assert {other, index} <= set(matching(rule.after.get(other, ""), text)), patterns
        rivals = {
            other for _, matched in seen if index in matched for other in matched if other < index
        }
        assert rivals <= {*rule.overlaps, *rule.undecided}, patterns
        wins = [text for text, matched in seen if matched[:1] == [index]]
        if rule.outcome == "live":
            assert matching(rule.after.get(index, ""), rule.example)[0] == index, patterns
            # Where the shared automaton gives up, a lexer's rule is tried only at the start.
            if wins and not (is_hard and mode == "lexer"):
                assert len(rule.example) <= len(wins[0]), patterns
        elif rule.outcome == "dead":
            assert all(
                index not in matched or {*matched} & {*rule.shadowed_by} for _, matched in seen
            ), patterns
            assert all(other < index for other in rule.shadowed_by)
        if rule.duplicate_of is not None:
            assert all(
                (index in matched) == (rule.duplicate_of in matched) for _, matched in seen
            ), patterns


@pytest.mark.parametrize("mode", ["fullmatch", "match", "search", "lexer"])
@pytest.mark.parametrize("is_hard", [False, True])
def test_against_re(mode, is_hard, monkeypatch):
    if is_hard:
        monkeypatch.setattr(machine, "_BYTES_PER_SEARCH", 300)
    rng, tally = Random(f"{mode} {is_hard}"), Counter()
    for _ in range(12 if is_hard else 30):
        check(random_rules(rng), mode, tally, is_hard)
    assert min(tally["live"], tally["dead"]) > 3
    assert tally["undecided"] < tally.total() / (2 if is_hard and mode == "lexer" else 15), tally


def test_shadows_and_duplicates():
    rules = rx.check_rules(["[a-m]+", "x", "[a-z]*[n-z][a-z]*", "[a-z]+", "x{1}", "(?!)", "if"])
    assert [rule.shadowed_by for rule in rules[3:]] == [(0, 2), (1,), (), (0,)]
    assert [rule.duplicate_of for rule in rules[3:]] == [None, 1, None, None]
    assert [rule.example for rule in rules] == ["a", "x", "n", None, None, None, None]


def test_a_lexer_tries_rules_after_other_text():
    assert rx.check_rules(["^a", "a"], mode="match")[1].example is None
    rule = rx.check_rules(["^a", "a"], lexer=True)[1]
    assert (rule.example, len(rule.after[1])) == ("a", 1)


def test_one_rule_costs_only_its_own_pairs():
    rules = rx.check_rules(["a(?R)?b", "(", "c+", "cc"], dialect="pcre2")
    assert [rule.outcome for rule in rules] == ["undecided", "bad", "live", "dead"]
    assert isinstance(rules[0].example, rx.Unsupported)
    assert [*rules[3].undecided] == [0]


def test_rules_that_count_characters_differently():
    patterns = [rx.parse(".", dialect="javascript", flags=flags) for flags in ("", "u", "")]
    assert [len(rule.example or "") for rule in rx.check_rules(patterns)] == [1, 1, 0]
    assert rx.check_rules(patterns)[1].example > "\uffff"


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.txt", "[a-z]{1,9}\r\n\r\nif\r\n"),
        ("a.json", '["[a-z]{1,9}", "if"]'),
        ("a.json", '{"ID": "[a-z]{1,9}", "IF": "if"}'),
        ("a.json", '[["ID", "[a-z]{1,9}"], ["IF", "if"]]'),
        ("a", '{"rules": [{"name": "ID", "regex": "[a-z]{1,9}"}, {"pattern": "if"}]}'),
        ("a.jsonl", '{"pattern": "[a-z]{1,9}", "flags": "i"}\n{"pattern": "if"}'),
        ("a.csv", "Name;Pattern\nID;[a-z]{1,9}\n;\nIF;if"),
        ("a.txt", 'name,pattern\nID,"[a-z]{1,9}"\nIF,if'),
        ("a.tsv", "ID\t[a-z]{1,9}\nIF\tif"),
    ],
)
def test_files(tmp_path, name, text):
    (tmp_path / name).write_bytes(text.encode("utf-16"))
    done = run("rules", "--json", tmp_path / name)
    rows = list(map(json.loads, done.stdout.splitlines()))
    assert [(row["pattern"], row["shadowed_by"]) for row in rows] == [
        ("[a-z]{1,9}", []),
        ("if", [0]),
    ]
    assert done.returncode == 1


@pytest.mark.parametrize(
    ("text", "status"), [("a\n[ab]", 0), ("a\n(", 2), ("", 2), ("\x1b\n\x1b", 1)]
)
def test_statuses(text, status):
    done = run("rules", "-", input=text)
    assert done.returncode == status
    assert "\x1b" not in done.stdout


@pytest.mark.parametrize("dialect", ["pcre2", "java"])
@pytest.mark.parametrize(
    ("patterns", "outcome"),
    [
        (["^x+", r"\Gx+"], "live"),
        ([r"(?:\G|y)(?<=-)x"], "live"),
        ([r"(?:\G|y)x", "x"], "dead"),
        ([r"x\G"], "dead"),
        ([r"x?\Gy"], "undecided"),
        ([r"x(?<=\G.)", "x"], "live"),
    ],
)
def test_the_search_start_in_a_lexer(dialect, patterns, outcome):
    *_, last = rx.check_rules(patterns, dialect=dialect, lexer=True)
    assert last.outcome == outcome
    # A rule that cannot be followed may still take the example, and the result says so.
    assert bool(last.undecided) == ("<=\\G" in patterns[0])


@pytest.mark.parametrize(
    "patterns", [[r"(?!\B([a-z])\1)[a-z]", "[a-z]"], [r"([a-z])(?=\1(?<=...))"]]
)
def test_a_lookbehind_beside_a_reference_does_not_make_a_rule_dead(patterns):
    matching = [bool(re.compile(pattern).match("qqq", 1)) for pattern in patterns]
    assert matching.index(True) == len(patterns) - 1
    assert rx.check_rules(patterns, lexer=True)[-1].outcome != "dead"


def test_examples_stay_within_the_alphabet():
    (rule,) = rx.check_rules([r"(?=(x))x(?!\1)(?=x)|yy"], mode="search", alphabet="x")
    assert rule.outcome in ("dead", "undecided")


def test_a_large_group_is_not_copied_for_each_reference():
    pattern = rx.parse("(" + "[a-z]?" * 300 + ")" + r"\1" * 300)._pattern
    wider = without_references(pattern.tree, groups_by_number(pattern), Budget())
    assert len(postorder(wider)) < 2 * len(pattern.nodes)


def test_a_lookbehind_in_within_keeps_a_lexer_rule_from_being_called_dead():
    (rule,) = rx.check_rules([r"([a-z])-\1"], lexer=True, within=r"(?<=x)(?:a-b|c-cc)")
    assert rule.outcome == "undecided"


def test_a_reason_names_no_side():
    first, second = rx.check_rules(["d", r"(?<=\Ga)d"], lexer=True, dialect="pcre2")
    assert first.outcome == "live"
    assert second.undecided[0].startswith("unsupported: \\G")

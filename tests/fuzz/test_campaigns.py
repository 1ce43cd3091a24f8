"""When a run stops, which faults it reports, how far they shrink, and what the summary says."""

import re
from collections import Counter

import pytest
from hypothesis import configuration
from hypothesis import strategies as st

import regex_equiv as rx
from regex_equiv.fuzz import Finding, Summary, check_rewrite, fuzz
from regex_equiv.fuzz.campaign import FeatureCount
from regex_equiv.fuzz.corpus import read_corpus

from .test_behaviour import tried

pytestmark = pytest.mark.filterwarnings("ignore::FutureWarning")

LETTERS = "abcdefghij"
FEATURES = FeatureCount("lazy", 1200, 3), FeatureCount("case", 0, 0), FeatureCount("sets", 0, 0)


def reported(rewrite, corpus, **options):
    summary = fuzz(rewrite, corpus=corpus, examples=0, keep_going=True, **options)
    return [finding.pattern for finding in summary.findings]


def fails_on(trigger):
    """Return a rewriter that crashes on the patterns that `trigger` matches in full."""
    return lambda text, *_: 1 / 0 if re.fullmatch(trigger, text) else None


@pytest.fixture
def calls(monkeypatch):
    """A list for a rewriter to append to, whose length is the time in seconds."""
    calls = []
    for module in ("campaign", "shrinking"):
        monkeypatch.setattr(f"regex_equiv.fuzz.{module}.monotonic", lambda: 100 + len(calls))
    return calls


def test_the_summary_as_text_and_as_json():
    counts = Counter(equivalent=1000, unchanged=2, faulty=30, crashed=4)
    finding = Finding("hang", "a", None, "slow")
    summary = Summary(7, [finding], counts, FEATURES)
    assert str(summary) == (
        "1,026 checked, 2 unchanged, 0 declined, 0 undecided, 30 faulty, 4 crashed (seed 7)"
    )
    assert summary.as_dict() == {
        "seed": 7,
        "checked": 1026,
        "unchanged": 2,
        "declined": 0,
        "undecided": 0,
        "faulty": 30,
        "crashed": 4,
        "unconfirmed": 0,
        "never_generated": ["case", "sets"],
        "features": {name: {"patterns": n, "changed": changed} for name, n, changed in FEATURES},
        "findings": [finding.as_dict()],
    }


def test_the_table_of_features_has_only_the_parts_with_content():
    table = "feature         patterns   changed\nlazy               1,200         3"
    missing = "never generated: case, sets"
    assert Summary(0, features=FEATURES).reach == f"{table}\n{missing}"
    assert Summary(0, features=FEATURES[:1]).reach == table
    assert Summary(0, features=FEATURES[1:]).reach == missing


def test_each_feature_counts_its_patterns_and_those_that_were_changed():
    rewrite = {"a+": "aa*", "b+": "b+", "c*": "c{0,}"}.get
    summary = fuzz(rewrite, corpus=["a+", "b+", "c*", "(d+", "e|f"], examples=0)
    assert [feature for feature in summary.features if feature.patterns] == [
        ("alternation", 1, 0),
        ("repeats", 4, 2),
        ("groups", 1, 0),
    ]


def test_a_run_stops_at_the_first_fault_unless_it_is_told_to_keep_going():
    rewrite, found = {"a": "b", "c": "(", "d": "[d]"}.get, []
    assert fuzz(rewrite, corpus=["a", "c", "d"], examples=0).counts.total() == 1
    summary = fuzz(rewrite, corpus="acd", examples=0, keep_going=True, on_finding=found.append)
    assert (+summary.counts, summary.findings) == ({"faulty": 2, "equivalent": 1}, found)


def test_by_default_five_hundred_distinct_patterns_come_from_seed_zero():
    seen = tried(features=[], alphabet=LETTERS)
    assert len(seen) == len(set(seen)) == 500
    assert seen[:30] == tried(features=[], alphabet=LETTERS, examples=30, seed=0, max_size=8)
    assert seen[:30] != tried(features=[], alphabet=LETTERS, examples=30, seed=1)


def test_a_run_ends_when_there_are_no_more_patterns():
    assert sorted(tried(features=[], alphabet="xy", max_size=1, examples=None)) == ["x", "y"]


def test_only_failed_draws_in_a_row_end_a_run(monkeypatch):
    monkeypatch.setattr("regex_equiv.fuzz.campaign._MAX_FAILED_DRAWS", 30)
    assert len(tried(features=[], alphabet=LETTERS, examples=100)) == 100


@pytest.mark.parametrize("examples", range(4))
def test_examples_are_valid_and_come_after_the_corpus(examples):
    summary = fuzz(lambda _: None, corpus=["(a)"], examples=examples)
    assert summary.counts == {"declined": 1 + examples}


def test_invalid_generated_patterns_are_not_counted():
    options = {"features": ["named"], "examples": 60}
    assert fuzz(lambda _: None, corpus=["(a)"], **options).counts == {"declined": 61}


@pytest.mark.parametrize("corpus", [[], list("vwxyz")], ids=["generated", "corpus"])
def test_seconds_end_a_run(calls, corpus):
    fuzz(calls.append, corpus=corpus, seconds=3, examples=None)
    assert len(calls) == 3


def test_nothing_is_generated_once_the_time_is_up(calls):
    assert fuzz(calls.append, seconds=0).counts == {}


@pytest.mark.parametrize(("seconds", "expected"), [(5, 5), (None, 22)])
def test_shrinking_ends_with_the_run_or_after_twenty_seconds(calls, seconds, expected):
    rewrite = fails_on("bcdefghijk")
    fuzz(lambda text: calls.append(text) or rewrite(text), corpus=["bcdefghijk"], seconds=seconds)
    # The clock is read before each call, and one more call confirms the finding.
    assert expected <= len(calls) - 1 <= expected + 1


def test_a_later_fault_is_not_reported_if_there_was_no_time_to_shrink_it(calls):
    def rewrite(text):
        calls.append(text)
        return {"": "b", "cdefghij": "("}.get(text)

    assert reported(rewrite, ["", "cdefghij"], seconds=6) == [""]


@pytest.mark.parametrize("pass_flags", [False, True])
def test_given_flags_apply_to_the_corpus_and_to_a_strategy(pass_flags):
    options = {"corpus": ["b"], "strategy": st.just("c"), "examples": 1, "pass_flags": pass_flags}
    summary = fuzz(lambda text, *_: text.upper(), flags="i", **options)
    assert summary.counts == {"equivalent": 2}


def test_a_strategy_replaces_the_generator_and_follows_the_seed(monkeypatch):
    monkeypatch.setattr("regex_equiv.fuzz.sources._DRAWS_PER_ROUND", 4)
    home = vars(configuration)["__hypothesis_home_directory"]
    first, again, other = (
        tried(strategy=st.integers().map(str), examples=5, seed=seed) for seed in (0, 0, 1)
    )
    assert first == again != other
    assert len(list(map(int, first))) == 5
    assert vars(configuration)["__hypothesis_home_directory"] == home


def test_a_strategy_may_give_invalid_patterns_or_none():
    assert fuzz(str, strategy=st.just("("), examples=1).counts == {"undecided": 1}
    assert fuzz(str, strategy=st.nothing()).counts == {}


@pytest.mark.parametrize(
    ("answers", "corpus", "expected"),
    [
        ({"x+": "x*", "yz+": "yz*"}, ["x+", "yz+"], ["x+"]),
        ({"x+": "x*", "y+z?": "y*z"}, ["x+", "y+z?"], ["x+"]),
        ({"x+": "x*", "y?": "y"}, ["x+", "y?"], ["x+", "y?"]),
        ({"x+": "x*", "x+y": "x?y"}, ["x+", "x+y"], ["x+"]),
        ({"x+": "x*", "y+": "y*", "y+z": "y?z"}, ["x+", "y+z"], ["x+"]),
        ({"x+": "x*", "y+z": "y*z", "y+": "y?"}, ["x+", "y+z"], ["x+"]),
        ({"x": ("x", "i"), "y": ("y", "i"), "z+": "z*"}, ["x", "y", "z+"], ["x", "z+"]),
        ({"x": 1, "y": 22, "z": []}, ["x", "y", "z"], ["x", "z"]),
    ],
    ids=str,
)
def test_findings_with_the_same_edits_or_message_are_one_fault(answers, corpus, expected):
    assert reported(answers.get, corpus) == expected
    summary = fuzz(answers.get, corpus=corpus, examples=0, keep_going=True)
    assert +summary.counts == {"faulty": len(corpus)}


def test_a_pattern_is_reported_once_whatever_its_flags():
    def rewrite(text, flags):
        return {"i": "x*", "s": "x?"}[flags] if text == "x+" else None

    assert reported(rewrite, [("x+", "i"), ("x+", "s")], pass_flags=True, flags="i") == ["x+"]


def test_crashes_are_counted_as_faulty_but_not_as_checked():
    summary = fuzz(fails_on("[xy]"), corpus=["x", "y"], examples=0, keep_going=True)
    assert (summary.counts, summary.checked) == ({"faulty": 2, "crashed": 2}, 0)


def test_a_fault_that_does_not_recur_is_unconfirmed():
    def crashes_once():
        answers = iter([0])
        return lambda _: 1 / next(answers, 1) and None

    assert +fuzz(crashes_once(), corpus=["x"], examples=0).counts == {"unconfirmed": 1}
    with pytest.raises(rx.Undecided, match=r"^1 fault could not be reproduced: .* 1 unconfirmed"):
        check_rewrite(crashes_once(), corpus=["x"], examples=0)


def test_the_original_finding_is_reported_if_only_the_shrunk_one_does_not_recur():
    once = {"x": "z"}
    assert reported(lambda text: "z" if text == "xy" else once.pop(text, None), ["xy"]) == ["xy"]


def test_check_rewrite_passes_only_if_something_was_checked_and_nothing_found():
    assert check_rewrite({"a": "[a]"}.get, corpus=["a"], examples=0).checked == 1
    with pytest.raises(rx.Undecided, match=r"^no rewrite was checked: 0 checked, 1 unchanged"):
        check_rewrite(str, corpus=["a"], examples=0)
    with pytest.raises(AssertionError, match=r"(?s)^fault \(language\).*\n1 checked") as raised:
        check_rewrite({"a": "b"}.get, corpus=["a"], examples=0)
    assert raised.traceback[-1].ishidden(raised)


@pytest.mark.parametrize(
    ("pattern", "trigger", "smallest"),
    [
        ("xyz", ".*", ""),
        ("xyz", "xyz|yz", "yz"),
        ("xyz", "xyz|xy", "xy"),
        ("xyz", "xyz|xz", "xz"),
        ("xyz", "...", "aaa"),
        ("xyz", "xyz|a", "a"),
        ("wxyz", "wxyz|waz", "waz"),
        ("vwxyz", "vwxyz|vaz", "vaz"),
        ("x(y)z", r"x\(y\)z|y", "y"),
        ("x(?:y)z", r"x\(\?:y\)z|xyz", "xyz"),
        ("x(?<=y)zzzz", r"x\(\?<=y\)zzzz|xyzzzz", "xyzzzz"),
        ("(y)", r".*y\).*", "(y)"),
        ("b" + "c" * 38 + "d", "b(c{38})?d", "bd"),
        ("b" + "c" * 8 + "d", "b(c{8})?d", "bd"),
        ("b" * 50 + "x" + "c" * 50, ".*x.*", "x"),
        ("b" * 21 + "x" + "c" * 20, "b{21}x?c{20}", "b" * 21 + "c" * 20),
        ("b" * 8 + "x" * 32 + "c" * 24, "b{8}(x{32})?c{24}", "b" * 8 + "c" * 24),
    ],
    ids=lambda text: text[:12],
)
def test_a_finding_shrinks_by_deleting_unwrapping_and_replacing_with_a(pattern, trigger, smallest):
    assert reported(fails_on(trigger), [pattern]) == [smallest]


def test_shrinking_keeps_the_kind_of_fault():
    assert reported({"xy": "z", "x": "("}.get, ["xy"]) == ["xy"]


def test_a_corpus_entry_has_its_place_and_its_own_flags_or_the_default(tmp_path):
    path = tmp_path / "corpus"
    path.write_text('a\n{"pattern": "b", "flags": ""}')
    assert read_corpus(str(path), "s") == [
        (f"{path}, line 1", ("a", "s")),
        (f"{path}, line 2", ("b", "")),
    ]


def test_flags_vary_only_if_they_are_passed_and_not_given():
    def flags_seen(**options):
        seen = set()
        fuzz(lambda _, flags: seen.add(flags), pass_flags=True, **settings, **options)
        return seen

    settings = {"dialect": "re2", "features": ["case"], "examples": 40}
    assert (flags_seen(), flags_seen(flags="s")) == ({"", "i"}, {"s"})
    assert fuzz(lambda text: (text, ""), **settings).counts == {"unchanged": 40}


def test_a_run_builds_on_the_patterns_that_were_changed():
    options = {"features": [], "alphabet": "a", "max_size": 2, "examples": 3}
    assert fuzz(lambda text: (text, "s"), **options).checked == 3

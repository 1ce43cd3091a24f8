"""Test the forms in which options can be given."""

import re
from itertools import islice

import pytest

import regex_equiv as rx
from regex_equiv.options import DEFAULTS, Options
from regex_equiv.questions.answering import WitnessFinder
from regex_equiv.runtime import budget


@pytest.mark.parametrize(
    ("groups", "pairs"),
    [
        (2, [(2, 2)]),
        ("year", [("year", "year")]),
        (" 1, 3 = 2,,1", [(1, 1), (3, 2)]),
        ({3: "x"}, [(3, "x")]),
        (["ab", (1, 2), [2, 1]], [("ab", "ab"), (1, 2), (2, 1)]),
        ([0, 1, (0, 1), (1, 0)], [(0, 0), (1, 1), (0, 1), (1, 0)]),
        ([0, 1], [(1, 1)]),
        ("", []),
    ],
)
def test_groups_become_distinct_pairs(groups, pairs):
    options = Options(groups=groups)
    assert (options.groups, options.same) == (tuple(pairs), "groups")


@pytest.mark.parametrize(
    "options",
    [
        *({"groups": groups} for groups in (-1, True, 1.5, "1=", "1=2=3", [(1, 2, 3)])),
        *({name: "x"} for name in ("dialect", "mode", "same", "algorithm", "literal", "timeout")),
        {"flags": None},
        {"alphabet": 3},
    ],
    ids=str,
)
def test_a_bad_value_is_refused_with_the_name_of_its_option(options):
    with pytest.raises(rx.UsageError, match=f"^{next(iter(options))} "):
        Options(**options)


def test_the_flags_of_re_are_accepted():
    assert rx.parse("a", flags=re.I | re.M).flags == "im"


@pytest.mark.parametrize("alphabet", ["bé", b"b\xe9", ["é", "b"], rx.CharSet.of("bé")], ids=repr)
def test_the_forms_of_an_alphabet(alphabet):
    assert list(rx.counterexamples(".", "b", alphabet=alphabet)) == ["é"]


@pytest.mark.parametrize(
    ("alphabet", "has_note"), [("a-z", True), (b"a-z", True), (["a", "-", "z"], False)]
)
def test_only_an_alphabet_given_as_text_can_look_like_a_range(alphabet, has_note):
    assert bool(rx.compare("a", "a", alphabet=alphabet).notes) == has_note


@pytest.mark.parametrize(
    ("given", "stored"), [([], None), (["a"], "a"), (("a",), "a"), (["a", "b"], ("a", "b"))]
)
def test_a_list_of_restrictions_is_stored_in_its_simplest_form(given, stored):
    assert Options(within=given).within == stored


def test_restrictions_are_shown_as_text():
    machine = rx.to_dfa("a")
    options = Options(within=[b"\xe9", re.compile("b"), rx.parse("c")], excluding=[machine, "d"])
    assert options.restrictions == {"within": ["é", "b", "c"], "excluding": [repr(machine), "d"]}


def test_a_mode_that_was_chosen_gets_no_note_about_another():
    assert [note.kind for note in rx.compare("a", "^a").notes] == ["search-differs"]
    assert rx.compare("a", "^a", mode=DEFAULTS.mode).notes == ()


def test_only_an_explicit_timeout_covers_all_counterexamples(monkeypatch):
    def strings(**options):
        found = rx.counterexamples("a*", "(?!)", **options)
        return list(islice(found, 20))

    # Each search for a string takes ten seconds on this clock.
    now, find = [0], WitnessFinder.find

    def find_slowly(*arguments):
        now[0] += 10
        return find(*arguments)

    monkeypatch.setattr(budget, "perf_counter", lambda: now[0])
    monkeypatch.setattr(WitnessFinder, "find", find_slowly)
    assert strings() == ["a" * length for length in range(20)]
    with pytest.raises(rx.LimitExceeded):
        strings(timeout=30)


@pytest.mark.parametrize(
    ("left", "right"), [(b"a", b"A"), ("a", re.compile("[aA]")), (rx.parse("[aA]"), "a")]
)
def test_flags_apply_to_the_operands_that_are_text(left, right):
    assert rx.equivalent(left, right, flags="i")

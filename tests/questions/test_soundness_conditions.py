"""Each condition of the rules in questions/soundness.py is needed on its own.

Every case differs from one that the rule accepts in a single respect.
"""

from dataclasses import fields, replace

import pytest

import regex_equiv as rx
from regex_equiv.charset import NO_CHARS, CharSet
from regex_equiv.lowering.builder import TermBuilder
from regex_equiv.options import Options
from regex_equiv.questions import soundness
from regex_equiv.questions.operands import ParsedOperand
from regex_equiv.questions.question import Goal, Question
from regex_equiv.syntax.nodes import ANY
from regex_equiv.syntax.pattern import ConditionalNote, Pattern, Preference, Quirk, Restart, Units

QUIRK = Quirk("construct", 0, "why")
EXTRA = QUIRK._replace(only_adds_empty_matches=True)
BY_TREE = QUIRK._replace(depends_only_on_tree=True)
SEARCH_SETTINGS = {
    "step": ANY,
    "stride": ANY,
    "preference": Preference.LONGEST,
    "sticky": True,
    "search_start": ANY,
    "restart": Restart.ADVANCE,
    "compares_match": False,
}
TREE_SETTINGS = {
    "dialect": "pcre2",
    "group_count": 1,
    "chosen_groups": (),
    "units": Units.PAIRED_CODE_UNITS,
    "universe": CharSet.of("ab"),
}
DESCRIPTIONS = {
    "searched_tail": 3,
    "compiled_loops": lambda _pattern: {},
    "source": "[a]",
    "flags": "x",
    "group_names": {1: "name"},
    "quirks": (BY_TREE._replace(position=1),),
    "conditional_notes": (ConditionalNote("notation", "text"),),
    "optimizer": replace,
    "older_readings": list,
    "has_global_flag": True,
    "engine": None,
}


def pattern(text, *quirks, **changes):
    """Return a pattern without an origin, so that only its fields can show what it does."""
    return replace(rx.parse(text)._pattern, **{"quirks": quirks, **changes})


def question(left, right, **options):
    return Question(ParsedOperand(left), ParsedOperand(right), Options(**options))


@pytest.mark.parametrize(
    ("left", "right", "options", "goal", "expected"),
    [
        ([], [], {"mode": "finditer", "same": "groups"}, Goal.BOTH, True),
        ([EXTRA], [EXTRA], {"mode": "search", "same": "spans"}, Goal.DIFFERENT, True),
        ([EXTRA], [EXTRA], {"mode": "finditer"}, Goal.ONLY_LEFT, True),
        ([EXTRA], [], {}, Goal.DIFFERENT, False),
        ([], [EXTRA], {}, Goal.DIFFERENT, False),
        ([EXTRA, QUIRK], [EXTRA], {}, Goal.DIFFERENT, False),
        ([EXTRA], [EXTRA, QUIRK], {}, Goal.DIFFERENT, False),
        ([EXTRA, QUIRK], [EXTRA, QUIRK], {}, Goal.DIFFERENT, False),
        ([QUIRK], [EXTRA], {}, Goal.DIFFERENT, False),
        ([EXTRA], [QUIRK], {}, Goal.DIFFERENT, False),
        ([EXTRA], [EXTRA._replace(only_with=CharSet.of("a"))], {}, Goal.DIFFERENT, False),
        ([EXTRA], [EXTRA], {"mode": "finditer", "same": "spans"}, Goal.DIFFERENT, False),
        ([EXTRA], [EXTRA], {"mode": "search", "same": "groups"}, Goal.DIFFERENT, False),
        ([EXTRA], [EXTRA], {}, Goal.BOTH, False),
    ],
)
def test_trees_decide_only_if_the_quirks_cancel(left, right, options, goal, expected):
    asked = question(pattern("(a)", *left), pattern("(b)", *right), **options)
    assert soundness.trees_decide(asked, goal) == expected


def test_trees_do_not_decide_if_a_reference_crosses_a_lookaround():
    asked = question(pattern(r"(?=(a))a\1"), pattern("aa"))
    assert not soundness.trees_decide(asked, Goal.DIFFERENT)


def test_the_same_text_is_the_same_to_the_engine_whatever_its_quirks():
    left, right = (rx.parse("a")._pattern.used_as("test", quirks=(QUIRK,)) for _ in range(2))
    assert soundness.are_the_same_to_the_engine(question(left, right))


@pytest.mark.parametrize(
    ("left", "right", "expected"),
    [
        (["a", BY_TREE], ["[a]", BY_TREE], True),
        (["a", QUIRK._replace(modes=("search",))], ["a"], True),
        (["a", BY_TREE], ["b", BY_TREE], False),
        (["a", QUIRK], ["a", BY_TREE], False),
        (["a", BY_TREE], ["a", QUIRK], False),
        (["a", BY_TREE], ["a"], False),
        (["a", BY_TREE], ["a", BY_TREE._replace(construct="other")], False),
        (["(?P<x>a)"], ["(?P<y>a)"], False),
    ],
)
def test_the_same_tree_needs_the_same_quirks_and_group_names(left, right, expected):
    asked = question(pattern(*left), pattern(*right), same="groups")
    assert soundness.are_the_same_to_the_engine(asked) == expected


def test_every_field_of_a_pattern_has_a_case():
    listed = {*SEARCH_SETTINGS, *TREE_SETTINGS, *DESCRIPTIONS, "tree", "origin"}
    assert listed == {field.name for field in fields(Pattern)}


@pytest.mark.parametrize("name", [*SEARCH_SETTINGS, *TREE_SETTINGS, *DESCRIPTIONS])
def test_settings_are_compared_and_descriptions_are_not(name):
    value = (SEARCH_SETTINGS | TREE_SETTINGS | DESCRIPTIONS)[name]
    left, right = pattern("a", BY_TREE), pattern("a", BY_TREE, **{name: value})
    assert soundness.are_the_same_to_the_engine(question(left, right)) == (name in DESCRIPTIONS)
    assert soundness.are_applied_alike(left, right) == (name not in SEARCH_SETTINGS)


def have_one_normal_form(asked, by_language):
    builder = TermBuilder(asked.patterns, asked.inputs.universe, asked.budget, NO_CHARS)
    return soundness.have_one_normal_form(asked, asked.patterns, builder, by_language)


@pytest.mark.parametrize(
    ("left", "right", "options", "by_language", "expected"),
    [
        ([r"(a+)\1"], [r"([a]+)\1"], {"same": "groups"}, False, True),
        ([r"(a+)\1"], [r"(a+?)\1"], {"same": "groups"}, False, False),
        ([r"(?P<x>a+)\1"], [r"(?P<y>a+)\1"], {"same": "groups"}, False, False),
        ([r"(a+)\1", QUIRK], [r"(a+)\1"], {}, False, False),
        ([r"(a+)\1"], [r"(a+)\1", QUIRK], {}, True, False),
        ([r"(a+)(?:b|\1)"], [r"(a+)(?:\1|b)"], {}, True, True),
        ([r"(a+)(?:b|\1)"], [r"(a+)(?:\1|b)"], {}, False, False),
        ([r"(a+)\1"], [r"(a+)\1b"], {}, True, False),
        # Only terms that keep a lookbehind as it is written record what it captures.
        ([r"(?<=(a)|a)\1"], [r"(?<=a|(a))\1"], {"mode": "search"}, False, False),
    ],
)
def test_one_normal_form(left, right, options, by_language, expected):
    asked = question(pattern(*left), pattern(*right), **options)
    assert have_one_normal_form(asked, by_language) == expected


@pytest.mark.parametrize("by_language", [False, True])
def test_the_normal_form_includes_how_the_pattern_is_applied(by_language):
    asked = question(pattern(r"(a+)\1"), pattern(r"(a+)\1", sticky=True), mode="search")
    assert not have_one_normal_form(asked, by_language)


def test_an_abandoned_comparison_proves_nothing(monkeypatch):
    monkeypatch.setattr(soundness, "_BYTES_FOR_ABSTRACTION", 0)
    asked = question(pattern(r"(a+)b(?:cb)*\1"), pattern(r"(a+)(?:bc)*b\1"))
    assert not have_one_normal_form(asked, by_language=True)

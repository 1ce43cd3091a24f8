"""The text about each rule, and the arguments that `check_rules` refuses."""

import pytest

import regex_equiv as rx
from regex_equiv.rules import report

LABELS = list("ABCDE")


def last_rule_lines(patterns, shows_all=False, **options):
    rule = rx.check_rules(patterns, **options)[-1]
    return [line.strip() for line in report.rule_lines(rule, LABELS, shows_all, set())][1:]


@pytest.mark.parametrize(
    ("patterns", "line"),
    [
        (["a", "a|b"], "wins on 'b'"),
        (["a+", "aa*"], "dead: a duplicate of A"),
        (["a|b", "a"], "dead: shadowed by A"),
        (["a", "b", "a|b"], "dead: shadowed by A and B"),
        (["a", "a|b|c", "a|b"], "dead: shadowed by B"),
        (["a^"], "dead: it matches nothing in this mode"),
    ],
)
def test_the_first_line_gives_the_outcome(patterns, line):
    assert last_rule_lines(patterns)[0] == line


def test_overlaps_are_cut_short_with_the_shadowing_rule_first():
    patterns = ["a", "b", "c", "[a-z]", "[a-d]"]
    _, *overlaps, rest = last_rule_lines(patterns)
    assert [line[-1] for line in overlaps] == ["D"]
    assert rest.startswith("and overlaps 3 more")
    assert [line[-1] for line in last_rule_lines(patterns, shows_all=True)[1:]] == list("DABC")


def test_a_lexer_example_shows_the_text_that_must_precede_it():
    assert last_rule_lines(["(?<=x)a"], lexer=True) == ["wins on 'a' after 'x'"]


def test_the_summary_counts_each_outcome():
    rules = rx.check_rules(["a|b", "a", "b", "("])
    assert report.summary(rules, "Q") == "4 rules (Q): 2 dead, 1 bad, 2 overlaps"


@pytest.mark.parametrize("options", [{"same": "spans"}, {"algorithm": "hk"}, {"replace": ""}])
def test_options_that_do_not_apply_are_refused(options):
    with pytest.raises(rx.UsageError, match="do not apply to rules"):
        rx.check_rules(["a"], **options)


@pytest.mark.parametrize(
    ("patterns", "count"), [([], 0), (["a "], 0), (["a ", "b"], 0), (["a ", "b "], 1)]
)
def test_a_note_is_given_for_every_rule_only_if_several_all_have_it(patterns, count):
    assert len(report.common_notes(rx.check_rules(patterns))) == count


@pytest.mark.parametrize(
    ("pattern", "line"), [("a-a|b", "dead: shadowed by A and B"), ("a-a|b|long", "wins on 'long'")]
)
def test_a_rule_is_judged_after_an_unbounded_reference_and_a_plain_rule(pattern, line):
    assert last_rule_lines([r"(a+)-\1", "b", pattern])[0] == line

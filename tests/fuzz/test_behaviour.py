"""What the fuzzer tries, how it shrinks, and what it reports, in runs of a few patterns."""

import re
import shlex
import sys

import pytest
from hypothesis import Phase, find, settings

from regex_equiv.fuzz import fuzz, patterns

from ..support.command import run

pytestmark = pytest.mark.filterwarnings("ignore::FutureWarning")


def tried(**options):
    """Return the patterns that a rewriter is given, if it declines them all."""
    seen = []
    fuzz(seen.append, **options)
    return seen


@pytest.mark.parametrize(
    ("dialect", "output_dialect", "kinds"),
    [("python", "re2", ["span"]), ("python", "brics", []), ("brics", "python", [])],
)
def test_spans_are_compared_only_if_both_dialects_have_them(dialect, output_dialect, kinds):
    options = {"dialect": dialect, "output_dialect": output_dialect, "examples": 0}
    summary = fuzz({"ab|a": "a|ab"}.get, corpus=["ab|a"], **options)
    assert ([finding.kind for finding in summary.findings], summary.checked) == (kinds, 1)


def test_basic_syntax_is_generated_with_backslashes_before_its_operators():
    assert r"\(a\)" in tried(dialect="posix-bre", features=["groups"], examples=10)


def test_a_short_run_reaches_every_feature():
    assert fuzz(lambda _: None, examples=60).never_generated == []


def test_white_space_is_generated_inside_a_verbose_group():
    has_gap = re.compile(r"\(\?x:[^()]*\t").search
    unshrunk = settings(max_examples=1000, phases=[Phase.generate])
    assert find(patterns(features=["verbose"]), has_gap, settings=unshrunk)


def test_mutations_delete_or_double_up_to_three_characters_of_the_corpus():
    seen = tried(corpus=["wxyz"], features=[], alphabet="a", examples=150)
    assert {4 - len(text) for text in seen if re.fullmatch("[w-z]+", text)} == set(range(-3, 4))


@pytest.mark.parametrize(
    ("pattern", "features"),
    [("[*|^(]", {"classes"}), ("^a*|b", {"anchors", "repeats", "alternation"})],
)
def test_an_operator_counts_as_a_feature_only_outside_a_class(pattern, features):
    summary = fuzz(lambda _: None, corpus=[pattern], examples=0)
    assert {feature.name for feature in summary.features if feature.patterns} == features


@pytest.mark.parametrize("pattern", ["x(y)z", "x(?:y)z", "x[y]z", "x(?<=y)z"])
def test_shrinking_unwraps_a_group_in_the_middle_of_a_pattern(pattern):
    def rewrite(text):
        return "(" if re.search("x.*y.*z", text) else None

    (finding,) = fuzz(rewrite, corpus=[pattern], examples=0).findings
    assert finding.pattern == "xyz"


def test_a_crash_is_explained_by_errors_printed_after_the_output_is_closed():
    script = "import os, time; os.close(1); time.sleep(0.1); os.write(2, b'out of ' + b'order')"
    done = run("fuzz", "--command", shlex.join([sys.executable, "-IS", "-c", script]))
    assert "out of order" in done.stderr

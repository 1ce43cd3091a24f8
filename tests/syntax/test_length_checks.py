"""A leading lookahead that limits the length is dropped only if every match passes it."""

import pytest

from regex_equiv.runtime.budget import Budget
from regex_equiv.syntax.bounds import with_length_limits_applied

from ..support.oracle import strings
from .matching import parsed, re_results, tree_results

TEXTS = strings("ab\n", 4)


@pytest.mark.parametrize("mode", ["fullmatch", "match"])
@pytest.mark.parametrize("end", ["", "$", r"\Z"])
@pytest.mark.parametrize(
    "check",
    [
        "(?=.{1,2}$)",
        r"(?=.{1,2}\Z)",
        "(?=.$)",
        "(?=.{2,3})",
        "(?=b{1,2})",
        "(?!.{2})",
        "(?!.{3})",
        r"(?![\s\S]{3})",
    ],
)
def test_dropping_a_check_changes_no_match(check, end, mode):
    source = check + "a{1,2}" + end
    (result,) = with_length_limits_applied([parsed(source)], mode, 100, Budget())
    assert tree_results(result, mode, "spans", TEXTS) == re_results(source, mode, "spans", TEXTS)

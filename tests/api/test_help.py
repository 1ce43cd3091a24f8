"""What `help()` shows for the public names."""

import ast
import inspect
import re

import pytest

import regex_equiv as rx
from regex_equiv.dialects import DIALECT_NAMES
from regex_equiv.options import ALGORITHM_NAMES, DEFAULTS, OPTION_NAMES
from regex_equiv.syntax.pattern import COMPARISON_LEVELS, MODES


def test_compare_lists_every_option_with_its_default():
    listed = re.findall(r"^    (\w+)=(\S+)$", inspect.getdoc(rx.compare), re.MULTILINE)
    assert {name: ast.literal_eval(default) for name, default in listed} == {
        name: getattr(DEFAULTS, name) for name in OPTION_NAMES
    }


def test_compare_lists_every_value_of_the_options_that_are_choices():
    values = (*DIALECT_NAMES, *MODES, *COMPARISON_LEVELS, *ALGORITHM_NAMES)
    assert [value for value in values if f'"{value}"' not in rx.compare.__doc__] == []


@pytest.mark.parametrize(
    "name",
    [
        "equivalent",
        "counterexamples",
        "assert_equivalent",
        "relate",
        "is_subset",
        "overlaps",
        "parse",
    ],
)
def test_the_other_functions_refer_to_compare(name):
    assert "See `compare`" in getattr(rx, name).__doc__

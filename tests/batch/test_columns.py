"""How the cells of a row become options."""

import pytest

import regex_equiv as rx
from regex_equiv.batch.reading import Columns


@pytest.mark.parametrize(
    ("column", "cell", "value"),
    [
        ("mode", " Search ", "search"),
        ("flags", " iU ", "iU"),
        ("left_flags", "U", "U"),
        ("alphabet", " A", " A"),
        ("within", "A ", "A "),
        ("literal", "Yes", True),
        ("ascii", "0", False),
        ("timeout", ".5", 0.5),
        ("timeout", "none", None),
        ("max_states", "100.0", 100),
    ],
)
def test_cells_are_converted_to_option_values(column, cell, value):
    converted = Columns().pair({column: cell})[column]
    assert (converted, type(converted)) == (value, type(value))


@pytest.mark.parametrize(
    ("pair", "options", "equivalent"),
    [
        ({"left": r"\d", "right": "[0-9]", "ascii": True}, {}, True),
        ({"left": r"\d", "right": "[0-9]", "ascii": False}, {}, False),
        ({"left": "[ab]", "right": "a", "ascii": True}, {"alphabet": "aé"}, True),
        ({"left": "a", "right": "a", "ascii": "perhaps"}, {}, None),
        ({"left": "a", "right": "[aA]", "left_flags": "i"}, {}, True),
        ({"left": "a", "right": "[aA]", "right_flags": "i"}, {}, False),
        ({"left": "a", "right": "a+", "mode": "fullmatch"}, {"mode": "search"}, False),
    ],
)
def test_the_options_of_a_row_combine_with_the_defaults(pair, options, equivalent):
    (row,) = rx.compare_many([pair], **options)
    assert row.equivalent is equivalent

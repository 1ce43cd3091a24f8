"""Test the tables that results show as in a notebook."""

import xml.etree.ElementTree as ET
from dataclasses import replace

import pytest

import regex_equiv as rx


def page_of(result):
    return ET.fromstring(result._repr_html_())


def texts(elements):
    return ["".join(element.itertext()) for element in elements]


@pytest.mark.parametrize(
    ("right", "same", "heading", "cells"),
    [
        ("[a]", "strings", "equivalent {}", [[], []]),
        ("b", "strings", "different {} on 'a'", [["matches", ""], ["does not match", ""]]),
        (
            "b",
            "spans",
            "different {} on 'a'",
            [["matches 'a' at 0..1", "a"], ["does not match", ""]],
        ),
    ],
)
def test_a_comparison_has_a_heading_and_a_row_for_each_side(right, same, heading, cells):
    page = page_of(rx.compare("a", right, same=same))
    assert texts(page.iter("p")) == [heading.format(f"(python, fullmatch, same {same})")]
    rows = [texts(row) for row in page.iter("tr")]
    assert rows == [["left", "a", *cells[0]], ["right", right, *cells[1]]]


@pytest.mark.parametrize(("length", "ellipsis"), [(1, ""), (300, ""), (301, "...")])
def test_the_mark_follows_at_most_300_characters(length, ellipsis):
    match = rx.Match("a" * length + "bc", (length, length + 1))
    result = replace(rx.compare("a", "b", same="spans"), left=match)
    code = page_of(result).find(".//mark/..")
    assert (code.text, code[0].text, code[0].tail) == (ellipsis + "a" * min(length, 300), "b", "c")


def test_doubts_and_notes_are_footnotes():
    for result in (rx.compare(r"\d", "[0-9]"), rx.relate(r"\d", "[0-9]")):
        (note,) = result.notes
        assert texts(page_of(result).iter("small")) == [note.text]
    unsure = replace(rx.compare("a", "b"), is_shortest=False)
    assert texts(page_of(unsure).iter("small")) == ["a shorter string may also tell them apart"]

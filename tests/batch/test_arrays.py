"""A batch file may be one JSON array."""

import io
import json

import pytest

import regex_equiv as rx
from regex_equiv.batch.reading import records

PAIRS = [{"left": "[a],", "right": "é"}, {"left": "a", "right": "b", "within": ["a", "b"]}]


def read(data):
    return [record.decoded() for record in records(io.BufferedReader(io.BytesIO(data)), "pairs")]


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        (json.dumps(PAIRS), [1, 1]),
        (json.dumps(PAIRS, indent=2), [2, 6]),
        ("\n[{},\n {}]\n".format(*map(json.dumps, PAIRS)), [2, 3]),
        (f"[{{\n{json.dumps(PAIRS[0])[1:]}\n,{json.dumps(PAIRS[1])}]", [1, 3]),
    ],
)
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_each_item_is_a_row_with_the_line_on_which_it_begins(text, lines, newline, encoding):
    rows = read(text.replace("\n", newline).encode(encoding))
    assert [(row.line, row.fields) for row in rows] == list(zip(lines, PAIRS, strict=True))


def test_a_bad_item_affects_only_its_row():
    rows = read(b'[{"left": "\xe9"}, 1, {"left": "a"}]')
    assert [row.problem is None for row in rows] == [False, False, True]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b'\n[\n{"left": "a"}\n{"left": "b"}]', "line 4, column 1: not a valid JSON array"),
        (b'[{"left": "a"},', "not a valid JSON array"),
        (b"[\n" * 5000, "not a valid JSON array"),
        (b"[\n]", "has neither JSON objects"),
    ],
    ids=lambda value: ascii(value)[:40],
)
def test_an_invalid_or_empty_array_is_refused(data, message):
    with pytest.raises(rx.FileError, match=message):
        read(data)


def test_a_title_in_brackets_is_not_an_array():
    assert [row.fields for row in read(b"[Draft]\nleft,right\na,b")] == [
        {"left": "a", "right": "b"}
    ]

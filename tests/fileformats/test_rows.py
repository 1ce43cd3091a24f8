"""The records that are read from JSON Lines and from tables, and the problems of bad rows."""

import io

import pytest

import regex_equiv as rx
from regex_equiv.fileformats.rows import NoHeader, column_of, records_in, records_of

AB = {"left": "a", "right": "b"}
HAS_BOTH_SIDES = {"left", "right"}.issubset


def read(data):
    return records_of(data, "f", HAS_BOTH_SIDES)


@pytest.mark.parametrize(
    ("key", "column"),
    [("left", "left"), ("Left", "left"), (" left", "left"), ("max-states x", "max_states_x")],
)
def test_names_of_columns_are_normalised(key, column):
    assert column_of(key) == column


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        (b'\n {"a": 0.5, "b": 1e999, "c": NaN}\n\n', [(2, {"a": 0.5, "b": "1e999", "c": "NaN"})]),
        (b"left|right\na|b\n \n|\na|b||", [(2, AB), (5, AB)]),
        (b"left,right,, \na,b,,\n", [(2, AB)]),
        (b"left,,,right\na,,,b\n", [(2, {**AB, "": ""})]),
        (b"left, right,id\na,b,7", [(2, {"left": "a", " right": "b", "id": "7"})]),
        (b"left,right,id\n ,\n", [(2, {"left": " ", "right": ""})]),
        (b'left,right\n"a\n",b\na,b', [(2, {"left": "a\n", "right": "b"}), (4, AB)]),
        (b'left,right\n"a{1,2}",b', [(2, {"left": "a{1,2}", "right": "b"})]),
        (b"title\n\n" * 10 + b"left,right\na,b", [(22, AB)]),
        ("left,right\na,b".encode("utf-16"), [(2, AB)]),
    ],
    ids=lambda value: ascii(value)[:40],
)
def test_good_rows_have_their_fields_and_first_line(data, expected):
    assert read(data) == [(line, fields, None) for line, fields in expected]


@pytest.mark.parametrize(
    ("data", "problems"),
    [
        (b'{}\n{"a"  \n', {2: "not valid JSON: Expecting ':' delimiter at column 5"}),
        (b"[]\n{}\n1", {1: "expected a JSON object", 3: "expected a JSON object"}),
        (b'{"a": "\xe9"}', {1: "a byte is not valid UTF-8"}),
        (b'{"a": ' + b"1" * 5000 + b"}", {1: "not valid JSON: Exceeds the limit"}),
        (b"left,right\na,\xe9", {2: "a byte is not valid UTF-8"}),
        (b"left;right\na;b;c", {2: "3 cells under 2 columns; quote a pattern that has ';' in it"}),
        (b"left,right,\na,b,c", {2: "3 cells under 2 columns"}),
        (b"left,right\na", {2: "1 cells under 2 columns"}),
        (b'left,right,id\n"a{1,2}",b{3,4}', {2: "the comma of a count splits a cell"}),
        (b'left,right\n"a"b,c\na,b', {2: "',' expected after '\"'; quote a cell that begins with"}),
    ],
    ids=lambda value: ascii(value)[:40],
)
def test_bad_rows_say_what_is_wrong(data, problems):
    found = {record.line: record.problem for record in read(data) if record.problem}
    assert list(found) == list(problems)
    assert all(found[line].startswith(problem) for line, problem in problems.items())


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"\nleft,right,Right,Left\n", "f, line 2: two columns are called 'left'"),
        (b"left; right\n", "f, line 1: a space follows each ';', but spaces in a pattern count"),
        ("left,right\n".encode("utf-16") + b"\xe9", "cannot read f: 'utf-16"),
    ],
    ids=["duplicate", "padded", "undecodable"],
)
def test_an_unusable_file_is_refused(data, message):
    with pytest.raises(rx.FileError, match=message):
        read(data)


def test_a_header_is_sought_below_at_most_ten_other_lines():
    with pytest.raises(NoHeader):
        read(b"title\n" * 11 + b"left,right\na,b")


def test_a_single_column_may_be_followed_by_empty_ones():
    (record,) = records_of(b"left,\na,b", "f", {"left"}.issubset)
    assert record.problem.startswith("2 cells under 1 columns")


def test_a_cell_may_be_longer_than_the_csv_module_allows_by_default():
    (record,) = read(b"left,right\na," + b"b" * 200_000)
    assert len(record.fields["right"]) == 200_000


def test_an_endless_line_is_refused(monkeypatch):
    monkeypatch.setattr("regex_equiv.fileformats.rows._MAX_LINE_CHARS", 1000)
    with pytest.raises(rx.FileError, match="f has a line of over 1,000 characters"):
        read(b"a" * 2000)


def test_a_stream_that_cannot_be_read_is_named():
    class Broken(io.BytesIO):
        def readinto(self, _):
            raise OSError(5, "Input/output error")

    with pytest.raises(rx.FileError, match="cannot read f: Input/output error"):
        next(records_in(io.BufferedReader(Broken()), "f", HAS_BOTH_SIDES))

"""The patterns, names, flags and places that are read from lists of rules and from corpora."""

import pytest

import regex_equiv as rx
from regex_equiv.fileformats.pattern_lists import corpus_patterns
from regex_equiv.fileformats.rule_lists import Layout, read_rules

NOT_AN_ENTRY = 'expected a "pattern" and optional "flags", both as text'


def summarized(entries):
    return [" ".join(field for field in entry if field is not None) for entry in entries]


@pytest.mark.parametrize(
    ("path", "text", "expected"),
    [
        ("f", "a\r\n \rb", ["line 1 a", "line 3 b"]),
        ("f", '["a", ["N", "b"]]', ["entry 1 a", "entry 2 b N"]),
        ("f", '[{"Regex": "a", "id": 7}, {"re": "b", "name": ""}]', ["entry 1 a 7", "entry 2 b"]),
        ("f", '{"N": {"pattern": "a", "flags": "i"}}', ["entry 1 a i N"]),
        ("f", '{"pattern": "a", "tags": ["b"]}', ["entry 1 a"]),
        ("f", '{"version": 1, "rules": ["a"]}', ["entry 1 a"]),
        ("f.json", '{"pattern": "a"}\n{"pattern": "b"}', ["line 1 a", "line 2 b"]),
        ("f.json", '{"pattern": "a"}\nb', ["line 1 a", "line 2 b"]),
        ("f", '[{"pattern": "a"}, "b"]\n["]', ["line 1 a", "line 1 b", 'line 2 ["]']),
        ("f", "pattern,flags\na,i", ["line 2 a i"]),
        ("f", "pattern,other\na,b", ["line 1 pattern,other", "line 2 a,b"]),
        ("f", "name,other\na,b", ["line 1 name,other", "line 2 a,b"]),
        ("f", "a+\nname,pattern\nN,b", ["line 1 a+", "line 2 name,pattern", "line 3 N,b"]),
        ("f.CSV", "My rules!\npattern\na", ["line 3 a"]),
        ("f.tsv", "N\ta\nM\t\tb", ["line 1 a N", "line 2 b M"]),
        ("f", "N\ta\nb", ["line 1 N\ta", "line 2 b"]),
    ],
    ids=ascii,
)
def test_the_entries_of_a_list(path, text, expected):
    assert summarized(read_rules(text, path, Layout())[0]) == expected


@pytest.mark.parametrize(
    ("path", "text", "message"),
    [
        ("f", "\n", "f has no patterns"),
        ("f.csv", "\n", "f.csv has no patterns"),
        ("f.csv", "pattern\n", "f.csv has no patterns"),
        ("f.json", "[]", "f.json has no patterns"),
        ("f.JSON", '["a",\n', "f.JSON is not valid JSON: "),
        ("f.csv", "a\nb", "f.csv needs a header with a column called pattern or regex"),
        ("f.csv", "pattern,id\na,b,c", "f.csv, line 2: 3 cells under 2 columns"),
        ("f", '["a", 1]', f"f, entry 2: {NOT_AN_ENTRY}"),
        ("f", '[["N", "a", "i"]]', f"f, entry 1: {NOT_AN_ENTRY}"),
        ("f", '{"flags": "i"}', 'f has "flags" without a "pattern"'),
        ("f", '{"pattern": "a", "flags": 2}', f"f, entry 1: {NOT_AN_ENTRY}"),
        (
            "f",
            '{"one": ["a"], "two": ["b"]}',
            "f has several lists; choose one with --list: one, two",
        ),
        ("f", 'a\n{"pattern": "b"', "f, line 2: expected a JSON object"),
        ("f", 'a\n{"N": "b"}', "f, line 2: expected a JSON object"),
    ],
    ids=ascii,
)
def test_a_faulty_list_is_refused_with_the_place_and_the_cause(path, text, message):
    with pytest.raises(rx.FileError) as raised:
        read_rules(text, path, Layout())
    assert str(raised.value).startswith(message)


@pytest.mark.parametrize(
    ("path", "text", "expected"),
    [
        ("f", '["a", "b"]', ["entry 1 a", "entry 2 b"]),
        ("f", '[\n"a"]', ["entry 1 a"]),
        ("f", '[{"pattern": "a"}]', ["entry 1 a"]),
        ("f", '{"rules": ["a"]}', ["entry 1 a"]),
        ("f", '{ "pattern": "a", "flags": "i" }', ["entry 1 a i"]),
        ("f", '{ "rules": ["a", {"pattern": "b"}] }', ["entry 1 a", "entry 2 b"]),
        ("f", '{ "N": "a" }', ['line 1 { "N": "a" }']),
        ("f", '["a", {"re": "b"}]\nc', ['line 1 ["a", {"re": "b"}]', "line 2 c"]),
        ("f", '[{"a": "b"}]\nc', ['line 1 [{"a": "b"}]', "line 2 c"]),
        ("f", "sep=;\nname;pattern\nN;a", ["line 3 a N"]),
        ("f", "a\nname,pattern\nN,b", ["line 1 a", "line 2 name,pattern", "line 3 N,b"]),
        ("f.csv", "title\n" * 5 + "name,pattern\nN,a", ["line 7 a N"]),
        ("f.csv", 'pattern\n"a"', ["line 2 a"]),
        ("f.csv", "pattern\na", ["line 1 pattern", "line 2 a"]),
        ("f.csv", "a+,pattern\nb,c", ["line 1 a+,pattern", "line 2 b,c"]),
        ("f.csv", "a,b\npattern\nc", ["line 1 a,b", "line 2 pattern", "line 3 c"]),
        ("f.csv", "a,pattern\nb,c,d", ["line 1 a,pattern", "line 2 b,c,d"]),
    ],
    ids=ascii,
)
def test_the_entries_of_a_corpus(path, text, expected):
    assert summarized(corpus_patterns(text, path)) == expected


def test_a_header_far_down_a_corpus_is_a_pattern():
    assert len(corpus_patterns("a\n" * 6 + "name,pattern\nN,b", "f.csv")) == 8


@pytest.mark.parametrize(
    ("text", "message"),
    [(" \n", "f has no patterns"), ('a\n{"b', "f, line 2: expected JSON with a")],
)
def test_a_faulty_corpus_is_refused(text, message):
    with pytest.raises(rx.FileError, match=message):
        corpus_patterns(text, "f")

import pytest

from regex_equiv.fileformats.pattern_lists import corpus_patterns
from regex_equiv.fileformats.rows import records_of
from regex_equiv.fileformats.rule_lists import Layout, read_rules


@pytest.mark.parametrize(
    ("text", "path", "expected"),
    [
        ("[12]\n\n a+\n", "rules.txt", [("[12]", None, None), (" a+", None, None)]),
        ("name|pattern\nab\n", "rules.txt", [("name|pattern", None, None), ("ab", None, None)]),
        ("INT\t\t[0-9]+\n", "rules.txt", [("[0-9]+", None, "INT")]),
        ("Token,Regex,Flags\nID,a+,i\n", "rules.txt", [("a+", "i", "ID")]),
        ('{"ID": "a+", "IF": "if"}', "rules.json", [("a+", None, "ID"), ("if", None, "IF")]),
        ('{"rules": [{"regex": "a", "flags": "i"}]}', "rules.json", [("a", "i", None)]),
    ],
)
def test_a_list_is_read_in_the_format_of_its_content(text, path, expected):
    assert [entry[1:] for entry in read_rules(text, path, Layout())[0]] == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('["a"]', ['["a"]']),
        ('["a", "b"]', ["a", "b"]),
        ("pattern\na+\n", ["pattern", "a+"]),
        ("name,pattern\nx,a+\n", ["a+"]),
        ('{"pattern": "a", "flags": 32}\nb\n', ["a", "b"]),
    ],
)
def test_a_corpus_line_that_could_be_a_pattern_is_read_as_one(text, expected):
    assert [entry.pattern for entry in corpus_patterns(text, "corpus.txt")] == expected


def test_an_unclosed_quote_spoils_only_its_row():
    records = records_of(b'left,right\n"a,b\nc,d\n\ne,f\n', "pairs.csv", {"left", "right"}.issubset)
    assert [(record.line, record.fields, record.problem is None) for record in records] == [
        (2, {}, False),
        (3, {"left": "c", "right": "d"}, True),
        (5, {"left": "e", "right": "f"}, True),
    ]

"""Reading rules from YAML, TOML, nested JSON, tables and named lines."""

import json

import pytest

import regex_equiv as rx
from regex_equiv.fileformats.rule_lists import Layout, read_rules

TWO_LISTS = "os:\n  - regex: a\ndevice:\n  - regex: b\n    regex_flag: i\n"
SECRETS = """[allowlist]
paths = ['x']
[[rules]]
id = 'A'
regex = '''a\\d'''
[[rules.allowlists]]
regexes = ['y']
[[rules]]
id = 'P'
path = 'z'
"""
ALIASES = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(40))


def read(path, text, **layout):
    entries, notes = read_rules(text, path, Layout(**layout))
    return [":".join(filter(None, (e.name, e.pattern, e.flags))) for e in entries], notes


@pytest.mark.parametrize(
    ("path", "text", "layout", "expected"),
    [
        ("f.yml", "- on\n- 010\n- 1.10\n- null", {}, ["on", "010", "1.10", "null"]),
        ("f.yaml", "version: 1\ntokens:\n  NO: no\n  IF: if", {}, ["NO:no", "IF:if"]),
        ("f.yaml", "- &a {regex: a, flags: i}\n- {<<: *a, regex: b}", {}, ["a:i", "b:i"]),
        ("f.yaml", "- A: {regex: a}\n- B: {regex: b}", {}, ["A:a", "B:b"]),
        ("f.yaml", "regex: a\n---\nregex: b", {}, ["document1:a", "document2:b"]),
        ("f.yaml", TWO_LISTS, {"list_name": "device"}, ["b:i"]),
        ("f.yaml", "- {m: {re: a}, k: K}", {"pattern_key": "m.re", "name_key": "k"}, ["K:a"]),
        ("f.toml", "[rules.A]\npattern = 'a'\n[rules.B]\npattern = 'b'", {}, ["A:a", "B:b"]),
        ("f.toml", "[[r]]\nid = 1.10\nregex = 'a'", {}, ["1.10:a"]),
        ("f.json", '{"a": [{"b": [{"regex": "x"}]}]}', {}, ["x"]),
        ("f.json", '[["a+", "A"]]', {"pattern_key": "1", "name_key": "2"}, ["A:a+"]),
        ("f.json", '{"RE": "a", "IF": "b"}', {"list_name": "."}, ["RE:a", "IF:b"]),
        ("f.csv", "Url Match,How\na,i", {"pattern_key": "url match", "flags_key": "how"}, ["a:i"]),
        ("f", "pattern;Ignore Case\na;TRUE\nb;", {}, ["a:i", "b"]),
        ("f", "# c\nnot-eq  != x\na.b\tc", {"format": "named"}, ["not-eq:!= x", "a.b:c"]),
        ("f", "name pattern\nA = a\nEQ = =", {"format": "named"}, ["A:a", "EQ:="]),
        ("f", '[["A", {"regex": "a"}]]', {}, ["A:a"]),
        ("f", "A\ta", {"format": "lines"}, ["A\ta"]),
    ],
    ids=ascii,
)
def test_a_file_that_has_one_reading(path, text, layout, expected):
    assert read(path, text, **layout) == (expected, [])


@pytest.mark.parametrize(
    ("path", "text", "expected", "hint"),
    [
        ("f", "GET /a\nPOST /a", ["GET /a", "POST /a"], "--format named"),
        ("f", "INFO  a\nERROR b", ["INFO  a", "ERROR b"], "--format named"),
        ("f", "A\ta\nNOT-EQ\t!=", ["A:a", "NOT-EQ:!="], "--format lines"),
        ("f", "Error:\n  at x", ["Error:", "  at x"], "--format yaml"),
        ("f", '["a"]\nb', ["a", "b"], "--format lines"),
        ("f.yaml", "t: {RE: a, IF: b}", ["t:a"], "--list t"),
        ("f", "a+\tA\nb+\tB", ["a+\tA", "b+\tB"], "--format table"),
        ("f", "- a\n- b", ["- a", "- b"], "--format yaml"),
        ("f", "A = 'a'", ["A = 'a'"], "--format toml"),
        ("f", "pattern\na", ["pattern", "a"], "--format table"),
        ("f", "- regex: a\n- regex: b", ["a", "b"], "--format lines"),
        ("f", SECRETS, ["A:a\\d"], "went unchecked: P (entry 2)"),
        ("f.toml", SECRETS, ["A:a\\d"], "instead: allowlist.paths"),
        ("f.toml", SECRETS, ["A:a\\d"], "may still be used: allowlists"),
        ("f.yaml", "ignore_case: true\nrules: [a]", ["a"], "(see --flags): ignore_case"),
        ("f.json", '{"RE": "a", "IF": "b"}', ["a"], "--list ."),
        ("f.json", '{"a+": "A"}', ["a+:A"], "--pattern-key 1"),
        ("f.json", '[{"pattern": "a", "regex": "b"}]', ["a"], "(see --pattern-key): regex"),
    ],
    ids=ascii,
)
def test_what_was_not_read_gets_a_note(path, text, expected, hint):
    entries, notes = read(path, text)
    assert entries == expected
    assert any(hint in note.text for note in notes), notes


@pytest.mark.parametrize(
    ("fields", "flags"),
    [
        ({"regex_flag": "i"}, "i"),
        ({"modifiers": ["i", "m"]}, "im"),
        ({"options": "re.IGNORECASE | re.S"}, "is"),
        ({"flags": "s", "case-insensitive": True}, "si"),
        ({"caseSensitive": False}, "xi"),
        ({"options": "nocache"}, None),
        ({"options": {"ignoreCase": True}}, None),
        ({"multiline": True}, None),
        ({"ignore_case": "smart"}, None),
    ],
    ids=ascii,
)
def test_a_key_that_looks_like_flags_is_read_or_noted(fields, flags):
    (entry,), notes = read_rules(json.dumps([{"regex": "a"} | fields]), "f", Layout(flags="x"))
    assert (entry.flags, [note.kind for note in notes]) == (
        flags,
        [] if flags else ["unread-flags"],
    )


@pytest.mark.parametrize(
    ("path", "text", "layout", "message"),
    [
        ("f.yaml", TWO_LISTS, {}, "choose one with --list: os, device"),
        ("f.yaml", TWO_LISTS, {"list_name": "x"}, "its lists are: os, device"),
        ("f.yaml", "r:\n- {match: a, tags: [b]}", {}, "the keys are: match, tags"),
        ("f.yaml", "- regex: a", {"flags_key": "\x1b"}, r"no rule with the key '\x1b'"),
        ("f.yaml", "- regex: [a-z]", {}, "entry 1: expected"),
        ("f.yaml", "- regex: [a-z]+", {}, "at line 1, column 15"),
        ("f.yaml", "- !!python/name:len ''", {}, "the tag python/name:len at line 1"),
        ("f.yaml", "rules: []\ntags: [a]", {}, "has no patterns"),
        ("f", '{\n"A": "a",\n}', {}, "is not valid JSON"),
        ("f.yaml", "A: a\nA: b", {}, "the key 'A' is repeated"),
        ("f.yaml", "&a [*a]", {}, "nested more than 50 levels"),
        ("f.yaml", ALIASES.replace("x", "x" * 1000), {}, "it expands to over"),
        ("f.json", "[" * 5000, {}, "nested more than 50 levels"),
        ("f.toml", "a." * 5000 + "a = 1", {}, "nested more than 50 levels"),
        ("f.toml", 'a = "\\d"', {}, "line 1"),
        ("f", "A a\nb", {"format": "named"}, "line 2: expected a name"),
        ("f", "a", {"list_name": "x"}, "--list does not apply"),
        ("f", "a", {"name_key": "x"}, "has no keys"),
    ],
    ids=lambda value: ascii(value)[:40],
)
def test_a_faulty_file_is_refused_with_the_cause(path, text, layout, message):
    with pytest.raises(rx.FileError) as raised:
        read(path, text, **layout)
    assert message in str(raised.value)


def test_the_first_of_two_merged_objects_wins():
    assert read("r.yml", "- <<: [{pattern: a}, {pattern: b}]")[0] == ["a"]


@pytest.mark.parametrize("field", ["children: [{pattern: b}]", "type: literal", "kind: glob"])
def test_a_field_that_may_change_what_a_rule_matches_has_a_note(field):
    entries, notes = read("r.yml", f"- {{pattern: a, {field}}}")
    assert (entries, [note.kind for note in notes]) == (["a"], ["unread-keys"])

"""A file of rules that is easy to misread is read correctly, or gets advice that works."""

import json
import re
import shlex

import pytest

from ..cli.in_process import run_in_process

MARKERS = ("#", "//", ";", "--", "!", "%", "REM")
ADVICE = r"(?m)use (--.*?)(?:; |$)"


@pytest.fixture
def check(tmp_path):
    """Return a function that checks a file, and gives the patterns, the status and the messages."""

    def run(name, text, *options):
        (tmp_path / name).write_text(text, encoding="utf-8", newline="")
        done = run_in_process("rules", tmp_path / name, "--json", "--mode=fullmatch", *options)
        patterns = [json.loads(line)["pattern"] for line in done.stdout.splitlines()]
        return patterns, done.status, done.stderr

    return run


def last_advice(messages):
    """Return the options that the last piece of advice in `messages` gives."""
    return shlex.split(re.findall(ADVICE, messages)[-1])


@pytest.mark.parametrize("name", ["r.yaml", "r.yml", "r.toml"])
@pytest.mark.parametrize(
    "text", ["[0-9]+\n7|8", "one\ntwo", "[a-z]", "[a-z]\n[0-9]", "Error: .*\nx=1\n\\d+\n\\w"]
)
def test_a_plain_list_is_read_whatever_its_extension(check, name, text):
    patterns, _, messages = check(name, text)
    assert patterns == text.split("\n")
    assert "its extension was ignored" in messages


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("r.yaml", "rules:\n  - 'a\n  - b"),
        ("r.yaml", "rules:\na\nb\nc"),
        ("r.yaml", "- [a-z]+\n- b"),
        ("r.yaml", "rules: [a,\n b,\n c"),
        ("r.yaml", "[a, b"),
        ("r.yaml", '# routes\n"^/a": x\n"^/b": "y'),
        ("r.toml", "[tokens\nA = 'a'"),
        ("r.toml", "[tokens]\nA = [a-z]+"),
        ("r.toml", "[tokens]\nA = a+"),
        ("r.toml", "rules = [\n'a'\n'b'\n'c'\n]"),
    ],
)
def test_a_broken_document_is_refused(check, name, text):
    _, status, messages = check(name, text)
    assert status == 2
    assert f"is not valid {name[2:].upper()}" in messages
    assert check(name, text, *last_advice(messages))[0] == text.split("\n")


@pytest.mark.parametrize(
    "text",
    [
        *(f"{marker} first\na+\n  {marker} second\nb" for marker in MARKERS),
        "#first\r\na+\r\n#\r\n####\r\nb",
        "a+  # first\nb\t// second",
        "/* first\n * second\n */\na+ /* third */\nb",
        "<!-- first -->\na+\nb",
        "```text\na+\nb\n```",
        "; tokens\nA\ta+\nB\tb",
        "A\ta+ # first\nB\tb",
        '# first\n{"pattern": "a+"}\n{"pattern": "b"}',
    ],
)
def test_the_note_on_comments_says_how_to_skip_them(check, text):
    messages = check("r.txt", text)[2]
    patterns, status, messages = check("r.txt", text, *last_advice(messages))
    assert (patterns, status, "note:" in messages) == (["a+", "b"], 0, False)


def test_a_rule_keeps_its_line_when_comments_are_skipped():
    done = run_in_process("rules", "-", "--comment=/*", input="/* a\nb */\nx\nx")
    assert done.stdout.startswith("line 4  x\n  dead: a duplicate of line 3")


def test_tokens_are_not_taken_for_comments(check):
    tokens = ["#[0-9a-f]{6}", "//.*", ";", "--", "!", "!=", "%d", r"/\*", "a#b", "a{2} {3}"]
    patterns, _, messages = check("r.txt", "\n".join(tokens))
    assert (patterns, "note:" in messages) == (tokens, False)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("r.l", "%%\n[0-9]+ {\n  count++;\n}"),
        ("r.txt", "%option noyywrap\n%%\n[0-9]+  return NUMBER;\n.  ;"),
        ("r.txt", "[0-9]+ {return NUMBER;}\n7 { seven(); }"),
        ("r.txt", "do\treturn DO;\nod\treturn OD;"),
        ("r.mll", "rule token = parse\n| ['0'-'9']+ { NUMBER }"),
        ("r.g4", "lexer grammar Numbers;\nNUMBER : [0-9]+ ;"),
        ("r.lark", "start: NUMBER\nNUMBER: /[0-9]+/"),
        ("r.py", "import ply.lex as lex\nt_NUMBER = r'[0-9]+'"),
    ],
)
def test_the_source_of_a_lexer_is_refused(check, name, text):
    patterns, status, messages = check(name, text)
    assert (patterns, status, "lexer generator" in messages) == ([], 2, True)
    assert check(name, text, *last_advice(messages))[0]


@pytest.mark.parametrize(("name", "text"), [("r.lex", "a\nb"), ("r.txt", "%%\n%d")])
def test_a_list_with_one_sign_of_a_lexer_is_read_with_a_note(check, name, text):
    patterns, status, messages = check(name, text)
    assert (patterns, status, "lexer generator" in messages) == (text.split("\n"), 0, True)


@pytest.mark.parametrize("source", ["[a-f,0-9]", "[x,y]", "[A-Z, a-z]", "[xyz]"])
@pytest.mark.parametrize("form", ["- §\n- b", "A: §", "- A: §\n- B: [b, c]", "- regex: §"])
def test_an_unquoted_class_in_yaml_gets_the_advice_to_quote_it(check, form, source):
    assert re.search("quote it|in quotes", check("r.yaml", form.replace("§", source))[2])
    quoted = form.replace("§", f"'{source}'")
    assert check("r.yaml", quoted)[0][0] == source


def test_a_pair_in_yaml_is_not_taken_for_a_class(check):
    patterns, _, messages = check("r.yaml", "- [IF, if]\n- [A,'a']")
    assert (patterns, "note:" in messages) == (["if", "a"], False)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("r.yaml", "A:\n- a+\n- b\nB:\n- aa"),
        ("r.toml", "[my-groups]\nA = ['a+', 'b']\nB = ['aa']"),
        ("r.json", '{"A": [{"regex": "a+"}, {"regex": "b"}], "B": [{"regex": "aa"}]}'),
        ("r.json", '{"a+": {"to": "x"}, "b": {"to": "y"}, "aa": {"to": "z"}}'),
        ("r.json", '{"a+": {"port": 1}, "b": {"port": 2}, "aa": {"port": 3}}'),
        ("r.json", '{"a+": {"to": "x"}, "b": {}, "aa": {}}'),
        ("r.json", '{"a+": ["x"], "b": ["y"], "aa": ["z"]}'),
        ("r.yaml", "the proxy:\n  a+: {to: x}\n  b: {to: y}\n  aa: {to: z}"),
    ],
)
def test_the_advice_on_an_object_of_lists_or_objects_works(check, name, text):
    options = last_advice(check(name, text)[2])
    assert check(name, text, *options)[:2] == (["a+", "b", "aa"], 1)


@pytest.mark.parametrize("text", ["- A: [a+, b]\n- B: ['aa']", "- regex: [a+, b]\n- regex: aa"])
def test_an_item_may_have_a_list_of_patterns(check, text):
    assert check("r.yaml", text)[:2] == (["a+", "b", "aa"], 1)


@pytest.mark.parametrize("value", [{"to": "x"}, "http://x"])
def test_keys_that_are_patterns_are_read_with_the_advised_option(check, value):
    text = json.dumps({"^/a.*": value, "^/ab": value})
    options = last_advice(check("r.json", text, "--list=.")[2])
    assert check("r.json", text, "--list=.", *options)[:2] == (["^/a.*", "^/ab"], 1)


def test_the_flags_in_the_object_under_a_pattern_are_read(check):
    text = '{"a": {"flags": "i"}, "A": {}}'
    assert check("r.json", text, "--list=.", "--pattern-key=1")[1] == 1

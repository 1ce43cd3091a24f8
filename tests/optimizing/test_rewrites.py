"""The rewrites that `optimize` finds, held against the real engines."""

import pickle
import re
from collections import Counter

import pytest

import regex_equiv as rx
from regex_equiv.optimizing.checking import Checker, Speed
from regex_equiv.optimizing.harm import HarmCheck

from ..support.limits import gives_up
from ..support.slow_patterns import DIALECT_NAMES, agrees_on_engine, random_rewrite

JS = {"dialect": "javascript"}


def with_edits(pattern, edits):
    for edit in reversed(edits):
        start, end = edit.span
        assert pattern[start:end] == edit.old and edit.reason
        pattern = pattern[:start] + edit.new + pattern[end:]
    return pattern


@pytest.mark.parametrize(
    ("pattern", "mode", "same", "options", "expected"),
    [
        (r"[a-z]+\w*$", "match", "groups", {}, r"[a-z]\w*$"),
        (r".*x.*", "search", "strings", {}, "x.*"),
        (r"<(?:.|\n)*?>", "match", "groups", {"flags": "s"}, "<(?:.)*?>"),
        (r"^\d+\.?\d*$", None, "groups", JS, r"^\d+(?:\.\d*)?$"),
        (r"(?:x+-?)+;", "match", "spans", JS, r"x+(?:-x+)*-?;"),
        (r'"(?:[^"]+|"")*"!', "match", "groups", {}, r'"(?:[^"]++|"")*"!'),
        (r"/^(\w+ ?)+$/", None, "groups", {"dialect": "php"}, r"/^(\w+ ?)++$/"),
        (r".*x", "search", "strings", {"dialect": "java"}, "x"),
        (r"(.*)=(.*);", "match", "groups", {}, r"(.*)=([^=\n]*);"),
        (r"<\w*>|[\w<]*!", "match", "groups", {}, None),
        (r"^(\w+ ?)+$", None, "groups", {}, r"^(\w++ ?)+$"),
        (r"^(\w+ ?)+$", None, "groups", JS, r"^((?<!\w)\w+ ?)+$"),
        (r"(.+?):(.*);", "match", "groups", {}, r"(?>(.+?):)(.*);"),
        (r"(\s+)$", None, "groups", {}, r"(?<!\s)(\s+)$"),
        (r"<[^>]*>", "search", "strings", {}, "<[^><]*>"),
        (r"ab.*c", "search", "strings", {}, None),
        (r"^0\.\d+E?\d+$", None, "groups", {}, r"^0\.\d+(?:E\d+|\d)$"),
        (r"^(?:[a-z]|[a-f0-9]|_)+$", None, "groups", JS, "^[a-z0-9_]+$"),
        (r"^(?:[a-z]|\w|-\d)+$", None, "groups", JS, r"^(?:\w|-\d)+$"),
        (r"^([a-m]|[h-z]|-\d)+$", None, "groups", JS, r"^([a-mh-z]|-\d)+$"),
        (r"'(\\.|[^'])*'", "match", "groups", {}, r"'(\\.|(?!\\[^'\n])[^'])*'"),
        (r"#\d+\d*x#i", "match", "groups", {"dialect": "php"}, r"#\d+x#i"),
        (r"a*b|a", None, "groups", {"dialect": "re2"}, None),
        (r"a*b|a", "finditer", "strings", {"dialect": "re2"}, "b|a"),
        (r"<[^>]*>", "search", "spans", {}, None),
    ],
)
def test_each_kind_of_edit(pattern, mode, same, options, expected):
    rewrite = rx.optimize(pattern, mode, same, **options)
    assert (rewrite and rewrite.pattern) == expected
    if rewrite:
        assert with_edits(pattern, rewrite.edits) == expected
        assert rewrite.before == rx.complexity(pattern, mode, timeout=5, **options)
        assert rewrite.after.kind == rx.complexity(expected, mode, **options).kind == "linear"
        assert agrees_on_engine(rewrite)


@pytest.mark.parametrize("dialect", DIALECT_NAMES)
def test_random_rewrites_agree_with_the_engine(dialect):
    outcomes = Counter()
    for seed in range(100 if dialect == "re2" else 20):
        outcome, rewrite = random_rewrite(dialect, seed, max_steps=200_000)
        outcomes[outcome] += 1
        if rewrite:
            assert agrees_on_engine(rewrite) is not False, (seed, rewrite)
            assert with_edits(rewrite.before.side.pattern, rewrite.edits) == rewrite.pattern
    assert outcomes["rewritten"] >= 1
    assert outcomes["undecided"] <= 0.4 * outcomes.total()


def test_several_causes_take_several_edits_and_no_more():
    rewrite = rx.optimize(r"\d+\d*,\w+\w*,\s*,a*a*!", "match")
    assert rewrite.pattern == r"\d+,\w+,\s*,a*!" and len(rewrite.edits) == 3


def test_a_rewrite_may_be_faster_in_only_some_modes():
    rewrite = rx.optimize(r"<[^>]+[^>]*>")
    assert rewrite.before.degree == 3 and rewrite.after.degree == 2
    assert "it is still polynomial, n^2 under search" in str(rewrite)
    assert rewrite.faster_in == ("fullmatch", "match", "search", "finditer")


def test_comments_layout_and_groups_are_kept():
    pattern = "(?x)\n (?P<a> \\d+ )  # (first\n (?: x | # rare\n x )*  (\\d*) ;"
    rewrite = rx.optimize(pattern, "match", "strings")
    assert re.compile(rewrite.pattern).groupindex == {"a": 1}
    assert re.compile(rewrite.pattern).groups == 2
    assert "# (first\n" in rewrite.pattern and "# rare\n" in rewrite.pattern


def test_python_gets_no_possessive_group_because_its_engine_mishandles_them():
    rewrite = rx.optimize(r"(?:(?:ab|a)b?)*;", "match")
    assert rewrite.pattern == "(?>(?:(?:ab|a)b?)*);"


@pytest.mark.parametrize(
    ("pattern", "options", "expected"),
    [
        (rb"\xff+\xff*x", {}, rb"\xff+x"),
        (b"\xff+\xff*x", {}, b"\xff+x"),
        (re.compile("a+A*x", re.I), {}, "a+x"),
        ("/😀a+A*x/i", {"literal": True, **JS}, "/😀a+x/i"),
        (r'"\\d+\\d*\""', {"literal": True, "dialect": "java"}, r'"\\d+\""'),
        ("[]a]+[]a]*x", {}, "[]a]+x"),
        ("[a[b]]+[ab]*x", {"dialect": "java"}, "[a[b]]+x"),
        ("[[:digit:]]+[0-9]*x", {"dialect": "pcre2"}, "[[:digit:]]+x"),
    ],
)
def test_the_rewrite_has_the_form_of_the_original(pattern, options, expected):
    rewrite = rx.optimize(pattern, "match", **options)
    assert rewrite.pattern == expected
    if str(pattern).startswith("/"):
        assert with_edits(pattern, rewrite.edits) == expected


@pytest.mark.parametrize(
    ("pattern", "options", "kinds"),
    [
        (r"^(\w+ ?)+$", {}, ["engine-version"]),
        (r"\s+$", {}, ["start-position"]),
        (r"\s+$", JS, ["start-position", "engine-version"]),
        (r"^a++b+b*$", {}, []),
    ],
)
def test_notes_on_new_constructs(pattern, options, kinds):
    assert [note.kind for note in rx.optimize(pattern, **options).notes] == kinds


def test_an_undecided_comparison_rejects_the_candidate(monkeypatch):
    def undecided(*_):
        raise rx.Undecided("no verdict")

    monkeypatch.setattr(Checker, "_differs", undecided)
    assert rx.optimize("a+a*b") is None


def test_a_linear_pattern_has_no_rewrite():
    assert rx.optimize("a+b", "match") is None


@pytest.mark.parametrize(
    ("arguments", "error"),
    [
        ({"mode": "all"}, rx.UsageError),
        ({"same": "output"}, rx.UsageError),
        ({"within": "a"}, TypeError),
        ({"dialect": "textbook"}, rx.Unsupported),
    ],
)
def test_bad_arguments(arguments, error):
    with pytest.raises(error):
        rx.optimize("a+a*b", **arguments)


def test_a_rewrite_can_be_stored_and_shown_as_html():
    rewrite = rx.optimize("<+<*b", "match")
    assert pickle.loads(pickle.dumps(rewrite)) == rewrite
    assert b"optimizing.result" not in pickle.dumps(rewrite)
    assert "&lt;+b" in rewrite._repr_html_()


def test_java_can_narrow_a_dot():
    rewrite = rx.optimize("(.*)=(.*);", "match", dialect="java")
    assert rewrite.pattern == r"(.*)=([^=\n\r\x85\u2028\u2029]*);" and agrees_on_engine(rewrite)


def test_a_construct_with_an_engine_quirk_is_avoided():
    rewrite = rx.optimize(r"(.+?):(.*);x|y", "match", "spans", dialect="java")
    assert "(?>(" not in rewrite.pattern and rewrite.after.kind == "linear"


@pytest.mark.parametrize(("method", "answer"), [("faster_modes", ()), ("may_be_slower_than", True)])
def test_a_rewrite_must_be_known_to_be_faster_and_nowhere_slower(monkeypatch, method, answer):
    monkeypatch.setattr(Speed, method, lambda *_: answer)
    assert rx.optimize("^a+a*b") is None


@pytest.mark.parametrize(
    ("dialect", "pattern", "shown"),
    [
        ("python", "\U000e0001+a*a*b", r"\U000e0001+a*b"),
        ("javascript", "\U000e0001a*a*b", r"\udb40\udc01a*b"),
        ("php", "/\u200b+a*a*b/u", r"/\x{200b}+a*b/u"),
    ],
)
def test_an_unprintable_character_is_shown_in_the_patterns_dialect(dialect, pattern, shown):
    assert f"new pattern: {shown}\n" in str(rx.optimize(pattern, "match", dialect=dialect))
    assert rx.equivalent(shown, pattern, dialect=dialect)


def php(body):
    return f"~{body}~", {"dialect": "php"}


@pytest.mark.parametrize(
    ("pattern", "options", "expected"),
    [
        (r'"(?:[^"\\]|\\.)*"', {"dialect": "java"}, r'"(?:[^"\\]|\\.)*+"'),
        (r"(a|b)*;", {"dialect": "java"}, "([ab])*;"),
        (r"\w+(?:\.\w+)*;", {"dialect": "java"}, r"\w+(?:\.\w+)*+;"),
        (*php(r"<(?:[^<>]|<>)*>"), r"~<(?:[^<>]|<>)*+>~"),
        (*php(r"'[^']*(?:''[^']*)*'"), r"~'[^']*(?:''[^']*(?='))*+'~"),
        (r"(?:a|b)*;", JS, "[ab]*;"),
    ],
)
def test_a_failure_is_repaired_and_the_engine_then_runs_the_failing_input(
    pattern, options, expected
):
    rewrite = rx.optimize(pattern, "match", timeout=None, **options)
    assert (rewrite.pattern, rewrite.faster_in) == (expected, ("match",))
    assert f"it no longer {rewrite.before.failure.event}" in str(rewrite).split("\n")[0]
    assert agrees_on_engine(rewrite)
    if options != JS:
        text = rewrite.before.failure.input
        assert gives_up(rewrite.before, text) and not gives_up(rewrite.after, text)


@pytest.mark.parametrize(
    ("pattern", "options"),
    [
        ("ERROR.*timeout", {}),
        ("ERROR.*timeout", JS),
        ("BEGIN.*END", {"dialect": "java", "flags": "s"}),
        ("~<script.*</script>~s", {"dialect": "php"}),
    ],
)
def test_a_rewrite_that_is_slow_on_ordinary_input_is_rejected(pattern, options):
    assert rx.optimize(pattern, "search", "strings", timeout=None, **options) is None


def test_a_rewrite_that_adds_a_failure_is_rejected_even_if_it_is_fast(monkeypatch):
    monkeypatch.setattr(HarmCheck, "slows_ordinary_input", lambda *_: False)
    assert "(?!BEGIN)" in rx.optimize("BEGIN.*END", "search", "strings", timeout=None).pattern
    rewrite = rx.optimize("BEGIN.*END", "search", "strings", dialect="java", timeout=None)
    assert rewrite is None or rewrite.after.failure is None


def test_what_the_jit_already_makes_linear_is_left_alone():
    assert rx.optimize(r"~\w+@\w+~", "finditer", dialect="php") is None
    assert rx.optimize(r"\w+@\w+", "finditer", dialect="pcre2") is not None


def test_what_an_edit_makes_redundant_is_removed():
    rewrite = rx.optimize(r"[{].*[/]*.*[}]$", "search", timeout=None, **JS)
    assert rewrite.pattern == "[{].*[}]$"
    assert with_edits(r"[{].*[/]*.*[}]$", rewrite.edits) == rewrite.pattern

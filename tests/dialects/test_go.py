"""Where Go differs from RE2 in C++, and where its older releases differ from the current one."""

from random import Random

import pytest

import regex_equiv as rx

from ..support.engines import engine
from ..support.oracle import Tally, check_pair, strings
from ..support.random_text import check_reading
from ..support.substitutions import check_substitutions
from .test_pcre2_syntax import words


def version_notes(left, right, **options):
    result = rx.compare(left, right, dialect="go", **options)
    return [note.text for note in result.notes if note.kind == "engine-version"]


@pytest.mark.parametrize(
    ("pattern", "outcome"),
    [
        *((text, "rejected") for text in words(r"(?P<é>a) \C a{1000000000} a{1,9999999999}")),
        *((text, "rejected") for text in words(r"\p{i,lc} \p{L&} (?:a{40}){40} (?:a{40}{40}){0}")),
        *((text, "read") for text in words(r"(?P<1>a) (?P<n>a)(?P<n>b) a{01000000000} \p{_l-U}")),
        *((text, "read") for text in words(r"(?:(?:a{1000}){0}){2} \p{Garay} \p{olditalic} \B")),
    ],
    ids=ascii,
)
def test_syntax_in_which_go_differs_from_re2(pattern, outcome):
    assert check_reading(engine("go"), pattern, "") == outcome


@pytest.mark.parametrize(
    ("left", "right", "outcome"),
    [
        ("[Kk]|[Mm]", "[KkMm]", "equivalent"),
        ("x[Ss]|xy", "x[Ssy]", "equivalent"),
        (r"\B", r"\B|\B\B", "equivalent"),
        ("A{2}x|[Aa]{2}y", "[Aa]{2}y|A{2}x", "equivalent"),
        (r"(?i)\p{LC}", r"(?i)[\p{Lu}\p{Ll}\p{Lt}]", "different"),
        (r"^a\x{D800}$", r"[^\x00-\x{10FFFF}]", "undecided"),
        (r"^a[\x{D800}]$", r"[^\x00-\x{10FFFF}]", "undecided"),
        (r"[a\x{D800}]", "a", "equivalent"),
    ],
    ids=ascii,
)
def test_verdicts(left, right, outcome):
    texts = ["\u212a", "\u0345", "xſ", "a\ufffd", "aay", "aéa"]
    assert check_pair(engine("go"), left, right, "search", "spans", texts) == outcome


@pytest.mark.parametrize(
    ("left", "right", "templates", "outcome"),
    [
        ("(a)b", "a(b)", ("$1", "$1"), "different"),
        ("a", "a", ("$$", "$"), "equivalent"),
        ("(a)", "(a)", ("$1x$1é$01$2", ""), "equivalent"),
        ("(a)", "(a)", ("$1²${1}x${1", "a²ax$${1"), "equivalent"),
        ("(?P<01>a)(?P<n>b)", "ab", ("$n$01", "ba"), "equivalent"),
        ("(a)" * 9 + "(b)", "a{9}b", ("$10", "b"), "equivalent"),
        ("(a)", "(a)", (r"\1", "a"), "different"),
    ],
    ids=ascii,
)
def test_templates(left, right, templates, outcome):
    regexes = [rx.parse(pattern, dialect="go") for pattern in (left, right)]
    texts = [*strings("ab", 3), "a" * 9 + "b"]
    assert check_substitutions(regexes, templates, "finditer", texts) == outcome


@pytest.mark.parametrize(
    ("left", "right", "text", "release"),
    [
        (r"(?i)\x{2C2F}", r"[\x{2C2F}\x{2C5F}]", "\u2c5f", "in Go 1.19"),
        (r"[^\P{Glagolitic}\x{2C2F}]", r"\p{Glagolitic}", "\u2c2f", "in Go 1.19"),
        (r"[\pL\x{105C0}]", r"\pL", "\U000105c0", "in Go 1.24"),
        (r"(?i:\x{2C2F})(?s:)", r"[\x{2C2F}\x{2C5F}]", "\u2c5f", "in Go 1.19"),
        (r"\pC", r"[\p{Cc}\p{Cf}\p{Co}]", "\u0378", "in Go 1.24"),
    ],
    ids=ascii,
)
def test_a_result_that_older_unicode_data_changes_has_a_note(left, right, text, release):
    current, old = (
        engine(name).run(left, "", "search", [text])
        == engine(name).run(right, "", "search", [text])
        for name in ("go", "go 1.19")
    )
    assert current != old
    (note,) = version_notes(left, right)
    assert release in note


@pytest.mark.parametrize(
    ("left", "right"),
    [(r"\pL+", r"\pL\pL*"), (r"\pL", r"\p{Lu}"), ("(?i)é", "[éÉ]"), (r"\pN", r"\p{Nd}")],
    ids=ascii,
)
def test_a_result_that_holds_in_every_release_has_no_note(left, right):
    assert version_notes(left, right) == []


@pytest.mark.parametrize(
    "pattern",
    words(r"""
        \p{Kawi} \p{Garay} \p{Letter} \p{lu} \p{LC} [\P{Cn}] \p{ASCII} (?<n>a) \p{Lu} \p{Any}
        \p{Old_Italic} \p{OldItalic} (?P<n>a) \p{^Yezidi}
    """),
)
def test_a_pattern_that_an_older_release_rejects_has_a_note(pattern):
    is_noted = any("reject" in note for note in version_notes(pattern, "a"))
    assert is_noted == (not engine("go 1.19").is_valid(pattern))


def test_every_alternation_that_go_1_19_misreads_has_a_note():
    rng, tally, texts = Random(0), Tally(), strings("Aab", 4)
    pieces = words("A A [Aa] [Aa] (?i:a) a b . A{2} [Aa]{2} b{2} (?:Ab|AA) (?:A|b) A* (A)")
    for _ in range(400):
        branches = (rng.choices(pieces, k=rng.randint(1, 3)) for _ in range(rng.randint(2, 3)))
        pattern = "|".join(map("".join, branches))
        current, old = (
            engine(name).run(pattern, "", "fullmatch", texts) for name in ("go", "go 1.19")
        )
        is_noted = bool(version_notes(pattern, pattern))
        assert is_noted or current == old, pattern
        tally[current == old, is_noted] += 1
    assert tally[False, True] > 20, tally
    assert tally[True, False] > 5 * tally[True, True], tally

"""The python dialect against `re`."""

import itertools
import re

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import regex_equiv as rx
from regex_equiv.syntax.pattern import COMPARISON_LEVELS, MODES

from ..support import generate
from ..support.near_misses import TEXTS, check_near_misses
from ..support.oracle import PYTHON, Tally, check_pair, reported, strings

TOKENS = ["a", "b", ".", "*", "+?", "?", "|", "(", ")", "^", "$", r"\b", "(?=", "(?<!", "(?>"]
SMALL = [
    pattern
    for length in range(5)
    for pattern in map("".join, itertools.product(TOKENS, repeat=length))
    if pattern.count("(") == pattern.count(")") and PYTHON.is_valid(pattern)
]


@pytest.mark.parametrize("mode", ["fullmatch", "match", "search"])
def test_all_small_patterns_against_all_short_strings(mode):
    texts = strings("ab\n", 3)
    # The longest patterns are many, so each mode takes a third of them.
    share = ["fullmatch", "match", "search"].index(mode)
    for pattern in SMALL[:500] + SMALL[500 + share :: 3]:
        matched = [text for text in texts if getattr(re, mode)(pattern, text)]
        # Up to length 3, the pattern equals the list of the strings that `re` matched.
        listed = rf"\A(?:{'|'.join(matched) if matched else '(?!)'})\Z"
        found = rx.compare(pattern, listed, mode=mode, alphabet="ab\n").counterexample
        assert found is None or len(found) > 3, (pattern, found)


def test_the_matcher_on_all_small_patterns():
    texts = [*strings("a\n", 2), "ab", "bab"]
    for pattern in SMALL[::3]:
        regex = rx.parse(pattern)
        ours = [reported(regex.matches(text, mode="finditer"), "groups") for text in texts]
        assert ours == PYTHON.run(pattern, "", "finditer", texts), pattern


@pytest.mark.parametrize("same", COMPARISON_LEVELS)
@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize(
    ("syntax", "max_undecided"),
    [(generate.LOOKAROUND, 0.01), (generate.ATOMIC, 0.05), (generate.REFERENCES, 0.15)],
    ids=["lookaround", "atomic", "references"],
)
@pytest.mark.usefixtures("small_search_budgets")
def test_near_misses(syntax, max_undecided, mode, same):
    examples = 50 if syntax.references else 70
    check_near_misses(PYTHON, syntax, mode, same, examples).require(max_undecided)


@pytest.mark.parametrize("flags", ["i", "ms", "a"])
def test_near_misses_under_flags(flags):
    texts = strings("aA\né", 3)
    check_near_misses(PYTHON, generate.LOOKAROUND, "search", "spans", 100, flags, texts).require()


@pytest.mark.parametrize("mode", ["fullmatch", "search"])
def test_relations_have_shortest_strings_for_each_region(mode):
    kinds = Tally()

    @given(st.randoms(use_true_random=False))
    def agrees(rng):
        pair = [generate.spell(generate.tree(rng, generate.ATOMIC, 4)) for _ in range(2)]
        assume(all(map(PYTHON.is_valid, pair)))
        relation = rx.relate(*pair, mode=mode)
        kinds[relation.kind] += 1

        def region(text):
            return tuple(bool(getattr(re, mode)(pattern, text)) for pattern in pair)

        strings_found = relation.only_left, relation.only_right, relation.both
        for wanted, found in zip([(1, 0), (0, 1), (1, 1)], strings_found, strict=True):
            first = next((text for text in TEXTS if region(text) == wanted), None)
            assert found is None or region(found) == wanted
            assert first is None or len(found) <= len(first)
        assert rx.is_subset(*pair, mode=mode) == (relation.kind in ("equal", "subset"))
        assert rx.overlaps(*pair, mode=mode) == (relation.both is not None)

    agrees()
    assert {"equal", "subset", "superset", "overlap"} <= kinds.keys()


EVERY_CHAR = "".join(map(chr, range(0x110000)))


@pytest.mark.parametrize(
    "pattern",
    [
        *[
            r"\d",
            r"\w",
            r"\S",
            r"(?a)\s",
            r"[^\W\d]",
            r"(?i)[\Wa]",
            r"(?i)[^\sß]",
            "(?i)İ",
            "(?i)ſ",
        ],
        *["(?i)[ǅ-ǈ]", "(?i)[^\u0345]", "(?ia)[J-Lé]", "(?i)[\U00010400a]", "(?i)[\U00010400]"],
        *["(?ia)[\U00010400-\U00010401]", "(?i)[abcdefgh\U00010400]", r"(?i)[\x00-\U0010ff00]"],
    ],
    ids=ascii,
)
def test_classes_hold_exactly_the_characters_that_re_matches(pattern):
    flags, _, body = pattern.rpartition(")")
    runs = re.finditer(f"{flags}){body}+" if flags else f"{body}+", EVERY_CHAR)
    listed = "".join(rf"\U{run.start():08x}-\U{run.end() - 1:08x}" for run in runs)
    rx.assert_equivalent(pattern, f"[{listed}]")


def test_bytes_patterns():
    assert rx.equivalent(rb"\w", rb"[a-zA-Z0-9_]")
    assert rx.equivalent(b"(?i)\xe9k", b"\xe9[kK]")
    assert rx.compare(rb"[^a]", rb"[\x00-\x60b-\xfe]").counterexample == b"\xff"
    assert rx.parse(b"a.").accepts(b"a\xff")


@pytest.mark.parametrize(
    ("left", "right", "mode", "same"),
    [
        (r"(?:(a)|b)*+", r"(?>(?:(a)|b)*)", "fullmatch", "groups"),
        (r"(?:(a)|b)*+", r"(?:(a)|b)*+|c", "fullmatch", "groups"),
        (r"(?:ab?c)*+", r"(?>(?:ab?c)*)", "match", "spans"),
        (r"(?a:\W)", r"[^a-zA-Z0-9_]", "search", "strings"),
        (r"(?a:\W|\Wx)", r"[^a-zA-Z0-9_]", "search", "strings"),
        ("(?i)\U00010400|a", "(?i)\U00010428|a", "fullmatch", "strings"),
        (r"((?(1)a|b))+", r"ba*", "fullmatch", "strings"),
    ],
    ids=ascii,
)
def test_where_re_departs_from_its_documentation_it_is_never_contradicted(left, right, mode, same):
    outcome = check_pair(PYTHON, left, right, mode, same, strings("abcé\U00010400", 2))
    if outcome == "undecided":
        with pytest.raises(rx.Unsupported) as raised:
            rx.compare(left, right, mode=mode, same=same)
        assert raised.value.position is not None


def test_unbounded_backreferences_are_undecided_not_guessed():
    with pytest.raises(rx.Unsupported, match="backreference at position 6"):
        rx.equivalent(r"(\w+) \1", r"(\w+) (?=\1)\1")
    assert rx.equivalent(r"(\w+) \1", r"(\w+) \1(?<=\w)")
    assert rx.parse(r"(\w+) \1").accepts("no no")
    assert not rx.parse(r"(\w+) \1").accepts("no on")


def test_a_deep_difference_behind_a_backreference_is_found():
    left, right = r"<(\w+)>.*</\1>\s*trailing text", r"<(\w+)>.+</\1>\s*trailing text"
    found = rx.compare(left, right, mode="search").counterexample
    assert re.search(left, found)
    assert not re.search(right, found)

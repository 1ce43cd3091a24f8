"""The bugs of `re` are followed or left undecided, and only where the running `re` has them."""

import re
import warnings
from types import SimpleNamespace

import pytest

import regex_equiv as rx
from regex_equiv.dialects.python import quirks

from ..support.oracle import PYTHON, check_pair, strings

# The examples of docs/engines.md, with the spans that a correct engine finds in them.
CORRECT_SPANS = {
    "(?:ab?c)*+": ((0, 2),),
    "(?:(a)|b)*+": ((0, 2), (0, 1)),
    "(?i)𐐀|a": ((0, 1),),
    r"(?a:\W)": ((0, 1),),
}
LOST_PLACE, STALE_GROUP, MERGED_CAPITAL, MISREAD_CLASS = CORRECT_SPANS
CONSTRUCTS = {
    LOST_PLACE: "possessive repeat of a group",
    STALE_GROUP: "optional group in a possessive repeat",
    MERGED_CAPITAL: "caseless capital above U+FFFF at the end of an alternative",
    MISREAD_CLASS: "leading class under a scoped 'a' or 'u' flag",
}
GROUPS, SEARCH = {"same": "groups"}, {"mode": "search"}
AFFECTED = [
    (LOST_PLACE, "x(?:ab)*+", 7, {}),
    (STALE_GROUP, "x(?:(a)|b)*+", 10, GROUPS),
    (STALE_GROUP, "(?:(c)(a)?){2}+", 11, GROUPS),
    (STALE_GROUP, r"(?:(a)|b)*+\1", 9, {}),
    (STALE_GROUP, "(?:(a)|b)*+(?(1)c)", 9, {}),
    (STALE_GROUP, r"(?:(a)\1|b)*+", 11, {}),
    (MERGED_CAPITAL, "(?i)𐐀|a", 4, {}),
    (MERGED_CAPITAL, "(?i)(xa|xy𐐀)", 10, {}),
    (MERGED_CAPITAL, "(?i)a|[𐐀]", 6, {}),
    (MERGED_CAPITAL, "(?i)a|𐐀(?:)(?:(?:)(?:))", 6, {}),
    (MISREAD_CLASS, r"(?a:\W|\Wx)", 4, SEARCH),
    (MISREAD_CLASS, r"(?a:\w|[\W]x)", 7, SEARCH),
    (MISREAD_CLASS, r"(?:)(?a:\W)", 8, SEARCH),
    (MISREAD_CLASS, r"(?ai:\W)", 5, SEARCH),
]
UNAFFECTED = [
    (LOST_PLACE, "a*+[bc]*+", {}),
    (LOST_PLACE, "(?i)a*+(?:b)*+", {}),
    (STALE_GROUP, "(?:(a)|b)*+", {}),
    (STALE_GROUP, "(?:(a)|b)?+", GROUPS),
    (STALE_GROUP, "(?:(a)b)*+(?:cd)*+", GROUPS),
    (STALE_GROUP, r"(c)\1(?:(a)|b)*+\1", {}),
    (MERGED_CAPITAL, "𐐀|a", {}),
    (MERGED_CAPITAL, "(?i)(𐐀)", {}),
    (MERGED_CAPITAL, "(?i)𐐨|a", {}),
    (MERGED_CAPITAL, "(?i)𐐀x|a", {}),
    (MERGED_CAPITAL, "(?i)𐐀(?:x(?:))|a", {}),
    (MERGED_CAPITAL, "(?i)[A]|b", {}),
    (MERGED_CAPITAL, "(?i)[^𐐀]|a", {}),
    (MERGED_CAPITAL, "(?i)[𐐀b]|a", {}),
    (MERGED_CAPITAL, "(?i)[𐐨-😀]|[a-𐐀]", {}),
    (MERGED_CAPITAL, "(?a:x)[𐐀]|a", {}),
    (MISREAD_CLASS, r"(?a:\W|\Wx)", {}),
    (MISREAD_CLASS, r"(?a:\w|\dx)", SEARCH),
    (MISREAD_CLASS, r"x(?a:\W)", SEARCH),
    (MISREAD_CLASS, r"(?:x|yz)(?a:\W)", SEARCH),
    (MISREAD_CLASS, r"(?a:[a-z]|[^a-z]y)", SEARCH),
    (MISREAD_CLASS, r"(?a)(?u:[a-z]|xy)", SEARCH),
]


@pytest.fixture
def give_re_the_bug(monkeypatch):
    """Return a function that makes the running `re` seem to have one bug, or none."""

    def give(bug):
        def search(pattern, _text):
            return None if pattern == bug else SimpleNamespace(regs=CORRECT_SPANS[pattern])

        monkeypatch.setattr(quirks, "re", SimpleNamespace(search=search, compile=re.compile))
        quirks._misbehaves.cache_clear()

    yield give
    quirks._misbehaves.cache_clear()


def equals_itself_respelled(pattern, **options):
    # The empty alphabet cuts short the search for a counterexample that precedes "undecided".
    return rx.equivalent(pattern, pattern + "(?#)", alphabet="", **options)


@pytest.mark.parametrize(("bug", "pattern", "position", "options"), AFFECTED, ids=ascii)
def test_a_pattern_is_undecided_only_if_re_has_its_bug(
    give_re_the_bug, bug, pattern, position, options
):
    give_re_the_bug(None)
    assert equals_itself_respelled(pattern, **options)
    give_re_the_bug(bug)
    with pytest.raises(rx.Unsupported) as raised:
        equals_itself_respelled(pattern, **options)
    assert (raised.value.construct, raised.value.position) == (CONSTRUCTS[bug], position)


@pytest.mark.parametrize(("bug", "pattern", "options"), UNAFFECTED, ids=ascii)
def test_a_pattern_that_avoids_a_bug_is_decided(give_re_the_bug, bug, pattern, options):
    give_re_the_bug(bug)
    assert equals_itself_respelled(pattern, **options)


def test_the_running_re_is_probed_for_its_bugs():
    pattern = "(?:(a)|b)*+"
    quirks._misbehaves.cache_clear()
    outcome = check_pair(PYTHON, pattern, pattern + "(?#)", "fullmatch", "groups", [], alphabet="")
    is_correct = re.match(pattern, "ab").span(1) == (0, 1)
    assert outcome == ("equivalent" if is_correct else "undecided")


def test_a_condition_is_undecided_only_before_its_group_closes():
    assert equals_itself_respelled("(a)?(?(1)a|b)")
    with pytest.raises(rx.Unsupported, match="not yet closed at position 1"):
        equals_itself_respelled("((?(1)a|b))+")


@pytest.mark.parametrize(
    "pattern", [r"(?a:\W)", r"((?a:[\Wx])y)z?", r"(?a)(?u:\w)", r"(?a:[^\w])", r"(?a:\w)"]
)
def test_a_search_for_a_leading_class_under_scoped_flags_is_as_in_re(pattern):
    texts = ["é", "éy", "-y", "xy", "é-"]
    found = [rx.parse(pattern).accepts(text, mode="search") for text in texts]
    assert found == [bool(re.search(pattern, text)) for text in texts]
    assert equals_itself_respelled(pattern, **SEARCH)


@pytest.mark.parametrize("mode", ["fullmatch", "search", "finditer"])
@pytest.mark.parametrize("flags", ["", "i"])
def test_re_confirms_a_counterexample_for_a_pattern_with_a_quirk(mode, flags):
    left, right = "((?(1)a|B))(c)?", "(x)(c)?"
    texts = strings("abB", 2)
    assert check_pair(PYTHON, left, right, mode, "groups", texts, flags) == "different"


def test_re_is_run_on_bytes_and_without_its_warnings():
    re.purge()
    with warnings.catch_warnings(record=True, action="always") as caught:
        assert rx.compare(b"((?(1)a|[[]))\xe9", b"xyz").counterexample == b"[\xe9"
    assert caught == []

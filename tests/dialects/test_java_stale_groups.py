"""Groups that Java may fail to restore are undecided, and only in the modes where that shows."""

import pytest

import regex_equiv as rx

from ..support.engines import engine
from ..support.oracle import reported, strings

MODES = ("fullmatch", "match", "search", "finditer")
SEARCHES = ("search", "finditer")
TEXTS = strings("abc", 3)


def refused_modes(method):
    """The modes in which `method`, of a Regex, gives no answer."""
    refused = []
    for mode in MODES:
        try:
            method("", mode=mode)
        except rx.Unsupported:
            refused.append(mode)
    return tuple(refused)


@pytest.mark.parametrize(
    ("pattern", "modes"),
    [
        # Every match sets the group again, or the loop restores it.
        *((text, ()) for text in ("(?>(a))b", "(?:(?>(a))b){2}", "(?:(a)b){2}c", "(?:(a)b)+?c")),
        *(
            (text, ())
            for text in ("(?:a|(b)*c)b", "(?:(a)*b)?c", "(?:(a)*b){1}c", "(?:(?:a)*(b))+?")
        ),
        *((text, ()) for text in ("(?:(a)*?b)*", "(?:(a){2}b|c)*", "(?:a*b|(c))*", "(?:(a)?b)*")),
        # Nothing can fail after the part, and an attempt reaches it once.
        *((text, ()) for text in ("(?>(a)|b)", "c(?>(a)|b)", "(?=(a)|b)", "((?>(a)|b))")),
        # Only the end of the text can fail after the part.
        *((text, ("fullmatch",)) for text in ("(?>(a))|b", "c?(?>(a)|b)", "(?:(?>(a))|c)+")),
        *((text, ("fullmatch",)) for text in ("(?:(a))*", "(?:(a)b)+", "(?:(a)b)++|c")),
        # The capture can come only from an earlier attempt.
        *((text, SEARCHES) for text in ("(?>(a)|b)c", "(?!(a)b)", "(?=(?>(a)|b))")),
        *((text, SEARCHES) for text in ("[bc](?=a)(?>a)c(?>(a)|b)c", "(?:(?>(a)|b)c){1}")),
        # It can come from the same attempt.
        (r"(a?)(?:(\1))*", MODES),
        *((text, MODES) for text in ("(?>(a))b|ac", "c?(?>(a)|b)c", "(?:(?>(a))b)?ac")),
        *((text, MODES) for text in ("(?:(?>(a)|b)|c){2}", "(?:(?>(a))b){0}", "(?!(?>(a))b)a")),
        *((text, MODES) for text in ("(?<=(?>(a)|b)c)", "(?:())*", "(?:(a)b){2,}|a")),
        *((text, MODES) for text in ("(?:(?:(a)b){2}+)?", "(?:(a)b)*ab", "(?:(a)*b){2}")),
    ],
)
def test_groups_are_undecided_or_else_those_of_the_jdk(pattern, modes):
    regex = rx.parse(pattern, dialect="java")
    assert refused_modes(regex.matches) == modes
    assert refused_modes(regex.accepts) == ()
    for mode in (mode for mode in MODES if mode not in modes):
        found = [reported(regex.matches(text, mode=mode), "groups") for text in TEXTS]
        assert found == engine("java").run(pattern, "", mode, TEXTS)


@pytest.mark.parametrize(
    ("pattern", "is_undecided"),
    [
        *((text, True) for text in (r"(?>(a)|b)\1", r"(?:(?>(a))\1){2}", r"\1?(?>(a))b")),
        *((text, True) for text in (r"\1?(?>(a))b\1", r"\1?c(?>(a))b\1", r"(?>(a)(b)?)\1\2")),
        *((text, False) for text in (r"(?>(a))\1", r"(?>(a)(b)?)\1", r"(c)\1(?>(a)|b)c")),
    ],
)
def test_strings_are_undecided_if_a_reference_can_read_a_stale_group(pattern, is_undecided):
    assert refused_modes(rx.parse(pattern, dialect="java").accepts) == MODES * is_undecided


@pytest.mark.parametrize(
    ("pattern", "construct", "position"),
    [
        ("a(?>(a))b|c(?>(a))b", "group inside the construct", 1),
        ("a(?:(a)b)*c", "group inside the construct", 9),
        ("(?:(a)*b)*", "repeated group in a loop", 6),
    ],
)
def test_the_error_points_at_the_first_part_at_fault(pattern, construct, position):
    with pytest.raises(rx.Unsupported) as raised:
        rx.parse(pattern, dialect="java").matches("")
    assert (raised.value.construct, raised.value.position) == (construct, position)


def test_a_group_that_could_hold_a_pair_can_be_stale_in_a_lookbehind():
    left, right = "(?<=(?>(.))a|..)", "(?<=(.)a|..)"
    runs = [engine("java").run(pattern, "", "search", ["xb"]) for pattern in (left, right)]
    assert runs[0] != runs[1]
    with pytest.raises(rx.Unsupported, match="path that later failed"):
        rx.parse(left, dialect="java").matches("xb", mode="search")


@pytest.mark.parametrize(
    ("pattern", "plain"),
    [
        *((r"\1(a)|b", "b"), (r"(a\1)|b", "b"), (r"(a)\2|b", "b"), (r"(.+)\2|b", "b")),
        *((r"(?:\1|b)+(.+)", "b.+"), (r"\1?(.+,)+", ".+,"), (r"\2?(?>(a))(.+)", "a.+")),
    ],
)
def test_a_reference_before_its_group_is_set_never_matches(pattern, plain):
    assert rx.equivalent(pattern, plain, dialect="java")


@pytest.mark.parametrize("pattern", [r"(?:\1b|(a))+", r"(a|b\1)+", r"(a|b)\1"])
def test_a_reference_matches_what_an_earlier_step_captured(pattern):
    regex = rx.parse(pattern, dialect="java")
    found = [reported(regex.matches(text), "groups") for text in TEXTS]
    assert found == engine("java").run(pattern, "", "fullmatch", TEXTS)

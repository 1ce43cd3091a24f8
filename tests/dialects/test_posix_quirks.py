"""The faults of glibc leave a match undecided, and patterns that only resemble them are matched."""

import pytest

import regex_equiv as rx

from ..support.engines import engine
from ..support.oracle import reported, strings

BASIC = "posix-bre"
EXTENDED = "posix-ere"
BRACE = "{ that begins a branch"


@pytest.mark.parametrize(
    ("dialect", "flags", "pattern", "construct", "position"),
    [
        (EXTENDED, "", r"a\x41", r"\x41", 1),
        (EXTENDED, "i", r"a\q", r"\q under i", 1),
        (EXTENDED, "", "({a)", BRACE, 1),
        (EXTENDED, "", r"a|{\.", BRACE, 2),
        (EXTENDED, "", r"(a\<b){1,2}", "anchor in a loop", 2),
        (EXTENDED, "S", r"ab\n^c", "^", 4),
        (EXTENDED, "S", "a$\nbc", "$", 1),
        (EXTENDED, "S", "a$(\nbc)", "$", 1),
        (EXTENDED, "S", "(ab\n)^c", "^", 5),
        (EXTENDED, "", r"(\s|a)(b|^c)", "^", 9),
        (EXTENDED, "", r"(a)\1^b", "^", 5),
        (EXTENDED, "", r"(\sa|b$)*", "$", 6),
        (EXTENDED, "", r"(a)(b){2}\1\2", "backreference", 11),
        (EXTENDED, "", r"(a|bb)\1*", "backreference", 6),
        (EXTENDED, "", r"(a?)?\1", "backreference", 5),
        (EXTENDED, "", r"()?\1", "backreference", 3),
        (BASIC, "", "a$)", "$ before ) or |", 1),
    ],
    ids=ascii,
)
def test_a_fault_is_named_at_its_position(dialect, flags, pattern, construct, position):
    with pytest.raises(rx.Unsupported) as raised:
        rx.parse(pattern, dialect=dialect, flags=flags).accepts("\n", mode="search")
    assert (raised.value.construct, raised.value.position) == (construct, position)


@pytest.mark.parametrize(
    ("flags", "pattern"),
    [
        *(
            ("", text)
            for text in (r"(^a){1}", r"(^|a){2}", r"\s|^a", r"^a\s", r"\sa$", r"(\sa)^b|a")
        ),
        *(("", text) for text in (r"\b^a", r"a$\b", r"(a|bb)\1", r"(a|bb)\1?", r"((a?)?b)\1")),
        *(("", text) for text in (r"(a)(\1?)?", r"(a|bb)(a)\2+", r"(a)?\1", r"(a)\1(b)*", r"\y|a")),
        *(("", text) for text in ("^(^a)", "(a$)$")),
        *(("S", text) for text in (r"(\nab)^a|b", r"a$(ab\n)|b", r"\na^b|a")),
        *(("i", r"\Q|\.|a"), ("G", r"(a$|b\s)*")),
    ],
    ids=ascii,
)
def test_a_pattern_that_avoids_the_faults_matches_as_in_sed(flags, pattern):
    regex, texts = rx.parse(pattern, dialect=EXTENDED, flags=flags), strings("ab\n", 2)
    found = [reported(regex.matches(text, mode="search"), "groups") for text in texts]
    assert found == engine(EXTENDED).run(pattern, flags, "search", texts)


def test_an_anchor_beside_a_newline_is_decided_on_lines():
    assert rx.equivalent(r"a|\s^b", "a", dialect=EXTENDED, alphabet="ab ")


def test_a_letter_between_a_newline_and_an_anchor_avoids_the_fault():
    assert rx.equivalent("\nab?^c|a", "a", dialect=EXTENDED, flags="S")

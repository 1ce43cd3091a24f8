"""Test which changes a proof by segments accepts, one construct at a time."""

import pytest

from .test_segments import is_proved

SPANS = {"mode": "search", "same": "spans"}
GROUPS = {"mode": "search", "same": "groups"}


@pytest.mark.parametrize(
    ("left", "right", "options"),
    [
        (r"(a+)-\1b*?", r"(a+)-\1b*", {}),
        (r"(a+)\1(?:b|bc)d", r"(a+)\1(?:bc|b)d", SPANS),
        (r"(?:b|bc)(d+)\1", r"(?:bc|b)(d+)\1", SPANS),
        (r"(a+)\1(?=b|bc)", r"(a+)\1(?=b)", SPANS),
        (r"(a+)(?=\1(?:b|bc))d", r"(a+)(?=\1b)d", SPANS),
        (r"(a+)(?>\1(?:b|bc))d", r"(a+)(?>\1b)d", SPANS),
        (r"(a+)(?:\1(?:b|bc)|d)", r"(a+)(?:\1b|d)", SPANS),
        (r"(x)(a+)\2", r"x(a+)\1", SPANS),
        (r"(x)?(a+)(?(2)b|c)\2", r"x?(a+)(?(1)b|c)\1", SPANS),
        (r"(a+)\1x*?y(b)", r"(a+)\1x*y(b)", GROUPS),
        (r"(x)(?:b|bc)(d+)\2", r"(x)(?:bc|b)(d+)\2", GROUPS),
        (r"(?<=(a))x*?y\1", r"(?<=(a))x*y\1", SPANS),
        (r"x{0,900}(?:b|bc)", r"x{0,900}b", SPANS),
        (r"<(?:a|b)\b.{0,9000}>", r"<[ab](?!\w).{0,9000}>", SPANS),
        (r"(a+)\1(?=(b))b", r"(a+)\1(b)", GROUPS),
        ("(?:b|bc)[^x]{0,9000}x(?:d|de)", "(?:b|bc)[^x]{0,9000}xd", SPANS),
        (r"(?:(a+)\1)+x*?y", r"(?:(a+)\1)+x*y", SPANS),
    ],
)
def test_changes_that_cannot_be_observed_are_proved(left, right, options):
    assert is_proved(left, right, max_states=500, **options)


@pytest.mark.parametrize(
    ("left", "right", "options"),
    [
        (r"(a+)\1(b)c?", r"(a+)\1(bc?)", GROUPS),
        (r"(x)y?(a+)\2", r"(xy?)(a+)\2", GROUPS),
        (r"(a+)(b+)\1\2", r"(a+)(b+)\2\1", SPANS),
        (r"(?:b|c)(a+)\1d", r"(?:c|b|b)(a+)\1e", SPANS),
        (r"x*?y(a+)\1d", r"x*y(a+)\1e", SPANS),
        (r"(?:b|bc)(c+)\1", r"b(c+)\1", SPANS),
        (r"(a+)\1(?:b|bc)d", r"(a+)\1bd", SPANS),
        (r"(a+)(?:b|bc)\1", r"(a+)b\1", SPANS),
        (r"(a+)(?:b|bc)x{0,900}\1", r"(a+)bx{0,900}\1", {}),
        (r"(a)?(?(1)b|c)", r"(a)?(?(1)b|d)", SPANS),
        (r"(a)?(?(1)b|c)", r"(a)?(?(1)d|c)", SPANS),
        (r"(?<=(a))\1", r"(?<=(b))\1", SPANS),
        (r"(a+)\1(b|bc)", r"(a+)\1b", SPANS | {"dialect": "posix-ere"}),
        (r"(a+)\1b?", r"(a+)\1(|b)c?", SPANS | {"dialect": "posix-ere"}),
        (r"(a+)\1\Kb", r"(a+)\1b", SPANS | {"dialect": "pcre2"}),
        (r"(a+)\1b", r"(a+)\1\Kb", SPANS | {"dialect": "pcre2"}),
        (r"(a+)\1(?:(b)|c)+", r"(a+)\1(?:(b)c*|c)+", GROUPS | {"dialect": "javascript"}),
    ],
)
def test_other_changes_are_not(left, right, options):
    assert not is_proved(left, right, **options)


@pytest.mark.parametrize(
    ("left", "right", "dialect"),
    [(r"(a+)\1\Kx*?y", r"(a+)\1\Kx*y", "pcre2"), ("a+b", "b+a", "textbook")],
)
def test_constructs_that_the_proof_does_not_know_are_refused(left, right, dialect):
    assert not is_proved(left, right, dialect=dialect, same="spans")

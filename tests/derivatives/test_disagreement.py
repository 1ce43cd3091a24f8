"""Verdicts on spans and groups agree with real engines. tests/dialects has the longer runs."""

import pytest

from ..support import generate
from ..support.engines import engine
from ..support.near_misses import check_near_misses
from ..support.oracle import PYTHON, strings


@pytest.mark.parametrize(
    ("dialect", "syntax", "mode", "same"),
    [
        ("python", generate.ATOMIC, "search", "strings"),
        ("python", generate.ATOMIC, "finditer", "spans"),
        ("python", generate.GROUPS_IN_LOOKAHEADS, "finditer", "groups"),
        ("javascript", generate.GROUPS_IN_LOOKAHEADS, "fullmatch", "groups"),
        ("re2", generate.CLASSICAL, "finditer", "groups"),
    ],
)
def test_verdicts(dialect, syntax, mode, same):
    real = PYTHON if dialect == "python" else engine(dialect)
    check_near_misses(real, syntax, mode, same, 100, texts=strings("ab\n", 3)).require(0.15)

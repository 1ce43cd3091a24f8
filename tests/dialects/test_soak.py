"""A short run of the soak test in benchmarks/soak.py."""

import pytest

from ..support.oracle import Tally
from ..support.soak import soak_case
from ..support.whole_syntax import VOCABULARIES


@pytest.mark.parametrize("dialect", VOCABULARIES)
def test_whole_syntax_against_the_engine(dialect):
    tally = Tally(soak_case(dialect, seed) for seed in range(300))
    # sed cannot report spans for the patterns that only grep accepts.
    tally.require(max_undecided=0.05, max_engine_failed=0.06 if "posix" in dialect else 0.02)

"""A short run of the soak test in benchmarks/soak.py."""

import pytest

from ..support.engines import Gnu
from ..support.oracle import Tally
from ..support.soak import soak_case
from ..support.whole_syntax import VOCABULARIES


@pytest.mark.parametrize("dialect", VOCABULARIES)
@pytest.mark.usefixtures("small_search_budgets")
def test_whole_syntax_against_the_engine(dialect, monkeypatch):
    # glibc answers within milliseconds, except on the few patterns where it does not finish.
    monkeypatch.setattr(Gnu, "SECONDS", 1)
    tally = Tally(soak_case(dialect, seed) for seed in range(160))
    # sed cannot report spans for the patterns that only grep accepts.
    tally.require(max_undecided=0.05, max_engine_failed=0.06 if "posix" in dialect else 0.02)

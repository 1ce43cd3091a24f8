"""Character sets and the cache."""

import os

import pytest
from hypothesis import given
from hypothesis import strategies as st

from regex_equiv.cache import cached
from regex_equiv.charset import MAX_CODE_POINT, CharSet

EDGES = [0, 1, 97, 255, 4095, 4096, 4097, 0xFFFF, MAX_CODE_POINT - 1, MAX_CODE_POINT]
RANGES = st.lists(st.tuples(st.sampled_from(EDGES), st.sampled_from(EDGES)).map(sorted), max_size=3)


@given(RANGES, RANGES)
def test_set_operations(first, second):
    left, right = CharSet.from_ranges(first), CharSet.from_ranges(second)
    for code in [*EDGES, 50, 5000]:
        a, b = (any(low <= code <= high for low, high in ranges) for ranges in (first, second))
        found = [chr(code) in chars for chars in (left | right, left & right, left - right, ~left)]
        assert found == [a or b, a and b, a and not b, not a]
    assert CharSet.from_ranges((~left).ranges()) == ~left
    assert len(left) == sum(last - start + 1 for start, last in left.ranges())


@pytest.fixture
def cache_home(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    assert cached("table", "v1", lambda: "first") == "first"
    return tmp_path


def test_the_cache_serves_only_the_same_source(cache_home):
    assert cached("table", "v1", lambda: "second") == "first"
    assert cached("table", "v2", lambda: "second") == "second"


@pytest.mark.parametrize("level", ["", "regex-equiv", "regex-equiv/*"])
def test_no_cache_is_loaded_from_where_others_can_write(cache_home, level):
    os.chmod(next(cache_home.glob(level)) if level else cache_home, 0o777)
    assert cached("table", "v1", lambda: "second") == "second"


def test_a_damaged_cache_is_rebuilt(cache_home):
    (path,) = cache_home.glob("*/*")
    path.write_text(path.read_text().replace("first", "wrong"))
    assert cached("table", "v1", lambda: "second") == "second"

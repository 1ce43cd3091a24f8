from hypothesis import given
from hypothesis import strategies as st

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

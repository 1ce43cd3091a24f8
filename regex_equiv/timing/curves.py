"""Continue a count, such as the steps on an input with n repetitions, from a few small n."""

from collections.abc import Callable
from itertools import pairwise
from math import inf
from typing import NamedTuple

# The distance between samples, which keeps repeats of two or three characters in phase. The samples
# for a high degree are closer together, because they are many and each has several repeated parts.
_SPACINGS = {1: 6, 2: 6, 3: 2, 4: 2, inf: 6}
# A count whose differences are all still positive at this degree is taken to be exponential.
_MAX_DEGREE = 6
# This keeps a power within the range of a float.
_MAX_EXPONENT = 20


class Curve(NamedTuple):
    """A count as a function of n. `degree` is infinite if it grows exponentially."""

    at: Callable[[float], float]
    degree: float

    def slowed(self, start: float, degree: float) -> "Curve":
        """Return this curve up to `start`, and from there one of a lower `degree`."""
        value = self.at(start)
        slope = value - self.at(start - 1)

        def at(n: float) -> float:
            if n <= start or degree == 0:
                return self.at(min(n, start))
            return float(value + slope * start / degree * ((n / start) ** degree - 1))

        return Curve(at, degree)


def fitted(count: Callable[[int], int], max_degree: float, least: int = 0) -> Curve:
    """Return the curve through `count` at as many points from `least` on as its degree needs.

    The k-th differences of a polynomial of degree k are positive, and the next ones are zero.
    """
    spacing = _SPACINGS.get(max_degree, 1)
    first = max(least, spacing, 2)
    samples = [count(first)]
    leading = samples.copy()
    while len(leading) <= (_MAX_DEGREE if max_degree == inf else max_degree):
        samples.append(count(first + spacing * len(samples)))
        leading = _leading_differences(samples)
        if len(leading) < len(samples):
            break
    if max_degree == inf and len(leading) > _MAX_DEGREE:
        return _exponential(first + spacing * _MAX_DEGREE, spacing, *samples[-2:])

    def newton_series(n: float) -> float:
        total, binomial = 0.0, 1.0
        for order, difference in enumerate(leading):
            total += binomial * difference
            binomial *= ((n - first) / spacing - order) / (order + 1)
        return total

    return Curve(newton_series, len(leading) - 1)


def _leading_differences(samples: list[int]) -> list[int]:
    """Return the first sample, and the first difference of each order while all are positive."""
    leading, row = samples[:1], samples
    while (row := [after - before for before, after in pairwise(row)]) and min(row) > 0:
        leading.append(row[0])
    return leading


def _exponential(last: int, spacing: int, previous_count: int, last_count: int) -> Curve:
    ratio = last_count / previous_count
    return Curve(lambda n: last_count * ratio ** min((n - last) / spacing, _MAX_EXPONENT), inf)

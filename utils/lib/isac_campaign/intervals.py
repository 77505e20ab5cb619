# SPDX-License-Identifier: GPL-2.0-or-later
"""Student's confidence interval for a mean."""

import math
import statistics
from functools import lru_cache

CONFIDENCE = 0.95


def central_probability(angle: float, freedom: int) -> float:
    """P(|T| < sqrt(freedom) tan(angle)): a finite series, for whole degrees of freedom."""
    odd = freedom % 2
    term = math.cos(angle) if odd else 1.0
    total = 0.0
    for power in range(odd, freedom - 1, 2):
        total += term
        term *= math.cos(angle) ** 2 * (power + 1) / (power + 2)
    total *= math.sin(angle)
    return 2 / math.pi * (angle + total) if odd else total


@lru_cache(maxsize=None)
def critical_value(freedom: int) -> float:
    """The t for which P(|T| < t) is CONFIDENCE, by bisection."""
    low, high = 0.0, math.pi / 2
    for _ in range(50):
        middle = (low + high) / 2
        if central_probability(middle, freedom) < CONFIDENCE:
            low = middle
        else:
            high = middle
    return math.sqrt(freedom) * math.tan(low)


def half_width(values: list[float]) -> float:
    """Half of the interval for the mean of two or more independent values."""
    return critical_value(len(values) - 1) * statistics.stdev(values) / math.sqrt(len(values))

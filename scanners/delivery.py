"""What share of a nearby tag's adverts a receiver delivers. Pure.

A tag sends at a steady interval, so each gap between those that arrive is a whole number of intervals.
"""

import math
import statistics
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

ENOUGH = 0.6  # at close range the air itself loses up to a quarter
CLOSE_DBM = -70
ECHO_S = 0.015  # one advert goes out on three channels within this time
SHORTEST_S, LONGEST_S = 0.05, 1.1
FEWEST_GAPS = 6
JITTER_S = 0.06  # a gap that is this far from a whole number of intervals does not fit at all


class Delivery(NamedTuple):
    share: float
    interval_s: float

    def __str__(self) -> str:
        return f"{self.share:.0%} of the adverts of a tag that sends every {self.interval_s * 1000:.0f} ms"


def delivery(times: Sequence[float], span_s: float, interval_s: float | None = None) -> Delivery | None:
    """From when one tag was heard in a span. None if its interval is not given, and the times do not show it."""
    gaps = [later - earlier for earlier, later in pairwise(times) if later - earlier > ECHO_S]
    interval_s = interval_s or _interval(gaps)
    return Delivery(min(1.0, (len(gaps) + 1) * interval_s / span_s), interval_s) if interval_s else None


def _interval(gaps: Sequence[float]) -> float | None:
    """The longest of which the gaps are whole multiples, as nearly as they are of any."""
    if len(gaps) < FEWEST_GAPS:
        return None
    fits = {}
    interval_s = min(LONGEST_S, 1.1 * statistics.median(gaps))
    while interval_s >= SHORTEST_S:
        fits[interval_s] = statistics.fmean(_fit(gap, interval_s) for gap in gaps)
        interval_s *= 0.997
    best = max(fits.values(), default=0.0)
    if best < 0.6:
        return None
    about = max(interval_s for interval_s, fit in fits.items() if fit >= 0.9 * best)
    return sum(gaps) / sum(max(1, round(gap / about)) for gap in gaps)


def _fit(gap_s: float, interval_s: float) -> float:
    """From 1 for a whole number of intervals, down to -1."""
    return math.cos(math.pi * min(1.0, abs(math.remainder(gap_s, interval_s)) / min(JITTER_S, interval_s / 2)))

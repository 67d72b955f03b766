"""Whether a receiver hears, whatever its node says: by its reference beacon, or else by any sign of life."""

from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from math import ceil, inf
from statistics import median

from accountability.tracking.calibration import Reference
from accountability.tracking.coverage import Coverage
from accountability.tracking.tuning import (
    BLOCKED_DB,
    DWELL_S,
    FEWEST_READINGS,
    PAUSE_S,
    REFERENCE_ADVERTS,
    REFERENCE_SLACK_DB,
    SAME_ADVERT_S,
)

MOST_READINGS, MOST_TAGS, LONGEST_SPAN_S = 8192, 256, 3600.0


class ReferenceWatch:
    def __init__(self, reference: Reference, inside: bool) -> None:
        self.reference = reference
        self.correction_db = 0.0  # to be added to this receiver's readings
        self._inside = inside
        self._window_s = max(PAUSE_S, REFERENCE_ADVERTS / reference.per_s)
        self._times, self._levels_dbm = array("d"), array("d")
        self._vouched = Coverage()

    def hear(self, rssi_dbm: float, at: float) -> None:
        index = bisect_left(self._times, at - SAME_ADVERT_S)
        if index == len(self._times) or self._times[index] > at + SAME_ADVERT_S:
            self._times.insert(index, at)
            self._levels_dbm.insert(index, rssi_dbm)

    def judge(self, since: float, until: float, ok: bool) -> Iterator[tuple[float, float, bool]]:
        """A node's word on a span, as spans in which the receiver did or did not hear. A failure reaches back."""
        self._vouched.report(since, until, ok)
        since = max(since, until - LONGEST_SPAN_S)
        if not ok:
            yield since, until, False
            return
        for seconds_left in reversed(range(max(ceil(until - since), 1))):
            end = until - seconds_left
            start = end - self._window_s
            if self._heard_well(start, end) or not self._vouched.worked(start, end):
                yield max(since, end - 1), end, True
            else:
                yield start, end, False
        del self._times[:-MOST_READINGS], self._levels_dbm[:-MOST_READINGS]

    def _heard_well(self, start: float, end: float) -> bool:
        levels_dbm = self._levels_dbm[bisect_left(self._times, start) : bisect_right(self._times, end)]
        if len(levels_dbm) < FEWEST_READINGS:
            return False
        drop_db = self.reference.level_dbm - median(levels_dbm)
        if self._inside:
            self.correction_db = min(max(drop_db - REFERENCE_SLACK_DB, 0.0), BLOCKED_DB)
        else:
            self.correction_db = min(drop_db + REFERENCE_SLACK_DB, 0.0)
        return drop_db < BLOCKED_DB


class SignsOfLife:
    """A receiver that works hears the same tag again soon. One that stalls, or hides repeats, does not."""

    def __init__(self) -> None:
        self.at = -inf
        self._heard_at: dict[str, float] = {}

    def hear(self, tag: str, at: float) -> None:
        if at > self.at:
            if SAME_ADVERT_S < at - self._heard_at.get(tag, -inf) <= DWELL_S:
                self.at = at
            if len(self._heard_at) > MOST_TAGS:
                self._heard_at.clear()
            self._heard_at[tag] = at

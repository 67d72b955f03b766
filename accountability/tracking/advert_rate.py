"""How often a tag's adverts are delivered while it is in good range."""

from collections import deque
from math import inf
from statistics import median

from accountability.tracking.tuning import BACKGROUND_S, SAME_ADVERT_S, WEAKEST_DBM

FEWEST_GAPS, MOST_GAPS = 5, 15


class AdvertRate:
    def __init__(self, most_gaps: int = MOST_GAPS) -> None:
        self._at = -inf
        self._in_range = False
        self._gaps_s: deque[float] = deque(maxlen=most_gaps)

    def hear(self, rssi_dbm: float, at: float) -> None:
        gap_s = at - self._at
        if gap_s > SAME_ADVERT_S:
            if self._in_range and gap_s <= BACKGROUND_S:
                self._gaps_s.append(gap_s)
            self._at, self._in_range = at, rssi_dbm >= WEAKEST_DBM
        elif gap_s >= -SAME_ADVERT_S and rssi_dbm >= WEAKEST_DBM:
            self._in_range = True

    @property
    def per_s(self) -> float | None:
        return 1 / median(self._gaps_s) if len(self._gaps_s) >= FEWEST_GAPS else None

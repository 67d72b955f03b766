"""Whether a tag sounds like someone standing on the ground near a receiver, and not on a roof or at a window."""

from dataclasses import dataclass
from math import inf

from accountability.tracking.levels import Levels
from accountability.tracking.tuning import DWELL_S, LOUD_DBM, PAUSE_S, ZONE_DBM


@dataclass(slots=True)
class Loudness:
    is_loud: bool = False
    adverts: int = 0  # in a row, at that level
    _since: float = inf

    def follow(self, levels: Levels, needed_dbm: float) -> None:
        if self.is_loud:
            needed_dbm -= LOUD_DBM - ZONE_DBM
        if levels.outside_dbm < needed_dbm or levels.gap_s > PAUSE_S:
            self._since, self.adverts = inf, 0
        else:
            self._since, self.adverts = self._since if self.adverts else levels.at, self.adverts + 1
        self.is_loud = levels.at - self._since >= DWELL_S

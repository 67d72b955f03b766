"""Whether a tag sounds like someone standing on the ground near a receiver, and not on a roof or at a window."""

from dataclasses import dataclass
from math import inf

from accountability.tracking.levels import Levels

BELOW_STRONG_DB, SLACK_DB, LOUD_S, LONGEST_GAP_S = 3.0, 2.0, 2.0, 3.0


@dataclass(slots=True)
class Loudness:
    is_loud: bool = False
    _since: float = inf

    def follow(self, levels: Levels, strong_dbm: float) -> None:
        needed_dbm = strong_dbm - BELOW_STRONG_DB - SLACK_DB * self.is_loud
        if levels.outside_dbm < needed_dbm or levels.gap_s > LONGEST_GAP_S:
            self._since = inf
        elif levels.at < self._since:
            self._since = levels.at
        self.is_loud = levels.at - self._since >= LOUD_S

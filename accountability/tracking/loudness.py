"""Whether a tag sounds like someone standing on the ground near a receiver, and not on a roof or at a window."""

from dataclasses import dataclass
from math import inf

from accountability.tracking.tuning import DWELL_S, LOUD_DBM, PAUSE_S, ZONE_DBM


@dataclass(slots=True)
class Loudness:
    is_loud: bool = False
    at: float = -inf
    since: float = inf

    def follow(self, at: float, level_dbm: float, needed_dbm: float) -> None:
        if self.is_loud:
            needed_dbm -= LOUD_DBM - ZONE_DBM
        is_held = level_dbm >= needed_dbm and at - self.at <= PAUSE_S
        self.at, self.since = at, min(self.since, at) if is_held else inf
        self.is_loud = at - self.since >= DWELL_S

"""How strongly each side of a post hears one tag just now. An advert that a receiver missed counts against it."""

from dataclasses import dataclass, field, replace
from math import exp, inf
from typing import Self

from accountability.tracking.layout import Placement
from accountability.tracking.tuning import (
    DWELL_S,
    FORGET_S,
    LONGEST_STEP_S,
    MISS_DB,
    MOST_MISS_DB_PER_S,
    SMOOTHING_S,
    UNHEARD_DBM,
)

Readings = list[tuple[Placement, int]]


@dataclass(slots=True)
class Levels:
    inside_dbm: float = UNHEARD_DBM
    outside_dbm: float = UNHEARD_DBM
    heard_since: float = -inf
    # The newest advert: its time, its readings, and the time since the one before.
    at: float = -inf
    inside_reading: float = -inf
    outside_reading: float = -inf
    gap_s: float = inf
    step_s: float = 0.0
    # For each receiver: its mean, the weight behind the mean, its last reading and when, and the adverts missed since.
    _heard: dict[Placement, tuple[float, float, float, float, int]] = field(default_factory=dict)

    def copy(self) -> Self:
        return replace(self)  # `_heard` is replaced, never changed, so it can be shared

    def current(self, at: float) -> tuple[float, float]:
        return (self.inside_dbm, self.outside_dbm) if at - self.at <= DWELL_S else (UNHEARD_DBM, UNHEARD_DBM)

    def update(self, at: float, readings: Readings) -> None:
        self.gap_s = gap_s = at - self.at
        self.step_s = gap_s if gap_s < LONGEST_STEP_S else LONGEST_STEP_S
        self.at = at
        if gap_s > FORGET_S:
            self._heard, self.heard_since = {}, at
        kept = exp(-self.step_s / SMOOTHING_S)
        heard = {placed: (old[0], old[1] * kept, old[2], old[3], old[4] + 1) for placed, old in self._heard.items()}
        inside = outside = -inf
        for placed, rssi_dbm in readings:
            mean, weight, _, _, _ = heard.get(placed, (0.0, 0.0, 0.0, 0.0, 0))
            heard[placed] = (mean + (rssi_dbm - mean) / (weight + 1), weight + 1, rssi_dbm, at, 0)
            if placed.inside:
                inside = rssi_dbm if rssi_dbm > inside else inside
            elif rssi_dbm > outside:
                outside = rssi_dbm
        self._heard, self.inside_reading, self.outside_reading = heard, inside, outside
        inside = outside = UNHEARD_DBM
        for placed, (level, _, last, last_at, missed) in heard.items():
            if missed > 1:
                level = min(level, last) - min(MISS_DB * (missed - 1), MOST_MISS_DB_PER_S * (at - last_at))
            if placed.inside:
                inside = level if level > inside else inside
            elif level > outside:
                outside = level
        self.inside_dbm, self.outside_dbm = inside, outside

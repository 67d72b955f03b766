"""A zone or command post: a strong signal, sustained, puts a tag outside."""

from dataclasses import dataclass, field, replace
from math import inf
from typing import Self

from accountability.tracking.decision import Grade
from accountability.tracking.layout import Post
from accountability.tracking.levels import Levels, Readings
from accountability.tracking.loudness import Loudness
from accountability.tracking.standing import Place, Standing
from accountability.tracking.tuning import DWELL_S, FEWEST_READINGS, LAPSE_S, LOUD_DBM, ZONE_DBM


@dataclass(slots=True)
class ZoneEstimator:
    at: float = -inf
    since: float = -inf
    due: float = inf
    is_clear: bool = True
    _levels: Levels = field(default_factory=Levels)
    _loudness: Loudness = field(default_factory=Loudness)
    _strong_readings: int = 0

    def copy(self) -> Self:
        return replace(self, _levels=self._levels.copy(), _loudness=replace(self._loudness))

    def judge(self, post: Post, at: float, readings: Readings, standing: Standing) -> Place | None:
        levels = self._levels
        levels.update(at, readings)
        self._loudness.follow(at, levels.outside_dbm, LOUD_DBM)
        if levels.outside_dbm < ZONE_DBM or at - self.at > LAPSE_S:
            self._strong_readings = 0
        if levels.outside_dbm < ZONE_DBM or levels.outside_reading < ZONE_DBM:
            return None
        self.since = max(self.since, at - LAPSE_S) if self._strong_readings else at
        self.at = at
        self._strong_readings += 1
        return "outside" if self._strong_readings > FEWEST_READINGS and at - self.since >= DWELL_S else None

    def heard_dbm(self, at: float) -> tuple[float, float]:
        return self._levels.current(at)

    def grade(self, leaving: bool) -> Grade:
        return "loud" if self._loudness.is_loud else "middling"

    def evidence(self) -> str:
        return f"heard at {self._levels.outside_dbm:.0f} dBm for {self.at - self.since:.1f} s"

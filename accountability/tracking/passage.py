"""A BLE tag at a portal. Evidence for each place builds up while the levels favour it, and drains while they do not."""

from dataclasses import dataclass, field, replace
from math import exp, inf
from typing import Self

from accountability.tracking.approach import IN_THE_DOOR_DBM, MARGIN_DB, Approach
from accountability.tracking.decision import Grade
from accountability.tracking.layout import UNCALIBRATED, Post
from accountability.tracking.lean import STAY_S, Lean
from accountability.tracking.levels import FORGET_S, UNHEARD_DBM, Levels, Readings
from accountability.tracking.loudness import Loudness
from accountability.tracking.standing import FROM_YARD_S, Place, Standing

MOST_DB = 12.0  # however clear an advert is, it counts for no more, so evidence always takes time
INSIDE_DB_S, DOOR_DB_S = 2.2, 1.5
ENOUGH_READINGS, READINGS_S = 2.2, 1.5  # readings fade with age, so this takes three or more
WEAKEST_READING_DBM = -82.0  # a fainter one never counts towards an exit
INSIDE_DBM, INSIDE_LEAD_DB, LONE_INSIDE_DBM = -84.0, 10.0, -78.0
DOOR_DB, DOOR_DBM = 4.0, -76.0
# Just after the yard, fainter levels show the way in: they meet at the door, then fade with the inside ahead.
RETURNING_DBM, FADED_DBM = -86.0, -78.0
IN_THE_DOOR_S, ON_THE_SILL_DBM = 15.0, -74.0
PASSAGE_S = 15.0
SETTLED_S, EVIDENCE_S = 1.0, (2.0, 6.0)


@dataclass(slots=True)
class PassageEstimator:
    at: float = -inf
    due: float = inf
    _levels: Levels = field(default_factory=Levels)
    _approach: Approach = field(default_factory=Approach)
    _lean: Lean = field(default_factory=Lean)
    _loudness: Loudness = field(default_factory=Loudness)
    _in_doorway_at: float = -inf
    _outside_db_s: float = 0.0
    _inside_db_s: float = 0.0
    _door_db_s: float = 0.0
    _outside_readings: float = 0.0
    _inside_readings: float = 0.0
    _door_since: float = inf
    _blind_at: float = -inf
    _why: str = ""

    def copy(self) -> Self:
        levels, loudness = self._levels.copy(), replace(self._loudness)
        return replace(
            self, _levels=levels, _approach=replace(self._approach), _lean=replace(self._lean), _loudness=loudness
        )

    def judge(self, post: Post, at: float, readings: Readings, standing: Standing) -> Place | None:
        levels, approach = self._levels, self._approach
        levels.update(at, readings)
        inside_dbm = approach.inside_dbm(levels)
        approach.follow(levels, inside_dbm, post.calibration)
        self._loudness.follow(levels, post.calibration.strong_dbm)
        if levels.inside_dbm >= max(post.calibration.near_dbm, levels.outside_dbm - DOOR_DB):
            self._in_doorway_at = at
        self.at = at
        settled = at - SETTLED_S if at - SETTLED_S > levels.heard_since else levels.heard_since
        inside_worked = post.worked(True, settled, at)
        if levels.gap_s > FORGET_S or not inside_worked:
            self._outside_db_s = self._outside_readings = self._door_db_s = 0.0
            self._blind_at = at
        if levels.gap_s > FORGET_S:
            self._inside_db_s = self._inside_readings = 0.0
            return None
        kept = exp(-levels.step_s / READINGS_S)
        self._inside_readings = self._inside_readings * kept + (levels.inside_reading > -inf)
        self._outside_readings *= kept
        from_yard = standing.from_yard(at)
        is_out = inside_worked and self._weigh_outside(post, inside_dbm, standing)
        is_in = self._weigh_inside(post, inside_dbm, standing, from_yard, settled)
        is_at_door = inside_worked and self._weigh_door(post, inside_dbm, standing, from_yard, settled)
        if is_in and standing.place in ("outside", "door") and at - approach.near_at > FROM_YARD_S:
            standing.went_in = True  # fainter than any entry on the walk test: perhaps only facing the door
            return "door"
        if is_in:
            if standing.place != "inside" and from_yard:
                approach.background_dbm = UNHEARD_DBM  # that was the yard, not a leak
            return "inside"
        if is_out:
            return "outside"
        if is_at_door:
            return "door"
        if standing.went_in or standing.had_wide_margin or not inside_worked or post.calibration is not UNCALIBRATED:
            self._lean.stayed_s = 0.0
        elif self._lean.is_outward(levels, inside_dbm):
            self._why = "steady"
            return "outside"
        return None

    @property
    def since(self) -> float:
        least_s, most_s = EVIDENCE_S
        lasted_s = STAY_S if self._why == "steady" else min(max(4 * self._levels.gap_s, least_s), most_s)
        return max(self.at - lasted_s, self._blind_at if self._blind_at < self.at else self._levels.heard_since)

    @property
    def is_clear(self) -> bool:
        return self._why != "steady"

    def heard_dbm(self, at: float) -> tuple[float, float]:
        return self._levels.current(at)

    def grade(self, leaving: bool) -> Grade:
        if leaving and self.is_clear and self.at - self._in_doorway_at <= PASSAGE_S:
            return "passage"
        return "loud" if self._loudness.is_loud else "middling"

    def evidence(self) -> str:
        if self._why == "steady":
            return f"outside {self._lean.difference_db:.0f} dB above inside, steadily for {STAY_S:.0f} s"
        outside, inside = (
            f"{dbm:.0f} dBm" if dbm > UNHEARD_DBM else "unheard"
            for dbm in (self._levels.outside_dbm, self._levels.inside_dbm)
        )
        return f"outside {outside}, inside {inside}{self._why}"

    def _weigh_outside(self, post: Post, inside_dbm: float, standing: Standing) -> bool:
        levels, approach, calibration = self._levels, self._approach, post.calibration
        needed_dbm = approach.level_needed_dbm(levels.at, standing, calibration)
        margin_db = approach.margin_needed_db(levels.at, levels.outside_dbm, standing)
        spare_db = levels.outside_dbm - max(needed_dbm, inside_dbm + margin_db)
        self._outside_db_s = _built(self._outside_db_s, spare_db, levels.step_s, calibration.exit_db_s)
        if levels.outside_reading < max(needed_dbm, WEAKEST_READING_DBM):
            return False
        self._outside_readings += 1
        if self._outside_db_s < calibration.exit_db_s or self._outside_readings < ENOUGH_READINGS:
            return False
        standing.had_wide_margin |= levels.outside_dbm - inside_dbm >= MARGIN_DB
        passed = standing.went_in and needed_dbm < calibration.strong_dbm
        self._why = f", {levels.at - approach.near_at:.0f} s after passing the inside receiver" if passed else ""
        self._door_db_s = 0.0
        return True

    def _weigh_inside(self, post: Post, inside_dbm: float, standing: Standing, from_yard: bool, settled: float) -> bool:
        levels = self._levels
        lead_db = inside_dbm - levels.outside_dbm
        spare_db = min(inside_dbm - min(INSIDE_DBM, post.calibration.near_dbm), lead_db - INSIDE_LEAD_DB)
        if standing.place == "door" and standing.post == post.name and (standing.went_in or from_yard):
            spare_db = max(spare_db, min(FADED_DBM - levels.outside_dbm, lead_db))
        if spare_db > 0 and not post.worked(False, settled, levels.at):
            spare_db = inside_dbm - LONE_INSIDE_DBM  # a dead receiver's silence gives no lead
        self._inside_db_s = _built(self._inside_db_s, spare_db, levels.step_s, INSIDE_DB_S)
        if self._inside_db_s < INSIDE_DB_S or self._inside_readings < ENOUGH_READINGS or levels.inside_reading == -inf:
            return False
        self._why, self._door_db_s = "", 0.0
        return True

    def _weigh_door(self, post: Post, inside_dbm: float, standing: Standing, from_yard: bool, settled: float) -> bool:
        levels = self._levels
        lead_db = inside_dbm - levels.outside_dbm
        if standing.place == "inside":
            spare_db = min(levels.outside_dbm - DOOR_DBM, DOOR_DB - lead_db)
        else:
            spare_db = min(inside_dbm - (RETURNING_DBM if from_yard else IN_THE_DOOR_DBM), DOOR_DB + lead_db)
        if spare_db > 0 and not post.worked(False, settled, levels.at):
            return False
        self._door_db_s = _built(self._door_db_s, spare_db, levels.step_s, DOOR_DB_S)
        if self._door_db_s < DOOR_DB_S or self._inside_readings < ENOUGH_READINGS:
            return False
        if standing.place != "door":
            self._door_since = levels.at
        if inside_dbm > ON_THE_SILL_DBM or levels.at - self._door_since > IN_THE_DOOR_S:
            standing.went_in = True
        self._why, self._lean.stayed_s = "", 0.0
        return True


def _built(evidence_db_s: float, spare_db: float, step_s: float, enough_db_s: float) -> float:
    evidence_db_s += step_s * (MOST_DB if spare_db > MOST_DB else -MOST_DB if spare_db < -MOST_DB else spare_db)
    return enough_db_s if evidence_db_s > enough_db_s else evidence_db_s if evidence_db_s > 0 else 0.0

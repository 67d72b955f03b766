"""The rules of a BLE portal: from one tag's two levels, advert by advert, to its place. docs/tracker.md explains them.

It holds only numbers, so that benchmarks/tracker_tuning.py can compile this very code to choose its thresholds.
"""

from dataclasses import dataclass
from enum import IntEnum
from math import exp, inf
from typing import NamedTuple

from accountability.tracking.tuning import (
    BACKGROUND_S,
    CLEARLY_DB,
    FEWEST_READINGS,
    FORGET_S,
    GAIN_FADES_DB_PER_S,
    HOLD_S,
    LEAN_DB,
    LEAN_INSIDE_DBM,
    LONGEST_STEP_S,
    LOUD_DBM,
    MOST_GAIN_DB,
    MOST_SPARE_DB,
    NOT_FAINT_DBM,
    PASSAGE_S,
    PAUSE_S,
    SWING_S,
    UNHEARD_DBM,
    WEAKEST_DBM,
    Tuning,
)
from accountability.tracking.yardstick import Yardstick


class Finding(IntEnum):
    NOTHING = 0
    INSIDE = 1
    DOOR = 2
    DOUBT = 3  # no longer plainly outside, though it has not been heard on the sill
    OUTSIDE = 4
    LEANS_OUT = 5


class Advert(NamedTuple):
    """The smoothed levels, and the readings of this advert: minus infinity where it was missed."""

    at: float
    inside_dbm: float
    outside_dbm: float
    inside_reading: float
    outside_reading: float


class SoFar(NamedTuple):
    """What is believed of the tag, from every post."""

    is_in: bool
    is_out: bool
    went_in: bool
    out_at: float  # when it was last plainly outside


@dataclass(slots=True)
class Doorway:
    tuning: Tuning
    yardstick: Yardstick
    may_lean: bool
    # The newest advert. Levels are less the gain, and the lead is the outside's over the inside, less the skew.
    at: float = -inf
    step_s: float = 0.0
    loudest_dbm: float = UNHEARD_DBM  # at the inside receiver, fading slowly
    gain_db: float = 0.0
    inside_dbm: float = 0.0
    outside_dbm: float = 0.0
    lead_db: float = 0.0
    # A last, loud inside reading.
    held_at: float = -inf
    held_dbm: float = UNHEARD_DBM
    held_outside_dbm: float = UNHEARD_DBM
    # The shape of a passage.
    near_at: float = -inf
    sill_at: float = -inf
    out_at: float = -inf
    swing_db: float = 0.0
    background_dbm: float = UNHEARD_DBM
    # The evidence for each finding.
    exit_db_s: float = 0.0
    inside_db_s: float = 0.0
    door_db_s: float = 0.0
    outside_readings: int = 0
    inside_readings: int = 0
    standing_since: float = inf
    stayed_s: float = 0.0
    usual_inside_dbm: float = 0.0
    usual_outside_dbm: float = 0.0

    def judge(self, advert: Advert, so_far: SoFar, inside_worked: bool, outside_worked: bool) -> Finding:
        is_in, is_out, went_in, self.out_at = so_far
        gap_s = advert.at - self.at
        self._measure(advert, gap_s)
        if not outside_worked:
            self.lead_db = self.tuning.sill_dbm - self.inside_dbm  # a dead receiver's silence gives no lead
        self._follow(gap_s)
        if gap_s > FORGET_S or not inside_worked:
            self.exit_db_s, self.outside_readings, self.standing_since = 0.0, 0, inf
        if gap_s > FORGET_S:
            self.inside_db_s, self.door_db_s, self.inside_readings = 0.0, 0.0, 0
        if self._is_inside(advert):
            if self.at - self.out_at <= PASSAGE_S:
                self.background_dbm = UNHEARD_DBM  # that was the yard, and no leak
            self.door_db_s, self.may_lean = 0.0, False
            return Finding.INSIDE
        if inside_worked and self._is_outside(advert, went_in):
            self.door_db_s, self.may_lean = 0.0, False
            return Finding.OUTSIDE
        if is_in and not (inside_worked and outside_worked):
            self.door_db_s = 0.0  # the door is nearer to safety, and it takes both receivers to tell it from the hall
        elif self._is_at_door(advert, is_out):
            self.stayed_s = 0.0
            return Finding.DOOR if self.is_passing() else Finding.DOUBT
        if self.may_lean and inside_worked and gap_s > 0 and self._leans_out(advert, gap_s):
            return Finding.LEANS_OUT
        return Finding.NOTHING

    def is_passing(self) -> bool:
        """Whether the tag was in the doorway a moment ago, and has not been found outside since."""
        return self.at - self.sill_at <= PASSAGE_S and self.sill_at > self.out_at

    def yard_dbm(self) -> float:
        """The level that entries have shown. If they took the tag for fainter than it has proved, so much louder."""
        return self.yardstick.yard_dbm + min(self.gain_db, 0.0) - min(self.yardstick.gain_db, 0.0)

    def loud_dbm(self) -> float:
        """A faint entry never lowers it: someone who came in by another door sounds the same as a faint tag."""
        yard_dbm = self.yard_dbm() - self.tuning.below_yard_db
        return max(LOUD_DBM + max(self.gain_db, 0.0), self.yardstick.leak_dbm + CLEARLY_DB, yard_dbm)

    def _measure(self, advert: Advert, gap_s: float) -> None:
        tuning, (at, inside, outside, inside_reading, _) = self.tuning, advert
        self.at, self.step_s = at, gap_s if gap_s < LONGEST_STEP_S else LONGEST_STEP_S
        self.loudest_dbm = max(self.loudest_dbm - GAIN_FADES_DB_PER_S * gap_s, inside)
        gain_db = max(self.yardstick.gain_db, min(self.loudest_dbm - tuning.loudest_inside_dbm, MOST_GAIN_DB))
        if gain_db < 0:
            gain_db = max(gain_db, min(self.loudest_dbm - NOT_FAINT_DBM, 0.0))
        if inside_reading > -inf:
            self.held_at = at if inside_reading >= LOUD_DBM + gain_db else -inf
            self.held_dbm, self.held_outside_dbm = inside_reading, outside
        elif at - self.held_at < HOLD_S and outside < self.held_outside_dbm + CLEARLY_DB:
            inside = max(inside, self.held_dbm)
        else:
            self.held_at = -inf
        self.gain_db = gain_db
        self.inside_dbm, self.outside_dbm = inside - gain_db, outside - gain_db
        self.lead_db = self.outside_dbm - self.inside_dbm - self.yardstick.skew_db

    def _follow(self, gap_s: float) -> None:
        """Remember what gives a passage its shape."""
        tuning, outside = self.tuning, self.outside_dbm + self.gain_db
        self.swing_db *= exp(-gap_s / SWING_S)
        is_near = self.lead_db <= tuning.near_behind_db and self.inside_dbm >= tuning.near_dbm
        if is_near and self.inside_dbm >= self.yardstick.near_dbm - self.gain_db:
            self.near_at, self.swing_db = self.at, max(self.swing_db, -self.lead_db)
            if self.inside_dbm >= tuning.sill_dbm:
                self.sill_at = self.at
        if gap_s > PAUSE_S:
            faded = exp((PAUSE_S - gap_s) / BACKGROUND_S)
            self.background_dbm = UNHEARD_DBM + (self.background_dbm - UNHEARD_DBM) * faded
        if self.inside_dbm < tuning.sill_dbm or outside < self.background_dbm:  # a wait on the sill is no leak
            self.background_dbm += (outside - self.background_dbm) * min(gap_s, PAUSE_S) / BACKGROUND_S

    def _is_outside(self, advert: Advert, went_in: bool) -> bool:
        tuning, at, gain_db, outside = self.tuning, self.at, self.gain_db, self.outside_dbm
        if self.lead_db <= 0 and self.exit_db_s == 0 and advert.outside_reading - gain_db < WEAKEST_DBM:
            self.standing_since, self.outside_readings = inf, 0  # as below, but quicker for the commonest case
            return False
        # An inside receiver that hears nothing gives a faint tag less of a lead than it has, and a loud one no more.
        lead_db = min(self.lead_db, outside - UNHEARD_DBM) - min(gain_db, 0.0)
        over_entry_db = outside - self.inside_dbm - (self.yardstick.lead_db - tuning.below_lead_db)
        passage_dbm = max(
            tuning.exit_dbm + tuning.exit_db_per_s * (at - self.near_at),
            self.background_dbm - gain_db + tuning.rise_db,
        )
        spare_db = min(outside - passage_dbm, lead_db - max(tuning.wide_lead_db - self.swing_db, tuning.least_lead_db))
        self.exit_db_s = self._built(self.exit_db_s, min(spare_db, over_entry_db), tuning.exit_db_s)
        standing_dbm, needed_lead_db = self._needed_to_stand(went_in)
        is_standing = outside >= standing_dbm and lead_db >= needed_lead_db
        self.standing_since = min(self.standing_since, at) if is_standing else inf
        if not is_standing and self.exit_db_s == 0:
            self.outside_readings = 0
        if advert.outside_reading - gain_db < max(min(passage_dbm, standing_dbm), WEAKEST_DBM):
            return False
        self.outside_readings += 1
        enough = self.exit_db_s >= tuning.exit_db_s or at - self.standing_since >= tuning.standing_s
        return enough and self.outside_readings >= FEWEST_READINGS

    def _needed_to_stand(self, went_in: bool) -> tuple[float, float]:
        """The level and the lead that place a tag outside with no passage."""
        tuning, leak_dbm = self.tuning, self.yardstick.leak_dbm - self.gain_db
        if went_in or self.is_passing():
            entry_lead_db = self.yardstick.lead_db - tuning.below_lead_db - self.yardstick.skew_db
            return max(tuning.strong_dbm, leak_dbm + CLEARLY_DB), max(tuning.standing_lead_db, entry_lead_db)
        if self.at - self.out_at <= PASSAGE_S:
            return WEAKEST_DBM, tuning.least_lead_db
        return max(tuning.arrival_dbm, leak_dbm), tuning.standing_lead_db

    def _is_inside(self, advert: Advert) -> bool:
        tuning = self.tuning
        # Past the sill the tag fades at both receivers, so that any lead will do.
        needed_db = tuning.inside_lead_db if self.inside_dbm >= tuning.sill_dbm else 0.0
        spare_db = -self.lead_db - needed_db if self.is_passing() else -inf
        self.inside_db_s = self._built(self.inside_db_s, spare_db, tuning.inside_db_s)
        if advert.inside_reading == -inf:
            return False
        self.inside_readings += 1
        return self.inside_db_s >= tuning.inside_db_s and self.inside_readings >= FEWEST_READINGS

    def _is_at_door(self, advert: Advert, is_out: bool) -> bool:
        tuning = self.tuning
        if not is_out:
            spare_db = min(self.inside_dbm - tuning.sill_dbm, tuning.door_lead_db - abs(self.lead_db))
        else:  # at any level
            spare_db = (0.0 if self.may_lean else tuning.door_lead_db) - self.lead_db
            if not self.may_lean:
                spare_db = max(spare_db, self.inside_dbm - tuning.doubt_dbm)
            if advert.inside_reading == self.held_at == -inf:
                spare_db = min(spare_db, 0.0)
        self.door_db_s = self._built(self.door_db_s, spare_db, tuning.door_db_s)
        is_no_stray = self.inside_readings >= FEWEST_READINGS or (is_out and self.inside_dbm >= WEAKEST_DBM)
        return self.door_db_s >= tuning.door_db_s and is_no_stray

    def _leans_out(self, advert: Advert, gap_s: float) -> bool:
        step_s = min(gap_s, PAUSE_S)
        self.stayed_s = min(self.stayed_s + step_s, BACKGROUND_S)
        self.usual_inside_dbm += (advert.inside_dbm - self.usual_inside_dbm) * step_s / self.stayed_s
        self.usual_outside_dbm += (advert.outside_dbm - self.usual_outside_dbm) * step_s / self.stayed_s
        return (
            self.stayed_s >= BACKGROUND_S
            and LEAN_INSIDE_DBM[0] <= self.usual_inside_dbm <= LEAN_INSIDE_DBM[1]
            and self.usual_outside_dbm >= max(self.usual_inside_dbm + LEAN_DB, WEAKEST_DBM)
            and advert.outside_reading >= WEAKEST_DBM
            and self.lead_db > 0
        )

    def _built(self, evidence_db_s: float, spare_db: float, enough_db_s: float) -> float:
        if spare_db <= 0 and evidence_db_s == 0:
            return 0.0
        most_db = MOST_SPARE_DB
        evidence_db_s += self.step_s * (
            most_db if spare_db > most_db else -most_db if spare_db < -most_db else spare_db
        )
        return enough_db_s if evidence_db_s > enough_db_s else evidence_db_s if evidence_db_s > 0 else 0.0

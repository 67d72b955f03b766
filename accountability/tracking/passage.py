"""A BLE tag at a portal: feeds the doorway's rules, and says what their findings rest on."""

from copy import copy
from dataclasses import replace
from math import inf
from typing import Self

from accountability.tracking.decision import Grade
from accountability.tracking.doorway import Advert, Doorway, Finding, SoFar
from accountability.tracking.layout import Post
from accountability.tracking.levels import Levels, Readings
from accountability.tracking.loudness import Loudness
from accountability.tracking.standing import Place, Standing
from accountability.tracking.tuning import (
    BACKGROUND_S,
    CLIMB_S,
    DWELL_S,
    FEWEST_READINGS,
    FORGET_S,
    PASSAGE_S,
    PEAK_FADES_DB_PER_S,
    SMOOTHING_S,
    UNHEARD_DBM,
)
from accountability.tracking.twins import Flicker

PLACES: tuple[Place | None, ...] = (None, "inside", "door", "door", "outside", "outside")  # by finding


class PassageEstimator:
    __slots__ = (
        "_blind_at",
        "_calibration",
        "_doorway",
        "_finding",
        "_flicker",
        "_is_walked",
        "_left_at",
        "_levels",
        "_loudness",
        "_peak_at",
        "_peak_dbm",
        "at",
    )
    due = inf

    def __init__(self, post: Post) -> None:
        self.at = self._blind_at = self._left_at = -inf
        self._calibration = calibration = post.calibration
        self._doorway = Doorway(calibration.tuning, calibration.measured, may_lean=not post.is_calibrated)
        self._levels, self._loudness, self._flicker = Levels(), Loudness(), Flicker()
        self._finding, self._is_walked = Finding.NOTHING, post.is_calibrated
        self._peak_at, self._peak_dbm = -inf, UNHEARD_DBM  # at the inside receiver

    def copy(self) -> Self:
        other = copy(self)
        other._doorway, other._levels = replace(self._doorway), self._levels.copy()
        other._loudness, other._flicker = replace(self._loudness), replace(self._flicker)
        return other

    def judge(self, post: Post, at: float, readings: Readings, standing: Standing) -> Place | None:
        levels, doorway = self._levels, self._doorway
        if (calibration := post.calibration) is not self._calibration:
            self._calibration, doorway.tuning, doorway.measured = calibration, calibration.tuning, calibration.measured
            self._is_walked = post.is_calibrated
        levels.update(at, readings)
        self.at = at
        settled = max(at - 2 * SMOOTHING_S, levels.heard_since)
        inside_worked = post.worked(True, settled, at)
        outside_worked = levels.outside_reading > -inf or post.worked(False, settled, at)
        if levels.gap_s > FORGET_S or not inside_worked:
            self._blind_at = at
        if doorway.may_lean and (standing.sent or standing.place == "inside" or standing.out_at > -inf):
            doorway.may_lean = False
        advert = Advert(at, levels.inside_dbm, levels.outside_dbm, levels.inside_reading, levels.outside_reading)
        so_far = SoFar(standing.place == "outside", standing.went_in or standing.sent, standing.out_at)
        finding = doorway.judge(advert, so_far, inside_worked, outside_worked)
        if doorway.sill_at == at and levels.inside_dbm >= self._peak_dbm - PEAK_FADES_DB_PER_S * (at - self._peak_at):
            self._peak_at, self._peak_dbm = at, levels.inside_dbm
        self._loudness.follow(levels, doorway.loud_dbm())
        if self._flicker.shows_twins(levels):
            standing.shared = True
        if finding:
            self._finding = finding
            standing.went_in |= finding is Finding.DOOR
        return PLACES[finding]

    @property
    def since(self) -> float:
        lasted_s = min(max(4 * self._levels.gap_s, DWELL_S), 3 * DWELL_S) if self.is_clear else BACKGROUND_S
        return max(self.at - lasted_s, self._blind_at if self._blind_at < self.at else self._levels.heard_since)

    @property
    def is_clear(self) -> bool:
        return self._finding is not Finding.LEANS_OUT

    def heard_dbm(self, at: float) -> tuple[float, float]:
        return self._levels.current(at)

    def grade(self, leaving: bool) -> Grade:
        if not self.is_clear:
            return "middling"
        if leaving and self._doorway.is_passing():
            self._left_at = self.at
        # A climb from the hall to the window above it has the same shape. The yard's own level tells them apart; and
        # so, where a walk has shown that the sill is heard as such, does leaving it too lately to have climbed.
        # That runs from the peak, since the inside receiver may hear someone again on the floor over it.
        above_any_leak = self._is_walked and self._levels.outside_dbm > self._doorway.measured.leak_dbm
        just_crossed = above_any_leak and self.at - self._peak_at <= CLIMB_S
        if self.at - self._left_at <= PASSAGE_S and (just_crossed or self._loudness.adverts >= FEWEST_READINGS):
            self._left_at = -inf
            return "passage"
        return "loud" if self._loudness.is_loud else "middling"

    def evidence(self) -> str:
        doorway = self._doorway
        if not self.is_clear:
            lead_db = doorway.usual_outside_dbm - doorway.usual_inside_dbm
            return f"outside {lead_db:.0f} dB above inside, steadily for {BACKGROUND_S:.0f} s"
        outside, inside = (
            f"{dbm:.0f} dBm" if dbm > UNHEARD_DBM else "unheard"
            for dbm in (self._levels.outside_dbm, self._levels.inside_dbm)
        )
        levels = f"outside {outside}, inside {inside}"
        if self._finding is Finding.OUTSIDE and doorway.is_passing():
            return f"{levels}, {self.at - doorway.sill_at:.0f} s after passing the inside receiver"
        return f"{levels}: no longer plainly outside" if self._finding is Finding.DOUBT else levels

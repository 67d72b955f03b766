"""A BLE tag at a portal: feeds the doorway's rules, and says what their findings rest on."""

from copy import copy
from dataclasses import replace
from math import inf
from typing import Self

from accountability.tracking.decision import Grade
from accountability.tracking.doorway import Advert, Doorway, Finding, SoFar
from accountability.tracking.entries import EntryMeter
from accountability.tracking.exits import ExitWatch
from accountability.tracking.layout import Post
from accountability.tracking.levels import Levels, Readings
from accountability.tracking.loudness import Loudness
from accountability.tracking.standing import Place, Standing
from accountability.tracking.tuning import BACKGROUND_S, DWELL_S, FORGET_S, SMOOTHING_S, TUNING, UNHEARD_DBM
from accountability.tracking.twins import Flicker
from accountability.tracking.yardstick import NO_ENTRY, raised, yardstick

PLACES: tuple[Place | None, ...] = (None, "inside", "door", "door", "outside", "outside")  # by finding


class PassageEstimator:
    __slots__ = (
        "_blind_at",
        "_doorway",
        "_entered_at",
        "_exit",
        "_finding",
        "_flicker",
        "_judged_by",
        "_lessons",
        "_levels",
        "_loudness",
        "_meter",
        "_tag",
        "at",
        "entry",
    )
    due = inf

    def __init__(self, post: Post, tag: str) -> None:
        self.at = self._blind_at = self._entered_at = -inf
        self.entry = NO_ENTRY  # what this tag's own entries here have shown
        self._tag, self._lessons = tag, post.lessons
        self._judged_by: object = None
        unlearnt = yardstick(post.calibration.measured, NO_ENTRY, TUNING)
        self._doorway = Doorway(TUNING, unlearnt, may_lean=not post.is_calibrated)
        self._levels, self._loudness, self._flicker = Levels(), Loudness(), Flicker()
        self._meter, self._exit = EntryMeter(), ExitWatch(TUNING)
        self._finding = Finding.NOTHING

    def copy(self) -> Self:
        other = copy(self)
        other._doorway, other._levels = replace(self._doorway), self._levels.copy()
        other._loudness, other._flicker = replace(self._loudness), replace(self._flicker)
        other._meter, other._exit = replace(self._meter), replace(self._exit)
        return other

    def judge(self, post: Post, at: float, readings: Readings, standing: Standing) -> Place | None:
        levels, doorway = self._levels, self._doorway
        if self._judged_by != (post.calibration, post.lessons, post.lessons.changes):
            self._take_yardstick(post)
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
        entry = self._meter.follow(advert, standing.went_in, inside_worked and outside_worked)
        if entry is not NO_ENTRY and at > self._entered_at:
            self.entry, self._entered_at = raised(self.entry, entry), at
            self._take_yardstick(post)
        place = standing.place
        so_far = SoFar(place == "inside", place == "outside", standing.went_in or standing.sent, standing.out_at)
        finding = doorway.judge(advert, so_far, inside_worked, outside_worked)
        self._exit.follow(advert, doorway.sill_at == at, doorway.yard_dbm(), doorway.gain_db)
        self._loudness.follow(at, levels.outside_dbm, doorway.loud_dbm())
        if self._flicker.shows_twins(levels):
            standing.shared = True
        if finding:
            self._finding = finding
            standing.went_in |= finding is Finding.DOOR
        return PLACES[finding]

    def teach(self, post: Post) -> bool:
        """Hand this tag's entry to the portal, for others to be judged by. False if the portal knew it."""
        is_own = self._lessons is post.lessons and self._entered_at > post.lessons.restored(self._tag)[0]
        return is_own and post.lessons.learn(self._tag, self.entry)

    def _take_yardstick(self, post: Post) -> None:
        calibration, lessons = post.calibration, post.lessons
        if lessons is not self._lessons:  # a receiver has been moved
            self._lessons, self._meter, self._entered_at = lessons, EntryMeter(), -inf
            self.entry = NO_ENTRY
        if (restored := lessons.restored(self._tag))[0] > self._entered_at:
            self._entered_at, self.entry = restored
        entry = raised(self.entry, lessons.usual(but_for=self._tag))
        self._doorway.tuning = calibration.tuning
        self._doorway.yardstick = yardstick(calibration.measured, entry, calibration.tuning)
        self._judged_by = calibration, lessons, lessons.changes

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
        if self._exit.completes_passage(leaving and self._doorway.is_passing()):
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

"""Measures a tag as it walks in. It knows an entry by its shape, since the levels are what it has to find out."""

from dataclasses import dataclass
from math import exp, inf

from accountability.tracking.doorway import Advert
from accountability.tracking.tuning import (
    DWELL_S,
    ENTRY_ENDS_S,
    ENTRY_FADES_DB_PER_S,
    ENTRY_SMOOTHING_S,
    FAINTEST_SILL_DBM,
    FORGET_S,
    LONGEST_STEP_S,
    TURNED_DB,
    UNHEARD_DBM,
    WEAKEST_DBM,
    YARD_LEAD_DB,
)
from accountability.tracking.yardstick import NO_ENTRY, Entry


@dataclass(slots=True)
class EntryMeter:
    at: float = -inf
    # The levels, smoothed further so that one lucky advert is not taken for the peak.
    inside_dbm: float = UNHEARD_DBM
    outside_dbm: float = UNHEARD_DBM
    # The entry so far.
    in_yard_s: float = 0.0
    yard_dbm: float = UNHEARD_DBM
    lead_db: float = 0.0
    sill_dbm: float = UNHEARD_DBM
    turned_at: float = inf  # when the inside receiver took the lead

    def follow(self, advert: Advert, went_in: bool, both_worked: bool) -> Entry:
        """The entry that has just ended, or NO_ENTRY. A tag that went in may be at a window, which is no yard."""
        entry = NO_ENTRY
        if went_in and self.in_yard_s < DWELL_S:
            return entry
        if advert.at - self.turned_at >= ENTRY_ENDS_S:
            entry = Entry(float(round(self.sill_dbm)), float(round(self.yard_dbm)), float(round(self.lead_db)))
            self._start_again()
        gap_s, self.at = advert.at - self.at, advert.at
        self._smooth(advert, gap_s)
        lead_db = self.outside_dbm - self.inside_dbm
        if not both_worked:
            self._start_again()
        elif lead_db >= YARD_LEAD_DB and not went_in:
            self._follow_yard(lead_db, gap_s)
        elif self.in_yard_s >= DWELL_S and self.yard_dbm >= WEAKEST_DBM:
            self.sill_dbm = max(self.sill_dbm, self.inside_dbm)
            if lead_db <= -TURNED_DB and self.sill_dbm >= FAINTEST_SILL_DBM:
                self.turned_at = min(self.turned_at, self.at)
        return entry

    def _smooth(self, advert: Advert, gap_s: float) -> None:
        if gap_s > FORGET_S:
            self.inside_dbm = self.outside_dbm = UNHEARD_DBM
        share = 1 - exp(-min(gap_s, LONGEST_STEP_S) / ENTRY_SMOOTHING_S)
        self.inside_dbm += (advert.inside_dbm - self.inside_dbm) * share
        self.outside_dbm += (advert.outside_dbm - self.outside_dbm) * share

    def _follow_yard(self, lead_db: float, gap_s: float) -> None:
        """The peaks fade, or the luckiest moment of an hour at the pump would stand for the whole yard."""
        step_s = min(gap_s, ENTRY_SMOOTHING_S)
        self.in_yard_s += step_s
        self.yard_dbm = max(self.yard_dbm - ENTRY_FADES_DB_PER_S * step_s, self.outside_dbm)
        self.lead_db = max(self.lead_db - ENTRY_FADES_DB_PER_S * step_s, lead_db)
        self.sill_dbm, self.turned_at = UNHEARD_DBM, inf

    def _start_again(self) -> None:
        self.in_yard_s, self.yard_dbm, self.lead_db = 0.0, UNHEARD_DBM, 0.0
        self.sill_dbm, self.turned_at = UNHEARD_DBM, inf

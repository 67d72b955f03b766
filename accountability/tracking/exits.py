"""Tells a walk from the sill to the yard from a climb to the window above it, which has much the same shape."""

from dataclasses import dataclass
from math import inf

from accountability.tracking.doorway import Advert
from accountability.tracking.tuning import (
    CLIMB_S,
    FEWEST_READINGS,
    PASSAGE_S,
    PAUSE_S,
    UNHEARD_DBM,
    Tuning,
)


@dataclass(slots=True)
class ExitWatch:
    tuning: Tuning
    at: float = -inf
    left_at: float = -inf
    # The inside receiver's peak. Time runs from there, since it may hear someone again on the floor over it.
    peak_at: float = -inf
    peak_dbm: float = UNHEARD_DBM
    trough_dbm: float = UNHEARD_DBM  # the least since then at the better receiver, less the gain
    short_db: float = inf  # how far the outside level is below the yard's
    in_yard: int = 0  # adverts in a row at the yard's level

    def follow(self, advert: Advert, on_sill: bool, yard_dbm: float, gain_db: float) -> None:
        """`yard_dbm` is what entries have shown, or UNHEARD_DBM if there has been none."""
        tuning, (at, inside_dbm, outside_dbm, _, _) = self.tuning, advert
        if at - self.at > PAUSE_S:
            self.trough_dbm, self.in_yard = UNHEARD_DBM, 0
        self.at = at
        faded_dbm = self.peak_dbm - tuning.peak_fades_db_per_s * (at - self.peak_at)
        if on_sill and inside_dbm >= min(faded_dbm, tuning.beside_dbm + gain_db):
            self.peak_at, self.peak_dbm, self.trough_dbm = at, inside_dbm, inf
        self.trough_dbm = min(self.trough_dbm, max(inside_dbm, outside_dbm) - gain_db)
        if yard_dbm == UNHEARD_DBM:
            yard_dbm = tuning.usual_yard_dbm + gain_db
        self.short_db = yard_dbm - outside_dbm
        self.in_yard = self.in_yard + 1 if self.short_db <= tuning.below_yard_db else 0

    def completes_passage(self, has_just_left: bool) -> bool:
        """Asked whenever the tag is placed outside. True once for each passage."""
        if has_just_left:
            self.left_at = self.at
        # On the way between the two receivers one of them always hears the tag. On the stairs neither may.
        if self.at - self.left_at > PASSAGE_S or self.trough_dbm < self.tuning.trough_dbm:
            return False
        too_soon_for_a_climb = self.at - self.peak_at <= CLIMB_S and self.short_db <= self.tuning.quick_below_yard_db
        if too_soon_for_a_climb or self.in_yard >= FEWEST_READINGS:
            self.left_at = -inf
            return True
        return False

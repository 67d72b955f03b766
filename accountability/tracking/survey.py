"""What a walk measured: the levels on each side and at each exit, the leaks, and each receiver's advert rate."""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from math import inf
from statistics import fmean, median
from typing import NamedTuple

from accountability.tracking.doorway import Advert
from accountability.tracking.layout import ReceiverLayout
from accountability.tracking.levels import Levels
from accountability.tracking.scoring import FOUND_WITHIN_S, Stay
from accountability.tracking.trace import Reading, Side
from accountability.tracking.tuning import (
    BLOCKED_DB,
    CROSSING_S,
    DWELL_S,
    HOLD_S,
    LEAK_LEAD_DB,
    SAME_ADVERT_S,
    TUNING,
    UNHEARD_DBM,
    WEAKEST_DBM,
    Tuning,
)
from accountability.tracking.yardstick import Measured

SIDES: tuple[Side, Side] = ("inside", "outside")


class Moment(NamedTuple):
    """The levels as held over the last second."""

    t: float
    inside_dbm: float
    outside_dbm: float

    @property
    def lead_db(self) -> float:
        return self.outside_dbm - self.inside_dbm


class Exit(NamedTuple):
    """The most that was heard of one: inside up to the sill, and outside after it."""

    inside_dbm: float
    outside_dbm: float
    lead_db: float
    reached_s: float  # from the sill to the loudest moment outside


@dataclass
class Survey:
    leads_db: dict[str, list[float]] = field(default_factory=lambda: {side: [] for side in SIDES})  # by true place
    loudest_dbm: list[tuple[float, float]] = field(default_factory=list)  # for each tag, inside and outside
    exits: list[Exit] = field(default_factory=list)
    leaks: list[Moment] = field(default_factory=list)  # the walker was inside, and the outside had a clear lead
    gaps_s: dict[Side, list[float]] = field(default_factory=lambda: {side: [] for side in SIDES})  # in good range

    def add(self, readings: list[Reading], stays: list[Stay]) -> None:
        """Take in one tag's walk."""
        moments = list(_sustained(list(adverts(readings))))

        def between(since: float, until: float) -> list[Moment]:
            return moments[bisect_left(moments, (since,)) : bisect_left(moments, (until,))]

        for stay in stays:
            if stay.place in self.leads_db:
                heard = (m for m in between(stay.since, stay.until) if max(m[1:]) >= TUNING.near_dbm)
                self.leads_db[stay.place] += [m.lead_db for m in heard]
            if stay.place == "inside":
                settled = between(stay.since + CROSSING_S, stay.until - CROSSING_S)
                self.leaks += [m for m in settled if m.lead_db >= LEAK_LEAD_DB]
            elif stay.place == "outside" and stay.crossed:
                before = between(stay.since - CROSSING_S, stay.since + DWELL_S)
                after = between(stay.since, stay.since + FOUND_WITHIN_S) or [Moment(inf, UNHEARD_DBM, UNHEARD_DBM)]
                inside_dbm = max((m.inside_dbm for m in before), default=UNHEARD_DBM)
                t, _, outside_dbm = max(after, key=lambda m: m.outside_dbm)
                self.exits.append(Exit(inside_dbm, outside_dbm, max(m.lead_db for m in after), t - stay.since))
        if moments:
            self.loudest_dbm.append((max(m.inside_dbm for m in moments), max(m.outside_dbm for m in moments)))
        for side, gaps_s in self.gaps_s.items():
            for a, b in pairwise(reading for reading in readings if reading.side == side):
                if SAME_ADVERT_S < b.t - a.t <= HOLD_S and min(a.rssi_dbm, b.rssi_dbm) >= TUNING.sill_dbm:
                    gaps_s.append(b.t - a.t)

    def usual_exit(self) -> Exit:
        return Exit(*map(median, zip(*self.exits, strict=True)))

    def measured(self, tuning: Tuning = TUNING) -> Measured:
        inside_dbm, outside_dbm = map(median, zip(*self.loudest_dbm, strict=True))
        return Measured(
            gain_db=max(inside_dbm - tuning.loudest_inside_dbm, 0.0),
            skew_db=tuning.skew_share * max(min(outside_dbm - inside_dbm, BLOCKED_DB), 0.0),
            leak_dbm=max((m.outside_dbm for m in self.leaks if m.outside_dbm >= WEAKEST_DBM), default=UNHEARD_DBM),
            near_dbm=self.usual_exit().inside_dbm - tuning.below_walk_db,
        )


def adverts(readings: list[Reading]) -> Iterator[Advert]:
    """One tag's readings, in order of time, as the live tracker's doorway is given them."""
    layout, levels = ReceiverLayout(), Levels()
    for side in SIDES:
        layout.place(side, side, "", None, 0)
    groups: list[list[Reading]] = []
    for reading in readings:
        if not groups or reading.t - groups[-1][0].t >= SAME_ADVERT_S:
            groups.append([])
        groups[-1].append(reading)
    for group in groups:
        levels.update(group[-1].t, [(layout.by_receiver[one.side][0], round(one.rssi_dbm)) for one in group])
        yield Advert(levels.at, levels.inside_dbm, levels.outside_dbm, levels.inside_reading, levels.outside_reading)


def _sustained(heard: list[Advert]) -> Iterator[Moment]:
    for index, advert in enumerate(heard[2:], 2):
        recent = heard[min(bisect_left(heard, (advert.at - 1,)), index - 2) : index + 1]
        yield Moment(advert.at, fmean([a.inside_dbm for a in recent]), fmean([a.outside_dbm for a in recent]))

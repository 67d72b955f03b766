"""Dates a gateway's reports on the server's clock. Pure: time is an argument.

A gateway does not say when it sends, and its wall clock may be wrong, so one post alone cannot show whether it is
fresh. Its clock is believed once several posts have kept step with ours. From then on the quickest post fixes the
offset, and whatever takes longer is dated as the older news that it is.
"""

from collections.abc import Sequence
from typing import NamedTuple

from pydantic import BaseModel

from accountability.setup.gateways.spreading import Timed, spread

SETTLE_S = 5.0  # how long posts must keep step before they are believed
STEADY_S = 0.75  # how far they may wander meanwhile, besides the stamps' own resolution
GAP_S = 3.0  # a working gateway near a beacon is never silent for longer
AGREE_S = 1.5  # two wall clocks this close are both right
STEP_S = 2.0  # a stamp further ahead, or behind those already seen, means that the clock was set
TRANSIT_S = 0.1  # allowed for even the quickest post
DRIFT = 2e-4  # more than any crystal loses
FORGET_S = 600.0
LONGEST_DRAIN_S = 60.0
MOST_HELD = 5000


class Undatable(Exception):
    """The post is no evidence. The message says why."""


class Dated(NamedTuple):
    times: list[float | None]  # None for a stamp that cannot be right
    since: float  # the gateway was hearing, with no break, from `since` to `until`
    until: float
    resolution_s: float


class Trial(BaseModel):
    since: float
    last: float
    low: float
    high: float


class Timing(BaseModel):
    """What is known of one gateway's clock. `newest` is on that clock; other times are on the server's."""

    offset_s: float | None = None
    newest: float = 0.0
    arrived: float | None = None
    covered: float | None = None
    trial: Trial | None = None
    wary_until: float = 0.0
    held: list[Timed] = []  # of the second `newest`, with its stamp for their time

    def date(self, stamps: Sequence[float], arrival: float, wall: float) -> Dated:
        """`arrival` and `wall` are the server's steady and wall clocks as the post came."""
        resolution_s = 0.0 if any(stamp % 1 for stamp in stamps) else 1.0
        offset_s = self._known_offset(stamps, arrival)
        if offset_s is None or (arrival - max(stamps) - offset_s > GAP_S and abs(max(stamps) - wall) <= AGREE_S):
            offset_s = self._learn(max(stamps), arrival, wall, resolution_s)
        self.newest = max(stamp for stamp in stamps if stamp + offset_s <= arrival + STEP_S)
        self.offset_s, self.arrived, self.trial = min(offset_s, arrival - self.newest), arrival, None
        # A whole second is rounded down, which the offset has absorbed: err towards older.
        shift_s = self.offset_s - resolution_s - TRANSIT_S
        oldest = self.newest - FORGET_S
        times = [stamp + shift_s if oldest <= stamp <= self.newest else None for stamp in stamps]
        return self._span(times, resolution_s)

    def date_unstamped(self, count: int, arrival: float) -> Dated:
        """With no stamps, a post is dated one post early, in case that one was slow. A silence may mean a backlog."""
        before, self.arrived, self.offset_s = self.arrived, arrival, None
        if before is None or not 0 <= arrival - before <= GAP_S:
            silence_s = 0.0 if before is None or arrival - before > FORGET_S else arrival - before
            owed_s = silence_s + max(0.0, self.wary_until - arrival)
            self.wary_until = arrival + min(max(SETTLE_S, owed_s), LONGEST_DRAIN_S)
        if before is None or arrival < self.wary_until:
            raise Undatable("It sends no time stamps, so after a silence it is ignored until any backlog has passed.")
        since, until = self._span([before], 0.0)[1:3]
        return Dated([since] * count, since, until, until - since)

    def settle(self, sightings: Sequence[Timed], dated: Dated) -> list[Timed]:
        """Those that can be handed over, each at its own time. A whole second waits until all of it has come."""
        if self.offset_s is None:  # no stamps
            return spread(sightings, dated.resolution_s)
        held = [each._replace(at=dated.until - round(self.newest - each.at, 3)) for each in self.held]
        if not dated.resolution_s:
            self.held = []
            return [each for each in held if each.at <= dated.until] + list(sightings)
        seconds = [(each, round(each.at - dated.until)) for each in (*held, *sightings)]
        self.held = [each._replace(at=self.newest) for each, second in seconds if second >= 0][:MOST_HELD]
        return spread([each._replace(at=dated.until + second) for each, second in seconds if second < 0], 1.0)

    def _known_offset(self, stamps: Sequence[float], arrival: float) -> float | None:
        if self.offset_s is None or self.arrived is None or not 0 <= arrival - self.arrived <= FORGET_S:
            return None
        offset_s = self.offset_s + DRIFT * (arrival - self.arrived)
        possible = [stamp for stamp in stamps if stamp + offset_s <= arrival + STEP_S]
        if len(possible) * 2 < len(stamps) or max(possible) < self.newest - STEP_S:
            return None
        return offset_s

    def _learn(self, newest: float, arrival: float, wall: float, resolution_s: float) -> float:
        seen_s, trial = arrival - newest, self.trial
        if abs(newest - wall) <= AGREE_S:
            self.held = []
            return seen_s
        if trial:
            trial.low, trial.high = min(trial.low, seen_s), max(trial.high, seen_s)
        if not trial or not 0 <= arrival - trial.last <= GAP_S or trial.high - trial.low > STEADY_S + resolution_s:
            trial = self.trial = Trial(since=arrival, last=arrival, low=seen_s, high=seen_s)
        trial.last = arrival
        if arrival - trial.since < SETTLE_S:
            raise Undatable(f"Its clock is not known yet. That takes {SETTLE_S:.0f} s of steady posts.")
        self.covered, self.held = None, []
        return trial.low

    def _span(self, times: list[float | None], resolution_s: float) -> Dated:
        known = sorted(time for time in times if time is not None)
        until = since = known[-1]
        for time in reversed(known):
            if since - time > GAP_S:
                break
            since = time
        if self.covered is not None and since - self.covered <= GAP_S:
            since = min(self.covered, until)
        self.covered = until
        return Dated(times, since, until, resolution_s)

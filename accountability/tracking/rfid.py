"""A passive UHF tag at a portal: the order of its bursts of reads gives the direction."""

from dataclasses import dataclass, replace
from math import inf
from typing import Self

from accountability.tracking.decision import Grade
from accountability.tracking.layout import Post
from accountability.tracking.levels import Readings
from accountability.tracking.standing import Place, Standing
from accountability.tracking.tuning import (
    BURST_GAP_S,
    DWELL_S,
    FEWEST_READINGS,
    IN_THE_BEAM_DBM,
    LAPSE_S,
    PASSAGE_S,
    ROUND_S,
    UNHEARD_DBM,
    WEAKEST_READ_DBM,
)


@dataclass(frozen=True, slots=True)
class _Burst:
    since: float = -inf
    at: float = -inf
    reads: int = 0
    strongest_dbm: float = UNHEARD_DBM

    def extended(self, at: float, rssi_dbm: float) -> "_Burst":
        if at - self.at > BURST_GAP_S:
            return _Burst(at, at, 1, rssi_dbm)
        return _Burst(self.since, at, self.reads + 1, max(self.strongest_dbm, rssi_dbm))


@dataclass(slots=True)
class RfidEstimator:
    at: float = -inf
    since: float = -inf
    due: float = inf
    is_clear: bool = True
    _inside: _Burst = _Burst()
    _outside: _Burst = _Burst()
    _inside_at: float = -inf  # the last read there that was no stray
    _since_inside: _Burst = _Burst()  # the reads outside after that
    _beyond: _Burst = _Burst()  # the last whole burst of those
    _outside_at: float = -inf
    _why: str = ""

    def copy(self) -> Self:
        return replace(self)

    def judge(self, post: Post, at: float, readings: Readings, standing: Standing) -> Place | None:
        if not readings:
            self.due = inf
            return self._settled(post, at, standing)
        found: Place | None = None
        for placed, rssi_dbm in readings:
            if placed.inside:
                found = self._read_inside(at, rssi_dbm, standing) or found
            elif rssi_dbm >= WEAKEST_READ_DBM:
                self._read_outside(at, rssi_dbm)
        return found

    def heard_dbm(self, at: float) -> tuple[float, float]:
        inside, outside = self._inside, self._outside
        return (
            inside.strongest_dbm if at - self._inside_at < ROUND_S else UNHEARD_DBM,
            outside.strongest_dbm if at - self._outside_at <= 2 * ROUND_S else UNHEARD_DBM,
        )

    def grade(self, leaving: bool) -> Grade:
        beyond = self._beyond
        if leaving and beyond.since - self._inside_at <= PASSAGE_S:
            return "passage"
        return "loud" if beyond.at - beyond.since >= DWELL_S else "middling"

    def evidence(self) -> str:
        return self._why

    def _read_inside(self, at: float, rssi_dbm: float, standing: Standing) -> Place | None:
        self._inside = burst = self._inside.extended(at, rssi_dbm)
        if burst.reads < FEWEST_READINGS - 1:
            return None
        # Two reads cannot place a tag inside, but they are enough to hold back an exit, or to doubt one.
        self._inside_at, self._since_inside, self._beyond = at, _Burst(), _Burst()
        self.due = min(self.due, at + ROUND_S)
        if burst.reads < FEWEST_READINGS:
            coming_in = standing.place == "outside" and at - self._outside_at <= PASSAGE_S / 2
            return self._find("door", burst, "outside antenna, then 2 reads on the inside one") if coming_in else None
        standing.went_in = True
        if at - self._outside_at >= ROUND_S:
            return self._find("inside", burst, f"{burst.reads} reads on the inside antenna alone")
        return self._find("door", burst, "read on both antennas")

    def _read_outside(self, at: float, rssi_dbm: float) -> None:
        self._outside = self._outside.extended(at, rssi_dbm)
        if self._outside.reads >= FEWEST_READINGS - 1:
            self._outside_at = at
        self._since_inside = burst = self._since_inside.extended(at, rssi_dbm)
        if burst.reads >= FEWEST_READINGS and burst.strongest_dbm >= IN_THE_BEAM_DBM:
            self.due = min(self.due, at + ROUND_S) if self._beyond.reads else at + ROUND_S
            self._beyond = burst

    def _settled(self, post: Post, now: float, standing: Standing) -> Place | None:
        inside, beyond = self._inside, self._beyond
        if not beyond.reads:
            if inside.reads < FEWEST_READINGS:
                return None
            if inside.at - max(self._outside_at, inside.since) > 0 and now - self._outside_at >= ROUND_S:
                return self._find("inside", inside, f"{inside.reads} reads, ending on the inside antenna")
            return self._find("door", inside, "read on both antennas")
        if not post.worked(True, beyond.since, now):
            return None
        if beyond.since - self._inside_at <= PASSAGE_S:
            why = f"inside antenna, then {beyond.reads} reads on the outside antenna alone"
        elif not (standing.went_in or standing.sent) or beyond.at - beyond.since >= DWELL_S:
            why = f"{beyond.reads} reads on the outside antenna alone"
        else:
            return self._find("door", beyond, f"{beyond.reads} reads on the outside antenna, with no passage")
        return self._find("outside", beyond, why)

    def _find(self, place: Place, burst: _Burst, why: str) -> Place:
        self.at, self.since, self._why = burst.at, max(burst.since, burst.at - LAPSE_S), why
        return place

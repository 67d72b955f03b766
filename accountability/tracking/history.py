"""One tag's recent sightings, kept so that a late one can be fitted in and the rest judged again."""

from array import array
from bisect import bisect_left, bisect_right
from math import inf

from accountability.tracking.belief import Belief
from accountability.tracking.decision import Decision
from accountability.tracking.layout import Placement, Post
from accountability.tracking.levels import Readings
from accountability.tracking.standing import Assumption
from accountability.tracking.tuning import SAME_ADVERT_S

# A sighting is one 64-bit integer, which sorts by time: milliseconds, then the placement's number, then -RSSI.
_TIME_BITS, _PLACEMENT_BITS, _PLACEMENT_MASK, _RSSI_MASK = 28, 8, 0xFFFFF, 0xFF
LATEST_S = 3e7
SAME_ADVERT_MS = round(SAME_ADVERT_S * 1000)
MOST_WAITING, MOST_ASSUMED, MOST_SENDINGS = 4096, 8, 16
CHECKPOINT_EVERY, DENSE_CHECKPOINTS, SPARSE_EVERY = 96, 4, 768  # counted in sightings


def pack(placed: Placement, rssi_dbm: float, at: float) -> int:
    return round(at * 1000) << _TIME_BITS | placed.number << _PLACEMENT_BITS | round(-rssi_dbm)


def time_of(sighting: int) -> float:
    return (sighting >> _TIME_BITS) / 1000


def _first_at(at: float) -> int:
    return round((LATEST_S if at > LATEST_S else -LATEST_S if at < -LATEST_S else at) * 1000) << _TIME_BITS


class History:
    def __init__(self, tag: str, placements: list[Placement]) -> None:
        self.belief = Belief(tag)
        self.waiting: list[int] = []
        self.stale_from = inf  # the belief has not taken in something from this time on
        self._placements = placements
        self._log = array("q")
        self._judged_until = -inf
        # Each is the belief before anything from its time on. The first marks how far back the log reaches.
        self._checkpoints: list[tuple[float, Belief]] = [(-inf, Belief(tag))]
        self._since_checkpoint = 0
        self._assumed: list[Assumption] = []
        self._sendings: list[tuple[float, bool]] = []

    def __len__(self) -> int:
        return len(self._log)

    @property
    def last_decision(self) -> Decision | None:
        """The one that stands, whether it was made here or elsewhere."""
        decision = self.belief.decision
        if not self._assumed or (decision and decision.at > self._assumed[-1].at):
            return decision
        place, at, post = self._assumed[-1]
        return Decision(self.belief.tag, place, at, at, post, "portal", "late sightings undo a change of place")

    @property
    def is_sent(self) -> bool:
        return bool(self._sendings) and self._sendings[-1][1]

    def remember_from(self, at: float) -> None:
        """Before this, the tag may have been heard and forgotten. Call it before judging anything."""
        self.belief.silences.heard_at = self._checkpoints[0][1].silences.heard_at = at

    def assume(self, assumed: Assumption) -> None:
        """Hold the belief to a place decided elsewhere, unless the sightings come to it by themselves."""
        self._assumed = [*self._assumed[1 - MOST_ASSUMED :], assumed]
        if assumed.at < self._judged_until:
            self.doubt(assumed.at)

    def send(self, at: float, sent: bool) -> None:
        """From `at` on its owner is, or is no longer, someone who was sent in."""
        if sent != self.is_sent:
            self._sendings = [*(s for s in self._sendings[1 - MOST_SENDINGS :] if s[0] < at), (at, sent)]

    def doubt(self, since: float) -> None:
        if since <= self._judged_until:
            self.stale_from = min(self.stale_from, since)

    def judge(self, until: float) -> list[Decision]:
        """Take in the waiting sightings that were heard up to `until`."""
        self.waiting.sort()
        count = bisect_left(self.waiting, _first_at(until + 0.001))
        ready, self.waiting = self.waiting[:count], self.waiting[count : count + MOST_WAITING]
        log, start, late = self._log, len(self._log), _first_at(self._judged_until + 0.001)
        for sighting in ready:
            if sighting < late:
                start += self._insert(sighting, start)
            elif not log or sighting != log[-1]:
                log.append(sighting)
        return self._fold(start, until)

    def judge_again(self) -> tuple[list[Decision], int]:
        """Every decision from before `stale_from` on, as it should have been, and how many sightings that took."""
        index = max(bisect_right(self._checkpoints, self.stale_from, key=lambda point: point[0]) - 1, 0)
        since, belief = self._checkpoints[index]
        del self._checkpoints[index + 1 :]
        start, until = bisect_left(self._log, _first_at(since)), self._judged_until
        self.belief, self.stale_from, self._since_checkpoint = belief.copy(), inf, 0
        self._judged_until = since - 0.001
        return self._fold(start, until), len(self._log) - start

    def trim(self, most: int) -> None:
        while len(self._log) > most and len(self._checkpoints) > 1:
            del self._checkpoints[0]
            del self._log[: bisect_left(self._log, _first_at(self._checkpoints[0][0]))]

    def _insert(self, sighting: int, judged: int) -> bool:
        at, log = time_of(sighting), self._log
        first, last = (bisect_left(log, _first_at(t), 0, judged) for t in (at, at + 0.001))
        if at < self._checkpoints[0][0] or sighting in log[first:last] or sighting in log[judged:]:
            return False
        if last == judged and at == self._judged_until:
            log.append(sighting)  # the same advert at another receiver: still in order
            return False
        log.insert(last, sighting)
        self.doubt(at)
        return True

    def _fold(self, index: int, until: float) -> list[Decision]:
        log, placements, end = self._log, self._placements, len(self._log)
        decisions: list[Decision] = []
        while index < end:
            first_ms, start = log[index] >> _TIME_BITS, index
            advert: dict[Post, Readings] = {}
            next_advert = first_ms + SAME_ADVERT_MS << _TIME_BITS
            while index < end and (sighting := log[index]) < next_advert:
                placed = placements[sighting >> _PLACEMENT_BITS & _PLACEMENT_MASK]
                advert.setdefault(placed.post, []).append((placed, -(sighting & _RSSI_MASK)))
                index += 1
            self._step(first_ms / 1000, (log[index - 1] >> _TIME_BITS) / 1000, advert, decisions)
            self._since_checkpoint += index - start
        if (due := self.belief.due) <= until:
            self.belief.settle(until, decisions)
            self._judged_until = max(self._judged_until, round(until, 3), due)
        return self._after_assumed(decisions)

    def _step(self, first: float, last: float, advert: dict[Post, Readings], decisions: list[Decision]) -> None:
        belief = self.belief
        if belief.due < first:
            belief.settle(first, decisions)
        if self._assumed and belief.assumed_at < self._assumed[-1].at:
            self._assumed = [a for a in self._assumed if not belief.assumed_at < a.at < last or belief.assume(a)]
        if self._since_checkpoint >= CHECKPOINT_EVERY and first > self._judged_until:
            self._checkpoint(first)
        if self._sendings:
            belief.standing.sent = next((sent for at, sent in reversed(self._sendings) if at <= last), False)
        belief.hear(last, advert, decisions)
        self._judged_until = last

    def _checkpoint(self, at: float) -> None:
        points = self._checkpoints
        points.append((at, self.belief.copy()))
        self._since_checkpoint = 0
        if len(points) > DENSE_CHECKPOINTS + 1:
            older, old = (bisect_left(self._log, _first_at(points[-DENSE_CHECKPOINTS - n][0])) for n in (2, 1))
            if old - older < SPARSE_EVERY:
                del points[-DENSE_CHECKPOINTS - 1]

    def _after_assumed(self, decisions: list[Decision]) -> list[Decision]:
        return [d for d in decisions if d.at > self._assumed[-1].at] if self._assumed else decisions

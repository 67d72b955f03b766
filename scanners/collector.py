"""Gathers what the sources report into batches."""

import secrets
from collections import deque
from collections.abc import Callable, Mapping, Sequence

from scanners import clock
from scanners.health import Health
from scanners.parcel import Parcel
from scanners.wire import ReceiverStatus, possible_rssi

BATCH_SIGHTINGS = 2000
STALL_S = 2.0
CATCH_UP_S = 1.0
BATTERY_EVERY_S = 10.0


class Collector:
    """The node's `Sink`. Call it from the event loop only."""

    def __init__(
        self, receivers: Mapping[str, str], now: Callable[[], float] = clock.now, proven: Sequence[str] = ()
    ) -> None:
        """`receivers` gives each one's kind by its id. Those that are `proven` have a reference beacon."""
        self._now, self._proven = now, list(proven)
        # New for every run, so that a lost or restored spool can never make a new batch look like a repeat.
        self._boot = secrets.token_hex(8)
        self._seq = 0
        self.opened_at = self._batteries_at = now()
        self.closed: deque[Parcel] = deque()
        self._health = {receiver: Health(receiver, kind, self.opened_at) for receiver, kind in receivers.items()}
        self._sightings: list[tuple[str, str, float, float]] = []
        self._senders: list[int] = []
        self._batteries: dict[str, int] = {}
        self._ticked_at: float | None = None
        self._stalled_at = self._caught_up_at = float("-inf")

    def hear(self, receiver: str, tag: str, rssi_dbm: float, at: float | None = None, sender: int = 0) -> None:
        if not possible_rssi(rssi_dbm):
            return
        now = self._now()
        latest = self._stalled_at if self._catching_up(now) else now
        self._health[receiver].heard += 1
        self._sightings.append((receiver, tag, rssi_dbm, round(latest if at is None else min(at, latest), 3)))
        self._senders.append(sender)
        if len(self._sightings) >= BATCH_SIGHTINGS:
            self.close()

    def battery(self, tag: str, mv: int) -> None:
        if len(self._batteries) < BATCH_SIGHTINGS:
            self._batteries[tag] = mv

    def vouch(self, receiver: str) -> None:
        now = self._now()
        if not self._catching_up(now):
            self._health[receiver].vouch(now)

    def fail(self, receiver: str, why: str) -> None:
        self._health[receiver].fail(why)

    def tick(self) -> bool:
        """Call it many times a second. True if the open batch has news: a sighting, or a change of health."""
        now = self._now()
        self._catching_up(now)
        self._ticked_at = now
        for health in self._health.values():
            health.check(now)
        return bool(self._sightings) or any(health.changed for health in self._health.values())

    def close(self) -> None:
        """Ends the open batch, and adds it to `closed`."""
        now = self._now()
        reports = {receiver: health.report(now) for receiver, health in self._health.items()}
        self._seq += 1
        batch = {
            "boot": self._boot,
            "seq": self._seq,
            "since": round(self.opened_at, 3),
            "at": round(now, 3),
            "receivers": {receiver: ok for receiver, (ok, _, _) in reports.items()},
            "spans": {receiver: (round(since, 3), round(until, 3)) for receiver, (_, since, until) in reports.items()},
            "sightings": self._sightings,
        }
        if any(self._senders):
            batch["senders"] = self._senders
        if self._proven:
            batch["proven"] = self._proven
        if self._batteries and now >= self._batteries_at:
            batch["batteries"], self._batteries, self._batteries_at = self._batteries, {}, now + BATTERY_EVERY_S
        self._sightings, self._senders, self.opened_at = [], [], now
        self.closed.append(Parcel(clock.clock_id(), batch))

    def status(self) -> dict[str, ReceiverStatus]:
        now = self._now()
        return {receiver: health.status(now) for receiver, health in self._health.items()}

    def _catching_up(self, now: float) -> bool:
        # What queued up while this process stood still may have been heard at any time since it stopped.
        if self._ticked_at is not None and now - self._ticked_at > STALL_S:
            if self._ticked_at >= self._caught_up_at:
                self._stalled_at = self._ticked_at
            self._caught_up_at, self._ticked_at = now + CATCH_UP_S, now
            for health in self._health.values():
                health.fail("The node stood still for some seconds: it is overloaded, or was asleep.")
        return now < self._caught_up_at

"""A sink that counts what is heard and sends nothing, for `listen` and `doctor`."""

import asyncio
import statistics
from collections import defaultdict, deque
from collections.abc import AsyncIterator, Container, Sequence
from contextlib import asynccontextmanager, suppress
from typing import NamedTuple

from scanners import clock
from scanners.config import Receiver
from scanners.delivery import CLOSE_DBM, Delivery, delivery
from scanners.health import STARTING, one_line
from scanners.sources.wiring import run_sources
from scanners.wire import possible_rssi

SLOW_PER_S = 1.0


class Heard(NamedTuple):
    receiver: str
    tag: str
    rssi_dbm: float  # the median
    per_s: float
    age_s: float


class Close(NamedTuple):
    """What a receiver made of the tag that was held close to it."""

    per_s: float
    delivery: Delivery | None

    def __str__(self) -> str:
        return str(self.delivery or f"{self.per_s:.1f} adverts a second")


class Tally:
    def __init__(self, receivers: Sequence[Receiver], window_s: float) -> None:
        self.faults: dict[str, str | None] = {receiver.id: STARTING for receiver in receivers}
        self.lapses: dict[str, str] = {}  # faults that came after it had worked
        self.batteries: dict[str, int] = {}
        self._window_s = window_s
        self._untimed = {each.id for each in receivers if each.kind == "esphome"}  # it sends adverts in clumps
        self._working_since: dict[str, float] = {}
        self._reads: dict[tuple[str, str], deque[tuple[float, float]]] = defaultdict(deque)

    def hear(self, receiver: str, tag: str, rssi_dbm: float, at: float | None = None, sender: int = 0) -> None:
        if possible_rssi(rssi_dbm):
            self._working_since.setdefault(receiver, clock.now())
            self._reads[receiver, tag].append((clock.now() if at is None else at, rssi_dbm))

    def battery(self, tag: str, mv: int) -> None:
        self.batteries[tag] = mv

    def vouch(self, receiver: str) -> None:
        self._working_since.setdefault(receiver, clock.now())
        self.faults[receiver] = None

    def fail(self, receiver: str, why: str) -> None:
        if self.faults[receiver] is None:
            self.lapses[receiver] = one_line(why)
        self.faults[receiver] = one_line(why)

    def heard(self) -> list[Heard]:
        """Each tag at each receiver, within the window."""
        now, rows = clock.now(), []
        for (receiver, tag), reads in sorted(self._reads.items()):
            while reads and now - reads[0][0] > self._window_s:
                reads.popleft()
            if not reads:
                del self._reads[receiver, tag]
                continue
            median_dbm = statistics.median(rssi_dbm for _, rssi_dbm in reads)
            rows.append(Heard(receiver, tag, median_dbm, len(reads) / self._span_s(receiver), now - reads[-1][0]))
        return rows

    def close(self, receiver: str, interval_s: float | None = None) -> Close | None:
        """None if no tag is close. Of several, the quickest: it gives the most to judge by."""
        rows = [row for row in self.heard() if row.receiver == receiver and row.rssi_dbm >= CLOSE_DBM]
        if not rows:
            return None
        row = max(rows, key=lambda row: row.per_s)
        if receiver in self._untimed and interval_s is None:
            return Close(row.per_s, None)
        times = [at for at, _ in self._reads[receiver, row.tag]]
        return Close(row.per_s, delivery(times, self._span_s(receiver), interval_s))

    async def started(self, patience_s: float) -> None:
        """Waits until each receiver has said how it is."""
        ends_at = clock.now() + patience_s
        while STARTING in self.faults.values() and clock.now() < ends_at:  # noqa: ASYNC110
            await asyncio.sleep(0.1)

    def _span_s(self, receiver: str) -> float:
        return max(1.0, min(self._window_s, clock.now() - self._working_since[receiver]))


@asynccontextmanager
async def tallying(receivers: Sequence[Receiver], enrolled: Container[str], window_s: float) -> AsyncIterator[Tally]:
    tally = Tally(receivers, window_s)
    sources = asyncio.create_task(run_sources(receivers, tally, enrolled, show_references=True))
    try:
        yield tally
    finally:
        sources.cancel()
        with suppress(asyncio.CancelledError):
            await sources

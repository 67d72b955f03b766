"""A sink that counts what is heard and sends nothing, for `listen` and `doctor`."""

import asyncio
import statistics
from collections import defaultdict, deque
from collections.abc import AsyncIterator, Container, Sequence
from contextlib import asynccontextmanager, suppress
from typing import NamedTuple

from scanners import clock
from scanners.config import Receiver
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


class Tally:
    def __init__(self, receivers: Sequence[Receiver], window_s: float) -> None:
        self.faults: dict[str, str | None] = {receiver.id: STARTING for receiver in receivers}
        self.lapses: dict[str, str] = {}  # faults that came after it had worked
        self.batteries: dict[str, int] = {}
        self._window_s = window_s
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
            span_s = max(1.0, min(self._window_s, now - self._working_since[receiver]))
            median_dbm = statistics.median(rssi_dbm for _, rssi_dbm in reads)
            rows.append(Heard(receiver, tag, median_dbm, len(reads) / span_s, now - reads[-1][0]))
        return rows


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

"""Gets every batch to the server at least once: the present first, and the backlog beside it, oldest first.

While the server answers promptly, batches never touch the disk. One that is not acknowledged in time is spooled.
After a takeover, so is the last minute of those that were.
"""

import asyncio
import logging
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import TypeVar

from scanners import clock
from scanners.collector import Collector
from scanners.enrolment import Enrolment
from scanners.health import one_line
from scanners.link import TIMEOUT_S, Link, Refused, Undelivered
from scanners.parcel import Parcel
from scanners.recent import Recent
from scanners.servers import Servers
from scanners.spool import LIMIT_BYTES, Spool
from scanners.wire import Answer, Status

log = logging.getLogger(__name__)
T = TypeVar("T")

TICK_S = 0.05
BATCH_S = 0.1
HEARTBEAT_S = 1.0 - TICK_S
SPOOL_AFTER_S = 0.5
QUIET_OUTAGE_BATCH_S = 10.0
RETRY_S = 0.5
LOOK_S = 2.0  # for a standby that has taken over from a server that does not know it
BROWSE_EVERY_S = 5.0


class Uplink:
    def __init__(self, collector: Collector, link: Link, spool: Path, limit_bytes: int = LIMIT_BYTES) -> None:
        self.enrolment = Enrolment(spool)
        self.spool = Spool(spool, limit_bytes)
        self._collector, self._link = collector, link
        self._servers, self._recent = Servers(link, spool), Recent()
        self._serving: tuple[str, int] | None = None  # the address and term of the server that answered last
        self._version = version("parboard")
        self._disk = ThreadPoolExecutor(1, "spool")  # a card can stall for seconds, and the radio must not wait
        collector.close()
        self._greeting = collector.closed.pop()
        self._unspooled = [self._greeting] if self._greeting.sightings else []
        self._inherited_id = 0
        self._present: Parcel | None = None
        self._sending: Parcel | None = None
        self._has_present, self._online, self._enrolment_changed = asyncio.Event(), asyncio.Event(), asyncio.Event()
        self._offline_since: float | None = None
        self._echo: tuple[float, float] | None = None
        self._refusal: str | None = None
        self._complaints: dict[str, tuple[str, float]] = {}

    async def run(self) -> None:
        """Runs until it is cancelled, and then spools whatever is left."""
        try:
            async with asyncio.TaskGroup() as tasks:
                for job in (self._close_batches, self._send_present, self._send_backlog, self._follow_enrolment):
                    tasks.create_task(job())
                tasks.create_task(self._follow_server())
                tasks.create_task(self._browse())
        finally:
            if self._collector.tick():
                self._collector.close()
            for parcel in (*self._unspooled, *self._collector.closed):
                self._disk.submit(self.spool.put, parcel)
            self._disk.submit(self.spool.close)
            self._disk.shutdown()
            await self._link.close()

    async def _close_batches(self) -> None:
        while True:
            await asyncio.sleep(TICK_S)
            news, now = self._collector.tick(), clock.now()
            if now - self._collector.opened_at >= self._batch_length_s(news, now):
                self._collector.close()
            while self._collector.closed:
                self._present = self._collector.closed.popleft()
                self._unspooled.append(self._present)
                self._has_present.set()
            offline = self._offline_since is not None
            while self._unspooled and (offline or now - self._unspooled[0].batch["at"] >= SPOOL_AFTER_S):
                self._disk.submit(self.spool.put, self._unspooled.pop(0))

    def _batch_length_s(self, news: bool, now: float) -> float:
        if news:
            return BATCH_S if self._present is None else SPOOL_AFTER_S
        if self._offline_since is None:
            return HEARTBEAT_S
        # A node that is left on in the station should not wear its card out with heartbeats.
        return min(max(HEARTBEAT_S, (now - self._offline_since) / 10), QUIET_OUTAGE_BATCH_S)

    async def _send_present(self) -> None:
        # An empty batch goes first, so that no sighting is ever sent without an echo to date it by.
        await self._persist(lambda: self._greeting)
        self._inherited_id = await self._on_disk(lambda: self.spool.last_id)
        while await self._has_present.wait():
            sent = await self._persist(lambda: self._present)
            if not self._online.is_set():
                log.info("Connected to %s.", self._link.server)
                self._online.set()
            self._offline_since = None
            if self._present is sent:
                self._present = None
                self._has_present.clear()

    async def _persist(self, choose: Callable[[], Parcel | None]) -> Parcel:
        while True:
            parcel = self._sending = choose()
            assert parcel is not None
            try:
                await self._deliver(parcel, TIMEOUT_S)
            except Undelivered as error:
                self._complain("link", f"{error} Sightings are being kept.")
                self._online.clear()
                self._offline_since = self._offline_since or clock.now()
                await asyncio.sleep(RETRY_S)
            else:
                self._sending = None
                return parcel

    async def _send_backlog(self) -> None:
        while await self._online.wait():
            await self._send_round()
            await asyncio.sleep(RETRY_S)

    async def _send_round(self) -> None:
        """Tries each spooled batch once, so that one which keeps failing cannot hold up those behind it."""
        # Days in the station may lie before the first contact. They must not delay an outage at the scene.
        tried = {"since contact": self._inherited_id, "inherited": 0}
        while self.spool and self._online.is_set():
            for part, after in tried.items():
                if parcel := await self._on_disk(partial(self.spool.after, after)):
                    tried[part] = parcel.spool_id or 0
                    break
            else:
                return
            if any(live and live.spool_id == parcel.spool_id for live in (self._present, self._sending)):
                continue
            try:
                await self._deliver(parcel, 5 * TIMEOUT_S)
            except Undelivered as error:
                self._complain("backlog", f"{error} The batch is kept.")
                await asyncio.sleep(2 * RETRY_S)

    async def _deliver(self, parcel: Parcel, timeout_s: float) -> None:
        if self._serving and self._serving[0] != self._link.server and parcel is not self._greeting:
            self._echo = None  # it is of another computer's clock
            await self._deliver(self._greeting, timeout_s)
        server = self._link.server
        batch = {**parcel.batch, "now": None, "status": self._status().model_dump()}
        if parcel.clock == clock.clock_id():
            batch |= {"now": round(clock.now(), 3), "echo": self._echo}
        lost = False
        try:
            answer = await self._link.post(batch, timeout_s)
        except Refused as error:
            lost, self._refusal = True, str(error)
            self._complain("refused", f"{error} Its {parcel.sightings} sightings are given up.")
        else:
            self._note_server(server, answer)
            self._recent.keep(parcel, clock.now())
            if answer.clock is not None:
                self._echo = answer.clock, clock.now()
            if answer.enrolled not in (None, self.enrolment.version):
                self._enrolment_changed.set()
            if answer.rejected:
                self._complain("rejected", f"The server left a sighting out: {answer.rejected[0].why}")
        if parcel in self._unspooled:
            self._unspooled.remove(parcel)
            if not lost:
                return
        self._disk.submit(self.spool.remove, parcel, lost=lost)

    def _note_server(self, server: str, answer: Answer) -> None:
        self._servers.learn(answer.standbys)
        before, self._serving = self._serving, (server, answer.term or 0)
        if before not in (None, self._serving):
            self._disk.submit(self._spool_all, self._recent.take())

    def _spool_all(self, parcels: Iterable[Parcel]) -> None:
        for parcel in parcels:
            self.spool.put(parcel)

    async def _follow_server(self) -> None:
        looked_at = clock.now()
        while True:
            await asyncio.sleep(RETRY_S)
            lost = self._offline_since is not None
            if lost or clock.now() - looked_at >= LOOK_S:
                looked_at = clock.now()
                await self._servers.look(None if lost or not self._serving else self._serving[1])
            if self._servers.unsaved:
                await self._on_disk(self._servers.save)

    async def _browse(self) -> None:
        while True:
            await asyncio.sleep(BROWSE_EVERY_S)
            if self._offline_since is not None:
                await self._servers.browse()

    async def _follow_enrolment(self) -> None:
        while await self._enrolment_changed.wait():
            try:
                self.enrolment.adopt(await self._link.enrolled())
            except Undelivered as error:
                self._complain("enrolled", f"The enrolled addresses could not be fetched. {error}")
            else:
                await self._on_disk(self.enrolment.save)
            await asyncio.sleep(RETRY_S)
            self._enrolment_changed.clear()

    def _status(self) -> Status:
        fault = self.spool.fault or self._refusal
        return Status(
            version=self._version,
            backlog=len(self.spool),
            dropped=self.spool.dropped,
            fault=fault and one_line(fault),
            receivers=self._collector.status(),
        )

    async def _on_disk(self, work: Callable[[], T]) -> T:
        return await asyncio.wrap_future(self._disk.submit(work))

    def _complain(self, topic: str, words: str) -> None:
        # The log is on the card too.
        said, said_at = self._complaints.get(topic, ("", float("-inf")))
        if clock.now() - said_at > (600 if words == said else 10):
            log.warning("%s", one_line(words))
            self._complaints[topic] = words, clock.now()

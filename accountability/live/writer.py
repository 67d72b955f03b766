"""The one thread that runs a server's engine: it takes jobs, stores batches, fires deadlines and pushes boards."""

import asyncio
import logging
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from typing import TypeVar

from django.db import connection
from django.db.backends.signals import connection_created

from accountability.journal import clock
from accountability.live.boards.hub import Hub
from accountability.live.boards.pushes import Pusher
from accountability.live.chores.each_second import EachSecond
from accountability.live.engine import Engine
from accountability.live.errors import Unavailable
from accountability.live.inbox.queues import Arrival, Job, Queues
from accountability.live.sightings import answering

T = TypeVar("T")

TICK_S = 0.2
BEAT_S = 0.5
EACH_SECOND_S = 1.0
STUCK_S = 15.0
BEHIND_S = 1.0
OVERLOAD_NOTICE_S = 3.0
OVERLOAD = "The server is overloaded, and tags are being followed late. Taps still go first."

log = logging.getLogger(__name__)


class Writer:
    def __init__(self, loop: asyncio.AbstractEventLoop) -> None:
        self.hub, self.queues, self.engine = Hub(), Queues(), Engine()
        self.pusher = Pusher(self.engine)
        self.on_journalled: Callable[[set[int]], None] | None = None  # called on the event loop
        self._loop = loop
        self._each_second = EachSecond(self.engine)
        self._chores = [(self._tick, TICK_S), (self._each_second.run, EACH_SECOND_S), (self._beat, BEAT_S)]
        self._due = [0.0] * len(self._chores)
        self._started_at = 0.0
        self._turned_at = time.monotonic()
        self._stopping = False
        connection_created.connect(self._limit_transactions)
        self._thread = threading.Thread(target=self._run, name="writer", daemon=True)

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        self._stopping = True
        self.queues.close()
        self._thread.join(timeout=10)

    def is_well(self) -> bool:
        return self.engine.storing and time.monotonic() - self._turned_at < STUCK_S

    def call(self, work: Callable[[Engine], T]) -> Future[T]:
        job = Job(work)
        self.queues.put_job(job)
        return job.future

    def _limit_transactions(self, **_: object) -> None:
        """Should this worker freeze, or its machine vanish, PostgreSQL takes back the incidents that it has locked."""
        if threading.current_thread() is self._thread and connection.vendor == "postgresql":
            with connection.cursor() as cursor:
                cursor.execute("SET idle_in_transaction_session_timeout = '5s'")

    def _run(self) -> None:
        while not self._stopping:
            started = self._turned_at = time.monotonic()
            wait_s = self._keep_time()
            self._started_at = self._started_at or clock.now()
            # On a machine too slow for both, waiting work gets as much time as chores and boards have just had.
            share_s = min(time.monotonic() - started, TICK_S)
            taken, until = self.queues.take(wait_s), time.monotonic() + share_s
            while taken:
                if isinstance(taken, Job):
                    self._do(taken)
                else:
                    self._store([arrival for arrival in taken if arrival.future.set_running_or_notify_cancel()])
                taken = self.queues.take(0) if time.monotonic() < until else []
        connection.close()

    def _do(self, job: Job) -> None:
        if job.future.set_running_or_notify_cancel():
            try:
                job.future.set_result(job.work(self.engine))
            except Exception as error:
                job.future.set_exception(error)

    def _store(self, arrivals: list[Arrival]) -> None:
        try:
            if self._each_second.no_room or not self.engine.storing:
                raise Unavailable(self._each_second.no_room or "The server cannot store anything at present.")
            if any(clock.now() - max(arrival.arrived, self._started_at) > BEHIND_S for arrival in arrivals):
                self.engine.notices.post("overload", OVERLOAD, OVERLOAD_NOTICE_S)
            answering.answer(self.engine, arrivals)
        except Exception as error:
            for arrival in arrivals:
                if not arrival.future.done():
                    arrival.future.set_exception(error)

    def _keep_time(self) -> float:
        """Do whatever is due, and return the seconds until anything is. Nothing that fails here ends the thread."""
        for index, (chore, period_s) in enumerate(self._chores):
            if time.monotonic() >= self._due[index]:
                _survive(chore)
                self._due[index] = time.monotonic() + period_s
        locking = self.engine.locking
        if locking.journalled:
            journalled, locking.journalled = locking.journalled, set()
            if self.on_journalled:
                self._loop.call_soon_threadsafe(self.on_journalled, journalled)
        push_in_s = _survive(self._push)
        return min(min(self._due) - time.monotonic(), TICK_S if push_in_s is None else push_in_s)

    def _tick(self) -> None:
        if self.engine.storing:
            self.engine.tick(stale_s=TICK_S / 2, watched=self.hub.watched)
        else:
            # A scene that ran ahead of a failed write was dropped. Its boards must still be told of the fault.
            for id in self.hub.watched:
                self.engine.storing_with(partial(self.engine.locking.get, id))

    def _push(self) -> float:
        pushes, wait_s = self.pusher.due(self.hub.watched)
        if pushes:
            self._loop.call_soon_threadsafe(self.hub.push, pushes)
        return wait_s

    def _beat(self) -> None:
        if self.engine.storing:
            self._push()
            self._loop.call_soon_threadsafe(self.hub.beat, self.pusher.level(), clock.now())


def _survive(chore: Callable[[], T]) -> T | None:
    try:
        return chore()
    except Unavailable:
        return None  # the engine has announced it
    except Exception:
        log.exception("The writer failed in %s", chore.__name__)
        return None

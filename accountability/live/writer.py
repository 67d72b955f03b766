"""The one thread that runs a server's engine: it takes jobs, stores batches, fires deadlines and pushes boards."""

import asyncio
import gc
import logging
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

from django.db import connection
from django.db.backends.signals import connection_created

from accountability.live import duty
from accountability.live.boards.hub import Hub
from accountability.live.boards.pushes import Push, Pusher
from accountability.live.chores.each_second import EachSecond
from accountability.live.engine import Engine
from accountability.live.errors import Unavailable
from accountability.live.inbox.queues import MOST_JOBS, Arrival, Job, Queues
from accountability.live.incidents.claims import Claims, SharedClaims
from accountability.live.incidents.memory import StillLoading
from accountability.live.sightings import answering
from accountability.storage.journal import clock

T = TypeVar("T")

TICK_S = 0.2
BEAT_S = 0.5
EACH_SECOND_S = 1.0
STUCK_S = 15.0
SLICE_S = 0.02
REST_S = 0.1  # between slices of a journal for which nobody is waiting
PAUSE_S = 3.0
BEHIND_S = 1.0
OVERLOAD_NOTICE_S = 3.0
OVERLOAD = "The server is overloaded, and tags are being followed late. Taps still go first."

log = logging.getLogger(__name__)


class Writer:
    def __init__(self, loop: asyncio.AbstractEventLoop) -> None:
        self.hub, self.queues = Hub(), Queues()
        self.engine = Engine(SharedClaims() if connection.vendor == "postgresql" else Claims(), SLICE_S)
        self.pusher = Pusher(self.engine)
        self.on_changed: Callable[[set[int]], None] | None = None  # called on the event loop
        self._loop = loop
        self._each_second = EachSecond(self.engine)
        self._chores = [(self._tick, TICK_S), (self._each_second.run, EACH_SECOND_S), (self._beat, BEAT_S)]
        self._due = [0.0] * len(self._chores)
        self._parked: list[tuple[int, Job]] = []  # each waits for an incident to load
        self._started_at = self._load_at = 0.0
        self._awake_at = clock.now()
        self._turned_at = time.monotonic()
        self._stopping = self._has_loaded = False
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

    def first_board(self, incident_id: int) -> tuple[Push, float | None]:
        """For a new socket: a board, and the clock if it can be vouched for at once. Call on this thread."""
        push = self.pusher.first(incident_id)
        return push, clock.now() if self._may_vouch() and incident_id in self.pusher.level() else None

    def _limit_transactions(self, **_: object) -> None:
        """Should this worker freeze, or its machine vanish, PostgreSQL takes back its locks and its incidents."""
        if threading.current_thread() is self._thread and connection.vendor == "postgresql":
            with connection.cursor() as cursor:
                cursor.execute("SET idle_in_transaction_session_timeout = '3500ms'")
                cursor.execute("SET idle_session_timeout = '3500ms'")

    def _run(self) -> None:
        while not self._stopping:
            started = self._turned_at = time.monotonic()
            self._notice_pause()
            wait_s = self._keep_time()
            self._started_at = self._started_at or clock.now()
            # On a machine too slow for both, waiting work gets as much time as chores and boards have just had.
            share_s = min(time.monotonic() - started, TICK_S)
            taken, until = self.queues.take(wait_s), time.monotonic() + share_s
            while taken:
                self._notice_pause()
                if isinstance(taken, Job):
                    if taken.future.set_running_or_notify_cancel():
                        self._do(taken)
                else:
                    self._store([arrival for arrival in taken if arrival.future.set_running_or_notify_cancel()])
                taken = self.queues.take(0) if time.monotonic() < until else []
        for _, job in self._parked:
            job.future.set_exception(Unavailable("The server is stopping."))
        connection.close()

    def _notice_pause(self) -> None:
        """A laptop whose lid was shut may wake to find that its standby is the server."""
        if clock.now() - self._awake_at > PAUSE_S:
            _survive(duty.after_pause)
        elif clock.now() < self._awake_at - TICK_S:  # a standby has set its clock back to the server's
            self.engine.memory.incidents.clear()
            self.pusher.forget_times()
        self._awake_at = clock.now()

    def _do(self, job: Job) -> None:
        try:
            job.future.set_result(job.work(self.engine))
        except StillLoading as loading:
            if len(self._parked) < MOST_JOBS:
                self._parked.append((loading.incident_id, job))
            else:
                job.future.set_exception(loading)
        except Exception as error:
            job.future.set_exception(error)

    def _load(self) -> float:
        """Fold a slice of one journal, the newest that anyone waits for. Gives the seconds until the next slice."""
        engine = self.engine
        wanted = engine.memory.wanted | {id for id, _ in self._parked}
        if not wanted and (not engine.unloaded or time.monotonic() < self._load_at):
            return self._load_at - time.monotonic() if engine.unloaded else TICK_S
        id = max(wanted or engine.unloaded)
        error = None if id in engine.memory.incidents else self._fold_a_slice(id)
        if error or id in engine.memory.incidents:
            self._has_loaded = True
            engine.unloaded.discard(id)
            jobs = [job for one, job in self._parked if one == id]
            self._parked = [(one, job) for one, job in self._parked if one != id]
            for job in jobs:
                if error:
                    job.future.set_exception(error)
                else:
                    self._do(job)
        else:
            self._load_at = time.monotonic() + REST_S
        return 0.0

    def _fold_a_slice(self, incident_id: int) -> Exception | None:
        """The collector would spend a fifth of a restart walking what the fold keeps, so that is put beyond it.

        Any garbage of that moment stays for good. Only the first journal is loaded so, which bounds it.
        """
        if self._has_loaded:
            return self.engine.load(incident_id)
        gc.disable()
        try:
            return self.engine.load(incident_id)
        finally:
            gc.freeze()
            gc.enable()

    def _store(self, arrivals: list[Arrival]) -> None:
        try:
            duty.check_is_server()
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
        load_in_s = self._load()
        locking = self.engine.locking
        if locking.changed:
            changed, locking.changed = locking.changed, set()
            if self.on_changed:
                self._loop.call_soon_threadsafe(self.on_changed, changed)
        push_in_s = _survive(self._push)
        return min(min(self._due) - time.monotonic(), load_in_s, TICK_S if push_in_s is None else push_in_s)

    def _tick(self) -> None:
        if self.engine.storing:
            self.engine.tick(stale_s=TICK_S / 2, watched=self.hub.watched)
            self.engine.memory.wanted |= self.engine.unloaded & self.hub.watched
        else:
            # A scene that ran ahead of a failed write was dropped. Its boards must still be told of the fault.
            self.engine.unloaded = set(self.hub.watched - self.engine.memory.incidents.keys())

    def _push(self) -> float:
        pushes, wait_s = self.pusher.due(self.hub.watched)
        if pushes:
            self._loop.call_soon_threadsafe(self.hub.push, pushes)
        return wait_s

    def _beat(self) -> None:
        if self.engine.storing:
            self._push()
        if self._may_vouch():
            self._loop.call_soon_threadsafe(self.hub.beat, self.pusher.level(), clock.now())

    def _may_vouch(self) -> bool:
        return self.engine.storing and (duty.is_server() or duty.current.view()["state"] == "in_step")


def _survive(chore: Callable[[], T]) -> T | None:
    try:
        return chore()
    except Unavailable:
        return None  # the engine has announced it
    except Exception:
        log.exception("The writer failed in %s", chore.__name__)
        return None

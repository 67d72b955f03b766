"""Queues for heavy work, each with a worker of its own. Nothing in one lane ever waits for another."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from threading import BoundedSemaphore, Event, Timer
from typing import Any

from accountability.server.offload.worker import Caps, Result, Stopped, Worker

MOST_WAITING = 20
IDLE_S = 120.0  # starting takes a second, which the replay's slider cannot pay at each step
CAPS = Caps(memory_mb=600, time_s=180)


class Lane:
    def __init__(self, caps: Caps = CAPS) -> None:
        self._worker = Worker(caps)
        self._thread = ThreadPoolExecutor(1, "lane")
        self._room = BoundedSemaphore(MOST_WAITING)
        self._idle: Timer | None = None

    def submit(self, function: Callable[..., Result], *args: Any, unwanted: Event | None = None) -> Future[Result]:
        """Cancelling the future drops work that is waiting, and setting `unwanted` stops work that has begun."""
        if not self._room.acquire(blocking=False):
            raise Stopped(f"would have had to wait behind {MOST_WAITING} others")
        future = self._thread.submit(self._run, function, args, unwanted)
        future.add_done_callback(lambda _: self._room.release())
        return future

    def _run(self, function: Callable[..., Result], args: Any, unwanted: Event | None) -> Result:
        if self._idle:
            self._idle.cancel()
        try:
            return self._worker.call(function, *args, unwanted=unwanted)
        finally:
            self._idle = Timer(IDLE_S, self._thread.submit, [self._worker.close])
            self._idle.daemon = True
            self._idle.start()


LIVE_PDFS = Lane()  # someone at a fire is waiting for these
LIVE_RECORDS = Lane()  # whatever else is asked of an open incident
RECORDS = Lane()  # closed incidents, and anything across incidents
LIVE_ROSTER = Lane()  # what a board asks of the roster, which must not wait for an import
ROSTERS = Lane()

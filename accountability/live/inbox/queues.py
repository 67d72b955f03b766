"""What waits for the writer. People go first, and then nodes in turn, so that one that floods delays only itself."""

import math
import threading
import time
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass, field
from typing import Any

from accountability.live.engine import Engine
from accountability.live.errors import TooFast, Unavailable
from scanners.wire import Answer, Batch

MOST_JOBS = 1000
MOST_A_NODE = 32
MOST_BYTES_A_NODE = 4 << 20
MOST_BYTES = 24 << 20
GROUP_BYTES = 128 << 10  # about 2,000 sightings: the longest that a command waits behind batches
GATHER_S = 0.03  # batches from several nodes wait this long after the last group, to share one transaction
GATHERED_BYTES = 24 << 10
LEAST_BYTES = 2 << 10  # what even a heartbeat costs to handle


@dataclass
class Job:
    work: Callable[[Engine], Any]
    future: Future[Any] = field(default_factory=Future)


@dataclass
class Arrival:
    batch: Batch | bytes  # JSON is parsed in its turn, or a flood of it would hold up the event loop
    token_id: int
    token_name: str
    arrived: float
    future: Future[Answer] = field(default_factory=Future)

    @property
    def size(self) -> int:
        return max(LEAST_BYTES, len(self.batch) if isinstance(self.batch, bytes) else 64 * len(self.batch.sightings))


class Queues:
    def __init__(self) -> None:
        self._jobs: deque[Job] = deque()
        self._arrivals: dict[int, deque[Arrival]] = {}
        self._bytes = 0
        self._closed = False
        self._last_group: set[int] = set()
        self._gather_until = 0.0
        self._changed = threading.Condition()

    def put_job(self, job: Job) -> None:
        with self._changed:
            self._check(has_room=len(self._jobs) < MOST_JOBS)
            self._jobs.append(job)
            self._changed.notify()

    def put_arrival(self, arrival: Arrival) -> None:
        with self._changed:
            own = self._arrivals.get(arrival.token_id, deque())
            if len(own) >= MOST_A_NODE or sum(waiting.size for waiting in own) >= MOST_BYTES_A_NODE:
                raise TooFast("Too many of this node's batches are waiting. Wait for their answers and send it again.")
            self._check(has_room=self._bytes < MOST_BYTES)
            self._arrivals.setdefault(arrival.token_id, own).append(arrival)
            self._bytes += arrival.size
            if len(self._arrivals) == 1 or not self._gather_s():
                self._changed.notify()

    def take(self, timeout_s: float) -> Job | list[Arrival]:
        """The next job, or else a group of batches, which is empty if none came in time."""
        with self._changed:
            until = time.monotonic() + timeout_s
            while not self._jobs and not self._closed and (wait_s := self._gather_s()):
                if (left_s := until - time.monotonic()) <= 0:
                    return []
                self._changed.wait(min(wait_s, left_s))
            if self._jobs:
                return self._jobs.popleft()
            group, size = [], 0
            while self._arrivals and size < GROUP_BYTES:
                token_id = next(iter(self._arrivals))
                own = self._arrivals.pop(token_id)
                group.append(own.popleft())
                size += group[-1].size
                if own:
                    self._arrivals[token_id] = own
            self._bytes -= size
            self._last_group, self._gather_until = {one.token_id for one in group}, time.monotonic() + GATHER_S
            return group

    def close(self) -> None:
        with self._changed:
            self._closed = True
            waiting: list[Job | Arrival] = [*self._jobs, *(one for own in self._arrivals.values() for one in own)]
            self._jobs.clear()
            self._arrivals.clear()
            self._changed.notify()
        for one in waiting:
            if one.future.set_running_or_notify_cancel():
                one.future.set_exception(Unavailable("The server is stopping."))

    def _gather_s(self) -> float:
        """How much longer to wait. A node that is straight back has a backlog, and is not kept waiting."""
        if not self._arrivals:
            return math.inf
        if self._bytes >= GATHERED_BYTES or not self._last_group.isdisjoint(self._arrivals):
            return 0.0
        return max(0.0, self._gather_until - time.monotonic())

    def _check(self, has_room: bool) -> None:
        if self._closed:
            raise Unavailable("The server is stopping.")
        if not has_room:
            raise Unavailable("The server is overloaded. Send it again shortly.")

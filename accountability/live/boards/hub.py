"""Where the writer leaves each incident's latest board for its sockets. Nothing queues: newer replaces older."""

import asyncio
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field

from accountability.live.boards.pushes import Push


@dataclass(eq=False)
class Seat:
    """What one socket has yet to send."""

    push: Push | None = None
    beat: float | None = None  # the clock at which the engine last vouched for `push`
    news: asyncio.Event = field(default_factory=asyncio.Event)

    def offer(self, push: Push) -> None:
        if self.push is None or push.number > self.push.number:
            self.push = push
            self.news.set()


class Hub:
    """Lives on the event loop. The writer reads only `watched`, which is replaced and never changed."""

    def __init__(self) -> None:
        self.watched: frozenset[int] = frozenset()
        self._seats: dict[int, set[Seat]] = {}

    @contextmanager
    def seat(self, incident_id: int) -> Iterator[Seat]:
        seat, seats = Seat(), self._seats.setdefault(incident_id, set())
        seats.add(seat)
        self.watched = frozenset(self._seats)
        try:
            yield seat
        finally:
            seats.remove(seat)
            if not seats:
                del self._seats[incident_id]
                self.watched = frozenset(self._seats)

    def push(self, pushes: Mapping[int, Push]) -> None:
        for incident_id, push in pushes.items():
            for seat in self._seats.get(incident_id, ()):
                seat.offer(push)

    def beat(self, level: Collection[int], now: float) -> None:
        for incident_id, seats in self._seats.items():
            for seat in seats:
                if seat.push and (seat.push.closed or incident_id in level):
                    seat.beat = now
                    seat.news.set()

"""Turns incidents into the messages that sockets send: each is built once, however many boards are watching."""

import gzip
import time
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from typing import Any

from pydantic_core import to_json

from accountability.live.boards.changes import changes
from accountability.live.boards.notices import Notice
from accountability.live.boards.served import Heard, heard_receivers, served_board
from accountability.live.engine import Engine
from accountability.live.errors import Unavailable
from accountability.live.incidents.loaded import Loaded
from accountability.storage.journal import clock
from accountability.storage.journal.models import Incident

LEAST_GAP_S = 0.03
# A large board is pushed less often, so that pushing never takes much of the writer's time. A tap waits the least.
MOST_GAP_S, GAP_PER_COST = 0.1, 5
TAGS_GAP_PER_COST = 10
AGES_S = 1.0  # ages and last-heard times move on with no new entry
LEVEL_FOR_S = 1.5
HEARD_S = 0.5

_numbers = count(1)


class Message:
    def __init__(self, fields: Mapping[str, Any]) -> None:
        self._data = to_json(fields)

    @cached_property
    def text(self) -> str:
        return self._data.decode()

    @cached_property
    def gzipped(self) -> bytes:
        return gzip.compress(self._data, compresslevel=1)


class Push:
    """One board, which nothing changes afterwards. Its messages are made when a socket first wants them."""

    def __init__(self, row: Incident, board: Mapping[str, Any], t: float) -> None:
        self.number, self.board, self.t = next(_numbers), board, t
        self.opened_clock, self.closed = row.opened_clock, row.closed
        self._since: dict[int, Message] = {}

    @cached_property
    def whole(self) -> Message:
        return Message({"board": self.board, "push": self.number, "t": self.t})

    def since(self, earlier: "Push") -> Message:
        """From any earlier push, so a slow socket may skip as many as it must."""
        if earlier.number not in self._since:
            differences = changes(earlier.board, self.board)
            fields = {"changes": differences, "since": earlier.number, "push": self.number, "t": self.t}
            self._since[earlier.number] = Message(fields)
        return self._since[earlier.number]


@dataclass
class Sent:
    push: Push
    seq: int
    notices: list[Notice]
    at: float
    cost_s: float

    def gap_s(self, loaded: Loaded, notices: list[Notice]) -> float:
        if loaded.last_tap_seq > self.seq or notices != self.notices:
            return min(max(LEAST_GAP_S, GAP_PER_COST * self.cost_s), MOST_GAP_S)
        if loaded.row.seq != self.seq:
            return min(max(LEAST_GAP_S, TAGS_GAP_PER_COST * self.cost_s), MOST_GAP_S)
        return AGES_S


class Pusher:
    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._sent: dict[int, Sent] = {}
        self._unshared: dict[int, Push] = {}  # built for one new socket, and owed to the others
        self._heard: list[Heard] = []
        self._heard_at = 0.0

    def first(self, incident_id: int) -> Push:
        """A board for a socket that has just connected. Many that connect at once share one."""
        loaded, sent = self._engine.current(incident_id), self._sent.get(incident_id)
        if sent and sent.seq == loaded.row.seq and clock.now() < sent.at + MOST_GAP_S:
            return sent.push
        self._unshared[incident_id] = self._build(loaded)
        return self._unshared[incident_id]

    def due(self, watched: Collection[int]) -> tuple[dict[int, Push], float]:
        """The boards to push now, and the seconds until another may be."""
        self._sent = {id: sent for id, sent in self._sent.items() if id in watched}
        pushes, self._unshared = self._unshared, {}
        notices, wait_s = self._engine.notices.current(), AGES_S
        for id, sent in list(self._sent.items()):
            loaded = self._engine.memory.incidents.get(id)
            if loaded is None or sent.push.closed or (self._engine.storing and not loaded.level_at):
                continue
            left_s = sent.at + sent.gap_s(loaded, notices) - clock.now()
            if left_s <= 0:
                pushes[id] = self._build(loaded)
            else:
                wait_s = min(wait_s, left_s)
        return pushes, wait_s

    def forget_times(self) -> None:
        self._heard_at = 0.0
        for sent in self._sent.values():
            sent.at = 0.0

    def level(self) -> set[int]:
        """The watched incidents whose last push may be trusted. Only these get a heartbeat."""
        since, held = clock.now() - LEVEL_FOR_S, self._engine.memory.incidents
        return {id for id, sent in self._sent.items() if id in held and min(sent.at, held[id].level_at) >= since}

    def _build(self, loaded: Loaded) -> Push:
        now = clock.now()
        if now >= self._heard_at + HEARD_S and self._engine.storing:
            try:
                self._heard, self._heard_at = self._engine.storing_with(heard_receivers), now
            except Unavailable:
                self._heard = []
        if not loaded.claim and self._engine.storing:
            with suppress(Unavailable):
                self._engine.storing_with(loaded.read_ages)
        notices, started = self._engine.notices.current(), time.thread_time()
        push = Push(loaded.row, served_board(loaded, self._heard, notices), loaded.t())
        self._sent[loaded.row.id] = Sent(push, loaded.row.seq, notices, now, time.thread_time() - started)
        return push

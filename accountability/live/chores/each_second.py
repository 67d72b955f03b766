"""The engine's chores, done once a second."""

import time

from django.db import connection, transaction

from accountability.live import duty
from accountability.live.chores import disk, retention
from accountability.live.engine import STORAGE_NOTICE_S, Engine
from accountability.storage.journal import clock

IDLE_MARK_S = 60.0  # an idle server should not wear out its SD card
PRUNE_S = 60.0
STEP_S = 5.0
STEP_NOTICE_S = 120.0


class EachSecond:
    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self.no_room: str | None = None  # why batches are being turned away
        self._marked_at = self._prune_at = 0.0
        self._wall_lead_s = time.time() - clock.now()

    def run(self) -> None:
        stepped = self._watch_wall_clock()
        engine, now = self.engine, clock.now()
        busy = engine.memory.incidents or engine.presence.has_news or not engine.storing
        if connection.vendor == "sqlite":
            engine.storing_with(self._watch_disk)
        if not duty.is_server():
            engine.storing = True  # it stores nothing, and its next read will show whether the database answers
        elif busy or stepped or now >= self._marked_at + IDLE_MARK_S:
            engine.storing_with(self._write)
            engine.storing, self._marked_at = True, now

    def _write(self) -> None:
        with transaction.atomic():
            clock.mark()
            self.engine.presence.write()
            if clock.now() >= self._prune_at and not retention.prune():
                self._prune_at = clock.now() + PRUNE_S

    def _watch_disk(self) -> None:
        room = disk.room_bytes()
        self.no_room = None
        if room < disk.RESERVE_BYTES:
            self.no_room = (
                "The server's disk is full, so tags are not being followed. Taps still work. Free some space."
            )
            self.engine.notices.post("storage", self.no_room, STORAGE_NOTICE_S)
        elif room < disk.LOW_BYTES:
            text = f"The server's disk has only {room // 1_000_000} MB left. Free some space."
            self.engine.notices.post("disk_low", text, STORAGE_NOTICE_S)
        disk.checkpoint()

    def _watch_wall_clock(self) -> bool:
        before, self._wall_lead_s = self._wall_lead_s, time.time() - clock.now()
        step_s = self._wall_lead_s - before
        if abs(step_s) < STEP_S:
            return False
        amount = f"{abs(step_s):.0f} s" if abs(step_s) < 120 else f"{abs(step_s) / 60:,.0f} min"
        text = (
            f"The server's time of day jumped {'forward' if step_s > 0 else 'back'} by {amount}. Timers are unaffected."
        )
        self.engine.notices.post("clock_step", text, STEP_NOTICE_S)
        return True

"""Moves a practice fire along, and clears up after it."""

import asyncio
from contextlib import suppress

from channels.db import database_sync_to_async

from accountability.errors import TurnedAway
from accountability.live import service
from accountability.practice.demo import incidents, practice
from accountability.storage.journal import clock

STEP_S = 0.25
IDLE_S = 1.0
TIDY_EVERY_S = 60.0


async def run() -> None:
    tidy_at = 0.0
    while True:
        await asyncio.sleep(STEP_S if practice.current else IDLE_S)
        with suppress(TurnedAway):  # a busy server has better things to do
            if (running := practice.current) and not await _step(running) and practice.current is running:
                practice.current, tidy_at = None, 0.0
            elif clock.now() >= tidy_at:
                tidy_at = clock.now() + TIDY_EVERY_S
                await database_sync_to_async(practice.tidy)()


async def _step(running: practice.Practice) -> bool:
    batch = running.batch()
    if batch.receivers:
        await service.aingest(batch, running.node, practice.NODE)
    return not running.fire.wants_a_look or await incidents.react(running.fire, running.incident)

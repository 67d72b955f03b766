"""Watches the queue. Each endpoint's round has a thread of its own, so a dead one holds up nothing else."""

import asyncio
import logging
import threading
import time

from django.db import Error as DatabaseError
from django.db import connection

from accountability.access.threads import on_own_thread
from accountability.setup.webhooks.rounds import due_endpoints, forget_old_deliveries, run_round

POLL_S = 0.5
TIDY_S = 3600

log = logging.getLogger(__name__)
_due_endpoints = on_own_thread(due_endpoints)
_forget_old_deliveries = on_own_thread(forget_old_deliveries)


async def run() -> None:
    rounds: dict[int, threading.Thread] = {}
    tidy_at = time.monotonic() + TIDY_S
    while True:
        rounds = {endpoint_id: thread for endpoint_id, thread in rounds.items() if thread.is_alive()}
        for endpoint_id in await _due_endpoints():
            if endpoint_id not in rounds:
                rounds[endpoint_id] = threading.Thread(target=_round, args=[endpoint_id], daemon=True)
                rounds[endpoint_id].start()
        if time.monotonic() > tidy_at:
            tidy_at = time.monotonic() + TIDY_S
            await _forget_old_deliveries()
        await asyncio.sleep(POLL_S)


def _round(endpoint_id: int) -> None:
    try:
        run_round(endpoint_id)
    except DatabaseError as error:
        log.warning("Webhooks wait for the database: %s", error)
        time.sleep(10 * POLL_S)
    finally:
        connection.close()

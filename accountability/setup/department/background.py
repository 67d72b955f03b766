"""Follows a time zone that was chosen through another worker."""

import asyncio

from channels.db import database_sync_to_async

from accountability.setup.department.choices import use_time_zone

EVERY_S = 10.0


async def run() -> None:
    while True:
        await asyncio.sleep(EVERY_S)
        await database_sync_to_async(use_time_zone)()

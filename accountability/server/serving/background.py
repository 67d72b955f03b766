"""Work that goes on between requests: each app's `background.run`, started again whenever it fails."""

import asyncio
import logging
from collections.abc import Awaitable, Callable, Sequence
from importlib import import_module
from importlib.util import find_spec

from django.conf import settings

from accountability.live import duty

RESTART_S = 2.0
ROLE_S = 0.25

log = logging.getLogger(__name__)

Work = Callable[[], Awaitable[None]]


def work_of_apps() -> list[Work]:
    modules = (f"accountability.{app}.background" for app in settings.PARBOARD_APPS)
    return [import_module(module).run for module in modules if find_spec(module)]


async def while_the_server(work: Sequence[Work]) -> None:
    """A standby or a replaced server sends no webhook, announces nothing and listens to no receiver."""
    tasks: list[asyncio.Task[None]] = []
    while True:
        if duty.is_server() and not tasks:
            tasks = [asyncio.create_task(supervise(one)) for one in work]
        while tasks and not duty.is_server():
            tasks.pop().cancel()
        await asyncio.sleep(ROLE_S)


async def supervise(work: Work) -> None:
    while True:
        try:
            return await work()
        except Exception:
            log.exception("Background work failed, and will start again")
        await asyncio.sleep(RESTART_S)

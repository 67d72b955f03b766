"""Workers wake each other through the channel layer. Each also polls, so a call that is lost costs only a moment."""

import asyncio
import logging
from contextlib import suppress
from typing import Any

from channels.layers import get_channel_layer

from accountability.live.engine import Engine
from accountability.live.errors import Unavailable
from accountability.live.writer import Writer

GROUP = "workers"
GAP_S = 0.02  # what is journalled meanwhile goes in one message
REJOIN_S = 2.0  # a flushed or restarted Redis forgets its groups and says nothing

log = logging.getLogger(__name__)


class Wakeups:
    def __init__(self, writer: Writer) -> None:
        self._writer = writer
        self._layer: Any = get_channel_layer()
        self._untold: set[int] = set()
        self._news = asyncio.Event()

    async def run(self) -> None:
        self._writer.on_changed = self._note
        reachable = True
        while True:
            try:
                channel = await self._layer.new_channel()
                await self._layer.group_add(GROUP, channel)
                reachable = True
                async with asyncio.TaskGroup() as tasks:
                    for work in (self._rejoin, self._tell, self._listen):
                        tasks.create_task(work(channel))
            except Exception as error:
                if reachable:
                    cause = error.exceptions[0] if isinstance(error, ExceptionGroup) else error
                    log.warning("Redis cannot be reached (%s); boards are kept current by polling", cause)
                reachable = False
                await asyncio.sleep(1)

    def _note(self, incident_ids: set[int]) -> None:
        self._untold |= incident_ids
        self._news.set()

    async def _rejoin(self, channel: str) -> None:
        while True:
            await asyncio.sleep(REJOIN_S)
            await self._layer.group_add(GROUP, channel)

    async def _tell(self, channel: str) -> None:
        while await self._news.wait():
            self._news.clear()
            incident_ids, self._untold = self._untold, set()
            await self._layer.group_send(GROUP, {"type": "journalled", "by": channel, "ids": list(incident_ids)})
            await asyncio.sleep(GAP_S)

    async def _listen(self, channel: str) -> None:
        while True:
            message = await self._layer.receive(channel)
            if message["by"] != channel:
                with suppress(Unavailable):
                    await self._refresh(message["ids"])

    async def _refresh(self, incident_ids: list[int]) -> None:
        def refresh(engine: Engine) -> None:
            engine.refresh([id for id in incident_ids if id in self._writer.hub.watched or engine.claims.of(id)])

        await asyncio.wrap_future(self._writer.call(refresh))

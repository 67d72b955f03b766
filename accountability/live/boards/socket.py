"""A board's WebSocket."""

import asyncio
import json
import logging
from typing import Any
from urllib.parse import parse_qs

from channels.db import database_sync_to_async
from channels.generic.websocket import AsyncWebsocketConsumer
from django.db import Error as DatabaseError

from accountability.errors import ParboardError
from accountability.live import duty, service
from accountability.live.boards.hub import Seat
from accountability.live.boards.pushes import Push
from accountability.live.errors import NoSuchIncident
from accountability.live.incidents.memory import find_incident
from accountability.live.writer import Writer
from accountability.storage.journal import clock
from accountability.storage.journal.models import Incident

TRY_AGAIN = 4503

log = logging.getLogger(__name__)


class BoardConsumer(AsyncWebsocketConsumer):  # type: ignore[misc]
    # A channel layer drops messages for a slow consumer without a word, so boards come from the hub instead.
    channel_layer_alias = None
    sending: asyncio.Task[None] | None = None

    async def __call__(self, scope: Any, receive: Any, send: Any) -> None:
        try:
            await super().__call__(scope, receive, send)
        finally:
            if self.sending:
                self.sending.cancel()

    async def dispatch(self, message: dict[str, Any]) -> None:
        # The stock one visits the shared thread for each message, and would wait there behind any slow query.
        await getattr(self, message["type"].replace(".", "_"))(message)

    async def connect(self) -> None:
        incident_id = self.scope["url_route"]["kwargs"]["incident_id"]
        try:
            row = await database_sync_to_async(find_incident, thread_sensitive=False)(incident_id)
        except (NoSuchIncident, DatabaseError):
            row = None
        if row is None or service.writer is None or duty.current.role == "replaced":
            await self.close()
            return
        await self.accept()
        self.sending = asyncio.create_task(self._serve(service.writer, row))

    async def _serve(self, writer: Writer, row: Incident) -> None:
        try:
            with writer.hub.seat(row.id) as seat:
                if row.closed:
                    seat.offer(await database_sync_to_async(_final_board, thread_sensitive=False)(row))
                else:
                    push, seat.beat = await asyncio.wrap_future(writer.call(lambda _: writer.first_board(row.id)))
                    seat.offer(push)
                await self._send_news(seat)
        except Exception as error:
            if not isinstance(error, ParboardError):
                log.exception("A board of incident %s lost its socket", row.number)
            await self.close(TRY_AGAIN)

    async def _send_news(self, seat: Seat) -> None:
        """Sending waits for the network, and what is sent next is whatever is newest by then."""
        asked = parse_qs(self.scope["query_string"], keep_blank_values=True)
        sent: Push | None = None
        while True:
            await seat.news.wait()
            seat.news.clear()
            push, beat, seat.beat = seat.push, seat.beat, None
            assert push is not None
            if duty.current.role == "replaced":
                duty.check_is_server()
            if push is not sent:
                message = push.since(sent) if sent and b"changes" in asked else push.whole
                sent = push
                if b"gzip" in asked:
                    await self.send(bytes_data=message.gzipped)
                else:
                    await self.send(text_data=message.text)
            if beat is not None:
                heartbeat = {"t": round(beat - push.opened_clock, 3), "push": push.number}
                await self.send(text_data=json.dumps({"heartbeat": heartbeat}))


def _final_board(row: Incident) -> Push:
    return Push(row, service.read_board(row.id), round(clock.now() - row.opened_clock, 3))

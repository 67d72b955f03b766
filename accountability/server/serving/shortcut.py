"""Takes a node's batches straight from Twisted to the writer. ASGI and Django would cost more than storing them."""

import asyncio
import logging
from http import HTTPStatus
from typing import Any

from daphne.http_protocol import HTTPFactory
from django.db import Error as DatabaseError
from pydantic_core import to_json

from accountability.access.errors import Denied
from accountability.access.middleware import HEADERS
from accountability.access.roles import Role
from accountability.access.sockets import admit
from accountability.live import service
from accountability.server.api import errors
from accountability.server.serving.limits import LimitedRequest
from scanners.wire import SIGHTINGS_PATH

PATH = SIGHTINGS_PATH.encode()

log = logging.getLogger(__name__)


def _lines(headers: dict[str, str]) -> str:
    return "".join(f"{name}: {value}\r\n" for name, value in headers.items())


ALWAYS = _lines({"Content-Type": "application/json", **HEADERS})


class ShortcutRequest(LimitedRequest):
    """Whoever is not a node goes on to Django, to be refused there like anyone else."""

    def process(self) -> Any:
        if self.method != b"POST" or self.path != PATH:
            return super().process()
        self._task = asyncio.ensure_future(self._take(self.content.read()), loop=self.server.loop)
        return None

    async def _take(self, batch: bytes) -> None:
        headers = [(name.lower(), values[-1]) for name, values in self.requestHeaders.getAllRawHeaders()]
        try:
            node = await admit({"type": "http", "headers": headers}, Role.NODE)
        except (Denied, DatabaseError):
            if self.channel:
                super().process()
            return
        try:
            self._answer(200, await service.aingest(batch, node.token_id, node.name))
        except errors.EXPECTED as error:
            status, detail = errors.explain(error)
            self._answer(status, errors.problem(error, detail))
        except Exception:
            log.exception("A batch from %s could not be taken", node.name)
            self._answer(500, {"detail": "The server failed; its log says why."})

    def _answer(self, status: int, said: object) -> None:
        if self.channel:  # or the node has hung up
            body = to_json(said)
            more = _lines({**errors.HEADERS.get(status, {}), "Content-Length": str(len(body))})
            self.startedWriting = 1
            self.channel.write(f"HTTP/1.1 {status} {HTTPStatus(status).phrase}\r\n{ALWAYS}{more}\r\n".encode() + body)
            self.finish()


class Factory(HTTPFactory):  # type: ignore[misc]
    def buildProtocol(self, addr: Any) -> Any:
        protocol = super().buildProtocol(addr)
        protocol.requestFactory = ShortcutRequest
        return protocol

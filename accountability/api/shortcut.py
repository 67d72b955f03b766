"""Takes a node's batches straight from Daphne to the writer, sparing each a thread, a connection and the middleware."""

from typing import Any

from django.db import Error as DatabaseError
from pydantic_core import to_json

from accountability.access.errors import Denied
from accountability.access.middleware import HEADERS
from accountability.access.roles import Role
from accountability.access.sockets import Application, Receive, Send, admit
from accountability.api import errors
from accountability.live import service
from scanners.wire import SIGHTINGS_PATH

ALWAYS = {"Content-Type": "application/json", **HEADERS}


class IngestShortcut:
    """Whoever is not a node goes on to Django, to be refused there like anyone else."""

    def __init__(self, django: Application) -> None:
        self.django = django

    async def __call__(self, scope: dict[str, Any], receive: Receive, send: Send) -> None:
        if scope["path"] != SIGHTINGS_PATH or scope["method"] != "POST":
            return await self.django(scope, receive, send)
        try:
            node = await admit(scope, Role.NODE)
        except (Denied, DatabaseError):
            return await self.django(scope, receive, send)
        chunks, more = [], True
        while more:
            message = await receive()
            if message["type"] == "http.disconnect":
                return None
            chunks.append(message.get("body", b""))
            more = message.get("more_body", False)
        try:
            status, body = 200, to_json(await service.aingest(b"".join(chunks), node.token_id, node.name))
        except errors.EXPECTED as error:
            status, detail = errors.explain(error)
            body = to_json(errors.problem(error, detail))
        headers = {**ALWAYS, **errors.HEADERS.get(status, {}), "Content-Length": str(len(body))}
        encoded = [(name.encode(), value.encode()) for name, value in headers.items()]
        await send({"type": "http.response.start", "status": status, "headers": encoded})
        return await send({"type": "http.response.body", "body": body})

"""Makes sending wait for the network. Daphne would otherwise buffer without end for a browser that has stalled."""

import asyncio
import socket
from contextlib import suppress
from typing import Any

STALLED_S = 30.0
SEND_BUFFER_BYTES = 256 << 10  # whatever the system holds is a board that is going stale


class Pace:
    """A push producer, which Twisted pauses while its socket's buffer is full."""

    def __init__(self, transport: Any) -> None:
        self._transport = transport
        self._flowing = asyncio.Event()
        self._flowing.set()
        transport.unregisterProducer()  # the HTTP channel that this connection was upgraded from
        transport.registerProducer(self, True)
        with suppress(OSError, AttributeError):
            _tcp(transport).getHandle().setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, SEND_BUFFER_BYTES)

    async def drained(self) -> None:
        if self._flowing.is_set():
            return
        try:
            async with asyncio.timeout(STALLED_S):
                await self._flowing.wait()
        except TimeoutError:
            self._transport.abortConnection()

    def pauseProducing(self) -> None:
        self._flowing.clear()

    def resumeProducing(self) -> None:
        self._flowing.set()

    def stopProducing(self) -> None:
        self._flowing.set()


def _tcp(transport: Any) -> Any:
    """The connection under any TLS."""
    return getattr(transport, "transport", transport)

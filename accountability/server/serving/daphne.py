"""Daphne, with limits on what it takes in and buffers, and with timers that a step of the wall clock cannot stop."""

import asyncio
import time
from collections.abc import Callable
from typing import Any

from daphne.server import Server, twisted_loop  # isort: skip (installs Twisted's asyncio reactor, so it must come first)
from twisted.internet import defer
from twisted.internet import reactor as installed_reactor
from twisted.internet.error import CannotListenError

from accountability.errors import ParboardError
from accountability.server.serving.limits import SOCKET_BYTES, LimitedSocket
from accountability.server.serving.pacing import Pace
from accountability.server.serving.shortcut import Factory

reactor: Any = installed_reactor


class CannotListen(ParboardError):
    """The port or address cannot be had."""


class BoardServer(Server):  # type: ignore[misc]
    def __init__(self, application: Any, on_start: Callable[[], None], behind_proxy: bool) -> None:
        reactor.seconds = time.monotonic
        super().__init__(
            application,
            endpoints=["listen() opens the port"],
            ready_callable=on_start,
            request_buffer_size=1 << 16,
            websocket_timeout=-1,
            proxy_forwarded_address_header="X-Forwarded-For" if behind_proxy else None,
            proxy_forwarded_proto_header="X-Forwarded-Proto" if behind_proxy else None,
            server_name="parboard",
        )
        self.endpoints: list[str] = []

    @property
    def loop(self) -> asyncio.AbstractEventLoop:
        loop: asyncio.AbstractEventLoop = twisted_loop
        return loop

    def listen(self, address: str, port: int, lan: bool) -> Any:
        """Open a port, and return Twisted's handle on it. Call on the loop, from `on_start` onwards."""
        self.ws_factory.protocol = LimitedSocket
        self.ws_factory.setProtocolOptions(maxMessagePayloadSize=16 << 20, maxFramePayloadSize=SOCKET_BYTES)
        factory: Any = Factory(self)
        if lan:
            from accountability.server.lan.listener import LanFactory

            factory = LanFactory(factory)
        try:
            return reactor.listenTCP(port, factory, backlog=512, interface=address)
        except CannotListenError as error:
            cause = getattr(error.socketError, "strerror", None) or error.socketError
            raise CannotListen(f"cannot listen on {address} port {port}: {cause}. Choose another with --port") from None

    def hang_up(self, port: int | None) -> None:
        """End the connections that came in by this port."""
        for transport in reactor.getReaders():
            if hasattr(transport, "abortConnection") and transport.getHost().port == port:
                transport.abortConnection()

    def create_application(self, protocol: Any, scope: dict[str, Any]) -> Any:
        # Without this, a small write that follows another waits 40 ms for the first to be acknowledged.
        protocol.transport.setTcpNoDelay(True)
        return super().create_application(protocol, scope)

    async def handle_reply(self, protocol: Any, message: dict[str, Any]) -> None:
        connection = self.connections.get(protocol)
        if message["type"] != "websocket.send":
            await super().handle_reply(protocol, message)
            # Or a download would be read into memory as fast as the disk allows.
            while message.get("more_body") and _is_backed_up(protocol):  # noqa: ASYNC110 (Twisted tells only a producer)
                await asyncio.sleep(0.02)
        elif connection and "disconnected" not in connection and protocol.state == protocol.STATE_OPEN:
            if "pace" not in connection:
                connection["pace"] = Pace(protocol.transport)
            await super().handle_reply(protocol, message)
            await connection["pace"].drained()

    def kill_all_applications(self) -> Any:
        """End every task, and not only those of requests, before the loop stops."""
        tasks = asyncio.all_tasks(self.loop)
        for task in tasks:
            task.cancel()
        return defer.Deferred.fromFuture(self.loop.create_task(asyncio.wait(tasks, timeout=3))) if tasks else None


def _is_backed_up(request: Any) -> bool:
    return request.channel is not None and bool(request.channel._waitingForTransport)

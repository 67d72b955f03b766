"""Refuses what is too much as it arrives. Twisted would otherwise take in all of it before anyone looked."""

import json
import time

from daphne.http_protocol import WebRequest
from daphne.ws_protocol import WebSocketProtocol

from scanners.wire import MAX_BODY_BYTES

ROSTER_BYTES = 16 << 20
ROSTER_PATHS = (b"/roster/", b"/api/v1/roster")
LINGER_S = 5.0
SOCKET_BYTES = 4096  # a board sends nothing, so this much in a message or a second leaves room for any keep-alive


class LimitedRequest(WebRequest):  # type: ignore[misc]
    limit = MAX_BODY_BYTES
    received = 0
    refused = False

    def gotLength(self, length: int | None) -> None:
        # The request is not told its own path until its body has arrived.
        if self.channel._path.startswith(ROSTER_PATHS):
            self.limit = ROSTER_BYTES
        # With a length of 0 the body stays in memory, so that a full disk is no hindrance.
        super().gotLength(length if self.limit == ROSTER_BYTES else 0)
        if length is not None and length > self.limit:
            self._refuse()

    def handleContentChunk(self, data: bytes) -> None:
        self.received += len(data)
        if self.received > self.limit and not self.refused:
            self._refuse()
        if not self.refused:
            super().handleContentChunk(data)

    def requestReceived(self, command: bytes, path: bytes, version: bytes) -> None:
        if self.refused:
            self.channel.loseConnection()
        else:
            # Django reads forms. Twisted would read them too, on the event loop, and a large one takes it seconds.
            self._parsePOSTFormSubmission = False
            super().requestReceived(command, path, version)

    def _refuse(self) -> None:
        """Answer at once, but go on reading for a while: closing on a client that is still sending loses the answer."""
        self.refused = True
        self.requestHeaders.removeHeader(b"expect")
        body = json.dumps({"detail": f"The body is over the limit of {self.limit >> 20} MiB."})
        head = f"HTTP/1.1 413 Content Too Large\r\nContent-Type: application/json\r\nContent-Length: {len(body)}"
        transport = self.channel.transport
        transport.write(f"{head}\r\nConnection: close\r\n\r\n{body}".encode())
        self.channel.callLater(LINGER_S, transport.loseConnection)


class LimitedSocket(WebSocketProtocol):  # type: ignore[misc]
    """Autobahn's limit on messages holds in both directions, and it has none on pings or small frames."""

    _second: int | None = None
    _bytes = 0

    def dataReceived(self, data: bytes) -> None:
        second = int(time.monotonic())
        if self._second is not None:  # the first is the handshake
            self._bytes = len(data) + (self._bytes if second == self._second else 0)
        self._second = second
        if max(self._bytes, getattr(self, "message_data_total_length", 0)) > SOCKET_BYTES:
            self.dropConnection(abort=True)
        else:
            super().dataReceived(data)

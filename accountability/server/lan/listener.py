"""One port for the local network: HTTPS for everything, and plain HTTP only for learning to trust it."""

import re
from functools import cache
from typing import Any

from OpenSSL import SSL
from twisted.internet.interfaces import IOpenSSLServerConnectionCreator
from twisted.internet.protocol import Factory, Protocol, connectionDone
from twisted.protocols.tls import TLSMemoryBIOFactory
from twisted.python.failure import Failure
from zope.interface import implementer  # type: ignore[import-untyped, unused-ignore]

from accountability.server.lan.authority import open_authority
from accountability.server.lan.certificates import Certificates

TLS_HANDSHAKE = b"\x16"
FIRST_BYTE_TIMEOUT_S = 30
PLAIN_PATHS = re.compile(rb"/trust|/ca\.pem|/ca\.crt|/health|/static/[\w/.-]+")


class LanFactory(Factory):
    """Wraps Daphne's factory. Makes the home's authority if there is none, or raises `AuthorityError`."""

    def __init__(self, http_factory: Any) -> None:
        self.http_factory = http_factory
        handshakes: Any = _Handshakes(Certificates(open_authority()))
        self.tls_factory = TLSMemoryBIOFactory(handshakes, False, http_factory)

    def buildProtocol(self, addr: Any) -> Protocol:
        return _Doorway(self, addr)

    def build_plain(self, addr: Any) -> Any:
        channel = self.http_factory.buildProtocol(addr)
        channel.requestFactory = _plain_request(channel.requestFactory)
        return channel


@implementer(IOpenSSLServerConnectionCreator)
class _Handshakes:
    def __init__(self, certificates: Certificates) -> None:
        self.certificates = certificates

    def serverConnectionForTLS(self, protocol: Any) -> SSL.Connection:
        return SSL.Connection(self.certificates.context_for(protocol.local_address))


class _Doorway(Protocol):
    """Reads the first byte, then hands the connection to TLS or to plain HTTP."""

    def __init__(self, lan: LanFactory, peer: Any) -> None:
        self.lan = lan
        self.peer = peer

    def connectionMade(self) -> None:
        transport: Any = self.transport
        self.silence = transport.reactor.callLater(FIRST_BYTE_TIMEOUT_S, transport.loseConnection)

    def connectionLost(self, reason: Failure = connectionDone) -> None:
        if self.silence.active():
            self.silence.cancel()

    def dataReceived(self, data: bytes) -> None:
        self.silence.cancel()
        transport: Any = self.transport
        if data.startswith(TLS_HANDSHAKE):
            protocol: Any = self.lan.tls_factory.buildProtocol(self.peer)
            protocol.local_address = transport.getHost().host
        else:
            protocol = self.lan.build_plain(self.peer)
        transport.protocol = protocol
        protocol.makeConnection(transport)
        protocol.dataReceived(data)


@cache
def _plain_request(base: type[Any]) -> type[Any]:
    """A kind of request that reaches the application only for the few paths that hold no secret."""

    def process(request: Any) -> Any:
        reads = request.method in (b"GET", b"HEAD") and not request.requestHeaders.hasHeader(b"upgrade")
        if reads and PLAIN_PATHS.fullmatch(request.path):
            return base.process(request)
        if reads and not request.path.startswith(b"/api/"):
            request.setResponseCode(302)
            request.setHeader(b"location", b"/trust")
        else:
            request.setResponseCode(426)
            request.setHeader(b"upgrade", b"TLS/1.2")
        request.setHeader(b"content-type", b"text/plain")
        request.write(b"This server speaks HTTPS: begin its address with https://\n")
        return request.finish()

    return type("PlainRequest", (base,), {"process": process})

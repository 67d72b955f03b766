"""The server's certificate, made for the address and name that each connection asks for."""

import logging
from datetime import UTC, date, datetime
from functools import lru_cache

from cryptography.hazmat.primitives.asymmetric import ec
from OpenSSL import SSL

from accountability.server.lan.addresses import Address, mdns_name, own_addresses, parse_address
from accountability.server.lan.authority import Authority, lasting_name
from accountability.server.lan.names import extra_hosts

log = logging.getLogger(__name__)


class Certificates:
    """Nothing watches the network: the first connection to a new address gets a certificate that names it."""

    def __init__(self, authority: Authority) -> None:
        self.authority = authority
        self._key = ec.generate_private_key(ec.SECP256R1())  # lives and dies with the process
        self._context = lru_cache(maxsize=64)(self._make_context)
        for host in extra_hosts():
            if not parse_address(host) and host != "*" and not authority.may_name(host.lstrip(".")):
                log.warning("The certificate cannot name %s: it was not in PARBOARD_HOSTS at the first --lan", host)

    def context_for(self, address: str, name: str = "") -> SSL.Context:
        wanted = name if self.authority.may_name(name) else ""
        return self._context(address, wanted, datetime.now(UTC).date())

    def _make_context(self, address: str, name: str, day: date) -> SSL.Context:
        """`day` only keys the cache, so that certificates keep up with the calendar and with a step of the clock."""
        names = ["localhost", lasting_name() or "", mdns_name(), name, *extra_hosts()]
        addresses: list[Address] = [found for host in (address, *extra_hosts()) if (found := parse_address(host))]
        context = SSL.Context(SSL.TLS_SERVER_METHOD)
        context.set_min_proto_version(SSL.TLS1_2_VERSION)
        context.set_cipher_list(b"ECDHE+AESGCM:ECDHE+CHACHA20")
        # It goes without the authority's own: clients have that, and mbedTLS gives up at its name constraints.
        context.use_certificate(self.authority.issue(self._key.public_key(), names, addresses + own_addresses()))
        context.use_privatekey(self._key)

        def choose_by_name(connection: SSL.Connection) -> None:
            if asked := connection.get_servername():
                connection.set_context(self.context_for(address, asked.decode("latin-1").lower().rstrip(".")))

        context.set_tlsext_servername_callback(choose_by_name)
        return context

"""The names and addresses at which other devices reach this machine."""

import ipaddress
import re
import socket

import ifaddr
from django.http import HttpRequest
from django.http.request import split_domain_port

from accountability.server import listening
from accountability.server.lan.adapters import Connection, connections
from accountability.storage import this_computer

Address = ipaddress.IPv4Address | ipaddress.IPv6Address


def parse_address(text: str) -> Address | None:
    try:
        address = ipaddress.ip_address(text.strip("[]").partition("%")[0])
    except ValueError:
        return None
    return getattr(address, "ipv4_mapped", None) or address


def own_addresses() -> list[Address]:
    """Every address that this machine has now."""
    adapters = ifaddr.get_adapters()
    found = (parse_address(ip.ip if isinstance(ip.ip, str) else ip.ip[0]) for a in adapters for ip in a.ips)
    return list(dict.fromkeys(address for address in found if address))


def lan_connections() -> list[Connection]:
    """Those on which the server listens: the one that a person chose, and then the likeliest."""
    found, chosen = connections(), this_computer.read().lan_address
    bound = [connection for connection in found if str(connection.address) == listening.only_address]
    return sorted(bound or found, key=lambda connection: str(connection.address) != chosen)


def lan_addresses() -> list[Address]:
    return list(dict.fromkeys(connection.address for connection in lan_connections()))


def mdns_name() -> str:
    label = re.sub(r"[^a-z0-9]+", "-", socket.gethostname().lower().partition(".")[0]).strip("-")
    return f"{label[:63] or 'parboard'}.local"


def server_urls(port: int) -> list[str]:
    """What `serve --lan` prints."""
    return [f"https://{address}:{port}" for address in lan_addresses()] or [f"https://localhost:{port}"]


def is_loopback(host: str) -> bool:
    name = split_domain_port(host)[0]
    address = parse_address(name)
    return address.is_loopback if address else name == "localhost" or name.endswith(".localhost")


def reachable_url(request: HttpRequest, name: str | None = None) -> str:
    """This server's address for another device: `name`, or one that was chosen, the one in use, or the likeliest."""
    host = request.get_host()
    if listening.lan_port and not name and not is_loopback(host):
        name = _chosen_address()
    if listening.lan_port and is_loopback(host) and not request.is_secure():  # the network has a port of its own
        return f"https://{name or next(map(str, lan_addresses()), 'localhost')}:{listening.lan_port}"
    if not name and request.is_secure() and is_loopback(host):
        name = next(map(str, lan_addresses()), None)
    if name:
        port = split_domain_port(host)[1]
        host = f"{name}:{port}" if port else name
    return f"{request.scheme}://{host}"


def _chosen_address() -> str | None:
    """None once this computer is on another network, and no longer has it."""
    chosen = this_computer.read().lan_address
    return chosen if chosen in map(str, lan_addresses()) else None

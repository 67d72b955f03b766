"""The names and addresses at which other devices reach this machine."""

import ipaddress
import re
import socket

import ifaddr
from django.http import HttpRequest
from django.http.request import split_domain_port

from accountability import listening

Address = ipaddress.IPv4Address | ipaddress.IPv6Address


def parse_address(text: str) -> Address | None:
    try:
        address = ipaddress.ip_address(text.strip("[]").partition("%")[0])
    except ValueError:
        return None
    return getattr(address, "ipv4_mapped", None) or address


def own_addresses() -> list[Address]:
    """Every address that this machine has now, real networks ahead of bridges for containers."""
    adapters = sorted(ifaddr.get_adapters(), key=lambda a: a.nice_name.startswith(("docker", "br-", "virbr", "vEth")))
    found = (parse_address(ip.ip if isinstance(ip.ip, str) else ip.ip[0]) for a in adapters for ip in a.ips)
    return list(dict.fromkeys(address for address in found if address))


def lan_addresses() -> list[Address]:
    """Those worth showing to a person. A self-assigned one comes last: it means that a cable has no router."""
    usable = [address for address in own_addresses() if address.version == 4 and not address.is_loopback]
    return sorted(usable, key=lambda address: address.is_link_local)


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
    """This server's address for another device: `name`, or the one in use, unless that is loopback under `--lan`."""
    host = request.get_host()
    if listening.lan_port and is_loopback(host) and not request.is_secure():  # the network has a port of its own
        return f"https://{name or next(map(str, lan_addresses()), 'localhost')}:{listening.lan_port}"
    if not name and request.is_secure() and is_loopback(host):
        name = next(map(str, lan_addresses()), None)
    if name:
        port = split_domain_port(host)[1]
        host = f"{name}:{port}" if port else name
    return f"{request.scheme}://{host}"

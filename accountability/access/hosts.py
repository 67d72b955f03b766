"""Which names this server answers to, and which pages may speak to it."""

import ipaddress
import socket
from functools import lru_cache

from django.http.request import split_domain_port
from django.utils.http import is_same_domain

from accountability.access.errors import Denied
from accountability.server.lan.names import LOCAL_SUFFIXES, extra_hosts


def check_host(host: str) -> None:
    """Refuses DNS rebinding, while any address or local name works with no setting."""
    if _is_local(host):
        return
    name = split_domain_port(host)[0]
    if not name:
        raise Denied(400, "The Host header is not a valid name or address.")
    if not any(pattern == "*" or is_same_domain(name, pattern) for pattern in extra_hosts()):
        raise Denied(400, f"This server does not answer to {name}. Use its address, or add the name to PARBOARD_HOSTS.")


def check_origin(origin: str | None, host: str) -> None:
    """Browsers name the page that asks, which must be one of ours. Programs name none."""
    if origin is None:
        return
    scheme, _, authority = origin.lower().partition("://")
    default_port = {"http": ":80", "https": ":443"}.get(scheme)
    if default_port is None or authority.removesuffix(default_port) != host.lower().removesuffix(default_port):
        raise Denied(403, "The request came from a page of another site.")


@lru_cache(maxsize=256)
def _is_local(host: str) -> bool:
    name = split_domain_port(host)[0]
    try:
        ipaddress.ip_address(name.strip("[]"))
    except ValueError:
        local = "." not in name or name.endswith(tuple(f".{suffix}" for suffix in LOCAL_SUFFIXES))
        return bool(name) and (local or name == socket.gethostname().lower())
    return True

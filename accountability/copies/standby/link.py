"""An HTTP connection to another computer of this home."""

import asyncio
import os
import ssl
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

import httpx
from pydantic import BaseModel

from accountability.copies.standby.errors import StandbyError, Unreachable
from accountability.copies.standby.wire import PREFIX, Address
from accountability.printable import printable
from accountability.server import listening
from accountability.server.lan.addresses import parse_address
from scanners.errors import NodeError
from scanners.link import pinned_context
from scanners.pairing.discovery import find_servers

CONNECT_S = 1.0
SEARCH_S = 2.0


class Moved(Unreachable):
    def __init__(self, why: str, server: str) -> None:
        super().__init__(why)
        self.server = server


class Link:
    def __init__(self, url: str, authority: str, token: str = "") -> None:
        self.url = url
        headers = {"Content-Type": "application/json"} | ({"Authorization": f"Bearer {token}"} if token else {})
        # Plain HTTP is only ever spoken over loopback, and needs no certificates loaded.
        verify = _context(authority) if url.startswith("https:") else False
        self._client = httpx.Client(base_url=url + PREFIX, headers=headers, verify=verify, trust_env=False)

    def post(self, path: str, message: BaseModel, timeout_s: float) -> httpx.Response:
        with self.stream(path, message, timeout_s) as response:
            response.read()
            return response

    @contextmanager
    def stream(self, path: str, message: BaseModel, timeout_s: float) -> Iterator[httpx.Response]:
        timeout = httpx.Timeout(timeout_s, connect=CONNECT_S)
        try:
            with self._client.stream("POST", path, content=message.model_dump_json(), timeout=timeout) as response:
                if not response.is_success:
                    response.read()
                    raise self._refusal(response)
                yield response
        except httpx.HTTPError as error:
            raise Unreachable(f"cannot reach {self.url}: {error or type(error).__name__}") from None

    def close(self) -> None:
        self._client.close()

    def _refusal(self, response: httpx.Response) -> StandbyError:
        said: dict[str, Any] = {}
        with suppress(ValueError, TypeError):
            said = dict(response.json())
        why = printable(
            f"{self.url} answered {response.status_code}: {str(said.get('detail', 'is it Parboard?'))[:300]}"
        )
        if isinstance(server := said.get("server"), str):
            return Moved(why, server)
        return Unreachable(why) if response.status_code >= 500 else StandbyError(why)


def own_address() -> Address:
    url = os.environ.get("PARBOARD_URL", "").strip().rstrip("/")
    try:
        if listening.lan_port:
            return Address(scheme="https", port=listening.lan_port, url=url)
        return Address(port=listening.port, url=url)
    except ValueError:
        raise StandbyError(f"PARBOARD_URL is {url!r}, not an address such as https://parboard.example.org") from None


def url_of(address: Address, seen_from: str) -> str:
    """Empty for a computer that nothing else can reach."""
    host = parse_address(seen_from)
    if address.url or host is None or not address.port or (address.scheme == "http" and not host.is_loopback):
        return address.url
    return f"{address.scheme}://{f'[{host}]' if host.version == 6 else host}:{address.port}"


def search() -> list[str]:
    """Servers that announce themselves by mDNS. Anyone can, so only a certificate says which is ours."""
    setting = os.environ.get("PARBOARD_MDNS", "").strip().lower()

    async def urls() -> list[str]:
        return [found.url async for found in find_servers(SEARCH_S, setting.replace(",", " ").split())]

    try:
        return [] if setting == "off" else asyncio.run(urls())[:8]
    except (NodeError, ValueError):
        return []


@cache
def _context(authority: str) -> ssl.SSLContext:
    if not authority:
        return ssl.create_default_context()
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "ca.pem").write_text(authority, encoding="ascii")
        return pinned_context(Path(folder, "ca.pem"))

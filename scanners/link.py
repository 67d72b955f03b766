"""One node's HTTP connection to the server."""

import asyncio
import ipaddress
import re
import ssl
from contextlib import suppress
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import httpx
from pydantic import ValidationError

from scanners.errors import NodeError
from scanners.wire import ENROLLED_PATH, SIGHTINGS_PATH, Answer, Enrolled

TIMEOUT_S = 3.0
HEALTH_TIMEOUT_S = 1.0
DEFAULT_PORT = 8000
_NO_CHECK_TIME = 0x200000  # OpenSSL's X509_V_FLAG_NO_CHECK_TIME, which Python has no name for
_REFUSED_FOR_GOOD = (413, 422)  # not 400, which is also what a wrong host name or scheme gets
_ADVICE = {
    401: "does not know this node's token. Pair the node again",
    403: "does not let this token report here. Pair the node again, or free its receivers on the board's node page",
    404: "has no such route. Check `server` in the configuration",
}


class Undelivered(NodeError):
    """Worth trying again."""


class Refused(NodeError):
    """The server will never take this batch."""


def server_url(typed: str) -> str | None:
    """From what a person copies out of a browser, or a bare address. None if it is neither."""
    text = typed.strip()
    with suppress(ValueError, httpx.InvalidURL):
        parts = urlsplit(text if "://" in text else f"https://{text}")
        port = parts.port or (None if "://" in text else DEFAULT_PORT)
        host = parts.hostname or ""
        if parts.scheme in ("http", "https") and re.fullmatch(r"[a-z0-9._:-]+", host):
            url = f"{parts.scheme}://{f'[{host}]' if ':' in host else host}{f':{port}' if port else ''}"
            return str(httpx.URL(url))
    return None


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def pinned_context(ca: Path) -> ssl.SSLContext:
    """Trusts this authority alone. The server's address changes from scene to scene, and a node's date is a guess."""
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    context.check_hostname = False
    context.verify_flags |= _NO_CHECK_TIME
    try:
        context.load_verify_locations(ca)
    except OSError as error:
        why = "it is not a PEM certificate" if isinstance(error, ssl.SSLError) else error.strerror
        raise NodeError(f"ca: cannot use {ca}: {why}. Pair the node again.") from None
    return context


class Link:
    def __init__(self, server: str, token: str, ca: Path | None = None) -> None:
        self.server, self.pinned = server, ca is not None
        self.referral: object = None  # where a standby, or a server that was replaced, says that the server is
        self._credentials = {"Authorization": f"Bearer {token}"}
        self._waits: set[asyncio.Timeout] = set()
        self._client = httpx.AsyncClient(
            verify=pinned_context(ca) if ca else ssl.create_default_context(),
            timeout=None,
            trust_env=False,  # a proxy set up for the station's network is not at the scene
        )

    async def post(self, batch: dict[str, Any], timeout_s: float = TIMEOUT_S) -> Answer:
        response = await self._request("POST", SIGHTINGS_PATH, batch, timeout_s)
        try:
            return Answer.model_validate_json(response.content)
        except ValidationError:
            return Answer()

    async def enrolled(self) -> Enrolled:
        try:
            response = await self._request("GET", ENROLLED_PATH, None, 5 * TIMEOUT_S)
            return Enrolled.model_validate_json(response.content)
        except (ValidationError, Refused):
            raise Undelivered(f"{self.server} gave no list of enrolled tags. Is it a Parboard server?") from None

    async def serving_term(self, server: str) -> int | None:
        """None unless a server that takes batches answers there."""
        with suppress(TimeoutError, httpx.HTTPError, OSError, ValueError, TypeError, KeyError):
            async with asyncio.timeout(HEALTH_TIMEOUT_S):
                response = await self._client.get(f"{server}/health")
            health = {"role": "server", "term": 0} | response.json()  # the first release gives neither
            if response.is_success and health["ok"] and health["role"] == "server":
                return int(health["term"])
        return None

    def move(self, server: str) -> None:
        """What still waits for the old one gives up at once."""
        self.server = server
        for wait in self._waits:
            if not wait.expired():
                wait.reschedule(0)

    async def close(self) -> None:
        await self._client.aclose()

    async def _request(self, method: str, path: str, body: object, timeout_s: float) -> httpx.Response:
        server = self.server
        try:
            async with asyncio.timeout(timeout_s) as wait:
                self._waits.add(wait)
                try:
                    response = await self._client.request(method, server + path, json=body, headers=self._credentials)
                finally:
                    self._waits.remove(wait)
        except TimeoutError:
            raise Undelivered(f"{server} did not answer in {timeout_s:g} s. Check the Wi-Fi.") from None
        except (httpx.HTTPError, OSError) as error:
            if "CERTIFICATE_VERIFY_FAILED" in str(error):
                raise Undelivered(f"{server} is not the server that this node trusts. Pair it again.") from None
            why = str(error).rstrip(".") or type(error).__name__
            raise Undelivered(f"Cannot reach {server}: {why}. Is the server running on this network?") from None
        status = response.status_code
        if status in _REFUSED_FOR_GOOD:
            raise Refused(f"The server refused a batch ({status}): {response.text[:200]}")
        if status == 503:
            with suppress(ValueError, TypeError, KeyError):
                self.referral = response.json()["server"]
        if not response.is_success:
            raise Undelivered(f"{server} {_ADVICE.get(status, 'could not take the request')} ({status}).")
        if "html" in response.headers.get("content-type", "") and response.content.lstrip().startswith(b"<"):
            raise Undelivered(f"{server} answered with a web page. Does this Wi-Fi have a sign-in page?")
        return response

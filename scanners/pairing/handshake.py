"""Checks a server against the code, and only then gives it the secret."""

import hashlib
import re
import ssl
import tempfile
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlsplit

import httpx
from pydantic import ValidationError

from scanners.errors import NodeError
from scanners.link import DEFAULT_PORT, is_loopback, pinned_context, server_url
from scanners.pairing.code import NO_AUTHORITY, Code
from scanners.pairing.wire import AUTHORITY_PATH, PAIR_PATH, Paired, PairRequest

CONNECT_S, ANSWER_S = 3.0, 15.0
_CERTIFICATE = re.compile(r"-----BEGIN CERTIFICATE-----[A-Za-z0-9+/=\s]+-----END CERTIFICATE-----")


class Server(NamedTuple):
    url: str
    authority: str | None  # PEM; None on loopback, or where a public authority vouches for it


def read_url(typed: str) -> str:
    if url := server_url(typed):
        return url
    raise NodeError(f"--server: {typed!r} is not an address such as https://192.168.1.10:{DEFAULT_PORT}.")


def check_server(url: str, code: Code, typed: bool) -> Server:
    """Sends no part of the code. `typed` says that a person, and not the network, named this server."""
    parts = urlsplit(url)
    if parts.scheme == "http" and not is_loopback(parts.hostname or ""):
        raise NodeError(f"{url} is plain HTTP, which would show the token to the whole network. Use https://.")
    if typed and code.is_for(NO_AUTHORITY):
        return Server(url, None)
    if parts.scheme == "https":
        # Unverified, as the code is what verifies it. Only the one certificate that was checked is kept.
        found = _CERTIFICATE.search(_request("GET", url, AUTHORITY_PATH, verify=False).text[:20_000])
        try:
            der = ssl.PEM_cert_to_DER_cert(found[0]) if found else b""
        except ValueError:
            der = b""
        if code.is_for(hashlib.sha256(der).hexdigest()):
            return Server(url, ssl.DER_cert_to_PEM_cert(der))
    raise NodeError(
        f"The code is not for {url}, so it was not sent. Either it is mistyped, or that is not the address on the "
        "nodes page."
    )


def claim_token(server: Server, request: PairRequest) -> str:
    context = ssl.create_default_context()
    if server.authority:
        with tempfile.TemporaryDirectory() as folder:
            pinned = Path(folder) / "ca.pem"
            pinned.write_text(server.authority, encoding="ascii")
            context = pinned_context(pinned)
    response = _request("POST", server.url, PAIR_PATH, verify=context, body=request.model_dump())
    try:
        if response.is_success:
            return Paired.model_validate_json(response.content).token
        why = "".join(filter(str.isprintable, response.json()["detail"]))[:500]
    except (ValidationError, ValueError, KeyError, TypeError):
        why = f"{server.url} answered {response.status_code}, but not as Parboard does. Check the address."
    raise NodeError(why)


def _request(method: str, url: str, path: str, verify: ssl.SSLContext | bool, body: object = None) -> httpx.Response:
    timeout = httpx.Timeout(ANSWER_S, connect=CONNECT_S)
    try:
        return httpx.request(method, url + path, json=body, verify=verify, timeout=timeout, trust_env=False)
    except (httpx.HTTPError, OSError) as error:
        if "CERTIFICATE_VERIFY_FAILED" in str(error):
            why = f"{url} could not prove that it is the server that made the code, so the code was not sent."
        elif "ssl" in str(error).lower():
            why = f"{url} did not answer in HTTPS. Was the server started with --lan?"
        else:
            why = f"Cannot reach {url}: {str(error).rstrip('.') or type(error).__name__}. Is it on this network?"
        raise NodeError(why) from None

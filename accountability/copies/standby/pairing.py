"""A standby pairs as a node does, by a code that also proves the server. Its token lets it copy the whole home."""

import hashlib
import hmac
import socket
import ssl
from contextlib import closing, suppress
from datetime import timedelta

import httpx
from django.db import transaction
from django.utils import timezone
from pydantic import BaseModel, ValidationError

from accountability.access import links, throttle
from accountability.access.digests import digest_of
from accountability.access.errors import Denied
from accountability.access.models import Link as OneTimeLink
from accountability.access.roles import Principal, Role
from accountability.access.tokens import create_token, live_tokens
from accountability.copies.standby.errors import StandbyError, Unreachable
from accountability.copies.standby.link import Link, search
from accountability.copies.standby.wire import PREFIX
from accountability.server.lan.addresses import is_loopback
from accountability.server.lan.authority import CERTIFICATE, fingerprint
from accountability.storage import this_computer
from accountability.storage.home import home_dir
from scanners.errors import NodeError
from scanners.pairing.code import Code
from scanners.pairing.handshake import Server, check_server, read_url
from scanners.pairing.wire import Paired, PairRequest

LIFETIME = timedelta(minutes=10)
TIMEOUT_S = 15.0
SEARCHES = 5  # Wi-Fi drops multicast, and a server that has just started is not announced yet


class Vouched(BaseModel):
    """The authority, and for each standby token a proof that only its holder can check."""

    certificate: str
    proofs: list[str]


def new_code(issuer: Principal, authority: str) -> Code:
    code = Code.new(authority)
    OneTimeLink.objects.create(
        purpose=OneTimeLink.Purpose.STANDBY,
        digest=digest_of(code.secret),
        role=Role.STANDBY,
        issuer_id=issuer.token_id,
        expires_at=timezone.now() + LIFETIME,
    )
    return code


def redeem(request: PairRequest, address: str) -> str:
    attempt = throttle.begin_attempt(address, "\0pairing")
    with transaction.atomic():
        link = links.find_link(OneTimeLink.Purpose.STANDBY, request.secret)
        if link is None or not links.spend(link):
            raise Denied(401, "The code is wrong, has expired or was already used. Make a new one on the Standby page.")
        throttle.forgive(attempt)
        return create_token(request.name, Role.STANDBY)[1]


def vouch() -> Vouched:
    if (digits := fingerprint()) is None:
        return Vouched(certificate="", proofs=[])
    digests = live_tokens().filter(role=Role.STANDBY).values_list("digest", flat=True)
    certificate = (home_dir() / CERTIFICATE).read_text(encoding="ascii")
    return Vouched(certificate=certificate, proofs=[_proof(digest, digits) for digest in digests])


def checked_url(typed: str) -> str:
    try:
        url = read_url(typed)
    except NodeError as error:
        raise StandbyError(str(error).replace("--server", "--follow")) from None
    if url.startswith("http:") and not is_loopback(url.removeprefix("http://")):
        raise StandbyError(f"{url} is plain HTTP, which would show the whole home to the network. Use https://")
    return url


def pair_by_code(url: str, typed_code: str) -> None:
    """With no address, the server is searched for."""
    try:
        code = Code.read(typed_code)
        server = check_server(url, code, typed=True) if url else _discover(code)
    except NodeError as error:
        raise StandbyError(str(error).replace("nodes page", "Standby page")) from None
    name = socket.gethostname().partition(".")[0][:40] or "Standby"
    with closing(Link(server.url, server.authority or "")) as link:
        answer = link.post("/pair", PairRequest(secret=code.secret, name=name), TIMEOUT_S)
    token = Paired.model_validate_json(answer.content).token
    this_computer.change(follows=server.url, token=token, code=typed_code, authority=server.authority or "")


def pair_by_token(url: str, token: str) -> None:
    """A server that cannot prove its own authority must have a public one."""
    authority = ""
    if url.startswith("https:"):
        try:
            # Unverified, and with no token sent: the proof is what verifies it.
            answer = httpx.get(f"{url}{PREFIX}/authority", verify=False, timeout=TIMEOUT_S, trust_env=False)
            vouched = Vouched.model_validate_json(answer.content)
            der = ssl.PEM_cert_to_DER_cert(vouched.certificate) if vouched.certificate else b""
        except (httpx.HTTPError, ValidationError, ValueError) as error:
            raise Unreachable(f"cannot reach a Parboard server at {url} ({type(error).__name__})") from None
        if _proof(digest_of(token), hashlib.sha256(der).hexdigest()) in vouched.proofs:
            authority = ssl.DER_cert_to_PEM_cert(der)
        elif der:
            raise StandbyError(f"{url} does not know the token in PARBOARD_STANDBY_TOKEN, so it was not sent")
    this_computer.change(follows=url, token=token, authority=authority)


def _discover(code: Code) -> Server:
    for _ in range(SEARCHES):
        for url in search():
            with suppress(NodeError):
                return check_server(url, code, typed=False)
    raise NodeError("no server on this network answers to that code. Give its address after --follow")


def _proof(token_digest: str, authority_fingerprint: str) -> str:
    return hmac.digest(token_digest.encode(), f"parboard standby 1 {authority_fingerprint}".encode(), "sha256").hex()

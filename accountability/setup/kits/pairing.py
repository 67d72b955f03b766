"""The server's end of pairing: a code is good for one node token, for ten minutes."""

from django.db import transaction

from accountability.access import throttle
from accountability.access.digests import digest_of
from accountability.access.errors import AccessError, Denied
from accountability.access.roles import Role
from accountability.access.tokens import create_token, live_tokens
from accountability.setup.kits.models import PairingCode
from accountability.storage.ingest import receivers
from accountability.storage.ingest.models import Receiver
from accountability.storage.journal import clock
from scanners.pairing.code import Code
from scanners.pairing.wire import PairRequest

LIFETIME_S = 600


def new_code(issuer_id: int, fingerprint: str) -> tuple[PairingCode, Code]:
    """Only a digest is stored, so the code is never available again."""
    now = clock.now()
    PairingCode.objects.filter(expires_clock__lt=now - LIFETIME_S).delete()
    code = Code.new(fingerprint)
    row = PairingCode.objects.create(digest=digest_of(code.secret), issuer_id=issuer_id, expires_clock=now + LIFETIME_S)
    return row, code


def redeem(request: PairRequest, address: str) -> str:
    """The new node's token. Raises Denied; only success spends the code."""
    try:
        attempt = throttle.begin_attempt(address, "\0pairing")  # no account can have this name
    except Denied as denied:
        raise Denied(denied.status, "Too many wrong codes from this device. Try again in a minute.") from None
    usable = PairingCode.objects.filter(
        digest=digest_of(request.secret), token=None, expires_clock__gt=clock.now(), issuer__in=live_tokens()
    )
    refusal = Denied(401, "The code is wrong, has expired or was already used. Make a new one on the nodes page.")
    if not usable.exists():
        raise refusal
    throttle.forgive(attempt)

    held = Receiver.objects.filter(id__in=request.receivers, node__isnull=False)
    if taken := held.filter(node__in=live_tokens().values("id")).select_related("node").first():
        raise Denied(
            409,
            f"Receiver {taken.id} belongs to the node {taken.node and taken.node.name}. Revoke that node on the nodes "
            "page, or choose another --name. The code is still good.",
        )
    with transaction.atomic():
        try:
            token, secret = create_token(request.name, Role.NODE)
        except AccessError as error:
            raise Denied(422, str(error)) from None
        if not usable.update(token=token):  # another node was quicker
            raise refusal
        for receiver in held.exclude(node__in=live_tokens().values("id")):
            receivers.free(receiver.id)
    return secret

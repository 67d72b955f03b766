"""Hands a gateway's post to the ingest that nodes use."""

import hashlib
import secrets
import threading
import time
from collections.abc import Callable
from functools import lru_cache

from ninja import Field, Schema

from accountability.access.roles import Principal
from accountability.live import service
from accountability.setup.gateways.hearing import Heard, interpret
from accountability.setup.gateways.ingics import read_ingics
from accountability.setup.gateways.minew import read_minew
from accountability.setup.gateways.models import Gateway
from accountability.setup.gateways.post import GatewayUpload
from accountability.setup.gateways.timing import Timing
from accountability.storage.ingest.models import StoredBatch
from accountability.storage.journal import clock
from scanners.identity import Identities
from scanners.wire import MAX_SIGHTINGS, Batch, ReceiverStatus, Rejected, Status

READERS: dict[str, Callable[[bytes], GatewayUpload]] = {"ingics": read_ingics, "minew": read_minew}
MOST_REJECTED = 20  # these devices have small buffers, and read no answer
NEVER_BY_CHANCE = 8  # this many unstamped reports do not repeat exactly unless the post was sent again

_identities_lock = threading.Lock()


class Receipt(Schema):
    receiver: str
    sightings: int = 0
    rejected: list[Rejected] = Field(default_factory=list, description="Lines or entries left out, counted from 0")
    fault: str | None = Field(None, description="Why the post is not fresh evidence")


def take_post(make: str, body: bytes, sender: Principal) -> Receipt:
    arrival, wall = clock.now(), time.time()
    post = READERS[make](body)
    receiver = f"{make}-{post.gateway.replace(':', '')}"
    gateway = Gateway.objects.filter(token_id=sender.token_id, receiver=receiver).first() or Gateway()

    # A gateway numbers nothing, so the digest of a post stands for its `seq`.
    digest = int.from_bytes(hashlib.sha256(body).digest()[:8]) >> 1
    stamped = any(report.stamp is not None for report in post.reports)
    seq = digest if stamped or len(post.reports) >= NEVER_BY_CHANCE else secrets.randbits(63)
    stored = StoredBatch.objects.filter(token_id=sender.token_id, boot=receiver, seq=seq)
    if post.reports and (digest == gateway.last_digest or stored.exists()):
        return Receipt(receiver=receiver, fault="This post has come before.")

    timing, enrolled = Timing.model_validate(gateway.timing), frozenset(service.enrolled().addresses)
    with _identities_lock:
        heard = interpret(post, timing, _identities(sender.token_id, receiver), enrolled, arrival, wall)
    dropped = gateway.dropped + heard.dropped + len(heard.rejected)
    kind = f"{make.title()} gateway" + (", with no time stamps" if post.reports and not stamped else "")
    rate_per_s = len(heard.sightings) / max(heard.until - heard.since, 1.0)
    status = Status(
        dropped=dropped, receivers={receiver: ReceiverStatus(kind=kind, rate_per_s=rate_per_s, fault=heard.fault)}
    )
    for batch in _batches(receiver, seq, heard, status):
        service.ingest(batch, sender.token_id, sender.name)

    # Only now, so that a post which could not be stored is new when it comes again.
    remembered = {"timing": timing.model_dump(), "last_digest": digest, "dropped": dropped}
    Gateway.objects.update_or_create(token_id=sender.token_id, receiver=receiver, defaults=remembered)
    rejected = sorted(heard.rejected, key=lambda item: item.index)[:MOST_REJECTED]
    return Receipt(receiver=receiver, sightings=len(heard.sightings), rejected=rejected, fault=heard.fault)


def _batches(receiver: str, seq: int, heard: Heard, status: Status) -> list[Batch]:
    """The last one vouches for the receiver, and has the `seq` by which a repeat is known."""
    now = clock.now()
    cuts = [heard.sightings[start : start + MAX_SIGHTINGS] for start in range(0, len(heard.sightings), MAX_SIGHTINGS)]
    parts = [
        {"sightings": [[receiver, *each[:3]] for each in cut], "senders": [each.sender for each in cut]}
        for cut in cuts or [[]]
    ]
    # The times are the server's own already, which an echo of its present reading says exactly.
    plain = Batch(boot=receiver, seq=seq, now=now, at=heard.until, echo=(now, now))
    earlier = [plain.model_copy(update={"seq": seq ^ n, **part}) for n, part in enumerate(parts[:-1], 1)]
    last = {
        **parts[-1],
        "since": heard.since,
        "receivers": {} if heard.ok is None else {receiver: heard.ok},
        "batteries": heard.batteries,
        "status": status,
    }
    return [*earlier, plain.model_copy(update=last)]


@lru_cache(maxsize=256)
def _identities(token_id: int, receiver: str) -> Identities:
    return Identities()

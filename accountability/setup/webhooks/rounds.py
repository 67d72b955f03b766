"""A round: one worker takes an endpoint, and sends its waiting messages oldest first."""

import secrets
from datetime import timedelta

from django.db.models import F, QuerySet
from django.utils import timezone

from accountability.live import duty
from accountability.setup.webhooks.models import Delivery, Endpoint
from accountability.setup.webhooks.post import TIMEOUT_S, Outcome, post
from accountability.storage.journal import clock

LEASE_S = 2 * TIMEOUT_S
LONGEST_WAIT_S = 30
PATIENCE = 3  # after this many tries, a message that the endpoint will not take no longer holds up the next
KEPT = timedelta(days=30)


def due_endpoints() -> list[int]:
    now = clock.now()
    due = _waiting().filter(due_s__lte=now).values("endpoint")
    return list(Endpoint.objects.filter(id__in=due, paused=False, held_until_s__lte=now).values_list("id", flat=True))


def run_round(endpoint_id: int) -> None:
    holder, now = secrets.token_hex(16), clock.now()
    free = Endpoint.objects.filter(id=endpoint_id, held_until_s__lte=now)
    if not free.update(holder=holder, held_until_s=now + LEASE_S):
        return
    held = Endpoint.objects.filter(id=endpoint_id, holder=holder)
    try:
        waiting = _waiting().filter(endpoint=endpoint_id)
        waiting.filter(give_up_s__lte=now).update(state=Delivery.State.ABANDONED)
        if waiting.filter(due_s__lte=now).exists():  # another worker may have just had its turn
            _send(list(waiting), held)
    finally:
        held.update(holder="", held_until_s=0)


def forget_old_deliveries() -> None:
    Delivery.objects.exclude(state=Delivery.State.WAITING).filter(created_at__lt=timezone.now() - KEPT).delete()
    Delivery.objects.exclude(endpoint__in=Endpoint.objects.values("id")).delete()


def _send(deliveries: list[Delivery], held: QuerySet[Endpoint]) -> None:
    wait_s = LONGEST_WAIT_S
    for delivery in deliveries:
        held.update(held_until_s=clock.now() + LEASE_S)
        endpoint = held.filter(paused=False).first()
        if endpoint is None or not duty.is_server():
            return
        outcome = post(endpoint.url, endpoint.secret, delivery.message_id, delivery.body)
        _record(delivery, outcome)
        if not outcome.delivered:
            wait_s = min(wait_s, 2**delivery.attempts)
            if not outcome.reached or delivery.attempts + 1 < PATIENCE:
                break
    _waiting().filter(id__in=[delivery.id for delivery in deliveries]).update(due_s=clock.now() + wait_s)


def _record(delivery: Delivery, outcome: Outcome) -> None:
    done = {"state": Delivery.State.DELIVERED, "delivered_at": timezone.now()} if outcome.delivered else {}
    Delivery.objects.filter(id=delivery.id).update(attempts=F("attempts") + 1, outcome=outcome.words, **done)


def _waiting() -> QuerySet[Delivery]:
    return Delivery.objects.filter(state=Delivery.State.WAITING)

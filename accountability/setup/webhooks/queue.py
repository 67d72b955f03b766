"""Queueing messages, in the transaction of the journal, so that an entry and its message stand or fall together."""

import json
import secrets
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime, timedelta
from itertools import takewhile
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone

from accountability.core.events import Event, Undone
from accountability.live import duty
from accountability.setup.webhooks.models import Delivery, Endpoint
from accountability.setup.webhooks.news import News, news_of, undone
from accountability.storage.journal import clock, store
from accountability.storage.journal.models import Incident
from accountability.storage.journal.store import Stored

FORMAT = 1
GIVE_UP_S = 24 * 3600


def queue_entries(incident: Incident, stored: Sequence[Stored], **signal: Any) -> None:
    if incident.practice:
        return
    about = {"id": incident.id, "number": incident.number, "name": incident.name, "address": incident.address}
    for entry, wall, _ in stored:
        for news, endpoints in _who_hears_what(incident, entry.event):
            happened = wall.astimezone(UTC) - timedelta(seconds=entry.t - entry.at)  # a tap may reach the server late
            body = _body(news, happened.astimezone(wall.tzinfo), entry.by, about, entry.seq)
            _queue(list(endpoints), body, incident.id, entry.seq)


def _who_hears_what(incident: Incident, event: Event) -> Iterator[tuple[News, QuerySet[Endpoint]]]:
    if news := news_of(event):
        yield news, Endpoint.objects.filter(paused=False)
    elif isinstance(event, Undone):
        # Only those who were told of a thing need to hear that it was a mistake. One tap may have told of several.
        entries = (each.entry for each in store.read(incident, after=event.entry - 1))
        for entry in takewhile(lambda entry: entry.tap == event.entry, entries):
            told = Delivery.objects.filter(incident_id=incident.id, seq=entry.seq).values("endpoint")
            yield undone(event.what, entry.seq), Endpoint.objects.filter(paused=False, id__in=told)


def queue_test(endpoint: Endpoint, by: str) -> None:
    news = News("test", "A test from Parboard. Nothing has happened.", {})
    _queue([endpoint], _body(news, timezone.localtime(), by, None, None), None, None)


def retry(endpoint: Endpoint) -> int:
    """Makes whatever has not been delivered due now, even if it was abandoned."""
    undelivered = endpoint.deliveries.exclude(state=Delivery.State.DELIVERED)
    return undelivered.update(state=Delivery.State.WAITING, due_s=0, give_up_s=clock.now() + GIVE_UP_S)


def _body(news: News, wall: datetime, by: str, incident: dict[str, Any] | None, seq: int | None) -> str:
    head = {"format": FORMAT, "timestamp": wall.isoformat(timespec="milliseconds"), "term": duty.current.term}
    return json.dumps({**head, "incident": incident, "seq": seq, "by": by, **news._asdict()})


def _queue(endpoints: list[Endpoint], body: str, incident_id: int | None, seq: int | None) -> None:
    # Random, because after a restore the same incident and seq may come to mean another entry.
    message_id = f"msg_{secrets.token_hex(16)}"
    Delivery.objects.bulk_create(
        Delivery(
            endpoint=endpoint,
            message_id=message_id,
            incident_id=incident_id,
            seq=seq,
            body=body,
            give_up_s=clock.now() + GIVE_UP_S,
        )
        for endpoint in endpoints
    )

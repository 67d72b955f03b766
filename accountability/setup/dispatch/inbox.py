"""Taking a page in, and deleting it after a day."""

from datetime import datetime, timedelta

from django.db import transaction
from django.utils import timezone

from accountability.live.errors import TooFast
from accountability.setup.dispatch import opening
from accountability.setup.dispatch.models import Call, Page
from accountability.setup.dispatch.reading.reader import FIELDS, MOST_UNITS, Reading

KEPT = timedelta(hours=24)
REPEATED_WITHIN = timedelta(minutes=10)
MOST_A_MINUTE = 60
MOST_PAGES = 500


def receive(reading: Reading, source: str) -> Call:
    """For a page that is pasted or posted."""
    now = timezone.now()
    if Page.objects.filter(source=source, received_at__gt=now - timedelta(minutes=1)).count() >= MOST_A_MINUTE:
        raise TooFast(f"One sender may send {MOST_A_MINUTE} pages a minute. Send it again shortly.")
    with transaction.atomic():
        call, added = store(reading, source, now)
    opening.add_to_its_incident(call, added, source)
    return call


def store(reading: Reading, source: str, at: datetime) -> tuple[Call, list[str]]:
    """The page's call, and the units that are new to it. Call inside a transaction."""
    if repeated := Page.objects.filter(text=reading.text, received_at__gt=at - REPEATED_WITHIN).last():
        return repeated.call, []
    call = _call_numbered(reading.value("call_number") or "") or Call(paged_at=at)
    for name in FIELDS:
        setattr(call, name, getattr(call, name) or reading.value(name) or "")
    added = [unit for unit in reading.units if unit not in call.units][: max(0, MOST_UNITS - len(call.units))]
    call.units, call.dismissed = [*call.units, *added], False
    call.save()
    marks = [(name, *span) for name, span in reading.spans.items()] + [("units", *span) for span in reading.unit_spans]
    Page.objects.create(call=call, text=reading.text, marks=marks, source=source, received_at=at)
    forget_old_pages()
    return call, added


def forget_old_pages() -> None:
    beyond_the_limit = list(Page.objects.order_by("-id").values_list("id", flat=True)[MOST_PAGES:])
    old = Page.objects.filter(received_at__lt=timezone.now() - KEPT) | Page.objects.filter(id__in=beyond_the_limit)
    if old.exists():
        with transaction.atomic():
            old.delete()
            Call.objects.filter(pages=None).delete()


def _call_numbered(number: str) -> Call | None:
    """A page for an incident that has been closed, such as a rekindle's, proposes a new one."""
    under_way = Call.objects.exclude(incident__closed=True).only("call_number").order_by("-id")
    found = next((call for call in under_way if call.has_number(number)), None)
    return found and Call.objects.select_for_update().get(id=found.id)

"""Reading stored batches back."""

from collections.abc import Collection, Iterator

from accountability.storage.ingest.contents import Contents, Cover
from accountability.storage.ingest.models import Feed, StoredBatch
from accountability.storage.journal.models import Incident
from scanners.wire import Sighting

PAGE = 500


def sightings(receivers: Collection[str] | None, since: float, until: float) -> list[Sighting]:
    """What these receivers (or all) heard in a span of the server's clock, in order of time."""
    found = [
        Sighting(receiver, tag, rssi_dbm, at + contents.offset_s)
        for _, contents in batches(since, until)
        if contents.offset_s is not None
        for receiver, tag, rssi_dbm, at in contents.sightings
        if (receivers is None or receiver in receivers) and since <= at + contents.offset_s <= until
    ]
    return sorted(found, key=lambda sighting: sighting.at)


def covers(receivers: Collection[str] | None, since: float, until: float) -> list[Cover]:
    found = [
        cover
        for _, contents in batches(since, until)
        for cover in contents.covers
        if (receivers is None or cover.receiver in receivers) and cover.until >= since and cover.since <= until
    ]
    return sorted(found, key=lambda cover: cover.until)


def batches(since: float, until: float) -> Iterator[tuple[int, Contents]]:
    """Each batch that touches the span, with its id."""
    # Nothing is received before it is heard, so the index on `received` skips all that is older.
    rows = StoredBatch.objects.filter(received__gte=since, since__lte=until, until__gte=since).order_by("received")
    for id, body in rows.values_list("id", "body").iterator(PAGE):
        yield id, Contents.unpack(body)


def incident_sightings(incident: Incident) -> Iterator[Sighting]:
    """What the incident's tracker was given, in order of arrival, timed in seconds since it opened."""
    feeds = Feed.objects.filter(incident=incident).order_by("id").values_list("id", "receivers", "batch__body")
    after = 0
    while page := list(feeds.filter(id__gt=after)[:PAGE]):
        after = page[-1][0]
        for _, receivers, body in page:
            contents = Contents.unpack(body)
            shift_s = (contents.offset_s or 0) - incident.opened_clock
            for receiver, tag, rssi_dbm, at in contents.sightings:
                if receiver in receivers and at + shift_s >= 0:
                    yield Sighting(receiver, tag, rssi_dbm, at + shift_s)


def last_received() -> float:
    return StoredBatch.objects.order_by("id").values_list("received", flat=True).last() or 0.0

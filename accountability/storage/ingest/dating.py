"""Puts each batch on the server's clock, and works out the span through which it vouches for its receivers."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from accountability.storage.ingest.contents import Contents, Cover
from accountability.storage.ingest.models import StoredBatch
from accountability.storage.ingest.offset import Offset, measure
from accountability.storage.journal import clock
from scanners.wire import Batch, Sighting

MOST_BOOTS = 4096
LONGEST_GAP_S = 3.0  # a node reports each second; across a longer gap it may have been frozen
LONGEST_OWN_SPAN_S = 10.0
ROUNDING_S = 1e-4
SEAM_S = 0.25  # the offset's estimate moves a little between batches, which must not open a gap between their spans


class Previous(NamedTuple):
    seq: int
    offset_s: float | None
    covers: Sequence[Cover]


class Dating:
    def __init__(self) -> None:
        self._boots: dict[tuple[int, str], tuple[Offset | None, Previous]] = {}

    def date(
        self, token_id: int, batch: Batch, sightings: Sequence[Sighting], health: Mapping[str, bool], arrived: float
    ) -> Contents:
        boot = (token_id, batch.boot)
        bounds, previous = self._boots.pop(boot, (None, None))
        if bounds is None and (latest := _stored(boot)):
            bounds = latest.bounds

        offset_s = None
        if batch.now is not None:
            comparable = bounds is not None and bounds.measured >= clock.unbroken_since()
            bounds = measure(bounds if comparable else None, arrived, batch.now, batch.echo)
            offset_s = bounds.seconds
        elif bounds:
            offset_s = bounds.seconds_around(batch.closed_at)

        covers = []
        if offset_s is not None:
            offset_s = min(offset_s, arrived - batch.closed_at)
            if previous and previous.seq != batch.seq - 1:
                previous = None
            if previous is None and (before := _stored(boot, seq=batch.seq - 1)):
                previous = Previous(batch.seq - 1, before.offset_s, before.covers)
            covers = _covers(batch, sightings, health, offset_s, previous)

        self._boots[boot] = (bounds, Previous(batch.seq, offset_s, covers))
        if len(self._boots) > MOST_BOOTS:
            del self._boots[next(iter(self._boots))]
        senders = batch.senders_of(sightings)
        return Contents(batch.closed_at, offset_s, bounds, sightings, covers, batch.battery_mv(), senders, batch.proven)


def _stored(boot: tuple[int, str], **which: int) -> Contents | None:
    """The stored batch of this boot with the highest `seq`."""
    batches = StoredBatch.objects.filter(token_id=boot[0], boot=boot[1], **which).order_by("seq")
    body = batches.values_list("body", flat=True).last()
    return Contents.unpack(body) if body else None


def _covers(
    batch: Batch, sightings: Sequence[Sighting], health: Mapping[str, bool], offset_s: float, previous: Previous | None
) -> list[Cover]:
    earlier = {cover.receiver: cover for cover in previous.covers} if previous else {}
    earlier_offset_s = (previous and previous.offset_s) or 0.0
    covers = []
    for receiver, ok in health.items():
        since, until = batch.span(receiver)
        last = earlier.get(receiver)
        last_until = last.until - earlier_offset_s if last else -math.inf
        if since is None:
            if last and ok and not last.ok:
                # It came back at some time in between, and only its own first sighting says by when.
                since = _own_start(until, [sighting for sighting in sightings if sighting.receiver == receiver])
            elif 0 <= until - last_until <= LONGEST_GAP_S:
                since = last_until
            else:
                since = _own_start(until, sightings)
        start = since + offset_s
        if last and abs(since - last_until) < ROUNDING_S and abs(start - last.until) < SEAM_S:
            start = last.until
        covers.append(Cover(receiver, min(start, until + offset_s), until + offset_s, ok))
    return covers


def _own_start(closed_at: float, sightings: Sequence[Sighting]) -> float:
    return min((s.at for s in sightings if 0 <= closed_at - s.at <= LONGEST_OWN_SPAN_S), default=closed_at)

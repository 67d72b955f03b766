"""An incident's sightings, or a walk's, as the CSV files that `parboard portal` reads."""

import csv
import io
from array import array
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, NamedTuple

from accountability.core.events import ReceiverHealthChanged, ReceiverPlaced, ReceiverRemoved
from accountability.live.sightings.placements import SET_DOWN_S
from accountability.storage.ingest import history
from accountability.storage.journal import store
from accountability.storage.journal.models import Incident
from accountability.tracking.trace import Mark, Reading, Side

SIDES: tuple[Side, Side] = ("inside", "outside")
ROWS_A_CHUNK = 2000


class Placing(NamedTuple):
    t: float
    role: str | None
    post: str | None


@dataclass
class PortalRecord:
    post: str
    receivers: dict[str, str] = field(default_factory=dict)  # each one's latest side
    calibration: dict[str, Any] | None = None
    outages: list[tuple[str, float]] = field(default_factory=list)  # which went down, and when


class PlacingHistory:
    """Where each receiver was through an incident, from its journal."""

    def __init__(self, incident: Incident) -> None:
        self.incident = incident
        self._placings: dict[str, list[Placing]] = defaultdict(list)
        portals: dict[str | None, PortalRecord] = {}
        for entry, *_ in store.read(incident):
            match entry.event:
                case ReceiverPlaced(id=id, role=role, post=post, calibration=calibration):
                    since = entry.t if id in self._placings else entry.t - SET_DOWN_S  # as the live tracker has it
                    self._placings[id].append(Placing(since, role, post))
                    if role in SIDES:
                        portal = portals.setdefault(post, PortalRecord(post))
                        portal.receivers[id], portal.calibration = role, calibration
                case ReceiverRemoved(id=id):
                    self._placings[id].append(Placing(entry.t, None, None))
                case ReceiverHealthChanged(id=id, ok=False, at=at):
                    placing = self._placing(id, entry.t)
                    if placing.role in SIDES and (id, at) not in portals[placing.post].outages:
                        portals[placing.post].outages.append((id, at))
        self.portals = list(portals.values())

    def trace(self, post: str) -> Iterator[Reading]:
        """Reads the database at once; the result needs only memory, about 32 bytes a sighting."""
        tags: dict[str, int] = {}
        by_second: dict[int, array[float]] = defaultdict(lambda: array("d"))
        for receiver, tag, rssi_dbm, at in history.incident_sightings(self.incident):
            _, role, placed_at = self._placing(receiver, at)
            if placed_at == post and role in SIDES:
                by_second[int(at)].extend((at, tags.setdefault(tag, len(tags)), role == "outside", rssi_dbm))
        names = list(tags)
        # A backlog arrives after what was heard later, so each second is put in order as it is written.
        return (
            Reading(t, names[int(tag)], SIDES[int(side)], rssi_dbm)
            for second in sorted(by_second)
            for t, tag, side, rssi_dbm in sorted(zip(*[iter(by_second[second])] * 4, strict=True))
        )

    def _placing(self, receiver: str, t: float) -> Placing:
        placings = self._placings.get(receiver, [])
        index = bisect_right(placings, t, key=lambda placing: placing.t)
        return placings[index - 1] if index else Placing(t, None, None)


def trace_csv(readings: Iterable[Reading]) -> Iterator[str]:
    return _csv(("t", "tag", "side", "rssi"), ((f"{t:.3f}", tag, side, f"{rssi:g}") for t, tag, side, rssi in readings))


def truth_csv(marks: Iterable[Mark]) -> Iterator[str]:
    return _csv(("t", "tag", "place"), ((f"{t:.2f}", tag, place) for t, tag, place in marks))


def _csv(header: Sequence[str], rows: Iterator[Sequence[str]]) -> Iterator[str]:
    # No cell can be taken for a formula: a tag always starts with its kind.
    chunk = [header]
    while chunk:
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows(chunk)
        yield text.getvalue()
        chunk = list(islice(rows, ROWS_A_CHUNK))

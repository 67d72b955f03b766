"""Puts a kit's receivers into an incident."""

import hashlib
from typing import Any

from ninja import Field, Schema

from accountability.live import service
from accountability.setup.kits.models import Kit
from accountability.setup.kits.portals import portals_of
from accountability.storage.ingest.models import Receiver


class Placed(Schema):
    seq: int = Field(description="The kit is on the board once the board's `seq` reaches this")
    placed: list[str]
    warnings: list[str] = Field(description="Portals that are not whole, and receivers taken from another incident")


def place_kit(kit: Kit, incident_id: int, by: str, key: str | None = None) -> Placed:
    """Each receiver is a command with a key of its own, so a retry finishes what a failure left half done."""
    rows = list(kit.receivers.all())
    ids, portals = [row.receiver for row in rows], portals_of(rows)
    calibrations = {id: portal.calibration_of(id) for portal in portals for id in portal.inside + portal.outside}
    warnings = [portal.problem for portal in portals if portal.problem]
    elsewhere = Receiver.objects.filter(id__in=ids, incident__closed=False).exclude(incident=incident_id).order_by("id")
    warnings += [
        f"{id} was taken from incident {number}, which is still open."
        for id, number in elsewhere.values_list("id", "incident__number")
    ]
    seq = 0
    for row in rows:
        command: dict[str, Any] = {"do": "receiver", "id": row.receiver, "role": row.role, "post": row.post}
        if calibration := calibrations.get(row.receiver):
            command["calibration"] = calibration
        if key:
            own = hashlib.sha256(ascii((key, kit.id, row.receiver)).encode()).hexdigest()[:32]
            # The last has the tap's own key, by which a tablet asks whether a server holds the whole tap.
            command["key"] = key if row is rows[-1] else own
        seq = max(seq, service.submit(incident_id, command, by)["seq"])
    return Placed(seq=seq, placed=ids, warnings=warnings)

"""What is left for an incident by someone who does not hold it: it is still loading, or another worker tracks it.

An errand is stored with its cause and deleted with its effect, so it is done once whatever fails in between.
"""

import json
from collections.abc import Collection
from typing import Any, Literal

from accountability.live.incidents.loaded import Loaded
from accountability.live.models import Errand
from accountability.storage.ingest import sql
from accountability.storage.ingest.contents import Contents
from accountability.storage.ingest.models import Receiver
from accountability.storage.journal import clock
from accountability.storage.journal.models import Incident

Kind = Literal["batch", "gap", "notice", "receiver_taken", "arrived_elsewhere", "also_elsewhere"]

WAITING = """
    SELECT errand.id, kind, CAST(details AS text), batch_id, body
    FROM live_errand AS errand LEFT JOIN ingest_storedbatch AS batch ON batch.id = errand.batch_id
    WHERE incident_id = %s ORDER BY errand.id
"""
CHUNK = 500


def leave(incident_id: int, kind: Kind, batch_id: int | None = None, **details: Any) -> None:
    errand = (incident_id, kind, batch_id, clock.now(), json.dumps(details))
    sql.insert("live_errand", "incident_id, kind, batch_id, left_clock, details", [errand])


def leave_gaps(why: str, by: str) -> list[Incident]:
    """Every open incident will say that it has a gap, before it takes a tap or shows a board."""
    incidents = list(Incident.objects.filter(closed=False).order_by("id"))
    for incident in incidents:
        leave(incident.id, "gap", why=why, by=by)
    return incidents


def waiting_since() -> dict[int, float]:
    """For each incident that has errands, the clock when the oldest was left."""
    return dict(sql.rows("SELECT incident_id, min(left_clock) FROM live_errand GROUP BY incident_id"))


def discard(incident_ids: Collection[int]) -> None:
    Errand.objects.filter(incident_id__in=incident_ids, incident__closed=True).delete()


def run(loaded: Loaded, batches: bool) -> None:
    """Call with the incident locked. Batches are left for the worker that tracks it, or dropped if not `batches`."""
    done = []
    for id, kind, details, batch_id, body in [] if loaded.row.closed else sql.rows(WAITING, [loaded.row.id]):
        if kind == "batch" and not loaded.claim:
            continue
        loaded.unsaved = True
        if kind != "batch":
            loaded.advance()
            _do(loaded, kind, json.loads(details))
        elif batches and body:
            loaded.give([(batch_id, Contents.unpack(body), json.loads(details)["receivers"])])
        done.append(id)
    for start in range(0, len(done), CHUNK):
        chunk = done[start : start + CHUNK]
        sql.execute(f"DELETE FROM live_errand WHERE id IN ({sql.slots(chunk)})", chunk)


def _do(loaded: Loaded, kind: Kind, details: dict[str, Any]) -> None:
    scene, row = loaded.scene, loaded.row
    if kind == "gap":
        loaded.store(scene.gap(details["why"], loaded.t(), details["by"]))
    elif kind == "notice":
        loaded.store(scene.notice(details["about"], details["text"], loaded.t()))
    elif kind == "receiver_taken":
        id = details["id"]
        if id in scene.receivers and not Receiver.objects.filter(id=id, incident=row).exists():
            loaded.command_quietly({"do": "remove_receiver", "id": id}, details["by"])
    elif (unit := details["unit"]) in loaded.units_on_scene():
        text = f"{unit} is also on scene at {details['title']}."
        loaded.store(scene.notice("two_incidents", text, loaded.t()))
        if kind == "arrived_elsewhere":
            leave(details["incident"], "also_elsewhere", unit=unit, title=title_of(row))


def title_of(row: Incident) -> str:
    return f"incident {row.number} ({row.name[:60]})"

"""What one incident's journal says of each person who was there."""

from collections.abc import Iterator
from typing import NamedTuple

from accountability.core import events
from accountability.core.facts import Basis
from accountability.records.record.amendments import Amendments
from accountability.records.record.people import People
from accountability.records.times import Times
from accountability.scene import Scene
from accountability.storage.journal import store
from accountability.storage.journal.models import Incident


class Attendance(NamedTuple):
    id: str
    name: str
    agency: str
    own_id: bool  # and not one that was made up for this incident
    unit: str
    tasks: list[str]
    hazard_zone_s: float
    no_way_out_s: float  # the part of that which only a release, the close or the journal's end cut off
    rests_on: list[Basis]
    cylinders: int | None
    remarks: list[str]
    indoors_s: float
    on_scene_at: float | None  # None for someone who was only ever en route
    left_at: float
    on_scene_s: float
    exposure: tuple[bool, bool] | None


def attendances(incident: Incident, is_whole: bool) -> Iterator[Attendance]:
    scene, people, end_t, gap = Scene(), People(), 0.0, False
    amendments = Amendments()
    for stored in store.read(incident):
        if isinstance(stored.entry.event, events.Amended):
            amendments.add(stored, stored.entry.event)
            continue
        scene.load(entry := scene.with_verdict(stored.entry))
        people.after(scene.incident, entry)
        end_t, gap = entry.t, gap or (isinstance(entry.event, events.GapFound) and entry.event.commands_lost)
    of_the_incident = {
        "THIS JOURNAL HAS BEEN CHANGED": not is_whole,
        "still open: counted to its last entry": not incident.closed,
        "the record has a gap": gap,
        "recorded by 0.1.0, drawn under later rules": scene.incident.format == 1,
    }
    for p in people.finish(scene.incident, Times(incident.opened_at, incident.time_zone, end_t), amendments)[0]:
        if p.known_by:
            own = [*p.maydays, *p.absences, *[p.remark] * (p.remark not in ("", "no tag")), *p.added_notes]
            if any(stint.has_no_way_out for stint in p.stints):
                own.append("no way out was recorded")
            yield Attendance(
                p.id, p.name, p.agency or "", p.known_by == "id", p.units, p.assignments, p.hazard_zone_s,
                p.no_way_out_s, p.rests_on, p.cylinders, own + [said for said, so in of_the_incident.items() if so],
                p.indoors_s, p.on_scene_at, end_t if p.released_at is None else p.released_at, p.on_scene_s, p.exposure,
            )  # fmt: skip

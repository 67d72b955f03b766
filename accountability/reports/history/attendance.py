"""What one incident's journal says of each person who was there."""

from collections.abc import Iterator
from typing import NamedTuple

from accountability.core import events
from accountability.core.facts import Basis
from accountability.journal import store
from accountability.journal.models import Incident
from accountability.reports.record.people import People
from accountability.reports.times import Times
from accountability.scene import Scene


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


def attendances(incident: Incident, is_whole: bool) -> Iterator[Attendance]:
    scene, people, end_t, gap = Scene(), People(), 0.0, False
    for entry, _, _ in store.read(incident):
        scene.load(entry)
        people.after(scene.incident, entry)
        end_t, gap = entry.t, gap or (isinstance(entry.event, events.GapFound) and entry.event.commands_lost)
    of_the_incident = {
        "THIS JOURNAL HAS BEEN CHANGED": not is_whole,
        "still open: counted to its last entry": not incident.closed,
        "the record has a gap": gap,
        "recorded by 0.1.0, drawn under later rules": scene.incident.format == 1,
    }
    for p in people.everyone(scene.incident, Times(incident.opened_at, incident.time_zone, end_t)):
        if p.known_by:
            own = [*p.absences, *[p.remark] * (p.remark not in ("", "no tag"))]
            if any(stint.has_no_way_out for stint in p.stints):
                own.append("no way out was recorded")
            yield Attendance(
                p.id, p.name, p.agency or "", p.known_by == "id", p.unit or "", p.assignments, p.hazard_zone_s,
                p.no_way_out_s, p.rests_on, p.cylinders, own + [said for said, so in of_the_incident.items() if so],
            )  # fmt: skip

"""The one pass over the journal."""

from dataclasses import dataclass
from datetime import datetime

from accountability.core import events
from accountability.journal import clock, store
from accountability.journal.models import Incident
from accountability.journal.verify import verify
from accountability.reports.record.checklists import ChecklistRecord, Checklists
from accountability.reports.record.lines import Line, Lines
from accountability.reports.record.maydays import MaydayRecord, Maydays
from accountability.reports.record.outages import Outage, Outages
from accountability.reports.record.pars import ParRecord, Pars
from accountability.reports.record.people import CheckIn, Person, check_ins, people
from accountability.reports.times import Times, duration
from accountability.scene import Scene
from policies.schema import Policy

CLOCK_STEP_S = 5


@dataclass(frozen=True)
class Record:
    incident: Incident
    policy: Policy
    times: Times
    lines: list[Line]
    pars: list[ParRecord]
    maydays: list[MaydayRecord]
    checklists: list[ChecklistRecord]
    outages: list[Outage]
    people: list[Person]
    check_ins: list[CheckIn]
    problems: list[str]  # what has been altered in the journal

    @property
    def units(self) -> list[str]:
        return list(dict.fromkeys(unit for line in self.lines for unit in sorted(line.units)))

    def clock_steps(self) -> list[str]:
        """A server with no clock of its own is often set right in mid-incident."""
        notes, known_s = [], 0.0
        for line in self.lines:
            ahead_s = _seconds_between(self.times.local(line.t), line.wall)
            if abs(ahead_s - known_s) > CLOCK_STEP_S:
                notes.append(
                    f"The server's clock was set {'forward' if ahead_s > known_s else 'back'} by "
                    f"{duration(abs(ahead_s - known_s))} before entry {line.seq}. Times here run on unbroken from the "
                    f"opening: that entry is shown at {self.times.full(line.t)}, when the clock read "
                    f"{line.wall:%Y-%m-%d %H:%M:%S}."
                )
                known_s = ahead_s
        return notes


def read_record(incident: Incident) -> Record:
    scene = Scene()
    lines, pars, maydays, checklists, outages = Lines(), Pars(), Maydays(), Checklists(), Outages()
    arrivals = []
    for stored in store.read(incident):
        entry = stored.entry
        before = scene.incident if scene.seq else None
        line = lines.add(before, stored)
        if before:
            pars.before(before, entry, line)
            outages.before(before, entry)
        scene.load(entry)
        for part in (pars, maydays, checklists):
            part.after(scene.incident, entry, line)
        if isinstance(entry.event, events.Arrived | events.Assigned):
            arrivals.append((entry, line))
    end_t = end_of(incident, lines.all[-1].t)
    pars.finish(scene.incident, end_t)
    return Record(
        incident=incident,
        policy=scene.incident.policy,
        times=Times(incident.opened_at, incident.time_zone, end_t),
        lines=lines.all,
        pars=pars.all,
        maydays=list(maydays.by_id.values()),
        checklists=list(checklists.by_id.values()),
        outages=outages.all,
        people=people(scene.incident, arrivals, end_t),
        check_ins=check_ins(scene.incident, arrivals),
        problems=verify(incident),
    )


def end_of(incident: Incident, last_entry_t: float) -> float:
    """An open incident's record runs to the present."""
    return last_entry_t if incident.closed else max(last_entry_t, clock.now() - incident.opened_clock)


def _seconds_between(earlier: datetime, later: datetime) -> float:
    # Subtracting two times of one zone would ignore a clock change between them.
    return later.timestamp() - earlier.timestamp()

"""The one pass over the journal."""

from dataclasses import dataclass, replace
from datetime import datetime

from accountability.core import events
from accountability.records.record.amendments import Amendments
from accountability.records.record.checklists import ChecklistRecord, Checklists
from accountability.records.record.lines import Line, Lines, Topic
from accountability.records.record.maydays import MaydayRecord, Maydays
from accountability.records.record.outages import Outage, Outages
from accountability.records.record.pars import ParRecord, Pars
from accountability.records.record.people import CheckIn, People, never_came
from accountability.records.record.person import Person, Together, together
from accountability.records.times import Times, duration, in_full
from accountability.scene import Scene
from accountability.storage.journal import clock, store
from accountability.storage.journal.models import Incident
from accountability.storage.journal.verify import verify
from policies.schema import Policy

CLOCK_STEP_S = 5
EARLIER_RULES = (
    "This incident was opened under Parboard 0.1.0, and is drawn under later rules, by which being sent in counts as "
    "being inside. Places, divisions, conflicts, alerts and checklists may differ from what the board showed. "
    "Its entries, hashes and each PAR's recorded results are as they were."
)
AMENDED = "This record was amended after the close, last on {}. Words in square brackets were not known at the time."
TOPICS: dict[Topic, str] = {
    "gap": "Gaps",
    "despite": "Omissions and overridden questions",
    "injury": "Injuries and transports",
    "benchmark": "Benchmarks",
    "air": "Gauge readings and cylinders",
}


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
    earlier_rules: bool
    amendments: Amendments
    call: events.CallAttached | None
    called_at: float | None
    first_arrival_at: float | None
    benchmarks: list[tuple[str, float]]  # each one's name in the procedure, and when it was reached

    @property
    def present(self) -> list[Person]:
        return [person for person in self.people if person.on_scene_at is not None]

    @property
    def crews(self) -> list[Together]:
        return together(self.people, "hazard")

    @property
    def crews_indoors(self) -> list[Together]:
        return together(self.people, "indoors")

    @property
    def may_be_amended(self) -> bool:
        return self.incident.closed and not self.problems

    @property
    def hash_at_the_close(self) -> str:
        return self.lines[-1].hash

    @property
    def topics(self) -> list[tuple[Topic, str, list[Line]]]:
        """Each with its title and its lines, in the order in which they happened."""
        lines = sorted((line for line in self.lines if line.topics), key=lambda line: line.at)
        return [(topic, title, [line for line in lines if topic in line.topics]) for topic, title in TOPICS.items()]

    def notes(self) -> list[str]:
        """What a reader must know before trusting the rest."""
        gaps = (f"{self.times.short(line.at)}. {line.what}" for line in self.lines if "gap" in line.topics)
        practice = ["This was a practice, not a real incident."] * self.incident.practice
        amended = [AMENDED.format(in_full(last.wall)) for last in self.amendments.all[-1:]]
        return [*practice, *[EARLIER_RULES] * self.earlier_rules, *gaps, *self.clock_steps(), *amended]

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
    people, amendments = People(), Amendments()
    for stored in store.read(incident):
        if isinstance(stored.entry.event, events.Amended):
            amendments.add(stored, stored.entry.event)
            continue
        entry = scene.with_verdict(stored.entry)
        before = scene.incident if scene.seq else None
        line = lines.add(before, stored._replace(entry=entry))
        if before:
            pars.before(before, entry, line)
            outages.before(before, entry)
        scene.load(entry)
        for part in (pars, maydays, checklists):
            part.after(scene.incident, entry, line)
        people.after(scene.incident, entry)
    end_t = end_of(incident, lines.all[-1].t)
    lines.finish(scene.incident)
    pars.finish(scene.incident, end_t)
    times = Times(incident.opened_at, incident.time_zone, end_t)
    everyone, check_ins = people.finish(scene.incident, times, amendments)
    reached = ((entry.event, entry.at) for entry in scene.incident.benchmarks)
    record = Record(
        incident=incident,
        policy=scene.incident.policy,
        times=times,
        lines=lines.all,
        pars=pars.all,
        maydays=list(maydays.by_id.values()),
        checklists=list(checklists.by_id.values()),
        outages=outages.all,
        people=everyone,
        check_ins=check_ins,
        problems=verify(incident),
        earlier_rules=scene.incident.format == 1,
        amendments=amendments,
        call=scene.incident.call,
        called_at=_called_at(incident, scene),
        first_arrival_at=scene.incident.first_arrival_at,
        benchmarks=[(event.name, at) for event, at in reached if isinstance(event, events.BenchmarkReached)],
    )
    _add_later_names(record, absent={(member.id, member.name) for member in scene.incident.gone if never_came(member)})
    return record


def _called_at(incident: Incident, scene: Scene) -> float | None:
    call = scene.incident.call
    if scene.incident.called_at is None and call and call.called_at is not None:
        return call.called_at - incident.opened_at.timestamp()
    return scene.incident.called_at


def _add_later_names(record: Record, absent: set[tuple[str, str]]) -> None:
    """What was recorded stays, with what was learnt later beside it."""
    with_names = record.amendments.with_names
    for line in record.lines:
        line.what = with_names(line.what)
    for mayday in record.maydays:
        mayday.who = with_names(mayday.who)
        for field in mayday.fields:
            field["value"] = field["value"] and with_names(field["value"])
    for par in record.pars:
        for at, member in enumerate(par.members):
            was = member.result
            name = f"{was.name} [was not there]" if (was.id, was.name) in absent else with_names(was.name)
            par.members[at] = replace(member, result=replace(was, name=name))


def end_of(incident: Incident, last_entry_t: float) -> float:
    """An open incident's record runs to the present."""
    return last_entry_t if incident.closed else max(last_entry_t, clock.now() - incident.opened_clock)


def _seconds_between(earlier: datetime, later: datetime) -> float:
    # Subtracting two times of one zone would ignore a clock change between them.
    return later.timestamp() - earlier.timestamp()

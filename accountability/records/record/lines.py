"""The timeline: each journal entry as a sentence."""

from dataclasses import dataclass, replace
from datetime import datetime
from typing import Literal

from accountability.core import events
from accountability.core.describe import describe, some
from accountability.core.entry import Entry
from accountability.core.incident import Incident
from accountability.records.times import duration
from accountability.storage.journal.store import Stored

LATE_S = 5  # a tag's decision always trails its evidence a little

# These bear on every company on scene, so they belong in each one's log.
_FOR_ALL = (
    events.OrderGiven, events.ParCalled, events.ParEnded, events.ReentryAllowed, events.MaydayDeclared,
    events.MaydayResolved, events.HazardReported, events.StrategyChanged, events.CommandTransferred,
    events.MusterMoved, events.BenchmarkReached, events.RescueDeclared, events.GapFound,
)  # fmt: skip
_GRAVE = (events.OrderGiven, events.MaydayDeclared, events.ReportedMissing, events.HazardReported, events.GapFound)

Topic = Literal["gap", "despite", "injury", "benchmark", "air"]


@dataclass(slots=True)
class Line:
    seq: int
    tap: int  # the first entry of the tap that made it
    t: float
    at: float  # when it happened, which for a tag, a receiver or a late tap is before the server knew of it
    by: str
    kind: str
    what: str
    despite: tuple[str, ...]  # what was omitted, or asked about and overridden
    topics: tuple[Topic, ...]
    units: frozenset[str]
    grave: bool
    wall: datetime
    hash: str
    undone_by: "Line | None" = None

    @property
    def text(self) -> str:
        return f"{self.what} (despite: {' '.join(self.despite)})" if self.despite else self.what

    @property
    def is_tag(self) -> bool:
        return self.kind == events.TagPlaced.name_in_journal

    @property
    def is_notable(self) -> bool:
        return self.grave or not self.is_tag

    @property
    def late(self) -> bool:
        return self.t - self.at > LATE_S


class Lines:
    def __init__(self) -> None:
        self.all: list[Line] = []

    def add(self, before: Incident | None, stored: Stored) -> Line:
        entry, event = stored.entry, stored.entry.event
        topics: tuple[Topic, ...] = ("despite", *_topics(event)) if entry.despite else _topics(event)
        line = Line(
            seq=entry.seq,
            tap=entry.tap,
            t=entry.t,
            at=entry.at
            if isinstance(event, events.CallTimed | events.FirstArrivalTimed)
            else getattr(event, "at", entry.at),
            by=entry.by,
            kind=event.name_in_journal,
            what=describe(before, replace(entry, despite=()) if entry.despite else entry),
            despite=entry.despite,
            topics=topics,
            units=_units(before, entry) if before else frozenset(),
            grave="injury" in topics or _is_grave(before, event),
            wall=stored.wall,
            hash=stored.hash,
        )
        if before and isinstance(event, events.AirRead | events.CylindersChanged):
            line.what = _naming_all(line.what, [member.label for member in before.named(event.members)])
        if isinstance(event, events.Undone):
            for undone in [each for each in self.all[event.entry - 1 :] if each.tap in (event.entry, *event.voids)]:
                undone.undone_by, line.units = line, line.units | undone.units
        if isinstance(event, events.Arrived) and event.unit and event.displaces:
            line.units = frozenset([event.unit])
            for earlier in (each for each in self.all if event.unit in each.units):
                earlier.units = earlier.units - {event.unit} | {event.displaces}  # the neighbour's, by its new name
        self.all.append(line)
        return line

    def finish(self, incident: Incident) -> None:
        """The time of the call may be entered long after the benchmarks that are timed from it."""
        origin, name = (0.0, "opening") if incident.called_at is None else (incident.called_at, "call")
        for line in self.all:
            if "benchmark" in line.topics:
                line.what += f", {duration(line.at - origin)} after the {name}"


def _topics(event: events.Event) -> tuple[Topic, ...]:
    match event:
        case events.GapFound() | events.Noticed(kind="old_server"):
            return ("gap",)
        case events.BenchmarkReached():
            return ("benchmark",)
        case events.AirRead() | events.CylindersChanged() | events.Assigned(fresh_air=True):
            return ("air",)
        case events.Transported():
            return ("injury",)
        case events.Reported() | events.HeardFrom() | events.MaydayResolved():
            heard: dict[Topic, bool] = {"injury": event.injury, "air": event.low_air}
            return tuple(topic for topic in heard if heard[topic])
    return ()


def _naming_all(what: str, names: list[str]) -> str:
    """The board cuts a long list short."""
    return what.replace(some(names), ", ".join(names))


def _is_grave(before: Incident | None, event: events.Event) -> bool:
    match event:
        case events.TagPlaced(place="inside") if before and (member := before.carrier(event.tag)):
            return member.standing.must_leave and bool(member.now.stints or member.now.tags) and not member.now.stint
        case events.TimeRanOut():
            return bool(event.unaccounted)
        case events.ParEnded():
            return event.state == "incomplete"
    return isinstance(event, _GRAVE)


def _units(incident: Incident, entry: Entry) -> frozenset[str]:
    """The companies in whose logs it belongs, by who was in them when it happened."""
    event, at = entry.event, getattr(entry.event, "at", entry.at)
    if isinstance(event, _FOR_ALL):
        members = list(incident.members.values())
    elif isinstance(event, events.TagPlaced):
        members = list(filter(None, [incident.carrier(event.tag)]))
    else:
        members = incident.named(ids_in(event))
    unit = getattr(event, "unit", None)
    # A crew of several companies is assigned under its members' names.
    is_a_company = unit in incident.units or isinstance(event, events.Arrived | events.Moved | events.Identified)
    return frozenset(filter(None, [unit if is_a_company else None, *(m.unit_at(at) or m.unit for m in members)]))


def ids_in(event: events.Event) -> list[str]:
    named = [getattr(event, "member", None)]
    named += (id for ids in ("members", "others", "unaccounted") for id in getattr(event, ids, None) or ())
    return [id for id in named if isinstance(id, str)]

"""The timeline: each journal entry as a sentence."""

from dataclasses import dataclass
from datetime import datetime

from accountability.core import events
from accountability.core.describe import describe
from accountability.core.incident import Incident
from accountability.journal.store import Stored

LATE_S = 5  # a tag's decision always trails its evidence a little

# These bear on every company on scene, so they belong in each one's log.
_FOR_ALL = (
    events.OrderGiven, events.ParCalled, events.ParEnded, events.ReentryAllowed, events.MaydayDeclared,
    events.MaydayResolved, events.HazardReported, events.StrategyChanged, events.CommandTransferred,
)  # fmt: skip
_GRAVE = (events.OrderGiven, events.MaydayDeclared, events.ReportedMissing, events.HazardReported, events.GapFound)


@dataclass(slots=True)
class Line:
    seq: int
    t: float
    at: float  # when it happened, which for a tag or a receiver is before the server knew of it
    by: str
    kind: str
    text: str
    units: frozenset[str]
    grave: bool
    wall: datetime
    hash: str
    undone_by: "Line | None" = None

    @property
    def is_tag(self) -> bool:
        return self.kind == events.TagPlaced.name_in_journal

    @property
    def late(self) -> bool:
        return self.t - self.at > LATE_S


class Lines:
    def __init__(self) -> None:
        self.all: list[Line] = []

    def add(self, before: Incident | None, stored: Stored) -> Line:
        entry, event = stored.entry, stored.entry.event
        line = Line(
            seq=entry.seq,
            t=entry.t,
            at=entry.at if isinstance(event, events.CallTimed) else getattr(event, "at", entry.at),
            by=entry.by,
            kind=event.name_in_journal,
            text=describe(before, entry),
            units=_units(before, event) if before else frozenset(),
            grave=_is_grave(before, event),
            wall=stored.wall,
            hash=stored.hash,
        )
        if isinstance(event, events.Undone):
            undone = self.all[event.entry - 1]
            undone.undone_by, line.units = line, undone.units
        self.all.append(line)
        return line


def _is_grave(before: Incident | None, event: events.Event) -> bool:
    match event:
        case events.TagPlaced(place="inside") if before and (member := before.carrier(event.tag)):
            return member.now.must_leave and bool(member.now.stints or member.now.tags) and not member.now.stint
        case events.TimeRanOut():
            return bool(event.unaccounted)
        case events.ParEnded():
            return event.state == "incomplete"
    return isinstance(event, _GRAVE)


def _units(incident: Incident, event: events.Event) -> frozenset[str]:
    if isinstance(event, _FOR_ALL):
        members = list(incident.members.values())
    elif isinstance(event, events.TagPlaced):
        members = list(filter(None, [incident.carrier(event.tag)]))
    else:
        named = [getattr(event, "member", None), *getattr(event, "members", ()), *getattr(event, "unaccounted", ())]
        members = [incident.members[name] for name in named if isinstance(name, str) and name in incident.members]
    return frozenset(filter(None, [getattr(event, "unit", None), *(member.unit for member in members)]))

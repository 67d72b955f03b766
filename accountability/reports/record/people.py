"""Everyone who was on scene: how each came and left, and their time in the hazard zone."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal

from accountability.core import events, facts
from accountability.core.entry import Entry
from accountability.core.happenings import Joined, Left, Sent
from accountability.core.incident import Incident, Member, MemberNumber
from accountability.core.rules import clocks
from accountability.core.scope import Assignment
from accountability.reports.record.spans import Span, Stint, trace
from accountability.reports.times import Times, duration

_LEADERS_FIRST = ("chief", "officer", "safety_officer", "investigator", "driver")

# What tells who this was, beyond this incident. A head count's id, or a tag's, means nothing elsewhere.
KnownBy = Literal["id", "name"] | None


@dataclass(frozen=True)
class Person:
    id: str
    name: str
    role: str
    unit: str | None
    agency: str | None
    known_by: KnownBy  # None for someone never named, and for someone who was not really there
    arrived_at: float
    released_at: float | None
    tags: list[str]
    remark: str
    absences: list[str]
    assignments: list[str]
    spans: list[Span]
    stints: list[Stint]
    cylinders: int | None  # None where they were not counted

    @property
    def stays(self) -> list[Span]:
        return [span for span in self.spans if span.kind in ("inside", "door")]

    @property
    def inside_s(self) -> float:
        """Inside or in a doorway: neither is out."""
        return sum(span.until - span.since for span in self.stays)

    @property
    def hazard_zone_s(self) -> float:
        return sum(stint.duration_s for stint in self.stints)

    @property
    def no_way_out_s(self) -> float:
        return sum(stint.duration_s for stint in self.stints if stint.has_no_way_out)

    @property
    def hazard_zone(self) -> str:
        cut_off = any(stint.ended_by and stint.has_no_way_out for stint in self.stints)
        return "up to " * cut_off + duration(self.hazard_zone_s) if self.stints else ""

    @property
    def rests_on(self) -> list[facts.Basis]:
        return list(dict.fromkeys(basis for stint in self.stints for basis in stint.rests_on))

    @property
    def notes(self) -> str:
        return "; ".join(filter(None, [self.remark, *self.absences]))


@dataclass(frozen=True)
class CheckIn:
    """One arrival: a company, people who join one later, or a volunteer."""

    t: float
    unit: str
    agency: str | None
    leader: str
    count: int
    assignment: str


@dataclass
class Together:
    """Those of one company whose stint reads the same."""

    unit: str | None
    stint: Stint
    names: list[str] = field(default_factory=list)


class People:
    """Members are remembered by number, since an undo replaces each with another object."""

    def __init__(self) -> None:
        self._arrivals: list[tuple[Entry, str | None, str | None, list[MemberNumber]]] = []
        self._agencies: dict[MemberNumber, str | None] = {}  # each one's own, whatever company they are moved to
        self._made_up: dict[MemberNumber, str] = {}  # the ids that Parboard gave
        self._strangers: dict[MemberNumber, str] = {}  # and the names

    def after(self, incident: Incident, entry: Entry) -> None:
        match event := entry.event:
            case events.Arrived():
                agency = event.agency or (incident.units[event.unit].agency if event.unit else None)
                members = [incident.members[person.id].number for person in event.members]
                for member in members:
                    self._agencies[member] = event.agency or self._agencies.get(member, agency)
                self._made_up |= {incident.members[id].number: id for id in event.unnamed}
                if not event.replaces:
                    self._arrivals.append((entry, event.unit, agency, members))
            case events.Undone():
                self._arrivals = [each for each in self._arrivals if each[0].tap != event.entry]
            case events.StrayFound(person=person):
                number = incident.members[person.id].number
                if not event.department_tag:
                    self._strangers.setdefault(number, person.name)
                if ":" in person.id:
                    self._made_up[number] = person.id

    def everyone(self, incident: Incident, times: Times) -> list[Person]:
        position = {unit: number for number, unit in enumerate(incident.units)}
        members = sorted(incident.everyone(), key=lambda m: (position.get(m.unit or "", len(position)), m.number))
        return [self._person(incident, member, times) for member in members]

    def check_ins(self, incident: Incident) -> Iterator[CheckIn]:
        by_number = {member.number: member for member in incident.everyone()}
        for entry, unit, agency, numbers in self._arrivals:
            at, members = entry.at, [by_number[number] for number in numbers if number in by_number]
            for group in [members] if unit else [[member] for member in members]:
                leaders = (member.name for role in _LEADERS_FIRST for member in group if member.role == role)
                sent = (to for m in group for to in _assignments(m) if to.at >= at and not to.pump)
                first = min(sent, key=lambda to: to.at, default=None)
                name, leader = (unit, next(leaders, "")) if unit else (group[0].name, group[0].name)
                yield CheckIn(at, name, agency, leader, len(group), _in_words(first) if first else "")

    def _person(self, incident: Incident, member: Member, times: Times) -> Person:
        spans, stints = trace(member, times.end_t, incident.closed)
        of_the_unit = incident.units[member.unit].agency if member.unit and member.number in self._strangers else None
        return Person(
            id=member.id,
            name=member.name,
            role=member.role.replace("_", " "),
            unit=member.unit,
            agency=self._agencies.get(member.number, of_the_unit),
            known_by=self._known_by(member),
            arrived_at=member.arrived_at,
            released_at=member.released_at,
            tags=member.tags,
            remark=_remark(member),
            absences=list(_absences(member, times)),
            assignments=list(dict.fromkeys(map(_in_words, _assignments(member)))),
            spans=spans,
            stints=stints,
            cylinders=_cylinders(incident, member, stints, times.end_t),
        )

    def _known_by(self, member: Member) -> KnownBy:
        never_came = member.left and isinstance(member.left.event, events.Arrived | events.Dismissed)
        if never_came or member.unnamed or self._strangers.get(member.number) == member.name:
            return None
        return "name" if self._made_up.get(member.number) == member.id else "id"


def together(people: list[Person]) -> list[Together]:
    found: dict[object, Together] = {}
    for person in people:
        for s in person.stints:
            alike = person.unit, int(s.since), int(s.until), s.work, s.basis, s.ending
            found.setdefault(alike, Together(person.unit, s)).names.append(person.name)
    return sorted(found.values(), key=lambda crew: crew.stint.since)


def _assignments(member: Member) -> Iterator[Assignment]:
    return (mark.what.to for mark in member.timeline.marks if isinstance(mark.what, Sent))


def _in_words(to: Assignment) -> str:
    return to.work


def _remark(member: Member) -> str:
    match member.left and member.left.event:
        case events.Arrived():
            return "listed, but not riding"
        case events.Dismissed():
            return "dismissed: nobody carried this tag"
    if member.stray:
        return "found by tag; never checked in"
    return "never named" if member.unnamed else "" if member.tags else "no tag"


def _absences(member: Member, times: Times) -> Iterator[str]:
    """Each time that the member was taken away, or left and came back."""
    left, taken = "", ""
    for mark in member.timeline.marks:
        match what := mark.what:
            case events.Transported():
                taken = f"taken to {what.to}"
            case Left():
                left = f"{taken or 'released'} at {times.short(mark.at)}"
            case Joined() if left:
                yield f"{left}, back at {times.short(mark.at)}"
                left = taken = ""
    if taken:
        yield left


def _cylinders(incident: Incident, member: Member, stints: list[Stint], end_t: float) -> int | None:
    if incident.format == 1 and not member.now.cylinders:
        return None
    f = member.now.copy()
    f.stints = tuple(facts.Stint(s.sent, s.since, s.rests_on[0], ended_at=s.until) for s in stints)
    return clocks.cylinders_used(f, end_t)

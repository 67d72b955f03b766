"""Gathers everyone who was at the incident, and each arrival."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

from accountability.core import events
from accountability.core.entry import Entry
from accountability.core.incident import Incident, Member, MemberNumber
from accountability.records.record import doings
from accountability.records.record.amendments import Amendments, Who
from accountability.records.record.person import KnownBy, Person, amended
from accountability.records.record.spans import trace
from accountability.records.times import Times

_LEADERS_FIRST = ("chief", "officer", "safety_officer", "investigator", "driver")


@dataclass(frozen=True)
class CheckIn:
    """One arrival: a company, people who join one later, or a volunteer."""

    t: float
    unit: str
    agency: str | None
    leader: str
    count: int
    assignment: str


class People:
    """Members are remembered by number, since an undo replaces each with another object."""

    def __init__(self) -> None:
        self._arrivals: list[tuple[Entry, events.Arrived, list[MemberNumber]]] = []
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
                self._arrivals.append((entry, event, members))
            case events.Undone():
                self._arrivals = [each for each in self._arrivals if each[0].tap != event.entry]
            case events.StrayFound(person=person):
                number = incident.members[person.id].number
                if not event.department_tag:
                    self._strangers.setdefault(number, person.name)
                if ":" in person.id:
                    self._made_up[number] = person.id

    def finish(self, incident: Incident, times: Times, amendments: Amendments) -> tuple[list[Person], list[CheckIn]]:
        """A rider who was replaced was never there, and is left out."""
        arrivals = list(self._with_replacements(incident))
        first = {number: (entry, event) for entry, event, numbers in reversed(arrivals) for number in numbers}
        position = {unit: number for number, unit in enumerate(incident.units)}
        members = sorted(incident.everyone(), key=lambda m: (position.get(m.unit or "", len(position)), m.number))
        people = {
            member.number: amended(self._person(incident, member, first.get(member.number), times), amendments)
            for member in members
            if not _left_by(member, events.Arrived)
        }
        by_number = {member.number: member for member in members}
        check_ins = (
            check_in
            for entry, event, numbers in arrivals
            for check_in in _check_ins(entry, event, {by_number[n]: people[n] for n in numbers if n in people})
        )
        return list(people.values()), sorted(check_ins, key=lambda check_in: check_in.t)

    def _with_replacements(self, incident: Incident) -> Iterator[tuple[Entry, events.Arrived, list[MemberNumber]]]:
        """Each arrival, with whoever really rode in the place of anyone who did not."""
        by_entry = {entry.seq: numbers for entry, _, numbers in self._arrivals}
        replaced = {m.number: by_entry[m.left.seq] for m in incident.gone if m.left and m.left.seq in by_entry}

        def riders(numbers: list[MemberNumber]) -> list[MemberNumber]:
            return [rider for n in numbers for rider in (riders(replaced.pop(n)) if n in replaced else [n])]

        arrivals = [(entry, event, riders(numbers)) for entry, event, numbers in self._arrivals if not event.replaces]
        listed = {number for _, _, numbers in arrivals for number in numbers}
        yield from arrivals
        yield from (each for each in self._arrivals if each[1].replaces and listed.isdisjoint(each[2]))

    def _person(
        self, incident: Incident, member: Member, arrival: tuple[Entry, events.Arrived] | None, times: Times
    ) -> Person:
        # A tag may be heard going in before its company is checked in, and that work is the company's too.
        came_with = member.companies[0][1] if arrival and arrival[1].unit and member.companies else None
        spans, stints = trace(member, came_with, times.end_t, incident.closed)
        listed_at = min(member.arrived_at, arrival[0].at) if arrival else member.arrived_at
        told_at = doings.end_of_the_ride(member) if arrival and arrival[1].en_route else listed_at
        on_scene_at = min((at for at in (told_at, *(s.since for s in stints)) if at is not None), default=None)
        remark = "en route only: never recorded on scene" if on_scene_at is None else doings.remark(member)
        if is_dismissed := _left_by(member, events.Dismissed):  # its track stays, in case that was a mistake
            on_scene_at, remark = None, "dismissed: nobody carried this tag"
        known_by = None if is_dismissed else self._known_by(member)
        is_a_bare_tag = member.stray is not None and member.id in member.tags  # such as a spare
        is_stranger = member.number in self._strangers
        of_the_unit = incident.units[member.unit].agency if member.unit and is_stranger else None
        return Person(
            id=member.id,
            name=member.name,
            listed_as=Who(member.id, member.name),
            role=member.role.replace("_", " "),
            came_with=came_with,
            companies=[unit for unit, _ in groupby(unit for _, unit in member.companies)],
            unit=member.unit,
            agency=self._agencies.get(member.number, of_the_unit),
            known_by=known_by,
            may_be_named=not is_dismissed and (known_by is None or is_a_bare_tag),
            on_scene_at=on_scene_at,
            released_at=member.released_at,
            on_scene_s=0 if on_scene_at is None else doings.on_scene_s(member, on_scene_at, times.end_t),
            tags=member.tags,
            remark=remark,
            absences=list(doings.absences(member, times)),
            maydays=list(doings.maydays(incident, member, times)),
            assignments=doings.work(member, came_with),
            spans=spans,
            stints=stints,
            cylinders=doings.cylinders(incident, member, stints, times.end_t),
        )

    def _known_by(self, member: Member) -> KnownBy:
        if member.unnamed or self._strangers.get(member.number) == member.name:
            return None
        return "name" if self._made_up.get(member.number) == member.id else "id"


def never_came(member: Member) -> bool:
    return _left_by(member, events.Arrived) or _left_by(member, events.Dismissed)


def _left_by(member: Member, kind: type[events.Event]) -> bool:
    return member.left is not None and isinstance(member.left.event, kind)


def _check_ins(entry: Entry, event: events.Arrived, listed: dict[Member, Person]) -> Iterator[CheckIn]:
    came = {member: person for member, person in listed.items() if person.on_scene_at is not None}
    for group in [came] if event.unit and came else [{member: person} for member, person in came.items()]:
        member, person = next(iter(group.items()))
        leaders = (p.name for role in _LEADERS_FIRST for m, p in group.items() if m.role == role)
        sent = (to for m in group for to in doings.assignments(m) if to.at >= entry.at and not to.pump)
        first = min(sent, key=lambda to: to.at, default=None)
        at = min(p.on_scene_at or 0 for p in group.values()) if event.en_route else entry.at
        # Not the event's own word, since a neighbour's company may have given that name up since.
        unit = event.unit and (member.unit_at(entry.at) or person.came_with or event.unit)
        name, leader = (unit, next(leaders, "")) if unit else (person.name, person.name)
        yield CheckIn(at, name, event.agency or person.agency, leader, len(group), first.work if first else "")

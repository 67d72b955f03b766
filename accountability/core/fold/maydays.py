"""Maydays, from the call to the outcome."""

from itertools import product

from accountability.core import events, meaning
from accountability.core.entry import Entry
from accountability.core.fold.marking import add, mark
from accountability.core.fold.work import send
from accountability.core.happenings import MaydayEnded
from accountability.core.incident import Incident, Mayday
from accountability.core.scope import Assignment
from accountability.core.timeline import Mark


def declared(incident: Incident, entry: Entry, event: events.MaydayDeclared) -> None:
    mayday = incident.maydays.setdefault(event.mayday, Mayday(event.mayday, [], entry.at, entry.by))
    mayday.calls.append(entry.seq)
    identified(incident, entry, event)


def identified(incident: Incident, entry: Entry, event: events.MaydayDeclared | events.MaydayUpdated) -> None:
    mayday = incident.maydays[event.mayday]
    if event.member is None:
        return
    member, calls = incident.members[event.member], [entry.seq] if entry.seq in mayday.calls else []
    if member is not mayday.member:
        if mayday.member:
            mayday.member.timeline.remove(lambda mark: mark.entry in mayday.calls)
            incident.touched[mayday.member] = None
        mayday.member, calls = member, mayday.calls
    # Filed under the calls' own entries, so that undoing them clears the member too. A late one is filed now as well,
    # so that nothing since can have answered it.
    for call, at in product(calls, dict.fromkeys([entry.at, entry.t])):
        add(incident, [member], Mark(at, call, event))


def rit_deployed(incident: Incident, entry: Entry, event: events.RitDeployed) -> None:
    incident.maydays[event.mayday].rit.append(event.unit)
    send(incident, entry, event, Assignment(event.division, "Rescue", entry.at, False, True, event.building))


def resolved(incident: Incident, entry: Entry, event: events.MaydayResolved) -> None:
    mayday = incident.maydays[event.mayday]
    mayday.ended = True
    if mayday.member:
        says = meaning.of_outcome(event.outcome) if event.out is None else "out" if event.out else "not out"
        mark(incident, [mayday.member.id], entry, MaydayEnded(says, event.outcome))
        if entry.made_at is not None:
            add(incident, [mayday.member], Mark(entry.t, entry.seq, MaydayEnded(None, event.outcome)))

"""Maydays, from the call to the outcome."""

from accountability.core import events, meaning
from accountability.core.entry import Entry
from accountability.core.fold.marking import add, mark
from accountability.core.fold.work import send
from accountability.core.happenings import MaydayEnded
from accountability.core.incident import Incident, Mayday
from accountability.core.scope import Assignment
from accountability.core.timeline import Mark


def declared(incident: Incident, entry: Entry, event: events.MaydayDeclared) -> None:
    if event.mayday not in incident.maydays:  # or a second officer has called the same one
        incident.maydays[event.mayday] = Mayday(event.mayday, entry.seq, entry.at, entry.by)
        identified(incident, entry, event)


def identified(incident: Incident, entry: Entry, event: events.MaydayDeclared | events.MaydayUpdated) -> None:
    mayday = incident.maydays[event.mayday]
    if event.member and (member := incident.members[event.member]) is not mayday.member:
        if mayday.member:
            mayday.member.timeline.remove(lambda mark: mark.entry == mayday.entry)
            incident.touched[mayday.member] = None
        mayday.member = member
        # Filed under the call's own entry, so that undoing the call clears the member too. A late call is filed
        # now as well, so that nothing since can have answered it.
        for at in dict.fromkeys([entry.at, entry.t]):
            add(incident, [member], Mark(at, mayday.entry, event))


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

"""Maydays, from the call to the outcome."""

from accountability.core import events
from accountability.core import happenings as h
from accountability.core.entry import Entry
from accountability.core.fold import work
from accountability.core.fold.marking import add, mark
from accountability.core.incident import Incident, Lane, Mayday, Member
from accountability.core.scope import Assignment
from accountability.core.timeline import Mark


def apply(incident: Incident, entry: Entry) -> None:
    match event := entry.event:
        case events.MaydayDeclared():
            mayday = incident.maydays.setdefault(event.mayday, Mayday(event.mayday, entry.at, entry.by))
            mayday.aliases.add(event.alias or mayday.id)
            _identify(incident, entry, mayday, event.member)
        # Release 0.2.0 could undo a mayday that later entries had spoken of.
        case events.MaydayUpdated() if event.mayday in incident.maydays:
            _updated(incident, entry, event)
        case events.MaydayResolved() if event.mayday in incident.maydays:
            _resolved(incident, entry, event)
        case events.RitDeployed():
            _rit_deployed(incident, entry, event)
        case events.RitRecalled():
            for mayday in incident.maydays.values():
                mayday.rit = [unit for unit in mayday.rit if unit != event.unit]
            mark(incident, event.members, entry)
        case events.Transported() if event.mayday in incident.maydays:
            incident.maydays[event.mayday].ended = True


def _identify(incident: Incident, entry: Entry, mayday: Mayday, member_id: str | None) -> None:
    member = incident.member(member_id) if member_id else None
    if member is None or member is mayday.member:
        return
    if mayday.member:
        _forget(incident, mayday.member, mayday, (h.MaydayCalled, h.CallerPlaced))
    mayday.member = member
    add(incident, [member], Mark(entry.at, entry.seq, h.MaydayCalled(mayday.id)))
    if mayday.division:
        add(incident, [member], Mark(entry.at, entry.seq, h.CallerPlaced(mayday.id, mayday.division)))


def _forget(
    incident: Incident, member: Member, mayday: Mayday, kinds: tuple[type[h.MaydayCalled | h.CallerPlaced], ...]
) -> None:
    """It was never true of this member."""
    member.timeline.remove(lambda m: isinstance(m.what, kinds) and m.what.mayday == mayday.id)
    incident.touched[member] = None


def _updated(incident: Incident, entry: Entry, event: events.MaydayUpdated) -> None:
    mayday = incident.maydays[event.mayday]
    mayday.details |= event.details
    _identify(incident, entry, mayday, event.member)
    if event.progress:
        mayday.progress.append((event.progress, entry.at))
    if event.division:
        incident.lanes.setdefault(Lane(event.division, "hazard"), False)
        if mayday.located is None or mayday.located[0] <= entry.at:
            mayday.located = entry.at, event.division
        if mayday.member:
            add(incident, [mayday.member], Mark(entry.at, entry.seq, h.CallerPlaced(mayday.id, event.division)))


def _rit_deployed(incident: Incident, entry: Entry, event: events.RitDeployed) -> None:
    if mayday := incident.maydays.get(event.mayday):
        mayday.rit.append(event.unit)
    to = Assignment(
        event.division, "Rescue", entry.at, "hazard", True, event.building, way=event.way, alias=event.alias
    )
    work.send(incident, entry, event, to)
    mark(incident, event.members, entry, h.Sent(to, named=True))


def _resolved(incident: Incident, entry: Entry, event: events.MaydayResolved) -> None:
    mayday = incident.maydays[event.mayday]
    mayday.ended = True
    if mayday.member is None:
        return
    if event.ending == "false alarm":
        _forget(incident, mayday.member, mayday, (h.CallerPlaced,))
    add(incident, [mayday.member], Mark(entry.at, entry.seq, h.MaydayEnded(mayday.id, event.ending, event.outcome)))

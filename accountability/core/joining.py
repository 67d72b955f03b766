"""Rule 11: whoever joins a company works where it works."""

from collections import Counter
from dataclasses import replace
from typing import TypeVar

from accountability.core import events
from accountability.core.directory import Person
from accountability.core.facts import Facts
from accountability.core.incident import Incident, Member
from accountability.core.rules import status
from accountability.core.scope import Assignment

Joining = TypeVar("Joining", bound=events.Arrived | events.Moved | events.Identified)


def with_verdict(incident: Incident, event: Joining, at: float) -> Joining:
    """The event, with where its members go. The company is taken as it was at that time."""
    if event.unit is None:
        return event
    company = {member: member.timeline.at(at) for member in incident.crew(event.unit, at)}
    newcomers = {
        id: member
        for id, member in _those_who_follow(incident, event, list(company.values())).items()
        if member not in company or company[member].assignment is None
    }
    if not newcomers:
        return event
    if to := _assignment_to_share(list(company.values())):
        fields = to._replace(since_s=0, by_number=False)._asdict()
        del fields["at"]
        return replace(event, joins=events.Assigned(unit=event.unit, members=tuple(newcomers), **fields))
    mates = [f for f in company.values() if not f.at_pump]
    if mates and all(f.stint for f in mates):  # the company went in unsent
        outside = (id for id, m in newcomers.items() if m is None or not (m in company or m.timeline.at(at).stint))
        return replace(event, go_in=tuple(outside))
    return event


def _those_who_follow(
    incident: Incident, event: events.Arrived | events.Moved | events.Identified, company: list[Facts]
) -> dict[str, Member | None]:
    """By id, each with the member that the board already has, if it has one."""
    if isinstance(event, events.Identified):
        return {event.member: incident.member(event.member)}
    if isinstance(event, events.Moved):
        return {id: incident.member(id) for id in (event.member, *event.others)}
    at_work = [f for f in company if f.stint]
    is_leaving = bool(at_work) and all(map(status.must_leave, at_work))
    if is_leaving or event.replaces or event.displaces:
        return {}
    # A driver who comes later is as likely to stay with the apparatus as one who came with it.
    return {person.id: _already_here(incident, person) for person in event.members if person.role != "driver"}


def _already_here(incident: Incident, person: Person) -> Member | None:
    strays = (carrier for tag in person.tags if (carrier := incident.carrier(tag)) and carrier.stray)
    return incident.members.get(person.id) or next(strays, None)


def _assignment_to_share(company: list[Facts]) -> Assignment | None:
    """That of most of those in the building; else the one outside it that they all have."""
    if at_work := Counter(f.sent_in for f in company if f.stint and f.sent_in):
        return at_work.most_common(1)[0][0]
    places = {f.assignment and f.assignment._replace(at=0) for f in company if f.role != "driver" and not f.at_pump}
    shared = places.pop() if len(places) == 1 else None
    return shared if shared and shared.clear else None

"""Whom each event makes safer, and of whom it is bad news. Rule 15 sets the one against the other.

A subject is a member's id, a mayday's id, the strategy, or the whole scene.
"""

from dataclasses import replace

from accountability.core import events
from accountability.core.events import Event
from accountability.core.incident import Incident
from accountability.core.scope import IN_THE_BUILDING

EVERYONE, STRATEGY = "*", "*strategy"


def made_safer(event: Event) -> set[str]:
    match event:
        case events.Assigned() if event.zone != "hazard" or event.sayings or event.fresh_air:
            return set(event.members)
        case events.Reported() | events.RitDeployed() if event.sayings:
            return set(event.members)
        case events.Released() | events.CylindersChanged():
            return set(event.members)
        case events.Confirmed() | events.CheckedIn() | events.Dismissed() | events.TagMarkedLost():
            return {event.member}
        case events.PlacedByHand(place="outside" | "unknown"):
            return {event.member}
        case events.Arrived(replaces=str() as member):
            return {member}
        case events.MaydayResolved() | events.Transported():
            return {subject for subject in (event.mayday, event.member) if subject}
        case events.MaydayUpdated(member=str()):
            return {event.mayday}  # it clears whoever the mayday was for until now
        case events.CommandTransferred(member=str() as commander):
            return {commander}  # whom a PAR will not call
        case events.StrategyChanged(defensive=False):
            return {STRATEGY}
        case events.ParEnded() | events.ReentryAllowed() | events.Closed():
            return {EVERYONE}
    return set()


def bad_news_of(event: Event) -> set[str]:
    if _calls_everyone(event):
        return {EVERYONE}
    if isinstance(event, events.StrategyChanged) and event.defensive:
        return {STRATEGY}
    return alarm_for(event) | sent_in(event)


def alarm_for(event: Event) -> set[str]:
    """A sign that someone is missing or in trouble."""
    match event:
        case events.ReportedMissing():
            return {event.member}
        case events.MaydayDeclared() | events.MaydayUpdated():
            return {subject for subject in (event.mayday, event.member) if subject}
        case events.Reported() if event.trouble or event.count not in (None, event.expected):
            return set(event.members)
        case events.Assigned() | events.RitDeployed() if event.count not in (None, len(event.members)):
            return set(event.members)
        case events.HeardFrom() if event.trouble or event.low_air:
            return set(event.members)
    return set()


def sent_in(event: Event) -> set[str]:
    """Those whom it has in the building."""
    match event:
        case events.Assigned() if event.zone in IN_THE_BUILDING:
            return set(event.members)
        case events.RitDeployed():
            return set(event.members)
        case events.Reported() if event.zone in IN_THE_BUILDING or {"in", "leaving"} & set(event.sayings):
            return set(event.members)
        case events.PlacedByHand(place="inside" | "door"):
            return {event.member}
        case events.Arrived() | events.Moved() | events.Identified():
            return set(event.go_in) | (sent_in(event.joins) if event.joins else set())
    return set()


def _calls_everyone(event: Event) -> bool:
    return isinstance(event, events.OrderGiven | events.ParCalled | events.GapFound)


def is_bad_news_now(incident: Incident, event: Event) -> bool:
    """Whether the board would show someone safer than they are without it."""
    if isinstance(event, events.MaydayUpdated):
        known = incident.maydays[event.mayday].member
        return known is None or event.member in (None, known.id)
    if alarm_for(event) or _calls_everyone(event) or isinstance(event, events.RitDeployed):
        return True
    to_the_fire = getattr(event, "zone", None) == "hazard"
    if to_the_fire and isinstance(event, events.Assigned):
        return True
    members = (member.now for member in incident.named(sent_in(event)))
    return any(not (f.in_hazard_zone if to_the_fire else f.stint) and not f.at_pump for f in members)


def bad_news_alone(event: Event) -> Event:
    """Without the count or the fresh air that came with it."""
    if isinstance(event, events.Assigned):
        event = replace(event, fresh_air=False)
    if isinstance(event, events.Assigned | events.RitDeployed) and event.sayings:
        return replace(event, sayings=(), count=None)
    if isinstance(event, events.Reported) and event.zone:
        return replace(event, sayings=())
    return event

"""Gives each entry of a journal before format 3 the verdict that release 0.2.0 reached as it read it."""

from dataclasses import replace

from accountability.core import events, joining
from accountability.core.entry import Entry
from accountability.core.facts import Counted
from accountability.core.incident import Incident
from accountability.core.old_form import verdicts
from accountability.core.rules import status
from accountability.core.timeline import Mark


def restated(incident: Incident, entry: Entry) -> Entry:
    """`incident` is as it stood before the entry."""
    if entry.format >= events.JOURNAL_FORMAT or isinstance(entry.event, events.TagPlaced):
        return entry
    event = _of_people(incident, entry) or _of_the_scene(incident, entry.event)
    return replace(entry, event=event) if event else entry


def _of_people(incident: Incident, entry: Entry) -> events.Event | None:
    match event := entry.event:
        case events.Assigned():
            return verdicts.assigned(incident, event, entry.at)
        case events.RitDeployed():
            return verdicts.rit_deployed(incident, event, entry.at)
        case events.Reported():
            return verdicts.reported(incident, event, entry.at, corrected=False)
        case events.MaydayResolved():
            return verdicts.resolved(incident, event, entry.at, corrected=False)
        case events.Arrived() | events.Moved() | events.Identified():
            return joining.with_verdict(incident, event, entry.t)
        case events.Released():
            return _released(incident, entry, event)
    return None


def _of_the_scene(incident: Incident, event: events.Event) -> events.Event | None:
    match event:
        case events.OrderGiven():
            return verdicts.order_given(event)
        case events.ParCalled():
            return replace(event, aliases=verdicts.aliases(event.divisions))
        case events.StrategyChanged() | events.ReentryAllowed() if event.mode:
            return replace(event, defensive=verdicts.is_defensive(incident, event.mode))
    return None


def _released(incident: Incident, entry: Entry, event: events.Released) -> events.Released:
    counted = Mark(entry.at, entry.seq, Counted("", "out"))
    after = {m.id: m.now if event.count is None else m.timeline.given(counted) for m in incident.named(event.members)}
    return replace(event, overrules=tuple(id for id, f in after.items() if not status.is_free_to_go(f)))


def mend_for_undo(entries: list[Entry], undone: events.Undone) -> None:
    """When release 0.2.0 undid a move, it took the member out of what the wrong company had been told since."""
    slip = entries[undone.entry - 1]
    if slip.format >= events.JOURNAL_FORMAT or not isinstance(slip.event, events.Moved):
        return
    for id in (slip.event.member, *slip.event.others):
        home = _company_before(entries[: slip.seq - 1], id)
        for entry in entries[slip.seq :] if home != slip.event.unit else ():
            entries[entry.seq - 1] = replace(entry, event=_as_if_at_home(entry.event, id, home))


def _company_before(entries: list[Entry], id: str) -> str | None:
    for entry in reversed(entries):
        match event := entry.event:
            case events.Arrived() if event.unit and any(person.id == id for person in event.members):
                return event.unit
            case events.Moved() if id in (event.member, *event.others):
                return event.unit
    return None


def _as_if_at_home(event: events.Event, id: str, home: str | None) -> events.Event:
    match event:
        case events.Assigned() if event.unit == home and id not in event.members:
            count = event.count if event.count != len(event.members) else None
            return replace(event, members=(*event.members, id), count=count)
        case events.Assigned() | events.Reported() if id in event.members and getattr(event, "of", "unit") == "unit":
            kept = [index for index, each in enumerate(event.members) if each != id]
            sayings = tuple(event.sayings[index] for index in kept if event.sayings)
            shorter = replace(event, members=tuple(event.members[index] for index in kept), sayings=sayings)
            return replace(shorter, count=None) if sayings and isinstance(shorter, events.Assigned) else shorter
        case events.Released() if event.unit:
            return replace(event, members=tuple(each for each in event.members if each != id))
    return event

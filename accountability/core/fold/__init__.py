"""Applies journal entries to an incident. Nothing here refuses, or reads anyone's words: each event has its verdict."""

from accountability.core import events
from accountability.core.describe import describe
from accountability.core.entry import Entry
from accountability.core.fold import command_post, maydays, orders, people, work
from accountability.core.fold.marking import add, follow_through, mark
from accountability.core.incident import Incident, LogLine
from accountability.core.timeline import Mark

# Crews and dispatch act on orders and PARs, and the tracker on receivers, so these cannot be taken back.
_FOR_GOOD = (
    events.Opened, events.OrderGiven, events.ParCalled, events.ParEnded, events.ReentryAllowed, events.MusterMoved,
    events.SignalSounded, events.ReceiverPlaced, events.ReceiverRemoved, events.GapFound, events.Noticed,
    events.Undone, events.Closed, events.Amended,
)  # fmt: skip
_NOTICED_BY_THE_SYSTEM = (
    events.TagPlaced, events.TagFellSilent, events.StrayFound, events.ReceiverHealthChanged, events.TimeRanOut,
    events.PortalLearnt,
)  # fmt: skip
_PARTS = people.apply, work.apply, maydays.apply, orders.apply, command_post.apply


def apply(incident: Incident, entry: Entry) -> None:
    incident.seq = entry.seq
    if is_noticed_by_the_system(entry):
        _apply_what_was_noticed(incident, entry)
    else:
        _remember(incident, entry, is_undoable(entry))
        orders.note_cause_for_par(incident, entry.event)
        for part in _PARTS:
            part(incident, entry)
        if entry.made_at is not None:
            people.void_mistaken_releases(incident)
    follow_through(incident, entry)


def pass_over(incident: Incident, entry: Entry) -> None:
    """For an entry that has been undone."""
    incident.seq = entry.seq
    _remember(incident, entry, undoable=False)


def is_noticed_by_the_system(entry: Entry) -> bool:
    return isinstance(entry.event, _NOTICED_BY_THE_SYSTEM)


def is_undoable(entry: Entry) -> bool:
    if is_noticed_by_the_system(entry):
        return entry.command is not None  # a check-in by badge may begin by finding its owner
    return not isinstance(entry.event, _FOR_GOOD)


def _remember(incident: Incident, entry: Entry, undoable: bool) -> None:
    """What stays even after an undo: the tap's line in the log, and what it has used up."""
    line = LogLine(entry, describe(incident, entry), undoable)
    if incident.log and incident.log[-1].entry.tap == entry.tap:
        earlier = incident.log.pop()
        line = LogLine(earlier.entry, f"{earlier.text}. {line.text}", earlier.undoable and undoable)
    incident.log.append(line)
    match event := entry.event:
        case events.MaydayDeclared():
            incident.mayday_ids.add(event.mayday)
        case events.CheckedIn(tag=str() as badge):
            incident.badge_check_ins.setdefault(badge, []).append(event.at)


def _apply_what_was_noticed(incident: Incident, entry: Entry) -> None:
    match event := entry.event:
        case events.TagPlaced():
            people.tag_placed(incident, Mark(event.at, entry.seq, event), event.tag)
        case events.TagFellSilent():
            mark(incident, [event.member], entry)
        case events.StrayFound():
            people.stray_found(incident, entry, event)
        case events.ReceiverHealthChanged(ok=True):
            incident.down_since.pop(event.id, None)
        case events.ReceiverHealthChanged():
            incident.down_since[event.id], incident.missed_beacons[event.id] = event.at, event.beacon
        case events.TimeRanOut():
            due = [member for member, due_at in incident.due.items() if due_at <= event.at]
            add(incident, due, Mark(event.at, entry.seq, event))

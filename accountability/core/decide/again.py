"""Judging taps again, to see what they would have done had the journal been otherwise (rules 2 and 10)."""

from dataclasses import replace

from accountability.core import commands as c
from accountability.core import events, fold
from accountability.core.decide import safety
from accountability.core.decide.doubts import doubts
from accountability.core.decide.judging import judge
from accountability.core.describe import describe_event, some
from accountability.core.directory import Directory
from accountability.core.entry import Entry
from accountability.core.errors import Refused
from accountability.core.events import Event
from accountability.core.history import History
from accountability.core.incident import Incident

# If one of these would have been refused without the undone tap, nothing is lost by taking it back too.
_VOIDABLE = events.Released, events.Acknowledged, events.NeedMet


def undo(history: History, seq: int, directory: Directory) -> events.Undone:
    """Rule 10: the journal is folded again without the tap. A later tap that would then differ rests on it."""
    tap = history.tap(seq) if 1 < seq <= len(history.entries) else []
    if not tap or tap[0].seq in history.undone or not all(map(fold.is_undoable, tap)):
        raise Refused(f"Entry {seq} cannot be undone, or already has been.")
    without = history.before(tap[0].seq)
    for entry in tap:
        fold.pass_over(without, entry)
    what, voids = without.log[-1].text, []
    for later in history.taps(after=tap[-1].seq):
        if later[0].seq in history.undone or not _rests_on(tap, later, without, directory):
            _replay(history, without, later)
        elif isinstance(later[0].event, _VOIDABLE) and _judged_again(without, later[0], directory) is None:
            voids.append(later[0].seq)
            without.seq = later[-1].seq
        else:
            raise Refused(_why_not(history, later))
    _check_no_tag_is_dropped(history.incident, without)
    return events.Undone(tap[0].seq, what, tuple(voids))


def _rests_on(tap: list[Entry], later: list[Entry], without: Incident, directory: Directory) -> bool:
    if later[0].command is None:  # the system's own, or from before an upgrade
        is_a_tap = later[0].format < events.JOURNAL_FORMAT and not fold.is_noticed_by_the_system(later[0])
        return is_a_tap and bool(_about(tap) & _about(later))
    if isinstance(later[0].event, events.Undone):
        return False
    again = _judged_again(without, later[0], directory)
    return again is None or again != [entry.event for entry in later[: len(again)]]


def _about(tap: list[Entry]) -> set[str]:
    found: set[str] = set()
    for event in (entry.event for entry in tap):
        found |= safety.made_safer(event) | safety.bad_news_of(event)
        if isinstance(event, events.Arrived):
            found |= {person.id for person in event.members}
    return found - {safety.EVERYONE}


def _why_not(history: History, later: list[Entry]) -> str:
    words = describe_event(history.incident, later[0].event).rstrip(".")
    can_be_undone = all(map(fold.is_undoable, later))
    advice = (
        "Undo that first"
        if can_be_undone
        else "That stands, so enter what is true now, such as that someone is missing"
    )
    return f"This cannot be undone, since entry {later[0].seq} rests on it: {words}. {advice}."


def _check_no_tag_is_dropped(incident: Incident, without: Incident) -> None:
    """Rule 3: whoever carries a tag that has gone in is here, whatever was tapped by mistake."""
    inside = (member for member in incident.members.values() if member.now.tags_not_out)
    if dropped := [m.label for m in inside if not all(map(without.carrier, m.now.tags_not_out))]:
        raise Refused(f"This cannot be undone, since the tag of {some(dropped)} has gone in.")


def missed_by_later_taps(history: History, late: list[Entry], directory: Directory) -> list[tuple[float, Event]]:
    """Rule 2: the bad news that later taps would have brought, had this one come on time. Each has its time.

    Someone who joined a company before it was sent in went in with it, and its count has been one short.
    """
    at, found = late[0].at, list[tuple[float, Event]]()
    first = _first_tap_after(history, at)
    if first is None or not all(map(fold.is_undoable, late)):
        return []
    on_time = history.before(first)
    if not all(map(on_time.member, _about(late) & history.incident.members.keys())):
        return []  # it is about someone who was not on the board then
    for entry in late:
        fold.apply(on_time, replace(entry, t=at, made_at=None))
    for later in history.taps(after=first - 1):
        stored = [entry.event for entry in later]
        again = None if _stands_as_it_is(history, later) else _judged_again(on_time, later[0], directory)
        if again is None or again == stored:
            _replay(history, on_time, later)
            continue
        for event in again:
            fold.apply(on_time, replace(later[0], event=event))
            found += [(later[0].at, news) for news in _news_in(event, stored)]
    return found


def _first_tap_after(history: History, at: float) -> int | None:
    first = None
    for entry in reversed(history.entries):
        if entry.t <= at:
            break
        if entry.command and entry.at > at:
            first = entry.seq
    return first


def _stands_as_it_is(history: History, tap: list[Entry]) -> bool:
    return tap[0].command is None or tap[0].seq in history.undone or not all(map(fold.is_undoable, tap))


def _news_in(event: Event, stored: list[Event]) -> list[Event]:
    """What this verdict says that is worse than the one that was stored."""
    also_in = safety.sent_in(event) - set().union(*map(safety.sent_in, stored))
    found: list[Event] = []
    if isinstance(event, events.Arrived | events.Moved | events.Identified):
        found += [events.PlacedByHand(id, "inside") for id in event.go_in if id in also_in]
        event = event.joins or event
    if isinstance(event, events.Assigned | events.RitDeployed) and (ids := [m for m in event.members if m in also_in]):
        found.append(replace(event, members=tuple(ids), count=None, sayings=()))
    is_news = safety.alarm_for(event) - set().union(*map(safety.alarm_for, stored))
    if is_news and isinstance(event, events.Reported):
        found.append(event)
    elif isinstance(event, events.Reported) and (ids := [m for m in event.members if m in also_in]):
        found.append(replace(event, members=tuple(ids), count=len(ids), expected=len(ids), sayings=()))
    elif is_news and isinstance(event, events.Assigned | events.RitDeployed):
        found.append(events.Reported(event.unit, "unit", event.members, event.count, len(event.members), None, None))
    return found


def _judged_again(incident: Incident, first: Entry, directory: Directory) -> list[Event] | None:
    """None if it would be refused."""
    command = c.parse_command(first.command)
    parts = command.parts() if isinstance(command, c.Together) else [command]
    scratch, found = incident.copy() if len(parts) > 1 else incident, list[Event]()
    try:
        for part in parts:
            made = judge(scratch, part, first.at, directory)
            if any(demand == "refuse" for event in made for demand, _ in doubts(scratch, event, first.t)):
                return None
            found += made
            for event in made if scratch is not incident else ():
                fold.apply(scratch, replace(first, seq=scratch.seq + 1, event=event))
    except Refused:
        return None
    return found


def _replay(history: History, incident: Incident, tap: list[Entry]) -> None:
    for entry in tap:
        history.replay(incident, entry)

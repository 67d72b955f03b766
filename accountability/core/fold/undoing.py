"""Rule 10: how each mistaken tap is taken back.

Orders, PARs and their ends cannot be: crews and dispatch have acted on them, and nothing later weakens an order.
"""

from collections.abc import Callable

from accountability.core import events
from accountability.core.entry import Entry
from accountability.core.fold import people
from accountability.core.incident import Incident, Mayday, Member, Undoable

_Way = tuple[Callable[[], object], Callable[[], bool]]


def way_back(incident: Incident, entry: Entry, text: str) -> Undoable | None:
    """Called before the entry is applied."""
    way = _way(incident, entry)
    return Undoable(text, *way) if way else None


def undone(incident: Incident, seq: int) -> None:
    if undoable := incident.undoable.pop(seq, None):  # earlier rules may have allowed what these do not
        undoable.revert()
    for by_entry in (incident.reports, incident.par_causes, incident.zones, incident.benchmarks):
        by_entry.pop(seq, None)
    incident.notices.pop(f"injury-{seq}", None)
    incident.common.remove(lambda mark: mark.entry == seq)
    incident.touched |= {m: None for m in incident.everyone() if m.timeline.remove(lambda mark: mark.entry == seq)}


def _way(incident: Incident, entry: Entry) -> _Way | None:
    match event := entry.event:
        case events.Confirmed() | events.CheckedIn() | events.ReportedMissing() | events.PlacedByHand():
            return _nothing_more, _while_on_scene(incident, (event.member,))
        case events.Reported() | events.Assigned() | events.AirRead() | events.CylindersChanged():
            return _nothing_more, _while_on_scene(incident, event.members)
        case events.UnitReportedOutside():
            return _nothing_more, lambda: entry.seq in incident.reports
        case events.BenchmarkReached():
            return _nothing_more, lambda: True
        case events.TagMarkedLost(tag=tag):
            carrier = incident.members[event.member]
            return _nothing_more, lambda: incident.carrier(tag) is carrier
        case events.StepTicked(step=step) if step not in incident.ticks:
            return lambda: incident.ticks.pop(step), lambda: True
        case events.Moved(unit=unit):
            moved = {
                member: (member.unit, member.stray) for member in _members(incident, (event.member, *event.others))
            }

            def move_back() -> None:
                for member, before in moved.items():
                    member.unit, member.stray = before

            return move_back, lambda: all(member.unit == unit and not member.left for member in moved)
        case events.Released():
            return _return_to_scene(incident, entry, _members(incident, event.members))
        case events.Dismissed():
            return _return_to_scene(incident, entry, _members(incident, (event.member,)))
        case events.Transported():
            ended = incident.maydays[event.mayday] if event.mayday else None
            return _return_to_scene(incident, entry, _members(incident, (event.member,)), ended)
        case events.RitDeployed() | events.RitRecalled():
            before = {mayday: list(mayday.rit) for mayday in incident.maydays.values()}
            return lambda: _restore_rit(before, event.unit), _while_on_scene(incident, event.members)
        case events.MaydayDeclared(mayday=called):

            def withdraw_call() -> None:
                incident.maydays[called].calls.remove(entry.seq)
                incident.maydays[called].ended = not incident.maydays[called].calls

            return withdraw_call, lambda: not incident.maydays[called].ended
        case events.StrategyChanged(mode=mode):
            return _set_back(incident, "strategy", mode)
        case events.RescueDeclared(on=on):
            return _set_back(incident, "rescue_declared", on)
        case events.CallTimed(at=at):
            return _set_back(incident, "called_at", at)
        case events.MaydayResolved():
            mayday = incident.maydays[event.mayday]

            def can_stand_again() -> bool:
                return mayday.member is None or not (mayday.member.left or incident.mayday_of(mayday.member))

            return lambda: setattr(mayday, "ended", False), can_stand_again
    return None


def _nothing_more() -> None:
    """Taking the entry off the timelines is all that it needs."""


def _set_back(incident: Incident, setting: str, value: object) -> _Way:
    before = getattr(incident, setting)
    return lambda: setattr(incident, setting, before), lambda: getattr(incident, setting) is value


def _members(incident: Incident, ids: tuple[str, ...]) -> list[Member]:
    return [incident.members[id] for id in ids]


def _while_on_scene(incident: Incident, ids: tuple[str, ...]) -> Callable[[], bool]:
    members = _members(incident, ids)
    return lambda: all(incident.members.get(member.id) is member for member in members)


def _restore_rit(before: dict[Mayday, list[str]], unit: str) -> None:
    for mayday, sent in before.items():
        mayday.rit = [other for other in mayday.rit if other != unit] + [unit] * (unit in sent)


def _return_to_scene(incident: Incident, entry: Entry, members: list[Member], mayday: Mayday | None = None) -> _Way:
    def revert() -> None:
        people.bring_back(incident, [member for member in members if member.left is entry])
        if mayday:
            mayday.ended = False

    def still_gone() -> bool:
        gone = [member for member in members if member.left is entry]
        return bool(gone) and not any(member.id in incident.members for member in gone)

    return revert, still_gone

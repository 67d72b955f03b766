"""Rule 10: how each mistaken tap is taken back.

Orders, PARs and their ends cannot be: crews and dispatch have acted on them, and nothing later weakens an order.
"""

from collections.abc import Callable

from accountability.core import events
from accountability.core.entry import Entry
from accountability.core.facts import NOT_OUT, Miscount
from accountability.core.fold import people
from accountability.core.fold.marking import add
from accountability.core.happenings import Counted, Happening, Joined, Left, Sent
from accountability.core.incident import Incident, Mayday, Member, Undoable
from accountability.core.timeline import Mark

_OF_A_TAG = events.TagPlaced, events.TagMarkedLost
_Way = tuple[Callable[[], object], Callable[[], bool]]


def way_back(incident: Incident, entry: Entry, text: str) -> Undoable | None:
    """Called before the entry is applied."""
    way = _way(incident, entry)
    return Undoable(text, *way) if way else None


def undone(incident: Incident, seq: int) -> None:
    rightly_released = [
        m for m in incident.gone if any(mark.entry == seq for mark in m.timeline.marks) and _was_free(m)
    ]
    if undoable := incident.undoable.pop(seq, None):  # earlier rules may have allowed what these do not
        undoable.revert()
    for by_entry in (incident.reports, incident.par_causes, incident.zones, incident.benchmarks):
        by_entry.pop(seq, None)
    incident.notices.pop(f"injury-{seq}", None)
    incident.common.remove(lambda mark: mark.entry == seq)
    incident.touched |= {m: None for m in incident.everyone() if m.timeline.remove(lambda mark: mark.entry == seq)}
    for member in rightly_released:
        if member.left and _can_return(incident, member) and not _was_free(member):
            people.void_release(incident, member)


def _was_free(member: Member) -> bool:
    """Rule 6: whether the release dropped nobody who was inside or owed."""
    if not (member.left and isinstance(member.left.event, events.Released)):
        return False
    f = member.timeline.before(next(mark for mark in reversed(member.timeline.marks) if isinstance(mark.what, Left)))
    return not (f.stint or f.owed or f.place in NOT_OUT or member.now.stint)


def _way(incident: Incident, entry: Entry) -> _Way | None:
    match event := entry.event:
        case events.Confirmed() | events.CheckedIn() | events.ReportedMissing() | events.PlacedByHand():
            return _nothing_more, lambda: True
        case events.Reported() | events.Assigned() | events.AirRead() | events.CylindersChanged():
            return _nothing_more, lambda: True
        case events.UnitReportedOutside():
            return _nothing_more, lambda: entry.seq in incident.reports
        case events.BenchmarkReached():
            return _nothing_more, lambda: True
        case events.TagMarkedLost(tag=tag):
            carrier = incident.members[event.member]
            return _nothing_more, lambda: incident.carriers.get(tag) is carrier
        case events.StepTicked(step=step) if step not in incident.ticks:
            return lambda: incident.ticks.pop(step), lambda: True
        case events.Arrived(replaces=None) if not any(people.is_known(incident, person) for person in event.members):
            return _never_arrived(incident, entry, event)
        case events.TagIssued(tag=tag) if tag not in incident.carriers:
            carrier = incident.members[event.member]

            def take_back() -> None:
                people.take_back(incident, tag)
                carrier.tags.remove(tag)

            def is_only_outside() -> bool:
                marks = (mark.what for mark in carrier.timeline.marks)
                return all(_is_outside(what) for what in marks if isinstance(what, _OF_A_TAG) and what.tag == tag)

            return take_back, lambda: incident.carrier(tag) is carrier and is_only_outside()
        case events.Moved():
            return _as_they_were(incident, entry, (event.member, *event.others), event.unit)
        case events.Identified():
            return _as_they_were(incident, entry, (event.member,), event.unit, event.name)
        case events.Released():
            return _return_to_scene(incident, entry, _members(incident, event.members))
        case events.Dismissed():
            return _return_to_scene(incident, entry, _members(incident, (event.member,)))
        case events.Transported():
            ended = incident.maydays[event.mayday] if event.mayday else None
            return _return_to_scene(incident, entry, _members(incident, (event.member,)), ended)
        case events.RitDeployed() | events.RitRecalled():
            before = {mayday: list(mayday.rit) for mayday in incident.maydays.values()}
            return lambda: _restore_rit(before, event.unit), lambda: True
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
                if (member := mayday.member) is None:
                    return True
                is_here = not member.left or (_can_return(incident, member) and _was_free(member))
                return is_here and not incident.mayday_of(member)

            return lambda: setattr(mayday, "ended", False), can_stand_again
    return None


def _nothing_more() -> None:
    """Taking the entry off the timelines is all that it needs."""


def _set_back(incident: Incident, setting: str, value: object) -> _Way:
    before = getattr(incident, setting)
    return lambda: setattr(incident, setting, before), lambda: getattr(incident, setting) is value


def _members(incident: Incident, ids: tuple[str, ...]) -> list[Member]:
    return [incident.members[id] for id in ids]


def _is_outside(what: Happening) -> bool:
    return isinstance(what, events.TagPlaced) and what.place == "outside"


def _never_arrived(incident: Incident, entry: Entry, event: events.Arrived) -> _Way:
    """Only while nobody has spoken of them and no tag has them near the fire, so that it cannot drop a real member."""
    ids = tuple(person.id for person in event.members)

    def revert() -> None:
        for member in _members(incident, ids):
            for tag in member.tags:
                people.take_back(incident, tag)
            people.leave_scene(incident, entry, [member])
            incident.gone.remove(member)
        if event.unit and not any(member.unit == event.unit for member in incident.everyone()):
            incident.units.pop(event.unit, None)

    def is_unspoken_of(member: Member | None) -> bool:
        if member is None or member.listed_by != entry.seq or member in incident.supervisors.values():
            return False
        common = set(map(id, incident.common.marks))
        since = (mark.what for mark in member.timeline.marks if id(mark) not in common and mark.entry != entry.seq)
        return all(isinstance(what, Joined | events.TimeRanOut) or _is_outside(what) for what in since)

    return revert, lambda: all(is_unspoken_of(incident.members.get(id)) for id in ids)


def _as_they_were(
    incident: Incident, entry: Entry, ids: tuple[str, ...], unit: str | None, name: str | None = None
) -> _Way:
    before = {m: (m.name, m.role, m.unnamed, m.unit, m.stray, m.listed_by) for m in _members(incident, ids)}
    moved = {m: m.unit for m in before if m.unit != unit}
    units = {home: incident.units[home] for home in moved.values() if home}

    def revert() -> None:
        for m, home in moved.items():
            _rejoin(incident, entry, m, home)
        for m, was in before.items():
            m.name, m.role, m.unnamed, m.unit, m.stray, m.listed_by = was
        incident.units |= units

    def is_as_then(m: Member) -> bool:
        is_here = _can_return(incident, m) if m in moved else not m.left
        return is_here and (m.unit, m.name) == (unit, name or before[m][0])

    return revert, lambda: all(map(is_as_then, before))


def _rejoin(incident: Incident, moved: Entry, member: Member, home: str | None) -> None:
    """What the wrong company has been told or has said since is taken off, and what their own was told is put on."""

    def is_the_wrong_companys(mark: Mark) -> bool:
        match mark.what:
            case Counted(how=how):
                return how != "supervisor's report"
            case Miscount(subject=subject):
                return subject == member.unit
        return isinstance(mark.what, Sent)

    if member.left:
        people.void_release(incident, member)
    member.timeline.remove(lambda mark: mark.entry > moved.seq and is_the_wrong_companys(mark))
    incident.touched[member] = None
    mates = [mate for mate in incident.crew(home or "") if mate.role != "driver"]
    told = [{m for m in mate.timeline.marks if m.entry > moved.seq and isinstance(m.what, Sent)} for mate in mates]
    for mark in sorted(set.intersection(*told), key=lambda mark: mark.entry) if told else ():
        add(incident, [member], mark)


def _can_return(incident: Incident, member: Member) -> bool:
    return not member.left or (isinstance(member.left.event, events.Released) and member.id not in incident.members)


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

"""Who is on scene, in which company, and who carries which tag."""

from bisect import insort
from math import inf

from accountability.core import events
from accountability.core import happenings as h
from accountability.core.directory import Person
from accountability.core.entry import Entry
from accountability.core.facts import NOT_OUT, Counted
from accountability.core.fold.marking import add, mark, note_those_left
from accountability.core.fold.work import OFFICERS_REPORT
from accountability.core.incident import Incident, Member, Unit
from accountability.core.rules import status
from accountability.core.scope import Assignment
from accountability.core.timeline import Mark, Timeline, marks_until

# What a member takes over from a stray who turns out to be the same person: the tag's track, and any alarm.
_INHERITED = (
    events.TagPlaced, events.TimeRanOut, events.ReportedMissing, h.MaydayCalled, h.CallerPlaced, h.MaydayEnded,
)  # fmt: skip


def apply(incident: Incident, entry: Entry) -> None:
    match event := entry.event:
        case events.Arrived():
            _arrived(incident, entry, event)
        case events.Moved():
            _join(incident, entry, incident.named((event.member, *event.others)), event)
        case events.Identified() if member := incident.member(event.member):
            member.name, member.role, member.unnamed = event.name, event.role, False
            add(incident, [member], Mark(entry.t, entry.seq, h.Joined(event.role)))
            _join(incident, entry, [member], event)
        case events.Qualified() if member := incident.member(event.member):
            member.qualification = event.qualification
        case events.TagIssued() if member := incident.members.get(event.member):
            _tag_issued(incident, entry, member, event.tag)
        case events.Released():
            _released(incident, entry, event)
        case events.Transported() if member := incident.members.get(event.member):
            mark(incident, [member.id], entry)
            _leave_scene(incident, entry, member)
        case events.Dismissed() if member := incident.members.get(event.member):
            _leave_scene(incident, entry, member)


# Coming


def _arrived(incident: Incident, entry: Entry, event: events.Arrived) -> None:
    if event.unit and event.displaces:
        _rename_unit(incident, event.unit, event.displaces)
    if event.unit:
        arrived_at = None if event.en_route else entry.at
        incident.units.setdefault(event.unit, Unit(event.unit, event.agency, arrived_at, event.called))
    replaced = incident.members.get(event.replaces) if event.replaces else None
    taken_over = _never_came(incident, entry, replaced) if replaced else []
    members = [_admit(incident, entry, person, place) for place, person in enumerate(event.members)]
    for member, person in zip(members, event.members, strict=True):
        member.unnamed = person.id in event.unnamed
    _join(incident, entry, members, event)
    for sent in taken_over:
        add(incident, members, sent)


def _rename_unit(incident: Incident, old: str, new: str) -> None:
    if old in incident.units:
        incident.units[new] = incident.units.pop(old)._replace(name=new, called=old)
    for member in incident.everyone():
        member.companies = tuple((since, new if unit == old else unit) for since, unit in member.companies)
        member.unit = new if member.unit == old else member.unit


def _join(
    incident: Incident, entry: Entry, members: list[Member], event: events.Arrived | events.Moved | events.Identified
) -> None:
    """Rule 11: whoever joins a company works where it works."""
    to = Assignment.of(event.joins, entry.at) if event.joins else None
    if event.unit:
        incident.units.setdefault(event.unit, Unit(event.unit, None, entry.at))
        newcomers = [member.id for member in members if member.unit != event.unit or not member.now.assignment]
        note_those_left(incident, entry, newcomers, to)
    if event.joins and to:
        mark(incident, event.joins.members, entry, h.Sent(to, named=False))
    for id in event.go_in:
        mark(incident, [id], entry, events.PlacedByHand(id, "inside"))
    for member in members:
        member.stray = None
        if event.unit and member.unit_at(entry.at) != event.unit:
            companies = list(member.companies)
            insort(companies, (entry.at, event.unit), key=lambda company: company[0])
            member.companies, member.unit = tuple(companies), companies[-1][1]


def stray_found(incident: Incident, entry: Entry, event: events.StrayFound) -> None:
    if any(map(incident.carrier, event.person.tags[:1])) and event.person.id in incident.members:
        return  # the release that made a stray of them has been undone
    former = _former(incident, event.person)
    if former and former.left and former.now.place in NOT_OUT and former.now.placed_at < former.left.t:
        former.id = event.person.id
        _void_release(incident, former)  # rule 2: they had not come out
        return
    _admit(incident, entry, event.person, 0).stray = "department" if event.department_tag else "stranger"


def _admit(incident: Incident, entry: Entry, person: Person, place_in_list: int) -> Member:
    member = incident.members.get(person.id) or _come_back(incident, person) or _claim_stray(incident, person)
    if member is None:
        timeline = Timeline(incident.policy, incident.common.marks)
        member = Member(person.id, person.name, person.role, entry.at, timeline, (entry.seq, place_in_list))
    member.id, member.name = person.id, person.name
    member.role, member.qualification = person.role, person.qualification
    incident.members[member.id] = member
    if member.now.role != person.role:
        add(incident, [member], Mark(max(entry.at, _last_left(member) or 0), entry.seq, h.Joined(person.role)))
    for tag in person.tags:
        _hand_over(incident, tag, member, _take_history(incident, entry, tag, member))
    return member


def _come_back(incident: Incident, person: Person) -> Member | None:
    if (member := _former(incident, person)) is None:
        return None
    member.id = person.id
    for tag in member.tags:
        if tag not in person.tags and incident.carriers.get(tag) is member:
            del incident.carriers[tag]  # they have come back without it
    _bring_back(incident, member)
    return member


def _claim_stray(incident: Incident, person: Person) -> Member | None:
    """Someone known only by a tag is the same person, now with a name."""
    for tag in person.tags:
        carrier = incident.carrier(tag)
        if carrier and carrier.stray and _last_left(carrier) is None:
            return incident.members.pop(carrier.id)
    return None


def _former(incident: Incident, person: Person) -> Member | None:
    """Someone who has left, and is one row of the record however often they come back."""
    same = (m for m in reversed(incident.gone) if m.name == person.name and person.id in (m.id, *m.tags))
    return next(same, None)


# Going


def _released(incident: Incident, entry: Entry, event: events.Released) -> None:
    note_those_left(incident, entry, event.members, None)
    counted = Mark(entry.at, entry.seq, Counted(OFFICERS_REPORT, "out"))
    for member in [member for member in incident.named(event.members) if not member.left]:
        # Rule 6. Release 0.2.0 could undo the tap that a release rested on, and the release is then void.
        f = member.now if event.count is None else member.timeline.given(counted)
        if status.is_free_to_go(f) or member.id in event.overrules:
            add(incident, [member] if event.count is not None else [], counted)
            _leave_scene(incident, entry, member)


def void_mistaken_releases(incident: Incident) -> None:
    """Rule 2: a tap that comes late may show that someone was inside, or owed, when they were released."""
    for member in list(incident.touched):
        release = member.left.event if member.left else None
        if not isinstance(release, events.Released) or member.id in (*incident.members, *release.overrules):
            continue
        left = next(m for m in reversed(member.timeline.marks) if isinstance(m.what, h.Left))
        if not status.is_free_to_go(member.timeline.before(left)):
            _void_release(incident, member)


def _leave_scene(incident: Incident, entry: Entry, member: Member) -> None:
    is_in = member.now.stint is not None or member.now.place in NOT_OUT
    add(incident, [member], Mark(entry.t, entry.seq, h.Left(overrules=is_in)))
    member.left = entry
    incident.gone.append(incident.members.pop(member.id))


def _void_release(incident: Incident, member: Member) -> None:
    left = member.left
    member.timeline.remove(lambda m: left is not None and m.entry == left.seq and not isinstance(m.what, h.Searching))
    _bring_back(incident, member)


def _bring_back(incident: Incident, member: Member) -> None:
    member.left = None
    member.tags = [tag for tag in member.tags if incident.carriers.get(tag) is member]
    incident.gone.remove(member)
    incident.touched[member] = None
    in_order = sorted([*incident.members.values(), member], key=lambda each: each.number)
    incident.members = {each.id: each for each in in_order}


def _last_left(member: Member) -> float | None:
    return next((m.at for m in reversed(member.timeline.marks) if isinstance(m.what, h.Left)), None)


def _never_came(incident: Incident, entry: Entry, member: Member) -> list[Mark]:
    """Gives the assignments and counts that were really someone else's. Before format 3, no count was passed on."""
    of_the_crew = (h.Sent, Counted, h.HeardInside) if entry.format >= 3 else (h.Sent,)
    for tag in member.tags:
        del incident.carriers[tag]
    marks = member.timeline.remove(lambda m: isinstance(m.what, (*of_the_crew, events.TagPlaced)))
    for m in marks:
        if isinstance(m.what, events.TagPlaced):
            tag_placed(incident, m, m.what.tag)
    _leave_scene(incident, entry, member)
    return [m for m in marks if isinstance(m.what, of_the_crew)]


# Tags


def tag_placed(incident: Incident, heard: Mark, tag: str) -> None:
    if member := incident.carrier_at(tag, heard.at):
        add(incident, [member], heard)
    else:
        marks = incident.loose_tags.setdefault(tag, [])
        marks.insert(marks_until(marks, heard.at), heard)


def _tag_issued(incident: Incident, entry: Entry, member: Member, tag: str) -> None:
    history = _take_history(incident, entry, tag, member)
    if all(m.what.place == "outside" for m in history if isinstance(m.what, events.TagPlaced)):
        # A spare's hours in the box at the command post say nothing of the member.
        history = [m for m in history if not isinstance(m.what, events.TagPlaced)]
    _hand_over(incident, tag, member, history)
    mark(incident, [member.id], entry)


def _take_history(incident: Incident, entry: Entry, tag: str, heir: Member) -> list[Mark]:
    carrier = incident.carriers.get(tag)
    if carrier is None or carrier is heir:
        return incident.loose_tags.pop(tag, [])
    if carrier.stray and not carrier.left:
        return _merge_stray(incident, entry, carrier, heir)
    # Its carrier has gone, or has lost it.
    incident.former_carriers.setdefault(tag, []).append((entry.t, carrier))
    if not carrier.left:
        carrier.tags.remove(tag)
    return []


def _merge_stray(incident: Incident, entry: Entry, stray: Member, heir: Member) -> list[Mark]:
    # A released member who seemed to come back had only passed the tag on, and keeps what went before.
    left_at = _last_left(stray)
    since = -inf if left_at is None else left_at
    history = stray.timeline.remove(lambda m: m.at > since and isinstance(m.what, (*_INHERITED, h.Joined)))
    _leave_scene(incident, entry, stray)
    if left_at is None:
        incident.gone.remove(stray)
    for tag in stray.tags:
        _hand_over(incident, tag, heir, [])
    for mayday in incident.maydays.values():
        if mayday.member is stray:
            mayday.member = heir
    return [m._replace(what=h.Joined(heir.role)) if isinstance(m.what, h.Joined) else m for m in history]


def _hand_over(incident: Incident, tag: str, member: Member, history: list[Mark]) -> None:
    incident.carriers[tag] = member
    if tag not in member.tags:
        member.tags.append(tag)
    for m in history:
        add(incident, [member], m)

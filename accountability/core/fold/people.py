"""Who is on scene, and who carries which tag."""

from math import inf

from accountability.core import events
from accountability.core.crews import assignment_to_share
from accountability.core.directory import Person
from accountability.core.entry import Entry
from accountability.core.facts import NOT_OUT
from accountability.core.fold.marking import NO_ENTRY, add, mark, note_those_left
from accountability.core.happenings import Counted, Joined, Left, MaydayEnded, Sent
from accountability.core.incident import Incident, Member, Unit
from accountability.core.timeline import Mark, Timeline, marks_until

# What a member takes over from a stray who turns out to be the same person: the tag's track, and any alarm.
_INHERITED = (
    events.TagPlaced, events.TimeRanOut, events.ReportedMissing, events.MaydayDeclared, events.MaydayUpdated,
    MaydayEnded,
)  # fmt: skip


def arrived(incident: Incident, entry: Entry, event: events.Arrived) -> None:
    if event.unit:
        incident.units.setdefault(event.unit, Unit(event.unit, event.agency, entry.at))
    taken_over = _never_came(incident, entry, incident.members[event.replaces]) if event.replaces else None
    members = [admit(incident, person, entry) for person in event.members]
    for member, person in zip(members, event.members, strict=True):
        member.unnamed = person.id in event.unnamed
    # A driver who comes later is as likely to stay with the apparatus as one who came with it.
    sharing = [m for m in members if m.role != "driver" and taken_over is None]
    at_work = [mate.now for mate in incident.crew(event.unit or "") if mate.now.stint]
    is_leaving = at_work and all(f.must_leave for f in at_work)
    join(incident, entry, members, event.unit, [] if is_leaving else sharing)
    for sent in taken_over or ():
        add(incident, members, sent)


def join(incident: Incident, entry: Entry, members: list[Member], unit: str | None, sharing: list[Member]) -> None:
    """Rule 11: whoever joins a company works where it works."""
    if unit:
        incident.units.setdefault(unit, Unit(unit, None, entry.at))
        newcomers = [member for member in sharing if member.unit != unit or not member.now.assignment]
        to, mates = assignment_to_share(incident, unit), [m for m in incident.crew(unit) if not m.now.at_pump]
        note_those_left(incident, entry, [member.id for member in newcomers], to)
        for member in newcomers:
            if to:
                mark(incident, [member.id], entry, Sent(to._replace(at=entry.at), says_out=False))
            elif mates and member not in mates and not member.now.stint and all(mate.now.stint for mate in mates):
                mark(incident, [member.id], entry, events.PlacedByHand(member.id, "inside"))  # they went in unsent
    for member in members:
        member.unit, member.stray, member.listed_by = unit or member.unit, None, entry.seq


def identified(incident: Incident, entry: Entry, event: events.Identified) -> None:
    member = incident.members[event.member]
    member.name, member.role, member.unnamed = event.name, event.role, False
    add(incident, [member], Mark(entry.t, entry.seq, Joined(event.role)))
    join(incident, entry, [member], event.unit, [member])


def stray_found(incident: Incident, entry: Entry, event: events.StrayFound) -> None:
    former = _former(incident, event.person)
    if former and former.left and former.now.place in NOT_OUT and former.now.placed_at < former.left.t:
        former.id = event.person.id
        void_release(incident, former)  # rule 2: they had not come out
        return
    admit(incident, event.person, entry).stray = "department" if event.department_tag else "stranger"


def admit(incident: Incident, person: Person, entry: Entry) -> Member:
    member = incident.members.get(person.id)
    if member is None and (member := _former(incident, person)):
        member.id = person.id
        for tag in member.tags:
            if tag not in person.tags and incident.carriers.get(tag) is member:
                del incident.carriers[tag]  # they have come back without it
        bring_back(incident, [member])
    strays = (carrier for tag in person.tags if (carrier := incident.carrier(tag)) and carrier.stray)
    if member is None and (member := next((stray for stray in strays if _last_left(stray) is None), None)):
        del incident.members[member.id]  # the same person, now with a name
    if member is None:
        member = Member(person.id, person.name, person.role, entry.at, Timeline(incident.policy, incident.common.marks))
    member.id, member.name, member.role, member.qualification = (
        person.id,
        person.name,
        person.role,
        person.qualification,
    )
    incident.members[member.id] = member
    if member.now.role != person.role:
        add(incident, [member], Mark(max(entry.at, _last_left(member) or 0), NO_ENTRY, Joined(person.role)))
    for tag in person.tags:
        _hand_over(incident, tag, member, _take_history(incident, entry, tag, member))
    return member


def tag_issued(incident: Incident, entry: Entry, event: events.TagIssued) -> None:
    member = incident.members[event.member]
    history = _take_history(incident, entry, event.tag, member)
    if all(m.what.place == "outside" for m in history if isinstance(m.what, events.TagPlaced)):
        # A spare's hours in the box at the command post say nothing of the member.
        history = [m for m in history if not isinstance(m.what, events.TagPlaced)]
    _hand_over(incident, event.tag, member, history)
    mark(incident, [member.id], entry)


def tag_placed(incident: Incident, heard: Mark, tag: str) -> None:
    if member := incident.carrier_at(tag, heard.at):
        add(incident, [member], heard)
    else:
        marks = incident.loose_tags.setdefault(tag, [])
        marks.insert(marks_until(marks, heard.at), heard)


def released(incident: Incident, entry: Entry, event: events.Released) -> None:
    note_those_left(incident, entry, event.members, None)
    if event.count is not None:
        mark(incident, event.members, entry, Counted("officer's report", "out"))
    leave_scene(incident, entry, [incident.members[member] for member in event.members])


def leave_scene(incident: Incident, entry: Entry, members: list[Member]) -> None:
    for member in members:
        add(incident, [member], Mark(entry.t, entry.seq, Left(bool(member.now.stint) or member.now.place in NOT_OUT)))
        member.left = entry
        incident.gone.append(incident.members.pop(member.id))


def void_release(incident: Incident, member: Member) -> None:
    left = member.left
    member.timeline.remove(lambda m: left is not None and m.entry == left.seq)
    bring_back(incident, [member])


def bring_back(incident: Incident, members: list[Member]) -> None:
    for member in members:
        member.left = None
        incident.gone.remove(member)
        incident.members[member.id] = member
        incident.touched[member] = None
        member.tags = [tag for tag in member.tags if incident.carriers.get(tag) is member]
    in_order = sorted(incident.members.values(), key=lambda member: member.number)
    incident.members.clear()
    incident.members.update((member.id, member) for member in in_order)


def is_known(incident: Incident, person: Person) -> bool:
    """By id or by tag, on scene or gone."""
    return bool(person.id in incident.members or _former(incident, person) or incident.carriers.keys() & person.tags)


def _former(incident: Incident, person: Person) -> Member | None:
    """Someone who has left, and is one row of the record however often they come back."""
    same = (m for m in reversed(incident.gone) if m.name == person.name and person.id in (m.id, *m.tags))
    return next(same, None)


def _last_left(member: Member) -> float | None:
    return next((m.at for m in reversed(member.timeline.marks) if isinstance(m.what, Left)), None)


def _never_came(incident: Incident, entry: Entry, member: Member) -> list[Mark]:
    """Gives the assignments that were really someone else's."""
    for tag in member.tags:
        take_back(incident, tag)
    marks = member.timeline.remove(lambda m: isinstance(m.what, Sent | events.TagPlaced))
    leave_scene(incident, entry, [member])
    return [m for m in marks if isinstance(m.what, Sent)]


def take_back(incident: Incident, tag: str) -> None:
    """Its carrier never had it."""
    member = incident.carriers.pop(tag)
    incident.touched[member] = None
    for m in member.timeline.remove(lambda m: isinstance(m.what, events.TagPlaced) and m.what.tag == tag):
        tag_placed(incident, m, tag)


def _take_history(incident: Incident, entry: Entry, tag: str, heir: Member) -> list[Mark]:
    carrier = incident.carriers.get(tag)
    if carrier is None or carrier is heir:
        return incident.loose_tags.pop(tag, [])
    if carrier.left or not carrier.stray:  # its carrier has gone, or has lost it
        incident.former_carriers.setdefault(tag, []).append((entry.t, carrier))
        if not carrier.left:
            carrier.tags.remove(tag)
        return []
    # A released member who seemed to come back had only passed the tag on, and keeps what went before.
    left_at = _last_left(carrier)
    since = -inf if left_at is None else left_at
    history = carrier.timeline.remove(lambda m: m.at > since and isinstance(m.what, (*_INHERITED, Joined)))
    leave_scene(incident, entry, [carrier])
    if left_at is None:
        incident.gone.remove(carrier)
    for other in carrier.tags:
        _hand_over(incident, other, heir, [])
    for mayday in incident.maydays.values():
        if mayday.member is carrier:
            mayday.member = heir
    return [m._replace(what=Joined(heir.role)) if isinstance(m.what, Joined) else m for m in history]


def _hand_over(incident: Incident, tag: str, member: Member, history: list[Mark]) -> None:
    incident.carriers[tag] = member
    if tag not in member.tags:
        member.tags.append(tag)
    for m in history:
        add(incident, [member], m)

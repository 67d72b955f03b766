"""Commands about who is on scene."""

from itertools import count, islice

from accountability.core import commands, events, par
from accountability.core.decide.naming import find_crew, find_member, ids_of
from accountability.core.describe import some
from accountability.core.directory import Directory, Person
from accountability.core.errors import Refused
from accountability.core.facts import NOT_OUT, Facts
from accountability.core.happenings import Counted
from accountability.core.incident import Incident, Member, same_name
from accountability.core.scope import MAIN_BUILDING
from accountability.core.timeline import Mark


def arrive(incident: Incident, command: commands.Arrive, directory: Directory) -> events.Arrived:
    unit, people = command.unit, [member.person() for member in command.members or ()]
    if unit and command.members is None and command.count is None:
        crew = directory.crew(unit)
        if not crew or not crew.members:
            raise Refused(f"Today's roster has nobody on {unit}. Give its members, or a head count.")
        # Whoever is already working with a company stays where the officer put them.
        unit = crew.unit
        people = [
            p for p in crew.members if not ((member := incident.members.get(p.id)) and member.unit and not member.stray)
        ]
        if not people:
            raise Refused(f"Everyone on {unit}'s riding list is already on scene.")
    unit = unit and unit_name(incident, unit)
    taken = {member.id for member in incident.everyone()} | {person.id for person in people}
    numbers = islice((n for n in count(1) if f"{unit}-{n}" not in taken), command.count or 0)
    unnamed = [Person(id=f"{unit}-{n}", name=f"{unit} member {n}") for n in numbers]
    if not people and not unnamed:
        raise Refused(f"{unit} must arrive with at least one member.")
    replaced = find_member(incident, command.replaces) if command.replaces else None
    if replaced:
        _check_swap(replaced, people)
    _check_identities(incident, people, replaced)
    replaces = replaced.id if replaced else None
    return events.Arrived(unit, (*people, *unnamed), command.agency, replaces, tuple(p.id for p in unnamed))


def assign(incident: Incident, command: commands.Assign) -> events.Assigned:
    unit, crew = find_crew(incident, command.unit, command.members)
    division = division_name(incident, command.division)
    building = command.building and (
        same_name(command.building, [MAIN_BUILDING, *incident.buildings()]) or command.building
    )
    going = crew
    if command.members is None and command.count != len(crew) and not incident.is_clear(division, command.clear):
        going = [member for member in crew if member.role != "driver" or member.now.stint] or crew
    return events.Assigned(
        unit, ids_of(going), division, command.task, command.rescue, command.clear,
        None if building == MAIN_BUILDING else building, command.on_air, command.fresh_air, command.count,
        at_pump=ids_of(member for member in crew if member not in going),
    )  # fmt: skip


def move(incident: Incident, command: commands.Move) -> events.Moved:
    first, *others = ids_of(
        find_member(incident, id) for id in dict.fromkeys(command.members or [command.member or ""])
    )
    return events.Moved(first, unit_name(incident, command.unit), tuple(others))


def identify(incident: Incident, command: commands.Identify) -> events.Identified:
    member = find_member(incident, command.member)
    unit = unit_name(incident, command.unit) if command.unit else member.unit
    return events.Identified(member.id, command.name, command.role or member.role, unit)


def dismiss(incident: Incident, command: commands.Dismiss) -> events.Dismissed:
    member = find_member(incident, command.member)
    if not member.stray:
        raise Refused(f"{member.label} was checked in by a person. Release the member, or mark the tag lost.")
    if member.now.searched_for:
        raise Refused(f"{member.label} is being searched for, and cannot be dismissed.")
    return events.Dismissed(member.id)


def release(incident: Incident, command: commands.Release, now: float) -> events.Released | events.Reported:
    unit, crew = (
        find_crew(incident, command.unit) if command.unit else (None, [find_member(incident, command.member or "")])
    )
    if command.count not in (None, len(crew)):  # rule 12: a refusal would lose it
        return events.Reported(unit or crew[0].name, "unit", ids_of(crew), command.count, len(crew), None, None)
    counted = Mark(now, 0, Counted("officer's report", "out"))
    after = {member: member.now if command.count is None else member.timeline.given(counted) for member in crew}
    check_nobody_is_dropped(after)
    called_at = max((mayday.declared_at for mayday in incident.standing_maydays() if not mayday.member), default=None)
    if called_at is not None and any(not (f.answer and f.answer.at >= called_at) for f in after.values()):
        raise Refused(f"An unidentified {incident.policy.words.mayday.lower()} stands. Take their count first.")
    return events.Released(unit, ids_of(crew), command.count)


def issue_tag(incident: Incident, command: commands.IssueTag) -> events.TagIssued:
    member = find_member(incident, command.member)
    _check_tag_is_free(incident, command.tag, member.id)
    return events.TagIssued(member.id, command.tag)


def tag_lost(incident: Incident, command: commands.TagLost) -> events.TagMarkedLost:
    member = find_member(incident, command.member)
    if command.tag not in member.tags:
        raise Refused(f"{member.label} does not carry the tag {command.tag}.")
    return events.TagMarkedLost(member.id, command.tag)


def check_nobody_is_dropped(members: dict[Member, Facts]) -> None:
    """Rules 6 and 12."""
    if inside := [member.label for member, f in members.items() if f.stint or f.place in NOT_OUT]:
        raise Refused(f"Still inside or at a door: {some(inside)}. If not, count them out or place them by hand.")
    if wrong := par.miscounts([member for member, f in members.items() if "miscount" in f.flags]):
        raise Refused(f"The head count of {some(wrong)} is wrong. Count again, or confirm each by name.")
    if owed := [member.label for member, f in members.items() if f.owed]:
        raise Refused(f"Not accounted for: {some(owed)}. Confirm them first.")


def unit_name(incident: Incident, unit: str) -> str:
    return same_name(unit, incident.units) or unit


def division_name(incident: Incident, division: str) -> str:
    return same_name(division, incident.divisions()) or division


def _check_swap(replaced: Member, people: list[Person]) -> None:
    f = replaced.now
    if any(person.id == replaced.id for person in people):
        raise Refused(f"{replaced.label} cannot replace themselves.")
    # The new rider takes over the assignment, and what a tag that is passed on has shown.
    passed_on = f.tags_not_out.keys() <= {tag for person in people for tag in person.tags}
    by_hand = f.place in NOT_OUT and not f.tags_not_out and not (f.stint and f.stint.rests_on == "assignment")
    if f.flags or by_hand or not passed_on:
        raise Refused(
            f"{replaced.label} is inside or unaccounted, and cannot be replaced. Set the place by hand first."
        )


def _check_identities(incident: Incident, people: list[Person], replaced: Member | None) -> None:
    ids: set[str] = set()
    carriers: dict[str, Person] = {}
    for person in people:
        if person.id in ids:
            raise Refused(f"The id {person.id!r} is given to two members.")
        ids.add(person.id)
        known = incident.members.get(person.id)
        if known and not (known.stray or known.unnamed) and known.name.casefold() != person.name.casefold():
            raise Refused(f"The id {person.id!r} is already {known.label}; {person.name} needs another.")
        for tag in person.tags:
            if (other := carriers.setdefault(tag, person)) is not person:
                raise Refused(f"The tag {tag} is given to both {other.name} and {person.name}.")
            if replaced is None or incident.carrier(tag) is not replaced:
                _check_tag_is_free(incident, tag, person.id)
    for stray in {carrier for tag in carriers if (carrier := incident.carrier(tag)) and carrier.stray}:
        if len({carriers[tag].id for tag in stray.tags if tag in carriers} | ({stray.id} & ids)) > 1:
            raise Refused(f"The tags of {stray.label} are given to someone else. Name or dismiss that member first.")


def _check_tag_is_free(incident: Incident, tag: str, member_id: str) -> None:
    carrier = incident.carrier(tag)
    if carrier and carrier.id != member_id and not carrier.stray and tag not in carrier.now.lost:
        raise Refused(f"The tag {tag} is already carried by {carrier.label}. Mark it lost there first.")

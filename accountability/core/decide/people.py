"""Commands about who is on scene."""

from itertools import chain, count, islice
from typing import NoReturn

from accountability.core import commands, events, joining, par
from accountability.core.decide.naming import find_crew, find_member, ids_of
from accountability.core.describe import some
from accountability.core.directory import Person
from accountability.core.errors import Refused
from accountability.core.facts import NOT_OUT, Counted, Facts
from accountability.core.incident import Incident, Member
from accountability.core.rules import flags, status
from accountability.core.scope import ZONE_NAMES
from accountability.core.timeline import Mark

ON_SCENE = "On scene"


def arrive(incident: Incident, command: commands.Arrive, at: float) -> list[events.Event]:
    unit, zone = command.unit, command.zone
    displaces = _neighbours_new_name(incident, command)
    company = incident.crew(unit) if unit and not displaces else []
    was_away = [member for member in company if status.is_away(member.timeline.at(at))]
    people = _those_listed(incident, command)
    unnamed = _those_counted(incident, command, people, already=len(was_away))
    found: list[events.Event] = []
    if unit and was_away and zone != "away":
        place = ON_SCENE if zone in (None, "outside") else ZONE_NAMES[zone or "outside"]
        found.append(events.Assigned(unit, ids_of(was_away), place, "", False, zone=zone or "outside"))
    if not people and not unnamed:
        return found or _refuse_empty(command)
    replaced = find_member(incident, command.replaces) if command.replaces else None
    if replaced:
        _check_swap(replaced, people)
    _check_identities(incident, [*people, *unnamed], replaced)
    arrived = events.Arrived(
        unit, (*people, *unnamed), command.agency, replaced.id if replaced else None, tuple(p.id for p in unnamed),
        en_route=zone == "away", called=command.called, displaces=displaces,
    )  # fmt: skip
    if zone is None:
        return [*found, arrived if was_away else joining.with_verdict(incident, arrived, at)]
    new = tuple(person.id for person in arrived.members if zone != "away" or person.id not in incident.members)
    placed = events.Assigned(unit or some(p.name for p in people), new, ZONE_NAMES[zone], "", False, zone=zone)
    return [*found, arrived, placed] if new else [*found, arrived]


def _neighbours_new_name(incident: Incident, command: commands.Arrive) -> str | None:
    """Where a neighbour's company came first and has this one's name, it gives the name up."""
    known = incident.units.get(command.unit or "")
    return f"{known.agency} {known.name}" if known and command.displaces else None


def _those_listed(incident: Incident, command: commands.Arrive) -> list[Person]:
    people = [member.person() for member in command.members or ()]
    if not command.riding_list:
        return people
    # Whoever is already working with a company stays where the officer put them.
    return [p for p in people if not ((member := incident.members.get(p.id)) and member.unit and not member.stray)]


def _those_counted(incident: Incident, command: commands.Arrive, named: list[Person], already: int) -> list[Person]:
    unit, everyone = command.unit, incident.everyone()
    if taken := [id for id in command.ids if incident.member(id)]:
        raise Refused(f"ids: {taken[0]!r} is already a member's.")
    ids = {member.id for member in everyone} | {person.id for person in named}
    names = {member.name for member in everyone}
    free = (n for n in count(1) if f"{unit}-{n}" not in ids and f"{unit} member {n}" not in names)
    numbers = list(islice(free, max(0, (command.count or 0) - already)))
    given = chain(command.ids, (f"{unit}-{n}" for n in numbers[len(command.ids) :]))
    return [Person(id=id, name=f"{unit} member {n}") for n, id in zip(numbers, given, strict=False)]


def _refuse_empty(command: commands.Arrive) -> NoReturn:
    if command.riding_list:
        raise Refused(f"Everyone on {command.unit}'s riding list is already on scene.")
    if command.members is None and command.count is None:
        raise Refused(f"Today's roster has nobody on {command.unit}. Give its members, or a head count.")
    raise Refused(f"{command.unit} must arrive with at least one member.")


def move(incident: Incident, command: commands.Move, at: float) -> events.Moved:
    first, *others = ids_of(find_crew(incident, None, command.members or (command.member or "",), at)[1])
    return joining.with_verdict(incident, events.Moved(first, command.unit, tuple(others)), at)


def identify(incident: Incident, command: commands.Identify, at: float) -> events.Identified:
    member = find_member(incident, command.member)
    named = events.Identified(member.id, command.name, command.role or member.role, command.unit or member.unit)
    return joining.with_verdict(incident, named, at)


def dismiss(incident: Incident, command: commands.Dismiss) -> events.Dismissed:
    member = find_member(incident, command.member)
    if not member.stray:
        raise Refused(f"{member.label} was checked in by a person. Release the member, or mark the tag lost.")
    if member.standing.searched_for:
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
    answers = [status.answer(f) for f in after.values()]
    if called_at is not None and any(answer is None or answer.at < called_at for answer in answers):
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
    if wrong := par.miscounts([member for member, f in members.items() if flags.has(f, "miscount")]):
        raise Refused(f"The head count of {some(wrong)} is wrong. Count again, or confirm each by name.")
    if owed := [member.label for member, f in members.items() if status.is_owed(f)]:
        raise Refused(f"Not accounted for: {some(owed)}. Confirm them first.")


def _check_swap(replaced: Member, people: list[Person]) -> None:
    f = replaced.now
    if any(person.id == replaced.id for person in people):
        raise Refused(f"{replaced.label} cannot replace themselves.")
    # The new rider takes over the assignment, and what a tag that is passed on has shown.
    passed_on = f.tags_not_out.keys() <= {tag for person in people for tag in person.tags}
    by_hand = f.place in NOT_OUT and not f.tags_not_out and not (f.stint and f.stint.rests_on == "assignment")
    if flags.raised(f) or by_hand or not passed_on:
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

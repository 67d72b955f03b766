"""Commands that give a person's word for members."""

from dataclasses import replace

from accountability.core import commands, events, tag_evidence
from accountability.core.decide.naming import division_name, find_crew, find_member, ids_of, one_of
from accountability.core.directory import Directory
from accountability.core.errors import Malformed, Refused
from accountability.core.facts import Facts
from accountability.core.incident import Incident, Member
from accountability.core.old_form import verdicts as old_form
from accountability.core.rules import status
from accountability.core.scope import IN_THE_BUILDING

WAIT_FOR_TAGS_S = 10  # an officer counts the crew as it reaches the door, and the tracker needs to hear it outside


def report(incident: Incident, command: commands.Report, at: float) -> events.Reported:
    if command.count is None and incident.policy.par.count == "required" and not command.trouble:
        raise Malformed("report: count: Field required")
    unit, crew = find_crew(incident, command.unit, command.members, at)
    if command.count != len(crew) and _is_from_inside(incident, command):
        crew = [member for member in crew if not member.now.at_pump] or crew  # a driver there is not here to count
    counted = _those_counted(crew, command.count, at)
    event = events.Reported(
        unit, "unit", ids_of(counted), command.count, len(counted), command.position, command.status
    )
    event = replace(event, clear=command.clear if command.zone is None else None, by_supervisor=command.supervisor)
    return _with_verdict(incident, event, command, at)


def division_report(incident: Incident, command: commands.DivisionReport, at: float) -> events.Reported:
    """A supervisor answers for everyone at the place, and for the crews that they were given, wherever those are."""
    division = one_of(command.division, incident.divisions(), "division")
    supervisor = incident.supervisors.get(division)
    crew = [
        member
        for member in incident.on_scene_at(at)
        if member.timeline.at(at).division == division or (supervisor and member.supervisor == supervisor.id)
    ]
    if not crew:
        raise Refused(f"Nobody is assigned to {division}.")
    counted = _those_counted(crew, command.count, at)
    event = events.Reported(
        division, "division", ids_of(counted), command.count, len(counted), command.position, command.status
    )
    return _with_verdict(incident, event, command, at)


def _is_from_inside(incident: Incident, command: commands.Report) -> bool:
    if command.zone:
        return command.zone in IN_THE_BUILDING
    return command.position is not None and not old_form.is_clear(incident, command.position, command.clear)


def _those_counted(crew: list[Member], count: int | None, at: float) -> list[Member]:
    """An officer may count the whole crew, or the part of it that the board was asking about at the time."""
    if count == len(crew):
        return crew
    then = {member: member.timeline.at(at) for member in crew}
    called = [member for member, f in then.items() if status.status(f) and (f.scene.par_open or f.ordered_out)] or crew
    rescuers = [member for member, f in then.items() if f.stint and status.is_rescuer(f)]
    if count == len(rescuers) > 0 and all(m in rescuers or status.is_searched_for(then[m]) for m in called):
        return rescuers
    return called


def _with_verdict(
    incident: Incident, event: events.Reported, command: commands.Report | commands.DivisionReport, at: float
) -> events.Reported:
    event = replace(event, waits_s=WAIT_FOR_TAGS_S)
    if command.zone is None:
        event = old_form.reported(incident, event, at, corrected=True)
    else:
        position = event.position and division_name(incident, event.position)
        event = replace(event, zone=command.zone, position=position)
        if event.count == event.expected or (event.count is None and event.of == "unit"):
            members = incident.named(event.members)
            event = replace(event, sayings=tuple(_saying(event, member.timeline.at(at)) for member in members))
    return replace(
        event,
        sayings=() if command.trouble else event.sayings,
        trouble=event.trouble or command.trouble,
        injury=event.injury or command.injury,
        low_air=event.low_air or command.low_air,
    )


def _saying(event: events.Reported, f: Facts) -> events.Saying:
    if event.zone not in IN_THE_BUILDING:
        return "out"
    is_on_deck = event.of == "division" and f.stint is None and f.sent_in is None
    return "here" if f.at_pump or is_on_deck else "in"


def heard_from(incident: Incident, command: commands.HeardFrom, at: float) -> events.HeardFrom:
    who, crew = None, list[Member]()
    if command.unit or command.members is not None:
        who, crew = find_crew(incident, command.unit, command.members, at)
    elif command.trouble or command.low_air:
        raise Malformed("heard_from: unit: say which crew is in trouble, or low on air")
    if command.members is None:
        crew = [member for member in crew if not member.now.at_pump] or crew
    return events.HeardFrom(
        who, ids_of(crew), command.conditions, command.needs, command.victims, command.trouble, command.injury,
        command.low_air,
    )  # fmt: skip


def meet_need(incident: Incident, command: commands.MeetNeed) -> events.NeedMet:
    if (need := incident.needs.get(command.need)) is None:
        raise Refused("That need is not open. It may have been met already.")
    return events.NeedMet(command.need, need.what)


def check_in(incident: Incident, command: commands.CheckIn, at: float, directory: Directory) -> list[events.Event]:
    member = find_member(incident, command.member or "") if command.tag is None else incident.carrier(command.tag)
    if member is None:
        return _check_in_from_the_roster(incident, command.tag or "", at, directory)
    if command.tag in member.now.lost:
        raise Refused("That badge is marked lost. Check in by name.")
    if command.unverified and member.standing.searched_for:  # rule 5: anyone may be carrying the badge
        text = f"The badge of {member.label}, who is being searched for, was read at the command post"
        is_told = any(notice.text == text for notice in incident.notices.values())
        return [] if is_told else [events.Noticed("badge_of_missing", text)]
    return [events.CheckedIn(member.id, at, command.tag)]


def _check_in_from_the_roster(incident: Incident, tag: str, at: float, directory: Directory) -> list[events.Event]:
    owner = directory.owner(tag)
    if owner is None:
        raise Refused(f"Nobody on scene or on the roster has the tag {tag}.")
    found = tag_evidence.department_tag(incident, tag, owner)
    member_id = found.member if isinstance(found, events.TagIssued) else found.person.id
    return [found, events.CheckedIn(member_id, at, tag)]

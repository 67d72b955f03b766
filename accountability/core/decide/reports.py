"""Commands that give a person's word for members."""

from accountability.core import commands, events, tag_evidence
from accountability.core.crews import together
from accountability.core.decide.naming import find_crew, find_member, ids_of, one_of
from accountability.core.directory import Directory
from accountability.core.errors import Malformed, Refused
from accountability.core.incident import Incident, Member

PSI_PER_BAR = 14.5038


def report(incident: Incident, command: commands.Report) -> events.Reported:
    if command.count is None and incident.policy.par.count == "required":
        raise Malformed("report: count: Field required")
    unit, crew = find_crew(incident, command.unit, command.members)
    in_the_zone = command.position and not incident.is_clear(command.position, command.clear)
    if in_the_zone and command.count != len(crew):  # a driver at the pump is not there to be counted
        crew = [member for member in crew if not member.now.at_pump] or crew
    return events.Reported(
        unit, "unit", *_counted(crew, command.count), command.position, command.status, command.clear
    )


def division_report(incident: Incident, command: commands.DivisionReport) -> events.Reported:
    division = one_of(command.division, incident.divisions(), "division")
    crew = [member for member in incident.members.values() if member.now.division == division]
    if not crew:
        raise Refused(f"Nobody is assigned to {division}.")
    return events.Reported(division, "division", *_counted(crew, command.count), None, command.status)


def check_in(incident: Incident, command: commands.CheckIn, now: float, directory: Directory) -> list[events.Event]:
    if command.tag is None:
        return [events.CheckedIn(find_member(incident, command.member or "").id, now)]
    if carrier := incident.carrier(command.tag):
        if command.tag in carrier.now.lost:
            raise Refused("That badge is marked lost. Check in by name.")
        return [events.CheckedIn(carrier.id, now, command.tag)]
    owner = directory.owner(command.tag)
    if owner is None:
        raise Refused(f"Nobody on scene or on the roster has the tag {command.tag}.")
    found = tag_evidence.department_tag(incident, command.tag, owner)
    member_id = found.member if isinstance(found, events.TagIssued) else found.person.id
    return [found, events.CheckedIn(member_id, now, command.tag)]


def air(incident: Incident, command: commands.ChangeCylinder) -> events.AirRead | events.CylindersChanged:
    if command.unit:
        crew = find_crew(incident, command.unit, command.members)[1]
    else:
        crew = [find_member(incident, command.member or "")]
    whole = bool(command.unit and command.members is None)
    crew = (whole and together(incident, crew)) or crew
    if not isinstance(command, commands.ReadGauge):
        changing = whole and any(member.now.stints and not member.now.stint for member in crew)  # some have come out
        return events.CylindersChanged(ids_of(member for member in crew if not (changing and member.now.stint)))
    psi = command.pressure_psi if command.pressure_psi is not None else (command.pressure_bar or 0) * PSI_PER_BAR
    return events.AirRead(ids_of([member for member in crew if member.now.stint] or crew), round(psi))


def _counted(crew: list[Member], count: int | None) -> tuple[tuple[str, ...], int | None, int]:
    """Where a PAR covers only part of a split crew, its officer may count that part or the whole."""
    called = [m for m in crew if m.now.status and (m.now.scene.par_open or m.now.ordered_out)] or crew
    rescuers = [member for member in crew if member.now.stint and member.now.rescuing]
    without_the_lost = rescuers and all(m in rescuers or m.now.searched_for for m in called) and count == len(rescuers)
    counted = crew if count == len(crew) else rescuers if without_the_lost else called
    return ids_of(counted), count, len(counted)

"""Commands that send crews to work, and that keep their air."""

from dataclasses import replace

from accountability.core import commands, events
from accountability.core.crews import together
from accountability.core.decide.naming import division_name, find_crew, find_member, ids_of
from accountability.core.decide.reports import WAIT_FOR_TAGS_S
from accountability.core.errors import Refused
from accountability.core.incident import Incident, Member, same_name
from accountability.core.old_form import verdicts as old_form
from accountability.core.scope import AT_THE_PUMP, IN_THE_BUILDING, MAIN_BUILDING

PSI_PER_BAR = 14.5038
MOST_PSI = 5500  # of any cylinder that a neighbour may bring
OVERFILL = 1.1


def assign(incident: Incident, command: commands.Assign, at: float) -> events.Assigned:
    unit, crew = find_crew(incident, command.unit, command.members, at)
    division = division_name(incident, command.division)
    going, staying = _who_goes(incident, command, crew, at)
    event = events.Assigned(
        unit=unit,
        members=ids_of(going),
        division=division,
        task=command.task or "",
        rescue=command.rescue,
        building=_building(incident, command.building),
        on_air=command.on_air,
        fresh_air=command.fresh_air,
        count=command.count,
        rest=command.rest,
        since_s=command.since_s,
        by_number=command.by_number,
        waits_s=WAIT_FOR_TAGS_S,
    )
    if command.zone is None:
        return old_form.assigned(incident, replace(event, clear=command.clear, at_pump=ids_of(staying)), at)
    says: events.Saying = "here" if command.zone in IN_THE_BUILDING else "out"
    return replace(event, zone=command.zone, sayings=(says,) * len(going) if command.count == len(going) else ())


def _who_goes(
    incident: Incident, command: commands.Assign, crew: list[Member], at: float
) -> tuple[list[Member], list[Member]]:
    """Rule 11: the whole company, but for a driver at the pump. A count of them all takes the driver too."""
    if command.members is not None or command.count == len(crew):
        return crew, []
    if command.zone is None:
        staying = old_form.drivers_who_stay(incident, crew, command.division, command.clear)
    else:
        staying = [member for member in crew if member.timeline.at(at).at_pump]
    going = [member for member in crew if member not in staying]
    return (going, staying) if going else (crew, [])


def _building(incident: Incident, name: str | None) -> str | None:
    building = name and (same_name(name, [MAIN_BUILDING, *incident.buildings()]) or name)
    return None if building == MAIN_BUILDING else building


def pump(incident: Incident, command: commands.Pump, at: float) -> events.Assigned:
    unit, crew = find_crew(incident, command.unit, (command.member,) if command.member else None, at)
    if command.member is None:
        crew = [member for member in crew if (member.role == "driver" if command.on else member.now.at_pump)]
    if not crew:
        raise Refused(f"{unit} has no driver. Say who stays at the pump." if command.on else f"{unit} is not pumping.")
    place, task = AT_THE_PUMP
    return events.Assigned(
        unit, ids_of(crew), place, task if command.on else "", False, zone="outside", pump=command.on
    )


def change_cylinders(incident: Incident, command: commands.ChangeCylinder, at: float) -> events.CylindersChanged:
    crew = _on_these_cylinders(incident, command, at)
    have_come_out = [member for member in crew if member.now.stints and not member.now.in_hazard_zone]
    if have_come_out and command.unit and command.members is None:
        crew = [member for member in crew if not member.now.in_hazard_zone]
    return events.CylindersChanged(ids_of(crew))


def read_gauge(incident: Incident, command: commands.ReadGauge, at: float) -> events.AirRead:
    psi = command.pressure_psi if command.pressure_psi is not None else (command.pressure_bar or 0) * PSI_PER_BAR
    if psi > OVERFILL * max(MOST_PSI, incident.policy.air.full_psi):
        raise Refused(f"No cylinder holds {psi:,.0f} psi. A full one has {incident.policy.air.full_psi:,.0f} psi.")
    crew = _on_these_cylinders(incident, command, at)
    return events.AirRead(ids_of([member for member in crew if member.now.stint] or crew), round(psi))


def _on_these_cylinders(incident: Incident, command: commands.ChangeCylinder, at: float) -> list[Member]:
    if command.member:
        return [find_member(incident, command.member, at)]
    crew = find_crew(incident, command.unit, command.members, at)[1]
    return crew if command.members else together(incident, crew) or crew

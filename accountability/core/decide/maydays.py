"""Commands about maydays."""

from dataclasses import replace

from accountability.core import commands, events
from accountability.core.decide.naming import division_name, find_crew, find_mayday, find_member, ids_of, one_of
from accountability.core.describe import last_known
from accountability.core.errors import Refused
from accountability.core.incident import Incident, Mayday, Member
from accountability.core.old_form import verdicts as old_form
from accountability.core.rules import status
from accountability.core.scope import Assignment

ANYWHERE = "Search"  # where a rescue crew is when nobody knows where the caller is


def declare(incident: Incident, command: commands.Mayday, at: float) -> events.MaydayDeclared:
    new_id = f"mayday-{len(incident.mayday_ids) + 1}"
    if command.member is None:
        return events.MaydayDeclared(new_id, None, None, None, None, command.alias)
    member = find_member(incident, command.member, at)
    standing = incident.mayday_of(member)
    mayday_id = standing.id if standing else new_id
    return events.MaydayDeclared(mayday_id, member.id, member.name, member.unit, last_known(member, at), command.alias)


def update(incident: Incident, command: commands.UpdateMayday) -> events.MaydayUpdated:
    mayday = find_mayday(incident, command.mayday)
    member = find_member(incident, command.member) if command.member else None
    if member and incident.mayday_of(member) not in (None, mayday):
        raise Refused(f"One already stands for {member.label}. If this is the same call, resolve it as a repeat.")
    labels = [field.label for field in incident.policy.mayday.fields]
    details = {one_of(label, labels, "field of the call"): value for label, value in command.details.items()}
    division = command.division and division_name(incident, command.division)
    name, unit = _who(member or mayday.member)
    return events.MaydayUpdated(
        mayday.id, member.id if member else None, details, division, command.progress, name, unit
    )


def deploy_rit(incident: Incident, command: commands.DeployRit, at: float) -> events.RitDeployed:
    mayday = find_mayday(incident, command.mayday)
    unit, crew = find_crew(incident, command.unit, command.members, at)
    if command.members is None and command.count != len(crew):
        crew = [member for member in crew if not (member.now.at_pump and _was_stated(member))] or crew
    able = [member for member in crew if not member.standing.searched_for]
    rescuers = [m for m in able if status.is_rescuer(m.now) or not (m.standing.unaccounted and m.now.stint)] or able
    if not rescuers:
        raise Refused(f"{unit} has nobody who can go.")
    to = _where_to_search(incident, mayday, command.division)
    event = events.RitDeployed(mayday.id, unit, ids_of(rescuers), to.division, to.building, command.count)
    if to.alias:
        return old_form.rit_deployed(incident, event, at)
    says: events.Saying = "here"
    return replace(event, sayings=(says,) * len(rescuers) if command.count == len(rescuers) else ())


def _was_stated(member: Member) -> bool:
    """The old form put a driver at the pump unasked, and then sent the whole company to a rescue."""
    return member.now.told is not None and member.now.told.alias is None


def _where_to_search(incident: Incident, mayday: Mayday, division: str | None) -> Assignment:
    where = mayday.member.now.where if mayday.member else None
    known = where if where and not where.clear else Assignment(ANYWHERE, "", 0, "hazard")
    if stated := division or mayday.division:
        return known.moved(division_name(incident, stated), "hazard", 0)
    return known


def recall_rit(incident: Incident, command: commands.RecallRit) -> events.RitRecalled:
    unit, crew = find_crew(incident, command.unit)
    sent = [m for m in crew if (m.now.stint and m.now.stint.rescue) or (m.now.sent_in and m.now.sent_in.rescue)]
    if not sent:
        raise Refused(f"{unit} has not been sent to a rescue.")
    return events.RitRecalled(unit, ids_of(sent))


def transport(incident: Incident, command: commands.Transport) -> events.Transported:
    member = find_member(incident, command.member)
    mayday = incident.mayday_of(member)
    return events.Transported(member.id, command.to, mayday.id if mayday else None, member.name, member.unit)


def resolve(incident: Incident, command: commands.ResolveMayday, at: float) -> events.MaydayResolved:
    mayday = find_mayday(incident, command.member)
    if at < mayday.declared_at:
        raise Refused(f"That {incident.policy.words.mayday.lower()} was declared after this tap was made.")
    name, unit = _who(mayday.member)
    member_id = mayday.member.id if mayday.member else None
    event = events.MaydayResolved(mayday.id, member_id, command.outcome, command.out, name=name, unit=unit)
    if command.false_alarm:
        return replace(event, ending="false alarm")
    if command.out is None:
        return old_form.resolved(incident, event, at, corrected=True)
    return replace(event, ending="out" if command.out else "not out")


def _who(member: Member | None) -> tuple[str | None, str | None]:
    return (member.name, member.unit) if member else (None, None)

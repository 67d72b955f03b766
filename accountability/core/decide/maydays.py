"""Commands about maydays."""

from accountability.core import commands, events
from accountability.core.decide.naming import find_crew, find_mayday, find_member, ids_of, one_of
from accountability.core.describe import last_known
from accountability.core.errors import Refused
from accountability.core.incident import Incident


def declare(incident: Incident, command: commands.Mayday, now: float) -> events.MaydayDeclared:
    new_id = f"mayday-{len(incident.maydays) + 1}"
    if command.member is None:
        return events.MaydayDeclared(new_id, None, None, None, None)
    member = find_member(incident, command.member)
    standing = incident.mayday_of(member)
    mayday_id = standing.id if standing else new_id
    return events.MaydayDeclared(mayday_id, member.id, member.name, member.unit, last_known(member, now))


def update(incident: Incident, command: commands.UpdateMayday) -> events.MaydayUpdated:
    mayday = find_mayday(incident, command.mayday)
    member = find_member(incident, command.member) if command.member else None
    if member and incident.mayday_of(member) not in (None, mayday):
        raise Refused(f"One already stands for {member.label}. If this is the same call, resolve it as a repeat.")
    labels = [field.label for field in incident.policy.mayday.fields]
    details = {one_of(label, labels, "field of the call"): value for label, value in command.details.items()}
    return events.MaydayUpdated(mayday.id, member.id if member else None, details)


def deploy_rit(incident: Incident, command: commands.DeployRit) -> events.RitDeployed:
    mayday = find_mayday(incident, command.mayday)
    unit, crew = find_crew(incident, command.unit, command.members)
    able = [member for member in crew if not member.now.searched_for]
    rescuers = [m for m in able if m.now.rescuing or not (m.now.flagged and m.now.stint)] or able
    if not rescuers:
        raise Refused(f"{unit} has nobody who can go.")
    where = mayday.member.now.where if mayday.member else None
    division, building = (where.division, where.building) if where and not where.clear else ("Search", None)
    return events.RitDeployed(mayday.id, unit, ids_of(rescuers), division, building, command.count)


def recall_rit(incident: Incident, command: commands.RecallRit) -> events.RitRecalled:
    unit, crew = find_crew(incident, command.unit)
    sent = [m for m in crew if (m.now.stint and m.now.rescuing) or (m.now.sent_in and m.now.sent_in.rescue)]
    if not sent:
        raise Refused(f"{unit} has not been sent to a rescue.")
    return events.RitRecalled(unit, ids_of(sent))


def transport(incident: Incident, command: commands.Transport) -> events.Transported:
    member = find_member(incident, command.member)
    mayday = incident.mayday_of(member)
    return events.Transported(member.id, command.to, mayday.id if mayday else None)


def resolve(incident: Incident, command: commands.ResolveMayday, at: float) -> events.MaydayResolved:
    mayday = find_mayday(incident, command.member)
    if at < mayday.declared_at:
        raise Refused(f"That {incident.policy.words.mayday.lower()} was declared after this tap was made.")
    return events.MaydayResolved(mayday.id, mayday.member.id if mayday.member else None, command.outcome, command.out)

"""Commands that open and end orders, PARs and the incident."""

from accountability.core import commands, events, par
from accountability.core.decide.crews import check_nobody_is_dropped, division_name
from accountability.core.decide.naming import find_building, find_divisions
from accountability.core.errors import Refused
from accountability.core.incident import Incident, same_name
from accountability.core.scope import EVERYONE


def give_order(incident: Incident, command: commands.GiveOrder) -> events.OrderGiven:
    kinds = incident.policy.orders
    name = same_name(command.kind, kinds)
    if name is None:
        raise Refused(f"This policy has no order of the kind {command.kind!r}. It has: {', '.join(kinds)}.")
    kind, standing = kinds[name], incident.order
    if command.given_by != "command" and not {command.given_by, "anyone"} & set(kind.given_by):
        raise Refused(f"{kind.name} is not for {command.given_by} to order under this policy. Report the hazard.")
    building = find_building(incident, command.building)
    weaker = building or (kind.scope, kind.leave) != ("everyone", "always")
    if weaker and standing and standing.is_evacuation and standing.scope == EVERYONE:
        raise Refused(f"{standing.kind.name} stands, and {kind.name} cannot replace it.")
    if kind.leave != "unless_interior":
        leave = kind.leave == "always"
    elif command.leave is not None:
        leave = command.leave
    else:
        leave = command.report_to is None or incident.is_clear(command.report_to)
    return events.OrderGiven(
        kind=name,
        name=kind.name,
        par=_next_number(incident),
        divisions=find_divisions(incident, command.divisions) if kind.scope == "divisions" else None,
        # A slip in this list only changes who is called first, and must never hold up the order.
        at_risk=tuple(division_name(incident, division) for division in command.at_risk or ()),
        report_to=command.report_to,
        leave=leave,
        given_by=command.given_by,
        replaced=_cut_short(incident),
        building=building,
    )


def muster(incident: Incident, place: str) -> events.MusterMoved:
    if not incident.order:
        raise Refused("No order stands.")
    return events.MusterMoved(place)


def call_par(incident: Incident, command: commands.CallPar) -> events.ParCalled:
    everyone_is_leaving = any(order.given.leave and order.scope == EVERYONE for order in incident.orders)
    divisions = None if everyone_is_leaving else find_divisions(incident, command.divisions)
    return events.ParCalled(_next_number(incident), divisions, _cut_short(incident))


def complete(incident: Incident) -> events.ParEnded:
    if why := par.why_not_complete(incident):
        raise Refused(why)
    assert incident.par
    return events.ParEnded(incident.par.number, "complete", None, par.results(incident))


def close_par(incident: Incident, reason: str) -> events.ParEnded:
    if not incident.open_par:
        raise Refused(f"No {incident.policy.words.par} is open.")
    return events.ParEnded(incident.open_par.number, "incomplete", reason, par.results(incident))


def allow_reentry(incident: Incident, command: commands.AllowReentry) -> events.ReentryAllowed:
    building = find_building(incident, command.building)
    ending = [order.kind.reentry for order in incident.orders if building in (None, order.scope.building)]
    if not ending:
        raise Refused(f"No order stands for {building} alone." if building else "No order stands.")
    if incident.open_par:
        raise Refused(f"The {incident.policy.words.par} is still open. Complete it, or close it as incomplete.")
    if any(reentry.needs_mode for reentry in ending) and not command.mode:
        raise Refused("mode: this policy needs a mode of operation before re-entry.")
    if any(reentry.needs_plan for reentry in ending) and not command.plan:
        raise Refused("plan: this policy needs a revised plan before re-entry.")
    return events.ReentryAllowed(command.mode, command.plan, building)


def close(incident: Incident) -> list[events.Event]:
    if incident.standing_maydays():
        raise Refused(f"A {incident.policy.words.mayday.lower()} stands.")
    check_nobody_is_dropped({member: member.now for member in incident.members.values()})
    ending = [close_par(incident, "The incident was closed")] if incident.open_par else []
    return [*ending, events.Closed()]


def _next_number(incident: Incident) -> int:
    return len(incident.pars) + 1


def _cut_short(incident: Incident) -> tuple[events.Result, ...] | None:
    return par.results(incident) if incident.open_par else None

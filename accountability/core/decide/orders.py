"""Commands that open and end orders, PARs and the incident."""

from accountability.core import commands, events, par
from accountability.core.decide.naming import division_name, find_building, find_divisions
from accountability.core.decide.people import check_nobody_is_dropped
from accountability.core.errors import Refused
from accountability.core.incident import Incident, same_name
from accountability.core.old_form import verdicts as old_form
from accountability.core.scope import EVERYONE
from policies.schema import OrderKind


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
    leave = _must_crews_leave(incident, kind, command)
    divisions = find_divisions(incident, command.divisions) if kind.scope == "divisions" else None
    event = events.OrderGiven(
        kind=name,
        name=kind.name,
        par=_next_number(incident),
        divisions=divisions,
        # A slip in this list only changes who is called first, and must never hold up the order.
        at_risk=tuple(division_name(incident, division) for division in command.at_risk or ()),
        report_to=command.report_to,
        leave=leave,
        given_by=command.given_by,
        replaced=_cut_short(incident),
        building=building,
        closes=leave or (divisions is not None and (kind.leave != "never" or command.report_to is not None)),
        aliases=old_form.aliases(divisions),  # for crews that were assigned in the old form
    )
    return old_form.order_given(event) if command.leave is None else event


def _must_crews_leave(incident: Incident, kind: OrderKind, command: commands.GiveOrder) -> bool:
    if kind.leave != "unless_interior":
        return kind.leave == "always"
    if command.leave is not None:
        return command.leave
    return command.report_to is None or old_form.is_clear(incident, command.report_to)


def repeats_the_order(incident: Incident, event: events.Event) -> bool:
    """Whether it is the very order that the open PAR is for, so that giving it would only wipe the answers so far."""
    order = incident.open_par.order if incident.open_par else None
    if order is None or not isinstance(event, events.OrderGiven):
        return False
    parts = "kind", "divisions", "building", "leave", "report_to"
    return all(getattr(event, part) == getattr(order.given, part) for part in parts)


def muster(incident: Incident, place: str) -> events.MusterMoved:
    if not incident.order:
        raise Refused("No order stands.")
    return events.MusterMoved(place)


def call_par(incident: Incident, command: commands.CallPar) -> events.ParCalled:
    everyone_is_leaving = any(order.given.leave and order.scope == EVERYONE for order in incident.orders)
    divisions = None if everyone_is_leaving else find_divisions(incident, command.divisions)
    return events.ParCalled(_next_number(incident), divisions, _cut_short(incident), old_form.aliases(divisions))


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
    defensive = command.mode is not None and _is_defensive(incident, command.mode, command.defensive)
    return events.ReentryAllowed(command.mode, command.plan, building, defensive, len(ending) < len(incident.orders))


def change_strategy(incident: Incident, command: commands.Strategy) -> events.StrategyChanged:
    return events.StrategyChanged(command.mode, _is_defensive(incident, command.mode, command.defensive))


def _is_defensive(incident: Incident, mode: str, stated: bool | None) -> bool:
    return old_form.is_defensive(incident, mode) if stated is None else stated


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

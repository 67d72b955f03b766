"""Orders and PARs, from their opening to their end."""

from dataclasses import replace

from accountability.core import events
from accountability.core.entry import Entry
from accountability.core.facts import NOT_OUT
from accountability.core.fold.marking import tell_everyone
from accountability.core.happenings import Defensive, OrdersEnded
from accountability.core.incident import Incident, Member, Notice, same_name
from accountability.core.par import is_whole
from accountability.core.rules import status
from accountability.core.scope import Order, Par, Scope
from accountability.core.timeline import Mark
from policies.schema import ParCause


def apply(incident: Incident, entry: Entry) -> None:
    match event := entry.event:
        case events.OrderGiven():
            _order_given(incident, entry, event)
        case events.MusterMoved() if incident.order:
            incident.musters[incident.order] = event.place
        case events.ParCalled():
            _open_par(incident, entry, event.par, Scope(event.divisions, aliases=event.aliases))
        case events.ParEnded():
            _par_ended(incident, entry, event)
        case events.ReentryAllowed():
            _reentry_allowed(incident, entry, event)
        case events.StrategyChanged():
            _set_strategy(incident, entry, event.mode, event.defensive)
        case events.GapFound():
            _gap_found(incident, entry, event)


def note_cause_for_par(incident: Incident, event: events.Event) -> None:
    """Call this before the event is applied."""
    if (cause := _cause(incident, event)) and not is_whole(incident):
        incident.par_cause = cause


def _cause(incident: Incident, event: events.Event) -> str | None:
    def if_listed(cause: ParCause, words: str) -> str | None:
        return words if cause in incident.policy.par.after else None

    match event:
        case events.StrategyChanged() if _is_a_change(incident, event.mode):
            return if_listed("strategy_change", "the change of strategy")
        case events.CommandTransferred() if incident.commander not in (None, event.to):
            return if_listed("transfer_of_command", "the transfer of command")
        case events.HazardReported():
            return if_listed("hazard", "the hazard report")
        case events.MaydayDeclared():
            return if_listed("mayday", "the mayday")
        case events.MaydayResolved() | events.Transported(mayday=str()):
            return if_listed("mayday_resolved", "the mayday")
        case events.BenchmarkReached() if incident.policy.benchmarks[event.name].par:
            return f"“{event.label}”"
    return None


def _is_a_change(incident: Incident, mode: str) -> bool:
    """The first strategy to be declared is none, unless it means that crews who are inside must come out."""
    if incident.strategy:
        return incident.strategy.casefold() != mode.casefold()
    usual = incident.policy.places.modes[:1]
    return not same_name(mode, usual) and any(member.now.stint for member in incident.members.values())


def _order_given(incident: Incident, entry: Entry, given: events.OrderGiven) -> None:
    scope = Scope(given.divisions, given.building, given.aliases)
    incident.notices = {subject: notice for subject, notice in incident.notices.items() if notice.kind != "hazard"}
    _open_par(incident, entry, given.par, scope, Order(given, incident.policy.orders[given.kind], entry.t, scope))


def _open_par(incident: Incident, entry: Entry, number: int, scope: Scope, order: Order | None = None) -> None:
    # Rule 8: it covers at least those under an order, and those whom the last PAR still waits for.
    standing = [earlier.scope for earlier in incident.orders if order or earlier.given.leave]
    scopes = (*standing, *(incident.open_par.scopes if incident.open_par else ()), scope)
    par = Par(number, entry.t, tuple(dict.fromkeys(scopes)), order)
    incident.pars.append(par)
    incident.reports.clear()
    tell_everyone(incident, Mark(entry.t, entry.seq, par))
    if order or is_whole(incident):
        incident.par_cause = None
    if is_whole(incident):
        incident.notices.pop("gap", None)
    incident.pars[-1] = replace(par, calling_order=_calling_order(incident))


def _par_ended(incident: Incident, entry: Entry, ended: events.ParEnded) -> None:
    incident.pars[-1] = replace(incident.pars[-1], ended=ended, ended_at=entry.t)
    answered_for = {result.id for result in ended.results}
    if all(member.id in answered_for or status.is_excused(member.now) for member in incident.members.values()):
        incident.last_whole_par_at = entry.t
    tell_everyone(incident, Mark(entry.t, entry.seq, ended))


def _reentry_allowed(incident: Incident, entry: Entry, allowed: events.ReentryAllowed) -> None:
    ended = tuple(order for order in incident.orders if allowed.building in (None, order.scope.building))
    tell_everyone(incident, Mark(entry.t, entry.seq, OrdersEnded(ended)))
    incident.sounding, incident.plan = None, allowed.plan
    incident.reports.clear()
    if allowed.mode:
        _set_strategy(incident, entry, allowed.mode, allowed.defensive)


def _set_strategy(incident: Incident, entry: Entry, mode: str, defensive: bool) -> None:
    incident.strategy = mode
    if defensive != incident.is_defensive:
        tell_everyone(incident, Mark(entry.t, entry.seq, Defensive(defensive)))


def _gap_found(incident: Incident, entry: Entry, gap: events.GapFound) -> None:
    """Rule 13."""
    earlier = incident.notices.get("gap")
    if earlier is None or gap.why not in earlier.text:
        incident.notices["gap"] = Notice("gap", f"{earlier.text} {gap.why}" if earlier else gap.why)
    tell_everyone(incident, Mark(entry.t, entry.seq, gap))


def _calling_order(incident: Incident) -> tuple[str, ...]:
    """Fixed when the PAR opens, so that the list does not change while it is being called."""
    method = incident.policy.par.calling_order
    at_risk = incident.orders[-1].given.at_risk if incident.orders else ()
    divisions = incident.divisions()
    occupied = {member.now.division for member in incident.members.values() if member.now.place in NOT_OUT}

    def rank(member: Member) -> tuple[int, bool, int, bool]:
        f = member.now
        risk = at_risk.index(f.division) if f.division in at_risk else len(at_risk)
        if method == "division":
            position = divisions.index(f.division) if f.division else len(divisions)
            return risk, f.division not in occupied, position, f.place not in NOT_OUT
        return risk, False, 0, method == "inside_first" and f.place not in NOT_OUT

    crews = {unit: crew for unit in incident.units if (crew := incident.crew(unit))}
    return tuple(sorted(crews, key=lambda unit: min(map(rank, crews[unit]))))

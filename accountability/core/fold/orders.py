"""Orders and PARs, from their opening to their end."""

from accountability.core import events
from accountability.core.entry import Entry
from accountability.core.facts import NOT_OUT
from accountability.core.fold.marking import tell_everyone
from accountability.core.happenings import Defensive, OrdersEnded
from accountability.core.incident import Incident, Member, Notice
from accountability.core.par import is_whole
from accountability.core.scope import Order, Par, Scope
from accountability.core.timeline import Mark


def order_given(incident: Incident, entry: Entry, given: events.OrderGiven) -> None:
    scope = Scope(given.divisions, given.building)
    order = incident.last_order = Order(given, incident.policy.orders[given.kind], entry.t, scope, given.report_to)
    incident.notices = {subject: notice for subject, notice in incident.notices.items() if notice.kind != "hazard"}
    open_par(incident, entry, given.par, scope, order)


def open_par(incident: Incident, entry: Entry, number: int, scope: Scope, order: Order | None = None) -> None:
    # Rule 8: it covers at least those under an order, and those whom the last PAR still waits for.
    standing = [earlier.scope for earlier in incident.orders if order or earlier.given.leave]
    scopes = (*standing, *(incident.open_par.scopes if incident.open_par else ()), scope)
    par = Par(number, entry.t, tuple(dict.fromkeys(scopes)), order)
    incident.pars.append(par)
    incident.reports.clear()
    tell_everyone(incident, Mark(entry.t, entry.seq, par))
    if order or is_whole(incident):
        incident.par_causes.clear()
    if is_whole(incident):
        incident.notices.pop("gap", None)
    par.calling_order = _calling_order(incident)


def par_ended(incident: Incident, entry: Entry, ended: events.ParEnded) -> None:
    assert incident.par
    incident.par.ended, incident.par.ended_at = ended, entry.t
    if len(ended.results) == len(incident.members):
        incident.last_whole_par_at = entry.t
    tell_everyone(incident, Mark(entry.t, entry.seq, ended))


def reentry_allowed(incident: Incident, entry: Entry, allowed: events.ReentryAllowed) -> None:
    ended = tuple(order for order in incident.orders if allowed.building in (None, order.scope.building))
    tell_everyone(incident, Mark(entry.t, entry.seq, OrdersEnded(ended)))
    incident.sounding, incident.plan = None, allowed.plan
    incident.last_order = incident.order or incident.last_order
    incident.reports.clear()
    if allowed.mode:
        set_strategy(incident, entry, allowed.mode)


def set_strategy(incident: Incident, entry: Entry, mode: str) -> None:
    incident.strategy, defensive = mode, incident.policy.places.is_defensive(mode)
    if defensive != (incident.common.now.scene.defensive_since is not None):
        tell_everyone(incident, Mark(entry.t, entry.seq, Defensive(defensive)))


def gap_found(incident: Incident, entry: Entry, gap: events.GapFound) -> None:
    """Rule 13."""
    earlier = incident.notices.get("gap")
    if earlier is None or gap.why not in earlier.text:
        incident.notices["gap"] = Notice("gap", f"{earlier.text} {gap.why}" if earlier else gap.why)
    tell_everyone(incident, Mark(entry.t, entry.seq, gap))


def _calling_order(incident: Incident) -> list[str]:
    """Fixed when the PAR opens, so that the list does not change while it is being called."""
    method = incident.policy.par.calling_order
    at_risk = incident.last_order.given.at_risk if incident.last_order and incident.orders else ()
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
    return sorted(crews, key=lambda unit: min(map(rank, crews[unit])))

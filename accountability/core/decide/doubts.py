"""What the board asks about before it goes ahead. A command that is given all the same is recorded with its doubts."""

from collections.abc import Iterator

from accountability.core import events, par
from accountability.core.describe import clock, some
from accountability.core.facts import Facts
from accountability.core.incident import Incident, Member, same_name
from accountability.core.old_form import verdicts as old_form
from accountability.core.rules.entering import is_withdrawn
from accountability.core.scope import Assignment
from policies.schema import Demand

Doubts = Iterator[tuple[Demand, str]]


def doubts(incident: Incident, event: events.Event, now: float) -> Doubts:
    match event:
        case events.Assigned():
            yield from _sending(incident, event, now)
        case events.Moved() | events.Identified():
            yield from _joining(incident, event, now)
        case events.CheckedIn() if (member := incident.members.get(event.member)) and member.standing.searched_for:
            yield "ask", f"{member.label} is being searched for. Check them in only if you see them."
        case events.GapFound() if incident.open_par or incident.orders:
            yield "ask", "Without this portal, everyone who has a tag must answer again."
        case events.OrderGiven(report_to=None):
            yield incident.policy.orders[event.kind].place, f"{event.name} names no place to report to."
        case events.ParEnded(state="complete"):
            yield from par.omissions(incident)
        case events.ReentryAllowed():
            yield from _reentry(incident, event)


def _joining(incident: Incident, event: events.Moved | events.Identified, now: float) -> Doubts:
    moved = incident.named((event.member, *getattr(event, "others", ())))
    joining = [member for member in moved if member.unit != event.unit]
    counted = [member.name for member in incident.crew(event.unit or "") if member.unnamed and not member.tags]
    if counted and any(member.stray for member in joining):
        yield "ask", f"This adds one more to {event.unit}. If it is {some(counted)}, give that member the tag."
    if joining and event.joins:
        yield from _sending(incident, event.joins, now)


def _reentry(incident: Incident, event: events.ReentryAllowed) -> Doubts:
    modes = incident.policy.places.modes
    for order in incident.orders:
        if event.building not in (None, order.scope.building):
            continue
        if not event.plan:
            yield order.kind.reentry.plan, "No revised plan is given."
        if event.mode and not same_name(event.mode, modes):
            yield order.kind.reentry.listed_mode, f"{event.mode!r} is not a mode: {', '.join(modes)}."


def _sending(incident: Incident, event: events.Assigned, now: float) -> Doubts:
    to, crew = Assignment.of(event, now), incident.named(event.members)
    if to.clear:
        yield from _exterior_work(incident, event)
    elif not all(_is_there_already(member.now, to) for member in crew):
        yield from _going_there(incident, to)
        if to.zone == "hazard":
            yield from _fitness(incident, [member for member in crew if not member.now.in_hazard_zone], now)


def _is_there_already(f: Facts, to: Assignment) -> bool:
    """Adding a task or a time to a crew's assignment sends it nowhere."""
    return f.stint is not None and f.where is not None and f.where.place == to.place and not is_withdrawn(f, to)


def _exterior_work(incident: Incident, event: events.Assigned) -> Doubts:
    is_held = incident.open_par and any(order.kind.holds_exterior for order in incident.orders)
    if is_held and old_form.may_be_an_attack(event):
        yield "ask", f"Exterior attack is held until the {incident.policy.words.par} ends."


def _going_there(incident: Incident, to: Assignment) -> Doubts:
    if to.rescue and incident.common.now.scene.searching:
        return
    where = f"{to.location} is in the {'hazard zone' if to.zone == 'hazard' else 'building'}"
    for order in incident.orders:
        if order.given.leave and order.scope.covers(to):
            yield "ask", f"{order.kind.name} stands, and {where}."
        elif order.closes(to):
            yield "ask", f"{order.kind.name} stands, and crews have been withdrawn from {to.location}."
    if incident.is_defensive:
        yield "ask", f"The strategy is {incident.strategy}, and {where}."


def _fitness(incident: Incident, entering: list[Member], now: float) -> Doubts:
    if names := ", ".join(m.name for m in entering if m.qualification not in ("interior", "unknown")):
        yield "ask", f"Not qualified for interior work: {names}."
    if names := ", ".join(member.name for member in entering if member.qualification == "unknown"):
        yield "ask", f"Nobody has said whether they are qualified for interior work: {names}."
    if names := ", ".join(member.name for member in entering if member.clocks.rest(now) == "due"):
        yield "ask", f"Due for rehab: {names}."
    if resting := [member for member in entering if member.clocks.rest(now) == "resting"]:
        rested_s = min(now - (member.now.rest_since or 0) for member in resting)
        names = ", ".join(member.name for member in resting)
        yield "ask", f"Only {clock(rested_s)} of {clock(incident.policy.rest.rehab_s)} in rehab: {names}."

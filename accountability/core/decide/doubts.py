"""What the board asks about before it goes ahead. A command that is given all the same is recorded with its doubts."""

from collections.abc import Iterator

from accountability.core import events, meaning, par
from accountability.core.crews import assignment_to_share
from accountability.core.describe import clock, some
from accountability.core.incident import Incident, Member, same_name
from accountability.core.scope import Assignment
from policies.schema import Demand

Doubts = Iterator[tuple[Demand, str]]


def doubts(incident: Incident, event: events.Event, now: float) -> Doubts:
    members = incident.members
    match event:
        case events.Assigned():
            yield from _sending(incident, [members[id] for id in event.members], incident.assignment(event, now), now)
        case events.Moved() | events.Identified() if event.unit:
            moved = [members[id] for id in (event.member, *getattr(event, "others", ()))]
            joining = [member for member in moved if member.unit != event.unit]
            counted = [member.name for member in incident.crew(event.unit) if member.unnamed and not member.tags]
            if counted and any(member.stray for member in joining):
                yield "ask", f"This adds one more to {event.unit}. If it is {some(counted)}, give that member the tag."
            if joining and (shared := assignment_to_share(incident, event.unit)):
                yield from _sending(incident, joining, shared, now)
        case events.CheckedIn() if (member := members.get(event.member)) and member.now.searched_for:
            yield "ask", f"{member.label} is being searched for. Check them in only if you see them."
        case events.GapFound() if incident.open_par or incident.orders:
            yield "ask", "Without this portal, everyone who has a tag must answer again."
        case events.OrderGiven(report_to=None):
            yield incident.policy.orders[event.kind].place, f"{event.name} names no place to report to."
        case events.ParEnded(state="complete"):
            yield from par.omissions(incident)
        case events.ReentryAllowed():
            modes = incident.policy.places.modes
            for order in incident.orders:
                if event.building in (None, order.scope.building):
                    if not event.plan:
                        yield order.kind.reentry.plan, "No revised plan is given."
                    if event.mode and not same_name(event.mode, modes):
                        yield (
                            order.kind.reentry.listed_mode,
                            f"{event.mode!r} is not a mode: {', '.join(modes)}.",
                        )


def _sending(incident: Incident, crew: list[Member], to: Assignment, now: float) -> Doubts:
    policy, scene = incident.policy, incident.common.now.scene
    if to.clear:
        if scene.par_open and meaning.is_attack(to.task) and any(order.kind.holds_exterior for order in scene.orders):
            yield "ask", f"Exterior attack is held until the {policy.words.par} ends."
        return
    if not (to.rescue and scene.searching):
        for order in scene.orders:
            if order.given.leave and order.scope.covers(to):
                yield "ask", f"{order.kind.name} stands, and {to.location} is in the hazard zone."
        if scene.defensive_since is not None:
            yield "ask", f"The strategy is {incident.strategy}, and {to.location} is in the hazard zone."
    entering = [member for member in crew if not member.now.stint]
    if names := ", ".join(member.name for member in entering if member.qualification != "interior"):
        yield "ask", f"Not qualified for interior work: {names}."
    if names := ", ".join(member.name for member in entering if member.clocks.rest(now) == "due"):
        yield "ask", f"Due for rehab: {names}."
    resting = [member for member in entering if member.clocks.rest(now) == "resting"]
    if resting:
        rested_s = min(now - (member.now.rest_since or 0) for member in resting)
        names = ", ".join(member.name for member in resting)
        yield "ask", f"Only {clock(rested_s)} of {clock(policy.rest.rehab_s)} in rehab: {names}."

"""Warnings that need no tag and come before anyone is missing: air, rest, two-out, working alone, span of control."""

from collections import Counter
from collections.abc import Collection, Iterator
from heapq import nlargest
from itertools import islice
from math import inf
from typing import Literal

from accountability.core.crews import Crew
from accountability.core.describe import clock
from accountability.core.incident import Incident, Member
from accountability.core.rules import status
from accountability.view.board_types import Alert, alert

AirState = Literal["ok", "amber", "low"]


def air_state(incident: Incident, alarm_at: float | None, now: float) -> AirState | None:
    if alarm_at is None:
        return None
    air = incident.policy.air
    return "low" if now >= alarm_at - air.warn_s else "amber" if now >= alarm_at - air.amber_s else "ok"


def first_warning_at(incident: Incident, member: Member) -> float:
    """Until then, `of_a_crew` has nothing to say of this member."""
    clocks = member.clocks
    return min(clocks.overworked_at, inf if clocks.alarm_at is None else clocks.alarm_at - incident.policy.air.warn_s)


def of_a_crew(incident: Incident, crew: Crew, now: float) -> Iterator[Alert]:
    group, warn_s = crew.inside[0].id, incident.policy.air.warn_s
    for member in crew.inside:
        clocks = member.clocks
        if clocks.alarm_at is not None and now >= clocks.alarm_at - warn_s:
            when = f"in about {clock(clocks.alarm_at - now)}" if clocks.alarm_at > now else "by now"
            text = f"{member.label}: low-air alarm {when}, by estimate"
            yield alert("air", member.id, text, "Ask for the lowest gauge, or start them out.", group)
        if now >= clocks.overworked_at and member.now.in_hazard_zone:
            text = f"{member.label} has worked over {incident.policy.rest.work_s / 60:g} minutes with no rehab"
            yield alert("rehab_due", member.id, text, "Relieve the crew.", group)


def standby(incident: Incident, crews: list[Crew], now: float) -> Iterator[Alert]:
    """Two in, two out."""
    rules = incident.policy.crews
    outside = len(list(islice(filter(_can_stand_by, incident.members.values()), 2)))
    if not rules.two_out or outside == 2 or incident.rescue:
        return
    working = [member.now for crew in crews for member in crew.inside if member.clocks.on_air]
    if not working or any(status.is_rescuer(f) or (f.sent_in and f.sent_in.rescue) for f in working):
        return
    # The lack dates from when the last of those who would have made two went in.
    if now - nlargest(2 - outside, (f.inside_since or 0 for f in working))[-1] >= rules.two_out_s:
        text = f"{len(working)} in the hazard zone, and {'only one' if outside else 'nobody'} outside for them"
        yield alert("no_standby", None, text, "Stand two by outside, or declare a rescue.")


def _can_stand_by(member: Member) -> bool:
    if member.qualification != "interior" or member.stray == "stranger" or member.standing.unaccounted:
        return False
    return not member.now.in_hazard_zone and not status.is_away(member.now)


def alone(incident: Incident, crews: list[Crew], now: float, left_behind: Collection[Member]) -> Iterator[Alert]:
    """With no other crew at the same place."""
    rules = incident.policy.crews
    at_each = Counter(crew.sent.location for crew in crews if crew.sent and crew.sent.zone == "hazard")
    for crew in crews if rules.alone else ():
        member, *others = crew.inside
        if others or (crew.sent and at_each[crew.sent.location] > 1) or member in left_behind or member.stray:
            continue
        f = member.now
        since = max([f.stints[-1].began_at, *(mate.now.stints[-1].ended_at or 0 for mate in crew.out)])
        # Whoever has only not been counted out yet is left to `left_behind`.
        uncounted = since > f.stints[-1].began_at and not f.tags_not_out
        if member.clocks.on_air and not (member.standing.flags or uncounted) and now - since >= rules.two_out_s:
            text = f"{member.label} is alone in the hazard zone"
            yield alert("alone", member.id, text, "Send a partner, or bring them out.")


def span_of_control(incident: Incident) -> list[str]:
    most = incident.policy.crews.span_of_control
    if most is None or len(incident.units) <= most:
        return []
    supervised = {division: member for division, member in incident.supervisors.items() if not member.left}
    supervisors = set(supervised.values())
    at_work = {
        (where.division, member.unit)
        for member in incident.members.values()
        if (where := member.now.assignment) and not where.clear and member not in supervisors
    }
    spans = Counter(supervised[division].name for division, _ in at_work if division in supervised)
    spans["Command"] = len({division if division in supervised else unit for division, unit in at_work})
    return [
        f"{who} has {span} reporting directly; {most} is the most advised" for who, span in spans.items() if span > most
    ]

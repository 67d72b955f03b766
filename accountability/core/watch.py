"""Warnings that need no tag and come before anyone is missing: air, rest, two-out, working alone, span of control."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from typing import Literal

from accountability.core import clocks
from accountability.core.board_types import Alert, alert
from accountability.core.crews import Crew, inside
from accountability.core.describe import clock
from accountability.core.incident import Incident, Member

AirState = Literal["ok", "amber", "low"]


def air_state(incident: Incident, alarm_at: float | None, now: float) -> AirState | None:
    if alarm_at is None:
        return None
    air = incident.policy.air
    return "low" if now >= alarm_at - air.warn_s else "amber" if now >= alarm_at - air.amber_s else "ok"


def of_a_crew(incident: Incident, crew: Crew, now: float) -> Iterator[Alert]:
    policy, members = incident.policy, inside(crew)
    group = members[0].id
    for member in members:
        alarm_at = clocks.alarm_at(member.now, now, policy.air)
        if alarm_at is not None and air_state(incident, alarm_at, now) == "low":
            when = f"in about {clock(alarm_at - now)}" if alarm_at > now else "by now"
            text = f"{member.label}: low-air alarm {when}, by estimate"
            yield alert("air", member.id, text, "Ask for the lowest gauge, or start them out.", group)
        if policy.rest.enabled and (worked_s := clocks.worked_s(member.now, now)) >= policy.rest.work_s:
            text = f"{member.label} has worked {worked_s // 60:.0f} minutes with no rehab"
            yield alert("rehab_due", member.id, text, "Relieve the crew.", group)


def standby(incident: Incident, now: float) -> Iterator[Alert]:
    """Two in, two out."""
    rules, members = incident.policy.crews, incident.members.values()
    working = [member.now for member in members if clocks.is_on_air(member.now)]
    rescue = incident.rescue_declared or any(f.sent_in and f.sent_in.rescue for f in working)
    outside = sum(
        not (m.now.stint or m.now.flagged) and m.stray != "stranger" and m.qualification == "interior" for m in members
    )
    if not rules.two_out or rescue or not working or outside >= 2:
        return
    # The lack dates from when the last of those who would have made two went in.
    went_in = sorted((f.inside_since or 0 for f in working), reverse=True)
    if now - went_in[: 2 - outside][-1] >= rules.two_out_s:
        text = f"{len(working)} in the hazard zone, and {'only one' if outside else 'nobody'} outside for them"
        yield alert("no_standby", None, text, "Stand two by outside, or declare a rescue.")


def alone(incident: Incident, now: float, left_behind: Collection[Member]) -> Iterator[Alert]:
    """With nobody else at the same place; for someone who went in unsent, with nobody of the same company."""
    if not incident.policy.crews.alone:
        return
    by_place: dict[object, list[Member]] = defaultdict(list)
    for member in incident.members.values():
        if member.now.stints:
            sent = member.now.stints[-1].sent
            by_place[sent.location if sent else (member.unit or member,)].append(member)
    for members in by_place.values():
        if len(there := inside(members)) != 1 or there[0] in left_behind or there[0].stray or there[0].now.flags:
            continue
        f = there[0].now
        since = max(m.now.stints[-1].ended_at or m.now.stints[-1].began_at for m in members)
        # Whoever has only not been counted out yet is left to `left_behind`.
        uncounted = since > f.stints[-1].began_at and not f.tags_not_out
        if clocks.is_on_air(f) and not uncounted and now - since >= incident.policy.crews.two_out_s:
            text = f"{there[0].label} is alone in the hazard zone"
            yield alert("alone", there[0].id, text, "Send a partner, or bring them out.")


def span_of_control(incident: Incident) -> list[str]:
    most = incident.policy.crews.span_of_control
    supervised = {division: member for division, member in incident.supervisors.items() if not member.left}
    at_work = {
        (where.division, member.unit)
        for member in incident.members.values()
        if (where := member.now.assignment) and not where.clear and member not in supervised.values()
    }
    spans = Counter(supervised[division].name for division, _ in at_work if division in supervised)
    spans["Command"] = len({division if division in supervised else unit for division, unit in at_work})
    return [
        f"{who} has {span} reporting directly; {most} is the most advised"
        for who, span in spans.items()
        if most and span > most
    ]

"""Crews: those who went in together, to one place and task, whatever their companies."""

from collections import Counter, defaultdict
from math import inf
from typing import NamedTuple

from accountability.core.facts import NOT_OUT, Facts, Stint
from accountability.core.incident import Incident, Member
from accountability.core.scope import Assignment

TOGETHER_S = 120  # companies sent further apart than this relieve one another
LEFT_BEHIND_S = 30


class Crew(NamedTuple):
    sent: Assignment | None  # the first of them
    inside: list[Member]
    out: list[Member]


def crews(incident: Incident) -> list[Crew]:
    """Each that still has someone in the hazard zone."""
    by_work: dict[object, list[tuple[float, int, Member, Stint]]] = defaultdict(list)
    for member in incident.members.values():
        if stints := (f := member.now).stints:
            sent = stints[-1].sent
            work = (sent.building, sent.division, sent.task) if sent else (member.unit or member, f.assignment)
            by_work[work].append((sent.at if sent else 0, member.number, member, stints[-1]))
    found: list[Crew] = []
    for members in by_work.values():
        first_at = -inf
        for sent_at, _, member, stint in sorted(members):
            if sent_at - first_at > TOGETHER_S:
                found.append(Crew(stint.sent, [], []))
                first_at = sent_at
            (found[-1].inside if stint.ended_at is None else found[-1].out).append(member)
    return [crew for crew in found if crew.inside]


def left_behind(incident: Incident, crew: Crew, now: float) -> list[Member]:
    """Left by the whole crew, or by their own company where it works beside another."""
    known = [member for member in crew.inside if "left_behind" in member.now.flags]
    if not crew.out:
        return known
    companies: dict[object, Crew] = defaultdict(lambda: Crew(crew.sent, [], []))
    for member in crew.out:
        companies[member.unit, member.now.assignment].out.append(member)
    for member in crew.inside:
        companies[member.unit, member.now.assignment].inside.append(member)
    groups = [group for group in (*[crew] * (len(crew.inside) == 1), *companies.values()) if group.inside and group.out]
    return list(dict.fromkeys([*known, *filter(None, (_left_by(group, now, incident) for group in groups))]))


def assignment_to_share(incident: Incident, unit: str) -> Assignment | None:
    """That of most of those in the hazard zone; else the clear one that they all have."""
    crew = [member.now for member in incident.crew(unit)]
    if at_work := Counter(f.sent_in for f in crew if f.stint and f.sent_in):
        return at_work.most_common(1)[0][0]
    places = {f.assignment and f.assignment._replace(at=0) for f in crew if f.role != "driver"}
    return shared if len(places) == 1 and (shared := places.pop()) and shared.clear else None


def _left_by(group: Crew, now: float, incident: Incident) -> Member | None:
    told = [member for member in group.inside if _can_be_told(member.now)]
    member, *others = told or group.inside
    f, last = member.now, [mate.now.stints[-1] for mate in group.out]
    out_at = max(stint.ended_at or 0 for stint in last)
    # One member may well go in alone for a look; being left is what matters.
    if others or not (f.must_leave or out_at >= (f.inside_since or 0)) or (f.answer and f.answer.at > out_at):
        return None
    # Of someone with no tag to miss, the board knows only that nobody has counted them out yet.
    sure = told or (f.must_leave and member.tags) or any(stint.ended_by == "word" for stint in last)
    return member if now - out_at >= (LEFT_BEHIND_S if sure else incident.policy.par.egress_s) else None


def _can_be_told(f: Facts) -> bool:
    """Whether more than an assignment has this member inside."""
    return f.stints[-1].rests_on == "word" or any(t.fix.place in NOT_OUT and not t.overruled for t in f.tags.values())

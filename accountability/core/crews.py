"""Crews: those who went in together, to one place and task, whatever their companies."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from math import inf
from typing import NamedTuple

from accountability.core.facts import NOT_OUT, Facts
from accountability.core.incident import Incident, Member
from accountability.core.scope import Assignment
from policies.places import spelling

TOGETHER_S = 120  # companies sent further apart than this relieve one another
LEFT_BEHIND_S = 30


class Crew(NamedTuple):
    sent: Assignment | None  # the first of them
    inside: list[Member]
    out: list[Member]


def crews(incident: Incident) -> list[Crew]:
    """Each that still has someone in the hazard zone."""
    stints = {member: f.stints[-1] for member in incident.members.values() if (f := member.now).stints}
    companies = {(member.unit, stint.sent.at): stint.sent for member, stint in stints.items() if stint.sent}
    by_work: dict[object, list[tuple[float, int, Member, Assignment | None]]] = defaultdict(list)
    for member, stint in stints.items():
        told = member.now.assignment
        sent = stint.sent or (told and companies.get((member.unit, told.at)))  # a driver who went in with the rest
        work = (sent.building, spelling(sent.division), sent.task.casefold()) if sent else (member.unit or member, told)
        by_work[work].append((sent.at if sent else 0, member.number, member, sent))
    found: list[Crew] = []
    for members in by_work.values():
        first_at, company_in_until = -inf, dict[str | None, float]()
        for sent_at, _, member, sent in sorted(members):
            if sent_at - first_at > TOGETHER_S and sent_at >= company_in_until.get(member.unit, -inf):
                found.append(Crew(sent, [], []))
                first_at, company_in_until = sent_at, {}
            ended_at = stints[member].ended_at
            (found[-1].inside if ended_at is None else found[-1].out).append(member)
            company_in_until[member.unit] = max(ended_at or inf, company_in_until.get(member.unit, -inf))
    return [crew for crew in found if crew.inside]


def left_behind(incident: Incident, crew: Crew, several: bool = False) -> dict[Member, float]:
    """Left by the whole crew, or by their own company where it works beside another; and when that is an alert.

    Half a company may well stay in while the rest changes cylinders, so `several` count only once it has moved on.
    """
    known = {member: f.flags["left_behind"] for member in crew.inside if "left_behind" in (f := member.now).flags}
    if not crew.out:
        return known
    companies: dict[object, Crew] = defaultdict(lambda: Crew(crew.sent, [], []))
    for member in crew.out:
        companies[member.unit, member.now.assignment].out.append(member)
    for member in crew.inside:
        companies[member.unit, member.now.assignment].inside.append(member)
    found = {
        m: at for m, at in _left_by(crew, incident, False) if sum(mate.unit == m.unit for mate in crew.inside) == 1
    }
    for company in companies.values():
        found |= _left_by(company, incident, several) if company.inside and company.out else ()
    return found | known


def together(incident: Incident, company: Iterable[Member]) -> list[Member]:
    """Those whom a company's gauge or fresh cylinders are for."""
    left = {m for crew in crews(incident) for m in left_behind(incident, crew, several=True) if can_be_told(m.now)}
    return [member for member in company if not (member in left or member.now.astray)]


def assignment_to_share(incident: Incident, unit: str) -> Assignment | None:
    """That of most of those in the hazard zone; else the clear one that they all have."""
    crew = [member.now for member in incident.crew(unit)]
    if at_work := Counter(f.sent_in for f in crew if f.stint and f.sent_in):
        return at_work.most_common(1)[0][0]
    places = {f.assignment and f.assignment._replace(at=0) for f in crew if f.role != "driver"}
    return shared if len(places) == 1 and (shared := places.pop()) and shared.clear else None


def _left_by(group: Crew, incident: Incident, several: bool) -> Iterator[tuple[Member, float]]:
    told = [member for member in group.inside if can_be_told(member.now)]
    if len(told or group.inside) > 1 and not (several and told):
        return
    last = [mate.now.stints[-1] for mate in group.out]
    out_at = max(stint.ended_at or 0 for stint in last)
    for member in told or group.inside:
        f = member.now
        # One member may well go in alone for a look; being left is what matters.
        if (f.must_leave or out_at >= (f.inside_since or 0)) and not (f.answer and f.answer.at > out_at):
            # Of someone with no tag to miss, the board knows only that nobody has counted them out yet.
            sure = told or (f.must_leave and member.tags) or any(stint.ended_by == "word" for stint in last)
            yield member, out_at + (LEFT_BEHIND_S if sure else incident.policy.par.egress_s)


def can_be_told(f: Facts) -> bool:
    """Whether more than an assignment has this member inside."""
    return f.stints[-1].rests_on == "word" or any(t.fix.place in NOT_OUT and not t.overruled for t in f.tags.values())

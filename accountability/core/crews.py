"""Crews: those who went in together, to one place and task, whatever their companies."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from math import inf
from typing import NamedTuple

from accountability.core.facts import NOT_OUT, Facts, Stint
from accountability.core.incident import Incident, Member, MemberNumber
from accountability.core.rules import status
from accountability.core.scope import Assignment
from policies.schema import Policy

TOGETHER_S = 120  # companies sent further apart than this relieve one another
LEFT_BEHIND_S = 30


class Crew(NamedTuple):
    sent: Assignment | None  # the first of them
    inside: list[Member]
    out: list[Member]


class _Last(NamedTuple):
    stint: Stint | None
    work: object  # the same for those at one place and task
    told: Assignment | None


class _Going(NamedTuple):
    sent_at: float
    number: MemberNumber
    member: Member
    sent: Assignment | None
    out_at: float | None


def crews(incident: Incident) -> list[Crew]:
    """Each that still has someone in the building."""
    lasts = {member: last for member in incident.members.values() if (last := member.timeline.derived(_last)).stint}
    by_work: dict[object, list[_Going]] = defaultdict(list)
    for member, (stint, work, told) in lasts.items():
        assert stint
        sent = stint.sent
        if sent is None and told and (mate := _mate_sent_with(member, told, lasts)):  # a driver who went in too
            sent, work = mate.stint and mate.stint.sent, mate.work
        going = _Going(sent.at if sent else 0, member.number, member, sent, stint.ended_at)
        by_work[work or (member.unit or member, told)].append(going)
    return [crew for going in by_work.values() for crew in _in_turn(sorted(going)) if crew.inside]


def _last(f: Facts, _: Policy) -> _Last:
    stint = f.stints[-1] if f.stints else None
    return _Last(stint, (stint.sent.place, stint.sent.task.casefold()) if stint and stint.sent else None, f.told)


def _mate_sent_with(member: Member, told: Assignment, lasts: dict[Member, _Last]) -> _Last | None:
    mates = (last for mate, last in reversed(lasts.items()) if mate.unit == member.unit)
    return next((last for last in mates if last.stint and last.stint.sent and last.stint.sent.at == told.at), None)


def _in_turn(at_one_task: list[_Going]) -> list[Crew]:
    """A new crew begins with whoever is sent well after the last, unless they join their own company there."""
    found: list[Crew] = []
    first_at, company_in_until = -inf, dict[str | None, float]()
    for sent_at, _, member, sent, out_at in at_one_task:
        if sent_at - first_at > TOGETHER_S and sent_at >= company_in_until.get(member.unit, -inf):
            found.append(Crew(sent, [], []))
            first_at, company_in_until = sent_at, {}
        (found[-1].inside if out_at is None else found[-1].out).append(member)
        company_in_until[member.unit] = max(out_at or inf, company_in_until.get(member.unit, -inf))
    return found


def left_behind(incident: Incident, crew: Crew, several: bool = False) -> dict[Member, float]:
    """Left by the whole crew, or by their own company where it works beside another; and when that is an alert.

    Half a company may well stay in while the rest changes cylinders, so `several` count only once it has moved on.
    """
    known = {member: at for member in crew.inside if (at := member.standing.flags.get("left_behind")) is not None}
    if not crew.out:
        return known
    inside_of = Counter(member.unit for member in crew.inside)
    found = {member: at for member, at in _left_by(crew, incident, False) if inside_of[member.unit] == 1}
    for company in _companies(crew):
        if company.inside and company.out:
            found |= _left_by(company, incident, several)
    return found | known


def _companies(crew: Crew) -> Iterable[Crew]:
    """The parts of a crew that are of one company, and were last told the same thing."""
    companies: dict[object, Crew] = defaultdict(lambda: Crew(crew.sent, [], []))
    for member in crew.out:
        companies[member.unit, member.now.told].out.append(member)
    for member in crew.inside:
        companies[member.unit, member.now.told].inside.append(member)
    return companies.values()


def together(incident: Incident, company: Iterable[Member]) -> list[Member]:
    """Those whom a company's gauge or fresh cylinders are for."""
    left = {m for crew in crews(incident) for m in left_behind(incident, crew, several=True) if can_be_told(m.now)}
    return [member for member in company if not (member in left or status.is_astray(member.now))]


def _left_by(group: Crew, incident: Incident, several: bool) -> Iterator[tuple[Member, float]]:
    told = [member for member in group.inside if can_be_told(member.now)]
    if len(told or group.inside) > 1 and not (several and told):
        return
    last = [mate.now.stints[-1] for mate in group.out]
    out_at = max(stint.ended_at or 0 for stint in last)
    counted_out = any(stint.ended_by == "word" for stint in last)
    for member in told or group.inside:
        if _was_left(member, out_at):
            # Of someone with no tag to miss, the board knows only that nobody has counted them out yet.
            sure = told or counted_out or (member.standing.must_leave and member.tags)
            yield member, out_at + (LEFT_BEHIND_S if sure else incident.policy.par.egress_s)


def _was_left(member: Member, others_out_at: float) -> bool:
    """One member may well go in alone for a look, or be heard from since."""
    standing = member.standing
    if standing.answer and standing.answer.at > others_out_at:
        return False
    return standing.must_leave or others_out_at >= (member.now.inside_since or 0)


def can_be_told(f: Facts) -> bool:
    """Whether more than an assignment has this member inside."""
    return f.stints[-1].rests_on == "word" or any(t.fix.place in NOT_OUT and not t.overruled for t in f.tags.values())

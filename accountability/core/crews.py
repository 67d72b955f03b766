"""Crews: those who went in together, to one place and task, whatever their companies."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from accountability.core.facts import Facts
from accountability.core.incident import Incident, Member
from accountability.core.scope import Assignment

TOGETHER_S = 120  # companies sent further apart than this relieve one another
LEFT_BEHIND_S = 30

Crew = list[Member]


def crews(incident: Incident) -> list[Crew]:
    """Each that still has someone in the hazard zone, with those of it who have come out."""
    by_work: dict[object, Crew] = defaultdict(list)
    for member in incident.members.values():
        if member.now.stints:
            sent = member.now.stints[-1].sent
            work = (sent.building, sent.division, sent.task) if sent else (member.unit or member, member.now.assignment)
            by_work[work].append(member)
    found: list[Crew] = []
    for members in by_work.values():
        first: Member | None = None
        for member in sorted(members, key=_sent_at):
            if first is None or _sent_at(member) - _sent_at(first) > TOGETHER_S:
                found.append([])
                first = member
            found[-1].append(member)
    return [crew for crew in found if any(member.now.stint for member in crew)]


def inside(crew: Crew) -> Crew:
    return [member for member in crew if member.now.stint]


def left_behind(incident: Incident, crew: Crew, now: float) -> Iterator[Member]:
    """Left by the whole crew, or by their own company where it works beside another."""
    if len(inside(crew)) == len(crew):
        return
    for member in inside(crew):
        mates = [mate for mate in crew if mate is not member]
        own = [mate for mate in mates if (mate.unit, mate.now.assignment) == (member.unit, member.now.assignment)]
        if any(_is_left(member.now, [mate.now for mate in group], now, incident) for group in (mates, own)):
            yield member


def assignment_to_share(incident: Incident, unit: str) -> Assignment | None:
    """That of most of those in the hazard zone; else the clear one that they all have."""
    crew = [member.now for member in incident.crew(unit)]
    if at_work := Counter(f.sent_in for f in crew if f.stint and f.sent_in):
        return at_work.most_common(1)[0][0]
    places = {f.assignment and f.assignment._replace(at=0) for f in crew if f.role != "driver"}
    return shared if len(places) == 1 and (shared := places.pop()) and shared.clear else None


def _sent_at(member: Member) -> float:
    sent = member.now.stints[-1].sent
    return sent.at if sent else 0


def _can_be_told(f: Facts) -> bool:
    """Whether the board would know of this member's coming out."""
    return f.stint is None or f.stint.rests_on == "word" or bool(f.tags_not_out)


def _is_left(f: Facts, mates: list[Facts], now: float, incident: Incident) -> bool:
    last = [mate.stints[-1] for mate in mates if _can_be_told(mate)]
    out_at = [stint.ended_at for stint in last if stint.ended_at is not None]
    # One member may well go in alone for a look; being left is what matters.
    if not last or len(out_at) < len(last) or not (f.must_leave or max(out_at) >= (f.inside_since or 0)):
        return False
    if f.answer and f.answer.at > max(out_at):
        return False
    # With no tag to miss, the board knows only that nobody has counted the member out yet.
    sure = _can_be_told(f) or any(stint.ended_by == "word" for stint in last)
    return now - max(out_at) >= (LEFT_BEHIND_S if sure else incident.policy.par.egress_s)

"""What one member's timeline says of their work, their comings and goings, and their maydays."""

from collections.abc import Iterator

from accountability.core import events, facts
from accountability.core.decide.people import ON_SCENE
from accountability.core.happenings import Joined, Left, MaydayEnded, Sent
from accountability.core.incident import Incident, Member
from accountability.core.rules import clocks, status
from accountability.core.scope import ZONE_NAMES, Assignment
from accountability.records.record.spans import RecordedStint
from accountability.records.times import Times


def assignments(member: Member) -> Iterator[Assignment]:
    """Being en route, or merely on scene, is no work."""
    sent = (mark.what.to for mark in member.timeline.marks if isinstance(mark.what, Sent))
    return (to for to in sent if to.task or to.division not in (ZONE_NAMES["away"], ON_SCENE))


def work(member: Member, came_with: str | None) -> list[str]:
    """For someone who changed company, each task says whose it was."""
    done = [(to.work, member.unit_at(to.at) or came_with) for to in assignments(member)]
    has_moved = len({member.unit, came_with, *(unit for _, unit in done)}) > 1
    return list(dict.fromkeys(f"{work} (with {unit})" if has_moved and unit else work for work, unit in done))


def end_of_the_ride(member: Member) -> float | None:
    """When someone who was listed en route was first given anything else to do, went in, or checked in."""
    was_en_route = False
    for mark, f in member.timeline.history():
        is_en_route = status.is_away(f) and f.times_told <= 1
        if was_en_route and not is_en_route and f.role:
            return mark.at
        was_en_route |= is_en_route
    return None if was_en_route else member.arrived_at


def on_scene_s(member: Member, since: float, end_t: float) -> float:
    """Less any time between leaving and coming back."""
    total_s, came_at = 0.0, [since]
    for mark in member.timeline.marks:
        if isinstance(mark.what, Left) and came_at:
            total_s += max(0, mark.at - came_at.pop())
        elif isinstance(mark.what, Joined) and not came_at:
            came_at.append(max(since, mark.at))
    return total_s + sum(max(0, end_t - at) for at in came_at)


def remark(member: Member) -> str:
    if member.stray:
        return "found by tag; never checked in"
    return "never named" if member.unnamed else "" if member.tags else "no tag"


def absences(member: Member, times: Times) -> Iterator[str]:
    """Each time that the member was taken away, or left and came back."""
    left, taken = "", ""
    for mark in member.timeline.marks:
        match what := mark.what:
            case events.Transported():
                taken = f"taken to {what.to}"
            case Left():
                left = f"{taken or 'released'} at {times.short(mark.at)}"
            case Joined() if left:
                yield f"{left}, back at {times.short(mark.at)}"
                left = taken = ""
    if taken:
        yield left


def maydays(incident: Incident, member: Member, times: Times) -> Iterator[str]:
    ends = {mark.what.mayday: mark.what for mark in member.timeline.marks if isinstance(mark.what, MaydayEnded)}
    for mayday in incident.maydays.values():
        if mayday.member is member:
            end = ends.get(mayday.id)
            outcome = end.outcome if end else "ended by transport" if mayday.ended else "still standing"
            kind = " (a false alarm)" if end and end.ending == "false alarm" else ""
            yield f"{incident.policy.words.mayday} at {times.short(mayday.declared_at)}{kind}: {outcome}"


def cylinders(incident: Incident, member: Member, stints: list[RecordedStint], end_t: float) -> int | None:
    if incident.format == 1 and not member.now.cylinders:
        return None
    f = member.now.copy()
    f.stints = tuple(facts.Stint(s.sent, s.since, s.rests_on[0], ended_at=s.until) for s in stints)
    return clocks.cylinders_used(f, end_t)

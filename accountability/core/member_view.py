"""One member, as the board shows them."""

from math import inf
from typing import Literal

from accountability.core import events
from accountability.core import happenings as h
from accountability.core.alerts import TagNews
from accountability.core.board_types import FactsRow, MemberDetail, MemberRow, TagDetail, TimelineLine
from accountability.core.describe import describe_event, last_known
from accountability.core.facts import NOT_OUT, Counted, Facts, Miscount
from accountability.core.incident import Incident, Member
from accountability.core.rules import flags, status
from accountability.core.rules.clocks import inside_s
from accountability.core.scope import Par
from policies.schema import Policy, Zone

AWAY_S = 120  # a crew that is sent away is heard for a while as it leaves
_RISK = {"unaccounted": 0, "waiting": 1, None: 2, "seen": 3, "confirmed": 4}


def most_at_risk_first(incident: Incident) -> list[Member]:
    return sorted(incident.members.values(), key=lambda member: member.timeline.derived(_risk))


def _risk(f: Facts, _: Policy) -> tuple[bool, bool, int]:
    return f.place not in NOT_OUT, not flags.has(f, "mayday"), _RISK[status.status(f)]


def member_row(incident: Incident, member: Member, now: float, news: TagNews) -> MemberRow:
    f, clocks, facts_row = member.now, member.clocks, member.timeline.derived(_facts_row)
    # Only a tag that agrees with the place can make it fresher.
    heard = [news.newest.get(name, state.fix).at for name, state in f.tags.items() if state.fix.place == f.place]
    of_the_place = incident.supervisors.get(facts_row["division"] or "")
    return {
        "id": member.id,
        "name": member.name,
        "role": member.role,
        "qualification": member.qualification,
        "unit": member.unit,
        "unnamed": member.unnamed or member.stray == "stranger",
        "stray": member.stray,
        "supervisor": member.supervisor or (of_the_place.id if of_the_place else None),
        "heard_from_at": member.heard.at if member.heard else None,
        "conditions": list(member.heard.conditions) if member.heard else [],
        "hint": _hint(f, news),
        "tagged": not f.lost.issuperset(member.tags),
        "last_known": last_known(member, now),
        "heard_at": max(heard) if heard else None,
        "air_alarm_at": clocks.alarm_at,
        "cylinders": clocks.cylinders,
        "rest": clocks.rest(now),
        **facts_row,
        "proposal": "arrived" if member.stray == "department" and not f.stint else facts_row["proposal"],
    }


def _hint(f: Facts, news: TagNews) -> str | None:
    """A tag that went in has been heard outside, though too faintly to count."""
    for tag in f.tags_not_out if f.stint else ():
        if (newest := news.newest.get(tag)) and newest.place == "outside":
            return f"probably out by {newest.post}"
    return None


def _proposal(f: Facts) -> Literal["went_in", "came_out", "arrived"] | None:
    """Where a tag has done what nobody has told the board."""
    if f.stint and f.stint.sent is None:
        is_coming_out = f.assignment is not None and f.assignment.at > f.stint.began_at
        return "went_in" if f.stint.rests_on == "tag" and not is_coming_out else None
    told_at = f.assignment.at if f.assignment else 0
    tags = [state for tag, state in f.tags.items() if tag not in f.lost and state.fix.place == "outside"]
    if status.is_away(f):
        is_en_route = f.times_told == 1
        return "arrived" if any(is_en_route or state.fix.at > told_at + AWAY_S for state in tags) else None
    came_out = any(state.came_out_at is not None and state.came_out_at > told_at for state in tags)
    said_since = f.word is not None and f.word.place == "outside" and f.word.at >= told_at
    return "came_out" if f.sent_in and came_out and not f.tags_not_out and not said_since else None


def zone_of(f: Facts) -> Zone | None:
    if f.stint:
        return f.stint.zone
    if f.place == "inside":
        return "hazard"
    if status.is_away(f):
        return "away"
    return "outside" if f.assignment or f.place == "outside" else None


def _facts_row(f: Facts, _: Policy) -> FactsRow:
    standing, where, to, stint, tag = status.standing(f), f.where, f.assignment, f.stint, f.newest_tag
    is_bound_elsewhere = to is not None and where is not None and to.location != where.location and to.at >= where.at
    came_out_at = f.stints[-1].ended_at if f.stints else None
    return {
        "zone": zone_of(f),
        "division": where.division if where else None,
        "task": where.task if where else None,
        "building": where.building if where else None,
        "assigned": {"division": to.division, "zone": to.zone, "building": to.building} if to else None,
        "bound_for": to.location if to and is_bound_elsewhere else None,
        "coming_out": bool(stint and to and to.clear and (stint.sent or to.at > stint.began_at)),
        "since": max(f.waiting_since, came_out_at or -inf) if to else None,
        "by_number": bool(where and where.by_number),
        "resting": bool(to and to.rest),
        "on_air": bool(stint and stint.on_air),
        "proposal": _proposal(f),
        "must_leave": standing.must_leave,
        "at_pump": f.at_pump,
        "rescue": bool(to and to.rescue),
        "place": f.place,
        "rests_on": "tag" if f.tags_not_out else stint.rests_on if stint else None,
        "status": standing.status,
        "flags": sorted(standing.flags, key=standing.flags.__getitem__),
        "due_at": None if standing.accounted else f.due_at,
        "post": tag.post if tag else None,
        "placed_at": f.placed_at if f.place != "unknown" or f.word else None,
        "said_at": f.word.at if f.word else None,
        "assigned_at": to.at if to else None,
        "inside_since": f.inside_since,
        "owes_post": status.is_due_at_post(f) and standing.status not in (None, "confirmed"),
        "at_post": bool(tag and tag.via == "command_post" and f.place == "outside"),
        "rest_since": f.rest_since,
    }


def member_detail(incident: Incident, member: Member, now: float, news: TagNews) -> MemberDetail:
    return {
        "member": member_row(incident, member, now, news),
        "tags": [_tag(member, tag, news) for tag in member.tags],
        "inside_s": inside_s(member.now, now),
        "evidence": status.evidence(member.now)[0],
        "timeline": _timeline(incident, member),
    }


def _tag(member: Member, tag: str, news: TagNews) -> TagDetail:
    state, newest = member.now.tags.get(tag), news.newest.get(tag)
    return {
        "tag": tag,
        "place": state.fix.place if state else "unknown",
        "post": state.post if state else None,
        "heard_at": newest.at if newest else None,
        "evidence": newest.evidence if newest else None,
        "lost": tag in member.now.lost,
        "overruled": bool(state and state.overruled),
    }


def _timeline(incident: Incident, member: Member) -> list[TimelineLine]:
    lines: list[TimelineLine] = []
    for mark, f in member.timeline.history():
        if (text := _words(incident, mark.what, f)) and text != (lines[-1]["text"] if lines else None):
            lines.append({"t": mark.at, "text": text, "place": f.place, "status": status.status(f)})
    return lines


def _words(incident: Incident, what: h.Happening, f: Facts) -> str | None:
    match what:
        case Par() if f.call:
            to_post = ", and to the command post" if status.is_due_at_post(f) else ""
            ordered = f"Ordered out{to_post}; called" if f.ordered_out else "Called"
            return f"{ordered} in {incident.policy.words.par} {what.number}"
        case h.Sent(to=to):
            return f"Assigned to {to.work}"
        case Counted():
            return f"Counted: {what.how}"
        case Miscount():
            return f"{what.subject} reports {what.trouble or f'{what.counted} of {what.expected}'}"
        case h.MaydayCalled():
            return f"{incident.policy.words.mayday} declared"
        case h.CallerPlaced():
            return f"Called from {what.division}"
        case h.MaydayEnded():
            return f"{incident.policy.words.mayday} resolved: {what.outcome}"
        case events.TimeRanOut():
            return "Time to answer ran out" if status.is_unaccounted(f) else None
        case events.TagPlaced():
            return f"Tag {'in the doorway' if what.place == 'door' else what.place} at {what.post}: {what.evidence}"
        case events.Event() if f.role:
            return describe_event(incident, what)
    return None

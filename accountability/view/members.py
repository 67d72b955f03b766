"""One member, as the board shows them."""

from collections.abc import Iterable
from dataclasses import dataclass
from math import inf
from operator import attrgetter
from typing import Literal

from accountability.core import events
from accountability.core import happenings as h
from accountability.core.describe import Whereabouts, describe_event, whereabouts
from accountability.core.facts import NOT_OUT, Counted, Facts, Miscount
from accountability.core.incident import Incident, Member
from accountability.core.rules import status
from accountability.core.rules.clocks import Clocks, inside_s
from accountability.core.scope import Par
from accountability.view.board_types import FactsRow, MemberDetail, MemberRow, TagDetail, TimelineLine
from accountability.view.tag_news import TagNews
from policies.schema import Zone

AWAY_S = 120  # a crew that is sent away is heard for a while as it leaves
_RISK = {"unaccounted": 0, "waiting": 1, None: 2, "seen": 3, "confirmed": 4}


@dataclass(eq=False, slots=True)
class DrawnMember:
    """The part of a member's row that only the journal can change. It is drawn again only when that has."""

    listing: tuple[object, ...]  # what the row takes from the member, besides their facts
    row: MemberRow
    risk: tuple[bool, bool, int]
    whereabouts: Whereabouts
    standing: status.Standing
    clocks: Clocks
    agreeing_tags: list[tuple[str, float]]  # each with when the journal last had it; only these can freshen the place
    tags_inside: list[str]
    shown: tuple[tuple[object, ...], MemberRow] | None = None  # the latest whole row, after what was filled into it


def drawn_members(incident: Incident) -> dict[Member, DrawnMember]:
    return {member: _drawn(member) for member in incident.members.values()}


def member_rows(incident: Incident, members: Iterable[DrawnMember], now: float, news: TagNews) -> list[MemberRow]:
    """Those inside or at a door come first, and then the most at risk."""
    return [_row_now(incident, drawn, now, news) for drawn in sorted(members, key=attrgetter("risk"))]


def _drawn(member: Member) -> DrawnMember:
    listing = (
        member.id, member.name, member.role, member.qualification, member.unit, member.unnamed, member.stray,
        member.supervisor, member.heard, *member.tags,
    )  # fmt: skip
    memo = member.timeline.memo  # emptied whenever the member's facts change
    drawn: DrawnMember | None = memo.get(DrawnMember)
    if drawn is None or drawn.listing != listing:
        drawn = memo[DrawnMember] = _draw(member, listing)
    return drawn


def _draw(member: Member, listing: tuple[object, ...]) -> DrawnMember:
    f, standing, clocks = member.now, member.standing, member.clocks
    row: MemberRow = {
        "id": member.id,
        "name": member.name,
        "role": member.role,
        "qualification": member.qualification,
        "unit": member.unit,
        "unnamed": member.unnamed or member.stray == "stranger",
        "stray": member.stray,
        "supervisor": member.supervisor,
        "heard_from_at": member.heard.at if member.heard else None,
        "conditions": list(member.heard.conditions) if member.heard else [],
        "tagged": not f.lost.issuperset(member.tags),
        "air_alarm_at": clocks.alarm_at,
        "cylinders": clocks.cylinders,
        # `_row_now` fills these in.
        "hint": None,
        "last_known": "",
        "heard_at": None,
        "rest": None,
        **_facts_row(f, standing),
    }
    if member.stray == "department" and not f.stint:
        row["proposal"] = "arrived"
    risk = f.place not in NOT_OUT, "mayday" not in standing.flags, _RISK[standing.status]
    agreeing = [(tag, state.fix.at) for tag, state in f.tags.items() if state.fix.place == f.place]
    tags_inside = list(f.tags_not_out) if f.stint else []
    return DrawnMember(listing, row, risk, whereabouts(member), standing, clocks, agreeing, tags_inside)


def _row_now(incident: Incident, drawn: DrawnMember, now: float, news: TagNews) -> MemberRow:
    """Boards share a row for as long as it stays the same, so nothing may change one."""
    heard_at = hint = None
    for tag, journalled_at in drawn.agreeing_tags:
        newest = news.newest.get(tag)
        heard_at = max(heard_at or 0, newest.at if newest else journalled_at)
    for tag in drawn.tags_inside:  # one may have been heard outside since, though too faintly to count
        if (newest := news.newest.get(tag)) and newest.place == "outside":
            hint = f"probably out by {newest.post}"
    supervisor = drawn.row["supervisor"]
    if supervisor is None and (of_the_place := incident.supervisors.get(drawn.row["division"] or "")):
        supervisor = of_the_place.id
    rest, placed_at = drawn.clocks.rest(now), drawn.whereabouts.at
    age_s = None if placed_at is None else int(now - placed_at)
    filled_in = heard_at, hint, supervisor, rest, age_s
    if drawn.shown is None or drawn.shown[0] != filled_in:
        row = drawn.row.copy()
        row["heard_at"], row["hint"], row["supervisor"] = heard_at, hint, supervisor
        row["rest"], row["last_known"] = rest, drawn.whereabouts.as_of(now)
        drawn.shown = filled_in, row
    return drawn.shown[1]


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


def _facts_row(f: Facts, standing: status.Standing) -> FactsRow:
    where, to, stint, tag = f.where, f.assignment, f.stint, f.newest_tag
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
        "member": _row_now(incident, _drawn(member), now, news),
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

"""One member, as the board shows them."""

from accountability.core import events
from accountability.core import happenings as h
from accountability.core.alerts import TagNews
from accountability.core.board_types import FactsRow, MemberDetail, MemberRow, TagDetail, TimelineLine
from accountability.core.clocks import inside_s
from accountability.core.describe import describe_event, last_known
from accountability.core.facts import NOT_OUT, Facts, Miscount
from accountability.core.incident import Incident, Member
from accountability.core.scope import Par
from policies.schema import Policy

_RISK = {"unaccounted": 0, "waiting": 1, None: 2, "seen": 3, "confirmed": 4}


def most_at_risk_first(incident: Incident) -> list[Member]:
    return sorted(incident.members.values(), key=lambda member: member.timeline.derived(_risk))


def _risk(f: Facts, _: Policy) -> tuple[bool, bool, int]:
    return f.place not in NOT_OUT, "mayday" not in f.flags, _RISK[f.status]


def member_row(member: Member, now: float, news: TagNews) -> MemberRow:
    f, clocks = member.now, member.clocks
    # Only a tag that agrees with the place can make it fresher.
    heard = [news.newest.get(name, state.fix).at for name, state in f.tags.items() if state.fix.place == f.place]
    return {
        "id": member.id,
        "name": member.name,
        "role": member.role,
        "qualification": member.qualification,
        "unit": member.unit,
        "unnamed": member.unnamed or member.stray == "stranger",
        "tagged": not f.lost.issuperset(member.tags),
        "last_known": last_known(member, now),
        "heard_at": max(heard) if heard else None,
        "air_alarm_at": clocks.alarm_at,
        "cylinders": clocks.cylinders,
        "rest": clocks.rest(now),
        **member.timeline.derived(_facts_row),
    }


def _facts_row(f: Facts, _: Policy) -> FactsRow:
    status, where, to, stint, tag = f.status, f.where, f.assignment, f.stint, f.newest_tag
    return {
        "division": where.division if where else None,
        "task": where.task if where else None,
        "building": where.building if where else None,
        "bound_for": to.location if to and where and to.location != where.location else None,
        "at_pump": f.at_pump,
        "rescue": bool(to and to.rescue),
        "place": f.place,
        "rests_on": "tag" if f.tags_not_out else stint.rests_on if stint else None,
        "status": status,
        "flags": list(f.flags),
        "due_at": None if f.accounted else f.due_at,
        "post": tag.post if tag else None,
        "placed_at": f.placed_at if f.place != "unknown" or f.word else None,
        "said_at": f.word.at if f.word else None,
        "assigned_at": to.at if to else None,
        "inside_since": f.inside_since,
        "owes_post": f.to_post and status not in (None, "confirmed"),
        "at_post": bool(tag and tag.via == "command_post" and f.place == "outside"),
        "rest_since": f.rest_since,
    }


def member_detail(incident: Incident, member: Member, now: float, news: TagNews) -> MemberDetail:
    return {
        "member": member_row(member, now, news),
        "tags": [_tag(member, tag, news) for tag in member.tags],
        "inside_s": inside_s(member.now, now),
        "evidence": member.now.evidence()[0],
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
            lines.append({"t": mark.at, "text": text, "place": f.place, "status": f.status})
    return lines


def _words(incident: Incident, what: h.Happening, f: Facts) -> str | None:
    match what:
        case Par() if f.call:
            ordered = (
                "Ordered out" + ", and to the command post" * f.to_post + "; called" if f.ordered_out else "Called"
            )
            return f"{ordered} in {incident.policy.words.par} {what.number}"
        case h.Sent(to=to):
            return f"Assigned to {to.location}: {to.task}"
        case h.Counted():
            return f"Counted: {what.how}"
        case Miscount():
            return f"{what.subject} reports {what.trouble or f'{what.counted} of {what.expected}'}"
        case h.MaydayEnded():
            return f"{incident.policy.words.mayday} resolved: {what.outcome}"
        case events.TimeRanOut():
            return "Time to answer ran out" if f.flagged else None
        case events.TagPlaced():
            return f"Tag {'in the doorway' if what.place == 'door' else what.place} at {what.post}: {what.evidence}"
        case events.Event() if f.role:
            return describe_event(incident, what)
    return None

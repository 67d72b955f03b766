"""The conditions that hold now, each with what to do about it."""

from collections.abc import Iterator, Mapping
from typing import get_args

from accountability.core import par
from accountability.core.describe import clock
from accountability.core.incident import Incident, Member
from accountability.core.tag_evidence import short_tag
from accountability.view import watch
from accountability.view.board_types import Alert, AlertKind, alert
from accountability.view.crew_rows import DrawnCrew
from accountability.view.members import DrawnMember
from accountability.view.tag_news import TagNews

LOW_BATTERY_MV = 2500  # a 3 V lithium cell falls away quickly below this
_URGENCY = {kind: rank for rank, kind in enumerate(get_args(AlertKind))}
_NOTICE_ACTIONS = {
    "hazard": "Give an order, or acknowledge it.",
    "injury": "Send medical help, and acknowledge it.",
    "gap": "Call a {par}, or acknowledge it.",
    "tag_reissued": "Find who carries it now. Mark it lost, or issue it here.",
    "two_incidents": "Find where they really are, and release them from the other.",
    "badge_of_missing": "Find who has the badge. If it is the member, confirm them by name.",
    "old_server": "Read what it recorded, and enter again whatever still holds.",
}


def alerts(
    incident: Incident, members: Mapping[Member, DrawnMember], crews: list[DrawnCrew], now: float, news: TagNews
) -> list[Alert]:
    if incident.closed:
        return []
    found = [
        *_crews(incident, crews, now),
        *_scene(incident, now, news),
        *notices(incident, now),
        *_tags(incident, news),
    ]
    for member, drawn in members.items():
        if member.stray or drawn.standing.flags or drawn.standing.sighting:
            found += _member(incident, member, now)
    return sorted(found, key=lambda alert: _URGENCY[alert["kind"]])


def notices(incident: Incident, now: float) -> Iterator[Alert]:
    """Those that stand until someone acknowledges them."""
    for name, (kind, text) in incident.notices.items():
        action = _NOTICE_ACTIONS[kind].format(par=incident.policy.words.par)
        yield alert(kind, None if kind == "gap" else name, text, action, notice=name)
    if (elapsed := incident.elapsed_notice(now)) and elapsed.name not in incident.acknowledged:
        text = f"{elapsed.minutes:g} minutes into the incident"
        yield alert("elapsed", elapsed.name, text, "Announce the time, and weigh the strategy.", notice=elapsed.name)


def _member(incident: Incident, member: Member, now: float) -> Iterator[Alert]:
    f, standing, policy = member.now, member.standing, incident.policy
    if standing.unaccounted:
        action = f"Call by radio. With no answer, declare a {policy.words.mayday.lower()}."
        if "mayday" in standing.flags:
            action = f"Send the {policy.words.rit}."
        yield alert("unaccounted", member.id, f"{member.label} is unaccounted", action)
    if "reentry" in standing.flags:
        text = f"{member.label} went in {'under the order' if f.scene.orders else 'unsent'}"
        yield alert("reentry", member.id, text, "Order them out. If they are out, confirm by name.")
    if standing.conflict:
        text = f"{member.label} is said to be out, but is {'at a door' if f.place == 'door' else 'inside'} by tag"
        if "conflict" not in standing.flags:
            text = f"{member.label} is placed inside by hand, but a tag is heard outside"
        action = "Get eyes on them and confirm by name. If the tag was dropped, mark it lost."
        yield alert("conflict", member.id, text, action)
    if member.stray == "stranger":
        yield alert("unknown_tag", member.id, f"{member.name} went in", "Find who carries it. Name it or dismiss it.")
    elif member.stray and not standing.answer and (f.stint or not f.word):
        text = f"{member.name} is heard on scene but is not checked in"
        yield alert("not_checked_in", member.id, text, "Add them to a company, or dismiss the tag.")
    is_only_seen = f.scene.par_open and standing.status == "seen"
    seen_s = now - standing.sighting.at if standing.sighting and is_only_seen else 0
    if seen_s >= policy.par.confirm_prompt_s:
        text = f"{member.label} was seen {clock(seen_s)} ago and is not confirmed"
        yield alert("unconfirmed", member.id, text, "Ask the officer. Not every opening has a portal.", member.unit)


def _crews(incident: Incident, drawn_crews: list[DrawnCrew], now: float) -> Iterator[Alert]:
    crews, left = [drawn.crew for drawn in drawn_crews], []
    for drawn in drawn_crews:
        for member in (member for member, alert_at in drawn.left_behind.items() if now >= alert_at):
            left.append(member)
            text = f"{member.label} is still inside; the rest of the crew is out"
            yield alert("left_behind", member.id, text, f"Ask {member.unit or 'the crew'}'s officer now.")
        if now >= drawn.first_warning_at:
            yield from watch.of_a_crew(incident, drawn.crew, now)
    yield from watch.standby(incident, crews, now)
    yield from watch.alone(incident, crews, now, left)
    for subject, counted, expected, trouble in par.miscounts(incident.sought).values():
        text = (
            f"{subject} reports: {trouble}" if trouble else f"{subject} counted {counted}, and the board has {expected}"
        )
        yield alert("count_mismatch", subject, text, "Ask for names, and confirm each.")


def _scene(incident: Incident, now: float, news: TagNews) -> Iterator[Alert]:
    for receiver_id, since in incident.down_since.items():
        receiver = incident.receivers[receiver_id]
        text = f"Receiver {receiver_id} at {receiver.post} has been down for {clock(now - since)}"
        mend = "Check its power."
        if beacon := incident.missed_beacons.get(receiver_id):
            text = f"Receiver {receiver_id} at {receiver.post} does not hear its reference beacon {short_tag(beacon)}"
            mend = "Put the beacon back beside it, or check its battery."
        yield alert("receiver_down", receiver_id, text, f"{mend} Account for {receiver.post} by radio.")
    if news.quiet and any(member.standing.status == "seen" for member in incident.members.values()):
        for receiver_id in sorted(news.quiet.keys() - incident.down_since.keys()):
            post, quiet_for = incident.receivers[receiver_id].post, clock(now - news.quiet[receiver_id])
            text = f"{post} may be deaf: {receiver_id} has no reference beacon, and has heard nothing for {quiet_for}"
            yield alert("unproven_receiver", receiver_id, text, "Someone who is seen may have gone back in. Confirm.")
    word, due_at = incident.policy.words.par, par.routine_due_at(incident)
    if cause := par.cause(incident):
        yield alert("par_due", None, f"{word} due after {cause}", f"Call a {word}.")
    elif due_at is not None and now >= due_at:
        yield alert("par_due", None, f"{word} due {clock(now - due_at)} ago", f"Call a {word}.")


def _tags(incident: Incident, news: TagNews) -> Iterator[Alert]:
    def about(tag: str, kind: AlertKind, fault: str, action: str) -> Iterator[Alert]:
        if (member := incident.carrier(tag)) and tag not in member.now.lost:
            yield alert(kind, member.id, f"Tag {short_tag(tag)} of {member.label} {fault}", action)

    for tag in news.shared:
        yield from about(tag, "shared_tag", "is sent by two devices", "It cannot show an exit. Confirm by name.")
    for tag, rate in news.slow.items():
        fault = f"is heard only {rate:.1f} times a second"
        yield from about(tag, "slow_tag", fault, "A door may miss it. Rely on the radio, or issue a spare.")
    for tag, battery_mv in news.battery_mv.items():
        if battery_mv < LOW_BATTERY_MV:
            fault = f"has a low battery ({battery_mv / 1000:.1f} V)"
            yield from about(tag, "low_battery", fault, "Issue a spare at the next chance.")

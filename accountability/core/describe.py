"""Entries and members in plain words."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from accountability.core import events
from accountability.core.entry import Entry
from accountability.core.facts import Facts, Fix
from accountability.core.incident import Incident, Member
from accountability.core.rules import status, stints
from policies.schema import Zone

IN_WORDS: dict[Zone, str] = {
    "hazard": "in the hazard zone",
    "indoors": "indoors, clear of the hazard zone",
    "outside": "outside",
    "away": "away from the scene",
}


def clock(seconds: float) -> str:
    minutes, rest = divmod(max(0, int(seconds)), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{rest:02}" if minutes >= 60 else f"{minutes:02}:{rest:02}"


def some(names: Iterable[str], most: int = 4) -> str:
    listed = list(names)
    return ", ".join(listed[:most]) + (f" and {len(listed) - most} more" if len(listed) > most else "")


class Whereabouts(NamedTuple):
    """A member's last known location, in words on either side of its age."""

    before: str
    at: float | None  # None if nothing has placed them
    after: str

    def as_of(self, now: float) -> str:
        age = "" if self.at is None else f" {clock(now - self.at)} ago"
        return self.before + age + self.after


def whereabouts(member: Member) -> Whereabouts:
    where, fix, rest = _whereabouts(member.now)
    unheard = "; tag not heard" if member.tags and not member.now.tags else ""
    if not fix.how:
        return Whereabouts(where, None, unheard + rest)
    return Whereabouts(f"{where}; {fix.how}", fix.at, unheard + rest)


def last_known(member: Member, now: float) -> str:
    return whereabouts(member).as_of(now)


def _whereabouts(f: Facts) -> tuple[str, Fix, str]:
    where, fix = f.where, stints.latest_fix(f)
    location, parts = where.location if where else "Unassigned", [""]
    tag = f.newest_tag
    if tag and not fix.how.endswith(tag.post):
        parts.append(f"tag last at {tag.post}")
    if f.place == "outside" and tag and tag.came_out_by not in (None, tag.post):
        parts.append(f"came out by {tag.came_out_by}")
    if where and where.by_number:
        parts.append("the crew was split with no names given")
    return location, fix, "; ".join([*parts, *_other_places(f, location)])


def _other_places(f: Facts, location: str) -> Iterator[str]:
    where, to, last = f.where, f.assignment, f.stints[-1] if f.stints else None
    if f.stint and f.stint.moved_to and not (where and where.place == f.stint.moved_to.place):
        yield f"moving to or at {f.stint.moved_to.division}"
    if where and to and to.location != where.location:
        yield f"{'told to go' if to.at >= where.at else 'assigned'} to {to.location}"
    elif last and last.sent and last.ended_by == "word" and last.sent.location != location and not status.answer(f):
        yield f"was in {last.sent.location}"


def describe(incident: Incident | None, entry: Entry) -> str:
    """One sentence. `incident` is as it stood before the entry: None for the first."""
    if isinstance(entry.event, events.Opened):
        return f"Incident opened under the policy {entry.event.policy.title}"
    assert incident
    despite = f" (despite: {' '.join(entry.despite)})" if entry.despite else ""
    return describe_event(incident, entry.event) + despite


def describe_event(incident: Incident, event: events.Event) -> str:
    words = incident.policy.words

    def who(member_id: str | None) -> str:
        member = incident.members.get(member_id or "")
        return member.label if member else member_id or "an unidentified caller"

    def also(*details: str | None) -> str:
        return "".join(f"; {detail}" for detail in details if detail)

    def crew(ids: tuple[str, ...]) -> str:
        return some(map(who, ids))

    def conditions(said: events.Reported | events.HeardFrom) -> list[str]:
        marked = {"marked as trouble": said.trouble, "an injury": said.injury, "low on air": said.low_air}
        return [words for words, is_marked in marked.items() if is_marked]

    def counted(count: int | None, ids: tuple[str, ...]) -> str | None:
        return None if count is None else f"counts {count} of {len(ids)}"

    match event:
        case events.ReceiverPlaced():
            return f"Receiver {event.id} placed at {event.post} ({event.role.replace('_', ' ')})"
        case events.ReceiverRemoved():
            return f"Receiver {event.id} removed"
        case events.ReceiverHealthChanged():
            return f"Receiver {event.id} {'working again' if event.ok else 'down'}"
        case events.TagPlaced():
            carrier = incident.carrier(event.tag)
            place = "in the doorway" if event.place == "door" else event.place
            return (
                f"Tag {f'of {carrier.label}' if carrier else event.tag} {place} at {event.post}{also(event.evidence)}"
            )
        case events.PortalLearnt():
            return f"The portal at {event.post} learnt its levels from a crew that went in"
        case events.TagFellSilent():
            return f"The tag of {who(event.member)} is no longer loud outside; the assignment stands"
        case events.Arrived(unit=None):
            return f"{some(p.name for p in event.members)} on scene"
        case events.StrayFound():
            return f"{event.person.name} counts as on scene, though not checked in"
        case events.Arrived(en_route=True):
            return f"{event.unit} on its way with {len(event.members)}: {some(p.name for p in event.members)}"
        case events.Arrived(replaces=None):
            return f"{event.unit} on scene with {len(event.members)}: {some(p.name for p in event.members)}"
        case events.Arrived():
            return f"{some(p.name for p in event.members)} rides in place of {who(event.replaces)}"
        case events.Assigned():
            part = len(event.members) + len(event.at_pump) < len(incident.crew(event.unit))
            to = f"{event.building}, {event.division}" if event.building else event.division
            details = also(
                counted(event.count, event.members),
                None if event.clear is None else "clear of the hazard zone" if event.clear else "in the hazard zone",
                None if event.alias else IN_WORDS[event.zone],
                "to rest" if event.rest and not event.alias else None,
                f"there for {clock(event.since_s)} already" if event.since_s else None,
                "split by number, so the names are not known" if event.by_number else None,
                f"{crew(event.at_pump)} stays at the pump" if event.at_pump else None,
                "fresh cylinders" if event.fresh_air else None,
                None if event.on_air else "no breathing apparatus",
            )
            sent = crew(event.members) if part else event.unit
            return f"{sent} assigned to {to}{event.task and ': '}{event.task}{' (rescue)' * event.rescue}{details}"
        case events.Moved():
            return f"{crew((event.member, *event.others))} moved to {event.unit}"
        case events.Identified():
            return f"{who(event.member)} named as {event.name}"
        case events.Qualified():
            return f"The qualification of {who(event.member)} is {event.qualification}"
        case events.Dismissed():
            return f"{who(event.member)} dismissed: nobody carries that tag"
        case events.Released():
            return f"{event.unit or crew(event.members)} released{also(counted(event.count, event.members))}"
        case events.Transported():
            return f"{who(event.member)} taken to {event.to}{also(event.mayday and f'the {words.mayday.lower()} ends')}"
        case events.TagIssued():
            return f"Tag {event.tag} issued to {who(event.member)}"
        case events.TagMarkedLost():
            return f"Tag {event.tag} of {who(event.member)} marked lost"
        case events.OrderGiven():
            scope = ", ".join(event.divisions or ["everyone"]) + (f" in {event.building}" if event.building else "")
            return f"{event.name} ordered for {scope}{also(event.report_to and f'report to {event.report_to}')}"
        case events.MusterMoved():
            return f"Crews now report to {event.place}"
        case events.ParCalled():
            return f"{words.par} {event.par} called for {', '.join(event.divisions or ['everyone'])}"
        case events.TimeRanOut():
            return f"Time to answer ran out; unaccounted: {some(map(who, event.unaccounted), 20) or 'nobody'}"
        case events.ParEnded():
            return f"{words.par} {event.par} {event.state}{also(event.reason)}"
        case events.ReentryAllowed():
            return f"Order ended and re-entry allowed{also(event.building, event.mode, event.plan)}"
        case events.Reported():
            no_count = f"has {words.par}" if event.of == "unit" else "gives no count"
            count = no_count if event.count is None else f"reports {event.count} of {event.expected}"
            stated = (IN_WORDS[event.zone], *conditions(event)) if event.zone else ()
            by = "by its supervisor" if event.by_supervisor else None
            return f"{event.subject} {count}{also(event.position, event.status, *stated, by)}"
        case events.HeardFrom():
            needs = f"needs {', '.join(event.needs)}" if event.needs else None
            victims = f"victims: {event.victims}" if event.victims else None
            who_it_was = f"Heard from {event.who}" if event.who else "Command"
            return f"{who_it_was}{also(*event.conditions, needs, victims, *conditions(event))}"
        case events.NeedMet():
            return f"Need met: {event.what}"
        case events.UnitReportedOutside():
            return f"{event.unit} says that it is outside{also(event.position)}"
        case events.Confirmed():
            return f"{who(event.member)} confirmed by name"
        case events.CheckedIn():
            return f"{who(event.member)} checked in at the command post"
        case events.ReportedMissing():
            return f"{who(event.member)} reported missing"
        case events.PlacedByHand():
            return f"{who(event.member)} placed by hand: {event.place}"
        case events.MaydayDeclared():
            return f"{words.mayday} for {who(event.member)}"
        case events.MaydayUpdated():
            said = (f"{label}: {value}" for label, value in event.details.items())
            known = event.member and f"it is for {who(event.member)}", event.division and f"at {event.division}"
            return f"{words.mayday} updated{also(*known, *said, event.progress and event.progress.replace('_', ' '))}"
        case events.RitDeployed():
            return f"{event.unit} sent to {event.division} as {words.rit}{also(counted(event.count, event.members))}"
        case events.RitRecalled():
            return f"{event.unit} recalled from the rescue"
        case events.AirRead():
            return f"Gauge of {crew(event.members)}: {event.psi:g} psi"
        case events.CylindersChanged():
            return f"Fresh cylinder for {crew(event.members)}"
        case events.BenchmarkReached():
            return f"{event.label}: {event.division}" if event.division else event.label
        case events.RescueDeclared():
            return "Rescue declared: crews may go in with nobody outside" if event.on else "The rescue is over"
        case events.CallTimed():
            return f"The call came {clock(abs(event.at))} {'before' if event.at <= 0 else 'after'} the incident opened"
        case events.FirstArrivalTimed():
            return f"The first unit came {clock(abs(event.at))} {'before' if event.at <= 0 else 'after'} the opening"
        case events.CallAttached():
            return f"Call from dispatch{also(event.call_number, event.nature, event.address)}"
        case events.GapFound():
            return f"Gap: {event.why}"
        case events.Noticed():
            return event.text
        case events.MaydayResolved():
            return f"{words.mayday} for {who(event.member)} resolved: {event.outcome}"
        case events.StepTicked():
            return f"Done: {event.text}"
        case events.HornChosen():
            return f"{event.unit} chosen to sound the horn"
        case events.SignalSounded():
            return f"{incident.policy.signals[event.signal].name} started" if event.signal else "Signal stopped"
        case events.HazardReported():
            return f"Hazard{f' from {event.reporter}' if event.reporter else ''}: {event.text}"
        case events.Acknowledged():
            notice = incident.notices.get(event.notice)
            what = "Hazard" if notice and notice.kind == "hazard" else "Notice"
            return f"{what} acknowledged: {notice.text}" if notice else "Notice acknowledged"
        case events.SupervisorNamed():
            crews = f"with {crew(event.members)}" if event.members else None
            return f"{who(event.member)} supervises {event.division}{also(crews)}"
        case events.Appointed():
            return f"{who(event.member)} is {event.post.capitalize()}"
        case events.CommandTransferred():
            return f"Command passed to {event.to}"
        case events.StrategyChanged():
            return f"Strategy is now {event.mode}"
        case events.Noted():
            return f"Note: {event.text}"
        case events.Undone():
            return f"Undone: {event.what}"
        case events.Closed():
            return "Incident closed"
        case events.Amended():
            return f"Amendment: {event.what}"
    raise TypeError(f"no words for {event.name_in_journal}")

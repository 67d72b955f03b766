"""Where crews are sent, and what they report."""

from accountability.core import events
from accountability.core.crews import together
from accountability.core.entry import Entry
from accountability.core.facts import Counted, Miscount
from accountability.core.fold.marking import add, mark, note_those_left
from accountability.core.happenings import HeardInside, Sent
from accountability.core.incident import Heard, Incident, Lane, Need, Notice
from accountability.core.scope import AT_THE_PUMP, IN_THE_BUILDING, Assignment
from accountability.core.timeline import Mark

OFFICERS_REPORT, SUPERVISORS_REPORT = "officer's report", "supervisor's report"
IN_TROUBLE = "trouble"  # stands for the crew's words, where none were entered


def apply(incident: Incident, entry: Entry) -> None:
    match event := entry.event:
        case events.Assigned():
            _assigned(incident, entry, event)
        case events.Reported():
            _reported(incident, entry, event)
        case events.HeardFrom():
            _heard_from(incident, entry, event)
        case events.NeedMet():
            incident.needs.pop(event.need, None)
        case events.UnitReportedOutside():
            incident.reports.append(entry)
        case events.Confirmed() | events.ReportedMissing() | events.PlacedByHand() | events.TagMarkedLost():
            mark(incident, [event.member], entry)
        case events.CheckedIn():
            add(incident, incident.named([event.member]), Mark(event.at, entry.seq, event))
        case events.AirRead() | events.CylindersChanged():
            mark(incident, event.members, entry)


def _assigned(incident: Incident, entry: Entry, event: events.Assigned) -> None:
    to, members = Assignment.of(event, entry.at), incident.named(event.members)
    if event.clear is not None:
        incident.called_clear[event.division.casefold()] = event.clear
    if event.fresh_air:
        fresh = Mark(entry.at - event.since_s, entry.seq, events.CylindersChanged(event.members))
        add(incident, together(incident, members), fresh)
    send(incident, entry, event, to, event.waits_s)
    mark(incident, event.members, entry, Sent(to, named=True, ends_stint=event.ends_stints))

    at_the_pump = Assignment(*AT_THE_PUMP, entry.at, "outside", pump=True, alias=AT_THE_PUMP[0].casefold())
    drivers = (m for m in incident.named(event.at_pump) if m.now.assignment is None or m.now.sent_in)
    mark(incident, [driver.id for driver in drivers], entry, Sent(at_the_pump, named=False))
    for name in {member.unit for member in members if member.unit} if to.zone != "away" else ():
        if incident.units[name].arrived_at is None:
            incident.units[name] = incident.units[name]._replace(arrived_at=entry.at)


def send(
    incident: Incident, entry: Entry, event: events.Assigned | events.RitDeployed, to: Assignment, waits_s: float = 0
) -> None:
    """What comes before a crew is sent: who is left behind by it, and the count that came with it."""
    if not to.pump:
        lane = Lane(to.division, to.zone, to.building)
        incident.lanes[lane] = to.rest or incident.lanes.get(lane, False)
    note_those_left(incident, entry, event.members, to)
    if event.count not in (None, len(event.members)):
        mark(incident, event.members, entry, Miscount(event.unit, event.count or 0, len(event.members)))
    for id, says in zip(event.members, event.sayings, strict=False):
        mark(incident, [id], entry, Counted(OFFICERS_REPORT, says, waits_s=waits_s))


def _reported(incident: Incident, entry: Entry, event: events.Reported) -> None:
    if incident.par is None or entry.at >= incident.par.opened_at:
        incident.reports.append(entry)
    if event.position and event.clear is not None:
        incident.called_clear[event.position.casefold()] = event.clear
    if event.position and event.zone:
        incident.lanes.setdefault(Lane(event.position, event.zone), False)
    _count(incident, entry, event)
    _condition(incident, entry, event, event.subject, (event.status,) if event.status else ())


def _count(incident: Incident, entry: Entry, event: events.Reported) -> None:
    is_right = event.count in (None, event.expected)
    how = SUPERVISORS_REPORT if event.of == "division" or event.by_supervisor else OFFICERS_REPORT
    for id, says in zip(event.members, event.sayings, strict=False):
        said = Counted(how, says, event.count is not None, event.position, event.zone, event.waits_s, event.alias)
        mark(incident, [id], entry, said)
    if event.zone and event.zone in IN_THE_BUILDING and not event.sayings:
        with_the_crew = [member.id for member in incident.named(event.members) if not member.now.at_pump]
        mark(incident, with_the_crew, entry, HeardInside(event.position, event.zone, is_all_there=is_right))
    if event.trouble or not is_right:  # rule 12
        counted = event.expected if event.count is None else event.count
        words = (event.status or (None if event.zone else event.position) or IN_TROUBLE) if event.trouble else ""
        mark(incident, event.members, entry, Miscount(event.subject, counted, event.expected, words))


def _heard_from(incident: Incident, entry: Entry, event: events.HeardFrom) -> None:
    who = event.who or "Command"
    if event.trouble:
        size, words = len(event.members), ", ".join(event.conditions) or IN_TROUBLE
        mark(incident, event.members, entry, Miscount(who, size, size, words))
    for number, what in enumerate(event.needs, 1):
        incident.needs[f"need-{entry.seq}-{number}"] = Need(what, event.who, entry.at)
    incident.victims += event.victims
    _condition(incident, entry, event, who, event.conditions)


def _condition(
    incident: Incident, entry: Entry, event: events.Reported | events.HeardFrom, who: str, words: tuple[str, ...]
) -> None:
    members = incident.named(event.members)
    for member in members:
        if member.heard is None or member.heard.at <= entry.at:
            member.heard = Heard(entry.at, words)
    if event.injury:
        incident.notices[f"injury-{entry.seq}"] = Notice("injury", f"{who} reports: {', '.join(words) or 'an injury'}")
    if event.low_air:
        breathing = tuple(member.id for member in members if member.now.stint)
        mark(incident, breathing, entry, events.AirRead(breathing, incident.policy.air.alarm_psi))

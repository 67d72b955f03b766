"""Where crews are sent, and what they report."""

from accountability.core import events, meaning
from accountability.core.crews import together
from accountability.core.entry import Entry
from accountability.core.facts import Miscount
from accountability.core.fold.marking import mark, note_those_left
from accountability.core.happenings import Counted, Saying, Sent
from accountability.core.incident import Incident, Notice
from accountability.core.scope import AT_THE_PUMP, Assignment


def assigned(incident: Incident, entry: Entry, event: events.Assigned) -> None:
    if event.clear is not None:
        incident.zones[entry.seq] = event.division, event.clear
    to = incident.assignment(event, entry.at)
    if event.fresh_air:
        supplied = together(incident, (incident.members[id] for id in event.members))
        mark(incident, (member.id for member in supplied), entry, events.CylindersChanged(event.members))
    send(incident, entry, event, to)
    staying = [id for id in event.at_pump if not (was := incident.members[id].now.assignment) or not was.clear]
    mark(incident, staying, entry, Sent(Assignment(*AT_THE_PUMP, entry.at, clear=True), says_out=False))


def send(incident: Incident, entry: Entry, event: events.Assigned | events.RitDeployed, to: Assignment) -> None:
    """A count that comes with an assignment is taken first."""
    note_those_left(incident, entry, event.members, to)
    if event.count is not None:
        in_already = any(incident.members[id].now.stint for id in event.members)
        says: Saying = "out" if to.clear else "here" if in_already else "nothing"
        _count(
            incident,
            entry,
            event.unit,
            event.members,
            event.count,
            len(event.members),
            Counted("officer's report", says),
        )
    mark(incident, event.members, entry, Sent(to, says_out=True))


def reported(incident: Incident, entry: Entry, event: events.Reported) -> None:
    if not incident.par or entry.at >= incident.par.opened_at:
        incident.reports[entry.seq] = entry
    if event.position and event.clear is not None:
        incident.zones[entry.seq] = event.position, event.clear
    clear = bool(event.position and incident.is_clear(event.position))
    senses = {meaning.of_report(event.status, clear), None if clear else meaning.of_report(event.position, False)}
    if event.count is not None or event.of == "unit":
        how = "officer's report" if event.of == "unit" else "supervisor's report"
        said = Counted(how, _says(incident, event, senses), event.count is not None, event.position)
        _count(incident, entry, event.subject, event.members, event.count, event.expected, said)
    if "trouble" in senses:  # rule 12
        count, words = event.expected if event.count is None else event.count, event.status or event.position or ""
        mark(incident, event.members, entry, Miscount(event.subject, count, event.expected, words))
    if meaning.is_injury(event.status):
        incident.notices[f"injury-{entry.seq}"] = Notice("injury", f"{event.subject} reports: {event.status}")
    if meaning.is_low_air(event.status):
        inside = tuple(id for id in event.members if incident.members[id].now.stint)
        mark(incident, inside, entry, events.AirRead(inside, incident.policy.air.alarm_psi))


def _count(
    incident: Incident,
    entry: Entry,
    subject: str,
    ids: tuple[str, ...],
    count: int | None,
    expected: int,
    said: Counted,
) -> None:
    mark(incident, ids, entry, said if count is None or count == expected else Miscount(subject, count, expected))


def _says(incident: Incident, report: events.Reported, senses: set[meaning.Sense | None]) -> Saying:
    position = report.position
    clear = bool(position and incident.is_clear(position))
    if position and not clear and (report.clear is False or incident.is_known(position)):
        return "in"
    if senses & {"leaving", "trouble"}:
        return "not out"
    if position:
        return "out" if clear else "unsure"
    if senses & {"at work", "out"}:
        return "not out" if "at work" in senses else "out"
    # It is one voice: where a rescuer is at work, it speaks from there for all.
    deployed = {unit for mayday in incident.standing_maydays() for unit in mayday.rit}
    members = (incident.members[id] for id in report.members)
    at_work = any(m.now.stint and (m.now.rescuing or (m.unit in deployed and m.now.sent_in)) for m in members)
    return "here" if at_work else "nothing"

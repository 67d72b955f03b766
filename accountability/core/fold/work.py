"""Where crews are sent, and what they report."""

from accountability.core import events, meaning
from accountability.core.crews import crews, left_behind
from accountability.core.entry import Entry
from accountability.core.facts import Miscount
from accountability.core.fold.marking import mark
from accountability.core.happenings import Counted, LeftBehind, Saying, Sent
from accountability.core.incident import Incident, Notice
from accountability.core.scope import AT_THE_PUMP, Assignment


def assigned(incident: Incident, entry: Entry, event: events.Assigned) -> None:
    if event.clear is not None:
        incident.zones[entry.seq] = event.division, event.clear
    to = incident.assignment(event, entry.at)
    if event.fresh_air:
        mark(incident, event.members, entry, events.CylindersChanged(event.members))
    moved = not to.clear and any(incident.members[id].now.stint for id in event.members)
    if moved:  # rule 12: moving the company must not hide someone whom it has left
        left = {member.id for crew in crews(incident) for member in left_behind(incident, crew, entry.at)}
        mark(incident, filter(left.__contains__, event.members), entry, LeftBehind())
    send(incident, entry, event, to)
    staying = [id for id in event.at_pump if not (was := incident.members[id].now.assignment) or not was.clear]
    mark(incident, staying, entry, Sent(Assignment(*AT_THE_PUMP, entry.at, clear=True), says_out=False))


def send(incident: Incident, entry: Entry, event: events.Assigned | events.RitDeployed, to: Assignment) -> None:
    """A count that comes with an assignment is taken first."""
    if event.count is not None:
        in_already = any(incident.members[id].now.stint for id in event.members)
        says: Saying = "out" if to.clear else "here" if in_already else "nothing"
        _count(incident, entry, event.unit, event.members, event.count, len(event.members), "officer's report", says)
    mark(incident, event.members, entry, Sent(to, says_out=True))


def reported(incident: Incident, entry: Entry, event: events.Reported) -> None:
    if not incident.par or entry.at >= incident.par.opened_at:
        incident.reports[entry.seq] = entry
    if event.position and event.clear is not None:
        incident.zones[entry.seq] = event.position, event.clear
    if event.count is not None or event.of == "unit":
        how = "officer's report" if event.of == "unit" else "supervisor's report"
        _count(incident, entry, event.subject, event.members, event.count, event.expected, how, _says(incident, event))
    if meaning.is_injury(event.status):
        incident.notices[f"injury-{entry.seq}"] = Notice("injury", f"{event.subject} reports: {event.status}")
    if meaning.is_low_air(event.status):
        inside = tuple(id for id in event.members if incident.members[id].now.stint)
        mark(incident, inside, entry, events.AirRead(inside, incident.policy.air.alarm_psi))


def _count(
    incident: Incident, entry: Entry, subject: str, ids: tuple[str, ...], count: int | None, expected: int, how: str,
    says: Saying,
) -> None:  # fmt: skip
    if count is None or count == expected:
        mark(incident, ids, entry, Counted(how, says, numbered=count is not None))
    else:
        mark(incident, ids, entry, Miscount(subject, count, expected))


def _says(incident: Incident, report: events.Reported) -> Saying:
    position = report.position
    clear = bool(position and incident.is_clear(position))
    if position and not clear and (report.clear is False or incident.is_known(position)):
        return "in"
    if meaning.is_not_out(report.status) or (not clear and meaning.is_not_out(position)):
        return "not out"
    if position:
        return "out" if clear else "unsure"
    # It is one voice: where a rescuer is at work, it speaks from there for all.
    deployed = {unit for mayday in incident.standing_maydays() for unit in mayday.rit}
    members = (incident.members[id] for id in report.members)
    at_work = any(m.now.stint and (m.now.rescuing or (m.unit in deployed and m.now.sent_in)) for m in members)
    return "not out" if meaning.is_at_work(report.status) else "here" if at_work else "nothing"

"""What is kept at the command post, and changes nobody's place: receivers, notices, times, and who is in charge."""

from accountability.core import events
from accountability.core.entry import Entry
from accountability.core.fold.marking import add
from accountability.core.happenings import InCommand
from accountability.core.incident import Incident, Notice
from accountability.core.timeline import Mark


def apply(incident: Incident, entry: Entry) -> None:
    for part in (_receivers_and_notices, _progress, _who_is_in_charge):
        part(incident, entry)


def _receivers_and_notices(incident: Incident, entry: Entry) -> None:
    match event := entry.event:
        case events.ReceiverPlaced():
            incident.receivers[event.id] = event
        case events.ReceiverRemoved():
            del incident.receivers[event.id]
            incident.down_since.pop(event.id, None)
        case events.HazardReported(text=text, reporter=reporter):
            incident.notices[f"hazard-{entry.seq}"] = Notice("hazard", f"{reporter}: {text}" if reporter else text)
            incident.last_hazard, incident.hazard_reporter = text, reporter
        case events.Noticed():
            incident.notices[f"{event.kind}-{entry.seq}"] = Notice(event.kind, event.text)
        case events.Acknowledged():
            incident.notices.pop(event.notice, None)
            incident.acknowledged.add(event.notice)


def _progress(incident: Incident, entry: Entry) -> None:
    match event := entry.event:
        case events.StepTicked():
            incident.ticks.setdefault(event.step, entry)
        case events.HornChosen():
            incident.horn_unit = event.unit
        case events.SignalSounded():
            incident.sounding = (event.signal, entry.t) if event.signal else None
        case events.BenchmarkReached():
            incident.benchmarks.append(entry)
        case events.RescueDeclared():
            incident.rescue, incident.rescue_declared_at = event if event.on else None, entry.at
        case events.CallTimed():
            incident.called_at = event.at
        case events.FirstArrivalTimed():
            incident.first_arrival_at = event.at
        case events.CallAttached():
            incident.call, incident.address = event, event.address or incident.address
        case events.Closed():
            incident.closed = True


def _who_is_in_charge(incident: Incident, entry: Entry) -> None:
    match event := entry.event:
        case events.SupervisorNamed() if supervisor := incident.member(event.member):
            incident.supervisors[event.division] = supervisor
            if event.members is not None:
                _give_crews(incident, supervisor.id, event.members)
        case events.Appointed() if member := incident.member(event.member):
            incident.posts[event.post] = member
        case events.CommandTransferred():
            _transfer_command(incident, entry, event)


def _give_crews(incident: Incident, supervisor: str, ids: tuple[str, ...]) -> None:
    for member in incident.members.values():
        if member.id in ids:
            member.supervisor = supervisor
        elif member.supervisor == supervisor:
            member.supervisor = None


def _transfer_command(incident: Incident, entry: Entry, event: events.CommandTransferred) -> None:
    incident.commander = event.to
    if former := incident.posts.pop("command", None):
        add(incident, [former], Mark(entry.t, entry.seq, InCommand(False)))
    if event.member and (member := incident.member(event.member)):
        incident.posts["command"] = member
        add(incident, [member], Mark(entry.t, entry.seq, InCommand(True)))

"""Applies journal entries to an incident. Nothing here refuses: an entry has already happened."""

from accountability.core import events
from accountability.core.describe import describe
from accountability.core.entry import Entry
from accountability.core.fold import maydays, orders, people, undoing, work
from accountability.core.fold.marking import add, follow_through, mark
from accountability.core.incident import Incident, Notice, same_name
from accountability.core.par import is_whole
from accountability.core.scope import Scope
from accountability.core.timeline import Mark
from policies.schema import ParCause


def apply(incident: Incident, entry: Entry) -> None:
    incident.seq = entry.seq
    if not _apply_decision(incident, entry):
        text = describe(incident, entry)
        incident.log.append((entry, text))
        if undoable := undoing.way_back(incident, entry, text):
            incident.undoable[entry.seq] = undoable
        if (cause := _par_cause(incident, entry.event)) and not is_whole(incident):
            incident.par_causes[entry.seq] = cause
        _apply_to_people(incident, entry)
        _apply_to_the_scene(incident, entry)
    follow_through(incident, entry)


def _par_cause(incident: Incident, event: events.Event) -> str | None:
    def if_listed(cause: ParCause, words: str) -> str | None:
        return words if cause in incident.policy.par.after else None

    match event:
        case events.StrategyChanged() if _is_a_change(incident, event.mode):
            return if_listed("strategy_change", "the change of strategy")
        case events.CommandTransferred() if incident.commander not in (None, event.to):
            return if_listed("transfer_of_command", "the transfer of command")
        case events.HazardReported():
            return if_listed("hazard", "the hazard report")
        case events.MaydayDeclared():
            return if_listed("mayday", "the mayday")
        case events.MaydayResolved() | events.Transported(mayday=str()):
            return if_listed("mayday_resolved", "the mayday")
        case events.BenchmarkReached() if incident.policy.benchmarks[event.name].par:
            return f"“{event.label}”"
    return None


def _is_a_change(incident: Incident, mode: str) -> bool:
    """The first strategy to be declared is none, unless it means that crews who are inside must come out."""
    if incident.strategy:
        return incident.strategy.casefold() != mode.casefold()
    usual = incident.policy.places.modes[:1]
    return not same_name(mode, usual) and any(member.now.stint for member in incident.members.values())


def _apply_decision(incident: Incident, entry: Entry) -> bool:
    """What the system noticed by itself. False for anything else."""
    match event := entry.event:
        case events.TagPlaced():
            people.tag_placed(incident, Mark(event.at, entry.seq, event), event.tag)
        case events.TagFellSilent():
            mark(incident, [event.member], entry)
        case events.StrayFound():
            people.stray_found(incident, entry, event)
        case events.ReceiverHealthChanged(ok=True):
            incident.down_since.pop(event.id, None)
        case events.ReceiverHealthChanged():
            incident.down_since[event.id] = event.at
        case events.TimeRanOut():
            due = [member for member, due_at in incident.due.items() if due_at <= event.at]
            add(incident, due, Mark(event.at, entry.seq, event))
        case _:
            return False
    return True


def _apply_to_people(incident: Incident, entry: Entry) -> None:
    members = incident.members
    match event := entry.event:
        case events.Arrived():
            people.arrived(incident, entry, event)
        case events.Assigned():
            work.assigned(incident, entry, event)
        case events.Moved():
            moved = [members[id] for id in (event.member, *event.others)]
            people.join(incident, entry, moved, event.unit, moved)
        case events.Identified():
            people.identified(incident, entry, event)
        case events.Dismissed():
            people.leave_scene(incident, entry, [members[event.member]])
        case events.Released():
            people.released(incident, entry, event)
        case events.Transported():
            if event.mayday:
                incident.maydays[event.mayday].ended = True
            mark(incident, [event.member], entry)
            people.leave_scene(incident, entry, [members[event.member]])
        case events.TagIssued():
            people.tag_issued(incident, entry, event)
        case events.Confirmed() | events.ReportedMissing() | events.PlacedByHand() | events.TagMarkedLost():
            mark(incident, [event.member], entry)
        case events.AirRead() | events.CylindersChanged():
            mark(incident, event.members, entry)
        case events.CheckedIn():
            add(incident, [members[event.member]], Mark(event.at, entry.seq, event))
            if event.tag:
                incident.badge_check_ins.setdefault(event.tag, []).append(event.at)
        case events.Reported():
            work.reported(incident, entry, event)
        case events.MaydayDeclared():
            maydays.declared(incident, entry, event)
        case events.MaydayUpdated():
            incident.maydays[event.mayday].details |= event.details
            maydays.identified(incident, entry, event)
        case events.RitDeployed():
            maydays.rit_deployed(incident, entry, event)
        case events.RitRecalled():
            for mayday in incident.maydays.values():
                mayday.rit = [unit for unit in mayday.rit if unit != event.unit]
            mark(incident, event.members, entry)
        case events.MaydayResolved():
            maydays.resolved(incident, entry, event)


def _apply_to_the_scene(incident: Incident, entry: Entry) -> None:
    match event := entry.event:
        case events.ReceiverPlaced():
            incident.receivers[event.id] = event
        case events.ReceiverRemoved():
            del incident.receivers[event.id]
            incident.down_since.pop(event.id, None)
        case events.GapFound():
            orders.gap_found(incident, entry, event)
        case events.UnitReportedOutside():
            incident.reports[entry.seq] = entry
        case events.OrderGiven():
            orders.order_given(incident, entry, event)
        case events.MusterMoved():
            for order in incident.orders:
                order.report_to = event.place if order is incident.order else order.report_to
        case events.ParCalled():
            orders.open_par(incident, entry, event.par, Scope(event.divisions))
        case events.ParEnded():
            orders.par_ended(incident, entry, event)
        case events.ReentryAllowed():
            orders.reentry_allowed(incident, entry, event)
        case events.StrategyChanged():
            orders.set_strategy(incident, entry, event.mode)
        case events.StepTicked():
            incident.ticks.setdefault(event.step, entry)
        case events.HornChosen():
            incident.horn_unit = event.unit
        case events.SignalSounded():
            incident.sounding = (event.signal, entry.t) if event.signal else None
        case events.HazardReported(text=text, reporter=reporter):
            incident.notices[f"hazard-{entry.seq}"] = Notice("hazard", f"{reporter}: {text}" if reporter else text)
            incident.last_hazard, incident.hazard_reporter = text, reporter
        case events.Noticed():
            incident.notices[f"{event.kind}-{entry.seq}"] = Notice(event.kind, event.text)
        case events.Acknowledged():
            incident.notices.pop(event.notice, None)
            incident.acknowledged.add(event.notice)
        case events.BenchmarkReached():
            incident.benchmarks[entry.seq] = entry
        case events.RescueDeclared():
            incident.rescue_declared = event.on
        case events.CallTimed():
            incident.called_at = event.at
        case events.SupervisorNamed():
            incident.supervisors[event.division] = incident.members[event.member]
        case events.CommandTransferred():
            incident.commander = event.to
        case events.Undone():
            undoing.undone(incident, event.entry)
        case events.Closed():
            incident.closed = True

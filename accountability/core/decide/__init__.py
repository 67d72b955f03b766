"""Turns a command into what the journal will record, or refuses it. Nothing here changes the incident."""

from accountability.core import commands as c
from accountability.core import events
from accountability.core.alerts import notices
from accountability.core.checklists import checklists
from accountability.core.decide import crews, maydays, orders, reports
from accountability.core.decide.doubts import doubts
from accountability.core.decide.naming import find_crew, find_member, one_of
from accountability.core.directory import Directory
from accountability.core.entry import Entry
from accountability.core.errors import Asked, Refused
from accountability.core.incident import Incident, same_name

# These act on the board as it stands. Any other command counts from when it was made.
_OF_THE_MOMENT = (c.GiveOrder, c.CallPar, c.Complete, c.ClosePar, c.AllowReentry, c.Release, c.Transport, c.Close)
JUST_BEFORE_S = 0.001


def decide(incident: Incident, command: c.Command, now: float, by: str, directory: Directory) -> list[Entry]:
    if incident.closed:
        raise Refused("The incident is closed.")
    at, vouches_at = _counts_from(incident, command, now)
    found = _events(incident, command, at, directory)
    if vouches_at < at and any(map(_vouches, found)):
        at, found = vouches_at, _events(incident, command, vouches_at, directory)
    entries = []
    for seq, event in enumerate(found, incident.seq + 1):
        standing = {why: demand for demand, why in doubts(incident, event, now) if demand != "no"}
        if refusals := [why for why, demand in standing.items() if demand == "refuse"]:
            raise Refused(" ".join(refusals))
        if standing and command.ask:
            raise Asked(" ".join(standing))
        entries.append(Entry(seq, now, by, event, at if at < now else None, tuple(standing)))
    return entries


def _counts_from(incident: Incident, command: c.Command, now: float) -> tuple[float, float]:
    """When a tap counts from; and when if it vouches for anyone, which is within the PAR that was on its screen."""
    pars, seen = incident.pars, command.if_par
    late = command.made_at is not None and not isinstance(command, _OF_THE_MOMENT)
    if seen is not None and seen != len(pars) and not (late and 0 <= seen < len(pars)):
        word = incident.policy.words.par
        raise Refused(f"{word} {len(pars)} has opened since that was on screen. Look at the board, and give it again.")
    if command.made_at is None or not late:
        return now, now
    at = max(min(round(command.made_at, 3), now), pars[seen - 1].opened_at if seen else 0)
    return at, at if seen is None or seen == len(pars) else min(at, pars[seen].opened_at - JUST_BEFORE_S)


def _vouches(event: events.Event) -> bool:
    match event:
        case events.Reported():
            return event.count in (None, event.expected)
        case events.Assigned() | events.RitDeployed():
            return event.count == len(event.members)
    return isinstance(event, events.Confirmed | events.CheckedIn | events.MaydayResolved)


def _events(incident: Incident, command: c.Command, at: float, directory: Directory) -> list[events.Event]:
    match command:
        case c.Close():
            return orders.close(incident)
        case c.CheckIn():
            return reports.check_in(incident, command, at, directory)
        case c.Arrive():
            return [crews.arrive(incident, command, directory)]
        case c.PlaceReceiver() | c.RemoveReceiver():
            return _receiver(incident, command)
    return [_one_event(incident, command, at)]


def _receiver(incident: Incident, command: c.PlaceReceiver | c.RemoveReceiver) -> list[events.Event]:
    event: events.Event
    was, stays = incident.receivers.get(command.id), False
    if isinstance(command, c.PlaceReceiver):
        posts = (receiver.post for receiver in incident.receivers.values() if receiver.id != command.id)
        post = same_name(command.post, posts) or command.post
        event = events.ReceiverPlaced(command.id, command.role, post, command.calibration)
        stays = bool(was and was.role == command.role and same_name(post, [was.post]))
    elif was is None:
        raise Refused(f"No receiver with the id {command.id!r} is placed.")
    else:
        event = events.ReceiverRemoved(command.id)
    watched = any(member.tags for member in incident.members.values())
    if was and was.role in ("inside", "outside") and watched and not stays:  # rule 13
        return [event, events.GapFound(f"The portal at {was.post} was taken away.", commands_lost=False)]
    return [event]


def _one_event(incident: Incident, command: c.Command, now: float) -> events.Event:
    match command:
        case c.Assign():
            return crews.assign(incident, command)
        case c.Move():
            return crews.move(incident, command)
        case c.Identify():
            return crews.identify(incident, command)
        case c.Dismiss():
            return crews.dismiss(incident, command)
        case c.Release():
            return crews.release(incident, command, now)
        case c.Transport():
            return maydays.transport(incident, command)
        case c.IssueTag():
            return crews.issue_tag(incident, command)
        case c.TagLost():
            return crews.tag_lost(incident, command)
        case c.GiveOrder():
            return orders.give_order(incident, command)
        case c.Muster():
            return orders.muster(incident, command.place)
        case c.CallPar():
            return orders.call_par(incident, command)
        case c.Complete():
            return orders.complete(incident)
        case c.ClosePar():
            return orders.close_par(incident, command.reason)
        case c.AllowReentry():
            return orders.allow_reentry(incident, command)
        case c.Report():
            return reports.report(incident, command)
        case c.DivisionReport():
            return reports.division_report(incident, command)
        case c.UnitOutside():
            return events.UnitReportedOutside(find_crew(incident, command.unit)[0], command.position)
        case c.Confirm():
            return events.Confirmed(find_member(incident, command.member).id)
        case c.Missing():
            return events.ReportedMissing(find_member(incident, command.member).id)
        case c.SetPlace():
            return events.PlacedByHand(find_member(incident, command.member).id, command.place)
        case c.Mayday():
            return maydays.declare(incident, command, now)
        case c.UpdateMayday():
            return maydays.update(incident, command)
        case c.DeployRit():
            return maydays.deploy_rit(incident, command)
        case c.ResolveMayday():
            return maydays.resolve(incident, command, now)
        case c.RecallRit():
            return maydays.recall_rit(incident, command)
        case c.ChangeCylinder():
            return reports.air(incident, command)
        case c.ReachBenchmark():
            name = one_of(command.name, incident.policy.benchmarks, "benchmark")
            return events.BenchmarkReached(name, incident.policy.benchmarks[name].label)
        case c.DeclareRescue():
            return events.RescueDeclared(command.on)
        case c.TimeOfCall():
            return events.CallTimed(round(now - command.ago_s, 3))
        case c.Tick():
            return _tick(incident, command.step, now)
        case c.ChooseHorn():
            return events.HornChosen(find_crew(incident, command.unit)[0])
        case c.SoundSignal():
            return events.SignalSounded(command.signal and one_of(command.signal, incident.policy.signals, "signal"))
        case c.Hazard():
            return events.HazardReported(command.text, command.reporter)
        case c.Acknowledge():
            standing = [alert["notice"] or "" for alert in notices(incident, now)]
            return events.Acknowledged(one_of(command.notice, [*standing, *incident.acknowledged], "notice"))
        case c.Supervise():
            member = find_member(incident, command.member)
            return events.SupervisorNamed(crews.division_name(incident, command.division), member.id)
        case c.TransferCommand():
            return events.CommandTransferred(command.to)
        case c.Strategy():
            return events.StrategyChanged(command.mode)
        case c.Note():
            return events.Noted(command.text)
        case c.Undo():
            undoable = incident.undoable.get(command.entry)
            if not undoable or not undoable.still_possible():
                raise Refused(f"Entry {command.entry} cannot be undone, or already has been.")
            return events.Undone(command.entry, undoable.text)
    raise TypeError(f"no decision for {type(command).__name__}")


def _tick(incident: Incident, name: str, now: float) -> events.StepTicked:
    for checklist in checklists(incident, now):
        for step in checklist["steps"]:
            if step["step"] == name:
                return events.StepTicked(name, checklist["title"], step["role"], step["text"])
    raise Refused(f"No checklist on the board has the step {name!r}.")

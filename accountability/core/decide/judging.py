"""Turns one command into events, each with its verdict, or refuses it."""

from dataclasses import replace

from accountability.core import commands as c
from accountability.core import events
from accountability.core.decide import maydays, orders, people, reports, work
from accountability.core.decide.naming import division_name, find_crew, find_member, ids_of, one_of
from accountability.core.directory import Directory
from accountability.core.errors import Refused
from accountability.core.events import Event
from accountability.core.incident import Incident, same_name


def judge(incident: Incident, command: c.Command, at: float, directory: Directory) -> list[Event]:
    """`at` is the time from which the command counts."""
    match command:
        case c.Arrive():
            return people.arrive(incident, command, at)
        case c.CheckIn():
            return reports.check_in(incident, command, at, directory)
        case c.PlaceReceiver() | c.RemoveReceiver():
            return _receiver(incident, command)
        case c.Close():
            return orders.close(incident)
    for topic in (_people, _work, _reports, _orders, _maydays, _times_and_posts, _checklists_and_notes):
        if event := topic(incident, command, at):
            return [event]
    raise TypeError(f"no decision for {type(command).__name__}")


def _people(incident: Incident, command: c.Command, at: float) -> Event | None:
    match command:
        case c.Move():
            return people.move(incident, command, at)
        case c.Identify():
            return people.identify(incident, command, at)
        case c.Qualify():
            return events.Qualified(find_member(incident, command.member).id, command.qualification)
        case c.Dismiss():
            return people.dismiss(incident, command)
        case c.Release():
            return people.release(incident, command, at)
        case c.IssueTag():
            return people.issue_tag(incident, command)
        case c.TagLost():
            return people.tag_lost(incident, command)
    return None


def _work(incident: Incident, command: c.Command, at: float) -> Event | None:
    match command:
        case c.Assign():
            return work.assign(incident, command, at)
        case c.Pump():
            return work.pump(incident, command, at)
        case c.ReadGauge():
            return work.read_gauge(incident, command, at)
        case c.ChangeCylinder():
            return work.change_cylinders(incident, command, at)
        case c.ReachBenchmark():
            name = one_of(command.name, incident.policy.benchmarks, "benchmark")
            division = command.division and division_name(incident, command.division)
            return events.BenchmarkReached(name, incident.policy.benchmarks[name].label, division)
        case c.DeclareRescue():
            return events.RescueDeclared(command.on, admits_rescuers=True)
    return None


def _reports(incident: Incident, command: c.Command, at: float) -> Event | None:
    match command:
        case c.Report():
            return reports.report(incident, command, at)
        case c.DivisionReport():
            return reports.division_report(incident, command, at)
        case c.HeardFrom():
            return reports.heard_from(incident, command, at)
        case c.MeetNeed():
            return reports.meet_need(incident, command)
        case c.UnitOutside():
            return events.UnitReportedOutside(find_crew(incident, command.unit)[0], command.position)
        case c.Confirm():
            return events.Confirmed(find_member(incident, command.member).id)
        case c.Missing():
            return events.ReportedMissing(find_member(incident, command.member, at).id)
        case c.SetPlace():
            return events.PlacedByHand(find_member(incident, command.member, at).id, command.place)
    return None


def _orders(incident: Incident, command: c.Command, _: float) -> Event | None:
    match command:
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
        case c.Strategy():
            return orders.change_strategy(incident, command)
    return None


def _maydays(incident: Incident, command: c.Command, at: float) -> Event | None:
    match command:
        case c.Mayday():
            return maydays.declare(incident, command, at)
        case c.UpdateMayday():
            return maydays.update(incident, command)
        case c.DeployRit():
            return maydays.deploy_rit(incident, command, at)
        case c.RecallRit():
            return maydays.recall_rit(incident, command)
        case c.ResolveMayday():
            return maydays.resolve(incident, command, at)
        case c.Transport():
            return maydays.transport(incident, command)
    return None


def _times_and_posts(incident: Incident, command: c.Command, at: float) -> Event | None:
    match command:
        case c.TimeOfCall():
            return events.CallTimed(round(at - command.ago_s, 3))
        case c.FirstArrival():
            return events.FirstArrivalTimed(round(at - command.ago_s, 3))
        case c.AttachCall():
            given = command.model_dump(exclude_none=True, exclude=set(c.OF_THE_TAP))
            return replace(incident.call or events.CallAttached(), **given)
        case c.Supervise():
            crews = None if command.members is None else ids_of(find_member(incident, id) for id in command.members)
            supervisor = find_member(incident, command.member)
            return events.SupervisorNamed(division_name(incident, command.division), supervisor.id, crews)
        case c.TransferCommand():
            return events.CommandTransferred(command.to, command.member and find_member(incident, command.member).id)
        case c.Appoint():
            return events.Appointed(command.post, find_member(incident, command.member).id)
    return None


def _checklists_and_notes(incident: Incident, command: c.Command, at: float) -> Event | None:
    match command:
        case c.Tick():
            return events.StepTicked(command.step, command.checklist, command.role, command.text)
        case c.ChooseHorn():
            return events.HornChosen(find_crew(incident, command.unit)[0])
        case c.SoundSignal():
            return events.SignalSounded(command.signal and one_of(command.signal, incident.policy.signals, "signal"))
        case c.Hazard():
            return events.HazardReported(command.text, command.reporter)
        case c.Acknowledge():
            elapsed = incident.elapsed_notice(at)
            known = [*incident.notices, *incident.acknowledged, *([elapsed.name] if elapsed else [])]
            return events.Acknowledged(one_of(command.notice, known, "notice"))
        case c.Note():
            return events.Noted(command.text)
    return None


def _receiver(incident: Incident, command: c.PlaceReceiver | c.RemoveReceiver) -> list[Event]:
    event: Event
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

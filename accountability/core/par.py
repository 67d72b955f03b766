"""The PAR as a whole: whom it covers, and what stands in the way of completing it."""

from collections.abc import Iterable, Iterator

from accountability.core import events
from accountability.core.describe import some
from accountability.core.facts import Miscount
from accountability.core.incident import Incident, Member
from accountability.core.rules.status import evidence, has_only_radioed, is_excused
from accountability.core.scope import EVERYONE
from policies.schema import Demand


def covered(incident: Incident) -> list[Member]:
    return [member for member in incident.members.values() if member.standing.status]


def is_whole(incident: Incident) -> bool:
    """Whether a PAR is open that calls everyone."""
    return bool(incident.open_par) and all(m.now.call or is_excused(m.now) for m in incident.members.values())


def results(incident: Incident) -> tuple[events.Result, ...]:
    found = []
    for member in covered(incident):
        f = member.now
        status, (why, at) = member.standing.status, evidence(f)
        if member.standing.accounted and has_only_radioed(f):
            status, why = "confirmed", f"{why}; did not come in person"
        assert status
        found.append(events.Result(member.id, member.name, member.unit, status, f.place, why, at))
    return tuple(found)


def miscounts(members: Iterable[Member]) -> dict[str, Miscount]:
    """Rule 12: each stands until everyone in it has been counted rightly or named. Of a subject's, the latest."""
    standing = [(member.standing.flags["miscount"], wrong) for member in members if (wrong := miscount_of(member))]
    return {count.subject: count for _, count in sorted(standing)}


def miscount_of(member: Member) -> Miscount | None:
    return member.now.last_miscount if "miscount" in member.standing.flags else None


def why_not_complete(incident: Incident) -> str | None:
    """Rule 6: complete means everyone."""
    words = incident.policy.words
    if not incident.open_par:
        return f"No {words.par} is open."
    if incident.standing_maydays():
        return f"A {words.mayday.lower()} stands."
    members = covered(incident)
    if conflicts := [member.label for member in members if member.standing.conflict]:
        return f"A tag disagrees about {some(conflicts)}."
    if wrong := miscounts(members):
        return f"The head count of {some(wrong)} is wrong."
    if owed := [member.label for member in members if not member.standing.accounted]:
        return f"Not accounted for: {some(owed)}."
    unconfirmed = dict.fromkeys(member.unit or member.name for member in members if member.standing.status == "seen")
    if unconfirmed and incident.policy.par.evidence == "officer":
        return f"Seen by tag, but not confirmed by a person: {some(unconfirmed)}."
    return next((why for demand, why in omissions(incident) if demand == "refuse"), None)


def omissions(incident: Incident) -> Iterator[tuple[Demand, str]]:
    """What the procedure wants of a complete PAR, besides an answer for everyone."""
    for order in incident.orders:
        awaited = (m for m in covered(incident) if has_only_radioed(m.now) and m.role in order.kind.command_post_roles)
        if names := ", ".join(member.label for member in awaited):
            yield order.kind.in_person, f"Answered by radio, and not at the command post: {names}."
    reports = [e.event for e in incident.reports if isinstance(e.event, events.Reported) and e.event.of == "unit"]
    for detail in ("position", "status"):
        given = {report.subject for report in reports if getattr(report, detail)}
        if units := ", ".join(dict.fromkeys(report.subject for report in reports if report.subject not in given)):
            yield getattr(incident.policy.par, detail), f"No {detail} was given by {units}."


def routine_due_at(incident: Incident) -> float | None:
    rules, started_at = incident.policy.par, incident.first_arrival_at
    last = (started_at or 0) if incident.last_whole_par_at is None else incident.last_whole_par_at
    if (interval_s := rules.routine_interval_s) is None or incident.open_par or incident.closed:
        return None
    if rules.routine_from == "last_par":
        return last + interval_s
    arrivals = (unit.arrived_at for unit in incident.units.values() if unit.arrived_at is not None)
    origin = min(arrivals, default=0.0) if started_at is None else started_at
    if rules.routine_from == "call" and incident.called_at is not None:
        origin = incident.called_at
    return origin + (max(0, last - origin) // interval_s + 1) * interval_s


def cause(incident: Incident) -> str | None:
    """What has happened that calls for a PAR."""
    whole_at = max((par.opened_at for par in incident.pars if EVERYONE in par.scopes), default=-1)
    if any(not mayday.member and mayday.declared_at > whole_at for mayday in incident.standing_maydays()):
        return f"an unidentified {incident.policy.words.mayday.lower()}"
    return incident.par_cause

"""Each PAR: what opened it, who reported, and what every member's status rested on when it ended."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal

from accountability.core import events, par
from accountability.core.describe import last_known
from accountability.core.entry import Entry
from accountability.core.incident import Incident, Member
from accountability.core.rules.status import is_seen
from accountability.core.scope import EVERYONE, Scope
from accountability.records.record.lines import Line, ids_in

_STATUSES: tuple[events.Status, ...] = ("confirmed", "seen", "waiting", "unaccounted")
_GIVERS = {"command": "command", "officer": "a company officer", "anyone": "a member on scene"}


@dataclass(frozen=True, slots=True)
class MemberResult:
    result: events.Result
    division: str | None
    building: str | None
    seen_at: float | None  # kept beside a person's word, as a second witness
    conflict: bool
    last_known: str

    @property
    def location(self) -> str:
        return ", ".join(filter(None, [self.building, self.division]))

    @property
    def accounted(self) -> bool:
        return self.result.status in ("seen", "confirmed")

    @property
    def flagged(self) -> bool:
        return self.conflict or self.result.status == "unaccounted"

    @property
    def answered_at(self) -> float | None:
        return min((at for at in (self.seen_at, self.result.at) if at is not None), default=None)

    @property
    def evidence(self) -> str:
        """What the status rested on, and for anyone in doubt, where they last were."""
        parts = [self.result.evidence if self.result.evidence != "none" else "no answer"]
        if self.conflict:
            parts.append("a tag disagreed")
        if self.conflict or not self.accounted:
            parts.append(f"last known: {self.last_known}")
        return "; ".join(parts)


@dataclass(frozen=True, slots=True)
class Report:
    line: Line
    subject: str
    count: str
    position: str
    status: str


@dataclass
class ParRecord:
    number: int
    title: str
    opened: Line
    scope: str
    order: events.OrderGiven | None
    state: Literal["open", "complete", "incomplete", "replaced"] = "open"
    ended: Line | None = None
    reason: str | None = None
    members: list[MemberResult] = field(default_factory=list)
    reports: list[Report] = field(default_factory=list)
    gaps: list[Line] = field(default_factory=list)  # found while it was open
    horn_unit: str | None = None
    afterwards: list[Line] = field(default_factory=list)  # until re-entry, and until the missing are answered for

    @property
    def given_by(self) -> str:
        return _GIVERS.get(self.order.given_by, self.order.given_by) if self.order else ""

    @property
    def duration_s(self) -> float | None:
        return self.ended.t - self.opened.t if self.ended else None

    @property
    def filled_s(self) -> float | None:
        """How long it took until everyone was seen or confirmed, on the evidence that stood at the end."""
        if not self.members or self.not_accounted:
            return None
        return max(member.answered_at or self.opened.t for member in self.members) - self.opened.t

    @property
    def not_accounted(self) -> list[MemberResult]:
        return [member for member in self.members if not member.accounted]

    @property
    def report_lines(self) -> list[Line]:
        return [report.line for report in self.reports]

    @property
    def tally(self) -> str:
        return tally(member.result for member in self.members)

    @property
    def outcome(self) -> str:
        words = {"open": "still open", "replaced": "cut short by the next"}
        return words.get(self.state, self.state) + qualified(bool(self.gaps), bool(self.omissions))

    @property
    def omissions(self) -> list[str]:
        """Of the order that opened it, and of its completion."""
        completed = self.ended if self.state == "complete" else None
        return [why for line in (self.opened, completed) if line for why in line.despite]

    @property
    def caveats(self) -> list[str]:
        gaps = [f"{gap.what} What was recorded before it may be incomplete." for gap in self.gaps]
        return gaps + [f"Omitted: {why}" for why in self.omissions]

    @property
    def tone(self) -> str:
        return "error" if self.state == "incomplete" else "success" if self.outcome == "complete" else "warning"


def tally(results: Iterable[events.Result]) -> str:
    counts = Counter(result.status for result in results)
    return ", ".join(f"{counts[status]} {status}" for status in _STATUSES if status in counts) or "nobody"


def qualified(across_a_gap: bool, with_omissions: bool) -> str:
    """What must follow a PAR's state wherever that is shown."""
    return ", across a gap" * across_a_gap + ", with omissions" * with_omissions


class Pars:
    def __init__(self) -> None:
        self.all: list[ParRecord] = []
        self._following = False
        self._owed: list[tuple[ParRecord, set[str]]] = []  # each incomplete PAR, and who has yet to be answered for

    def before(self, incident: Incident, entry: Entry, line: Line) -> None:
        if not incident.open_par:
            return
        latest = self.all[-1]
        match event := entry.event:
            case events.ParEnded():
                latest.state, latest.reason, results = event.state, event.reason, event.results
                line.what += qualified(bool(latest.gaps), with_omissions=False)
            case events.GapFound():
                latest.gaps.append(line)
                return
            case events.OrderGiven() | events.ParCalled():
                latest.state, results = "replaced", event.replaced or ()
            case _:
                return
        latest.ended, latest.members = line, _members(incident, results, entry.t, latest.state)
        if latest.state == "incomplete":
            self._owed.append((latest, {member.result.id for member in latest.not_accounted}))

    def after(self, incident: Incident, entry: Entry, line: Line) -> None:
        event, word = entry.event, incident.policy.words.par
        self._follow_the_missing(incident, event, line)
        if isinstance(event, events.OrderGiven | events.ParCalled) and incident.par:
            order = event if isinstance(event, events.OrderGiven) else None
            standing = incident.order.kind.name if incident.order else None
            cause = order.name if order else f"during the {standing}" if standing else "routine"
            scope = _in_words(incident.par.scopes)
            self.all.append(ParRecord(event.par, f"{word} {event.par}: {cause}", line, scope, order))
            self._following = True
            return
        if report := _report(event, line):
            # A late tap belongs to the PAR that was open when it was made.
            then = next((par for par in reversed(self.all) if par.opened.t <= line.at), None)
            if then and (then.ended is None or line.at < then.ended.t):
                then.reports.append(report)
                return
        if self._following:
            self._follow(self.all[-1], incident, event, line)

    def finish(self, incident: Incident, now: float) -> None:
        if self.all and self.all[-1].state == "open":
            self.all[-1].members = _members(incident, par.results(incident), now, "open")

    def _follow_the_missing(self, incident: Incident, event: events.Event, line: Line) -> None:
        """Whatever bears on them belongs to the PAR that missed them, though a later one has opened."""
        carrier = incident.carrier(event.tag) if isinstance(event, events.TagPlaced) else None
        about = {carrier.id} if carrier else set(ids_in(event))
        for missed_in, ids in self._owed:
            owed = {id for id in ids if (member := incident.members.get(id)) and _is_owed(member)}
            if isinstance(event, events.Undone) and any(each.undone_by is line for each in missed_in.afterwards):
                ids |= {member.result.id for member in missed_in.not_accounted}
            elif ids & about and missed_in.ended is not line:
                missed_in.afterwards.append(line)
                ids &= owed

    def _follow(self, latest: ParRecord, incident: Incident, event: events.Event, line: Line) -> None:
        if isinstance(event, events.HornChosen | events.SignalSounded) and latest.order:
            latest.horn_unit = incident.horn_unit
        is_listed = latest.ended is line or any(last is line for last in latest.afterwards[-1:])
        if latest.ended and not is_listed and (line.despite or _bears_on_the_outcome(incident, event)):
            latest.afterwards.append(line)
        if isinstance(event, events.ReentryAllowed):
            self._following = bool(incident.order)  # another building's may stand
        elif latest.ended is line:
            self._following = bool(incident.order or latest.not_accounted)


def _is_owed(member: Member) -> bool:
    """A tag that has come out is not the last word on someone who was missed."""
    return member.standing.status != "confirmed" and bool(member.standing.status or member.standing.unaccounted)


def _in_words(scopes: tuple[Scope, ...]) -> str:
    if EVERYONE in scopes:
        return "everyone"
    return "; ".join(" in ".join(filter(None, [", ".join(s.divisions or ()), s.building])) for s in scopes)


def _bears_on_the_outcome(incident: Incident, event: events.Event) -> bool:
    if isinstance(event, events.TagPlaced):
        member = incident.carrier(event.tag)
        return bool(member and "reentry" in member.standing.flags)
    return isinstance(
        event,
        events.ReentryAllowed | events.Confirmed | events.ReportedMissing | events.MaydayDeclared
        | events.RitDeployed | events.MaydayResolved | events.StrategyChanged | events.Transported
        | events.RitRecalled | events.GapFound,
    )  # fmt: skip


def _report(event: events.Event, line: Line) -> Report | None:
    match event:
        case events.Reported():
            wrong = "" if event.count == event.expected else " (wrong)"
            count = "none given" if event.count is None else f"{event.count} of {event.expected}{wrong}"
            return Report(line, event.subject, count, event.position or "", event.status or "")
        case events.UnitReportedOutside():
            return Report(line, event.unit, "none given", event.position or "", "Says that it is outside")
    return None


def _members(incident: Incident, results: tuple[events.Result, ...], now: float, state: str) -> list[MemberResult]:
    """Status and evidence are the journal's own words; the rest is how the member stood at that entry."""
    found = []
    for result in results:
        member = incident.members[result.id]
        f, sighting = member.now, member.standing.sighting
        # A result that was recorded under earlier rules stands, whatever these would have made of its evidence.
        seen_at = sighting.at if sighting and is_seen(f) else result.at if result.status == "seen" else None
        conflict = member.standing.conflict and state != "complete"
        building = f.where.building if f.where else None
        found.append(MemberResult(result, f.division, building, seen_at, conflict, last_known(member, now)))
    return sorted(found, key=lambda member: (not member.flagged, member.accounted, member.result.status == "confirmed"))

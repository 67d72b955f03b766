"""Everyone who was on scene, and when each was inside.

This is hindsight: late evidence stands at the time that it was heard, and undone taps are left out.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from accountability.core import events
from accountability.core.entry import Entry
from accountability.core.facts import Facts
from accountability.core.incident import Incident, Member
from accountability.core.stints import latest_fix
from accountability.reports.record.lines import Line

SpanKind = Literal["inside", "door", "outside", "unaccounted"]
_LEADERS_FIRST = ("chief", "officer", "safety_officer", "investigator", "driver")


@dataclass(slots=True)
class Span:
    kind: SpanKind
    since: float
    until: float
    began: str  # such as "in by Side A"
    ended: str = ""  # empty if it lasted to the end of the record


@dataclass(frozen=True)
class Person:
    id: str
    name: str
    role: str
    unit: str | None
    agency: str | None
    arrived_at: float
    released_at: float | None
    tags: list[str]
    remark: str
    spans: list[Span]

    @property
    def stays(self) -> list[Span]:
        return [span for span in self.spans if span.kind in ("inside", "door")]

    @property
    def inside_s(self) -> float:
        """Inside or in a doorway: neither is out."""
        return sum(span.until - span.since for span in self.stays)


@dataclass
class CheckIn:
    """One arrival: a company, or people who join one later."""

    t: float
    unit: str
    agency: str | None
    leader: str
    count: int
    assignment: str = ""


def people(incident: Incident, entries: Iterable[tuple[Entry, Line]], end_t: float) -> list[Person]:
    replaced = {(entry.event.replaces, entry.t) for entry, _ in entries if isinstance(entry.event, events.Arrived)}
    position = {unit: number for number, unit in enumerate(incident.units)}
    members = sorted(incident.everyone(), key=lambda m: (position.get(m.unit or "", len(position)), m.arrived_at))
    return [
        Person(
            id=member.id,
            name=member.name,
            role=member.role.replace("_", " "),
            unit=member.unit,
            agency=incident.units[member.unit].agency if member.unit else None,
            arrived_at=member.arrived_at,
            released_at=member.released_at,
            tags=member.tags,
            remark="listed, but not riding" if (member.id, member.released_at) in replaced else _remark(member),
            spans=_spans(member, end_t if member.released_at is None else member.released_at),
        )
        for member in members
    ]


def check_ins(incident: Incident, entries: Iterable[tuple[Entry, Line]]) -> list[CheckIn]:
    found: list[CheckIn] = []
    for entry, line in entries:
        match event := entry.event:
            case events.Arrived(replaces=None) if event.unit:
                leaders = (p.name for role in _LEADERS_FIRST for p in event.members if p.role == role)
                agency = event.agency or incident.units[event.unit].agency
                found.append(CheckIn(entry.t, event.unit, agency, next(leaders, ""), len(event.members)))
            case events.Assigned() if not line.undone_by:
                for check_in in found:
                    if check_in.unit == event.unit and not check_in.assignment:
                        check_in.assignment = f"{event.division}: {event.task}"
    return found


def _remark(member: Member) -> str:
    if member.left and isinstance(member.left.event, events.Dismissed):
        return "dismissed: nobody carried this tag"
    if member.stray:
        return "found by tag; never checked in"
    return "never named" if member.unnamed else "" if member.tags else "no tag"


def _spans(member: Member, end_t: float) -> list[Span]:
    spans: list[Span] = []
    running: dict[SpanKind, Span] = {}
    for mark, facts in member.timeline.history():
        holding = _holding(facts)
        for kind in running.keys() - holding.keys():
            span = running.pop(kind)
            span.until, span.ended = mark.at, _how_it_ended(kind, facts)
        for kind in holding.keys() - running.keys():
            running[kind] = Span(kind, mark.at, max(mark.at, end_t), holding[kind])
            spans.append(running[kind])
    return sorted(spans, key=lambda span: (span.since, span.kind))


def _holding(s: Facts) -> dict[SpanKind, str]:
    holding: dict[SpanKind, str] = {} if s.place == "unknown" else {s.place: latest_fix(s).how}
    if s.status == "unaccounted":
        why = s.evidence()[0]
        holding["unaccounted"] = "no answer in time" if why == "none" else why
    return holding


def _how_it_ended(kind: SpanKind, s: Facts) -> str:
    if kind != "unaccounted":
        return latest_fix(s).how
    return s.evidence()[0] if s.accounted else "no longer flagged"

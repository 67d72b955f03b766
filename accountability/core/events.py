"""What happened, as the journal stores it. Fields may be added with defaults; none may change its meaning."""

from dataclasses import dataclass, field
from typing import Any, ClassVar, Literal, dataclass_transform

from accountability.core.commands import Place, ReceiverRole
from accountability.core.directory import MemberRole, Person
from policies.schema import Policy

JOURNAL_FORMAT = 2  # format 1 knew nothing of the hazard zone

Status = Literal["waiting", "seen", "confirmed", "unaccounted"]
NoticeKind = Literal["tag_reissued", "two_incidents", "old_server"]


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
class Event:
    """Each kind is a frozen dataclass, which the journal names in snake case."""

    name_in_journal: ClassVar[str]

    def __init_subclass__(cls) -> None:
        dataclass(frozen=True)(cls)
        cls.name_in_journal = "".join(f"_{c.lower()}" if c.isupper() else c for c in cls.__name__)[1:]
        EVENTS[cls.name_in_journal] = cls


EVENTS: dict[str, type[Event]] = {}


@dataclass(frozen=True, slots=True)
class Result:
    """How one member stood when a PAR ended, and on what evidence."""

    id: str
    name: str
    unit: str | None
    status: Status
    place: Place
    evidence: str
    at: float | None


class Opened(Event):
    name: str
    address: str
    policy: Policy
    format: int = JOURNAL_FORMAT


class ReceiverPlaced(Event):
    id: str
    role: ReceiverRole
    post: str
    calibration: dict[str, Any] | None = None


class ReceiverRemoved(Event):
    id: str


class ReceiverHealthChanged(Event):
    id: str
    ok: bool
    at: float


class TagPlaced(Event):
    tag: str
    place: Literal["inside", "door", "outside"]
    at: float
    since: float
    post: str
    via: Literal["portal", "zone", "command_post"]
    evidence: str
    grade: Literal["passage", "loud", "middling", "doubt"] = "loud"  # docs/tracker.md says what each is
    unheard: tuple[float, float] | None = None  # its latest long silence, while this post worked


class TagFellSilent(Event):
    """Only a loud tag had put the member outside, and it is loud no longer."""

    member: str


class StrayFound(Event):
    """A tag that nobody checked in now counts as a member."""

    person: Person
    department_tag: bool


class Arrived(Event):
    unit: str | None  # None for volunteers, who come one by one
    members: tuple[Person, ...]
    agency: str | None = None
    replaces: str | None = None
    unnamed: tuple[str, ...] = ()


class Assigned(Event):
    unit: str
    members: tuple[str, ...]
    division: str
    task: str
    rescue: bool
    clear: bool | None = None  # the officer's word for the place
    building: str | None = None
    on_air: bool = True
    fresh_air: bool = False
    count: int | None = None
    at_pump: tuple[str, ...] = ()  # drivers who stay behind


class Moved(Event):
    member: str
    unit: str
    others: tuple[str, ...] = ()


class Identified(Event):
    member: str
    name: str
    role: MemberRole
    unit: str | None


class Dismissed(Event):
    member: str


class Released(Event):
    unit: str | None
    members: tuple[str, ...]
    count: int | None = None


class Transported(Event):
    member: str
    to: str
    mayday: str | None  # which this ends


class TagIssued(Event):
    member: str
    tag: str


class TagMarkedLost(Event):
    member: str
    tag: str


class OrderGiven(Event):
    """Opens PAR number `par`. `divisions` is None for everyone. `replaced` records a PAR that was still open."""

    kind: str
    name: str
    par: int
    divisions: tuple[str, ...] | None
    at_risk: tuple[str, ...]
    report_to: str | None
    leave: bool
    given_by: str
    replaced: tuple[Result, ...] | None = None
    building: str | None = None


class MusterMoved(Event):
    place: str


class ParCalled(Event):
    par: int
    divisions: tuple[str, ...] | None
    replaced: tuple[Result, ...] | None = None


class TimeRanOut(Event):
    at: float
    unaccounted: tuple[str, ...]


class ParEnded(Event):
    par: int
    state: Literal["complete", "incomplete"]
    reason: str | None
    results: tuple[Result, ...]


class ReentryAllowed(Event):
    mode: str | None
    plan: str | None
    building: str | None = None


class Reported(Event):
    """A report on `members`. A unit's officer may vouch for them with no count; a supervisor may not."""

    subject: str
    of: Literal["unit", "division"]
    members: tuple[str, ...]
    count: int | None
    expected: int
    position: str | None
    status: str | None
    clear: bool | None = None  # the officer's word for the position


class UnitReportedOutside(Event):
    unit: str
    position: str | None


class Confirmed(Event):
    member: str


class CheckedIn(Event):
    member: str
    at: float
    tag: str | None = None


class ReportedMissing(Event):
    member: str


class PlacedByHand(Event):
    member: str
    place: Place


class MaydayDeclared(Event):
    mayday: str
    member: str | None
    name: str | None
    unit: str | None
    last_known: str | None


class MaydayUpdated(Event):
    mayday: str
    member: str | None
    details: dict[str, str] = field(default_factory=dict)


class RitDeployed(Event):
    mayday: str
    unit: str
    members: tuple[str, ...]
    division: str
    building: str | None = None
    count: int | None = None


class RitRecalled(Event):
    unit: str
    members: tuple[str, ...]


class MaydayResolved(Event):
    mayday: str
    member: str | None
    outcome: str
    out: bool | None = None  # the officer's word, over what the outcome seems to say


class AirRead(Event):
    members: tuple[str, ...]
    psi: float


class CylindersChanged(Event):
    members: tuple[str, ...]


class BenchmarkReached(Event):
    name: str
    label: str


class RescueDeclared(Event):
    on: bool


class CallTimed(Event):
    at: float


class GapFound(Event):
    why: str
    commands_lost: bool  # not only sightings


class Noticed(Event):
    kind: NoticeKind
    text: str


class StepTicked(Event):
    step: str
    checklist: str
    role: str
    text: str


class HornChosen(Event):
    unit: str


class SignalSounded(Event):
    signal: str | None


class HazardReported(Event):
    text: str
    reporter: str | None


class Acknowledged(Event):
    notice: str


class SupervisorNamed(Event):
    division: str
    member: str


class CommandTransferred(Event):
    to: str


class StrategyChanged(Event):
    mode: str


class Noted(Event):
    text: str


class Undone(Event):
    entry: int
    what: str


class Closed(Event):
    pass

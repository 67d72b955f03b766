"""What happened, as the journal stores it. Fields may be added with defaults; none may change its meaning.

An event carries its verdict, so the fold never has to judge it. Journals before format 3 lack those fields, and
`old_form` fills them in as they are read.
"""

from dataclasses import MISSING, dataclass, field
from typing import Any, ClassVar, Literal, Self, dataclass_transform

from accountability.core.commands import OfficerPost, Place, Progress, ReceiverRole
from accountability.core.directory import MemberRole, Person, Qualification
from policies.schema import Policy, Zone

JOURNAL_FORMAT = 3  # format 1 knew nothing of the hazard zone, and format 2 stored no verdicts

Status = Literal["waiting", "seen", "confirmed", "unaccounted"]
NoticeKind = Literal["tag_reissued", "two_incidents", "old_server", "badge_of_missing"]

# What a right count says of one member. `leaving` is not out yet, and `here` is wherever the board has them.
# `still out` is for someone who has been outside all along: it answers for them, and changes nothing else.
Saying = Literal["out", "in", "leaving", "here", "still out"]
# How a crew that is already in gets to a new place. Where nobody has said, it may be either.
Way = Literal["indoors", "by the door"]


def _for_the_record(default: Any = MISSING) -> Any:
    """A field that describes the moment and decides nothing. Two events that differ only in these are one verdict."""
    return field(default=default, compare=False)


@dataclass_transform(frozen_default=True, field_specifiers=(field, _for_the_record))
class Event:
    """Each kind is a frozen dataclass, which the journal names in snake case."""

    name_in_journal: ClassVar[str]

    def __deepcopy__(self, _: object) -> Self:
        return self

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
    beacon: str | None = None  # the reference beacon that it misses, while its node says that it works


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
    may_be_aloft: bool = False  # it is as faint at the portal as a tag on the roof or at a window would be


class PortalLearnt(Event):
    """What a portal has learnt from crews going in. It is the tracker's, and the rules pass it over."""

    post: str
    levels: dict[str, list[float]]


class TagFellSilent(Event):
    """Only a loud tag had put the member outside, and it is loud no longer."""

    member: str


class StrayFound(Event):
    """A tag that nobody checked in now counts as a member."""

    person: Person
    department_tag: bool


class Assigned(Event):
    unit: str
    members: tuple[str, ...]
    division: str
    task: str
    rescue: bool
    clear: bool | None = None  # in the old form, the officer's word for the place
    building: str | None = None
    on_air: bool = True
    fresh_air: bool = False
    count: int | None = None
    at_pump: tuple[str, ...] = ()  # in the old form, drivers who stay behind
    zone: Zone = "hazard"
    rest: bool = False
    since_s: float = 0
    pump: bool = False
    by_number: bool = False
    way: Way | None = None
    alias: str | None = None  # in the old form, the name by which an order also knows the place
    ends_stints: bool = False  # in the old form, sending a crew outside said that it was out
    sayings: tuple[Saying, ...] = ()  # of the count, for each member in turn
    waits_s: float = 0  # how long the count waits for a tag that has not come out yet


class Arrived(Event):
    unit: str | None  # None for volunteers, who come one by one
    members: tuple[Person, ...]
    agency: str | None = None
    replaces: str | None = None
    unnamed: tuple[str, ...] = ()
    en_route: bool = False
    called: str | None = None  # the company's name in its own agency, where `unit` had to differ
    displaces: str | None = None  # the new name of a neighbour's company that had this one
    joins: Assigned | None = None  # rule 11: those who now work where the company does
    go_in: tuple[str, ...] = ()  # or who are inside with it, where it went in unsent


class Moved(Event):
    member: str
    unit: str
    others: tuple[str, ...] = ()
    joins: Assigned | None = None
    go_in: tuple[str, ...] = ()


class Identified(Event):
    member: str
    name: str
    role: MemberRole
    unit: str | None
    joins: Assigned | None = None
    go_in: tuple[str, ...] = ()


class Qualified(Event):
    member: str
    qualification: Qualification


class Dismissed(Event):
    member: str


class Released(Event):
    unit: str | None
    members: tuple[str, ...]
    count: int | None = None
    overrules: tuple[str, ...] = ()  # those whom earlier rules let go, and these would not


class Transported(Event):
    member: str
    to: str
    mayday: str | None  # which this ends
    name: str | None = _for_the_record(default=None)
    unit: str | None = _for_the_record(default=None)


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
    replaced: tuple[Result, ...] | None = _for_the_record(default=None)
    building: str | None = None
    closes: bool = False  # rule 7: sending any crew to these places is a re-entry
    aliases: tuple[str, ...] = ()  # see `Assigned.alias`
    report_to_alias: str | None = None


class MusterMoved(Event):
    place: str


class ParCalled(Event):
    par: int
    divisions: tuple[str, ...] | None
    replaced: tuple[Result, ...] | None = _for_the_record(default=None)
    aliases: tuple[str, ...] = ()


class TimeRanOut(Event):
    at: float
    unaccounted: tuple[str, ...]


class ParEnded(Event):
    par: int
    state: Literal["complete", "incomplete"]
    reason: str | None
    results: tuple[Result, ...] = _for_the_record()


class ReentryAllowed(Event):
    mode: str | None
    plan: str | None
    building: str | None = None
    defensive: bool = False
    other_orders_stand: bool = False


class Reported(Event):
    """A report on `members`. A unit's officer may vouch for them with no count; a supervisor may not."""

    subject: str
    of: Literal["unit", "division"]
    members: tuple[str, ...]
    count: int | None
    expected: int
    position: str | None
    status: str | None
    clear: bool | None = None  # in the old form, the officer's word for the position
    zone: Zone | None = None  # None in the old form, whose reports put no crew anywhere
    sayings: tuple[Saying, ...] = ()  # for each member in turn
    trouble: bool = False
    injury: bool = False
    low_air: bool = False
    by_supervisor: bool = False
    alias: str | None = None  # of the position
    waits_s: float = 0


class HeardFrom(Event):
    who: str | None  # None for command itself
    members: tuple[str, ...]
    conditions: tuple[str, ...] = ()
    needs: tuple[str, ...] = ()
    victims: int = 0
    trouble: bool = False
    injury: bool = False
    low_air: bool = False


class NeedMet(Event):
    need: str
    what: str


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
    mayday: str = _for_the_record()
    member: str | None
    name: str | None = _for_the_record()
    unit: str | None = _for_the_record()
    last_known: str | None = _for_the_record()
    alias: str | None = None


class MaydayUpdated(Event):
    mayday: str
    member: str | None
    details: dict[str, str] = field(default_factory=dict)
    division: str | None = None
    progress: Progress | None = None
    name: str | None = _for_the_record(default=None)
    unit: str | None = _for_the_record(default=None)


class RitDeployed(Event):
    mayday: str
    unit: str
    members: tuple[str, ...]
    division: str
    building: str | None = None
    count: int | None = None
    way: Way | None = None
    alias: str | None = None
    sayings: tuple[Saying, ...] = ()


class RitRecalled(Event):
    unit: str
    members: tuple[str, ...]


class MaydayResolved(Event):
    mayday: str
    member: str | None
    outcome: str
    out: bool | None = None  # the officer's word, which the old form may leave out
    ending: Literal["out", "not out", "false alarm"] = "not out"
    injury: bool = False
    low_air: bool = False
    name: str | None = _for_the_record(default=None)
    unit: str | None = _for_the_record(default=None)


class AirRead(Event):
    members: tuple[str, ...]
    psi: float


class CylindersChanged(Event):
    members: tuple[str, ...]


class BenchmarkReached(Event):
    name: str
    label: str
    division: str | None = None


class RescueDeclared(Event):
    on: bool
    admits_rescuers: bool = False  # rule 7 then treats a rescue crew as it does while a member is owed


class CallTimed(Event):
    at: float


class FirstArrivalTimed(Event):
    at: float


class CallAttached(Event):
    call_number: str | None = None
    nature: str | None = None
    address: str | None = None
    called_at: float | None = None  # in seconds since the epoch


class GapFound(Event):
    why: str
    commands_lost: bool  # not only sightings


class Noticed(Event):
    kind: NoticeKind
    text: str


class StepTicked(Event):
    step: str
    checklist: str = _for_the_record()
    role: str = _for_the_record()
    text: str = _for_the_record()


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
    members: tuple[str, ...] | None = None


class CommandTransferred(Event):
    to: str
    member: str | None = None


class Appointed(Event):
    post: OfficerPost
    member: str


class StrategyChanged(Event):
    mode: str
    defensive: bool = False


class Noted(Event):
    text: str


class Undone(Event):
    entry: int
    what: str
    voids: tuple[int, ...] = ()  # later taps, such as a release, that would have been refused without that tap


class Closed(Event):
    pass


class Amended(Event):
    """An addition to the record, which may follow the close. The rules pass it over."""

    what: str
    member: str | None = None
    fields: dict[str, str | bool] = field(default_factory=dict)

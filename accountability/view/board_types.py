"""The board, as JSON. Every time is in seconds since the incident opened, on the same clock as `Board.t`."""

from typing import Any, Literal, TypedDict

from accountability.core.commands import Place, Progress, ReceiverRole
from accountability.core.directory import MemberRole, Qualification
from accountability.core.events import Status
from accountability.core.facts import Basis
from accountability.core.rules.flags import Flag
from policies.schema import Demand, Zone

AlertKind = Literal[
    "unaccounted", "reentry", "conflict", "left_behind", "count_mismatch", "badge_of_missing", "air", "injury", "gap",
    "unknown_tag", "no_standby", "alone", "shared_tag", "tag_reissued", "two_incidents", "old_server",
    "not_checked_in", "receiver_down", "hazard", "par_due",
    "rehab_due", "unconfirmed", "elapsed", "slow_tag", "low_battery", "unproven_receiver",
]  # fmt: skip


class PlaceRow(TypedDict):
    division: str
    zone: Zone
    building: str | None


class FactsRow(TypedDict):
    """The part of a member's row that changes only with the journal."""

    zone: Zone | None  # where the member is taken to be
    division: str | None
    assigned: PlaceRow | None  # where they are meant to be
    coming_out: bool  # told to, and not known to have
    since: float | None  # when they came to this place
    by_number: bool  # one of a crew that was split with no names given, so the name may be another's
    resting: bool  # sent to rest
    on_air: bool
    must_leave: bool
    proposal: Literal["went_in", "came_out", "arrived"] | None  # the tap that a tag suggests
    task: str | None
    building: str | None
    bound_for: str | None  # told to go there, and not known to have
    at_pump: bool  # a driver who did not go in with the company
    rescue: bool
    place: Place
    rests_on: Basis | None  # what has the member in the building, if anything does
    status: Status | None
    flags: list[Flag]
    due_at: float | None  # when the member's own time to answer runs out
    post: str | None  # the last post that placed the member
    placed_at: float | None  # when the place last changed
    said_at: float | None  # when a person last gave the place, changed or not
    assigned_at: float | None
    inside_since: float | None
    owes_post: bool  # must report to the command post, and is not yet confirmed
    at_post: bool  # last placed by the command post's receiver
    rest_since: float | None


class MemberRow(FactsRow):
    id: str
    name: str
    role: MemberRole
    qualification: Qualification
    unit: str | None  # None for a volunteer, or someone known only by a tag
    last_known: str
    heard_at: float | None  # a tag's newest evidence of it
    tagged: bool
    unnamed: bool
    stray: Literal["stranger", "department"] | None
    supervisor: str | None  # a member's id
    heard_from_at: float | None  # the crew's last message
    conditions: list[str]  # and what it said
    hint: str | None  # what a tag suggests, where that is too little to count
    air_alarm_at: float | None  # an estimate
    cylinders: int  # used so far
    rest: Literal["due", "resting", "ready"] | None


class CrewRow(TypedDict):
    id: str  # its alerts' `group`
    members: list[str]  # those still in the building
    units: list[str]
    zone: Zone
    division: str | None
    task: str | None
    building: str | None
    since: float
    air_alarm_at: float | None  # its worst member's
    air: Literal["ok", "amber", "low"] | None


class AwayRow(TypedDict):
    id: str
    name: str
    unit: str | None
    to: str
    at: float


class BenchmarkRow(TypedDict):
    name: str
    label: str
    at: float | None


class LaneRow(PlaceRow):
    rest: bool
    supervisor: str | None  # a member's id
    benchmarks: list[BenchmarkRow]  # those reached at this place
    withdrawn: bool


class UsualLane(TypedDict):
    division: str
    zone: Zone
    rest: bool


class NeedRow(TypedDict):
    id: str
    what: str
    who: str | None
    at: float


class CallView(TypedDict):
    call_number: str | None
    nature: str | None
    address: str | None


class WrongCount(TypedDict):
    count: int
    expected: int
    members: list[str]


class UnitRow(TypedDict):
    unit: str
    agency: str | None
    members: list[str]
    arrived_at: float | None  # None while it is on its way
    assigned_at: float | None
    position: str | None
    status: str | None
    reported_at: float | None
    outside_at: float | None  # the officer's "we are outside", ahead of the PAR
    miscount: WrongCount | None


class DivisionRow(TypedDict):
    name: str
    interior: bool
    clear: bool
    supervisor: str | None
    status: str | None
    reported_at: float | None


class ReceiverRow(TypedDict):
    id: str
    role: ReceiverRole
    post: str
    ok: bool
    calibrated: bool
    proven: bool
    beacon: str | None  # the reference beacon that it does not hear, if that is why it is down


class OrderView(TypedDict):
    kind: str
    name: str
    signal_s: float | None
    given_at: float
    divisions: list[str] | None
    at_risk: list[str]
    report_to: str | None
    leave: bool
    equipment: str
    needs_mode: bool
    needs_plan: bool
    asks_plan: bool
    building: str | None
    holds_exterior: bool


class ParView(TypedDict):
    number: int
    state: Literal["open", "filled", "complete", "incomplete"]
    units: list[str]
    routine: bool
    divisions: list[str] | None
    opened_at: float
    due_at: float
    ended_at: float | None
    reason: str | None
    total: int
    counts: dict[Status, int]
    blocked: str | None  # why `complete` would be refused now


class Alert(TypedDict):
    kind: AlertKind
    subject: str | None
    text: str
    action: str
    group: str | None  # alerts of one kind and group are one crew's
    notice: str | None  # what `acknowledge` takes


def alert(
    kind: AlertKind, subject: str | None, text: str, action: str, group: str | None = None, notice: str | None = None
) -> Alert:
    return {"kind": kind, "subject": subject, "text": text, "action": action, "group": group, "notice": notice}


class Crewmate(TypedDict):
    id: str
    name: str
    place: Place
    last_known: str


class MaydayField(TypedDict):
    label: str
    value: str


class ProgressRow(TypedDict):
    what: Progress
    at: float


class MaydayView(TypedDict):
    id: str
    member: str | None
    declared_at: float
    location: str | None  # as the caller gave it
    division: str | None
    progress: list[ProgressRow]
    fields: list[MaydayField]  # LUNAR, or the policy's own format
    crewmates: list[Crewmate]
    rit: list[str]


class StepView(TypedDict):
    step: str  # what `tick` takes
    role: str
    text: str
    say: str
    signal: str | None
    optional: bool
    done_at: float | None
    done_by: str | None


class Checklist(TypedDict):
    id: str
    kind: Literal["order", "par", "missing", "mayday", "closing"]
    title: str
    steps: list[StepView]


class Sounding(TypedDict):
    signal: str
    started_at: float


class LogLine(TypedDict):
    entry: int
    t: float
    by: str
    text: str
    undoable: bool


class PolicyView(TypedDict):
    name: str
    title: str
    words: dict[str, str]
    evidence: str
    mayday_format: str
    name_on_radio: bool
    divisions: list[str]
    lanes: list[UsualLane]  # each of those, in the zone in which it starts
    interior: list[str]  # those of `divisions` that are inside the structure
    clear: list[str]  # those that are clear of the hazard zone
    air: dict[str, Any]  # as in the policy
    rest: dict[str, Any]
    count: str
    position: Demand
    status: Demand
    routine_from: str
    tasks: list[str]
    modes: list[str]
    defensive_modes: list[str]
    orders: list[dict[str, Any]]  # kind, name, summary, scope, leave, given_by, horn, place
    signals: dict[str, dict[str, Any]]  # each as in the policy, with its `length_s`


class Board(TypedDict):
    seq: int
    history: str  # a tap gives this back with `seq`
    t: float
    started_at: float  # the first arrival, from which the incident's clock runs
    name: str
    address: str
    closed: bool
    policy: PolicyView
    commander: str | None
    posts: dict[str, str]  # the ids of those in command, operations and safety
    strategy: str | None
    defensive: bool
    plan: str | None
    earlier_rules: bool  # the journal was begun under them, and is drawn under today's
    call: CallView | None
    called_at: float | None
    rescue_declared: bool
    order: OrderView | None  # the gravest, with the scope of all
    orders: list[OrderView]
    par: ParView | None
    par_due_at: float | None
    members: list[MemberRow]  # those inside or at a door first; then the most at risk
    units: list[UnitRow]  # in calling order
    crews: list[CrewRow]
    lanes: list[LaneRow]  # the policy's, then others in the order of their first use
    in_hazard_zone: int
    in_building: int
    needs: list[NeedRow]  # those that are open
    victims: int
    away: list[AwayRow]
    buildings: list[str]
    benchmarks: list[BenchmarkRow]
    notes: list[str]
    divisions: list[DivisionRow]
    receivers: list[ReceiverRow]
    alerts: list[Alert]  # the most urgent first
    maydays: list[MaydayView]
    checklists: list[Checklist]
    horn_unit: str | None
    sounding: Sounding | None
    log: list[LogLine]  # people's latest commands, newest first


class TagDetail(TypedDict):
    tag: str
    place: Place
    post: str | None
    heard_at: float | None
    evidence: str | None
    lost: bool
    overruled: bool


class TimelineLine(TypedDict):
    t: float
    text: str
    place: Place
    status: Status | None


class MemberDetail(TypedDict):
    member: MemberRow
    tags: list[TagDetail]
    inside_s: float  # in all, so far
    evidence: str  # what the status rests on
    timeline: list[TimelineLine]

"""The state of one incident: a fold over its journal."""

import copy
from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass, field
from math import inf
from typing import Literal, NamedTuple, Self

from accountability.core import events
from accountability.core.commands import Progress
from accountability.core.directory import MemberRole, Qualification
from accountability.core.entry import Entry
from accountability.core.facts import Facts
from accountability.core.rules import status
from accountability.core.rules.clocks import Clocks, reckon
from accountability.core.scope import EVERYONE, MAIN_BUILDING, Assignment, Order, Par
from accountability.core.timeline import Mark, Timeline
from policies.schema import Policy, Zone

LOG_LINES = 30

# The entry that first listed a member, and their place in it. It stays the same when the journal is folded again.
MemberNumber = tuple[int, int]


class Heard(NamedTuple):
    at: float
    conditions: tuple[str, ...]


@dataclass(eq=False)
class Member:
    id: str
    name: str
    role: MemberRole
    arrived_at: float
    timeline: Timeline
    number: MemberNumber
    unit: str | None = None
    companies: tuple[tuple[float, str], ...] = ()  # each that the member has been in, and from when
    qualification: Qualification = "interior"
    tags: list[str] = field(default_factory=list)
    stray: Literal["stranger", "department"] | None = None  # known only by a tag that nobody checked in
    unnamed: bool = False
    supervisor: str | None = None  # the id of the member who answers for this one's crew
    heard: Heard | None = None  # the crew's last message
    left: Entry | None = None  # the release, dismissal or transport

    def __deepcopy__(self, memo: dict[int, object]) -> Self:
        twin = copy.copy(self)
        twin.timeline, twin.tags = self.timeline.__deepcopy__(memo), list(self.tags)
        return twin

    @property
    def now(self) -> Facts:
        return self.timeline.now

    @property
    def standing(self) -> status.Standing:
        return self.timeline.derived(_standing)

    @property
    def clocks(self) -> Clocks:
        return self.timeline.derived(reckon)

    @property
    def released_at(self) -> float | None:
        return self.left.t if self.left else None

    @property
    def label(self) -> str:
        return f"{self.name} ({self.unit})" if self.unit else self.name

    def unit_at(self, at: float) -> str | None:
        return next((unit for since, unit in reversed(self.companies) if since <= at), None)


def _standing(f: Facts, _: Policy) -> status.Standing:
    return status.standing(f)


class Unit(NamedTuple):
    name: str
    agency: str | None
    arrived_at: float | None  # None while it is on its way
    called: str | None = None  # its name in its own agency, where that differs


class Lane(NamedTuple):
    """One place in one zone."""

    division: str
    zone: Zone
    building: str | None = None


@dataclass(eq=False)
class Mayday:
    id: str
    declared_at: float
    by: str
    member: Member | None = None
    aliases: set[str] = field(default_factory=set)
    details: dict[str, str] = field(default_factory=dict)
    located: tuple[float, str] | None = None  # when the caller last said where they are, and the place
    progress: list[tuple[Progress, float]] = field(default_factory=list)
    rit: list[str] = field(default_factory=list)
    ended: bool = False

    @property
    def division(self) -> str | None:
        return self.located[1] if self.located else None


class Notice(NamedTuple):
    """An alert that stands until someone acknowledges it."""

    kind: Literal["hazard", "injury", "gap"] | events.NoticeKind
    text: str


class Need(NamedTuple):
    what: str
    who: str | None
    at: float


class Elapsed(NamedTuple):
    name: str
    minutes: float


class LogLine(NamedTuple):
    """One tap."""

    entry: Entry
    text: str
    undoable: bool


@dataclass
class Incident:
    name: str
    address: str
    policy: Policy
    format: int = events.JOURNAL_FORMAT
    seq: int = 1
    closed: bool = False

    common: Timeline = field(init=False)  # what bears on everyone; each member's timeline starts as a copy
    members: dict[str, Member] = field(default_factory=dict)
    gone: list[Member] = field(default_factory=list)
    # Dictionaries serve as ordered sets. The last three are kept in step with whoever an entry has touched.
    touched: dict[Member, None] = field(default_factory=dict)
    sought: dict[Member, None] = field(default_factory=dict)
    lapsing: dict[Member, None] = field(default_factory=dict)  # outside only while a tag stays loud
    due: dict[Member, float] = field(default_factory=dict)  # when the time to answer runs out
    units: dict[str, Unit] = field(default_factory=dict)
    lanes: dict[Lane, bool] = field(default_factory=dict)  # those that have been used, and whether for rest
    called_clear: dict[str, bool] = field(default_factory=dict)  # the old form's memory of the officer's word
    carriers: dict[str, Member] = field(default_factory=dict)  # by tag; released members stay in it
    former_carriers: dict[str, list[tuple[float, Member]]] = field(default_factory=dict)  # each with until when
    loose_tags: dict[str, list[Mark]] = field(default_factory=dict)  # history, in case someone turns out to carry one
    badge_check_ins: dict[str, list[float]] = field(default_factory=dict)

    receivers: dict[str, events.ReceiverPlaced] = field(default_factory=dict)
    down_since: dict[str, float] = field(default_factory=dict)
    missed_beacons: dict[str, str | None] = field(default_factory=dict)  # by receiver, as of when it went down

    musters: dict[Order, str] = field(default_factory=dict)  # where its crews now report, if that has moved
    pars: list[Par] = field(default_factory=list)
    last_whole_par_at: float | None = None
    maydays: dict[str, Mayday] = field(default_factory=dict)
    mayday_ids: set[str] = field(default_factory=set)  # an undone mayday's too, so that none is used twice

    reports: list[Entry] = field(default_factory=list)  # since the latest PAR opened
    par_cause: str | None = None  # what has happened since then that calls for another
    benchmarks: list[Entry] = field(default_factory=list)
    needs: dict[str, Need] = field(default_factory=dict)
    victims: int = 0

    commander: str | None = None
    posts: dict[str, Member] = field(default_factory=dict)  # command, operations and safety
    supervisors: dict[str, Member] = field(default_factory=dict)  # by place
    strategy: str | None = None
    plan: str | None = None
    call: events.CallAttached | None = None
    called_at: float | None = None
    first_arrival_at: float | None = None  # where that was before the board was opened
    rescue: events.RescueDeclared | None = None  # while one is declared
    rescue_declared_at: float = 0
    horn_unit: str | None = None
    sounding: tuple[str, float] | None = None
    notices: dict[str, Notice] = field(default_factory=dict)
    last_hazard: str | None = None
    hazard_reporter: str | None = None
    acknowledged: set[str] = field(default_factory=set)
    ticks: dict[str, Entry] = field(default_factory=dict)

    log: deque[LogLine] = field(default_factory=lambda: deque(maxlen=LOG_LINES))

    def __post_init__(self) -> None:
        self.common = Timeline(self.policy, ())

    def copy(self) -> Self:
        """One that can be folded further without changing this. Whatever never changes is shared."""
        return copy.deepcopy(self, {id(self.policy): self.policy})

    @property
    def orders(self) -> tuple[Order, ...]:
        return self.common.now.scene.orders

    @property
    def order(self) -> Order | None:
        """The gravest of those that stand; of equals, the latest."""
        return max(
            self.orders,
            key=lambda o: (o.is_evacuation, o.scope == EVERYONE and o.is_evacuation, o.given.par),
            default=None,
        )

    def report_to(self, order: Order) -> str | None:
        return self.musters.get(order, order.given.report_to)

    @property
    def par(self) -> Par | None:
        return self.pars[-1] if self.pars else None

    @property
    def open_par(self) -> Par | None:
        return self.par if self.par and not self.par.ended else None

    @property
    def is_defensive(self) -> bool:
        return self.common.now.scene.defensive_since is not None

    def elapsed_notice(self, now: float) -> Elapsed | None:
        """The latest reminder of the time, where the procedure asks for them."""
        every_s = self.policy.par.elapsed_notice_s
        if not every_s:
            return None
        count = int((now - (self.called_at or self.first_arrival_at or 0)) // every_s)
        return Elapsed(f"elapsed-{count}", count * every_s / 60) if count else None

    def everyone(self) -> list[Member]:
        """Every member who has been on scene."""
        return [*self.members.values(), *self.gone]

    def member(self, id: str) -> Member | None:
        """On scene, or else gone: a tap that comes late may be about someone who has left since."""
        return self.members.get(id) or next((member for member in reversed(self.gone) if member.id == id), None)

    def named(self, ids: Iterable[str]) -> list[Member]:
        return [member for id in ids if (member := self.member(id))]

    def on_scene_at(self, at: float) -> list[Member]:
        leaving = events.Released, events.Transported
        left_since = (m for m in self.gone if m.left and isinstance(m.left.event, leaving) and m.left.t > at)
        return [*self.members.values(), *(member for member in left_since if member.id not in self.members)]

    def crew(self, unit: str, at: float = inf) -> list[Member]:
        """A company as it is, or as it was."""
        if at == inf:
            return [member for member in self.members.values() if member.unit == unit]
        return [member for member in self.on_scene_at(at) if member.unit_at(at) == unit]

    def carrier(self, tag: str) -> Member | None:
        member = self.carriers.get(tag)
        return member if member and not member.left else None

    def carrier_at(self, tag: str, at: float) -> Member | None:
        """Who had it then, on scene or not."""
        former = (member for until, member in self.former_carriers.get(tag, ()) if at < until)
        return next(former, self.carriers.get(tag))

    def standing_maydays(self) -> list[Mayday]:
        return [mayday for mayday in self.maydays.values() if not mayday.ended]

    def mayday_of(self, member: Member) -> Mayday | None:
        return next((mayday for mayday in self.standing_maydays() if mayday.member is member), None)

    def divisions(self) -> list[str]:
        """Those in use, then the policy's own, then any other that has been used."""
        assigned = [place.division for place in self._places_in_use()]
        used = (lane.division for lane in self.lanes)
        return list(dict.fromkeys([*assigned, *self.supervisors, *self.policy.places.divisions, *used]))

    def buildings(self) -> list[str]:
        """Empty while there is only the one."""
        has_others = any(lane.building for lane in self.lanes)
        named = [place.building for place in self._places_in_use()] if has_others else []
        others = [name for name in (*named, *(order.scope.building for order in self.orders)) if name]
        return list(dict.fromkeys([MAIN_BUILDING, *others])) if others else []

    def _places_in_use(self) -> list[Assignment]:
        return [place for member in self.members.values() for place in member.timeline.derived(_places)]


def _places(f: Facts, _: Policy) -> list[Assignment]:
    return [place for place in (f.where, f.assignment) if place]


def same_name(name: str, known: Iterable[str]) -> str | None:
    """The known spelling of a unit or division, whatever the letter case."""
    return next((other for other in known if other.casefold() == name.casefold()), None)

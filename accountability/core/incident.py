"""The state of one incident: a fold over its journal."""

from collections import deque
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import count
from typing import Literal, NamedTuple

from accountability.core import events
from accountability.core.clocks import Clocks, reckon
from accountability.core.directory import MemberRole, Qualification
from accountability.core.entry import Entry
from accountability.core.facts import Facts
from accountability.core.scope import EVERYONE, MAIN_BUILDING, Assignment, Order, Par
from accountability.core.timeline import Mark, Timeline
from policies.places import names_hazard_zone
from policies.schema import Policy

LOG_LINES = 30


@dataclass(eq=False)
class Member:
    id: str
    name: str
    role: MemberRole
    arrived_at: float
    timeline: Timeline
    number: int = field(default_factory=count().__next__)  # lists keep the order of arrival
    unit: str | None = None
    listed_by: int = 0  # the last entry that named the member, or their company
    qualification: Qualification = "interior"
    tags: list[str] = field(default_factory=list)
    stray: Literal["stranger", "department"] | None = None  # known only by a tag that nobody checked in
    unnamed: bool = False
    left: Entry | None = None  # the release, dismissal or transport

    @property
    def now(self) -> Facts:
        return self.timeline.now

    @property
    def clocks(self) -> Clocks:
        return self.timeline.derived(reckon)

    @property
    def released_at(self) -> float | None:
        return self.left.t if self.left else None

    @property
    def label(self) -> str:
        return f"{self.name} ({self.unit})" if self.unit else self.name


class Unit(NamedTuple):
    name: str
    agency: str | None
    arrived_at: float


@dataclass(eq=False)
class Mayday:
    id: str
    calls: list[int]  # journal entries: two officers may call the same one
    declared_at: float
    by: str
    member: Member | None = None
    details: dict[str, str] = field(default_factory=dict)
    rit: list[str] = field(default_factory=list)
    ended: bool = False


class Notice(NamedTuple):
    """An alert that stands until someone acknowledges it."""

    kind: Literal["hazard", "injury", "gap"] | events.NoticeKind
    text: str


class Undoable(NamedTuple):
    text: str
    revert: Callable[[], object]
    still_possible: Callable[[], bool]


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
    carriers: dict[str, Member] = field(default_factory=dict)  # by tag; released members stay in it
    former_carriers: dict[str, list[tuple[float, Member]]] = field(default_factory=dict)  # each with until when
    loose_tags: dict[str, list[Mark]] = field(default_factory=dict)  # history, in case someone turns out to carry one
    badge_check_ins: dict[str, list[float]] = field(default_factory=dict)

    receivers: dict[str, events.ReceiverPlaced] = field(default_factory=dict)
    down_since: dict[str, float] = field(default_factory=dict)

    last_order: Order | None = None  # outlives its end, for the closing checklist
    pars: list[Par] = field(default_factory=list)
    last_whole_par_at: float = 0
    maydays: dict[str, Mayday] = field(default_factory=dict)

    # By journal entry, so that undoing one takes it out.
    reports: dict[int, Entry] = field(default_factory=dict)  # since the latest PAR opened
    par_causes: dict[int, str] = field(default_factory=dict)  # likewise
    zones: dict[int, tuple[str, bool]] = field(default_factory=dict)  # a place, and whether the officer calls it clear
    benchmarks: dict[int, Entry] = field(default_factory=dict)

    commander: str | None = None
    strategy: str | None = None
    plan: str | None = None
    called_at: float | None = None
    rescue_declared: bool = False
    supervisors: dict[str, Member] = field(default_factory=dict)
    horn_unit: str | None = None
    sounding: tuple[str, float] | None = None
    notices: dict[str, Notice] = field(default_factory=dict)
    last_hazard: str | None = None
    hazard_reporter: str | None = None
    acknowledged: set[str] = field(default_factory=set)
    ticks: dict[str, Entry] = field(default_factory=dict)

    log: deque[tuple[Entry, str]] = field(default_factory=lambda: deque(maxlen=LOG_LINES))
    undoable: dict[int, Undoable] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.common = Timeline(self.policy, ())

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

    @property
    def par(self) -> Par | None:
        return self.pars[-1] if self.pars else None

    @property
    def open_par(self) -> Par | None:
        return self.par if self.par and not self.par.ended else None

    def everyone(self) -> list[Member]:
        """Every member who has been on scene."""
        return [*self.members.values(), *self.gone]

    def crew(self, unit: str) -> list[Member]:
        return [member for member in self.members.values() if member.unit == unit]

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
        """Those in use, then the policy's own."""
        assigned = [a.division for m in self.members.values() for a in (m.now.where, m.now.assignment) if a]
        return list(dict.fromkeys([*assigned, *self.supervisors, *self.policy.places.divisions]))

    def buildings(self) -> list[str]:
        """Empty while there is only the one."""
        named = [a.building for m in self.members.values() for a in (m.now.where, m.now.assignment) if a]
        others = [name for name in (*named, *(order.scope.building for order in self.orders)) if name]
        return list(dict.fromkeys([MAIN_BUILDING, *others])) if others else []

    def is_clear(self, place: str, said: bool | None = None) -> bool:
        """Rule 11: by the officer's word, now or before; else by the policy, or as where crews are ordered out to."""
        earlier = (clear for name, clear in reversed(self.zones.values()) if same_name(place, [name]))
        if (said := next(earlier, None) if said is None else said) is not None:
            return said
        mustering = (order.report_to or "" for order in self.orders if order.given.leave)
        return self.policy.places.is_clear(place) or bool(same_name(place, mustering) and not self.is_known(place))

    def assignment(self, given: events.Assigned, at: float) -> Assignment:
        clear = self.is_clear(given.division, given.clear)
        return Assignment(given.division, given.task, at, clear, given.rescue, given.building, given.on_air)

    def is_known(self, place: str) -> bool:
        """As a part of the hazard zone, not just as words that somebody typed."""
        in_use = (f.sent_in.division for member in self.members.values() if (f := member.now).sent_in)
        listed = same_name(place, [*self.policy.places.divisions, *in_use])
        return bool(listed or self.policy.places.is_interior(place) or names_hazard_zone(place))


def same_name(name: str, known: Iterable[str]) -> str | None:
    """The known spelling of a unit or division, whatever the letter case."""
    return next((other for other in known if other.casefold() == name.casefold()), None)

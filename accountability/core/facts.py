"""What is known of one member at one moment. The package `rules` says how it changes, and what follows from it."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple, Self

from accountability.core.commands import Place
from accountability.core.directory import MemberRole
from accountability.core.events import Saying
from accountability.core.notes import Notes
from accountability.core.scope import Assignment, Order, Par, Scope
from policies.schema import Zone

NOT_OUT = ("inside", "door")

Basis = Literal["assignment", "tag", "word"]


class Stint(NamedTuple):
    """A stay in the building, in the hazard zone or indoors. A move within it ends one stint and begins the next."""

    sent: Assignment | None  # None for someone who went in unsent
    began_at: float
    rests_on: Basis
    rescue: bool = False  # rule 7: a rescuer, who may stay in under an order to leave
    ended_at: float | None = None
    ended_by: Basis | None = None
    lapses: bool = False  # only a loud tag says that it is over
    moved_to: Assignment | None = None  # where the crew may be by now, such as the place that it was withdrawn to
    times_told: int = 0  # how many of the member's assignments it takes into account
    head_start_s: float = 0  # its clocks began this long before the board was told

    @property
    def zone(self) -> Zone:
        return self.sent.zone if self.sent else "hazard"

    @property
    def on_air(self) -> bool:
        return self.sent is None or (self.sent.zone == "hazard" and self.sent.on_air)


class Fix(NamedTuple):
    """A place, since when, and on what evidence."""

    place: Place
    at: float
    how: str  # such as "in by Side A"


class TagState(NamedTuple):
    fix: Fix
    post: str
    via: str
    side: Place  # the last of inside and outside, so that a pause at the door does not hide a passage
    loud: bool = False
    doubt: bool = False  # `door` only for want of a clear signal outside, as when its owner walks away
    came_out_at: float | None = None
    came_out_by: str | None = None  # the portal, if it passed one
    overruled: bool = False  # a person has since placed the member elsewhere


class Call(NamedTuple):
    """The member is in the PAR."""

    due_at: float | None  # None once the clock has stopped
    rescue: bool = False  # a rescuer's clock, which the PAR's end does not stop
    heard_from: bool = False  # counted since, if only from inside


class Miscount(NamedTuple):
    subject: str
    counted: int
    expected: int
    trouble: str = ""  # what the crew said, if it was marked as trouble


class Counted(NamedTuple):
    """A right count, as it bears on one member."""

    how: str
    says: Saying
    numbered: bool = True  # not just "Engine 1 has PAR"
    position: str | None = None
    zone: Zone | None = None  # where it is stated, the count puts the member at `position`
    waits_s: float = 0
    alias: str | None = None


class Situation(NamedTuple):
    """What holds for the whole scene."""

    par: Par | None = None
    par_open: bool = False
    evidence_from: float = 0  # rules 2 and 13: the PAR's opening, or a gap since
    orders: tuple[Order, ...] = ()
    searching: bool = False
    defensive_since: float | None = None


class Cylinder(NamedTuple):
    """The last that was known of it."""

    fresh_at: float
    read_at: float
    psi: float
    psi_per_s: float
    rated: tuple[float, float]  # the time and pressure from which the next rate is reckoned


def is_badge(tag: str) -> bool:
    return tag.startswith("badge:")


@dataclass
class Facts:
    role: MemberRole | None = None  # None while not on scene
    in_command: bool = False
    scene: Situation = field(default_factory=Situation)
    notes: Notes = field(default_factory=Notes)

    told: Assignment | None = None  # the last that command gave
    times_told: int = 0
    waiting_since: float = 0  # when the member was first given the place that they have now
    assignment: Assignment | None = None  # that, or the place from which the crew has reported since
    stints: tuple[Stint, ...] = ()
    tags: dict[str, TagState] = field(default_factory=dict)
    lost: frozenset[str] = frozenset()
    word: Fix | None = None  # where a person last put the member
    place: Place = "unknown"  # what all of those come to, and since when
    placed_at: float = 0

    ordered_out: tuple[Order, ...] = ()
    call: Call | None = None
    last_miscount: Miscount | None = None
    last_count_ahead: Counted | None = None  # the last that said "out" while a tag had yet to come out

    cylinders: tuple[Cylinder, ...] = ()
    rest_since: float | None = None
    rested_at: float | None = None

    def copy(self) -> Self:
        twin = object.__new__(type(self))
        twin.__dict__ = self.__dict__ | {"tags": self.tags.copy(), "notes": self.notes.copy()}
        return twin

    @property
    def stint(self) -> Stint | None:
        """The one under way."""
        return self.stints[-1] if self.stints and self.stints[-1].ended_at is None else None

    @property
    def in_hazard_zone(self) -> bool:
        return (stint := self.stint) is not None and stint.zone == "hazard"

    def was_in_since(self, at: float) -> bool:
        return bool(self.stints) and (self.stint is not None or (self.stints[-1].ended_at or 0) >= at)

    @property
    def sent_in(self) -> Assignment | None:
        return None if self.assignment is None or self.assignment.clear else self.assignment

    @property
    def where(self) -> Assignment | None:
        """Rule 11: until a stint ends, where the member was sent, whatever has been said since."""
        stint = self.stint
        return (stint and stint.sent) or self.assignment

    def is_within(self, scope: Scope) -> bool:
        """Whether the scope takes in anywhere that the member may be. Someone who is inside unsent may be anywhere."""
        stint, where = self.stint, self.where
        if self.place == "inside" and (where is None or where.clear):
            return True
        if stint and stint.moved_to and scope.covers(stint.moved_to):
            return True
        return scope.covers(where) or scope.covers(self.assignment)

    @property
    def at_pump(self) -> bool:
        return bool(self.assignment and self.assignment.pump and not self.stint)

    @property
    def division(self) -> str | None:
        return where.division if (where := self.where) else None

    @property
    def task(self) -> str | None:
        return where.task if (where := self.where) else None

    @property
    def inside_since(self) -> float | None:
        since = None
        for stint in reversed(self.stints):
            if stint.ended_at != since:
                break
            since = stint.began_at
        return since

    @property
    def tags_not_out(self) -> dict[str, TagState]:
        """A badge is left out: nobody taps it while running for the door."""
        return {
            tag: state
            for tag, state in self.tags.items()
            if state.fix.place in NOT_OUT and not (state.overruled or tag in self.lost or is_badge(tag))
        }

    @property
    def newest_tag(self) -> TagState | None:
        """The one that last placed the member."""
        return max((self.tags_not_out or self.tags).values(), key=lambda state: state.fix.at, default=None)

    @property
    def due_at(self) -> float | None:
        return self.call.due_at if self.call else None

"""What is known of one member at one moment, and the status that follows. rules.py says how it changes."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple, Self

from accountability.core.commands import Place
from accountability.core.directory import MemberRole
from accountability.core.events import Status
from accountability.core.scope import AT_THE_PUMP, Assignment, Order, Par, Scope

NOT_OUT = ("inside", "door")

Basis = Literal["assignment", "tag", "word"]
Flag = Literal["mayday", "missing", "reentry", "late", "conflict", "miscount", "left_behind"]
_UNACCOUNTED: dict[Flag, str] = {
    "mayday": "mayday",
    "missing": "reported missing",
    "reentry": "went in",
    "late": "none",
}


class Stint(NamedTuple):
    """A stay in the hazard zone. A move within it ends one stint and begins the next."""

    sent: Assignment | None  # None for someone who went in unsent
    began_at: float
    rests_on: Basis
    rescue: bool = False  # rule 7's licence
    ended_at: float | None = None
    ended_by: Basis | None = None
    lapses: bool = False  # only a loud tag says that it is over
    moved_to: str | None = None  # where in the hazard zone the crew last said that it was, or was withdrawn to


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


class Evidence(NamedTuple):
    at: float
    how: str
    in_person: bool  # by name or at the command post, not as one of a count


class Call(NamedTuple):
    """The member is in the PAR."""

    due_at: float | None  # None once the clock has stopped
    rescue: bool = False  # a rescuer's clock, which the PAR's end does not stop
    heard_from: bool = False  # counted since, if only from inside


class Miscount(NamedTuple):
    subject: str
    counted: int
    expected: int
    trouble: str = ""  # words that put even a right count in doubt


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
    scene: Situation = field(default_factory=Situation)

    assignment: Assignment | None = None
    stints: tuple[Stint, ...] = ()
    tags: dict[str, TagState] = field(default_factory=dict)
    lost: frozenset[str] = frozenset()
    word: Fix | None = None  # where a person last put the member
    place: Place = "unknown"  # what all of those come to, and since when
    placed_at: float = 0

    ordered_out: tuple[Order, ...] = ()
    call: Call | None = None
    sighting: Evidence | None = None  # a tag outside
    answer: Evidence | None = None
    flags: dict[Flag, float] = field(default_factory=dict)  # each with when it was raised
    miscount: Miscount | None = None

    cylinders: tuple[Cylinder, ...] = ()
    rest_since: float | None = None
    rested_at: float | None = None

    def copy(self) -> Self:
        twin = object.__new__(type(self))
        twin.__dict__ = self.__dict__ | {"tags": self.tags.copy(), "flags": self.flags.copy()}
        return twin

    # Where

    @property
    def stint(self) -> Stint | None:
        """The one under way."""
        return self.stints[-1] if self.stints and self.stints[-1].ended_at is None else None

    @property
    def sent_in(self) -> Assignment | None:
        return None if self.assignment is None or self.assignment.clear else self.assignment

    @property
    def where(self) -> Assignment | None:
        """Rule 11: until a stint ends, where the member was sent, whatever has been said since."""
        stint = self.stint
        return (stint and stint.sent) or self.assignment

    def is_within(self, scope: Scope) -> bool:
        """Wherever the member may be: where they were sent, are to go, or have moved to."""
        stint, where = self.stint, self.where
        moved = stint and stint.moved_to and where and where._replace(division=stint.moved_to)
        unsent = self.place == "inside" and not (where and not where.clear)
        return unsent or scope.covers(where) or scope.covers(self.assignment) or bool(moved and scope.covers(moved))

    @property
    def at_pump(self) -> bool:
        return bool(self.assignment and self.assignment[:2] == AT_THE_PUMP and not self.stint)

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

    # What is asked of the member

    @property
    def rescuing(self) -> bool:
        """Rule 7's licence: held in the hazard zone, and ready for a rescue crew that stands by."""
        if stint := self.stint:
            return stint.rescue
        return self.scene.searching and bool(self.assignment and self.assignment.rescue) and not self.searched_for

    @property
    def must_leave(self) -> bool:
        return bool(self.ordered_out) and not self.rescuing

    @property
    def due_at(self) -> float | None:
        return self.call.due_at if self.call else None

    @property
    def to_post(self) -> bool:
        return any(self.role in order.kind.command_post_roles for order in self.scene.orders)

    # Status

    @property
    def flagged(self) -> bool:
        return bool(self.flags) and not self.flags.keys().isdisjoint(_UNACCOUNTED)

    @property
    def searched_for(self) -> bool:
        """Only the member's name answers these."""
        return "mayday" in self.flags or "missing" in self.flags

    @property
    def astray(self) -> bool:
        """Not with the company, so where it is sent or says that it is does not hold for this member."""
        return self.stint is not None and (self.searched_for or "left_behind" in self.flags or "conflict" in self.flags)

    @property
    def flagged_at(self) -> float | None:
        return min((at for flag, at in self.flags.items() if flag in _UNACCOUNTED), default=None)

    @property
    def seen(self) -> bool:
        sighting = self.sighting
        if sighting is None or self.place != "outside" or sighting.at < self.placed_at:
            return False
        return sighting.in_person or not self.to_post

    @property
    def radioed_only(self) -> bool:
        """Has answered, and is still awaited at the command post."""
        return bool(self.answer and not self.answer.in_person and self.to_post and not self.seen)

    @property
    def status(self) -> Status | None:
        if self.flagged:
            return "unaccounted"
        if self.call is None:
            return None
        if self.answer:
            return "waiting" if self.scene.par_open and self.radioed_only else "confirmed"
        return "seen" if self.seen else "waiting"

    @property
    def accounted(self) -> bool:
        return self.call is not None and not self.flagged and bool(self.answer or self.seen)

    @property
    def owed(self) -> bool:
        """Someone is still to answer for this member."""
        return bool(self.flags or (self.call and self.call.due_at is not None and not self.accounted))

    @property
    def conflict(self) -> bool:
        """Rule 5: said to be out while a tag is not, or said to be in while a tag is heard outside."""
        if "conflict" in self.flags:
            return True
        stint = self.stint if self.sighting else None
        return bool(stint and stint.rests_on == "word" and self.must_leave)

    def evidence(self) -> tuple[str, float | None]:
        """What the status rests on, and its time."""
        for flag, why in _UNACCOUNTED.items():
            if flag in self.flags:
                return why, None
        found = self.answer or (self.sighting if self.seen else None)
        return (found.how, found.at) if found and self.call else ("none", None)

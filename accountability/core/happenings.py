"""What bears on one member, where the journal's own event is about several, or about the whole scene."""

from typing import Literal, NamedTuple

from accountability.core import events
from accountability.core.directory import MemberRole
from accountability.core.facts import Counted, Miscount
from accountability.core.scope import Assignment, Order, Par
from policies.schema import Zone


class Joined(NamedTuple):
    role: MemberRole


class Left(NamedTuple):
    overrules: bool  # taken off the board while inside: a dismissed tag, or a release under earlier rules


class InCommand(NamedTuple):
    on: bool


class Sent(NamedTuple):
    to: Assignment
    named: bool  # command spoke of this member, who did not merely join the company or stay behind
    ends_stint: bool = False


class HeardInside(NamedTuple):
    """A report that confirms nobody still says that the crew is in the building."""

    position: str | None
    zone: Zone
    is_all_there: bool  # false for a wrong count, since whoever is missing is not at that position


class LeftBehind(NamedTuple):
    """The rest of the crew had come out when it was sent elsewhere, or broken up."""

    alert_at: float


class MaydayCalled(NamedTuple):
    mayday: str


class CallerPlaced(NamedTuple):
    mayday: str
    division: str


class MaydayEnded(NamedTuple):
    mayday: str
    ending: Literal["out", "not out", "false alarm"]
    outcome: str


class OrdersEnded(NamedTuple):
    orders: tuple[Order, ...]


class Searching(NamedTuple):
    on: bool


class Defensive(NamedTuple):
    on: bool


Happening = (
    events.Event | Par | Joined | Left | InCommand | Sent | Counted | Miscount | HeardInside | LeftBehind
    | MaydayCalled | CallerPlaced | MaydayEnded | OrdersEnded | Searching | Defensive
)  # fmt: skip

"""What bears on a member, where the journal's own event does not say it plainly enough."""

from typing import Literal, NamedTuple

from accountability.core import events
from accountability.core.directory import MemberRole
from accountability.core.facts import Miscount
from accountability.core.scope import Assignment, Order, Par

# What a person's words say of where the member is. `here` is wherever the board has them, and `unsure` is a position
# that nobody has called clear or not.
Saying = Literal["out", "in", "not out", "here", "unsure", "nothing"]


class Joined(NamedTuple):
    role: MemberRole


class Left(NamedTuple):
    overrules: bool  # taken off the board while inside: a dismissed tag, or a release under earlier rules


class Sent(NamedTuple):
    to: Assignment
    says_out: bool  # of a clear place: command named this member, who did not merely join the company or stay behind


class Counted(NamedTuple):
    how: str
    says: Saying
    numbered: bool = True  # not just "Engine 1 has PAR"
    position: str | None = None


class LeftBehind(NamedTuple):
    """The rest of the crew had come out when it was sent elsewhere, or broken up."""

    alert_at: float


class MaydayEnded(NamedTuple):
    says: Saying | None  # None: there was no mayday to speak of
    outcome: str


class OrdersEnded(NamedTuple):
    orders: tuple[Order, ...]


class Searching(NamedTuple):
    on: bool


class Defensive(NamedTuple):
    on: bool


Happening = (
    events.Event | Par | Joined | Left | Sent | Counted | LeftBehind | Miscount | MaydayEnded | OrdersEnded | Searching
    | Defensive
)  # fmt: skip

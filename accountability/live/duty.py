"""Whether this process is the server or only holds a copy, and how the other copies stand.

The `standby` package decides all this, and replaces `current` whenever it changes.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, TypedDict

from accountability.live.errors import NotTheServer
from accountability.storage.journal import clock

IN_STEP_S = 2.0
LOST_S = 6.0

Role = Literal["server", "standby", "replaced"]
State = Literal["none", "in_step", "behind", "lost"]
STATES: tuple[State, ...] = ("in_step", "behind", "lost", "none")  # the best first


class CopyView(TypedDict):
    what: str
    state: State
    label: str


class StandbyView(TypedDict):
    role: Role
    term: int
    state: State
    label: str
    copies: list[CopyView]
    urls: list[str]


@dataclass(frozen=True)
class Copy:
    """A standby or a USB stick; or on a standby, its own copy of the server. Times are readings of the clock."""

    what: str
    url: str = ""
    held_at: float = 0.0  # it has all that was stored before this
    heard_at: float = 0.0

    def state(self) -> State:
        now = clock.now()
        return "in_step" if now - self.held_at <= IN_STEP_S else "behind" if now - self.heard_at <= LOST_S else "lost"


@dataclass(frozen=True)
class Duty:
    role: Role = "server"
    term: int = 1
    copies: tuple[Copy, ...] = ()

    @property
    def urls(self) -> list[str]:
        return [copy.url for copy in self.copies if copy.url]

    def view(self) -> StandbyView:
        """Each copy is named, the worst first: a USB stick that is in step must not speak for a lost standby."""
        copies = sorted(map(self._view_of, self.copies), key=lambda copy: -STATES.index(copy["state"]))
        return {
            "role": self.role,
            "term": self.term,
            "state": copies[-1]["state"] if copies else "none",
            "label": "; ".join(copy["label"] for copy in copies) or "No standby",
            "copies": copies,
            "urls": self.urls,
        }

    def _view_of(self, copy: Copy) -> CopyView:
        alike = [other for other in self.copies if other.what == copy.what]
        number = next(number for number, other in enumerate(alike, 1) if other is copy)
        what, state = f"{copy.what} {number}" if len(alike) > 1 else copy.what, copy.state()
        if self.role != "server" and state == "lost":
            return {"what": what, "state": state, "label": "Server lost"}
        return {"what": what, "state": state, "label": f"{what} {state.replace('_', ' ')}"}


current = Duty()
await_copy: Callable[[], None] = lambda: None  # noqa: E731 (returns once a standby in step has all that is stored)
after_pause: Callable[[], None] = lambda: None  # noqa: E731 (finds out whether this server was replaced while it slept)


def is_server() -> bool:
    return current.role == "server"


def check_is_server() -> None:
    if (duty := current).role != "server":
        server = next(iter(duty.urls), None)
        what = "is a standby, and only shows the board" if duty.role == "standby" else "was replaced by its standby"
        raise NotTheServer(f"This computer {what}." + (f" The server is {server}." if server else ""), server)

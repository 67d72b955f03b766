"""Which receiver stood where, and when."""

from dataclasses import dataclass, field
from math import inf
from typing import Literal

from accountability.tracking.calibration import Calibration
from accountability.tracking.coverage import Coverage
from accountability.tracking.lessons import Lessons

Via = Literal["portal", "zone", "command_post"]
VIA: dict[str, Via] = {"inside": "portal", "outside": "portal", "zone": "zone", "command_post": "command_post"}
WAIT_S = 2.5  # a receiver further behind than this is not waited for; what it heard is fitted in later
UNCALIBRATED = Calibration()


@dataclass(eq=False, slots=True)
class Post:
    """A portal, a zone or a command post."""

    name: str
    via: Via
    calibration: Calibration = UNCALIBRATED
    placements: list["Placement"] = field(default_factory=list)
    lessons: Lessons = field(default_factory=Lessons)
    judged_until: float = -inf

    @property
    def is_calibrated(self) -> bool:
        return self.calibration is not UNCALIBRATED

    def worked(self, inside: bool, since: float, until: float) -> bool:
        """Whether a receiver on that side is known to have worked throughout."""
        for placed in self.placements:
            if placed.inside == inside and placed.since <= since and until <= placed.until:  # noqa: SIM102
                if placed.coverage.worked(since, until):
                    return True
        return False

    def working_since(self, at: float) -> float:
        """Since when it has stood and worked on every side, without a break up to `at`; or infinity."""
        sides = {False: inf, True: inf} if self.via == "portal" else {False: inf}
        for placed in self.placements:
            if placed.placed_at <= at <= placed.until:
                since = max(placed.placed_at, placed.coverage.working_since(at))
                sides[placed.inside] = min(sides[placed.inside], since)
        return max(sides.values())

    def complete_until(self, now: float) -> float:
        """The time up to which its receivers have handed over what they heard."""
        complete = now
        for placed in self.placements:
            if placed.until == inf and now - WAIT_S <= placed.coverage.reported_until < complete:
                complete = placed.coverage.reported_until
        return complete


@dataclass(eq=False, slots=True)
class Placement:
    number: int
    post: Post
    inside: bool
    coverage: Coverage
    calibration: Calibration | None
    placed_at: float
    since: float
    until: float = inf


class ReceiverLayout:
    def __init__(self) -> None:
        self.placements: list[Placement] = []
        self.by_receiver: dict[str, list[Placement]] = {}
        self._posts: dict[tuple[Via, str], Post] = {}

    def place(self, receiver: str, role: str, name: str, calibration: Calibration | None, at: float) -> None:
        if role not in VIA:
            raise ValueError(f"a receiver's role is one of {', '.join(VIA)}, not {role!r}")
        post = self._posts.setdefault((VIA[role], name), Post(name, VIA[role]))
        history = self.by_receiver.setdefault(receiver, [])
        last = history[-1] if history else None
        if last and (last.post, last.inside, last.until) == (post, role == "inside", inf):
            last.calibration = calibration
        else:
            self.remove(receiver, at)
            # A receiver is put down first and placed on the board afterwards, so its first placement reaches back.
            coverage, since = (last.coverage, at) if last else (Coverage(), -inf)
            placed = Placement(len(self.placements), post, role == "inside", coverage, calibration, at, since)
            for listing in (self.placements, history, post.placements):
                listing.append(placed)
            # What another layout learnt does not hold. With nothing learnt yet, entries count as far back as sightings.
            post.lessons = Lessons(at if post.lessons.changes else max(since, post.lessons.since))
        _calibrate(post)

    def remove(self, receiver: str, at: float) -> None:
        if (history := self.by_receiver.get(receiver)) and history[-1].until == inf:
            history[-1].until, history[-1].post.lessons = at, Lessons(at)
            _calibrate(history[-1].post)

    def portal(self, name: str) -> Post | None:
        return self._posts.get(("portal", name))

    def find(self, receiver: str, at: float) -> Placement | None:
        for placed in reversed(self.by_receiver.get(receiver, ())):
            if placed.since < at:
                return placed if at <= placed.until else None
        return None


def _calibrate(post: Post) -> None:
    if standing := [placed for placed in post.placements if placed.until == inf]:
        post.calibration = next((p.calibration for p in reversed(standing) if p.calibration), UNCALIBRATED)

"""What is believed of one tag, across every post, and what each post's estimator must offer."""

from dataclasses import dataclass
from math import inf
from typing import Literal, NamedTuple, Protocol, Self

from accountability.tracking.decision import Grade
from accountability.tracking.layout import Post
from accountability.tracking.levels import Readings

Place = Literal["inside", "door", "outside"]


class Assumption(NamedTuple):
    """Whatever was heard up to `at`, the tag was then in this place."""

    place: Place
    at: float
    post: str


@dataclass(slots=True)
class Standing:
    place: Place | None = None
    post: str = ""
    # The tag may be in the structure, so an outside receiver that hears it well may be hearing it through a window.
    went_in: bool = False
    out_at: float = -inf  # when it was last plainly outside, unless it has been inside since
    sent: bool = False  # its owner was sent in, so it went in, whatever has been heard of it
    shared: bool = False  # its readings are those of two devices


class Estimator(Protocol):
    """Judges one tag at one post."""

    @property
    def at(self) -> float:
        """When the newest sighting that supports the last finding was heard."""

    @property
    def since(self) -> float:
        """When the evidence for the last finding began."""

    @property
    def is_clear(self) -> bool:
        """False if the last finding rests on a slight difference held for long."""

    @property
    def due(self) -> float:
        """When to judge again even if nothing more is heard, or infinity."""

    def judge(self, post: Post, at: float, readings: Readings, standing: Standing) -> Place | None:
        """The place that the evidence up to `at` supports, if any. Has no readings when called for being due."""

    def heard_dbm(self, at: float) -> tuple[float, float]:
        """How strongly the inside and the outside hear the tag at that time."""

    def grade(self, leaving: bool) -> Grade:
        """Of its last finding of `outside`, once that is accepted. `leaving`: the tag was not outside until then."""

    def evidence(self) -> str: ...

    def copy(self) -> Self: ...

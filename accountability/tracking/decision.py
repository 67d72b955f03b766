"""What the tracker tells the rest of the system."""

from dataclasses import dataclass
from typing import Literal

Grade = Literal["passage", "loud", "middling", "doubt"]
Span = tuple[float, float]


@dataclass(frozen=True, slots=True)
class Decision:
    """A tag's place, resting on what was heard from `since` to `at`.

    It is either a change of place or fresh evidence for the place that the tag already had.
    """

    tag: str
    place: Literal["inside", "door", "outside"]
    at: float
    since: float
    post: str
    via: Literal["portal", "zone", "command_post"]
    evidence: str  # one short sentence for the board, such as "outside -58 dBm, inside -90 dBm, 14 adverts in 2.0 s"
    # Of an `outside` decision. `passage`: the one at which a tag that came out by this portal reached the yard.
    # `loud`: strong and sustained, as from someone who stands on the ground near the receiver.
    # Of a `door` decision, `doubt`: it is no longer plainly outside, but has not been heard on the sill.
    grade: Grade = "middling"
    # The latest minute or more, since the tag was last inside, in which this post worked and nothing heard the tag.
    unheard: Span | None = None

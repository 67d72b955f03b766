"""Two devices that send one id, as tags left on their factory settings do."""

from dataclasses import dataclass
from math import inf

from accountability.tracking.levels import Levels
from accountability.tracking.tuning import FLICKER_DB, FLICKERS, OVERLAP_S, PAUSE_S, ZONE_DBM

MOST_SENDERS = 4


class Senders:
    """A rotating address gives way to the next and never returns. Two that are in use at once are two devices."""

    def __init__(self) -> None:
        self._spans: dict[int, list[float]] = {}

    def shows_twins(self, sender: int, at: float) -> bool:
        spans = self._spans
        if (span := spans.get(sender)) is None:
            if len(spans) >= MOST_SENDERS:
                del spans[min(spans, key=lambda known: spans[known][1])]
            spans[sender] = [at, at]
            return False
        if at > span[1]:
            span[1] = at
        elif at < span[0]:
            span[0] = at
        return len(spans) > 1 and any(
            other is not span and min(other[1], span[1]) - max(other[0], span[0]) >= OVERLAP_S
            for other in spans.values()
        )


@dataclass(slots=True)
class Flicker:
    """For a node that does not say who sent what: adverts that are plainly inside and plainly outside, by turns."""

    _is_inside: bool = False
    _turned_at: float = -inf
    _turns: int = 0

    def shows_twins(self, levels: Levels) -> bool:
        inside, outside = levels.inside_reading, levels.outside_reading
        # A missed reading shows nothing: two nodes may only have stamped one advert differently.
        if not FLICKER_DB <= abs(inside - outside) < inf or max(inside, outside) < ZONE_DBM:
            return False
        if (inside > outside) != self._is_inside:
            self._turns = self._turns + 1 if levels.at - self._turned_at <= PAUSE_S else 0
            self._is_inside, self._turned_at = inside > outside, levels.at
        return self._turns >= FLICKERS

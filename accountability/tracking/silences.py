"""The long spells in which no receiver heard a tag: it was somewhere else, so it did not merely lie on the rig."""

from dataclasses import dataclass
from math import inf

from accountability.tracking.decision import Span
from accountability.tracking.layout import Post
from accountability.tracking.tuning import SILENCE_S

MOST_SILENCES = 4


@dataclass(slots=True)
class Silences:
    heard_at: float = inf  # or may have been heard, by a tracker whose memory is gone
    spans: tuple[Span, ...] = ()

    def hear(self, at: float) -> None:
        if at > self.heard_at:
            if at - self.heard_at >= SILENCE_S:
                self.spans = ((self.heard_at, at), *self.spans[: MOST_SILENCES - 1])
            self.heard_at = at

    def witnessed_by(self, post: Post) -> Span | None:
        for since, until in self.spans:
            if until - (start := max(since, post.working_since(until))) >= SILENCE_S:
                return round(start, 3), until
        return None

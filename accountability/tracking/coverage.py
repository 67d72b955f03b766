"""When a receiver is known to have worked."""

from bisect import bisect_left, bisect_right
from math import inf

SEAM_S = 0.25  # spans that abut on a node's clock may part a little on ours
MOST_SPANS = 1000


class Coverage:
    def __init__(self) -> None:
        self.reported_until = -inf
        self._starts: list[float] = []
        self._ends: list[float] = []

    def worked(self, since: float, until: float) -> bool:
        index = bisect_right(self._starts, since)
        return index > 0 and self._ends[index - 1] >= until

    def working_since(self, at: float) -> float:
        """When the unbroken spell of work that takes in `at` began, or infinity."""
        index = bisect_right(self._starts, at)
        return self._starts[index - 1] if index and self._ends[index - 1] >= at else inf

    def report(self, since: float, until: float, ok: bool) -> float:
        """Take in a span; a later word overrules an earlier one. Gives the earliest time that changed, or infinity."""
        self.reported_until = max(self.reported_until, until)
        changed = self._join(since, until) if ok else self._cut(since, until)
        del self._starts[:-MOST_SPANS], self._ends[:-MOST_SPANS]
        return changed

    def _join(self, since: float, until: float) -> float:
        if self.worked(since, until):
            return inf
        first, last = bisect_left(self._ends, since - SEAM_S), bisect_right(self._starts, until + SEAM_S)
        changed = self._ends[first] if first < last and self._starts[first] <= since else since
        self._starts[first:last] = [min([since, *self._starts[first:last]])]
        self._ends[first:last] = [max([until, *self._ends[first:last]])]
        return changed

    def _cut(self, since: float, until: float) -> float:
        first, last = bisect_right(self._ends, since), bisect_left(self._starts, until)
        if first >= last or since == until:
            return inf
        start, end = self._starts[first], self._ends[last - 1]
        kept = [(a, b) for a, b in ((start, since), (until, end)) if a < b]
        self._starts[first:last], self._ends[first:last] = [a for a, _ in kept], [b for _, b in kept]
        return max(since, start)

"""The last minute of acknowledged batches. A server that dies may not have passed them on to its standby."""

from collections import deque

from scanners.parcel import Parcel

KEEP_S = 60.0
LIKELY_LOST_S = 5.0
MOST_SIGHTINGS = 200_000  # a backlog is acknowledged far faster than it was heard


class Recent:
    def __init__(self) -> None:
        self._kept: deque[tuple[float, Parcel]] = deque()
        self._sightings = 0

    def keep(self, parcel: Parcel, now: float) -> None:
        """The minute ends at the last acknowledgement, however long it then is until a takeover."""
        self._kept.append((now, Parcel(parcel.clock, parcel.batch)))
        self._sightings += parcel.sightings
        while now - self._kept[0][0] > KEEP_S or self._sightings > MOST_SIGHTINGS:
            self._sightings -= self._kept.popleft()[1].sightings

    def take(self) -> list[Parcel]:
        """All of them, with the last few seconds first: a standby that was in step has the rest."""
        kept, self._kept, self._sightings = self._kept, deque(), 0
        return [parcel for _, parcel in sorted(kept, key=lambda each: kept[-1][0] - each[0] > LIKELY_LOST_S)]

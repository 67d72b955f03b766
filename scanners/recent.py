"""The last minute of acknowledged batches. A server that dies may not have passed them on to its standby."""

from collections import deque
from collections.abc import Iterator

from scanners.parcel import Parcel

KEEP_S = 60.0
LIKELY_LOST_S = 5.0
MOST_BYTES = 4 * 2**20  # a backlog is acknowledged far faster than it was heard


class Recent:
    def __init__(self) -> None:
        self._kept: deque[tuple[float, bytes]] = deque()
        self._bytes = 0

    def keep(self, parcel: Parcel, now: float) -> None:
        """The minute ends at the last acknowledgement, however long it then is until a takeover."""
        self._kept.append((now, packed := parcel.pack()))
        self._bytes += len(packed)
        while now - self._kept[0][0] > KEEP_S or self._bytes > MOST_BYTES:
            self._bytes -= len(self._kept.popleft()[1])

    def take(self) -> Iterator[Parcel]:
        """All of them, with the last few seconds first: a standby that was in step has the rest."""
        kept, self._kept, self._bytes = self._kept, deque(), 0
        in_order = sorted(kept, key=lambda each: kept[-1][0] - each[0] > LIKELY_LOST_S)
        return (Parcel.unpack(packed, 0) for _, packed in in_order)

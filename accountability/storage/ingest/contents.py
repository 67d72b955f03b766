"""A batch as it is stored: checked, and with what it takes to put it on the server's clock."""

import zlib
from collections.abc import Iterator, Sequence
from itertools import repeat
from typing import NamedTuple

from pydantic_core import from_json, to_json

from accountability.errors import ParboardError
from accountability.storage.ingest.offset import Offset

FORMAT = 2  # the first had no `senders` and no `proven`


class Cover(NamedTuple):
    """A receiver's state through a span. With `ok`, all that it heard in the span has been handed over."""

    receiver: str
    since: float
    until: float
    ok: bool


class Contents(NamedTuple):
    closed_at: float  # on the node's clock, as the sightings' times are
    offset_s: float | None  # added to those, it gives the server's clock
    bounds: Offset | None
    sightings: Sequence[tuple[str, str, float, float]]  # receiver, tag, RSSI, time
    covers: Sequence[Cover]  # on the server's clock
    batteries: dict[str, int]
    senders: Sequence[int] = ()  # one for each sighting, or none
    proven: Sequence[str] = ()  # receivers whose covers rest on a reference beacon that their node watches

    def heard(self) -> Iterator[tuple[tuple[str, str, float, float], int]]:
        """Each sighting with its sender, which is 0 if it is not known."""
        return zip(self.sightings, self.senders or repeat(0), strict=False)

    def receivers(self) -> set[str]:
        return {sighting[0] for sighting in self.sightings} | {cover.receiver for cover in self.covers}

    def span(self) -> tuple[float, float] | tuple[None, None]:
        if self.offset_s is None:
            return None, None
        times = [self.closed_at, *(sighting[3] for sighting in self.sightings)]
        since = min([min(times) + self.offset_s, *(cover.since for cover in self.covers)])
        return since, max(times) + self.offset_s

    def pack(self) -> bytes:
        # Named tuples take six times as long to write as plain ones.
        plain = self._replace(sightings=[sighting[:] for sighting in self.sightings])
        return bytes([FORMAT]) + zlib.compress(to_json(tuple(plain)), level=1)

    @classmethod
    def unpack(cls, body: bytes | memoryview) -> "Contents":
        if body[0] > FORMAT:
            raise ParboardError("these sightings were stored by a newer Parboard; upgrade to read them")
        closed_at, offset_s, bounds, sightings, covers, *rest = from_json(zlib.decompress(body[1:]))
        return cls(closed_at, offset_s, bounds and Offset(*bounds), sightings, [Cover(*c) for c in covers], *rest)

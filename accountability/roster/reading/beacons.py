"""A beacon listed by both its address and its frame. From the factory, a whole box of them has the same frame."""

from collections import defaultdict
from contextlib import suppress

from accountability.roster.reading.cells import Cells
from accountability.roster.reading.result import Reading

_FRAMES = ("ibeacon:", "eddystone:", "altbeacon:")


class Beacons:
    def __init__(self, reading: Reading) -> None:
        self._reading = reading
        self._from_the_factory: set[str] = set()

    def survey(self, rows: list[Cells]) -> None:
        addresses = defaultdict(set)
        for cells in rows:
            with suppress(ValueError):
                tags = cells.tags() if cells.may_have_several_tags() else []
                for frame in (tag for tag in tags if tag.startswith(_FRAMES) and _address(tags)):
                    addresses[frame].add(_address(tags))
        # Two alike among many that differ is more likely a slip, which is refused as one tag on two people.
        least = 2 if len(addresses) == 1 else 3
        self._from_the_factory = {
            frame for frame, seen in addresses.items() if len(seen) >= least or frame.endswith(":0:0")
        }

    def tags(self, cells: Cells) -> list[str]:
        tags = cells.tags()
        for frame in self._from_the_factory.intersection(tags):
            if not _address(tags):
                raise ValueError(f"{frame} is a factory setting that other beacons share: give this one's address")
            self._reading.note(f"{frame} is a factory setting, so the beacons that have it are known by address.")
        return [tag for tag in tags if tag not in self._from_the_factory]


def _address(tags: list[str]) -> str:
    return next((tag for tag in tags if tag.startswith("mac:")), "")

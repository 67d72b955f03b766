"""The fixed addresses that nodes may forward: the roster's, and those of anyone at an open incident."""

from collections.abc import Iterable
from hashlib import sha256

from accountability.live.incidents.loaded import Loaded
from accountability.roster.directory import enrolled_addresses
from scanners.wire import Enrolled


class Enrolment:
    """Every answer to a batch carries the version, so the list is put together only when it may have changed."""

    def __init__(self) -> None:
        self._heads: list[str] = []
        self._on_scene: set[str] = set()
        self._made_from: tuple[str, set[str]] | None = None
        self._enrolled = Enrolled(version="", addresses=[])

    def read(self, held: Iterable[Loaded]) -> Enrolled:
        incidents = [loaded for loaded in held if not loaded.row.closed]
        if (heads := [loaded.row.head for loaded in incidents]) != self._heads:
            tags = (tag for loaded in incidents for tag in loaded.scene.incident.carriers)
            self._heads, self._on_scene = heads, {tag for tag in tags if tag.startswith("mac:")}
        roster = enrolled_addresses()
        if (made_from := (roster.version, self._on_scene)) != self._made_from:
            addresses = sorted(self._on_scene.union(roster.addresses))
            version = sha256(" ".join(addresses).encode()).hexdigest()[:16]
            self._made_from, self._enrolled = made_from, Enrolled(version=version, addresses=addresses)
        return self._enrolled

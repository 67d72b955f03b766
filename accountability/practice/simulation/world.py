"""Runs people and receivers in a building, and gives what the receivers hear."""

from dataclasses import dataclass, field
from random import Random
from typing import NamedTuple

from accountability.practice.simulation.building import Building, Point
from accountability.practice.simulation.channel import LOSS, OFFSET_DB, Link, Receiver
from accountability.practice.simulation.person import Person, Tag

ADVERT_JITTER_S = 0.005


class Sighting(NamedTuple):
    receiver: str
    tag: str
    rssi_dbm: int
    at: float


@dataclass
class _Beacon:
    person: Person
    tag: Tag
    random: Random
    next_at: float
    links: dict[str, Link] = field(default_factory=dict)


class World:
    """The same seed and paths give the same sightings, however time is cut into steps."""

    def __init__(self, building: Building, seed: int | str = 0) -> None:
        self.building = building
        self.now = 0.0
        self._seed = seed
        self._receivers: dict[str, Receiver] = {}
        self._beacons: list[_Beacon] = []

    def add_receiver(self, id: str, point: Point, offset_db: float | None = None, aim: Point | None = None) -> None:
        """Add a receiver, or move it. Its offset, unless given, and its packet loss are drawn from the seed."""
        random = Random(f"{self._seed}/{id}")
        loss, drawn_db = random.uniform(*LOSS), random.uniform(-OFFSET_DB, OFFSET_DB)
        self.remove_receiver(id)
        self._receivers[id] = Receiver(id, point, drawn_db if offset_db is None else offset_db, loss, aim)

    def remove_receiver(self, id: str) -> None:
        self._receivers.pop(id, None)
        for beacon in self._beacons:
            beacon.links.pop(id, None)

    def add_person(self, person: Person) -> Person:
        for tag in person.tags:
            if not 0 < tag.adverts_per_s <= 100:
                raise ValueError(f"{tag.id} must advertise more than 0 and at most 100 times a second")
            random = Random(f"{self._seed}/{tag.id}")
            self._beacons.append(_Beacon(person, tag, random, self.now + random.random() / tag.adverts_per_s))
        return person

    def step(self, until: float) -> list[Sighting]:
        """What was heard since the last step, in order of time."""
        heard = [sighting for beacon in self._beacons for sighting in self._transmit(beacon, until)]
        self.now = max(self.now, until)
        return sorted(heard, key=lambda sighting: sighting.at)

    def _transmit(self, beacon: _Beacon, until: float) -> list[Sighting]:
        for id, receiver in self._receivers.items():
            if id not in beacon.links:
                beacon.links[id] = Link(self.building, receiver, beacon.tag.worn_deg, beacon.random)
        heard = []
        receive = Link.read if beacon.tag.id.startswith("epc:") else Link.advert
        while (at := beacon.next_at) < until:
            pose = beacon.person.pose(at)
            for id, link in beacon.links.items():
                if (rssi_dbm := receive(link, pose)) is not None:
                    heard.append(Sighting(id, beacon.tag.id, rssi_dbm, at))
            beacon.next_at += 1 / beacon.tag.adverts_per_s + beacon.random.uniform(-ADVERT_JITTER_S, ADVERT_JITTER_S)
        return heard

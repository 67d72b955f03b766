"""The receivers of a simulated fire, and two radios to hear tags by."""

import math
from contextlib import suppress
from dataclasses import dataclass
from random import Random
from typing import NamedTuple

from accountability.practice.simulation.building import STOREY_M, Point
from accountability.practice.simulation.trial import Kit, record
from accountability.practice.simulation.world import World
from accountability.tracking.walk import PoorWalk, calibrate
from tests.fires import ground


class Receiver(NamedTuple):
    role: str
    post: str
    point: Point


PORTALS = {"Side A": ground.FRONT, "Side C": ground.BACK}
RECEIVERS = {
    "post": Receiver("command_post", "Command post", ground.COMMAND_POST.spot._replace(z=1)),
    "rehab": Receiver("zone", "Rehab", ground.REHAB.spot._replace(z=1)),
    **{
        f"{post} {role}": Receiver(role, post, point)
        for post, door in PORTALS.items()
        for role, point in zip(("inside", "outside"), ground.HOUSE.building.portal(door), strict=True)
    },
}
KITS = {  # the receivers that may be set down; a portal goes by its post
    "none": (),
    "post": ("post",),
    "rehab": ("rehab",),
    "portal": ("Side A",),
    "all": ("post", "rehab", "Side A", "Side C"),
}


class SimulatedRadio(World):
    """Walls, bodies, fading and loss, as the tracker's own benchmark has them. Each portal has had a walk test."""

    adverts_per_s = 4.0

    def set_down(self, id):
        """Gives the receiver's calibration, unless its walk was refused."""
        role, post, point = RECEIVERS[id]
        if post not in PORTALS:
            return self.add_receiver(id, point)
        kit = Kit.drawn(Random(f"{self._seed} {post}"))
        self.add_receiver(id, point, kit.offsets_db[role == "outside"])
        with suppress(PoorWalk):
            return calibrate(*record(f"{self._seed} {post}", kit, self.adverts_per_s)).calibration.to_json()


@dataclass
class _Beacon:
    wearer: object
    tag: str
    next_at: float
    point: Point | None = None  # for which the levels were worked out
    levels: tuple = ()


class ClearRadio:
    """Levels that follow only from where a tag is, with 2 dB of noise, so that what goes wrong is the rules' fault."""

    adverts_per_s = 2.5

    def __init__(self, building, seed):
        self.now, self._random = 0.0, Random(seed)
        self._receivers, self._beacons = set(), []
        self._roof_m = building.storeys * STOREY_M

    def set_down(self, id):
        self._receivers.add(id)
        self._forget_levels()

    def remove_receiver(self, id):
        self._receivers.remove(id)
        self._forget_levels()

    def add_person(self, wearer):
        self._beacons += [_Beacon(wearer, tag.id, self.now + self._random.random()) for tag in wearer.tags]

    def step(self, until):
        heard, gauss = [], self._random.gauss
        for beacon in self._beacons:
            while (at := beacon.next_at) < until:
                if self._receivers and (point := beacon.wearer.feet(at)) != beacon.point:
                    beacon.point, beacon.levels = point, self._levels(point)
                for id, level_dbm in beacon.levels:
                    heard.append((id, beacon.tag, round(gauss(level_dbm, 2)), at))
                beacon.next_at += 1 / self.adverts_per_s
        self.now = until
        return heard

    def _forget_levels(self):
        for beacon in self._beacons:
            beacon.point, beacon.levels = None, ()

    def _levels(self, point):
        levels = ((id, self._level_dbm(RECEIVERS[id], point)) for id in sorted(self._receivers))
        return [(id, level_dbm) for id, level_dbm in levels if level_dbm > -92]

    def _level_dbm(self, receiver, point):
        metres = math.hypot(point.x - receiver.point.x, point.y - receiver.point.y)
        is_in, aloft = ground.depth_in_m(point) > 0, point.z > 1
        if receiver.role == "inside":
            return -100 if aloft else -52 - 3.5 * metres if is_in else -55 - 5 * metres
        if not is_in and not aloft:
            return -50 - 1.3 * metres if metres < 12 else -66 - 4 * (metres - 12)
        if receiver.role != "outside":
            return -100
        if not aloft:
            return -61 - 8 * math.dist(point, ground.HOUSE.building.near(PORTALS[receiver.post], 0))
        in_sight_m = 18 if point.z >= self._roof_m else 11  # of the yard, from a roof or an upper window
        return -72 if metres < in_sight_m and point.z <= 2 * STOREY_M else -100


RADIOS = {"clear": ClearRadio, "simulated": SimulatedRadio}

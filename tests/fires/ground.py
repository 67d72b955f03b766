"""A simulated fireground: the building, its ways in, and two radios to hear it by. Everyone in it is invented."""

import math
from contextlib import suppress
from random import Random

from accountability.simulation.building import STOREY_M, Building, Opening, Point, window
from accountability.simulation.trial import Kit, record
from accountability.simulation.world import World
from accountability.tracking.walk import PoorWalk, calibrate

FRONT, BACK, SIDE = Opening("A", 5), Opening("C", 11), Opening("D", 15)
LADDER_WINDOW, FRONT_WINDOW = window("B", 14, 1), window("A", 7, 1)
HOUSE = Building(
    16, 20, openings=(FRONT, BACK, SIDE, LADDER_WINDOW, FRONT_WINDOW), partitions_x=(8,), partitions_y=(5, 10, 15)
)
ROOF_M = 2 * STOREY_M
STAIRS = [Point(7, 9), Point(7, 12, STOREY_M)]
COMMAND_POST, REHAB, RIGS, STAGING = Point(-10, -24), Point(34, -22), Point(-7, -27), Point(8, -60)
FRONT_YARD = Point(5, -11)
PORTALS = {"Side A": FRONT, "Side C": BACK}
RECEIVERS = {
    "post": ("command_post", "Command post", COMMAND_POST._replace(z=1)),
    "rehab": ("zone", "Rehab", REHAB._replace(z=1)),
    **{
        f"{post} {role}": (role, post, point)
        for post, door in PORTALS.items()
        for role, point in zip(("inside", "outside"), HOUSE.portal(door), strict=True)
    },
}
DOORS = ("front", "back", "side")


def in_hazard_zone(point):
    """Inside, or on the roof."""
    return 0 < point.x < HOUSE.width_m and 0 < point.y < HOUSE.depth_m


def way_in(way, division):
    """From the front yard to the floor on which a crew works."""
    if way == "roof ladder":
        return [Point(-3, -3), Point(-3, 4), Point(-0.2, 4, ROOF_M), Point(2, 4, ROOF_M)]
    if way == "window":
        return [Point(-3, -3), Point(-3, 14), HOUSE.near(LADDER_WINDOW, 0.2, z=STOREY_M), Point(2, 14, STOREY_M)]
    door, round_the_house = {
        "front": (FRONT, []),
        "back": (BACK, [Point(21, -4), Point(21, 30)]),
        "side": (SIDE, [Point(21, -4)]),
    }[way]
    path = [*round_the_house, *(HOUSE.near(door, out_m) for out_m in (10, 0, -3))]
    return [*path, *STAIRS] if division == "Division 2" else path


def work_spot(division, random):
    z = {"Division 1": 0, "Division 2": STOREY_M, "Roof": ROOF_M}[division]
    if division == "Division 2" and random.random() < 0.25:
        return HOUSE.near(FRONT_WINDOW, -0.6, z=z)
    return Point(random.uniform(2, 14), random.uniform(1 if z == ROOF_M else 7, 14), z)


def near(point, random, metres=2.0):
    return Point(point.x + random.uniform(-metres, metres), point.y + random.uniform(-metres, metres))


class SimulatedRadio(World):
    """Walls, bodies, fading and loss, as the tracker's own benchmark has them. Each portal has had a walk test."""

    adverts_per_s = 4.0

    def __init__(self, seed):
        super().__init__(HOUSE, seed)

    def set_down(self, id):
        """Gives the receiver's calibration, unless its walk was refused."""
        role, post, point = RECEIVERS[id]
        if post not in PORTALS:
            return self.add_receiver(id, point)
        kit = Kit.drawn(Random(f"{self._seed} {post}"))
        self.add_receiver(id, point, kit.offsets_db[role == "outside"])
        with suppress(PoorWalk):
            return calibrate(*record(f"{self._seed} {post}", kit, self.adverts_per_s)).calibration.to_json()


class ClearRadio:
    """Levels that follow only from where a tag is, with 2 dB of noise, so that what goes wrong is the rules' fault."""

    adverts_per_s = 2.5

    def __init__(self, seed):
        self.now, self._random = 0.0, Random(seed)
        self._receivers, self._beacons = {}, []

    def set_down(self, id):
        self._receivers[id] = RECEIVERS[id][2]
        for beacon in self._beacons:
            beacon[3] = None

    def remove_receiver(self, id):
        del self._receivers[id]
        for beacon in self._beacons:
            beacon[3] = None

    def add_person(self, person):
        self._beacons += [[person, tag, self.now + self._random.random(), None, ()] for tag in person.tags]
        return person

    def step(self, until):
        heard, gauss = [], self._random.gauss
        for beacon in self._beacons:
            person, tag, at, was, levels = beacon
            while at < until:
                if (point := person.feet(at)) != was:
                    all_levels = ((id, self._level_dbm(id, where, point)) for id, where in self._receivers.items())
                    was, levels = point, [(id, dbm) for id, dbm in all_levels if dbm > -92]
                heard += [(id, tag.id, round(gauss(dbm, 2)), at) for id, dbm in levels]
                at += 1 / tag.adverts_per_s
            beacon[2:] = at, was, levels
        self.now = until
        return heard

    @staticmethod
    def _level_dbm(id, receiver, point):
        metres = math.hypot(point.x - receiver.x, point.y - receiver.y)
        role, post, _ = RECEIVERS[id]
        is_in, aloft = in_hazard_zone(point), point.z > 1
        if role == "inside":
            return -100 if aloft else -52 - 3.5 * metres if is_in else -55 - 5 * metres
        if role == "outside" and is_in and not aloft:
            return -61 - 8 * math.dist(point, HOUSE.near(PORTALS[post], 0))
        if is_in or aloft:  # a roof or an upper window, in sight of the yard
            return -72 if role == "outside" and metres < (18 if point.z >= ROOF_M else 11) else -100
        return -50 - 1.3 * metres if metres < 12 else -66 - 4 * (metres - 12)

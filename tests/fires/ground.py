"""Two simulated buildings, a house and a tower, with the places at which crews work and the ways that lead there."""

from dataclasses import dataclass
from typing import NamedTuple

from accountability.practice.simulation.building import STOREY_M, Building, Opening, Point, window

WIDTH_M, DEPTH_M = 16, 20
FRONT, BACK, SIDE = Opening("A", 5), Opening("C", 11), Opening("D", 15)
LADDER_WINDOW, FRONT_WINDOW = window("B", 14, 1), window("A", 7, 1)
YARD = Point(5, -11)  # every way starts here


class Place(NamedTuple):
    name: str
    zone: str
    task: str
    storey: int = 0  # for a place in the building
    spot: Point | None = None  # for any other
    rest: bool = False

    @property
    def is_in(self):
        return self.spot is None


COMMAND_POST = Place("Command post", "outside", "Command", spot=Point(-10, -24))
REHAB = Place("Rehab", "outside", "Rehab", spot=Point(34, -22), rest=True)
FRONT_YARD = Place("Side A", "outside", "Standby", spot=YARD)
RIGS = Place("Apparatus", "outside", "Standby", spot=Point(-7, -31))
PUMP = Place("Pump", "outside", "Water supply", spot=Point(-9, -33))
DUMP_SITE = Place("Dump site", "outside", "Water supply", spot=Point(-4, -42))
FILL_SITE = Place("Fill site", "away", "Water supply", spot=Point(-4, -110))
ELSEWHERE = Place("En route", "away", "Responding", spot=Point(-7, -110))


def building_of(storeys):
    openings = FRONT, BACK, SIDE, LADDER_WINDOW, FRONT_WINDOW
    return Building(WIDTH_M, DEPTH_M, storeys, openings, partitions_x=(8,), partitions_y=(5, 10, 15))


@dataclass(frozen=True)
class Site:
    building: Building
    work: tuple[Place, ...]  # in the hazard zone
    rehab: Place
    rit: Place  # where the RIT stands by
    refuge: Place  # where crews that are withdrawn, but not from the building, gather
    posts: tuple[Place, ...] = ()  # jobs indoors, clear of the hazard zone

    def entrances(self, place):
        if place.storey == self.building.storeys:
            return ["roof ladder"]
        return ["front", "front", "front", "back", "side"] + ["window"] * (place.storey == 1)

    def way_to(self, place, entrance):
        """The points that lead from the yard to a place, or to its floor."""
        if not place.is_in:
            return [YARD]
        height_m = place.storey * STOREY_M
        if entrance == "roof ladder":
            return [YARD, Point(-3, -3), Point(-3, 4), Point(-0.2, 4, height_m), Point(2, 4, height_m)]
        if entrance == "window":
            sill = self.building.near(LADDER_WINDOW, 0.2, z=height_m)
            return [YARD, Point(-3, -3), Point(-3, 14), sill, Point(2, 14, height_m)]
        door, round_the_building = {
            "front": (FRONT, []),
            "back": (BACK, [Point(21, -4), Point(21, 30)]),
            "side": (SIDE, [Point(21, -4)]),
        }[entrance]
        way = [YARD, *round_the_building, *(self.building.near(door, out_m) for out_m in (10, 0, -3)), Point(7, 9)]
        for storey in range(place.storey):
            way += [Point(7, 12, (storey + 0.5) * STOREY_M), Point(7, 9, (storey + 1) * STOREY_M)]
        return way

    def spot_at(self, place, random):
        if not place.is_in:
            return Point(place.spot.x + random.uniform(-2, 2), place.spot.y + random.uniform(-2, 2))
        height_m = place.storey * STOREY_M
        if place.storey == 1 and random.random() < 0.25:
            return self.building.near(FRONT_WINDOW, -0.6, z=height_m)
        on_the_roof = place.storey == self.building.storeys
        return Point(random.uniform(2, 14), random.uniform(1 if on_the_roof else 7, 14), height_m)


GROUND_FLOOR = Place("Division 1", "hazard", "Search")
HOUSE = Site(
    building_of(2),
    work=(GROUND_FLOOR, Place("Division 2", "hazard", "Fire attack", 1), Place("Roof", "hazard", "Ventilation", 2)),
    rehab=REHAB,
    rit=FRONT_YARD._replace(task="RIT"),
    refuge=GROUND_FLOOR,
)
STAGING_FLOOR = Place("Staging 6", "indoors", "Standby", 5)
TOWER = Site(
    building_of(12),
    work=(Place("Division 8", "hazard", "Fire attack", 7), Place("Division 9", "hazard", "Search", 8)),
    rehab=Place("Rehab 5", "indoors", "Rehab", 4, rest=True),
    rit=Place("Floor 7", "indoors", "RIT", 6),
    refuge=STAGING_FLOOR,
    posts=(Place("Lobby", "indoors", "Lobby control"), STAGING_FLOOR),
)


def depth_in_m(point):
    """How far within the walls a point is; negative outside. The roof counts as within."""
    return min(point.x, point.y, WIDTH_M - point.x, DEPTH_M - point.y)

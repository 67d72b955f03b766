"""The house, its receivers, and the ways between its places."""

import math
from typing import NamedTuple

from accountability.practice.simulation.building import STOREY_M, Building, Opening, Point, window

FRONT, BACK, WINDOW = Opening("A", 5), Opening("C", 11), window("B", 14)
HOUSE = Building(16, 20, openings=(FRONT, BACK, WINDOW), partitions_x=(8,), partitions_y=(5, 10, 15))
COMMAND_POST = Point(-6, -22, 1)
STAIRS = Point(7, 9)


class Station(NamedTuple):
    node: str
    role: str
    post: str
    point: Point


RECEIVERS = {
    "a-in": Station("Side A node", "inside", "Side A", HOUSE.portal(FRONT)[0]),
    "a-out": Station("Side A node", "outside", "Side A", HOUSE.portal(FRONT)[1]),
    "c-in": Station("Side C node", "inside", "Side C", HOUSE.portal(BACK)[0]),
    "c-out": Station("Side C node", "outside", "Side C", HOUSE.portal(BACK)[1]),
    "post": Station("Command post node", "command_post", "Command post", COMMAND_POST),
}


def way_in(door: Opening, upstairs: bool, seat: int) -> list[Point]:
    """From the yard to where a crew works. `seat` spreads its members out."""
    passage = [HOUSE.near(door, out_m) for out_m in (6, 0, -3)]
    if upstairs:
        return [*passage, STAIRS, STAIRS._replace(y=12, z=STOREY_M), Point(2 + seat % 4, 13, STOREY_M)]
    return [*passage, Point(10 + seat % 4, 8)]


def way_out(door: Opening, start: Point) -> list[Point]:
    down = [STAIRS._replace(y=12, z=STOREY_M), STAIRS] if start.z > 0 else []
    return [*down, *(HOUSE.near(door, out_m) for out_m in (-3, 0, 4))]


def out_of_the_window(start: Point) -> list[Point]:
    """Down a ladder on side B, far from either portal, and round to the street."""
    return [HOUSE.near(WINDOW, -1, z=start.z), HOUSE.near(WINDOW, 3), Point(-12, 10), Point(-12, -16)]


def gather_at(point: Point, seat: int) -> list[Point]:
    """The last steps to a place in a ring round a receiver, facing it."""
    angle = seat * 2.4  # near the golden angle, so that no two stand on the same spot
    return [Point(point.x + away_m * math.cos(angle), point.y + away_m * math.sin(angle)) for away_m in (1.6, 1.0)]

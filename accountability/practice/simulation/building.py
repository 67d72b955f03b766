"""A rectangular building, and what it takes from a radio signal. Lengths are metres.

Side A is the wall along y = 0; B, C and D follow clockwise, as on a fireground.
"""

from dataclasses import dataclass
from typing import Literal, NamedTuple

Side = Literal["A", "B", "C", "D"]
STOREY_M = 3.0
OUTER_WALL_DB, INNER_WALL_DB, FLOOR_DB, GLASS_DB = 12.0, 5.0, 14.0, 3.0


class Point(NamedTuple):
    x: float
    y: float
    z: float = 0.0


@dataclass(frozen=True)
class Opening:
    """A door or window. `along_m` is its middle: x on sides A and C, y on sides B and D."""

    side: Side
    along_m: float
    width_m: float = 1.0
    bottom_m: float = 0.0
    top_m: float = 2.1
    loss_db: float = 0.0


def window(side: Side, along_m: float, storey: int = 0) -> Opening:
    return Opening(side, along_m, 1.4, storey * STOREY_M + 0.7, storey * STOREY_M + 2.2, GLASS_DB)


@dataclass(frozen=True)
class Building:
    """`partitions_x` and `partitions_y` are where inner walls cross the whole building."""

    width_m: float
    depth_m: float
    storeys: int = 2
    openings: tuple[Opening, ...] = ()
    partitions_x: tuple[float, ...] = ()
    partitions_y: tuple[float, ...] = ()

    def contains(self, point: Point) -> bool:
        return 0 < point.x < self.width_m and 0 < point.y < self.depth_m and point.z < self.storeys * STOREY_M

    def near(self, opening: Opening, out_m: float, aside_m: float = 0.0, z: float = 0.0) -> Point:
        """The point `out_m` outside an opening's sill (negative is inside) and `aside_m` along its wall."""
        along = opening.along_m + aside_m
        return {
            "A": Point(along, -out_m, z),
            "B": Point(-out_m, along, z),
            "C": Point(along, self.depth_m + out_m, z),
            "D": Point(self.width_m + out_m, along, z),
        }[opening.side]

    def portal(self, door: Opening) -> tuple[Point, Point]:
        """Where docs/tracker.md says to put a door's inside and outside receivers."""
        return self.near(door, -0.5, 1.2, 1.0), self.near(door, 9.0, 1.0, 1.0)

    def rfid_portal(self, door: Opening) -> tuple[Point, Point]:
        """The same for two antennas, which stand clear of the path and are aimed across it."""
        return self.near(door, -1.0, 1.5, 1.0), self.near(door, 6.0, 2.0, 1.0)

    def loss_db(self, a: Point, b: Point) -> float:
        """What the walls and floors on the straight line from `a` to `b` absorb."""
        loss = self._walls_db(a.x, b.x, a.y, b.y, a.z, b.z, "BD") + self._walls_db(a.y, b.y, a.x, b.x, a.z, b.z, "AC")
        for storey in range(int(min(a.z, b.z) / STOREY_M) + 1, int(max(a.z, b.z) / STOREY_M) + 1):
            share = (storey * STOREY_M - a.z) / (b.z - a.z)
            if self.contains(Point(a.x + share * (b.x - a.x), a.y + share * (b.y - a.y), (storey - 1) * STOREY_M)):
                loss += FLOOR_DB
        return loss

    def _walls_db(
        self, a: float, b: float, a_along: float, b_along: float, a_z: float, b_z: float, sides: str
    ) -> float:
        """The loss in the walls parallel to two facing sides."""
        far, length, partitions = (
            (self.width_m, self.depth_m, self.partitions_x)
            if sides == "BD"
            else (self.depth_m, self.width_m, self.partitions_y)
        )
        loss = 0.0
        for wall in (0.0, far, *partitions):
            if (a < wall) == (b < wall):
                continue
            share = (wall - a) / (b - a)
            along, z = a_along + share * (b_along - a_along), a_z + share * (b_z - a_z)
            if 0 <= along <= length and z < self.storeys * STOREY_M:
                loss += self._outer_db(sides[wall == far], along, z) if wall in (0.0, far) else INNER_WALL_DB
        return loss

    def _outer_db(self, side: str, along: float, z: float) -> float:
        for gap in self.openings:
            if gap.side == side and abs(along - gap.along_m) <= gap.width_m / 2 and gap.bottom_m <= z <= gap.top_m:
                return gap.loss_db
        return OUTER_WALL_DB

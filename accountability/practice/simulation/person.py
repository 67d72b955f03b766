"""Someone who carries tags along a path, which can be extended while the simulation runs."""

import math
from bisect import bisect_right
from dataclasses import dataclass
from typing import NamedTuple, Self

from accountability.practice.simulation.building import Point

CRAWL_M_S, WALK_M_S, RUN_M_S = 0.35, 1.3, 4.0
UPRIGHT_M, LOW_M = 1.3, 0.3


@dataclass(frozen=True)
class Tag:
    """`worn_deg` is where on the body it sits: 0 on the chest, 180 on the back."""

    id: str
    adverts_per_s: float = 5.0
    worn_deg: float = 0.0


class Pose(NamedTuple):
    """Where a person's tags are, and which way the person faces."""

    point: Point
    heading_rad: float
    moving: bool


class _Waypoint(NamedTuple):
    t: float
    feet: Point
    height_m: float
    heading_rad: float


class Person:
    """Each movement starts where and when the last one ended, and returns the person so that calls chain."""

    def __init__(self, start: Point, *tags: Tag, heading_deg: float = 90.0) -> None:
        self.tags = tags
        self._path = [_Waypoint(0.0, start, UPRIGHT_M, math.radians(heading_deg))]

    @property
    def free_at(self) -> float:
        """When the path ends. The person then stays put."""
        return self._path[-1].t

    def go(self, *points: Point, speed_m_s: float = WALK_M_S) -> Self:
        if not speed_m_s > 0:
            raise ValueError("a person's speed must be above 0")
        for point in points:
            last = self._path[-1]
            dx, dy = point.x - last.feet.x, point.y - last.feet.y
            heading = math.atan2(dy, dx) if dx or dy else last.heading_rad
            height = LOW_M if speed_m_s <= CRAWL_M_S else UPRIGHT_M
            self._path.append(_Waypoint(last.t + math.dist(last.feet, point) / speed_m_s, point, height, heading))
        return self

    def wait(self, seconds: float) -> Self:
        return self.wait_until(self.free_at + seconds)

    def wait_until(self, t: float) -> Self:
        if t > self.free_at:
            self._path.append(self._path[-1]._replace(t=t))
        return self

    def turn(self, heading_deg: float) -> Self:
        self._path.append(self._path[-1]._replace(heading_rad=math.radians(heading_deg)))
        return self

    def fall(self) -> Self:
        self._path.append(self._path[-1]._replace(height_m=LOW_M))
        return self

    def interrupt(self, t: float) -> Self:
        """Drop the rest of the path, so that the next movement starts at `t` from wherever the person is."""
        feet, index = self.feet(t), bisect_right(self._path, t, key=_time)
        self._path[max(index, 1) :] = [self._path[min(index, len(self._path) - 1)]._replace(t=t, feet=feet)]
        return self

    def feet(self, t: float) -> Point:
        return _between(*self._leg(t), t)

    def pose(self, t: float) -> Pose:
        start, end = self._leg(t)
        x, y, z = _between(start, end, t)
        return Pose(Point(x, y, z + end.height_m), end.heading_rad, start.feet != end.feet)

    def _leg(self, t: float) -> tuple[_Waypoint, _Waypoint]:
        index = bisect_right(self._path, t, key=_time)
        return self._path[max(index - 1, 0)], self._path[min(index, len(self._path) - 1)]


def _time(waypoint: _Waypoint) -> float:
    return waypoint.t


def _between(start: _Waypoint, end: _Waypoint, t: float) -> Point:
    a, b = start.feet, end.feet
    if a == b:
        return a
    share = (t - start.t) / (end.t - start.t)
    return Point(a.x + share * (b.x - a.x), a.y + share * (b.y - a.y), a.z + share * (b.z - a.z))

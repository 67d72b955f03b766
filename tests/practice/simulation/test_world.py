from statistics import fmean, stdev

import pytest

from accountability.practice.simulation.building import (
    FLOOR_DB,
    GLASS_DB,
    INNER_WALL_DB,
    OUTER_WALL_DB,
    Building,
    Opening,
    Point,
)
from accountability.practice.simulation.person import Person, Tag
from accountability.practice.simulation.scenarios import DOOR, HOUSE, WINDOW
from accountability.practice.simulation.world import World


@pytest.mark.parametrize(
    ("a", "b", "loss_db"),
    [
        (HOUSE.near(DOOR, -2, z=1), HOUSE.near(DOOR, 2, z=1), 0),
        (HOUSE.near(DOOR, -2, 2, z=1), HOUSE.near(DOOR, 2, 2, z=1), OUTER_WALL_DB),
        (HOUSE.near(WINDOW, -0.5, z=4.3), HOUSE.near(DOOR, 8, z=1), GLASS_DB),
        (Point(2, 2, 1), Point(2, 2, 4), FLOOR_DB),
        (Point(2, 2, 1), Point(2, 12, 1), 2 * INNER_WALL_DB),
        (Point(-2, -2, 1), Point(-2, 30, 1), 0),
    ],
)
def test_walls_floors_and_glass_take_their_share_both_ways(a, b, loss_db):
    assert HOUSE.loss_db(a, b) == HOUSE.loss_db(b, a) == loss_db


@pytest.mark.parametrize("side", "ABCD")
def test_a_door_on_any_side_has_a_receiver_each_side_and_a_clear_way_through(side):
    door = Opening(side, 5)
    building = Building(10, 12, openings=(door,))
    assert [building.contains(point) for point in building.portal(door)] == [True, False]
    assert building.loss_db(building.near(door, -1, z=1), building.near(door, 1, z=1)) == 0


def walking_world(seed):
    world = World(HOUSE, seed)
    world.add_receiver("out", HOUSE.portal(DOOR)[1])
    world.add_person(Person(HOUSE.near(DOOR, -3), Tag("a"), Tag("b", 10)).go(HOUSE.near(DOOR, 12)))
    return world


def test_a_seed_gives_the_same_sightings_however_time_is_cut():
    stepped = walking_world(1)
    assert (
        [s for t in range(1, 41) for s in stepped.step(t / 4)] == walking_world(1).step(10) != walking_world(2).step(10)
    )


def levels_dbm(metres, heading_deg, seed):
    world = World(HOUSE, seed)
    world.add_receiver("yard", Point(0, -50, 1.3), offset_db=0)
    world.add_person(Person(Point(metres, -50), Tag("a", 10), heading_deg=heading_deg))
    return [sighting.rssi_dbm for sighting in world.step(5)]


def test_the_channel_has_the_figures_it_claims():
    near, far, turned = ([levels_dbm(*pose, seed) for seed in range(150)] for pose in ((1, 180), (10, 180), (1, 0)))
    assert fmean(map(fmean, near)) == pytest.approx(-59, abs=1)
    assert fmean(map(fmean, far)) == pytest.approx(-79, abs=1)
    assert fmean(map(fmean, turned)) == pytest.approx(-59 - 20.5, abs=1.5)
    assert stdev(map(fmean, near)) == pytest.approx(4.5, abs=0.7)
    assert fmean(map(stdev, near)) == pytest.approx(3, abs=0.2)
    assert fmean(map(len, near)) / 50 == pytest.approx(1 - 0.125, abs=0.02)


def test_a_path_can_be_changed_under_way():
    person = Person(Point(0, 0)).go(Point(10, 0), speed_m_s=1)
    person.interrupt(4).go(Point(4, 3), speed_m_s=1).fall()
    assert [person.feet(t) for t in (2, 4, 5.5, 99)] == [Point(2, 0), Point(4, 0), Point(4, 1.5), Point(4, 3)]
    assert (person.free_at, person.pose(6).moving, person.pose(8).moving, person.pose(8).point.z) == (
        7,
        True,
        False,
        0.3,
    )

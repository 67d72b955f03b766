"""A simulated firefighter who follows the walk test's guidance."""

from accountability.practice.simulation.building import Building, Opening, window
from accountability.practice.simulation.person import Person, Tag
from accountability.practice.simulation.world import World

TAG = "mac:c0:00:00:00:00:01"


def walk(inside="a-in", outside="a-out", adverts_per_s=5, seed=1, beacons=()):
    """The sightings, and the marks as (t, place), the last of them `end`. `beacons` are (tag, where it stands)."""
    door = Opening("A", 6)
    building = Building(16, 20, storeys=2, openings=(door, window("A", 6, 1)), partitions_y=(5, 10, 15))
    world = World(building, seed)
    for id, point in zip((inside, outside), building.portal(door), strict=True):
        world.add_receiver(id, point)

    def near(*where):
        return building.near(door, *where)

    for tag, where in beacons:
        world.add_person(Person(near(*where), Tag(tag), heading_deg=0))
    walker = world.add_person(Person(near(-3), Tag(TAG, adverts_per_s)))
    legs = [
        ("inside", [near(-12, 3)]),
        ("outside", [near(13)]),
        ("inside", [near(-6, 2), near(-6, 2, 3), near(-1, 0, 3), near(-6, 2, 3), near(-6, 2)]),
        ("outside", [near(7, 1), near(9, -5)]),
        ("inside", [near(-0.5), near(-6)]),
        ("outside", [near(13)]),
        ("inside", [near(-2, 5)]),
    ]
    marks = []
    for place, points in legs:
        marks.append((walker.free_at, place))
        past_the_receiver = near(-3 if place == "inside" else 6)
        walker.go(past_the_receiver)
        for point in points:
            walker.go(point).wait(12 / len(points))
        if len(marks) < len(legs):
            walker.go(past_the_receiver, near(0))
    marks.append((walker.free_at, "end"))
    return world.step(walker.free_at), marks

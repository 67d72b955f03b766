"""Things that firefighters do at a door, each drawn afresh from a seed.

Everyone but the pump operator first comes from the street and goes in, so entries are tried as often as exits.
"""

from collections.abc import Callable
from dataclasses import dataclass
from random import Random

from accountability.practice.simulation.building import STOREY_M, Building, Opening, Point, window
from accountability.practice.simulation.person import CRAWL_M_S, RUN_M_S, WALK_M_S, Person, Tag

DOOR, NEXT_DOOR, WINDOW = Opening("A", 6.0), Opening("A", 11.0), window("A", 6.0, storey=1)
HOUSE = Building(16.0, 20.0, 2, (DOOR, NEXT_DOOR, WINDOW), partitions_y=(5.0, 10.0, 15.0))
STREET_M, YARD_M, DEEP_M = 22.0, 9.0, -12.0


@dataclass
class Stage:
    """What a scenario draws on. Tags are named `prefix` and a number."""

    random: Random
    adverts_per_s: float
    prefix: str = "mac:c0:00:00:00:00:"
    tags_made: int = 0

    def tag(self, worn_deg: float = 0.0) -> Tag:
        self.tags_made += 1
        return Tag(f"{self.prefix}{self.tags_made:02x}", self.adverts_per_s, worn_deg + self.random.uniform(-45, 45))

    def spot(self, out_m: float, door: Opening = DOOR) -> Point:
        """Somewhere on the way through a door; the way widens with distance from it."""
        return HOUSE.near(door, out_m, self.random.uniform(-1, 1) * min(0.3 + abs(out_m) / 6, 3.0))

    def enter(self, *tags: Tag, door: Opening = DOOR, stop_m: float = DEEP_M) -> Person:
        person = Person(self.spot(STREET_M, door), *(tags or [self.tag()]))
        way = [self.spot(out_m, door) for out_m in (YARD_M, 0.0, -3.0) if out_m > stop_m]
        return person.go(*way, self.spot(stop_m, door), speed_m_s=self.random.uniform(1.0, 2.5))

    def inside(self, *tags: Tag, door: Opening = DOOR) -> Person:
        return self.enter(*tags, door=door).wait(self.random.uniform(5, 15))

    def leave(self, person: Person, speed_m_s: float = WALK_M_S, door: Opening = DOOR) -> Person:
        """Out of the door and on to the street, without stopping."""
        way = [self.spot(out_m, door) for out_m in (-3.0, 0.0, YARD_M, STREET_M)]
        return person.go(*way, speed_m_s=speed_m_s * self.random.uniform(0.8, 1.0))

    def linger(self, person: Person, seconds: float) -> Person:
        """Stay on one spot, facing a new way every few seconds."""
        until = person.free_at + seconds
        while person.free_at < until:
            person.turn(self.random.uniform(0, 360)).wait(self.random.uniform(3, 12))
        return person


def walking(stage: Stage) -> list[Person]:
    return [stage.leave(stage.inside())]


def running(stage: Stage) -> list[Person]:
    return [stage.leave(stage.inside(), RUN_M_S)]


def crawling(stage: Stage) -> list[Person]:
    """Crawls to 2 m past the sill, then gets up and walks on."""
    person = stage.inside().go(stage.spot(-6.0))
    person.go(stage.spot(-3.0), stage.spot(0.0), stage.spot(2.0), speed_m_s=CRAWL_M_S)
    return [person.go(stage.spot(YARD_M), stage.spot(STREET_M))]


def crew_in_a_bunch(stage: Stage) -> list[Person]:
    crew = [stage.inside() for _ in range(4)]
    start = max(person.free_at for person in crew)
    return [stage.leave(person.wait_until(start + 0.6 * place)) for place, person in enumerate(crew)]


def turning_back(stage: Stage) -> list[Person]:
    person = stage.inside().go(stage.spot(-3.0), stage.spot(stage.random.uniform(-1.5, -0.2)))
    return [person.wait(stage.random.uniform(0, 5)).go(stage.spot(-3.0), stage.spot(DEEP_M))]


def down_inside_the_sill(stage: Stage) -> list[Person]:
    return [_down(stage, stage.random.uniform(-1.5, -0.2))]


def down_outside_the_sill(stage: Stage) -> list[Person]:
    return [_down(stage, stage.random.uniform(0.2, 1.5))]


def down_on_the_way_in(stage: Stage) -> list[Person]:
    return [stage.enter(stop_m=stage.random.uniform(-1.5, -0.2)).fall().turn(stage.random.uniform(0, 360)).wait(60)]


def pump_operator(stage: Stage) -> list[Person]:
    """Works 6 to 12 m from the door and never goes in."""
    person = Person(stage.spot(STREET_M), stage.tag())
    for _ in range(3):
        stage.linger(person.go(HOUSE.near(DOOR, stage.random.uniform(6, 12), stage.random.uniform(-5, 5))), 15)
    return [person]


def window_above(stage: Stage) -> list[Person]:
    """Comes back past the door, climbs the stairs, and works at the window over it."""
    person = stage.inside().go(stage.spot(-3.0), HOUSE.near(DOOR, -7.0, 0.0, STOREY_M))
    person.go(HOUSE.near(WINDOW, -stage.random.uniform(0.3, 1.5), stage.random.uniform(-1, 1), STOREY_M))
    return [stage.linger(person.wait(10), 30)]


def two_doors(stage: Stage) -> list[Person]:
    """In by either of two doors 5 m apart, and out by either."""
    way_in, way_out = (stage.random.choice((DOOR, NEXT_DOOR)) for _ in range(2))
    return [stage.leave(stage.inside(door=way_in), door=way_out)]


def tags_that_disagree(stage: Stage) -> list[Person]:
    """Tags on the chest and on the back leave; a third, on a dropped helmet, stays in the hall."""
    helmet = stage.enter(stop_m=-3.5).fall()
    wearer = stage.leave(stage.inside(stage.tag(), stage.tag(worn_deg=180)))
    return [wearer, helmet.wait_until(wearer.free_at)]


def walk_test(stage: Stage) -> list[Person]:
    """The walk that docs/tracker.md asks for: out and back three times, then the window over the door."""
    person = Person(stage.spot(-4.0), stage.tag()).wait(15)
    for _ in range(3):
        stage.linger(person.go(stage.spot(0.0), stage.spot(YARD_M)), 12)
        stage.linger(person.go(stage.spot(0.0), stage.spot(-4.0)), 12)
    person.go(HOUSE.near(DOOR, -7.0, 0.0, STOREY_M), HOUSE.near(WINDOW, -0.5, 0.0, STOREY_M))
    return [stage.linger(person.wait(10), 20)]


def _down(stage: Stage, out_m: float) -> Person:
    person = stage.inside().go(stage.spot(-3.0), stage.spot(out_m))
    return person.fall().turn(stage.random.uniform(0, 360)).wait(60)


Scenario = Callable[[Stage], list[Person]]
SCENARIOS: tuple[Scenario, ...] = (
    walking,
    running,
    crawling,
    crew_in_a_bunch,
    turning_back,
    down_inside_the_sill,
    down_outside_the_sill,
    down_on_the_way_in,
    pump_operator,
    window_above,
    two_doors,
    tags_that_disagree,
)

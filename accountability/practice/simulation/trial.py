"""Plays a scenario to the live tracker, in batches as nodes send them, and keeps the truth beside what was shown."""

from dataclasses import dataclass
from random import Random

from accountability.practice.simulation.building import Opening
from accountability.practice.simulation.channel import OFFSET_DB
from accountability.practice.simulation.person import Person
from accountability.practice.simulation.scenarios import DOOR, HOUSE, NEXT_DOOR, Scenario, Stage, two_doors, walk_test
from accountability.practice.simulation.world import World
from accountability.tracking.calibration import Calibration
from accountability.tracking.trace import Mark, Reading, Side
from accountability.tracking.tracker import Tracker

BATCH_S, TRUTH_STEP_S, AFTERWARDS_S = 0.25, 0.1, 2.0
SIDES: tuple[Side, Side] = ("inside", "outside")
POSTS = {DOOR: "Side A", NEXT_DOOR: "Side A garage"}


@dataclass(frozen=True)
class Kit:
    """A pair of receivers, whose offsets go with them from the station to every fire."""

    offsets_db: tuple[float, float] = (0.0, 0.0)
    calibration: Calibration | None = None

    @classmethod
    def drawn(cls, random: Random) -> "Kit":
        return cls((random.uniform(-OFFSET_DB, OFFSET_DB), random.uniform(-OFFSET_DB, OFFSET_DB)))


@dataclass(frozen=True)
class Outcome:
    """One tag's true places, and its changes of place at the times they were decided."""

    truth: list[Mark]
    shown: list[Mark]
    shown_in_a_stint: list[Mark]  # where a middling signal outside counts for nothing


def play(scenario: Scenario, seed: str, kit: Kit, adverts_per_s: float, rfid: bool = False) -> list[Outcome]:
    doors = list(POSTS) if scenario is two_doors else [DOOR]
    stage = Stage(Random(seed), adverts_per_s, "epc:e200" if rfid else Stage.prefix)
    world, people = _set_up(doors, seed, kit, rfid), scenario(stage)
    tracker = Tracker()
    receivers = {f"{POSTS[door]} {side}": (side, POSTS[door]) for door in doors for side in SIDES}
    for id, (side, post) in receivers.items():
        tracker.place_receiver(id, side, post, kit.calibration.to_json() if kit.calibration else None)
    end = max(world.add_person(person).free_at for person in people) + AFTERWARDS_S
    outcomes = {tag.id: Outcome(_truth(person, tag.id, end), [], []) for person in people for tag in person.tags}
    while (since := world.now) < end:
        for sighting in world.step(now := since + BATCH_S):
            tracker.hear(*sighting)
        for id in receivers:
            tracker.cover(id, since, now, ok=True)
        for decision in tracker.advance(now):
            outcome, mark = outcomes[decision.tag], Mark(now, decision.tag, decision.place)
            _note_change(outcome.shown, mark)
            if (decision.place, decision.grade) != ("outside", "middling"):
                _note_change(outcome.shown_in_a_stint, mark)
    return list(outcomes.values())


def record(
    seed: str, kit: Kit, adverts_per_s: float, scenario: Scenario = walk_test
) -> tuple[list[Reading], list[Mark]]:
    """A trace and its truth, as `parboard portal` reads them."""
    world, people = _set_up([DOOR], seed, kit), scenario(Stage(Random(seed), adverts_per_s))
    end = max(world.add_person(person).free_at for person in people)
    readings = [
        Reading(round(at, 3), tag, "inside" if receiver.endswith(" inside") else "outside", rssi_dbm)
        for receiver, tag, rssi_dbm, at in world.step(end)
    ]
    return readings, [mark for person in people for tag in person.tags for mark in _truth(person, tag.id, end)]


def _note_change(marks: list[Mark], mark: Mark) -> None:
    if not marks or marks[-1].place != mark.place:
        marks.append(mark)


def _set_up(doors: list[Opening], seed: str, kit: Kit, rfid: bool = False) -> World:
    world = World(HOUSE, seed)
    for door in doors:
        points = HOUSE.rfid_portal(door) if rfid else HOUSE.portal(door)
        for side, point, offset_db in zip(SIDES, points, kit.offsets_db, strict=True):
            world.add_receiver(f"{POSTS[door]} {side}", point, offset_db, aim=point._replace(x=door.along_m))
    return world


def _truth(person: Person, tag: str, end: float) -> list[Mark]:
    marks: list[Mark] = []
    for step in range(int(end / TRUTH_STEP_S)):
        place: Side = "inside" if HOUSE.contains(person.feet(step * TRUTH_STEP_S)) else "outside"
        if not marks or marks[-1].place != place:
            marks.append(Mark(round(step * TRUTH_STEP_S, 1), tag, place))
    return [*marks, Mark(end, tag, "end")]

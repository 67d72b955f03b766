"""What a gateway's coarse time costs the tracker, on simulated passages.

Two Ingics gateways with wrong clocks post once a second, out of step. Usage: python benchmarks/gateways.py [SEEDS]
"""

import sys
from collections.abc import Callable, Iterator
from random import Random
from statistics import median

from accountability.practice.simulation import scenarios
from accountability.practice.simulation.person import Person
from accountability.practice.simulation.world import Sighting, World
from accountability.setup.gateways.hearing import interpret
from accountability.setup.gateways.ingics import read_ingics
from accountability.setup.gateways.timing import Timing
from accountability.tracking.replay import replay
from accountability.tracking.scoring import Score, stays
from accountability.tracking.trace import Mark, Reading
from accountability.tracking.tracker import Tracker
from scanners.identity import Identities

Stamp = Callable[[float], str]
STAMPS: dict[str, Stamp] = {
    "milliseconds": lambda at: f",{at:.3f}",
    "whole seconds": lambda at: f",{int(at)}",
    "none": lambda at: "",
}
NODE = "a node, with no delay"
TRAILING_S = 2.0  # just after an entry, the news may still be of the yard
SIDES = ("inside", "outside")
WARM_UP_S, AFTER_S = 10, 16
SPARE_BEACON = "mac:c0:00:00:00:ff:ff"


def posts(
    heard: list[Sighting], side: str, stamp: Stamp, end: int, random: Random
) -> Iterator[tuple[float, str, bytes]]:
    phase_s, ahead_s = random.random(), random.uniform(1e3, 1e9)
    for second in range(-WARM_UP_S, end):
        sent = second + phase_s
        spare = [Sighting(side, SPARE_BEACON, -50, sent - 0.95 + n / 5) for n in range(5)]
        own = [each for each in heard if each.receiver == side and sent - 1 < each.at <= sent]
        lines = (
            f"$GPRP,{tag[4:]},AC0000000001,{rssi_dbm},{stamp(at + ahead_s)}\r\n"
            for _, tag, rssi_dbm, at in sorted(own + spare, key=lambda each: each.at)
        )
        yield sent + random.uniform(0.01, 0.15), side, "".join(lines).encode()


def shown(heard: list[Sighting], stamp: Stamp, end: int, random: Random) -> list[Mark]:
    tracker, timings, enrolled = Tracker(), {side: Timing() for side in SIDES}, {each.tag for each in heard}
    for side in SIDES:
        tracker.place_receiver(side, side, "Side A")
    places: dict[str, str] = {}
    marks = []
    for arrival, side, body in sorted(post for each in SIDES for post in posts(heard, each, stamp, end, random)):
        result = interpret(read_ingics(body), timings[side], Identities(), enrolled, arrival, wall=2e9)
        for tag, rssi_dbm, at, _ in result.sightings:
            tracker.hear(side, tag, rssi_dbm, at)
        tracker.cover(side, result.since, result.until, bool(result.ok))
        for decision in tracker.advance(arrival):
            if places.get(decision.tag) != decision.place:
                places[decision.tag] = decision.place
                marks.append(Mark(arrival, decision.tag, decision.place))
    return marks


def truth(person: Person, tag: str, end: int) -> list[Mark]:
    times = (step / 10 for step in range(end * 10))
    marks = [Mark(t, tag, "inside" if scenarios.HOUSE.contains(person.feet(t)) else "outside") for t in times]
    return [*marks, Mark(end, tag, "end")]


def main(seeds: int) -> None:
    scores = {name: Score() for name in (NODE, *STAMPS)}
    trailing = dict.fromkeys(scores, 0)
    for scenario in scenarios.SCENARIOS:
        if scenario in (scenarios.two_doors, scenarios.down_outside_the_sill):
            continue  # the first needs a second portal; in the second, `door` is a right answer
        for seed in range(seeds):
            name = f"{scenario.__name__}/{seed}"
            world, people = World(scenarios.HOUSE, name), scenario(scenarios.Stage(Random(name), adverts_per_s=5))
            for side, point in zip(SIDES, scenarios.HOUSE.portal(scenarios.DOOR), strict=True):
                world.add_receiver(side, point)
            end = int(max(world.add_person(person).free_at for person in people)) + AFTER_S
            heard = world.step(end)
            truths = {tag.id: truth(person, tag.id, end) for person in people for tag in person.tags}
            runs = {stamps: shown(heard, stamp, end, Random(name)) for stamps, stamp in STAMPS.items()}
            runs[NODE] = list(replay(Reading(at, tag, side, rssi_dbm) for side, tag, rssi_dbm, at in heard))
            for stamps, marks in runs.items():
                for tag, true in truths.items():
                    false_exits = scores[stamps].false_exits_at
                    before, entries = len(false_exits), [stay.since for stay in stays(true) if stay.place == "inside"]
                    scores[stamps].add(true, [mark for mark in marks if mark.tag == tag])
                    trailing[stamps] += sum(0 <= t - at <= TRAILING_S for t in false_exits[before:] for at in entries)
    print("| Stamps | Exits found | Median delay | False exits | Of those, within 2 s of going in |")
    print("|---|---|---|---|---|")
    for stamps, score in scores.items():
        found = f"{len(score.exit_delays_s)} of {score.exits} | {median(score.exit_delays_s):.1f} s"
        print(f"| {stamps} | {found} | {len(score.false_exits_at)} | {trailing[stamps]} |")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 30)

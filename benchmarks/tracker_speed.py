"""How many sightings a second the tracker takes on one core, and its memory. Exits 1 under 50,000 a second.

Times are processor time, so that other work on the machine counts for little.
"""

import argparse
import sys
import time
import tracemalloc
from collections import defaultdict
from random import Random

from accountability.practice.simulation.scenarios import DOOR, HOUSE, Stage
from accountability.practice.simulation.world import Sighting, World
from accountability.tracking.tracker import Tracker

TARGET_PER_S, PORTALS, TAGS_A_PORTAL, BATCH_S = 50_000, 20, 20, 0.2
SIDES = ("inside", "outside")
Batch = tuple[float, int, list[Sighting]]


def traffic(portal: int, tags: int, seconds: float) -> list[Batch]:
    """One node's batches, with everyone going in and out all the time."""
    world, stage = World(HOUSE, portal), Stage(Random(portal), 5, f"mac:c0:00:00:00:{portal:02x}:")
    for side, point in zip(SIDES, HOUSE.portal(DOOR), strict=True):
        world.add_receiver(f"{portal} {side}", point)
    for _ in range(tags):
        person = world.add_person(stage.inside())
        while person.free_at < seconds:
            person.go(*map(stage.spot, (0, 9))).wait(5).go(*map(stage.spot, (0, -4))).wait(5)
    ends = (BATCH_S * (step + portal / PORTALS) for step in range(1, int(seconds / BATCH_S)))
    return [(end, portal, world.step(end)) for end in ends]


def run(batches: list[Batch]) -> tuple[Tracker, float]:
    tracker, covered = Tracker(), defaultdict[int, float](float)
    for portal in range(PORTALS):
        for side in SIDES:
            tracker.place_receiver(f"{portal} {side}", side, f"Door {portal}")
    started = time.process_time()
    for now, portal, sightings in batches:
        for receiver, tag, rssi_dbm, at in sightings:
            tracker.hear(receiver, tag, rssi_dbm, at)
        for side in SIDES:
            tracker.cover(f"{portal} {side}", covered[portal], now, ok=True)
        covered[portal] = now
        tracker.advance(now)
    return tracker, time.process_time() - started


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=60, help="of simulated incident")
    seconds = parser.parse_args().seconds
    batches = sorted(batch for portal in range(PORTALS) for batch in traffic(portal, TAGS_A_PORTAL, seconds))
    count = sum(len(sightings) for _, _, sightings in batches)
    per_s = count / run(batches)[1]
    print(f"{PORTALS * TAGS_A_PORTAL} tags, {2 * PORTALS} receivers, {PORTALS / BATCH_S:.0f} advances a second:")
    print(f"{count:,} sightings at {per_s:,.0f} a second")
    for hours in (1, 2):
        batches = traffic(0, 1, hours * 3600)
        tracemalloc.start()
        tracker = run(batches)
        print(f"one tag heard without a break for {hours} h: {tracemalloc.get_traced_memory()[0] / 1024:.0f} KiB")
        tracemalloc.stop()
        del tracker
    return int(per_s < TARGET_PER_S)


if __name__ == "__main__":
    sys.exit(main())

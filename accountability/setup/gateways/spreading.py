"""Gives each sighting a time of its own when the gateway does not: the tracker takes two at one instant for one."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple


class Timed(NamedTuple):
    tag: str
    rssi_dbm: float
    at: float
    sender: int = 0


def spread(sightings: Sequence[Timed], width_s: float) -> list[Timed]:
    """A tag advertises at a steady pace, so those that share a time go evenly over the `width_s` that follow it."""
    counts, ranks = Counter((tag, at) for tag, _, at, _ in sightings), Counter[tuple[str, float]]()
    result = []
    for tag, rssi_dbm, at, sender in sightings:
        result.append(Timed(tag, rssi_dbm, at + width_s * ranks[tag, at] / counts[tag, at], sender))
        ranks[tag, at] += 1
    return result

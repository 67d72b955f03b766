"""Which tags are being held to a receiver now."""

from collections import defaultdict
from statistics import median
from typing import NamedTuple

from accountability.storage.ingest import history
from accountability.storage.journal import clock

WINDOW_S = 4.0
CLOSE_DBM = -55  # about arm's length for a tag at ordinary power
CLEAR_LEAD_DB = 10
MOST_OFFERED = 5


class Held(NamedTuple):
    tag: str
    rssi_dbm: int


def held_tags(receiver: str) -> list[Held]:
    """The nearest, and any that are too close to it to be told apart. A person always makes the choice."""
    now, heard = clock.now(), defaultdict(list)
    for sighting in history.sightings([receiver], now - WINDOW_S, now + 1):
        heard[sighting.tag].append(sighting.rssi_dbm)
    # A reader reports a badge or an EPC once; a beacon's single strong packet may be a freak.
    steady = {tag: levels for tag, levels in heard.items() if levels[1:] or tag.startswith(("badge:", "epc:"))}
    close = [Held(tag, round(median(levels))) for tag, levels in steady.items() if median(levels) >= CLOSE_DBM]
    close.sort(key=lambda held: (-held.rssi_dbm, held.tag))
    return [held for held in close if held.rssi_dbm > close[0].rssi_dbm - CLEAR_LEAD_DB][:MOST_OFFERED]

"""Runs a recording of one portal through the live tracker."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import groupby
from math import inf

from accountability.tracking.calibration import Calibration
from accountability.tracking.trace import Mark, Reading
from accountability.tracking.tracker import Tracker

TICK_S, TICKS_IN_SILENCE = 0.25, 12  # a server also advances while nothing is heard


def replay(readings: Iterable[Reading], calibration: Calibration | None = None) -> Iterator[Mark]:
    """Each change of place, at the time it would have been decided. Both receivers work throughout."""
    tracker, stored = Tracker(), replace(calibration, reference=None).to_json() if calibration else None
    for side in ("inside", "outside"):
        tracker.place_receiver(side, side, "Portal", stored)
    places: dict[str, str] = {}
    for now, heard in _moments(readings):
        for reading in heard:
            tracker.hear(reading.side, reading.tag, reading.rssi_dbm, now)
        for side in ("inside", "outside"):
            tracker.cover(side, -inf, now, ok=True)
        for decision in tracker.advance(now):
            if places.get(decision.tag) != decision.place:
                places[decision.tag] = decision.place
                yield Mark(now, decision.tag, decision.place)


def _moments(readings: Iterable[Reading]) -> Iterator[tuple[float, Iterable[Reading]]]:
    last = inf
    for t, heard in groupby(readings, key=lambda reading: reading.t):
        yield from _ticks(last, t)
        yield t, heard
        last = t
    yield from _ticks(last, inf)


def _ticks(after: float, before: float) -> Iterator[tuple[float, Iterable[Reading]]]:
    for count in range(1, TICKS_IN_SILENCE + 1):
        if (now := round(after + count * TICK_S, 3)) >= before:
            return
        yield now, ()

"""Picks a receiver's reference from what it heard during a walk: the beacon that stood beside it throughout."""

from collections.abc import Mapping
from itertools import pairwise
from statistics import median, pstdev

from accountability.tracking.calibration import REFERENCE_LIMITS, Reference
from accountability.tracking.tuning import CLEARLY_DB, LOUD_INSIDE_DBM, PAUSE_S, REFERENCE_ADVERTS, SLOWEST_PER_S

Heard = list[tuple[float, float]]  # times and RSSIs, in order of time


def pick_reference(by_tag: Mapping[str, Heard], since: float, until: float) -> Reference | None:
    """The loudest that is fit. A fainter one may belong to the station, and would not come to the fire."""
    fit = [found for tag, heard in by_tag.items() if (found := _measure(tag, heard, since, until))]
    return max(fit, key=lambda reference: reference.level_dbm, default=None)


def _measure(tag: str, heard: Heard, since: float, until: float) -> Reference | None:
    if until <= since or (per_s := len(heard) / (until - since)) < SLOWEST_PER_S:
        return None
    times, levels_dbm = zip(*heard, strict=True)
    is_unbroken = max(b - a for a, b in pairwise((since, *times, until))) <= max(PAUSE_S, REFERENCE_ADVERTS / per_s)
    if not is_unbroken or median(levels_dbm) < LOUD_INSIDE_DBM or pstdev(levels_dbm) > CLEARLY_DB:
        return None
    level_dbm = min(median(levels_dbm), REFERENCE_LIMITS["level_dbm"][1])
    return Reference(tag, float(level_dbm), round(min(per_s, REFERENCE_LIMITS["per_s"][1]), 1))

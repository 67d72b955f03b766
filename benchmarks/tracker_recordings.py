"""The tracker beside simple methods on real recordings, and again with the recordings disturbed.

FOLDER holds NAME.csv and NAME.truth.csv, and for a calibration NAME.walk.csv and NAME.walk.truth.csv.
"""

import argparse
from collections.abc import Callable, Iterable, Iterator
from itertools import groupby
from math import exp
from pathlib import Path
from random import Random
from statistics import median

from accountability.cli.trace_files.files import read_trace, read_truth
from accountability.tracking.replay import replay
from accountability.tracking.scoring import Score
from accountability.tracking.trace import Mark, Reading, Side
from accountability.tracking.walk import calibrate

TRUTH_LAG_S, SMOOTHING_S, UNHEARD_DBM = 10.0, 1.0, -105
Method = Callable[[list[Reading]], Iterable[Mark]]
Recording = tuple[list[Reading], list[Mark]]


def by_difference(hysteresis_db: float) -> Method:
    def method(readings: list[Reading]) -> Iterator[Mark]:
        lead_db, last, place = 0.0, -100.0, None
        for t, advert in groupby(readings, key=lambda reading: reading.t):
            heard = {reading.side: reading.rssi_dbm for reading in advert}
            now_db = heard.get("outside", UNHEARD_DBM) - heard.get("inside", UNHEARD_DBM)
            lead_db, last = now_db + (lead_db - now_db) * exp((last - t) / SMOOTHING_S), t
            side: Side = "outside" if lead_db > 0 else "inside"
            if abs(lead_db) > hysteresis_db and side != place:
                yield Mark(t, readings[0].tag, place := side)

    return method


def shifted(inside_db: int, outside_db: int) -> Method:
    by_db = {"inside": inside_db, "outside": outside_db}
    return lambda readings: replay(one._replace(rssi_dbm=one.rssi_dbm + by_db[one.side]) for one in readings)


def thinned(kept: float) -> Method:
    return lambda readings: replay(reading for reading in readings if Random(reading.t).random() < kept)


def scored(*trials: tuple[Method, Recording]) -> str:
    score = Score(TRUTH_LAG_S)
    for method, (readings, truth) in trials:
        for tag in sorted({mark.tag for mark in truth}):
            own = [reading for reading in readings if reading.tag == tag]
            score.add([mark for mark in truth if mark.tag == tag], list(method(own)))
    delays_s = score.exit_delays_s
    found = f" / {len(delays_s)} of {score.exits} / {median(delays_s):.1f} s" if delays_s else ""
    return f"{len(score.false_exits_at)}{found}"


def cross_calibrated(parts: list[Recording]) -> str:
    """Each half is judged with the calibration that the other half gave."""
    if len(parts) < 2:
        return "no walk"
    first, second = (calibrate(*part).calibration for part in parts)
    return scored((lambda own: replay(own, second), parts[0]), (lambda own: replay(own, first), parts[1]))


METHODS: dict[str, Method] = {
    "Nearest receiver, smoothed": by_difference(0),
    "Smoothed difference, 6 dB hysteresis": by_difference(6),
    "Parboard, no calibration": replay,
    "– both receivers 4 dB louder": shifted(4, 4),
    "– both receivers 4 dB fainter": shifted(-4, -4),
    "– outside 3 dB louder, inside 3 dB fainter": shifted(-3, 3),
    "– outside 3 dB fainter, inside 3 dB louder": shifted(3, -3),
    "– half the adverts": thinned(0.5),
    "– a fifth of the adverts": thinned(0.2),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    folder = parser.parse_args().folder
    sites: dict[str, list[Recording]] = {}
    for truth in sorted(folder.glob("*.truth.csv")):
        trace = folder / truth.name.replace(".truth", "")
        sites.setdefault(truth.name.partition(".")[0], []).append((read_trace(trace), read_truth(truth)))
    print("| False exits / exits found / median delay", *sites, sep=" | ", end=" |\n")
    print("|---" * (len(sites) + 1) + "|")
    for name, method in METHODS.items():
        print(f"| {name}", *(scored(*((method, one) for one in all)) for all in sites.values()), sep=" | ", end=" |\n")
    print("| Parboard, calibrated on other people", *map(cross_calibrated, sites.values()), sep=" | ", end=" |\n")


if __name__ == "__main__":
    main()

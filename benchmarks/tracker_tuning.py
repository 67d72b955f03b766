"""Chooses a BLE portal's thresholds, and scores each building with thresholds that were chosen without it.

FOLDER holds NAME.csv and NAME.truth.csv, at any depth, and NAME.walk.csv and NAME.walk.truth.csv where there is a walk.
It compiles the tracker's own rules, and needs `pip install numba cma`.
"""

import argparse
from inspect import isfunction
from math import inf
from pathlib import Path
from typing import Any

import cma
import numba
import numpy as np
from numba.experimental import jitclass

from accountability.tracking import yardstick as yardsticks
from accountability.tracking.doorway import Advert, Doorway, Finding, SoFar
from accountability.tracking.entries import EntryMeter
from accountability.tracking.exits import ExitWatch
from accountability.tracking.loudness import Loudness
from accountability.tracking.tuning import TUNING, Tuning
from accountability.tracking.yardstick import NO_ENTRY, Measured
from benchmarks.tracker_runs import (
    ENTRY,
    EXIT,
    INSIDE_S,
    IS_INSIDE,
    OUTSIDE_S,
    SENT,
    SIMULATED,
    Run,
    recorded_runs,
    simulated_runs,
)

POPULATION = 16
# Of the tracker's places, and then of those that the board would show for a member who was sent in.
FALSE, WRONG_S, MISSED, UNSEEN, UNSHOWN, FALSE_ENTRIES, BOARD_FALSE, BOARD_WRONG_S, BOARD_MISSED, FIGURES = range(10)
# The cost of each of those. UNSEEN is an entry missed, and UNSHOWN the share of time outside that was not shown so.
COSTS = {
    "as recorded": (15, 0.15, 3, 1, 6, 0, 10, 0.1, 3),
    "disturbed": (3, 0.015, 0.4, 0.1, 0.3, 0, 6, 0.06, 0.6),
    "poor portals": (5, 0.05, 0.4, 0.1, 2, 0, 6, 0.06, 0),
    "passages": (3, 0.02, 0.1, 0.15, 0.1, 0.3, 25, 0, 1.2),
    "no entry heard": (1, 0, 0, 0, 0, 0, 10, 0, 0.1),
}
# One step of the search, by the ending of a threshold's name, and the least that it may be.
STEPS = {
    "_dbm": (2, -inf),
    "_db": (1.5, 1),
    "_db_s": (0.7, 1.5),
    "_db_per_s": (0.25, 0.1),
    "_s": (0.4, 0.5),
    "_share": (0.15, 0),
}


def compiled(example: Any) -> tuple[Any, tuple[Any, ...]]:
    """The class, and its defaults, since a compiled class fills in none."""
    kind = type(example)
    fields = [(name, numba.typeof(getattr(example, name))) for name in kind.__slots__]
    methods = {k: v for k, v in vars(kind).items() if isfunction(v) and (k == "__init__" or not k.startswith("__"))}
    fast = jitclass(type(kind.__name__, (), methods), fields)
    for name, method in fast.class_type.jit_methods.items():
        fast.class_type.jit_methods[name] = numba.njit(forceinline=True)(method.py_func)
    return fast, kind.__init__.__defaults__


FastDoorway, DOORWAY = compiled(Doorway(TUNING, yardsticks.yardstick(Measured(), NO_ENTRY, TUNING), True))
FastMeter, METER = compiled(EntryMeter())
FastExit, WATCH = compiled(ExitWatch(TUNING))
FastLoudness, LOUDNESS = compiled(Loudness())
raised, yardstick = numba.njit(yardsticks.raised), numba.njit(yardsticks.yardstick)


@numba.njit
def follow(rows: np.ndarray, tuning: Tuning, walk: Measured, may_lean: bool, sends: bool, figures: np.ndarray) -> None:
    """What `PassageEstimator`, `Belief` and the core do with one tag at one portal, leaving other tags' entries out."""
    doorway = FastDoorway(tuning, yardstick(walk, NO_ENTRY, tuning), may_lean, *DOORWAY)
    meter, watch, loudness = FastMeter(*METER), FastExit(tuning, *WATCH), FastLoudness(*LOUDNESS)
    is_in = is_out = went_in = sent = in_a_stint = was_last_in = shown_out = False
    own, out_at, counted_exit, counted_entry, shown_exit = NO_ENTRY, -inf, 0.0, 0.0, 0.0
    for n in range(len(rows)):
        at = float(rows[n, 0])
        advert = Advert(at, float(rows[n, 1]), float(rows[n, 2]), float(rows[n, 3]), float(rows[n, 4]))
        if sends and rows[n, SENT]:
            sent, in_a_stint, shown_out, doorway.may_lean = True, True, False, False
        entry = meter.follow(advert, went_in, True)
        if entry != NO_ENTRY:
            own = raised(own, entry)
            doorway.yardstick = yardstick(walk, own, tuning)
        finding = doorway.judge(advert, SoFar(is_in, is_out, went_in or sent, out_at), True, True)
        watch.follow(advert, doorway.sill_at == at, doorway.yard_dbm(), doorway.gain_db)
        loudness.follow(at, advert.outside_dbm, doorway.loud_dbm())
        if finding in (Finding.OUTSIDE, Finding.LEANS_OUT):
            is_clear = finding == Finding.OUTSIDE
            passed = is_clear and watch.completes_passage(not is_out and doorway.is_passing())
            figures[FALSE] += rows[n, IS_INSIDE] * (not is_out)
            if not is_out and rows[n, EXIT] > counted_exit:
                figures[MISSED], counted_exit = figures[MISSED] - 1, rows[n, EXIT]
            is_out, went_in, is_in, out_at = True, False, False, at if is_clear else out_at
            if passed or (is_clear and loudness.is_loud and was_last_in):
                sent = in_a_stint = was_last_in = False
            if not in_a_stint and not shown_out:
                shown_out = True
                figures[BOARD_FALSE] += rows[n, IS_INSIDE]
                if rows[n, EXIT] > shown_exit:
                    figures[BOARD_MISSED], shown_exit = figures[BOARD_MISSED] - 1, rows[n, EXIT]
        elif finding == Finding.INSIDE:
            figures[FALSE_ENTRIES] += rows[n, OUTSIDE_S] > 0 and not is_in
            if rows[n, ENTRY] > counted_entry:
                figures[UNSEEN], counted_entry = figures[UNSEEN] - 1, rows[n, ENTRY]
            is_in = went_in = in_a_stint = was_last_in = True
            is_out, shown_out, out_at = False, False, -inf
        elif finding != Finding.NOTHING:
            is_in, is_out, shown_out, went_in = False, False, False, went_in or finding == Finding.DOOR
        figures[WRONG_S] += rows[n, INSIDE_S] * is_out
        figures[UNSHOWN] += rows[n, OUTSIDE_S] * is_out
        figures[BOARD_WRONG_S] += rows[n, INSIDE_S] * shown_out


def score(run: Run, tuning: Tuning) -> np.ndarray:
    figures, alone = np.zeros(FIGURES), np.zeros(FIGURES)
    for rows in run.tags:
        follow(rows, tuning, run.walk or Measured(), not run.walk, True, figures)
        if run.building != SIMULATED:  # a recording is also replayed with no officer
            follow(rows, tuning, run.walk or Measured(), not run.walk, False, alone)
    if run.building != SIMULATED:
        figures[:BOARD_FALSE] = alone[:BOARD_FALSE]
    figures[[MISSED, BOARD_MISSED, UNSEEN]] += run.exits, run.exits, run.entries
    figures[UNSHOWN] = (run.outside_s - figures[UNSHOWN]) / max(run.outside_s, 1)
    return figures


def cost(runs: list[Run], tuning: Tuning) -> float:
    return sum(score(run, tuning) @ COSTS[run.kind] for run in runs)


def choose(runs: list[Run], trials: int, seed: int) -> Tuning:
    """Starts a step or so from today's thresholds in every direction, at random, and is not drawn back to them."""
    steps, least = np.array([STEPS[max(filter(n.endswith, STEPS), key=len)] for n in Tuning._fields]).T

    def tuning_at(point: np.ndarray) -> Tuning:
        return Tuning(*map(float, np.maximum(TUNING + point * steps, least).round(2)))

    start = np.random.default_rng(seed).normal(size=len(steps))
    search = cma.CMAEvolutionStrategy(start, 0.8, {"seed": seed, "popsize": POPULATION, "verbose": -9})
    for _ in range(trials // POPULATION):
        search.tell(points := search.ask(), [cost(runs, tuning_at(point)) for point in points])
    return tuning_at(search.mean)


def report(label: str, runs: list[Run], tuning: Tuning) -> None:
    for kind in dict.fromkeys(run.kind for run in runs):
        some = [run for run in runs if run.kind == kind]
        totals, exits = sum(score(run, tuning) for run in some), sum(run.exits for run in some)
        cells = (
            f"{false:.0f} / {wrong_s:.0f} s / {exits - missed:.0f} of {exits}"
            for false, wrong_s, missed in (totals[BOARD_FALSE:], totals[:UNSEEN])
        )
        print(f"| {label}, {kind}", *cells, sep=" | ", end=" |\n", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument("--kits", type=int, default=60, help="simulated pairs of receivers, each in 29 passages")
    parser.add_argument("--trials", type=int, default=800, help="sets of thresholds tried in each search")
    parser.add_argument("--choose", action="store_true", help="print the thresholds that all the buildings give")
    parser.add_argument("--leave-out", nargs="+", metavar="BUILDING", help="by default, each in turn")
    args = parser.parse_args()
    runs = [*recorded_runs(args.folder), *simulated_runs(args.kits)]
    if args.choose:
        print(choose(runs, args.trials, seed=1))
        return
    print("| False exits / wrongly out / exits found | On the board | The tracker alone |\n|---|---|---|")
    for seed, building in enumerate(args.leave_out or sorted({run.building for run in runs}), 1):
        own, others = ([run for run in runs if (run.building == building) == same] for same in (True, False))
        report(f"{building}, as shipped", own, TUNING)
        report(f"{building}, left out", own, choose(others, args.trials, seed))


if __name__ == "__main__":
    main()

"""Chooses a BLE portal's thresholds, and scores each building with thresholds that were chosen without it.

FOLDER holds NAME.csv and NAME.truth.csv, at any depth, and NAME.walk.csv and NAME.walk.truth.csv where there is a walk.
It compiles the tracker's own Doorway, and needs `pip install numba cma`.
"""

import argparse
from collections.abc import Callable, Iterator
from inspect import isfunction
from math import inf
from pathlib import Path
from random import Random
from typing import NamedTuple

import cma
import numba
import numpy as np
from numba.experimental import jitclass

from accountability.portal.files import read_trace, read_truth
from accountability.simulation import scenarios
from accountability.simulation.trial import Kit, record
from accountability.tracking.doorway import Advert, Doorway, Finding, Measured, SoFar
from accountability.tracking.scoring import FOUND_WITHIN_S, stays
from accountability.tracking.survey import Survey, adverts
from accountability.tracking.trace import Mark, Reading
from accountability.tracking.tuning import BUTTON_S, CROSSING_S, TUNING, Tuning

SIMULATED, STEP_S, FLOOR_DBM, POPULATION = "simulated", 0.25, -104, 20
BUILDINGS = {"door": "house", "upper": "house", "loiter": "entrance"}  # otherwise, a name's first word
FIGURES = ("false exits", "s wrongly out", "exits", "exits found", "entries", "entries found", "s out", "s shown out")
FALSE, WRONG_S, EXITS, FOUND, ENTRIES, ENTERED, OUT_S, SHOWN_S, FALSE_ENTRIES = range(9)
# The cost of a false exit, a second wrongly out, a missed exit and entry, a stay outside not shown, and a false entry.
COSTS = {
    "plain": (15, 0.15, 3, 1, 6, 0),
    "rough": (4, 0.012, 0.6, 0, 0.5, 0),
    SIMULATED: (15, 0.15, 0.5, 0.15, 0.2, 0.4),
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
DISTURBANCES: dict[str, Callable[[Reading, Random], float]] = {
    "louder": lambda *_: 10,
    "much louder": lambda *_: 15,
    "fainter": lambda *_: -10,
    "skewed": lambda one, _: 5 if one.side == "outside" else -5,
    "thinned": lambda _, dice: 0 if dice.random() < 1 / 3 else -inf,
    "blocked": lambda one, _: -25 * (one.side == "inside" and one.t % 150 < 60),
}
Recording = list[tuple[list[Reading], list[Mark]]]


class Run(NamedTuple):
    building: str
    kind: str
    rows: np.ndarray  # see `rows_of`
    totals: np.ndarray
    walk: Survey | None


def rows_of(readings: list[Reading], truth: list[Mark], early_s: float) -> tuple[np.ndarray, np.ndarray]:
    """Each advert; the seconds inside and outside until the next; whether it is inside; its exit and its entry."""
    heard = np.array(list(adverts(readings))).reshape(-1, len(Advert._fields))
    t, labels, totals = heard[:, 0], np.zeros((len(heard), 5)), np.zeros(FALSE_ENTRIES + 1)
    margin_s = FOUND_WITHIN_S if early_s else CROSSING_S
    for number, stay in enumerate(spells := list(stays(truth)), 1):
        if stay.place == "door":
            continue
        is_out, is_last = stay.place == "outside", number == len(spells)
        grid = np.arange(stay.since + margin_s * stay.crossed, stay.until - margin_s * (not is_last), STEP_S)
        index = np.searchsorted(t, grid, "right") - 1
        np.add.at(labels[:, int(is_out)], index[index >= 0], STEP_S)
        totals[OUT_S] += is_out * len(grid) * STEP_S
        labels[(t >= stay.since + early_s / 2) & (t < stay.until - early_s * (not is_last)), 2] = not is_out
        if stay.crossed:
            early = early_s if is_out else margin_s
            labels[(t >= stay.since - early) & (t <= stay.since + FOUND_WITHIN_S), 4 - is_out] = number
            totals[EXITS if is_out else ENTRIES] += 1
    return np.hstack([heard, labels]).astype(np.float32), totals


def by_tag(readings: list[Reading], truth: list[Mark]) -> Recording:
    tags = sorted({mark.tag for mark in truth})
    return [([one for one in readings if one.tag == tag], [one for one in truth if one.tag == tag]) for tag in tags]


def surveyed(walk: Recording) -> Survey:
    survey = Survey()
    for readings, truth in walk:
        survey.add(readings, list(stays(truth)))
    return survey


def disturbed(recording: Recording, change: Callable[[Reading, Random], float]) -> Recording:
    dice = Random(0)
    moved = (([one._replace(rssi_dbm=one.rssi_dbm + change(one, dice)) for one in own], t) for own, t in recording)
    return [([one for one in own if one.rssi_dbm >= FLOOR_DBM], truth) for own, truth in moved]


def recorded_runs(folder: Path) -> Iterator[Run]:
    """Each recording and each walk as it is. The house's two main doors also disturbed, and calibrated by the other."""
    for path in sorted(folder.rglob("*.truth.csv")):
        name = path.name.removesuffix(".truth.csv")
        word, other = (
            name.partition(".")[0].partition("-")[0],
            name.removesuffix(".walk") if "." in name else f"{name}.walk",
        )

        def read(stem: Path) -> Recording:
            return by_tag(read_trace(Path(f"{stem}.csv")), read_truth(Path(f"{stem}.truth.csv")))

        own, is_main = read(path.with_name(name)), BUILDINGS.get(word) == "house"
        partner = read(path.with_name(other)) if is_main else []
        for label, change in {"plain": lambda *_: 0, **(DISTURBANCES if is_main else {})}.items():
            walks = [surveyed(disturbed(partner, change))] if partner and label not in ("blocked", "fainter") else []
            for readings, truth in disturbed(own, change):
                rows, kind = rows_of(readings, truth, BUTTON_S), "plain" if label == "plain" else "rough"
                yield from (Run(BUILDINGS.get(word, word), kind, *rows, walk) for walk in (None, *walks))


def simulated_runs(kits: int) -> Iterator[Run]:
    one_door = [s for s in scenarios.SCENARIOS if s not in (scenarios.two_doors, scenarios.down_outside_the_sill)]
    for number in range(kits):
        dice = Random(f"tuning/{number}")
        kit, rate = Kit.drawn(dice), dice.choice([4, 5, 10])
        walk = surveyed(by_tag(*record(f"tuning/{number}", kit, rate))) if number % 3 else None
        for count, scenario in enumerate([*one_door, *[scenarios.window_above] * 3]):
            for readings, truth in by_tag(*record(f"tuning/{number}/{count}", kit, rate, scenario)):
                yield Run(SIMULATED, SIMULATED, *rows_of(readings, truth, 0), walk)


DEFAULTS = Doorway.__init__.__defaults__  # a compiled class fills in none
_fields = [(name, numba.typeof(getattr(Doorway(TUNING, Measured(), True), name))) for name in Doorway.__slots__]
_methods = {k: v for k, v in vars(Doorway).items() if isfunction(v) and (k == "__init__" or not k.startswith("__"))}
Compiled = jitclass(type("Compiled", (), _methods), _fields)
for _name, _method in Compiled.class_type.jit_methods.items():
    Compiled.class_type.jit_methods[_name] = numba.njit(forceinline=True)(_method.py_func)


@numba.njit
def follow(rows: np.ndarray, tuning: Tuning, measured: Measured, may_lean: bool, figures: np.ndarray) -> None:
    """What `Belief` does with one portal's findings, scored."""
    doorway, is_out, went_in, out_at, is_in = Compiled(tuning, measured, may_lean, *DEFAULTS), False, False, -inf, False
    counted_exit = counted_entry = 0.0
    for n in range(len(rows)):
        at = float(rows[n, 0])
        advert = Advert(at, float(rows[n, 1]), float(rows[n, 2]), float(rows[n, 3]), float(rows[n, 4]))
        finding = doorway.judge(advert, SoFar(is_out, went_in, out_at), True, True)
        if finding in (Finding.OUTSIDE, Finding.LEANS_OUT):
            figures[FALSE] += rows[n, 7] * (not is_out)
            if not is_out and rows[n, 8] > counted_exit:
                figures[FOUND], counted_exit = figures[FOUND] + 1, rows[n, 8]
            is_out, went_in, is_in, out_at = True, False, False, at if finding == Finding.OUTSIDE else out_at
        elif finding == Finding.INSIDE:
            figures[FALSE_ENTRIES] += rows[n, 6] > 0 and not is_in
            if rows[n, 9] > counted_entry:
                figures[ENTERED], counted_entry = figures[ENTERED] + 1, rows[n, 9]
            is_out, went_in, is_in, out_at = False, True, True, -inf
        elif finding != Finding.NOTHING:
            is_out, went_in = False, went_in or finding == Finding.DOOR
        figures[WRONG_S] += rows[n, 5] * is_out
        figures[SHOWN_S] += rows[n, 6] * is_out


def score(runs: list[Run], tuning: Tuning) -> np.ndarray:
    figures = np.array([run.totals for run in runs])
    measured = {id(run.walk): run.walk for run in runs}
    measured = {key: walk.measured(tuning) if walk else Measured() for key, walk in measured.items()}
    for run, own in zip(runs, figures, strict=True):
        follow(run.rows, tuning, measured[id(run.walk)], not run.walk, own)
    return figures


def choose(runs: list[Run], trials: int, seed: int) -> Tuning:
    """Starts a step or so from today's thresholds in every direction, at random, and is not drawn back to them."""
    steps, least = np.array([STEPS[max(filter(n.endswith, STEPS), key=len)] for n in Tuning._fields]).T
    costs = np.array([COSTS[run.kind] for run in runs]).T

    def tuning_at(point: np.ndarray) -> Tuning:
        return Tuning(*map(float, np.maximum(TUNING + point * steps, least).round(2)))

    def cost(point: np.ndarray) -> float:
        f = score(runs, tuning_at(point)).T
        unshown = (f[OUT_S] - f[SHOWN_S]) / np.maximum(f[OUT_S], 1)
        return (
            costs * [f[FALSE], f[WRONG_S], f[EXITS] - f[FOUND], f[ENTRIES] - f[ENTERED], unshown, f[FALSE_ENTRIES]]
        ).sum()

    start = np.random.default_rng(seed).normal(size=len(steps))
    search = cma.CMAEvolutionStrategy(start, 0.8, {"seed": seed, "popsize": POPULATION, "verbose": -9})
    for _ in range(trials // POPULATION):
        search.tell(points := search.ask(), [cost(point) for point in points])
    return tuning_at(search.mean)


def report(label: str, runs: list[Run], tuning: Tuning) -> None:
    for kind in dict.fromkeys(run.kind for run in runs):
        totals = score([run for run in runs if run.kind == kind], tuning).sum(axis=0)
        print(
            f"| {label}, {kind}",
            *(f"{total:.0f}" for total in totals[: len(FIGURES)]),
            sep=" | ",
            end=" |\n",
            flush=True,
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument("--kits", type=int, default=60, help="simulated pairs of receivers, each in 19 passages")
    parser.add_argument("--trials", type=int, default=1000, help="sets of thresholds tried in each search")
    parser.add_argument("--choose", action="store_true", help="print the thresholds that all the buildings give")
    args = parser.parse_args()
    runs = [*recorded_runs(args.folder), *simulated_runs(args.kits)]
    if args.choose:
        print(choose(runs, args.trials, seed=1))
        return
    print("| Building", *FIGURES, sep=" | ", end=" |\n" + "|---" * (len(FIGURES) + 1) + "|\n")
    for seed, building in enumerate(sorted({run.building for run in runs} - {SIMULATED}), 1):
        own, others = ([run for run in runs if (run.building == building) == same] for same in (True, False))
        report(f"{building}, as shipped", own, TUNING)
        report(f"{building}, left out", own, choose(others, args.trials, seed))


if __name__ == "__main__":
    main()

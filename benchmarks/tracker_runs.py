"""The runs on which a portal's thresholds are chosen: real recordings, the same disturbed, and simulated passages."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from math import inf
from pathlib import Path
from random import Random

import numpy as np

from accountability.cli.trace_files.files import read_trace, read_truth
from accountability.practice.simulation import scenarios
from accountability.practice.simulation.trial import Kit, record
from accountability.tracking.doorway import Advert
from accountability.tracking.scoring import FOUND_WITHIN_S, stays
from accountability.tracking.survey import Survey, adverts
from accountability.tracking.trace import Mark, Reading
from accountability.tracking.tuning import BUTTON_S, CROSSING_S
from accountability.tracking.yardstick import Measured

SIMULATED, STEP_S, FLOOR_DBM, SENT_BEFORE_S = "simulated", 0.25, -104, 5
BUILDINGS = {"door": "house", "upper": "house", "loiter": "entrance"}  # otherwise, a name's first word
# A row is an advert, and then these: the seconds inside and outside until the next one; whether the person is inside;
# the number of the exit, and of the entry, that it belongs to; and whether the officer has just sent them in.
INSIDE_S, OUTSIDE_S, IS_INSIDE, EXIT, ENTRY, SENT, COLUMNS = range(len(Advert._fields), len(Advert._fields) + 7)

Recording = list[tuple[list[Reading], list[Mark]]]  # for each tag
Change = Callable[[Reading, Random], float]


def shifted(inside_db: float, outside_db: float) -> Change:
    return lambda reading, _: inside_db if reading.side == "inside" else outside_db


def blocked(db: float, seconds: float) -> Change:
    return lambda reading, _: -db * (reading.side == "inside" and reading.t % 150 < seconds)


DISTURBANCES = [
    *(shifted(db, db) for db in (-10, -5, 10, 15)),
    *(shifted(-db, db) for db in (3, 5, 7)),
    lambda _, dice: 0 if dice.random() < 1 / 3 else -inf,
    blocked(15, 10),
    blocked(25, 60),
]


@dataclass
class Run:
    building: str
    kind: str
    walk: Measured | None
    tags: list[np.ndarray] = field(default_factory=list)  # the rows of each
    exits: int = 0
    entries: int = 0
    outside_s: float = 0.0

    def add(self, recording: Recording, early_s: float, placed_at: float = 0.0) -> "Run":
        """`early_s` is how far the truth may lag. Nothing is heard before `placed_at`."""
        for readings, truth in recording:
            heard = np.array(list(adverts([one for one in readings if one.t >= placed_at])))
            rows = np.zeros((len(heard), COLUMNS), np.float32)
            rows[:, :INSIDE_S] = heard.reshape(-1, INSIDE_S)
            self._label(rows, truth, early_s, placed_at)
            self.tags.append(rows)
        return self

    def _label(self, rows: np.ndarray, truth: list[Mark], early_s: float, placed_at: float) -> None:
        t, margin_s, spells = rows[:, 0], early_s or CROSSING_S, list(stays(truth))
        for number, stay in enumerate(spells, 1):
            if stay.place == "door" or stay.until < placed_at:
                continue
            is_out, is_last = stay.place == "outside", number == len(spells)
            grid = np.arange(stay.since + margin_s * stay.crossed, stay.until - margin_s * (not is_last), STEP_S)
            index = np.searchsorted(t, grid, "right") - 1
            np.add.at(rows[:, OUTSIDE_S if is_out else INSIDE_S], index[index >= 0], STEP_S)
            self.outside_s += is_out * len(grid) * STEP_S
            if not is_out:
                rows[(t >= stay.since + early_s / 2) & (t < stay.until - early_s * (not is_last)), IS_INSIDE] = 1
                rows[np.searchsorted(t, stay.since - SENT_BEFORE_S) :][:1, SENT] = 1
            if stay.crossed and stay.since >= placed_at:
                found = (t >= stay.since - (early_s if is_out else margin_s)) & (t <= stay.since + FOUND_WITHIN_S)
                rows[found, EXIT if is_out else ENTRY] = number
                self.exits, self.entries = self.exits + is_out, self.entries + (not is_out)


def by_tag(readings: list[Reading], truth: list[Mark]) -> Recording:
    tags = sorted({mark.tag for mark in truth})
    return [([one for one in readings if one.tag == tag], [one for one in truth if one.tag == tag]) for tag in tags]


def measured(walk: Recording) -> Measured:
    survey = Survey()
    for readings, truth in walk:
        survey.add(readings, list(stays(truth)))
    return Measured(*map(float, survey.measured()))


def disturbed(recording: Recording, change: Change) -> Recording:
    dice = Random(0)
    moved = (([one._replace(rssi_dbm=one.rssi_dbm + change(one, dice)) for one in own], t) for own, t in recording)
    return [([one for one in own if one.rssi_dbm >= FLOOR_DBM], truth) for own, truth in moved]


def read(stem: Path) -> Recording:
    return by_tag(read_trace(Path(f"{stem}.csv")), read_truth(Path(f"{stem}.truth.csv")))


def recorded_runs(folder: Path) -> Iterator[Run]:
    """Each recording and each walk as it is. The house's two main doors also disturbed, and after their walk tests."""
    for path in sorted(folder.rglob("*.truth.csv")):
        name = path.name.removesuffix(".truth.csv")
        word, own = name.partition(".")[0].partition("-")[0], read(path.with_name(name))
        building = BUILDINGS.get(word, word)
        if BUILDINGS.get(word) != "house":
            yield Run(building, "poor portals", None).add(own, BUTTON_S)
            continue
        for walk in [None] if name.endswith(".walk") else [None, measured(read(path.with_name(f"{name}.walk")))]:
            yield Run(building, "as recorded", walk).add(own, BUTTON_S)
            for change in DISTURBANCES:
                yield Run(building, "disturbed", walk).add(disturbed(own, change), BUTTON_S)


def simulated_runs(kits: int) -> Iterator[Run]:
    """The window above the door is the hard case, so it is tried most, and also with the portal set down too late."""
    one_door = [s for s in scenarios.SCENARIOS if s not in (scenarios.two_doors, scenarios.down_outside_the_sill)]
    for number in range(kits):
        dice = Random(f"tuning/{number}")
        kit, rate = Kit.drawn(dice), dice.choice([4, 5, 10])
        walk = measured(by_tag(*record(f"tuning/{number}", kit, rate))) if number % 2 else None
        for count, scenario in enumerate([*one_door, *[scenarios.window_above] * 9]):
            recording = by_tag(*record(f"tuning/{number}/{count}", kit, rate, scenario))
            yield Run(SIMULATED, "passages", walk).add(recording, 0)
            if scenario is scenarios.walking or (scenario is scenarios.window_above and count % 2):
                went_in_at = next(mark.t for mark in recording[0][1] if mark.place == "inside")
                yield Run(SIMULATED, "no entry heard", walk).add(recording, 0, placed_at=went_in_at + 10)

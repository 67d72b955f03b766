"""What a walk test learned about a receiver and its pair, and its stored form."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, Self

from accountability.tracking.tuning import MOST_GAIN_DB, MOST_SKEW_DB, TUNING, UNHEARD_DBM, Tuning
from accountability.tracking.yardstick import Measured

VERSION = 2
# Outside these, an edited file could make a faint or fleeting signal an exit, or blind the portal.
LIMITS = {
    "gain_db": (0, MOST_GAIN_DB),
    "skew_db": (0, MOST_SKEW_DB),
    "leak_dbm": (UNHEARD_DBM, -45),
    "near_dbm": (UNHEARD_DBM, -50),
    "exit_db_s": (3.5, 20),
}
REFERENCE_LIMITS = {"level_dbm": (-90, -10), "per_s": (0.5, 100)}
# Version 1 held thresholds: each one's least, default and most.
FIRST_FIELDS = {
    "near_dbm": (-90, -85, -65),
    "yard_dbm": (-88, -86, -65),
    "alone_dbm": (-80, -75, -45),
    "strong_dbm": (-66, -63, -40),
    "passage_s": (0, 8, 10),
    "exit_db_s": (4, 4.5, 20),
}


class Reference(NamedTuple):
    """A beacon that travels with one receiver, and how that receiver heard it in the walk."""

    tag: str
    level_dbm: float
    per_s: float


@dataclass(frozen=True)
class Calibration:
    """The defaults suit a portal that has had no walk test."""

    measured: Measured = Measured()  # noqa: RUF009
    exit_db_s: float = TUNING.exit_db_s
    reference: Reference | None = None

    @cached_property
    def tuning(self) -> Tuning:
        return TUNING._replace(exit_db_s=self.exit_db_s)

    def to_json(self) -> dict[str, Any]:
        reference = {"reference": self.reference._asdict()} if self.reference else {}
        return {"version": VERSION, **self.measured._asdict(), "exit_db_s": self.exit_db_s, **reference}

    @classmethod
    def from_json(cls, data: object) -> Self:
        if not isinstance(data, dict) or type(version := data.get("version")) is not int or version < 1:
            raise ValueError("this is not a calibration: it must be a JSON object with a version")
        if version > VERSION:
            raise ValueError(f"this calibration has version {version}, from a newer Parboard; upgrade to use it")
        if version == 1:
            limits = {name: (least, most) for name, (least, _, most) in FIRST_FIELDS.items()}
            return cls.within_limits(**_measured_by_first(_numbers(data, limits, "version")))
        numbers = _numbers(data, LIMITS, "version", "reference")
        exit_db_s = numbers.pop("exit_db_s", TUNING.exit_db_s)
        return cls(Measured(**numbers), exit_db_s, _reference(data["reference"]) if "reference" in data else None)

    @classmethod
    def within_limits(cls, **values: float) -> Self:
        numbers = {name: round(float(min(max(v, LIMITS[name][0]), LIMITS[name][1])), 1) for name, v in values.items()}
        exit_db_s = numbers.pop("exit_db_s", TUNING.exit_db_s)
        return cls(Measured(**numbers), exit_db_s)


def _numbers(data: dict[Any, Any], limits: dict[str, Any], *others: str) -> dict[str, float]:
    if unknown := sorted(map(str, data.keys() - {*others, *limits})):
        raise ValueError(f"a calibration has no field named {unknown[0][:40]!r}")
    for name, (least, most) in limits.items():
        if name in data and (type(data[name]) not in (int, float) or not least <= data[name] <= most):
            raise ValueError(f"the calibration's {name} must be a number from {least:g} to {most:g}")
    return {name: float(data[name]) for name in limits if name in data}


def _reference(data: object) -> Reference:
    if not isinstance(data, dict) or not isinstance(data.get("tag"), str) or not data.keys() >= REFERENCE_LIMITS.keys():
        raise ValueError("a calibration's reference must have a tag, a level_dbm and a per_s")
    return Reference(data["tag"], **_numbers(data, REFERENCE_LIMITS, "tag"))


def _measured_by_first(stored: dict[str, float]) -> dict[str, float]:
    """Works back from version 1's thresholds to its walk. The gain now does the work of `yard_dbm` and `passage_s`."""
    raised = {name: value for name, value in stored.items() if value > FIRST_FIELDS[name][1]}
    leaks_dbm = [raised[name] - above_db for name, above_db in (("alone_dbm", 1), ("strong_dbm", 9)) if name in raised]
    return {
        "near_dbm": stored.get("near_dbm", UNHEARD_DBM),
        "leak_dbm": max(leaks_dbm, default=UNHEARD_DBM),
        "exit_db_s": stored.get("exit_db_s", TUNING.exit_db_s),
    }

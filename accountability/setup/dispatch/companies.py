"""Which of the roster's companies a page's units are."""

import re
from typing import NamedTuple

from accountability.roster.directory import RosterDirectory
from accountability.roster.models import Company
from accountability.roster.spelling.text import natural_order
from accountability.roster.spelling.units import canonical_unit
from accountability.setup.dispatch import vocabulary
from accountability.setup.dispatch.models import UnitName

_MAY_MEAN = vocabulary.load("units")


class Match(NamedTuple):
    paged: str
    unit: str | None  # None if the roster has no such company, or has two that it could be
    has_crew: bool  # if not, nobody knows who is coming, and the officer counts them when they arrive


class Companies:
    def __init__(self) -> None:
        self.units = sorted(Company.objects.values_list("unit", flat=True), key=natural_order)
        self._taught = dict(UnitName.objects.values_list("paged", "company__unit"))

    def match(self, paged: list[str]) -> list[Match]:
        """Each company once, though the pages may spell it in two ways."""
        found: dict[str, Match] = {}
        for name in paged:
            unit = self._unit(name)
            found.setdefault(unit or _canonical(name), Match(name, unit, bool(unit and RosterDirectory().crew(unit))))
        return list(found.values())

    def _unit(self, paged: str) -> str | None:
        name = _canonical(paged)
        if name in self._taught or name in self.units:
            return self._taught.get(name, name)
        code = re.fullmatch(r"([A-Z]+)(\d.*)", name)
        could_be = [f"{kind}{code[2]}" for kind in _MAY_MEAN.get(code[1], ())] if code else []
        owned = [unit for unit in could_be if unit in self.units]
        return owned[0] if len(owned) == 1 else None


def teach(paged: str, unit: str) -> None:
    if company := Company.objects.filter(unit=unit).first():
        UnitName.objects.update_or_create(paged=_canonical(paged), defaults={"company": company})


def _canonical(paged: str) -> str:
    try:
        return canonical_unit(paged)
    except ValueError:
        return paged.upper()[:80]

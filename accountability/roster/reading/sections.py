"""Rows that name nobody but speak for those below: a company, a shift, "Off duty". And blank company cells."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

from accountability.roster.spelling import duty
from accountability.roster.spelling.text import words
from accountability.roster.spelling.units import canonical_unit, could_head_a_crew, is_known_unit

_FURNITURE = re.compile(
    r"((grand |sub ?)?totals?|count|page \d+|printed|generated|exported|created|run (on|date)|report|end of|continued"
    r"|(last )?updated|\d+ (members?|records?|rows?|people|personnel|employees?))\b.*|.* totals?"
)
PAGE_BREAK = "\f"
_SHIFT = re.compile(r"(\w|red|green|blue|black|white|gold) (shift|platoon|watch)|(shift|platoon|watch) \w")


def is_furniture(text: str) -> bool:
    """A page number or a total."""
    return bool(_FURNITURE.fullmatch(words(text)))


def unit_in(heading: str) -> str:
    """For a heading that names no known kind of unit, but has the look of one."""
    named = [part for part in _parts(heading) if could_head_a_crew(part) and not is_known_unit(part)]
    with suppress(ValueError):
        return canonical_unit(named[0]) if len(named) == 1 else ""
    return ""


def _parts(heading: str) -> list[str]:
    parts = [part.strip() for part in re.split(r" - |[:()\[\],|]", heading) if part.strip()]
    return [re.sub(r"(?i) (crew|roster|riding list|personnel|members)$", "", part) for part in parts]


@dataclass
class Section:
    unit: str = ""
    shift: str = ""
    off_duty: str = ""  # the heading that said so

    def would_enter(self, heading: str) -> bool:
        return replace(self).enter(heading)

    def enter(self, heading: str) -> bool:
        """Take up what a heading says, and tell whether it said anything."""
        parts = _parts(heading)
        units = {canonical_unit(part) for part in parts if is_known_unit(part)}
        units = {unit for unit in units if not unit.startswith("STA")} or (units and {unit_in(heading)} - {""}) or units
        shifts = [part for part in parts if _SHIFT.fullmatch(words(part))]
        if shifts:
            self.unit, self.shift, self.off_duty = "", duty.canonical_shift(shifts[0]), ""
        if len(units) == 1:
            self.unit, self.off_duty = units.pop(), ""
        elif parts and all(duty.says_off(part) for part in parts[0].split("/")):
            self.unit, self.off_duty = "", heading
        elif parts and duty.says_on(parts[0]):
            self.off_duty = ""
        else:
            return bool(shifts)
        return True


def blank_company_means(cells: list[str]) -> str:
    """From the company cell of each member in turn: "above", "none", or "" when the file points both ways."""
    repeats = sum(cell not in ("", PAGE_BREAK) and cell == after for cell, after in pairwise(cells))
    if not repeats:
        return "above"
    runs = [cell for cell, _ in groupby(cells)]
    if any(not cell and before == after for before, cell, after in zip(runs, runs[1:], runs[2:], strict=False)):
        return ""  # a gap in the middle of a crew
    named_once = sum(
        cell not in ("", PAGE_BREAK) and cell != before and not after
        for before, cell, after in zip(["", *cells], cells, cells[1:], strict=False)
    )
    return "none" if named_once * 2 <= repeats else ""

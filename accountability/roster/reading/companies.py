"""Which company a row names. A code may be cut short, and two companies must never be spelt into one."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from contextlib import suppress

from accountability.roster.reading.cells import Cells
from accountability.roster.reading.claims import CHOSEN
from accountability.roster.reading.result import Choices, Reading
from accountability.roster.spelling import duty, units
from accountability.roster.spelling.text import is_nothing, quoted, words

_NUMBER = re.compile(r"0*(\d+)")


class Companies:
    def __init__(self, choices: Choices, reading: Reading) -> None:
        self._chosen, self._reading = choices.companies, reading
        self._names: dict[str, set[str]] = defaultdict(set)  # what each code is spelt out as
        self._spellings: dict[str, dict[str, None]] = defaultdict(dict)
        self._stations: dict[str, Counter[str]] = defaultdict(Counter)

    def survey(self, rows: list[Cells]) -> None:
        for cells in rows:
            if name := cells.raw("unit_name"):
                self._names[cells.raw("unit")].add(words(name))
        for cells in rows:
            if (written := self.written(cells)) and words(written) not in self._chosen:
                with suppress(ValueError):
                    unit = units.canonical_unit(written)
                    self._spellings[unit][written] = None
                    self._stations[unit].update(filter(None, [words(cells.raw("station"))]))

    def written(self, cells: Cells) -> str:
        """The code, unless the column that spells it out shows that the code does not tell the whole."""
        code, name = cells.raw("unit"), cells.raw("unit_name")
        if not name or duty.says_off(code) or words(code) in self._chosen:
            return code
        if len(self._names[code]) > 1 or _is_short_of(code, name):
            if code and words(code) != words(name):
                self._reading.note(
                    f"{quoted(cells.heading('unit_name'))} was read where a code was cut short or shared."
                )
            return name
        return code

    def read(self, written: str, cells: Cells) -> str:
        """Nothing for no company."""
        if chosen := self._chosen.get(words(written)):
            return "" if is_nothing(chosen) else units.canonical_unit(chosen)
        if units.means_no_unit(written):
            return ""
        if units.seems_cut_short(written):
            raise self._ask(written, f"the company {quoted(written)} seems to be cut short")
        try:
            unit = units.canonical_unit(written)
        except units.TwoUnits as error:
            raise self._ask(written, str(error)) from None
        for other in self._spellings[unit]:
            if units.are_rival_codes(written, other):
                raise self._ask(written, f"{quoted(written)} and {quoted(other)} would be one company, {unit}")
            if units.letters_of(other) != units.letters_of(written) and not units.is_unmistakable(unit):
                self._reading.note(f"{_both(self._spellings[unit])} were read as one company, {unit}.")
        return self._at_its_station(unit, cells)

    def _at_its_station(self, unit: str, cells: Cells) -> str:
        """One member from another station is only on detail. But in Britain every station has a Pump 1."""
        stations = self._stations[unit]
        crews = [station for station, members in stations.items() if members > 1 or not units.is_numbered_kind(unit)]
        if len(crews) < 2:
            return unit
        if cells.tier("station") != CHOSEN:
            raise ValueError(
                f"{unit} is listed at {_both(crews)}: for {quoted(cells.heading('station'))}, choose one of "
                "“Station” if these are different companies, and “Not read” if they are one"
            )
        return units.at_station(unit, cells.raw("station"))

    def _ask(self, written: str, why: str) -> ValueError:
        self._reading.ask("companies", written)
        return ValueError(f"{why}: say which company {quoted(written)} is")


def _is_short_of(code: str, name: str) -> bool:
    """Ba of Battalion 3, E4 of Engine 48, or a database's 17 of Engine 1."""
    in_code, in_name = _NUMBER.search(code), _NUMBER.search(name)
    if not in_code:
        return bool(in_name) or units.seems_cut_short(code) or not code or code.startswith("{")
    if code.isdecimal() or code.upper().startswith("ST"):
        return units.is_apparatus(name)
    return bool(in_name and in_name[1] != in_code[1] and in_name[1].startswith(in_code[1]))


def _both(texts: Iterable[str]) -> str:
    return " and ".join(map(quoted, list(texts)[:4]))

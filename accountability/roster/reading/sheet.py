"""One sheet, row by row. Every row that is not blank ends as an entry, a remark on why it is skipped, or a problem."""

import re
from dataclasses import replace

from accountability.roster.reading.cells import Cells
from accountability.roster.reading.entries import Entries
from accountability.roster.reading.header import find_header, is_further_header, is_header
from accountability.roster.reading.layout import ColumnLayout
from accountability.roster.reading.people import People
from accountability.roster.reading.result import Choices, Place, Remark
from accountability.roster.reading.sections import Section, is_furniture, unit_in
from accountability.roster.reading.table import Row, Table
from accountability.roster.spelling.damage import is_date
from accountability.roster.spelling.text import quoted, words
from accountability.roster.spelling.units import canonical_unit, is_known_unit, names_a_group

ROWS_SAMPLED = 300
_UNDIVIDED = re.compile(r"\S*\d\S*?[,;|](.*[,;|]){2}")


class Sheet:
    def __init__(self, table: Table, name: str, choices: Choices, people: People) -> None:
        self._table, self._name, self._choices, self._reading = table, name, choices, people.reading
        header, self._top, self._start = find_header(table.rows, choices)
        self._layout = ColumnLayout(header, self._body(self._start), choices, is_alone=not name)
        self.is_roster = not self._layout.problems or is_header(header, choices)
        self._entries = Entries(people, choices)
        self._titles = [row.cells for row in table.rows[: self._top][:ROWS_SAMPLED]]  # each printed page repeats them

    def read(self) -> None:
        if not self._adopt(self._layout):
            return
        rows = self._table.rows
        self._entries.section.enter(self._table.sheet)
        self._entries.survey([self._cells(row) for row in rows[self._start :]])
        for at, row in enumerate(rows):
            place = Place(row.number, self._name)
            try:
                if at < self._top:
                    self._read_title(row, place)
                elif at >= self._start and not self._read_row(at, row, place):
                    return
            except ValueError as error:
                self._reading.problems.append(Remark(place, str(error)))

    def _body(self, start: int) -> list[Row]:
        body = self._table.rows[start : start + ROWS_SAMPLED]
        return body[: next((at for at, row in enumerate(body) if is_further_header(row, self._choices)), None)]

    def _adopt(self, layout: ColumnLayout) -> bool:
        self._layout = layout
        self._reading.columns |= {column.key: column for column in layout.columns()}
        self._reading.problems += [Remark(Place(layout.header.number or 1, self._name), why) for why in layout.problems]
        for note in layout.notes:
            self._reading.note(note)
        return not layout.problems

    def _cells(self, row: Row) -> Cells:
        return Cells(row, self._layout, self._choices, self._reading)

    def _skip(self, place: Place, why: str, row: Row) -> None:
        self._reading.skipped.append(Remark(place, f"{why}: {quoted(', '.join(filter(None, row.cells)))}"))

    def _read_title(self, row: Row, place: Place) -> None:
        cells = self._cells(row)
        if _is_member(cells) and cells.has_details() and not self._choices.header_row:
            raise ValueError(
                f"{cells.written_name()} is above the headings, which are on row {self._layout.header.number}"
            )
        text = ", ".join(filter(None, row.cells))
        if (
            not self._entries.section.enter(text)
            and row is self._table.rows[self._top - 1]
            and self._heads_a_crew(text)
        ):
            self._entries.section.unit = unit_in(text)
            self._reading.note(f"The heading {quoted(text)} was read as a company, {unit_in(text)}.")
        self._skip(place, "above the headings", row)

    def _heads_a_crew(self, title: str) -> bool:
        """ "Station 4" or "Local 27" may be the file's title. It is a company where the headings come again below."""
        again = any(row.cells == self._layout.header.cells for row in self._table.rows[self._start :])
        return "unit" not in self._layout.at and again and bool(unit_in(title))

    def _read_row(self, at: int, row: Row, place: Place) -> bool:
        """False if the rest of the sheet cannot be read."""
        cells = self._cells(row)
        if not _is_member(cells) or row.cells in self._titles:
            filled = [cell for cell in row.cells if words(cell)]
            if cells.repeats_headings():
                self._skip(place, "the headings again", row)
                return True
            if is_further_header(row, self._choices):
                self._skip(place, "more headings", row)
                self._entries.above = ""
                return self._adopt(ColumnLayout(row, self._body(at + 1), self._choices))
            if _is_furniture(cells, filled) or (
                row.cells in self._titles and not self._entries.section.would_enter(row.cells[0])
            ):
                self._skip(place, "not a member", row)
                return True
            if self._read_heading(cells, list(dict.fromkeys(filled))):
                self._entries.above = ""
                self._skip(place, "a heading or a note", row)
                return True
        self._check_width(row)
        (self._entries.read_delivered if self._layout.is_delivery else self._entries.read)(cells, place)
        return True

    def _check_width(self, row: Row) -> None:
        last = quoted(row.cells[-1])
        if self._table.separator and len(row.cells) > self._layout.header.width:
            raise ValueError(
                f"the row has more cells than headings, ending {last}; a value with a separator needs quotes"
            )
        needed = max(self._layout.at.get(field, 0) for field in ("id", "name", "last", "rank", "unit"))
        if self._table.cut_short and row is self._table.rows[-1] and row.width <= needed:
            raise ValueError(f"the file ends in the middle of this row, at {last}: it may have been cut short")

    def _read_heading(self, cells: Cells, filled: list[str]) -> bool:
        section, text, number = self._entries.section, ", ".join(filled), cells.raw("id")
        if len(filled) > 1:
            leads = filled[0] in (number, cells.written_name()) and " " in filled[0]
            if leads and not cells.written_name() and not cells.has("unit") and unit_in(number):
                return self._read_heading(cells, [number])
            leads = (leads and is_known_unit(filled[0])) or filled[0].endswith(":")
            return leads and not cells.has_tags() and section.enter(text)
        if self._table.separator and (
            _UNDIVIDED.match(text[:200]) or (" " in number and self._is_like_an_id(text.split()[0]))
        ):
            raise ValueError(f"the row is not divided by {self._table.separator!r} as the others are: {quoted(text)}")
        if self._is_like_an_id(number):
            return False  # E102 after E101 is an id without a name, not Engine 102
        if not cells.row.cells[0] and text in map(cells.raw, ("notes", "status", "seat", "rank")):
            return False  # it speaks of one member or seat, not of all who follow
        if not section.enter(text):
            if (unit := "" if cells.has("unit") else unit_in(text)) or (
                text == cells.raw("unit") and not _is_prose(text)
            ):
                self._entries.section = replace(section, unit=unit or canonical_unit(text), off_duty="")
                if unit:
                    self._reading.note(f"The heading {quoted(text)} was read as a company, {unit}.")
            elif _is_id(number) or cells.has_tags() or (cells.written_name() and not _is_prose(text)):
                return False
            else:
                self._entries.section = replace(section, unit="", off_duty="")
        if self._entries.section.unit and text == cells.raw("unit"):
            self._reading.companies.setdefault(self._entries.section.unit, None)
        return True

    def _is_like_an_id(self, text: str) -> bool:
        return _is_id(text) and re.sub(r"\d", "0", text) == re.sub(r"\d", "0", self._entries.last_id)


def _is_furniture(cells: Cells, filled: list[str]) -> bool:
    if not filled:
        return True
    # Page and Count are surnames too.
    is_surname = filled[0] == cells.raw("last") and cells.raw("first").isalpha() and cells.raw("id")
    is_label = filled[0].endswith(":") and filled[0] == cells.row.cells[0] and len(filled) == 2
    return not is_surname and (
        is_furniture(filled[0])
        or (is_label and not Section().would_enter(filled[1]))
        or (len(filled) == 1 and is_date(filled[0]))
    )


def _is_id(text: str) -> bool:
    return " " not in text and any(map(str.isdecimal, text))


def _is_member(cells: Cells) -> bool:
    return _is_id(cells.raw("id")) and any(map(str.isalpha, cells.written_name()))


def _is_prose(text: str) -> bool:
    return text.count(" ") > 4 or ":" in text or text.startswith(("*", "#")) or names_a_group(text)

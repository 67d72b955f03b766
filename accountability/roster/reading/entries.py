"""Rows that list something: a member, an empty seat, a spare tag or a company."""

from accountability.roster.reading.beacons import Beacons
from accountability.roster.reading.cells import Cells
from accountability.roster.reading.companies import Companies
from accountability.roster.reading.headings import DUTY_FIELDS
from accountability.roster.reading.people import People
from accountability.roster.reading.result import Choices, Hours, Listed, ListedTag, Place, Remark
from accountability.roster.reading.sections import PAGE_BREAK, Section, blank_company_means
from accountability.roster.spelling import duty, names
from accountability.roster.spelling.text import is_nothing, quoted, words
from accountability.roster.spelling.units import DITTO, means_no_unit


class Entries:
    def __init__(self, people: People, choices: Choices) -> None:
        self._people, self._reading, self._choices = people, people.reading, choices
        self._blank_means = choices.blank_company
        self._companies, self._beacons = Companies(choices, self._reading), Beacons(self._reading)
        self._day_first = False
        self.section = Section()
        self.above = ""  # the company last named in its column
        self.last_id = ""
        self._after_off = ""  # the company column's last word, if that was for off duty

    def survey(self, rows: list[Cells]) -> None:
        """What one row means can depend on all the others."""
        listed = [cells for cells in rows if not cells.repeats_headings()]
        self._companies.survey([cells for cells in listed if cells.written_name()])
        self._beacons.survey(listed)
        self._survey_dates([cells.raw(field) for cells in listed for field in ("start", "end")])
        companies: dict[str | int, str] = {}
        for cells in rows:
            unit = self._companies.written(cells)
            if cells.repeats_headings():
                companies[cells.row.number] = PAGE_BREAK  # a company may be named afresh on each page
            elif cells.written_name() and not (unit and means_no_unit(unit)) and not duty.says_off(unit):
                companies.setdefault(cells.raw("id") or cells.written_name(), unit)
        self._blank_means = self._blank_means or blank_company_means(list(companies.values()))

    def _survey_dates(self, moments: list[str]) -> None:
        orders = {duty.puts_day_first(moment) for moment in moments if duty.is_slashed(moment)}
        self._day_first = True in orders and False not in orders
        if orders == {None}:
            self._reading.note("Dates were read month first. If they are day first, write them like 2026-05-11.")

    def read_delivered(self, cells: Cells, place: Place) -> None:
        """One beacon is one spare. Its frame is preferred, since a node passes on an address only once enrolled."""
        if tags := sorted(self._beacons.tags(cells), key=lambda tag: tag.startswith("mac:")):
            self._people.add_delivered(tags[0], ListedTag(place, "", "", "", cells.text("label", 40), tuple(tags)))
        else:
            self._reading.skipped.append(Remark(place, "no tag"))

    def read(self, cells: Cells, place: Place) -> None:
        number = "" if is_nothing(cells.raw("id")) else cells.raw("id")
        written = cells.written_name()
        if names.means_nobody(written) or (not number and is_nothing(written)):
            self._read_nobody(cells, place, written)
        elif not number and not self._choices.ids_from_names:
            if not (mark := cells.off_duty_mark()) or cells.tags():
                raise ValueError(f"{quoted(written)} has no id")
            self._reading.skipped.append(Remark(place, f"{quoted(written)} has no id, and is off duty ({mark})"))
        else:
            name, rank = cells.name_and_rank() if written else ("", "")
            try:
                self._read_member(cells, place, names.member_id(number or words(name).replace(" ", "-")), name, rank)
            except ValueError as error:
                raise ValueError(f"{error} ({name})" if name and name not in str(error) else str(error)) from None

    def _read_member(self, cells: Cells, place: Place, number: str, name: str, title: str) -> None:
        again, self.last_id = number in self._reading.members, number
        unit = self._unit(cells, place, again=again)
        rank, role = cells.rank_and_role(title)
        seat, shift = cells.text("seat", 40), cells.shift() or self.section.shift or cells.shift()
        mark = cells.off_duty_mark() or self.section.off_duty
        # To be listed with a company, or under a duty column, is to be on duty unless something says otherwise.
        off_duty = bool(mark) if mark or unit is not None or cells.has(*DUTY_FIELDS) else None
        member = Listed(place, number, name, rank, role, unit, seat, shift, cells.text("agency", 80), off_duty)
        member.qualification = cells.qualification(rank, role)
        start, end = (duty.read_moment(cells.raw(field), day_first=self._day_first) for field in ("start", "end"))
        if (start or end) and not mark:
            member.hours.append(Hours(unit, seat, *duty.check_hours(start, end)))
        self._people.add_member(member)
        for tag in self._beacons.tags(cells):
            self._people.add_tag(tag, ListedTag(place, member=number, label=cells.text("label", 40)))
        if mark:
            self._reading.skipped.append(
                Remark(place, f"{member} is off duty" + ("" if words(mark) == "off duty" else f" ({mark})"))
            )

    def _read_nobody(self, cells: Cells, place: Place, written: str) -> None:
        tags, seat = self._beacons.tags(cells), cells.text("seat", 40) or cells.text("rank", 40) or ""
        spare = words(written).startswith(("spare", "stock", "unissued", "unassigned"))
        unit = "" if spare else self._unit(cells, place, again=False) or ""
        if tags and not spare and not (unit and seat and (written or cells.raw("seat"))):
            raise ValueError(
                f"the tag {tags[0]} has no member: give the id, or a company and a seat, or write Spare as the name"
            )
        for tag in tags:
            self._people.add_tag(tag, ListedTag(place, "", unit, unit and seat, cells.text("label", 40)))
        if unit and not (tags or written or seat) and cells.raw("agency"):
            self._people.add_company(unit, cells.text("agency", 80) or "")
        elif not tags:
            listed = quoted(", ".join(filter(None, cells.row.cells)))
            self._reading.skipped.append(Remark(place, f"an empty seat, or a row with no id and no name: {listed}"))

    def _unit(self, cells: Cells, place: Place, *, again: bool) -> str | None:
        cell = self._companies.written(cells)
        after_off, self._after_off = self._after_off, "" if cell else self._after_off
        if duty.says_off(cell):
            self._after_off = cell
            return None
        if (
            after_off
            and not again
            and (cell.lower() in DITTO or (not cell and self.above and self._blank_means != "none"))
        ):
            self._after_off = after_off
            raise ValueError(
                f"the company is not named, and above it is {quoted(after_off)}: write the company, or Off"
            )
        if cell.lower() in DITTO:
            if not self.above:
                raise ValueError(f"the company is given as {cell}, but none is named above")
            return self.above
        if cell:
            self.above = self._companies.read(cell, cells)
            if self.above != self.section.unit:
                self.section.unit = ""
            return self.above
        if self.section.unit:
            return self.section.unit
        if again or self.section.off_duty or not cells.has("unit"):
            return None
        if self.above and not self._blank_means:
            raise ValueError(
                f"the company is blank, which in this file could mean {self.above}, as above, or none: "
                "fill it in, or choose what a blank company means"
            )
        if self.above and self._blank_means == "above":
            self._reading.note("A blank company was read as the one named above it.")
            return self.above
        return ""

"""One row's cells, read as a member's details."""

from contextlib import suppress
from itertools import zip_longest
from typing import cast

from accountability.roster.reading.layout import Layout
from accountability.roster.reading.result import Choices, Reading
from accountability.roster.reading.table import Row
from accountability.roster.spelling import duty, names, qualifications, ranks, tags
from accountability.roster.spelling.damage import refuse_damage
from accountability.roster.spelling.qualifications import Qualification
from accountability.roster.spelling.text import is_nothing, limited, quoted, words
from accountability.roster.spelling.units import is_known_unit


class Cells:
    """Each method raises ValueError for a value that it cannot be sure of."""

    def __init__(self, row: Row, layout: Layout, choices: Choices, reading: Reading) -> None:
        self.row, self._layout, self._choices, self._reading = row, layout, choices, reading
        self._values = layout.values(row)

    def raw(self, field: str) -> str:
        return self._values.get(field, "")

    def has(self, *fields: str) -> bool:
        return not self._values.keys().isdisjoint(fields)

    def repeats_headings(self) -> bool:
        pairs = zip_longest(self.row.cells, self._layout.header.cells, fillvalue="")
        return all(words(cell) == words(heading) for cell, heading in pairs)

    def text(self, field: str, most: int) -> str | None:
        if not (cell := self._values.get(field)):
            return cell
        refuse_damage(cell, field)
        return "" if is_nothing(cell) else limited(cell, most, field)

    def written_name(self) -> str:
        halves = f"{self.raw('first')} {self.raw('last')}".strip()
        return self.raw("name") or self.raw("surname_first") or halves

    def name(self) -> str:
        first, last = self.raw("first"), duty.split_off_mark(self.raw("last"))[0]
        whole = self.raw("name") or self.raw("surname_first")
        if (first and last) or not whole:
            for half in (first, last):
                refuse_damage(half, "name")
            return names.joined_name(f"{first} {self.raw('middle')}", last, self.text("suffix", 20) or "")
        return names.given_name_first(duty.split_off_mark(whole)[0], surname_first=not self.raw("name"))

    def rank_and_role(self) -> tuple[str | None, str | None]:
        rank, said = self.text("rank", 60), self.text("role", 60)
        if said and (role := ranks.named_role(said)):
            return rank, role
        if title := rank or said:
            return title, self._role(title)
        try:
            return None, ranks.role_of(self.raw("seat"))
        except ValueError:
            return None, None

    def _role(self, rank: str) -> str:
        try:
            return self._choices.ranks.get(words(rank)) or ranks.role_of(rank)
        except ValueError:
            self._reading.ask("ranks", rank)
            raise

    def qualification(self, rank: str | None, role: str | None) -> Qualification | None:
        """What a column says, or else what the rank or the kind of membership implies."""
        said = [self._qualification(text)] if (text := self.text("qualification", 2000)) else []
        if self.has("interior"):
            said.append("interior" if duty.is_ticked(self.raw("interior"), self._heading("interior")) else "exterior")
        for limit in ("exterior", "junior"):
            if duty.is_ticked(self.raw(limit), limit) and not (limit == "exterior" and "interior" in said):
                said.append(limit)
        implied = qualifications.implied_by(f"{rank or ''} {self.raw('status')}", role)
        if implied == "junior" and "exterior" in said and not text:
            return implied  # an unticked Interior does not say which of the two
        if implied and not said:
            self._reading.note(f"“{qualifications.QUALIFICATIONS[implied]}” was taken from some members' ranks.")
        return qualifications.strictest(list(said)) or implied

    def _qualification(self, text: str) -> Qualification:
        try:
            chosen = self._choices.qualifications.get(words(text))
            return cast(Qualification, chosen) if chosen else qualifications.qualification_of(text)
        except ValueError:
            self._reading.ask("qualifications", text)
            raise

    def off_duty_mark(self) -> str:
        """Whatever says that the member is off duty, or nothing."""
        if mark := duty.split_off_mark(self.written_name())[1]:
            return mark
        flags = [(self.raw(field), field) for field in ("working", "off") if self.raw(field)]
        off = [f"{self._heading(field)}: {flag}" for flag, field in flags if not self._is_working(flag, field)]
        status = self.raw("status")
        # Beside a yes or no, a department's own work code need not be understood.
        if status and (off or (duty.says_off(status) if flags else not self._is_working(status, "status"))):
            return status
        strays = [self.raw(field) for field in ("unit", "shift", "seat", "notes") if duty.says_off(self.raw(field))]
        # As a seat, OFF is short for officer.
        return next((mark for mark in off + strays if mark != self.raw("seat") or words(mark) != "off"), "")

    def _heading(self, field: str) -> str:
        headings, at = self._layout.header.cells, self._layout.at[field]
        return (headings[at] if at < len(headings) else "") or field

    def _is_working(self, text: str, field: str) -> bool:
        if chosen := self._choices.statuses.get(words(text)):
            return chosen == "on"
        try:
            return duty.is_working(text, yes_means=field != "off")
        except ValueError:
            self._reading.ask("statuses", text)
            raise

    def shift(self) -> str | None:
        cell = self.text("shift", 40)
        return None if cell is None or duty.says_off(cell) else duty.canonical_shift(cell)

    def has_details(self) -> bool:
        """Whether there is a rank, a company or a tag, as a title would not have."""
        with suppress(ValueError):
            return is_known_unit(self.raw("unit")) or bool(self.tags() or ranks.role_of(self.raw("rank")))
        return False

    def has_tags(self) -> bool:
        try:
            return bool(self.tags())
        except ValueError:
            return not self.row.cells[0]  # a title may stand in a tag column that comes first

    def tags(self) -> list[str]:
        found = []
        for at, field in self._layout.tag_columns:
            if at < len(self.row.cells):
                found += tags.read_tags(self.row.cells[at], "" if field == "tag" else field)
        if parts := self._parts("uuid", "major", "minor"):
            found.append(tags.ibeacon(*parts))
        if parts := self._parts("namespace", "instance"):
            found.append(tags.eddystone(*parts))
        return found

    def _parts(self, *fields: str) -> list[str]:
        parts = {field: self.raw(field) for field in fields if not tags.means_no_tag(self.raw(field))}
        if parts and len(parts) < len(fields):
            given = ", ".join(f"{field} {quoted(text)}" for field, text in parts.items())
            raise ValueError(f"the beacon with {given} has no {' or '.join(f for f in fields if f not in parts)}")
        return list(parts.values())

"""One row's cells, read as a member's details."""

import re
from contextlib import suppress
from datetime import datetime
from itertools import zip_longest
from typing import cast

from accountability.roster.reading.claims import passes
from accountability.roster.reading.layout import ColumnLayout
from accountability.roster.reading.result import Choices, Reading
from accountability.roster.reading.table import Row
from accountability.roster.spelling import duty, names, qualifications, ranks, tags
from accountability.roster.spelling.damage import is_date, refuse_damage
from accountability.roster.spelling.qualifications import Qualification
from accountability.roster.spelling.text import is_nothing, limited, quoted, words
from accountability.roster.spelling.units import is_known_unit

MOST_OF_A_RANK = 60


class Cells:
    """Each method raises ValueError for a value that it cannot be sure of."""

    def __init__(self, row: Row, layout: ColumnLayout, choices: Choices, reading: Reading) -> None:
        self.row, self._layout, self._choices, self._reading = row, layout, choices, reading
        self._values = layout.values(row)

    def raw(self, field: str) -> str:
        return self._values.get(field, "")

    def has(self, *fields: str) -> bool:
        return not self._values.keys().isdisjoint(fields)

    def heading(self, field: str) -> str:
        return self._layout.heading(self._layout.at[field])

    def tier(self, field: str) -> int:
        return self._layout.tier[field]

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

    def name_and_rank(self) -> tuple[str, str]:
        """The rank is one that is written with the name."""
        first, last = self.raw("first"), duty.split_off_mark(self.raw("last"))[0]
        whole, rank = ranks.split_off_rank(duty.split_off_mark(self.raw("name") or self.raw("surname_first"))[0])
        if (first and last) or not whole:
            for half in (first, last):
                refuse_damage(half, "name")
            name = names.joined_name(f"{first} {self.raw('middle')}", last, self.text("suffix", 20) or "")
        else:
            name = names.given_name_first(whole, surname_first=not self.raw("name"))
        name, rank = (name, rank) if rank else ranks.split_off_rank(name)
        if rank:
            self._reading.note("A rank that is written with a name was read as the rank, and left out of the name.")
        return name, rank

    def rank_and_role(self, with_the_name: str) -> tuple[str | None, str | None]:
        rank, said = self._rank(), self.text("role", 400)
        if said and (role := ranks.named_role(said)):
            return rank and rank[:MOST_OF_A_RANK], role
        if title := rank or said or with_the_name:
            try:
                return title[:MOST_OF_A_RANK], ranks.role_of(title, self._choices.ranks)
            except ranks.UnknownRank as unknown:
                self._reading.ask("ranks", unknown.rank)
                raise
        try:
            return None, ranks.role_of(self.raw("seat"))
        except ValueError:
            return None, None

    def _rank(self) -> str | None:
        """The code, unless it is not known, or is only the start of the title beside it: De for Deputy Chief."""
        code, title = self.text("rank", 400), self.raw("rank_name")
        code = code and duty.split_off_mark(code)[0]
        if not title or words(code or "") in self._choices.ranks or not passes(ranks.role_of, title):
            return code
        if code and passes(ranks.role_of, code) and not words(title).startswith(words(code)):
            return code
        if code and (not passes(ranks.role_of, code) or ranks.role_of(code) != ranks.role_of(title)):
            self._reading.note(f"{quoted(self.heading('rank_name'))} was read where a code was cut short or not known.")
        return title

    def qualification(self, rank: str | None, role: str | None) -> Qualification | None:
        """What a column says, or else what the rank or the kind of membership implies."""
        said = [found] if (found := self._qualification()) else []
        if self.has("interior"):
            said.append("interior" if duty.is_ticked(self.raw("interior"), self.heading("interior")) else "exterior")
        for limit in ("exterior", "junior"):
            if duty.is_ticked(self.raw(limit), limit) and not (limit == "exterior" and "interior" in said):
                said.append(limit)
        implied = qualifications.implied_by(f"{rank or ''} {self.raw('status')}", role)
        if implied == "junior" and "exterior" in said and not found:
            return implied  # an unticked Interior does not say which of the two
        if implied in ("exterior", "junior") and qualifications.strictest(list(said)) == "interior":
            self._reading.note(f"{self.written_name()} is marked interior, though the rank suggests {implied}.")
        if implied and not said:
            self._reading.note(f"“{qualifications.QUALIFICATIONS[implied]}” was taken from some members' ranks.")
        return qualifications.strictest(list(said)) or implied

    def _qualification(self) -> Qualification | None:
        if not (text := self.text("qualification", 2000)):
            return None
        try:
            chosen = self._choices.qualifications.get(words(text))
            return cast(Qualification, chosen) if chosen else qualifications.qualification_of(text)
        except ValueError:
            if self.tier("qualification") > 0:  # a list of certificates, say, which need not speak of it
                return None
            self._reading.ask("qualifications", text)
            raise

    def off_duty_mark(self) -> str:
        """Whatever says that the member is off duty, or nothing."""
        if mark := duty.split_off_mark(self.written_name())[1] or duty.split_off_mark(self.raw("rank"))[1]:
            return mark
        cells = self.row.cells
        given = [(at, field, cells[at]) for at, field in self._layout.duty_columns if at < len(cells) and cells[at]]
        if self.written_name():
            blanks = self._layout.only_ticks.difference(at for at, _, _ in given)
            given += [(at, "working", "(blank)") for at in blanks]
        off = [f"{self._layout.heading(at)}: {text}" for at, field, text in given if self._says_off(field, text)]
        status, has_flag = self.raw("status"), self.raw("working") or (self.raw("off") and self.tier("off") < 1)
        # Beside a yes or no, a department's own work code need not be understood.
        if status and not (has_flag or off or self._is_working(status, "status")):
            return status
        strays = [self.raw(field) for field in ("unit", "shift", "qualification") if duty.says_off(self.raw(field))]
        # As a seat or a rank, OFF is short for officer.
        strays += [text for text in map(self.raw, ("seat", "rank")) if duty.says_off(text) and words(text) != "off"]
        return next(iter(off + strays), "")

    def _says_off(self, field: str, text: str) -> bool:
        if field == "notes":
            return duty.says_off(text)
        if field == "status":
            chosen = self._choices.statuses.get(words(text))
            return chosen == "off" if chosen else duty.says_gone(text) or duty.says_off(text)
        if field == "left" or (field == "off" and is_date(text)):
            return duty.has_passed(text, datetime.now().astimezone().date())
        return not self._is_working(text, field)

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

    def may_have_several_tags(self) -> bool:
        return len(self._layout.tag_columns) + self.has("uuid", "namespace") > 1

    def tags(self) -> list[str]:
        found = []
        for at, field in self._layout.tag_columns:
            if at < len(self.row.cells):
                found += tags.read_tags(self.row.cells[at], "" if field == "tag" else field)
        if parts := self._parts(uuid=self.raw("uuid"), major=self._number("major"), minor=self._number("minor")):
            found.append(tags.ibeacon(*parts))
        if parts := self._parts(namespace=self.raw("namespace"), instance=self.raw("instance")):
            found.append(tags.eddystone(*parts))
        return found

    def _number(self, field: str) -> str:
        text = self.raw(f"{field}_hex")
        return self.raw(field) if tags.means_no_tag(text) else "0x" + re.sub(r"^0x|[ :]|h$", "", text.lower())

    def _parts(self, **fields: str) -> list[str]:
        parts = {field: text for field, text in fields.items() if not tags.means_no_tag(text)}
        if parts and len(parts) < len(fields):
            given = ", ".join(f"{field} {quoted(text)}" for field, text in parts.items())
            raise ValueError(f"the beacon with {given} has no {' or '.join(f for f in fields if f not in parts)}")
        return list(parts.values())

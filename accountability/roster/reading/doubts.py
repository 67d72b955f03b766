"""What must be asked about a sheet's columns before any row is read."""

import re
from collections.abc import Callable, Iterable

from accountability.roster.reading.claims import CHOSEN, Claim, passes
from accountability.roster.reading.headings import BEACON_FIELDS, DUTY_FIELDS, FIELDS, field_of, says
from accountability.roster.reading.result import Choices
from accountability.roster.reading.table import Row
from accountability.roster.spelling.duty import is_ticked, says_off
from accountability.roster.spelling.ranks import role_of
from accountability.roster.spelling.text import quoted, words
from accountability.roster.spelling.units import canonical_unit


class Doubts:
    def __init__(self, claims: list[Claim], body: list[Row]) -> None:
        self._claims, self._body = claims, body
        self.problems: list[str] = []
        self.notes: list[str] = []

    def _of(self, *fields: str) -> list[Claim]:
        return [claim for claim in self._claims if claim.field in fields]

    def clash(self, one: Claim, other: Claim, field: str) -> str:
        for row in self._body:
            first, second = (row.cells[claim.at] if claim.at < len(row.cells) else "" for claim in (one, other))
            if _meaning(first, field) != _meaning(second, field):
                return f"row {row.number} has {quoted(first)} and {quoted(second)}"
        return ""

    def check_people(self, choices: Choices) -> None:
        headings = [claim.heading for claim in self._claims]
        if not self._of("id") and not choices.ids_from_names:
            self.problems.append(
                f'no column gives each member\'s id, such as "Employee ID" or "Badge #". {_listed(headings)}'
            )
        halves = self._of("first", "last")
        whole = self._of("name", "surname_first") or len(halves) == 2 or any(half.tier == CHOSEN for half in halves)
        if not whole and (halves or not self._of("id") or not self._of(*BEACON_FIELDS)):
            self.problems.append(no_names(headings))

    def check_tags(self) -> None:
        given = {claim.field.removesuffix("_hex") for claim in self._claims}
        for parts in (("uuid", "major", "minor"), ("namespace", "instance")):
            if given.intersection(parts) and (lacking := [part for part in parts if part not in given]):
                self.problems.append(
                    f"a beacon needs {', '.join(parts)}, but no column gives its {' or '.join(lacking)}"
                )
        ids = [claim.values for claim in self._of("id")]
        for claim in self._of("major", "minor"):
            if (
                claim.tier != CHOSEN
                and not says(claim.heading, "decimal")
                and claim.may_be_hex(beside_hex=bool(self._of("major_hex", "minor_hex")))
                and claim.values not in ids
            ):
                example = quoted(max(claim.values, key=lambda value: (not value.isdecimal(), value)))
                self.problems.append(f"{claim} may be in decimal or in hex, with values like {example}: choose one")
        for claim in self._of(*BEACON_FIELDS, "major", "minor", "instance"):
            unmarked = says(claim.heading, "hex") and claim.share(re.compile(r".{32,36}\W\d{1,4}\W\d{1,4}$").search)
            decimal = says(claim.heading, "decimal") and claim.field not in ("major", "minor", "badge")
            if claim.tier != CHOSEN and claim.values and (says(claim.heading, "recoded") or unmarked or decimal):
                self.problems.append(
                    f"{claim} says that its tags are not written as a reader reports them: convert them, or choose one "
                    "field for the column to have them read as they stand"
                )

    def check_unread(self) -> None:
        unread = [claim for claim in self._of("ignore") if claim.values and claim.tier != CHOSEN]
        for field, kinds in (("unit", "companies"), ("rank", "ranks")):
            read = self._of("unit") if field == "unit" else self._of("rank") or self._of("role")
            for claim in unread:
                if (read and field_of(claim.heading)) or not claim.seems_to_hold(field, is_the_only_one=not read):
                    continue
                if not read or self.clash(read[0], claim, field):
                    self._ask(claim, kinds, claim.values[0], field)
        for claim in unread:
            if off := claim.says_who_is_off(is_the_only_one=not self._of(*DUTY_FIELDS)):
                self._ask(claim, "who is off duty", off, "status")
            elif says_off(claim.heading) and claim.holds_ticks() and claim.share(lambda tick: is_ticked(tick, "")):
                self._ask(claim, "who is off duty", claim.values[0], "off")
            if claim.lists_several_days() and self._of("unit"):
                self.problems.append(
                    f"{claim} lists several days, whose crews would become one: import one day at a time, or choose "
                    f"one field for it, such as “{FIELDS['ignore']}”"
                )
        if unread:
            self.notes.append(f"Not read: {', '.join(map(str, unread))}.")

    def _ask(self, claim: Claim, what: str, example: str, field: str) -> None:
        self.problems.append(
            f"{claim} is not read, but seems to hold {what}, such as {quoted(example)}: "
            f"choose one of “{FIELDS[field]}” and “{FIELDS['ignore']}” for it"
        )


def no_names(headings: Iterable[str]) -> str:
    return f'no column gives each member\'s name, such as "Name", or "First" and "Last". {_listed(headings)}'


def _listed(headings: Iterable[str]) -> str:
    return "The headings are " + (", ".join([quoted(heading) for heading in headings if heading][:20]) or "missing")


def _meaning(text: str, field: str) -> str:
    read: Callable[[str], str] = canonical_unit if field == "unit" else role_of if field == "rank" else words
    return read(text) if passes(read, text) else text

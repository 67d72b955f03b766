"""Which column holds what: by a person's word first, then by heading, and last by what is in it."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from accountability.roster.reading.headings import FIELDS, TAG_FIELDS, field_of
from accountability.roster.reading.result import Choices, Column
from accountability.roster.reading.table import Row
from accountability.roster.spelling.duty import is_ticked
from accountability.roster.spelling.qualifications import qualification_of
from accountability.roster.spelling.ranks import role_of
from accountability.roster.spelling.tags import is_bare_uuid, read_tags
from accountability.roster.spelling.text import is_nothing, quoted, words
from accountability.roster.spelling.units import canonical_unit, is_known_unit

CHOSEN = -1  # the strongest claim


@dataclass
class _Claim:
    at: int
    heading: str
    values: list[str]
    field: str = "ignore"
    tier: int = 0

    def __str__(self) -> str:
        return quoted(self.heading) if self.heading else f"column {self.at + 1}"

    def mostly(self, test: Callable[[str], object]) -> bool:
        return sum(_passes(test, value) for value in self.values) > 0.7 * len(self.values)


class Layout:
    def __init__(self, header: Row, body: list[Row], choices: Choices) -> None:
        self.header = header
        self.problems: list[str] = []
        self.notes: list[str] = []
        self._body = [row for row in body if sum(map(bool, row.cells)) > 1 and row.cells != header.cells] or body
        width = max(len(row.cells) for row in [header, *self._body])
        self._claims = [self._claim(at, choices) for at in range(width)]
        self._read_contents()
        self._infer()
        for field in FIELDS:
            if field not in (*TAG_FIELDS, "ignore"):
                self._settle(field)
        self._check(choices)
        self.at = {claim.field: claim.at for claim in self._claims if claim.field != "ignore"}
        self.tag_columns = [(claim.at, claim.field) for claim in self._claims if claim.field in TAG_FIELDS]

    def values(self, row: Row) -> dict[str, str]:
        return {field: row.cells[at] if at < len(row.cells) else "" for field, at in self.at.items()}

    def columns(self) -> list[Column]:
        keys = [words(claim.heading) for claim in self._claims]
        return [
            Column(
                key if key and keys.count(key) == 1 else f"column {claim.at + 1}",
                claim.heading or f"Column {claim.at + 1}",
                claim.field,
                tuple(dict.fromkeys(claim.values))[:3],
            )
            for key, claim in zip(keys, self._claims, strict=True)
            if claim.heading or claim.values
        ]

    def _claim(self, at: int, choices: Choices) -> _Claim:
        heading = self.header.cells[at] if at < len(self.header.cells) else ""
        values = [row.cells[at] for row in self._body if at < len(row.cells) and not is_nothing(row.cells[at])]
        if chosen := choices.columns.get(f"column {at + 1}") or choices.columns.get(words(heading)):
            return _Claim(at, heading, values, chosen, CHOSEN)
        return _Claim(at, heading, values, *(field_of(heading) or ()))

    def _of(self, *fields: str) -> list[_Claim]:
        return [claim for claim in self._claims if claim.field in fields]

    def _read_contents(self) -> None:
        """Headings that are used in two senses."""
        for claim in (claim for claim in self._claims if claim.tier != CHOSEN):
            counts_rows = claim.values == [str(n) for n in range(1, len(claim.values) + 1)]
            if claim.field == "id" and claim.tier == 9 and counts_rows:
                claim.field = "ignore"
            elif claim.field == "name" and claim.tier and claim.mostly(re.compile(r"[^\s\d]*\d\S*").fullmatch):
                claim.field, claim.tier = "id", 2
            elif claim.field == "qualification" and not _holds_qualifications(claim):
                claim.field = "ignore"
            elif claim.field in ("interior", "exterior", "junior") and not claim.mostly(_is_yes_or_no):
                claim.field = "qualification" if claim.values and claim.mostly(qualification_of) else "ignore"
            elif claim.field == "seat" and claim.tier and not self._of("rank"):
                claim.field = "rank"
            elif claim.field == "tag" and self._of("major") and not self._of("uuid") and claim.mostly(is_bare_uuid):
                claim.field = "uuid"
            elif claim.field == "uuid" and not self._of("major", "minor"):
                claim.field = "tag"
            elif claim.field in ("start", "end") and not (self._of("start") and self._of("end")):
                claim.field = "ignore"
            elif claim.field == "name" and self._of("last") and not self._of("first") and not claim.mostly(_has_space):
                claim.field = "first"

    def _infer(self) -> None:
        rivals = self._of("id")
        spare_ids = [claim for claim in rivals if claim.tier > min(rival.tier for rival in rivals)]
        for claim in [*self._of("ignore"), *spare_ids]:
            if claim.tier == CHOSEN or not claim.values:
                continue
            if _holds_tags(claim):
                claim.field = "tag"
            elif claim.field == "id":
                continue
            elif not self._of("unit") and self._of("id") and claim.mostly(is_known_unit):
                claim.field = "unit"
            elif not self._of("rank", "role") and claim.mostly(role_of):
                claim.field = "rank"
            else:
                continue
            self.notes.append(f"{claim} was read as “{FIELDS[claim.field]}”, from what is in it.")

    def _settle(self, field: str) -> None:
        def strength(claim: _Claim) -> tuple[bool, bool, bool, int]:
            apparatus = field == "unit" and claim.mostly(lambda unit: is_known_unit(unit) and unit[:2].upper() != "ST")
            return claim.tier != CHOSEN, not claim.values, not apparatus, claim.tier

        best, *rest = sorted(self._of(field), key=strength) or [_Claim(0, "", [])]
        for rival in rest:
            rival.field = "ignore"
            if field != "notes" and strength(rival) == strength(best) and (found := self._clash(best, rival, field)):
                self.problems.append(f"{best} and {rival} could both be “{FIELDS[field]}”, but {found}: choose one")

    def _clash(self, one: _Claim, other: _Claim, field: str) -> str:
        for row in self._body:
            first, second = (row.cells[claim.at] if claim.at < len(row.cells) else "" for claim in (one, other))
            if _meaning(first, field) != _meaning(second, field):
                return f"row {row.number} has {quoted(first)} and {quoted(second)}"
        return ""

    def _check(self, choices: Choices) -> None:
        if not self._of("id") and not choices.ids_from_names:
            self.problems.append(
                f'no column gives each member\'s id, such as "Employee ID" or "Badge #". {_listed(self.header.cells)}'
            )
        halves = self._of("first", "last")
        whole = self._of("name", "surname_first") or len(halves) == 2 or any(half.tier == CHOSEN for half in halves)
        if not whole and (halves or not self._of("id") or not self._of(*TAG_FIELDS, "uuid", "namespace")):
            self.problems.append(no_names(self.header.cells))
        for parts in (("uuid", "major", "minor"), ("namespace", "instance")):
            if self._of(*parts) and (lacking := [part for part in parts if not self._of(part)]):
                self.problems.append(
                    f"a beacon needs {', '.join(parts)}, but no column gives its {' or '.join(lacking)}"
                )
        if unread := [str(claim) for claim in self._of("ignore") if claim.values and claim.tier != CHOSEN]:
            self.notes.append(f"Not read: {', '.join(unread)}.")


def _holds_tags(claim: _Claim) -> bool:
    """A few plain ones are enough: the damaged ones beside them should be refused, not passed over."""
    heading = words(claim.heading)
    if re.search(r"phone|mobile|tablet|laptop|wi ?fi|mdt|\b(old|previous|former|lost)\b", heading):
        return False
    hinted = re.search(r"\b(tags?|epc|rfid|beacon|mac|address)\b", heading)
    plain = [value for value in claim.values if hinted or (":" in value or "-" in value)]
    mangled = re.search("epc|rfid", heading) and any("E+" in value for value in plain)
    return bool(mangled) or sum(_passes(read_tags, value) for value in plain) * 3 >= len(claim.values)


def _holds_qualifications(claim: _Claim) -> bool:
    """A heading such as Type or Certifications is mostly given to something else."""
    return not claim.tier or any(_passes(qualification_of, value) for value in claim.values)


def _is_yes_or_no(text: str) -> bool:
    return is_ticked(text, "") in (True, False)


def no_names(headings: Iterable[str]) -> str:
    return f'no column gives each member\'s name, such as "Name", or "First" and "Last". {_listed(headings)}'


def _listed(headings: Iterable[str]) -> str:
    return "The headings are " + (", ".join([quoted(heading) for heading in headings if heading][:20]) or "missing")


def _meaning(text: str, field: str) -> str:
    read: Callable[[str], str] = canonical_unit if field == "unit" else role_of if field == "rank" else words
    return read(text) if _passes(read, text) else text


def _has_space(text: str) -> bool:
    return " " in text


def _passes(test: Callable[[str], object], value: str) -> bool:
    try:
        return bool(test(value))
    except ValueError:
        return False

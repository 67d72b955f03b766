"""What is asked of the reader, and what it finds."""

from dataclasses import dataclass, field
from datetime import datetime, time
from typing import Any, NamedTuple

from accountability.errors import ParboardError
from accountability.roster.reading.headings import BEACON_FIELDS, DUTY_FIELDS
from accountability.roster.spelling.qualifications import Qualification
from accountability.roster.spelling.text import words

MOST_PROBLEMS_SHOWN = 20
MOST_NOTES = 100


@dataclass(frozen=True)
class Choices:
    """What a person has said about a file. The keys of each mapping are in `spelling.text.words` form."""

    encoding: str = ""
    sheet: str = ""
    header_row: int | None = None  # 0: there is none
    columns: dict[str, str] = field(default_factory=dict)  # a heading, or "column 3": a field
    ranks: dict[str, str] = field(default_factory=dict)  # a rank: a role
    statuses: dict[str, str] = field(default_factory=dict)  # a duty code: "on" or "off"
    qualifications: dict[str, str] = field(default_factory=dict)  # a department's word: interior, exterior or junior
    companies: dict[str, str] = field(default_factory=dict)  # as the file writes it: as it should be
    rides: dict[str, str] = field(default_factory=dict)  # the id of a member who is on two companies at once: one
    blank_company: str = ""  # "above" or "none"
    ids_from_names: bool = False


class Place(NamedTuple):
    row: int
    sheet: str = ""

    def __str__(self) -> str:
        return f'sheet "{self.sheet}", row {self.row}' if self.sheet else f"row {self.row}"


class Remark(NamedTuple):
    place: Place
    why: str

    def __str__(self) -> str:
        return f"{self.place}: {self.why}"


class Column(NamedTuple):
    key: str  # by which Choices.columns names it
    heading: str
    field: str
    examples: tuple[str, ...]


class Asked(NamedTuple):
    text: str  # as the file has it
    options: tuple[str, ...] = ()  # where the file itself gives the possible answers


class Hours(NamedTuple):
    unit: str | None
    seat: str | None
    start: datetime | time | None
    end: datetime | time | None


@dataclass
class Listed:
    """A member as the file has them. None means that the file does not say."""

    place: Place
    id: str
    name: str
    rank: str | None = None
    role: str | None = None
    unit: str | None = None
    seat: str | None = None
    shift: str | None = None
    agency: str | None = None
    off_duty: bool | None = None
    qualification: Qualification | None = None
    hours: list[Hours] = field(default_factory=list)

    def __str__(self) -> str:
        return f"{self.name} ({self.id})" if self.name else f"id {self.id}"


class ListedTag(NamedTuple):
    place: Place
    member: str = ""  # an id; or else a unit and a seat; or else it is a spare
    unit: str = ""
    seat: str = ""
    label: str | None = None
    delivered_as: tuple[str, ...] = ()  # from a vendor's list: all of its identifiers, any of which may be enrolled


@dataclass
class Reading:
    members: dict[str, Listed] = field(default_factory=dict)  # those off duty too
    tags: dict[str, ListedTag] = field(default_factory=dict)
    companies: dict[str, str | None] = field(default_factory=dict)  # unit: agency
    skipped: list[Remark] = field(default_factory=list)
    problems: list[Remark] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    # For asking a person what was meant:
    sheets: list[str] = field(default_factory=list)
    columns: dict[str, Column] = field(default_factory=dict)
    asked: dict[str, dict[str, Asked]] = field(default_factory=dict)  # by the mapping in Choices, and its key

    @property
    def has_tag_columns(self) -> bool:
        return any(column.field in BEACON_FIELDS for column in self.columns.values())

    @property
    def has_duty_column(self) -> bool:
        return any(column.field in DUTY_FIELDS for column in self.columns.values())

    def note(self, text: str) -> None:
        if len(self.notes) < MOST_NOTES and text not in self.notes:
            self.notes.append(text)

    def ask(self, kind: str, text: str, *options: str, key: str = "") -> None:
        self.asked.setdefault(kind, {})[words(key or text)] = Asked(text, options)

    def to_json(self) -> dict[str, Any]:
        carried: dict[str, list[str]] = {}
        for identifier, tag in self.tags.items():
            carried.setdefault(tag.member, []).append(identifier)
        members = [_member(each, carried.get(each.id, [])) for each in self.members.values() if not each.off_duty]
        skipped = [
            {"row": place.row, "why": why} | ({"sheet": place.sheet} if place.sheet else {})
            for place, why in self.skipped
        ]
        others = [
            {"tag": each, "unit": self.tags[each].unit, "seat": self.tags[each].seat} for each in carried.get("", [])
        ]
        return {"members": members, "skipped": skipped} | ({"other_tags": others} if others else {})


def _member(member: Listed, tags: list[str]) -> dict[str, Any]:
    hours = [
        {"unit": unit, "start": start and start.isoformat(), "end": end and end.isoformat()}
        for unit, _, start, end in member.hours
    ]
    optional = {"seat": member.seat, "shift": member.shift, "agency": member.agency, "hours": hours}
    optional["qualification"] = member.qualification
    role = member.role or "firefighter"
    always = {"id": member.id, "name": member.name, "unit": member.unit or "", "role": role, "tags": tags}
    return always | {name: value for name, value in optional.items() if value}


class RosterRefused(ParboardError):
    def __init__(self, problems: list[Remark], advice: str = "") -> None:
        lines = [str(problem) for problem in problems[:MOST_PROBLEMS_SHOWN]]
        if len(problems) > len(lines):
            lines.append(f"and {len(problems) - len(lines):,} more")
        super().__init__("\n  ".join(["the file is refused:", *lines]) + (f"\n{advice}" if advice else ""))
        self.problems = problems

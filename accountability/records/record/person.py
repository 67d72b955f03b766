"""What the record says of one person."""

from dataclasses import dataclass, field, replace
from typing import Literal

from accountability.core import facts
from accountability.records.record.amendments import Amendments, Exposure, Who
from accountability.records.record.spans import RecordedStint, Span
from accountability.records.times import duration
from policies.schema import Zone

# What tells who this was, beyond this incident. A head count's id, or a tag's, means nothing elsewhere.
KnownBy = Literal["id", "name"] | None


@dataclass(frozen=True)
class Person:
    id: str
    name: str
    listed_as: Who
    role: str
    came_with: str | None
    companies: list[str]  # in the order in which they were joined
    unit: str | None  # the last of those
    agency: str | None
    known_by: KnownBy  # None for someone never named
    may_be_named: bool  # the board had no name for them
    on_scene_at: float | None  # None for someone who was only ever en route, and for a tag that nobody carried
    released_at: float | None
    on_scene_s: float
    tags: list[str]
    remark: str
    absences: list[str]
    maydays: list[str]
    assignments: list[str]
    spans: list[Span]
    stints: list[RecordedStint]
    cylinders: int | None  # None where they were not counted
    exposure: Exposure | None = None  # None until someone has said
    added_notes: list[str] = field(default_factory=list)

    @property
    def units(self) -> str:
        return ", then ".join(self.companies)

    @property
    def stays(self) -> list[Span]:
        return [span for span in self.spans if span.kind in ("inside", "door")]

    @property
    def inside_s(self) -> float:
        """Inside or in a doorway: neither is out."""
        return sum(span.until - span.since for span in self.stays)

    def stints_in(self, zone: Zone) -> list[RecordedStint]:
        return [stint for stint in self.stints if stint.zone == zone]

    @property
    def hazard_zone_s(self) -> float:
        return sum(stint.duration_s for stint in self.stints_in("hazard"))

    @property
    def indoors_s(self) -> float:
        return sum(stint.duration_s for stint in self.stints_in("indoors"))

    @property
    def no_way_out_s(self) -> float:
        return sum(stint.duration_s for stint in self.stints_in("hazard") if stint.has_no_way_out)

    @property
    def hazard_zone(self) -> str:
        return _length(self.stints_in("hazard"))

    @property
    def indoors(self) -> str:
        return _length(self.stints_in("indoors"))

    @property
    def rests_on(self) -> list[facts.Basis]:
        return list(dict.fromkeys(basis for stint in self.stints for basis in stint.rests_on))

    @property
    def notes(self) -> str:
        return "; ".join(filter(None, [self.remark, *self.absences]))


@dataclass
class Together:
    """Those of one company whose stint reads the same."""

    unit: str | None
    stint: RecordedStint
    names: list[str] = field(default_factory=list)


def together(people: list[Person], zone: Zone) -> list[Together]:
    found: dict[object, Together] = {}
    for person in people:
        for s in person.stints_in(zone):
            alike = s.unit, int(s.since), int(s.until), s.work, s.basis, s.ending
            found.setdefault(alike, Together(s.unit, s)).names.append(person.name)
    return sorted(found.values(), key=lambda crew: crew.stint.since)


def amended(person: Person, amendments: Amendments) -> Person:
    who = person.listed_as
    person = replace(person, exposure=amendments.exposures.get(who), added_notes=amendments.notes.get(who, []))
    if not (naming := amendments.names.get(who)):
        return person
    return replace(
        person,
        id=naming.id or person.id,
        name=naming.name,
        agency=naming.agency or person.agency,
        known_by="id" if naming.id else "name",
        remark=f"named after the close; the board had “{who.name}”",
    )


def _length(stints: list[RecordedStint]) -> str:
    cut_off = any(stint.ended_by and stint.has_no_way_out for stint in stints)
    return "up to " * cut_off + duration(sum(stint.duration_s for stint in stints)) if stints else ""

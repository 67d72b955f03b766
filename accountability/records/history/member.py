"""One member's incidents, added up."""

from collections.abc import Iterator
from dataclasses import dataclass

from accountability.records.history.attendance import Attendance
from accountability.records.history.cache import Cache
from accountability.records.history.identity import Identity, Seen, Someone, may_be_the_same, people
from accountability.records.record.amendments import Exposure
from accountability.records.record.spans import in_words
from accountability.records.sheets import Cell, Rows, ticks
from accountability.storage.journal.models import Incident

METHOD = (
    "Minutes run from being sent in, or found inside, until a tag or a person brought the member out. Where no way out "
    "was recorded, they are an upper limit. Cylinders are reckoned from time on air and from the changes that were "
    "entered. Time indoors but clear of the hazard zone is given apart, and time outside is not counted. Practice "
    "incidents are left out, and so is anyone who was one of a head count and was never named."
)


@dataclass(frozen=True)
class Row:
    incident: Incident
    was: Attendance

    @property
    def date(self) -> str:
        return f"{self.incident.wall_time(0):%Y-%m-%d}"

    @property
    def minutes(self) -> str:
        return "up to " * bool(self.was.no_way_out_s) + _minutes(self.was.hazard_zone_s)

    @property
    def minutes_indoors(self) -> str:
        return _minutes(self.was.indoors_s)

    @property
    def remark(self) -> str:
        exposure = [str(Exposure(*self.was.exposure))] if self.was.exposure else []
        return "; ".join([*self.was.remarks, *exposure])

    @property
    def cylinders(self) -> str:
        return "not kept" if self.was.cylinders is None else str(self.was.cylinders)

    @property
    def rests_on(self) -> str:
        return in_words(self.was.rests_on)


@dataclass(frozen=True)
class History:
    name: str
    chosen: dict[Identity, Seen]
    others: dict[Identity, Seen]  # who may be the same person
    joined_by_reader: bool
    rows: list[Row]  # newest first
    unreadable: list[Incident]

    @property
    def recorded_as(self) -> list[str]:
        return list(dict.fromkeys(label(who, seen) for who, seen in self.chosen.items()))

    @property
    def choices(self) -> list[tuple[str, str, Seen, bool]]:
        return [(who.key, label(who, s), s, who in self.chosen) for who, s in (self.chosen | self.others).items()]

    @property
    def totals(self) -> dict[str, str]:
        was = [row.was for row in self.rows]
        unsure_s, not_kept = sum(a.no_way_out_s for a in was), sum(a.cylinders is None for a in was)
        return {
            "Incidents": str(len({row.incident.id for row in self.rows if row.was.on_scene_at is not None})),
            "Minutes in the hazard zone": _minutes(sum(a.hazard_zone_s for a in was))
            + f", of which {_minutes(unsure_s)} with no way out recorded" * bool(unsure_s),
            "Minutes indoors": _minutes(sum(a.indoors_s for a in was)),
            "Cylinders": f"{sum(a.cylinders or 0 for a in was)}" + f"; not kept at {not_kept} of them" * bool(not_kept),
        }

    def notes(self) -> Iterator[str]:
        if self.joined_by_reader:
            yield "These names were put together by the reader. The roster does not show them to be one person."
        yield from lacking(self.unreadable)

    def sheet(self) -> Rows:
        yield [
            "date", "incident", "incident_name", "address", "member_id", "name", "agency", "unit", "task",
            "hazard_zone_min", "no_way_out_min", "rests_on", "cylinders", "remark", "last_hash", "indoors_min",
            "exposed", "decontaminated",
        ]  # fmt: skip
        for row in self.rows:
            a = row.was
            who: list[Cell] = [a.id, a.name, a.agency, a.unit, "; ".join(a.tasks)]
            zone: list[Cell] = [minutes(a.hazard_zone_s), minutes(a.no_way_out_s), " ".join(a.rests_on)]
            later: list[Cell] = [minutes(a.indoors_s), *ticks(a.exposure)]
            yield [*about(row.incident), *who, *zone, a.cylinders, "; ".join(a.remarks), row.incident.head, *later]
        for incident in self.unreadable:
            why = "cannot be read: the member may have been there"
            yield [*about(incident), *[None] * 9, why, incident.head, *[None] * 3]


def history(cache: Cache, keys: set[str]) -> History | None:
    """None unless every key is someone's."""
    seen = cache.everyone()
    chosen = {who: last for who, last in seen.items() if who.key in keys}
    if not chosen or len(chosen) < len(keys):
        return None
    persons = [someone for someone in people(seen) if not someone.seen.keys().isdisjoint(chosen)]
    theirs = {who for someone in persons for who in someone.seen}
    alike = (who for who in seen if who in theirs or any(may_be_the_same(who, own) for own in theirs))
    found = cache.of(chosen)
    incidents = Incident.objects.in_bulk({id for id, _ in found})
    rows = [Row(incidents[id], was) for id, was in found]
    return History(
        name=max(persons, key=_standing).name,
        chosen=chosen,
        others={who: seen[who] for who in alike if who not in chosen},
        joined_by_reader=len(persons) > 1,
        rows=sorted(rows, key=lambda row: (row.incident.opened_at, row.incident.id), reverse=True),
        unreadable=cache.unreadable(),
    )


def lacking(unreadable: list[Incident]) -> Iterator[str]:
    if numbers := ", ".join(incident.number for incident in unreadable):
        yield f"The journal of {numbers} cannot be read as it was written, so whoever was there may be missing here."


def label(who: Identity, seen: Seen) -> str:
    id = f"named at incident {who.only_at}" if who.only_at else f"id {seen.id}"
    return ", ".join(filter(None, [seen.name, id, seen.agency]))


def _standing(someone: Someone) -> tuple[bool, str]:
    return bool(someone.on_roster_as), someone.latest.last_day


def about(incident: Incident) -> list[Cell]:
    return [incident.wall_time(0).isoformat(timespec="seconds"), incident.number, incident.name, incident.address]


def minutes(seconds: float) -> float:
    return round(seconds / 60, 1)


def _minutes(seconds: float) -> str:
    return f"{seconds / 60:,.1f}"

"""Attendance across incidents between two dates, by which a department pays and credits its members."""

from collections import defaultdict
from datetime import date

from accountability.records.history.attendance import Attendance
from accountability.records.history.cache import Cache
from accountability.records.history.identity import Identity, Someone, people
from accountability.records.history.member import about, minutes
from accountability.records.sheets import Cell, Rows
from accountability.storage.journal.models import Incident

UNREADABLE = "cannot be read: whoever was there is missing from this file"


def each_incident(cache: Cache, since: date | None, until: date | None) -> Rows:
    """A row for each person at each incident."""
    yield [
        "date", "incident", "incident_name", "address", "member_id", "name", "agency", "unit", "on_scene", "arrived",
        "left", "on_scene_min", "hazard_zone_min", "indoors_min", "remark", "last_hash",
    ]  # fmt: skip
    for incident, someone, was in _attended(cache, since, until):
        when: list[Cell] = [_time(incident, was.on_scene_at), _time(incident, was.left_at)]
        spent: list[Cell] = [minutes(was.on_scene_s), minutes(was.hazard_zone_s), minutes(was.indoors_s)]
        came = "no" if was.on_scene_at is None else "yes"
        who: list[Cell] = [someone.id, someone.name, was.agency, was.unit, came]
        yield [*about(incident), *who, *when, *spent, "; ".join(was.remarks), incident.head]
    for incident in _unreadable(cache, since, until):
        yield [*about(incident), *[None] * 10, UNREADABLE, incident.head]


def totals(cache: Cache, since: date | None, until: date | None) -> Rows:
    """A row for each person."""
    yield [
        "member_id", "name", "agency", "incidents", "en_route_only", "on_scene_min", "hazard_zone_min", "indoors_min",
        "remark",
    ]  # fmt: skip
    found: dict[Identity, tuple[Someone, list[tuple[Incident, Attendance]]]] = {}
    for incident, someone, was in _attended(cache, since, until):
        found.setdefault(next(iter(someone.seen)), (someone, []))[1].append((incident, was))
    for someone, each in sorted(found.values(), key=lambda row: row[0].name.casefold()):
        came = {incident.id for incident, was in each if was.on_scene_at is not None}
        counts = [len(came), len({incident.id for incident, _ in each} - came)]
        seconds = [(was.on_scene_s, was.hazard_zone_s, was.indoors_s) for _, was in each]
        spent = [minutes(sum(column)) for column in zip(*seconds, strict=True)]
        still_open = "; ".join(f"{incident.number} is still open" for incident, _ in each if not incident.closed)
        yield [someone.id, someone.name, someone.latest.agency, *counts, *spent, still_open]
    for incident in _unreadable(cache, since, until):
        yield [*[None] * 8, f"{incident.number} {UNREADABLE}"]


def _attended(cache: Cache, since: date | None, until: date | None) -> list[tuple[Incident, Someone, Attendance]]:
    """Under each person's present name and id, so that one who married meanwhile is still one person."""
    persons = {who: someone for someone in people(cache.everyone()) for who in someone.seen}
    by_incident = defaultdict(list)
    for incident_id, who, was in cache.between(since or date.min, until or date.max):
        by_incident[incident_id].append((persons[who], was))
    incidents = Incident.objects.filter(practice=False).order_by("opened_at", "id")
    return [(incident, *row) for incident in incidents for row in by_incident.get(incident.id, ())]


def _unreadable(cache: Cache, since: date | None, until: date | None) -> list[Incident]:
    first, last = since or date.min, until or date.max
    return [incident for incident in cache.unreadable() if first <= incident.wall_time(0).date() <= last]


def _time(incident: Incident, t: float | None) -> str:
    return "" if t is None else incident.wall_time(t).isoformat(timespec="seconds")

"""The record as CSV tables. Programs read them by position too, so a new column goes at the end."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator

from accountability.printable import printable
from accountability.records.record import Record

Cell = str | int | float | None
Rows = Iterator[list[Cell]]

# What a spreadsheet would run as a formula, or turn into a different number or a date.
_NOT_KEPT = re.compile(
    r"""\s*[=+\-@＝＋－＠'] | [\t\r\n]
    | (0\d+ | \d{12,} | \d+[eE][+-]?\d+ | \d+\.\d*0 | \d+[-/:]\d+([-/:]\d+)?) $""",
    re.VERBOSE,
)


def as_text(cell: Cell) -> Cell:
    if not isinstance(cell, str):
        return cell
    return printable(f"'{cell}" if _NOT_KEPT.match(cell) else cell)


def write(rows: Iterable[list[Cell]]) -> bytes:
    """With a byte-order mark, without which Excel garbles accented names."""
    out = io.StringIO()
    csv.writer(out).writerows([as_text(cell) for cell in row] for row in rows)
    return out.getvalue().encode("utf-8-sig")


def _seconds(value: float | None) -> float | None:
    return None if value is None else round(value, 1)


def ticks(exposure: Iterable[bool] | None) -> list[Cell]:
    """Exposed, and decontaminated. Both are blank until someone has said."""
    return [None, None] if exposure is None else ["yes" if ticked else "no" for ticked in exposure]


def timeline(record: Record) -> Rows:
    iso = record.times.iso
    yield [
        "entry", "time", "elapsed_s", "happened", "server_clock", "by", "event", "text", "undone_by_entry", "hash",
        "despite",
    ]  # fmt: skip
    for line in record.lines:
        when: list[Cell] = [iso(line.t), _seconds(line.t), iso(line.at), line.wall.isoformat(timespec="seconds")]
        undone_by = line.undone_by.seq if line.undone_by else None
        yield [line.seq, *when, line.by, line.kind, line.text, undone_by, line.hash, " ".join(line.despite)]
    for added in record.amendments.all:
        made = added.wall.isoformat(timespec="seconds")
        yield [added.seq, made, None, made, made, added.by, "amended", added.text, None, added.hash, ""]


def pars(record: Record) -> Rows:
    iso = record.times.iso
    yield [
        "par", "order", "opened", "ended", "duration_s", "state", "member_id", "name", "unit", "division", "status",
        "place", "evidence", "evidence_time", "seen_by_tag", "last_hash", "building", "outcome", "caveats",
    ]  # fmt: skip
    for par in record.pars:
        ended = iso(par.ended.t if par.ended else None)
        head: list[Cell] = [par.number, par.order.name if par.order else None, iso(par.opened.t), ended]
        for member in par.members:
            r = member.result
            who: list[Cell] = [r.id, r.name, r.unit, member.division]
            how: list[Cell] = [r.status, r.place, member.evidence, iso(r.at), iso(member.seen_at)]
            added: list[Cell] = [member.building, par.outcome, " ".join(par.caveats)]
            yield [*head, _seconds(par.duration_s), par.state, *who, *how, record.incident.head, *added]


def people(record: Record) -> Rows:
    iso = record.times.iso
    yield [
        "member_id", "name", "role", "unit", "agency", "arrived", "released", "inside_s", "tags", "remark", "last_hash",
        "hazard_zone_s", "no_way_out_s", "rests_on", "cylinders", "absences", "indoors_s", "companies", "maydays",
        "exposed", "decontaminated", "notes",
    ]  # fmt: skip
    for p in record.people:
        when: list[Cell] = [iso(p.on_scene_at), iso(p.released_at), _seconds(p.inside_s)]
        who: list[Cell] = [p.id, p.name, p.role, p.unit, p.agency]
        zone: list[Cell] = [_seconds(p.hazard_zone_s), _seconds(p.no_way_out_s), " ".join(p.rests_on), p.cylinders]
        more: list[Cell] = ["; ".join(p.absences), _seconds(p.indoors_s), "; ".join(p.companies), "; ".join(p.maydays)]
        added: list[Cell] = [*ticks(p.exposure), "; ".join(p.added_notes)]
        yield [*who, *when, " ".join(p.tags), p.remark, record.incident.head, *zone, *more, *added]


def places(record: Record) -> Rows:
    iso = record.times.iso
    yield [
        "member_id", "name", "unit", "was", "from", "to", "duration_s", "began", "ended", "last_hash", "rests_on",
        "ended_by", "stint", "building", "division", "task", "zone",
    ]  # fmt: skip
    for p in record.people:
        for span in p.spans:
            when: list[Cell] = [iso(span.since), iso(span.until), _seconds(span.until - span.since)]
            how: list[Cell] = [span.began, span.ended, record.incident.head, span.rests_on, span.ended_by]
            to = span.stint.sent if span.stint else None
            work: list[Cell] = [to.building, to.division, to.task] if to else [None] * 3
            number, zone = (span.stint.number, span.stint.zone) if span.stint else (None, None)
            yield [p.id, p.name, span.unit, span.kind, *when, *how, number, *work, zone]


SHEETS: dict[str, Callable[[Record], Rows]] = {"timeline": timeline, "pars": pars, "people": people, "places": places}

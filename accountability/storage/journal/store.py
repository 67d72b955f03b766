"""Writing and reading journals. Nothing here changes or removes a line."""

import logging
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo

from django.conf import settings
from django.db import Error as DatabaseError
from django.db import connection, transaction
from django.utils import timezone
from pydantic_core import from_json

from accountability.core.entry import Entry
from accountability.errors import ParboardError
from accountability.storage.journal import chain
from accountability.storage.journal.models import Incident, Year
from accountability.storage.journal.signals import entries_stored

PAGE = 2000
LINES = """
    SELECT seq, text, hash FROM journal_line WHERE incident_id = %s AND seq > %s AND seq <= %s ORDER BY seq LIMIT %s
"""

log = logging.getLogger(__name__)


class JournalError(ParboardError):
    """A stored journal cannot be read."""


class Stored(NamedTuple):
    entry: Entry
    wall: datetime
    hash: str


def start(first: Entry, name: str, address: str, policy: str, opened_clock: float, practice: bool = False) -> Incident:
    """Give a new incident its number and its first line. Call inside a transaction."""
    opened_at = timezone.now()
    counted_in = chain.PRACTICE_YEAR if practice else timezone.localtime(opened_at).year
    year, _ = Year.objects.select_for_update().get_or_create(year=counted_in)
    year.incidents += 1
    year.save()
    incident = Incident.objects.create(
        number=chain.incident_number(year.year, year.incidents, year.series),
        practice=practice,
        name=name,
        address=address,
        policy=policy,
        opened_at=opened_at,
        opened_clock=opened_clock,
        time_zone=settings.TIME_ZONE,
    )
    append(incident, [first], first.t)
    return incident


def append(incident: Incident, entries: Sequence[Entry], t: float, closing: bool = False) -> None:
    """Store entries at incident time `t`. Call inside a transaction that holds the incident's row."""
    now, zone = timezone.now(), ZoneInfo(incident.time_zone)
    lines, stored = [], []
    for entry in entries:
        wall = (now - timedelta(seconds=t - entry.t)).astimezone(zone)
        fields: dict[str, Any] = {**entry.to_json(), "wall": wall.isoformat(timespec="milliseconds")}
        if not incident.head:
            fields["journal"] = identity(incident)
        text = chain.text_of(fields)
        incident.seq, incident.head = entry.seq, chain.next_hash(incident.head, text)
        lines.append((incident.id, entry.seq, text, incident.head))
        stored.append(Stored(entry, wall, incident.head))
    with connection.cursor() as cursor:  # the ORM would take longer over these than the tracker took to decide them
        cursor.executemany("INSERT INTO journal_line (incident_id, seq, text, hash) VALUES (%s, %s, %s, %s)", lines)
        cursor.execute(
            "UPDATE journal_incident SET seq = %s, head = %s WHERE id = %s", [incident.seq, incident.head, incident.id]
        )
    if closing:
        incident.closed, incident.closed_at = True, now
        incident.save(update_fields=["closed", "closed_at"])
    try:
        with transaction.atomic():
            entries_stored.send(Incident, incident=incident, stored=stored)
    except DatabaseError:
        raise
    except Exception:
        # A mayday is stored even if telling dispatch of it cannot be arranged.
        log.exception("A listener failed on entry %s of incident %s", incident.seq, incident.number)


def list_under(incident: Incident, address: str) -> None:
    """Lists show the address that the journal last gave. Call in the transaction that stores it."""
    if address != incident.address:
        incident.address = address
        incident.save(update_fields=["address"])


def identity(incident: Incident) -> dict[str, Any]:
    """What the first line says of its incident, so that the chain covers that too."""
    return {
        "format": chain.FORMAT,
        "number": incident.number,
        "opened_at": incident.wall_time(0).isoformat(),
        "time_zone": incident.time_zone,
        **({"practice": True} if incident.practice else {}),
    }


def rows(incident: Incident, after: int = 0) -> Iterator[tuple[int, str, str]]:
    """Each line's seq, text and hash, as far as `incident.seq`. It reads by pages, so holds no cursor open."""
    while after < incident.seq:
        with connection.cursor() as cursor:  # a worker that follows another asks this after each entry
            cursor.execute(LINES, [incident.id, after, incident.seq, PAGE])
            page = cursor.fetchall()
        yield from page
        after = page[-1][0] if page else incident.seq


def read(incident: Incident, after: int = 0) -> Iterator[Stored]:
    zone = ZoneInfo(incident.time_zone)
    for seq, text, hash in rows(incident, after):
        after += 1
        if seq != after:
            raise _damaged(incident, after)
        try:
            fields = from_json(text)
            if fields.pop("journal", {}).get("format", chain.FORMAT) > chain.FORMAT:
                raise JournalError(f"incident {incident.number} was written by a newer Parboard; upgrade to open it")
            wall = datetime.fromisoformat(fields.pop("wall")).astimezone(zone)
            entry = Entry.from_json(fields)
        except (ValueError, KeyError, TypeError, AttributeError) as error:
            raise _damaged(incident, seq) from error
        yield Stored(entry, wall, hash)
    if after < incident.seq:
        raise _damaged(incident, after + 1)


def lines(incident: Incident, after: int = 0) -> Iterator[str]:
    """The journal as JSON Lines, each with its line end."""
    return (f"{chain.with_hash(text, hash)}\n" for _, text, hash in rows(incident, after))


def _damaged(incident: Incident, seq: int) -> JournalError:
    return JournalError(f"entry {seq} of incident {incident.number} is missing or damaged; run `parboard verify`")

"""Attendances, kept so that each journal is read once.

They are in a file of their own, which may be deleted at any time. Filling it never holds the live database, and it is
in no backup or standby's copy.
"""

import json
import logging
import sqlite3
import time
from collections.abc import Collection
from datetime import date
from importlib.metadata import version
from typing import NamedTuple
from zlib import crc32

from accountability.errors import ParboardError
from accountability.records.history.attendance import Attendance, attendances
from accountability.records.history.identity import Identity, Seen, identity
from accountability.storage.home import home_dir
from accountability.storage.journal.models import Incident
from accountability.storage.journal.verify import verify

FILE = "history-cache.sqlite3"
_TABLES = """
    CREATE TABLE journal (incident INTEGER PRIMARY KEY, head TEXT, is_read INTEGER);
    CREATE TABLE attendance (
        incident INTEGER REFERENCES journal ON DELETE CASCADE, who TEXT, day TEXT, id TEXT, name TEXT, agency TEXT,
        unit TEXT, whole TEXT
    );
    CREATE INDEX by_incident ON attendance (incident);
    CREATE INDEX by_who ON attendance (who, day, id, name, agency, unit);
"""

log = logging.getLogger(__name__)


class Progress(NamedTuple):
    left: int
    of: int


class Cache:
    def __init__(self) -> None:
        path = home_dir() / FILE
        path.touch(0o600)
        self._db = sqlite3.connect(path, timeout=60)

    def close(self) -> None:
        self._db.close()

    def discard(self) -> None:
        self.close()
        for ending in ("", "-wal", "-shm"):
            (home_dir() / f"{FILE}{ending}").unlink(missing_ok=True)

    def catch_up(self, within_s: float) -> Progress:
        """Reads the journals that are new or changed, for about that long."""
        self._prepare()
        real = Incident.objects.filter(practice=False)
        # Open ones last: they change all the time, and would leave none for the rest.
        heads = dict(real.order_by("-closed", "id").values_list("id", "head"))
        with self._db:
            known = self._db.execute("SELECT incident, head, is_read FROM journal").fetchall()
            # A changed one stays until it is read again, since another worker may be answering from it now.
            gone = [(id,) for id, _, _ in known if id not in heads]
            self._db.executemany("DELETE FROM journal WHERE incident = ?", gone)
        is_read = {id: read for id, head, read in known if heads.get(id) == head}
        new, until = [id for id in heads if id not in is_read], time.monotonic() + within_s
        left = len(new)
        for id in new + [id for id, read in is_read.items() if not read]:  # a damaged one may have been mended
            incident = real.get(id=id)
            if incident.closed and left < len(new) and time.monotonic() > until:
                break
            self._read(incident)
            left -= 1
        return Progress(max(left, 0), len(heads))

    def unreadable(self) -> list[Incident]:
        """Those whose journals are damaged or altered, and so may have lost someone."""
        ids = [id for (id,) in self._db.execute("SELECT incident FROM journal WHERE NOT is_read")]
        return list(Incident.objects.filter(id__in=ids).order_by("id"))

    def everyone(self) -> dict[Identity, Seen]:
        # SQLite takes the bare columns from the row that has the maximum.
        rows = self._db.execute("SELECT who, id, name, agency, unit, max(day), count(*) FROM attendance GROUP BY who")
        return {Identity(*json.loads(who)): Seen(*seen) for who, *seen in rows}

    def of(self, identities: Collection[Identity]) -> list[tuple[int, Attendance]]:
        query = "SELECT incident, whole FROM attendance WHERE who = ?"
        rows = (row for who in identities for row in self._db.execute(query, [json.dumps(who)]))
        return [(incident, Attendance(*json.loads(whole))) for incident, whole in rows]

    def between(self, first: date, last: date) -> list[tuple[int, Identity, Attendance]]:
        query = "SELECT incident, who, whole FROM attendance WHERE day BETWEEN ? AND ? ORDER BY rowid"
        rows = self._db.execute(query, [first.isoformat(), last.isoformat()])
        return [(id, Identity(*json.loads(who)), Attendance(*json.loads(whole))) for id, who, whole in rows]

    def _prepare(self) -> None:
        """Another release's rules may count differently, so what it kept is thrown away."""
        made_by = crc32(f"{version('parboard')}{_TABLES}{Attendance._fields}".encode()) >> 1
        self._db.executescript("PRAGMA foreign_keys = ON; PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL")
        if self._db.execute("PRAGMA user_version").fetchone() != (made_by,):
            drop = "DROP TABLE IF EXISTS attendance; DROP TABLE IF EXISTS journal;"
            self._db.executescript(f"BEGIN IMMEDIATE; {drop} {_TABLES} PRAGMA user_version = {made_by}; COMMIT")

    def _read(self, incident: Incident) -> None:
        is_whole = not verify(incident)
        try:
            found = list(attendances(incident, is_whole))
        except (ParboardError, LookupError, ValueError, AssertionError) as error:
            log.warning("Members' history lacks incident %s: %r", incident.number, error)
            found, is_whole = [], False
        day = f"{incident.wall_time(0):%Y-%m-%d}"
        with self._db:
            self._db.execute("DELETE FROM journal WHERE incident = ?", [incident.id])
            self._db.execute("INSERT INTO journal VALUES (?, ?, ?)", [incident.id, incident.head, is_whole])
            for a in found:
                who = json.dumps(identity(a.id, a.name, a.agency, "" if a.own_id else incident.number))
                row = [incident.id, who, day, a.id, a.name, a.agency, a.unit, json.dumps(a)]
                self._db.execute("INSERT INTO attendance VALUES (?, ?, ?, ?, ?, ?, ?, ?)", row)

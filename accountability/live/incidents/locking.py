"""The incidents that this worker holds, and the one way to change them: lock, catch up, apply, store."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager

from django.db import Error as DatabaseError
from django.db import connection, transaction

from accountability.ingest import sql
from accountability.journal import clock
from accountability.journal.models import Incident
from accountability.live.errors import NoSuchIncident
from accountability.live.incidents.loaded import Loaded
from accountability.live.sightings import routed

LARGEST_ID = 2**63 - 1


def find_incident(incident_id: int) -> Incident:
    row = Incident.objects.filter(id=incident_id).first() if 0 < incident_id <= LARGEST_ID else None
    if row is None:
        raise NoSuchIncident(incident_id)
    return row


class Locking:
    def __init__(self) -> None:
        self.incidents: dict[int, Loaded] = {}
        self.journalled: set[int] = set()  # incidents given entries here, of which other workers are yet to be told
        self._locked: dict[int, tuple[Loaded, int]] = {}
        self._failures: dict[int, int] = {}

    def get(self, incident_id: int) -> Loaded:
        """The incident as it was last seen. Best called before locking, since loading a long one takes seconds."""
        if incident_id not in self.incidents:
            self._load(find_incident(incident_id))
        return self.incidents[incident_id]

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """If this fails, any scene that has run ahead of the database is dropped, to be loaded afresh."""
        try:
            with transaction.atomic():
                yield
        except BaseException as error:
            for id, (loaded, _) in self._locked.items():
                if loaded.unsaved:
                    self._drop(id, error)
            raise
        else:
            for id, (loaded, seq) in self._locked.items():
                loaded.unsaved, loaded.level_at = False, clock.now()
                self._failures.pop(id, None)
                if loaded.row.seq != seq:
                    self.journalled.add(id)
        finally:
            self._locked = {}

    def lock(self, incident_ids: Collection[int], wait: bool = True) -> dict[int, Loaded]:
        """Those of these incidents that could be locked, level with the database. Call inside `transaction`."""
        if wanted := [id for id in incident_ids if id not in self._locked]:
            rows = [self._row(*head) for head in _lock_heads(wanted, wait)]
            held = [self.incidents.get(row.id) or self._load(row) for row in rows]
            news = routed.after({loaded.row.id: loaded.fed for loaded in held if not loaded.row.closed})
            for row, loaded in zip(rows, held, strict=True):
                try:
                    loaded.catch_up(row, [feed for feed in news if feed.incident_id == row.id])
                except BaseException as error:
                    self._drop(row.id, error)
                    raise
                self._locked[row.id] = (loaded, row.seq)
        return {id: self._locked[id][0] for id in incident_ids if id in self._locked}

    def _row(self, incident_id: int, seq: int, head: str) -> Incident:
        if loaded := self.incidents.get(incident_id):
            if loaded.row.head == head:
                return loaded.row
            if loaded.row.seq >= seq:  # the database has been put back to an earlier state
                del self.incidents[incident_id]
        return find_incident(incident_id)

    def _load(self, row: Incident) -> Loaded:
        # Should the recent batches themselves make the scene fail, the manual board must go on without them.
        try:
            loaded = Loaded.load(row, refeed=self._failures.get(row.id, 0) < 2)
        except BaseException as error:
            self._drop(row.id, error)
            raise
        self.incidents[row.id] = loaded
        return loaded

    def _drop(self, incident_id: int, error: BaseException) -> None:
        self.incidents.pop(incident_id, None)
        if not isinstance(error, DatabaseError):
            self._failures[incident_id] = self._failures.get(incident_id, 0) + 1


def _lock_heads(incident_ids: list[int], wait: bool) -> list[tuple[int, int, str]]:
    """SQLite needs no row locks: each of its transactions holds the whole database."""
    lock = "" if connection.vendor == "sqlite" else "FOR NO KEY UPDATE" if wait else "FOR NO KEY UPDATE SKIP LOCKED"
    which = f"id IN ({sql.slots(incident_ids)})"
    return sql.rows(f"SELECT id, seq, head FROM journal_incident WHERE {which} ORDER BY id {lock}", incident_ids)

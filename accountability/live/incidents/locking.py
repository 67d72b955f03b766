"""The one way to change an incident: lock it, catch up with its journal, apply, store."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager

from django.db import connection, transaction

from accountability.live import duty
from accountability.live.incidents import errands
from accountability.live.incidents.claims import Claims
from accountability.live.incidents.loaded import Loaded
from accountability.live.incidents.memory import Memory
from accountability.live.sightings import routed
from accountability.storage.ingest import sql
from accountability.storage.journal import clock


class Locking:
    def __init__(self, memory: Memory, claims: Claims) -> None:
        self.memory, self.claims = memory, claims
        self.changed: set[int] = set()  # incidents of which other workers are yet to be told
        self._locked: dict[int, tuple[Loaded, int]] = {}

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """If this fails, any scene that has run ahead of the database is dropped, to be loaded afresh."""
        duty.check_is_server()
        try:
            with transaction.atomic():
                duty.check_is_server()  # again, now that whoever stood this server down has let go of the database
                yield
                routed.write([feed for loaded, _ in self._locked.values() for feed in loaded.feeds])
        except BaseException as error:
            for id, (loaded, _) in self._locked.items():
                if loaded.unsaved:
                    self.memory.drop(id, error)
            raise
        else:
            now = clock.now()
            for id, (loaded, seq) in self._locked.items():
                loaded.unsaved, loaded.feeds = False, []
                self.memory.forgive(id)
                if loaded.claim:
                    loaded.level_at = now
                if loaded.row.seq != seq:
                    self.changed.add(id)
        finally:
            self._locked = {}

    def lock(self, incident_ids: Collection[int], wait: bool = True, with_errands: bool = False) -> dict[int, Loaded]:
        """Those of these incidents that could be locked, level with the database. Call inside `transaction`."""
        for id, head in _lock_heads([id for id in incident_ids if id not in self._locked], wait):
            loaded = self.memory.level(id, head)
            self._locked[id] = (loaded, loaded.row.seq)
            claim = None if loaded.row.closed else self.claims.of(id)
            taken_up, sound = claim not in (None, loaded.claim), not self.memory.keeps_failing(id)
            if claim is None:
                loaded.claim = None
            elif taken_up:
                loaded.unsaved = True
                loaded.start_tracking(claim, refeed=sound)
                loaded.unsaved = False
            if taken_up or with_errands:
                errands.run(loaded, batches=sound)
        return {id: self._locked[id][0] for id in incident_ids if id in self._locked}


def _lock_heads(incident_ids: list[int], wait: bool) -> list[tuple[int, str]]:
    """SQLite needs no row locks: each of its transactions holds the whole database."""
    if not incident_ids:
        return []
    lock = "" if connection.vendor == "sqlite" else "FOR NO KEY UPDATE" if wait else "FOR NO KEY UPDATE SKIP LOCKED"
    which = f"id IN ({sql.slots(incident_ids)})"
    return sql.rows(f"SELECT id, head FROM journal_incident WHERE {which} ORDER BY id {lock}", incident_ids)

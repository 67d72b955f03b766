"""Which incidents this worker tracks. Any worker takes a tap, but only one tracks each incident."""

import math
from collections.abc import Collection
from itertools import count
from typing import Any

from django.db import connection

from accountability.storage.ingest import sql
from accountability.storage.journal import clock

INCIDENT = 1 << 62  # with an id, the key of an advisory lock
WORKERS = 0x70617277  # the key of the lock that all workers share, by which they count each other
BALANCE_S = 0.5
ORPHANED_S = 1.0  # after this long, a worker takes an incident even beyond its share
LOCKS = """
    SELECT (classid::bigint << 32) + objid::bigint FROM pg_locks
    WHERE locktype = 'advisory' AND granted AND objsubid = 1
    AND database = (SELECT oid FROM pg_database WHERE datname = current_database())
"""


class Claims:
    """A lone worker tracks everything."""

    def of(self, incident_id: int) -> int | None:
        """A number that changes whenever the claim has lapsed in between, or None if this worker has none."""
        return 1

    def take(self, incident_id: int) -> None:
        pass

    def balance(self, open_ids: Collection[int], ready: Collection[int]) -> None:
        pass


class SharedClaims(Claims):
    """Each is a PostgreSQL lock on the session that also does the writing, so a worker that lost one cannot write."""

    def __init__(self) -> None:
        self._held: dict[int, int] = {}
        self._numbers = count(1)
        self._session: Any = None
        self._unheld_since: dict[int, float] = {}
        self._balanced_at = 0.0

    def of(self, incident_id: int) -> int | None:
        return self._held.get(incident_id) if connection.connection is self._session else None

    def take(self, incident_id: int) -> None:
        self._join()
        if (
            incident_id not in self._held
            and sql.rows("SELECT pg_try_advisory_lock(%s)", [INCIDENT + incident_id])[0][0]
        ):
            self._held[incident_id] = next(self._numbers)

    def balance(self, open_ids: Collection[int], ready: Collection[int]) -> None:
        """Hold an even share of the open incidents. `ready` are those that this worker has in memory."""
        now = clock.now()
        if now < self._balanced_at + BALANCE_S:
            return
        self._balanced_at = now
        self._join()
        keys = [key for (key,) in sql.rows(LOCKS)]
        share = math.ceil(len(open_ids) / max(1, keys.count(WORKERS)))
        for id in self._held.keys() - (set(open_ids) & set(ready)):
            self._release(id)
        unheld = set(open_ids) - {key - INCIDENT for key in keys}
        self._unheld_since = {id: self._unheld_since.get(id, now) for id in unheld}
        # One over is let be: moving an incident costs its tracker all but the last half minute.
        if len(self._held) > share + 1 and not unheld:
            self._release(max(self._held))
        for id in sorted(unheld.intersection(ready), reverse=True):
            if len(self._held) < share or now - self._unheld_since[id] >= ORPHANED_S:
                self.take(id)

    def _join(self) -> None:
        connection.ensure_connection()
        if connection.connection is not self._session:
            self._held = {}
            sql.rows("SELECT pg_advisory_lock_shared(%s)", [WORKERS])
            self._session = connection.connection

    def _release(self, incident_id: int) -> None:
        del self._held[incident_id]
        sql.rows("SELECT pg_advisory_unlock(%s)", [INCIDENT + incident_id])

"""The tokens that this process has accepted. One query rechecks them all, so ingest pays for no query of its own."""

import logging
import threading
import time

from django.db import Error as DatabaseError
from django.db import connection

from accountability.access.roles import Principal, Role

FRESH_S = 0.5
"""The longest that a revocation made by another process goes unnoticed."""

log = logging.getLogger(__name__)


class TokenCache:
    def __init__(self) -> None:
        self._principals: dict[str, Principal] = {}
        self._used: set[str] = set()
        self._fresh_until = 0.0
        self._lock = threading.Lock()

    def peek(self, digest: str) -> Principal | None:
        """The answer if it needs no query, which makes this safe on the event loop. None means "ask `find`"."""
        principal = self._principals.get(digest) if time.monotonic() < self._fresh_until else None
        if principal:
            self._used.add(digest)
        return principal

    def find(self, digest: str) -> Principal | None:
        if principal := self.peek(digest):
            return principal
        if digest in self._principals:
            self._recheck()
        # Missing need not mean revoked: `take_used` may have just forgotten it.
        if principal := self._principals.get(digest) or self._admit(digest):
            self._used.add(digest)
        return principal

    def expire(self) -> None:
        """Makes a change by this process count from the next request."""
        with self._lock:
            self._fresh_until = 0.0

    def take_used(self) -> set[str]:
        """The digests accepted since the last call. The others are forgotten, which bounds the cache."""
        with self._lock:
            used, self._used = self._used, set()
            self._principals = {digest: who for digest, who in self._principals.items() if digest in used}
        return used.copy()  # another thread may still hold the set itself

    def _admit(self, digest: str) -> Principal | None:
        # Read outside the lock, so that a flood of wrong tokens holds up no right one.
        if not _read([digest]):
            return None
        with self._lock:
            found = _read([digest])
            self._principals = {**self._principals, **found}
        return found.get(digest)

    def _recheck(self) -> None:
        with self._lock:
            started = time.monotonic()
            if started < self._fresh_until:
                return
            try:
                self._principals = _read(list(self._principals))
            except DatabaseError as error:
                # A board in use outlives a database fault; nothing can be revoked meanwhile either.
                log.warning("Tokens could not be rechecked: %s", error)
                if not connection.in_atomic_block:
                    connection.close()
            self._fresh_until = started + FRESH_S


def _read(digests: list[str]) -> dict[str, Principal]:
    """Not through the ORM, which would take ten times as long over a query that is made twice a second."""
    slots = ", ".join(["%s"] * len(digests)) or "NULL"
    live = f"SELECT digest, name, role, id FROM access_token WHERE revoked_at IS NULL AND digest IN ({slots})"
    with connection.cursor() as cursor:
        cursor.execute(live, digests)
        return {digest: Principal(name, Role(role), token_id) for digest, name, role, token_id in cursor.fetchall()}


known = TokenCache()

"""Copying the whole database is heavy for the server, so a copy that cannot be stored is asked for ever less often."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

FIRST_S, LONGEST_S = 1.0, 60.0


class Backoff:
    def __init__(self) -> None:
        self._error: Exception | None = None
        self._wait_s = self._next_at = 0.0

    @contextmanager
    def attempt(self) -> Iterator[None]:
        """Until the next is due, it fails as the last one did."""
        if self._error and time.monotonic() < self._next_at:
            raise self._error.with_traceback(None)
        try:
            yield
        except Exception as error:
            self._error, self._wait_s = error, min(2 * self._wait_s or FIRST_S, LONGEST_S)
            self._next_at = time.monotonic() + self._wait_s
            raise
        self._error, self._wait_s = None, 0.0

"""How fast one sender may go."""

import threading
import time
from collections.abc import Hashable

from accountability.live.errors import TooFast

MOST_SENDERS = 10_000


class Rate:
    """A token bucket for each sender."""

    def __init__(self, what: str, per_s: int, burst: int) -> None:
        self.what, self.per_s, self.burst = what, per_s, burst
        self._buckets: dict[Hashable, tuple[float, float]] = {}
        self._lock = threading.Lock()

    def spend(self, sender: Hashable, amount: int = 1) -> None:
        with self._lock:
            now = time.monotonic()
            left, at = self._buckets.get(sender, (self.burst, now))
            left = min(self.burst, left + (now - at) * self.per_s)
            if left < amount:
                raise TooFast(f"One token may send {self.per_s:,} {self.what} a second. Slow down and send it again.")
            if len(self._buckets) >= MOST_SENDERS:
                self._buckets.clear()
            self._buckets[sender] = (left - amount, now)

"""The node's only clock. The wall clock is never read: a node has no battery for it, and may be years wrong."""

import sys
import time
import uuid
from functools import cache
from pathlib import Path


def now() -> float:
    # The plain monotonic clock stops while the computer sleeps, which would make old sightings look fresh.
    if sys.platform == "linux":
        return time.clock_gettime(time.CLOCK_BOOTTIME)
    if sys.platform == "darwin":
        return time.clock_gettime(time.CLOCK_MONOTONIC)  # unlike the one that time.monotonic reads there
    return time.monotonic()


@cache
def clock_id() -> str:
    """Two times can be compared only if they were read under the same id. It outlives the process, not a reboot."""
    try:
        return Path("/proc/sys/kernel/random/boot_id").read_text().strip()
    except OSError:
        return uuid.uuid4().hex

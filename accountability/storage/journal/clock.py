"""The server's steady clock: seconds that never step, across restarts and between workers.

It runs on the machine's uptime. The wall clock is asked only how long a reboot took, and for the time of day.
"""

import sys
import time
from datetime import UTC, datetime
from pathlib import Path

from django.db import connection

from accountability.storage.journal.models import ClockMark

BOOT_ID = Path("/proc/sys/kernel/random/boot_id")
BRIEF_GAP_S = 10.0  # a mark this young was made by a server that is still running, or only just stopped
SLEW_S, ANOTHER_CLOCK_S = 0.001, 3.0

_ahead_of_uptime: float | None = None
_unbroken_since = 0.0


def now() -> float:
    return _uptime() + (resume() if _ahead_of_uptime is None else _ahead_of_uptime)


def to_wall(clock: float) -> datetime:
    return datetime.fromtimestamp(time.time() - (now() - clock), UTC)


def unbroken_since() -> float:
    """Before this reading, the length of a gap had to be taken on the wall clock's word."""
    return _unbroken_since


def resume(at_least: float = 0.0) -> float:
    """Take the clock up from the stored mark. `at_least` is a reading that may have been stored after it."""
    global _ahead_of_uptime, _unbroken_since
    last = ClockMark.objects.first()
    wall, uptime, boot = _shared_wall(), _uptime(), _boot()
    if last is None:
        reading = _unbroken_since = wall
    elif boot and boot == last.boot and uptime >= last.uptime:
        reading, _unbroken_since = last.clock + uptime - last.uptime, last.unbroken_since
    else:
        gap_s = wall - last.wall
        reading = max(last.clock + max(gap_s, 0), at_least)
        _unbroken_since = last.unbroken_since if 0 <= gap_s < BRIEF_GAP_S else reading
    _ahead_of_uptime = reading - uptime
    return _ahead_of_uptime


def not_before(reading: float) -> None:
    """Catch up with a reading that is already on record."""
    global _ahead_of_uptime
    if reading > now():
        _ahead_of_uptime = reading - _uptime()


def follow(reading: float, afresh: bool) -> None:
    """Keep time with another computer's clock, which gave this reading a moment ago."""
    global _ahead_of_uptime
    lead_s = now() - reading
    # A reading that was slow in coming must not pull the clock back by more than two crystals can drift.
    _ahead_of_uptime = now() - _uptime() - (lead_s if afresh or lead_s > ANOTHER_CLOCK_S else min(lead_s, SLEW_S))


def tie() -> dict[str, float | str]:
    """What a `ClockMark` says of this machine."""
    return {"clock": now(), "uptime": _uptime(), "wall": _shared_wall(), "boot": _boot()}


def mark() -> None:
    """Store the reading, first catching up with any worker that is ahead. Call inside a transaction."""
    if last := ClockMark.objects.select_for_update().first():
        not_before(last.clock)
    ClockMark(1, **tie(), unbroken_since=_unbroken_since).save()


def _uptime() -> float:
    # Linux's usual monotonic clock stops while a laptop's lid is closed, and a deadline must not.
    if sys.platform == "linux":
        return time.clock_gettime(time.CLOCK_BOOTTIME)
    if sys.platform == "darwin":
        return time.clock_gettime(time.CLOCK_MONOTONIC)
    return time.monotonic()


def _boot() -> str:
    try:
        return BOOT_ID.read_text(encoding="ascii").strip()
    except OSError:
        return ""


def _shared_wall() -> float:
    """Workers on different machines all ask the database, so their own wall clocks need not agree."""
    if connection.vendor != "postgresql":
        return time.time()
    with connection.cursor() as cursor:
        cursor.execute("SELECT extract(epoch FROM clock_timestamp())")
        return float(cursor.fetchone()[0])
